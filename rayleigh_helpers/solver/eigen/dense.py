"""The full eigen-solution of Min et al. (2006): slow, plain, and the reference for the rest."""

from __future__ import annotations

import numpy as np

from ..._support.checks import Floats
from ..lattice.dipoles import Dipoles


def dense_bytes(n_dipoles: float) -> float:
    """S, its copy, the eigenvectors, and twice that size of LAPACK's workspace."""
    return 5 * 8 * (3.0 * n_dipoles) ** 2


def dense_modes(dipoles: Dipoles) -> tuple[Floats, Floats]:
    """All 3N form factors L_j and their weights W_j."""
    # Step 1: the matrix. For point dipoles it is S = I/3 + d³A.
    everything = slice(None)
    S = dipoles.block(everything, everything)

    # Step 2: S u_j = L_j u_j. The eigenvectors u_j are the columns of U.
    L, U = np.linalg.eigh(S)

    # Step 3: W_j = (Qᵀu_j)(Qᵀu_j)ᵀ, where Q holds a uniform field along x, y and z.
    Q = dipoles.uniform_fields().reshape(3, -1).T
    moments = U.T @ Q
    W = moments[:, :, None] * moments[:, None, :]
    return L, W
