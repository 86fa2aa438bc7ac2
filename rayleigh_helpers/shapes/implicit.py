"""Particles given by the sign of a function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats, Integers, finite_array, frozen
from .._support.diagnostics import DataWarning, warn
from .._support.machine import require_memory
from .base import FreeShape, Level
from .surfaces import enclosed_volume, surface_net

UserLevel = Callable[[Floats, Floats, Floats], ArrayLike]

_FIRST_SAMPLES, _MOST_SAMPLES = 48, 400  # along each axis


@dataclass(frozen=True, eq=False, repr=False)
class ImplicitShape(FreeShape):
    level: UserLevel
    bounds: Floats
    samples: int = _FIRST_SAMPLES  # along each axis; enough to see the thinnest part

    @cached_property
    def volume(self) -> float:
        return enclosed_volume(self.surface(np.inf))

    def surface(self, detail: float) -> Floats:
        counts = np.maximum(np.ceil(2 * np.ptp(self.bounds, axis=1) / detail), self.samples)
        require_memory(4 * counts.prod(), "Sampling the shape", "Use fewer dipoles.")

        inside = np.argwhere(self._scan(counts.astype(int)))
        if not len(inside):
            raise ValueError("the shape is too thin to be found again; give it tighter bounds")
        net = surface_net(inside, lambda points: self._bounded((points + 0.5) / counts))
        return self._place((net + 0.5) / counts)

    @property
    def level_function(self) -> Level:
        return lambda points: self._bounded((points - self.bounds[:, 0]) / np.ptp(self.bounds, 1))

    def _bounded(self, unit_points: Floats) -> Floats:
        values = self._evaluate(np.clip(unit_points, 0, 1))
        return np.where(((unit_points < 0) | (unit_points > 1)).any(axis=-1), np.inf, values)

    def _place(self, unit_points: Floats) -> Floats:
        return self.bounds[:, 0] + unit_points * np.ptp(self.bounds, axis=1)

    def _evaluate(self, unit_points: Floats) -> Floats:
        """`level` at points given as fractions of the bounds."""
        points = self._place(unit_points)
        values = np.asarray(self.level(*np.moveaxis(points, -1, 0).copy()))
        if values.dtype.kind not in "if" or values.shape not in (points.shape[:-1], ()):
            raise ValueError(
                "level(x, y, z) must return one real number per point, negative inside, got "
                f"{values.dtype} of shape {values.shape}. For a mask, use np.where(mask, -1, 1)."
            )
        values = np.broadcast_to(values, points.shape[:-1]).astype(float)
        if np.isnan(values).any():
            raise ValueError(f"level is NaN at {points[np.isnan(values)][0].tolist()}")
        return values

    def _scan(self, counts: Integers) -> np.typing.NDArray[np.bool_]:
        x, y, z = ((np.arange(n) + 0.5) / n for n in counts)
        slabs = np.array_split(x, min(len(x), 1 + counts.prod() // 2**18))
        grids = (np.stack(np.meshgrid(slab, y, z, indexing="ij"), axis=-1) for slab in slabs)
        return np.concatenate([self._evaluate(grid) < 0 for grid in grids])

    def __repr__(self) -> str:
        name = getattr(self.level, "__name__", "level")
        return f"implicit_shape({name}, bounds={self.bounds.tolist()})"


def _is_cut_by_bounds(shape: ImplicitShape) -> bool:
    ticks = np.linspace(0, 1, 65)
    faces = np.stack(np.meshgrid([0.0, 1.0], ticks, ticks), axis=-1)
    values = shape._evaluate(np.stack([np.roll(faces, axis, axis=-1) for axis in range(3)]))
    inner = shape._evaluate(0.01 + 0.98 * faces)
    rounding = 1e-9 * np.abs(inner[np.isfinite(inner)]).max(initial=0)
    return bool(np.any(values < -rounding))


def _thin_share(inside: np.typing.NDArray[np.bool_]) -> float:
    """The share of the inside samples that have no neighbour along some axis."""
    padded = np.pad(inside, 1)
    alone = [~np.roll(padded, 1, axis) & ~np.roll(padded, -1, axis) for axis in range(3)]
    return float(np.sum(padded & np.any(alone, axis=0)) / inside.sum())


def _resolved(shape: ImplicitShape) -> ImplicitShape:
    """Sample ever more finely, then closer in, until the particle is seen well."""
    while True:
        inside = shape._scan(np.full(3, shape.samples))
        if inside.sum() >= 4000 and _thin_share(inside) < 0.02:
            return shape
        if inside.any() and shape.samples >= 4 * _FIRST_SAMPLES:
            seen = np.argwhere(inside)
            box = np.clip(np.stack([seen.min(0) - 2, seen.max(0) + 3]) / shape.samples, 0, 1)
            if np.ptp(box, axis=0).prod() < 1 / 64:
                return _resolved(ImplicitShape(shape.level, frozen(shape._place(box).T)))
        if 2 * shape.samples > _MOST_SAMPLES:
            break
        shape = replace(shape, samples=2 * shape.samples)
    if not inside.any():
        raise ValueError(
            "the shape is empty: level is nowhere negative inside bounds. "
            "Check its sign, or tighten bounds if the particle is tiny."
        )
    warn(
        f"Parts of the shape are thinner than 1/{shape.samples} of bounds and may get holes. "
        "Tighten bounds, or give the shape as a mesh.",
        DataWarning,
    )
    return shape


def implicit_shape(level: UserLevel, bounds: ArrayLike) -> ImplicitShape:
    """The region where ``level(x, y, z) < 0``, within ((x0, x1), (y0, y1), (z0, z1)).

    `level` takes arrays. Only its sign matters, so it need not be a distance, or smooth.

    >>> ball = implicit_shape(lambda x, y, z: x**2 + y**2 + z**2 - 1, [(-1, 1)] * 3)
    >>> round(ball.equivalent_radius, 2)
    1.0
    """
    if not callable(level):
        raise ValueError(f"level must be a function of x, y and z, got {level!r:.80}")
    box = finite_array("bounds", bounds)
    if box.shape != (3, 2) or np.any(box[:, 0] >= box[:, 1]):
        raise ValueError(
            f"bounds must be ((x0, x1), (y0, y1), (z0, z1)), each rising, got {box.tolist()}"
        )
    shape = _resolved(ImplicitShape(level, frozen(box)))
    if _is_cut_by_bounds(shape):
        warn(
            "level is negative on the edge of bounds, so the particle is cut off there. "
            "Widen bounds, or put the cut into level if you mean it.",
            DataWarning,
        )
    return shape
