"""The Galerkin matrices of the single and the double layer, with g = 1/(4πr).

Charge is constant on each triangle. Potential is linear, as a sum of the vertices' hat functions.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from ..._support.arrays import runs
from ..._support.checks import Floats, Integers
from ..._support.machine import cores, parallel_map
from ...shapes.meshing.mesh import Mesh
from ...shapes.meshing.triangles import dot
from .near import Triangles, apart, touching

_NEAR = 3.5  # radii of the larger triangle; beyond, three points on each are enough
THREE_POINTS = (1 + 3 * np.eye(3)) / 6
_FAR_AT_ONCE, _NEAR_AT_ONCE = 150_000, 6000  # pairs, to stay in cache


@cores()
def layer_matrices(mesh: Mesh, dtype: type, care: float) -> tuple[Floats, Floats]:
    """V = ∬ g, triangles × triangles, and K = ∬ hat ∂g/∂n′, triangles × vertices.

    `care` stretches the distances within which the better rules are used. Errors fall as care⁻⁴.
    """
    n, triangles = len(mesh), Triangles(mesh)
    V: Floats = np.empty((n, n), dtype)
    K: Floats = np.empty((n, len(mesh.vertices)), dtype)
    far = _FarField(mesh, _NEAR * care * triangles.radii, V, K)
    test, source = np.hstack(list(parallel_map(far.fill, runs(n, max(8, _FAR_AT_ONCE // n)))))
    one, other = test[test <= source], source[test <= source]

    def near(part: slice) -> tuple[Integers, Floats]:
        a, b = one[part], other[part]
        shares = (triangles.faces[:, None, a] == triangles.faces[None, :, b]).any(axis=(0, 1))
        values = np.empty((2, 4, len(a)))
        values[:, :, shares] = touching(triangles, a[shares], b[shares])
        for side, (test, source) in enumerate([(a, b), (b, a)]):
            values[side][:, ~shares] = apart(triangles, test[~shares], source[~shares], dtype, care)
        # The rule is better on the smaller triangle.
        values[:, 0] = np.where(triangles.radii[a] < triangles.radii[b], *values[:, 0])
        return np.array([a, b]), (values / (4 * np.pi)).astype(dtype)

    for pairs, values in parallel_map(near, runs(len(one), _NEAR_AT_ONCE)):
        V[pairs, pairs[::-1]] = values[:, 0]
        places = pairs[:, None] * K.shape[1] + mesh.faces[pairs[::-1]].swapaxes(1, 2)
        np.add.at(K.ravel(), places.ravel(), values[:, 1:].ravel())
    return V, K


class _FarField:
    """Three points on each triangle. Distances come from matrix products, which are fast."""

    def __init__(self, mesh: Mesh, reach: Floats, V: Floats, K: Floats) -> None:
        self.mesh, self.reach, self.V, self.K = mesh, reach, V, K
        self.points = np.einsum("pc,fcx->pxf", THREE_POINTS, mesh.triangles)
        self.centres = mesh.centres
        n, self.shares = len(mesh), (mesh.areas / 3).astype(V.dtype)
        point, corner, face = np.indices((3, 3, n)).reshape(3, -1)
        entries = THREE_POINTS[point, corner] * self.shares[face]
        where = (mesh.faces[face, corner], point * n + face)
        self.to_vertices = csr_array((entries.astype(V.dtype), where))

    def fill(self, rows: slice) -> Integers:
        """Write these rows of V and K. Returns the near pairs, which are left at zero."""
        reach = np.maximum(self.reach[:, None], self.reach[rows])
        near = np.flatnonzero(cdist(self.centres, self.centres[rows]) < reach)
        # Measured from these rows' middle, |x|² + |y|² - 2x·y loses few digits.
        middle, (n, width), dtype = self.centres[rows].mean(axis=0), reach.shape, self.V.dtype
        sources = np.ones((3, 5, n), dtype)
        y = np.subtract(self.points, middle[:, None], out=sources[:, :3], casting="same_kind")
        np.einsum("pxf,pxf->pf", y, y, out=sources[:, 3])
        x = y[:, :, rows]
        tests = np.concatenate([-2 * x, sources[:, 4:, rows], sources[:, 3:4, rows]], axis=1)
        normals = self.mesh.normals
        offsets = dot(normals, self.centres - middle).astype(dtype)[:, None]
        normals = normals.astype(dtype)

        single, double = np.zeros((n, width), dtype), np.zeros((3, n, width), dtype)
        square, inverse = np.empty((2, n, width), dtype)
        for test in range(3):
            height = normals @ x[test] - offsets
            for source in range(3):
                np.matmul(sources[source].T, tests[test], out=square)
                square.ravel()[near] = np.inf
                np.reciprocal(square, out=square)
                single += np.sqrt(square, out=inverse)
                inverse *= square
                inverse *= height
                double[source] += inverse
        scale = partial(np.multiply, self.shares[rows, None] / (4 * np.pi))
        self.V[rows] = scale(single.T * self.shares)
        self.K[rows] = scale((self.to_vertices @ double.reshape(3 * n, width)).T)
        source_of, test_of = np.divmod(near, width)
        return np.array([test_of + rows.start, source_of])
