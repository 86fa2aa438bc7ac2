import numpy as np
import pytest
from numpy.testing import assert_allclose

import rayleigh_helpers as rh
from rayleigh_helpers.shapes.meshing.triangles import area_vectors, enclosed_volume


@pytest.mark.parametrize(
    "shape, volume",
    [
        (rh.sphere(), 4 * np.pi / 3),
        (rh.spheroid(2), 16 * np.pi / 3),
        (rh.hollow_sphere(0.25), np.pi),
        (rh.box(1, 2, 3), 6),
        (rh.cylinder(2), np.pi),
        (rh.torus(4, 1), 8 * np.pi**2),
        (rh.gaussian_sphere(0, seed=1), 4 * np.pi / 3),
        (rh.lattice_shape([(0, 0, 0), (1, 1, 0), (1, 0, 0)]), 3),
        (rh.implicit_shape(lambda x, y, z: abs(x) + abs(y) + abs(z) - 1, [(-1, 1)] * 3), 4 / 3),
    ],
    ids=repr,
)
def test_surfaces_are_closed_and_hold_the_volume(shape, volume):
    triangles = shape.surface(0.1)
    assert_allclose([shape.volume, enclosed_volume(triangles)], volume, rtol=0.01)
    assert_allclose(area_vectors(triangles).sum(axis=0), 0, atol=1e-9)


@pytest.mark.parametrize("shape", [rh.spheroid(0.4), rh.cylinder(0.4)], ids=repr)
def test_a_small_aspect_ratio_is_long_along_z(shape):
    x, y, z = np.diag(rh.solve(shape, 500).polarizability(2).real)
    assert x == pytest.approx(y, rel=1e-5)
    assert z > 1.2 * x


@pytest.mark.parametrize("sigma, angle", [(0.3, 10), (0.6, 35)])
def test_gaussian_spheres_have_their_mean_variance_and_correlation(sigma, angle):
    theta = np.arange(0, 360, angle / 2)[:, None]  # great circles, through both poles
    r = np.array(
        [rh.gaussian_sphere(sigma, angle, seed=s).radius(theta, [0, 60, 120]) for s in range(600)]
    )
    assert r.mean() == pytest.approx(1, abs=0.02)
    assert r.std() == pytest.approx(sigma, rel=0.04)
    beta_squared = np.log(1 + sigma**2)
    s = np.log(r) + beta_squared / 2
    for steps in (1, 2, 4):
        z = 1 / (2 * np.sin(np.radians(angle) / 2)) ** 2
        expected = np.exp(-z * (1 - np.cos(np.radians(steps * angle / 2))))
        found = np.mean(s[:, steps:] * s[:, :-steps]) / beta_squared
        assert found == pytest.approx(expected, abs=0.04)


def test_a_seed_repeats():
    radii = [rh.gaussian_sphere(0.3, seed=seed).radius(40, 70) for seed in (1, 1, 2)]
    assert radii[0] == radii[1] != radii[2]


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: rh.spheroid(0), "aspect_ratio must be positive"),
        (lambda: rh.box(1, np.nan, 1), "b must be finite"),
        (lambda: rh.hollow_sphere(1), "hollow_fraction"),
        (lambda: rh.torus(1, 2), "minor_radius"),
        (lambda: rh.gaussian_sphere(-0.1, seed=1), "sigma"),
        (lambda: rh.lattice_shape([]), "empty"),
        (lambda: rh.lattice_shape([(0, 0, 0), (0, 0, 0)]), "repeated"),
        (lambda: rh.lattice_shape([(0, 0, 0.5)]), "integers"),
        (lambda: rh.implicit_shape(lambda x, y, z: x + 5, [(0, 1)] * 3), "empty"),
        (lambda: rh.implicit_shape(lambda x, y, z: x < 0, [(-1, 1)] * 3), "negative inside"),
        (lambda: rh.implicit_shape(lambda x, y, z: x * np.nan, [(0, 1)] * 3), "NaN"),
    ],
)
def test_bad_shapes(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_bounds_that_cut_the_particle_warn():
    with pytest.warns(rh.DataWarning, match="cut off"):
        rh.implicit_shape(lambda x, y, z: x**2 + y**2 + z**2 - 1, [(-0.8, 0.8)] * 3)


@pytest.mark.parametrize(
    "shape, volume, extent",
    [
        (rh.rod(4), np.pi / 64 * 0.75 + np.pi / 384, [0.25, 0.25, 1]),
        (rh.box(2, 2, 2, rounding=1), 4 * np.pi / 3, [2, 2, 2]),
        (rh.box(1, 1, 4, rounding=0.5), np.pi * (3 / 4 + 1 / 6), [1, 1, 4]),
        (rh.cylinder(4, rounding=0.125), np.pi * (9 / 4 + 3 * np.pi / 8 + 1 / 6), [4, 4, 1]),
    ],
)
def test_rounded_solids_keep_their_outer_size(shape, volume, extent):
    triangles = shape.surface(0.02)
    assert shape.volume == pytest.approx(volume)
    assert enclosed_volume(triangles) == pytest.approx(volume, rel=3e-3)
    assert np.ptp(triangles, axis=(0, 1)) == pytest.approx(extent, rel=1e-3)
    surface = rh.solve(shape, n_triangles=300).polarizability(1.3)
    for scheme in ("smooth", "point"):
        assert rh.solve(shape, 1000, scheme=scheme).polarizability(1.3) == pytest.approx(
            surface, abs=0.01
        )


@pytest.mark.parametrize(
    "make, name",
    [
        (lambda: rh.rod(0.9), "length_over_diameter"),
        (lambda: rh.box(1, 2, 3, rounding=0.6), "rounding"),
        (lambda: rh.box(1, 2, 3, rounding=-0.1), "rounding"),
        (lambda: rh.cylinder(4, rounding=0.2), "rounding"),
    ],
)
def test_impossible_rounding_is_named(make, name):
    with pytest.raises(ValueError, match=name):
        make()
