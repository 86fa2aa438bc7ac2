"""Measured spectra: from what a spectrometer exports to an absorbance."""

from __future__ import annotations

from numbers import Integral

import numpy as np

from ..._support.atomic import PathLike
from ..._support.checks import Floats
from ..._support.diagnostics import DataWarning, warn
from ..text.labels import known_unit, to_wavelength
from ..text.tables import FileFormatError, decode, read_bytes
from .jcamp_dx import is_jcamp, read_jcamp
from .scans import ABSORBANCE, PERCENT, REFLECTANCE, TRANSMITTANCE, Scan, quantity_named
from .spectrometers import is_cary, is_jasco, read_cary, read_columns, read_jasco

SIZE_LIMIT = 64 * 2**20  # bytes
# The first that recognises a file reads it. Any other file is a plain table.
READERS = ((is_jcamp, read_jcamp), (is_jasco, read_jasco), (is_cary, read_cary))
_CHOICES = f'"{ABSORBANCE}", "{TRANSMITTANCE}" or "{PERCENT}"'
_MOST_FRACTION = 1.5  # noise and a poor reference take a transmittance above 1


def _chosen(scans: list[Scan], sample: str | int | None, path: PathLike) -> Scan:
    if sample is None:
        found, fault = scans, "holds several samples"
    elif isinstance(sample, str):
        alike = [one for one in scans if one.name.casefold() == sample.strip().casefold()]
        found = [one for one in alike if one.name == sample] or alike
        fault = f"has {'several samples' if found else 'no sample'} called {sample!r}"
    elif isinstance(sample, Integral) and not isinstance(sample, bool):
        found = [scans[sample]] if -len(scans) <= sample < len(scans) else []
        fault = f"has no sample {sample}"
    else:
        raise ValueError(f"sample must be a name or a whole number, got {sample!r:.80}")
    if len(found) != 1:
        listed = ", ".join(
            f"{n} ({one.name!r})" if one.name else str(n) for n, one in enumerate(scans)
        )
        raise FileFormatError(f"{path} {fault}. Pass sample=, a name or a number: {listed:.400}")
    return found[0]


def _settled(one: Scan, unit: str | None, quantity: str | None, path: PathLike) -> tuple[str, str]:
    """The unit and the quantity, from the caller or else the file."""
    if one.quantity == REFLECTANCE and quantity is None:
        raise FileFormatError(
            f"{path} holds a reflectance, which gives no absorbance. Measure in transmission."
        )
    lacks = []
    if not (unit or one.unit):
        lacks.append('the unit of its wavelengths. Pass unit="nm", "um", "cm-1" or "eV"')
    if not (quantity or one.quantity):
        column = f"its column {one.label!r:.40}" if one.label else "its second column"
        lacks.append(f"what {column} holds. Pass quantity={_CHOICES}")
    if lacks:
        raise FileFormatError(f"{path} does not say {'. Nor does it say '.join(lacks)}.")
    if {quantity, one.quantity} == {TRANSMITTANCE, PERCENT}:
        quantity = PERCENT
    for name, given, own in (("unit", unit, one.unit), ("quantity", quantity, one.quantity)):
        if given and own and given != own and (given, own) != (PERCENT, TRANSMITTANCE):
            warn(f"{path} gives {own}, and is read with {name}={given!r} as asked.", DataWarning)
    return str(unit or one.unit), str(quantity or one.quantity)


def _full_scale(values: Floats, quantity: str, is_given: bool, path: PathLike) -> int:
    """What a transmittance is where nothing absorbs: 1 or 100."""
    usual, high = np.percentile(values, [50, 95])
    if quantity == PERCENT and high <= _MOST_FRACTION:
        warn(f"{path} is in percent, and passes hardly any light. Is it a fraction?", DataWarning)
    if quantity == PERCENT or usual > _MOST_FRACTION:
        return 100
    if high > _MOST_FRACTION and not is_given:
        raise FileFormatError(
            f'{path} may hold a fraction or a percentage. Pass quantity="{TRANSMITTANCE}" for a '
            f'fraction, or "{PERCENT}".'
        )
    return 1


def read_spectrum(
    path: PathLike,
    *,
    unit: str | None = None,
    quantity: str | None = None,
    sample: str | int | None = None,
) -> tuple[Floats, Floats]:
    """Rising wavelengths in µm, and the absorbance: -log10 of the transmittance.

    The file is recognised by its content. See docs/formats.md.

    Args:
        unit: of the spectral axis, if the file has none: "nm", "um", "cm-1", "eV", ...
        quantity: if the file does not say: "absorbance", "transmittance" or
            "percent transmittance".
        sample: for a file of several: its name, or its number from 0.
    """
    asked = quantity_named(quantity) if isinstance(quantity, str) else None
    if quantity is not None and asked in (None, REFLECTANCE):
        raise ValueError(f"quantity must be {_CHOICES}, got {quantity!r:.80}")
    unit, content = known_unit(unit), decode(read_bytes(path, SIZE_LIMIT), path)
    read = next((read for recognises, read in READERS if recognises(content)), read_columns)
    one = _chosen(read(content, str(path)), sample, path)
    unit, quantity = _settled(one, unit, asked, path)
    if (table := one.rows()).width != 2 or len(table) < 2:
        raise table.error(0, "a spectrum needs two columns, and more than one row")
    x, y = table.values.T
    table.require(x >= 0 if unit == "cm-1" else x > 0, "the wavelength must be positive")
    kept, notes = x > 0, []
    if quantity != ABSORBANCE:
        if (dark := np.count_nonzero(y <= 0)) > len(y) - 2:
            raise FileFormatError(f"{path} has no transmittance above 0. Is it an absorbance?")
        notes += [f"{dark} of its rows pass no light, and are left out"] * bool(dark)
        scale, kept = _full_scale(y, quantity, bool(asked), path), kept & (y > 0)
        y = 0 - np.log10(np.where(kept, y, scale) / scale)
    if not ((steps := np.diff(x)) > 0).all() and not (steps < 0).all():
        notes.append("its rows are out of order or repeat, and are sorted and averaged")
    if notes:
        warn(f"{path}: {'; '.join(notes)}.", DataWarning)
    wavelength, place = np.unique(to_wavelength(x[kept], unit), return_inverse=True)
    return wavelength, np.bincount(place, y[kept]) / np.bincount(place)
