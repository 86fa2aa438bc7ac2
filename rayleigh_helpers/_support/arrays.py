"""Small array tricks that several modules share."""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .checks import Complexes, Integers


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
