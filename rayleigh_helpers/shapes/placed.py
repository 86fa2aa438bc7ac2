"""A shape under an affine map: translated, rotated or stretched."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._support.checks import Floats, Integers
from .._support.letters import printable
from .base import Cells, Shape, Spheres
from .meshing.mesh import Mesh
from .meshing.nets import Level
from .meshing.triangles import total_area
from .properties.closed_forms import Projection
from .properties.extent import Extent
from .properties.parts import Parts
from .properties.symmetry import Skeleton

_MOST_STRETCH = 3  # beyond this, stretched triangles become slivers, so the shape is remeshed


def uniform_scale(matrix: Floats) -> float | None:
    """The matrix's scale factor if that is the same in all directions, and otherwise None."""
    stretches = np.linalg.svdvals(matrix)
    return float(stretches.mean()) if np.ptp(stretches) < 1e-12 * stretches[0] else None


@dataclass(frozen=True, eq=False, repr=False)
class Placed(Shape):
    """The point x of `shape` lies at `matrix`·x + `shift`."""

    shape: Shape
    matrix: Floats
    shift: Floats
    call: str

    def _out(self, points: Floats) -> Floats:
        return points @ self.matrix.T + self.shift

    def _back(self, points: Floats) -> Floats:
        return (points - self.shift) @ np.linalg.inv(self.matrix).T

    def _alike(self, shape: Shape) -> Shape:
        return shape.transformed(self.matrix, self.shift, "")

    @property
    def _scale(self) -> float | None:
        return uniform_scale(self.matrix)

    def transformed(self, matrix: Floats, shift: Floats, call: str) -> Shape:
        both = self.shape.transformed(matrix @ self.matrix, matrix @ self.shift + shift, "")
        return replace(both, call=self.call + call) if isinstance(both, Placed) else both

    @property
    def volume(self) -> float:
        return float(np.linalg.det(self.matrix) * self.shape.volume)

    @cached_property
    def area(self) -> float:
        scale = self._scale
        return scale**2 * self.shape.area if scale else total_area(self.exposed_surface())

    def exposed_surface(self) -> Floats:
        return self._out(self.shape.exposed_surface())

    def surface(self, detail: float) -> Floats:
        return self._out(self.shape.surface(detail / np.cbrt(np.linalg.det(self.matrix))))

    @property
    def level_function(self) -> Level | None:
        level = self.shape.level_function
        return level and (lambda points: level(self._back(points)))

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return self.shape.contains(self._back(points))

    def mesh(self, count: int) -> Mesh:
        if np.linalg.cond(self.matrix) > _MOST_STRETCH and not self.parts:
            return super().mesh(count)
        mesh = self.shape.mesh(count)
        return replace(mesh, vertices=self._out(mesh.vertices))

    @property
    def is_sharp(self) -> bool:
        return self.shape.is_sharp

    @property
    def extent(self) -> Extent:
        return self.shape.extent if self._scale else super().extent

    @property
    def middle(self) -> Floats:
        return self._out(self.shape.middle)

    @property
    def centroid(self) -> Floats:
        return self._out(self.shape.centroid)

    @property
    def closed_form(self) -> Projection | None:
        form = self.shape.closed_form
        if not (form and self._scale):
            return None
        return form._replace(moments=form.moments @ self.matrix.T / self._scale)

    @property
    def skeleton(self) -> Skeleton | None:
        skeleton = self.shape.skeleton
        return skeleton and skeleton.mapped(self.matrix, self.shift)

    @property
    def semi_axes(self) -> tuple[float, float, float] | None:
        axes, stretches = self.shape.semi_axes, self.matrix.diagonal()
        if not axes or self.shift.any() or np.any(self.matrix != np.diag(stretches)):
            return None
        return tuple(np.abs(stretches * axes).tolist())

    @property
    def as_cells(self) -> Cells | None:
        """The cubic cells, provided that their faces stay aligned with the axes."""
        cells, turn = self.shape.as_cells, self.upright[1]
        if not (cells and self._scale and np.allclose(turn, turn.round(), rtol=0, atol=1e-9)):
            return None
        return cells._replace(places=cells.places @ turn.round().astype(int).T)

    @property
    def as_spheres(self) -> Spheres | None:
        spheres = self.shape.as_spheres
        if not (spheres and self._scale):
            return None
        centers, radii = self._out(spheres.centers), self._scale * spheres.radii
        return spheres._replace(centers=centers, radii=radii)

    @property
    def parts(self) -> Parts:
        return self.shape.parts

    @property
    def shares(self) -> tuple[float, ...]:
        return self.shape.shares

    def part_at(self, points: Floats) -> Integers:
        return self.shape.part_at(self._back(points))

    def region(self, part: int) -> Shape:
        return self._alike(self.shape.region(part))

    @property
    def outline(self) -> Shape:
        return self._alike(self.shape.outline) if self.parts else self

    @property
    def n_bodies(self) -> int:
        return self.shape.n_bodies

    @property
    def mesh_need(self) -> float:
        return self.shape.mesh_need

    @property
    def upright(self) -> tuple[Shape, Floats]:
        return (self.shape, self.matrix / self._scale) if self._scale else super().upright

    def grown(self, thickness: float) -> Shape:
        if not self._scale:
            return super().grown(thickness)
        return self._alike(self.shape.grown(thickness / self._scale))

    @printable
    def __repr__(self) -> str:
        return self.call
