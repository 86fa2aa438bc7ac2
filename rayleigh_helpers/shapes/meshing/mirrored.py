"""Making a mesh exactly mirror-symmetric: one sector is cut out, and reflected in each plane.

With p planes, the faces of the result are 2ᵖ runs of equal length. Run g is the first one,
reflected in each plane whose bit is set in g.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..._support.checks import Floats, Integers
from ..properties.symmetry import Mirrors
from .mesh import Mesh, compact
from .triangles import lengths

_NEAR = 0.25  # of an edge; a cut any closer to its end would leave a sliver
_DRIFT = 0.01  # of the volume; a sector that differs more does not stand for the whole mesh


def mirrored(mesh: Mesh, mirrors: Mirrors) -> Mesh | None:
    """The symmetric mesh that equals `mesh` in one sector, up to a few triangles at the planes.

    None if the cut spoils it, as where a body is so coarse that hardly a triangle stays whole.
    """
    centred = replace(mesh, vertices=mesh.vertices - mirrors.origin)
    rounding = 1e-9 * np.abs(centred.vertices).max()
    for count, normal in enumerate(mirrors.normals):
        centred = doubled(_half(centred, normal, mirrors.normals[:count]), normal, rounding)
    heights = centred.centres @ mirrors.normals.T
    sector = _only(centred, np.all(heights > 0, axis=1))
    for normal in mirrors.normals:
        sector = doubled(sector, normal, rounding)
    sector = _only(sector, np.ones(len(sector), bool))
    whole = replace(sector, vertices=sector.vertices + mirrors.origin)
    pairs = zip(whole.boundaries(), mesh.boundaries(), strict=False)
    is_sound = len(whole.boundaries()) == len(mesh.boundaries()) and all(
        _is_like(*p) for p in pairs
    )
    return whole if is_sound else None


def _is_like(new: Mesh, old: Mesh) -> bool:
    """Whether the new mesh is a closed surface, and holds as many bodies and as much volume."""
    start, end = new.sides.T
    forward, backward = (np.unique(a * len(start) + b) for a, b in ((start, end), (end, start)))
    if len(forward) < len(start) or not np.array_equal(forward, backward):
        return False
    return new.shell_of.max() == old.shell_of.max() and abs(new.volume / old.volume - 1) < _DRIFT


def _only(mesh: Mesh, kept: np.typing.NDArray[np.bool_]) -> Mesh:
    between = None if mesh.between is None else mesh.between[kept]
    return replace(compact(mesh.vertices, mesh.faces[kept]), between=between)


def doubled(mesh: Mesh, normal: Floats, rounding: float) -> Mesh:
    """The mesh, and then its image in a plane through the origin. They share the vertices in it."""
    heights = mesh.vertices @ normal
    own = np.arange(len(heights))
    image = np.where(heights < rounding, own, own + len(own))
    vertices = np.vstack([mesh.vertices, mesh.vertices - 2 * heights[:, None] * normal])
    faces = np.vstack([mesh.faces, image[mesh.faces[:, ::-1]]])
    between = None if mesh.between is None else np.vstack([mesh.between] * 2)
    return Mesh(vertices, faces, between)


def _snapped(mesh: Mesh, normal: Floats, earlier: Floats) -> tuple[Floats, Floats]:
    """The vertices and their heights, once those near the plane have slid onto it.

    Each slides along an edge, and so stays on the surface. One on a crease follows that crease, and
    one in an `earlier` plane stays in it.
    """
    vertices, heights = mesh.vertices.copy(), mesh.vertices @ normal
    rounding = 1e-9 * np.abs(vertices).max()
    heights[np.abs(heights) < rounding] = 0
    is_crease = np.isin(np.arange(len(mesh.ends)), mesh.creases)
    creases_at = np.bincount(mesh.ends[is_crease].ravel(), minlength=len(vertices))
    start, end = np.vstack([mesh.ends, mesh.ends[:, ::-1]]).T
    crosses = heights[start] * heights[end] < 0
    start, end, is_crease = start[crosses], end[crosses], np.tile(is_crease, 2)[crosses]
    share = heights[start] / (heights[start] - heights[end])
    steps = share[:, None] * (vertices[end] - vertices[start])
    in_plane = np.abs(vertices @ earlier.T) < rounding
    is_free = (creases_at[start] == 0) | (is_crease & (creases_at[start] == 2))
    is_free &= np.all(in_plane[start] <= in_plane[end], axis=1)
    # Among long, thin triangles, a quarter of a long edge would cross the short ones.
    shortest = np.full(len(vertices), np.inf)
    np.minimum.at(shortest, mesh.ends, lengths(np.subtract(*vertices[mesh.ends.T]))[:, None])
    is_near = (share < _NEAR) & (lengths(steps) < 2 * _NEAR * shortest[start])
    moves = np.flatnonzero(is_near & is_free | (share < 1e-3))
    moves = moves[np.argsort(lengths(steps[moves]))]
    moves = moves[np.unique(start[moves], return_index=True)[1]]
    vertices[start[moves]] += steps[moves]
    heights[start[moves]] = 0
    return vertices, heights


def _half(mesh: Mesh, normal: Floats, earlier: Floats) -> Mesh:
    """The part above a plane through the origin. Triangles that cross the plane are cut."""
    vertices, heights = _snapped(mesh, normal, earlier)
    signs = np.sign(heights)[mesh.faces]
    is_above = signs.max(axis=1) > 0
    whole = np.flatnonzero(is_above & (signs.min(axis=1) >= 0))
    cuts: dict[frozenset[int], int] = {}
    points, pieces, parents = [*vertices], [], []

    def cut(one: int, other: int) -> int:
        if (edge := frozenset((one, other))) not in cuts:
            share = heights[one] / (heights[one] - heights[other])
            cuts[edge] = len(points)
            points.append((1 - share) * vertices[one] + share * vertices[other])
        return cuts[edge]

    for face in np.flatnonzero(is_above & (signs.min(axis=1) < 0)):
        corners, polygon = mesh.faces[face].tolist(), []
        for one, other in zip(corners, corners[1:] + corners[:1], strict=True):
            polygon += [one] if heights[one] >= 0 else []
            polygon += [cut(one, other)] if heights[one] * heights[other] < 0 else []
        triangles = _triangulated(polygon, np.array([points[corner] for corner in polygon]))
        pieces += triangles
        parents += [face] * len(triangles)
    faces: Integers = np.vstack([mesh.faces[whole], np.array(pieces, int).reshape(-1, 3)])
    between = None if mesh.between is None else mesh.between[[*whole, *parents]]
    return Mesh(np.array(points), faces, between)


def _triangulated(polygon: list[int], points: Floats) -> list[list[int]]:
    """A triangle stays, and a quadrilateral is cut along its shorter diagonal."""
    if len(polygon) == 3:
        return [polygon]
    first, second = lengths(points[:2] - points[2:])
    a, b, c, d = polygon if first <= second else polygon[1:] + polygon[:1]
    return [[a, b, c], [a, c, d]]
