"""Warnings for results that may be wrong."""

from __future__ import annotations

import numpy as np

from .._checks import Complexes
from ..diagnostics import SharpBandWarning, SizeWarning, warn
from ..distributions import Distribution
from .illumination import Illumination

RAYLEIGH_LIMIT = 0.3
_TRUNCATION_LIMIT = 0.05


def check_size(light: Illumination) -> None:
    size = np.broadcast_to(np.maximum(np.abs(light.m), 1) * light.k * light.radius, light.shape)
    if np.any(size > RAYLEIGH_LIMIT):
        wavelength = np.broadcast_to(light.wavelength, light.shape).flat[size.argmax()]
        warn(
            f"|m|·2π·radius/λ reaches {size.max():.3g} at {wavelength:.4g} µm. Above "
            f"{RAYLEIGH_LIMIT} the particle leaves the Rayleigh domain. Use a smaller radius.",
            SizeWarning,
        )


def relative_error(alpha: Complexes, error: Complexes) -> float:
    """The larger of the band errors of the absorption and of α itself."""
    return max(
        float(np.abs(part(error)).sum() / max(np.abs(part(alpha)).sum(), 1e-300))
        for part in (np.imag, np.abs)
    )


def check_modes(distribution: Distribution, m: Complexes, alpha: Complexes) -> None:
    """Judge `alpha`, the polarizability of `distribution` at `m`."""
    if distribution.earlier is None:
        return
    error = relative_error(alpha, distribution.earlier.polarizability(m) - alpha)
    if error > _TRUNCATION_LIMIT:
        warn(
            f"The band is too sharp for the stored modes: the result may be {error:.0%} off. "
            'Solve again with a lower tolerance, such as tolerance=1e-4, or with method="dense".',
            SharpBandWarning,
        )
