"""Test materials, closed forms and reference values, written without the package."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import quad

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
ADDA = json.loads((DATA / "rough_grain.json").read_text())

OMEGA = np.linspace(700, 1100, 400)
SIC = np.sqrt(6.7 * (1 + (969**2 - 793**2) / (793**2 - OMEGA**2 - 4.76j * OMEGA)))
BROAD = np.sqrt(2.25 + 500**2 / (850**2 - OMEGA**2 - 30j * OMEGA))


def sample(name):
    """A real file from another project. These are not part of the repository."""
    path = ROOT.parent / "shared" / "samples" / name
    if not path.exists():
        pytest.skip("the third-party sample files are not beside this checkout")
    return path


def band_error(alpha, truth):
    return np.abs(alpha.imag - truth.imag).sum() / truth.imag.sum()


def converged(name, m):
    """ᾱ from a table of form factors that another program converged; see its header."""
    L, weights = np.loadtxt(DATA / f"{name}.txt").T
    return np.sum(weights / (L + 1 / (np.asarray(m)[..., None] ** 2 - 1)), axis=-1)


def gold_in_water():
    import rayleigh_helpers as rh

    return rh.material("main/Au/Johnson").refractive_index(np.linspace(0.4, 1.1, 200)) / 1.333


def mean(tensor):
    return np.einsum("...ii", tensor) / 3


def ellipsoid_factors(a, b, c):
    """The defining integral, over the logarithm of its variable."""
    squares = np.array([a, b, c], float) ** 2

    def integrand(t, square):
        return np.exp(t) / ((square + np.exp(t)) * np.sqrt(np.prod(squares + np.exp(t))))

    return np.array(
        [
            a
            * b
            * c
            / 2
            * quad(integrand, -70, 70, (square,), epsabs=0, epsrel=1e-12, limit=500)[0]
            for square in squares
        ]
    )


def ellipsoid_polarizability(axes, m):
    chi = np.asarray(m)[..., None] ** 2 - 1
    return (chi / (1 + ellipsoid_factors(*axes) * chi))[..., None] * np.eye(3)


def hollow_polarizability(f, m):
    eps = np.asarray(m) ** 2
    return 3 * (eps - 1) * (2 * eps + 1) / ((eps + 2) * (2 * eps + 1) - 2 * f * (eps - 1) ** 2)
