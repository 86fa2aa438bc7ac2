"""Materials by name."""

from __future__ import annotations

import difflib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .base import Material
from .database import database_entry, database_paths
from .microwave import ice, water
from .oscillators import lorentz


def _silicon_carbide() -> Material:
    return replace(
        lorentz(np.sqrt(6.7), 793, np.sqrt(6.7 * (969**2 - 793**2)), 4.76, density=3.22),
        name="SiC",
        source="One oscillator, with eps_inf = 6.7, TO = 793, LO = 969 and damping 4.76/cm: "
        "Palik (1985), Handbook of Optical Constants of Solids",
        wavelength_range=(1.0, 100.0),
    )


def _magnesium_oxide() -> Material:
    return replace(
        lorentz(np.sqrt(3.01), [413.7, 652.2], [1050, 90], [22.2, 64.6], density=3.58),
        name="MgO",
        source="Two oscillators, at 413.7/cm and 652.2/cm: Mayerhöfer, Wave Optics in Infrared "
        "Spectroscopy, as given in the examples of PDielec",
        wavelength_range=(1.0, 100.0),
    )


_MODELS: dict[str, Callable[..., Material]] = {
    "SiC": _silicon_carbide,
    "MgO": _magnesium_oxide,
    "water": water,
    "ice": ice,
}


def _suggestions(name: str) -> list[str]:
    known, wanted = list(_MODELS), name.lower().strip("/")
    with suppress(ImportError):
        known += database_paths()
    lowered = {path.lower(): path for path in known}
    close = difflib.get_close_matches(wanted, lowered, n=4, cutoff=0.65)
    containing = [path for path in lowered if f"/{wanted}/" in f"/{path}/"]
    return [lowered[path] for path in dict.fromkeys(close + containing[:40])]


def material(name: str, *, temperature: float | None = None) -> Material:
    """One of "SiC", "MgO", "water" and "ice", or a refractiveindex.info path: "main/Au/Johnson".

    "water" and "ice" are for radar wavelengths, and take a `temperature` in kelvin.

    >>> material("SiC")
    Material(SiC, 1 to 100 µm, 3.22 g/cm³)
    """
    if not isinstance(name, str):
        raise ValueError(f'name must be text, such as "SiC", got {name!r:.80}')
    model = {key.lower(): make for key, make in _MODELS.items()}.get(name.lower())
    if temperature is not None and model not in (water, ice):
        raise ValueError(f'temperature is for "water" and "ice" only, got the name {name!r}')
    if model:
        return model() if temperature is None else model(temperature)
    if entry := database_entry(name):
        return entry
    close = ", ".join(map(repr, _suggestions(name)))
    raise ValueError(
        f"no material has the name {name!r}. {f'Did you mean {close}? ' if close else ''}"
        f"There are {', '.join(map(repr, _MODELS))}, and paths in refractiveindex.info such as "
        "'main/Au/Johnson'. For a file, use read_material."
    )
