"""Refining a scheme until its measured error is small enough."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._support.checks import Complexes
from .._support.diagnostics import AccuracyWarning, collected_warnings, warn
from .._support.machine import memory_limit
from ..results.base import Result
from ..results.errors import estimate
from ..results.response import inverse_susceptibility
from ..results.retarded import sums
from .diagonalize import Solver

_BAND = 10  # indices
# With a finite size, the accuracy also holds where |m|x is 1, or x is 0.5 if that comes first.
_TYPICAL, _PROBES, _LEVEL = 1.0, 60, 3


def refined(solver: Solver, accuracy: float) -> Result:
    """The first result with a band error below `accuracy`, or the finest."""
    scheme, m, bar = solver.scheme, solver.scheme.settings.m, solver.scheme.settings.bar
    sizes, expected = scheme.sizes(), None
    if scheme.settings.n_parts > 1 or scheme.settings.finite_size:
        sizes = [size for size in sizes if size <= scheme.most_with_parts] or sizes[:1]
    # Over a band the accidents average out. At a few indices they need more caution.
    steepest, margin = (2, 1) if len(m) >= _BAND else (1, 1.5)
    bar.total = len(sizes)
    for size, larger in zip(sizes, [*sizes[1:], np.inf], strict=True):
        with collected_warnings() as notes:  # those of a result that is dropped do not matter
            result = solver.result(size)
        error = estimate(result.members, m).band_error
        # Two solves can agree by accident. So the first result does not count, and neither does
        # a fall that is too steep to be true.
        trusted = max(error, (expected or 0) / steepest)
        is_done = trusted * margin <= accuracy and expected is not None
        if scheme.settings.finite_size and (is_done or size == sizes[-1]):
            result = solver.with_delay(result)
            trusted = max(trusted, _error_at_size(result, m))
            is_done = trusted * margin <= accuracy
        if is_done:
            break
        expected = error * (size / larger) ** scheme.rate
        bar.label = f"Solving to {100 * accuracy:.3g} %, now at {100 * trusted:.3g} %"
        bar.done += 1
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
