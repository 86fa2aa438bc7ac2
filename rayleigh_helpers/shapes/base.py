"""What every shape can tell about itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import Field, dataclass, fields

import numpy as np

from .._support.checks import Floats
from .extent import Extent, extent_of, second_moments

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

    def __repr__(self) -> str:
        """The call that makes this shape."""
        name = "".join(f"_{c.lower()}" if c.isupper() else c for c in type(self).__name__)[1:]
        given = (f.name for f in fields(self) if f.repr and not _is_default(self, f))
        arguments = (f"{field}={getattr(self, field)!r}" for field in given)
        return f"{name}({', '.join(arguments)})"


def _is_default(shape: Shape, field: Field[object]) -> bool:
    value = getattr(shape, field.name)
    return isinstance(value, float) and value == field.default


def require_shape(shape: object) -> None:
    if not isinstance(shape, Shape):
        raise ValueError(
            f"shape must be a shape, such as sphere() or read_shape(path), got {shape!r:.80}"
        )
