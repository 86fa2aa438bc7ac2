"""Distances from points to a triangulated surface, and between two surfaces, with a k-d tree."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from ..._support.arrays import runs
from ..._support.checks import Floats
from .triangles import area_vectors, dot, lengths, shorten_edges

_CANDIDATES = 8  # triangles with the nearest centres
_AT_ONCE = 4000
_SLACK = 0.05  # of a distance; from afar many centres are about as near, and telling which is slow


def nearest_on_segments(points: Floats, start: Floats, end: Floats) -> Floats:
    along = end - start
    share = np.clip(dot(points - start, along) / (dot(along, along) + 1e-300), 0, 1)
    return start + share[..., None] * along


class Distance:
    """The distance from a surface, whose triangles are first split to edges of at most `size`."""

    def __init__(self, triangles: Floats, size: float) -> None:
        self.size, self.triangles = size, shorten_edges(triangles, size)
        self.centres, normals = self.triangles.mean(axis=1), area_vectors(self.triangles)
        self._normals = normals / (lengths(normals)[:, None] + 1e-300)
        self._tree = KDTree(self.centres)

    def roughly(self, points: Floats, most: float = np.inf) -> Floats:
        """A quick estimate, too large by about `size` at most. It is infinite beyond `most`."""
        return self._tree.query(points, eps=_SLACK, distance_upper_bound=most * (1 + _SLACK))[0]

    def is_near_box(self, points: Floats, reach: float) -> NDArray[np.bool_]:
        return np.all(
            (points > self._tree.mins - reach) & (points < self._tree.maxes + reach), axis=1
        )

    def nearest(self, points: Floats) -> Floats:
        """The nearest point of the surface to each."""
        found = [self._nearest(points[some]) for some in runs(len(points), _AT_ONCE)]
        return np.vstack([points[:0], *found])

    def __call__(self, points: Floats) -> Floats:
        return lengths(points - self.nearest(points))

    def _nearest(self, points: Floats) -> Floats:
        faces = self._tree.query(points, min(_CANDIDATES, len(self.centres)))[1]
        start, normal, at = self.triangles[faces], self._normals[faces], points[:, None]
        end = np.roll(start, 1, axis=2)
        feet = at - dot(at - start[:, :, 0], normal)[..., None] * normal
        turns = dot(np.cross(start - end, at[:, None] - end), normal[:, :, None])
        feet[(turns <= 0).any(axis=-1)] = 1e150  # beside its triangle
        rims = nearest_on_segments(at[:, None], start, end).reshape(len(points), -1, 3)
        found = np.hstack([feet, rims])
        return found[np.arange(len(points)), lengths(found - at).argmin(axis=1)]


def gap_between(one: Distance, other: Distance, most: float) -> float:
    """The least distance between two surfaces, by alternating projections.

    It is 0 if they cross, and may be infinite beyond `most`.
    """
    reach = most + one.size + other.size
    points = one.centres[other.is_near_box(one.centres, reach)]
    rough = other.roughly(points, reach)
    if np.isinf(rough).all():
        return np.inf
    points = points[np.argsort(rough)[: min(100, np.isfinite(rough).sum())]]
    for _ in range(12):
        points = one.nearest(other.nearest(points))
    return float(other(points).min())
