"""The checked inputs that every optical quantity starts from."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, broadcast, positive_array, refractive_index
from ..materials.base import Material
from ..results.distributions import Distribution
from ..results.ensemble import Ensemble
from ..results.modes import Modes

Particle = Modes | Ensemble | Distribution


@dataclass(frozen=True, eq=False)
class Illumination:
    """A material and a size in light. The arrays broadcast together, to `shape`."""

    wavelength: Floats  # µm, in vacuum
    radius: Floats  # µm
    m: Complexes  # relative to the medium
    k: Floats  # 1/µm, in the medium
    shape: tuple[int, ...]

    @property
    def volume(self) -> Floats:
        return 4 * np.pi / 3 * self.radius**3


def illuminate(
    material: Material | ArrayLike, wavelength: ArrayLike, radius: ArrayLike, medium: ArrayLike = 1
) -> Illumination:
    wavelength, radius = positive_array("wavelength", wavelength), positive_array("radius", radius)
    medium = positive_array("medium", medium)
    if isinstance(material, Material):
        m = np.asarray(material.refractive_index(wavelength))
    elif isinstance(material, str):
        raise ValueError(f"material must be a Material or numbers: pass material({material!r})")
    else:
        m = refractive_index(material, "material")
    shape = broadcast(material=m, wavelength=wavelength, radius=radius, medium=medium)
    with np.errstate(invalid="ignore"):
        relative = np.where(np.isinf(m), np.inf, m / medium)
    return Illumination(wavelength, radius, relative, 2 * np.pi * medium / wavelength, shape)


def members_of(particle: Particle) -> tuple[Modes, ...]:
    if isinstance(particle, Ensemble):
        return particle.members
    if isinstance(particle, Modes):
        return (particle,)
    raise ValueError(
        f"particle must be Modes or an Ensemble, got {particle!r:.80}. A Distribution fixes "
        "absorption only, and has no scattering matrix. For a shape, pass solve(shape)."
    )


def distribution_of(particle: Particle, field: ArrayLike | None = None) -> Distribution:
    if not isinstance(particle, Particle):
        raise ValueError(
            f"particle must be Modes, an Ensemble or a Distribution, got {particle!r:.80}. "
            "For a shape, pass solve(shape)."
        )
    if not isinstance(particle, Distribution):
        return particle.distribution(field)
    if field is not None:
        raise ValueError(
            "field must be None for a Distribution, whose orientation is already settled. "
            "Pass the Modes, or modes.distribution(field)."
        )
    return particle
