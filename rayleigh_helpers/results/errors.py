"""A result's error, from its difference to a coarser twin."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._support.checks import Complexes, Floats


def band_error(error: Floats | None, alpha: Complexes) -> float:
    """Σ error/Σ Im ᾱ. Where nothing absorbs, |ᾱ| takes the place of Im ᾱ."""
    total = np.abs(alpha.imag).sum() or np.abs(alpha).sum()
    return float(np.sum(np.inf if error is None else error) / max(total, 1e-300))


def detuning(L: Floats, s: Complexes) -> Floats:
    """The least |L + s| over the rising form factors: how far s = 1/χ is from a resonance."""
    above = np.searchsorted(L, -s.real)
    return np.min([np.abs(L.take(k, mode="clip") + s) for k in (above - 1, above)], axis=0)


def absorption_error(change: Complexes, s: Complexes, *form_factors: Floats) -> Floats:
    """The error of Im ᾱ at s = 1/χ, if the twin's ᾱ differs by `change`.

    Im `change` alone may pass through zero by accident. Near a resonance the phase of `change` is
    anything, and the root mean square of its imaginary part is |change|/√2. Further off, a mode's
    answer 1/(L + s) turns only by an angle whose sine is Im s/|L + s|, and that share of it counts.
    """
    s = np.where(np.isinf(s), 1, s)
    sine = np.abs(s.imag) / np.maximum(detuning(np.sort(np.concatenate(form_factors)), s), 1e-300)
    return np.maximum(np.abs(change.imag), np.abs(change) * sine / np.sqrt(2))


def oriented_mean(tensors: Complexes, unit: Floats | None = None) -> Complexes:
    """ᾱ for a field along `unit`, or in random orientation."""
    return np.einsum("...ii", tensors) / 3 if unit is None else tensors @ unit @ unit


def coupled_error(change: Complexes, s: Complexes) -> Floats:
    """`absorption_error` for several materials, whose s are along the last axis.

    Their resonances are not listed, but none lies outside -1 ≤ s ≤ 0. That gives the largest sine.
    """
    s = np.where(np.isinf(s), 1, s)
    if not s.imag.any():
        return np.abs(change)
    sine = np.abs(s.imag) / np.maximum(np.abs(s - s.real.clip(-1, 0)), 1e-300)
    return np.maximum(np.abs(change.imag), np.abs(change) * sine.max(axis=-1) / np.sqrt(2))


def companions_change(
    members: Sequence[Any], name: str, s: Complexes, alpha: Complexes, unit: Floats | None = None
) -> Complexes:
    """How the mean `alpha` of Composites changes if each gives way to its "twin" or "earlier"."""
    others = [getattr(member, name) or member for member in members]
    if all(np.array_equal(a.matrix, b.matrix) for a, b in zip(members, others, strict=True)):
        return np.zeros_like(alpha)
    return oriented_mean(np.mean([other.response(s) for other in others], axis=0), unit) - alpha


def mean_error(members: Sequence[Any], s: Complexes) -> tuple[Complexes, Floats | None]:
    """The mean ᾱ of Composites, and the error of Im ᾱ."""
    alpha = oriented_mean(np.mean([member.response(s) for member in members], axis=0))
    if not all(member.twin for member in members):
        return alpha, None
    changes = (companions_change(members, name, s, alpha) for name in ("twin", "earlier"))
    return alpha, np.max([coupled_error(change, s) for change in changes], axis=0)
