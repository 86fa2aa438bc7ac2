"""What boundary elements need of a particle's surroundings: a substrate, or points for its field.

The mesh is refined towards both. A substrate below z = 0 answers a charge σ with the image -βσ, so
it takes βW from the operator S. W is the energy between the surface charges and their images.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy.spatial import KDTree

from ..._support.checks import Floats
from ..._support.diagnostics import collected_warnings
from ...shapes.base import Shape
from ...shapes.meshing.gaps import HALVINGS, refined_in_gaps
from ...shapes.meshing.mesh import HOST, Mesh, compact, joined
from ...shapes.meshing.mirrored import doubled
from ...shapes.meshing.nets import Level
from ...shapes.meshing.triangles import lengths, slenderness
from .energies import Region
from .layers import layer_matrices
from .sectors import Sectors

_UP = np.array([0.0, 0, 1])
_LEVEL = np.cos(np.radians(1))  # the least |n·ẑ| of a face that is parallel to the substrate
# In a body's radii: the widest gap that gets a finer mesh, and the furthest point that does. An
# even mesh serves a point better, unless that is about as close as the triangles are wide.
_WIDE, _CLOSE = 0.7, 0.05
_PROBE, _MOST_GROWTH = 600, 3  # triangles; and by how much the gaps may multiply them


class Focus:
    """Meshes that crowd towards the `points`, and towards a substrate that is `gap` below.

    A wide region would take most of the triangles, and is refined less. A mesh that is fine there
    anyway, as along a cube's edges, is left alone. One probe settles that for every resolution.
    """

    def __init__(self, shape: Shape, gap: float | None, points: Floats | None) -> None:
        self._shape, self._gap = shape, gap
        # Spheres that touch were flattened to keep them apart, which a new fit would undo.
        self._level = None if shape.as_spheres and shape.is_sharp else shape.outline.level_function
        tree = None if points is None else KDTree(points)
        self._widths = partial(_widths, shape, gap is not None, tree)
        with collected_warnings():
            probe = shape.mesh(_PROBE)
        self._halvings, self._growth = 0, 1.0
        if _is_graded(probe, self._widths(probe) < 1):
            return
        for halvings in range(1, HALVINGS + 1):
            growth = len(_refined(probe, None, self._widths, halvings)) / len(probe)
            if growth > _MOST_GROWTH or growth == self._growth:
                break
            self._halvings, self._growth = halvings, growth

    def mesh(self, count: int) -> Mesh:
        plain = self._shape.mesh(max(round(count / self._growth), 1))
        mesh = _refined(plain, self._level, self._widths, self._halvings)
        if self._gap is None:
            return mesh
        # Facets that straddle a curved surface have corners outside it, which must stay above 0.
        vertices = mesh.vertices.copy()
        vertices[:, 2] = vertices[:, 2].clip(self._gap / 2)
        return Mesh(vertices, mesh.faces, mesh.between)


def _is_graded(mesh: Mesh, is_narrow: np.typing.NDArray[np.bool_]) -> bool:
    """Whether the mesh has a fine strip there: many triangles well below the usual width."""
    heights = np.sqrt(mesh.areas / slenderness(mesh.triangles))
    own = heights[mesh.edges[is_narrow] // 3]
    usual = np.average(heights, weights=mesh.areas)
    return not own.size or bool(np.quantile(own, 0.25) < 0.8 * usual)


def _widths(shape: Shape, has_substrate: bool, points: KDTree | None, mesh: Mesh) -> Floats:
    """At each edge, the width of the nearest gap, over the widest one that counts as narrow."""
    widths, spheres = np.full(len(mesh.middles), np.inf), shape.as_spheres
    if has_substrate:  # under a face that is parallel to it, the gap's field is even
        is_level = np.all(np.abs(mesh.normals[mesh.edges // 3, 2]) > _LEVEL, axis=1)
        widths = np.where(is_level & (mesh.bends < 1e-3), np.inf, 2 * mesh.middles[:, 2].clip(0))
    if points is not None:
        widths = np.minimum(widths, _WIDE / _CLOSE * points.query(mesh.middles)[0])
    if spheres and len(spheres.radii) > 1 and not shape.is_sharp:
        distances, nearest = KDTree(spheres.centers).query(mesh.middles, 2)
        widths = np.minimum(widths, np.max(distances - spheres.radii[nearest], axis=1).clip(0))
    return widths / (_WIDE * shape.equivalent_radius / np.cbrt(shape.n_bodies))


def _refined(mesh: Mesh, level: Level | None, widths: partial[Floats], halvings: int) -> Mesh:
    if mesh.between is None:
        return refined_in_gaps(mesh, level, widths, halvings)
    shells, owners = [], mesh.shell_of[mesh.faces[:, 0]]
    for own in (owners == one for one in np.unique(owners)):
        shell, (behind, before) = compact(mesh.vertices, mesh.faces[own]), mesh.between[own][0]
        shell = refined_in_gaps(shell, level if before == HOST else None, widths, halvings)
        shells.append(shell.of_part(behind, before))
    return joined(shells)


def image_blocks(sectors: Sectors, regions: list[Region], dtype: type) -> list[Floats]:
    """W for each parity. The `regions` go by parity and then by part, on the normalized mesh."""
    mesh, n = sectors.mesh, sectors.size
    middle = (mesh.vertices.min(axis=0) + mesh.vertices.max(axis=0)) / 2
    vertices = (mesh.vertices - middle * (1 - _UP)) / lengths(mesh.vertices - middle).max()
    both = doubled(Mesh(vertices, mesh.faces), _UP, 1e-9)
    rows = layer_matrices(compact(both.vertices, both.faces), dtype, 1, n)[0]
    singles = sectors.split(np.ascontiguousarray(rows[:, len(mesh) :]))
    del rows
    n_parts = len(regions) // sectors.count
    blocks: list[Floats] = []
    for parity, V in enumerate(singles):
        own = regions[parity * n_parts : (parity + 1) * n_parts]
        charges = np.vstack([_on_all_faces(one, mesh.sides_of(one.part)[:n] != 0) for one in own])
        W = charges @ V @ charges.T
        blocks.append((W + W.T) / 2)
    return blocks


def _on_all_faces(region: Region, is_own: np.typing.NDArray[np.bool_]) -> Floats:
    charges = np.zeros((len(region.charges), len(is_own)), region.charges.dtype)
    charges[:, is_own] = region.charges
    return charges
