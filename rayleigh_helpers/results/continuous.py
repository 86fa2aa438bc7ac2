"""The classic shape distributions, whose P(L) is a polynomial on one or two intervals."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, finite_array, within
from .distributions import Distribution, positions
from .response import inverse_susceptibility, require_finite

_LEAST_LOSS = 1e-100  # a lossless material is the limit of lossy ones


def _gauss_rule(edges: Floats, order: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


@dataclass(frozen=True)
class _Piece:
    """P(L) = p(x) at L = start + width·x, for 0 ≤ x ≤ 1."""

    start: float
    width: float
    p: Polynomial

    def response(self, s: Complexes) -> Complexes:
        """∫ P(L)/(L + s) dL."""
        z = np.where(np.isinf(s), 1e150, self.start + s) / self.width
        x, weights = _gauss_rule(np.array([0.0, 1.0]), 14)
        total = np.sum(weights * self.p(x) / (x + z[:, None]), axis=1)
        near = np.abs(z + 0.5) < 2  # further out, the closed form would cancel
        z = z[near]
        pole_at_an_end = np.minimum(np.abs(z), np.abs(z + 1)) < 1e-50
        require_finite(~pole_at_an_end | (np.abs(self.p(-z)) < 1e-50), s[near].real + 0j)
        moment, total[near] = np.log((1 + z) / z), 0  # ∫ x^k/(x + z) dx
        for k, coefficient in enumerate(self.p.coef):
            total[near] += coefficient * moment
            moment = 1 / (k + 1) - z * moment
        return total


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ContinuousDistribution(Distribution):
    """Its methods use closed forms; `form_factors` and `weights` are a fine quadrature."""

    name: str
    pieces: tuple[_Piece, ...]

    def _response(self, m: ArrayLike) -> tuple[Complexes, Complexes]:
        s = inverse_susceptibility(m)
        s = s.real - 1j * np.maximum(np.abs(s.imag), _LEAST_LOSS)
        total = np.sum([piece.response(s.ravel()) for piece in self.pieces], axis=0)
        return np.where(np.isinf(s), 0, total.reshape(s.shape)), s

    def polarizability(self, m: ArrayLike) -> Complexes:
        alpha, _ = self._response(m)
        return np.where(np.abs(alpha.imag) < 1e-70, alpha.real, alpha)[()]

    def error(self, m: ArrayLike) -> Floats:
        return np.zeros(inverse_susceptibility(m).shape)[()]

    def mean_square_polarizability(self, m: ArrayLike) -> Floats:
        alpha, s = self._response(m)
        square = alpha.imag / -s.imag  # as Im 1/(L + s) = -Im s/|L + s|²
        require_finite(square < 1e70, s.real + 0j)
        return square[()]

    def cdf(self, L: ArrayLike) -> Floats:
        at = positions(L)
        parts = [
            piece.width * piece.p.integ()(np.clip((at - piece.start) / piece.width, 0, 1))
            for piece in self.pieces
        ]
        return np.clip(np.sum(parts, axis=0), 0, 1)

    def density(self, L: ArrayLike, width: float = 0.01) -> Floats:
        """P(L) itself. It needs no smoothing, so `width` has no effect."""
        at = finite_array("L", L)
        places = [((at - piece.start) / piece.width, piece.p) for piece in self.pieces]
        return np.sum([np.where((x >= 0) & (x <= 1), p(x), 0) for x, p in places], axis=0)

    def __repr__(self) -> str:
        return f"Distribution({self.name}, mean {self.mean:.4f}, deviation {self.deviation:.4f})"


def _continuous(name: str, *pieces: _Piece) -> Distribution:
    # Narrow panels near L = 0, where a band's resonances are sharpest.
    x, weights = _gauss_rule(np.linspace(0, 1, 81) ** 2, 12)
    return ContinuousDistribution(
        np.concatenate([piece.start + piece.width * x for piece in pieces]),
        np.concatenate([piece.width * weights * np.abs(piece.p(x)) for piece in pieces]),
        name=name,
        pieces=pieces,
    )


def cde() -> Distribution:
    """The continuous distribution of ellipsoids: P(L) = 2(1 - L).

    >>> cde()
    Distribution(CDE, mean 0.3333, deviation 0.2357)
    """
    return _continuous("CDE", _Piece(0, 1, Polynomial([2, -2])))


def cde2(*, isotropic: bool = True) -> Distribution:
    """The CDE that shuns extreme ellipsoids, with the weight L₁L₂L₃: P(L) = 20L(1 - L)³.

    `isotropic=False` gives 12L(1 - L)², whose mean of 2/5 no particle in random orientation has.

    >>> cde2()
    Distribution(CDE2, mean 0.3333, deviation 0.1782)
    """
    if isotropic:
        return _continuous("CDE2", _Piece(0, 1, Polynomial([0, 20, -60, 60, -20])))
    return _continuous("anisotropic CDE2", _Piece(0, 1, Polynomial([0, 12, -24, 12])))


def dhs(max_fraction: float = 1) -> Distribution:
    """The distribution of hollow spheres, with hollow fractions even from 0 to `max_fraction`."""
    f = within("max_fraction", max_fraction, 0, 1)
    if f < 1e-12:
        sphere = Distribution(np.array([1 / 3]), np.array([1.0]))
        return replace(sphere, twin=sphere)
    width = 4 * f / (3 * (np.sqrt(8 * f + 1) + 1))
    # P(L) = 3|2 - 3L|/2f, below 1/3 and above 2/3
    low = _Piece(1 / 3 - width, width, Polynomial([1 + 3 * width, -3 * width]) * 1.5 / f)
    high = _Piece(2 / 3, width, Polynomial([0, 3 * width]) * 1.5 / f)
    return _continuous(f"DHS up to {f:g}", low, high)
