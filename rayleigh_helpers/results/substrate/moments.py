"""How plane waves drive a particle's basis fields, in a form that suits a substrate.

The drive c of a wave is a Taylor series in its wave vector (see `retardation/series.py`), which
holds for evanescent waves too. Here it is sorted by the powers of q and κ, the wavenumbers along
and across the plane, and by harmonics of the azimuth, whose integrals are then done once.
Lengths are in units of the volume-equivalent radius.
"""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..._support.checks import Complexes, Floats
from ..._support.monomials import monomials, powers
from ..retardation.series import WAVE_DEGREE, Retardation
from .fresnel import frame

_HIGHEST = WAVE_DEGREE + 1  # harmonic of the azimuth: that of the series, and one for the field
N_HARMONICS = 2 * _HIGHEST + 1
_NOTHING = 1e-7  # a term that is smaller at its largest is rounding


def harmonics(azimuth: Any) -> Floats:
    """[..., harmonic]: a constant, cosines and sines, which are orthonormal over the azimuth."""
    angles = np.multiply.outer(azimuth, np.arange(1, _HIGHEST + 1))
    constant = np.full_like(angles[..., :1], 0.5**0.5)
    return np.concatenate([constant, np.cos(angles), np.sin(angles)], axis=-1) / np.sqrt(np.pi)


class Moments:
    """The terms of the drive. Each has a polarization, a harmonic and two powers.

    With F = ∫ curl P exp(iK·r) dV/√V, an s wave has c = iF_z/q, and a p wave c = -iF·(ẑ × q̂)/k.
    The terms are in the order of their `group`, which counts the polarizations and the harmonics.
    """

    def __init__(self, delay: Retardation) -> None:
        azimuths = np.linspace(0, 2 * np.pi, N_HARMONICS, endpoint=False)
        tilts = np.pi * (np.arange(WAVE_DEGREE + 1) + 0.5) / (WAVE_DEGREE + 1)
        along, across = frame(azimuths)
        directions = np.multiply.outer(np.cos(tilts), along)
        directions[..., 2] = np.sin(tilts)[:, None]
        table = monomials(directions @ delay.axes.T, WAVE_DEGREE)  # [tilt, azimuth, monomial]
        components = np.array([np.eye(3)[2] + 0 * across, across]) @ delay.axes.T
        to_harmonics = 2 * np.pi / N_HARMONICS * harmonics(azimuths)
        currents, degrees = delay.currents.astype(float), powers(WAVE_DEGREE).sum(axis=1)
        # The first moments are the dipole moment, which is known better than from the grid.
        first = powers(WAVE_DEGREE)[degrees == 1]
        currents[degrees == 1] = np.cross(first[:, None], np.eye(3)) @ delay.moments.T

        values, labels = [], []
        for degree in range(1, WAVE_DEGREE + 1):
            j, own = np.arange(degree + 1), degrees == degree
            fit = np.linalg.pinv(np.cos(tilts)[:, None] ** j * np.sin(tilts)[:, None] ** j[::-1])
            by_power = np.tensordot(fit * (-1.0) ** (j // 2)[:, None], table[..., own], 1)
            terms = np.einsum(
                "am,jao,pax->pmjox", to_harmonics, by_power, components, optimize=True
            )
            is_p, harmonic, j = np.indices(terms.shape[:3]).reshape(3, -1)
            found = terms.reshape(len(j), -1) @ currents[own].reshape(3 * own.sum(), -1)
            kept = np.abs(found).max(axis=1) * delay.reach ** (degree - 1) > _NOTHING
            kept &= (j > 0) | (is_p == 1)  # no net current runs along z
            values.append(found[kept])
            labels.append(np.array([is_p * N_HARMONICS + harmonic, j, degree - j])[:, kept])
        order = np.argsort(np.hstack(labels)[0], kind="stable")
        self.values = np.vstack(values)[order]
        self.group, j, self.kappa_power = np.hstack(labels)[:, order]
        self.is_p, self.harmonic = np.divmod(self.group, N_HARMONICS)
        self.q_power = j - 1 + self.is_p
        self._phases = np.where(self.is_p, -1j, 1j) * 1j ** (j % 2)
        both = np.array([self.q_power, self.kappa_power])
        self._powers, self._place = np.unique(both, axis=1, return_inverse=True)

    def _table(self, q: Any, kappa: Any) -> Complexes:
        """[..., pair of powers]: qʲ(iκ)ᶜ."""
        exponents = np.arange(WAVE_DEGREE + 1)
        along, up = (np.asarray(one)[..., None] ** exponents for one in (q, 1j * kappa))
        return along[..., self._powers[0]] * up[..., self._powers[1]]

    def of_wave(self, k: Floats, q: Any, kappa: Any, azimuth: float) -> Complexes:
        """[point, term]: the factors of `values` in the drive of one wave at each point."""
        scale = self._phases * harmonics(azimuth)[self.harmonic] / k[:, None] ** self.is_p
        return scale * self._table(q, kappa)[:, self._place.ravel()]

    def spectrum(self, amplitudes: Complexes, k: Any, q: Any, kappa: Any) -> Complexes:
        """cᵀa of many waves, by harmonics of their azimuth.

        The amplitudes are [..., field], k is [...], and q and κ are [..., wave]. The result is
        [..., wave, s and p, harmonic].
        """
        terms = amplitudes @ self.values[:, : amplitudes.shape[-1]].T
        dense = np.zeros((*terms.shape[:-1], self._powers.shape[1], 2 * N_HARMONICS), complex)
        scale = self._phases / np.asarray(k)[..., None] ** self.is_p
        dense[..., self._place.ravel(), self.group] = scale * terms
        sums = self._table(q, kappa) @ dense
        return sums.reshape(*sums.shape[:-1], 2, N_HARMONICS)


_known: WeakKeyDictionary[Retardation, Moments] = WeakKeyDictionary()


def moments_of(delay: Retardation) -> Moments:
    if delay not in _known:
        _known[delay] = Moments(delay)
    return _known[delay]
