"""The checked inputs that every optical quantity starts from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import (
    Complexes,
    Floats,
    broadcast,
    finite_array,
    positive_array,
    refractive_index,
    require,
)
from .._support.diagnostics import DataWarning, warn
from .._support.slips import check_micrometres, given_indices
from ..materials.base import Material, require_isotropic
from ..materials.crystals import Crystal
from ..results.composite import Composite, by_part, side_by_side
from ..results.distributions import Distribution
from ..results.ensemble import Ensemble
from ..results.modes import Modes
from ..shapes.extent import Extent

Particle = Modes | Composite | Ensemble | Distribution
#: A Material or refractive indices. For a particle with parts, a mapping that has one for each.
Matter = Material | ArrayLike | Mapping[str, Material | ArrayLike]

TRANSPARENT, _NEARLY_TRANSPARENT = 1e-4, 1e-3  # k/n of a host


@dataclass(frozen=True, eq=False)
class Illumination:
    """A material and a size in light. The arrays broadcast together, to `shape`.

    In a population, the sizes run along a first axis of their own.
    """

    wavelength: Floats  # µm, in vacuum
    radius: Floats  # µm
    indices: Complexes  # relative to the medium, with the parts along a last axis
    m: Complexes  # that of the parts' mean permittivity
    k: Floats  # 1/µm, in the medium
    shape: tuple[int, ...]
    numbers: Floats | None = None  # of particles of each size

    @property
    def volume(self) -> Floats:
        return 4 * np.pi / 3 * self.radius**3

    def mean(self, values: Floats, by: ArrayLike = 1) -> Floats:
        """Over the particles of a population, each with the weight `by`."""
        if self.numbers is None:
            return values
        weights = self.numbers * np.asarray(by)
        return np.sum(weights / weights.sum() * np.where(weights > 0, values, 0), axis=0)


def illuminate(
    particle: Particle,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike,
    medium: Material | ArrayLike = 1,
    size_weights: ArrayLike | None = None,
) -> Illumination:
    wavelength, radius = positive_array("wavelength", wavelength), positive_array("radius", radius)
    check_micrometres(wavelength, radius)
    each, host = part_indices(particle, material, wavelength), host_index(medium, wavelength)
    m = each[..., 0] if each.shape[-1] == 1 else _mean_index(each, particle)
    numbers = None
    if size_weights is not None:
        others = broadcast(material=m, wavelength=wavelength, medium=host)
        sizes = (-1,) + (1,) * len(others)
        numbers, radius = _numbers(size_weights, radius).reshape(sizes), radius.reshape(sizes)
    shape = broadcast(material=m, wavelength=wavelength, radius=radius, medium=host)
    indices, k = relative_index(each, host[..., None]), 2 * np.pi * host / wavelength
    return Illumination(wavelength, radius, indices, relative_index(m, host), k, shape, numbers)


def relative_index(m: Complexes, host: Floats) -> Complexes:
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(m), np.inf, m / host)


def mean_volume(radius: ArrayLike, size_weights: ArrayLike | None) -> Floats:
    radii = positive_array("radius", radius)
    if size_weights is None:
        return 4 * np.pi / 3 * radii**3
    return np.asarray(4 * np.pi / 3 * np.average(radii**3, weights=_numbers(size_weights, radii)))


def _mean_index(each: Complexes, particle: Particle) -> Complexes:
    shares = np.mean([member.label_shares for member in particle.members], axis=0)
    mean = np.sqrt(np.where(np.isinf(each), 0, each) ** 2 @ shares / shares.sum())
    return np.where(np.isinf(each).any(axis=-1), np.inf, mean)


def mean_extent(particle: Particle) -> Extent:
    return Extent(*np.mean([member.extent for member in particle.members], axis=0))


def shares_of(particle: Particle) -> Floats:
    """Of the volume, for each part."""
    return np.mean([member.shares for member in particle.members], axis=0)


def part_indices(particle: Particle, material: Any, wavelength: Floats) -> Complexes:
    """The index of each part, or of each part's three axes, along a last axis."""
    require_particle(particle)
    if particle.parts:
        names = [f"material of {part}" for part in particle.parts]
        given = dict(zip(names, by_part(material, particle.parts, "material"), strict=True))
    elif isinstance(material, Mapping):
        raise ValueError(
            "material names parts, and the particle is of one material. Make its shape with "
            "coated, or with parts=."
        )
    else:
        given = {"material": material}

    def columns(name: str, one: Any) -> Complexes:
        if particle.anisotropic and isinstance(one, Crystal):
            return one.refractive_index(wavelength)
        return np.repeat(index_of(one, wavelength, name)[..., None], 3**particle.anisotropic, -1)

    return side_by_side({name: columns(name, one) for name, one in given.items()})


def index_of(
    material: Material | ArrayLike, wavelength: Floats, name: str = "material"
) -> Complexes:
    if isinstance(material, Material):
        require_isotropic(name, material)
        return np.asarray(material.refractive_index(wavelength))
    if isinstance(material, str):
        raise ValueError(f"{name} must be a Material or numbers: pass material({material!r})")
    return given_indices(material, name, two_expected=wavelength.shape[:1] == (2,))


def host_index(medium: Material | ArrayLike, wavelength: Floats) -> Floats:
    if isinstance(medium, Material | str):
        m = index_of(medium, wavelength, "medium")
    else:
        m = refractive_index(medium, "medium")
    require("medium", m.real, (m.real > 0) & np.isfinite(m), "positive and finite")
    loss = m.imag / m.real
    if loss.max(initial=0) > TRANSPARENT:
        found = f"medium must be transparent, and has m = {m.flat[loss.argmax()]:.4g}"
        if isinstance(medium, Material):
            found += f" at {wavelength.flat[loss.argmax()]:.4g} µm"
        if loss.max() > _NEARLY_TRANSPARENT:
            raise ValueError(f"{found}. To leave out its absorption, pass the real part of m.")
        warn(f"{found}. Its k is left out. Pass the real part of m to accept that.", DataWarning)
    return m.real


def _numbers(size_weights: ArrayLike, radius: Floats) -> Floats:
    numbers = finite_array("size_weights", size_weights)
    if numbers.shape != radius.shape or radius.ndim > 1:
        raise ValueError(
            "size_weights must have one number for each radius, in a flat list; got the shapes "
            f"{numbers.shape} and {radius.shape}"
        )
    require("size_weights", numbers, numbers >= 0, "at least 0")
    if not numbers.any():
        raise ValueError("size_weights must hold a number above 0")
    return numbers / numbers.max()


def require_particle(particle: Particle) -> None:
    if not isinstance(particle, Particle):
        raise ValueError(
            f"particle must be Modes, an Ensemble or a Distribution, got {particle!r:.80}. "
            "For a shape, pass solve(shape)."
        )


def members_of(particle: Particle) -> tuple[Any, ...]:
    """For what needs their tensors."""
    require_particle(particle)
    if isinstance(particle, Distribution):
        raise ValueError(
            f"particle must be Modes or an Ensemble, got {particle!r:.80}. A Distribution fixes "
            "absorption only, and has no scattering matrix."
        )
    return particle.members


def distribution_of(particle: Particle, field: ArrayLike | None = None) -> Distribution:
    require_particle(particle)
    if not isinstance(particle, Distribution):
        return particle.distribution(field)
    if field is not None:
        raise ValueError(
            "field must be None for a Distribution, whose orientation is already settled. "
            "Pass the Modes, or modes.distribution(field)."
        )
    return particle
