"""Recognising a file of optical constants by its content."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .._atomic import PathLike
from ..materials.base import Material
from ..materials.tables import Measured, Samples
from .text import Text, decode, read_bytes


def read_material(
    path: PathLike, *, unit: str | None = None, columns: str | None = None
) -> Material:
    """Optical constants from an optool .lnk file."""
    if unit not in (None, "um") or columns not in (None, "nk"):
        raise ValueError('an .lnk file has unit="um" and columns="nk"')
    text = Text(decode(read_bytes(path), path), path)
    start = text.first_row()
    table = text.table(start + 1)
    if len(text.row(start)) != 2 or table.width != 3:
        raise text.error(start, "expected a line `rows density`, then rows of µm, n and k")
    rows, density = text.row(start)
    if abs(rows - len(table)) > 1:
        raise text.error(start, f"the header promises {rows:g} rows, and {len(table)} follow")
    table.require(table.values[:, :2] > 0, "the wavelength and n must be positive")
    table.require(table.values[:, 2] >= 0, "k is negative; the convention is m = n + ik, k ≥ 0")
    wavelength, n, k = table.values[np.argsort(table.values[:, 0], kind="stable")].T
    name = Path(path).name
    return Measured(
        name=name, source=name, density=density, n=Samples(wavelength, n), k=Samples(wavelength, k)
    )
