"""Solving a discretized particle, and the coarse reference (`twin`) that estimates its error.

One isotropic material gives eigenmodes, as `Modes`. A composite particle or a crystal has no modes
that are independent of its materials, so it is projected on a reduced basis, as a `Composite`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from .._support.machine import cores, threads_for
from ..results.particles.base import Result
from ..results.particles.composite import Composite
from ..results.particles.modes import Modes
from ..results.retardation.series import Retardation
from .eigen.dense import dense_modes
from .eigen.lanczos import lanczos_modes, off_resonance_modes, rough_modes
from .eigen.reduction import Reduction, reduced
from .eigen.samples import over_substrates, sample_families
from .retardation.series import retardation_of
from .scheme import Plan, Scheme
from .system import System

_WHOLE_UP_TO = 1200  # unknowns; up to here, a user's own composite dipoles are not reduced
_SMALL_BLOCK = 400  # unknowns of one parity; up to here, Lanczos would take longer
_MOST_FIELDS = 600  # of the reduced basis; the time for a spectrum grows as its cube


class Solver:
    """Solves with one scheme at any resolution, and keeps each result for reuse."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self._is_coupled = bool(scheme.shape.parts) or scheme.settings.anisotropic
        self._centroid = scheme.shape.centroid / scheme.shape.equivalent_radius
        self._solved: dict[str, Any] = {}
        self._delays: dict[str, Retardation] = {}
        # Kept only if retardation will be added to them later.
        self._kept: dict[str, tuple[System, Callable[[], Reduction]]] = {}

    def result(self, size: int | None) -> Result:
        plan, coarse_plan = self.scheme.plans(size)
        result = self._solve(plan, has_reference=coarse_plan is not None)
        self._last = plan, coarse_plan
        if coarse_plan is None:
            return result.as_exact()
        try:
            twin = self._solve(coarse_plan, has_reference=True)
        except ValueError:
            if not coarse_plan.rough_steps:
                raise
            return result  # without its reference, the result stands and its error is unknown
        # A smaller basis is enough to estimate an error, and makes a spectrum quicker.
        twin = twin.earlier if self._is_coupled and twin.earlier else replace(twin, earlier=None)
        return replace(result, twin=twin, twin_factor=coarse_plan.twin_factor)

    @property
    def solved(self) -> list[Result]:
        return list(self._solved.values())

    def with_retardation(self, result: Result, borrow: bool = False, **basis: Any) -> Result:
        """Add retardation to the last result and its reference. `basis` is for `retardation_of`.

        With `borrow`, a coarser discretization supplies it, if the scheme can name one.
        """
        lender = self.scheme.lender(result) if borrow else None
        plan, coarse_plan = self.scheme.plans(lender) if lender else self._last
        if lender:
            for one in filter(None, (plan, coarse_plan)):
                self._solve(one, has_reference=True)
        # A basis that mirror planes split is cheap enough for one degree more.
        basis = {"degree": self.scheme.degree + (self._kept[plan.key][0].n_parities >= 4)} | basis

        def retarded(one: Result, plan: Plan, is_reference: bool) -> Result:
            system, reduction = self._kept[plan.key]
            quasistatic = reduction()
            self.scheme.settings.bar.note = f"retardation on {len(system.labels):,} unknowns"
            key = repr((plan.key, is_reference, basis))
            if key not in self._delays:  # a lender may serve several steps of the refinement
                self._delays[key] = retardation_of(
                    system, quasistatic, is_reference, **basis, settings=self.scheme.settings
                )
            return replace(one, delay=replace(self._delays[key], is_borrowed=bool(lender)))

        if coarse_plan and result.twin:
            result = replace(result, twin=retarded(result.twin, coarse_plan, is_reference=True))
        return retarded(result, plan, is_reference=False)

    def _solve(self, plan: Plan, has_reference: bool) -> Result:
        shape, key = self.scheme.shape, plan.key
        if key not in self._solved:
            system = plan.build()
            reduction = cache(partial(self._reduction, system, has_reference))
            if self.scheme.settings.finite_size:
                self._kept[key] = system, reduction
            result: Result
            if self._is_coupled:
                result = self._composite(system, reduction, has_reference)
            else:
                result = self._modes(system, plan)
            made = {"shape": repr(shape), "centroid": self._centroid}
            self._solved[key] = result.labelled(**made, **plan.made)
        return self._solved[key] if self._is_coupled else plan.mend(self._solved[key])

    def _modes(self, system: System, plan: Plan) -> Modes:
        settings, n = self.scheme.lanczos, len(system.labels)
        is_steered = settings.is_off_resonance and not self.scheme.resolves_bands
        if is_steered and not settings.is_dense(n, plan.dense_up_to):
            return off_resonance_modes(system, settings, plan.rough_steps)
        if plan.rough_steps:
            return rough_modes(system, plan.rough_steps)
        driven = [system.of_parity(parity)[1] for parity in range(system.n_parities)]
        driven = [one for one in driven if np.abs(one.fields).max(initial=0) > 1e-9]
        is_split = len(driven) > 1 and max(len(one.labels) for one in driven) <= _SMALL_BLOCK
        if is_split and settings.method == "auto":
            with cores():
                return dense_modes(*(one.whole() for one in driven))
        if settings.is_dense(n, plan.dense_up_to):
            settings.bar.note = f"diagonalizing a matrix of order {n}"
            with threads_for(n):
                return dense_modes(system.whole())
        return lanczos_modes(system, settings)

    def _composite(
        self, system: System, reduction: Callable[[], Reduction], has_reference: bool
    ) -> Composite:
        shape, n = self.scheme.shape, len(system.labels)
        named = partial(
            Composite, shape.parts, shape.shares, anisotropic=self.scheme.settings.anisotropic
        )
        if self.scheme.settings.is_dense(n, 0 if has_reference else _WHOLE_UP_TO):
            return named(*system.whole(), method="dense")
        _, final, enough = reduction()
        if enough == n:
            return named(*final, method="dense")
        return named(*final, earlier=named(*final.first(enough))).labelled(method="lanczos")

    @cores()
    def _reduction(self, system: System, has_reference: bool) -> Reduction:
        settings = self.scheme.settings
        # Without a reference there is no discretization error, so that of the basis dominates.
        tolerance = (settings.accuracy or settings.tolerance) / (2 if has_reference else 4)
        is_rough = not (settings.accuracy or settings.anisotropic or self.scheme.resolves_bands)
        if settings.is_off_resonance:
            tolerance /= 10  # the basis is cheap there, and the absorption is a small part of α
        elif has_reference and is_rough:
            tolerance *= 6  # in a resonance, the discretization error is far larger anyway
        if settings.points is not None:
            # The polarizability errs by the square of the mean field's error. A hot spot errs more.
            tolerance = (tolerance / 3) ** 2
        families = sample_families(settings.n_parts, settings.given, high=not has_reference)
        if settings.contrasts:
            families = over_substrates(families, settings.given, settings.contrasts)
        most = _MOST_FIELDS * (2 if tolerance < 0.005 and settings.n_parts > 1 else 1)
        return reduced(system, families, tolerance, most, settings.bar)
