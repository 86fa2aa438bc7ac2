"""A rough guess at the lattice's error that costs no second solve. See docs/accuracy.md."""

from __future__ import annotations

import numpy as np

from .dipoles import Dipoles

# Fitted to the errors of spheres, shells, tori and Gaussian spheres.
_PER_INDEX = {"smooth": 0.0125, "point": 0.04}
_SHIFT = {"smooth": 0.009, "point": 0.1}
_PER_THINNESS, _SHIFT_PER_THINNESS = 0.5, 0.06
_PER_CONTACT = 0.02


def _area(dipoles: Dipoles) -> float:
    """The surface in cells², as 2/3 of that of the staircase."""
    staircase = 6 * dipoles.volumes.sum()
    for axis in range(3):
        order = np.lexsort(np.roll(dipoles.positions.T, -axis, axis=0))
        steps, filled = np.diff(dipoles.positions[order], axis=0), dipoles.volumes[order]
        joined = (steps == np.eye(3)[axis]).all(axis=1)
        staircase -= 2 * np.minimum(filled[1:], filled[:-1]) @ joined
    return float(2 * staircase / 3)


def coarseness(dipoles: Dipoles, scheme: str) -> tuple[float, float, float]:
    """a and b of the relative error of absorption, |χ|·[a + b/(|χ| + 4)], and the error of L.

    The first term is a compact particle's, and grows with the index. The second is for the
    surface beyond a sphere's: thin walls and spikes.
    """
    if not dipoles.on_lattice:
        return _PER_CONTACT * (len(dipoles) > 1), 0.0, 0.0
    volume = dipoles.volumes.sum()
    radius = np.cbrt(3 * volume / (4 * np.pi))
    thinness = max(_area(dipoles) / (3 * volume) - 1 / radius, 0)
    shift = _SHIFT[scheme] / radius + _SHIFT_PER_THINNESS * thinness
    return _PER_INDEX[scheme] / radius, _PER_THINNESS * thinness, shift
