"""The full eigen-solution of Min et al. (2006): slow, plain, and the reference for the rest."""

from __future__ import annotations

import numpy as np

from ..._support.checks import Floats
from ...results.modes import Modes


def dense_bytes(order: float) -> float:
    """S, its copy, the eigenvectors, and twice that size of LAPACK's workspace."""
    return 5 * 8 * float(order) ** 2


def dense_modes(S: Floats, Q: Floats) -> Modes:
    """All modes of the symmetric S. The columns of Q hold a uniform field along x, y and z."""
    # S u_j = L_j u_j. The eigenvectors u_j are the columns of U.
    L, U = np.linalg.eigh(S)

    # W_j = (Qᵀu_j)(Qᵀu_j)ᵀ
    moments = U.T @ Q
    W = moments[:, :, None] * moments[:, None, :]
    return Modes(L, W, method="dense")
