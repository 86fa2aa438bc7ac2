"""Form factors of ellipsoids."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import elliprd

from .._support.checks import Floats, positive_array, require


def ellipsoid_form_factors(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Floats:
    """(3, ...): L along each semi-axis. Carlson's R_D does not cancel near the sphere."""
    axes = np.array(np.broadcast_arrays(a, b, c), float)
    axes /= axes.max(axis=0)
    require("the ratio of the semi-axes", axes, axes > 1e-50, "above 1e-50")
    squares = axes**2
    return axes.prod(axis=0) / 3 * elliprd(np.roll(squares, 1, 0), np.roll(squares, 2, 0), squares)


def spheroid_form_factor(aspect_ratio: ArrayLike) -> Floats:
    """L along the rotation axis b of a spheroid with `aspect_ratio` a/b.

    >>> spheroid_form_factor([0.5, 1, 2]).round(4)
    array([0.1736, 0.3333, 0.5272])
    """
    ratio = positive_array("aspect_ratio", aspect_ratio)
    return ellipsoid_form_factors(ratio, ratio, 1)[2]


def spheroid_aspect_ratio(L: Floats) -> Floats:
    """The inverse, for 0 < L < 1, by bisection of the logarithm."""
    logarithm = np.zeros_like(L)
    for step in 32 * 0.5 ** np.arange(58):
        logarithm += step * np.sign(L - spheroid_form_factor(np.exp(logarithm)))
    return np.exp(logarithm)
