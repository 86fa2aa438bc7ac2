"""Isosurface extraction on a grid: the faces of voxels, or a smooth surface net (Gibson 1998)."""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np

from ..._support.arrays import cube_of_offsets
from ..._support.checks import Floats, Integers
from .triangles import quarter

#: A function of (n, 3) points that is negative inside a shape.
Level = Callable[[Floats], Floats]
_AROUND_AN_EDGE = np.array([[-1, -1], [0, -1], [0, 0], [-1, 0]])


def exposed_faces(points: Integers) -> tuple[Integers, Integers, Integers]:
    """The outer faces of a set of voxels.

    For each point with a missing neighbour: the point, the step to that neighbour, and the
    four corners of the face between them. Corner c lies at c + 1/2.
    """
    shifted = points - points.min(axis=0) + 1
    size = shifted.max(axis=0) + 2
    keys = np.ravel_multi_index(tuple(shifted.T), tuple(size))
    order = np.argsort(keys)
    keys, strides = keys[order], (size[1] * size[2], size[2], 1)
    inner, steps, corners = [], [], []
    for axis, sign in itertools.product(range(3), (1, -1)):
        neighbours = keys + sign * strides[axis]
        found = keys[np.minimum(np.searchsorted(keys, neighbours), len(keys) - 1)] == neighbours
        inner.append(points[order[~found]])
        steps.append(np.broadcast_to(sign * np.eye(3, dtype=int)[axis], inner[-1].shape))
        face = np.column_stack([np.full(4, min(sign, 0)), _AROUND_AN_EDGE[::sign]])
        corners.append(inner[-1][:, None] + np.roll(face, axis, axis=1))
    return np.concatenate(inner), np.concatenate(steps), np.concatenate(corners)


def zeros_between(level: Level, inside: Floats, outside: Floats, halvings: int) -> Floats:
    """How far from each point inside to its point outside `level` changes sign, from 0 to 1.

    It bisects, so `level` need not be smooth.
    """
    step, share = outside - inside, np.zeros(len(inside))
    for length in 0.5 ** np.arange(1, halvings + 1):
        share += length * (level(inside + (share + length)[:, None] * step) < 0)
    low, high = (level(inside + (share + more)[:, None] * step) for more in (0, length))
    with np.errstate(invalid="ignore", divide="ignore"):
        return share + length * np.clip(np.nan_to_num(low / (low - high), nan=0.5), 0, 1)


def surface_net(points: Integers, level: Level) -> Floats:
    """The surface `level` = 0 around the grid `points` at which it is negative, in grid units.

    Each corner of the points' blocky surface moves to the mean of the zeros around it.
    """
    inner, steps, corners = exposed_faces(points)
    shares = zeros_between(level, 1.0 * inner, 1.0 * inner + steps, 6)
    zeros = np.repeat(inner + shares[:, None] * steps, 4, axis=0)
    corners = corners.reshape(-1, 3) - corners.min(axis=(0, 1))
    keys = np.ravel_multi_index(tuple(corners.T), tuple(corners.max(axis=0) + 1))
    vertex = np.unique(keys, return_inverse=True)[1]
    sums = np.stack([np.bincount(vertex, coordinate) for coordinate in zeros.T], axis=1)
    return quarter((sums / np.bincount(vertex)[:, None])[vertex].reshape(-1, 4, 3))


def lowest_near(level: Level, start: Floats, reach: float) -> Floats:
    """The lowest point with `level` ≤ 0 within about `reach` of `start`, on ever finer grids."""
    offsets = cube_of_offsets(9) / 4 - 1
    for width in reach / 2.0 ** np.arange(32):
        points = start + width * offsets
        depths = level(points)
        points, depths = points[depths <= 0], depths[depths <= 0]
        if len(points):
            start = points[np.lexsort([depths, points[:, 2]])[0]]
    return start
