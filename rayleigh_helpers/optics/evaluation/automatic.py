"""Adaptive refinement: solving a shape until an observable has the accuracy that was asked for.

The estimated errors decide the resolution, whether retardation is included, and the size of the
reduced basis on which retardation is computed.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._support.checks import Floats
from ..._support.diagnostics import collected_warnings, warn
from ..._support.progress import Progress
from ...results.particles.base import Result
from ...results.quasistatic.response import (
    OFF_RESONANCE,
    inverse_susceptibility,
    is_off_resonance,
    oriented_mean,
)
from ...shapes.base import Shape
from ...solver.batch import Job, run_all
from ...solver.goal import Goal, Retarder
from ...solver.solve import make_request
from ..inputs.cases import Case
from ..inputs.illumination import Illumination
from .bands import band_shares, is_spectrum
from .measure import Errors, Measurement
from .observable import Observable
from .sample import Sample, can_resolve, sample
from .size import left_out

# Retardation is left out where its first terms are below this share of the accuracy. They are a
# rougher guide to single directions, and to weak cross-polarization, than to cross sections.
_NEGLIGIBLE, _NEGLIGIBLE_IF_ANGULAR = 1 / 4, 1 / 10
# The largest basis for retardation. A spectrum takes time as the cube of its size.
_LOWEST_DEGREE = 3
HIGHEST_DEGREE, LARGEST_BASIS = 7, {"most_fields": 1500, "body_nodes": 4000}
_TIGHTER = 5  # a second solve divides the Lanczos tolerance by this, if the first had too few modes


class Solved(NamedTuple):
    """What the refinement leaves, beside the result."""

    samples: list[Sample]  # for each case that the shape is in
    obstacle: str  # why it ended short of the accuracy, if it did


class QuantityGoal(Goal):
    """The accuracy of an observable, in each band of wavelengths and at each size and angle."""

    def __init__(
        self,
        shape: Shape,
        cases: list[Case],
        observable: Observable,
        accuracy: float,
        retardation: bool | None,
    ) -> None:
        """`retardation` says whether to include it. None includes it only if it matters."""
        m = np.vstack(
            [case.light.indices.reshape(-1, case.light.indices.shape[-1]) for case in cases]
        )
        super().__init__(m, accuracy, bool(retardation))
        self._may_retard = retardation is not False
        self.is_band, self.obstacle = is_spectrum(cases[0].light), ""
        self._cases, self._observable, self._extent = cases, observable, shape.extent
        self._latest: Result | None = None
        self._basis: dict[str, Any] = {"separate": False}
        self.may_borrow = True
        if cases[0].light.substrate is None and (degree := self._low_degree()):
            self._basis["degree"] = degree

    def _low_degree(self) -> int | None:
        """A low degree for retardation, if that will do.

        A wave with the phase φ across the particle has about φⁿ/(2n - 1)!! left at the degree n. A
        resonance needs the higher levels for another reason: they hold more of its modes. One more
        level serves a lone resonance, but not the many modes that crowd between L = 1/3 and 2/3.
        """
        outside, inside = np.sqrt(5 / 3 * self._extent.gyration), np.sqrt(10 * self._extent.loops)
        phase = max(
            np.max(
                light.k * light.radius * np.maximum(outside, inside * abs(light.indices).max(-1))
            )
            for light in (case.light for case in self._cases)
        )
        s = inverse_susceptibility(self.m)
        degree = _LOWEST_DEGREE if is_off_resonance(s) else _LOWEST_DEGREE + 1
        rest = phase**degree / np.prod(np.arange(1, 2 * degree, 2))
        change = rest if self._observable.is_sensitive else rest**2
        is_crowded = np.abs(s - s.real.clip(-2 / 3, -1 / 3)).min() < OFF_RESONANCE
        return degree if change < self.accuracy / 10 and not is_crowded else None

    def _assess(self, result: Result) -> Errors:
        """The relative errors, as [quantity, point]. The samples are kept for the answer."""
        if result is not self._latest:
            member = replace(result, extent=self._extent, accuracy=self.accuracy)
            cases = [replace(case, members=(member,)) for case in self._cases]
            self.samples = [sample(member, case.light, self._observable) for case in cases]
            if self._may_retard and not member.delay:
                self.samples = [
                    one._replace(unseen=left_out(case, one, self._observable))
                    for case, one in zip(cases, self.samples, strict=True)
                ]
            found = Measurement(self._observable, cases, [[one] for one in self.samples])
            shares = [
                [
                    band_shares(error, found.quantities[name].scale, cases[0].light)
                    for error in errors
                ]
                for name, errors in found.errors.items()
            ]
            self._latest, self.shares = result, Errors(*np.swapaxes(shares, 0, 1))
        return self.shares

    def _excess(self, shares: Errors, size: Floats | float) -> float:
        """The error of the discretization, scaled so that it passes at the accuracy.

        The error from retardation, `size`, uses up part of the accuracy. Where another error is too
        large anyway, that of the discretization need not be smaller than it.
        """
        allowed = np.maximum(self.accuracy - size, np.maximum(size, self.accuracy / 2))
        allowed = np.where(shares.truncated > self.accuracy, allowed + shares.truncated, allowed)
        return self.accuracy * float(np.max(shares.coarse / allowed))

    def error(self, result: Result) -> float:
        shares = self._assess(result)
        if not self.needs_retardation(result):
            return self._excess(shares, shares.size)
        # This only decides when retardation is worth computing. Its own error then counts.
        left = max(_left_by_radiation(result, case.light) for case in self._cases)
        return self._excess(shares, 0) * left

    def needs_retardation(self, result: Result) -> bool:
        negligible = _NEGLIGIBLE_IF_ANGULAR if self._observable.is_angular else _NEGLIGIBLE
        return bool(
            self._assess(result).size.max() > negligible * self.accuracy or self.finite_size
        )

    def retarded(self, retarder: Retarder) -> tuple[Result, float]:
        """Add retardation, and enlarge its reduced basis while that limits the accuracy."""
        while True:
            result: Any = retarder(borrow=self.may_borrow, **self._basis)
            shares, degree = self._assess(result), len(result.delay.levels) - 1
            if result.delay.is_borrowed and shares.truncated.max() > self.accuracy / 2:
                self.may_borrow = False  # the quantity depends on more than the mean polarizability
                continue
            member = replace(result, extent=self._extent)
            is_short = (shares.size > self.accuracy / 2) & (shares.total > self.accuracy)
            is_short &= shares.size > shares.coarse / 2
            is_short &= can_resolve(member, self._cases[0].light, HIGHEST_DEGREE)
            # A degree below the one asked for has met the limit on the basis fields.
            is_largest = degree >= HIGHEST_DEGREE or degree < self._basis.get("degree", 0)
            if is_largest or not is_short.any():
                return result, self._excess(shares, shares.size)
            if result.delay.shared_radius and "most_fields" not in self._basis:
                degree = 4  # first, give each body its own basis fields
            else:
                degree += 1 if shares.size[is_short].max() < 2 * self.accuracy else 2
            self._basis = {"degree": min(degree, HIGHEST_DEGREE)} | LARGEST_BASIS

    def missed(self, error: float, reason: str) -> None:
        self.obstacle = reason


def _left_by_radiation(result: Result, light: Illumination) -> float:
    """The share of the quasistatic error that remains when radiation widens the resonances."""
    if not result.twin or not is_spectrum(light):
        return 1
    both = np.array([oriented_mean(one.tensor(light.indices)) for one in (result, result.twin)])
    errors = []
    for damping in (0, 2 / 9 * (light.k * light.radius) ** 3):
        own, coarse = (one.imag / np.abs(1 - 1j * damping * one) ** 2 for one in both)
        errors.append(np.abs(own - coarse).sum() / (own.sum() + 1e-300))
    return min(errors[1] / errors[0], 1) if errors[0] else 1


def _solve(
    shape: Shape,
    cases: list[Case],
    observable: Observable,
    accuracy: float,
    retardation: bool | None,
    bar: Progress | None = None,
) -> tuple[Result, Solved]:
    anisotropic = cases[0].is_anisotropic
    for modes_accuracy in (accuracy, accuracy / _TIGHTER):
        goal = QuantityGoal(shape, cases, observable, accuracy, retardation)
        request = make_request(accuracy=modes_accuracy, finite_size=True, anisotropic=anisotropic)
        request = replace(request, substrate=cases[0].light.substrate)
        with collected_warnings() as notes:
            result = request.solve_for(shape, goal.m, bar or Progress("Solving", show=False), goal)
        shares = goal.shares
        if not np.any((shares.total > accuracy) & (shares.truncated == np.max(shares, axis=0))):
            break
    for note in notes:
        warn(*note)
    return result, Solved(goal.samples, goal.obstacle)


def solve_shapes(
    shapes: list[Shape],
    cases: Sequence[Case],
    observable: Observable,
    accuracy: float,
    executor: Executor | None,
    has_light: bool,
) -> list[tuple[Result, Solved]]:
    """Solve each shape for the cases that it is in. Either all have retardation, or none."""

    def job(place: int, retardation: bool | None) -> partial[tuple[Result, Solved]]:
        # Only what a solve needs is sent to an executor.
        own = [case for case in cases if place in case.places]
        own = [replace(case, members=(shapes[place],), material=None) for case in own]
        return partial(_solve, shapes[place], own, observable, accuracy, retardation)

    retardation = (observable.needs_retardation or None) if has_light else False
    if len(shapes) == 1 and executor is None:
        with Progress("Solving") as bar:
            return [job(0, retardation)(bar)]
    with Progress("Solving the ensemble", len(shapes)) as bar:
        if any(_is_surely_retarded(case, observable, accuracy) for case in cases):
            retardation = True
        jobs: list[Job] = [job(place, retardation) for place in range(len(shapes))]
        solved = run_all(jobs, shapes, executor, bar)
        plain = [place for place, (result, _) in enumerate(solved) if not result.delay]
        if 0 < len(plain) < len(shapes):
            bar.done -= len(plain)
            jobs = [job(place, True) for place in plain]
            again = run_all(jobs, [shapes[place] for place in plain], executor, bar)
            for place, outcome in zip(plain, again, strict=True):
                solved[place] = outcome
    return solved


def _is_surely_retarded(case: Case, observable: Observable, accuracy: float) -> bool:
    """Whether the shapes' extent alone calls for retardation, which saves a solve without it."""
    light, phase = case.light, max(observable.phase(shape.extent) for shape in case.members)
    square = light.mean((light.k * light.radius) ** 2, by=light.volume**2)
    return bool(phase * np.max(square) > _NEGLIGIBLE * accuracy)
