"""What every reader of a shape is given."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._support.atomic import PathLike
from ..._support.checks import Floats
from ..._support.diagnostics import DataWarning, warn
from ..text.tables import FileFormatError, Text, decode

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
    parts: Mapping[int, str] | None = None  # a name for each number of a material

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

    def named(self, numbers: Floats) -> list[str]:
        """The part of each cell or sphere, from the file's numbers of their materials."""
        parts = self.parts or {}
        if unknown := set(np.unique(numbers).tolist()) - set(parts):
            raise self.error(
                f"it has a material {min(unknown):g}, and parts= names only "
                f"{', '.join(map(str, parts))}. Pass a name for each of its materials."
            )
        if unused := [name for number, name in parts.items() if number not in numbers]:
            warn(f"{self.path} holds nothing of the part {unused[0]!r}.", DataWarning)
        return [parts[number] for number in numbers.tolist()]
