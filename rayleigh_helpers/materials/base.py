"""What every material can tell about itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, positive, positive_array

_ROUNDING = 1e-7  # a change of unit or precision must not push an end point out of range


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Material(ABC):
    """A refractive index against vacuum wavelength.

    Attributes:
        name: a short label.
        source: where the numbers come from.
        density: in g/cm³, or None if it is not known.
        wavelength_range: the first and last wavelength that may be asked for, in µm.
    """

    name: str
    source: str
    density: float | None = None
    wavelength_range: tuple[float, float] = (0.0, np.inf)

    def __post_init__(self) -> None:
        if self.density is not None:
            object.__setattr__(self, "density", positive("density", self.density))

    @abstractmethod
    def _index(self, wavelength: Floats) -> Complexes:
        """m at wavelengths that are within range."""

    def refractive_index(self, wavelength: ArrayLike) -> Complexes:
        """m = n + ik at vacuum wavelengths in µm. It refuses to extrapolate."""
        values = positive_array("wavelength", wavelength)
        low, high = self.wavelength_range
        outside = (values < low * (1 - _ROUNDING)) | (values > high * (1 + _ROUNDING))
        if outside.any():
            raise ValueError(
                f"wavelength {values[outside].flat[0]:.8g} µm is outside the range of {self.name}, "
                f"{low:.8g} to {high:.8g} µm. Optical constants are not extrapolated."
            )
        with np.errstate(all="ignore"):
            m = np.asarray(self._index(np.asarray(np.clip(values, low, high))), complex)
        bad = ~np.isfinite(m) | (m.imag < 0) | (m.real < 0)
        if bad.any():
            raise ValueError(
                f"{self.name} has no physical refractive index at wavelength "
                f"{values[bad].flat[0]:g} µm: its model gives {m[bad].flat[0]:.4g} there"
            )
        return m[()]

    def __repr__(self) -> str:
        low, high = self.wavelength_range
        density = "" if self.density is None else f", {self.density:g} g/cm³"
        return f"Material({self.name}, {low:g} to {high:g} µm{density})"
