"""From the package's real harmonics to the spherical waves that other programs use.

Those are M = z_l(kr) X_lm and N = curl M/k, where z_l is a spherical Bessel or Hankel function and
X_lm = L Y_lm/√(l(l + 1)), as in Jackson's Classical Electrodynamics. N is electric, M magnetic.
Both sets are compared on plane waves. Moving the origin only changes a plane wave's phase, so the
same sum also translates a T-matrix, with no addition theorem.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy import special

from ..._support.checks import Complexes, Floats, Integers
from .beams import Beams, within_cone
from .harmonics import order_of, plane_waves


def modes(order: int) -> tuple[Integers, Integers]:
    """l and m of each mode. Each pair comes twice: electric, and then magnetic."""
    pairs = [(l, m) for l in range(1, order + 1) for m in range(-l, l + 1)]
    l, m = np.repeat(pairs, 2, axis=0).T
    return l, m


def spherical_waves(directions: Floats, fields: Floats, count: int) -> Complexes:
    """[wave, mode]: like `plane_waves`, and scaled alike, but as coefficients of N and M."""
    order, (x, y, z) = order_of(count), directions.T
    l, m = (one[::2] for one in modes(order))
    Y = special.sph_harm_y_all(order, order + 1, np.arccos(z), np.arctan2(y, x))
    raised = np.sqrt((l - m) * (l + m + 1)) * Y[l, m + 1].T
    lowered = np.sqrt((l + m) * (l - m + 1)) * Y[l, m - 1].T
    LY = np.stack([(raised + lowered) / 2, (raised - lowered) / 2j, m * Y[l, m].T], axis=-1)
    drives = np.stack([1j * np.cross(directions, fields), fields], axis=-1)
    factors = 1j**l * np.sqrt(8 * np.pi / (3 * l * (l + 1)))
    return (factors[:, None] * (LY.conj() @ drives)).reshape(len(fields), count)


@lru_cache(maxsize=4)
def _tables(given: int, wanted: int, is_real: bool) -> tuple[Beams, Floats | Complexes, Complexes]:
    beams = within_cone(180, order_of(given) + order_of(wanted))
    old = (plane_waves if is_real else spherical_waves)(beams.directions, beams.fields, given)
    new = spherical_waves(beams.directions, beams.fields, wanted)
    return beams, 3 * beams.weights * old.T, new.conj()


def translated(
    T: Complexes, x: Floats, position: Floats, count: int, *, is_real: bool = False
) -> Complexes:
    """[point, mode, mode]: the first `count` modes of T, with its centre put at `position`.

    `x` is each point's wavenumber, in the inverse unit of `position`. With `is_real`, T is given
    in the real harmonics.
    """
    beams, old, new = _tables(T.shape[-1], count, is_real)
    distance = np.linalg.norm(position)
    cosines = beams.directions @ position / (distance or 1)
    # Later terms of the phase's series couple none of these modes, so the sum is exact.
    n = np.arange(order_of(T.shape[-1]) + order_of(count) + 1)[:, None]
    terms = (2 * n + 1) * 1j**n * special.eval_legendre(n, cosines)
    found = np.empty((len(T), count, count), complex)
    for point, bessel in enumerate(special.spherical_jn(n, x * distance).T):
        W = (old * (bessel @ terms)) @ new
        found[point] = W.conj().T @ T[point] @ W
    return found
