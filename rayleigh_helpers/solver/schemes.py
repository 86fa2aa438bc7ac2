"""The table of schemes, and which one suits a shape."""

from __future__ import annotations

from ..shapes.base import Shape
from ..shapes.clusters import CONTACT
from .lattice.scheme import LatticeScheme
from .monomer import MonomerScheme
from .multipole.scheme import MultipoleScheme
from .scheme import Scheme
from .surface.scheme import SurfaceScheme

_FEW_EDGES = 1000  # of cells; a surface can then follow every one
_FEW_SPHERES = 100

SCHEMES: dict[str, type[Scheme]] = {
    "smooth": LatticeScheme,
    "point": LatticeScheme,
    "monomer": MonomerScheme,
    "surface": SurfaceScheme,
    "multipole": MultipoleScheme,
}


def plain_scheme(shape: Shape) -> str:
    """The one that a bare `solve` takes. A lattice would blur the border between two parts."""
    return "surface" if shape.parts and not (shape.as_cells or shape.as_spheres) else "smooth"


def best_scheme(shape: Shape) -> str:
    """The one that gets furthest in a resonant band."""
    if shape.closed_form:
        return "exact"
    if shape.as_cells:
        is_simple = not shape.parts and len(shape.boundary(0).creases) <= _FEW_EDGES
        return "surface" if is_simple else "smooth"
    if shape.as_spheres:
        if shape.as_spheres.overlaps.max() <= CONTACT:
            return "multipole"
        is_simple = not shape.parts and len(shape.as_spheres.radii) <= _FEW_SPHERES
        return "surface" if is_simple else "smooth"
    return "surface"
