"""The boundary element method's Galerkin matrices of the single- and double-layer potentials.

The Green's function is g = 1/(4πr). Charge is constant on each triangle, and potential is linear,
as a sum of the vertices' hat functions.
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
_DISTANT = 7  # the same; beyond, a rough solve pairs those points one to one
LEAST_CARE = 0.65  # triangles that touch must still be near
THREE_POINTS = (1 + 3 * np.eye(3)) / 6
_ALL_PAIRS, _ONE_TO_ONE = [[0, 1, 2]] * 3, [[0], [1], [2]]  # the partners of each test point
_FAR_AT_ONCE, _NEAR_AT_ONCE = 400_000, 12_000  # pairs; with fewer, Python's overhead counts


@cores()
def layer_matrices(
    mesh: Mesh, dtype: type, care: float, rows: int | None = None
) -> tuple[Floats, Floats]:
    """V = ∬ g, triangles × triangles, and K = ∬ hat ∂g/∂n′, triangles × vertices.

    `care` stretches the distances within which the better rules are used. Errors fall as care⁻⁴.
    Below 1, distant triangles also take three values of the kernel in place of nine. With `rows`,
    only that many of the first rows are computed.
    """
    n, triangles = len(mesh), Triangles(mesh)
    V: Floats = np.empty((rows or n, n), dtype)
    K: Floats = np.empty((len(V), len(mesh.vertices)), dtype)
    far = _FarField(mesh, triangles.radii, care, V, K)
    test, source = np.hstack(list(parallel_map(far.fill, runs(len(V), max(8, _FAR_AT_ONCE // n)))))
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
        is_row = pairs < len(V)
        test, source, values = pairs[is_row], pairs[::-1][is_row], values.swapaxes(1, 2)[is_row]
        V[test, source] = values[:, 0]
        places = test[:, None] * K.shape[1] + mesh.faces[source]
        np.add.at(K.ravel(), places.ravel(), values[:, 1:].ravel())
    return V, K


class _FarField:
    """Three points on each triangle. Distances come from matrix products, which are fast.

    Pairing the points one to one keeps each triangle's second moments, and only adds a false
    correlation between the two. Each lists its points from a random corner, so that averages out.
    """

    def __init__(self, mesh: Mesh, radii: Floats, care: float, V: Floats, K: Floats) -> None:
        self.mesh, self.radii, self.care, self.V, self.K = mesh, radii, care, V, K
        n, self.shares = len(mesh), (mesh.areas / 3).astype(V.dtype)
        first = np.random.default_rng(0).integers(3, size=n)
        hats = THREE_POINTS[(np.arange(3)[:, None] + first) % 3]  # [point, face, corner]
        self.points = np.einsum("pfc,fcx->pxf", hats, mesh.triangles)
        point, face, corner = np.indices(hats.shape).reshape(3, -1)
        entries, where = (
            hats.ravel() * self.shares[face],
            (mesh.faces[face, corner], point * n + face),
        )
        self.to_vertices = csr_array((entries.astype(V.dtype), where))

    def fill(self, rows: slice) -> Integers:
        """Write these rows of V and K. Returns the near pairs, which are left at zero."""
        centres, radii, dtype = self.mesh.centres, self.radii, self.V.dtype
        middle = centres[rows].mean(axis=0)
        spans = cdist(centres, centres[rows])
        spans /= np.maximum(radii[:, None], radii[rows])
        is_close = (spans.min(axis=1) < _DISTANT * self.care) | (self.care >= 1)
        close, distant = np.flatnonzero(is_close), np.flatnonzero(~is_close)
        n, width = spans.shape
        source_of, test_of = np.nonzero(spans[close] < _NEAR * self.care)
        near = source_of * width + test_of

        single, double = np.empty((n, width), dtype), np.empty((3, n, width), dtype)
        single[close], double[:, close] = self._sums(rows, close, middle, near, _ALL_PAIRS)
        single[distant], double[:, distant] = self._sums(
            rows, distant, middle, near[:0], _ONE_TO_ONE
        )
        scale = partial(np.multiply, self.shares[rows, None] / (4 * np.pi))
        self.V[rows] = scale(single.T * self.shares)
        self.K[rows] = scale((self.to_vertices @ double.reshape(3 * n, width)).T)
        return np.array([test_of + rows.start, close[source_of]])

    def _sums(
        self, rows: slice, some: Integers, middle: Floats, near: Integers, pairs: list[list[int]]
    ) -> tuple[Floats, Floats]:
        """[source, row]: 1/r; and its normal derivative, for each of the source's points."""
        dtype, shape = self.V.dtype, (len(some), rows.stop - rows.start)
        # Measured from the rows' middle, |x|² + |y|² - 2x·y loses few digits.
        x, y = ((self.points[..., at] - middle[:, None]).astype(dtype) for at in (rows, some))
        x2, y2 = (np.einsum("pxf,pxf->pf", one, one)[:, None] for one in (x, y))
        tests = np.concatenate([-2 * x, np.ones_like(x2), x2], axis=1)
        sources = np.concatenate([y, y2, np.ones_like(y2)], axis=1)
        normals = self.mesh.normals[some]
        offsets = dot(normals, self.mesh.centres[some] - middle).astype(dtype)[:, None]
        normals = normals.astype(dtype)

        single, double = np.zeros(shape, dtype), np.zeros((3, *shape), dtype)
        square, inverse = np.empty((2, *shape), dtype)
        for test, partners in enumerate(pairs):
            height = normals @ x[test] - offsets
            for source in partners:
                np.matmul(sources[source].T, tests[test], out=square)
                square.ravel()[near] = np.inf
                np.reciprocal(square, out=square)
                single += np.sqrt(square, out=inverse)
                inverse *= square
                inverse *= height
                double[source] += inverse
        if len(partners) == 1:
            single *= 3
            double *= 3
        return single, double
