"""Building and measuring closed surfaces of triangles."""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from .._support.checks import Floats, Integers

_AROUND_AN_EDGE = np.array([[-1, -1], [0, -1], [0, 0], [-1, 0]])


def area_vectors(triangles: Floats) -> Floats:
    """Each triangle's outward normal times its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def enclosed_volume(triangles: Floats) -> float:
    return float(np.sum((triangles[:, 0] - triangles[0, 0]) * area_vectors(triangles)) / 3)


def centroid(triangles: Floats) -> Floats:
    """The centre of mass of what a closed surface encloses."""
    corners = triangles - (apex := triangles[0, 0])
    return apex + np.average(corners.sum(axis=1), axis=0, weights=np.linalg.det(corners)) / 4


def encloses(triangles: Floats, points: Floats) -> np.typing.NDArray[np.bool_]:
    """Whether a closed surface holds each point, by where it crosses a ray from the point."""
    skew = Rotation.from_rotvec([0.31, 0.73, 1.13]).as_matrix()  # so that no ray runs along a face
    triangles, points = triangles @ skew, points @ skew
    middles = triangles[..., :2].mean(axis=1)
    reach = np.linalg.norm(triangles[..., :2] - middles[:, None], axis=-1).max(axis=1)
    near = KDTree(points[:, :2]).query_ball_point(middles, reach)
    face, point = (
        np.repeat(np.arange(len(near)), [*map(len, near)]),
        np.concatenate(near).astype(int),
    )
    x, y, z = (triangles[face] - points[point, None]).T
    shares = np.roll(x, -1, 0) * np.roll(y, 1, 0) - np.roll(x, 1, 0) * np.roll(y, -1, 0)
    facing = 1.0 * (shares > 0).all(axis=0) - (shares < 0).all(axis=0)
    return np.bincount(point, facing * (np.sum(np.abs(shares) * z, axis=0) > 0), len(points)) > 0.5


def halve(quads: Floats) -> Floats:
    """Two triangles for each of the (n, 4, 3) quadrilaterals."""
    return quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)


def quarter(quads: Floats) -> Floats:
    """Four triangles for each quadrilateral: no diagonal is favoured, so symmetries survive."""
    centres = np.broadcast_to(quads.mean(axis=1, keepdims=True), quads.shape)
    return np.stack([quads, np.roll(quads, -1, axis=1), centres], axis=2).reshape(-1, 3, 3)


def grid_quads(points: Floats) -> Floats:
    """The quadrilaterals of a (u, v, 3) grid of points, facing along ∂u × ∂v."""
    corners = [points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]]
    return np.stack(corners, axis=2).reshape(-1, 4, 3)


def cube_quads(*ticks: Floats) -> Floats:
    """The six faces of a centred box, ruled at `ticks`: one array, or one for each axis."""
    quads = []
    for sign, axis in itertools.product((1, -1), range(3)):
        first, second, third = (ticks[(axis + k) % len(ticks)] for k in range(3))
        u, v = np.meshgrid(first, second, indexing="ij")
        top = grid_quads(np.stack([u, v, np.full_like(u, third[-1])], axis=-1))
        quads.append(np.roll(sign * top[:, ::sign], axis, axis=-1))
    return np.concatenate(quads)


def unit_sphere(detail: float, at_least: int = 16) -> Floats:
    """A sphere with a cube's symmetry and the volume 4π/3."""
    divisions = int(np.clip(2 * np.ceil(1.1 / detail), at_least, 128))
    quads = cube_quads(np.tan(np.linspace(-np.pi / 4, np.pi / 4, divisions + 1)))
    triangles = quarter(quads / np.linalg.norm(quads, axis=-1, keepdims=True))
    return triangles * np.cbrt(4 * np.pi / 3 / enclosed_volume(triangles))


def revolve(rho: Floats, z: Floats, divisions: int) -> Floats:
    """The surface swept by a profile that runs clockwise in the (ρ, z) plane."""
    phi = np.linspace(0, 2 * np.pi, 4 * -(-divisions // 4) + 1)
    x, y = np.outer(rho, np.cos(phi)), np.outer(rho, np.sin(phi))
    return quarter(grid_quads(np.stack([x, y, np.broadcast_to(z[:, None], x.shape)], axis=-1)))


def exposed_faces(points: Integers) -> tuple[Integers, Integers, Integers]:
    """Where a set of grid points ends.

    For each point with a missing neighbour: the point, the step to that neighbour, and the
    four corners of the face between them. Corner c lies at c + 1/2.
    """
    shifted = points - points.min(axis=0) + 1
    size = shifted.max(axis=0) + 2
    keys = np.ravel_multi_index(tuple(shifted.T), tuple(size))
    order = np.argsort(keys)
    keys, strides = keys[order], (size[1] * size[2], size[2], 1)
    inner, steps, corners = [], [], []
    for axis, sign in itertools.product(range(3), (1, -1)):
        neighbours = keys + sign * strides[axis]
        found = keys[np.minimum(np.searchsorted(keys, neighbours), len(keys) - 1)] == neighbours
        inner.append(points[order[~found]])
        steps.append(np.broadcast_to(sign * np.eye(3, dtype=int)[axis], inner[-1].shape))
        face = np.column_stack([np.full(4, min(sign, 0)), _AROUND_AN_EDGE[::sign]])
        corners.append(inner[-1][:, None] + np.roll(face, axis, axis=1))
    return np.concatenate(inner), np.concatenate(steps), np.concatenate(corners)


def surface_net(points: Integers, level: Callable[[Floats], Floats]) -> Floats:
    """The surface `level` = 0 around the grid `points` at which it is negative, in grid units.

    Each corner of the points' blocky surface moves to the mean of the zeros around it.
    Zeros are found by bisection, so `level` need not be smooth.
    """
    inner, steps, corners = exposed_faces(points)
    start, length = inner.astype(float), 1.0
    for _ in range(6):
        length /= 2
        start += (level(start + length * steps) < 0)[:, None] * length * steps
    low, high = level(start), level(start + length * steps)
    with np.errstate(invalid="ignore", divide="ignore"):
        share = np.clip(np.nan_to_num(low / (low - high), nan=0.5), 0, 1)
    zeros = np.repeat(start + (share * length)[:, None] * steps, 4, axis=0)

    corners = corners.reshape(-1, 3) - corners.min(axis=(0, 1))
    keys = np.ravel_multi_index(tuple(corners.T), tuple(corners.max(axis=0) + 1))
    vertex = np.unique(keys, return_inverse=True)[1]
    sums = np.stack([np.bincount(vertex, coordinate) for coordinate in zeros.T], axis=1)
    return quarter((sums / np.bincount(vertex)[:, None])[vertex].reshape(-1, 4, 3))


def shorten_edges(triangles: Floats, longest: float) -> Floats:
    """The same surface, with triangles halved until no edge exceeds `longest`."""
    done = []
    while len(triangles):
        edges = np.linalg.norm(np.roll(triangles, -1, axis=1) - triangles, axis=2)
        long = edges.max(axis=1) > longest
        done.append(triangles[~long])
        order = (edges[long].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(triangles[long], order[:, :, None], axis=1).swapaxes(0, 1)
        triangles = np.hstack([[a, (a + b) / 2, c], [(a + b) / 2, b, c]]).swapaxes(0, 1)
    return np.concatenate(done)
