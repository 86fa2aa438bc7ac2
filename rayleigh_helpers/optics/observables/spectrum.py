"""Cross sections or opacities against wavelength."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._support.checks import Floats, choice, frozen
from ..._support.letters import printable
from .peak import Peak, peak_of


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """Cross sections or opacities against wavelength. All arrays have one shape.

    Attributes:
        wavelength: in vacuum, in µm.
        absorption: in `unit`.
        scattering: in `unit`. `extinction` is the sum of the two.
        unit: "µm²", or "cm²/g".
        error: the estimated error of `absorption`, in `unit`, or None. It leaves out that of the
            optical constants. For a particle that was solved beforehand and without `finite_size`,
            it also leaves out retardation.
        scattering_error: the same for `scattering`.
        collected: the part of `scattering` that leaves within `collection_deg` of +z, or None.
        collected_error: its estimated error.
        asymmetry: the asymmetry parameter g, the mean cosine of the scattering angle. None for a
            quasistatic result, whose g is 0, and on a substrate.
        particle: the solved particle. Pass it in place of the shape to save the next call a solve.
        note: a remark that is printed with the result.

    >>> import rayleigh_helpers as rh
    >>> rh.Spectrum(wavelength=[9, 10], absorption=[1.0, 3.0], scattering=[0.5, 0.25]).extinction
    array([1.5 , 3.25])
    """

    wavelength: Floats
    absorption: Floats
    scattering: Floats
    unit: str = "µm²"
    error: Floats | None = None
    asymmetry: Floats | None = None
    scattering_error: Floats | None = field(default=None, kw_only=True)
    collected: Floats | None = field(default=None, kw_only=True)
    collected_error: Floats | None = field(default=None, kw_only=True)
    particle: Any = field(default=None, kw_only=True)
    note: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        names = ["wavelength", "absorption", "scattering", "error", "asymmetry", "scattering_error"]
        names += ["collected", "collected_error"]
        names = [name for name in names if getattr(self, name) is not None]
        arrays = np.broadcast_arrays(*(getattr(self, name) for name in names))
        for name, values in zip(names, arrays, strict=True):
            object.__setattr__(self, name, frozen(values)[()])

    @property
    def extinction(self) -> Floats:
        """The sum of `absorption` and `scattering`, in `unit`."""
        return frozen(self.absorption + self.scattering)[()]

    @property
    def band_error(self) -> float | None:
        """The relative error of the whole spectrum: Σ `error` over Σ `absorption`, or None."""
        return (
            None if self.error is None else float(self.error.sum() / (self.absorption.sum() or 1))
        )

    def peak(self, quantity: str = "extinction") -> Peak:
        """The highest peak, interpolated between the wavelengths.

        Args:
            quantity: "extinction", "absorption", "scattering", or "collected" if it has that.

        Returns:
            A Peak: its `wavelength` in µm, its `height` in `unit`, and its full `width` at half
            that height, in µm.

        >>> import numpy as np
        >>> import rayleigh_helpers as rh
        >>> wavelength = np.linspace(10, 11.5, 300)
        >>> spectrum = rh.cross_sections(rh.sphere(diameter=0.02), "SiC", wavelength)
        >>> round(spectrum.peak().wavelength, 2)
        10.74
        """
        names = ["extinction", "absorption", "scattering"]
        choice("quantity", quantity, names + ["collected"] * (self.collected is not None))
        return peak_of(self.wavelength, getattr(self, quantity), quantity)

    @printable
    def __repr__(self) -> str:
        if self.absorption.size == 0:
            return "Spectrum(empty)"
        name = "absorption" if self.absorption.any() else "scattering"
        peak = getattr(self, name).argmax()
        lead = (
            f"{self.absorption.size} points; the {name} peaks at " if self.absorption.ndim else ""
        )
        error = f"; error {100 * self.band_error:.2g} %" if self.band_error else ""
        return (
            f"Spectrum({lead}{self.wavelength.flat[peak]:.5g} µm: absorption "
            f"{self.absorption.flat[peak]:.4g}, scattering {self.scattering.flat[peak]:.4g} "
            f"{self.unit}{error}{'; ' * bool(self.note)}{self.note})"
        )
