"""The delay between a system's patterns.

It acts through their currents J = curl P alone. With the wavenumber k of the host,

    Re Δ = ∬ J·J′ (cos kr - 1)/(4πr) = -k² ∬ J·J′ r/(8π) + k⁴ · (a smooth kernel)

The smooth kernel is a polynomial in k², and needs only a coarse grid. Im Δ is the light that the
patterns send out, and follows from the currents' moments.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import linalg, special
from scipy.sparse import eye_array, kron
from scipy.sparse.linalg import aslinearoperator
from scipy.spatial.distance import cdist

from ..._support.arrays import runs
from ..._support.checks import Floats
from ..._support.machine import cores, parallel_map, require_memory
from ..._support.monomials import monomials, powers
from ...results.delay import MOST_PHASE, WAVE_DEGREE, Delay
from ..eigen.reduction import Reduction
from ..system import Currents, System
from .eddies import eddies, filling
from .grid import Grid
from .patterns import patterns
from .polynomials import Polynomials

_VOLUME = 4 * np.pi / 3
# These bound the time. The coarse grid grows with the scheme, so that the twin shows its error.
_NODES, _MOST_NODES, _MOST_POINTS = 15, 1500, 4000
_MOST_PATTERNS = 700  # a spectrum takes time as their cube
_TERMS = 7  # of the smooth kernel; across twice MOST_PHASE, it is then right to 1e-3


@cores()
def delay_of(system: System, static: Reduction, degree: int) -> Delay:
    """With patterns that follow every field up to this polynomial `degree`."""
    n, n_parts = len(system.labels), len(np.unique(system.labels))
    while degree > 3 and n_parts * (degree + 2) ** 3 > _MOST_PATTERNS:  # about so many are made
        degree -= 1
    job = f"A finite size on {n:,} unknowns"
    require_memory(40.0 * n * (len(static.basis) + 300), job, "Use fewer, or ask for less.")
    currents, axes, widths = _in_own_frame(system.currents())
    points, skin, polynomials = currents.points, currents.skin, Polynomials(widths, degree)
    seeds = [_seeds(system, currents, polynomials, one) for one in range(1, degree + 1)]
    basis, (S, Q, labels), levels = patterns(system, static, seeds)

    filled = points if skin is None else np.vstack([points, *filling(points, skin, degree)[0]])
    grid = Grid(filled, np.clip(_NODES * degree * np.cbrt(len(points)), 300, _MOST_NODES))
    J = _on(grid, currents, basis)
    if skin is not None:
        for part in np.unique(labels):
            more = eddies(currents, skin, system.labels == part, part, polynomials, grid)
            J, labels = np.dstack([J, more.currents]), np.append(labels, more.labels)
            levels = np.append(levels, more.levels)
    added = len(labels) - len(basis)
    S, Q = np.pad(S, (0, added)), np.pad(Q @ axes.T, ((0, added), (0, 0)))

    # The radius as the first term that is left out of a wave feels it. One spike counts little.
    power = WAVE_DEGREE + 1
    reach = MOST_PHASE / np.mean(np.linalg.norm(points, axis=1) ** power) ** (1 / power)
    series = _series(grid.nodes, J, reach)
    series[0, : len(basis), : len(basis)] = _first_term(currents, basis)
    factors = special.factorial(powers(WAVE_DEGREE)).prod(axis=1) * np.sqrt(_VOLUME)
    moments = np.tensordot(monomials(grid.nodes, WAVE_DEGREE) / factors, J, (0, 0))

    order = np.argsort(levels, kind="stable")
    return Delay(
        S[np.ix_(order, order)],
        Q[order],
        labels[order],
        series[:, order[:, None], order].astype(np.float32),
        moments[..., order].astype(np.float32),
        axes,
        tuple(int(np.sum(levels <= level)) for level in range(degree + 1)),
        float(reach),
    )


def _in_own_frame(currents: Currents) -> tuple[Currents, Floats, Floats]:
    """Centred, turned to the principal axes, and with a radius of 1. Also those axes and widths."""
    points, matrix, volume, skin = currents
    radius, middle = np.cbrt(volume / _VOLUME), points.mean(axis=0)
    squares, columns = linalg.eigh(np.cov(points.T) / radius**2)
    axes = columns.T * np.sign(linalg.det(columns))

    def placed(places: Floats) -> Floats:
        return (places - middle) @ axes.T / radius

    turn = kron(eye_array(len(points)), axes / np.sqrt(radius), "csr")
    if skin is not None:
        skin = skin._replace(areas=skin.areas @ axes.T / radius**2, apexes=placed(skin.apexes))
    matrix = aslinearoperator(turn) @ aslinearoperator(matrix)
    return Currents(placed(points), matrix, _VOLUME, skin), axes, np.sqrt(squares)


def _seeds(system: System, currents: Currents, polynomials: Polynomials, degree: int) -> Floats:
    """The fields of one degree as rows of unknowns, of about unit length in each part."""
    fields = np.dstack(polynomials.of_degree(degree))
    potentials = polynomials.potentials(currents.points, fields, degree)
    rows = (currents.matrix.T @ potentials.reshape(-1, potentials.shape[-1])).T
    squares = np.bincount(system.labels, np.mean(rows**2, axis=0))
    return rows / np.sqrt(squares[system.labels] + 1e-300)


def _between(points: Floats, J: Floats, kernel: Callable[[Floats], Floats]) -> Floats:
    """∬ J·J′ kernel(r), for currents as [point, xyz, pattern]."""
    n, flat = J.shape[-1], J.reshape(len(points), -1)

    def upper(rows: slice) -> Floats:
        values = kernel(cdist(points[rows], points[rows.start :]))
        values[:, : rows.stop - rows.start] /= 2
        return J[rows].reshape(-1, n).T @ (values @ flat[rows.start :]).reshape(-1, n)

    half = np.sum(list(parallel_map(upper, runs(len(points), 200))), axis=0)
    return half + half.T


def _on(grid: Grid, currents: Currents, basis: Floats) -> Floats:
    """[node, xyz, pattern]"""
    sharing, n = grid.sharing(currents.points), len(currents.points)

    def shared(some: slice) -> Floats:
        on_nodes = sharing @ (currents.matrix @ basis[some].T).reshape(n, -1)
        return on_nodes.reshape(len(grid.nodes), 3, -1)

    return np.dstack(list(parallel_map(shared, runs(len(basis), 32))))


def _first_term(currents: Currents, basis: Floats) -> Floats:
    """Its kernel has a kink, so it takes the scheme's own points, or a fine grid."""
    points = currents.points
    if len(points) > _MOST_POINTS:
        grid = Grid(points, _MOST_POINTS)
        return _between(grid.nodes, _on(grid, currents, basis), _first_kernel)
    return _between(points, (currents.matrix @ basis.T).reshape(len(points), 3, -1), _first_kernel)


def _first_kernel(r: Floats) -> Floats:
    return -r / (8 * np.pi)


def _series(nodes: Floats, J: Floats, reach: float) -> Floats:
    """The smooth kernel is interpolated in k², at Chebyshev's points up to `reach`."""
    squares = (1 + np.polynomial.chebyshev.chebpts1(_TERMS)) / 2

    def smooth(k: float) -> Floats:
        def kernel(r: Floats) -> Floats:
            return (np.cos(k * r) - 1 + (k * r) ** 2 / 2) / (4 * np.pi * k**4 * r + 1e-300)

        return _between(nodes, J, kernel)

    values = np.array([smooth(k) for k in reach * np.sqrt(squares)])
    fit = (
        linalg.inv(np.vander(squares, increasing=True)) / reach ** (2 * np.arange(_TERMS))[:, None]
    )
    first = _between(nodes, J, _first_kernel)
    return np.concatenate([first[None], np.tensordot(fit, values, 1)])
