"""How well the eigenvalue problem is to be solved."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._support.checks import Complexes
from ..._support.progress import Progress
from ...results.response import inverse_susceptibility

METHODS = ("auto", "dense", "lanczos")
_MOST_PROBES = 200


def sharp_band(low: float = 700, high: float = 1100, count: int = 400) -> Complexes:
    """The yardstick of accuracy: indices through a band as sharp as SiC's, by wavenumber."""
    omega = np.linspace(low, high, count, dtype=complex)
    return np.sqrt(6.7 * (1 + (969**2 - 793**2) / (793**2 - omega**2 - 4.76j * omega)))


@dataclass(frozen=True, eq=False)
class Settings:
    """The checked keywords of `solve`. `m` is given whenever `accuracy` is."""

    method: str
    tolerance: float
    bar: Progress
    accuracy: float | None = None
    m: Complexes | None = None

    def is_dense(self, size: int, up_to: int) -> bool:
        return self.method == "dense" or (self.method == "auto" and size <= up_to)

    def bands(self) -> list[tuple[Complexes, float]]:
        """Where Lanczos is judged, as z = -1/χ, and the change that is allowed there."""
        bands = [(-inverse_susceptibility(sharp_band(775, 985, 85)), self.tolerance)]
        if self.m is not None and self.accuracy is not None:
            z = -inverse_susceptibility(self.m)
            if len(z := z[z.imag > 0]):
                bands.append((z[:: 1 + len(z) // _MOST_PROBES], self.accuracy / 10))
        return bands
