"""The surface currents ∇u × n of the boundary elements, for a finite size."""

from __future__ import annotations

import numpy as np
from scipy import linalg
from scipy.sparse import block_diag, csr_array
from scipy.sparse.linalg import aslinearoperator

from ..._support.checks import Floats
from ...shapes.meshing.mesh import Mesh
from ..system import Currents, Skin
from .layers import THREE_POINTS


def surface_currents(mesh: Mesh, roots: list[Floats]) -> Currents:
    """At three points on each triangle. Each part's unknowns are Rᵀu, with R in `roots`."""
    boundaries = mesh.boundaries()
    points = np.vstack([(THREE_POINTS @ one.triangles).reshape(-1, 3) for one in boundaries])
    areas = np.vstack([np.repeat(one.area_vectors / 3, 3, axis=0) for one in boundaries])
    labels = np.repeat(np.arange(len(roots)), [3 * len(one) for one in boundaries])
    inverses = (linalg.lapack.dtrtri(np.tril(root), lower=1)[0].T for root in roots)
    matrix = aslinearoperator(block_diag([_of_potentials(one) for one in boundaries], "csr"))
    matrix = matrix @ aslinearoperator(linalg.block_diag(*inverses))
    volume = sum(one.volume for one in boundaries)
    return Currents(points, matrix, volume, Skin(areas, 0 * points + points.mean(axis=0), labels))


def _of_potentials(mesh: Mesh) -> csr_array:
    face, point, corner, axis = np.indices((len(mesh), 3, 3, 3)).reshape(4, -1)
    values = mesh.hat_currents[face, corner, axis] * mesh.areas[face] / 3
    return csr_array((values, (9 * face + 3 * point + axis, mesh.faces[face, corner])))
