"""Mesh decimation by edge collapse, with a quadric error metric.

Each collapse keeps the enclosed volume (Lindstrom and Turk 1998). So the coarse facets straddle the
fine surface, and their errors cancel to first order. Collapses that share no face run at once.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..._support.checks import Floats, Integers
from .mesh import Mesh, compact
from .triangles import area_vectors, dot, lengths, slenderness

# The share of the edges that may collapse in one pass. A smaller one keeps closer to the order of
# their errors, which gives a better mesh, and takes more passes.
_QUICK, _CAREFUL = 0.2, 0.05
_FIELD_CURVATURE = 0.03  # squared, in units of the body's own
_PULL = 100
_LEAST_COSINE, _MOST_SLENDER = 0.3, 40  # of a face's turn, and of its new shape
_ROW, _COLUMN = np.triu_indices(3)
_SYMMETRIC = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])
_ADJUGATE = [(3, 5, 4, 4), (2, 4, 1, 5), (1, 4, 2, 3), (0, 5, 2, 2), (1, 2, 0, 4), (0, 3, 1, 1)]


def decimated(mesh: Mesh, count: int, is_final: bool = False) -> Mesh:
    """The mesh with `count` triangles, or with the fewest that its topology allows.

    If it `is_final`, and no step towards a coarser mesh, the last half is removed with more care.
    """
    mesh = decimated(mesh, 2 * count) if is_final else mesh
    least = _CAREFUL if is_final else _QUICK
    random, share, failures = np.random.default_rng(0), least, 0
    shell = mesh.shell_of  # no collapse joins or splits a surface
    while len(mesh) > count + 1 and failures < 6:
        places, costs = _merged_vertices(mesh, shell)
        cheapest = np.argsort(costs)[: max(1, int(share * len(costs)))]
        chosen = _apart(mesh, random.permutation(cheapest))
        chosen = chosen[_keeps_topology(mesh, chosen) & _keeps_facing(mesh, chosen, places[chosen])]
        # Where most of the cheapest edges are stuck, look further.
        stuck = len(chosen) < least / 20 * len(costs)
        share = min(1, 1.5 * share) if stuck else max(least, share / 1.5)
        failures = 0 if len(chosen) > 0.001 * len(costs) else failures + 1
        chosen = chosen[np.argsort(costs[chosen])[: (len(mesh) - count) // 2]]
        (kept, dropped), vertices = mesh.ends[chosen].T, mesh.vertices.copy()
        name = np.arange(len(vertices))
        vertices[kept], name[dropped] = places[chosen], kept
        faces = name[mesh.faces]
        faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
        shell = shell[np.bincount(faces.ravel(), minlength=len(name)) > 0]
        mesh = compact(vertices, faces)
    return mesh


def _merged_vertices(mesh: Mesh, shell: Integers) -> tuple[Floats, Floats]:
    """For each edge: where its two ends would best meet, and the error that this would add."""
    n, area = mesh.normals.T, mesh.areas
    per_face = np.vstack([area * n[_ROW] * n[_COLUMN], area * n, area])
    per_vertex = (mesh.incidence @ per_face.T).T
    a, b = mesh.ends.T
    at_a, at_b = per_vertex.take(a, axis=1), per_vertex.take(b, axis=1)
    start = mesh.vertices.T.take(a, axis=1)
    half = (mesh.vertices.T.take(b, axis=1) - start) / 2

    def times(matrix: Floats, vector: Floats) -> Floats:
        return np.array([np.einsum("ie,ie->e", matrix[row], vector) for row in _SYMMETRIC])

    # At the edge's middle + x, the squared distances from the faces' planes sum to
    # xᵀHx + 2x·g + c, and the volume grows by (x·N + v)/3.
    both, excess = at_a + at_b, at_a - at_b
    H, area = both[:6], both[9]
    g, c, v = times(excess[:6], half), dot(half.T, times(H, half).T), dot(excess[6:9].T, half.T)
    N = both[6:9] - sum(mesh.area_vectors.T.take(side // 3, axis=1) for side in mesh.edges.T)
    H, g, square = H / area, g / area, 4 * dot(half.T, half.T)

    def best(pull: float | Floats) -> tuple[Floats, Floats]:
        """The x that keeps the volume, given a `pull` to the middle, and its mean square miss."""
        M = H.copy()
        M[[0, 3, 5]] += pull
        inverse = np.array([M[i] * M[j] - M[p] * M[q] for i, j, p, q in _ADJUGATE])
        inverse /= dot(inverse[:3].T, M[:3].T)
        free, lift = -times(inverse, g), times(inverse, N)
        x = free - lift * (dot(N.T, free.T) + v) / np.maximum(dot(N.T, lift.T), 1e-300)
        return x, dot(x.T, times(H, x).T + 2 * g.T) + c / area

    # The pull evens out the mesh of a curved part. Where the planes meet in a point, as at a
    # crease or a corner, it would only blunt that.
    x, misfit = best(np.clip(_PULL * best(1e-6)[1] / (square + 1e-300), 1e-6, 0.1))

    # The potential curves even where the surface does not, on the scale of its body.
    size = (np.bincount(shell, per_vertex[9]) / (12 * np.pi))[shell[a]]
    misfit += _FIELD_CURVATURE * square**2 / size
    # A ripple's energy is its mean square over its wavelength.
    return (start + half + x).T, misfit * np.sqrt(area)


def _apart(mesh: Mesh, candidates: Integers) -> Integers:
    """Edges, no two of which touch the same face. Earlier candidates go first."""
    (a, b), chosen = mesh.ends.T, []
    for _ in range(3):
        rank, ends = np.arange(len(candidates)), mesh.ends[candidates].T
        own = np.full(len(mesh.vertices), len(rank))
        np.minimum.at(own, ends.ravel(), np.tile(rank, 2))
        around = own.copy()
        np.minimum.at(around, a, own[b])
        np.minimum.at(around, b, own[a])
        chosen.append(candidates[around[ends].min(axis=0) == rank])
        taken = np.zeros(len(own), bool)
        taken[mesh.ends[chosen[-1]]] = True
        taken[mesh.ends[taken[a] | taken[b]]] = True
        candidates = candidates[~taken[ends].any(axis=0)]
    return np.concatenate(chosen)


def _owners(mesh: Mesh, chosen: Integers) -> Integers:
    """For each vertex, the chosen edge that it ends, or -1."""
    owner = np.full(len(mesh.vertices), -1)
    owner[mesh.ends[chosen]] = np.arange(len(chosen))[:, None]
    return owner


def _keeps_topology(mesh: Mesh, chosen: Integers) -> NDArray[np.bool_]:
    """The ends must share just two neighbours, and their body must be more than a tetrahedron."""
    start, end = mesh.sides.T
    owner, size = _owners(mesh, chosen)[start].astype(np.int64), len(mesh.vertices)
    links = np.sort((owner * size + end)[owner >= 0])
    edge = (links // size).astype(np.intp)
    shared = np.bincount(edge[1:][np.diff(links) == 0], minlength=len(chosen))
    return (shared == 2) & (np.bincount(edge, minlength=len(chosen)) > 6)


def _keeps_facing(mesh: Mesh, chosen: Integers, places: Floats) -> NDArray[np.bool_]:
    """No face may fold over, or become a sliver."""
    owners = _owners(mesh, chosen)[mesh.faces]
    faces = np.flatnonzero((owners >= 0).sum(axis=1) == 1)
    owners, before = owners[faces], mesh.triangles[faces]
    owner, after = owners.max(axis=1), before.copy()
    after[owners >= 0] = places[owner]
    old, new = slenderness(before), slenderness(after)
    facing = area_vectors(after)
    folds = (dot(facing, mesh.normals[faces]) < _LEAST_COSINE * lengths(facing)) & (old < 1e6)
    spoilt = folds | (new > np.maximum(_MOST_SLENDER, 1.5 * old))
    return np.bincount(owner, spoilt, len(chosen)) == 0
