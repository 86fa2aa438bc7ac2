"""One measured curve in a file, and what the names of its two columns mean."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ..text.labels import label_named
from ..text.tables import Table

ABSORBANCE, TRANSMITTANCE, PERCENT = "absorbance", "transmittance", "percent transmittance"
REFLECTANCE = "reflectance"
# The first that matches a column's name decides. Single letters must stand alone.
_QUANTITIES = (
    (REFLECTANCE, r"refle|kubelka|^k-?m$|1/r\b|^r$|^f\(r\)|% ?r\b|\br ?[(\[]?%"),
    (PERCENT, r"(?:%|percent).*trans|trans.*(?:%|percent)|% ?t\b|\bt ?[(\[/]? ?%|^percent$"),
    (None, r"%|absorpta|coeff|log|\bln\b|milli|\bmau\b|\bmod\b|\b(?:err|error|std|sd|sigma)\b"),
    (TRANSMITTANCE, r"transm|^trans\b|^t$"),
    (ABSORBANCE, r"absor[bp]|\babs\b|extin[ck]tion|optical ?density|\bo\.?d\b|^au?$"),
)


class Scan(NamedTuple):
    name: str  # of the sample
    unit: str | None
    label: str  # of the measured column, as the file has it
    quantity: str | None
    rows: Callable[[], Table]  # read on demand, so that a fault in another sample does no harm


def quantity_named(label: str) -> str | None:
    plain = label.lower().replace("_", " ").strip(" .\"'")
    return next((name for name, pattern in _QUANTITIES if re.search(pattern, plain)), None)


def is_axis(label: str) -> bool:
    return label_named(label).quantity == "x"


def scan(name: str, axis: str, label: str, rows: Callable[[], Table]) -> Scan:
    unit = label_named(axis).unit if is_axis(axis) else None
    if re.fullmatch(r"wave ?numbers?", axis.strip(), re.I):  # spectrometers know no other unit
        unit = "cm-1"
    return Scan(name, unit, label, quantity_named(label), rows)
