"""Particles bounded by a mesh of triangles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from .._support.arrays import groups
from .._support.checks import Floats, Integers, finite_array, frozen, require
from .._support.diagnostics import DataWarning, warn
from .._support.units import in_one_unit
from .base import FreeShape
from .surfaces import area_vectors, enclosed_volume

_SAME_VERTEX = 1e-6  # of the particle's size; a little above single precision


@dataclass(frozen=True, eq=False, repr=False)
class MeshShape(FreeShape):
    triangles: Floats

    @cached_property
    def volume(self) -> float:
        return enclosed_volume(self.triangles)

    def surface(self, detail: float) -> Floats:
        return self.triangles

    def __repr__(self) -> str:
        return f"mesh_shape({len(self.triangles)} triangles)"


def _welded(vertices: Floats, faces: Integers) -> tuple[Floats, Integers]:
    """Without repeated vertices, collapsed faces and repeated faces."""
    vertices, index = np.unique(vertices, axis=0, return_inverse=True)
    faces = index.ravel()[faces]
    reach = _SAME_VERTEX * np.ptp(vertices[faces], axis=(0, 1)).max()
    group = groups(len(vertices), *KDTree(vertices).query_pairs(reach, output_type="ndarray").T)
    vertices, faces = vertices[np.unique(group, return_index=True)[1]], group[faces].astype(int)
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    lowest_first = (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
    return vertices, np.unique(np.take_along_axis(faces, lowest_first, axis=1), axis=0)


def _edges(faces: Integers) -> tuple[Integers, Integers]:
    """For each side of each face: which edge it is, and ±1 for the way it runs."""
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    keys = np.minimum(start, end) * (faces.max() + 1) + np.maximum(start, end)
    return np.unique(keys, return_inverse=True)[1], np.sign(end - start)


def _require_closed(vertices: Floats, faces: Integers, edge: Integers) -> None:
    rim = np.bincount(edge)[edge] % 2 == 1
    if rim.any():
        start, end = faces.ravel()[rim], np.roll(faces, -1, axis=1).ravel()[rim]
        hole = groups(len(vertices), start, end)[start]
        holes = np.unique(hole)
        places = (vertices[start[hole == one]].mean(axis=0) for one in holes[:5])
        near = ", ".join("({:.4g}, {:.4g}, {:.4g})".format(*place) for place in places)
        raise ValueError(
            f"the mesh is not closed: it has {len(holes)} hole(s), with {rim.sum()} open edges, "
            f"near {near}. Fill the holes in a mesh editor."
        )


def _wound_alike(faces: Integers, edge: Integers, way: Integers) -> Integers:
    """Neighbours agree if they run along their shared edge in opposite ways."""
    if not np.bincount(edge, way).any():
        return faces
    sides = np.flatnonzero(np.bincount(edge)[edge] == 2)
    one, other = sides[np.argsort(edge[sides])].reshape(-1, 2).T
    n, clash = len(faces), way[one] == way[other]
    # Node f is face f as it stands, and node f + n the same face turned over.
    partner = np.concatenate([other // 3 + n * clash, other // 3 + n * ~clash])
    group = groups(2 * n, np.concatenate([one // 3, one // 3 + n]), partner)
    faces = np.where((group[:n] > group[n:])[:, None], faces[:, ::-1], faces)
    if np.bincount(*_edges(faces)).any():
        raise ValueError("the mesh has no consistent inside: repair its normals in a mesh editor")
    return faces


def _encloses(triangles: Floats, low: Floats, high: Floats, point: Floats) -> bool:
    """Whether a ray up from `point` crosses the triangles an odd number of times."""
    above = (low[0] <= point[0]) & (high[0] >= point[0]) & (low[1] <= point[1])
    x, y, z = (triangles[above & (high[1] >= point[1])] - point).T
    shares = np.roll(x, -1, 0) * np.roll(y, 1, 0) - np.roll(x, 1, 0) * np.roll(y, -1, 0)
    hit = (shares > 0).all(axis=0) | (shares < 0).all(axis=0)
    return bool(np.sum(hit & (np.sum(np.abs(shares) * z, axis=0) > 0)) % 2)


def _facing_out(bodies: list[Floats]) -> list[Floats]:
    """A surface wholly within an odd number of others bounds a cavity."""
    spans = [(body.min(axis=1).T.copy(), body.max(axis=1).T.copy()) for body in bodies]
    low = np.array([span[0].min(axis=1) for span in spans])
    high = np.array([span[1].max(axis=1) for span in spans])
    signs, turned, doubtful = np.sign([*map(enclosed_volume, bodies)]), [], False
    for index, body in enumerate(bodies):
        around = np.flatnonzero(np.all((low < low[index]) & (high > high[index]), axis=1))
        if len(around):
            corners = body.reshape(-1, 3)
            reach = corners @ np.random.default_rng(0).normal(size=(3, 10))
            probes = corners[[*reach.argmin(axis=0), *reach.argmax(axis=0)]]
            probes = probes + 1e-7 * np.sqrt([2, 3, 5]) * (high[index] - low[index])  # off edges
            around = around[
                [all(_encloses(bodies[j], *spans[j], p) for p in probes) for j in around]
            ]
        doubtful |= len(around) == 1 and signs[around[0]] == signs[index]
        turned.append(body if signs[index] == (-1) ** len(around) else body[:, ::-1])
    if doubtful:
        warn(
            "A surface inside another faces the same way, and is taken as a cavity. "
            "If it is solid, remove it from the mesh.",
            DataWarning,
        )
    return turned


def mesh_shape(vertices: ArrayLike, faces: ArrayLike) -> MeshShape:
    """The solid within a closed mesh: (n, 3) `vertices`, and (m, 3) `faces` that index them.

    Normals may point either way. It may have several bodies, and cavities.

    >>> corners = [(0, 0, 0), (6, 0, 0), (0, 1, 0), (0, 0, 1)]
    >>> mesh_shape(corners, [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)]).volume
    1.0
    """
    (vertices,) = in_one_unit(vertices=vertices)
    points, corners = finite_array("vertices", vertices), finite_array("faces", faces)
    if points.shape[1:] != (3,) or corners.shape[1:] != (3,) or len(corners) == 0:
        raise ValueError(
            f"vertices and faces must be (n, 3) and (m, 3), and not empty, "
            f"got {points.shape} and {corners.shape}"
        )
    valid = (corners % 1 == 0) & (corners >= 0) & (corners < len(points))
    require("faces", corners, valid, f"indices from 0 to {len(points) - 1}")
    points, indices = _welded(points, corners.astype(int))
    if len(indices) == 0:
        raise ValueError("the mesh is empty: all its faces have collapsed")
    edge, way = _edges(indices)
    _require_closed(points, indices, edge)
    triangles, n = points[_wound_alike(indices, edge, way)], len(indices)
    body = groups(n + edge.max() + 1, np.arange(3 * n) // 3, n + edge)[:n]
    bodies = np.split(triangles[np.argsort(body, kind="stable")], np.cumsum(np.bincount(body))[:-1])
    shape = MeshShape(frozen(np.concatenate(_facing_out(bodies))))
    if shape.volume <= 1e-9 * np.linalg.norm(area_vectors(triangles), axis=1).sum() ** 1.5:
        raise ValueError("the mesh is empty: it encloses no volume")
    return shape
