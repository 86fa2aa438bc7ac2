"""Plane waves at the plane z = 0, between the host above and a substrate below.

A wave has the wavenumber q along the plane, at the azimuth φ, and ±κ along z. Its s field is along
ẑ × q̂. Its p field is (∓κ q̂ + q ẑ)/(εk) for the wave that goes up or down. The wavenumber k is the
host's, and the index n and the permittivity ε are relative to the host. Arrays broadcast together.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._support.checks import Complexes, Floats

_MIRROR = 1e6 * (1 + 1j)  # the index that stands for a perfect conductor
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def finite_index(n: Complexes) -> Complexes:
    return np.where(np.isinf(n), _MIRROR, n)


def contrast(n: Complexes) -> Complexes:
    """β = (ε - 1)/(ε + 1). The image of a charge σ is -βσ."""
    eps = finite_index(n) ** 2
    return (eps - 1) / (eps + 1)


def upwards(k: Any, q: Any) -> Complexes:
    """κ in a medium with the wavenumber k: the root that travels or decays upwards."""
    root = np.sqrt(k**2 - q**2 + 0j)
    return np.where(root.imag < 0, -root, root)


class Waves(NamedTuple):
    """An incident wave with those that it causes. Amplitudes are at z = 0, as [..., s and p]."""

    k: Any
    n: Any
    q: Any
    up: Complexes
    down: Complexes
    up_below: Complexes
    down_below: Complexes

    def field(self, azimuth: Any, z: Any) -> Complexes:
        """[..., s and p, xyz]: the field of all four at the height z, on the z axis."""
        is_above, eps = z >= 0, np.where(z >= 0, 1, self.n**2)
        kappa = np.where(is_above, upwards(self.k, self.q), upwards(self.n * self.k, self.q))
        waves = []
        for sign, above, below in ((1, self.up, self.up_below), (-1, self.down, self.down_below)):
            amplitude = np.where(is_above[..., None], above, below)
            # A wave that is absent may grow without bound.
            phase = np.where(amplitude != 0, (1j * sign * kappa * z)[..., None], 0)
            waves.append(amplitude * np.exp(phase))
        (s, p), (_, slope) = (
            np.moveaxis(x, -1, 0) for x in (waves[1] + waves[0], waves[1] - waves[0])
        )
        along, across = frame(azimuth)
        p_field = (slope * kappa)[..., None] * along + (p * self.q)[..., None] * np.eye(3)[2]
        both = s[..., None] * across, p_field / (eps * self.k)[..., None]
        return np.stack(np.broadcast_arrays(*both), axis=-2)


def frame(azimuth: Any) -> tuple[Floats, Floats]:
    """q̂ and ẑ × q̂, as [..., xyz]."""
    cos, sin = np.cos(azimuth), np.sin(azimuth)
    return np.stack([cos, sin, 0 * cos], axis=-1), np.stack([-sin, cos, 0 * cos], axis=-1)


def reflection(k: Any, n: Any, q: Any) -> Complexes:
    """[..., s and p]: Fresnel's coefficients for a wave from above."""
    above, below, eps = upwards(k, q), upwards(n * k, q), n**2
    # In this form the s wave's coefficient does not cancel at a large q.
    s = (1 - eps) * k**2 / (above + below) ** 2
    return np.stack([s, (eps * above - below) / (eps * above + below)], axis=-1)


def waves_from(is_below: bool, k: Any, n: Any, q: Any) -> Waves:
    """The waves that an s or a p wave of unit field causes, from above or from below."""
    r = reflection(k, n, q)
    one, none = np.ones_like(r), np.zeros_like(r)
    if not is_below:
        return Waves(k, n, q, r, one, none, 1 + r)
    one[..., 1] = n
    return Waves(k, n, q, (1 - r) * one, none, one, -r * one)


def sommerfeld_path(k: float, n: complex, cut: float, width: float) -> tuple[Complexes, Complexes]:
    """Nodes q and weights from 0 to `cut`, for waves that travel as far as `width`.

    The path dips below the real axis until it has passed the branch points at k and nk, and a
    metal's plasmon pole. Each Gauss panel is about as long as it is far from those.
    """
    end = min(2 * k * max(1, abs(n), abs(n / np.sqrt(n**2 + 1))), cut)
    corners, longest = [0.0], 1.5 / width
    while corners[-1] < cut:
        last = corners[-1]
        corners.append(min(last + min(0.6 * max(last, k / 2), longest), end if last < end else cut))
    t = np.array(corners)
    q = t - 1j * np.minimum(np.minimum(t / 2, end - t), longest).clip(0)
    halves = np.diff(q)[:, None] / 2
    return (q[:-1, None] + halves * (1 + _NODES)).ravel(), (halves * _WEIGHTS).ravel()
