"""Solids with a formula."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._support.checks import Floats, number, positive
from .base import Shape
from .surfaces import cube_quads, halve, revolve, unit_sphere


class Ellipsoidal(Shape):
    @property
    def semi_axes(self) -> tuple[float, float, float]:
        return (1.0, 1.0, 1.0)

    @property
    def volume(self) -> float:
        return float(4 * np.pi / 3 * np.prod(self.semi_axes))

    def surface(self, detail: float) -> Floats:
        return unit_sphere(detail / self.equivalent_radius) * self.semi_axes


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


@dataclass(frozen=True, repr=False)
class Box(Shape):
    a: float
    b: float
    c: float

    @property
    def volume(self) -> float:
        return self.a * self.b * self.c

    def surface(self, detail: float) -> Floats:
        return halve(cube_quads(np.array([-1.0, 1.0]))) * (self.a, self.b, self.c) / 2


@dataclass(frozen=True, repr=False)
class Cylinder(Shape):
    aspect_ratio: float

    @property
    def volume(self) -> float:
        return np.pi * self.aspect_ratio**2 / 4

    def surface(self, detail: float) -> Floats:
        radius = self.aspect_ratio / 2
        rho, z = np.array([0, radius, radius, 0]), np.array([0.5, 0.5, -0.5, -0.5])
        return revolve(rho, z, _divisions(radius, detail))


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
    return Ellipsoid(positive("a", a), positive("b", b), positive("c", c))


def hollow_sphere(hollow_fraction: float) -> HollowSphere:
    """A sphere whose central cavity takes `hollow_fraction` of the outer volume."""
    fraction = number("hollow_fraction", hollow_fraction)
    if not 0 <= fraction < 1:
        raise ValueError(f"hollow_fraction must be at least 0 and below 1, got {fraction:g}")
    return HollowSphere(fraction)


def box(a: float, b: float, c: float) -> Box:
    """A box with these sides along x, y and z."""
    return Box(positive("a", a), positive("b", b), positive("c", c))


def cylinder(aspect_ratio: float) -> Cylinder:
    """A circular cylinder along z, with `aspect_ratio` diameter/length."""
    return Cylinder(positive("aspect_ratio", aspect_ratio))


def torus(major_radius: float, minor_radius: float) -> Torus:
    """A ring around z: a tube of `minor_radius` along a circle of `major_radius`."""
    major, minor = positive("major_radius", major_radius), positive("minor_radius", minor_radius)
    if minor > major:
        raise ValueError(f"minor_radius must be at most major_radius ({major:g}), got {minor:g}")
    return Torus(major, minor)
