"""The two formats of the Sopra database of optical constants."""

from __future__ import annotations

import re

import numpy as np

from ..text.fields import PADDING
from ..text.tables import Table, Text
from .columns import curves, named_columns
from .file import Constants, ConstantsFile

_UNITS = {1: "eV", 2: "um", 3: "cm-1", 4: "nm"}


def read_sopra_nk(file: ConstantsFile) -> Constants | None:
    """The unit's number, the first and last value and the intervals, above pairs of n and k."""
    text = file.text
    rows = [index for index in text.content(0, 20) if text.row(index)][:2]
    if [len(text.row(index)) for index in rows] != [4, 2]:
        return None
    unit, first, last, intervals = text.row(rows[0])
    if unit not in _UNITS or intervals % 1:
        return None
    file.require_no_keywords("a Sopra file", _UNITS[int(unit)])
    pairs = text.table(rows[0] + 1)
    if len(pairs) != intervals + 1:
        cause = f"{intervals:g} intervals need {intervals + 1:g} rows, and {len(pairs)} follow"
        raise text.error(rows[0], cause)
    values = np.column_stack([np.linspace(first, last, len(pairs)), pairs.values])
    table = Table(file.path, values, pairs.line_numbers)
    return Constants(curves(table, named_columns(f"{_UNITS[int(unit)]},n,k", 3)))


def read_sopra_mat(file: ConstantsFile) -> Constants | None:
    """Each line is a key and its fields, parted by stars."""
    if not file.has(r"data1\*"):
        return None
    file.require_no_keywords("a Sopra file", "nm")
    rows, comments, count, count_line = [], [], "", None
    for number, line in enumerate(file.content.split("\n"), 1):
        key, *fields = (field.strip() for field in line.strip(PADDING).rstrip("*").split("*"))
        key = key.upper()
        rows.append(";".join(fields[1:]) if key == "DATA1" else "")
        if key == "DATA1" and len(fields) != 4:
            raise file.error("expected DATA1, a number, the wavelength, n and k", number)
        if (key == "FORMAT" and fields != ["1"]) or re.fullmatch(r"DATA(?!1$)\d+", key):
            raise file.error("only FORMAT 1, with rows of DATA1, is known", number)
        if key == "POINTS":
            count, count_line = " ".join(fields), number
        elif key == "COMMENT":
            comments += fields
    text = Text("\n".join(rows), file.path)
    table = text.table(0, len(text))
    if table.width != 3:
        raise table.error(0, "expected numbers for the wavelength, n and k")
    if count_line and count != str(len(table)):
        raise file.error(f"the count is {count:.20}, and {len(table)} rows follow", count_line)
    return Constants(curves(table, named_columns("nm,n,k", 3)), "; ".join(comments))
