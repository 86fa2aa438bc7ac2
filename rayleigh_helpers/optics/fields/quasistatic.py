"""Quasistatic fields and charges on a fixed mesh, whose modes are kept for the next index."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..._support.arrays import real_times
from ..._support.checks import Complexes, Floats, count, direction
from ..._support.diagnostics import LatticeWarning, warn
from ..._support.slips import given_indices
from ...results.quasistatic.response import inverse_susceptibility
from ...shapes.base import Shape, require_one_material
from ...solver.surface.charges import Charged
from ...solver.surface.fields import SurfaceModes, surface_modes

DEFAULT_TRIANGLES = 2000
_COARSE_SHARE, _LIMIT = 0.55, 0.05  # of the triangles, in the reference solve; of the field's error


def quasistatic_field(
    shape: Shape, indices: Complexes, points: Floats, field: Complexes | Floats, n_triangles: int
) -> tuple[Complexes, Floats]:
    """E/E₀ as [index, point, xyz], and its difference from that on a coarser mesh."""
    s, each = inverse_susceptibility(indices.ravel()), []
    fine, coarse = _fine_and_coarse(shape, n_triangles)
    for modes in (fine, coarse):
        a = np.column_stack([modes.amplitudes(one, field) for one in s])
        inner = np.where(np.isinf(s), 1e150, s) * a  # E = P/χ
        arrays = map(
            real_times, (modes.charges, modes.potentials, modes.charges), (a, inner, inner)
        )
        body = Charged(modes.mesh, *arrays, applied=field[:, None])  # type: ignore[misc]
        each.append(np.moveaxis(body.field(points, shape), -1, 0))
    errors = np.reshape([*map(_difference, *each)], indices.shape)
    _warn_of_the_mesh(errors, indices, len(fine.mesh))
    return each[0], np.linalg.norm(each[0] - each[1], axis=-1)


def surface_charge(
    shape: Shape, m: complex, field: ArrayLike, n_triangles: int
) -> tuple[SurfaceModes, Complexes]:
    """The mesh's modes, and the charge on each triangle, over ε₀E₀."""
    index = checked_indices(m)
    if index.size != 1:
        raise ValueError(f"m must be one refractive index, got {index.size}")
    s, unit = inverse_susceptibility(index), direction("field", field)
    fine, coarse = _fine_and_coarse(shape, n_triangles)
    moments = (one.amplitudes(s, unit) @ one.moments for one in (fine, coarse))
    _warn_of_the_mesh(np.array(_difference(*moments)), index, len(fine.mesh))
    return fine, fine.charges @ fine.amplitudes(s, unit)


def checked_indices(m: ArrayLike) -> Complexes:
    """The checked refractive indices. A single one becomes a scalar."""
    if hasattr(m, "refractive_index"):
        raise ValueError("m must be a refractive index: pass material.refractive_index(wavelength)")
    index = given_indices(m)
    if not index.size:
        raise ValueError("m is empty: pass at least one refractive index")
    return index.reshape(()) if index.size == 1 else index


def _fine_and_coarse(shape: Shape, n_triangles: int) -> tuple[SurfaceModes, SurfaceModes]:
    require_one_material(shape, "the shape of a near field")
    size = count("n_triangles", n_triangles, minimum=20)
    for note in surface_modes(shape, size).notes:
        warn(*note)
    return surface_modes(shape, size), surface_modes(shape, round(_COARSE_SHARE * size))


def _difference(fine: Complexes | Floats, coarse: Complexes | Floats) -> float:
    return float(np.linalg.norm(fine - coarse) / (np.linalg.norm(fine) + 1e-9))


def _warn_of_the_mesh(errors: Floats, indices: Complexes, size: int) -> None:
    doubtful, worst = np.flatnonzero(errors > _LIMIT), errors.max()
    if not len(doubtful):
        return
    amount = f"about {worst:.0%}" if worst < 1 else "100% or more"
    if indices.size > 1:
        runs = np.split(doubtful, np.flatnonzero(np.diff(doubtful) > 1) + 1)
        places = ", ".join(f"{run[0]}" + f" to {run[-1]}" * (len(run) > 1) for run in runs)
        name = "m" if indices.ndim == 1 else "m.flat"
        amount = (
            f"over {_LIMIT:.0%} at {len(doubtful)} of the {indices.size} indices (the entries "
            f"{places} of {name}), and by {amount} at m = {indices.flat[errors.argmax()]:.3g}"
        )
    warn(
        f"The field on {size:,} triangles may be off by {amount}. Raise n_triangles, and keep away "
        "from sharp edges. The field is also quasistatic: pass wavelength= to add retardation, "
        "which can change |E|⁴ tenfold between two gold spheres of 50 nm.",
        LatticeWarning,
    )
