"""Modes in closed form."""

from __future__ import annotations

import numpy as np

from ..results.ellipsoids import ellipsoid_form_factors
from ..results.modes import Modes
from ..shapes.base import Shape
from ..shapes.solids import Ellipsoidal, HollowSphere
from .eigen.settings import Settings


def exact_modes(shape: Shape) -> Modes:
    """The modes of a sphere, spheroid, ellipsoid or hollow sphere, without a lattice.

    >>> import rayleigh_helpers as rh
    >>> rh.exact_modes(rh.spheroid(0.5)).form_factors.round(4)
    array([0.4132, 0.4132, 0.1736])
    """
    if isinstance(shape, Ellipsoidal):
        L = ellipsoid_form_factors(*shape.semi_axes)
        W = np.eye(3)[:, :, None] * np.eye(3)[:, None, :]
    elif isinstance(shape, HollowSphere):
        f = shape.hollow_fraction
        root = np.sqrt(8 * f + 1)
        low = 4 * (1 - f) / (3 * (3 + root))  # 1/2 - root/6, without its cancellation
        L = np.array([low, 1 - low])
        W = np.multiply.outer([root + 1, root - 1], np.eye(3)) / (2 * root)
    else:
        raise ValueError(
            "shape must be a sphere, spheroid, ellipsoid or hollow sphere to have exact modes, "
            f"got {shape!r:.80}. Use solve(shape)."
        )
    bright = W.any(axis=(1, 2))
    return Modes(
        L[bright], W[bright], shape=repr(shape), scheme="exact", method="exact", extent=shape.extent
    ).as_exact()


class ExactScheme:
    unit, rate = "closed form", np.inf

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        self._modes = exact_modes(shape)

    def modes(self, size: int | None) -> Modes:
        return self._modes

    def sizes(self) -> list[int]:
        return [1]

    def obstacle(self) -> str:
        return ""
