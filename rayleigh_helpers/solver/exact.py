"""Modes in closed form."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import linalg

from .._support.checks import Floats
from ..results.composite import Composite
from ..results.ellipsoids import ellipsoid_form_factors
from ..results.modes import Modes
from ..shapes.base import Shape
from ..shapes.coated import Coated
from ..shapes.solids import Ellipsoidal, HollowSphere
from .eigen.settings import Settings


def exact_modes(shape: Shape) -> Any:
    """The modes of a sphere, spheroid, ellipsoid or hollow sphere, without a lattice.

    A coated ellipsoid with a confocal core gives its Composite.

    >>> import rayleigh_helpers as rh
    >>> rh.exact_modes(rh.spheroid(0.5)).form_factors.round(4)
    array([0.4132, 0.4132, 0.1736])
    """
    if getattr(shape, "parts", ()):
        return exact_composite(shape)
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


def confocal_axes(shape: Shape) -> tuple[Floats, Floats] | None:
    """The semi-axes of a core and its shell, if they are ellipsoids with the same foci."""
    if not isinstance(shape, Coated) or shape.shift.any():
        return None
    if not isinstance(shape.core, Ellipsoidal) or not isinstance(shape.shell, Ellipsoidal):
        return None
    inner, outer = shape.scale * np.array(shape.core.semi_axes), np.array(shape.shell.semi_axes)
    return (inner, outer) if np.ptp(gaps := outer**2 - inner**2) < 1e-9 * gaps.min() else None


def exact_composite(shape: Shape) -> Composite:
    """Along each axis, three patterns hold the whole answer (Bohren and Huffman 1983, §5.4).

    They are a uniform polarization of the core, one of the shell, and the core's field there.
    """
    if (axes := confocal_axes(shape)) is None:
        raise ValueError(
            "of several materials, only a coated sphere or ellipsoid with a confocal core has an "
            f"exact solution, got {shape!r:.120}. Use solve(shape)."
        )
    f, matrices, moments = shape.shares[0], [], []
    for inner, outer in zip(*(ellipsoid_form_factors(*one) for one in axes), strict=True):
        own, escaping, mean = inner * (1 - inner), f * outer * (1 - outer), f * (outer - inner)
        overlaps = np.array([[f, 0, 0], [0, 1 - f, mean], [0, mean, f * (own - escaping)]])
        images = [[inner, 0, 1], [outer - inner, outer, -1], [own - escaping, -escaping, 1 - inner]]
        root = np.linalg.cholesky(overlaps).T
        matrices.append(root @ np.transpose(images) @ np.linalg.inv(root))
        moments.append(root @ [[1], [1], [0]])
    S, Q, labels = linalg.block_diag(*matrices), linalg.block_diag(*moments), np.tile([0, 1, 1], 3)
    made: dict[str, Any] = {"shape": repr(shape), "scheme": "exact", "method": "exact"}
    return Composite(
        shape.parts, shape.shares, S, Q, labels, extent=shape.extent, **made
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
