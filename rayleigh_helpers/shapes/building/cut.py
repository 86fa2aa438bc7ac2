"""The homogeneous results of Boolean operations on shapes.

Bodies that do not touch keep their own meshes, which are refined in narrow gaps. Bodies that touch
or overlap are joined or cut by the library manifold3d.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from ..._support.arrays import found_pairs
from ..._support.checks import Floats
from ..base import FreeShape, Shape
from ..meshing.bodies import bodies, cut, united
from ..meshing.distances import Distance, gap_between
from ..meshing.gaps import NARROW, refined_in_gaps
from ..meshing.mesh import Mesh, joined
from ..meshing.nets import Level
from ..meshing.triangles import lengths
from ..properties.symmetry import Skeleton, grouped_as

TOUCH = 5e-4  # of the smaller body's radius; its surface is known no better
_SWELL = 1e-6  # of a radius; faces that should coincide may miss each other by rounding


def distance_to(shape: Shape) -> Distance:
    return _kept_distance(shape.surface)  # a shape may have no hash, but its methods have one


@lru_cache(maxsize=64)
def _kept_distance(surface: Any) -> Distance:
    shape = surface.__self__
    radius = shape.equivalent_radius
    return Distance(shape.surface(radius / 8), radius / 4)


def gap(one: Shape, other: Shape, most: float = TOUCH) -> float:
    """The distance between the surfaces, over the smaller radius. Beyond `most` it may be inf."""
    one, other = sorted([one, other], key=lambda shape: shape.equivalent_radius)
    radius = one.equivalent_radius
    return _kept_gap(distance_to(one), distance_to(other), most * radius) / radius


_kept_gap = lru_cache(maxsize=64)(gap_between)


def neighbours(shapes: Sequence[Shape], reach: float = TOUCH) -> list[list[int]]:
    """For each shape, those whose bounding boxes come within `reach` times a radius of its own.

    Only they can be that close, which spares the costly test of all pairs.
    """
    low, high = np.array([shape.bounding_box for shape in shapes]).swapaxes(0, 1)
    margins = reach * np.array([shape.equivalent_radius for shape in shapes])
    middles, halves = (low + high) / 2, (high - low) / 2 + margins[:, None]
    # The larger box of each pair finds the other.
    found = KDTree(middles).query_ball_point(middles, 2 * halves.max(axis=1), p=np.inf)
    one, other = found_pairs(found)
    meet = np.all(np.abs(middles[one] - middles[other]) <= halves[one] + halves[other], axis=1)
    near: list[set[int]] = [set() for _ in shapes]
    for i, j in zip(one[meet].tolist(), other[meet].tolist(), strict=True):
        near[i].add(j)
        near[j].add(i)
    return [sorted(others - {i}) for i, others in enumerate(near)]


def near_pairs(shapes: Sequence[Shape], reach: float = TOUCH) -> list[tuple[int, int]]:
    """`neighbours`, with each pair once."""
    if len(shapes) < 2:
        return []
    return [(i, j) for i, near in enumerate(neighbours(shapes, reach)) for j in near if i < j]


def share_within(inner: Shape, outer: Shape) -> float:
    """The fraction of the surface of `inner` that lies in the material of `outer`."""
    centres, around = distance_to(inner).centres, distance_to(outer)
    centres = centres[:: len(centres) // 4000 + 1]
    close = centres[around.is_near_box(centres, around.size)]
    return float(outer.contains(close).sum() / len(centres)) if len(close) else 0


def are_apart(one: Shape, other: Shape) -> bool:
    return gap(one, other) > TOUCH and not share_within(one, other) and not share_within(other, one)


def shared_out(count: int, shapes: list[Shape]) -> list[int]:
    """Divide a budget of `count` triangles among the shapes."""
    needs = np.array([shape.mesh_need for shape in shapes])
    return np.maximum(np.round(count * needs / needs.sum()), 20).astype(int).tolist()


def meshes_with_gaps(shapes: list[Shape], count: int) -> list[Mesh]:
    """Each shape's own mesh, refined where another shape comes near."""
    near: list[list[Shape]] = [[] for _ in shapes]
    for i, j in near_pairs(shapes, NARROW):
        if gap(shapes[i], shapes[j], NARROW) < NARROW:
            near[i].append(shapes[j])
            near[j].append(shapes[i])
    share = 1.0
    for _ in range(3):
        counts = shared_out(round(share * count), shapes)
        meshes = [shape.mesh(n) for shape, n in zip(shapes, counts, strict=True)]
        plain = sum(map(len, meshes))
        meshes = [_refined(*case) for case in zip(meshes, shapes, near, strict=True)]
        growth = sum(map(len, meshes)) / plain
        if share * growth < 1.15:
            break
        share = 1 / growth
    return meshes


def _refined(mesh: Mesh, shape: Shape, near: list[Shape]) -> Mesh:
    if not near or mesh.between is not None:
        return mesh
    wide = NARROW * shape.equivalent_radius

    def widths(points: Floats) -> Floats:
        found = np.full(len(points), np.inf)
        for distance in map(distance_to, near):
            close = np.flatnonzero(distance.roughly(points, wide + distance.size) < np.inf)
            found[close] = np.minimum(found[close], distance(points[close]))
        return found

    return refined_in_gaps(mesh, shape.level_function, lambda own: widths(own.middles) / wide)


def _skeleton(kept: tuple[Shape, ...], removed: tuple[Shape, ...]) -> Skeleton | None:
    holes = [grouped_as("removed", [one.skeleton]) for one in removed]
    return grouped_as("union", [one.skeleton for one in kept] + holes)


@dataclass(frozen=True, eq=False, repr=False)
class Apart(FreeShape):
    """Bodies that do not touch, less cavities that lie wholly within them. Each keeps its mesh."""

    solids: tuple[Shape, ...]
    cavities: tuple[Shape, ...] = ()

    @property
    def _all(self) -> list[Shape]:
        return [*self.solids, *self.cavities]

    @property
    def volume(self) -> float:
        return sum(one.volume for one in self.solids) - sum(one.volume for one in self.cavities)

    @cached_property
    def area(self) -> float:
        return sum(one.area for one in self._all)

    def surface(self, detail: float) -> Floats:
        hollows = [one.surface(detail)[:, ::-1] for one in self.cavities]
        return np.concatenate([one.surface(detail) for one in self.solids] + hollows)

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return _within(self.solids, points) & ~_within(self.cavities, points)

    @property
    def level_function(self) -> Level | None:
        levels = [level for one in self.solids if (level := one.level_function)]
        if self.cavities or len(levels) < len(self.solids):
            return None
        return lambda points: np.min([level(points) for level in levels], axis=0)

    @property
    def skeleton(self) -> Skeleton | None:
        return _skeleton(self.solids, self.cavities)

    def mesh(self, count: int) -> Mesh:
        meshes, n = meshes_with_gaps(self._all, count), len(self.solids)
        return joined(meshes[:n] + [mesh.inside_out() for mesh in meshes[n:]])

    @property
    def is_sharp(self) -> bool:
        return any(one.is_sharp for one in self._all)

    @property
    def mesh_need(self) -> float:
        return sum(one.mesh_need for one in self._all)


@dataclass(frozen=True, eq=False, repr=False)
class Cut(FreeShape):
    """The union of the `kept` shapes, less the `removed`."""

    kept: tuple[Shape, ...]
    removed: tuple[Shape, ...] = ()

    @cached_property
    def _boundaries(self) -> dict[int, Mesh]:
        return {}

    @cached_property
    def _radius(self) -> float:
        return max(one.equivalent_radius for one in self.kept)

    def boundary(self, fineness: int) -> Mesh:
        if fineness not in self._boundaries:
            kept = [self._solid(one, fineness, len(self.kept) > 1) for one in self.kept]
            removed = [self._solid(one, fineness, 3) for one in self.removed]
            job, rounding = "Cutting bodies that touch or overlap", 10 * _SWELL * self._radius
            self._boundaries[fineness] = cut(kept, removed, job, rounding)
        return self._boundaries[fineness]

    def _solid(self, shape: Shape, fineness: int, swell: float) -> Mesh:
        detail = min(shape.equivalent_radius, self._radius) / 2 ** (2 + fineness)
        mesh = united(bodies(shape.surface(detail)))
        outward = mesh.incidence @ mesh.normals
        outward *= swell * _SWELL * self._radius / (lengths(outward)[:, None] + 1e-300)
        return Mesh(mesh.vertices + outward, mesh.faces)

    @property
    def skeleton(self) -> Skeleton | None:
        return _skeleton(self.kept, self.removed)

    @property
    def is_empty(self) -> bool:
        return not len(self.boundary(1)) or self.volume < 1e-5 * self._radius**3

    @cached_property
    def volume(self) -> float:
        return self.boundary(2).volume

    def surface(self, detail: float) -> Floats:
        return self.boundary(int(np.clip(np.log2(self._radius / detail) - 1.5, 0, 4))).triangles

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return _within(self.kept, points) & ~_within(self.removed, points)


def _within(shapes: tuple[Shape, ...], points: Floats) -> NDArray[np.bool_]:
    return np.any([np.zeros(len(points), bool), *(one.contains(points) for one in shapes)], axis=0)
