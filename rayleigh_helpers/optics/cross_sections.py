"""Absorption and scattering in the Rayleigh domain."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats, direction, frozen, positive
from .._support.diagnostics import warnings_once
from .._support.slips import check_density
from ..materials.base import Material
from ..results.composite import by_part
from ..results.distributions import Distribution
from .answer import answer
from .illumination import Illumination, Matter, Particle, illuminate, parts_of, shares_of
from .size import check_size


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """`absorption`, `scattering` and `extinction` in `unit`, against `wavelength` in µm.

    `error` is the estimated error of `absorption` that comes from the solve, in the same unit. It
    is None where nothing is known. It leaves out the particle's size and the optical constants.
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
        material: a Material, or refractive indices n + ik. For a particle with parts, a dict
            that has one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, of all parts together, in µm.
        field: the direction of the electric field. None is random orientation.
        medium: the host, as a transparent Material or its real refractive index.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each.
            The result is then the mean per particle.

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
    """The cross sections per mass, in cm²/g, for random orientation in vacuum.

    `density` is that of the solid material, in g/cm³. None takes the Material's own. For a
    particle with parts, a dict gives it for those whose material has none.

    A list of Materials gives the mean of their opacities. For a crystal's three axes that is
    the usual one-third rule, an approximation for all shapes but the sphere.
    With `size_weights`, as in `cross_sections`, they are per gram of the whole population.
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
    """Of the whole particle."""
    if not (parts := parts_of(particle)):
        return _density(material, density, "the material's density is not known: pass density=")
    if not isinstance(density, Mapping | None):
        by_part(density, parts, "density")
    given = by_part(dict.fromkeys(parts) | dict(density or {}), parts, "density")
    each = (
        _density(
            material[part],
            own,
            f"the density of {part!r} is not known: pass density={{{part!r}: ...}}",
        )
        for part, own in zip(parts, given, strict=True)
    )
    return float(shares_of(particle) @ list(each))


def _density(material: Any, given: Any, complaint: str) -> float:
    if (density := getattr(material, "density", None) if given is None else given) is None:
        raise ValueError(f"{complaint}, in g/cm³")
    check_density(density := positive("density", density))
    return density


def rayleigh_spectrum(
    particle: Particle, light: Illumination, field: ArrayLike | None = None
) -> Spectrum:
    """The dipole formulas, with their warnings."""
    P, tensors, alpha, error = answer(particle, light, field)
    if isinstance(particle, Distribution):
        square = particle.mean_square_polarizability(light.m)
    else:
        fields = np.eye(3) / np.sqrt(3) if field is None else direction("field", field)[:, None]
        square = np.mean([np.sum(np.abs(a @ fields) ** 2, axis=(-2, -1)) for a in tensors], axis=0)
    # With a fixed field the light's direction is open, and may lie along the particle.
    check_size(P, light, alpha, None if field is None else P.extent.length + P.extent.gyration / 3)
    volume, square_volume = light.mean(light.volume), light.mean(light.volume**2)
    return Spectrum(
        light.wavelength,
        absorption=light.k * volume * np.abs(alpha.imag),  # abs only clears a -0.0
        scattering=light.k**4 * square_volume * square / (6 * np.pi),
        error=None if error is None else light.k * volume * error,
    )
