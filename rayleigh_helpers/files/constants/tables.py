"""Tables of optical constants: named or bare columns, optool's .lnk, and two blocks in one."""

from __future__ import annotations

import re

from ..._support.diagnostics import DataWarning, warn
from ...materials.tables import Samples
from ..text.labels import Label
from ..text.tables import Table, Text
from .columns import curves, with_unit
from .file import Constants, ConstantsFile
from .headers import find_labels, given_labels, labels_in_line


def table_curves(
    file: ConstantsFile,
    header: range,
    table: Table,
    labels: list[Label] | None = None,
    unit: str | None = None,
) -> dict[str, Samples]:
    """n and k from a table. `labels` and `unit` are what its format implies."""
    text = file.text
    lines = {i: text.lines[i] if '"' in text.lines[i] else text.plain(i) for i in header[-100:]}
    if labels is None and file.columns:
        labels = given_labels(file.columns, [*lines.values()], table.width, file.holds)
    elif labels is None:
        labels = find_labels(text, lines, table, file.holds, is_lnk=unit is not None)
    if table.width == 2 and any(re.match(r"wl\b", text.plain(i), re.I) for i in header[-1:]):
        unit = "um"  # refractiveindex.info
    return curves(table, with_unit(labels, [*lines.values()], table, file.unit, unit))


def credit(text: Text) -> str:
    """The first lines of the header, unless they are numbers or the names of the columns."""
    notes = (text.plain(i).lstrip("#!%* ") for i in text.header[:3] if not text.row(i))
    width = len(text.row(text.header.stop))
    return "; ".join(note for note in notes if note and not labels_in_line(note, width))


def _lnk_line(text: Text) -> int | None:
    """optool's `rows density`, just above rows of three."""
    start = text.header.stop
    for index in list(text.content(0, start))[-1:]:
        if len(text.row(index)) == 2 and text.row(index)[0] % 1 == 0 and len(text.row(start)) == 3:
            return index
    return None


def is_lnk(file: ConstantsFile) -> bool:
    return _lnk_line(file.text) is not None


def read_lnk(file: ConstantsFile) -> Constants:
    index = _lnk_line(text := file.text) or 0
    text.require_count(index, table := text.body([index]), slack=1)  # real files miscount
    found = table_curves(file, text.header, table, unit="um")
    return Constants(found, credit(text), text.row(index)[1] or None)


def _second_header(text: Text) -> int | None:
    """A refractiveindex.info CSV has one block for n, and one for k."""
    if len(text.row(start := text.header.stop)) != 2:
        return None
    worded = (index for index in range(start, len(text)) if not text.plain(index)[0].isdigit())
    return next((index for index in worded if labels_in_line(text.plain(index), 2)), None)


def is_two_blocks(file: ConstantsFile) -> bool:
    return _second_header(file.text) is not None


def read_two_blocks(file: ConstantsFile) -> Constants:
    index = _second_header(text := file.text) or 0
    found: dict[str, Samples] = {}
    for header, stop in ((text.header, index), (range(index, index + 1), None)):
        table = text.table(header.stop, stop)
        labels = find_labels(text, {i: text.plain(i) for i in header[-100:]}, table)
        new = table_curves(file, header, table, labels)
        if new.keys() & found.keys():
            raise table.error(0, "a second table of the same quantity starts here")
        found |= new
    return Constants(found, credit(text))


def read_table(file: ConstantsFile) -> Constants:
    text = file.text
    counts = [
        i
        for i in text.content(0, text.header.stop)
        if len(text.leading_numbers(i)) == 1
        and (text.row(i) or re.search(r"= *(nwav|number of (wav|energ))", text.lines[i], re.I))
    ]
    table = text.body(counts[-1:])
    for index in counts[-1:]:
        text.require_count(index, table, slack=1)
    found = table_curves(file, text.header, table)
    if "k" not in found and not file.holds:
        warn(f"{file.path} gives no k, so nothing absorbs. k_path= names a file of k.", DataWarning)
    return Constants(found, credit(text))
