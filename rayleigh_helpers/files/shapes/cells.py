"""Lists of cells: ADDA and DDSCAT files, and the positions of dipoles."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..._support.checks import Floats, Integers, frozen
from ..._support.diagnostics import DataWarning, warn
from ...shapes.base import Shape
from ...shapes.lattice import first_repeat, lattice_shape
from ...shapes.mesh import MeshShape
from ..text.tables import FileFormatError, Table, Text
from .file import ShapeFile
from .grids import ROUNDING, any_touch, find_grid
from .headers import last_lines, named_columns, remarks, warn_of_kinds
from .spacings import stated_spacing

_MOST_CUBES, _MOST_CELLS = 64, 5_000_000  # for one oblong cell, and for them all


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells of a table's rows, with the material of each along x, y and z."""

    table: Table
    indices: Integers
    materials: Floats
    spacing: Floats | None

    def shape(self, file: ShapeFile) -> Shape:
        if (row := first_repeat(self.indices)) is not None:
            raise self.table.error(row, f"the cell {self.indices[row].tolist()} is repeated")
        count = len(np.unique(self.materials))
        cause = f"the shape has {count} materials in an anisotropic crystal, which the method "
        self.table.require(self.materials == self.materials[:, :1], f"{cause}cannot describe")
        if file.parts is None:
            cause = f"the shape has {count} materials. Pass parts=, with a name for each. The row"
            self.table.require(self.materials == self.materials.flat[0], cause)
        parts = None if file.parts is None else file.named(self.materials[:, 0])
        return cell_shape(self.table.name, self.indices, self.spacing, parts)


def cell_shape(
    name: str, cells: Integers, spacing: Floats | None, parts: list[str] | None = None
) -> Shape:
    """Oblong cells are cut into cubes where a few will do, and else give their surface."""
    if len(cells) > 1 and not any_touch(cells):
        step = np.gcd.reduce(cells - cells[0], axis=None)
        advice = f" If they are positions {step} apart, pass spacing={step}." if step > 1 else ""
        warn(f"{name}: no two cells touch, so they make no solid particle.{advice}", DataWarning)
    if spacing is None or np.ptp(spacing) <= 1e-3 * spacing.min():
        return lattice_shape(cells, parts)
    ratios = spacing / spacing.min()
    for cuts in np.arange(1, 4)[:, None] * ratios:
        cubes = np.round(cuts)
        is_few = cubes.prod() <= min(_MOST_CUBES, _MOST_CELLS / len(cells))
        if is_few and np.allclose(cuts, cubes, rtol=1e-3):
            offsets = np.argwhere(np.ones(cubes.astype(int)))
            names = parts and np.repeat(parts, len(offsets)).tolist()
            return lattice_shape((cells[:, None] * cubes + offsets).reshape(-1, 3), names)
    if parts:
        cause = "cells of several materials must be cubes, or have sides in a simple ratio"
        raise FileFormatError(f"{name}: {cause}, and these have {spacing.tolist()}")
    return MeshShape(frozen(lattice_shape(cells).surface(1) * ratios))


def _is_whole(values: Floats) -> np.typing.NDArray[np.bool_]:
    return (values == np.round(values)) & (np.abs(values) < 1e15)


def _indices(table: Table, points: Floats, spacing: Floats | None, native: bool) -> Integers:
    """The cells at `points`, which are indices or positions.

    Whole numbers are positions if they step by the spacing. So they are if none touch and they
    fill a coarser grid, unless the file is `native` to a program that takes them as indices.
    """
    if _is_whole(points).all():
        cells = points.astype(np.int64)
        steps = np.gcd.reduce(cells - cells[0])
        if spacing is not None and np.all((steps == spacing) | (steps == 0)) and steps.max() > 1:
            return (cells - cells.min(axis=0)) // np.maximum(steps, 1)
        if (touch := any_touch(cells)) and steps.max() > 1:
            _warn_of_layers(table, cells, steps)
        if touch or native:
            return cells
    if (grid := find_grid(points)) is None:
        table.require(_is_whole(points), "a cell's indices must be integers, or lie on one grid")
        return points.astype(np.int64)
    ratios = grid.steps / (1 if spacing is None else spacing)
    if not grid.is_cubic and np.ptp(ratios) > ROUNDING * ratios.min():
        cause = f"the spacings differ. For cells of that size, pass spacing={grid.spacing()}."
        raise table.error(0, cause)
    # A few cells in a row may be meant to stand apart.
    return grid.cells if grid.is_solid or not _is_whole(points).all() else points.astype(np.int64)


def _warn_of_layers(table: Table, cells: Integers, steps: Integers) -> None:
    if (grid := find_grid(cells.astype(float))) and grid.is_solid:
        warn(
            f"{table.name}: no two cells touch along {'xyz'[steps.argmax()]}, so they make loose "
            f"layers. If they are positions of oblong cells, pass spacing={grid.spacing()}.",
            DataWarning,
        )


def is_adda(file: ShapeFile) -> bool:
    text = file.text
    return any(re.match(r"nmat[\s,;]*=|#.*\bby a-?dda", text.plain(i), re.I) for i in text.header)


def adda_cells(file: ShapeFile) -> Cells:
    text = file.text
    counts = [index for index in text.content(0, text.header.stop) if len(text.row(index)) == 1]
    table = text.body(explained=counts[:1])
    if counts:
        text.require_count(counts[0], table)
    if table.width not in (3, 4):
        cause = f"ADDA rows are x y z, with a material after Nmat=; found {table.width} columns"
        raise table.error(0, cause)
    named = named_columns(last_lines(text, text.header.stop), table.width)
    layout = named.layout if named else "xyzm"[: table.width]
    points = table.values[:, [layout.index(axis) for axis in "xyz"]]
    other = [column for column, letter in enumerate(layout) if letter not in "xyzj"]
    materials = table.values[:, other] if other else np.ones((len(table), 1))
    spacing = stated_spacing(file, remarks(text, table)) if file.spacing is None else file.spacing
    warn_of_kinds(file, text.notes.values())
    indices = _indices(table, points, spacing, native=is_adda(file))
    return Cells(table, indices, np.broadcast_to(materials, points.shape), spacing)


def read_adda(file: ShapeFile) -> Shape:
    return adda_cells(file).shape(file)


def _ddscat_header(text: Text) -> list[int]:
    """The lines of the count, A1, A2, the spacings and the offset; none if this is no shape.dat."""
    lines = [i for i in text.header if text.leading_numbers(i)]
    vectors = 0
    while vectors < len(lines) and len(text.leading_numbers(lines[-1 - vectors])) == 3:
        vectors += 1
    if not 2 <= vectors <= min(4, len(lines) - 1) or len(row := text.row(text.header.stop)) < 7:
        return []
    lines = lines[-1 - vectors :]  # a sphere list has a title after its count
    return lines if lines[1] == lines[0] + 1 and all(value % 1 == 0 for value in row[:7]) else []


def is_ddscat(file: ShapeFile) -> bool:
    return bool(_ddscat_header(file.text))


def ddscat_cells(file: ShapeFile) -> Cells:
    text, spacing = file.text, file.spacing
    if not (lines := _ddscat_header(text)):
        raise text.error(None, "expected a count, A1, A2, then rows of J IX IY IZ ICOMP×3")
    if spacing is None and len(lines) > 3 and np.ptp(stated := text.leading_numbers(lines[3])):
        if min(stated) <= 0:
            cause = f"the lattice spacings {stated} must be positive. Pass spacing=(dx, dy, dz)."
            raise text.error(lines[3], cause)
        spacing = np.array(stated)
    table = text.table(text.header.stop)
    text.require_count(lines[0], table)
    points, materials = table.values[:, 1:4], table.values[:, 4:7]
    table.require(materials > 0, "ICOMP must name a material, from 1 up")
    table.require(_is_whole(points), "a cell's indices must be integers")
    return Cells(table, _indices(table, points, file.spacing, native=True), materials, spacing)


def read_ddscat(file: ShapeFile) -> Shape:
    return ddscat_cells(file).shape(file)
