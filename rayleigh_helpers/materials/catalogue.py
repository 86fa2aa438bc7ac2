"""Materials by name."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._checks import choice
from .base import Material
from .oscillators import lorentz


def _silicon_carbide() -> Material:
    return replace(
        lorentz(np.sqrt(6.7), 793, np.sqrt(6.7 * (969**2 - 793**2)), 4.76, density=3.22),
        name="SiC",
        source="One oscillator: ε∞ = 6.7, ω_T = 793, ω_L = 969 and γ = 4.76 cm⁻¹",
        wavelength_range=(1.0, 25.0),
    )


_MODELS = {"SiC": _silicon_carbide}


def material(name: str) -> Material:
    """A material by name."""
    return _MODELS[choice("name", name, _MODELS)]()
