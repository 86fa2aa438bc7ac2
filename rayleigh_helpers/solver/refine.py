"""Refining a scheme until its measured error is small enough."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._support.checks import Complexes
from .._support.diagnostics import AccuracyWarning, collected_warnings, warn
from .._support.machine import memory_limit
from ..results.base import Result
from ..results.errors import estimate
from ..results.response import inverse_susceptibility, oriented_mean
from ..results.retarded import sums
from .convergence import error_over_difference
from .diagonalize import Solver

_BAND = 10  # indices
# With a finite size, the accuracy also holds where |m|x is 1, or x is 0.5 if that comes first.
_TYPICAL, _PROBES, _LEVEL = 1.0, 60, 3
_SATURATED = 0.15  # a larger difference grows more slowly than the error, as peaks stop overlapping
_AIM = 0.7  # of the accuracy; a near miss would cost one more solve
_APART = 0.7  # the largest ratio of two sizes whose difference tells of their errors


def refined(solver: Solver, accuracy: float) -> Result:
    """The first result with a band error below `accuracy`, or the finest."""
    scheme, m, bar = solver.scheme, solver.scheme.settings.m, solver.scheme.settings.bar
    sizes = scheme.sizes()
    if scheme.settings.n_parts > 1 or scheme.settings.finite_size:
        sizes = [size for size in sizes if size <= scheme.most_with_parts] or sizes[:1]
    # Over a band the accidents average out. At a few indices they need more caution.
    steepest, margin = (2, 1) if len(m) >= _BAND else (1, 1.5)
    size, last = sizes[0], None
    while True:
        with collected_warnings() as notes:  # those of a result that is dropped do not matter
            result = _sharpened(solver, solver.result(size), m)
        trusted = error = estimate(result.members, m).band_error
        # Two solves can agree by accident. So a fall that is too steep to be true does not count,
        # and neither does the first result, unless its twin is the finer one.
        if last:
            last_size, last_error = last
            floor = last_error * (last_size / size) ** scheme.rate * min(result.twin_factor, 1)
            trusted = max(error, floor / steepest)
        counts = last or (result.twin and result.twin.n_dipoles > result.n_dipoles)
        is_done = bool(counts) and trusted * margin <= accuracy
        if scheme.settings.finite_size and (is_done or size >= sizes[-1]):
            result = solver.with_delay(result)
            trusted = max(trusted, _error_at_size(result, m))
            is_done = trusted * margin <= accuracy
        if is_done or size >= sizes[-1]:
            break
        # At the best rate, the guess is never too large.
        wanted = size * (trusted * margin / (_AIM * accuracy)) ** (1 / scheme.rate)
        size, last = scheme.next_size(size, wanted, sizes), (size, error)
        bar.label = f"Solving to {100 * accuracy:.3g} %, now at {100 * trusted:.3g} %"
    for note in notes:
        warn(*note)
    if trusted > accuracy:
        warn(
            f"accuracy={accuracy:g} was not reached: the error is about {100 * trusted:.3g} % with "
            f"{size:,} {scheme.unit}, the most that a few minutes and {memory_limit() / 2**30:.2g} "
            f"GiB of memory allow. {scheme.obstacle()} Or ask for less, or pass m= if your "
            "material is milder.",
            AccuracyWarning,
        )
    return replace(result, accuracy=accuracy)


def _sharpened(solver: Solver, result: Result, m: Complexes) -> Result:
    """With the error that three meshes tell, where a third was solved on the way."""
    twin = result.twin
    is_costly = result.n_triangles > solver.scheme.quick_up_to
    if not (twin and is_costly) or len(m) < _BAND or solver.scheme.shape.is_sharp:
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

    # With more loss the measure is steady, but blind to a tip or a gap that only a resonance feels.
    # In the band itself, peaks that move scatter it twofold.
    s = inverse_susceptibility(m)
    factor = measured(np.sqrt(1 + 1 / (np.where(np.isinf(s), 1e9, s) - 0.3j)))
    if estimate([replace(result, twin=three[0])], m).band_error < _SATURATED:
        factor = max(factor, measured(m) / 2)
    at_best = 1 / ((result.n_triangles / twin.n_triangles) ** solver.scheme.rate - 1)
    return replace(result, twin_factor=min(max(factor, at_best), 1))


def _error_at_size(result: Result, m: Complexes) -> float:
    """Light of a finite wavelength also drives dark modes, which the static error does not see."""
    if not (result.delay and result.twin and result.twin.delay):
        return 0
    m = m[:: len(m) // _PROBES + 1]
    x = np.minimum(_TYPICAL / np.abs(m).max(axis=1).clip(2, 100), result.delay.reach / 2)
    case = inverse_susceptibility(m), x, np.full(len(m), _LEVEL), None
    own, twin = (sums(one, *case)[:2] for one in (result.delay, result.twin.delay))
    shares = np.abs(twin - own).sum(axis=1) / (own.sum(axis=1) + 1e-300)
    return float(result.twin_factor * shares.max())
