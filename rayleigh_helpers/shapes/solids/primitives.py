"""The geometry of ellipsoids, boxes, cylinders and tori. `standard.py` has their constructors."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.special import elliprg

from ..._support.arrays import cube_of_offsets
from ..._support.checks import Floats
from ..._support.letters import printable
from ..base import Shape, Spheres
from ..meshing.mesh import Mesh, joined
from ..meshing.nets import Level
from ..meshing.structured import ball, graded_box, graded_cylinder, graded_mesh, graded_torus
from ..meshing.triangles import cube_quads, halve, quarter, revolve, unit_sphere
from ..placed import Placed, uniform_scale
from ..properties.closed_forms import Projection, ellipsoid_form_factors, hollow_sphere_form
from ..properties.extent import Extent, extent_of
from ..properties.symmetry import Skeleton, solid


class Ellipsoidal(Shape):
    is_sharp = False

    @property
    def semi_axes(self) -> tuple[float, float, float]:
        return (1.0, 1.0, 1.0)

    @property
    def volume(self) -> float:
        return float(4 * np.pi / 3 * np.prod(self.semi_axes))

    @cached_property
    def area(self) -> float:
        """By Carlson's R_G (DLMF 19.33.1)."""
        a, b, c = self.semi_axes
        return float(4 * np.pi * elliprg((a * b) ** 2, (b * c) ** 2, (c * a) ** 2))

    def surface(self, detail: float) -> Floats:
        return unit_sphere(detail / self.equivalent_radius) * self.semi_axes

    @property
    def centroid(self) -> Floats:
        return np.zeros(3)

    @property
    def extent(self) -> Extent:
        return extent_of(np.diag(np.square(np.divide(self.semi_axes, self.equivalent_radius))) / 5)

    @property
    def level_function(self) -> Level:
        return lambda points: np.linalg.norm(points / self.semi_axes, axis=-1) - 1

    @property
    def skeleton(self) -> Skeleton:
        return solid("convex", None, np.array(self.semi_axes))

    def mesh(self, count: int) -> Mesh:
        return ball(count, self.semi_axes)

    @property
    def closed_form(self) -> Projection:
        S = np.diag(ellipsoid_form_factors(*self.semi_axes))
        return Projection(S, np.eye(3), np.zeros(3, int))

    @property
    def as_spheres(self) -> Spheres | None:
        if np.ptp(self.semi_axes) > 1e-12 * self.semi_axes[0]:
            return None
        radii = np.array(self.semi_axes[:1])
        return Spheres(np.zeros((1, 3)), radii, np.zeros(1, int), np.array([-np.inf]))

    def grown(self, thickness: float) -> Shape:
        if not self.as_spheres:
            return super().grown(thickness)
        radius = self.semi_axes[0] + thickness
        return Ellipsoid(radius, radius, radius, unit=self.unit)

    def transformed(self, matrix: Floats, shift: Floats, call: str) -> Shape:
        """An ellipsoid stays one."""
        stretched = matrix * self.semi_axes
        axes = np.linalg.norm(stretched, axis=0)
        if (
            np.allclose(stretched, np.diag(axes), rtol=0, atol=1e-12 * axes.min())
            and not shift.any()
        ):
            return Ellipsoid(*axes.tolist(), unit=self.unit)
        if uniform_scale(matrix):
            return super().transformed(matrix, shift, call)
        turn, axes, _ = np.linalg.svd(stretched)
        turn *= np.sign(np.linalg.det(turn))
        return Placed(Ellipsoid(*axes.tolist()), turn, shift, f"{self!r}{call}", unit=self.unit)


class Sphere(Ellipsoidal):
    pass


@dataclass(frozen=True, repr=False)
class Spheroid(Ellipsoidal):
    aspect_ratio: float

    @property
    def semi_axes(self) -> tuple[float, float, float]:
        return (self.aspect_ratio, self.aspect_ratio, 1.0)


@dataclass(frozen=True, repr=False)
class Ellipsoid(Ellipsoidal):
    a: float
    b: float
    c: float

    @property
    def semi_axes(self) -> tuple[float, float, float]:
        return (self.a, self.b, self.c)


@dataclass(frozen=True, repr=False)
class HollowSphere(Shape):
    hollow_fraction: float
    is_sharp = False

    @property
    def volume(self) -> float:
        return 4 * np.pi / 3 * (1 - self.hollow_fraction)

    @cached_property
    def area(self) -> float:
        return 4 * np.pi * (1 + self.hollow_fraction ** (2 / 3))

    def surface(self, detail: float) -> Floats:
        outer = unit_sphere(detail)
        return np.concatenate([outer, np.cbrt(self.hollow_fraction) * outer[:, ::-1]])

    @property
    def centroid(self) -> Floats:
        return np.zeros(3)

    @property
    def extent(self) -> Extent:
        f = self.hollow_fraction
        return extent_of(np.eye(3) * (1 - f ** (5 / 3)) / (1 - f) ** (5 / 3) / 5)

    @property
    def level_function(self) -> Level:
        def level(points: Floats) -> Floats:
            r = np.linalg.norm(points, axis=-1)
            return np.maximum(r - 1, np.cbrt(self.hollow_fraction) - r)

        return level

    @property
    def skeleton(self) -> Skeleton:
        return solid("hollow", None, 1, np.cbrt(self.hollow_fraction))

    def mesh(self, count: int) -> Mesh:
        if self.hollow_fraction < 1e-12:
            return ball(count)
        outer = ball(count // 2)  # both walls alike, or a thin shell's would cross
        cavity = Mesh(np.cbrt(self.hollow_fraction) * outer.vertices, outer.faces[:, ::-1])
        return joined([outer, cavity])

    @property
    def closed_form(self) -> Projection:
        return hollow_sphere_form(self.hollow_fraction)


@dataclass(frozen=True, repr=False)
class Box(Shape):
    a: float
    b: float
    c: float
    rounding: float = 0.0

    @property
    def core(self) -> Floats:
        """The half sides of the sharp box that lies `rounding` below the surface."""
        return np.array([self.a, self.b, self.c]) / 2 - self.rounding

    @property
    def volume(self) -> float:
        (a, b, c), r = (2 * self.core).tolist(), self.rounding
        slabs, edges = 2 * r * (a * b + b * c + c * a), np.pi * r**2 * (a + b + c)
        return a * b * c + slabs + edges + 4 * np.pi / 3 * r**3

    @cached_property
    def area(self) -> float:
        (a, b, c), r = (2 * self.core).tolist(), self.rounding
        return 2 * (a * b + b * c + c * a) + 2 * np.pi * r * (a + b + c) + 4 * np.pi * r**2

    def surface(self, detail: float) -> Floats:
        if not self.rounding:
            return halve(cube_quads(np.array([-1.0, 1.0]))) * (self.a, self.b, self.c) / 2
        # A sphere, pulled apart at its three mirror planes.
        ticks = np.tan(np.linspace(1e-30, np.pi / 4, _divisions(self.rounding, detail) // 8 + 1))
        quads = cube_quads(np.concatenate([-ticks[::-1], ticks]))
        ball = quads / np.linalg.norm(quads, axis=-1, keepdims=True)
        return quarter(np.sign(quads) * self.core + self.rounding * ball)

    @property
    def level_function(self) -> Level | None:
        if not self.rounding:
            return None
        return lambda points: _box_distance(np.abs(points) - self.core) - self.rounding

    @property
    def skeleton(self) -> Skeleton:
        return solid("convex", (2 * cube_of_offsets(2) - 1) * self.core, self.rounding)

    def mesh(self, count: int) -> Mesh:
        rule = partial(graded_box, self.core, self.rounding)
        return graded_mesh(rule, count, self.equivalent_radius, self.level_function)

    @property
    def is_sharp(self) -> bool:
        return not self.rounding

    def grown(self, thickness: float) -> Shape:
        a, b, c = (side + 2 * thickness for side in (self.a, self.b, self.c))
        return Box(a, b, c, self.rounding + thickness, unit=self.unit)

    def transformed(self, matrix: Floats, shift: Floats, call: str) -> Shape:
        """A sharp box that is stretched along its sides stays a box."""
        stretches = np.linalg.norm(matrix, axis=0)
        if self.rounding or uniform_scale(matrix) or not uniform_scale(matrix / stretches):
            return super().transformed(matrix, shift, call)
        box = Box(*(stretches * (self.a, self.b, self.c)).tolist())
        return Placed(box, matrix / stretches, shift, f"{self!r}{call}", unit=self.unit)


@dataclass(frozen=True, repr=False)
class Cylinder(Shape):
    """A cylinder of length 1 along z."""

    aspect_ratio: float
    rounding: float = 0.0

    @property
    def measures(self) -> tuple[float, float, float]:
        """The rim's radius of curvature r, and the radius and half length, each less r."""
        r = self.rounding * self.aspect_ratio
        return r, self.aspect_ratio / 2 - r, max(0.5 - r, 0)

    @property
    def volume(self) -> float:
        r, radius, half = self.measures
        ends = 2 * r * radius**2 + np.pi * r**2 * radius + 4 / 3 * r**3
        return np.pi * (2 * half * (radius + r) ** 2 + ends)

    @cached_property
    def area(self) -> float:
        r, radius, half = self.measures
        ends = 2 * radius**2 + 2 * np.pi * r * radius + 4 * r**2
        return np.pi * (4 * half * (radius + r) + ends)

    def surface(self, detail: float) -> Floats:
        r, radius, half = self.measures
        angle = np.linspace(0, np.pi / 2, _divisions(r, detail) // 4 + 1 if r else 1)
        rho = np.append(0, radius + r * np.sin(angle))
        z = np.append(half + r, half + r * np.cos(angle))
        profile = np.append(rho, rho[::-1]), np.append(z, -z[::-1])
        return quarter(revolve(*profile, _divisions(radius + r, detail)))

    @property
    def level_function(self) -> Level:
        r, *core = self.measures
        return lambda points: _box_distance(np.abs(_meridian(points)) - core) - r

    @property
    def skeleton(self) -> Skeleton:
        r, radius, half = self.measures
        return solid("convex", np.outer([-half, half], (0, 0, 1)), np.array([radius, radius, 0]), r)

    def mesh(self, count: int) -> Mesh:
        rule = partial(graded_cylinder, *self.measures)
        return graded_mesh(rule, count, self.equivalent_radius, self.level_function)

    @property
    def is_sharp(self) -> bool:
        return not self.rounding

    def grown(self, thickness: float) -> Shape:
        width, length = self.aspect_ratio + 2 * thickness, 1 + 2 * thickness
        return Cylinder(width / length, (self.measures[0] + thickness) / width).scaled(length)


class Rod(Cylinder):
    @printable
    def __repr__(self) -> str:
        return f"rod(length_over_diameter={1 / self.aspect_ratio:.12g})"


@dataclass(frozen=True, repr=False)
class Torus(Shape):
    major_radius: float
    minor_radius: float
    is_sharp = False

    @property
    def volume(self) -> float:
        return 2 * np.pi**2 * self.major_radius * self.minor_radius**2

    @cached_property
    def area(self) -> float:
        return 4 * np.pi**2 * self.major_radius * self.minor_radius

    def surface(self, detail: float) -> Floats:
        major, minor = self.major_radius, self.minor_radius
        angle = np.linspace(0, 2 * np.pi, _divisions(minor, detail) + 1)
        rho, z = major + minor * np.sin(angle), minor * np.cos(angle)
        return quarter(revolve(rho, z, _divisions(major + minor, detail)))

    @property
    def level_function(self) -> Level:
        major, minor = self.major_radius, self.minor_radius
        return lambda points: np.linalg.norm(_meridian(points) - (major, 0), axis=-1) - minor

    @property
    def skeleton(self) -> Skeleton:
        return solid("ring", None, self.major_radius * np.array([1, 1, 0]), self.minor_radius)

    def mesh(self, count: int) -> Mesh:
        rule = partial(graded_torus, self.major_radius, self.minor_radius)
        return graded_mesh(rule, count, self.equivalent_radius, self.level_function)

    def grown(self, thickness: float) -> Shape:
        if self.minor_radius + thickness >= self.major_radius:
            return super().grown(thickness)
        return replace(self, minor_radius=self.minor_radius + thickness)


def _meridian(points: Floats) -> Floats:
    """The cylindrical coordinates (ρ, z) of each point."""
    return np.column_stack([np.hypot(points[:, 0], points[:, 1]), points[:, 2]])


def _box_distance(beyond: Floats) -> Floats:
    """The signed distance from a box, of points that lie this far `beyond` each pair of faces."""
    return np.linalg.norm(np.maximum(beyond, 0), axis=-1) + np.minimum(beyond.max(axis=-1), 0)


def _divisions(radius: float, detail: float) -> int:
    """Sides of a polygon that stays within detail/400 of its circle."""
    return 4 * int(np.clip(np.ceil(11 * np.sqrt(radius / detail)), 12, 128))
