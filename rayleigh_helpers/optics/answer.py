"""A particle's polarizability in given light, judged. Every optical quantity starts here."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, direction
from ..results.response import oriented_mean
from .illumination import Illumination, Particle, mean_extent
from .judge import judge
from .size import check_size


class Answer(NamedTuple):
    tensors: list[Complexes]  # α/V of each member
    alpha: Complexes  # the mean over members and, unless the field is fixed, over orientations
    error: Floats | None  # of Im ᾱ


def answer(
    particle: Particle,
    light: Illumination,
    field: ArrayLike | None = None,
    phase: float | None = None,
) -> Answer:
    """With the warnings of the solve, and of the size. `phase` is as in `size_errors`."""
    unit = None if field is None else direction("field", field)
    tensor = cache(lambda member: member.tensor(light.indices))
    m, wavelength = light.indices, light.wavelength
    found = judge(particle, m, wavelength, field, lambda one: oriented_mean(tensor(one), unit))

    def mean_at(at: Complexes) -> Complexes:
        return np.mean([oriented_mean(one.tensor(at), unit) for one in particle.members], axis=0)

    check_size(mean_at, mean_extent(particle), light, found.alpha, phase)
    error = None if found.error is None else found.error * (found.sine > 0)
    return Answer([tensor(member) for member in particle.members], found.alpha, error)
