"""Materials from measured n and k."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .._checks import Complexes, Floats
from .base import Material


class Curve(Protocol):
    """n or k against wavelength in µm."""

    @property
    def span(self) -> tuple[float, float]: ...

    def __call__(self, wavelength: Floats) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Samples:
    """Values at wavelengths that never fall. A repeated wavelength is a step, such as an edge."""

    wavelength: Floats
    values: Floats

    @property
    def span(self) -> tuple[float, float]:
        return float(self.wavelength[0]), float(self.wavelength[-1])

    def __call__(self, wavelength: Floats) -> Floats:
        """Interpolate in log-log, and linearly next to a zero."""
        left = np.searchsorted(self.wavelength, wavelength, side="right") - 1
        right = np.minimum(left + 1, len(self.wavelength) - 1)
        (x0, x1), (y0, y1) = self.wavelength[[left, right]], self.values[[left, right]]
        power_law = y0 * (y1 / y0) ** (np.log(wavelength / x0) / np.log(x1 / x0))
        line = y0 + (y1 - y0) * (wavelength - x0) / (x1 - x0)
        return np.where(left == right, y0, np.where((y0 > 0) & (y1 > 0), power_law, line))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Measured(Material):
    """n and k, each from its own table or fit. Without a curve for k, it is zero."""

    n: Curve
    k: Curve | None

    def __post_init__(self) -> None:
        super().__post_init__()
        starts, ends = zip(self.n.span, (self.k or self.n).span, strict=True)
        if max(starts) > min(ends):
            raise ValueError(
                f"{self.name} gives n from {starts[0]:g} to {ends[0]:g} µm and k from "
                f"{starts[1]:g} to {ends[1]:g} µm: they share no wavelength"
            )
        object.__setattr__(self, "wavelength_range", (max(starts), min(ends)))

    def _index(self, wavelength: Floats) -> Complexes:
        return self.n(wavelength) + 1j * (self.k(wavelength) if self.k else 0)
