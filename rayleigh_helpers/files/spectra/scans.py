"""One measured curve in a file, and what the names of its two columns mean."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ..text.labels import Label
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
    axis: Label
    label: str  # of the measured column
    rows: Callable[[], Table]  # read on demand, so that a fault in another sample does no harm


def quantity_named(label: str) -> str | None:
    plain = label.lower().replace("_", " ").strip(" .\"'")
    return next((name for name, pattern in _QUANTITIES if re.search(pattern, plain)), None)
