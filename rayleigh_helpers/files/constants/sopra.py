"""The two formats of the Sopra database of optical constants."""

from __future__ import annotations

import re

import numpy as np

from ..._support.atomic import PathLike
from ..text.fields import PADDING
from ..text.tables import FileFormatError, Table, Text
from .columns import curves, named_columns
from .file import Constants, ConstantsFile

_UNITS = {1: "eV", 2: "um", 3: "cm-1", 4: "nm"}


def _range_line(text: Text) -> int | None:
    """The unit's number, the first and last value and the intervals, above pairs of numbers."""
    rows = [index for index in text.content(0, 20) if text.row(index)][:2]
    if len(rows) == 2 and [len(text.row(index)) for index in rows] == [4, 2]:
        unit, _, _, intervals = text.row(rows[0])
        return rows[0] if unit in _UNITS and intervals % 1 == 0 else None
    return None


def is_sopra_nk(file: ConstantsFile) -> bool:
    return _range_line(file.text) is not None


def read_sopra_nk(file: ConstantsFile) -> Constants:
    index = _range_line(text := file.text) or 0
    unit, first, last, intervals = text.row(index)
    file.require_no_keywords("a Sopra file", _UNITS[int(unit)])
    pairs = text.table(index + 1)
    if len(pairs) != intervals + 1:
        cause = f"{intervals:g} intervals need {intervals + 1:g} rows, and {len(pairs)} follow"
        raise text.error(index, cause)
    values = np.column_stack([np.linspace(first, last, len(pairs)), pairs.values])
    table = Table(pairs.name, values, pairs.line_numbers)
    return Constants(curves(table, named_columns(f"{_UNITS[int(unit)]},n,k", 3)))


def is_sopra_mat(file: ConstantsFile) -> bool:
    return bool(re.search(r"(?im)^[ \t\"]*data1\*", file.content[:10_000]))


def _error(path: PathLike, line: int, cause: str) -> FileFormatError:
    return FileFormatError(f"{path}, line {line}: {cause}")


def read_sopra_mat(file: ConstantsFile) -> Constants:
    file.require_no_keywords("a Sopra file", "nm")
    rows, comments, promised = [], [], None
    for number, line in enumerate(file.content.split("\n"), 1):
        key, *fields = (field.strip() for field in line.strip(PADDING).rstrip("*").split("*"))
        key = key.upper()
        rows.append(";".join(fields[1:]) if key == "DATA1" else "")
        if key == "DATA1" and len(fields) != 4:
            raise _error(file.path, number, "expected DATA1, a number, the wavelength, n and k")
        if (key == "FORMAT" and fields != ["1"]) or re.fullmatch(r"DATA(?!1$)\d+", key):
            raise _error(file.path, number, "only FORMAT 1, with rows of DATA1, is known")
        if key == "POINTS":
            promised = number, " ".join(fields)
        elif key == "COMMENT":
            comments += fields
    text = Text("\n".join(rows), file.path)
    table = text.table(0, len(text))
    if table.width != 3:
        raise table.error(0, "expected numbers for the wavelength, n and k")
    if promised and promised[1] != str(len(table)):
        cause = f"the count is {promised[1]:.20}, and {len(table)} rows follow"
        raise _error(file.path, promised[0], cause)
    return Constants(curves(table, named_columns("nm,n,k", 3)), "; ".join(comments))
