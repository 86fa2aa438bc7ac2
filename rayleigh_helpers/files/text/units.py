"""The units of lengths and of spectral axes, however they are spelt."""

from __future__ import annotations

import re
import unicodedata

from scipy import constants

from ..._support.checks import Floats

_LIGHT = 1e6 * constants.c  # µm/s
_PHOTON = constants.h * _LIGHT / constants.e  # µm·eV
# A unit's spellings, and (a, p): the wavelength in µm is a·value^p.
UNITS = {
    "um": ("um|mu|mum|microns?|micromet(?:er|re)s?|mkm", 1.0, 1),
    "nm": ("nm|nanomet(?:er|re)s?", 1e-3, 1),
    "angstrom": ("a|aa|angstroe?ms?", 1e-4, 1),
    "mm": ("mm", 1e3, 1),
    "cm-1": (r"cm\^?-1|cm\*\*-1|1?/cm|percm|invcm", 1e4, -1),
    "cm": ("cm", 1e4, 1),
    "m": ("m|met(?:er|re)s?", 1e6, 1),
    "eV": ("ev", _PHOTON, -1),
    "meV": ("mev", _PHOTON * 1e3, -1),
    "keV": ("kev", _PHOTON / 1e3, -1),
    "Hz": ("hz", _LIGHT, -1),
    "GHz": ("ghz", _LIGHT / 1e9, -1),
    "THz": ("thz", _LIGHT / 1e12, -1),
}
ANY_UNIT = "|".join(spellings for spellings, _, _ in UNITS.values())
_SPELLINGS = {"μ": "u", "λ": "lambda", "ε": "eps", "ϵ": "eps", "κ": "k", "ν": "nu", "ω": "omega"}
_SPELLINGS |= {"−": "-", "–": "-", "′": "'", "’": "'", "\\mu ": "u", "\\mu": "u"}


def simplified(line: str) -> str:
    """In lower case, without accents or TeX, and with Greek letters spelt out."""
    line = unicodedata.normalize("NFKD", line).lower()
    for old, new in _SPELLINGS.items():
        line = line.replace(old, new)
    return "".join(c for c in line if not unicodedata.combining(c) and c not in "$\\{}")


def unit_named(name: str) -> str | None:
    plain = simplified(name).replace(" ", "")
    return next((unit for unit, (names, *_) in UNITS.items() if re.fullmatch(names, plain)), None)


def known_unit(unit: str | None) -> str | None:
    """The keyword `unit`, in its usual spelling."""
    if unit is not None and not (isinstance(unit, str) and unit_named(unit)):
        raise ValueError(f"unit must be one of {', '.join(map(repr, UNITS))}, got {unit!r}")
    return unit and unit_named(unit)


def to_wavelength(values: Floats, unit: str) -> Floats:
    _, factor, power = UNITS[unit]
    return factor * values if power == 1 else factor / values


def length_in_um(unit: str) -> float | None:
    if re.fullmatch("pm|picomet(?:er|re)s?", unit):
        return 1e-6
    known = unit_named(unit) or unit_named(unit.removesuffix("s"))
    return UNITS[known][1] if known and UNITS[known][2] == 1 else None
