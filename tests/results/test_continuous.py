"""The classic distributions where a lossless material resonates at or near the ends of P(L)."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from truths import hollow_polarizability

import rayleigh_helpers as rh

ALIGNED = rh.cde2(isotropic=False)


def resonant_at(L):
    return np.sqrt(1 - 1 / L + 0j)


OUTER_ENDS = [resonant_at(1 / 2 + sign * np.sqrt(1 + 8 * 0.6) / 6) for sign in (-1, 1)]
STEPS = [
    (rh.cde(), np.inf),
    *[(rh.dhs(), m) for m in (0, np.inf, resonant_at(1 / 3), 1j * 2**0.5)],
    *[(rh.dhs(0.6), m) for m in OUTER_ENDS],
]
KINKS = [(rh.cde(), 0), (rh.cde2(), np.inf), (ALIGNED, np.inf), (rh.dhs(0.6), resonant_at(2 / 3))]
WITHIN = [(P, m) for P in (rh.cde(), rh.cde2(), ALIGNED, rh.dhs()) for m in (1e-7j, 0.5j, 2j, 1e9j)]


@pytest.mark.parametrize("P, m", STEPS + KINKS + WITHIN)
def test_a_mean_square_that_diverges_says_so(P, m):
    with pytest.raises(ValueError, match="infinite"):
        P.mean_square_polarizability([1.5, m])


@pytest.mark.parametrize("P, m", STEPS)
def test_the_polarizability_diverges_at_a_step(P, m):
    with pytest.raises(ValueError, match="infinite"):
        P.polarizability(m)


@pytest.mark.parametrize(
    "P, m, alpha",
    [(rh.cde(), 0, -2), (rh.cde2(), 0, -5 / 3), (ALIGNED, 0, -2), (ALIGNED, np.inf, 4)],
)
def test_finite_limits_of_the_polarizability(P, m, alpha):
    assert P.polarizability(m) == pytest.approx(alpha, rel=1e-12)


@pytest.mark.parametrize("m", [0, 1e-12, 1e-7, 1e-7 + 1e-7j])
def test_finite_limits_of_the_mean_square(m):
    found = [P.mean_square_polarizability(m) for P in (rh.cde2(), ALIGNED)]
    assert_allclose(found, [10 / 3, 6], rtol=1e-10)


@pytest.mark.parametrize("m", [1e-12, 1e-7, 0.3, 3, 1e7, 1e12])
def test_the_cde_on_its_way_to_a_divergence(m):
    chi = m**2 - 1
    assert rh.cde().mean_square_polarizability(m) == pytest.approx(2 * (chi - np.log(m**2)), 1e-12)


@pytest.mark.parametrize("m", [0, np.inf, 1j, 10j, 1])
def test_hollow_spheres_that_do_not_resonate(m):
    P = rh.dhs(0.6)
    nodes = rh.Distribution(P.form_factors, P.weights)
    assert_allclose(P.mean_square_polarizability(m), nodes.mean_square_polarizability(m), 1e-10)


def test_hollow_spheres_at_the_kink_of_their_density():
    m = resonant_at(2 / 3)
    truth = quad(lambda f: hollow_polarizability(f, m).real, 0, 0.6)[0] / 0.6
    assert rh.dhs(0.6).polarizability(m) == pytest.approx(truth)


@pytest.mark.parametrize("P", [rh.cde(), rh.cde2(), rh.dhs(0.5), rh.dhs(0)])
def test_a_distribution_pickles(P):
    assert pickle.loads(pickle.dumps(P)).polarizability(2 + 1j) == P.polarizability(2 + 1j)


def test_a_form_factor_in_percent():
    assert rh.cde().cdf(50 * u.percent) == pytest.approx(0.75)
