"""The numerical methods by name, and the choice among them for a given shape.

"smooth", "point" and "monomer" are forms of the discrete dipole approximation (DDA). "surface" is
the boundary element method, and "multipole" the multipole expansion for clusters of spheres.
"""

from __future__ import annotations

from .._support.checks import Complexes
from ..results.quasistatic.response import inverse_susceptibility, is_off_resonance
from ..shapes.base import Shape
from ..shapes.spheres.clusters import CONTACT
from .exact import is_ellipsoid
from .lattice.scheme import LatticeScheme
from .monomer import MonomerScheme
from .multipole.scheme import MultipoleScheme
from .scheme import Scheme
from .surface.scheme import SurfaceScheme

_FEW_EDGES = 1000  # of a shape made of cells; a mesh can then follow every edge
_FEW_BODIES, _MOST_BODIES = 12, 100

SCHEMES: dict[str, type[Scheme]] = {
    "smooth": LatticeScheme,
    "point": LatticeScheme,
    "monomer": MonomerScheme,
    "surface": SurfaceScheme,
    "multipole": MultipoleScheme,
}


def default_scheme(shape: Shape) -> str:
    """The scheme if no accuracy is asked for. The DDA would blur a core–shell interface."""
    is_pieced = shape.upright[0].as_cells or shape.as_spheres or shape.n_bodies > _FEW_BODIES
    return "surface" if shape.parts and not is_pieced else "smooth"


def best_scheme(shape: Shape, m: Complexes | None) -> str:
    """The scheme that converges fastest at the indices `m`. None means a narrow resonance."""
    if shape.closed_form:
        return "exact"
    if shape.upright[0].as_cells:
        is_simple = not shape.parts and len(shape.boundary(0).creases) <= _FEW_EDGES
        return "surface" if is_simple else "smooth"
    if shape.as_spheres and shape.as_spheres.overlaps.max() <= CONTACT:
        return "multipole"
    if shape.as_spheres and shape.parts:
        return "smooth"
    # Every body needs triangles of its own. Away from resonances, a few cells for each will do.
    most = (
        _FEW_BODIES
        if m is not None and is_off_resonance(inverse_susceptibility(m))
        else _MOST_BODIES
    )
    return "smooth" if shape.n_bodies > most else "surface"


def crystal_scheme(shape: Shape, named: str | None) -> str:
    """The scheme for an anisotropic material: the DDA, or the closed form for an ellipsoid."""
    if named in ("smooth", "point"):
        return named
    if is_ellipsoid(shape) and named in (None, "exact"):
        return "exact"
    if named is None:
        return "smooth"
    raise ValueError(
        f'anisotropic=True cannot use scheme="{named}" here. The field inside a crystal is not '
        "harmonic, as boundary elements and multipoles assume, and only an ellipsoid has a closed "
        'form. Use the discrete dipole approximation: scheme="smooth" or "point".'
    )


def surroundings_scheme(named: str | None, anisotropic: bool) -> str:
    """The scheme for a substrate or a near field, which need the particle's surface charge."""
    if anisotropic:
        raise ValueError(
            "A substrate and a near field take boundary elements, which cannot solve an "
            "anisotropic crystal. Pass an isotropic material, such as one of the crystal's .axes."
        )
    if named not in (None, "surface"):
        raise ValueError(
            f'A substrate takes boundary elements, and not scheme="{named}". Set the resolution '
            "with n_triangles= or accuracy=."
        )
    return "surface"
