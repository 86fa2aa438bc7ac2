"""Solids with a formula."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._support.checks import Floats, number, positive, within
from .._support.units import in_one_unit
from .base import Level, Shape
from .extent import Extent, extent_of
from .surfaces import cube_quads, halve, quarter, revolve, unit_sphere


class Ellipsoidal(Shape):
    @property
    def semi_axes(self) -> tuple[float, float, float]:
        return (1.0, 1.0, 1.0)

    @property
    def volume(self) -> float:
        return float(4 * np.pi / 3 * np.prod(self.semi_axes))

    def surface(self, detail: float) -> Floats:
        return unit_sphere(detail / self.equivalent_radius) * self.semi_axes

    @property
    def extent(self) -> Extent:
        return extent_of(np.diag(np.square(np.divide(self.semi_axes, self.equivalent_radius))) / 5)

    @property
    def level_function(self) -> Level:
        return lambda points: np.linalg.norm(points / self.semi_axes, axis=-1) - 1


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

    @property
    def volume(self) -> float:
        return 4 * np.pi / 3 * (1 - self.hollow_fraction)

    def surface(self, detail: float) -> Floats:
        outer = unit_sphere(detail)
        return np.concatenate([outer, np.cbrt(self.hollow_fraction) * outer[:, ::-1]])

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


@dataclass(frozen=True, repr=False)
class Cylinder(Shape):
    """Of length 1."""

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

    def surface(self, detail: float) -> Floats:
        r, radius, half = self.measures
        angle = np.linspace(0, np.pi / 2, _divisions(r, detail) // 4 + 1 if r else 1)
        rho = np.append(0, radius + r * np.sin(angle))
        z = np.append(half + r, half + r * np.cos(angle))
        profile = np.append(rho, rho[::-1]), np.append(z, -z[::-1])
        return revolve(*profile, _divisions(radius + r, detail))

    @property
    def level_function(self) -> Level:
        r, *core = self.measures
        return lambda points: _box_distance(np.abs(_meridian(points)) - core) - r


class Rod(Cylinder):
    def __repr__(self) -> str:
        return f"rod(length_over_diameter={1 / self.aspect_ratio:.12g})"


@dataclass(frozen=True, repr=False)
class Torus(Shape):
    major_radius: float
    minor_radius: float

    @property
    def volume(self) -> float:
        return 2 * np.pi**2 * self.major_radius * self.minor_radius**2

    def surface(self, detail: float) -> Floats:
        major, minor = self.major_radius, self.minor_radius
        angle = np.linspace(0, 2 * np.pi, _divisions(minor, detail) + 1)
        rho, z = major + minor * np.sin(angle), minor * np.cos(angle)
        return revolve(rho, z, _divisions(major + minor, detail))

    @property
    def level_function(self) -> Level:
        major, minor = self.major_radius, self.minor_radius
        return lambda points: np.linalg.norm(_meridian(points) - (major, 0), axis=-1) - minor


def _meridian(points: Floats) -> Floats:
    """(ρ, z)."""
    return np.column_stack([np.hypot(points[:, 0], points[:, 1]), points[:, 2]])


def _box_distance(beyond: Floats) -> Floats:
    """The signed distance from a box, of points that lie this far `beyond` each pair of faces."""
    return np.linalg.norm(np.maximum(beyond, 0), axis=-1) + np.minimum(beyond.max(axis=-1), 0)


def _divisions(radius: float, detail: float) -> int:
    """Sides of a polygon that stays within detail/400 of its circle."""
    return 4 * int(np.clip(np.ceil(11 * np.sqrt(radius / detail)), 12, 128))


def sphere() -> Sphere:
    """A solid sphere."""
    return Sphere()


def spheroid(aspect_ratio: float) -> Spheroid:
    """A spheroid with `aspect_ratio` a/b, where b is the rotation axis, along z.

    Below 1 it is prolate, above 1 oblate.

    >>> spheroid(0.5)
    spheroid(aspect_ratio=0.5)
    """
    return Spheroid(positive("aspect_ratio", aspect_ratio))


def ellipsoid(a: float, b: float, c: float) -> Ellipsoid:
    """An ellipsoid with these semi-axes along x, y and z."""
    a, b, c = in_one_unit(a=a, b=b, c=c)
    return Ellipsoid(positive("a", a), positive("b", b), positive("c", c))


def hollow_sphere(hollow_fraction: float) -> HollowSphere:
    """A sphere whose central cavity takes `hollow_fraction` of the outer volume."""
    fraction = number("hollow_fraction", hollow_fraction)
    if not 0 <= fraction < 1:
        raise ValueError(f"hollow_fraction must be at least 0 and below 1, got {fraction:g}")
    return HollowSphere(fraction)


def box(a: float, b: float, c: float, *, rounding: float = 0) -> Box:
    """A box with these sides along x, y and z.

    `rounding` is the radius of its edges and corners, in the unit of the sides.
    """
    a, b, c, rounding = in_one_unit(a=a, b=b, c=c, rounding=rounding)
    sides = positive("a", a), positive("b", b), positive("c", c)
    return Box(*sides, within("rounding", rounding, 0, min(sides) / 2))


def cylinder(aspect_ratio: float, *, rounding: float = 0) -> Cylinder:
    """A circular cylinder along z, with `aspect_ratio` diameter/length.

    `rounding` is the radius of its two rims, as a share of the diameter.
    """
    ratio = positive("aspect_ratio", aspect_ratio)
    return Cylinder(ratio, within("rounding", rounding, 0, min(1, 1 / ratio) / 2))


def rod(length_over_diameter: float) -> Rod:
    """A cylinder along z with hemispherical caps, which count in its length.

    >>> rod(4)
    rod(length_over_diameter=4)
    """
    return Rod(1 / within("length_over_diameter", length_over_diameter, 1, np.inf), 0.5)


def torus(major_radius: float, minor_radius: float) -> Torus:
    """A ring around z: a tube of `minor_radius` along a circle of `major_radius`."""
    major, minor = in_one_unit(major_radius=major_radius, minor_radius=minor_radius)
    major, minor = positive("major_radius", major), positive("minor_radius", minor)
    if minor > major:
        raise ValueError(f"minor_radius must be at most major_radius ({major:g}), got {minor:g}")
    return Torus(major, minor)
