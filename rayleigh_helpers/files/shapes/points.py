"""Whether a table with no program's header lists cells or spheres."""

from __future__ import annotations

import re

import numpy as np
from scipy.spatial import KDTree

from ..._support.checks import Floats
from ..text.tables import Text
from .file import ShapeFile
from .grids import any_touch, find_grid
from .headers import last_lines, named_columns

_CELLS = r"dipol(?:e|es|en)|(?<!unit )cells?|voxels?|a?dda|(?:lattice|grid) (?:sites|points)"
_SPHERES = r"spheres|sphere (?:cent|pos|coord)\w+|monomers?|primary|primaries|beads|balls"


def _mentions(text: Text, words: str) -> bool:
    return any(re.search(rf"\b(?:{words})\b", text.plain(i), re.I) for i in text.header)


def _are_indices(points: Floats) -> bool:
    """Whether most are whole numbers, and some of those are neighbours."""
    whole = points[(points % 1 == 0).all(axis=1)]
    return 2 * len(whole) > len(points) and KDTree(whole).query(whole, k=2)[0][:, 1].min() <= 1


def _with_a_fourth_column(text: Text, top: Floats, says_cells: bool) -> bool:
    counted = any(text.leading_numbers(i) for i in text.header)
    if counted or np.any(top[:, 3] % 1) or top[:, 3].min() <= 0 or not np.ptp(top[:, 0]):
        return False
    if _are_indices(top[:, :3]) or (says_cells and find_grid(top[:, :3])):
        cause = 'these may be cells with a material, or spheres. Pass format="adda" or "xyzr".'
        raise text.error(text.header.stop, cause)
    return False


def is_list_of_cells(file: ShapeFile) -> bool:
    """It raises where neither the words nor the geometry tell."""
    text, start = file.text, file.text.header.stop
    width = len(text.row(start))
    if width not in (3, 4):
        return False
    if file.spacing is not None or (file.parts is not None and width == 4):
        return True
    rows = (text.row(index) for index in text.content(start, start + 1000))
    top = np.array([row for row in rows if len(row) == width])
    named = named_columns(last_lines(text, start), width)
    layout = named.layout if named else "xyz?"[:width]
    says_cells = _mentions(text, _CELLS) or "m" in layout
    says_spheres = _mentions(text, _SPHERES)
    if "r" in layout or "d" in layout or np.abs(top).max() > 1e60:
        return False
    if "?" in layout:
        return _with_a_fourth_column(text, top, says_cells)
    axes = [layout.index(axis) for axis in "xyz"]
    if _are_indices(top[:, axes]) and (says_cells or not says_spheres):
        return True

    points = text.table(start).values[:, axes]
    whole = not np.any(points % 1) and np.abs(points).max() < 1e15
    touch = whole and any_touch(points.astype(np.int64))
    if whole and (len(points) == 1 or (touch and (says_cells or not says_spheres))):
        return True
    grid = find_grid(points)
    # "two spheres" may well describe a solid of cells.
    if touch and (grid is None or grid.is_solid):
        return True
    if says_cells != says_spheres and not touch and (says_spheres or grid):
        return says_cells
    # The codes that write spheres as x y z give them the radius 1, and write decimals.
    unit_spheres = whole and KDTree(points).query(points, k=2)[0][:, 1].min() == 2
    as_spheres = not whole or (unit_spheres and re.search(r"\d[.,]0", "".join(text.fields(start))))
    if as_spheres and not (grid and grid.is_solid):
        return False
    if grid is None:
        cause = 'no two cells would touch. Pass format="xyz" for centres of spheres, or "adda".'
        raise text.error(start, cause)
    raise text.error(
        start,
        f"these points lie on a grid with the step {grid.spacing()}, and may be cells or spheres. "
        f'Pass format="adda" with spacing={grid.spacing()}, or format="xyz" for touching spheres.',
    )
