"""The tables that spectrometers export: JASCO's, Cary's, and any with one axis."""

from __future__ import annotations

import itertools
import re
from functools import partial

from ..text.fields import PADDING, cells, is_lost, to_number
from ..text.labels import split_labels, units_in_prose
from ..text.tables import FileFormatError, Table, Text
from .scans import PERCENT, REFLECTANCE, TRANSMITTANCE, Scan, is_axis, quantity_named, scan

_LONGEST_HEADER = 200  # lines
_XYDATA = re.compile(rf"^[{PADDING}]*XYDATA[{PADDING}]*$", re.I | re.M)


def _pair(table: Table, axis: int, column: int) -> Table:
    return Table(table.name, table.values[:, [axis, column]], table.line_numbers)


def is_jasco(content: str) -> bool:
    return bool(_XYDATA.search(content))


def read_jasco(content: str, path: str) -> list[Scan]:
    head, rest = _XYDATA.split(content, 1)
    pairs = (re.match(r"\W*(\w+)\W(.*)", line) for line in head.split("\n"))
    keys = {pair[1].upper(): pair[2].strip(PADDING) for pair in pairs if pair}
    # The footer has numbers of its own, in any language. It starts with a bracket or a rule.
    rows = re.split(r'(?m)^[ "]*(?:\[|#####\s*\w)', rest)[0]
    table = Text(rows, path, first_line=head.count("\n") + 1).table(0)
    if to_number(keys.get("NPOINTS", "")) not in (None, len(table)):
        raise FileFormatError(f"{path}: NPOINTS is {keys['NPOINTS']}, and {len(table)} rows follow")
    labels = [keys.get(f"Y{n if n > 1 else ''}UNITS", "") for n in range(1, table.width)]
    labels = [PERCENT if quantity_named(label) == TRANSMITTANCE else label for label in labels]
    names = labels if len(labels) > 1 else [keys.get("TITLE", "")]
    return [
        scan(name, keys.get("XUNITS", ""), label, partial(_pair, table, 0, column))
        for column, (name, label) in enumerate(zip(names, labels, strict=True), 1)
    ]


def _paired_names(lines: list[str]) -> tuple[int, str, list[str]] | None:
    """Cary's row of names: its place, the delimiter, and an axis and a quantity for each sample."""
    for (index, line), mark in itertools.product(enumerate(lines[:_LONGEST_HEADER]), ";\t,"):
        row = cells(line, mark)
        names = list(itertools.takewhile(bool, row))
        is_paired = len(row) > 2 and names and len(names) % 2 == 0 and not any(row[len(names) :])
        if is_paired and all(map(is_axis, names[::2])) and all(map(quantity_named, names[1::2])):
            return index, mark, names
    return None


def is_cary(content: str) -> bool:
    return _paired_names(content.split("\n", _LONGEST_HEADER)) is not None


def read_cary(content: str, path: str) -> list[Scan]:
    top, mark, names = _paired_names(lines := content.split("\n")) or (0, "", [])
    rows = {i: cells(line, mark) for i, line in enumerate(lines) if i > top and line.strip(PADDING)}

    def is_row(row: list[str]) -> bool:
        pairs = zip(row[::2], row[1::2], strict=False)
        return any(y and (to_number(x) is not None or is_lost(x)) for x, y in pairs)

    end = max((i for i, row in rows.items() if is_row(row)), default=top) + 1

    def pair(column: int) -> Table:
        own = [""] * end
        for i, row in rows.items():
            if i >= end:
                break
            if any(to_number(cell) is not None for cell in row[len(names) :]):
                raise FileFormatError(f"{path}, line {i + 1}: there are more numbers than names")
            x, y = [*row[column:], "", ""][:2]
            if x or y:  # the ? keeps a value from passing for a missing wavelength
                own[i] = f"{x or '?'};{y}"
        if not any(line.strip(";") for line in own):
            raise FileFormatError(f"{path}: the sample in column {column + 1} has no rows")
        text = Text("\n".join(own), path)
        return text.table(0, len(text))

    above = next((line for line in reversed(lines[:top]) if line.strip(PADDING)), "")
    samples = cells(above, mark) + [""] * len(names)
    return [
        scan(samples[j], names[j], names[j + 1], partial(pair, j)) for j in range(0, len(names), 2)
    ]


def _ways(line: str, width: int) -> list[list[str]]:
    parted = ([c for c in cells(line.lstrip("#! "), mark) if c] for mark in ";\t,")
    return [names for names in parted if len(names) == width] + list(split_labels(line, width))


def _column_names(header: list[str], width: int) -> list[str]:
    """From the header's last line that names an axis or a quantity, with any units below."""

    def known(names: list[str]) -> int:
        return sum(is_axis(name) or bool(len(name) > 1 and quantity_named(name)) for name in names)

    named = [max(_ways(line, width), key=known, default=[]) for line in header]
    for above, names in reversed(list(itertools.pairwise([[], *named]))):
        if names and above and is_axis(above[0]) and is_axis(f"{above[0]} {names[0]}"):
            pairs = zip(above, names, strict=True)
            return [a if quantity_named(a) and "%" not in b else f"{a} {b}" for a, b in pairs]
        # Further up, a title may speak of an absorbance without naming a column.
        if any(map(is_axis, names)) or (names is named[-1] and known(names[1:])):
            return names
    return [""] * width


def read_columns(content: str, path: str) -> list[Scan]:
    text = Text(content, path)
    table, header = text.body(), [text.plain(index) for index in text.header]
    names = _column_names(header, table.width)
    axes = [column for column, name in enumerate(names) if is_axis(name)] or [0]
    axes = [column for column in axes if len(names[column]) > 1] or axes[:1]
    measured = [column for column in range(axes[0], table.width) if column not in axes]
    stated = {unit for line in header for unit in units_in_prose(line)}
    scans = []
    for column in measured or range(axes[0]):
        axis = max((a for a in axes if a < column), default=axes[0])
        one = scan(names[column], names[axis], names[column], partial(_pair, table, axis, column))
        if len(one.label) == 1 and len(measured) > 1:  # samples may be called A, B, C
            one = one._replace(quantity=None)
        if not one.quantity and any(quantity_named(line) == REFLECTANCE for line in header):
            one = one._replace(quantity=REFLECTANCE)
        scans.append(one if one.unit or len(stated) != 1 else one._replace(unit=next(iter(stated))))
    return scans
