"""A small particle's polarizability in given light, judged. Its optical quantities start here."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from .._support.checks import Complexes, Floats
from ..results.beams import Beams, field_dyad
from .illumination import Illumination, Particle, mean_extent
from .judge import judge
from .size import check_size


class Answer(NamedTuple):
    tensors: list[Complexes]  # α/V of each member
    alpha: Complexes  # the mean over members and, unless the field is fixed, over orientations
    error: Floats | None  # of Im ᾱ


def answer(
    particle: Particle, light: Illumination, beams: Beams | None = None, phase: float | None = None
) -> Answer:
    """With the warnings of the solve, and of the size. `phase` is as in `size_errors`."""
    dyad = field_dyad(beams)
    tensor = cache(lambda member: member.tensor(light.indices))
    field = beams.fields[0] if beams and np.ptp(beams.fields, axis=0).max() == 0 else None
    m, wavelength = light.indices, light.wavelength
    brightest = 3 * float(np.linalg.norm(dyad, 2))
    found = judge(
        particle, m, wavelength, field, lambda one: np.tensordot(tensor(one), dyad), brightest
    )

    def mean_at(at: Complexes) -> Complexes:
        return np.mean([np.tensordot(one.tensor(at), dyad) for one in particle.members], axis=0)

    check_size(mean_at, mean_extent(particle), light, found.alpha, phase)
    error = None if found.error is None else found.error * (found.sine > 0)
    return Answer([tensor(member) for member in particle.members], found.alpha, error)
