"""Eigenmodes in closed form, for ellipsoids, hollow spheres and confocal coated ellipsoids."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..results.particles.base import Result
from ..results.particles.composite import Composite
from ..results.particles.modes import Modes
from ..results.retardation.series import Retardation
from ..shapes.base import Shape, require_shape
from ..shapes.properties.closed_forms import Projection


def exact_modes(shape: Shape) -> Any:
    """Give the quasistatic eigenmodes of a shape that has a closed form, with no numerical error.

    Args:
        shape: a sphere, spheroid, ellipsoid or hollow sphere, or a coated ellipsoid whose core
            has the same foci. The unit of length does not matter.

    Returns:
        `Modes`, with the form factors (depolarization factors) and their weights, or a `Composite`
        for a coated shape.

    >>> import rayleigh_helpers as rh
    >>> rh.exact_modes(rh.spheroid(0.5)).form_factors.round(4)
    array([0.4132, 0.4132, 0.1736])
    """
    require_shape(shape)
    form = shape.closed_form
    if form is None:
        raise ValueError(
            "shape must be a sphere, spheroid, ellipsoid or hollow sphere to have exact modes, or "
            f"a coated one with a confocal core, got {shape!r:.120}. Use solve(shape)."
        )
    result = Composite(shape.parts, shape.shares, *form) if shape.parts else _modes(form)
    made = {"shape": repr(shape), "scheme": "exact", "method": "exact", "extent": shape.extent}
    centroid = shape.centroid / shape.equivalent_radius
    return result.labelled(**made, radius_um=shape.radius_um, centroid=centroid).as_exact()


def exact_crystal(modes: Modes) -> Composite:
    """An ellipsoid's α/V = (N + χ⁻¹)⁻¹, where N is its tensor of form factors."""
    N = np.tensordot(modes.form_factors, modes.weights, 1)
    made = {"shape": modes.shape, "scheme": "exact", "method": "exact", "extent": modes.extent}
    result = Composite((), (1.0,), N, np.eye(3), np.arange(3), anisotropic=True)
    return result.labelled(**made, radius_um=modes.radius_um, centroid=modes.centroid).as_exact()


def is_ellipsoid(shape: Shape) -> bool:
    """Whether it is a solid ellipsoid of one material, which a uniform field polarizes evenly."""
    return shape.closed_form is not None and len(shape.closed_form.labels) == 3


def with_retardation_of(solved: Result, exact: Any, shape: Shape) -> Result:
    """Add to a closed form the retardation from `solved`, a numerical solve of the same shape."""

    def retardation(one: Any) -> Retardation:
        form = shape.closed_form
        if form is None or not is_ellipsoid(shape):
            return one.delay
        # An ellipsoid's first three basis fields, the uniform ones, couple to no other.
        S, Q = one.delay.matrix.copy(), one.delay.moments[:3] @ one.delay.axes @ form.moments.T
        S[:3] = S[:, :3] = 0
        S[:3, :3] = Q @ form.matrix @ Q.T
        return replace(one.delay, matrix=S)

    twin = replace(exact.twin, delay=retardation(solved.twin))
    return replace(exact, delay=retardation(solved), twin=twin)


def _modes(form: Projection) -> Modes:
    """For one material, a closed form's matrix is diagonal."""
    L, W = np.diag(form.matrix), form.moments[:, :, None] * form.moments[:, None]
    if len(L) > 3:  # an ellipsoid keeps one mode for each axis. Else, equal ones are merged
        L, place = np.unique(L, return_inverse=True)
        W = np.array([W[place == mode].sum(axis=0) for mode in range(len(L))])
    bright = W.any(axis=(1, 2))
    return Modes(L[bright], W[bright])
