import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist, pdist, squareform

import rayleigh_helpers as rh


def misses(centers, dimension, prefactor=2):
    """After 2, 3, ... monomers."""
    n = np.arange(2, len(centers) + 1)
    gyration = np.sqrt([centers[:count].var(axis=0).sum() for count in n])
    return gyration / (n / prefactor) ** (1 / dimension) - 1


def assert_one_piece_without_overlap(centers):
    gaps = pdist(centers)
    assert gaps.min() > 2 - 1e-9
    assert connected_components(squareform(gaps) < 2 + 1e-9)[0] == 1


@given(st.floats(1, 2.4), st.integers(2, 120), st.integers(0, 10**6))
def test_the_scaling_law_holds_at_every_step(dimension, n, seed):
    aggregate = rh.fractal_aggregate(n, dimension, seed=seed)
    assert_one_piece_without_overlap(aggregate.centers)
    assert np.abs(misses(aggregate.centers, dimension)).max() < 1e-6


def test_a_compact_aggregate_catches_up_and_reports_its_misses():
    aggregate = rh.fractal_aggregate(1000, 2.8, seed=1)
    assert_one_piece_without_overlap(aggregate.centers)
    found = misses(aggregate.centers, 2.8)
    assert_allclose(aggregate.scaling_misses[1:], found, atol=1e-9)
    assert found[:50].max() > 0.01
    assert abs(found[-1]) < 0.005


def test_a_miss_means_that_no_better_place_was_free():
    centers = rh.fractal_aggregate(150, 2.8, seed=0).centers[:25]
    directions = np.random.default_rng(0).normal(size=(3000, 3))
    directions *= 2 / np.linalg.norm(directions, axis=1, keepdims=True)
    missed = np.flatnonzero(misses(centers, 2.8) > 1e-6) + 1
    assert len(missed) > 5
    for new in missed:
        old = centers[:new]
        places = (old[:, None] + directions).reshape(-1, 3)
        places = places[cdist(places, old).min(axis=1) > 2 - 1e-9]
        distances = np.linalg.norm(np.vstack([centers[new], places]) - old.mean(axis=0), axis=1)
        assert distances.argmin() == 0


def test_a_seed_repeats():
    assert_array_equal(*(rh.fractal_aggregate(40, 1.8, seed=5).centers for _ in range(2)))


@pytest.mark.parametrize(
    "arguments, message",
    [
        ((10**5, 3, 5), "too compact"),
        ((10**5, 1, 1), "too stretched"),
        ((100, 3.5), "fractal_dimension"),
        ((0, 2), "n_monomers"),
        ((10**9, 2), "n_monomers"),
    ],
)
def test_unreachable_aggregates(arguments, message):
    with pytest.raises(ValueError, match=message):
        rh.fractal_aggregate(*arguments, seed=1)


def test_a_final_miss_warns():
    with pytest.warns(rh.DataWarning, match="too compact"):
        rh.fractal_aggregate(40, 2.95, seed=1)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e5])
def test_two_unequal_monomers(unit):
    cluster = rh.sphere_cluster(unit * np.array([[0, 0, 0], [0, 0, 3]]), [unit, 2 * unit])
    volumes = 4 * np.pi / 3 * np.array([1, 8])
    matrix = np.diag(1 / (1.5 * volumes)) - 2 / (4 * np.pi * 27) * (1 - np.eye(2))  # at m = 2
    expected = np.linalg.solve(matrix, [1, 1]).sum() / volumes.sum()
    for method in ("dense", "lanczos"):
        alpha = rh.solve(cluster, scheme="monomer", method=method).polarizability(2)
        assert alpha[2, 2] == pytest.approx(expected, rel=1e-6)


def test_shared_volume_counts_once():
    pair = rh.sphere_cluster([[0, 0, 0], [0, 0, 1]], 1)
    assert pair.volume == pytest.approx(9 * np.pi / 4, rel=1e-3)

    def level(x, y, z):
        return x**2 + y**2 + np.minimum(z**2, (z - 1) ** 2) - 1

    twin = rh.implicit_shape(level, [(-1, 1), (-1, 1), (-1, 2)])
    assert_allclose(*(rh.solve(s).polarizability(2 + 1j) for s in (pair, twin)), atol=0.003)


@pytest.mark.parametrize("scheme, tolerance", [("smooth", 0.003), ("point", 0.02)])
def test_spheres_within_a_sphere_change_nothing(ball, scheme, tolerance):
    nested = rh.sphere_cluster([[0, 0, 0], [0.3, 0, 0], [0, 0, 0]], [1, 0.5, 1])
    found = rh.solve(nested, scheme=scheme).distribution().polarizability(1.7 + 0.1j)
    assert found == pytest.approx(ball.distribution().polarizability(1.7 + 0.1j), rel=tolerance)


def test_the_monomer_scheme_minds_overlaps():
    with pytest.warns(rh.LatticeWarning, match="overlap"):
        rh.solve(rh.sphere_cluster([[0, 0, 0], [0, 0, 1.8]], 1), scheme="monomer")
    with pytest.raises(ValueError, match="overlap"):
        rh.solve(rh.sphere_cluster([[0, 0, 0]] * 2, 1), scheme="monomer")
    with pytest.raises(ValueError, match="cluster"):
        rh.solve(rh.sphere(), scheme="monomer")
