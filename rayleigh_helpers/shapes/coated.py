"""A core within a shell."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support.checks import Floats, Integers, finite_array, frozen, number
from .._support.units import plain
from .base import Shape, require_one_material
from .closed_forms import Projection, confocal_form
from .extent import Extent
from .meshing.mesh import HOST, Mesh, joined
from .meshing.triangles import area_vectors, extreme_points, lengths, shorten_edges
from .parts import Parts

_MOST_POINTS = 3000


@dataclass(frozen=True, eq=False, repr=False)
class Coated(Shape):
    """The core's point x lies at `scale`·x + `shift`, in the shell's unit."""

    core: Shape
    shell: Shape
    scale: float
    shift: Floats

    @property
    def parts(self) -> Parts:
        return ("core", "shell")

    @property
    def volume(self) -> float:
        return self.shell.volume

    @property
    def core_fraction(self) -> float:
        return self.scale**3 * self.core.volume / self.volume

    @property
    def shares(self) -> tuple[float, ...]:
        return self.core_fraction, 1 - self.core_fraction

    @property
    def extent(self) -> Extent:
        return self.shell.extent

    def surface(self, detail: float) -> Floats:
        return self.shell.surface(detail)

    def core_surface(self, detail: float) -> Floats:
        return self.scale * self.core.surface(detail / self.scale) + self.shift

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return self.shell.contains(points)

    def part_at(self, points: Floats) -> Integers:
        return np.where(self.core.contains((points - self.shift) / self.scale), 0, 1)

    @property
    def is_sharp(self) -> bool:
        return self.shell.is_sharp or self.core.is_sharp

    def mesh(self, count: int) -> Mesh:
        # Triangles follow the curvature and not the size, so each surface counts by its roughness.
        needs = np.square([_roughness(self.shell), _roughness(self.core)])
        counts = np.maximum(np.round(count * needs / needs.sum()), 20).astype(int).tolist()
        outer, core = self.shell.mesh(counts[0]), self.core.mesh(counts[1])
        both = joined([outer, Mesh(self.scale * core.vertices + self.shift, core.faces)])
        return replace(both, between=np.repeat([(1, HOST), (0, 1)], [len(outer), len(core)], 0))

    @property
    def closed_form(self) -> Projection | None:
        if self.shift.any() or not self.core.semi_axes or not self.shell.semi_axes:
            return None
        inner, outer = self.scale * np.array(self.core.semi_axes), np.array(self.shell.semi_axes)
        gaps = outer**2 - inner**2  # all alike, if the two have the same foci
        return confocal_form(inner, outer) if np.ptp(gaps) < 1e-9 * gaps.min() else None

    def __repr__(self) -> str:
        return f"coated({self.core!r}, {self.shell!r}, core_fraction={self.core_fraction:.4g})"


def _roughness(shape: Shape) -> float:
    """Its area, at a fixed volume."""
    radius = shape.equivalent_radius
    return float(lengths(area_vectors(shape.surface(radius / 4))).sum() / radius**2)


def _points_on(triangles: Floats, size: float) -> Floats:
    """Spread over a surface, with those that reach furthest in some direction among them."""
    points = np.unique(shorten_edges(triangles, size).reshape(-1, 3), axis=0)
    return np.vstack([points[:: len(points) // _MOST_POINTS + 1], extreme_points(points, 50)])


def _require_inside(shape: Coated) -> None:
    radius = shape.equivalent_radius * np.cbrt(shape.core_fraction)
    inner = _points_on(shape.core_surface(radius / 16), radius / 4)
    # A little further out, so that a core which only touches the outside is refused too.
    middle = inner.mean(axis=0)
    outside = inner[~shape.shell.contains(middle + (1 + 1e-6) * (inner - middle))]
    if not len(outside):  # a cavity or a dent of the shell may still reach into the core
        outer = _points_on(shape.surface(shape.equivalent_radius / 16), shape.equivalent_radius / 4)
        outside = outer[shape.part_at(outer) == 0]
    if len(outside):
        place = outside[np.linalg.norm(outside - middle, axis=1).argmax()]
        raise ValueError(
            f"the core sticks out of the shell, or touches its surface, near "
            f"{(place.round(3) + 0).tolist()} in the shell's unit. It must lie wholly inside: make "
            "it smaller with core_fraction=, or move it with offset=."
        )


def coated(
    core: Shape,
    shell: Shape,
    *,
    core_fraction: float | None = None,
    offset: ArrayLike = (0, 0, 0),
) -> Coated:
    """A particle with the parts "core" and "shell". The shape `shell` is its outer boundary.

    Args:
        core: a shape of one material.
        shell: a shape of one material that holds the core.
        core_fraction: scales the core to this share of the whole volume, and puts its middle at
            the shell's. Without it, the two shapes share their unit and their origin.
        offset: moves the core, in the shell's unit.

    Returns:
        The Shape. `solve` gives it a Composite.

    >>> import rayleigh_helpers as rh
    >>> rh.coated(rh.sphere(), rh.ellipsoid(2, 2, 4))
    coated(sphere(), ellipsoid(a=2.0, b=2.0, c=4.0), core_fraction=0.0625)
    """
    for name, part in (("core", core), ("shell", shell)):
        require_one_material(part, f"the {name} of a coated particle")
    shift, scale = finite_array("offset", plain("offset", offset, shell.unit)), 1.0
    if shift.shape != (3,):
        raise ValueError(f"offset must be three lengths, got {offset!r:.80}")
    if core_fraction is not None:
        share = number("core_fraction", core_fraction)
        if not 0 < share < 1:
            raise ValueError(f"core_fraction must be above 0 and below 1, got {share:g}")
        scale = float(np.cbrt(share * shell.volume / core.volume))
        shift = shift + shell.middle - scale * core.middle
    elif core.unit is not None and shell.unit is not None:
        scale = core.unit.to(shell.unit)
    elif core.unit is not None or shell.unit is not None:
        raise ValueError(
            "only one of the core and the shell has a unit of length. Give both one, or neither, "
            "or pass core_fraction=."
        )
    shape = Coated(core, shell, scale, frozen(shift), unit=shell.unit)
    _require_inside(shape)
    return shape
