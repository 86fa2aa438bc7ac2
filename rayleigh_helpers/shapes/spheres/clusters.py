"""Clusters of spheres, which may be apart, touch or overlap."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from ..._support.arrays import found_pairs, groups, ranges
from ..._support.checks import Floats, Integers, finite_array, frozen, positive_array
from ..._support.letters import printable
from ..._support.machine import IN_BROWSER, require_memory
from ..._support.units import in_one_unit, unit_of
from ..base import Pieces, Shape, Spheres
from ..meshing.bodies import bodies
from ..meshing.fitted import fitted_mesh
from ..meshing.mesh import HOST, Mesh
from ..meshing.nets import Level, surface_net
from ..meshing.touching import parted, sphere_meshes
from ..meshing.triangles import lengths, unit_sphere
from ..placed import uniform_scale
from ..properties.extent import Extent, extent_of
from ..properties.parts import described, numbered_parts, shares_of
from ..properties.symmetry import Skeleton, grouped_as, solid

TOUCHING = 0.01  # of a radius; a shallower overlap shares under 1e-4 of the volume
CONTACT = 1e-3  # of a radius; a gap or an overlap below it is rounding in a file
_ADVICE = "Use fewer spheres or dipoles."


def _close_pairs(centers: Floats, radii: Floats) -> tuple[Integers, Integers, Floats]:
    """Spheres that nearly touch, and their overlap over the smaller radius. Negative is a gap."""
    tree = KDTree(centers)
    reach = 2.1 * radii  # so the larger sphere of each close pair finds the other
    pairs = int(tree.query_ball_point(centers, reach, return_length=True).sum())
    require_memory(150 * pairs, "Finding the overlaps", "Check that the radii are not too large.")
    one, other = found_pairs(tree.query_ball_point(centers, reach))
    larger = (radii[one] > radii[other]) | ((radii[one] == radii[other]) & (one < other))
    one, other = one[larger], other[larger]
    depth = radii[one] + radii[other] - np.linalg.norm(centers[one] - centers[other], axis=1)
    return one, other, depth / radii[other]


def overlap_depths(centers: Floats, radii: Floats) -> Floats:
    """How deep each sphere reaches into another, over the smaller radius. Negative is a gap."""
    *sides, depth = _close_pairs(centers, radii)
    deepest = np.full(len(radii), -np.inf)
    for side in sides:
        np.maximum.at(deepest, side, depth)
    return deepest


def _power(centers: Floats, radii: Floats) -> Callable[[Floats], tuple[Floats, Integers]]:
    """The least power distance |x - c|² - r², negative inside, and the sphere that gives it."""
    top = radii.max() ** 2
    tree = KDTree(np.column_stack([centers, np.sqrt(top - radii**2)]))

    def power(points: Floats) -> tuple[Floats, Integers]:
        distance, owner = tree.query(
            np.column_stack([points, np.zeros(len(points))]), workers=1 if IN_BROWSER else -1
        )
        return distance**2 - top, owner

    return power


def _exposed_shares(centers: Floats, radii: Floats) -> Floats:
    """Of each sphere's surface, the share that lies in no other (Shrake and Rupley 1973)."""
    n = int(np.clip(4e5 / len(radii), 50, 2e4))
    z, angle = (2 * np.arange(n) + 1) / n - 1, np.pi * (3 - np.sqrt(5)) * np.arange(n)
    rho = np.sqrt(1 - z**2)
    spiral = np.column_stack([rho * np.cos(angle), rho * np.sin(angle), z])
    # Each sphere turns the points its own way, so that the errors of a regular array cancel.
    turns = Rotation.from_quat(np.random.default_rng(0).normal(size=(len(radii), 4))).as_matrix()
    points = centers[:, None] + radii[:, None, None] * (spiral @ turns)
    owner = _power(centers, radii)(points.reshape(-1, 3))[1].reshape(len(radii), -1)
    return np.mean(owner == np.arange(len(radii))[:, None], axis=1)


def _points_inside(centers: Floats, radii: Floats) -> Integers:
    """The integer points in any of the spheres, found one axis at a time."""
    owner, left = np.arange(len(radii)), radii**2
    points: Integers = np.zeros((len(radii), 0), int)
    for axis in range(3):
        middle, reach = centers[owner, axis], np.sqrt(np.maximum(left, 0))
        first = np.ceil(middle - reach).astype(int)
        row, value = ranges(first, np.floor(middle + reach).astype(int) - first + 1)
        owner, left = owner[row], left[row] - (value - middle[row]) ** 2
        points = np.column_stack([points[row], value])
    points = points[np.lexsort(points.T)]
    return points[np.append(True, np.diff(points, axis=0).any(axis=1))]


@dataclass(frozen=True, eq=False, repr=False)
class SphereCluster(Pieces):
    centers: Floats
    radii: Floats
    merged_from: float = field(default=TOUCHING, kw_only=True)  # the overlap that makes a neck

    @property
    def shares(self) -> tuple[float, ...]:
        return shares_of(self.labels, self._volumes)

    def part_at(self, points: Floats) -> Integers:
        return self.labels[self.owners(points)] if self.parts else super().part_at(points)

    @property
    def radius_of_gyration(self) -> float:
        """R_g of the centres alone, as Min et al. (2006) define it."""
        return float(np.sqrt(self.centers.var(axis=0).sum()))

    @cached_property
    def overlaps(self) -> Floats:
        return overlap_depths(self.centers, self.radii)

    @property
    def _merged(self) -> np.typing.NDArray[np.bool_]:
        return self.overlaps > self.merged_from

    @property
    def volume(self) -> float:
        return float(self._volumes.sum())

    @cached_property
    def _volumes(self) -> Floats:
        """Shared volume counts once: each point belongs to one sphere only."""
        shares = np.ones(len(self.radii))
        if self._merged.any():
            centers, radii = self.centers[self._merged], self.radii[self._merged]
            fineness = np.clip(np.cbrt(3e4 / len(radii)), 2.2, 30)
            ball = _points_inside(np.full((1, 3), 0.5), np.array([fineness])) - 0.5
            ball = Rotation.from_rotvec([0.3, 0.7, 1.1]).apply(ball)  # askew to every contact
            points = centers[:, None] + radii[:, None, None] * ball / fineness
            owner = _power(centers, radii)(points.reshape(-1, 3))[1].reshape(len(radii), -1)
            shares[self._merged] = np.mean(owner == np.arange(len(radii))[:, None], axis=1)
        return 4 * np.pi / 3 * shares * self.radii**3

    @cached_property
    def area(self) -> float:
        shares, cut = np.ones(len(self.radii)), self.overlaps > 1e-6
        if cut.any():
            shares[cut] = _exposed_shares(self.centers[cut], self.radii[cut])
        return float(4 * np.pi * shares @ self.radii**2)

    @property
    def centroid(self) -> Floats:
        return self._volumes @ self.centers / self.volume

    @property
    def extent(self) -> Extent:
        radii, shares = self.radii / self.equivalent_radius, self.radii**3 / np.sum(self.radii**3)
        r = (self.centers - shares @ self.centers) / self.equivalent_radius
        whole = extent_of((shares * r.T) @ r + np.eye(3) * (shares @ radii**2) / 5)
        one, other, depth = _close_pairs(self.centers, self.radii)
        one, other = one[depth > -CONTACT], other[depth > -CONTACT]
        # Without a ring of contacts, each eddy current stays within its own sphere.
        has_ring = len(one) > len(radii) - 1 - groups(len(radii), one, other).max()
        return whole._replace(
            loops=whole.loops if has_ring else float(shares @ radii**2 / 10),
            closeness=max(whole.closeness, float(6 / 5 * shares**2 @ (1 / radii))),
        )

    def surface(self, detail: float) -> Floats:
        parts = [self._merged_surface(detail)] if self._merged.any() else []
        centers, radii = self.centers[~self._merged], self.radii[~self._merged]
        # Spheres within a factor √2 in size share one mesh.
        fewest = 2 if len(radii) > 100 else 4
        grades = np.ceil(2 * np.log2(np.maximum(radii / detail, 0.5)))
        for grade in np.unique(grades):
            mesh, alike = unit_sphere(2 ** (-grade / 2), fewest), grades == grade
            require_memory(8 * mesh.nbytes * alike.sum(), "Meshing the spheres", _ADVICE)
            spheres = centers[alike, None, None] + radii[alike, None, None, None] * mesh
            parts.append(spheres.reshape(-1, 3, 3))
        return np.concatenate(parts)

    @property
    def level_function(self) -> Level:
        power = _power(self.centers, self.radii)
        return lambda points: power(points)[0]

    @property
    def as_spheres(self) -> Spheres:
        return Spheres(self.centers, self.radii, self.labels, self.overlaps)

    @property
    def is_sharp(self) -> bool:
        return bool(self.overlaps.max() > -TOUCHING)

    @property
    def n_bodies(self) -> int:
        return len(self.radii)

    def _of(self, centers: Floats, radii: Floats) -> SphereCluster:
        return SphereCluster(centers, radii, labels=np.zeros(len(radii), int), unit=self.unit)

    def region(self, part: int) -> Shape:
        return self._of(self.centers[self.labels == part], self.radii[self.labels == part])

    def grown(self, thickness: float) -> Shape:
        return self._of(self.centers, self.radii + thickness)

    def transformed(self, matrix: Floats, shift: Floats, call: str) -> Shape:
        scale = uniform_scale(matrix)
        if not scale:
            return super().transformed(matrix, shift, call)
        cluster = self._of(frozen(self.centers @ matrix.T + shift), frozen(scale * self.radii))
        return replace(cluster, names=self.names, labels=self.labels)

    def boundary(self, fineness: int) -> Mesh:
        necked = replace(self, merged_from=CONTACT)  # only the DDA may ignore a slight overlap
        return bodies(necked.surface(necked.equivalent_radius / 2 ** (2 + fineness)))

    @property
    def skeleton(self) -> Skeleton | None:
        spheres = zip(self.labels, self.centers, self.radii, strict=True)
        return grouped_as("spheres", (solid(f"{i}", at[None], r) for i, at, r in spheres))

    def mesh(self, count: int) -> Mesh:
        if self.overlaps.max() > CONTACT:
            mesh = fitted_mesh(self.boundary, count, self.level_function, is_sharp=True)
        else:
            mesh = sphere_meshes(self.centers, self.radii, count)
        normals, least = mesh.incidence @ mesh.normals, self.radii.min()
        owners = self.owners(mesh.vertices - 0.3 * least * normals / lengths(normals)[:, None])
        mesh = parted(mesh, self.centers, self.radii, owners, CONTACT * least)
        if not self.parts:
            return mesh
        labels = self.labels[owners]
        if np.ptp(labels[mesh.faces], axis=1).any():
            raise ValueError(
                f"The boundary element method cannot mesh the interfaces between the materials of "
                f'{self!r} where its spheres overlap. Use scheme="smooth", the discrete dipole '
                "approximation."
            )
        inside = labels[mesh.faces[:, 0]]
        return replace(mesh, between=np.column_stack([inside, np.full(len(mesh), HOST)]))

    def owners(self, points: Floats) -> Integers:
        """For each point, the sphere that it lies in, or nearest to."""
        return _power(self.centers, self.radii)(points)[1]

    def _merged_surface(self, detail: float) -> Floats:
        centers, radii = self.centers[self._merged], self.radii[self._merged]
        typical = float(np.average(radii, weights=radii**3))
        spacing = min(detail / (2 if typical < 20 * detail else 1), typical / 2.5)
        centers, radii = centers / spacing, radii / spacing
        require_memory(float(radii**2 @ (2000 + 400 * radii)), "Merging spheres", _ADVICE)
        power = _power(centers, radii)
        return spacing * surface_net(_points_inside(centers, radii), lambda x: power(x)[0])

    @printable
    def __repr__(self) -> str:
        low, high = self.radii.min(), self.radii.max()
        radii = f"radius {low:g}" if low == high else f"radii {low:g} to {high:g}"
        return f"sphere_cluster({len(self.radii)} spheres of {radii}{described(self.parts)})"


def sphere_cluster(
    centers: ArrayLike, radii: ArrayLike, parts: Iterable[str] | None = None
) -> SphereCluster:
    """A cluster of spheres. They may differ in size, and may touch or overlap.

    Args:
        centers: (n, 3), in µm or with an astropy unit.
        radii: one number or n, in the same unit.
        parts: the name of each sphere's material, if there are several. Two that overlap meet in
            the plane of their neck.

    Returns:
        The Shape. It also has its `centers`, `radii` and `radius_of_gyration`.

    >>> import rayleigh_helpers as rh
    >>> rh.sphere_cluster([(0, 0, -1), (0, 0, 1)], 1)
    sphere_cluster(2 spheres of radius 1)
    """
    unit = unit_of(centers)
    centers, radii = in_one_unit(centers=centers, radii=radii)
    points, sizes = finite_array("centers", centers), positive_array("radii", radii)
    if points.size == 0:
        raise ValueError("centers is empty: a cluster needs at least one sphere")
    if points.ndim != 2 or points.shape[1] != 3 or sizes.shape not in ((), (len(points),)):
        raise ValueError(
            f"centers must be (n, 3), and radii one number or (n,), "
            f"got {points.shape} and {sizes.shape}"
        )
    names, labels = numbered_parts(parts, len(points), "spheres")
    sizes = frozen(np.broadcast_to(sizes, len(points)))
    cluster = SphereCluster(frozen(points), sizes, names=names, labels=labels, unit=unit)
    if cluster.parts and cluster.overlaps.max() >= 2 - CONTACT:
        raise ValueError(
            f"sphere {cluster.overlaps.argmax()} and another lie one within the other, so their "
            "materials are ambiguous. For an inclusion, use coated(core, shell)."
        )
    return cluster
