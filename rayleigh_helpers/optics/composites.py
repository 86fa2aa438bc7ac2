"""What a particle of several materials answers to light, with its warnings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._support.checks import Complexes, Floats
from .._support.diagnostics import DataWarning, LatticeWarning, SharpBandWarning, warn
from ..results.composite import Composite
from ..results.errors import band_error, companions_change, coupled_error, oriented_mean
from ..results.response import inverse_susceptibility
from ..shapes.extent import Extent
from .validity import ERROR_LIMIT, check_error

_CONDUCTOR = 1e-4  # |1/χ|


@dataclass(frozen=True, eq=False)
class Mean:
    """ᾱ of Composites, for a field along `unit`. It stands in for P(L) in the size warning."""

    members: Sequence[Composite]
    unit: Floats | None

    @property
    def extent(self) -> Extent:
        return Extent(*np.mean([member.extent for member in self.members], axis=0))

    def tensors(self, m: Complexes) -> list[Complexes]:
        return [member.response(inverse_susceptibility(m)) for member in self.members]

    def polarizability(self, m: Complexes) -> Complexes:
        return oriented_mean(np.mean(self.tensors(m), axis=0), self.unit)


def check_composites(
    mean: Mean, m: Complexes, wavelength: Floats | None = None
) -> tuple[list[Complexes], Complexes, Floats | None]:
    """The members' tensors, ᾱ and the error of Im ᾱ, for the parts' indices along a last axis."""
    members, s, tensors = mean.members, inverse_susceptibility(m), mean.tensors(m)
    alpha = oriented_mean(np.mean(tensors, axis=0), mean.unit)
    limit = max(ERROR_LIMIT, *(member.accuracy or 0 for member in members))
    _check_extremes(members, s, alpha)
    truncation = coupled_error(companions_change(members, "earlier", s, alpha, mean.unit), s)
    if (share := band_error(truncation, alpha)) > limit:
        warn(
            f"The stored patterns do not resolve these materials: the result may be {share:.0%} "
            "off. Solve again with m={part: indices, ...}, so that they are chosen for yours.",
            SharpBandWarning,
        )
    if not all(member.twin for member in members):
        return tensors, alpha, None
    change = companions_change(members, "twin", s, alpha, mean.unit)
    error = coupled_error(change, s)
    most_resonant = np.abs(s + 0.5).argmin(axis=-1)[..., None]
    named = np.take_along_axis(m, most_resonant, axis=-1)[..., 0]
    check_error(error, np.abs(change), alpha, named, wavelength, limit)
    return tensors, alpha, np.maximum(error, truncation)


def _check_extremes(members: Sequence[Composite], s: Complexes, alpha: Complexes) -> None:
    lossless = np.all(np.abs(s.imag) <= 1e-9 * np.abs(s), axis=-1)
    # Without a resonance, no part's |α| passes 1/|s| or, at s = 0, that of a conducting needle.
    within = np.any((s.real < 0) & (s.real > -1), axis=-1)
    if np.any(lossless & within & (np.abs(alpha) * np.abs(s).min(axis=-1) > 30)):
        warn(
            "These indices lie at a lossless resonance, where the response has no bound. Every "
            "real material has some loss: pass an index with n > 0 and k > 0.",
            DataWarning,
        )
    if np.any(np.abs(s) < _CONDUCTOR) and any(member.order for member in members):
        warn(
            "Conducting spheres that touch exchange charge through a point, which no order "
            "resolves. If yours touch, the result may be off by far more than its error.",
            LatticeWarning,
        )
