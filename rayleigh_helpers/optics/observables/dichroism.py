"""Circular dichroism in random orientation.

A mesh of an achiral shape may be slightly chiral, and no refinement gives that noise a relative
accuracy. So unless a shape is plainly chiral, a first solve only tells whether the dichroism stands
out from its own error.
"""

from __future__ import annotations

from concurrent.futures import Executor
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import Complexes, Floats
from ..._support.diagnostics import collected_warnings, one_warning, warn
from ...results.retardation.beams import from_all_sides
from ...results.retardation.harmonics import DIPOLES, order_of, plane_waves
from ...results.retardation.tmatrix import TMatrix
from ...shapes.base import Shape
from ...shapes.meshing.triangles import mass_moments
from ...shapes.properties.extent import Extent
from ...shapes.properties.symmetry import mirrors_of
from ..evaluation.answer import DEFAULT_ACCURACY, Answer, answer
from ..evaluation.observable import FAINTEST, Observable, Quantity, ratio, real_columns
from ..inputs.cases import Case, Target, cases_of, listed, shapes_of
from ..inputs.illumination import Matter, Substance, require_particle
from .values import carrying

_NAME = "circular dichroism"
_AT_FIRST = 0.05  # of the extinction: the least dichroism that the first solve is accurate for
_SIGNIFICANT = 5  # times its error
_PROBES = 2000  # points that compare a shape with its mirror images


@cache
def _handedness(count: int) -> Complexes:
    """The mean of y* yᵀ over waves that turn from x to y along z, less that of their opposites."""
    directions, fields, weights = from_all_sides(order_of(count))
    first = plane_waves(directions, fields, count)
    second = plane_waves(directions, np.cross(directions, fields), count)
    return 2j * (weights * first.T) @ second


class Dichroism(Observable):
    """Its sums: the mean forward amplitude, and its difference between the two polarizations."""

    n_linear, is_angular, needs_retardation = 4, False, True

    def __init__(self, weakest: float) -> None:
        """Below this share of the extinction, the error is taken relative to that share."""
        self.weakest = weakest

    @property
    def is_sensitive(self) -> bool:
        return True

    def sums(self, T: TMatrix) -> Floats:
        forward = np.einsum("pii", T.matrix) / DIPOLES
        return real_columns(forward, np.tensordot(T.matrix, _handedness(T.size)))

    def quantities(self, sums: Floats) -> dict[str, Quantity]:
        extinction, dichroism = sums[..., 1], sums[..., 3]
        # Where a band changes its sign, the optical rotation shows how strong the band is.
        sine = ratio(extinction, np.hypot(sums[..., 0], extinction))
        band = np.maximum(abs(dichroism), sine * np.hypot(sums[..., 2], dichroism))
        scale = np.maximum(band, self.weakest * extinction)
        return {_NAME: Quantity(dichroism, scale), "extinction": Quantity(extinction, extinction)}

    def in_any_phase(self, sums: Floats, change: Floats) -> Floats:
        moved = super().in_any_phase(sums, change)
        moved[..., 1] = np.hypot(change[..., 0], change[..., 1])
        moved[..., 3] = np.maximum(abs(moved[..., 3]), np.hypot(change[..., 2], change[..., 3]))
        return moved

    def phase(self, extent: Extent) -> float:
        return 2 / 3 * extent.gyration


class Achiral(Dichroism):
    """For a shape with a mirror plane, where any dichroism would be the mesh's."""

    def sums(self, T: TMatrix) -> Floats:
        return super().sums(T) * (1, 1, 0, 0) + 0.0


def circular_dichroism(
    particle: Target,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike | None = None,
    *,
    medium: Substance = 1,
    accuracy: float | None = None,
    size_weights: ArrayLike | None = None,
    executor: Executor | None = None,
) -> Floats:
    """The extinction of left less that of right circular light in µm², in random orientation.

    Left is positive helicity: the field (1, 1j, 0) for light along +z. It is 0 for a particle with
    a mirror plane. For a fixed particle, subtract two `cross_sections` with `field=(1, ±1j, 0)` and
    `direction=(0, 0, 1)`. The arrays broadcast together.

    Given a chiral shape, it refines until the dichroism has the `accuracy`. For a nearly symmetric
    shape, a list or a solved particle, a result within five times its `error` of 0 stands without
    a warning, if that error is below `accuracy`/20 of the extinction.

    Args:
        particle: a shape, a list of shapes to average, or a particle solved with retardation.
        material: a name such as "gold", a Material, or refractive indices n + ik. For a particle
            with parts, a dict that has one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, in µm. None takes the shape's own
            lengths, as µm.
        medium: the transparent host: a name such as "water", a Material, or a real index.
        accuracy: for shapes, the relative error to stay below in each band of wavelengths. None is
            0.02. For a dichroism below 10⁻⁴ of the extinction, it is relative to that share.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each. The
            result is then the mean per particle.
        executor: solves a list of shapes in parallel, as in `cross_sections`.

    Returns:
        The difference in µm². It also has its `error`, and the solved `particle` for the next call.

    >>> import numpy as np
    >>> import rayleigh_helpers as rh
    >>> t = np.arange(4) * np.pi / 2
    >>> centers = np.column_stack([0.015 * np.cos(t), 0.015 * np.sin(t), 0.016 * t / np.pi])
    >>> helix = rh.sphere_cluster(centers, 0.01)
    >>> print(np.sign(rh.circular_dichroism(helix, "gold", [0.53, 0.58], medium="water")))
    [-1.  1.]
    """
    particle = listed(particle)
    shapes = shapes_of(particle) or []
    with one_warning():
        if not shapes:
            _require_retardation(particle)
        cases = cases_of(
            particle, material, wavelength, radius, medium, size_weights, whole_tensor=True
        )
        # A crystal's axes can make a symmetric shape chiral.
        if shapes and all(map(_has_mirror, shapes)) and not cases[0].is_anisotropic:
            found = answer(particle, cases, Achiral(_AT_FIRST), accuracy, executor)
        elif len(shapes) == 1 and _is_plainly_chiral(shapes[0]):
            found = answer(particle, cases, Dichroism(FAINTEST), accuracy, executor)
        else:
            found = _if_significant(particle, cases, accuracy, executor)
    factor = 4 * np.pi / cases[0].light.k  # the optical theorem
    error = factor * found.errors[_NAME] if found.errors else None
    return carrying(factor * found.sums[..., 3], error, found.particle)


def _has_mirror(shape: Shape) -> bool:
    return len(mirrors_of(shape.skeleton).normals) > 0


def _is_plainly_chiral(shape: Shape) -> bool:
    """Whether its inversion, and its mirror images across all the likely axes, differ from it."""
    radius = shape.equivalent_radius
    centre, moments = mass_moments(shape.surface(radius / 8))
    low, high = shape.bounding_box
    points = np.random.default_rng(0).uniform(low, high, (_PROBES, 3))
    arms = points[shape.contains(points)] - centre
    normals = np.vstack([np.linalg.eigh(moments)[1].T, np.eye(3)])
    images = [-arms, *(arms - 2 * np.outer(arms @ normal, normal) for normal in normals)]
    return all(np.sum(~shape.contains(centre + image)) > 0.01 * len(arms) for image in images)


def _if_significant(
    particle: Any, cases: list[Case], accuracy: float | None, executor: Executor | None
) -> Answer:
    """Hold the dichroism to a relative accuracy only if it differs from 0."""
    with collected_warnings() as notes:
        found = answer(particle, cases, Dichroism(_AT_FIRST), accuracy, executor)
    if found.errors:
        error, extinction = found.errors[_NAME], found.sums[..., 1]
        dichroism, scale, *_ = Dichroism(FAINTEST).quantities(found.sums)[_NAME]
        excess = ratio(abs(dichroism) - _SIGNIFICANT * error, extinction)
        if excess.sum() > 0 and np.any(error > (accuracy or DEFAULT_ACCURACY) * scale):
            return answer(particle, cases, Dichroism(FAINTEST), accuracy, executor)
    for note in notes:
        warn(*note)
    return found


def _require_retardation(particle: Any) -> None:
    require_particle(particle)
    if not getattr(particle.members[0], "delay", None):
        raise ValueError(
            f"Circular dichroism needs retardation, which {particle!r:.80} lacks. Pass the shape "
            "itself, or use solve(shape, finite_size=True)."
        )
