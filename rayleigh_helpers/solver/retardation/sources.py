"""The charges and currents of the basis fields, which near fields need. They are never saved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.spatial.distance import cdist

from ..._support.arrays import real_times, runs
from ..._support.checks import Complexes, Floats
from ...results.retardation.series import Retardation
from ..system import System, current_parity

_PAIRS_AT_ONCE = 200_000
_RESIDUAL, _MOST_STEPS = 0.02, 60  # of a correction that is itself about 1 %


class Sources(NamedTuple):
    """Lengths are in equivalent radii, from the centre of the series, along the shape's axes."""

    system: System
    basis: Floats  # [field, unknown]
    nodes: Floats
    currents: Floats  # [node, xyz, field]: J = curl P, of a field with ∫ |P|² dV = 1

    def unknowns(self, amplitudes: Complexes, s: Complexes, contrast: Complexes) -> Complexes:
        """[unknown, case] for the leading fields' [field, case], with 1/χ as [case, part].

        A hot spot holds too little of the volume for the reduced basis to resolve it. So the static
        response that the basis leaves out is added, by conjugate gradients (COCG) on all unknowns.
        """
        system, basis = self.system, self.basis[: len(amplitudes)]
        diagonal = np.where(np.isinf(s), 1e15, s).T[system.labels]
        starts = np.cumsum([len(block) for block in system.blocks])[:-1]

        def times(blocks: Sequence[Floats], columns: Complexes) -> Complexes:
            own = np.split(columns.astype(np.result_type(blocks[0], np.complex64)), starts)
            return np.vstack([*map(real_times, blocks, own)])

        def left_out(columns: Complexes) -> Complexes:
            found = times(system.blocks, columns) + diagonal * columns
            if system.images:
                found -= contrast * times(system.images, columns)
            return found - real_times(basis.T, real_times(basis, found))

        x = real_times(basis.T, amplitudes)
        residual = direction = -left_out(x)
        enough, now = _RESIDUAL * np.linalg.norm(residual, axis=0), np.sum(residual**2, axis=0)
        best, least = x, enough / _RESIDUAL
        for _ in range(_MOST_STEPS):
            if np.all(least <= enough):
                break
            image = left_out(direction)
            step = now / (np.sum(direction * image, axis=0) + 1e-300)
            x, residual = x + step * direction, residual - step * image
            before, now = now, np.sum(residual**2, axis=0)
            direction = residual + now / (before + 1e-300) * direction
            size = np.linalg.norm(residual, axis=0)  # it need not fall at every step
            best, least = np.where(size < least, x, best), np.fmin(size, least)
        return best

    def radiated(self, k: float, amplitudes: Complexes, points: Floats) -> Complexes:
        """[point, xyz]: ∇ × ∫ (g_k - g_0) J dV, which retardation adds to the charges' field."""
        J = np.sqrt(4 * np.pi / 3) * self.currents[..., : len(amplitudes)] @ amplitudes
        moments, E = np.hstack([J, np.cross(self.nodes, J)]), np.empty(points.shape, complex)
        for some in runs(len(points), _PAIRS_AT_ONCE // len(J) + 1):
            # Single precision is ten times as fast, and enough for a correction.
            r = cdist(points[some], self.nodes).astype(np.float32).clip(1e-4)
            phase, scale = float(k) * r, 1 / (4 * np.pi * r * r * r)
            sine, versine = np.sin(phase), 2 * np.sin(phase / 2) ** 2
            real, imaginary = versine - phase * sine, phase * (1 - versine) - sine
            sums = real_times(scale * real, moments) + 1j * real_times(scale * imaginary, moments)
            E[some] = np.cross(points[some], sums[:, :3]) - sums[:, 3:]
        return E


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class WithSources(Retardation):
    sources: Sources


def in_all_sectors(nodes: Floats, currents: list[Floats]) -> tuple[Floats, Floats]:
    """One sector's nodes and its currents of each parity, with all of their mirror images."""
    count = len(currents)
    flips = 1 - 2 * (np.arange(count)[:, None] >> np.arange(3) & 1)
    signs = linalg.hadamard(count) / np.sqrt(count)  # [parity, sector]
    whole = [
        signs[[current_parity(parity, axis, count) for axis in range(3)]].T[:, None, :, None] * J
        for parity, J in enumerate(currents)
    ]
    places = (flips[:, None] * nodes).reshape(-1, 3)
    return places, np.concatenate(whole, axis=-1).reshape(len(places), 3, -1)
