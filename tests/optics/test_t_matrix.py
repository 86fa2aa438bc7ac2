"""The T-matrix in spherical waves, against Mie's theory and treams."""

from dataclasses import replace

import miepython
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

TURN, OFFSET = Rotation.from_euler("xyz", [0.3, 0.7, 1.1]), np.array([0.03, -0.05, 0.04])
TRIO = rh.sphere_cluster([(0, 0, 0), (0.04, 0, 0), (0.01, 0.035, 0.01)], [0.02, 0.012, 0.01])
PLACED = TRIO.rotated(TURN).moved(OFFSET)
# Of PLACED by treams 0.4.7, for m = 1.8 + 0.1i in 1.33 at 0.5 µm: some elements, and the norm.
ELEMENTS, NORM = np.ix_([0, 1, 2, 6], [0, 3]), 0.01248194
TREAMS = 1e-3 * np.array(
    [
        [-0.9722 + 4.8005j, -1.1348 + 1.0044j],
        [-1.4840 - 0.2828j, -0.3882 - 0.3709j],
        [-0.3972 + 0.1065j, 0.0137 - 0.0320j],
        [1.1823 + 1.3102j, 0.0766 + 0.5709j],
    ]
)


def labels(T):
    """l, m and whether it is magnetic, for each mode."""
    every = [(l, m, kind) for l in range(1, 31) for m in range(-l, l + 1) for kind in (0, 1)]
    return np.transpose(every[: T.shape[-1]])


@pytest.fixture(scope="module")
def trio():
    return rh.solve(PLACED, order=4, finite_size=True)


@pytest.mark.parametrize(("m", "diameter"), [(1.5, 0.1), (0.4 + 2.2j, 0.1)])
def test_a_sphere_has_mies_coefficients(m, diameter):
    T = rh.t_matrix(rh.sphere(diameter=diameter), m, 0.45, order=3)
    l, _, kind = labels(T)
    truth = -np.array(miepython.coefficients(np.conj(m), np.pi * diameter / 0.45))[kind, l - 1]
    off = np.linalg.norm(T - np.diag(truth))
    assert T.shape == (30, 30)
    assert off < 2 * T.error < 0.01 * np.linalg.norm(truth)
    assert T.diagonal()[:16] == pytest.approx(truth[:16], rel=0.03)


@pytest.mark.parametrize(
    "particle",
    [
        lambda: PLACED,
        lambda: rh.solve(PLACED, n_triangles=400, finite_size=True),
        lambda: rh.solve(PLACED, n_dipoles=800, finite_size=True),
        lambda: rh.solve(TRIO.moved(TURN.inv().apply(OFFSET)), order=3, finite_size=True).rotated(
            TURN
        ),
    ],
    ids=["shape", "triangles", "dipoles", "turned after the solve"],
)
def test_it_is_about_the_shapes_origin(particle):
    T = rh.t_matrix(particle(), 1.8 + 0.1j, 0.5, medium=1.33)
    assert np.linalg.norm(T[ELEMENTS] - TREAMS) < 1e-3 * NORM
    assert np.linalg.norm(T) == pytest.approx(NORM, rel=2e-3)


@given(st.floats(1.1, 2), st.floats(0, 0.5), st.floats(0.4, 1))
def test_it_is_reciprocal_and_gives_the_cross_sections(trio, n, k, wavelength):
    T = rh.t_matrix(trio, complex(n, k), wavelength)
    _, m, _ = labels(T)
    opposite, signs = np.arange(len(T)) - 4 * m, (-1.0) ** (m + m[:, None])
    assert np.allclose(signs * T[np.ix_(opposite, opposite)].T, T, rtol=0, atol=1e-9 * abs(T).max())
    own, area = rh.cross_sections(trio, complex(n, k), wavelength), wavelength**2 / (2 * np.pi)
    assert -area * T.trace().real == pytest.approx(own.extinction, rel=2e-3)
    assert area * np.sum(abs(T) ** 2) == pytest.approx(own.scattering, rel=2e-3)


def test_a_quasistatic_particle_is_a_dipole_that_conserves_energy():
    ball = rh.sphere(diameter=0.01)
    T = rh.t_matrix(rh.exact_modes(ball), 1.5, 1)
    a = -2j / 3 * (0.01 * np.pi) ** 3 * 1.25 / 4.25
    assert np.allclose(T, np.diag([-a, 0] * 3), rtol=0, atol=1e-4 * abs(a))
    assert -T.trace().real == pytest.approx(np.sum(abs(T) ** 2), rel=1e-6)
    dipole, whole = (
        rh.t_matrix(one, 1.5, 1, order=8)
        for one in (rh.exact_modes(ball.moved(5 * OFFSET)), ball.moved(5 * OFFSET))
    )
    assert np.linalg.norm(dipole - whole) < 1e-3 * np.linalg.norm(whole)


def test_arrays_broadcast(trio):
    T = rh.t_matrix(trio, "gold", [0.7, 0.8, 0.9], [[0.01], [0.02]], order=4, medium="water")
    assert (T.shape, T.error.shape, T.particle) == ((2, 3, 48, 48), (2, 3), trio)
    one = rh.t_matrix(trio, "gold", 0.8, 0.01, order=4, medium="water")
    assert np.allclose(T[0, 1], one, rtol=0, atol=1e-6 * abs(one).max())


def test_a_particle_of_the_hosts_index_does_nothing(trio):
    assert not rh.t_matrix(trio, 1.33, 0.5, medium=1.33).any()


def test_doubtful_calls_warn(trio):
    with pytest.warns(rh.AccuracyWarning, match="order=1 leaves out"):
        rh.t_matrix(trio, 1.5, 0.5, order=1)
    with pytest.warns(rh.DataWarning, match="about its centre of mass"):
        rh.t_matrix(replace(trio, centroid=None), 1.5, 0.5)
    with pytest.warns(rh.SizeWarning):
        rh.t_matrix(trio.static, 1.5, 0.2)


def test_bad_calls_are_refused(trio):
    for many in ([TRIO, TRIO], rh.Ensemble([trio]), rh.cde()):
        with pytest.raises(ValueError, match="one shape or one solved particle"):
            rh.t_matrix(many, 1.5, 0.5, 0.01)
    for order in (0, 1.5, 31, "3"):
        with pytest.raises(ValueError, match="order must be"):
            rh.t_matrix(trio, 1.5, 0.5, order=order)
    with pytest.raises(ValueError, match="anisotropic=True"):
        rh.t_matrix(trio, rh.crystal(1.5, 1.5, 1.7), 0.5)
    with pytest.raises(ValueError, match="wavelength is empty"):
        rh.t_matrix(trio, 1.5, [])
    with pytest.raises(ValueError, match="20 wavelengths from the origin"):
        rh.t_matrix(rh.exact_modes(rh.sphere(diameter=0.01).moved((10, 0, 0))), 1.5, 0.5)
