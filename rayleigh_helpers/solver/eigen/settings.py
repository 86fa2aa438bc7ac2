"""The eigensolver's method and tolerance, and the refractive indices at which it is tested."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._support.checks import Complexes, Floats
from ..._support.machine import memory_limit
from ..._support.progress import Progress
from ...results.quasistatic.response import inverse_susceptibility, is_off_resonance
from ..system import dense_bytes

METHODS = ("auto", "dense", "lanczos")
BAND = 10  # from this many indices on, chance agreements of two solves average out
_MOST_PROBES = 200
_HOST = 1.33  # the index of the parts that do not resonate, where none are given


def sharp_band(low: float = 700, high: float = 1100, count: int = 400) -> Complexes:
    """The default test of accuracy: m through SiC's phonon band, at wavenumbers in 1/cm."""
    omega = np.linspace(low, high, count, dtype=complex)
    return np.sqrt(6.7 * (1 + (969**2 - 793**2) / (793**2 - omega**2 - 4.76j * omega)))


@dataclass(frozen=True, eq=False)
class Settings:
    """The checked keywords of `solve`."""

    method: str
    tolerance: float
    bar: Progress
    accuracy: float | None = None
    given: Complexes | None = None  # [point, part]: the keyword m
    n_parts: int = 1  # or three times as many, for crystals
    finite_size: bool = False
    anisotropic: bool = False
    contrasts: tuple[float, ...] = ()  # (ε - 1)/(ε + 1) of the substrates to prepare for
    gap: float = 0.0  # to the substrate, over the particle's radius
    points: Floats | None = None  # at which the field is wanted

    @cached_property
    def m(self) -> Complexes:
        """The refractive indices at which the error is measured, as [point, part].

        If none are given, each part alone passes through SiC's phonon band, and then all together.
        """
        if self.n_parts == 1:
            return sharp_band()[:, None] if self.given is None else self.given
        if self.given is not None:
            return self.given[:: len(self.given) // _MOST_PROBES + 1]
        resonant = np.vstack([np.eye(self.n_parts), np.ones(self.n_parts)])
        band = sharp_band(775, 985, 60)[:, None]
        return np.vstack([np.where(own, band, _HOST) for own in resonant])

    @property
    def is_off_resonance(self) -> bool:
        """Whether only indices far from every resonance were asked for, and no finer tolerance."""
        is_asked = self.given is not None and self.tolerance >= 0.01
        return is_asked and is_off_resonance(inverse_susceptibility(self.m))

    def is_dense(self, size: int, up_to: int) -> bool:
        is_small = size <= up_to and dense_bytes(size) <= memory_limit()
        return self.method == "dense" or (self.method == "auto" and is_small)

    def bands(self) -> list[tuple[Complexes, float]]:
        """The sets of z = -1/χ at which Lanczos must converge, each with its tolerance."""
        bands = [(-inverse_susceptibility(sharp_band(775, 985, 85)), self.tolerance)]
        z = -inverse_susceptibility(self.m)
        z = z[z.imag > 0]
        if self.accuracy is not None and len(z):
            bands.append((z[:: 1 + len(z) // _MOST_PROBES], self.accuracy / 10))
        return bands
