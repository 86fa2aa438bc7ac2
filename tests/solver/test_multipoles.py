"""Clusters of spheres, against converged tables, closed forms and another program."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from scipy.special import zeta
from truths import DATA, OMEGA, SIC, band_error, converged, gold_in_water, mean

import rayleigh_helpers as rh

SOOT = 1.95 + 0.79j
AGGREGATE = rh.fractal_aggregate(24, 1.8, seed=1)


def pair(gap, radii=1):
    return rh.sphere_cluster([(0, 0, 0), (0, 0, np.sum(np.broadcast_to(radii, 2)) + gap)], radii)


def error(modes, table, m):
    return band_error(mean(modes.polarizability(m)), converged(table, m))


@pytest.mark.parametrize(
    "gap, table",
    [(0, "touching_pair"), (2e-4, "touching_pair"), (-2e-4, "touching_pair"), (0.02, "close_pair")],
)
def test_two_spheres(gap, table):
    modes = rh.solve(pair(gap), accuracy=0.01)
    assert modes.scheme == "multipole" and error(modes, table, SIC) < 0.002


def test_a_real_gap_stays_a_gap():
    modes = rh.solve(pair(0.005), accuracy=0.01)
    assert error(modes, "touching_pair", SIC) > 0.1 and modes.form_factors.min() > 0.04


def test_an_aggregate_from_a_file_that_rounds():
    centers = np.loadtxt(DATA / "aggregate_spheres.txt")[:, :3].round(4)
    modes = rh.solve(rh.sphere_cluster(centers, 1), accuracy=0.02)
    assert max(error(modes, "aggregate", m) for m in (SIC, gold_in_water())) < 0.02
    spectrum = rh.cross_sections(modes, rh.material("SiC"), 1e4 / OMEGA, 0.001)  # and no warning
    assert 0.5 < spectrum.band_error / error(modes, "aggregate", SIC) < 4


def test_soot_is_cheap_and_knows_that_it_is_no_band():
    modes = rh.solve(AGGREGATE, accuracy=0.001, m=SOOT)
    assert error(modes, "aggregate", SOOT) < 0.001
    with pytest.warns(rh.RayleighWarning):
        spectrum = rh.cross_sections(modes, rh.material("SiC"), 1e4 / OMEGA, 0.001)
    assert spectrum.band_error > error(modes, "aggregate", SIC) / 2


def test_unequal_spheres_agree_with_treams():
    """The values are from treams 0.4.7 at order 6; `make bench` computes them again."""
    cluster = rh.sphere_cluster([(0, 0, 0), (0.6, 1.3, 2), (2.7, 0, 0.3)], [1, 0.8, 1.1])
    found = mean(rh.solve(cluster, accuracy=1e-4).polarizability([SOOT, 3 + 1j, 0.3 + 1.6j]))
    assert_allclose(found.imag, [0.771818, 0.405391, 8.045003], rtol=1e-4)


def test_unequal_spheres_that_touch_agree_with_their_surface():
    """Two schemes that share no code. Facets must not pierce each other at the contact."""
    cluster = pair(0, [1, 0.4])
    one, other = (rh.solve(cluster, **size) for size in ({"order": 4}, {"n_triangles": 1500}))
    assert_allclose(one.polarizability(SOOT), other.polarizability(SOOT), atol=0.002)


def test_conductors_that_touch_are_no_confident_miss(monkeypatch):
    monkeypatch.setenv("RAYLEIGH_HELPERS_MEMORY_GIB", "0.0003")
    with pytest.warns(rh.AccuracyWarning, match="Conductors that touch"):
        modes = rh.solve(pair(0), accuracy=0.01, m=np.inf)
    alpha = modes.polarizability(np.inf).real
    assert alpha[0, 0] == pytest.approx(9 * zeta(3) / 4, 1e-3)
    assert 0 < (6 * zeta(3) - alpha[2, 2]) / 3 < modes.error(np.inf)


@settings(max_examples=5)
@given(st.integers(0, 1000), st.sampled_from([1e-9, 1, 1e4]), st.integers(1, 4))
def test_invariants(seed, unit, order):
    cluster, turn = rh.fractal_aggregate(5, 2.5, seed=seed), Rotation.random(rng=seed)
    moved = rh.sphere_cluster(unit * (cluster.centers[::-1] @ turn.as_matrix().T + 7), unit)
    one, other = (rh.solve(shape, order=order, tolerance=0.1) for shape in (cluster, moved))
    expected = one.rotated(turn).polarizability([SOOT, 0.1 + 1.4j])
    assert_allclose(other.polarizability([SOOT, 0.1 + 1.4j]), expected, atol=1e-4)
    assert one.distribution().mean == pytest.approx(1 / 3, abs=1e-6)
    assert 0 <= one.form_factors.min() <= one.form_factors.max() <= 1


def test_distant_spheres_are_the_monomer_scheme():
    cluster = rh.sphere_cluster(8 * AGGREGATE.centers, np.linspace(0.5, 1, 24))
    found = rh.solve(cluster, order=2, method="dense").polarizability(SIC)
    monomers = rh.solve(cluster, scheme="monomer")
    assert_allclose(found, monomers.polarizability(SIC), atol=1e-9)
    assert rh.cross_sections(monomers, SIC, 1e4 / OMEGA, 1e-4).band_error < 0.001


def test_the_monomer_scheme_knows_what_it_misses():
    modes = rh.solve(AGGREGATE, scheme="monomer")
    for m in (SIC, np.array([SOOT])):
        with pytest.warns(rh.LatticeWarning, match="accuracy="):
            estimate = rh.cross_sections(modes, m, 1e4 / OMEGA[: len(m)], 0.001).band_error
        assert 0.5 < estimate / error(modes, "aggregate", m) < 2


def test_spheres_that_overlap_go_to_a_surface():
    cluster = rh.sphere_cluster([(9, 0, 0), (0, 0, 0), (0, 0, 1.995)], 1)
    with pytest.raises(ValueError, match=r'spheres 1 and 2 overlap by 0.5 %.*scheme="surface"'):
        rh.solve(cluster, scheme="multipole")
    modes = rh.solve(pair(-0.005), accuracy=0.05, m=SOOT)
    assert modes.scheme == "surface" and error(modes, "touching_pair", SOOT) < 0.04


def test_ensembles_and_saving(tmp_path):
    ensemble = rh.solve_ensemble([pair(0.1), pair(0.3, [1, 2])], accuracy=0.01)
    ensemble.save(tmp_path / "pairs.npz")
    loaded = rh.load(tmp_path / "pairs.npz")
    assert [(one.scheme, one.order > one.twin.order) for one in loaded] == [("multipole", True)] * 2
    assert_allclose(loaded.error(SIC), ensemble.error(SIC))


@pytest.mark.parametrize(
    "shape, options, message",
    [
        (rh.sphere(), {"scheme": "multipole"}, "cluster of spheres"),
        (pair(0), {"order": 0}, "order"),
        (pair(0), {"order": 500}, "at most"),
        (pair(0), {"order": 4, "accuracy": 0.01}, "not both"),
        (pair(0), {"order": 4, "scheme": "surface"}, "order must be None"),
        (rh.sphere_cluster(3 * np.argwhere(np.ones((100, 100, 20))), 1), {"order": 2}, "GiB"),
    ],
)
def test_refusals(shape, options, message):
    with pytest.raises(ValueError, match=message):
        rh.solve(shape, **options)
