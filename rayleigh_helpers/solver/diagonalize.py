"""From a scheme's system to a result with its twin.

One material gives Modes. Several have no modes of their own, and give a Composite.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from .._support.machine import cores
from ..results.base import Result
from ..results.composite import Composite
from ..results.modes import Modes
from .eigen.dense import dense_modes
from .eigen.lanczos import lanczos_modes, rough_modes
from .eigen.lines import lines_for
from .eigen.reduction import reduced
from .scheme import Plan, Scheme
from .system import System

_WHOLE_UP_TO = 1200  # unknowns; a user's own dipoles of several materials are then kept whole
_MOST_PATTERNS = 600  # a spectrum takes time as their cube


class Solver:
    """A scheme's results at any size. One that was solved before is not solved again."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self._solved: dict[str, Any] = {}

    def result(self, size: int | None) -> Result:
        plan, twin_plan = self.scheme.plans(size)
        result = self._solve(plan, has_twin=twin_plan is not None)
        if twin_plan is None:
            return result.as_exact()
        try:
            twin = self._solve(twin_plan, has_twin=True)
        except ValueError:
            if not twin_plan.rough_steps:
                raise
            return result  # a rough twin is a mere check. Without it, the error is unknown
        # Fewer patterns are enough to measure an error, and a spectrum is quicker.
        twin = twin.earlier if twin.parts and twin.earlier else replace(twin, earlier=None)
        return replace(result, twin=twin, twin_factor=twin_plan.twin_factor)

    def _solve(self, plan: Plan, has_twin: bool) -> Result:
        shape, key = self.scheme.shape, repr((plan.made, plan.rough_steps))
        if key not in self._solved:
            system = plan.build()
            result = self._composite(system, has_twin) if shape.parts else self._modes(system, plan)
            self._solved[key] = result.labelled(shape=repr(shape), **plan.made)
        return self._solved[key] if shape.parts else plan.mend(self._solved[key])

    def _modes(self, system: System, plan: Plan) -> Modes:
        settings, n = self.scheme.lanczos, len(system.labels)
        if plan.rough_steps:
            return rough_modes(system, plan.rough_steps)
        if settings.is_dense(n, plan.dense_up_to):
            settings.bar.note = f"diagonalizing a matrix of order {n}"
            return dense_modes(system.whole())
        return lanczos_modes(system, settings)

    def _composite(self, system: System, has_twin: bool) -> Composite:
        shape, settings = self.scheme.shape, self.scheme.settings
        named = partial(Composite, shape.parts, shape.shares)
        if settings.is_dense(len(system.labels), 0 if has_twin else _WHOLE_UP_TO):
            return named(*system.whole(), method="dense")
        # Without a twin, no larger error hides that of the patterns.
        tolerance = (settings.accuracy or settings.tolerance) / (2 if has_twin else 4)
        if has_twin and not settings.accuracy and not self.scheme.resolves_bands:
            tolerance *= 6  # in a band, such a scheme is off by far more
        lines = lines_for(len(shape.parts), settings.given, high=not has_twin)
        most = _MOST_PATTERNS * (2 if tolerance < 0.005 else 1)
        with cores():
            final, earlier = reduced(system, lines, tolerance, most, settings.bar)
        if earlier is None:
            return named(*final, method="dense")
        return named(*final, earlier=named(*earlier)).labelled(method="lanczos")
