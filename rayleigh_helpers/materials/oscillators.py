"""Materials made of damped oscillators."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, broadcast, finite_array, frozen, positive, require
from .base import Material


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Lorentz(Material):
    """m² = m0² + Σ strength·ω_p²/(ω0² - ω² - iγω), with wavenumbers in cm⁻¹."""

    m0: float
    omega0: Floats
    omega_p: Floats
    gamma: Floats
    strength: Floats

    def _index(self, wavelength: Floats) -> Complexes:
        omega = 1e4 / wavelength[..., None]
        bands = (
            self.strength * self.omega_p**2 / (self.omega0**2 - omega**2 - 1j * self.gamma * omega)
        )
        epsilon = self.m0**2 + bands.sum(axis=-1)
        return np.sqrt(epsilon.real + 1j * np.abs(epsilon.imag))  # -0.0 would flip the root

    def _surface_mode(self, L: ArrayLike) -> tuple[Floats, Floats]:
        """ω_max², and the screening 1 + L(m0² - 1)."""
        if len(self.omega0) != 1:
            raise ValueError(
                f"the formulas for a band hold for one oscillator, and {self.name} has "
                f"{len(self.omega0)}. Find the peaks in cross_sections."
            )
        factors = finite_array("L", L)
        require("L", factors, (factors >= 0) & (factors <= 1), "between 0 and 1")
        screening = 1 + factors * (self.m0**2 - 1)
        return self.omega0[0] ** 2 + factors * self._drive / screening, screening

    @property
    def _drive(self) -> float:
        return float(self.strength[0] * self.omega_p[0] ** 2)

    def peak_wavenumber(self, L: ArrayLike) -> Floats:
        """Where the form factor L absorbs most, in cm⁻¹: ω0² + L·fω_p²/(1 + L(m0² - 1)), rooted."""
        return np.sqrt(self._surface_mode(L)[0])

    def peak_bounds(self) -> tuple[float, float]:
        """The wavenumbers between which every shape's peaks lie: those of L = 0 and L = 1."""
        return float(self.peak_wavenumber(0)), float(self.peak_wavenumber(1))

    def peak_height(self, L: ArrayLike) -> Floats:
        """Im α/V at `peak_wavenumber`: fω_p²/(γ·ω_max·(1 + L(m0² - 1))²)."""
        squared, screening = self._surface_mode(L)
        width = self.gamma[0] * np.sqrt(squared)
        require("gamma times the peak's wavenumber", np.asarray(width), width > 0, "positive")
        return self._drive / (width * screening**2)


def lorentz(
    m0: float,
    omega0: ArrayLike,
    omega_p: ArrayLike,
    gamma: ArrayLike,
    strength: ArrayLike = 1,
    *,
    density: float | None = None,
) -> Lorentz:
    """Lorentz oscillators: m² = m0² + Σ strength·ω_p²/(ω0² - ω² - iγω).

    `omega0`, `omega_p` and `gamma` are wavenumbers in cm⁻¹. Arrays give several oscillators.

    >>> glass = lorentz(m0=1.5, omega0=850, omega_p=500, gamma=30)
    >>> print(glass.refractive_index(11.0).round(3))
    (0.543+0.543j)
    """
    given = {"omega0": omega0, "omega_p": omega_p, "gamma": gamma, "strength": strength}
    arrays = {name: np.atleast_1d(finite_array(name, value)) for name, value in given.items()}
    for name, values in arrays.items():
        require(name, values, values >= 0, "at least 0 (a negative one would give a negative k)")
    if len(shape := broadcast(**arrays)) != 1:
        raise ValueError(f"the oscillators' parameters must be numbers or lists, got shape {shape}")
    m0 = positive("m0", m0)
    listing = ", ".join(f"{name} = {values.squeeze().tolist()}" for name, values in arrays.items())
    omega0, omega_p, gamma, strength = map(frozen, np.broadcast_arrays(*arrays.values()))
    return Lorentz(
        name="Lorentz model",
        source=f"Lorentz model with m0 = {m0:g}, {listing} (wavenumbers in 1/cm)",
        density=density,
        m0=m0,
        omega0=omega0,
        omega_p=omega_p,
        gamma=gamma,
        strength=strength,
    )


def drude(omega_p: float, gamma: float, m0: float = 1, *, density: float | None = None) -> Lorentz:
    """A free-electron metal: m² = m0² - ω_p²/(ω² + iγω), with wavenumbers in cm⁻¹.

    >>> round(drude(omega_p=3**0.5 * 1e4, gamma=100).peak_wavenumber(1 / 3).item())
    10000
    """
    return replace(lorentz(m0, 0, omega_p, gamma, density=density), name="Drude model")
