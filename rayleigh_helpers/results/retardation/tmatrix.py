"""A particle's response to light, as a T-matrix. Every observable is a function of it.

If y and y′ hold the vector spherical harmonics of an incident and a scattered plane wave, y′† T y
takes the place of a dipole's e′*·(α/V)·e, with the polarizations e and e′ and the polarizability
per volume α/V. With retardation, T = C† M⁻¹ C. Here M = S + diag 1/χ - Δ is the interaction on a
reduced basis of polarization fields (see series.py): S is the depolarization operator, χ the
susceptibility and Δ the retardation. C is how the harmonics drive those fields. The absorption is
the ohmic loss of the basis fields, so it is never negative. Their radiation damping equals the
power that they scatter, so the optical theorem holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._support.arrays import grouped, real_times, runs
from ..._support.checks import Complexes, Floats, Integers
from ..._support.machine import cores, parallel_map
from .harmonics import count_up_to, parity_phases
from .series import Retardation

_NUMBERS_AT_ONCE = 2**18
_NOTHING = 1e15  # 1/χ of a part that is the host


class TMatrix(NamedTuple):
    """T-matrices at several points of a spectrum, along a first axis."""

    matrix: Complexes  # [point, harmonic, harmonic]
    heat: Any  # the same shape, and Hermitian: y† heat y is the absorption over kV
    points: Integers  # where they lie among all the points of a call

    @property
    def size(self) -> int:
        """The number of harmonics."""
        return self.matrix.shape[-1]


#: From a T-matrix to some numbers for each of its points, as [point, number].
Function = Callable[[TMatrix], Floats]


def quasistatic(function: Function, alpha: Complexes) -> Floats:
    """`function` for electric dipoles with these [point, 3, 3] tensors α/V."""
    batches = runs(len(alpha), 2000) or [slice(0, 0)]
    points = np.arange(len(alpha))
    return np.vstack([function(TMatrix(alpha[at], alpha[at].imag, points[at])) for at in batches])


class Interaction(NamedTuple):
    """The matrix M at several points of a spectrum, on the first `n_fields` fields of the basis."""

    delay: Retardation
    s: Complexes  # [point, part]
    x: Floats
    n_fields: int
    order: int  # the highest multipole that radiates
    points: Integers  # where they lie among all the points of a call

    @property
    def within(self) -> Floats:
        """The size parameters, held to the range of the series."""
        return np.minimum(self.x, self.delay.reach)

    @property
    def share(self) -> Floats:
        """A factor on the amplitudes' squares, by which efficiencies keep their value past it."""
        return self.within / self.x * ~np.isinf(self.s).all(axis=1)

    @property
    def diagonal(self) -> Complexes:
        """1/χ of each basis field."""
        return np.where(np.isinf(self.s), _NOTHING, self.s)[:, self.delay.labels[: self.n_fields]]

    def drives(self) -> Floats:
        return np.ascontiguousarray(self.delay.drives(self.within, self.n_fields, self.order))

    def blocks(self, C: Floats) -> Iterator[tuple[Integers, Complexes]]:
        """Each independent set of fields, and its S - Δ. `C` is from `drives`."""
        damping = 2 / 9 * self.within[:, None, None] ** 3
        for own, interaction in self.delay.interactions(self.within, self.n_fields):
            block, drives = np.empty(interaction.shape, complex), C[:, own]
            block.real, block.imag = interaction, -damping * drives @ drives.mT
            yield own, block

    def solved(self, own: Integers, block: Complexes, drives: Complexes) -> Complexes:
        """The amplitudes of one set of fields. Its `block` is overwritten."""
        np.einsum("pii->pi", block)[...] += self.diagonal[:, own]
        return np.linalg.solve(block, drives)

    def t_matrix(self) -> TMatrix:
        C, share = self.drives(), self.share[:, None, None]
        phases, amplitudes = parity_phases(C.shape[-1]), np.empty(C.shape, complex)
        for own, block in self.blocks(C):
            amplitudes[:, own] = self.solved(own, block, C[:, own] * phases)
        matrix = share**2 * phases.conj()[:, None] * real_times(C.mT, amplitudes)
        amplitudes *= np.sqrt(share * np.abs(self.diagonal.imag)[..., None])
        return TMatrix(matrix, amplitudes.conj().mT @ amplitudes, self.points)


@cores()
def retarded(
    function: Callable[[Interaction], Any],
    delay: Retardation,
    s: Complexes,
    x: Floats,
    levels: Integers,
    points: Integers,
    is_sensitive: bool = False,
) -> Any:
    """`function` at these `points` of `s`, which is 1/χ as [point, part], and of the sizes `x`.

    Each point uses the reduced basis up to its own level. `is_sensitive` keeps more multipoles.
    """
    orders = delay.multipoles(x[points], is_sensitive)
    kinds = orders * len(delay.levels) + levels[points]
    batches = []
    for alike in filter(len, grouped(np.arange(len(points)), kinds)):
        size = delay.levels[levels[points[alike[0]]]] + count_up_to(orders[alike[0]])
        batches += [alike[run] for run in runs(len(alike), 1 + _NUMBERS_AT_ONCE // size**2)]

    def solved(batch: Integers) -> Floats:
        at = points[batch]
        count, order = delay.levels[levels[at[0]]], int(orders[batch[0]])
        return function(Interaction(delay, s[at], x[at], count, order, at))

    found = np.vstack(list(parallel_map(solved, batches)))
    return found[np.argsort(np.concatenate(batches))]
