"""What every reader of optical constants is given, and what it returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...materials.tables import Curve
from ..text.source import Source


class Constants(NamedTuple):
    curves: Mapping[str, Curve]  # n and k, as far as the file has them
    credit: str = ""
    density: float | None = None


@dataclass(frozen=True, eq=False)
class ConstantsFile(Source):
    """A file, and the caller's keywords. `holds` is "n" or "k" for one file of a pair."""

    unit: str | None
    columns: str | None
    holds: str | None

    def require_no_keywords(self, kind: str, own_unit: str) -> None:
        """In a pair of files, the keywords are for the other one."""
        has_keywords = self.unit not in (None, own_unit) or self.columns not in (None, "nk")
        if has_keywords and not self.holds:
            raise self.error(f"it is {kind}, which fixes its unit and columns: omit them")
