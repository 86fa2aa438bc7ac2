"""What every reader of optical constants is given, and what it returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..._support.atomic import PathLike
from ...materials.tables import Curve
from ..text.tables import FileFormatError, Text


class Constants(NamedTuple):
    curves: Mapping[str, Curve]  # n and k, as far as the file has them
    credit: str = ""
    density: float | None = None


@dataclass(frozen=True, eq=False)
class ConstantsFile:
    """A file's text, and the caller's keywords. `holds` is "n" or "k" for one file of a pair."""

    path: PathLike
    content: str
    unit: str | None = None
    columns: str | None = None
    holds: str | None = None

    @cached_property
    def text(self) -> Text:
        return Text(self.content, self.path)

    def require_no_keywords(self, kind: str, own_unit: str) -> None:
        """In a pair of files, the keywords are for the other one."""
        if not self.holds and (
            self.unit not in (None, own_unit) or self.columns not in (None, "nk")
        ):
            raise FileFormatError(
                f"{self.path} is {kind}, which fixes its unit and columns: omit them"
            )
