"""Cross sections and mass opacities for absorption, scattering and extinction."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import Floats, positive, within
from ..._support.diagnostics import one_warning
from ..._support.slips import check_density
from ...materials.base import Material
from ...results.particles.composite import by_part
from ...results.particles.distributions import Distribution
from ..evaluation.answer import answer
from ..evaluation.observable import ratio
from ..inputs.cases import Case, Target, cases_of, listed
from ..inputs.illumination import Matter, Substance, distribution_of, shares_of
from ..inputs.orientations import Orientation
from .on_substrate import OnSubstrate, incidence_of, require_support
from .powers import CrossSections
from .spectrum import Spectrum


def cross_sections(
    particle: Target,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike | None = None,
    *,
    medium: Substance = 1,
    accuracy: float | None = None,
    field: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    orientation: Orientation | None = None,
    size_weights: ArrayLike | None = None,
    substrate: Substance | None = None,
    collection_deg: float | None = None,
    executor: Executor | None = None,
) -> Spectrum:
    """Absorption, scattering and extinction in µm². The arrays broadcast together.

    Given a shape, it chooses the method, includes retardation where that matters, and refines until
    both cross sections have the `accuracy`: in this orientation, at each size, and in each band of
    wavelengths. It warns where that is out of reach.

    A solved particle is used as it is: quasistatic, unless it was solved with `finite_size=True`.
    A Distribution fixes the absorption only. Its `scattering` is that of its equivalent spheroids,
    which is an upper bound on the particle's own.

    Args:
        particle: a shape, or a list of shapes to average. Or a solved particle: the `particle` of
            a Spectrum, the result of `solve`, a Distribution, or a fit's `axes`.
        material: a name such as "gold", a Material, or refractive indices n + ik. An array means
            many materials, and a tensor needs `crystal`. For a particle with parts, such as a
            coated one, a dict that has one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, of all parts together, in µm. None
            takes the shape's own lengths, as µm.
        medium: the transparent host: a name such as "water", a Material, or a real index.
        accuracy: for shapes, the relative error to stay below. None is 0.02, which is 2 %.
        field: the direction of the electric field. None is random orientation. A complex one is
            elliptical: (1, 1j, 0) is circular, and turns from x to y.
        direction: that in which the light travels, perpendicular to `field`. None averages over
            all such directions. Without `field`, the light along it is unpolarized. With a
            substrate, it is the direction in the medium that the light comes from: z < 0 is from
            above, z > 0 from below, and None from straight above.
        orientation: the particles' orientations relative to the light: `canted(...)`, or a SciPy
            Rotation that holds many. None leaves them as they are.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each. The
            result is then the mean per particle. Each shape of a list or an Ensemble takes each
            size; to pair them, use `weighted_sum`.
        substrate: a name, a Material or an index that fills z < 0. Put the shape on it with
            `resting`. `scattering` is then all that the particle sends out, into the substrate too.
        collection_deg: the half angle in degrees of a cone about +z, such as that of a microscope's
            objective. The result's `collected` is the cross section for scattering into it.
        executor: solves a list of shapes in parallel: a ``concurrent.futures`` executor, or a Dask
            client.

    Returns:
        A Spectrum in µm², with its `error`, and the solved `particle` for the next call.

    >>> import numpy as np
    >>> import rayleigh_helpers as rh
    >>> wavelength = np.linspace(0.5, 1, 100)
    >>> rod = rh.rod(length=0.09, diameter=0.03)
    >>> spectrum = rh.cross_sections(rod, "gold", wavelength, medium="water")
    >>> round(spectrum.peak().wavelength, 2)
    0.74
    >>> rh.cross_sections(rh.exact_modes(rh.sphere()), 1.7 + 0.1j, wavelength=10, radius=0.1)
    Spectrum(10 µm: absorption 0.0003365, scattering 1.992e-07 µm²)
    """
    particle = listed(particle)
    with one_warning():
        cases = cases_of(
            particle, material, wavelength, radius, medium, size_weights, substrate=substrate
        )
        if substrate is None:
            observable = CrossSections(field, direction, orientation, collection_deg)
        elif orientation is not None:
            raise ValueError(
                "a particle on a substrate lies as it is placed, and takes no orientation=. Turn "
                "the shape with rotated, and pass a list of shapes to average."
            )
        else:
            require_support(cases)
            observable = OnSubstrate(field, direction, collection_deg)
            incidence_of(observable.beams(1), np.asarray(cases[0].light.substrate))  # or raise
        return _spectrum(particle, cases, observable, accuracy, executor, "µm²")


def mass_opacities(
    particle: Target,
    material: Matter | Sequence[Material | str],
    wavelength: ArrayLike,
    radius: ArrayLike | None = None,
    *,
    density: float | Mapping[str, float] | None = None,
    accuracy: float | None = None,
    size_weights: ArrayLike | None = None,
    field: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    orientation: Orientation | None = None,
    executor: Executor | None = None,
) -> Spectrum:
    """Mass opacities in cm²/g: the cross sections per gram of material, in vacuum.

    Args:
        particle: a shape, a list of shapes, or a solved particle, as in `cross_sections`.
        material: a name, a Material, or refractive indices n + ik. For a particle with parts, a
            dict that has one for each. A list of Materials gives the mean of their opacities. For
            a crystal's axes, use `crystal`.
        wavelength: in µm.
        radius: of the sphere with the same material volume, in µm. None takes the shape's own
            lengths, as µm.
        density: of the solid material, in g/cm³. None takes the Material's own. For a particle with
            parts, a dict gives it for those whose material has none; that of a pore is 0.
        accuracy: for shapes, the relative error to stay below. None is 0.02, which is 2 %.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each. The
            result is then per gram of the whole population.
        field: the direction of the electric field. None is random orientation.
        direction: in which the light travels, as in `cross_sections`.
        orientation: the particles' orientations relative to the light, as in `cross_sections`.
        executor: solves a list of shapes in parallel, as in `cross_sections`.

    Returns:
        A Spectrum in cm²/g, with its `error`, and the solved `particle` for the next call.

    >>> import rayleigh_helpers as rh
    >>> print(rh.mass_opacities(rh.cde(), 1.7 + 0.1j, 10, 0.1, density=3.3).absorption.round(1))
    300.3
    """
    particle, several, cases = listed(particle), crystal_axes(material), []
    with one_warning():
        for one in several:
            own = cases_of(particle, one, wavelength, radius, size_weights=size_weights)
            # 1e-4 turns 1/µm into 1/cm.
            mass = 1e-4 * sum(_mass(case, density) for case in own if not case.axis)
            cases += [replace(case, weight=case.weight / (len(several) * mass)) for case in own]
        observable = CrossSections(field, direction, orientation)
        return _spectrum(particle, cases, observable, accuracy, executor, "cm²/g")


def _spectrum(
    particle: Any,
    cases: list[Case],
    observable: CrossSections,
    accuracy: float | None,
    executor: Executor | None,
    unit: str,
) -> Spectrum:
    light = cases[0].light
    if isinstance(cases[0].members[0], Distribution) and observable.is_oriented:
        distribution_of(cases[0].members[0], (0, 0, 1))  # which says why it takes no field
    found = answer(particle, cases, observable, accuracy, executor)
    heat = found.sums[..., 2]
    sent, push, *cone = np.moveaxis(found.sums[..., observable.n_linear :], -1, 0)
    # The optical theorem; and the mean over 4π and two polarizations, which is a third of `sent`.
    absorbed, scattered = 4 * np.pi / light.k, 8 * np.pi / 3
    errors = found.errors
    return Spectrum(
        light.wavelength,
        absorbed * heat,
        scattered * sent,
        unit,
        error=absorbed * errors["absorption"] if errors else None,
        asymmetry=ratio(push, sent) if found.is_retarded and light.substrate is None else None,
        scattering_error=scattered * errors["scattering"] if errors else None,
        collected=scattered * cone[0] if cone else None,
        collected_error=scattered * errors["collected light"] if cone and errors else None,
        particle=found.particle,
        note=found.note,
    )


def crystal_axes(material: Any) -> list[Any]:
    is_list = isinstance(material, Sequence) and not isinstance(material, str)
    several = is_list and any(isinstance(one, Material | str) for one in material)
    return list(material) if several else [material]


def _mass(case: Case, density: Any) -> Floats:
    """What the case adds to the mean particle's mass, in µm³·g/cm³."""
    volume = case.light.volume
    if case.light.numbers is not None:
        volume = case.light.mean(volume).ravel()[0]
    return case.weight * density_of(case.members, case.material, density) * volume


def density_of(members: Sequence[Any], material: Any, density: Any) -> float:
    """The mean density of the particle, in g/cm³. That of a part may be 0, as a pore's is."""
    parts = members[0].parts
    if not parts:
        each = [_density(material, density, "the material's density is not known: pass density=")]
    else:
        known = dict.fromkeys(parts) | dict(density) if isinstance(density, Mapping) else density
        given = by_part(dict.fromkeys(parts) if density is None else known, parts, "density")
        complaint = "the density of {0!r} is not known: pass density={{{0!r}: ...}}"
        pairs = zip(parts, given, strict=True)
        each = [_density(material[part], own, complaint.format(part)) for part, own in pairs]
    return positive("density", shares_of(members) @ each)


def _density(material: Any, given: Any, complaint: str) -> float:
    density = getattr(material, "density", None) if given is None else given
    if density is None:
        raise ValueError(f"{complaint}, in g/cm³")
    density = within("density", density, 0, np.inf)
    check_density(density)
    return density
