"""Surfaces of several materials. Each part has its own potential u, on all that bounds it.

An interface is meshed once, and carries two charges: one from each side.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg

from ..._support.checks import Floats
from ..._support.machine import Map, require_memory
from ...shapes.base import Shape
from ...shapes.clusters import SphereCluster
from ...shapes.surfaces import enclosed_volume
from ..eigen.reduction import System
from .coatings import CoatedMesh
from .energies import add_jump, current_energy, error_gain, lift_constants
from .layers import layer_matrices
from .mesh import Mesh, compact
from .scheme import DEFAULT_TRIANGLES, SurfaceScheme


def _sides(shape: Shape, mesh: Mesh) -> list[Floats]:
    """For each part and triangle: 1 if it bounds the part, -1 if it faces into it, or 0."""
    if isinstance(mesh, CoatedMesh):
        return [-1.0 * (np.arange(len(mesh)) >= mesh.outer), np.ones(len(mesh))]
    if isinstance(shape, SphereCluster):
        within = mesh.triangles.mean(axis=1) - 0.3 * shape.radii.min() * mesh.normals
        part, shell = shape.part_at(within), mesh.shell_of[mesh.faces[:, 0]]
        if len(np.unique(shell * len(shape.parts) + part)) == shell.max() + 1:
            return [1.0 * (part == number) for number in range(len(shape.parts))]
    raise ValueError(
        f'scheme="surface" cannot part the materials of {shape!r} where they meet. It takes coated '
        'shapes, and spheres that do not overlap those of another part. Use scheme="smooth".'
    )


def _system(mesh: Mesh, sides: list[Floats], parallel_map: Map) -> System:
    mesh = mesh.normalized()
    care = float(np.clip((1e-3 * error_gain(mesh)) ** 0.25, 1, 3))
    V, K = layer_matrices(mesh, float, care, parallel_map)
    charges, fields, volume = [], [], 0.0
    for side in sides:
        faces, turn = np.flatnonzero(side), side[side != 0][0]
        own = compact(mesh.vertices, mesh.faces[faces][:, :: int(turn)])
        single, B = V[np.ix_(faces, faces)], turn * K[np.ix_(faces, np.unique(mesh.faces[faces]))]
        G = current_energy(own, single, parallel_map)
        add_jump(own, B)
        charge = linalg.cho_solve(linalg.cho_factor(single.T, overwrite_a=True), B)
        A = linalg.blas.dgemm(1, B.T, charge)
        del single, B
        X = lift_constants(own, A)
        root = linalg.cholesky(G + A, lower=True)
        # In these coordinates the mean square of the polarization is a plain sum of squares.
        charges.append((faces, linalg.solve_triangular(root, charge.T, lower=True), A, root))
        fields.append(root.T @ X)
        volume += enclosed_volume(own.triangles)
    blocks: list[list[Any]] = [[None] * len(sides) for _ in sides]
    for i, (faces, charge, A, root) in enumerate(charges):
        lower = np.tril(linalg.lapack.dsygst(A, root, lower=1)[0])
        blocks[i][i] = lower + np.tril(lower, -1).T
        for j, (others, other_charge, *_) in enumerate(charges[i + 1 :], i + 1):
            blocks[i][j] = charge @ V[np.ix_(faces, others)] @ other_charge.T
            blocks[j][i] = blocks[i][j].T
    rows = np.array_split(np.block(blocks).astype(np.float32), 4)
    Q = np.vstack(fields) / np.sqrt(volume)
    squares, axes = np.linalg.eigh(Q.T @ Q)

    def operator(states: Floats) -> Floats:
        columns: Floats = np.ascontiguousarray(states.T, np.float32)
        return np.vstack(list(parallel_map(lambda part: part @ columns, rows))).T.astype(float)

    labels = np.repeat(np.arange(len(sides)), [len(field) for field in fields])
    return System(operator, (Q @ (axes / np.sqrt(squares)) @ axes.T).T, labels)


def _built(shape: Shape, mesh: Mesh, parallel_map: Map) -> System:
    job = f"Solving {len(mesh):,} triangles of several materials"
    require_memory(48.0 * len(mesh) ** 2, job, "Use fewer triangles: lower n_triangles.")
    try:
        return _system(mesh, _sides(shape, mesh), parallel_map)
    except linalg.LinAlgError:
        raise ValueError(
            f"the surfaces of {shape!r} cross on {len(mesh):,} triangles: its shell is too thin "
            "for them. Raise n_triangles."
        ) from None


def surface_systems(
    scheme: SurfaceScheme, size: int | None
) -> list[tuple[dict[str, Any], Callable[[Map], System]]]:
    meshes = scheme.meshes(size or DEFAULT_TRIANGLES)
    return [({"n_triangles": len(mesh)}, partial(_built, scheme.shape, mesh)) for mesh in meshes]
