"""A particle's polarizability in given light, judged. Every optical quantity starts here."""

from __future__ import annotations

from typing import NamedTuple

from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, direction
from ..results.distributions import Distribution
from .composites import Mean, check_composites
from .illumination import Illumination, Particle, distribution_of, members_of
from .size import Answering
from .validity import check_modes


class Answer(NamedTuple):
    mean: Answering
    tensors: list[Complexes]  # α/V of each member. A Distribution has none
    alpha: Complexes  # the mean over members and, unless the field is fixed, over orientations
    error: Floats | None


def answer(particle: Particle, light: Illumination, field: ArrayLike | None = None) -> Answer:
    if light.indices is not None:
        mean = Mean(members_of(particle), None if field is None else direction("field", field))
        return Answer(mean, *check_composites(mean, light.indices, light.wavelength))
    alpha, error = check_modes(particle, light.m, light.wavelength, field)
    members = () if isinstance(particle, Distribution) else members_of(particle)
    tensors = [member.polarizability(light.m) for member in members]
    return Answer(distribution_of(particle, field), tensors, alpha, error)
