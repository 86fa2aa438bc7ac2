"""The cross sections of a particle above a substrate as an observable, and a call's checks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import Complexes, Floats
from ...results.retardation.beams import Beams
from ...results.retardation.tmatrix import Interaction
from ...results.substrate.fresnel import frame
from ...results.substrate.response import Incidence, Supported, is_transparent
from ...shapes.base import Shape
from ...solver.substrate import require_gap
from ..evaluation.observable import real_columns
from ..inputs.cases import Case
from ..inputs.illumination import Illumination
from .powers import CrossSections

FROM_ABOVE = (0, 0, -1)


def incidence_of(beams: Beams, substrate: Complexes) -> Incidence:
    """The waves of `beams`, which have one direction, split into their s and p fields."""
    direction = beams.directions[0]
    if abs(direction[2]) < 1e-6:
        raise ValueError(
            "direction runs along the substrate. Tilt it: a z below 0 is light from above, and a z "
            "above 0 is light from within the substrate."
        )
    is_below, azimuth = bool(direction[2] > 0), float(np.arctan2(direction[1], direction[0]))
    if is_below and not is_transparent(substrate).all():
        raise ValueError(
            "light cannot come from within a substrate that absorbs, and this one has the relative "
            f"index {substrate[~is_transparent(substrate)].flat[0]:.3g}. For light from above, "
            "give direction a z below 0. To leave out the absorption, pass the index's real part."
        )
    s = frame(azimuth)[1]
    amplitudes = np.array([s, np.cross(direction, s)]) @ beams.fields.T + 0j
    return Incidence(is_below, float(np.hypot(*direction[:2])), azimuth, amplitudes)


def require_support(cases: Sequence[Case]) -> None:
    """Raise unless each particle that is solved already can lie on the substrate."""
    for case in cases:
        for member in (one for one in case.members if not isinstance(one, Shape)):
            delay = getattr(member, "delay", None)
            if not (delay and delay.contrasts):
                raise ValueError(
                    f"{member!r:.100} was not solved for a substrate, or was tilted since. Pass "
                    "its shape in its place, or use solve(shape.resting(gap), substrate=True)."
                )
            require_gap(delay.gap, np.asarray(case.light.substrate))


class OnSubstrate(CrossSections):
    """The sums of `CrossSections`. Without retardation, those of the free particle stand in."""

    def __init__(
        self, field: ArrayLike | None, direction: ArrayLike | None, collection_deg: float | None
    ) -> None:
        super().__init__(
            field, FROM_ABOVE if direction is None else direction, None, collection_deg
        )
        self.needs_retardation, self.n_linear = True, 3

    def at_size(
        self, light: Illumination, member: Any, is_rough: bool = False
    ) -> Callable[[Interaction], Floats]:
        indices = np.broadcast_to(np.asarray(light.substrate), light.shape).ravel()
        beams = self.beams(1)
        incidence = incidence_of(beams, indices)

        def sums(interaction: Interaction) -> Floats:
            particle = Supported(
                interaction, indices[interaction.points], member.centroid, is_rough
            )
            drives, share = particle.drives(incidence), interaction.share[:, None]
            amplitudes, sent = particle.solved(drives)
            losses = np.abs(interaction.diagonal.imag)[..., None]
            columns = [
                share**2 * np.sum(drives.conj() * amplitudes, axis=1),
                share * np.sum(losses * np.abs(amplitudes) ** 2, axis=1),
                share**4 * sent / (2 / 9 * particle.k[:, None] ** 3),
                0 * sent,
            ]
            if self.collection_deg is not None:
                collected = particle.collected(amplitudes, self.collection_deg)
                columns.append(share**4 * 3 / (8 * np.pi) * collected)
            intensity = particle.n.real if incidence.is_below else 1
            return real_columns(*(one @ beams.weights / intensity for one in columns))

        return sums
