"""The quasistatic linear system that every numerical method produces.

The polarizability per volume is α/V = Qᵀ(S + diag 1/χ)⁻¹Q. The real symmetric operator S takes a
polarization to its depolarizing field, and depends on the shape alone. Q holds a uniform field
along x, y and z, and χ = m² - 1 is the susceptibility of the material at each unknown.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator

from .._support.checks import Floats, Integers
from .._support.machine import parallel_map, require_memory
from ..shapes.properties.closed_forms import Projection
from ..shapes.properties.symmetry import NO_MIRRORS, Mirrors

#: S, applied to three rows at a time.
Operator = Callable[[Floats], Floats]
USE_FEWER = "Use fewer triangles, dipoles or multipoles, or accept a larger accuracy=."


class Boundary(NamedTuple):
    """The surface of each material, sampled at the points of its Currents."""

    areas: Floats  # (points, 3), outward
    apexes: Floats  # (points, 3): cones from these to the points add up to the volume
    labels: Integers
    bodies: Integers  # each connected piece of each part has its own number


class Currents(NamedTuple):
    """The current J = curl P of each unknown, which is all that retardation needs of a scheme.

    Each unknown has ∫|P|² dV = 1. With `mirrors`, the points and that integral cover one sector.
    """

    points: Floats
    matrix: Any  # from the unknowns of one parity to curl P dV, as [point, xyz]; has `@` and `.T`
    volume: float
    # Given only if the unknowns are gradient fields. Eddy currents are then added inside it.
    boundary: Boundary | None = None
    mirrors: Mirrors = NO_MIRRORS
    further: tuple[Any, ...] = ()  # the `matrix` of each parity after the first


def current_parity(parity: int, axis: int, n_parities: int) -> int:
    """The parity of one component of curl P, an axial vector, along the planes' own axes.

    A parity has a bit set for each mirror plane across which a function is odd. That of P is the
    parity of its potential.
    """
    every = n_parities - 1
    return parity ^ every ^ ((1 << axis) & every)


@dataclass(frozen=True, eq=False)
class System:
    """S and Q of one discretized particle."""

    operator: Operator
    fields: Floats  # Q as rows, (3, n): a uniform field along x, y and z
    labels: Integers  # (n,): the material, or crystal axis, of each unknown
    currents: Callable[[], Currents]
    spectrum_range: tuple[float, float] = (0.0, 1.0)  # no form factor lies outside
    matrix: Callable[[], Floats] | None = None  # S itself, if that is quicker than `operator`
    blocks: Sequence[Floats] = ()  # if S is stored: its diagonal blocks, one for each parity
    images: Sequence[Floats] = ()  # the same of W, for a substrate: S becomes S - βW
    surface: Any = None  # for near fields: the boundary elements behind the unknowns

    @property
    def n_parities(self) -> int:
        return len(self.blocks) or 1

    def of_parity(self, parity: int) -> tuple[slice, System]:
        """The unknowns of one block, and their own system."""
        if self.n_parities == 1:
            return slice(None), self
        start, block = sum(map(len, self.blocks[:parity])), [self.blocks[parity]]
        own = slice(start, start + len(block[0]))
        parts = stored_operator(block), self.fields[:, own], self.labels[own], self.currents
        return own, System(*parts, matrix=lambda: block[0], blocks=block)

    def over(self, contrast: float) -> System:
        """The system above a substrate with this β = (ε - 1)/(ε + 1)."""
        if not contrast:
            return self
        blocks = [S - contrast * W for S, W in zip(self.blocks, self.images, strict=True)]
        return replace(self, operator=stored_operator(blocks), blocks=blocks, matrix=None)

    def image_on(self, basis: Floats) -> Floats:
        """W, projected on these rows."""
        W = basis @ stored_operator(list(self.images))(basis).T
        return (W + W.T) / 2

    def applied(self, rows: Floats) -> Floats:
        """Apply S to any number of rows."""
        if not len(rows):
            return rows
        if self.blocks:
            return self.operator(rows)
        threes = np.vstack([rows, np.zeros((-len(rows) % 3, rows.shape[1]))])
        images = [self.operator(three) for three in threes.reshape(-1, 3, rows.shape[1])]
        return np.vstack(images)[: len(rows)]

    def projected(self, basis: Floats, labels: Integers) -> Projection:
        return Projection(basis @ self.applied(basis).T, basis @ self.fields.T, labels)

    def whole(self) -> Projection:
        """S as a dense matrix: slow, but the standard against which the rest is checked."""
        n = len(self.labels)
        job = f'method="dense" on {n:,} unknowns'
        require_memory(dense_bytes(n), job, 'Use method="lanczos".')
        S = self.matrix() if self.matrix else self.applied(np.eye(n))
        return Projection(S.astype(float, copy=False), self.fields.T, self.labels)


def dense_bytes(order: float) -> float:
    """The memory for S, its copy, the eigenvectors, and LAPACK's workspace of twice their size."""
    return 5 * 8 * float(order) ** 2


def stored_operator(blocks: list[Floats]) -> Operator:
    """The product with a block-diagonal matrix, in its own precision and on all cores."""
    starts = np.cumsum([len(block) for block in blocks])[:-1]
    pieces = [
        (rows, place)
        for place, block in enumerate(blocks)
        for rows in np.array_split(block, max(4 // len(blocks), 1))
    ]

    def operator(rows: Floats) -> Floats:
        columns = np.split(np.ascontiguousarray(rows.T, blocks[0].dtype), starts)
        products = parallel_map(lambda piece: piece[0] @ columns[piece[1]], pieces)
        return np.vstack(list(products)).T.astype(float)

    return operator


def block_diagonal(blocks: list[Floats]) -> LinearOperator:
    """The matrix with these square blocks, which stores no zeros."""
    *starts, n = np.cumsum([len(block) for block in blocks])

    def times(own: list[Floats], columns: Floats) -> Floats:
        return np.concatenate([*map(np.matmul, own, np.split(columns, starts))])

    forward, backward = partial(times, blocks), partial(times, [block.T for block in blocks])
    return LinearOperator((n, n), forward, backward, forward, float, backward)
