"""The table of schemes, and which one suits a shape."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from ..results.composite import Composite
from ..results.modes import Modes
from ..shapes.base import Shape
from ..shapes.clusters import CONTACT, SphereCluster
from ..shapes.coated import Coated
from ..shapes.lattice import LatticeShape
from ..shapes.solids import Ellipsoidal, HollowSphere
from .eigen.settings import Settings
from .exact import ExactScheme, confocal_axes
from .lattice.scheme import LatticeScheme
from .monomer import MonomerScheme
from .multipole.scheme import MultipoleScheme
from .surface.bodies import bodies
from .surface.scheme import SurfaceScheme

_FEW_EDGES = 1000  # of cells; a surface can then follow every one
_FEW_SPHERES = 100


class Scheme(Protocol):
    """One way to solve one shape."""

    unit: str  # what its size counts
    rate: float  # at best, the error falls as the size to this power

    def modes(self, size: int | None) -> Modes | Composite:
        """With their twin. None is the default size."""

    def sizes(self) -> list[int]:
        """The rising sizes that fit in memory, up to a few minutes' work."""

    def obstacle(self) -> str:
        """Why the largest size may not do, and what to do then."""


#: For each name: the scheme, and the keyword of `solve` that sets its size.
SCHEMES: dict[str, tuple[Callable[[Shape, str, Settings], Scheme], str | None]] = {
    "smooth": (LatticeScheme, "n_dipoles"),
    "point": (LatticeScheme, "n_dipoles"),
    "monomer": (MonomerScheme, "n_dipoles"),
    "surface": (SurfaceScheme, "n_triangles"),
    "multipole": (MultipoleScheme, "order"),
    "exact": (ExactScheme, None),
}


def plain_scheme(shape: Shape) -> str:
    """The one that a bare `solve` takes."""
    return "surface" if isinstance(shape, Coated) else "smooth"


def best_scheme(shape: Shape) -> str:
    """The one that gets furthest in a resonant band."""
    if isinstance(shape, Ellipsoidal | HollowSphere) or confocal_axes(shape):
        return "exact"
    if isinstance(shape, LatticeShape):
        is_simple = not shape.parts and len(bodies(shape.surface(1)).creases) <= _FEW_EDGES
        return "surface" if is_simple else "smooth"
    if isinstance(shape, SphereCluster):
        if shape.overlaps.max() <= CONTACT:
            return "multipole"
        return "surface" if len(shape.radii) <= _FEW_SPHERES and not shape.parts else "smooth"
    return "surface"
