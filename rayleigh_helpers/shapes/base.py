"""What every shape can tell about itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import Field, dataclass, fields

import numpy as np
from numpy.typing import NDArray

from .._support.checks import Floats, Integers
from .extent import Extent, extent_of, second_moments
from .parts import Parts
from .surfaces import centroid, encloses

Level = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False, repr=False)
class Shape(ABC):
    """A particle's geometry, in a length unit that never matters."""

    @property
    @abstractmethod
    def volume(self) -> float:
        """The material volume, in the shape's own unit."""

    @abstractmethod
    def surface(self, detail: float) -> Floats:
        """The closed boundary, as (n, 3, 3) triangles that run anticlockwise seen from outside.

        It is true to the shape well below the length `detail`.
        """

    @property
    def level_function(self) -> Level | None:
        """Of (n, 3) points, and negative inside. None where the facets of `surface` are exact."""
        return None

    @property
    def equivalent_radius(self) -> float:
        """The radius of the sphere with the same material volume."""
        return float(np.cbrt(3 * self.volume / (4 * np.pi)))

    @property
    def extent(self) -> Extent:
        """How far the material is spread, in units of `equivalent_radius`."""
        radius = self.equivalent_radius
        return extent_of(second_moments(self.surface(radius / 2)) / radius**2)

    @property
    def middle(self) -> Floats:
        """The origin of a shape with a formula. Others have their centre of mass."""
        return np.zeros(3)

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each of the (n, 3) points lies in the material."""
        if level := self.level_function:
            return level(points) < 0
        return encloses(self.surface(self.equivalent_radius / 16), points)

    @property
    def parts(self) -> Parts:
        """The names of its materials, if it has several."""
        return ()

    @property
    def shares(self) -> tuple[float, ...]:
        """Of the volume, for each part."""
        return (1.0,)

    def part_at(self, points: Floats) -> Integers:
        """For each point in or near the material, its place in `parts`."""
        return np.zeros(len(points), int)

    def __repr__(self) -> str:
        """The call that makes this shape."""
        name = "".join(f"_{c.lower()}" if c.isupper() else c for c in type(self).__name__)[1:]
        given = (f.name for f in fields(self) if f.repr and not _is_default(self, f))
        arguments = (f"{field}={getattr(self, field)!r}" for field in given)
        return f"{name}({', '.join(arguments)})"


class FreeShape(Shape):
    """One that lies wherever its maker put it."""

    @property
    def middle(self) -> Floats:
        return centroid(self.surface(self.equivalent_radius / 8))


def _is_default(shape: Shape, field: Field[object]) -> bool:
    value = getattr(shape, field.name)
    return isinstance(value, float) and value == field.default


def require_shape(shape: object) -> None:
    if not isinstance(shape, Shape):
        raise ValueError(
            f"shape must be a shape, such as sphere() or read_shape(path), got {shape!r:.80}"
        )


def require_one_material(shape: Shape, job: str) -> None:
    require_shape(shape)
    if shape.parts:
        raise ValueError(
            f"{job} must be of one material, and this shape has the parts {', '.join(shape.parts)}"
        )
