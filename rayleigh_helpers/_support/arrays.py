"""Small array operations that several modules share."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .checks import Complexes, Floats, Integers


def ranges(starts: Integers, lengths: Integers) -> tuple[Integers, Integers]:
    """All of `range(start, start + length)`, joined: which range each is from, and the values.

    >>> ranges(np.array([5, 0]), np.array([2, 3]))
    (array([0, 0, 1, 1, 1]), array([5, 6, 0, 1, 2]))
    """
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(lengths) + lengths)[owner]


def groups(count: int, one: Integers, other: Integers) -> Integers:
    """Labels for `count` things, equal where the links one-other join them."""
    links = coo_array((np.ones(len(one), bool), (one, other)), shape=(count, count))
    return connected_components(links, directed=False)[1]


def envelope(changes: Complexes) -> Complexes:
    """The largest size of the real and of the imaginary parts, over the first axis."""
    return np.abs(changes.real).max(axis=0) + 1j * np.abs(changes.imag).max(axis=0)


def cube_of_offsets(side: int) -> Integers:
    """The side³ integer points of a cube, as rows."""
    return np.indices((side,) * 3).reshape(3, -1).T


def found_pairs(found: Any) -> tuple[Integers, Integers]:
    """What a KDTree's `query_ball_point` gave, as the two ends of each pair."""
    asking = np.repeat(np.arange(len(found)), [len(one) for one in found])
    return asking, np.fromiter(chain.from_iterable(found), int, len(asking))


def pair_keys(one: Integers, other: Integers) -> Integers:
    """One number for each pair, whichever comes first. A browser's own integers would overflow."""
    return np.minimum(one, other).astype(np.int64) << 32 | np.maximum(one, other)


def grouped(values: NDArray[Any], labels: Integers) -> list[NDArray[Any]]:
    """The values that have the label 0, those that have 1, and so on."""
    return np.split(values[np.argsort(labels, kind="stable")], np.bincount(labels).cumsum()[:-1])


def runs(count: int, length: int) -> list[slice]:
    """Slices of this length, which cover `count` things."""
    return [slice(start, min(start + length, count)) for start in range(0, count, length)]


def real_times(real: Floats, values: Complexes) -> Complexes:
    """`real @ values` in real arithmetic, which takes half the work."""
    halves = np.ascontiguousarray(values).view(values.real.dtype)
    product = real @ halves
    return product.view(np.result_type(product, np.complex64))
