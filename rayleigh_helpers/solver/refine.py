"""Refining a scheme until its measured error is small enough."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._support.diagnostics import AccuracyWarning, collected_warnings, warn
from .._support.machine import memory_limit
from ..results.base import Result
from ..results.errors import estimate
from .diagonalize import Solver

_BAND = 10  # indices


def refined(solver: Solver, accuracy: float) -> Result:
    """The first result with a band error below `accuracy`, or the finest."""
    scheme, m, bar = solver.scheme, solver.scheme.settings.m, solver.scheme.settings.bar
    sizes, expected = scheme.sizes(), None
    if scheme.shape.parts:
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
        if trusted * margin <= accuracy and expected is not None:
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
