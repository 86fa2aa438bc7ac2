"""What the names above a table's columns mean."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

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
    "cm-1": (r"cm\^?-1|cm\*\*-1|1/cm|percm|invcm", 1e4, -1),
    "cm": ("cm", 1e4, 1),
    "m": ("m|met(?:er|re)s?", 1e6, 1),
    "eV": ("ev", _PHOTON, -1),
    "meV": ("mev", _PHOTON * 1e3, -1),
    "keV": ("kev", _PHOTON / 1e3, -1),
    "Hz": ("hz", _LIGHT, -1),
    "GHz": ("ghz", _LIGHT / 1e9, -1),
    "THz": ("thz", _LIGHT / 1e12, -1),
}
_ANY_UNIT = "|".join(spellings for spellings, _, _ in UNITS.values())
_AXIS = (
    "(?:vacuum|photon)?(?:wave ?lengths?|lamb?da|wave ?numbers?|energy|frequency"
    "|wellenlange|wellenzahl|energie|longueurd'?onde|longituddeonda)(?:0|vac|vacuum)?"
)
_SHORT_AXIS = "wave|wavel|wav|wvl|wl|wn|lam|freq|omega|nu|hv|hnu|w|e|f|l|x"
_INDEX, _EPSILON = "(?:n|m|index|refractiveindex)", "(?:e|eps|epsilon|permittivity)"
_REAL, _IMAGINARY = "(?:re|real|r)", "(?:im|imag|imaginary|i)"
_QUANTITIES = {
    "n": f"n|refractiveindexn?|brechungsindex|brechzahl|{_REAL}{_INDEX}|{_INDEX}(?:{_REAL}|')",
    "k": f"k|kappa|extinction(?:coefficient|coeff|index)k?|{_IMAGINARY}{_INDEX}"
    "|extinktionskoeffizient"
    f"|{_INDEX}(?:{_IMAGINARY}|'')",
    "eps1": f"{_REAL}{_EPSILON}|{_EPSILON}(?:1{_REAL}?|{_REAL}|')",
    "eps2": f"{_IMAGINARY}{_EPSILON}|{_EPSILON}(?:2{_IMAGINARY}?|{_IMAGINARY}|'')",
}
# The absorption coefficient 4πk/λ counts only with its unit.
_ALPHA = r"(?:alpha|α|abs(?:orption)?coeff(?:icient)?)(?:in)?(?:(?:1?/|per)(\w+)|(\w+)\^?-1)"
_SPELLINGS = {"μ": "u", "λ": "lambda", "ε": "eps", "ϵ": "eps", "κ": "k", "ν": "nu", "ω": "omega"}
_SPELLINGS |= {"−": "-", "–": "-", "′": "'", "’": "'", "\\mu ": "u", "\\mu": "u"}


@dataclass(frozen=True)
class Label:
    """A column holds sign·(quantity - offset). The quantity "x" is the spectral axis."""

    quantity: str | None = None
    unit: str | None = None
    offset: int = 0
    sign: int = 1


def _simplified(line: str) -> str:
    line = unicodedata.normalize("NFKD", line).lower()
    for old, new in _SPELLINGS.items():
        line = line.replace(old, new)
    return "".join(c for c in line if not unicodedata.combining(c) and c not in "$\\{}")


def unit_named(name: str) -> str | None:
    plain = _simplified(name).replace(" ", "")
    return next((unit for unit, (names, *_) in UNITS.items() if re.fullmatch(names, plain)), None)


def known_unit(unit: str | None) -> str | None:
    """The keyword `unit`, in its usual spelling."""
    if unit is not None and not (isinstance(unit, str) and unit_named(unit)):
        raise ValueError(f"unit must be one of {', '.join(map(repr, UNITS))}, got {unit!r}")
    return unit and unit_named(unit)


def to_wavelength(values: Floats, unit: str) -> Floats:
    _, factor, power = UNITS[unit]
    return factor * values if power == 1 else factor / values


def units_in_prose(line: str) -> set[str | None]:
    """As in "wavelength in microns"."""
    pattern = (
        rf"{_AXIS} *(?:(?:is|are) +)?(?:given +)?(?:in +|[(\[] *)(?!a )({_ANY_UNIT})(?![\w^*-])"
    )
    return {unit_named(name) for name in re.findall(pattern, _simplified(line))}


def split_labels(line: str, width: int) -> Iterator[list[str]]:
    """The ways to read a line as `width` names, in lower case and without spaces."""
    line = _simplified(line).lstrip("#!%*/ \t")
    for rest in dict.fromkeys([line, line.rpartition(":")[2]]):
        ways = []
        for delimiter in ";,\t|":
            with suppress(csv.Error):
                ways.append(next(csv.reader([rest], delimiter=delimiter, skipinitialspace=True)))
        words = " ".join(re.sub(r'[,;|"]', " ", rest).split())
        words = re.sub(r" ?- ?1\b", "-1", words)
        words = re.sub(r"\b(wave|photon|refractive|extinction|re|im) (?=\w)", r"\1", words)
        units = rf"(?<=\w) (?=[(\[](?:{_ANY_UNIT}|[nm]|eps|j|-|1)(?:-1)?[)\]])"
        ways += [words.split(), re.sub(units, "", words).split()]
        ways.append(re.sub(rf" (?:in |/ ?)?(?=(?:{_ANY_UNIT}) )", "", words, count=1).split())
        ways.append(re.sub(r'[,;|"]', " ", rest).split())
        for cells in ways:
            if len(cells := [cell for cell in cells if cell.strip()]) == width:
                yield ["".join(cell.split()).strip('"') for cell in cells]


def label_named(name: str) -> Label:
    name = re.sub(r"[(\[](?:-|1)[)\]]|[()\[\]_. ,]", "", _simplified(name)).replace('"', "''")
    bare, sign = name.removeprefix("-"), -1 if name.startswith("-") else 1
    bare, offset = re.subn(r"(?:-|minus)1$", "", bare)
    for quantity, pattern in _QUANTITIES.items():
        if re.fullmatch(pattern, bare):  # a constant has no imaginary part
            return Label(quantity, offset=offset if quantity in ("n", "eps1") else 0, sign=sign)
    if (match := re.fullmatch(_ALPHA, name)) and (unit := unit_named(match[1] or match[2])):
        return Label("alpha", unit) if UNITS[unit][2] == 1 else Label()
    if name not in ("a", "m") and (unit := unit_named(name)):
        return Label("x", unit)
    if match := re.fullmatch(rf"(?:{_AXIS}|{_SHORT_AXIS})(?:(?:in|/)?({_ANY_UNIT}))?", name):
        return Label("x", match[1] and unit_named(match[1]))
    return Label()
