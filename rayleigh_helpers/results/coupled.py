"""How several materials answer together: the small solve behind a Composite."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from .._support.checks import Complexes, Floats, Integers
from .response import sum_over_modes

_NUMBERS_AT_ONCE = 2**19
_LEAST, _MOST = 1e-12, 1e15  # of |s|: a conductor, and nothing at all


class CoupledModes:
    """The largest part is put in its own modes. It then drops out by a division, as in `Modes`."""

    def __init__(self, S: Floats, Q: Floats, labels: Integers) -> None:
        self._whole = S, Q, labels
        self._largest = int(np.bincount(labels).argmax())
        one, rest = labels == self._largest, labels != self._largest
        self._L, U = linalg.eigh(S[np.ix_(one, one)])
        self._labels, self._S, self._Q = labels[rest], S[np.ix_(rest, rest)], Q[rest]
        self._coupling, self._moments = U.T @ S[np.ix_(one, rest)], U.T @ Q[one]

    def polarizability(self, s: Complexes) -> Complexes:
        """Qᵀ(S + diag s)⁻¹Q, with the parts along the last axis of `s`."""
        flat = s.reshape(-1, s.shape[-1])
        flat = np.where(np.abs(flat) > _MOST, _MOST, np.where(np.abs(flat) < _LEAST, _LEAST, flat))
        varying = [
            part for part in np.unique(self._whole[2]) if np.any(flat[:, part] != flat[:1, part])
        ]
        if len(flat) > 10 and len(varying) == 1 and not np.delete(flat[0], varying).imag.any():
            return self._among_clear_parts(flat, varying[0]).reshape(*s.shape[:-1], 3, 3)
        alpha = np.empty((len(flat), 3, 3), complex)
        rows = _NUMBERS_AT_ONCE // (self._coupling.size + len(self._L)) + 1
        for start in range(0, len(flat), rows):
            alpha[start : start + rows] = self._solve(flat[start : start + rows])
        alpha[(flat == _MOST).all(axis=1)] = 0
        return alpha.reshape(*s.shape[:-1], 3, 3)

    def _among_clear_parts(self, s: Complexes, part: int) -> Complexes:
        """If all other parts are lossless and never change, this one has true modes among them."""
        (S, Q, labels), n = self._whole, np.count_nonzero(self._whole[2] == part)
        one, rest = labels == part, labels != part
        coupled = np.hstack([S[np.ix_(rest, one)], Q[rest]])
        others = S[np.ix_(rest, rest)] + np.diag(s[0, labels[rest]].real)
        screening = coupled.T @ np.linalg.solve(others, coupled)
        L, U = linalg.eigh(S[np.ix_(one, one)] - screening[:n, :n])
        moments = U.T @ (Q[one] - screening[:n, n:])
        weights = moments[:, :, None] * moments[:, None]
        return screening[n:, n:] + sum_over_modes(L, weights, s[:, part])

    def _solve(self, s: Complexes) -> Complexes:
        C, own, others = self._coupling, s[:, self._largest], s[:, self._labels]
        detuning = self._L + own[:, None]
        answers = 1 / np.where(detuning == 0, _LEAST, detuning)
        # Often this part's index is the same throughout, and one product serves for all.
        distinct = answers[:1] if (own == own[0]).all() else answers
        matrix = self._S - _times(C.T, distinct[:, :, None] * C) + np.zeros((len(s), 1, 1))
        np.einsum("pii->pi", matrix)[...] += others
        driven = answers[:, :, None] * self._moments
        rest = np.linalg.solve(matrix, self._Q - _times(C.T, driven))
        first = driven - answers[:, :, None] * _times(C, rest)
        alpha = _times(self._moments.T, first) + _times(self._Q.T, rest)
        # The absorption as the heat in each part, which no rounding can make negative.
        heat = np.abs(own.imag)[:, None, None] * (first.conj().swapaxes(1, 2) @ first)
        heat += rest.conj().swapaxes(1, 2) @ (np.abs(others.imag)[:, :, None] * rest)
        return (alpha.real + alpha.real.swapaxes(1, 2)) / 2 + 1j * heat.real


def _times(real: Floats, matrices: Complexes) -> Complexes:
    """In real arithmetic, which takes half the work."""
    return (real @ np.ascontiguousarray(matrices).view(float)).view(complex)
