"""A mesh of any shape, with as many triangles as are asked for."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

import numpy as np

from ..._support.diagnostics import DataWarning, warn
from ...shapes.base import Shape
from ...shapes.clusters import CONTACT, TOUCHING, SphereCluster
from ...shapes.gaussian import GaussianSphere
from ...shapes.mesh import MeshShape
from ...shapes.solids import Box, Cylinder
from .beads import beads, parted
from .bodies import bodies, united
from .mesh import Mesh, lengths
from .solids import RULED, solid_mesh
from .splitting import with_flips, with_rims, with_short_edges
from .straddling import straddling
from .thinning import thinned

_SURPLUS = 3  # a curved shape's fine mesh has this many triangles for each one that is kept
_SHARPENINGS = 5  # sampling bevels a crease, and each fit to the surface halves the bevel
_LOST_AREA = 0.05


class Mesher:
    """Solids with a formula are ruled. All else is thinned from a finer mesh, which is kept."""

    def __init__(self, shape: Shape) -> None:
        if isinstance(shape, SphereCluster):  # a lattice may overlook a slight overlap, but not we
            shape = SphereCluster(shape.centers, shape.radii, merged_from=CONTACT)
        self.shape, self._level = shape, shape.level_function
        self._detail = shape.equivalent_radius / 4
        self._is_finest = False

    @cached_property
    def _halvings(self) -> list[Mesh]:
        """The shape's own surface, and then ever half as many triangles."""
        mesh = bodies(self.shape.surface(self._detail))
        if isinstance(self.shape, MeshShape):
            mesh = mesh.normalized()
            with suppress(ImportError):  # most bodies do not overlap, and the solve will tell
                mesh = united(mesh)
        return [mesh]

    @cached_property
    def is_sharp(self) -> bool:
        """Whether the shape has edges, necks or contacts, where the charge is infinite."""
        if isinstance(self.shape, RULED):
            return isinstance(self.shape, Box | Cylinder) and not self.shape.rounding
        if isinstance(self.shape, SphereCluster):
            return bool(self.shape.overlaps.max() > -TOUCHING)
        if isinstance(self.shape, GaussianSphere):
            return False
        return self._crease_length > 0.5  # a curved surface's facets may have a few by accident

    @cached_property
    def _crease_length(self) -> float:
        """Over the root of the area."""
        mesh = self._halvings[0]
        start, end = mesh.vertices[mesh.ends[mesh.creases].T]
        return float(lengths(end - start).sum() / np.sqrt(mesh.areas.sum()))

    def __call__(self, count: int) -> Mesh:
        if isinstance(self.shape, RULED):
            return solid_mesh(self.shape, count)
        if isinstance(self.shape, SphereCluster):
            necks = self.shape.overlaps.max() > CONTACT
            return parted(self._thinned(count) if necks else beads(self.shape, count), self.shape)
        return self._thinned(count)

    def placed(self, mesh: Mesh) -> Mesh:
        """One of these meshes in the shape's own coordinates. A user's is thinned at unit size."""
        if not isinstance(self.shape, MeshShape):
            return mesh
        corners = self.shape.surface(self._detail).reshape(-1, 3)
        middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
        return Mesh(middle + lengths(corners - middle).max() * mesh.vertices, mesh.faces)

    def _thinned(self, count: int) -> Mesh:
        mesh = self._fine_mesh(count)
        # Rims add about six triangles for each edge along a crease: count ≈ n + 3.8·creases·√n.
        half = 1.9 * self._crease_length if self.is_sharp else 0
        n = int((np.sqrt(half**2 + count) - half) ** 2)
        if has_rims := count / 3 < n and self.is_sharp:
            count = n
        if not self._level:
            mesh = _without_long_edges(mesh, count)
        elif self.is_sharp:
            mesh = thinned(mesh, 2 * count)
            for _ in range(_SHARPENINGS):
                mesh = straddling(mesh, self._level)
        mesh = with_flips(thinned(mesh, count))
        mesh = with_rims(mesh) if has_rims else mesh
        return straddling(mesh, self._level) if self._level else mesh

    def _fine_mesh(self, count: int) -> Mesh:
        while len(self._halvings[0]) < _SURPLUS * count and not self._is_finest:
            self._is_finest = not self._refine()
        meshes = self._halvings
        while len(meshes[-1]) >= 4 * count and not _has_stalled(meshes):
            meshes.append(thinned(meshes[-1], len(meshes[-1]) // 2))
        return next((mesh for mesh in meshes[::-1] if len(mesh) >= 2 * count), meshes[0])

    def _refine(self) -> bool:
        """Ask the shape for a finer surface. False if it has none."""
        count = len(self.shape.surface(self._detail))
        for finer in self._detail / 2.0 ** np.arange(1, 5):
            if len(self.shape.surface(finer)) > count:
                self._detail = finer
                del self._halvings
                return True
        return False

    def check_detail(self, mesh: Mesh) -> None:
        """Fine ripples vanish from a mesh and its twin alike, but the lost area shows them."""
        if self._level or isinstance(self.shape, RULED):
            return
        lost = 1 - mesh.areas.sum() / self._halvings[0].areas.sum()
        if lost > _LOST_AREA:
            warn(
                f"{self.shape!r} has detail too fine for {len(mesh):,} triangles: they smooth away "
                f"{lost:.0%} of its area. If that detail is real, the error may exceed its "
                "estimate; raise n_triangles, or ask for a smaller accuracy.",
                DataWarning,
            )


def _has_stalled(halvings: list[Mesh]) -> bool:
    return len(halvings) > 1 and len(halvings[-1]) > 0.6 * len(halvings[-2])


def _without_long_edges(mesh: Mesh, count: int) -> Mesh:
    """Fit for `count` triangles. Slivers multiply when they are cut, and are thinned meanwhile."""
    goal = 1.2 * np.sqrt(mesh.areas.sum() / count)
    longest = lengths(np.subtract(*mesh.vertices[mesh.ends.T])).max()
    for halvings in range(int(np.log2(longest / goal)), -1, -1):
        if len(mesh) > 6 * count:
            mesh = thinned(mesh, 3 * count)
        mesh = with_flips(with_short_edges(mesh, goal * 2**halvings))
    return mesh
