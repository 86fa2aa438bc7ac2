"""From the faces in a file to a mesh of triangles."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..._support.checks import Floats, Integers
from ...shapes.mesh import MeshShape, mesh_shape
from .file import ShapeFile

_STRAIGHT = 1e-9  # a corner that turns by less, in radians, is no corner


def _cross(one: Floats, other: Floats) -> Floats:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _flattened(corners: Floats) -> Floats:
    """The (n, sides, 3) polygons, each running counterclockwise in a plane of its own."""
    corners = corners - corners[:, :1]
    normal = np.cross(corners, np.roll(corners, -1, axis=1)).sum(axis=1)
    axis = np.abs(normal).argmax(axis=1)[:, None]
    flat = np.take_along_axis(corners, (axis[:, None] + [1, 2]) % 3, axis=2)
    flat[..., 0] *= np.sign(np.take_along_axis(normal, axis, axis=1))
    return flat


def _turns_left(
    start: Floats, middle: Floats, end: Floats, least: float = _STRAIGHT
) -> NDArray[np.bool_]:
    one, other = middle - start, end - middle
    lengths = np.linalg.norm(one, axis=-1) * np.linalg.norm(other, axis=-1)
    return _cross(one, other) > least * lengths


def _fan(sides: int) -> Integers:
    return np.array([(0, corner, corner + 1) for corner in range(1, sides - 1)])


def _ears(flat: Floats) -> Integers:
    """A polygon that is not convex, cut up by clipping corners that cover no other."""
    left, triangles, at, misses = list(range(len(flat))), [], 0, 0
    while len(left) > 3 and misses < len(left):
        at %= len(left)
        ear = [left[at - 1], left[at], left[(at + 1) % len(left)]]
        corners, rest = flat[ear], flat[left]
        rest = rest[(rest[:, None] != corners).any(axis=2).all(axis=1), None]
        covered = _turns_left(corners, corners[[1, 2, 0]], rest, -_STRAIGHT).all(axis=1)
        if _turns_left(corners[0], corners[1], corners[2]) and not covered.any():
            triangles.append(ear)
            del left[at]
            misses = 0
        else:
            misses += 1
        at += 1
    return np.array([*triangles, *np.array(left)[_fan(len(left))]])


def triangulated(vertices: Floats, polygons: Integers) -> Integers:
    """Triangles that cover the (n, sides) `polygons`, and reach outside none of them."""
    if (sides := polygons.shape[1]) == 3:
        return polygons
    flat = _flattened(vertices[polygons])
    convex = _turns_left(np.roll(flat, 1, axis=1), flat, np.roll(flat, -1, axis=1)).all(axis=1)
    others = (polygons[row][_ears(flat[row])] for row in np.flatnonzero(~convex))
    return np.concatenate([polygons[convex][:, _fan(sides)].reshape(-1, 3), *others])


def polygon_mesh(
    file: ShapeFile,
    vertices: Floats,
    faces: Sequence[Sequence[float]] | Floats | Integers,
    lines: Sequence[int] | Integers | None = None,
    first: int = 0,
) -> MeshShape:
    """The solid within `faces`, which stand on `lines` and count the vertices from `first`."""
    if len(faces) == 0:
        raise file.error("the mesh is empty: there are no faces, and points alone enclose nothing")
    if not np.all(np.abs(vertices) < 1e60):  # so that a volume stays finite
        raise file.error("a vertex is NaN, infinite or far too large")
    by_sides = defaultdict(list)
    for row, face in enumerate(faces):
        by_sides[len(face)].append(row)
    triangles = [np.empty((0, 3), int)]
    for sides, rows in by_sides.items():
        if sides < 3:  # points and lines bound nothing
            continue
        indices = np.array([faces[row] for row in rows], float) - first
        valid = (indices % 1 == 0) & (indices >= 0) & (indices < len(vertices))
        if not valid.all():
            bad, corner = np.argwhere(~valid)[0]
            raise file.error(
                f"a face names vertex {indices[bad, corner] + first:.15g}, and the vertices are "
                f"{first} to {len(vertices) - 1 + first}",
                None if lines is None else int(lines[rows[bad]]),
            )
        triangles.append(triangulated(vertices, indices.astype(int)))
    try:
        return mesh_shape(vertices, np.concatenate(triangles))
    except ValueError as error:
        raise file.error(str(error)) from None
