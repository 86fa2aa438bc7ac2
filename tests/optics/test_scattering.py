import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

M, THETA = 0.4 + 1.5j, np.linspace(0, 180, 7)
LIGHT = (M, 10, 0.01)
UNIT = ((2 * np.pi / 10) ** 2 * 0.01**3 / 3) ** 2  # (k²V/4π)²


@pytest.fixture
def askew():
    return rh.exact_modes(rh.ellipsoid(1, 2, 3)).rotated(Rotation.random(rng=3))


def test_random_orientation_is_the_icosahedral_mean(grain):
    turned = rh.Ensemble(grain.rotated(turn) for turn in Rotation.create_group("I"))
    mean = rh.scattering_matrix(turned, *LIGHT, THETA, oriented=True, phi_deg=25)
    assert_allclose(mean / UNIT, rh.scattering_matrix(grain, *LIGHT, THETA) / UNIT, atol=1e-9)


@pytest.mark.parametrize("medium", [1, 1.33])
def test_f11_integrates_to_the_cross_section(askew, ball, medium):
    particle = rh.Ensemble([askew, ball])
    cosine, weights = np.polynomial.legendre.leggauss(4)
    F = rh.scattering_matrix(particle, *LIGHT, np.degrees(np.arccos(cosine)), medium=medium)
    expected = rh.cross_sections(particle, *LIGHT, medium=medium).scattering
    assert_allclose(2 * np.pi * weights @ F[:, 0, 0], expected, rtol=1e-12)


@pytest.mark.parametrize("oriented", [False, True])
def test_a_sphere_gives_rayleighs_matrix(ball, oriented):
    c = np.cos(np.radians(50))
    expected = np.diag([(1 + c**2) / 2, (1 + c**2) / 2, c, c])
    expected[0, 1] = expected[1, 0] = (c**2 - 1) / 2
    found = rh.scattering_matrix(ball, *LIGHT, 50, oriented=oriented, phi_deg=70) / UNIT
    assert_allclose(found, abs(3 * (M**2 - 1) / (M**2 + 2)) ** 2 * expected, atol=1e-12)


def test_signs_follow_bohren_and_huffman(askew):
    theta, phi = np.radians([70, 40])
    e_r = np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    e_phi = np.array([-np.sin(phi), np.cos(phi), 0])
    across, incident, scattered = -e_phi, np.cross([0, 0, 1], -e_phi), np.cross(e_phi, e_r)
    alpha = askew.polarizability(M)
    S1, S2 = across @ alpha @ across, scattered @ alpha @ incident
    S3, S4 = scattered @ alpha @ across, across @ alpha @ incident
    a, b, c, d = np.abs([S1, S2, S3, S4]) ** 2 / 2
    s23, s14, s24, s13, s12, s34 = (
        p * np.conj(q) for p, q in [(S2, S3), (S1, S4), (S2, S4), (S1, S3), (S1, S2), (S3, S4)]
    )
    expected = [
        [a + b + c + d, b - a + d - c, (s23 + s14).real, (s23 - s14).imag],
        [b - a - d + c, b + a - d - c, (s23 - s14).real, (s23 + s14).imag],
        [(s24 + s13).real, (s24 - s13).real, (s12 + s34).real, (-s12 - s34).imag],
        [(s13 - s24).imag, (-s24 - s13).imag, (s12 - s34).imag, (s12 - s34).real],
    ]
    found = rh.scattering_matrix(askew, *LIGHT, 70, oriented=True, phi_deg=40) / UNIT
    assert np.abs(found).min() > 1e-3
    assert_allclose(found, expected, atol=1e-10)


def test_depolarization(ball, askew):
    assert_allclose(rh.depolarization_ratio(ball, [1, 2, np.inf]), 0, atol=1e-20)
    needle = rh.exact_modes(rh.spheroid(1e-4))
    assert rh.depolarization_ratio(needle, np.inf) == pytest.approx(1 / 3, rel=1e-4)
    F = rh.scattering_matrix(askew, *LIGHT, 180)
    assert rh.depolarization_ratio(askew, M) == pytest.approx(
        (F[0, 0] - F[1, 1]) / (F[0, 0] + F[1, 1])
    )


def test_a_distribution_has_no_matrix():
    with pytest.raises(ValueError, match="no scattering matrix"):
        rh.scattering_matrix(rh.cde(), *LIGHT, 90)


def test_mass_opacities_in_cgs(ball):
    expected = 2 * np.pi / 10e-4 * (3 * (M**2 - 1) / (M**2 + 2)).imag / 2.5
    assert rh.mass_opacities(ball, *LIGHT, density=2.5).absorption == pytest.approx(expected)
    with pytest.raises(ValueError, match="density="):
        rh.mass_opacities(ball, *LIGHT)
