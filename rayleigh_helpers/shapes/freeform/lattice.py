"""Particles made of cubic cells (voxels), as in the shape files of DDA codes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from ..._support.checks import Floats, Integers, finite_array, frozen, require
from ..._support.letters import printable
from ..base import Cells, Pieces, Shape
from ..meshing.nets import exposed_faces
from ..meshing.triangles import halve
from ..properties.extent import Extent, extent_of
from ..properties.parts import described, numbered_parts, shares_of


@dataclass(frozen=True, eq=False, repr=False)
class LatticeShape(Pieces):
    cells: Integers

    @property
    def shares(self) -> tuple[float, ...]:
        return shares_of(self.labels)

    def part_at(self, points: Floats) -> Integers:
        if not self.parts:
            return super().part_at(points)
        return self.labels[KDTree(self.cells).query(points)[1]]

    def region(self, part: int) -> Shape:
        cells = self.cells[self.labels == part]
        return LatticeShape(cells, labels=np.zeros(len(cells), int))

    @property
    def volume(self) -> float:
        return float(len(self.cells))

    def surface(self, detail: float) -> Floats:
        return halve(exposed_faces(self.cells)[2] + 0.5)

    @property
    def as_cells(self) -> Cells:
        return Cells(self.cells, self.labels)

    @property
    def centroid(self) -> Floats:
        return self.cells.mean(axis=0)

    @property
    def extent(self) -> Extent:
        r = self.cells - self.cells.mean(axis=0)
        return extent_of((r.T @ r / len(r) + np.eye(3) / 12) / self.equivalent_radius**2)

    @printable
    def __repr__(self) -> str:
        box = "×".join(map(str, np.ptp(self.cells, axis=0) + 1))
        return f"lattice_shape({len(self.cells)} cells in a {box} box{described(self.parts)})"


def first_repeat(cells: Integers) -> int | None:
    """The first row that equals an earlier one."""
    order = np.lexsort(cells.T)
    repeats = order[1:][(np.diff(cells[order], axis=0) == 0).all(axis=1)]
    return int(repeats.min()) if len(repeats) else None


def lattice_shape(cells: ArrayLike, parts: Iterable[str] | None = None) -> LatticeShape:
    """A particle of cubes with a side of 1.

    Args:
        cells: their (n, 3) integer positions. For an array of voxels, pass ``np.argwhere(voxels)``.
        parts: the name of each cell's material, if there are several.

    Returns:
        The Shape, with its `cells`. It has no real size, so `cross_sections` needs a `radius`.

    >>> import rayleigh_helpers as rh
    >>> rh.lattice_shape([(0, 0, 0), (0, 0, 1)])
    lattice_shape(2 cells in a 1×1×2 box)
    """
    if getattr(cells, "dtype", None) == np.bool_:
        raise ValueError("cells must be (n, 3) integers; for voxels pass np.argwhere(voxels)")
    values = finite_array("cells", cells)
    if values.size == 0:
        raise ValueError("cells is empty: a shape needs at least one cell")
    if values.ndim != 2 or values.shape[1] != 3:
        raise ValueError(f"cells must have the shape (n, 3), got {values.shape}")
    require("cells", values, values == np.round(values), "integers")
    require("cells", values, np.abs(values) < 1e15, "below 1e15 in size")
    integers = values.astype(np.int64)
    row = first_repeat(integers)
    if row is not None:
        raise ValueError(f"cells has a repeated cell: {integers[row].tolist()}, in row {row}")
    names, labels = numbered_parts(parts, len(integers), "cells")
    return LatticeShape(frozen(integers), names=names, labels=labels, has_size=False)
