"""All eigenmodes of a mesh with their surface charges, for pictures and for quasistatic fields."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import linalg

from ..._support.checks import Complexes, Floats
from ..._support.diagnostics import Note
from ..._support.machine import require_memory
from ...results.quasistatic.response import require_finite
from ...shapes.base import Shape
from ...shapes.meshing.mesh import Mesh
from .charges import Surface
from .scheme import assembled, checked_mesh
from .sectors import Sectors

_ALIKE = 0.01  # form factors this close look the same in a plot


@dataclass(frozen=True, eq=False)
class SurfaceModes:
    """All eigenmodes of a mesh, in the shape's unit. Each has P = ∇u, with a mean square of 1."""

    mesh: Mesh
    form_factors: Floats  # (modes,)
    moments: Floats  # (modes, 3): the mean polarization
    potentials: Floats  # (vertices, modes): u
    charges: Floats  # (triangles, modes): ∂u/∂n
    notes: list[Note]  # warnings about the mesh

    def amplitudes(self, s: Complexes, field: Floats | Complexes) -> Complexes:
        """How strongly a uniform `field` drives each mode, in a material with 1/χ = `s`."""
        drive = self.moments @ field + 0j
        driven = np.abs(drive) > 1e-7  # a constant potential has L = 1, and only rounding drives it
        detuning = np.asarray(self.form_factors + np.where(np.isinf(s), 1e150, s), complex)
        require_finite(np.all(detuning[driven] != 0), s)
        return np.divide(drive, detuning, out=0 * drive, where=driven)

    @property
    def weights(self) -> Floats:
        return np.sum(self.moments**2, axis=1) / 3

    def brightest_near(self, wanted: float) -> tuple[float, Floats, float, Floats]:
        """The `mode` that light drives well, and whose form factor is near `wanted`."""
        nearness = 1 / ((self.form_factors - wanted) ** 2 + _ALIKE**2) ** 2
        return self.mode(int(np.argmax(self.weights * nearness)))

    def mode(self, index: int) -> tuple[float, Floats, float, Floats]:
        """A mode's form factor, dipole direction, weight and surface charge."""
        L = self.form_factors
        # Of the mixtures of degenerate modes, take the one whose dipole is nearest to vertical.
        alike = np.abs(L - L[index]) < _ALIKE / 5
        moments = self.moments[alike]
        favoured = moments * [1.02, 1, 1.04]
        axis = np.linalg.eigh(favoured.T @ favoured)[1][:, -1]
        axis *= np.sign(axis[np.abs(axis).argmax()])
        charge = self.charges[:, alike] @ (moments @ axis)
        return float(L[index]), axis, float(self.weights[alike].sum()), charge


def surface_modes(shape: Shape, n_triangles: int) -> SurfaceModes:
    """All modes of a shape. The last few are kept, so that a new index needs no new solve."""
    return _kept(shape.mesh, n_triangles)  # a shape may have no hash, but its methods have one


@lru_cache(maxsize=4)
def _kept(mesher: Any, n_triangles: int) -> SurfaceModes:
    job, shape = f"The near field on {n_triangles:,} triangles", mesher.__self__
    require_memory(40.0 * n_triangles**2, job, "Lower n_triangles.")
    mesh, notes = checked_mesh(shape, n_triangles, mesher)
    (S,), Q, (region,) = assembled(shape, Sectors(mesh), float, 1e-3, [0], with_charges=True)
    L, U = linalg.eigh(S)
    potentials, charges = Surface(Sectors(mesh), [region]).on_boundary(0, [U])
    return SurfaceModes(mesh, L, U.T @ Q, potentials, charges, notes)
