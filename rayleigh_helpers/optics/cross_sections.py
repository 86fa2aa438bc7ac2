"""Absorption and scattering."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats, frozen, positive, within
from .._support.diagnostics import warnings_once
from .._support.slips import check_density
from ..materials.base import Material
from ..results.beams import Beams, beams_for, field_dyad
from ..results.composite import by_part
from ..results.distributions import Distribution
from ..results.orientations import Orientation
from .answer import answer
from .finite import has_size, multipoles, sized_answer
from .illumination import (
    Illumination,
    Matter,
    Particle,
    distribution_of,
    illuminate,
    mean_extent,
    mean_volume,
    shares_of,
)
from .thirds import thirds


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """Cross sections or opacities against wavelength. All arrays have one shape.

    Attributes:
        wavelength: in vacuum, in µm.
        absorption: in `unit`.
        scattering: in `unit`. `extinction` is the sum of the two.
        unit: "µm²", or "cm²/g".
        error: the estimated error of `absorption`, in `unit`, or None. It leaves out that of the
            optical constants, and of the size unless the particle was solved with `finite_size`.
        asymmetry: the mean cosine of the scattering angle. None without `finite_size`.

    >>> Spectrum(wavelength=[9, 10], absorption=[1.0, 3.0], scattering=[0.5, 0.25]).extinction
    array([1.5 , 3.25])
    """

    wavelength: Floats
    absorption: Floats
    scattering: Floats
    unit: str = "µm²"
    error: Floats | None = None
    asymmetry: Floats | None = None

    def __post_init__(self) -> None:
        names = ["wavelength", "absorption", "scattering", "error", "asymmetry"]
        names = [name for name in names if getattr(self, name) is not None]
        arrays = np.broadcast_arrays(*(getattr(self, name) for name in names))
        for name, values in zip(names, arrays, strict=True):
            object.__setattr__(self, name, frozen(values)[()])

    @property
    def extinction(self) -> Floats:
        return frozen(self.absorption + self.scattering)[()]

    @property
    def band_error(self) -> float | None:
        """The summed `error` over the summed `absorption`."""
        return (
            None if self.error is None else float(self.error.sum() / (self.absorption.sum() or 1))
        )

    def __repr__(self) -> str:
        if self.absorption.size == 0:
            return "Spectrum(empty)"
        peak = self.absorption.argmax()
        lead = f"{self.absorption.size} points; at its peak, " if self.absorption.ndim else ""
        error = f"; error {100 * self.band_error:.2g} %" if self.band_error else ""
        return (
            f"Spectrum({lead}{self.wavelength.flat[peak]:.5g} µm: absorption "
            f"{self.absorption.flat[peak]:.4g}, scattering {self.scattering.flat[peak]:.4g} "
            f"{self.unit}{error})"
        )


def cross_sections(
    particle: Particle,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike,
    *,
    field: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    orientation: Orientation | None = None,
    medium: Material | ArrayLike = 1,
    size_weights: ArrayLike | None = None,
) -> Spectrum:
    """Absorption, scattering and extinction in µm². The arrays broadcast together.

    They are those of the Rayleigh domain, unless the particle was solved with `finite_size=True`.
    A Distribution fixes the absorption only. Its `scattering` is that of its equivalent
    spheroids, which is an upper bound on the particle's own.

    Args:
        particle: Modes, a Composite, an Ensemble or a Distribution; or a fit's `axes`.
        material: a Material, or refractive indices n + ik. An array means many materials, and a
            tensor needs `crystal`. For a particle with parts, a dict that has one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, of all parts together, in µm.
        field: the direction of the electric field. None is random orientation.
        direction: in which the light travels, across `field`. None is the mean over all such.
            Without `field`, the light along it is unpolarized.
        orientation: how the particles are turned against `field`: `canted(...)`, or a SciPy
            Rotation that holds many. None leaves them as they are.
        medium: the host, as a transparent Material or its real refractive index.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each.
            The result is then the mean per particle.

    Returns:
        A Spectrum in µm².

    >>> import rayleigh_helpers as rh
    >>> rh.cross_sections(rh.exact_modes(rh.sphere()), 1.7 + 0.1j, wavelength=10, radius=0.1)
    Spectrum(10 µm: absorption 0.0003365, scattering 1.992e-07 µm²)
    """
    spectra = []
    with warnings_once():
        cases = thirds(particle, material, wavelength)
        for one, matter in cases:
            light = illuminate(one, matter, wavelength, radius, medium, size_weights)
            beams = beams_for(field, direction, orientation, multipoles(one, light))
            spectra.append(spectrum_of(one, light, beams))
    # In the one-third rule, each axis counts as the field lies along it.
    return _summed(spectra, list(field_dyad(beams).diagonal()) if len(cases) == 3 else [1], "µm²")


def mass_opacities(
    particle: Particle,
    material: Matter | Sequence[Material],
    wavelength: ArrayLike,
    radius: ArrayLike,
    *,
    density: float | Mapping[str, float] | None = None,
    size_weights: ArrayLike | None = None,
    field: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    orientation: Orientation | None = None,
) -> Spectrum:
    """The cross sections per mass, in vacuum.

    Args:
        particle: Modes, a Composite, an Ensemble or a Distribution; or a fit's `axes`.
        material: a Material, or refractive indices n + ik. For a particle with parts, a dict that
            has one for each. A list of Materials gives the mean of their opacities. For
            a crystal's axes, use `crystal`, which warns where that mean is not exact.
        wavelength: in µm.
        radius: of the sphere with the same material volume, in µm.
        density: of the solid material, in g/cm³. None takes the Material's own. For a particle with
            parts, a dict gives it for those whose material has none; that of a pore is 0.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each. The
            result is then per gram of the whole population.
        field: the direction of the electric field. None is random orientation.
        direction: in which the light travels, as in `cross_sections`.
        orientation: how the particles are turned against `field`, as in `cross_sections`.

    Returns:
        A Spectrum in cm²/g.

    >>> import rayleigh_helpers as rh
    >>> print(rh.mass_opacities(rh.cde(), 1.7 + 0.1j, 10, 0.1, density=3.3).absorption.round(1))
    300.3
    """
    light: dict[str, Any] = {"size_weights": size_weights, "orientation": orientation}
    light |= {"field": field, "direction": direction}
    spectra, weights, several = [], [], crystal_axes(material)
    with warnings_once():
        for one in several:
            spectra.append(cross_sections(particle, one, wavelength, radius, **light))
            # 1e-4 turns 1/µm into 1/cm.
            mass = 1e-4 * density_of(particle, one, density) * mean_volume(radius, size_weights)
            weights.append(1 / (len(several) * mass))
    return _summed(spectra, weights, "cm²/g")


def _summed(spectra: list[Spectrum], weights: list[Any], unit: str) -> Spectrum:
    def total(value: Callable[[Any], Floats]) -> Any:
        return sum(value(one) * weight for one, weight in zip(spectra, weights, strict=True))

    absorption, scattering = total(lambda one: one.absorption), total(lambda one: one.scattering)
    first, error, asymmetry = spectra[0], None, None
    if first.error is not None:
        error = total(lambda one: one.error)
    if first.asymmetry is not None:
        asymmetry = total(lambda one: one.asymmetry * one.scattering) / (scattering + 1e-300)
    return Spectrum(first.wavelength, absorption, scattering, unit, error, asymmetry)


def crystal_axes(material: Any) -> list[Any]:
    several = isinstance(material, Sequence) and any(isinstance(m, Material) for m in material)
    return list(material) if several else [material]


def density_of(particle: Any, material: Any, density: Any) -> float:
    """Of the whole particle. A part may have none, as a pore has."""
    particle = particle[0] if isinstance(particle, tuple | list) else particle  # a fit's axes
    parts = particle.parts
    if not parts:
        each = [_density(material, density, "the material's density is not known: pass density=")]
    else:
        known = dict.fromkeys(parts) | dict(density) if isinstance(density, Mapping) else density
        given = by_part(dict.fromkeys(parts) if density is None else known, parts, "density")
        complaint = "the density of {0!r} is not known: pass density={{{0!r}: ...}}"
        pairs = zip(parts, given, strict=True)
        each = [_density(material[part], own, complaint.format(part)) for part, own in pairs]
    return positive("density", shares_of(particle) @ each)


def _density(material: Any, given: Any, complaint: str) -> float:
    density = getattr(material, "density", None) if given is None else given
    if density is None:
        raise ValueError(f"{complaint}, in g/cm³")
    density = within("density", density, 0, np.inf)
    check_density(density)
    return density


def spectrum_of(particle: Particle, light: Illumination, beams: Beams | None = None) -> Spectrum:
    """With its warnings."""
    if not has_size(particle):
        return _rayleigh_spectrum(particle, light, beams)
    (absorption, scattering, push, _), error, _ = sized_answer(particle, light, beams)
    scale = light.k * light.mean(light.volume)
    return Spectrum(
        light.wavelength,
        absorption=scale * absorption,
        scattering=scale * scattering,
        error=None if error is None else scale * error,
        asymmetry=push / (scattering + 1e-300),
    )


def _rayleigh_spectrum(particle: Particle, light: Illumination, beams: Beams | None) -> Spectrum:
    """The dipole formulas."""
    if beams and isinstance(particle, Distribution):
        distribution_of(particle, beams.fields[0])  # which says why it takes no field
    # With a fixed field the light may travel along the particle.
    extent = mean_extent(particle)
    phase = None if beams is None else extent.length + extent.gyration / 3
    tensors, alpha, error = answer(particle, light, beams, phase)
    if isinstance(particle, Distribution):
        square = particle.mean_square_polarizability(light.m)
    else:
        squares = [np.tensordot(a.conj().mT @ a, field_dyad(beams)).real for a in tensors]
        square = np.mean(squares, axis=0)
    volume, square_volume = light.mean(light.volume), light.mean(light.volume**2)
    return Spectrum(
        light.wavelength,
        absorption=light.k * volume * np.abs(alpha.imag),  # abs only clears a -0.0
        scattering=light.k**4 * square_volume * square / (6 * np.pi),
        error=None if error is None else light.k * volume * error,
    )
