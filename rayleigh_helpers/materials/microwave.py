"""Liquid water and ice at radar wavelengths."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._support.checks import Complexes, Floats, within
from .._support.slips import LIGHT_SPEED
from .base import Material


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Microwave(Material):
    permittivity: Callable[[Floats, float], Complexes]  # of GHz and kelvin
    temperature: float

    def _index(self, wavelength: Floats) -> Complexes:
        return np.sqrt(self.permittivity(LIGHT_SPEED / wavelength, self.temperature))


def _water(frequency: Floats, kelvin: float) -> Complexes:
    theta = 300 / kelvin - 1
    static, high = 77.66 + 103.3 * theta, 3.52 - 7.52 * theta
    middle, slow = 0.0671 * static, 20.2 - 146.4 * theta + 316 * theta**2
    x = 1j * frequency / slow
    return high + (static - middle) / (1 - x) + (middle - high) / (1 - x / 39.8)


def _ice(frequency: Floats, kelvin: float) -> Complexes:
    theta, celsius = 300 / kelvin - 1, kelvin - 273.15
    relaxation = (0.00504 + 0.0062 * theta) * np.exp(-22.1 * theta)
    infrared_wing = 0.0207 / kelvin / (2 * np.sinh(335 / kelvin / 2)) ** 2
    infrared_wing += 1.16e-11 * frequency**2 + np.exp(-9.963 + 0.0372 * celsius)
    return 3.1884 + 9.1e-4 * celsius + 1j * (relaxation / frequency + infrared_wing * frequency)


def _model(name: str, kelvin: float, gigahertz: tuple[float, float], **rest: Any) -> Material:
    span = LIGHT_SPEED / gigahertz[1], LIGHT_SPEED / gigahertz[0]
    name = f"{name} at {kelvin:g} K"
    return Microwave(name=name, temperature=kelvin, wavelength_range=span, **rest)


def water(temperature: float = 293.15) -> Material:
    kelvin = within("temperature (K)", temperature, 250, 330)
    source = "Two Debye relaxations: Liebe et al. (1991), Int. J. Infrared Millim. Waves 12, 659"
    return _model("water", kelvin, (1, 1000), permittivity=_water, source=source, density=1.0)


def ice(temperature: float = 263.15) -> Material:
    kelvin = within("temperature (K)", temperature, 20, 273.15)
    source = "Mätzler (2006), Thermal Microwave Radiation, IET, chapter 5"
    return _model("ice", kelvin, (0.01, 3000), permittivity=_ice, source=source, density=0.9167)
