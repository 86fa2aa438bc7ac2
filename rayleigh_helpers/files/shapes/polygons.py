"""From the faces in a file to a mesh of triangles."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._support.checks import Floats, Integers
from ...shapes.mesh import MeshShape, mesh_shape
from .file import ShapeFile

_STRAIGHT = 1e-9  # a corner that turns by less, in radians, is no corner


def normals(corners: Floats) -> Floats:
    """Newell's unit normals of the (n, sides, 3) polygons."""
    corners = corners - corners[:, :1]
    areas = np.cross(corners, np.roll(corners, -1, axis=1)).sum(axis=1)
    return areas / np.linalg.norm(areas, axis=1, keepdims=True)


def _turns(start: Floats, middle: Floats, end: Floats, normal: Floats) -> Floats:
    """The sine of the angle by which a path turns left about `normal`."""
    one, other = middle - start, end - middle
    lengths = np.linalg.norm(one, axis=-1) * np.linalg.norm(other, axis=-1)
    return np.vecdot(np.cross(one, other), normal) / lengths


def _fan(sides: int) -> Integers:
    return np.array([(0, corner, corner + 1) for corner in range(1, sides - 1)])


def _ears(polygon: Floats, normal: Floats) -> Integers:
    """A polygon that is not convex, cut up by clipping corners that cover no other."""
    left, triangles, at, misses = list(range(len(polygon))), [], 0, 0
    while len(left) > 3 and misses < len(left):
        at %= len(left)
        ear = [left[at - 1], left[at], left[(at + 1) % len(left)]]
        corners, rest = polygon[ear], polygon[left]
        rest = rest[(rest[:, None] != corners).any(axis=2).all(axis=1), None]
        covered = (_turns(corners, corners[[1, 2, 0]], rest, normal) > -_STRAIGHT).all(axis=1)
        if _turns(corners[0], corners[1], corners[2], normal) > _STRAIGHT and not covered.any():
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
    corners = vertices[polygons]
    normal = normals(corners)
    turns = _turns(np.roll(corners, 1, 1), corners, np.roll(corners, -1, 1), normal[:, None])
    convex = np.all(turns > _STRAIGHT, axis=1)
    others = (polygons[row][_ears(corners[row], normal[row])] for row in np.flatnonzero(~convex))
    return np.concatenate([polygons[convex][:, _fan(sides)].reshape(-1, 3), *others])


def polygon_mesh(
    file: ShapeFile, vertices: Floats, faces: Any, lines: Any = None, first: int = 0
) -> MeshShape:
    """The solid within `faces`: rows of any length, which count the vertices from `first`.

    `lines` has the line of the file on which each face stands, for the messages.
    """
    file.require(len(faces), "the mesh is empty: it has no faces, and points enclose nothing")
    file.require(np.all(np.abs(vertices) < 1e60), "a vertex is NaN, infinite or far too large")
    triangles, n_sides = [np.empty((0, 3), int)], np.array([*map(len, faces)])
    for sides in dict.fromkeys(n_sides[n_sides > 2].tolist()):  # points and lines bound nothing
        rows = np.flatnonzero(n_sides == sides).tolist()
        indices = np.array([faces[row] for row in rows], float) - first
        valid = (indices % 1 == 0) & (indices >= 0) & (indices < len(vertices))
        if not valid.all():
            bad, corner = np.argwhere(~valid)[0]
            cause = f"a face names vertex {indices[bad, corner] + first:.15g}, and the vertices"
            line = None if lines is None else lines[rows[bad]]
            raise file.error(f"{cause} are {first} to {len(vertices) - 1 + first}", line)
        triangles.append(triangulated(vertices, indices.astype(int)))
    try:
        return mesh_shape(vertices, np.concatenate(triangles))
    except ValueError as error:
        raise file.error(str(error)) from None
