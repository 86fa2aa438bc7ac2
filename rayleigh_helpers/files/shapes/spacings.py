"""The sides of a cell, as a remark in a list of cells gives them."""

from __future__ import annotations

import re

import numpy as np

from ..._support.checks import Floats
from ..text.tables import to_number
from .file import ShapeFile
from .headers import length_in_um

_ASK = "Pass spacing=(dx, dy, dz), or spacing=1 for cubes."
_NUMBER = r"(?>[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?)"
_UNIT = r"(?!x|by|and)[^\W\d_]*+"
_CELL = "(?:dipole|cell|voxel)s?"
_OBLONG = rf"rect[_ ]?dip\w*|(?:rectangular|non-?cubic|cuboid|unequal) (?:{_CELL}|spacings?)"
_SPACING = (
    rf"{_OBLONG}|spacings?|(?<![a-z])d_?x[ ,/d]+d_?y[ ,/d]+d_?z|^\W*steps?\b|step[_ ]sizes?"
    rf"|{_CELL}[_ ]?(?:size|dim|side|edge|length|aspect|ratio|scale|pitch)[a-z]*"
    rf"|{_CELL} (?:is|are)(?= \d)|(?:size|side|dimension)s? of (?:the |an? |each |one )?{_CELL}"
    r"|(?:lattice|grid)[_ ](?:constant|parameter|period|step|pitch)s?"
)
# What may stand between the name and its numbers.
_FILLER = (
    r"d?[xyz]*|is|are|of|in|the|and|along|with|units?|relative|ratios?|aspect|sizes?|sides?"
    rf"|lattice|spacings?|axes|px|{_CELL}"
)
_ONE_AXIS = (
    rf"(?<![a-z])(?:d_?([xyz])|([xyz])[-_ ](?:spacing|step)"
    rf"|(?:spacing|step|{_CELL}[_ ]size)[_ ](?:in |along )?([xyz]))"
    rf" *[=:] *({_NUMBER} *+{_UNIT})(?![ ,x]*[\d.])"
)


def _lengths(words: str) -> list[tuple[float, float | None]]:
    """The numbers with which `words` start, and the unit of each in µm."""
    words = re.sub(r"(?<![a-z])(?:d_?)?[xyz] *[=:]", " ", words)
    item = rf"(?:[\s,;:×*/\"']|x|by|and)*+({_NUMBER}) *+({_UNIT})?"
    found: list[tuple[float, float | None]] = []
    while match := re.match(item, words):
        unit, words = match[2] or "", words[match.end() :]
        is_prose = unit not in ("", "px", "d") and not length_in_um(unit)
        if not (is_prose and len(found) == 1):  # as in "spacing 2 nm, 280 dipoles"
            found.append((to_number(match[1]) or 0, length_in_um(unit)))
        if is_prose:
            break
    return found


def _in_one_unit(lengths: list[tuple[float, float | None]]) -> list[float]:
    first = next((unit for _, unit in lengths if unit), 1)
    return [value * ((unit or first) / first) for value, unit in lengths]


def _on_one_line(file: ShapeFile, number: int, line: str) -> list[float]:
    """No side, one for all three, or three."""
    found: list[float] = []
    for name in re.finditer(_SPACING, line):
        gap, rest = re.split(r"(?=[-+]?\.?\d)|$", line[name.end() :], maxsplit=1)
        is_its_own = all(
            re.fullmatch(_FILLER, word) or length_in_um(word)
            for word in re.findall(r"[^\W_]+", gap.replace("d_", "d"))
        )
        if before := re.match(r"[#!% ]*([-+.\d][^=]*)=", line[: name.start()]):  # as in DDSCAT
            rest, is_its_own = before[1], True
        sides = _in_one_unit(_lengths(rest))
        if is_its_own and (len(sides) == 3 or len({*sides}) == 1):
            found = max(found, sides if len(sides) == 3 else sides[:1], key=len)
        elif len({*sides}) > 1 and not re.search("box|grid|extent", gap):
            raise file.error(f"the lattice spacings are not understood. {_ASK}", number)
    return found


def stated_spacing(file: ShapeFile, remarks: dict[int, str]) -> Floats | None:
    """The three sides, if the remarks give them."""
    sides: dict[str, tuple[float, float | None]] = {}
    where = None
    for number, line in remarks.items():
        if not re.search(r"\d\.\d|\d,\d+,\d", line):  # decimal commas
            line = re.sub(r"(?<=\d),(?=\d)", ".", line)
        if single := re.findall(_ONE_AXIS, line):
            where = number
            sides |= {"".join(axis): one for *axis, value in single for one in _lengths(value)}
        elif len(values := _on_one_line(file, number, line)) == 3 or (values and not sides):
            where = number
            sides = {axis: (side, None) for axis, side in zip("xyz", values * 3, strict=False)}
    if not sides:
        for number, line in remarks.items():
            if re.search(_OBLONG, line):
                raise file.error(f"the cells are no cubes, and have no spacings. {_ASK}", number)
        return None
    values = _in_one_unit([sides[axis] for axis in sorted(sides)])
    if len({*values}) == 1 and (len(sides) == 3 or "z" not in sides):
        return np.full(3, abs(values[0]) or 1)
    if len(sides) < 3 or min(values) <= 0:
        raise file.error(f"the lattice spacings must be three positive lengths. {_ASK}", where)
    return np.array(values)
