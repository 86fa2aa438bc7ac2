"""The mirror planes of a shape, found from the numbers that define it and never from a mesh.

So a shape that is only nearly symmetric has none.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..._support.checks import Floats

_ROUNDING = 1e-10  # of the shape's size
_MOST_FRAMES = 4  # of as many solids, the own axes are tried as normals


class Mirrors(NamedTuple):
    """Up to three perpendicular planes through one point."""

    origin: Floats
    normals: Floats  # (planes, 3); three of them are right-handed

    @property
    def axes(self) -> Floats:
        """The normals, and any further axes that complete them, as rows."""
        return np.vstack(
            [self.normals, linalg.null_space(np.vstack([self.normals, np.zeros(3)])).T]
        )

    def images(self, points: Floats) -> Floats:
        """The (n, 3) points, followed by their mirror images."""
        for normal in self.normals:
            heights = (points - self.origin) @ normal
            points = np.vstack([points, points - 2 * np.outer(heights, normal)])
        return points


NO_MIRRORS = Mirrors(np.zeros(3), np.zeros((0, 3)))


class Skeleton(NamedTuple):
    """What defines a shape: two with equal skeletons are the same.

    A solid has `points` and `ellipsoids`. Most are the points' convex hull, swept by each of those
    ellipsoids in turn: a rod has two points and a ball. A shape made of others has `members`.
    """

    kind: Hashable
    points: Floats = np.zeros((0, 3))
    ellipsoids: Floats = np.zeros((0, 3, 3))  # each is the unit ball under such a matrix
    members: tuple[Skeleton, ...] = ()  # in any order
    frame: Floats = np.eye(3)  # its own axes, as columns

    def mapped(self, matrix: Floats, shift: Floats) -> Skeleton:
        members = tuple(one.mapped(matrix, shift) for one in self.members)
        points = self.points @ matrix.T + shift
        return Skeleton(self.kind, points, matrix @ self.ellipsoids, members, matrix @ self.frame)

    def solids(self) -> Iterator[Skeleton]:
        if not self.members:
            yield self
        for member in self.members:
            yield from member.solids()

    def key(self) -> Hashable:
        """Equal for skeletons of unit size that are equal up to rounding."""
        points = frozenset(map(_rounded, self.points))
        ellipsoids = tuple(map(_rounded, self.ellipsoids @ self.ellipsoids.mT))
        members = frozenset(Counter(one.key() for one in self.members).items())
        return self.kind, points, ellipsoids, members


def _rounded(values: Floats) -> bytes:
    return np.round(values / _ROUNDING).astype(np.int64).tobytes()


def solid(kind: str, points: Floats | None, *semi_axes: Floats | float) -> Skeleton:
    """A solid whose ellipsoids lie along x, y and z. Without `points`, it has only the origin."""
    ellipsoids = np.reshape([axes * np.eye(3) for axes in semi_axes], (-1, 3, 3))
    return Skeleton(kind, np.zeros((1, 3)) if points is None else points, ellipsoids)


def grouped_as(kind: Hashable, members: Iterable[Skeleton | None]) -> Skeleton | None:
    """The skeleton of a shape made of others. It is unknown if one of theirs is."""
    listed = list(members)
    known = tuple(one for one in listed if one is not None)
    return Skeleton(kind, members=known) if len(known) == len(listed) else None


def mirrors_of(skeleton: Skeleton | None, only_vertical: bool = False) -> Mirrors:
    """As many perpendicular mirror planes as can be found. On a substrate, `only_vertical`."""
    if skeleton is None:
        return NO_MIRRORS
    solids = list(skeleton.solids())
    points = np.vstack([one.points for one in solids])
    origin = points.mean(axis=0)  # every mirror plane passes through it
    arms = points - origin
    size = max(np.abs(arms).max(), *(np.abs(one.ellipsoids).max(initial=0) for one in solids))
    centred = skeleton.mapped(np.eye(3) / size, -origin / size)
    key = centred.key()

    def is_mirror(normal: Floats) -> bool:
        if only_vertical and abs(normal[2]) > _ROUNDING:
            return False
        return centred.mapped(np.eye(3) - 2 * np.outer(normal, normal), np.zeros(3)).key() == key

    frames = [*(one.frame for one in solids[:_MOST_FRAMES]), np.linalg.eigh(arms.T @ arms)[1]]
    tried = np.vstack([np.hstack(frames).T, np.eye(3), arms[:_MOST_FRAMES]])
    tried = tried[np.linalg.norm(tried, axis=1) > 0]
    found = [one for one in tried / np.linalg.norm(tried, axis=1)[:, None] if is_mirror(one)]
    best = found[:1]
    for one, other in combinations(found, 2):
        if abs(one @ other) < _ROUNDING and len(best) < 3:
            third = np.cross(one, other)
            best = [one, other, third] if is_mirror(third) else [one, other]
    return Mirrors(origin, np.reshape(best, (-1, 3)))
