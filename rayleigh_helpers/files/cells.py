"""Lattice shapes in ADDA's format."""

from __future__ import annotations

import re

import numpy as np

from .._checks import Floats, Integers
from ..shapes.lattice import LatticeShape, first_repeat, lattice_shape
from .text import Table, Text


def _cells(table: Table, columns: slice) -> Integers:
    values = table.values[:, columns]
    whole = (values == np.round(values)) & (np.abs(values) < 1e15)
    table.require(whole, "a cell's indices must be integers")
    cells = values.astype(np.int64)
    if (row := first_repeat(cells)) is not None:
        raise table.error(row, f"the cell {cells[row].tolist()} is repeated")
    return cells


def _require_one_material(table: Table, labels: Floats) -> None:
    table.require(
        labels == labels.flat[0],
        f"the shape has {len(np.unique(labels))} materials, and the method holds for one only",
    )


def declares_materials(text: Text, start: int) -> bool:
    return any(re.match(r"nmat[\s,;]*=", text.plain(i), re.I) for i in range(start))


def read_adda(text: Text) -> LatticeShape:
    start = text.first_row(3)
    table = text.table(start)
    if table.width == 4 and declares_materials(text, start):
        _require_one_material(table, table.values[:, 3])
    elif table.width != 3:
        cause = f"ADDA rows are x y z, with a material after Nmat=; found {table.width} columns"
        raise table.error(0, cause)
    return lattice_shape(_cells(table, slice(3)))
