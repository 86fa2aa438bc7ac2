"""All that lies within some distance of a shape: the outside of an even coat."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._support.checks import Floats
from .base import FreeShape, Shape
from .meshing.distances import Distance
from .meshing.nets import Level, surface_net
from .meshing.triangles import enclosed_volume
from .sampling import Grid

_FINEST = 160  # samples along the side of a cube with the volume of the shape's box


@dataclass(frozen=True, eq=False, repr=False)
class Grown(FreeShape):
    core: Shape
    thickness: float

    @cached_property
    def _distance(self) -> Distance:
        radius = self.core.equivalent_radius
        return Distance(self.core.surface(radius / 8), radius / 12)

    @cached_property
    def _nets(self) -> dict[tuple[int, ...], Floats]:
        return {}

    @cached_property
    def volume(self) -> float:
        return enclosed_volume(self.surface((self.core.equivalent_radius + self.thickness) / 12))

    @property
    def level_function(self) -> Level:
        return self._level

    def _level(self, points: Floats) -> Floats:
        distance, most = self._distance, self.thickness + 2 * self._distance.size
        level = distance.roughly(points, most).clip(max=most) - self.thickness
        near = np.abs(level) < distance.size
        level[near] = distance(points[near]) - self.thickness
        # Deep within the core, a point is far from its surface too.
        doubtful = np.flatnonzero(level > -distance.size)
        if len(doubtful):
            level[doubtful[self.core.contains(points[doubtful])]] = -self.thickness
        return level

    def surface(self, detail: float) -> Floats:
        corners = self._distance.triangles
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        box = np.column_stack([low - 1.1 * self.thickness, high + 1.1 * self.thickness])
        sides = np.ptp(box, axis=1)
        # A thin shape needs a few samples across it, whatever the detail.
        thinnest = self.thickness + self.core.equivalent_radius / np.sqrt(self.core.mesh_need) * 4
        spacing = max(min(detail, thinnest) / 2, np.cbrt(sides.prod()) / _FINEST)
        counts = tuple(np.ceil(sides / spacing).astype(int))
        if counts not in self._nets:
            grid = Grid(box, np.array(counts))
            inside = np.argwhere(grid.scan(self._level))
            self._nets[counts] = grid.point(
                surface_net(inside, lambda x: self._level(grid.point(x)))
            )
        return self._nets[counts]

    def grown(self, thickness: float) -> Shape:
        return self.core.grown(self.thickness + thickness)
