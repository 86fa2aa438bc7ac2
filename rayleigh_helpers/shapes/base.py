"""The base class `Shape`: a particle's surface, volume and materials, as the solvers need them."""

from __future__ import annotations

import copy
import importlib
from abc import ABC, abstractmethod
from dataclasses import Field, dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation

from .._support.checks import (
    Floats,
    Integers,
    finite_array,
    positive_array,
    rotation_matrix,
    within,
)
from .._support.letters import printable
from .._support.units import plain
from .meshing.bodies import bodies
from .meshing.fitted import crease_length, fitted_mesh
from .meshing.mesh import Mesh
from .meshing.nets import Level, lowest_near
from .meshing.triangles import mass_moments, total_area, winding_numbers
from .properties.closed_forms import Projection
from .properties.extent import Extent, extent_of
from .properties.parts import Parts
from .properties.symmetry import Skeleton


class Cells(NamedTuple):
    """Cubic cells: their (n, 3) integer positions, and the index of each one's material."""

    places: Integers
    labels: Integers


class Spheres(NamedTuple):
    """A cluster of spheres. `overlaps` is each one's deepest overlap, over the smaller radius."""

    centers: Floats
    radii: Floats
    labels: Integers
    overlaps: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Shape(ABC):
    """A particle's geometry. Plain lengths are in µm, unless a `radius` rescales the particle.

    A shape that was given only proportions, such as ``rod(3)``, has no size of its own. Functions
    such as `cross_sections` then need the `radius` of the sphere with the same volume.

    A new solid is one subclass, and needs only `surface` and `volume`. It may also give its
    `level_function`, its own `mesh`, whether it `is_sharp`, and its `closed_form`.

    Attributes:
        volume: of its material, in the cube of its own unit of length.
        area: of the surface between material and host, in the square of that unit.
        equivalent_radius: that of the sphere with this volume.
        radius_um: the same in µm, or None if the shape was given only proportions.
        parts: the names of its materials, if it has several.
        unit: astropy's unit of its lengths, if they were given with one.

    >>> import numpy as np
    >>> import rayleigh_helpers as rh
    >>> class Tetrahedron(rh.Shape):
    ...     volume = 1.0
    ...     def surface(self, detail):
    ...         corners = np.array([(0, 0, 0), (6, 0, 0), (0, 1, 0), (0, 0, 1)], float)
    ...         return corners[[(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)], :]
    >>> rh.solve(Tetrahedron(), n_triangles=200).shape
    'tetrahedron()'
    """

    unit: Any = field(default=None, kw_only=True, repr=False, compare=False)
    has_size: bool = field(default=True, kw_only=True, repr=False, compare=False)

    @abstractmethod
    def surface(self, detail: float) -> Floats:
        """The closed boundary, as (n, 3, 3) triangles that run anticlockwise seen from outside.

        Their distance from the true surface must be well below the length `detail`.
        """

    @property
    @abstractmethod
    def volume(self) -> float:
        """The material volume, in the shape's own unit."""

    @cached_property
    def area(self) -> float:
        """The area between material and host, in the square of the shape's own unit.

        The walls of cavities count. Buried surface and the walls between parts do not. It is exact
        where there is a formula, and else within about 0.2 %.
        """
        return total_area(self.exposed_surface())

    def exposed_surface(self) -> Floats:
        """`surface`, fine enough to give the area, and with no triangle buried."""
        return self.surface(self.equivalent_radius / 32)

    @property
    def level_function(self) -> Level | None:
        """A level-set function of (n, 3) points, negative inside. None if `surface` is exact."""
        return None

    @property
    def equivalent_radius(self) -> float:
        """The radius of the sphere with the same material volume."""
        return float(np.cbrt(3 * self.volume / (4 * np.pi)))

    @property
    def radius_um(self) -> float | None:
        """`equivalent_radius` in µm. None if the shape was given only proportions."""
        if not self.has_size:
            return None
        radius = self.equivalent_radius
        return radius if self.unit is None else float(plain("radius", radius * self.unit))

    @property
    def extent(self) -> Extent:
        """Moments such as the squared radius of gyration, in units of `equivalent_radius`."""
        radius = self.equivalent_radius
        return extent_of(mass_moments(self.surface(radius / 2))[1] / radius**2)

    @property
    def middle(self) -> Floats:
        """The centre: the origin for an analytic solid, and otherwise the centre of mass."""
        return np.zeros(3)

    @property
    def centroid(self) -> Floats:
        """The centre of its material's volume."""
        return mass_moments(self.surface(self.equivalent_radius / 2))[0]

    @property
    def lowest(self) -> float:
        """The least z of any of its points."""
        outline, radius = self.outline, self.equivalent_radius
        if (spheres := outline.as_spheres) is not None:
            return float(np.min(spheres.centers[:, 2] - spheres.radii))
        corners = outline.surface(radius / 16).reshape(-1, 3)
        start, level = corners[corners[:, 2].argmin()], outline.level_function
        return float((lowest_near(level, start, radius / 8) if level else start)[2])

    @cached_property
    def bounding_box(self) -> Floats:
        """(2, 3): the lowest and the highest corner of a box around it."""
        triangles = self.surface(self.equivalent_radius / 8)
        return np.array([triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))])

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each of the (n, 3) points, in the shape's own unit, lies in the material."""
        if self.level_function:
            return self.level_function(points) < 0
        return winding_numbers(self.surface(self.equivalent_radius / 16), points) > 0

    def boundary(self, fineness: int) -> Mesh:
        """`surface` as separate bodies, for `mesh`. Each step of `fineness` halves its detail."""
        return bodies(self.surface(self.equivalent_radius / 2 ** (2 + fineness)))

    def mesh(self, count: int) -> Mesh:
        """A mesh of about `count` triangles for the boundary element method."""
        if self.parts:
            raise ValueError(
                f"The boundary element method cannot mesh the interfaces between the materials of "
                f'{self!r}. Use scheme="smooth", the discrete dipole approximation.'
            )
        return fitted_mesh(self.boundary, count, self.level_function, self.is_sharp)

    @property
    def is_sharp(self) -> bool:
        """Whether it has edges, necks or contacts, where the surface charge is singular."""
        return crease_length(self.boundary) > 0.5  # a curved surface's facets may have a few

    @property
    def closed_form(self) -> Projection | None:
        """The analytic quasistatic solution, for the few shapes that have one."""
        return None

    @property
    def skeleton(self) -> Skeleton | None:
        """The numbers that define it, from which its mirror planes follow. None if it has none."""
        return None

    @property
    def semi_axes(self) -> tuple[float, float, float] | None:
        """The semi-axes along x, y and z, if it is an ellipsoid around the origin."""
        return None

    @property
    def as_cells(self) -> Cells | None:
        """Its cubic cells, if it is made of them. The DDA then aligns its lattice with them."""
        return None

    @property
    def as_spheres(self) -> Spheres | None:
        """Its spheres, if it is a cluster of them. The multipole expansion then applies."""
        return None

    @property
    def parts(self) -> Parts:
        """The names of its materials, if it has several."""
        return ()

    @property
    def shares(self) -> tuple[float, ...]:
        """The volume fraction of each of its `parts`."""
        return (1.0,)

    def part_at(self, points: Floats) -> Integers:
        """For each point in or near the material, the index of that material in `parts`."""
        return np.zeros(len(points), int)

    def region(self, part: int) -> Shape:
        """The region that the material `parts[part]` fills, as a homogeneous shape."""
        return self

    @property
    def outline(self) -> Shape:
        """The same shape, all of one material."""
        return self

    @property
    def n_bodies(self) -> int:
        """How many pieces it was put together from."""
        return 1

    @property
    def mesh_need(self) -> float:
        """Its weight when shapes share a budget of triangles. It does not depend on the size."""
        radius = self.equivalent_radius
        return (total_area(self.surface(radius / 4)) / radius**2) ** 2

    @property
    def upright(self) -> tuple[Shape, Floats]:
        """The unrotated shape, which suits the DDA's lattice best, and the rotation matrix."""
        return self, np.eye(3)

    def grown(self, thickness: float) -> Shape:
        """The shape dilated by `thickness`, as one material: the outside of a uniform coat."""
        return _built("building.grown").Grown(self.outline, thickness, unit=self.unit)

    def transformed(self, matrix: Floats, shift: Floats, call: str) -> Shape:
        """The shape under the map x → `matrix`·x + `shift`. `call` is appended to its repr."""
        return _built("placed").Placed(self, matrix, shift, f"{self!r}{call}", unit=self.unit)

    def moved(self, offset: ArrayLike) -> Shape:
        """Translate the shape. A composite particle keeps its materials.

        Args:
            offset: three lengths in the shape's own unit, which is µm for plain real dimensions.

        Returns:
            A new Shape.

        >>> import rayleigh_helpers as rh
        >>> rh.rod(4).moved((0, 0, 0.6))
        rod(length_over_diameter=4).moved([0.0, 0.0, 0.6])
        """
        shift = three_lengths("offset", offset, self.unit)
        moved = self.transformed(np.eye(3), shift, f".moved({shift.tolist()})")
        return sized(moved, self.has_size, self.unit)

    def resting(self, gap: float = 0) -> Shape:
        """Move the shape along z, so that it lies on or above a substrate that fills z < 0.

        Args:
            gap: the height of its lowest point above z = 0, in the shape's own unit, which is µm
                for plain real dimensions. A `radius` that rescales the particle rescales it too.

        Returns:
            A new Shape.

        >>> import rayleigh_helpers as rh
        >>> rh.sphere(diameter=0.06).resting(0.001).centroid.round(6) + 0
        array([0.   , 0.   , 0.031])
        """
        height = within("gap", plain("gap", gap, self.unit), 0, np.inf)
        shift = np.array([0, 0, height - self.lowest])
        resting = self.transformed(np.eye(3), shift, f".resting({height:g})")
        return sized(resting, self.has_size, self.unit)

    def rotated(self, scipy_rotation: Rotation) -> Shape:
        """Rotate the shape about the origin. A composite particle keeps its materials.

        Args:
            scipy_rotation: a single ``scipy.spatial.transform.Rotation``.

        Returns:
            A new Shape.

        >>> import rayleigh_helpers as rh
        >>> from scipy.spatial.transform import Rotation
        >>> lying = rh.spheroid(0.5).rotated(Rotation.from_euler("y", 90, degrees=True))
        >>> rh.exact_modes(lying).polarizability(2).real.diagonal().round(2)
        array([1.97, 1.34, 1.34])
        """
        turned = self.transformed(rotation_matrix(scipy_rotation), np.zeros(3), ".rotated(...)")
        return sized(turned, self.has_size, self.unit)

    def scaled(self, factor: ArrayLike) -> Shape:
        """Enlarge or stretch the shape about the origin. A composite keeps its materials.

        Args:
            factor: one positive number, or one for each of x, y and z, without a unit.

        Returns:
            A new Shape, with real lengths: ``rod(3).scaled(0.09)`` is 0.09 µm long.

        >>> import rayleigh_helpers as rh
        >>> round(rh.box(1, 1, 1).scaled((1, 2, 3)).volume, 6)
        6.0
        """
        factors = positive_array("factor", factor)
        if factors.shape not in ((), (3,)):
            raise ValueError(f"factor must be one number or three, got {factor!r:.80}")
        scaled = self.transformed(factors * np.eye(3), np.zeros(3), f".scaled({factors.tolist()})")
        return sized(scaled, True, self.unit)

    @printable
    def __repr__(self) -> str:
        """The call that makes this shape."""
        call = "".join(f"_{c.lower()}" if c.isupper() else c for c in type(self).__name__)[1:]
        given = (f.name for f in fields(self) if f.repr and not _is_default(self, f))
        arguments = (f"{name}={getattr(self, name)!r}" for name in given)
        return f"{call}({', '.join(arguments)})"


class FreeShape(Shape):
    """A shape that need not be centred on the origin."""

    @property
    def middle(self) -> Floats:
        return mass_moments(self.surface(self.equivalent_radius / 8))[0]


@dataclass(frozen=True, eq=False, repr=False)
class Pieces(FreeShape):
    """A shape made of cubic cells or of spheres, each of which may have its own material."""

    names: Parts = field(default=(), kw_only=True)
    labels: Integers = field(kw_only=True)  # each piece's index in `names`

    @property
    def parts(self) -> Parts:
        return self.names

    @property
    def outline(self) -> Shape:
        return replace(self, names=(), labels=0 * self.labels) if self.parts else self


AnyShape = TypeVar("AnyShape", bound=Shape)


def sized(shape: AnyShape, has_size: bool, unit: Any = None) -> AnyShape:
    """The same geometry, marked with whether its lengths are real, and in which unit.

    Each public call marks its result, so the steps within need not hand the two on.
    """
    if shape.has_size == has_size and shape.unit is unit:
        return shape
    marked = copy.copy(shape)  # a user's subclass may have its own __init__, which `replace` calls
    vars(marked).update(has_size=has_size, unit=unit)
    return marked


def _built(name: str) -> Any:
    """The shapes that a method makes are subclasses, so their modules come after this one."""
    return importlib.import_module(f"{__package__}.{name}")


def three_lengths(name: str, value: ArrayLike, unit: Any) -> Floats:
    found = finite_array(name, plain(name, value, unit))
    if found.shape != (3,):
        raise ValueError(f"{name} must be three lengths, got {value!r:.80}")
    return found


def _is_default(shape: Shape, argument: Field[object]) -> bool:
    value = getattr(shape, argument.name)
    return isinstance(value, float) and value == argument.default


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
