"""`near_field`: the electric field in and around a particle, by the boundary element method."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import Complexes, Floats, count, finite_array, polarization
from ..._support.checks import direction as unit_vector
from ..._support.diagnostics import AccuracyWarning, LatticeWarning, SizeWarning, one_warning, warn
from ..._support.machine import require_memory
from ..._support.progress import Progress
from ...results.retardation.beams import Beams, beams_for
from ...shapes.base import Shape, require_one_material, require_shape
from ...solver.schemes import surroundings_scheme
from ...solver.solve import checked_accuracy, make_request
from ..evaluation.answer import DEFAULT_ACCURACY
from ..evaluation.bands import where
from ..evaluation.judge import ERROR_LIMIT
from ..inputs.cases import cases_of
from ..inputs.illumination import Illumination, Matter, Substance, illuminate
from ..observables.on_substrate import FROM_ABOVE
from ..observables.values import carrying
from .at_size import FieldGoal
from .quasistatic import DEFAULT_TRIANGLES, checked_indices, quasistatic_field

_TINY = 1e-6  # the size parameter that stands for the quasistatic limit


def near_field(
    shape: Shape,
    m: Matter,
    points: ArrayLike,
    *,
    wavelength: ArrayLike | None = None,
    radius: ArrayLike | None = None,
    medium: Substance = 1,
    field: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    substrate: Substance | None = None,
    accuracy: float | None = None,
    n_triangles: int | None = None,
) -> Complexes:
    """The electric field in and around a particle under a plane wave, with or without a substrate.

    With `wavelength`, the field is that at the particle's real size. The mesh is refined near the
    points, until 19 in 20 of them have the `accuracy` at each wavelength. It warns if that fails.

    Without `wavelength`, the field is quasistatic: it leaves out retardation, which shifts and
    damps a resonance. In the 2 nm gap of two gold spheres of 50 nm in water, |E|⁴ at 630 nm then
    comes out ten times too low, which no error or warning measures.

    Args:
        shape: a Shape. Its materials must be isotropic.
        m: with `wavelength`, the material as in `cross_sections`, such as "gold". Else refractive
            indices n + ik, relative to the host. For a shape with parts, a dict with one for each.
        points: (..., 3), in the shape's own unit. One on a surface gets the outer limit.
        wavelength: in vacuum, in µm: one, or an array.
        radius: of the sphere with the same volume, in µm. None takes the shape's lengths as µm.
        medium: the transparent host: a name such as "water", a Material, or a real index.
        field: the direction of the incident field E₀, which is complex for an elliptical one. None
            is as near to z as the light's direction allows, and x for light along z.
        direction: that in which the light travels. With a substrate, z < 0 is from above, z > 0
            from below, and None from straight above. Without one, None is along z if the field
            allows that, along x for a field along z, and else in the xy plane.
        substrate: a name, a Material or an index that fills z < 0. Points may lie in it. Without
            `wavelength`, it is an index relative to the host.
        accuracy: the relative error to stay below. None is 0.02 with a wavelength or a substrate.
        n_triangles: about how many boundary elements to use, in place of `accuracy`. A quasistatic
            field of one material has 2000 by default. It warns of an error above 5 %.

    Returns:
        E/E₀, complex, as (wavelengths..., points..., 3). The incident wave has the phase 0 at the
        origin. Its `.error` is the estimated length of each vector's error, as (wavelengths...,
        points...). Without `wavelength`, several indices take the wavelengths' place.

    >>> import rayleigh_helpers as rh
    >>> ball, beside = rh.sphere(diameter=0.06), (0, 0, 0.033)
    >>> E = rh.near_field(ball, "gold", beside, wavelength=[0.55, 0.7], medium="water")
    >>> abs(E[:, 2]).round(1)
    array([5.9, 3.6])
    >>> E = rh.near_field(rh.sphere(), 2, [(0, 0, 0), (0, 0, 2)], n_triangles=500)
    >>> E[:, 2].real.round(2)  # 3/(ε + 2) inside, and a dipole's field outside
    array([0.5 , 1.12])
    """
    require_shape(shape)
    places = finite_array("points", points)
    if places.shape[-1:] != (3,):
        raise ValueError(f"points must be (n, 3), got shape {places.shape}")
    flat, beam = places.reshape(-1, 3), _beam(field, direction, substrate is not None)
    size = None if n_triangles is None else count("n_triangles", n_triangles, minimum=20)
    if wavelength is None and (radius is not None or not (np.isscalar(medium) and medium == 1)):
        raise ValueError(
            "radius and medium need wavelength=. Without it, m is relative to the host"
        )
    if shape.parts and not isinstance(m, Mapping):
        require_one_material(shape, "the shape of a near field whose m is no dict of parts")
    with one_warning():
        if wavelength is None and substrate is None and accuracy is None and not shape.parts:
            indices = checked_indices(m)  # type: ignore[arg-type]
            grid = indices.shape
            E, errors = quasistatic_field(
                shape, indices, flat, beam.fields[0], size or DEFAULT_TRIANGLES
            )
        else:
            light = _light(shape, m, wavelength, radius, medium, substrate)
            grid = light.shape
            E, errors = _solved(shape, light, beam, flat, accuracy, size, wavelength is not None)
    return carrying(E.reshape(grid + places.shape), errors.reshape(grid + places.shape[:-1]), None)  # type: ignore[arg-type]


def _beam(field: ArrayLike | None, direction: ArrayLike | None, has_substrate: bool) -> Beams:
    """One plane wave. What is not given is chosen as `near_field` describes."""
    x, _, z = np.eye(3)
    if direction is None and not has_substrate:
        field = polarization("field", z if field is None else field)
        ring = beams_for(field, None, 1).directions
        if len(ring) == 2:  # the two normals of an ellipse
            direction = max(ring, key=lambda one: tuple(one[::-1].round(9)))
        else:
            axis = np.cross(ring[0], ring[1])  # along the field
            level = np.cross(axis * np.sign(axis[2]), z)
            direction = z if abs(axis[2]) < 1e-9 else level if abs(level).max() > 1e-9 else x
    along = unit_vector("direction", FROM_ABOVE if direction is None else direction)
    if field is None:
        field = x if np.hypot(*along[:2]) < 1e-9 else z - along[2] * along
    return beams_for(field, along, 1)


def _light(
    shape: Shape, m: Any, wavelength: Any, radius: Any, medium: Substance, substrate: Any
) -> Illumination:
    if wavelength is not None:
        (case,) = cases_of(shape, m, wavelength, radius, medium, substrate=substrate)
        surroundings_scheme(None, case.is_anisotropic)  # which says why it takes no crystal
        return case.light
    if isinstance(substrate, str) or hasattr(substrate, "refractive_index"):
        raise ValueError("a substrate by name needs wavelength=. Without it, pass its index")
    indices = (
        {part: checked_indices(one) for part, one in m.items()}
        if shape.parts
        else checked_indices(m)
    )
    light = illuminate([shape], False, indices, 1, 0.01, substrate=substrate)
    return replace(light, k=np.array(_TINY), radius=np.array(1.0))


def _solved(
    shape: Shape,
    light: Illumination,
    beam: Beams,
    points: Floats,
    accuracy: float | None,
    n_triangles: int | None,
    has_light: bool,
) -> tuple[Complexes, Floats]:
    """The field as [wavelength, point, xyz], and its errors. It warns if those are too large."""
    n_fields = np.prod(light.shape, dtype=int) * len(points)
    if not n_fields:
        raise ValueError("points or wavelength is empty: pass at least one of each")
    require_memory(600.0 * n_fields, f"{n_fields:,} field vectors", "Ask for fewer at a time.")
    if n_triangles is None:
        accuracy = DEFAULT_ACCURACY if accuracy is None else checked_accuracy(accuracy)
    request = make_request(accuracy=accuracy, n_triangles=n_triangles, finite_size=True)
    request = replace(request, substrate=light.substrate, points=points)
    goal = FieldGoal(shape, light, beam, points, accuracy or ERROR_LIMIT)
    with Progress("Solving") as bar:
        result = request.solve_for(shape, goal.m, bar, goal if accuracy else None)
    if not accuracy:
        goal.assess(result)
    shares = goal.shares(goal.error_bars)
    if shares.max() > goal.accuracy:
        worst, doubtful = shares.argmax(), (shares > goal.accuracy).reshape(light.shape)
        amount = f"about {100 * shares[worst]:.2g} %" if shares[worst] < 1 else "100 % or more"
        lead = f"The field may be off by {amount}{f', {where(light, doubtful)}' * has_light}."
        if goal.shares(goal.by_size)[worst] > goal.shares(goal.by_mesh)[worst]:
            advice = "The particle is too large for this method. Use a DDA code such as ADDA."
            kinds: list[Any] = [SizeWarning]
        else:
            advice = f"Its {goal.n_triangles:,} triangles are too few. "
            advice += "Keep away from sharp edges and contacts, or raise n_triangles="
            advice += f" to {2 * goal.n_triangles} or more."
            kinds = [LatticeWarning]
        for kind in kinds + [AccuracyWarning] * bool(accuracy):
            warn(f"{lead} {advice}", kind)
    return goal.field, goal.error_bars
