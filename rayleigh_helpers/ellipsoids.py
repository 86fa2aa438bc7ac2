"""Form factors of ellipsoids."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import elliprd

from ._checks import Floats, require


def ellipsoid_form_factors(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Floats:
    """(3, ...): L along each semi-axis. Carlson's R_D does not cancel near the sphere."""
    axes = np.array(np.broadcast_arrays(a, b, c), float)
    axes /= axes.max(axis=0)
    require("the ratio of the semi-axes", axes, axes > 1e-50, "above 1e-50")
    squares = axes**2
    return axes.prod(axis=0) / 3 * elliprd(np.roll(squares, 1, 0), np.roll(squares, 2, 0), squares)
