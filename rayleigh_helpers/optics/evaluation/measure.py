"""Averaging an observable over particles and sizes, and estimating the error of each quantity.

A quantity's error is its change when it is computed from a less accurate solve: one on a coarser
discretization, an earlier Lanczos iterate, or a smaller reduced basis.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._support.checks import Floats
from ...results.particles.errors import phase_sine, sine_behind
from ..inputs.cases import Case
from .observable import Observable, Quantity
from .sample import Sample


class Errors(NamedTuple):
    """The estimated errors of one quantity, by their cause."""

    coarse: Floats  # too few triangles, dipoles or multipoles
    truncated: Floats  # too few modes, or too small a reduced basis
    size: Floats  # retardation that is left out

    @property
    def total(self) -> Floats:
        """The coarse reference solve is truncated too, so those two are not added."""
        return np.maximum(self.coarse, self.truncated) + self.size


class Measurement:
    """An observable's averaged sums and its errors. `samples` has one per member of each case."""

    def __init__(
        self, observable: Observable, cases: Sequence[Case], samples: Sequence[Sequence[Sample]]
    ) -> None:
        self.observable = observable
        each = [_of_case(observable, *pair) for pair in zip(cases, samples, strict=True)]
        self._totals: dict[str, Any] = {name: sum(one[name] for one in each) for name in each[0]}
        self.sums = np.asarray(self._totals["sums"])
        self._has_closed_forms = all(
            getattr(one, "scheme", "") == "exact" for case in cases for one in case.members
        )

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return self.observable.quantities(self.sums)

    def _largest_change(self, *names: str) -> dict[str, Floats]:
        largest: dict[str, Floats] = {
            name: np.zeros(np.shape(one.value)) for name, one in self.quantities.items()
        }
        for change in (self._totals[name] for name in names):
            if np.any(change):
                for name, moved in self.observable.changes(self.sums, change).items():
                    largest[name] = np.maximum(largest[name], moved)
        return largest

    @property
    def extinction_change(self) -> Floats:
        """The relative difference in extinction from the coarse reference solve."""
        return abs(self._totals["coarser"][..., 1]) / (abs(self.sums[..., 1]) + 1e-300)

    @cached_property
    def errors(self) -> dict[str, Errors]:
        coarse, truncated = ["coarser", "coarser turned"], ["shorter", "shorter turned"]
        if self._has_closed_forms:  # there, the reduced basis errs only through its mesh
            coarse, truncated = coarse + truncated, []
        causes = coarse, truncated, ["last", "before", "bound"], ["unseen"]
        by_mesh, by_modes, by_levels, unseen = (self._largest_change(*names) for names in causes)
        # An error that scales all sums alike cancels in a ratio, which is no more certain for that.
        plain = [name for name, one in self.quantities.items() if not one.is_ratio]
        shares = [unseen[name] / (self.quantities[name].scale + 1e-300) for name in plain]
        errors = {}
        for name, (_, scale, is_ratio, _) in self.quantities.items():
            beyond = np.minimum(shares[0], 1) * scale if is_ratio else unseen[name]
            errors[name] = Errors(
                by_mesh[name], by_modes[name], np.maximum(by_levels[name], beyond)
            )
        return errors


def _of_case(observable: Observable, case: Case, samples: Sequence[Sample]) -> dict[str, Floats]:
    means: list[Any] = [sum(each) / len(samples) for each in zip(*samples, strict=True)]
    mean = Sample(*means)
    totals = {name: _weighed(rows, case, observable) for name, rows in mean._asdict().items()}
    if not (mean.coarser.any() or mean.shorter.any()):
        return totals | {"coarser turned": totals["coarser"], "shorter turned": totals["shorter"]}
    # Near a resonance a change has any phase, and counts by 1/√2. Further off, a mode's response
    # 1/(L + s) has only a small phase, and so has its change.
    m = case.light.indices
    sines = dict.fromkeys(["coarser", "shorter"], phase_sine(case.members, m))
    if not case.is_retarded and mean.coarser.any():  # else dark modes may cause it too
        change = mean.coarser[..., 0] + 1j * mean.coarser[..., 1]
        brightest = 3 * float(np.linalg.norm(observable.dyad, 2))
        sines["coarser"] = sine_behind(change, case.members, m, sines["coarser"], brightest)
    for name, sine in sines.items():
        turned = observable.in_any_phase(totals["sums"], totals[name])
        totals[f"{name} turned"] = np.asarray(sine)[..., None] / np.sqrt(2) * turned
    return totals


def _weighed(rows: Floats, case: Case, observable: Observable) -> Floats:
    """The sums with the particles' volume multiplied in, averaged over a size distribution."""
    light, n = case.light, observable.n_linear
    shape = (*light.points, rows.shape[-1])
    if not rows.any():
        return np.broadcast_to(0.0, shape)
    amplitude = np.broadcast_to(light.k**2 * light.volume / (4 * np.pi), light.shape)[..., None]
    parts = []
    for scale, own in ((amplitude, rows[..., :n]), (amplitude**2, rows[..., n:])):
        if light.numbers is not None:
            scale = scale * (light.numbers / light.numbers.sum())[..., None]
            if own.ndim < scale.ndim:  # the same for every size
                scale = scale.sum(axis=0, keepdims=True)
        parts.append(scale * own if light.numbers is None else np.sum(scale * own, axis=0))
    return np.asarray(case.weight)[..., None] * np.concatenate(parts, axis=-1)
