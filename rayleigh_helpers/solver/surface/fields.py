"""A particle's modes as patterns of charge, and the fields that they make."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from scipy.spatial.distance import cdist

from ..._support.checks import Complexes, Floats
from ..._support.machine import cores, require_memory
from ...results.response import require_finite
from ...shapes.base import Shape
from ...shapes.surfaces import enclosed_volume
from .energies import add_jump, current_energy, error_gain, lift_constants
from .layers import layer_matrices, runs
from .mesh import Mesh
from .meshing import Mesher
from .near import Triangles, field_of_charge

_NEAR = 10  # radii of a triangle; beyond, it acts as a point
_PAIRS_AT_ONCE = 500_000
_ALIKE = 0.01  # form factors this close are one to the eye


@dataclass(frozen=True, eq=False)
class Patterns:
    """Each mode has the polarization ∇u, with a mean square of 1. Lengths are the shape's own."""

    mesh: Mesh
    form_factors: Floats  # (modes,)
    moments: Floats  # (modes, 3): the mean polarization
    potentials: Floats  # (vertices, modes): u
    charges: Floats  # (triangles, modes): ∂u/∂n

    def amplitudes(self, s: Complexes, field: Floats) -> Complexes:
        """How strongly a uniform `field` drives each mode, in a material with 1/χ = `s`."""
        drive = self.moments @ field + 0j
        driven = np.abs(drive) > 1e-7  # a constant potential has L = 1, and only rounding drives it
        detuning = np.asarray(self.form_factors + np.where(np.isinf(s), 1e150, s), complex)
        require_finite(np.all(detuning[driven] != 0), s)
        return np.divide(drive, detuning, out=0 * drive, where=driven)

    def brightest_near(self, wanted: float) -> tuple[float, Floats, float, Floats]:
        """The form factor, dipole's direction, weight and charge of a bright mode near `wanted`."""
        L, weights = self.form_factors, np.sum(self.moments**2, axis=1) / 3
        best = np.argmax(weights / ((L - wanted) ** 2 + _ALIKE**2) ** 2)
        # Symmetry gives several modes one form factor. Of their mixtures, take the most upright.
        alike = np.abs(L - L[best]) < _ALIKE / 5
        moments = self.moments[alike]
        favoured = moments * [1.02, 1, 1.04]
        axis = np.linalg.eigh(favoured.T @ favoured)[1][:, -1]
        axis *= np.sign(axis[np.abs(axis).argmax()])
        charge = self.charges[:, alike] @ (moments @ axis)
        return float(L[best]), axis, float(weights[alike].sum()), charge

    def field(
        self, s: Complexes, field: Floats, points: Floats
    ) -> tuple[Complexes, NDArray[np.bool_], Floats]:
        """E/E₀, whether each point is inside, and its distance in radii of the nearest triangle.

        Outside, the charges add to the applied field. Inside they would almost cancel it at a high
        index, so E is P/χ there, with P from Green's formula: from its charge and its current.
        """
        mesh, amplitudes = self.mesh, self.amplitudes(s, field)
        opposite = np.roll(mesh.triangles, 1, axis=1) - np.roll(mesh.triangles, -1, axis=1)
        potential = (self.potentials @ amplitudes)[mesh.faces]
        current = np.einsum("fc,fcx->fx", potential, opposite) / (2 * mesh.areas[:, None])
        sources = np.column_stack([self.charges @ amplitudes, current, mesh.normals])
        pulls, distance = _fields(mesh, sources, points)
        outer, (x, y, z) = pulls[:, :, 0], pulls[:, :, 1:4].transpose(1, 2, 0)
        polarization = -outer - np.column_stack([y[2] - z[1], z[0] - x[2], x[1] - y[0]])
        inside = np.einsum("pii->p", pulls[:, :, 4:]).real < -0.5  # Gauss's law
        within = polarization * np.where(np.isinf(s), 1e150, s)
        return np.where(inside[:, None], within, field + outer), inside, distance


def _fields(mesh: Mesh, densities: Complexes, points: Floats) -> tuple[Complexes, Floats]:
    """[point, xyz, column]: the field of each column of `densities`, taken as a surface charge."""
    triangles, centres = Triangles(mesh), mesh.triangles.mean(axis=1)
    columns = np.ascontiguousarray(densities).view(float)
    fields, nearest = np.empty((len(points), 3, columns.shape[1])), np.empty(len(points))
    for part in runs(len(points), max(1, _PAIRS_AT_ONCE // len(mesh))):
        distance = cdist(points[part], centres)
        nearest[part] = np.min(distance / triangles.radii, axis=1)
        point, source = np.nonzero(distance < _NEAR * triangles.radii)
        distance[point, source] = np.inf
        strength = mesh.areas / (distance * distance * distance)
        close = field_of_charge(triangles, source, points[part][point].T)
        for axis in range(3):
            pull = strength * (points[part, axis, None] - centres[:, axis])
            pull[point, source] = close[axis]
            fields[part, axis] = linalg.blas.dgemm(1 / (4 * np.pi), pull.T, columns, trans_a=1)
    return fields.view(complex), nearest


@lru_cache(maxsize=4)
def patterns(shape: Shape, n_triangles: int) -> Patterns:
    """All modes of a shape. The last few are kept, so that a new index needs no new solve."""
    require_memory(
        40.0 * n_triangles**2, f"The fields of {n_triangles:,} triangles", "Lower n_triangles."
    )
    mesher = Mesher(shape)
    mesher.check_detail(mesh := mesher(n_triangles))
    mesh, unit = mesher.placed(mesh), mesh.normalized()
    with cores() as parallel_map:
        care = float(np.clip((1e-3 * error_gain(unit)) ** 0.25, 1, 3))
        V, B = layer_matrices(unit, float, care, parallel_map)
        D = current_energy(unit, V, parallel_map)
    add_jump(unit, B)
    try:
        charges = linalg.cho_solve(linalg.cho_factor(V, overwrite_a=True), B)
        A = linalg.blas.dgemm(1, B, charges, trans_a=1)
        X = lift_constants(unit, A)
        A = np.tril(A) + np.tril(A, -1).T
        L, U = linalg.eigh(A, A + D)
    except linalg.LinAlgError:
        raise ValueError(
            f"the surface of {shape!r} has no positive energy on {len(mesh):,} triangles: "
            "some coincide, or the shape is too thin for them."
        ) from None
    root, scale = np.sqrt(enclosed_volume(unit.triangles)), np.ptp(mesh.vertices[:, 0])
    scale /= np.ptp(unit.vertices[:, 0])
    moments = U.T @ ((A + D) @ X) / root
    return Patterns(mesh, L, moments, root * scale * U, linalg.blas.dgemm(root, charges, U))
