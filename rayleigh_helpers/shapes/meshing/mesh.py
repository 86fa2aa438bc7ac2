"""The class `Mesh`: a closed triangle mesh, with its connectivity and its materials."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from ..._support.arrays import grouped, groups, pair_keys
from ..._support.checks import Floats, Integers
from .triangles import (
    area_vectors,
    dot,
    enclosed_volume,
    lengths,
    nesting,
    slenderness,
    winding_numbers,
)

# What may lie in front of a face, in place of a material's index: the host medium, or an interface
# whose other side has its own, non-conforming mesh.
HOST, SEAM = -1, -2


@dataclass(frozen=True, eq=False)
class Mesh:
    """`faces` run anticlockwise, seen from outside the material.

    Side 3f + k runs from corner k of face f to its next corner.
    """

    vertices: Floats  # (v, 3)
    faces: Integers  # (f, 3)
    # With several materials, (f, 2): the material behind each face, and what lies in front of it.
    between: Integers | None = None

    def __len__(self) -> int:
        return len(self.faces)

    @cached_property
    def triangles(self) -> Floats:
        return self.vertices[self.faces]

    @cached_property
    def centres(self) -> Floats:
        return self.triangles.mean(axis=1)

    @cached_property
    def volume(self) -> float:
        return enclosed_volume(self.triangles)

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
        start, end = self.sides.T
        key, rising = pair_keys(start, end), start < end
        halves = [np.flatnonzero(half) for half in (rising, ~rising)]
        return np.column_stack([half[np.argsort(key[half])] for half in halves])

    @cached_property
    def ends(self) -> Integers:
        """(3f/2, 2): the two vertices of each edge."""
        return self.sides[self.edges[:, 0]]

    @cached_property
    def middles(self) -> Floats:
        """(3f/2, 3): the middle of each edge."""
        return self.vertices[self.ends].mean(axis=1)

    @cached_property
    def bends(self) -> Floats:
        """The angle by which the normal turns across each edge."""
        one, other = self.normals[self.edges.T // 3]
        return 2 * np.arctan2(lengths(one - other), lengths(one + other))

    @cached_property
    def convex_bending(self) -> float:
        """Length times bend, summed over the convex edges: the edges' term in Steiner's formula."""
        start, end = self.vertices[self.ends.T]
        is_convex = dot(np.cross(*self.normals[self.edges.T // 3]), end - start) > 0
        return float(lengths(end - start) @ (self.bends * is_convex))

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

    def at_vertices(self, values: NDArray[Any]) -> NDArray[Any]:
        """The mean by area of the values on the faces around each vertex."""
        weights = self.incidence.multiply(self.areas).tocsr()
        return ((weights @ values).T / weights.sum(axis=1)).T

    @cached_property
    def shell_of(self) -> Integers:
        """For each vertex, the connected surface that it is part of."""
        return groups(len(self.vertices), *self.sides.T)

    @cached_property
    def hat_currents(self) -> Floats:
        """[face, corner, xyz]: ∇hat × n, where hat is 1 at that corner and 0 at the rest."""
        opposite = np.roll(self.triangles, 1, axis=1) - np.roll(self.triangles, -1, axis=1)
        return opposite / (2 * self.areas[:, None, None])

    def shells(self) -> list[Mesh]:
        return self.split(self.shell_of)

    def inside_out(self) -> Mesh:
        return Mesh(self.vertices, self.faces[:, ::-1])

    def of_part(self, part: int, before: int = HOST) -> Mesh:
        return replace(self, between=np.tile([part, before], (len(self), 1)))

    def split(self, labels: Integers) -> list[Mesh]:
        """One mesh for each label of the vertices."""
        groups_of_faces = grouped(self.faces, labels[self.faces[:, 0]])
        return [compact(self.vertices, faces) for faces in groups_of_faces]

    def pieces(self) -> Integers:
        """For each vertex, its piece of material. A cavity belongs to the piece around it."""
        shells = grouped(self.triangles, self.shell_of[self.faces[:, 0]])
        volumes = np.array([enclosed_volume(shell) for shell in shells])
        piece = np.arange(len(shells))
        if volumes.min() < 0:
            for shell, around in enumerate(nesting(shells)):
                solids = [one for one in around if volumes[one] > 0]
                if volumes[shell] < 0 and solids:
                    piece[shell] = min(solids, key=volumes.__getitem__)
        return np.unique(piece, return_inverse=True)[1][self.shell_of]

    def sides_of(self, part: int) -> Integers:
        """For each face: 1 if it looks out of the part, -1 if it looks into it, and else 0."""
        return np.ones(len(self), int) if self.between is None else (self.between == part) @ [1, -1]

    def boundaries(self) -> list[Mesh]:
        """For each part, the faces that bound it, all looking out of it."""
        if self.between is None:
            return [self]
        sides = (self.sides_of(part) for part in range(self.between.max() + 1))
        faces = (np.where(s[:, None] > 0, self.faces, self.faces[:, ::-1])[s != 0] for s in sides)
        return [compact(self.vertices, own) for own in faces]

    def buried_share(self) -> float:
        """The fraction of the area that is buried, where the mesh intersects itself."""
        step = len(self) // 5000 + 1
        centres, normals, areas = self.centres[::step], self.normals[::step], self.areas[::step]
        before = centres + 1e-3 * np.sqrt(areas)[:, None] * normals
        return float(np.average(winding_numbers(self.triangles, before) != 0, weights=areas))

    def normalized(self) -> Mesh:
        """Centred, and within the unit ball."""
        centred = self.vertices - (self.vertices.min(axis=0) + self.vertices.max(axis=0)) / 2
        return replace(self, vertices=centred / lengths(centred).max())

    def in_local_order(self) -> Mesh:
        """The mesh, reordered so that faces which are close in space are close in the list too."""
        order = KDTree(self.centres, 4).indices
        between = None if self.between is None else self.between[order]
        return Mesh(self.vertices, self.faces[order], between)


def compact(vertices: Floats, faces: Integers) -> Mesh:
    """The mesh without collapsed faces and unused vertices."""
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    used = np.zeros(len(vertices), bool)
    used[faces] = True
    return Mesh(vertices[used], (np.cumsum(used) - 1)[faces])


def joined(meshes: list[Mesh]) -> Mesh:
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes[:-1]])
    faces = np.vstack([mesh.faces + start for mesh, start in zip(meshes, starts, strict=True)])
    sides = [mesh.between for mesh in meshes if mesh.between is not None]
    vertices = np.vstack([mesh.vertices for mesh in meshes])
    return Mesh(vertices, faces, np.vstack(sides) if sides else None)


def welded(triangles: Floats, rounding: float = 1e-10) -> Mesh:
    """The mesh of (n, 3, 3) triangles. Corners within `rounding` of its size become one."""
    corners = triangles.reshape(-1, 3)
    order = np.lexsort(corners.T)
    new = np.append(True, np.diff(corners[order], axis=0).any(axis=1))
    points, vertex = corners[order[new]], np.empty(len(corners), int)
    reach = rounding * np.ptp(points, axis=0).max()
    group = groups(len(points), *KDTree(points).query_pairs(reach, output_type="ndarray").T)
    vertex[order] = np.unique(group, return_index=True)[1][group][np.cumsum(new) - 1]
    return compact(points, vertex.reshape(-1, 3))
