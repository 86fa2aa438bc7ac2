import numpy as np
import pytest
from numpy.testing import assert_allclose
from truths import ADDA, BROAD, SIC, band_error, ellipsoid_polarizability, mean

import rayleigh_helpers as rh

METHODS = ["auto", "dense", "lanczos"]


def hook():
    solid = np.zeros((16, 14, 4), bool)
    solid[:, :4], solid[:4], solid[:10, 10:] = True, True, True
    return rh.lattice_shape(np.argwhere(solid))


@pytest.mark.parametrize("case", ADDA["rayleigh"]["values"], ids=lambda case: str(case["m"]))
def test_point_scheme_gives_addas_values(grain, case):
    alpha = grain.polarizability(complex(*case["m"]))
    assert_allclose(np.diag(alpha).imag, case["im_polarizability_xx_yy_zz"], rtol=1e-3)


@pytest.mark.parametrize(
    "shape, n, scheme",
    [
        (rh.gaussian_sphere(0.3, seed=2), 600, "point"),
        (rh.gaussian_sphere(0.2, 20, seed=3), 250, "smooth"),
        (rh.cylinder(0.5), 350, "smooth"),
        (hook(), None, "point"),
        (hook(), None, "smooth"),
        (rh.box(1, 1, 1), 512, "smooth"),
    ],
)
def test_lanczos_gives_the_dense_solution(shape, n, scheme):
    fast, full = (rh.solve(shape, n, scheme=scheme, method=how) for how in ("lanczos", "dense"))
    truth = full.polarizability(SIC)
    assert band_error(mean(fast.polarizability(SIC)), mean(truth)) < 0.01
    broad = full.polarizability(BROAD)
    assert np.abs(fast.polarizability(BROAD) - broad).max() < 1e-4 * np.abs(broad).max()
    tight = rh.solve(shape, n, scheme=scheme, tolerance=1e-4)
    assert band_error(mean(tight.polarizability(SIC)), mean(truth)) < 1e-4


@pytest.mark.parametrize("axes", [(1, 1, 1), (0.5, 0.5, 1), (2, 2, 1), (1, 2, 3)])
def test_smooth_scheme_gives_the_ellipsoids_closed_form(axes):
    alpha = rh.solve(rh.ellipsoid(*axes)).distribution().polarizability
    for m, limit in ((1.7 + 0.1j, 0.003), (3 + 1j, 0.016), (SIC, 0.08)):
        assert band_error(alpha(m), mean(ellipsoid_polarizability(axes, m))) < limit


@pytest.mark.parametrize(
    "shape, m, published, tolerance",
    [
        (rh.box(1, 1, 1), np.inf, [3.644305] * 3, 0.01),
        (rh.box(1, 1, 1), 0, [-1.638416] * 3, 0.01),
        (rh.box(1, 2, 3), np.inf, [2.1311, 4.3705, 7.1129], 0.015),
        (rh.hollow_sphere(0.4), np.inf, [5] * 3, 0.02),
        (rh.torus(4, 1), np.inf, [12.313, 12.313, 1.9825], 0.05),
    ],
)
def test_conductors_and_voids_against_published_values(shape, m, published, tolerance):
    assert_allclose(np.diag(rh.solve(shape).polarizability(m)), published, rtol=tolerance)


@pytest.mark.parametrize("method", METHODS)
def test_one_dipole_is_a_sphere(method):
    for scheme in ("point", "smooth"):
        modes = rh.solve(rh.lattice_shape([(5, -3, 2)]), scheme=scheme, method=method)
        assert_allclose(modes.polarizability(2), 1.5 * np.eye(3), atol=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("gap", [1, 3, 10**9])
def test_two_dipoles(method, gap):
    modes = rh.solve(rh.lattice_shape([(0, 0, 0), (0, 0, gap)]), scheme="point", method=method)
    L = 1 / 3 + np.array([1, 1, -2]) / (4 * np.pi * gap**3)
    assert_allclose(modes.polarizability(2), np.diag(3 / (1 + 3 * L)), atol=1e-6)


@pytest.mark.parametrize(
    "cells",
    [
        np.outer(np.arange(7), [0, 0, 1]),
        np.outer(np.arange(60), [1, 1, 1]),
        np.vstack([np.argwhere(np.ones((3, 3, 3))), [[10**6, -(10**6), 10**6]]]),
    ],
    ids=["line", "diagonal", "huge box"],
)
@pytest.mark.parametrize("scheme", ["point", "smooth"])
def test_degenerate_particles(cells, scheme):
    fast, full = (
        rh.solve(rh.lattice_shape(cells), scheme=scheme, method=how) for how in ("lanczos", "dense")
    )
    assert_allclose(fast.polarizability(BROAD), full.polarizability(BROAD), atol=1e-3)


@pytest.mark.parametrize("n, method", [(1e12, "auto"), (10**6, "dense")])
def test_a_job_too_large_is_refused_with_an_estimate(n, method):
    with pytest.raises(rh.TooLargeError, match=r"GiB.*dipoles"):
        rh.solve(rh.sphere(), n, method=method)


@pytest.mark.parametrize(
    "name, value",
    [("n_dipoles", 0), ("n_dipoles", np.nan), ("n_dipoles", 2.5), ("scheme", "x"), ("method", 1)],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(ValueError, match=name):
        rh.solve(rh.sphere(), **{name: value})


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_sphere_of_very_few_points(n):
    assert rh.solve(rh.sphere(), n, scheme="point").distribution().mean == pytest.approx(1 / 3)


def test_more_dipoles_subdivide_a_lattice_shape():
    modes = rh.solve(rh.lattice_shape([(0, 0, 0), (0, 0, 1)]), 2000)
    assert modes.n_dipoles == 2000
    expected = rh.solve(rh.box(1, 1, 2), 2000).polarizability(3 + 1j)
    assert_allclose(modes.polarizability(3 + 1j), expected, atol=1e-5)


def test_a_progress_bar_appears_on_long_work(monkeypatch, capsys):
    monkeypatch.delenv("RAYLEIGH_HELPERS_PROGRESS", raising=False)
    monkeypatch.setattr("rayleigh_helpers._support.progress.DELAY_SECONDS", 0)
    rh.solve(rh.sphere(), progress=False)
    assert capsys.readouterr().err == ""
    rh.solve(rh.sphere())
    assert "Solving" in capsys.readouterr().err
