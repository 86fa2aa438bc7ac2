"""Core–shell particles: a core inside a given shell, or under a coat of uniform thickness."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._support.checks import Floats, Integers, frozen, number, positive
from ..._support.letters import printable
from ..._support.units import plain
from ..base import Shape, require_one_material, require_shape, sized, three_lengths
from ..meshing.mesh import HOST, SEAM, Mesh, compact, joined
from ..meshing.offsets import thin_layer
from ..meshing.triangles import extreme_points, shorten_edges
from ..placed import Placed
from ..properties.closed_forms import Projection, confocal_form
from ..properties.extent import Extent
from ..properties.parts import Parts
from ..properties.symmetry import Skeleton, grouped_as
from ..spheres.clusters import CONTACT, TOUCHING
from .cut import Apart, shared_out

_MOST_POINTS = 3000


@dataclass(frozen=True, eq=False, repr=False)
class Coated(Shape):
    """The core's point x lies at `scale`·x + `shift`, in the shell's unit."""

    core: Shape
    shell: Shape
    scale: float
    shift: Floats
    name: str = "shell"
    thickness: float | None = None

    @cached_property
    def _placed(self) -> Shape:
        return Placed(self.core, self.scale * np.eye(3), self.shift, repr(self.core))

    @property
    def parts(self) -> Parts:
        return (*(self.core.parts or ("core",)), self.name)

    @cached_property
    def volume(self) -> float:
        t, spheres = self.thickness, self.shell.as_spheres
        if not (
            t and spheres and spheres.overlaps.max() > TOUCHING and t < spheres.radii.mean() / 3
        ):
            return self.shell.volume
        # The volume of merged spheres is sampled, too roughly for a thin coat's share of it.
        # So the area is integrated over the thickness, by two-point Gauss quadrature.
        heights = t * (1 + np.array([-1, 1]) / np.sqrt(3)) / 2
        return self.core.volume + t * float(np.mean([self.core.grown(h).area for h in heights]))

    @cached_property
    def area(self) -> float:
        return self.shell.area

    @property
    def core_fraction(self) -> float:
        return self.scale**3 * self.core.volume / self.volume

    @property
    def shares(self) -> tuple[float, ...]:
        return *(self.core_fraction * share for share in self.core.shares), 1 - self.core_fraction

    @property
    def centroid(self) -> Floats:
        return self.shell.centroid

    @property
    def extent(self) -> Extent:
        return self.shell.extent

    def surface(self, detail: float) -> Floats:
        return self.shell.surface(detail)

    def core_surface(self, detail: float) -> Floats:
        return self._placed.surface(detail)

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return self.shell.contains(points)

    def part_at(self, points: Floats) -> Integers:
        labels, within = np.full(len(points), len(self.parts) - 1), self._placed.contains(points)
        labels[within] = self._placed.part_at(points[within])
        return labels

    def region(self, part: int) -> Shape:
        if part < len(self.parts) - 1:
            return self._placed.region(part)
        return Apart((self.shell,), (self._placed.outline,))

    @property
    def outline(self) -> Shape:
        return self.shell

    @property
    def n_bodies(self) -> int:
        return self.core.n_bodies

    @property
    def mesh_need(self) -> float:
        return self.shell.mesh_need + self.core.mesh_need

    def grown(self, thickness: float) -> Shape:
        return self.shell.grown(thickness)

    @property
    def skeleton(self) -> Skeleton | None:
        core = grouped_as("core", [self._placed.skeleton])
        return grouped_as("coated", [core, self.shell.skeleton])

    @property
    def is_sharp(self) -> bool:
        return self.shell.is_sharp or self.core.is_sharp

    def mesh(self, count: int) -> Mesh:
        own, counts = len(self.parts) - 1, shared_out(count, [self.shell, self.core])
        core = self._placed.mesh(counts[1])
        between = np.tile([0, HOST], (len(core), 1)) if core.between is None else core.between
        if HOST in between:
            skin = compact(core.vertices, core.faces[between[:, 1] == HOST])
            inner = [replace(core, between=np.where(between == HOST, own, between))]
        else:
            skin = self._placed.outline.mesh(counts[1] // 2)
            inner = [core, skin.inside_out().of_part(own, SEAM)]
        return joined([self._outer_mesh(skin, counts[0]).of_part(own), *inner])

    def _outer_mesh(self, skin: Mesh, count: int) -> Mesh:
        """A thin coat offsets `skin`, the core's outer mesh. Independent meshes would cross."""
        spheres = self.core.as_spheres
        are_alike = spheres and spheres.overlaps.max() <= CONTACT  # all balls have the same facets
        if self.thickness and not are_alike and (outer := thin_layer(skin, self.thickness)):
            return outer
        return self.shell.mesh(count)

    @property
    def closed_form(self) -> Projection | None:
        if self.shift.any() or not self.core.semi_axes or not self.shell.semi_axes:
            return None
        inner, outer = self.scale * np.array(self.core.semi_axes), np.array(self.shell.semi_axes)
        gaps = outer**2 - inner**2  # all alike, if the two have the same foci
        return confocal_form(inner, outer) if np.ptp(gaps) < 1e-9 * gaps.min() else None

    @printable
    def __repr__(self) -> str:
        name = "" if self.name == "shell" else f", name={self.name!r}"
        if self.thickness:
            return f"coated({self.core!r}, thickness={self.thickness:g}{name})"
        fraction = f"core_fraction={self.core_fraction:.4g}"
        return f"coated({self.core!r}, {self.shell!r}, {fraction}{name})"


def _points_on(triangles: Floats, size: float) -> Floats:
    """Sample points on a surface, including the outermost ones in many directions."""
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
        outside = outer[shape.part_at(outer) < len(shape.parts) - 1]
    if len(outside):
        place = outside[np.linalg.norm(outside - middle, axis=1).argmax()]
        raise ValueError(
            f"the core sticks out of the shell, or touches its surface, near "
            f"{(place.round(3) + 0).tolist()} in the shell's unit. It must lie wholly inside: make "
            "it smaller with core_fraction=, or move it with offset=."
        )


def coated(
    core: Shape,
    shell: Shape | None = None,
    *,
    thickness: float | None = None,
    name: str = "shell",
    core_fraction: float | None = None,
    offset: ArrayLike = (0, 0, 0),
) -> Coated:
    """A core–shell particle. Coat the result again for a further layer.

    Args:
        core: any shape. Its material is named "core", unless it has named `parts` already.
        shell: the outer boundary, a shape of one material that holds the core.
        thickness: that of a uniform coat, to be given in place of `shell`. It is in µm for a
            core with real dimensions, or in the core's astropy unit if that has one. A core of
            proportions has its own unit: rod(3) has the length 1, so thickness=0.005 is 0.5 % of
            its length. Such a coat lines the core's hollows too, and fills the narrow ones.
        name: the name of the shell's material, by which it is later given a refractive index.
        core_fraction: scales the core to this fraction of the whole volume, and puts its centre at
            the shell's. Without it, the two shapes share their unit and their origin.
        offset: moves the core, in the shell's unit.

    Returns:
        The Shape. `solve` gives it a Composite. It has a real size if the core and the shell have
        one. With `thickness` the core alone decides, and with `core_fraction` the shell.

    >>> import rayleigh_helpers as rh
    >>> rh.coated(rh.rod(length=0.09, diameter=0.03), thickness=0.005)  # a coat of 5 nm
    coated(rod(length=0.09, diameter=0.03), thickness=0.005)
    >>> rh.coated(rh.sphere(), rh.ellipsoid(2, 2, 4))
    coated(sphere(), ellipsoid(a=2.0, b=2.0, c=4.0), core_fraction=0.0625)
    >>> rh.coated(rh.coated(rh.rod(3), thickness=0.05), thickness=0.1, name="ice").parts
    ('core', 'shell', 'ice')
    """
    require_shape(core)
    if not isinstance(name, str) or not name or name in (core.parts or ("core",)):
        raise ValueError(f'name must be new, such as name="mantle", and {name!r:.60} is not')
    if (shell is None) == (thickness is None):
        raise ValueError("coated needs either a shell or a thickness=, and not both")
    if shell is None:
        if core_fraction is not None or np.any(offset):
            raise ValueError(
                "a coat of uniform thickness follows its core, so takes no core_fraction or offset"
            )
        thickness = positive("thickness", plain("thickness", thickness, core.unit))
        shell = sized(core.grown(thickness), core.has_size, core.unit)
        shape = Coated(core, shell, 1.0, np.zeros(3), name, thickness)
        return sized(shape, core.has_size, core.unit)
    require_one_material(shell, "the shell of a coated particle")
    shift, scale = three_lengths("offset", offset, shell.unit), 1.0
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
    has_size = shell.has_size and (core.has_size or core_fraction is not None)
    shape = Coated(core, shell, scale, frozen(shift), name, unit=shell.unit, has_size=has_size)
    _require_inside(shape)
    return shape
