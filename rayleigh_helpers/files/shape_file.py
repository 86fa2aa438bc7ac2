"""What every reader of a shape is given."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from .._support.atomic import PathLike
from .._support.checks import Floats
from .text import FileFormatError, Text, decode

_COMPLEX = re.compile(r"\( *([-+.\dde]{1,40}) *, *([-+.\dde]{1,40}) *\)", re.I)  # MSTM's (n,k)


@dataclass(frozen=True, eq=False)
class ShapeFile:
    """A file's bytes, and the caller's keywords."""

    path: PathLike
    data: bytes
    format: str | None = None
    radius: float | None = None
    spacing: Floats | None = None
    threshold: float | None = None

    @cached_property
    def content(self) -> str:
        return decode(self.data, self.path)

    @cached_property
    def text(self) -> Text:
        return Text(_COMPLEX.sub(r"\1 \2", self.content), self.path)

    def has(self, pattern: str) -> bool:
        """Whether a line near the top starts so, in any case and perhaps within quotes."""
        return bool(re.search(rf"^[ \t\"]*(?:{pattern})", self.content[:100_000], re.I | re.M))

    def error(self, cause: str, line: int | None = None) -> FileFormatError:
        where = "" if line is None else f", line {line}"
        return FileFormatError(f"{self.path}{where}: {cause}")
