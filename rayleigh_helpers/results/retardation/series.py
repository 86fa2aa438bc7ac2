"""Retardation on a reduced basis of polarization fields, as power series in the size parameter x.

The amplitudes a of the basis fields obey (S + diag 1/χ - Δ(x)) a = c. S is the quasistatic
depolarization operator, χ the susceptibility, c the drive by a plane wave, and Δ what retardation
adds to the interaction. The series of c and Δ have coefficients that depend on the shape alone.
Lengths are in units of the volume-equivalent radius.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import linalg

from ..._support.arrays import grouped, groups
from ..._support.checks import Complexes, Floats, Integers, finite_array, frozen, positive
from ..._support.monomials import monomials, powers
from ..quasistatic.coupled import CoupledModes
from ..quasistatic.response import OFF_RESONANCE, least_detuning
from .beams import from_all_sides
from .harmonics import DIPOLES, count_up_to, plane_waves

WAVE_DEGREE = 14  # of a plane wave's Taylor series
MOST_PHASE = 5.0  # from the middle outwards; the next term is 2 % there, and 0.1 % at 4
_HIGHEST_ORDER, _LEFT_OUT = 12, 1e-3  # the top multipole order, and what it misses at MOST_PHASE
_NEWTON_STEPS = 4
_CONTRAST_SLACK = 0.3  # less than the step between the contrasts at which a basis is made


@dataclass(frozen=True, eq=False, repr=False)
class Retardation:
    """The series, on nested levels of the basis. Each adds polynomial fields of one degree more."""

    matrix: Floats  # S, (n, n)
    moments: Floats  # Q, (n, 3), along `axes`
    labels: Integers  # (n,): the part that each basis field lies in
    series: Floats  # (terms, n, n): Re Δ = Σ_j series[j] x^(2j + 2)
    currents: Floats  # (monomials, 3, n): ∫ curl P xᵃyᵇzᶜ/(a! b! c! √V), along `axes`
    axes: Floats  # the particle's own, as rows
    levels: tuple[int, ...]  # how many basis fields there are, up to each level
    reach: float  # the largest x for which the series hold
    shared_radius: float = 0.0  # of the largest separate body, if it has no fields of its own
    is_borrowed: bool = False  # from a coarser discretization than that of its particle
    # For a substrate below z = 0, of the contrast β = (ε - 1)/(ε + 1), S becomes S - βW.
    image: Floats = field(default_factory=lambda: np.zeros((0, 0)))  # W, (n, n)
    contrasts: tuple[float, ...] = ()  # the β at which the basis was made
    gap: float = 0.0  # between the particle and the substrate

    ARRAYS = ("matrix", "moments", "labels", "series", "currents", "axes", "image")

    def __post_init__(self) -> None:
        n, terms = self.levels[-1], len(self.series)
        shapes = (n, n), (n, 3), (n,), (terms, n, n), (len(powers(WAVE_DEGREE)), 3, n), (3, 3)
        image = (n, n) if self.contrasts else (0, 0)
        for name, shape in zip(self.ARRAYS, (*shapes, image), strict=True):
            if finite_array(name, getattr(self, name)).shape != shape:
                raise ValueError(f"the retardation's {name} must have the shape {shape}")
            object.__setattr__(self, name, frozen(getattr(self, name)))
        object.__setattr__(self, "levels", tuple(self.levels))
        object.__setattr__(self, "contrasts", tuple(self.contrasts))
        positive("reach", self.reach)

    @property
    def centroid(self) -> Floats:
        """The centre of mass, along the user's axes, from the centre about which the series run.

        It is the first moment of a uniform polarization, and so a second moment of its current.
        """
        squares = [np.flatnonzero(np.all(powers(2) == 2 * axis, axis=1))[0] for axis in np.eye(3)]
        moments = self.currents[squares, [1, 2, 0]] * self.moments.T[[2, 0, 1]]
        return moments.sum(axis=1) @ self.axes

    def serves(self, contrast: Complexes) -> np.typing.NDArray[np.bool_]:
        """Whether the basis was made for a substrate of about this contrast."""
        low, high = min(self.contrasts) - _CONTRAST_SLACK, max(self.contrasts) + _CONTRAST_SLACK
        return (contrast.real - abs(contrast.imag) > low) & (
            contrast.real + abs(contrast.imag) < high
        )

    @cached_property
    def static(self) -> CoupledModes:
        """The quasistatic response of the same reduced basis."""
        return CoupledModes(self.matrix, self.moments, self.labels)

    def matched(self, s: Complexes, mean: Complexes) -> Complexes:
        """The 1/χ, as [point, 1], at which the quasistatic ᾱ/V of this basis is the given `mean`.

        A coarse discretization acts much like a slightly different material, at every size. So this
        corrects a borrowed retardation. In a resonance that fails, and `s` stays as it is.
        """
        L, U = linalg.eigh(self.matrix)
        weights = np.sum((U.T @ self.moments) ** 2, axis=1) / 3
        is_safe = (least_detuning(s[:, 0]) > OFF_RESONANCE) & np.isfinite(s[:, 0])
        found, wanted = s[is_safe], mean[is_safe]
        for _ in range(_NEWTON_STEPS):  # on 1/ᾱ, which is nearly linear in s
            alpha, slope = ((L + found) ** -power @ weights for power in (1, 2))
            found = found + ((1 / wanted - 1 / alpha) * alpha**2 / slope)[:, None]
        matched = s.copy()
        matched[is_safe] = found
        return matched

    def multipoles(self, x: Floats, is_sensitive: bool) -> Integers:
        """The highest multipole order that is needed at each size parameter.

        Beyond the order l, a wave with the phase φ at the particle's rim has about φ^l/(2l - 1)!!
        left. An amplitude `is_sensitive` to that, and the mean over orientations to its square.
        """
        phase, orders = MOST_PHASE * np.minimum(x / self.reach, 1), np.arange(1, _HIGHEST_ORDER)
        rests = np.cumprod(phase[..., None] / (2 * orders - 1), axis=-1)
        return 1 + np.sum(rests > (_LEFT_OUT if is_sensitive else _LEFT_OUT**0.5), axis=-1).clip(1)

    @cached_property
    def _blocks(self) -> list[tuple[Integers, Floats]]:
        """The sets of basis fields that mirror symmetry keeps apart, each with its S and series."""
        coupled = np.nonzero((np.abs(self.matrix) > 1e-14) | self.series.any(axis=0))
        sets = grouped(np.arange(len(self.matrix)), groups(len(self.matrix), *coupled))
        terms = np.concatenate([self.matrix[None], -self.series])
        return [(own, terms[:, own[:, None], own]) for own in sets]

    def interactions(self, x: Floats, count: int) -> Iterator[tuple[Integers, Floats]]:
        """Each independent set among the first `count` fields, and its S - Re Δ at each x."""
        factors = x[:, None] ** (2 * np.arange(len(self.series) + 1))
        for own, terms in self._blocks:
            if n := np.searchsorted(own, count):
                yield own[:n], np.tensordot(factors, terms[:, :n, :n], 1)

    def drives(self, x: Floats, count: int, order: int) -> Floats:
        """[x, basis field, harmonic]: C, such that a plane wave with the harmonics y has c = Cy.

        A column has only even or only odd powers of ix. The odd ones are given without their i.
        """
        if order not in self._known_series:
            self._known_series[order] = self._drive_series(order)
        terms = self._known_series[order][:, :count]
        exponents = np.arange(WAVE_DEGREE)
        factors = (-1) ** (exponents // 2) * x[:, None] ** exponents
        return (factors @ terms.swapaxes(0, 1)).swapaxes(0, 1)

    @cached_property
    def _known_series(self) -> dict[int, Floats]:
        return {}

    def _drive_series(self, order: int) -> Floats:
        """[power of ix, basis field, harmonic], with the harmonics along the user's axes.

        A wave along d with the field e has c = ∫ P·e exp(ix d·r) dV/√V. By parts, that is the
        integral of curl P with the wave's magnetic field, d × e.
        """
        directions, fields, weights = from_all_sides((WAVE_DEGREE + order + 1) // 2)
        waves = plane_waves(directions @ self.axes, fields @ self.axes, count_up_to(order))
        waves = 3 * weights[:, None] * waves
        table, degrees = monomials(directions, WAVE_DEGREE), powers(WAVE_DEGREE).sum(axis=1)
        magnetic = np.cross(directions, fields)
        terms: list[Floats] = [
            np.pad(self.moments @ self.axes, ((0, 0), (0, waves.shape[1] - DIPOLES)))
        ]
        for own in (np.flatnonzero(degrees == n) for n in range(2, WAVE_DEGREE + 1)):
            factors = (table[:, own, None] * magnetic[:, None]).reshape(len(fields), -1)
            terms.append(-self.currents[own].reshape(3 * len(own), -1).T @ (factors.T @ waves))
        return np.array(terms)
