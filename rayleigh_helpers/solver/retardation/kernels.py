"""Double integrals of two currents with a kernel: the terms of the retarded interaction Δ.

Δ depends on two polarization fields P and P′ only through their currents J = curl P and J′. With
the wavenumber k of the host, and the distance r between two points,

    Re Δ = ∬ J·J′ (cos kr - 1)/(4πr) = -k² ∬ J·J′ r/(8π) + k⁴ · (a smooth kernel)

The smooth kernel is a polynomial in k², and needs only a coarse grid. With mirror planes, which lie
across the first axes, the currents are given in one sector, and the others are its images.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg
from scipy.spatial.distance import cdist

from ..._support.arrays import runs
from ..._support.checks import Floats
from ..._support.machine import parallel_map
from ..system import current_parity

_TERMS = 7  # of the smooth kernel; across twice MOST_PHASE, it is then right to 1e-3
_TICKS = 2**14  # of its table; linear interpolation is then right to single precision


class Sampled(NamedTuple):
    """Currents at some points. For each parity in turn, they are [point, xyz, field]."""

    points: Floats
    currents: list[Floats]

    def between(self, kernels: Callable[[Floats], Floats]) -> list[Floats]:
        """For each parity, ∬ J·J′ K(r) as [kernel, field, field]. `kernels` stacks each K(r)."""
        points, count = self.points, len(self.currents)
        signs = linalg.hadamard(count, float)  # [parity, sector]
        flips = 1 - 2 * (np.arange(count)[:, None] >> np.arange(3) & 1)
        parts = [np.ascontiguousarray(J.swapaxes(0, 1)) for J in self.currents]

        def upper(rows: slice) -> list[Any]:
            later = slice(rows.start, None)
            values = np.array([kernels(cdist(points[rows], points[later] * one)) for one in flips])
            values[..., : rows.stop - rows.start] /= 2
            values = np.tensordot(signs, values, 1) if count > 1 else values

            def along(axis: int, parity: int) -> Floats:
                J, own = parts[parity][axis], values[current_parity(parity, axis, count)]
                return J[rows].T @ np.tensordot(own, J[later], 1)

            return [sum(along(axis, parity) for axis in range(3)) for parity in range(count)]

        totals: list[Any] = [0] * count
        for pieces in parallel_map(upper, runs(len(points), max(200 // count, 50))):
            totals = [total + piece for total, piece in zip(totals, pieces, strict=True)]
        return [half + half.mT for half in totals]

    def first_term(self) -> list[Floats]:
        """The k² term of Δ. Its kernel has a kink, so it needs more points than the others."""
        return [term for (term,) in self.between(lambda r: r[None] / (-8 * np.pi))]

    def smooth_terms(self, reach: float) -> list[Floats]:
        """The further terms. Their kernel is interpolated in k², at Chebyshev points to `reach`."""
        squares = (1 + np.polynomial.chebyshev.chebpts1(_TERMS)) / 2
        k = reach * np.sqrt(squares)[:, None]
        fit = linalg.inv(np.vander(squares, increasing=True))
        fit /= reach ** (2 * np.arange(_TERMS))[:, None]
        ticks = np.linspace(0, 2.001 * np.linalg.norm(self.points, axis=1).max(), _TICKS)
        smooth = (np.cos(k * ticks) - 1 + (k * ticks) ** 2 / 2) / (
            4 * np.pi * k**4 * ticks + 1e-300
        )
        table = fit @ smooth
        slopes = np.diff(table)

        def kernels(r: Floats) -> Floats:
            r /= ticks[1]
            tick = r.astype(np.intp)
            return table.take(tick, axis=1) + (r - tick) * slopes.take(tick, axis=1)

        return self.between(kernels)
