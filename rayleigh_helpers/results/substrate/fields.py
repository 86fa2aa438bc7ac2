"""The field that a substrate returns to points near a particle, beyond that of the static image.

As in `response.py`, it is a Sommerfeld integral less its own static limit. Below the plane it is
the transmitted field less the particle's direct one.
"""

from __future__ import annotations

import numpy as np

from ..._support.arrays import runs
from ..._support.checks import Complexes, Floats
from ..._support.machine import require_memory
from .fresnel import frame, sommerfeld_path, upwards, waves_from
from .moments import N_HARMONICS, harmonics
from .response import WEYL, Incidence, Supported

_STATIC = 1e-12  # of the wavenumber
_NUMBERS_AT_ONCE = 2**20


def background(incidence: Incidence, k: Floats, n: Complexes, points: Floats) -> Complexes:
    """[wavenumber, point, xyz]: the field of the first incident wave, without the particle."""
    waves = incidence.waves(k[:, None], n[:, None])
    phases = np.exp(1j * waves.q * (points @ frame(incidence.azimuth)[0]))
    fields = waves.field(incidence.azimuth, points[:, 2])
    return phases[..., None] * (incidence.amplitudes[:, 0] @ fields)


def returned(particle: Supported, which: int, amplitudes: Complexes, points: Floats) -> Complexes:
    """[point, xyz] for one of the particle's wavenumbers, at which it has these `amplitudes`."""
    k, n, cut = particle.k[which], particle.n[which], particle.cut[which]
    arms, z = points[:, :2] - particle.centre[:2], points[:, 2]
    furthest = np.linalg.norm(arms, axis=1).max()
    width = max(furthest, np.abs(z).max() + particle.height, 1)
    azimuths = np.linspace(0, 2 * np.pi, N_HARMONICS + int(cut * furthest), endpoint=False)
    job = f"The field above a substrate, up to {width:.3g} radii away"
    require_memory(
        2000 * cut * width * len(azimuths), job, "Ask for points nearer to the particle."
    )
    q, weights = sommerfeld_path(k, n, cut, width)
    (along, across), moments = frame(azimuths), particle.moments
    E = np.zeros(points.shape, complex)

    for wavenumber, sign in ((k, 1), (_STATIC * k, -1)):
        # The amplitude of each wave that the particle sends down, as [q, s and p, azimuth].
        kappa = upwards(wavenumber, q)
        sent = moments.spectrum(amplitudes, wavenumber, q, kappa)
        sent = sent @ harmonics(azimuths + np.pi).T * np.array([[-1], [1]])
        factors = (
            1j * WEYL * wavenumber**2 * weights * q / kappa * np.exp(1j * kappa * particle.height)
        )
        s, p = (2 * np.pi / len(azimuths) * factors[:, None, None] * sent).swapaxes(0, 1)
        vectors = np.dstack([s[..., None] * across[:, :2], p[..., None] * along[:, :2], p])
        both = [waves_from(False, wavenumber, one, q) for one in (n, 1)]
        both = [one._replace(down=0 * one.down) for one in both]  # above, only what returns

        for some in runs(len(points), _NUMBERS_AT_ONCE // s.size + 1):
            places, place = np.unique(arms[some], axis=0, return_inverse=True)
            phases = np.exp(1j * np.multiply.outer(q, places @ along[:, :2].T))
            sums = (phases @ vectors)[:, place.ravel()]  # [q, point, 5]
            heights, layer = np.unique(z[some], return_inverse=True)
            fields = (one.field(0.0, heights[:, None]) for one in both)
            at_height = np.subtract(*fields)[layer].T  # [xyz, s and p, q, point]
            level = (
                at_height[1, 0, ..., None] * sums[..., :2]
                + at_height[0, 1, ..., None] * sums[..., 2:4]
            )
            E[some] += sign * np.dstack([level, at_height[2, 1] * sums[..., 4]]).sum(axis=0)
    return E
