"""Remeshing any shape to a given number of triangles, by decimating a finer mesh."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..._support.diagnostics import DataWarning, warn
from .decimation import decimated
from .mesh import Mesh
from .nets import Level
from .splitting import with_flips, with_rims, with_short_edges
from .straddling import straddling
from .triangles import lengths

#: A shape's own surface. Its argument counts how often the detail is halved.
Boundary = Callable[[int], Mesh]
_SURPLUS = 3  # a curved shape's fine mesh has this many triangles for each one that is kept
_SHARPENINGS = 5  # sampling bevels a crease, and each fit to the surface halves the bevel
_LOST_AREA = 0.05


def fitted_mesh(boundary: Boundary, count: int, level: Level | None, is_sharp: bool) -> Mesh:
    """About `count` triangles. They are fitted to the surface `level` = 0, if that is given."""
    fineness = _fineness(boundary, count)
    mesh, asked = _a_few_times_finer(boundary, fineness, count), count
    if is_sharp:
        # Rims add about six triangles for each edge along a crease: count ≈ n + 3.8·creases·√n.
        half = 1.9 * crease_length(boundary, fineness)
        without_rims = int((np.sqrt(half**2 + count) - half) ** 2)
        count = without_rims if without_rims > count / 3 else count
    if not level:
        mesh = _without_long_edges(mesh, count)
    elif is_sharp:
        mesh = sharpened(decimated(mesh, 2 * count), level)
    mesh = with_flips(decimated(mesh, count, is_final=bool(level) and not is_sharp))
    if count < asked:
        mesh = with_rims(mesh)
    if level:
        return straddling(mesh, level)
    # The error estimate misses ripples that both its meshes lack, but the lost area shows them.
    lost = 1 - mesh.areas.sum() / fine_mesh(boundary, fineness).areas.sum()
    if lost > _LOST_AREA:
        warn(
            f"The shape has detail too fine for {len(mesh):,} triangles: they smooth away "
            f"{lost:.0%} of its area. If that detail is real, the error may exceed its "
            "estimate; raise n_triangles, or ask for a smaller accuracy.",
            DataWarning,
        )
    return mesh


def sharpened(mesh: Mesh, level: Level) -> Mesh:
    """With the creases of the surface `level` = 0 restored."""
    for _ in range(_SHARPENINGS):
        mesh = straddling(mesh, level)
    return mesh


def fine_mesh(boundary: Boundary, fineness: int = 0, halvings: int = 0) -> Mesh:
    """The shape's own surface, with the number of its triangles halved `halvings` times."""
    return replace(_kept(boundary, fineness, halvings))  # a copy, so the cache stays small


@lru_cache(maxsize=32)
def _kept(boundary: Boundary, fineness: int, halvings: int) -> Mesh:
    if not halvings:
        return replace(boundary(fineness))
    finer = fine_mesh(boundary, fineness, halvings - 1)
    return decimated(finer, len(finer) // 2)


@lru_cache(maxsize=32)
def crease_length(boundary: Boundary, fineness: int = 0) -> float:
    """The length of the sharp edges, over the root of the area."""
    mesh = fine_mesh(boundary, fineness)
    start, end = mesh.vertices[mesh.ends[mesh.creases].T]
    return float(lengths(end - start).sum() / np.sqrt(mesh.areas.sum()))


def _fineness(boundary: Boundary, count: int) -> int:
    """The lowest level of detail with enough triangles, or the last one that added any."""
    best = tried = 0
    while len(fine_mesh(boundary, best)) < _SURPLUS * count and tried < best + 4:
        tried += 1
        if len(fine_mesh(boundary, tried)) > len(fine_mesh(boundary, best)):
            best = tried
    return best


def _a_few_times_finer(boundary: Boundary, fineness: int, count: int) -> Mesh:
    mesh, halvings = fine_mesh(boundary, fineness), 0
    while len(mesh) >= 4 * count:
        halvings += 1
        finer, mesh = mesh, fine_mesh(boundary, fineness, halvings)
        if len(mesh) > 0.6 * len(finer):  # its handles and bodies allow no fewer
            break
    return mesh


def _without_long_edges(mesh: Mesh, count: int) -> Mesh:
    """Split the edges too long for `count` triangles. Slivers multiply, so decimate on the way."""
    goal = 1.2 * np.sqrt(mesh.areas.sum() / count)
    longest = lengths(np.subtract(*mesh.vertices[mesh.ends.T])).max()
    for halvings in range(int(np.log2(longest / goal)), -1, -1):
        if len(mesh) > 6 * count:
            mesh = decimated(mesh, 3 * count)
        mesh = with_flips(with_short_edges(mesh, goal * 2**halvings))
    return mesh
