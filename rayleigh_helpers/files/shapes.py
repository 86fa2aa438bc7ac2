"""Recognising a shape file by its content."""

from __future__ import annotations

from .._atomic import PathLike
from .._checks import choice
from ..shapes.base import Shape
from .cells import read_adda
from .text import Text, decode, read_bytes


def read_shape(path: PathLike, *, format: str | None = None) -> Shape:
    """A shape from an ADDA geometry file."""
    if format is not None:
        choice("format", format, ["adda"])
    return read_adda(Text(decode(read_bytes(path), path), path))
