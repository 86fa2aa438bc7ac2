"""Warnings for arguments that are allowed, but more likely a slip."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .checks import Complexes, Floats, refractive_index
from .diagnostics import DataWarning, warn

_SHORTEST_WAVELENGTH, _SMALLEST_RADIUS = 1e-3, 1e-5  # µm: a few atoms, and a tenth of one
_DENSEST = 25  # g/cm³; osmium has 22.6


def check_micrometres(wavelength: Floats, radius: Floats | None = None) -> None:
    limits = [
        ("wavelength", wavelength, _SHORTEST_WAVELENGTH),
        ("radius", radius, _SMALLEST_RADIUS),
    ]
    tiny = [
        f"{name} is at most {values.max():.3g}"
        for name, values, least in limits
        if values is not None and values.size and values.max() < least
    ]
    if tiny:
        warn(
            f"Lengths are in µm, and {' and '.join(tiny)}, which is on the scale of an atom or "
            "below. If you gave metres, multiply by 1e6.",
            DataWarning,
        )


def check_density(density: float) -> None:
    if density > _DENSEST:
        warn(
            f"density is in g/cm³, and no solid has {density:g}. If you gave kg/m³, "
            "divide by 1000.",
            DataWarning,
        )


def given_indices(m: ArrayLike, name: str = "m", *, two_expected: bool = False) -> Complexes:
    """`refractive_index`, with a warning for a pair that looks like (n, k)."""
    index = refractive_index(m, name)
    if index.shape[:1] == (2,) and index.size and not np.iscomplexobj(m):
        finite = np.isfinite(index).all()
        if finite and (index.real.min() < 1 or (isinstance(m, tuple) and not two_expected)):
            warn(
                f"{name} is read as two real indices, which absorb nothing. If you meant (n, k), "
                "pass n + 1j*k. If not, pass them as complex numbers.",
                DataWarning,
            )
    return index
