"""The base classes of solved particles: their error estimates, and the settings of their solve.

A particle is solved a second time with fewer triangles, dipoles or multipoles. It keeps that coarse
reference solve as its `twin`, and the difference between the two estimates its error.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from scipy.spatial.transform import Rotation

from ..._support.atomic import PathLike
from ..._support.checks import Complexes, Floats, count, finite_array, positive, rotation_matrix
from ..._support.version import __version__
from ...shapes.properties.extent import SPHERE, Extent
from ...shapes.properties.parts import Parts
from ..retardation.series import Retardation
from ..saving import save


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Response(ABC):
    """A particle's response to a uniform field, with the solves that estimate its error.

    Attributes:
        accuracy: the relative error that `solve` was asked for, or None.
        extent: moments of the material's distribution in space, from which the neglected
            retardation is estimated. Where they are not known, they are a sphere's.
        twin: the coarse reference solve: the same particle, at another and usually lower
            resolution. None if there is none.
        twin_factor: the estimated error, divided by the difference from the reference solve.
        earlier: an earlier Lanczos iterate, or a smaller reduced basis, of the same solve. The
            difference from it estimates the error of keeping only some modes.
        coarseness: three numbers that give a rough error of the DDA. Only a file of format 1 has
            them, in place of a reference solve.
    """

    accuracy: float | None = None
    extent: Extent = SPHERE
    twin: Self | None = None
    twin_factor: float = 1.0
    earlier: Self | None = None
    coarseness: tuple[float, ...] = (0.0, 0.0, 0.0)

    if TYPE_CHECKING:  # a Composite has these as fields, and the others as constants

        @property
        def parts(self) -> Parts: ...
        @property
        def shares(self) -> tuple[float, ...]: ...
        @property
        def anisotropic(self) -> bool: ...

    @abstractmethod
    def tensor(self, m: Complexes) -> Complexes:
        """α/V as (..., 3, 3), for checked indices that have the parts along their last axis."""

    @abstractmethod
    def detuning(self, s: Complexes) -> Floats:
        """A lower bound on |L + s|: the distance of each s = 1/χ from the nearest resonance."""

    @property
    def mean_modes(self) -> tuple[Floats, Floats] | None:
        """The form factors and their weights in random orientation; None if it lists none."""
        return None

    @property
    def members(self) -> tuple[Self, ...]:
        """This particle alone, so that it can be used in place of an Ensemble."""
        return (self,)

    @property
    def is_exact(self) -> bool:
        """Whether no finer solve would change it."""
        return False

    @property
    def label_shares(self) -> Floats:
        """The volume fraction that each refractive index fills. A crystal has three indices."""
        return np.repeat(self.shares, 3 if self.anisotropic else 1)

    def _keep(self, **checked: Any) -> None:
        for name, value in checked.items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Response):
    """A solved particle, as `solve` returns it: the base class of Modes and Composite.

    Attributes:
        shape, scheme, method, version: the names of the shape, the discretization and the
            eigensolver, and the version of the package.
        n_triangles: the number of boundary elements; 0 for other methods.
        order: the order of the multipole expansion; 0 for other methods.
        delay: the retardation that `finite_size=True` keeps. None for a quasistatic result.
        radius_um: the shape's own volume-equivalent radius in µm, which `cross_sections` and the
            like use by default. None for a shape that had only proportions.
        centroid: the centre of mass in the shape's frame, in units of its volume-equivalent radius.
            None if it is not known, as in an older file.
        turn: the rows of the rotation matrix that `rotated` has applied since the solve, or None.
    """

    shape: str = "unknown shape"
    scheme: str = "given"
    method: str = "given"
    version: str = __version__
    n_triangles: int = 0
    order: int = 0
    delay: Retardation | None = None
    radius_um: float | None = None
    centroid: tuple[float, ...] | None = None
    turn: tuple[tuple[float, ...], ...] | None = None

    ARRAYS: ClassVar[tuple[str, ...]]  # the fields that hold its numbers

    if TYPE_CHECKING:

        @property
        def n_dipoles(self) -> int: ...

    def __post_init__(self) -> None:
        a, b, shift = finite_array("coarseness", self.coarseness).tolist()
        self._keep(coarseness=(a, b, shift), twin_factor=positive("twin_factor", self.twin_factor))
        self._keep(extent=Extent(*finite_array("extent", self.extent).tolist()))
        if self.radius_um is not None:
            self._keep(radius_um=positive("radius_um", self.radius_um))
        if self.centroid is not None:
            self._keep(centroid=tuple(finite_array("centroid", self.centroid).reshape(3).tolist()))
        if self.turn is not None:
            self._keep(
                turn=tuple(map(tuple, finite_array("turn", self.turn).reshape(3, 3).tolist()))
            )
        for name in ("n_dipoles", "n_triangles", "order"):
            self._keep(**{name: count(name, getattr(self, name), minimum=0)})

    @abstractmethod
    def _turned(self, R: Floats) -> dict[str, Any]:
        """The fields that the rotation matrix R changes."""

    def changed(self, change: Any) -> Self:
        """A copy with the fields that `change(result)` gives, in its comparison solves too."""
        twin = self.twin and self.twin.changed(change)
        earlier = self.earlier and self.earlier.changed(change)
        return replace(self, twin=twin, earlier=earlier, **change(self))

    def labelled(self, **made: Any) -> Self:
        """A copy with these fields set, in its comparison solves too."""
        return self.changed(lambda _: made)

    def rotated(self, scipy_rotation: Rotation) -> Self:
        """The result for the rotated particle. It needs no new solve.

        The axes of a crystal turn with it. A particle that was solved for a substrate can stay on
        one only if it turns about z.

        Args:
            scipy_rotation: a single ``scipy.spatial.transform.Rotation``.

        Returns:
            A result of the same kind.

        >>> import numpy as np
        >>> import rayleigh_helpers as rh
        >>> from scipy.spatial.transform import Rotation
        >>> lying = rh.exact_modes(rh.spheroid(0.5)).rotated(Rotation.from_euler("y", np.pi / 2))
        >>> lying.polarizability(2).real.diagonal().round(2)
        array([1.97, 1.34, 1.34])
        """
        R, name = rotation_matrix(scipy_rotation), self.shape.removesuffix(", rotated")

        def turned(one: Result) -> dict[str, Any]:
            delay = one.delay and replace(one.delay, axes=one.delay.axes @ R.T)
            if delay and R[2, 2] < 1 - 1e-12:
                delay = replace(delay, image=np.zeros((0, 0)), contrasts=())
            placed = {
                "turn": R @ (one.turn or np.eye(3)),
                "centroid": one.centroid and R @ one.centroid,
            }
            return one._turned(R) | placed | {"shape": f"{name}, rotated", "delay": delay}

        return self.changed(turned)

    @property
    def static(self) -> Self:
        """The quasistatic result: the same particle without retardation."""
        return self.labelled(delay=None)

    def as_exact(self) -> Self:
        """This result as its own reference solve, so that its estimated error is 0."""
        return replace(self, twin=replace(self, twin=None, earlier=None, delay=None))

    @property
    def is_exact(self) -> bool:
        if self.twin is None or self.twin.delay:
            return False
        return all(
            np.array_equal(getattr(self, name), getattr(self.twin, name)) for name in self.ARRAYS
        )

    def save(self, path: PathLike) -> None:
        """Write one .npz file, which `load` reads.

        Args:
            path: the file's exact name. No ending is added.

        >>> import tempfile, rayleigh_helpers as rh
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     rh.exact_modes(rh.sphere()).save(f"{folder}/sphere.npz")
        """
        save(path, type(self).__name__, [self])

    def _summary(self) -> str:
        sizes = {"{} dipoles": self.n_dipoles, "{} triangles": self.n_triangles}
        sizes |= {"order {}": self.order}
        made = "".join(f"{self.scheme}, {text.format(n)}, " for text, n in sizes.items() if n)
        extras = ", finite size" * bool(self.delay)
        extras += ", for a substrate" * bool(self.delay and self.delay.contrasts)
        return f"{self.shape}: {made}{self.method}{extras}"
