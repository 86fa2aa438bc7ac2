"""Boolean operations on shapes (constructive solid geometry): `union` and `difference`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..._support.arrays import grouped, groups
from ..._support.checks import Floats, Integers
from ..._support.diagnostics import DataWarning, warn
from ..._support.letters import printable
from ..._support.optional import optional
from ..base import FreeShape, Shape, require_shape, sized
from ..meshing.mesh import HOST, SEAM, Mesh, joined
from ..meshing.nets import Level
from ..properties.parts import Parts
from ..properties.symmetry import Skeleton, grouped_as
from ..solids.primitives import HollowSphere
from ..spheres.clusters import CONTACT, sphere_cluster
from .cut import (
    TOUCH,
    Apart,
    Cut,
    are_apart,
    distance_to,
    gap,
    meshes_with_gaps,
    near_pairs,
    neighbours,
    share_within,
    shared_out,
)


@dataclass(frozen=True, eq=False, repr=False)
class Combined(FreeShape):
    """What `union` and `difference` give. `regions` holds one shape for each material."""

    whole: Shape
    regions: tuple[Shape, ...]
    names: Parts
    pieces: tuple[Shape, ...]  # the shapes that it was made from
    call: str
    is_hollowed: bool = False

    @property
    def volume(self) -> float:
        return self.whole.volume

    @cached_property
    def area(self) -> float:
        return self.whole.area

    def surface(self, detail: float) -> Floats:
        return self.whole.surface(detail)

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return self.whole.contains(points)

    @property
    def level_function(self) -> Level | None:
        return self.whole.level_function

    @cached_property
    def _has_seams(self) -> bool:
        regions = self.regions
        return not all(are_apart(regions[i], regions[j]) for i, j in near_pairs(regions))

    def mesh(self, count: int) -> Mesh:
        """Each material is meshed alone, so the two meshes of an interface need not match."""
        if not self.parts:
            return self.whole.mesh(count)
        if not self._has_seams:
            meshes = meshes_with_gaps(list(self.regions), count)
        else:
            counts = shared_out(count, list(self.regions))
            meshes = [one.mesh(n) for one, n in zip(self.regions, counts, strict=True)]
        before = SEAM if self._has_seams else HOST
        return joined([mesh.of_part(part, before) for part, mesh in enumerate(meshes)])

    @property
    def skeleton(self) -> Skeleton | None:
        parts = (grouped_as(part, [one.skeleton]) for part, one in enumerate(self.regions))
        return grouped_as("parts", parts)

    @property
    def is_sharp(self) -> bool:
        return any(one.is_sharp for one in self.regions)

    @property
    def parts(self) -> Parts:
        return self.names

    @property
    def shares(self) -> tuple[float, ...]:
        total = sum(one.volume for one in self.regions)
        return tuple(one.volume / total for one in self.regions)

    def part_at(self, points: Floats) -> Integers:
        if not self.parts or not len(points):
            return super().part_at(points)
        within = np.array([one.contains(points) for one in self.regions])
        labels, outside = within.argmax(axis=0), ~within.any(axis=0)
        labels[outside] = np.argmin([distance_to(one)(points[outside]) for one in self.regions], 0)
        return labels

    def region(self, part: int) -> Shape:
        return self.regions[part]

    @property
    def outline(self) -> Shape:
        return replace(self, regions=(self.whole,), names=()) if self.parts else self

    @property
    def n_bodies(self) -> int:
        return sum(one.n_bodies for one in self.pieces)

    @property
    def mesh_need(self) -> float:
        return sum(one.mesh_need for one in self.regions)

    def grown(self, thickness: float) -> Shape:
        if self.is_hollowed:
            return super().grown(thickness)
        return _united([one.grown(thickness) for one in self.pieces])

    @printable
    def __repr__(self) -> str:
        return self.call


def _united(shapes: list[Shape]) -> Shape:
    """The union of shapes of one material."""
    pairs = near_pairs(shapes)
    links = np.array([(i, j) for i, j in pairs if not are_apart(shapes[i], shapes[j])], int)
    if len(links):
        optional("manifold3d", "Uniting bodies that touch or overlap")
    solids = []
    for group in grouped(np.arange(len(shapes)), groups(len(shapes), *links.reshape(-1, 2).T)):
        solids.append(Cut(tuple(shapes[i] for i in group)) if len(group) > 1 else shapes[group[0]])
    return Apart(tuple(solids)) if len(solids) > 1 else solids[0]


def _less(shape: Shape, others: list[Shape]) -> Shape | None:
    """`shape` minus the `others`, all of one material. None if nothing is left."""
    others = [other for other in others if not are_apart(shape, other)]
    if not others:
        return shape
    removed = _united(others)
    if gap(shape, removed) > TOUCH:
        inner, outer = share_within(removed, shape), share_within(shape, removed)
        if (inner, outer) == (1, 0):
            return Apart((shape,), (removed,))
        if outer == 1:
            return None
    rest = Cut((shape,), (removed,))
    return None if rest.is_empty else rest


def _in_one_unit(shapes: Iterable[Shape]) -> list[Shape]:
    listed = list(shapes)
    for shape in listed:
        require_shape(shape)
    unit = listed[0].unit
    if any((shape.unit is None) != (unit is None) for shape in listed):
        raise ValueError("only some of the shapes have a unit of length. Give all one, or none.")
    scaled = (one if one.unit == unit else one.scaled(one.unit.to(unit)) for one in listed)
    return list(scaled)


def _names(shapes: list[Shape], parts: Iterable[str | None] | None) -> list[Parts]:
    """For each shape, the names of its materials."""
    given = [None] * len(shapes) if parts is None else list(parts)
    if isinstance(parts, str) or len(given) != len(shapes):
        raise ValueError(f"parts must list one name for each of the {len(shapes)} shapes")
    if not any(given) and not any(shape.parts for shape in shapes):
        return [("",)] * len(shapes)
    names: list[Parts] = []
    for shape, name in zip(shapes, given, strict=True):
        if shape.parts and name is not None:
            raise ValueError(f"{shape!r:.80} has its own parts, so its name in parts must be None")
        if not shape.parts and not (isinstance(name, str) and name):
            raise ValueError(f'parts must name the material of {shape!r:.80}, such as "ice"')
        names.append(shape.parts or (str(name),))
    return names


def _as_cluster(shapes: list[Shape], names: list[Parts]) -> Shape | None:
    """The union as a sphere cluster, so that the multipole expansion applies, or else None.

    A cluster would split an overlap between two materials, whereas here the later one takes it.
    """
    spheres = [shape.as_spheres for shape in shapes if shape.as_spheres]
    if len(spheres) < len(shapes):
        return None
    centers, radii = np.vstack([s.centers for s in spheres]), np.hstack([s.radii for s in spheres])
    parts = [own[i] for own, one in zip(names, spheres, strict=True) for i in one.labels]
    if parts[0] and sphere_cluster(centers, radii).overlaps.max() > CONTACT:
        return None
    return sphere_cluster(centers, radii, parts if parts[0] else None)


def union(*shapes: Shape, parts: Iterable[str | None] | None = None) -> Shape:
    """One particle of several shapes, which may be apart, touch or overlap.

    A narrow gap gets a finer mesh. Bodies that touch or overlap need the package manifold3d.

    Args:
        shapes: all in one unit of length. Put them in place with `moved`, `rotated` and `scaled`.
            The union has a real size only if each of them has one.
        parts: the name of each one's material, or None for one that has parts of its own. Where
            two overlap, the later one's material fills the overlap.

    Returns:
        The Shape.

    >>> import rayleigh_helpers as rh
    >>> dimer = rh.union(rh.rod(4), rh.rod(4).moved((0, 0, 1.05)))
    >>> round(dimer.volume / rh.rod(4).volume, 6)
    2.0
    """
    if not shapes:
        raise ValueError("union needs at least one shape")
    if isinstance(shapes[0], list | tuple):
        raise ValueError("union takes the shapes one by one: call union(*shapes)")
    listed = _in_one_unit(shapes)
    names = _names(listed, parts)
    has_size, unit = all(shape.has_size for shape in listed), listed[0].unit
    cluster = _as_cluster(listed, names)
    if cluster:
        return sized(cluster, has_size, unit)
    whole = _united([shape.outline for shape in listed])
    regions = _regions(listed, names) if names[0][0] else {}
    shown = [f"{shape!r:.100}" for shape in listed[:3]] + ["..."] * (len(listed) > 3)
    call, each = f"union({', '.join(shown)})", tuple(regions.values()) or (whole,)
    return Combined(whole, each, tuple(regions), tuple(listed), call, unit=unit, has_size=has_size)


def _regions(shapes: list[Shape], names: list[Parts]) -> dict[str, Shape]:
    """The region of each material. An overlap belongs to the later shape."""
    found: dict[str, list[Shape]] = {name: [] for own in names for name in own}
    regions = [
        [(name, shape.region(part)) for part, name in enumerate(own)]
        for shape, own in zip(shapes, names, strict=True)
    ]
    for i, near in reversed(list(enumerate(neighbours(shapes)))):
        later = [named for j in near[::-1] if j > i for named in regions[j]]
        for name, region in regions[i]:
            rest = _less(region, [one for other, one in later if other != name])
            found[name] += [rest] if rest else []
    for name in found:
        if not found[name]:
            raise ValueError(f"nothing is left of the part {name!r}: later shapes cover it")
    return {name: _united(rests) for name, rests in found.items()}


def difference(shape: Shape, removed: Shape) -> Shape:
    """What is left of a shape when another is taken out of it.

    A cavity that lies wholly inside needs nothing more. Any other cut needs the package manifold3d.

    Args:
        shape: the shape to cut. A composite particle keeps its materials.
        removed: the shape to take out, in the same unit of length. There is a warning if the two
            do not overlap. What is left has a real size only if both have one.

    Returns:
        The Shape.

    >>> import rayleigh_helpers as rh
    >>> round(rh.difference(rh.box(2, 2, 2), rh.box(1, 1, 1)).volume, 6)
    7.0
    """
    shape, removed = _in_one_unit([shape, removed])
    return sized(_hollowed(shape, removed), shape.has_size and removed.has_size, shape.unit)


def _hollowed(shape: Shape, removed: Shape) -> Shape:
    if shape.as_spheres and removed.as_spheres and shape.closed_form and removed.closed_form:
        (center, radius, *_), (other, hollow, *_) = shape.as_spheres, removed.as_spheres
        if np.abs(center - other).max() < 1e-12 * radius[0] < radius[0] - hollow[0]:
            ball = HollowSphere(float(hollow[0] / radius[0]) ** 3)
            return ball.transformed(radius[0] * np.eye(3), center[0], f".scaled({radius[0]:g})")
    outline = shape.outline
    whole = _less(outline, [removed.outline])
    if whole is None:
        raise ValueError("nothing is left of the shape: all of it lies within the removed one")
    if whole is outline:
        warn("The removed shape misses the other, so nothing is taken out.", DataWarning)
        return shape
    regions = [_less(shape.region(i), [removed.outline]) for i in range(len(shape.parts))]
    if None in regions:
        lost = shape.parts[regions.index(None)]
        raise ValueError(f"nothing is left of the part {lost!r}: it lies within the removed shape")
    call = f"difference({shape!r:.100}, {removed!r:.100})"
    left = tuple(filter(None, regions)) or (whole,)
    return Combined(whole, left, shape.parts, (shape,), call, is_hollowed=True)
