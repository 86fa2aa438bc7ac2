"""A particle above a substrate: the laws that it must obey, and what a call refuses."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from truths import DATA

import rayleigh_helpers as rh

TILT = Rotation.from_rotvec([0.5, 0.9, 0.3])
LIGHT, M = 0.6, 2 + 0.4j
angles, indices = st.floats(0, 85), st.floats(0.7, 3)


def towards(tilt_deg, azimuth_deg, z):
    tilt, azimuth = np.radians([tilt_deg, azimuth_deg])
    return np.array(
        [np.sin(tilt) * np.cos(azimuth), np.sin(tilt) * np.sin(azimuth), z * np.cos(tilt)]
    )


@pytest.fixture(scope="module")
def lopsided():
    """It has no mirror plane that the substrate keeps, and lies beside the origin."""
    shape = rh.ellipsoid(0.03, 0.04, 0.06).rotated(TILT).moved((0.05, 0, 0)).resting(0.004)
    return rh.solve(shape, substrate=True, accuracy=0.02, m=M)


@pytest.mark.parametrize(
    "shape, depth",
    [
        (rh.sphere(), 1),
        (
            rh.box(1, 2, 3, rounding=0.2).rotated(TILT),
            abs(TILT.as_matrix()[2]) @ [0.3, 0.8, 1.3] + 0.2,
        ),
        (rh.ellipsoid(1, 2, 3).rotated(TILT), np.linalg.norm(TILT.as_matrix()[2] * [1, 2, 3])),
        (rh.box(1, 2, 3), 1.5),
        (rh.coated(rh.sphere(), thickness=0.5), 1.5),
        (rh.union(rh.rod(3), rh.sphere().moved((3, 0, 0))), 1),
    ],
)
def test_resting_puts_the_lowest_point_at_the_gap(shape, depth):
    resting = shape.resting(0.1)
    assert_allclose(resting.centroid - shape.centroid, [0, 0, depth + 0.1], atol=1e-6)
    assert (resting.parts, resting.radius_um is None) == (shape.parts, shape.radius_um is None)


@given(angles, st.floats(0, 360), st.sampled_from([-1, 1]), st.floats(0, 180))
def test_a_substrate_equal_to_the_medium_changes_nothing(lopsided, tilt, azimuth, z, cone):
    direction = towards(tilt, azimuth, z)
    across = np.cross(direction, (0.3, 1, 0.1))
    field = across + 0.5j * np.cross(direction, across)
    light = {"medium": 1.2, "direction": direction, "field": field, "collection_deg": cone}
    free, on = (rh.cross_sections(lopsided, M, LIGHT, substrate=n, **light) for n in (None, 1.2))
    assert_allclose([on.absorption, on.scattering], [free.absorption, free.scattering], rtol=3e-3)
    assert_allclose(on.collected, free.collected, atol=3e-3 * free.scattering)


@given(angles, st.floats(0, 360), st.sampled_from([-1, 1]), indices)
def test_all_that_is_sent_out_reaches_the_far_field(lopsided, tilt, azimuth, z, n):
    light = {"direction": towards(tilt, azimuth, z), "collection_deg": 180}
    found = rh.cross_sections(lopsided, M, LIGHT, substrate=n, **light)
    assert_allclose(found.collected, found.scattering, rtol=3e-3)


@given(angles, st.floats(0, 360), st.sampled_from([-1, 1]), indices)
def test_reciprocity(lopsided, tilt, azimuth, z, n):
    """Light from one direction that leaves straight up, and the same path backwards."""
    if z > 0 and abs(n * np.sin(np.radians(tilt)) - 1) < 0.05:
        return  # at the critical angle, a narrow cone is no single direction

    def cone(direction, half_angle_deg):
        light = {"direction": direction, "collection_deg": half_angle_deg}
        return rh.cross_sections(lopsided, M, LIGHT, substrate=n, **light).collected

    around = np.arange(0, 360, 45) + azimuth
    forth = np.mean([cone(towards(tilt + 1, one, z), 0.1) for one in around])
    forth /= 1 - np.cos(np.radians(0.1))
    rims = np.array([0.95, 1.05]) + tilt
    rims = rims if z < 0 else 180 - rims[::-1]
    back = np.diff([cone((0, 0, -1), rim) for rim in rims]) / -np.diff(np.cos(np.radians(rims)))
    assert_allclose(forth * (n * n if z > 0 else 1), back, rtol=0.01)


def test_a_tiny_sphere_and_its_image_dipole():
    eps, below, height = 3 + 1j, np.array([2.25, 16, -10 + 1j]), 4
    solved = rh.solve(rh.sphere().resting(height - 1), n_triangles=1000, substrate=True)
    on = rh.cross_sections(solved, eps**0.5, 1000, 0.01, substrate=below**0.5)
    free = rh.cross_sections(solved, eps**0.5, 1000, 0.01, direction=(0, 0, -1))
    coupling = (eps - 1) / (eps + 2) * (below - 1) / (below + 1) / (2 * height) ** 3
    standing = 2 / (1 + below**0.5)
    assert_allclose(on.absorption / free.absorption, abs(standing / (1 - coupling)) ** 2, 2e-3)


def test_a_mirror_is_a_second_particle():
    """Above a perfect conductor, a sphere and its image are a pair in two waves."""
    ball = rh.sphere(diameter=0.06).resting(0.006)
    on = rh.cross_sections(
        ball, M, LIGHT, substrate=np.inf, direction=(1, 0, -1e-3), field=(1e-3, 0, 1)
    )
    pair = rh.sphere_cluster([(0, 0, -0.036), (0, 0, 0.036)], 0.03)
    free = rh.cross_sections(pair, M, LIGHT, direction=(1, 0, 0), field=(0, 0, 1), accuracy=0.005)
    # The grazing wave and its reflection make twice the field, and half of space is left.
    assert_allclose(
        [on.absorption, on.scattering], [2 * free.absorption, 2 * free.scattering], 0.015
    )


def test_a_coat_of_the_same_material_changes_nothing():
    coated = rh.coated(rh.sphere(diameter=0.04), thickness=0.01).resting(0.001)
    wavelength, gold = np.linspace(0.48, 0.6, 12), {"core": "gold", "shell": "gold"}
    found = rh.cross_sections(coated, gold, wavelength, substrate=1.52)
    truth = rh.cross_sections(coated.outline, "gold", wavelength, substrate=1.52)
    assert_allclose(found.extinction, truth.extinction, rtol=0.015)


def test_the_peak_of_a_silver_cube_splits_on_glass():
    cube, wavelength = rh.box(0.06, 0.06, 0.06, rounding=0.005), np.linspace(0.37, 0.5, 66)
    on = rh.cross_sections(cube.resting(), "silver", wavelength, substrate=1.52)
    free = rh.cross_sections(on.particle, "silver", wavelength, direction=(0, 0, -1))
    assert on.band_error < 0.02

    def strong_peaks(spectrum):
        y = spectrum.extinction
        return wavelength[1:-1][(y[1:-1] > np.maximum(y[:-2], y[2:])) & (y[1:-1] > 0.4 * y.max())]

    (single,), (blue, *_, red) = strong_peaks(free)[-1:], strong_peaks(on)
    assert blue < single < red - 0.01


def test_it_is_saved_whole(lopsided, tmp_path):
    lopsided.save(tmp_path / "on.npz")
    found, again = (
        rh.cross_sections(one, M, LIGHT, substrate=1.5, collection_deg=60)
        for one in (lopsided, rh.load(tmp_path / "on.npz"))
    )
    for name in ("absorption", "scattering", "collected", "error"):
        assert_allclose(getattr(again, name), getattr(found, name), rtol=1e-9)


def test_a_saved_file_with_an_image_still_opens():
    ball = rh.load(DATA / "substrate_format_4.npz")
    truth = rh.cross_sections(rh.sphere(diameter=0.06).resting(0.01), M, 1, substrate=1.5)
    found = rh.cross_sections(ball, M, 1, substrate=1.5)
    assert_allclose(found.extinction, truth.extinction, rtol=0.02)


def test_it_may_turn_about_the_normal_only(lopsided):
    turn, direction = Rotation.from_euler("z", 1), towards(50, 0, -1)
    own = rh.cross_sections(lopsided, M, LIGHT, substrate=1.5, direction=direction)
    turned = rh.cross_sections(
        lopsided.rotated(turn), M, LIGHT, substrate=1.5, direction=turn.apply(direction)
    )
    assert_allclose(turned.extinction, own.extinction, rtol=1e-4)
    with pytest.raises(ValueError, match="tilted"):
        rh.cross_sections(lopsided.rotated(TILT), M, LIGHT, substrate=1.5)


def test_sizes_and_sums(lopsided):
    light, radii = {"substrate": 1.5, "collection_deg": 40}, [0.02, 0.04]
    each = [rh.cross_sections(lopsided, M, LIGHT, radius, **light) for radius in radii]
    mean = rh.cross_sections(lopsided, M, LIGHT, radii, size_weights=[3, 1], **light)
    assert_allclose(mean.collected, rh.weighted_sum(each, [0.75, 0.25]).collected, rtol=1e-6)


def test_a_substrate_that_the_basis_never_saw_warns(lopsided):
    with pytest.warns(rh.RayleighWarning, match="Pass the shape itself"):
        rh.cross_sections(lopsided, M, LIGHT, substrate=(-1.3 + 0.1j) ** 0.5)


BALL = rh.sphere(diameter=0.06)


@pytest.mark.parametrize(
    "particle, keywords, message",
    [
        (BALL, {"substrate": 1.5}, r"reaches into.*resting\(\)"),
        (BALL.resting(), {"substrate": "gold"}, r"touches a metal.*resting\(0.001\)"),
        (BALL.resting(0.01), {"substrate": "gold", "direction": (0, 0, 1)}, "absorbs"),
        (BALL.resting(), {"substrate": 1.5, "direction": (1, 0, 0)}, "along the substrate"),
        (BALL.resting(), {"substrate": 1.5, "field": (0, 0, 1)}, "perpendicular"),
        (BALL.resting(), {"substrate": 1.5, "orientation": rh.canted(5)}, "as it is placed"),
        (BALL.resting(), {"substrate": 1.5, "collection_deg": 200}, "collection_deg"),
        (BALL.resting(), {"substrate": 1.5 - 1j}, "negative k"),
        (BALL, {"collection_deg": 30}, "direction="),
        (rh.exact_modes(BALL), {"substrate": 1.5}, "substrate=True"),
        (rh.cde(), {"substrate": 1.5, "radius": 0.01}, "substrate=True"),
    ],
)
def test_bad_input(particle, keywords, message):
    with pytest.raises(ValueError, match=message):
        rh.cross_sections(particle, M, LIGHT, **keywords)


def test_what_solve_refuses():
    for keywords, message in [
        ({"substrate": "gold"}, "True or False"),
        ({"substrate": True, "n_dipoles": 500}, "boundary elements"),
        ({"substrate": True, "anisotropic": True}, "isotropic"),
    ]:
        with pytest.raises(ValueError, match=message):
            rh.solve(BALL.resting(), **keywords)
    with pytest.raises(ValueError, match="gap"):
        BALL.resting(-1)
    touching = rh.solve(BALL.resting(), n_triangles=200, substrate=True)
    with pytest.raises(ValueError, match="touches a metal"):
        rh.cross_sections(touching, M, LIGHT, substrate="gold")
