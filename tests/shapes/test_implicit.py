"""What the sampling of a function could miss is found, or warned of."""

import numpy as np
import pytest
from truths import band_error, converged, ellipsoid_factors, gold_in_water, mean

import rayleigh_helpers as rh

BOX = [(-1.1, 1.1)] * 3


def dimer(gap):
    """Two rods of 60 by 15, end to end."""

    def level(x, y, z):
        along = np.maximum(np.abs(np.abs(z) - 30 - gap / 2) - 22.5, 0)
        return np.sqrt(x * x + y * y + along * along) - 7.5

    return level


def radius(x, y, z):
    return np.sqrt(x * x + y * y + z * z)


def bodies_and_holes(shape):
    """From Euler's number of the mesh that a solve would use."""
    mesh = shape.mesh(2000)
    shells = len(mesh.shells())
    return shells, shells - (len(mesh.vertices) - len(mesh) // 2) // 2


@pytest.mark.parametrize(
    "bounds", [[(-8, 8), (-8, 8), (-62, 62)], [(-900, 700), (-500, 800), (-600, 1000)]]
)
def test_the_dimer_within_any_bounds(bounds):
    modes = rh.solve(rh.implicit_shape(dimer(2), bounds), n_triangles=3000)
    m = gold_in_water()
    assert band_error(mean(modes.polarizability(m)), converged("rod_dimer", m)) < 0.01


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (lambda x, y, z: np.maximum(radius(x, y, z) - 1, 0.015 - np.abs(z - 0.11)), (2, 0)),
        (lambda x, y, z: np.maximum(radius(x, y, z) - 1, 0.02 - np.hypot(x - 0.1, y)), (1, 1)),
        (lambda x, y, z: np.where(np.abs(radius(x, y, z) - 0.97) < 0.03, -1, 1), (2, 0)),
    ],
    ids=["a slit", "a bore", "a wall, as a mask"],
)
def test_a_thin_feature_is_found(level, expected):
    assert bodies_and_holes(rh.implicit_shape(level, BOX)) == expected


@pytest.mark.parametrize(
    "level",
    [
        lambda x, y, z: np.maximum(radius(x, y, z) - 1, 0.001 - np.abs(x + y + z - 0.1)),
        lambda x, y, z: np.abs(radius(x, y, z) - 1) - 0.002,
    ],
    ids=["a gap", "a wall"],
)
def test_one_too_thin_to_resolve_warns(level):
    with pytest.warns(rh.DataWarning, match="thinner than its finest sampling"):
        rh.implicit_shape(level, BOX)


def test_a_function_that_has_changed_is_refused():
    bounds = [(-1, 1), (-1, 1), (-3, 3)]
    shapes = [
        rh.implicit_shape(lambda x, y, z: x * x + y * y + (z / c) ** 2 - 1, bounds)  # noqa: B023
        for c in (1, 2, 3)
    ]
    with pytest.raises(ValueError, match=r"has changed.*c=c"):
        rh.solve(shapes[0], n_triangles=300)
    L = rh.solve(shapes[2], n_triangles=300).distribution([0, 0, 1]).mean
    assert pytest.approx(ellipsoid_factors(1, 1, 3)[2], abs=1e-3) == L
