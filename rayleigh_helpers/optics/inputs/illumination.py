"""The checked wavelengths, radii and refractive indices that every observable starts from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import (
    Complexes,
    Floats,
    broadcast,
    finite_array,
    positive_array,
    refractive_index,
    require,
)
from ..._support.diagnostics import DataWarning, warn
from ..._support.slips import check_micrometres, given_indices
from ...materials import catalogue
from ...materials.base import Material, require_isotropic
from ...materials.crystals import Crystal
from ...results.particles.composite import Composite, by_part, side_by_side
from ...results.particles.distributions import Distribution
from ...results.particles.ensemble import Ensemble
from ...results.particles.modes import Modes
from ...results.substrate.fresnel import finite_index
from ...shapes.properties.parts import Parts

Particle = Modes | Composite | Ensemble | Distribution
#: A Material, its name, or refractive indices.
Substance = Material | str | ArrayLike
#: For a particle with parts, a mapping that has one for each.
Matter = Substance | Mapping[str, Substance]

TRANSPARENT, _NEARLY_TRANSPARENT = 1e-4, 1e-3  # k/n of a host


@dataclass(frozen=True, eq=False)
class Illumination:
    """Wavelengths, radii and refractive indices. The arrays broadcast together, to `shape`.

    In a size distribution, the sizes run along a first axis of their own.
    """

    wavelength: Floats  # µm, in vacuum
    radius: Floats  # µm
    indices: Complexes  # relative to the medium, with the parts along a last axis
    m: Complexes  # the index of the parts' volume-averaged permittivity
    k: Floats  # 1/µm, in the medium
    shape: tuple[int, ...]
    numbers: Floats | None = None  # of particles of each size
    substrate: Complexes | None = None  # its index, relative to the medium

    @property
    def volume(self) -> Floats:
        return 4 * np.pi / 3 * self.radius**3

    @property
    def points(self) -> tuple[int, ...]:
        """The shape of an answer, in which a population's sizes are summed."""
        return self.shape[self.numbers is not None :]

    def mean(self, values: Floats, by: ArrayLike = 1) -> Floats:
        """Over the particles of a population, each with the weight `by`."""
        if self.numbers is None:
            return values
        weights = self.numbers * np.asarray(by)
        return np.sum(weights / weights.sum() * np.where(weights > 0, values, 0), axis=0)


@dataclass(frozen=True, eq=False)
class Axes:
    """A crystal's refractive indices as they were given, (..., 3)."""

    indices: Complexes


def named(material: Any) -> Any:
    """With each name replaced by its Material."""
    if isinstance(material, Mapping):
        return {part: named(one) for part, one in material.items()}
    return catalogue.material(material) if isinstance(material, str) else material


def illuminate(
    members: Sequence[Any],
    anisotropic: bool,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike,
    medium: Substance = 1,
    size_weights: ArrayLike | None = None,
    substrate: Substance | None = None,
) -> Illumination:
    """`members` are shapes or solved particles, with the same parts."""
    wavelength, radius = positive_array("wavelength", wavelength), positive_array("radius", radius)
    check_micrometres(wavelength, radius)
    each = _part_indices(members[0].parts, anisotropic, material, wavelength)
    host = host_index(medium, wavelength)
    m = each[..., 0] if each.shape[-1] == 1 else _mean_index(each, shares_of(members))
    numbers = None
    arrays: dict[str, Any] = {"material": m, "wavelength": wavelength, "medium": host}
    if substrate is not None:
        arrays["substrate"] = index_of(substrate, wavelength, "substrate")
    if size_weights is not None:
        others = broadcast(**arrays)
        sizes = (-1,) + (1,) * len(others)
        numbers, radius = _numbers(size_weights, radius).reshape(sizes), radius.reshape(sizes)
    shape = broadcast(**arrays, radius=radius)
    below = None if substrate is None else _relative_substrate(arrays["substrate"], host)
    indices, k = relative_index(each, host[..., None]), 2 * np.pi * host / wavelength
    return Illumination(
        wavelength, radius, indices, relative_index(m, host), k, shape, numbers, below
    )


def _relative_substrate(index: Complexes, host: Floats) -> Complexes:
    n = finite_index(relative_index(index, host))
    require("substrate", n, np.abs(n**2 + 1) > 1e-9, "off the lossless resonance at ε = -1")
    require("substrate", n, n != 0, "an index other than 0")
    return n


def illuminate_indices(members: Sequence[Any], indices: Complexes) -> Illumination:
    """For indices relative to the host, and a size so small that nothing depends on it."""
    m = indices[..., 0] if indices.shape[-1] == 1 else _mean_index(indices, shares_of(members))
    return Illumination(np.array(2 * np.pi), np.array(1e-20), indices, m, np.array(1.0), m.shape)


def relative_index(m: Complexes, host: Floats) -> Complexes:
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(m), np.inf, m / host)


def _mean_index(each: Complexes, shares: Floats) -> Complexes:
    shares = np.repeat(shares, each.shape[-1] // len(shares))
    mean = np.sqrt(np.where(np.isinf(each), 0, each) ** 2 @ shares / shares.sum())
    return np.where(np.isinf(each).any(axis=-1), np.inf, mean)


def shares_of(members: Sequence[Any]) -> Floats:
    """The mean volume fraction of each part."""
    return np.mean([member.shares for member in members], axis=0)


def _part_indices(parts: Parts, anisotropic: bool, material: Any, wavelength: Floats) -> Complexes:
    """The index of each part, or of each part's three axes, along a last axis."""
    if parts:
        names = [f"material of {part}" for part in parts]
        given = dict(zip(names, by_part(material, parts, "material"), strict=True))
    elif isinstance(material, Mapping):
        raise ValueError(
            "material names parts, and the particle is of one material. Make its shape with "
            "coated, or with parts=."
        )
    else:
        given = {"material": material}

    def columns(name: str, one: Any) -> Complexes:
        if isinstance(one, Axes):
            return one.indices
        if anisotropic and isinstance(one, Crystal):
            return one.refractive_index(wavelength)
        return np.repeat(index_of(one, wavelength, name)[..., None], 3**anisotropic, -1)

    return side_by_side({name: columns(name, one) for name, one in given.items()})


def index_of(material: Substance, wavelength: Floats, name: str = "material") -> Complexes:
    material = named(material)
    if isinstance(material, Material):
        require_isotropic(name, material)
        return np.asarray(material.refractive_index(wavelength))
    return given_indices(material, name, two_expected=wavelength.shape[:1] == (2,))


def host_index(medium: Substance, wavelength: Floats) -> Floats:
    medium = named(medium)
    if isinstance(medium, Material):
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
        advice = "Its absorption is left out. Pass the real part of m to accept that."
        warn(f"{found}. {advice}", DataWarning)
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
            "cross_sections and the like also take shapes; elsewhere, pass solve(shape)."
        )


def members_of(particle: Particle) -> tuple[Any, ...]:
    """The members, for an observable that needs their polarizability tensors."""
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
