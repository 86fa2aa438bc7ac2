"""Canted particles, against the T-matrix code rustmatrix."""

import numpy as np
import pytest
import rustmatrix
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

ICE, X_BAND = 1.78 + 0.003j, 32_000
PLATE = rh.exact_modes(rh.spheroid(4))


def peer(ratio, m, radius_mm, deviation, elevation):
    body = rustmatrix.Scatterer(radius=radius_mm, wavelength=32, m=m, axis_ratio=ratio, ndgs=4)
    body.or_pdf = rustmatrix.orientation.gaussian_pdf(deviation)
    body.orient, body.n_alpha, body.n_beta = rustmatrix.orientation.orient_averaged_fixed, 12, 16
    body.set_geometry((90 - elevation, 90 - elevation, 0, 0, 0, 0))
    kdp, radar = rustmatrix.radar.Kdp(body), rustmatrix.radar
    body.set_geometry((90 - elevation, 90 + elevation, 0, 180, 0, 0))
    decibels = 10 * np.log10([radar.refl(body), radar.Zdr(body), rustmatrix.scatter.ldr(body)])
    return decibels, radar.rho_hv(body), kdp


def compare(found, decibels, rho_hv, kdp):
    ours = [10 * np.log10(found.reflectivity), found.zdr_db, found.ldr_db]
    assert_allclose(ours, decibels, atol=0.05)
    assert found.rho_hv == pytest.approx(rho_hv, abs=1e-4)
    assert found.kdp == pytest.approx(kdp, rel=0.01)


@pytest.mark.parametrize(
    ("ratio", "deviation", "elevation"), [(4, 17, 20), (0.4, 25, 0), (2, 5, 60)]
)
def test_canted_ice(ratio, deviation, elevation):
    keywords = {"orientation": rh.canted(deviation), "elevation_deg": elevation}
    found = rh.radar(rh.exact_modes(rh.spheroid(ratio)), ICE, X_BAND, 100, **keywords)
    compare(found, *peer(ratio, ICE, 0.1, deviation, elevation))


def test_a_raindrop_needs_its_size():
    water, keywords = 8.2 + 1.9j, {"orientation": rh.canted(10), "elevation_deg": 5}
    drop = rh.solve(rh.spheroid(1.2), accuracy=0.005, m=water, finite_size=True)
    with pytest.warns(rh.SizeWarning, match="finite_size=True"):
        rh.radar(drop.static, water, X_BAND, 1200, **keywords)
    compare(rh.radar(drop, water, X_BAND, 1200, **keywords), *peer(1.2, water, 1.2, 10, 5))


def test_a_population_adds_up():
    radii, numbers, flutter = np.array([50, 100]), np.array([30, 10]), rh.canted(10)
    each = rh.radar(PLATE, ICE, X_BAND, radii, orientation=flutter)
    both = rh.radar(
        PLATE, ICE, X_BAND, radii, orientation=flutter, concentration=40, size_weights=numbers
    )
    assert_allclose(
        [both.reflectivity, both.kdp], [numbers @ each.reflectivity, numbers @ each.kdp]
    )


def test_random_orientation_has_the_depolarization_ratio():
    found = rh.radar(PLATE, ICE, X_BAND, 100)
    assert found.ldr_db == pytest.approx(10 * np.log10(rh.depolarization_ratio(PLATE, ICE)))
    assert_allclose([found.zdr_db, found.kdp], 0, atol=1e-9)


def test_canting_is_a_set_of_rotations():
    rng, axis, light = np.random.default_rng(0), (1, 0, 0), (2 + 1j, 10, 0.01)
    body = rh.exact_modes(rh.ellipsoid(1, 2, 5))
    turns = Rotation.random(400_000, rng=rng)
    tilts = np.arccos(turns.apply([0, 0, 1]) @ axis)
    drawn = turns[rng.random(len(turns)) < np.exp(-((tilts / np.radians(30)) ** 2) / 2)]
    found, truth = (
        rh.mass_opacities(body, *light, density=1, field=(1, 1, 0), orientation=one)
        for one in (rh.canted(30, axis), drawn)
    )
    assert_allclose(
        [found.absorption, found.scattering], [truth.absorption, truth.scattering], 0.01
    )
    upright = rh.cross_sections(body, *light, field=(0, 0, 1), orientation=rh.canted(0))
    assert upright.absorption == pytest.approx(
        rh.cross_sections(body, *light, field=(0, 0, 1)).absorption
    )
    with pytest.raises(ValueError, match="orientation needs field="):
        rh.cross_sections(body, *light, orientation=rh.canted(5))
