"""The one-third rule: a crystal as the mean of three isotropic particles."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.diagnostics import DataWarning, warn
from ..materials.crystals import Crystal
from ..results.distributions import Distribution
from ..results.modes import Modes
from ..solver.exact import exact_crystal
from .illumination import Particle, require_particle


def thirds(particle: Any, material: Any, wavelength: ArrayLike) -> list[tuple[Particle, Any]]:
    """The particles and materials to average: three by the rule, or else just the one.

    With a crystal, `particle` may be a Distribution for each axis, as a fit gives them.
    """
    each = list(material.values()) if isinstance(material, Mapping) else [material]
    crystals = [one for one in each if isinstance(one, Crystal)]
    is_three = isinstance(particle, tuple | list) and len(particle) == 3
    if crystals and is_three and all(isinstance(one, Distribution) for one in particle):
        return [(one, _along(material, axis)) for axis, one in enumerate(particle)]
    require_particle(particle)
    if not crystals or particle.anisotropic:
        return [(particle, material)]
    differ = any(np.ptp(one.refractive_index(wavelength), axis=-1).any() for one in crystals)
    if differ and not isinstance(particle, Distribution) and not _is_small_sphere(particle):
        warn(
            "The particle was not solved for crystals, so the one-third rule is used. For this "
            "shape it may be tens of percent off in a band, which the result's error leaves out. "
            "Use solve(shape, anisotropic=True, m=crystal.refractive_index(wavelength)).",
            DataWarning,
        )
    return [(particle, _along(material, axis)) for axis in range(3)]


def thirds_of_tensors(particle: Any, material: Any, wavelength: ArrayLike) -> list[tuple[Any, Any]]:
    """The same for what depends on the whole tensor. Even a crystal sphere depolarizes."""
    require_particle(particle)
    if isinstance(material, Crystal) and _is_small_sphere(particle):
        ball = Modes(np.array([1 / 3]), np.eye(3)[None], shape="sphere()")
        return [(exact_crystal(ball), material)]
    return thirds(particle, material, wavelength)


def _along(material: Any, axis: int) -> Any:
    if isinstance(material, Mapping):
        return {part: _along(one, axis) for part, one in material.items()}
    return material.axes[axis] if isinstance(material, Crystal) else material


def _is_small_sphere(particle: Particle) -> bool:
    return all(
        isinstance(one, Modes)
        and not one.delay
        and (one.shape == "sphere()" or one.distribution().deviation < 1e-4)
        for one in particle.members
    )
