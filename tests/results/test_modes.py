import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from truths import SIC, ellipsoid_factors, hollow_polarizability

import rayleigh_helpers as rh


@pytest.mark.parametrize("ratio", [1e-3, 0.1, 0.5, 1 - 1e-8, 1, 1 + 1e-5, 2, 30, 1e3])
def test_exact_spheroids(ratio):
    modes = rh.exact_modes(rh.spheroid(ratio))
    found = [modes.distribution(axis).mean for axis in np.eye(3)]
    assert_allclose(found, ellipsoid_factors(ratio, ratio, 1), rtol=1e-9)


def test_exact_ellipsoid():
    found = rh.exact_modes(rh.ellipsoid(3e-9, 1e-9, 2e-9)).form_factors
    assert_allclose(found, ellipsoid_factors(3, 1, 2), rtol=1e-9)


@pytest.mark.parametrize("f", [0, 1e-9, 0.4, 0.999])
def test_exact_hollow_sphere(f):
    alpha = rh.exact_modes(rh.hollow_sphere(f)).polarizability(SIC)
    assert_allclose(alpha[:, 1, 1], hollow_polarizability(f, SIC), rtol=1e-9)


def test_other_shapes_have_no_exact_modes():
    with pytest.raises(ValueError, match="solve"):
        rh.exact_modes(rh.box(1, 1, 1))


def test_conductor_void_and_vacuum(ball):
    assert_allclose(ball.polarizability([np.inf, 0, 1])[:, 0, 0], [3, -1.5, 0])


@pytest.mark.parametrize("m, message", [(1.5 - 0.1j, "convention"), (np.nan, "NaN"), ("a", "num")])
def test_bad_indices(ball, m, message):
    with pytest.raises(ValueError, match=message):
        ball.polarizability(m)


def test_results_are_immutable(ball):
    with pytest.raises(ValueError, match="read-only"):
        ball.weights[0] = 0
    with pytest.raises(AttributeError):
        ball.n_dipoles = 1


def test_histogram_keeps_all_the_weight(grain):
    density, edges = grain.distribution().histogram(40)
    assert density @ np.diff(edges) == pytest.approx(1)
    assert edges[0] < 0  # point dipoles leave [0, 1]


def test_distance_is_wassersteins(grain):
    one, two = grain.distribution([1, 0, 0]), rh.exact_modes(rh.spheroid(3)).distribution()
    expected = stats.wasserstein_distance(
        one.form_factors, two.form_factors, one.weights, two.weights
    )
    assert one.distance(two) == pytest.approx(expected, rel=1e-9)
