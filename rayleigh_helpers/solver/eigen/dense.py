"""All eigenmodes by dense diagonalization, as in Min et al. (2006): slow, but the simplest way."""

from __future__ import annotations

import numpy as np

from ..._support.checks import Floats
from ...results.particles.modes import Modes
from ...shapes.properties.closed_forms import Projection


def dense_modes(*blocks: Projection) -> Modes:
    """All modes of the symmetric S, which may come as several blocks that do not couple."""
    L, W = map(np.concatenate, zip(*map(_eigenmodes, blocks), strict=True))
    rising = np.argsort(L, kind="stable")
    return Modes(L[rising], W[rising], method="dense")


def _eigenmodes(block: Projection) -> tuple[Floats, Floats]:
    """The columns of Q hold a uniform field along x, y and z."""
    S, Q, _ = block
    # S u_j = L_j u_j. The eigenvectors u_j are the columns of U.
    L, U = np.linalg.eigh(S)

    # W_j = (Qᵀu_j)(Qᵀu_j)ᵀ
    moments = U.T @ Q
    return L, moments[:, :, None] * moments[:, None, :]
