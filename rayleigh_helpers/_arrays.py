"""Small index tricks that several modules share."""

from __future__ import annotations

import numpy as np

from ._checks import Integers


def ranges(starts: Integers, lengths: Integers) -> tuple[Integers, Integers]:
    """All of `range(start, start + length)`, joined: which range each is from, and the values.

    >>> ranges(np.array([5, 0]), np.array([2, 3]))
    (array([0, 0, 1, 1, 1]), array([5, 6, 0, 1, 2]))
    """
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(lengths) + lengths)[owner]


def cube_of_offsets(side: int) -> Integers:
    """The side³ integer points of a cube, as rows."""
    return np.indices((side,) * 3).reshape(3, -1).T
