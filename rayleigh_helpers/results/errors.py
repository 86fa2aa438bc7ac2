"""A result's error, from its difference to a coarser twin."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._support.checks import Complexes, Floats
from .base import Response
from .response import inverse_susceptibility, oriented_mean


@dataclass(frozen=True, eq=False)
class Estimate:
    """A mean ᾱ at some indices, and how it changes in less careful solves."""

    alpha: Complexes
    coarser: Complexes  # the change to the twins
    shorter: Complexes  # the change to the earlier selves
    sine: Floats  # of the angle by which a mode's answer is turned; 0 where nothing absorbs
    has_twins: bool

    def spread(self, change: Complexes) -> Floats:
        """The error of Im ᾱ that a `change` stands for, or that of ᾱ where nothing absorbs.

        Im `change` alone may pass through zero by accident. Near a resonance its phase is
        anything, and the root mean square of its imaginary part is |change|/√2. Further off, a
        mode's answer 1/(L + s) turns only by a small angle, and that share of it counts.
        """
        lossy = np.maximum(np.abs(change.imag), np.abs(change) * self.sine / np.sqrt(2))
        return np.where(self.sine > 0, lossy, np.abs(change))

    @property
    def error(self) -> Floats | None:
        if not self.has_twins:
            return None
        return np.maximum(self.spread(self.coarser), self.spread(self.shorter))[()]

    @property
    def band_error(self) -> float:
        return band_error(self.error, self.alpha)


def estimate(
    members: Sequence[Response],
    m: Complexes,
    answer: Callable[[Response], Complexes] | None = None,
) -> Estimate:
    """The mean of `answer` over the members, at indices that have the parts along a last axis.

    By default, the answer is ᾱ in random orientation.
    """
    answer = answer or (lambda one: oriented_mean(one.tensor(m)))
    s = inverse_susceptibility(m)
    s = np.where(np.isinf(s), 1, s)
    answers = [answer(member) for member in members]
    alpha = np.mean(answers, axis=0)
    coarser = shorter = 0 * alpha
    nearest = np.full(s.shape, np.inf)
    for member, own in zip(members, answers, strict=True):
        if member.twin and not member.is_exact:
            coarser = coarser + member.twin_factor * (answer(member.twin) - own) / len(members)
        if member.earlier:
            shorter = shorter + (answer(member.earlier) - own) / len(members)
        nearest = np.minimum(nearest, member.detuning(s))
    sine = np.max(np.abs(s.imag) / np.maximum(nearest, 1e-300), axis=-1)
    known = all(member.twin or member.is_exact for member in members)
    return Estimate(alpha, coarser, shorter, sine, known)


def band_error(error: Floats | None, alpha: Complexes) -> float:
    """Σ error/Σ Im ᾱ. Indices that absorb nothing count apart, with |ᾱ|. The larger share holds."""
    if error is None:
        return np.inf
    lossy = np.imag(alpha) != 0
    absorbing = np.sum(error * lossy) / max(np.abs(np.imag(alpha)).sum(), 1e-300)
    clear = np.sum(error * ~lossy) / max(np.abs(alpha * ~lossy).sum(), 1e-300)
    return float(max(absorbing, clear))
