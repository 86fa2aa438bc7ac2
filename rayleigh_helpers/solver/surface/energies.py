"""From a mesh to the symmetric operator S whose eigenvalues are the form factors.

In one material the polarization is ∇u, with u harmonic. A mode's form factor is the field energy A
of its surface charge ∂u/∂n, over G = ∫|∇u|² dV. Both are quadratic forms in u on the surface:

    V (∂u/∂n) = B u,   B = ½ + K        A = BᵀV⁻¹B        G = A + D

D is the energy of the surface current n × ∇u. As neither A nor D is negative, L lies in [0, 1].
"""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

import numpy as np
from scipy import linalg
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from ..._support.checks import Floats
from ..._support.machine import Map, cores
from ...shapes.surfaces import enclosed_volume
from .layers import layer_matrices, runs
from .mesh import Mesh, slenderness

_THREADS_UP_TO = 12_000  # OpenBLAS's threaded Cholesky factorization crashes near order 16,000


def surface_operator(mesh: Mesh, dtype: type, care: float = 1) -> tuple[Floats, Floats, float]:
    """S, the uniform fields Q as columns, and the share of the area that lies inside material."""
    mesh = mesh.normalized()
    mesh = Mesh(mesh.vertices, mesh.faces[KDTree(mesh.triangles.mean(axis=1), 4).indices])
    with cores() as parallel_map:
        V, B = layer_matrices(mesh, dtype, care, parallel_map)
        G = current_energy(mesh, V, parallel_map)
    buried = add_jump(mesh, B)
    blas = linalg.get_blas_funcs
    # The transposes are Fortran's order, in which LAPACK works in place.
    root = _cholesky(V.T)
    charges = blas("trsm", [V])(1, root, B.T, side=1, lower=1, trans_a=1, overwrite_b=1)
    del V, root
    with _safe_threads(len(G)):
        A = blas("syrk", [G])(1, charges, lower=1)
    del B, charges
    X = lift_constants(mesh, A)
    G += A
    root = _cholesky(G)
    S, _ = linalg.get_lapack_funcs("sygst", [A])(A, root, lower=1, overwrite_a=1)
    S += np.tril(S, -1).T
    Q = blas("trmm", [G])(1, root, X.astype(dtype), lower=1, trans_a=1)
    return S.T, Q.astype(float) / np.sqrt(enclosed_volume(mesh.triangles)), buried


def error_gain(mesh: Mesh) -> float:
    """How much a sharp band may magnify errors in V and K: much, for thin shapes and slivers.

    The triangles' own energies must cancel down to the volume. A thin shape also has a small L,
    and so a narrower resonance.
    """
    mesh = mesh.normalized()
    volume = enclosed_volume(mesh.triangles)
    thinness = mesh.areas.sum() ** 1.5 / (6 * np.sqrt(np.pi) * volume)  # 1 for a sphere
    return float(slenderness(mesh.triangles) @ np.sqrt(mesh.areas) / volume * max(1, thinness / 4))


def operator_bytes(n_triangles: float, itemsize: int) -> float:
    """V, B and D, and the nearby pairs."""
    return 1.75 * itemsize * float(n_triangles) ** 2 + 40_000.0 * n_triangles


def _safe_threads(order: int) -> AbstractContextManager[object]:
    return cores() if order > _THREADS_UP_TO else nullcontext()


def _cholesky(matrix: Floats) -> Floats:
    with _safe_threads(len(matrix)):
        return linalg.cholesky(matrix, lower=True, overwrite_a=True, check_finite=False)


def current_energy(mesh: Mesh, V: Floats, parallel_map: Map) -> Floats:
    """D = Σ_k C_kᵀ V C_k, where C_k holds component k of n × ∇(hat) on each triangle."""
    opposite = np.roll(mesh.triangles, 1, axis=1) - np.roll(mesh.triangles, -1, axis=1)
    currents = (opposite / (2 * mesh.areas[:, None, None])).astype(V.dtype)
    where = (mesh.faces.ravel(), np.arange(3 * len(mesh)) // 3)
    transposes = [csr_array((currents[..., k].ravel(), where)) for k in range(3)]
    D: Floats = np.empty((len(mesh.vertices),) * 2, V.dtype, order="F")

    def fill(part: slice) -> None:
        D[:, part] = sum(C @ (C[part] @ V).T for C in transposes)

    list(parallel_map(fill, runs(len(D), max(48, 200_000 // len(V)))))
    return D


def add_jump(mesh: Mesh, K: Floats) -> float:
    """Turn K into B = ½ + K, such that a constant u has no charge at all.

    By Gauss's law K sums to -½ on a true boundary, and to -3/2 on a triangle inside material.
    """
    jump = -K.sum(axis=1, dtype=float)
    K[np.arange(len(mesh))[:, None], mesh.faces] += jump[:, None] / 3
    return float(mesh.areas @ (np.abs(jump / mesh.areas - 0.5) > 0.25) / mesh.areas.sum())


def lift_constants(mesh: Mesh, A: Floats) -> Floats:
    """A constant u on a piece of material is no mode. Make it one, dark and at L = 1.

    Returns the vertices, each measured from the middle of its piece so that it stays dark.
    """
    X, piece, areas = mesh.vertices.copy(), mesh.pieces(), mesh.incidence @ mesh.areas / 3
    for members in np.split(np.argsort(piece, kind="stable"), np.bincount(piece).cumsum()[:-1]):
        mean = areas[members] / areas[members].sum()
        X[members] -= mean @ X[members]
        column = np.zeros(len(A), A.dtype)
        column[members] = mean
        scale = np.sqrt(areas[members].sum())  # as large as the energies of the other modes
        linalg.get_blas_funcs("syr", [A])(scale, column, lower=1, a=A, overwrite_a=1)
    return X
