"""Near fields with retardation, against Mie theory, treams and the laws at an interface."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from truths import DATA
from waves import mie_field

import rayleigh_helpers as rh

WATER = 1.333
RAYS = np.random.default_rng(1).normal(size=(12, 3))
RAYS /= np.linalg.norm(RAYS, axis=1, keepdims=True)
ALONG_Z = {"field": (1, 0, 0), "direction": (0, 0, 1)}


def length(vectors):
    return np.linalg.norm(vectors, axis=-1)


@pytest.mark.parametrize(
    "name, radius, wavelength",
    [
        ("gold", 0.05, [0.45, 0.57, 0.8]),
        ("silver", 0.05, [0.39, 0.48, 0.7]),
        ("silver", 0.02, [0.4]),
    ],
)
def test_in_and_around_a_sphere(name, radius, wavelength):
    points = radius * np.vstack([share * RAYS for share in (0.3, 0.9, 1.1, 1.5, 4)])
    E = rh.near_field(
        rh.sphere(diameter=2 * radius), name, points, wavelength=wavelength, medium=WATER, **ALONG_Z
    )
    assert E.shape == (len(wavelength), len(points), 3) and E.error.shape == E.shape[:-1]
    for found, error, one in zip(E, E.error, wavelength, strict=True):
        m = rh.material(name).refractive_index(one) / WATER
        truth = mie_field(m, 2 * np.pi * WATER / one, radius, points)
        assert np.all(length(found - truth) < 0.02 * length(truth).clip(1))
        assert length(found - truth).sum() < 3 * error.sum()


def test_the_phase_is_zero_at_the_origin_and_a_radius_rescales_the_points():
    centre, m = np.array([0.5, -1, 3]), 2 + 0.3j
    light = {"wavelength": 0.6, "radius": 0.05, **ALONG_Z}
    E = rh.near_field(rh.sphere().moved(centre), m, centre + 1.3 * RAYS, **light)
    k = 2 * np.pi / 0.6 * 0.05
    assert_allclose(E, np.exp(3j * k) * mie_field(m, k, 1, 1.3 * RAYS), atol=0.01)


def test_a_coat_of_the_same_material_changes_nothing():
    shape, m = rh.coated(rh.sphere(diameter=0.06), thickness=0.02), 2 + 0.5j
    points = np.vstack([radius * RAYS for radius in (0.015, 0.04, 0.06)])
    E = rh.near_field(shape, {"core": m, "shell": m}, points, wavelength=0.6, **ALONG_Z)
    assert_allclose(E, mie_field(m, 2 * np.pi / 0.6, 0.05, points), atol=0.015)


def test_the_hot_spot_of_a_dimer():
    wavelength, _, _, truth = np.loadtxt(DATA / "gold_dimer_field.txt").T
    pair = rh.sphere_cluster([(0, 0, -0.026), (0, 0, 0.026)], 0.025)
    E = rh.near_field(pair, "gold", (0, 0, 0), wavelength=wavelength, medium=WATER)
    assert_allclose(length(E), truth, rtol=0.03)


@pytest.mark.parametrize("direction", [(0.6, 0, -0.8), (0, 0.8, 0.6)])
def test_the_field_obeys_the_laws_at_a_substrate(direction):
    """E along the plane, and εE across it, are continuous. From below, the reflection is total."""
    places = np.array([(0, 0), (0.02, 0.01), (-0.05, 0.03), (0.2, 0)])
    points = [np.column_stack([places, np.full(4, z)]) for z in (1e-9, -1e-9)]
    shape = rh.spheroid(length=0.05, diameter=0.07).resting(0.004)
    above, below = rh.near_field(
        shape, "gold", points, wavelength=0.55, substrate=1.5, direction=direction, n_triangles=1200
    )
    assert length(above[0]) > 1.5 * length(above[-1])
    assert_allclose(above, below * [1, 1, 1.5**2], atol=0.01 * length(above).max())


def test_a_distant_quasistatic_sphere_feels_its_image_as_a_dipole():
    eps, below, height = 4 + 1j, 9.0, 3
    point = (0, 0, height)
    shape = rh.sphere().moved(point)
    E = rh.near_field(shape, eps**0.5, point, substrate=below**0.5)
    alpha, beta = (eps - 1) / (eps + 2), (below - 1) / (below + 1)
    local = 2 / (1 + below**0.5) / (1 - alpha * beta / (2 * height) ** 3)
    assert_allclose(E, [3 / (eps + 2) * local, 0, 0], atol=5e-4)


def test_too_few_triangles_and_too_large_a_particle_warn():
    cube, corner = rh.box(0.05, 0.05, 0.05), [(0.027, 0.027, 0.027)]
    with pytest.warns(rh.LatticeWarning, match="0.43 µm.*n_triangles"):
        rh.near_field(cube, "silver", corner, wavelength=0.43, n_triangles=300)
    with pytest.warns(rh.SizeWarning, match="too large"):
        rh.near_field(rh.sphere(diameter=2), 1.5, (0, 0, 2), wavelength=0.5, n_triangles=300)


@pytest.mark.parametrize(
    "m, keywords, message",
    [
        (2, {"radius": 0.1}, "need wavelength"),
        (2, {"substrate": "gold"}, "needs wavelength"),
        (2, {"wavelength": 1}, "radius is needed"),
        (2, {"wavelength": 1, "radius": 0.1, "substrate": 1.5}, "resting"),
        (2, {"wavelength": 1, "radius": 0.1, "accuracy": 0.1, "n_triangles": 99}, "not both"),
        (2, {"wavelength": 1, "radius": 0.1, "field": (1, 0, 0), "direction": (1, 0, 0)}, "perp"),
        ("graphite", {"wavelength": 1, "radius": 0.1}, "isotropic"),
    ],
)
def test_bad_input(m, keywords, message):
    with pytest.raises(ValueError, match=message):
        rh.near_field(rh.sphere(), m, (0, 0, 2), **keywords)


def test_a_map_on_a_substrate_is_brightest_in_the_gap():
    shape = rh.sphere(diameter=0.06).resting(0.003)
    light = {"wavelength": 0.56, "substrate": "gold", "direction": (1, 0, -0.6)}
    ax = rh.plots.plot_near_field(shape, "gold", n_triangles=1000, **light)
    E, (left, right, bottom, top) = ax.images[0].get_array(), ax.images[0].get_extent()
    row, column = np.unravel_index(E.argmax(), E.shape)
    assert 0 <= np.linspace(bottom, top, len(E))[row] < 0.004
    assert abs(np.linspace(left, right, E.shape[1])[column]) < 0.004
