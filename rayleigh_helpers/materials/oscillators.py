"""Materials made of damped oscillators."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Complexes, Floats, broadcast, finite_array, frozen, positive, require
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
        source=f"Lorentz model with m0 = {m0:g}, {listing} (wavenumbers in cm⁻¹)",
        density=density,
        m0=m0,
        omega0=omega0,
        omega_p=omega_p,
        gamma=gamma,
        strength=strength,
    )
