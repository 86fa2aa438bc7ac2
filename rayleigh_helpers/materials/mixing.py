"""Rules that replace a mixture of two materials by one. `coated` and `parts=` need none."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, finite_array, refractive_index, require


def _permittivity(name: str, m: ArrayLike) -> Complexes:
    index = refractive_index(m, name)
    require(name, index, np.isfinite(index), "finite")
    return index**2


def _share(fraction: ArrayLike) -> Floats:
    share = finite_array("fraction", fraction)
    require("fraction", share, (share >= 0) & (share <= 1), "between 0 and 1")
    return share


def _index(epsilon: Complexes) -> Complexes:
    return np.sqrt(epsilon.real + 1j * np.abs(epsilon.imag))


def maxwell_garnett(inclusion: ArrayLike, matrix: ArrayLike, fraction: ArrayLike) -> Complexes:
    """The index of a `matrix` in which small spheres fill this `fraction` of the volume.

    >>> print(maxwell_garnett(2, 1, 0.5).round(4))
    (1.4142+0j)
    """
    inner, outer = _permittivity("inclusion", inclusion), _permittivity("matrix", matrix)
    plain, contrast = inner + 2 * outer, _share(fraction) * (inner - outer)
    return _index(outer * (plain + 2 * contrast) / (plain - contrast))


def bruggeman(first: ArrayLike, second: ArrayLike, fraction: ArrayLike) -> Complexes:
    """The index of a jumble of grains, of which the `first` kind fills this `fraction`."""
    one, other, share = (
        _permittivity("first", first),
        _permittivity("second", second),
        _share(fraction),
    )
    b = (3 * share - 1) * one + (2 - 3 * share) * other
    root = np.sqrt(b**2 + 8 * one * other)
    # Of the two roots, the one that a little more loss in both materials would make lossier.
    nudge = 1e-9j * (np.abs(one) + np.abs(other))
    lossy = np.sqrt((b + nudge) ** 2 + 8 * (one + nudge) * (other + nudge))
    lossy = np.where(lossy.imag < 0, -lossy, lossy)
    return _index((b + np.where((root * lossy.conj()).real < 0, -root, root)) / 4)
