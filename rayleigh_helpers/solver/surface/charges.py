"""The static field of a surface charge, inside and outside the particle, by boundary elements.

Outside it is summed over the triangles. Inside, it would almost cancel the applied field at a high
index. But there it is the gradient of a harmonic function, as the polarization is. So it is taken
from its own values on the surface, by Green's formula.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from ..._support.arrays import real_times, runs
from ..._support.checks import Complexes, Floats
from ...shapes.base import Shape
from ...shapes.meshing.mesh import Mesh
from ...shapes.meshing.triangles import dot, winding_numbers
from .energies import Region
from .near import Triangles, field_of_charge
from .sectors import Sectors

_NEAR = 10  # radii of a triangle; beyond, it acts as a point
_ON = 0.05  # widths of a triangle; a curved surface strays about so far from its facets
_PAIRS_AT_ONCE = 500_000


class Surface(NamedTuple):
    """The mesh behind a system's unknowns. Its `regions` go by parity, and then by part."""

    sectors: Sectors
    regions: list[Region]

    def on_boundary(self, part: int, unknowns: Sequence[Any]) -> tuple[Any, Any]:
        """One part's u at its vertices and ∂u/∂n on its faces, for the `unknowns` of each parity.

        They are in the shape's unit, and for a mean square polarization of 1 per unit unknown.
        """
        mesh, count = self.sectors.mesh, self.sectors.count
        volumes = [sum(x.volume for x in one.boundaries()) for one in (mesh, mesh.normalized())]
        potentials: Any = 0
        charges: Any = 0
        own = (one for one in self.regions if one.part == part)
        for region, x, signs in zip(own, unknowns, linalg.hadamard(count), strict=True):
            root = region.root.astype(float)
            potentials += region.hats @ linalg.solve_triangular(root, x, lower=True, trans="T")
            charges += np.kron(signs[:, None] / np.sqrt(count), region.charges.T @ x)
        scale = np.sqrt(volumes[1])
        return scale * np.cbrt(volumes[0] / volumes[1]) * potentials, scale * charges

    def field(self, unknowns: Complexes, points: Floats, shape: Shape) -> Complexes:
        """[point, xyz, column]: the field of the charges of these [unknown, column]."""
        each = np.split(unknowns, np.cumsum([len(one.Q) for one in self.regions])[:-1])
        total = np.zeros((len(points), 3, unknowns.shape[1]), complex)
        for part, mesh in enumerate(self.sectors.mesh.boundaries()):
            own = [pair for pair in zip(self.regions, each, strict=True) if pair[0].part == part]
            charge = self.on_boundary(part, [x for _, x in own])[1]
            within = self.on_boundary(part, [-real_times(one.S, x) for one, x in own])
            total += Charged(mesh, charge, *within).field(points, shape.region(part))
        return total


class Charged(NamedTuple):
    """A body with a surface `charge`, and with the field ∇u inside. Each array has columns."""

    mesh: Mesh
    charge: Complexes
    potential: Complexes  # u at the vertices
    slope: Complexes  # ∂u/∂n on the faces
    applied: Any = 0  # [xyz, 1]: a uniform field, which ∇u includes

    @property
    def _current(self) -> Complexes:
        """[face, xyz, column]: ∇u × n."""
        return self.mesh.hat_currents.mT @ self.potential[self.mesh.faces]

    def field(self, points: Floats, shape: Shape) -> Complexes:
        """[point, xyz, column]. On the surface, it is the outer limit.

        Close up, the field would show the facets. There it is interpolated between its limit on
        the surface and its value a little further off, on the side where the true `shape` has it.
        """
        mesh = self.mesh
        face = KDTree(mesh.centres).query(points)[1]
        normal, width = mesh.normals[face], np.sqrt(mesh.areas[face])
        height = dot(points - mesh.centres[face], normal)
        slopes = np.cross(normal[:, None], mesh.hat_currents[face])
        hats = 1 / 3 + np.einsum("pcx,px->pc", slopes, points - mesh.centres[face])
        near = (np.abs(height) < width) & (hats.min(axis=1) > -1)
        side = np.where(shape.contains(points + 1e-7 * shape.equivalent_radius * normal), -1, 1)
        off = points + (near * (side * width - height))[:, None] * normal
        E, inside = self._off_the_surface(off)
        share = near * np.clip(1 - side * height / width, 0, 1)
        # A gap or a wall may be thinner than a triangle is wide. Its middle is not interpolated.
        thin = near & (inside != (side < 0))
        if thin.any():
            E[thin], inside = self._off_the_surface(points[thin])
            share[thin] = (inside != (side[thin] < 0)) | (np.abs(height) <= _ON * width)[thin]
        normals = mesh.normals[..., None]
        within = self.slope[:, None] * normals + np.cross(normals, self._current, axis=1)
        for own, limit in ((side < 0, within), (side > 0, within + self.charge[:, None] * normals)):
            own &= near
            corners = mesh.at_vertices(limit.reshape(len(mesh), -1))[mesh.faces[face[own]]]
            on_surface = np.einsum("pc,pcx->px", hats[own], corners).reshape(E[own].shape)
            E[own] += share[own, None, None] * (on_surface - E[own])
        return E

    def _off_the_surface(self, points: Floats) -> tuple[Complexes, NDArray[np.bool_]]:
        """The field, and whether each point is inside."""
        inside = winding_numbers(self.mesh.triangles, points) > 0
        E = np.empty((len(points), 3, self.charge.shape[1]), complex)
        E[~inside] = self.applied + _pulls(self.mesh, self.charge, points[~inside])
        layers = np.concatenate([self.slope[:, None], self._current], axis=1)
        of_slope, x, y, z = _pulls(self.mesh, layers, points[inside]).transpose(2, 1, 0, 3)
        E[inside] = -(of_slope + np.array([z[1] - y[2], x[2] - z[0], y[0] - x[1]])).swapaxes(0, 1)
        return E, inside


def _pulls(mesh: Mesh, charges: Complexes, points: Floats) -> Complexes:
    """[point, xyz, ...]: the field of each of the [face, ...] `charges`."""
    triangles = Triangles(mesh)
    columns = np.ascontiguousarray(charges.reshape(len(mesh), -1), complex).view(float)
    pulls = np.empty((len(points), 3, columns.shape[1]))
    for part in runs(len(points), max(1, _PAIRS_AT_ONCE // len(mesh))):
        distance = cdist(points[part], mesh.centres)
        point, source = np.nonzero(distance < _NEAR * triangles.radii)
        distance[point, source] = np.inf
        strength = mesh.areas / (distance * distance * distance)
        close = field_of_charge(triangles, source, points[part][point].T)
        for axis in range(3):
            pull = strength * (points[part, axis, None] - mesh.centres[:, axis])
            pull[point, source] = close[axis]
            pulls[part, axis] = linalg.blas.dgemm(1 / (4 * np.pi), pull.T, columns, trans_a=1)
    return pulls.view(complex).reshape(len(points), 3, *charges.shape[1:])
