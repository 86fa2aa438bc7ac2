"""Adaptive refinement: add triangles, dipoles or multipoles until the estimated error is small.

The error of each solve is estimated from its difference from a coarse reference solve.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._support.checks import Complexes
from .._support.diagnostics import collected_warnings, warn
from .._support.machine import MEMORY_VARIABLE, memory_limit
from ..results.particles.base import Result
from ..results.particles.errors import band_error, estimate
from ..results.quasistatic.response import inverse_susceptibility, oriented_mean
from .convergence import error_over_difference
from .diagonalize import Solver
from .exact import is_ellipsoid, with_retardation_of
from .goal import Goal
from .scheme import AIM, Scheme

_SATURATED = 0.15  # a larger difference understates the error, as the peaks no longer overlap
_NEAR_MISS = 1.5  # times the accuracy
_APART = 0.7  # the largest ratio of two sizes that differ enough to estimate an error
_STALLED = (
    "A finer mesh no longer lowers the error, as the particle is too large for this method. Accept "
    "a larger accuracy=, or use a DDA code such as ADDA, for which write_adda exports the shape."
)


def refined(solver: Solver, goal: Goal, exact: Result | None = None) -> Result:
    """The first result that reaches the goal, or the finest.

    For a shape that has the closed form `exact`, the solve supplies only the retardation.
    """
    scheme, bar, accuracy = solver.scheme, solver.scheme.settings.bar, goal.accuracy

    def retarder(result: Result, **basis: Any) -> Result:
        result = solver.with_retardation(result, **basis)
        return with_retardation_of(result, exact, scheme.shape) if exact else result

    # Over a spectrum, chance agreements average out. A few indices need a wider margin.
    steepest, margin = (2, 1) if goal.is_band else (1, 1.5)
    size, last = scheme.sizes(memory_limit())[0], None
    retarded_errors: dict[int, float] = {}
    has_stalled = False
    while True:
        with collected_warnings() as notes:  # those of a result that is dropped do not matter
            result = _sharpened(solver, solver.result(size), scheme.settings.m)
        trusted = error = _error_before_retardation(result, goal, scheme, exact)
        is_retarded = exact is not None or goal.needs_retardation(result)
        is_costly = is_retarded and not (goal.may_borrow and scheme.can_borrow)
        sizes = _sizes(scheme, is_costly, memory_limit())
        # Two solves can agree by chance. So an error that falls faster than the scheme converges
        # is not trusted, and neither is the first result, unless its reference is the finer one.
        if last:
            last_size, last_error = last
            floor = last_error * (last_size / size) ** scheme.rate * min(result.twin_factor, 1)
            trusted = max(error, floor / steepest)
        counts = last or (result.twin and result.twin.n_dipoles > result.n_dipoles)
        is_done = bool(counts) and trusted * margin <= accuracy
        if is_retarded and (is_done or size >= sizes[-1]):
            result, at_size = goal.retarded(partial(retarder, result))
            # A borrowed retardation only adds to an error that has passed with the margin.
            is_borrowed = result.delay and result.delay.is_borrowed
            spare = trusted - error if is_borrowed else (margin - 1) * max(trusted, at_size)
            trusted = max(trusted, at_size)
            is_done = trusted + spare <= accuracy
            # The grids for retardation have an error too, which no finer mesh removes.
            before = [one for n, one in retarded_errors.items() if n * scheme.patience < size]
            has_stalled = len(before) > 1 and at_size > AIM * min(before)
            retarded_errors[size] = at_size
        if is_done or has_stalled or size >= sizes[-1]:
            break
        if scheme.has_far_reference and (trusted < _NEAR_MISS * accuracy or error > _SATURATED):
            continue  # a nearer reference may settle it, and costs far less than a finer solve
        wanted = scheme.wanted_size(size, trusted * margin / accuracy)
        size, last = scheme.next_size(size, wanted, sizes), (size, error)
        bar.label = f"Solving to {100 * accuracy:.3g} %, now at {100 * trusted:.3g} %"
    for note in notes:
        warn(*note)
    if trusted > accuracy:
        goal.missed(
            trusted,
            _STALLED if has_stalled else _why_it_ended(scheme, size, is_retarded, is_costly),
        )
    return replace(result, accuracy=accuracy)


def _error_before_retardation(
    result: Result, goal: Goal, scheme: Scheme, exact: Result | None
) -> float:
    """The quasistatic error. With a closed form, it only tells if the mesh is fine enough."""
    if exact is None:
        return goal.error(result)
    if is_ellipsoid(scheme.shape):  # its reduced basis holds the closed form itself
        return 0
    found, truth = (oriented_mean(one.tensor(goal.m)) for one in (result, exact))
    return band_error(np.where(truth.imag, abs((found - truth).imag), abs(found - truth)), truth)


def _sizes(scheme: Scheme, is_costly: bool, memory: float) -> list[int]:
    sizes = scheme.sizes(memory)
    if scheme.settings.n_parts > 1 or is_costly:
        return [size for size in sizes if size <= scheme.most_with_parts] or sizes[:1]
    return sizes


def _why_it_ended(scheme: Scheme, size: int, is_retarded: bool, is_costly: bool) -> str:
    """For a warning: the limit that was met, what makes this shape hard, and what to try next."""
    settings, reached = scheme.settings, f"The refinement ended at {size:,} {scheme.unit}"
    if _sizes(scheme, is_costly, np.inf)[-1] > size:
        limit = f"{reached}, as more do not fit in {memory_limit() / 2**30:.2g} GiB of memory."
        way = f"Raise the environment variable {MEMORY_VARIABLE}, or accept a larger accuracy=."
    elif scheme.rate:
        limit = f"{reached}, the most that it tries, to limit the run time."
        keywords = [f"{scheme.keyword}={round(size * 2 ** (1 / scheme.rate))}"]
        keywords += ["finite_size=True"] * is_retarded
        keywords += ["anisotropic=True"] * settings.anisotropic
        keywords += ["m=..."] * (settings.n_parts > 1)
        way = f"solve(shape, {', '.join(keywords)}) goes further, or accept a larger accuracy=."
    else:
        return scheme.obstacle()
    if settings.given is None:
        way += (
            " Without m=, the error is that in a resonance as narrow as SiC's phonon band: pass "
            "your own refractive indices."
        )
    return f"{limit} {scheme.obstacle()} {way}"


def _sharpened(solver: Solver, result: Result, m: Complexes) -> Result:
    """Improve the error estimate with the rate of convergence, if three meshes were solved."""
    twin = result.twin
    if not (twin and solver.scheme.measures_rate(result.n_triangles)):
        return result
    coarser = [one for one in solver.solved if one.n_triangles < _APART * twin.n_triangles]
    if not coarser or estimate(result.members, m).band_error > _SATURATED:
        return result
    three = [max(coarser, key=lambda one: one.n_triangles), twin, result]

    def measured(at: Complexes) -> float:
        answers = [oriented_mean(one.tensor(at)) for one in three]
        return error_over_difference(
            [one.n_triangles for one in three], answers, solver.scheme.rate
        )

    # With added damping the estimate is steady, but misses tips and gaps that only a resonance
    # feels. In the resonance itself, shifting peaks scatter it by a factor of two.
    s = inverse_susceptibility(m)
    factor = measured(np.sqrt(1 + 1 / (np.where(np.isinf(s), 1e9, s) - 0.3j)))
    if estimate([replace(result, twin=three[0])], m).band_error < _SATURATED:
        factor = max(factor, measured(m) / 2)
    at_best = 1 / ((result.n_triangles / twin.n_triangles) ** solver.scheme.rate - 1)
    return replace(result, twin_factor=min(max(factor, at_best), 1))
