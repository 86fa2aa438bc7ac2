"""Eigenvalues of a banded matrix, with only the first three rows of its eigenvectors.

That takes O(n²) work and O(n) memory, against n³ and n² for whole eigenvectors. LAPACK can
do it as a singular value decomposition that is applied to three vectors as it goes.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import linalg
from scipy.linalg import cython_lapack

from ..._support.checks import Floats


@cache
def _lapack(name: str) -> Callable[..., None] | None:
    """A routine that SciPy exports to Cython only; None unless it takes plain C integers."""
    capsule = getattr(cython_lapack, "__pyx_capi__", {}).get(name)
    if capsule is None:
        return None
    api, prototype = ctypes.pythonapi, ctypes.PYFUNCTYPE
    signature = prototype(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))(capsule)
    if not signature.startswith(b"void (char *, int *"):
        return None
    pointer_to = prototype(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    address = pointer_to(("PyCapsule_GetPointer", api))(capsule, signature)
    routine = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * (signature.count(b",") + 1))(address)

    def call(job: bytes, *arguments: int | Floats) -> None:
        info = ctypes.c_int()
        pointers = [
            a.ctypes.data if isinstance(a, np.ndarray) else ctypes.byref(ctypes.c_int(a))
            for a in arguments
        ]
        routine(job, *pointers, ctypes.byref(info))
        if info.value:
            raise linalg.LinAlgError(f"LAPACK's {name} failed with code {info.value}")

    return call


def is_positive_definite(bands: Floats) -> bool:
    return bool(linalg.lapack.dpbtrf(bands, lower=1)[1] == 0)


def lowest_eigenvalue(bands: Floats) -> float:
    return float(linalg.eigvals_banded(bands, lower=True, select="i", select_range=(0, 0))[0])


def leading_eigenpairs(bands: Floats) -> tuple[Floats, Floats]:
    """Rising eigenvalues (n,), and each eigenvector's first three entries (n, 3).

    `bands[k, j]` is the element (j + k, j) of a symmetric matrix.
    """
    bidiagonalize, diagonalize = _lapack("dgbbrd"), _lapack("dbdsqr")
    if bidiagonalize is None or diagonalize is None:
        values, vectors = linalg.eig_banded(bands, lower=True)
        return values, vectors[:3].T

    # With matrix + shift = CCᵀ, the eigenvectors are the left singular vectors of C.
    width, n = bands.shape
    shifted = bands.copy()
    shift = 0.0 if is_positive_definite(bands) else 2 * np.abs(bands).max(axis=1).sum()
    shifted[0] += shift
    factor = np.asfortranarray(linalg.cholesky_banded(shifted, lower=True))
    diagonal, upper, work, unused = np.empty(n), np.empty(n), np.empty(4 * n), np.empty(1)
    rows = np.eye(n, 3, order="F")
    results = (diagonal, upper, unused, 1, unused, 1, rows, n, work)
    bidiagonalize(b"N", n, n, 3, width - 1, 0, factor, width, *results)
    diagonalize(b"U", n, 0, 0, 3, *results)
    return diagonal[::-1] ** 2 - shift, rows[::-1]
