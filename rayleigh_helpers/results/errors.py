"""A result's error, from its difference to a coarser twin."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._support.arrays import runs
from .._support.checks import Complexes, Floats
from .base import Response
from .response import inverse_susceptibility, oriented_mean

_GROUPS, _INDICES_AT_ONCE = 48, 2000  # these bound the time and the memory


@dataclass(frozen=True, eq=False)
class Estimate:
    """A mean ᾱ at some indices, and how it changes in less careful solves."""

    alpha: Complexes
    coarser: Complexes  # the change to the twins
    shorter: Complexes  # the change to the earlier selves
    sine: Floats  # of the angle by which a mode's answer is turned; 0 where nothing absorbs
    coarser_sine: Floats  # the same, among the modes that are strong enough to cause `coarser`
    has_twins: bool

    def spread(self, change: Complexes, sine: Floats) -> Floats:
        """The error of Im ᾱ that a `change` stands for, or that of ᾱ where nothing absorbs.

        Im `change` alone may pass through zero by accident. Near a resonance its phase is
        anything, and the root mean square of its imaginary part is |change|/√2. Further off, a
        mode's answer 1/(L + s) turns only by a small angle, and that share of it counts.
        """
        lossy = np.maximum(np.abs(change.imag), np.abs(change) * sine / np.sqrt(2))
        return np.where(self.sine > 0, lossy, np.abs(change))

    @property
    def coarser_error(self) -> Floats:
        return self.spread(self.coarser, self.coarser_sine)

    @property
    def shorter_error(self) -> Floats:
        return self.spread(self.shorter, self.sine)

    @property
    def error(self) -> Floats | None:
        if not self.has_twins:
            return None
        return np.maximum(self.coarser_error, self.shorter_error)[()]

    @property
    def band_error(self) -> float:
        return band_error(self.error, self.alpha)


def estimate(
    members: Sequence[Response],
    m: Complexes,
    answer: Callable[[Response], Complexes] | None = None,
    brightest: float = 1,
) -> Estimate:
    """The mean of `answer` over the members, at indices that have the parts along a last axis.

    By default, the answer is ᾱ in random orientation. In another, a mode may be up to `brightest`
    times as strong.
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
    coarser_sine = np.array(sine)
    matters = np.abs(coarser) * sine / np.sqrt(2) > np.abs(np.imag(coarser))
    if matters.any() and (modes := _compared_modes(members)):
        possible = _largest_sine(*modes, s[..., 0][matters], np.abs(coarser)[matters] / brightest)
        coarser_sine[matters] = np.minimum(coarser_sine[matters], possible)
    return Estimate(alpha, coarser, shorter, sine, coarser_sine, known)


def _compared_modes(members: Sequence[Response]) -> tuple[Floats, Floats] | None:
    """The form factors and weights of all that enter the change to the twins, if all are listed."""
    L, weights = [], []
    for member in members:
        for one in (member, member.twin) if member.twin else ():
            if (modes := one.mean_modes) is None:
                return None
            L.append(modes[0])
            weights.append(modes[1] * member.twin_factor / len(members))
    return np.concatenate(L), np.concatenate(weights)


def _largest_sine(L: Floats, weights: Floats, s: Complexes, change: Floats) -> Floats:
    """The mean sine of the modes that cause a change of ᾱ of this size, at the most.

    The nearest modes are turned the most, but none can change ᾱ by more than its whole answer. So
    the change is shared out from the nearest on. A group of neighbours counts as its nearest.
    """
    order = np.argsort(L)
    crowded_at_ends = (1 - np.cos(np.pi * np.arange(_GROUPS) / _GROUPS)) / 2  # as stray modes are
    starts = np.unique((len(L) * crowded_at_ends).astype(int))
    low, high = L[order][starts], np.maximum.reduceat(L[order], starts)
    grouped = np.add.reduceat(weights[order], starts)
    sine = np.empty(len(s))
    for part in runs(len(s), _INDICES_AT_ONCE):
        x, y, size = s[part, None].real, s[part, None].imag, change[part, None]
        distance = np.sqrt((x + np.clip(-x, low, high)) ** 2 + y**2 + 1e-300)
        nearest_first = distance.argsort(axis=1)
        distance = np.take_along_axis(distance, nearest_first, axis=1)
        explained = np.minimum(np.cumsum(grouped[nearest_first] / distance, axis=1), size)
        shares = np.diff(explained, prepend=0) / explained[:, -1:].clip(1e-300)
        sine[part] = np.sum(shares * np.abs(y) / distance, axis=1)
    return sine


def band_error(error: Floats | None, alpha: Complexes) -> float:
    """Σ error/Σ Im ᾱ. Indices that absorb nothing count apart, with |ᾱ|. The larger share holds."""
    if error is None:
        return np.inf
    lossy = np.imag(alpha) != 0
    absorbing = np.sum(error * lossy) / max(np.abs(np.imag(alpha)).sum(), 1e-300)
    clear = np.sum(error * ~lossy) / max(np.abs(alpha * ~lossy).sum(), 1e-300)
    return float(max(absorbing, clear))
