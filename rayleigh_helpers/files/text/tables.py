"""Finding the table in a text, however it was saved. Every reader goes through here."""

from __future__ import annotations

import codecs
import itertools
import re
from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..._support.atomic import PathLike
from ..._support.checks import Floats, Integers
from .fields import (
    PADDING,
    cells,
    is_comment,
    is_grouped,
    is_lost,
    is_value,
    leading_numbers,
    split,
    to_number,
    without_comment,
)
from .notes import cut_note, drop_named_columns, drop_trailing_notes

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
_LIKE_A_NUMBER = re.compile(r"^\W*\d+(?:\W\d+)?$")
_SUMMARY = re.compile(r"(?:mean|average|median|sum|total|min|max|std|count)[a-z]*[.:]?", re.I)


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
    """A file's lines that are not blank, by index: a header, a table and a footer.

    Columns of text are taken out of the lines, and kept in `notes` by the line's index.
    """

    def __init__(self, content: str, name: PathLike, first_line: int = 1) -> None:
        self.name = str(name)
        lines = content.split("\n")
        filled = [bool(line.strip(PADDING)) for line in lines]
        self.lines = [line for line, keep in zip(lines, filled, strict=True) if keep]
        self.line_numbers = np.flatnonzero(filled) + first_line
        if not self.lines:
            raise self.error(None, "the file is empty")
        if len(longest := max(self.lines, key=len)) > _LONGEST_LINE:
            cause = f"the line is longer than {_LONGEST_LINE} characters, so this is no table"
            raise self.error(self.lines.index(longest), cause)
        judged = max(itertools.islice(self.content(), _LONGEST_HEADER), default=0) + 1
        self.notes = drop_named_columns(self.lines, judged)
        self.notes |= drop_trailing_notes(self.lines, self.line_numbers[:judged].tolist())
        self._judged = judged

    def __len__(self) -> int:
        return len(self.lines)

    def error(self, index: int | None, cause: str) -> FileFormatError:
        where = "" if index is None else f", line {self.line_numbers[index]}"
        return FileFormatError(f"{self.name}{where}: {cause}")

    def plain(self, index: int) -> str:
        return self.lines[index].strip(PADDING)

    def is_comment(self, index: int) -> bool:
        return is_comment(self.lines[index])

    def fields(self, index: int) -> list[str]:
        return split(without_comment(self.lines[index]))

    def leading_numbers(self, index: int) -> list[float]:
        """The numbers with which a line starts."""
        return leading_numbers(self.fields(index))

    def row(self, index: int) -> list[float]:
        """A line's numbers if it holds nothing else, and otherwise none."""
        numbers = leading_numbers(fields := self.fields(index))
        return numbers if len(numbers) == len(fields) else []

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
                is_row = len(self.leading_numbers(index)) > 1 or self._has_grouped_values(index)
                if is_row or self._has_lost_values(index):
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

    @cached_property
    def footer(self) -> range:
        """The lines below the table."""
        return range(self._end(self.header.stop), len(self))

    def _has_lost_values(self, index: int) -> bool:
        """Whether a line is a row in which a program, or a dash, marks a missing number."""
        fields = self.fields(index)
        values = list(itertools.takewhile(is_value, fields))
        numbers = sum(to_number(field) is not None for field in values)
        if len(fields) == 1:
            return fields[0].startswith("#")
        if len(values) < len(fields):
            return len(values) > 1 and any(map(is_lost, values))
        return any(map(is_lost, values)) or 0 < numbers < len(values)

    def _has_grouped_values(self, index: int) -> bool:
        others = [field for field in self.fields(index) if not is_grouped(field)]
        return 0 < len(others) < len(self.fields(index)) and all(map(is_value, others))

    def _is_damaged_row(self, index: int, width: int, just_above: bool) -> bool:
        """Such a line must not pass for a title, and be dropped."""
        line = self.lines[index]
        if "=" in line:
            return False
        numbers = [to_number(field) is not None for field in self.fields(index)]
        if self._has_lost_values(index) or (
            len(numbers) == width and sum(numbers) >= max(2, width - 2)
        ):
            return True
        if not just_above:
            return False
        if len(self.leading_numbers(index)) == width:
            return True
        if numbers[:1] == [True] and self.shares_cells(index, index + 1):
            return True
        fields = split(line)  # a word or an error code in the first cell
        rest_is_numbers = None not in map(to_number, fields[1 - width :])
        if width == 2:  # a word and a number may be names, unless the names stand above them
            is_first = self._is_below_names(index)
            return is_first and rest_is_numbers and bool(_LIKE_A_NUMBER.search(fields[-2]))
        return len(fields) in (width, width + 1) and rest_is_numbers

    def _is_below_names(self, index: int) -> bool:
        """Whether a line stands between words and a row, all with as many cells."""
        above = self.fields(index - 1) if index else []
        is_named = bool(above) and not any(map(is_value, above))
        return is_named and all(self.shares_cells(i, index + 1) for i in (index - 1, index))

    def shares_cells(self, index: int, row: int) -> bool:
        """Whether a delimiter parts a line into as many filled cells as it does a row."""
        width = len(self.row(row))
        return width > 0 and any(
            all(sum(map(bool, cells(self.lines[i], mark))) == width for i in (index, row))
            for mark in ";\t,"
        )

    def _end(self, start: int) -> int:
        """Where the rows from `start` end. Whatever may be a damaged row counts as one."""
        first = next(self.content(start), None)
        width = 0 if first is None else len(self.fields(first))
        below = (i for i in range(len(self) - 1, start, -1) if not self.is_comment(i))
        end = next((i for i in below if self._is_surely_row(i, width)), start) + 1
        for index in self.content(end):
            if not self._may_be_row(index, width):
                break
            end = index + 1
        return min(end, len(self))

    def _is_surely_row(self, index: int, width: int) -> bool:
        """Any text above such a line stands amid the rows."""
        fields = self.fields(index)
        numbers = [to_number(field) is not None or is_lost(field) for field in fields]
        if len(fields) == width > 2 and sum(numbers) == width - 1 and numbers[0]:
            return True
        values = len(list(itertools.takewhile(is_value, fields)))
        return any(numbers[:width]) and (values >= min(width, 3) or values == len(fields) > 1)

    def _may_be_row(self, index: int, width: int) -> bool:
        fields = self.fields(index)
        if not fields or _SUMMARY.fullmatch(fields[0]):
            return False
        if re.fullmatch(r"\d\d?[.)]", fields[0]) and fields[1:2] and fields[1][:1].isalpha():
            return False  # a numbered footnote
        values = [to_number(field) is not None or is_lost(field) for field in fields]
        if all(values) or all(re.match(r"[-+]?\.?\d", field) for field in fields[:2]):
            return len(fields) > 1 or not re.search(r"\d[-/:]\d+[-/:]\d", fields[0])  # a date
        if values[0]:
            return not fields[0].isdigit() or len(fields) == width or sum(values) >= width
        worded = fields[0].endswith(":") or "=" in self.lines[index]
        return not worded and len(fields) - width in (0, 1) and all(values[1 - width :])

    def body(self, explained: Collection[int] = ()) -> Table:
        """The table. A bare row of numbers above it that is not `explained` is part of it."""
        bare = (i for i in self.content(0, self.header.stop) if self.row(i) and i not in explained)
        return self.table(next(bare, self.header.stop))

    def require_count(self, index: int, table: Table, slack: int = 0) -> None:
        if abs((count := self.leading_numbers(index)[0]) - len(table)) > slack:
            raise self.error(index, f"the count is {count:.15g}, and {len(table)} rows follow")

    def table(self, start: int, stop: int | None = None) -> Table:
        """The rows from `start` to `stop`, or to the footer. All hold equally many numbers."""
        stop = self._end(start) if stop is None else stop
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
                if is_grouped(field):
                    cause += "; remove the thousands separators"
                raise self.error(index, cause)
            numbers.append(number)
        return numbers, "".join(fields)

    def _parse_rows(self, indices: list[int]) -> Floats:
        if not indices or not self.fields(indices[0]):
            raise self.error(len(self) - 1, "no rows of numbers follow the header")
        width, values, marks = len(self.fields(indices[0])), array("d"), set()
        for index in indices:
            if index >= self._judged:
                head, note = cut_note(self.lines[index])
                if note and len(split(head)) == width:
                    self.lines[index], self.notes[index] = head, note
            numbers, joined = self._parse(index)
            if len(numbers) != width:
                raise self.error(
                    index,
                    f"this row has {len(numbers)} columns, and the first row "
                    f"(line {self.line_numbers[indices[0]]}) has {width}",
                )
            marks |= {mark for mark in ".," if mark in joined}
            if len(marks) > 1:
                cause = "decimal points and commas are mixed; remove any thousands separators"
                raise self.error(index, cause)
            values.extend(numbers)
        return np.array(values).reshape(len(indices), width)
