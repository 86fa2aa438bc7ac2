"""The electric field in and around a particle."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, count, direction, finite_array
from .._support.diagnostics import LatticeWarning, warn
from .._support.slips import given_indices
from ..results.response import inverse_susceptibility
from ..shapes.base import Shape, require_one_material
from ..solver.surface.fields import Patterns, patterns

DEFAULT_TRIANGLES = 2000
_TWIN_SHARE, _LIMIT = 0.55, 0.05


def near_field(
    shape: Shape,
    m: complex,
    points: ArrayLike,
    *,
    field: ArrayLike = (0, 0, 1),
    n_triangles: int = DEFAULT_TRIANGLES,
) -> Complexes:
    """The electric field inside and outside a particle that is small against the wavelength.

    It warns if a coarser mesh gives a field that differs by over 5 %.

    Args:
        shape: of one material.
        m: one refractive index n + ik, relative to the host.
        points: (..., 3), in the shape's own unit. One on the surface gets the outer limit.
        field: the direction of the applied field E₀.
        n_triangles: about how many the surface gets.

    Returns:
        E/E₀, complex and (..., 3).

    >>> import rayleigh_helpers as rh
    >>> E = rh.near_field(rh.sphere(), 2, [(0, 0, 0), (0, 0, 2)], n_triangles=500)
    >>> E[:, 2].real.round(2)  # 3/(ε + 2) inside, and a dipole's field outside
    array([0.5 , 1.12])
    """
    places, s = finite_array("points", points), one_material(m)
    if places.shape[-1:] != (3,):
        raise ValueError(f"points must be (n, 3), got shape {places.shape}")
    unit, flat = direction("field", field), places.reshape(-1, 3)
    fine, coarse = patterns_and_twin(shape, n_triangles)
    E, step = fine.field(s, unit, flat, shape), len(flat) // 1000 + 1
    _warn_if_apart(E[::step], coarse.field(s, unit, flat[::step], shape), len(fine.mesh))
    return E.reshape(places.shape)


def surface_charge(
    shape: Shape, m: complex, field: ArrayLike, n_triangles: int
) -> tuple[Patterns, Complexes]:
    """The mesh's modes, and the charge on each triangle, over ε₀E₀."""
    s, unit = one_material(m), direction("field", field)
    fine, coarse = patterns_and_twin(shape, n_triangles)
    moments = (one.amplitudes(s, unit) @ one.moments for one in (fine, coarse))
    _warn_if_apart(next(moments), next(moments), len(fine.mesh))
    return fine, fine.charges @ fine.amplitudes(s, unit)


def one_material(m: complex) -> Complexes:
    if hasattr(m, "refractive_index"):
        raise ValueError("m must be a refractive index: pass material.refractive_index(wavelength)")
    index = given_indices(m)
    if index.size != 1:
        raise ValueError(f"m must be one refractive index, got {index.size}")
    return inverse_susceptibility(index.reshape(()))


def patterns_and_twin(shape: Shape, n_triangles: int) -> tuple[Patterns, Patterns]:
    require_one_material(shape, "the shape of a near field")
    size = count("n_triangles", n_triangles, minimum=20)
    for note in patterns(shape, size).notes:
        warn(*note)
    return patterns(shape, size), patterns(shape, round(_TWIN_SHARE * size))


def _warn_if_apart(fine: Complexes | Floats, coarse: Complexes | Floats, size: int) -> None:
    share = np.linalg.norm(fine - coarse) / (np.linalg.norm(fine) + 1e-9)
    if share > _LIMIT:
        amount = f"about {share:.0%}" if share < 1 else "100% or more"
        warn(
            f"The field on {size:,} triangles may be off by {amount}. Raise n_triangles, and "
            "keep away from sharp edges.",
            LatticeWarning,
        )
