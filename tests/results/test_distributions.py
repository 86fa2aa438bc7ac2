import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad_vec
from truths import SIC, ellipsoid_factors, hollow_polarizability

import rayleigh_helpers as rh
from rayleigh_helpers._support.diagnostics import collected_warnings

EPS = SIC**2
CHI, LOG = EPS - 1, np.log(EPS)


def mean_hollow(top):
    return quad_vec(lambda f: hollow_polarizability(f, SIC), 0, top, epsrel=1e-10)[0] / top


@pytest.mark.parametrize(
    "distribution, truth",
    [
        (rh.cde(), 2 * EPS * LOG / CHI - 2),
        (
            rh.cde2(isotropic=False),
            2 * (2 * EPS**3 + 3 * EPS**2 - 6 * EPS + 1 - 6 * EPS**2 * LOG) / CHI**3,
        ),
        *[(rh.dhs(top), mean_hollow(top)) for top in (1, 0.8, 1e-7)],
    ],
    ids=["cde", "cde2", "dhs", "dhs 0.8", "dhs 1e-7"],
)
def test_closed_forms_in_the_sic_band(distribution, truth):
    assert_allclose(distribution.polarizability(SIC).imag, truth.imag, rtol=1e-8)
    nodes = rh.Distribution(distribution.form_factors, distribution.weights)
    assert_allclose(nodes.polarizability(SIC), truth, rtol=1e-6)
    assert_allclose(
        distribution.mean_square_polarizability(SIC), nodes.mean_square_polarizability(SIC), 1e-6
    )


def test_means():
    found = [d.mean for d in (rh.cde(), rh.dhs(0.6), rh.cde2(), rh.cde2(isotropic=False))]
    assert_allclose(found, [1 / 3, 1 / 3, 1 / 3, 2 / 5])


def test_limits_of_the_cde():
    found = rh.cde().polarizability([1, 1 + 1e-9, 0, 2j])
    assert_allclose(found, [0, 2e-9, -2, 1.6 * (np.log(4) + np.pi * 1j) - 2], rtol=1e-6)
    assert rh.cde2().polarizability(np.inf) == pytest.approx(5)
    assert rh.cde().mean_square_polarizability(2) == pytest.approx(6 - 2 * np.log(4))
    with pytest.raises(ValueError, match="infinite"):
        rh.cde().polarizability(np.inf)


def test_cdf_histogram_and_distance():
    assert_allclose(rh.cde().cdf([-1, 0.5, 2]), [0, 0.75, 1])
    assert_allclose(rh.dhs().histogram(3)[0], [2.25, 0, 0.75], atol=1e-12)
    assert rh.cde().distance(rh.dhs(0)) == pytest.approx(16 / 81, rel=1e-6)


@given(st.floats(-3, 3))
def test_a_spheroid_along_its_axis_is_its_own_equivalent(power):
    distribution = rh.exact_modes(rh.spheroid(10**power)).distribution([0, 0, 1])
    ratios, weights = distribution.spheroids(3)
    assert_allclose([ratios, weights], [[10**power], [1]], rtol=1e-8)


def test_few_spheroids_keep_the_moments():
    ratios, weights = rh.cde().spheroids(3)
    L = np.array([ellipsoid_factors(ratio, ratio, 1)[2] for ratio in ratios])
    k = np.arange(6)
    assert_allclose(weights @ L[:, None] ** k, 2 / ((k + 1) * (k + 2)), rtol=1e-8)


def test_weight_without_a_spheroid_is_reported(grain):
    with pytest.warns(rh.DataWarning, match="outside 0 < L < 1"):
        _, weights = grain.distribution().spheroids()
    assert weights.sum() == pytest.approx(1)


def test_aspect_ratio_density_integrates_to_the_cdf():
    ratio = np.geomspace(1e-4, 1, 3000)
    assert np.trapezoid(rh.cde().aspect_ratio_density(ratio), ratio) == pytest.approx(5 / 9, 1e-4)


@given(st.floats(0.05, 3), st.floats(0.3, 2))
def test_equivalent_spheroids_absorb_alike_and_scatter_more(grain, n, k):
    with collected_warnings():
        own, theirs = (
            rh.cross_sections(p, n + 1j * k, 10, 0.01) for p in (grain, grain.distribution())
        )
    assert own.absorption == pytest.approx(theirs.absorption)
    assert own.scattering < theirs.scattering
