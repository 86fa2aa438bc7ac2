"""Circular dichroism, against treams and by symmetry."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

ANGLES = np.arange(4) * np.pi / 2
CENTERS = 1e-3 * np.column_stack([15 * np.cos(ANGLES), 15 * np.sin(ANGLES), 16 * ANGLES / np.pi])
HELIX, MIRRORED = (rh.sphere_cluster(CENTERS * (sign, 1, 1), 0.01) for sign in (1, -1))
TURN = Rotation.from_euler("xyz", [0.3, 0.7, 1.1])
# By treams 0.4.7 with 10 multipole orders on each sphere, for indices like gold's in 1.333, in µm².
WAVELENGTH, M = [0.54, 0.58], [0.48 + 2.33j, 0.3 + 2.84j]
AT_RANDOM, ALONG_Z = [-1.66817e-5, 1.90732e-5], [2.00107e-5, -1.13127e-4]
INDICES = st.builds(complex, st.floats(1.3, 2), st.floats(0.05, 0.5))


def circular(particle, *light, **more):
    return [
        rh.cross_sections(particle, *light, field=(1, turn, 0), direction=(0, 0, 1), **more)
        for turn in (1j, -1j)
    ]


@pytest.fixture(scope="module")
def pair():
    return [rh.solve(shape, order=4, finite_size=True) for shape in (HELIX, MIRRORED)]


def test_the_helix_in_random_orientation():
    found = rh.circular_dichroism(HELIX, M, WAVELENGTH, medium=1.333)
    assert np.asarray(found) == pytest.approx(AT_RANDOM, rel=0.01)
    assert np.all(abs(found - AT_RANDOM) < found.error)
    assert np.all(found.error < 0.025 * abs(found))


def test_the_helix_lit_along_its_axis():
    left, right = circular(HELIX, M, WAVELENGTH, medium=1.333)
    assert left.extinction - right.extinction == pytest.approx(ALONG_Z, rel=0.05)


@settings(max_examples=8)
@given(INDICES, st.floats(0.4, 0.8))
def test_a_mirror_image_flips_the_sign_and_a_rotation_does_not(pair, m, wavelength):
    left, right = (rh.circular_dichroism(one, m, wavelength) for one in pair)
    assert right == pytest.approx(-left, rel=0.02, abs=left.error)
    assert rh.circular_dichroism(pair[0].rotated(TURN), m, wavelength) == pytest.approx(left)


@given(INDICES, st.floats(0.4, 0.8))
def test_two_circular_polarizations_make_unpolarized_light(pair, m, wavelength):
    left, right = circular(pair[0], m, wavelength)
    both = rh.cross_sections(pair[0], m, wavelength, direction=(0, 0, 1))
    assert (left.absorption + right.absorption) / 2 == pytest.approx(both.absorption, rel=1e-3)
    assert (left.scattering + right.scattering) / 2 == pytest.approx(both.scattering, rel=1e-3)


def test_a_shape_with_a_mirror_plane_has_none():
    flat = rh.sphere_cluster([(0, 0, 0), (0.025, 0, 0), (0.01, 0.03, 0)], [0.01, 0.012, 0.008])
    found = rh.circular_dichroism(flat.rotated(TURN), "gold", WAVELENGTH, medium="water")
    assert not found.any()
    again = rh.circular_dichroism(found.particle, "gold", WAVELENGTH, medium="water")
    extinction = rh.cross_sections(found.particle, "gold", WAVELENGTH, medium="water").extinction
    assert np.all(abs(again) < 1e-5 * extinction)


def test_a_symmetric_mesh_is_not_refined_for_its_noise():
    corners = TURN.apply([(0, 0, 0), (0.06, 0, 0), (0.02, 0.03, 0.02), (0.02, 0.03, -0.02)])
    mesh = rh.mesh_shape(corners, [(0, 1, 2), (0, 3, 1), (0, 2, 3), (1, 3, 2)])
    found = rh.circular_dichroism(mesh, 1.6 + 0.01j, 0.56, medium=1.333)
    assert abs(found) < 2 * found.error
    assert found.particle.n_triangles < 2000


def test_populations_are_averaged(pair):
    light = {"material": 0.9 + 2j, "wavelength": 0.5}
    each = rh.circular_dichroism(pair[0], **light, radius=[0.01, 0.02])
    mean = rh.circular_dichroism(pair[0], **light, radius=[0.01, 0.02], size_weights=[3, 1])
    assert mean == pytest.approx(each @ [0.75, 0.25], rel=1e-3)
    racemic = rh.circular_dichroism(rh.Ensemble(pair), **light, radius=0.02)
    assert abs(racemic) < 0.01 * abs(each[1])


def test_it_needs_retardation(pair):
    for particle in (pair[0].static, rh.Ensemble([pair[0].static]), rh.cde()):
        with pytest.raises(ValueError, match="needs retardation"):
            rh.circular_dichroism(particle, 1.5, 0.5, 0.01)
