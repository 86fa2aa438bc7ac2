"""Recognising a file of optical constants by its content."""

from __future__ import annotations

import re
from pathlib import Path

from .._support.atomic import PathLike
from .._support.diagnostics import DataWarning, warn
from ..materials.base import Material
from ..materials.tables import Curve, measured
from .columns import (
    curves,
    ddscat_line,
    find_labels,
    labels_in_header,
    labels_in_line,
    named_columns,
    with_unit,
)
from .labels import UNITS, unit_named
from .text import FileFormatError, Table, Text, decode, read_bytes
from .yaml_constants import is_yaml, read_yaml

SIZE_LIMIT = 64 * 2**20  # bytes; the largest real tables have about one


def _lnk_line(text: Text) -> int | None:
    """optool's `rows density`, just above rows of three."""
    start = text.header.stop
    for index in list(text.content(0, start))[-1:]:
        if len(text.row(index)) == 2 and text.row(index)[0] % 1 == 0 and len(text.row(start)) == 3:
            return index
    return None


def _blocks(text: Text) -> list[tuple[range, Table]]:
    """Each table with its header. A refractiveindex.info CSV has one for n and one for k."""
    start = text.header.stop
    if (index := ddscat_line(text)) is not None:
        start = next((i for i in text.content(index + 1) if text.row(i)), len(text))
        return [(range(start), text.table(start))]
    if (index := _lnk_line(text)) is not None:
        text.require_count(index, table := text.body([index]), slack=1)  # real files miscount
        return [(text.header, table)]
    if len(text.row(start)) == 2:
        for index in range(start, len(text)):
            if not text.plain(index)[0].isdigit() and labels_in_line(text.plain(index), 2):
                second = (range(index, index + 1), text.table(index + 1))
                return [(text.header, text.table(start, index)), second]
    counts = [
        i
        for i in text.content(0, start)
        if len(text.leading_numbers(i)) == 1
        and (text.row(i) or re.search(r"= *(nwav|number of (wav|energ))", text.lines[i], re.I))
    ]
    table = text.body(counts[-1:])
    for index in counts[-1:]:
        text.require_count(index, table, slack=1)
    return [(text.header, table)]


def _read_tables(text: Text, unit: str | None, columns: str | None) -> dict[str, Curve]:
    found: dict[str, Curve] = {}
    blocks, is_lnk = _blocks(text), _lnk_line(text) is not None
    for header, table in blocks:
        lines = [text.plain(index) for index in header[-100:]]
        if columns and len(blocks) == 1:
            labels = named_columns(columns, table.width)
            own = labels_in_header(lines, table.width)
            if own and own[0].unit and labels[0].quantity == "x" and not labels[0].unit:
                labels[0] = own[0]  # the header still tells the unit
        else:
            labels = find_labels(text, table, header, is_lnk)
        database = table.width == 2 and any(re.match(r"wl\b", line, re.I) for line in lines[-1:])
        implied = "um" if database or is_lnk else None
        new = curves(table, with_unit(labels, lines, table, unit, implied))
        if new.keys() & found.keys():
            raise table.error(0, "a second table of the same quantity starts here")
        found |= new
    if "n" in found and "k" not in found:
        warn(f"{text.name} gives no k. It is taken as 0, so nothing absorbs.", DataWarning)
    return found


def read_material(
    path: PathLike,
    *,
    unit: str | None = None,
    columns: str | None = None,
    density: float | None = None,
) -> Material:
    """Optical constants from a file, recognised by its content. See docs/formats.md.

    Args:
        unit: of the spectral axis, if the file has none: "um", "nm", "cm-1", "eV", "GHz", ...
        columns: if the file does not name them: "nk", "n-1", "eps", "n,-k", or a name for
            each, such as "wavelength,skip,n,k".
        density: in g/cm³, in place of the file's own.
    """
    if unit is not None and not (isinstance(unit, str) and unit_named(unit)):
        raise ValueError(f"unit must be one of {', '.join(map(repr, UNITS))}, got {unit!r}")
    if not isinstance(columns, str | None):
        raise ValueError(f'columns must be text, such as "nk" or "eps", got {columns!r}')
    unit, name = unit and unit_named(unit), Path(path).name
    content = decode(read_bytes(path, SIZE_LIMIT), path)
    if is_yaml(content):
        if unit not in (None, "um") or columns not in (None, "nk"):
            raise FileFormatError(f"{path} is YAML, which fixes its unit and columns: omit them")
        found, credit = read_yaml(content, path)
    else:
        text = Text(content, path)
        found = _read_tables(text, unit, columns)
        notes = (text.plain(i).lstrip("#!%* ") for i in text.header[:3] if not text.row(i))
        width = len(text.row(text.header.stop))
        credit = "; ".join(note for note in notes if note and not labels_in_line(note, width))
        if density is None and (index := _lnk_line(text)) is not None:
            density = text.row(index)[1] or None
    try:
        source = f"{name}: {credit}" if credit else name
        return measured(name, source, found.get("n"), found.get("k"), density)
    except ValueError as error:
        raise FileFormatError(f"{path}: {error}") from None
