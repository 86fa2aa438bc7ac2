"""A result's error, from its difference to a coarser twin."""

from __future__ import annotations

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
