"""Absorption and scattering in the Rayleigh domain."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats, direction, frozen, positive, within
from .._support.diagnostics import warnings_once
from .._support.slips import check_density
from ..materials.base import Material
from ..results.composite import by_part
from ..results.distributions import Distribution
from .answer import answer
from .illumination import (
    Illumination,
    Matter,
    Particle,
    distribution_of,
    illuminate,
    mean_extent,
    shares_of,
)


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """Cross sections or opacities against wavelength. All arrays have one shape.

    Attributes:
        wavelength: in vacuum, in µm.
        absorption: in `unit`.
        scattering: in `unit`. `extinction` is the sum of the two.
        unit: "µm²", or "cm²/g".
        error: the estimated error of `absorption` that comes from the solve, in `unit`. It leaves
            out the particle's size and the optical constants. None where nothing is known.

    >>> Spectrum(wavelength=[9, 10], absorption=[1.0, 3.0], scattering=[0.5, 0.25]).extinction
    array([1.5 , 3.25])
    """

    wavelength: Floats
    absorption: Floats
    scattering: Floats
    unit: str = "µm²"
    error: Floats | None = None

    def __post_init__(self) -> None:
        names = ["wavelength", "absorption", "scattering"] + ["error"] * (self.error is not None)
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
    medium: Material | ArrayLike = 1,
    size_weights: ArrayLike | None = None,
) -> Spectrum:
    """Absorption, scattering and extinction in µm². The arrays broadcast together.

    A Distribution fixes the absorption only. Its `scattering` is that of its equivalent
    spheroids, which is an upper bound on the particle's own.

    Args:
        particle: Modes, a Composite, an Ensemble or a Distribution.
        material: a Material, or refractive indices n + ik. For a particle with parts, a dict
            that has one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, of all parts together, in µm.
        field: the direction of the electric field. None is random orientation.
        medium: the host, as a transparent Material or its real refractive index.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each.
            The result is then the mean per particle.

    Returns:
        A Spectrum in µm².

    >>> import rayleigh_helpers as rh
    >>> rh.cross_sections(rh.exact_modes(rh.sphere()), 1.7 + 0.1j, wavelength=10, radius=0.1)
    Spectrum(10 µm: absorption 0.0003365, scattering 1.992e-07 µm²)
    """
    light = illuminate(particle, material, wavelength, radius, medium, size_weights)
    return rayleigh_spectrum(particle, light, field)


def mass_opacities(
    particle: Particle,
    material: Matter | Sequence[Material],
    wavelength: ArrayLike,
    radius: ArrayLike,
    *,
    density: float | Mapping[str, float] | None = None,
    size_weights: ArrayLike | None = None,
) -> Spectrum:
    """The cross sections per mass, for random orientation in vacuum.

    Args:
        particle: Modes, a Composite, an Ensemble or a Distribution.
        material: a Material, or refractive indices n + ik. For a particle with parts, a dict that
            has one for each. A list of Materials gives the mean of their opacities. For a crystal's
            three axes that is the usual one-third rule, which is exact for a sphere only.
        wavelength: in µm.
        radius: of the sphere with the same material volume, in µm.
        density: of the solid material, in g/cm³. None takes the Material's own. For a particle with
            parts, a dict gives it for those whose material has none; that of a pore is 0.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each. The
            result is then per gram of the whole population.

    Returns:
        A Spectrum in cm²/g.

    >>> import rayleigh_helpers as rh
    >>> print(rh.mass_opacities(rh.cde(), 1.7 + 0.1j, 10, 0.1, density=3.3).absorption.round(1))
    300.3
    """
    opacities, errors = [], []
    with warnings_once():
        for axis in crystal_axes(material):
            light = illuminate(particle, axis, wavelength, radius, size_weights=size_weights)
            # 1e-4 turns 1/µm into 1/cm.
            mass = 1e-4 * density_of(particle, axis, density) * light.mean(light.volume)
            spectrum = rayleigh_spectrum(particle, light)
            opacities.append([spectrum.absorption / mass, spectrum.scattering / mass])
            errors += [] if spectrum.error is None else [spectrum.error / mass]
    absorption, scattering = np.mean(opacities, axis=0)
    error = np.mean(errors, axis=0) if errors else None
    return Spectrum(light.wavelength, absorption, scattering, "cm²/g", error)


def crystal_axes(material: Any) -> list[Any]:
    several = isinstance(material, Sequence) and any(isinstance(m, Material) for m in material)
    return list(material) if several else [material]


def density_of(particle: Particle, material: Any, density: Any) -> float:
    """Of the whole particle. A part may have none, as a pore has."""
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


def rayleigh_spectrum(
    particle: Particle, light: Illumination, field: ArrayLike | None = None
) -> Spectrum:
    """The dipole formulas, with their warnings."""
    # With a fixed field the light's direction is open, and may lie along the particle.
    extent = mean_extent(particle)
    phase = None if field is None else extent.length + extent.gyration / 3
    tensors, alpha, error = answer(particle, light, field, phase)
    if isinstance(particle, Distribution):
        square = distribution_of(particle, field).mean_square_polarizability(light.m)
    else:
        fields = np.eye(3) / np.sqrt(3) if field is None else direction("field", field)[:, None]
        square = np.mean([np.sum(np.abs(a @ fields) ** 2, axis=(-2, -1)) for a in tensors], axis=0)
    volume, square_volume = light.mean(light.volume), light.mean(light.volume**2)
    return Spectrum(
        light.wavelength,
        absorption=light.k * volume * np.abs(alpha.imag),  # abs only clears a -0.0
        scattering=light.k**4 * square_volume * square / (6 * np.pi),
        error=None if error is None else light.k * volume * error,
    )
