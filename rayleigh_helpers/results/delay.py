"""What a result keeps to serve at finite size: patterns of polarization, and their delay.

The amplitudes a of the patterns obey (S + diag 1/χ - Δ(x)) a = c. Here c is how a plane wave drives
them, and Δ is the delay of the field between them. Both are power series in the size parameter x,
whose coefficients know no material and no size. Lengths are in units of the equivalent radius.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._support.arrays import real_times
from .._support.checks import Complexes, Floats, Integers, finite_array, frozen, positive
from .._support.monomials import monomials, powers
from .coupled import CoupledModes

WAVE_DEGREE = 14  # of a plane wave's Taylor series
MOST_PHASE = 5.0  # from the middle outwards; the next term is 2 % there, and 0.1 % at 4


@dataclass(frozen=True, eq=False, repr=False)
class Delay:
    """The patterns come in levels. Each level follows a field of one degree more than the last."""

    matrix: Floats  # S, (n, n)
    moments: Floats  # Q, (n, 3), along `axes`
    labels: Integers  # (n,): the part that each pattern lives in
    series: Floats  # (terms, n, n): Re Δ = Σ_j series[j] x^(2j + 2)
    currents: Floats  # (monomials, 3, n): ∫ curl P xᵃyᵇzᶜ/(a! b! c! √V), along `axes`
    axes: Floats  # the particle's own, as rows
    levels: tuple[int, ...]  # how many patterns there are, up to each level
    reach: float  # the largest x for which the series hold

    ARRAYS = ("matrix", "moments", "labels", "series", "currents", "axes")

    def __post_init__(self) -> None:
        n, terms = self.levels[-1], len(self.series)
        shapes = (n, n), (n, 3), (n,), (terms, n, n), (len(powers(WAVE_DEGREE)), 3, n), (3, 3)
        for name, shape in zip(self.ARRAYS, shapes, strict=True):
            if finite_array(name, getattr(self, name)).shape != shape:
                raise ValueError(f"the delay's {name} must have the shape {shape}")
            object.__setattr__(self, name, frozen(getattr(self, name)))
        object.__setattr__(self, "levels", tuple(self.levels))
        positive("reach", self.reach)

    @cached_property
    def static(self) -> CoupledModes:
        """The patterns at vanishing size."""
        return CoupledModes(self.matrix, self.moments, self.labels)

    def multipoles(self, x: float) -> int:
        """The highest order that light of this size parameter brings."""
        return 2 + int(np.ceil(1.2 * MOST_PHASE * x / self.reach))

    def shift(self, x: Floats, count: int) -> Floats:
        """[x, n, n]: Re Δ between the first `count` patterns."""
        terms = x[:, None] ** (2 + 2 * np.arange(len(self.series)))
        return np.tensordot(terms, self.series[:, :count, :count], 1)

    def drives(self, x: Floats, directions: Floats, fields: Floats, count: int) -> Complexes:
        """[x, pattern, wave]: c = ∫ P·e exp(ix d·r) dV/√V, for waves along d with the field e.

        By parts, that is the integral of curl P with the wave's magnetic field, d × e.
        """
        degree = self.wave_degree(x.max())
        table, degrees = monomials(directions, degree), powers(degree).sum(axis=1)
        magnetic = np.cross(directions, fields)
        terms = [self.moments[:count] @ fields.T]
        for own in (np.flatnonzero(degrees == n) for n in range(2, degree + 1)):
            factors = (table[:, own, None] * magnetic[:, None]).reshape(len(fields), -1)
            terms.append(-(factors @ self.currents[own, :, :count].reshape(-1, count)).T)
        return np.tensordot((1j * x[:, None]) ** np.arange(degree), np.array(terms), 1)

    def far_fields(self, x: float, amplitudes: Complexes, directions: Floats) -> Complexes:
        """c†a as [light, direction, xyz, field], of which only the part across a direction counts.

        `amplitudes` is [pattern, light, field], and `directions` is [light, direction, xyz]. This
        is `drives` read backwards, and far quicker for many directions.
        """
        degree, count = self.wave_degree(x), len(amplitudes)
        degrees = powers(degree).sum(axis=1)
        phases = np.where(degrees > 1, (-1j * x) ** np.maximum(degrees - 1, 0), 0)
        found = []
        for a, outward in zip(amplitudes.swapaxes(0, 1), directions, strict=True):
            currents = phases[:, None, None] * real_times(
                self.currents[: len(degrees), :, :count], a
            )
            sent = real_times(monomials(outward, degree), currents.reshape(len(degrees), -1))
            higher = np.cross(outward[..., None], sent.reshape(len(outward), 3, -1), axis=1)
            found.append(self.moments[:count].T @ a + higher)
        return np.array(found)

    def wave_degree(self, x: float) -> int:
        """Where the Taylor series of a wave may stop."""
        phase = MOST_PHASE * x / self.reach
        terms = np.cumprod(phase / np.arange(1, WAVE_DEGREE + 1))
        return int(np.clip(1 + np.count_nonzero(terms > 1e-6), 3, WAVE_DEGREE))
