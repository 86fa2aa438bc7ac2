"""The target of adaptive refinement: which error must fall below the requested accuracy.

For `solve` it is the error of the absorption. `cross_sections` and the other observables subclass
`Goal` to measure the error of the quantity that they return.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._support.checks import Complexes, Floats
from .._support.diagnostics import AccuracyWarning, warn
from ..results.particles.base import Result
from ..results.particles.errors import estimate
from ..results.quasistatic.response import inverse_susceptibility
from ..results.retardation.tmatrix import Interaction, retarded
from .eigen.settings import BAND

# With retardation, the accuracy must also hold where |m|x is 1, or x is 0.5 if that comes first.
_TYPICAL, _PROBES, _LEVEL = 1.0, 60, 3
_GLASS = 0.4  # (ε - 1)/(ε + 1)

#: Adds retardation to the latest result. Keywords of `retardation_of` choose another basis.
Retarder = Callable[..., Result]


class Goal:
    """The error of the absorption in random orientation, summed over the indices `m`."""

    def __init__(self, m: Complexes, accuracy: float, finite_size: bool) -> None:
        self.m, self.accuracy, self.finite_size = m, accuracy, finite_size
        self.is_band = len(m) >= BAND
        self.may_borrow = False  # retardation from a coarser discretization

    def error(self, result: Result) -> float:
        """The relative error of a result without retardation."""
        return estimate(result.members, self.m).band_error

    def needs_retardation(self, result: Result) -> bool:
        return self.finite_size

    def retarded(self, retarder: Retarder) -> tuple[Result, float]:
        """The result with retardation, and its relative error.

        Light of a finite wavelength also drives dark modes, which the quasistatic error misses.
        """
        result = retarder()
        if not (result.delay and result.twin and result.twin.delay):
            return result, 0
        m = self.m[:: len(self.m) // _PROBES + 1]
        x = np.minimum(_TYPICAL / np.abs(m).max(axis=1).clip(2, 100), result.delay.reach / 2)
        case = inverse_susceptibility(m), x, np.full(len(m), _LEVEL), np.arange(len(m))
        delays = [result.delay, result.twin.delay]
        if result.delay.contrasts:  # solved for a substrate, so it must hold on a typical one
            delays = [replace(one, matrix=one.matrix - _GLASS * one.image) for one in delays]
        own, twin = (retarded(_traces, one, *case) for one in delays)
        own[:, 1] *= x**3
        twin[:, 1] *= x**3
        shares = np.abs(twin - own).sum(axis=0) / (own.sum(axis=0) + 1e-300)
        return result, float(result.twin_factor * shares.max())

    def missed(self, error: float, reason: str) -> None:
        """Warn that the refinement has ended short of the accuracy, for this `reason`."""
        warn(
            f"accuracy={self.accuracy:g} was not reached: the error is about {100 * error:.3g} %. "
            f"{reason}",
            AccuracyWarning,
        )


def _traces(interaction: Interaction) -> Floats:
    """Two sums, proportional to the absorption and to the scattering/x³ in random orientation."""
    T = interaction.t_matrix()
    return np.column_stack([np.einsum("pii", T.heat.real), np.sum(np.abs(T.matrix) ** 2, (1, 2))])
