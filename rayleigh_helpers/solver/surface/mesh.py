"""A closed surface of triangles that share their vertices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from ..._support.arrays import groups
from ..._support.checks import Floats, Integers
from ...shapes.surfaces import area_vectors, enclosed_volume


@dataclass(frozen=True, eq=False)
class Mesh:
    """`faces` run anticlockwise, seen from outside the material.

    Side 3f + k runs from corner k of face f to its next corner.
    """

    vertices: Floats  # (v, 3)
    faces: Integers  # (f, 3)

    def __len__(self) -> int:
        return len(self.faces)

    @cached_property
    def triangles(self) -> Floats:
        return self.vertices[self.faces]

    @cached_property
    def area_vectors(self) -> Floats:
        return area_vectors(self.triangles)

    @cached_property
    def areas(self) -> Floats:
        return np.maximum(lengths(self.area_vectors), 1e-150)

    @cached_property
    def normals(self) -> Floats:
        return self.area_vectors / self.areas[:, None]

    @cached_property
    def sides(self) -> Integers:
        """(3f, 2): the vertices at which each side starts and ends."""
        return np.column_stack([self.faces.ravel(), np.roll(self.faces, -1, axis=1).ravel()])

    @cached_property
    def edges(self) -> Integers:
        """(3f/2, 2): the two sides that meet in each edge."""
        start, end = self.sides.T.astype(np.int64)
        key = np.minimum(start, end) * len(self.vertices) + np.maximum(start, end)
        rising = start < end
        halves = [np.flatnonzero(half) for half in (rising, ~rising)]
        return np.column_stack([half[np.argsort(key[half])] for half in halves])

    @cached_property
    def ends(self) -> Integers:
        """(3f/2, 2): the two vertices of each edge."""
        return self.sides[self.edges[:, 0]]

    @cached_property
    def bends(self) -> Floats:
        """The angle by which the normal turns across each edge."""
        one, other = self.normals[self.edges.T // 3]
        return 2 * np.arctan2(lengths(one - other), lengths(one + other))

    @cached_property
    def creases(self) -> Integers:
        """The edges that are too sharp to be the facets of a curved surface."""
        solid = (slenderness(self.triangles) < 1e5)[self.edges // 3].all(axis=1)
        return np.flatnonzero((self.bends > np.radians(35)) & solid)

    @cached_property
    def incidence(self) -> csr_array:
        """(v, f): sums values on faces into their vertices."""
        where = (self.faces.ravel(), np.arange(3 * len(self)) // 3)
        return csr_array((np.ones(3 * len(self)), where), shape=(len(self.vertices), len(self)))

    @cached_property
    def shell_of(self) -> Integers:
        """For each vertex, the connected surface that it is part of."""
        return groups(len(self.vertices), *self.sides.T)

    def shells(self) -> list[Mesh]:
        shell = self.shell_of[self.faces[:, 0]]
        parts = np.split(self.faces[np.argsort(shell, kind="stable")], np.bincount(shell).cumsum())
        return [compact(self.vertices, faces) for faces in parts[:-1]]

    def pieces(self) -> Integers:
        """For each vertex, its piece of material. A cavity belongs to the piece around it."""
        shells = self.shells()
        volumes = np.array([enclosed_volume(shell.triangles) for shell in shells])
        piece, solids = np.arange(len(shells)), [k for k in np.argsort(volumes) if volumes[k] > 0]
        for cavity in np.flatnonzero(volumes < 0):
            point = shells[cavity].triangles[0].mean(axis=0)
            larger = (k for k in solids if volumes[k] > -volumes[cavity])
            piece[cavity] = next((k for k in larger if shells[k].encloses(point)), cavity)
        return np.unique(piece, return_inverse=True)[1][self.shell_of]

    def encloses(self, point: Floats) -> bool:
        """By the solid angle that the surface fills (Van Oosterom and Strackee 1983)."""
        rays = self.triangles - point
        a, b, c = (rays / np.maximum(lengths(rays), 1e-300)[..., None]).swapaxes(0, 1)
        halves = np.arctan2(dot(a, np.cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a))
        return bool(abs(halves.sum()) > np.pi)

    def normalized(self) -> Mesh:
        """Centred, and within the unit ball."""
        centred = self.vertices - (self.vertices.min(axis=0) + self.vertices.max(axis=0)) / 2
        return Mesh(centred / lengths(centred).max(), self.faces)


def dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i->...", a, b)


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def compact(vertices: Floats, faces: Integers) -> Mesh:
    """The mesh without collapsed faces and unused vertices."""
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    used = np.zeros(len(vertices), bool)
    used[faces] = True
    return Mesh(vertices[used], (np.cumsum(used) - 1)[faces])


def joined(meshes: list[Mesh]) -> Mesh:
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes[:-1]])
    faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=True)]
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(faces))


def welded(triangles: Floats) -> Mesh:
    """The mesh of (n, 3, 3) triangles. Corners that differ only by rounding become one vertex."""
    corners = triangles.reshape(-1, 3)
    order = np.lexsort(corners.T)
    new = np.append(True, np.diff(corners[order], axis=0).any(axis=1))
    points, vertex = corners[order[new]], np.empty(len(corners), int)
    close = KDTree(points).query_pairs(1e-10 * np.ptp(points, axis=0).max(), output_type="ndarray")
    group = groups(len(points), *close.T)
    vertex[order] = np.unique(group, return_index=True)[1][group][np.cumsum(new) - 1]
    return compact(points, vertex.reshape(-1, 3))


def slenderness(triangles: Floats) -> Floats:
    """Each triangle's longest side over its least height."""
    sides = triangles - np.roll(triangles, 1, axis=1)
    twice_area = lengths(np.cross(sides[:, 0], sides[:, 1]))
    longest = dot(sides, sides).max(axis=1)
    return longest / np.maximum(twice_area, 1e-12 * longest + 1e-300)
