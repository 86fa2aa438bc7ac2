"""What the words around a table of cells or spheres say of its columns and units."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..._support.diagnostics import DataWarning, warn
from ..text.labels import UNITS, split_labels, unit_named
from ..text.tables import Table, Text
from .file import ShapeFile

_PLACE = "pos|position|cent(?:er|re)|centroid|coord|coordinate|location|cm|com|[cspi0]"
_OWNER = "sphere|particle|monomer|primary|pp|dipole|cell|eq|equiv|equivalent"
# A letter for each kind of column. r and a are radii, j counts or names a row, and m is a material.
_NAMES = {
    **{axis: rf"(?:{_PLACE}|j)?{axis}(?:{_PLACE}|[ij])?" for axis in "xyz"},
    "r": r"(?:r|rad|radi(?:us|i|o)|rayon)[ijps0]?",
    "d": r"(?:d|dia|diam|diamet(?:er|re|ro)s?|durchmesser|2\*?[ar])[ijps0]?",
    "a": r"a[ijps0]?",
    "j": r"i|j|ja|id|index|idx|no|nr|num|number|label|name|element|atom|species|",
    "m": r"mat|material|domain|comp|composition|icomp[xyz123]?|ic[xyz123]?|type|phase|part",
}


@dataclass(frozen=True)
class Columns:
    """A letter for each column (see `_NAMES`; ? is not understood), and the line that says so."""

    layout: str
    names: list[str]
    units: Sequence[str]
    line: int


def remarks(text: Text, table: Table) -> dict[int, str]:
    """The lines above, amid and below the rows, in lower case and by their numbers."""
    others = np.flatnonzero(~np.isin(text.line_numbers, table.line_numbers)).tolist()
    return {int(text.line_numbers[index]): text.plain(index).lower() for index in others}


def last_lines(text: Text, stop: int) -> dict[int, str]:
    """The few lines before index `stop`, where the names of the columns would be."""
    return {int(text.line_numbers[index]): text.plain(index) for index in range(stop)[-5:]}


def length_in_um(unit: str) -> float | None:
    if re.fullmatch("pm|picomet(?:er|re)s?", unit):
        return 1e-6
    known = unit_named(unit) or unit_named(unit.removesuffix("s"))
    return UNITS[known][1] if known and UNITS[known][2] == 1 else None


def _readings(label: str) -> Iterator[tuple[str, str]]:
    """The ways to part a label into a name and a unit."""
    if match := re.fullmatch(r"(.+?)[(\[{/](?:in(?=..))?(.*?)[)\]}]?", label):
        yield match[1], match[2]
        return
    yield label, ""
    # Labels come without their spaces. Any other word may change the meaning, as in r_squared.
    for cut in range(1, min(len(label), 40)):
        name, unit = label[:cut], label[cut:]
        is_unit = length_in_um(unit) or re.fullmatch("px|pix.*|vox.*", unit)
        if is_unit and (name[-1] == "_" or len(unit) > 1):
            yield re.sub(r"in_?$", "", name), unit


def _column(label: str) -> tuple[str, str]:
    """The letter and the unit of a label such as x_nm, radius(um) or CenterY/px."""
    for name, unit in _readings(re.sub(r"\([ij]\)", "", label)):
        name = re.sub(rf"{_OWNER}|[-_.:#]", "", name)
        for letter, pattern in _NAMES.items():
            if re.fullmatch(pattern, name) and (not unit or letter in "xyzrda"):
                return letter, unit
    return "?", ""


def _layout(letters: str) -> str:
    """With one size at most."""
    size = next((letters.index(letter) for letter in "rda" if letter in letters), None)
    if size is None:
        return letters
    others = re.sub("[rda]", "?", letters)
    return others[:size] + letters[size].replace("a", "r") + others[size + 1 :]


def named_columns(lines: dict[int, str], width: int) -> Columns | None:
    """The last of the `lines` that names x, y and z among `width` columns."""
    below = ""
    for number, line in reversed(lines.items()):
        joined = re.sub(r"(?<=\w) +(?=[(\[])|\band\b", "", line)  # x (px) is one name
        found = []
        for names in (*split_labels(line, width), *split_labels(joined, width)):
            letters, units = zip(*map(_column, names), strict=True)
            if all(letters.count(axis) == 1 for axis in "xyz"):
                layout = _layout("".join(letters))
                found.append(Columns(layout, names, _row_of_units(below, layout) or units, number))
        if found:
            return min(found, key=lambda columns: columns.layout.count("?"))
        below = line
    return None


def _row_of_units(line: str, layout: str) -> list[str]:
    """Units on a line of their own, for all columns or for the lengths alone."""
    lengths = [i for i, letter in enumerate(layout) if letter in "xyzrd"]
    words = re.findall(r"[^\s,;|#!%\"'()\[\]]+", line.lower())
    if len(words) == len(layout):
        words = [words[i] for i in lengths]
    if len(words) != len(lengths) or not any(map(length_in_um, words[::3])):
        return []
    return [dict(zip(lengths, words, strict=True)).get(i, "") for i in range(len(layout))]


def units_in_words(lines: list[str]) -> tuple[str, str]:
    """Those of the centres and of the sizes, as in "positions in um, radii in nm"."""
    found = []
    for subject in (
        r"positions?|cent(?:er|re)s?|coordinates?|\bx?y?z",
        r"radi(?:us|i)|diameters?|\br",
    ):
        pattern = rf"(?:{subject})(?: +(?:is|are|given))* *(?: in +|[(\[] *(?:in +)?|: *)(\w+)"
        units = re.findall(pattern, "\n".join(lines))
        found.append(next((unit for unit in units if unit != "a" and length_in_um(unit)), ""))
    return found[0], found[1]


def warn_of_kinds(file: ShapeFile, words: Iterable[str]) -> None:
    """Words beside the rows may name materials. C1 and C2 are the same one."""
    kinds = sorted({re.sub(r"(?<=\D)[_ ]?\d+$", "", word).strip().title() for word in words})
    if len(kinds) > 1:
        warn(
            f"{file.path}: the words {', '.join(kinds):.60} beside the rows suggest several "
            "materials. They are ignored; sphere_cluster and lattice_shape take them as parts=.",
            DataWarning,
        )
