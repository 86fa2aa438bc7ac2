"""A reduced basis by proper orthogonal decomposition: a small model of a large operator.

Snapshots of the solution are taken at sample materials, and the depolarization operator S is
projected on their leading singular vectors (Benner, Gugercin and Willcox 2015, SIAM Review 57,
483).

In a family of samples, each material has the inverse susceptibility 1/χ = a + b·t, with its own
real a and positive b. The shared complex t then only shifts the diagonal of one symmetric operator.
So one Lanczos run gives all snapshots of a family. They are split at the interfaces, so that each
basis field lies in one material.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..._support.checks import Complexes, Floats, Integers
from ..._support.machine import memory_limit, require_memory
from ..._support.progress import Progress
from ...results.quasistatic.coupled import CoupledModes
from ...results.quasistatic.response import least_detuning, oriented_mean
from ...shapes.properties.closed_forms import Projection
from ..system import USE_FEWER, System
from .lanczos import lanczos_steps
from .samples import Family

# These bound the time and the memory. The error is measured apart, against a smaller basis.
_MOST_STEPS = 200  # of Lanczos for one family; its 600 vectors are all kept
_FEWEST_ROWS = 200  # with room for fewer vectors, the job is refused
_EARLIER = 0.75  # the share of the basis that must already reach the tolerance
_PROBES = 20  # samples of each family, at which the basis is tested
_CHECKPOINTS = [round(6 * 1.4**power) for power in range(11)]  # steps; each check is an eigh


class Reduction(NamedTuple):
    basis: Floats  # the fields as rows, the most important first
    projection: Projection
    enough: int  # the number of leading fields that already reach the tolerance


class _Probes(NamedTuple):
    """Samples at which a basis is tested, and their true mean α/V."""

    s: Complexes
    contrast: float
    alpha: Complexes

    def on(self, basis: Projection, image: Floats) -> Complexes:
        S, Q, labels = basis
        modes = CoupledModes(S - self.contrast * image[: len(S), : len(S)], Q, labels)
        return oriented_mean(modes.polarizability(self.s))


def reduced(
    system: System, families: list[Family], tolerance: float, most: int, bar: Progress
) -> Reduction:
    """Project the system on a basis of at most `most` fields, made from these samples."""
    n, parts = len(system.labels), np.unique(system.labels)
    require_memory(24.0 * _FEWEST_ROWS * n, f"The reduced basis of {n:,} unknowns", USE_FEWER)
    room = int(min(2 * most, memory_limit() / (24 * n)))
    snapshots = {part: np.zeros((0, np.sum(system.labels == part))) for part in parts}
    probes = []
    for number, family in enumerate(families):
        bar.note = f"{n:,} unknowns, set of samples {number + 1} of {len(families)}"
        vectors, solutions, alpha = _solve_family(
            system.over(family.contrast), family, tolerance, min(_MOST_STEPS, room // 3)
        )
        step = len(alpha) // _PROBES + 1
        probes.append(_Probes(family.points[::step], family.contrast, alpha[::step]))
        own = {part: vectors[:, system.labels == part] for part in snapshots}
        for part, shares in _weighted(solutions, family.points, own, tolerance).items():
            rows = np.vstack([snapshots[part], shares @ own[part]])
            if number == 0:
                # The snapshots of a few indices may all be needed, and the error is measured by
                # leaving fields out. So spare fields are added, with a weight that puts them last.
                rows = np.vstack([rows, np.sqrt(tolerance) / 100 * own[part][3:12]])
            snapshots[part] = _leading(rows, room // 2) if len(rows) > room else rows
    most = room // 2
    basis, labels = _orthonormal(system, {p: _leading(rows, most) for p, rows in snapshots.items()})
    whole = system.projected(basis[:most], labels[:most])
    image = system.image_on(basis[:most]) if system.images else 0 * whole.matrix
    count = _enough(whole, image, probes, tolerance, 3 * len(parts))
    if count == len(basis):  # a whole basis misses only by the error of the samples themselves
        probes = [one._replace(alpha=one.on(whole, image)) for one in probes]
        count = _enough(whole, image, probes, tolerance, 3 * len(parts))
    final = whole.first(min(len(whole.labels), int(count / _EARLIER) + 3))
    kept = len(final.labels)
    enough = min(count, max(int(_EARLIER * kept), 3 * len(parts)))
    return Reduction(basis[:kept].copy(), final, n if kept == n else enough)


def _solve_family(
    system: System, family: Family, tolerance: float, most_steps: int
) -> tuple[Floats, Complexes, Complexes]:
    """Lanczos vectors, each solution's [sample, field, vector] coefficients, and the mean α/V."""
    offsets, roots = family.offsets[system.labels], np.sqrt(family.scales)[system.labels]
    vectors: list[Floats] = []

    def operator(rows: Floats) -> Floats:
        rows = rows / roots
        vectors.append(rows)
        return (system.operator(rows) + offsets * rows) / roots

    start, turn = linalg.qr((system.fields / roots).T, mode="economic")
    T, before = np.zeros((3 * most_steps + 3,) * 2), np.inf
    for k, (A, B) in enumerate(lanczos_steps(operator, start.T), 1):
        T[3 * k - 3 : 3 * k + 3, 3 * k - 3 : 3 * k] = np.vstack([A, B])
        if B.any() and k < most_steps and k not in _CHECKPOINTS:
            continue
        L, U = linalg.eigh(T[: 3 * k, : 3 * k], lower=True)
        moments, answers = turn.T @ U[:3], 1 / (L + family.t[:, None])
        alpha = answers @ np.sum(moments**2, axis=0) / 3
        if not B.any() or k == most_steps or _miss(before, alpha) < tolerance:
            break
        before = alpha
    return np.vstack(vectors), (answers[:, None] * moments) @ U.T, alpha


def _miss(found: Complexes | float, truth: Complexes) -> float:
    """The mean relative error. Samples count alike, so that resonant ones do not dominate."""
    return float(np.mean(np.abs(found - truth) / np.abs(truth).clip(np.abs(truth).mean() / 10)))


def _weighted(
    solutions: Complexes, s: Complexes, vectors: dict[int, Floats], tolerance: float
) -> dict[int, Floats]:
    """For each part, rows whose squares are about the relative error of leaving them out.

    The error is relative to the answer of the part that is nearest to a resonance.
    """
    rows = np.concatenate([solutions.real, solutions.imag], axis=1)
    grams = [own @ own.T for own in vectors.values()]
    squares = np.array([np.sum((rows @ gram) * rows, axis=(1, 2)) for gram in grams]).T
    distance = least_detuning(s[:, list(vectors)])
    answer = np.take_along_axis(squares * distance.clip(max=1), distance.argmin(1)[:, None], 1)
    weighted = {}
    for part, gram in zip(vectors, grams, strict=True):
        scale = np.sqrt((1 + np.abs(s[:, [part]])) / answer)
        mixed = (scale[..., None] * rows).reshape(-1, rows.shape[-1])
        mixed = _leading(mixed, mixed.shape[1])
        values, turn = linalg.eigh(mixed @ gram @ mixed.T)
        # Dozens of such rows may be left out, and together they must stay within the tolerance.
        weighted[part] = turn[:, values > tolerance / 30].T @ mixed
    return weighted


def _leading(rows: Floats, count: int) -> Floats:
    """At most `count` leading right singular vectors, scaled by their singular values."""
    if len(rows) > rows.shape[1]:
        squares, directions = linalg.eigh(rows.T @ rows)
        return (np.sqrt(squares.clip(0)) * directions).T[::-1][:count]
    return linalg.eigh(rows @ rows.T)[1].T[::-1][:count] @ rows


def _orthonormal(system: System, snapshots: dict[int, Floats]) -> tuple[Floats, Integers]:
    """Orthonormal rows, each within one part: the uniform fields, then the rest by importance."""
    bases, labels, importance = [], [], []
    for part, rows in snapshots.items():
        own = system.labels == part
        fields = system.fields[:, own]
        fields = fields[fields.any(axis=1)]  # a crystal's axis feels only one
        lengths = np.append(np.full(len(fields), np.inf), np.linalg.norm(rows, axis=1))[: own.sum()]
        rows = np.vstack([fields, rows])[: own.sum()]
        kept = lengths > 1e-6 * lengths[len(fields) :].max(initial=0)
        basis = np.zeros((kept.sum(), len(own)))
        basis[:, own] = linalg.qr(rows[kept].T, mode="economic")[0].T
        bases.append(basis)
        labels.append(np.full(kept.sum(), part))
        importance.append(lengths[kept])
    order = np.argsort(-np.concatenate(importance), kind="stable")
    return np.vstack(bases)[order], np.concatenate(labels)[order]


def _enough(
    whole: Projection, image: Floats, probes: list[_Probes], tolerance: float, least: int
) -> int:
    """How many leading fields reproduce the mean polarizability at the samples of every family."""
    count = least
    while count < _EARLIER * len(whole.labels):
        if all(_miss(one.on(whole.first(count), image), one.alpha) < tolerance for one in probes):
            return count
        count = int(1.25 * count) + 3
    return len(whole.labels)
