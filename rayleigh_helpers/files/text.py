"""Decoding and splitting text, however it was saved. Every reader goes through here."""

from __future__ import annotations

import codecs
import csv
import itertools
import math
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .._support.atomic import PathLike
from .._support.checks import Floats, Integers

SIZE_LIMIT = 512 * 2**20  # bytes; some 15 million cells in the wordiest format
_LONGEST_LINE, _LONGEST_HEADER = 10_000, 1000  # characters, and lines that are no comments
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOK_ALIKES = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\u200b": "", "\x1a": "", "\u2212": "-"}
_LOOK_ALIKES |= {"\xa0": " ", "\u202f": " "}
_PADDING = " \t\f\v,;\"'"  # spreadsheets pad rows with empty cells, and quote them
_COMMENT = re.compile(r"[#!%*]|//")
# Fortran writes 1.0D-3, and drops the letter from 1.0-100.
_NUMBER = re.compile(
    r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?", re.I | re.A
)
_TOUCHING = re.compile(r"(?<=[edED][-+]\d\d)(?=-\d*\.)")  # full columns: 1.0E-01-2.0E-01


class FileFormatError(ValueError):
    """A file cannot be read as it stands. The message names the file, the line and the cause."""


def read_bytes(path: PathLike, limit: int = SIZE_LIMIT) -> bytes:
    file = Path(path).expanduser()
    size = file.stat().st_size
    if size <= limit:
        with file.open("rb") as stream:
            data = stream.read(size + 1 if file.is_file() else limit + 1)
        size = len(data)
    if size > limit:
        raise FileFormatError(
            f"{path} is too large: it has {size / 2**20:,.0f} MiB, and the limit is "
            f"{limit / 2**20:,.0f} MiB"
        )
    return data


def decode(data: bytes, name: PathLike) -> str:
    """Text with plain line ends, spaces and minus signs."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if encoding == "utf-8" and abs(even - odd) > len(data[:400]) / 3:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise FileFormatError(f"{name} is cut short or damaged {encoding} text") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text.rstrip("\0"):
        raise FileFormatError(
            f"{name} is a binary file of an unknown kind. If it is a workbook or an archive, "
            "save or unpack it as text or CSV."
        )
    for old, new in _LOOK_ALIKES.items():
        text = text.replace(old, new)
    return text.rstrip("\0")


def to_number(field: str) -> float | None:
    if not (match := _NUMBER.fullmatch(field)):
        return None
    mantissa, exponent, bare_exponent = match.groups()
    if bare_exponent and mantissa.lstrip("+-").isdigit():
        return None  # a range, such as 10-100
    number = float(f"{mantissa.replace(',', '.')}e{exponent or bare_exponent or 0}")
    return number if math.isfinite(number) else None


def split(line: str) -> list[str]:
    """A line's fields. An empty cell between two others stays, so that no column shifts."""
    line = line.strip(" \t\f\v,;")
    if ";" in line:
        cells = line.split(";")
    elif '"' in line and re.search(r'",|,"', line):
        cells = next(csv.reader([line], skipinitialspace=True))
    elif "," in line and not _has_decimal_commas(line):
        cells = line.split(",")
    else:
        cells = [line]
    cells = [_TOUCHING.sub(" ", cell.replace('"', " ").replace("'", " ")) for cell in cells]
    fields = [field for cell in cells for field in cell.split() or [""]]
    while fields and not fields[-1]:
        fields.pop()
    return fields[next((i for i, field in enumerate(fields) if field), 0) :]


def _has_decimal_commas(line: str) -> bool:
    """Whether white space parts the fields, and each comma stands within a number."""
    words = line.replace('"', " ").split()
    with_comma = [word for word in words if "," in word and word[0] in "+-0123456789"]
    return (
        len(words) > 1
        and bool(with_comma)
        and all(_NUMBER.fullmatch(word) and word[-1] != "," for word in with_comma)
        and to_number(words[1]) is not None
    )


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of numbers that remember their lines."""

    name: str
    values: Floats
    line_numbers: Integers

    def __len__(self) -> int:
        return len(self.values)

    @property
    def width(self) -> int:
        return int(self.values.shape[1])

    def error(self, row: int, cause: str) -> FileFormatError:
        return FileFormatError(f"{self.name}, line {self.line_numbers[row]}: {cause}")

    def require(self, good: ArrayLike, cause: str) -> None:
        """Raise for the first row that is not `good`."""
        bad = ~np.asarray(good).reshape(len(self), -1).all(axis=1)
        if bad.any():
            row = int(bad.argmax())
            raise self.error(row, f"{cause}: {' '.join(f'{v:.8g}' for v in self.values[row])}")


class Text:
    """A file's lines that are not blank, by index."""

    def __init__(self, content: str, name: PathLike, first_line: int = 1) -> None:
        self.name = str(name)
        lines = content.split("\n")
        filled = [bool(line.strip(_PADDING)) for line in lines]
        self.lines = [line for line, keep in zip(lines, filled, strict=True) if keep]
        self.line_numbers = np.flatnonzero(filled) + first_line
        if not self.lines:
            raise self.error(None, "the file is empty")
        if len(longest := max(self.lines, key=len)) > _LONGEST_LINE:
            cause = f"the line is longer than {_LONGEST_LINE} characters, so this is no table"
            raise self.error(self.lines.index(longest), cause)

    def __len__(self) -> int:
        return len(self.lines)

    def error(self, index: int | None, cause: str) -> FileFormatError:
        where = "" if index is None else f", line {self.line_numbers[index]}"
        return FileFormatError(f"{self.name}{where}: {cause}")

    def plain(self, index: int) -> str:
        return self.lines[index].strip(_PADDING)

    def is_comment(self, index: int) -> bool:
        line = self.plain(index)
        if not _COMMENT.match(line):
            return False
        # A first cell that overflowed (Fortran's ****) or failed (#N/A) is no comment.
        if broken := re.match(r"\*{3,}|#{4,}|#[A-Z/0]+[!?A]", line):
            rest = split(line[broken.end() :])
            return not rest or None in map(to_number, rest)
        return True

    def fields(self, index: int) -> list[str]:
        return split(re.split(r"(?<=[\s\d.])[#!]|\s%|\s//", self.lines[index], maxsplit=1)[0])

    def leading_numbers(self, index: int) -> list[float]:
        """The numbers with which a line starts."""
        numbers = [*map(to_number, self.fields(index)), None]
        return [number for number in numbers[: numbers.index(None)] if number is not None]

    def row(self, index: int) -> list[float]:
        """A line's numbers if it holds nothing else, and otherwise none."""
        numbers = self.leading_numbers(index)
        return numbers if len(numbers) == len(self.fields(index)) else []

    def content(self, start: int = 0, stop: int | None = None) -> Iterator[int]:
        """The lines that are no comments."""
        return (i for i in range(len(self))[start:stop] if not self.is_comment(i))

    @cached_property
    def header(self) -> range:
        """The lines above the table, which starts at the first row of the usual width."""
        widths = [len(self.row(i)) for i in itertools.islice(self.content(), _LONGEST_HEADER)]
        usual = Counter(width for width in reversed(widths) if width > 1)
        if not usual:
            for index in itertools.islice(self.content(), _LONGEST_HEADER):
                if len(self.leading_numbers(index)) > 1:
                    self._parse(index)
            raise self.error(None, "no table of numbers was found")
        # A short table may have fewer rows than its header has numbers.
        last = next(iter(usual))
        width = last if usual.total() < 10 and last == max(usual) else usual.most_common(1)[0][0]
        start = next(i for i in self.content() if len(self.row(i)) == width)
        for index in self.content(0, start):
            if self._is_damaged_row(index, width, just_above=index == start - 1):
                self._parse(index)
        return range(start)

    def _is_damaged_row(self, index: int, width: int, just_above: bool) -> bool:
        """Such a line must not pass for a title, and be dropped."""
        if "=" in self.lines[index]:
            return False
        numbers = [to_number(field) is not None for field in self.fields(index)]
        if len(numbers) == width and sum(numbers) >= max(2, width - 2):
            return True
        cells = split(self.lines[index])  # a word or an error code in the first cell
        rest_is_numbers = None not in map(to_number, cells[1 - width :])
        return just_above and width > 2 and len(cells) in (width, width + 1) and rest_is_numbers

    def body(self, explained: Collection[int] = ()) -> Table:
        """The table. A bare row of numbers above it that is not `explained` is part of it."""
        bare = (i for i in self.content(0, self.header.stop) if self.row(i) and i not in explained)
        return self.table(next(bare, self.header.stop))

    def require_count(self, index: int, table: Table, slack: int = 0) -> None:
        if abs((count := self.leading_numbers(index)[0]) - len(table)) > slack:
            raise self.error(index, f"the count is {count:.15g}, and {len(table)} rows follow")

    def table(self, start: int, stop: int | None = None) -> Table:
        """The rows from `start` on, which must all hold equally many numbers."""
        indices: ArrayLike = np.arange(len(self))[start:stop]
        values: Floats | None = None
        if lines := self.lines[start:stop]:
            delimiter = next((mark for mark in ";," if mark in lines[0]), None)
            with suppress(ValueError):  # the usual file, read at C speed
                values = np.loadtxt(lines, comments=None, delimiter=delimiter, ndmin=2)
        if values is None:
            indices = list(self.content(start, stop))
            values = self._parse_rows(indices)
        table = Table(self.name, values, self.line_numbers[np.asarray(indices)])
        table.require(np.isfinite(values), "a value is NaN or infinite")
        return table

    def _parse(self, index: int) -> tuple[list[float], str]:
        """A row's numbers, and all its fields joined."""
        fields, numbers = self.fields(index), []
        for field in fields:
            if (number := to_number(field)) is None:
                cause = f"{field!r:.40} is not a number" if field else "a cell is empty"
                if re.search(r"\d[.,]\d{3}[.,]\d", field):
                    cause += "; remove the thousands separators"
                raise self.error(index, cause)
            numbers.append(number)
        return numbers, "".join(fields)

    def _parse_rows(self, indices: list[int]) -> Floats:
        if not indices:
            raise self.error(len(self) - 1, "no rows of numbers follow the header")
        values, marks = np.empty((len(indices), len(self.fields(indices[0])))), set()
        for row, index in zip(values, indices, strict=True):
            numbers, joined = self._parse(index)
            if len(numbers) != len(row):
                raise self.error(
                    index,
                    f"this row has {len(numbers)} columns, and the first row "
                    f"(line {self.line_numbers[indices[0]]}) has {len(row)}",
                )
            marks |= {mark for mark in ".," if mark in joined}
            if len(marks) > 1:
                cause = "decimal points and commas are mixed; remove any thousands separators"
                raise self.error(index, cause)
            row[:] = numbers
        return values
