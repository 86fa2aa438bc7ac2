"""The retarded interaction Δ between the fields of a reduced basis, as a series in the wavenumber.

This builds that basis and its currents J = curl P, and `kernels.py` gives Re Δ from them. Im Δ is
the radiation damping, and follows from the currents' moments. With mirror planes, each parity has a
basis of its own, and Δ does not couple them.
"""

from __future__ import annotations

from dataclasses import fields, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import linalg, special
from scipy.sparse import csr_array, eye_array, kron
from scipy.sparse.linalg import aslinearoperator

from ..._support.arrays import runs
from ..._support.checks import Floats, Integers
from ..._support.machine import cores, parallel_map, require_memory
from ..._support.monomials import monomials, powers
from ...results.retardation.series import MOST_PHASE, WAVE_DEGREE, Retardation
from ...shapes.properties.closed_forms import Projection
from ...shapes.properties.symmetry import Mirrors
from ..eigen.reduction import Reduction
from ..eigen.settings import Settings
from ..system import USE_FEWER, Currents, System, current_parity
from .basis import levelled_basis
from .bodies import Body, BodyFields, with_exact_gradients
from .eddies import Eddies, eddies
from .grid import Grid
from .kernels import Sampled
from .polynomials import principal_axes
from .sources import Sources, WithSources, in_all_sectors

_VOLUME = 4 * np.pi / 3
# These bound the time. The grid is refined with the mesh, so that the error estimate includes it.
_NODES, _FEWEST_NODES, _MOST_NODES, _MOST_POINTS = 15, 300, 1500, 4000
_MOST_FIELDS = 700  # of the reduced basis; the time for a spectrum grows as its cube
_LEAST_OWN_DEGREE = 4  # eddy currents first vary with depth at 3, and one more tests that


class _Fields(NamedTuple):
    """The basis of one parity: the scheme's own fields, and then each body's eddy currents."""

    currents: Currents
    basis: Floats
    loops: list[Eddies]
    projection: Projection
    levels: Integers


@cores()
def retardation_of(
    system: System,
    quasistatic: Reduction,
    is_reference: bool,
    settings: Settings,
    degree: int,
    most_fields: int = _MOST_FIELDS,
    separate: bool = True,
    body_nodes: int = 0,
) -> Retardation:
    """Compute Δ on a basis that holds every polynomial field up to this `degree`.

    The degree is lowered, down to 3, until about `most_fields` are enough. With `separate`, each
    body has its own polynomials if that many fields allow it. Else a part's bodies share them.
    `body_nodes` gives each body's eddy currents a grid of that size, as their resonances need.
    The reference solve gets half of any such finer grid, so that the difference shows its error.
    """
    n, n_parts = len(system.labels), len(np.unique(system.labels))
    job = f"Including retardation for {n:,} unknowns"
    needed = len(quasistatic.basis) + 300 * most_fields / _MOST_FIELDS
    require_memory(40.0 * n * needed / system.n_parities, job, USE_FEWER)
    currents, axes = _in_own_frame(system.currents())
    points, n_planes = currents.points, len(currents.mirrors.normals)
    regions = _regions(currents, n_parts, most_fields * separate)
    n_regions = sum(2 ** (n_planes - len(planes)) for _, planes in regions)
    while degree > 3 and _basis_size(degree, n_parts, n_regions) > most_fields:
        degree -= 1
    bodies = [Body(currents, rows, degree, planes) for rows, planes in regions]
    each = [
        _fields(system, quasistatic, currents._replace(matrix=matrix), bodies, parity)
        for parity, matrix in enumerate([currents.matrix, *currents.further])
    ]

    n_points = len(points) * len(each)
    nodes = np.clip(_NODES * degree * np.cbrt(n_points), _FEWEST_NODES, _MOST_NODES)
    shared = np.clip(_FEWEST_NODES * n_regions // n_parts, nodes, _MOST_POINTS)
    # For the same work, mirror planes allow a finer grid. Faces that run along it need one.
    nodes *= max(np.sqrt(len(each)) / (1 + is_reference), 1)
    body_nodes //= 1 + is_reference
    grid = _grid(currents, np.vstack([body.places for body in bodies]), max(shared, nodes))
    J = [
        np.dstack([own, *(loop.on(grid, one.currents) for loop in one.loops)])
        for one, own in zip(each, _on(grid, each), strict=True)
    ]
    # A mean radius, weighted as in the plane wave's first omitted term. One spike counts little.
    power = WAVE_DEGREE + 1
    reach = MOST_PHASE / np.mean(np.linalg.norm(points, axis=1) ** power) ** (1 / power)
    fine = coarse = Sampled(grid.nodes, J)
    if nodes > 1.5 * shared:
        wider = _grid(currents, grid.nodes, shared)
        coarse = Sampled(wider.nodes, list(map(partial(_shared, wider.sharing(grid.nodes)), J)))
    pairs = zip(fine.first_term(), coarse.smooth_terms(reach), strict=True)
    blocks = [np.concatenate([first[None], smooth]) for first, smooth in pairs]
    for block, first in zip(blocks, _finely_sampled(each).first_term(), strict=True):
        block[0, : len(first), : len(first)] = first
    if currents.boundary is not None and (body_nodes or n_regions > n_parts):
        corrections = _local_corrections(each, grid, body_nodes or nodes)
        for block, correction in zip(blocks, corrections, strict=True):
            block[0] += correction

    S, Q, labels = zip(*(one.projection for one in each), strict=True)
    levels = np.concatenate([one.levels for one in each])
    order = np.argsort(levels, kind="stable")
    series = np.array([linalg.block_diag(*terms) for terms in zip(*blocks, strict=True)])
    delay = Retardation(
        linalg.block_diag(*S)[np.ix_(order, order)],
        np.vstack(Q)[order] @ axes.T,
        np.concatenate(labels)[order],
        series[:, order[:, None], order].astype(np.float32),
        _moments(grid, J)[..., order].astype(np.float32),
        axes,
        tuple(int(np.sum(levels <= level)) for level in range(degree + 1)),
        float(reach),
        _shared_radius(currents, n_regions),
    )
    if not system.images and system.surface is None:
        return delay
    # An eddy current has no charge, and so no share of the scheme's own unknowns.
    basis = linalg.block_diag(
        *(np.pad(one.basis, ((0, len(one.levels) - len(one.basis)), (0, 0))) for one in each)
    )[order]
    if system.images:
        image = system.image_on(basis)
        delay = replace(delay, image=image, contrasts=settings.contrasts, gap=settings.gap)
    if system.surface is None:
        return delay
    nodes, currents_on_nodes = in_all_sectors(grid.nodes, J)
    sources = Sources(system, basis, nodes @ axes, axes.T @ currents_on_nodes[..., order])
    return WithSources(
        **{one.name: getattr(delay, one.name) for one in fields(delay)}, sources=sources
    )


def _fields(
    system: System, quasistatic: Reduction, currents: Currents, bodies: list[Body], parity: int
) -> _Fields:
    each = [BodyFields(body, parity) for body in bodies]
    if currents.boundary is not None:
        currents = with_exact_gradients(currents, each)
    seeds = [one.seeds(currents) for one in each]
    loops = [] if currents.boundary is None else list(map(eddies, each, seeds))
    uniform, linear, *higher = (np.hstack(alike).T for alike in zip(*seeds, strict=True))
    # The quasistatic fields are uniform over a whole part, but not in each body alone.
    basis, (S, Q, labels), levels = levelled_basis(
        system, quasistatic, [np.vstack([uniform, linear]), *higher], parity
    )
    for one in loops:
        labels = np.append(labels, np.full(len(one.levels), one.own.body.boundary.labels[0]))
        levels = np.append(levels, one.levels)
    added = len(labels) - len(basis)
    projection = Projection(np.pad(S, (0, added)), np.pad(Q, ((0, added), (0, 0))), labels)
    return _Fields(currents, basis, loops, projection, levels)


def _moments(grid: Grid, J: list[Floats]) -> Floats:
    """[monomial, xyz, field], over all sectors. They cancel unless the two parities agree."""
    exponents, count = powers(WAVE_DEGREE), len(J)
    factors = special.factorial(exponents).prod(axis=1) * np.sqrt(_VOLUME / count)
    table = monomials(grid.nodes, WAVE_DEGREE) / factors
    parities = exponents % 2 @ 2 ** np.arange(3) % count
    moments = []
    for parity, own in enumerate(J):
        agree = parities[:, None] == [current_parity(parity, axis, count) for axis in range(3)]
        moments.append(np.tensordot(table, own, (0, 0)) * agree[..., None])
    return np.dstack(moments)


def _separate_bodies(currents: Currents) -> list[tuple[Integers, Integers]]:
    """The points of each body, and the axes of the mirror planes that pass through it."""
    if currents.boundary is None:
        return []
    bodies, middles = currents.boundary.bodies, currents.boundary.apexes
    heights = np.abs(middles[:, : len(currents.mirrors.normals)])
    each = (np.flatnonzero(bodies == one) for one in np.unique(bodies))
    return [(rows, np.flatnonzero(heights[rows[0]] < 1e-7)) for rows in each]


def _n_bodies(currents: Currents) -> int:
    """With their mirror images."""
    n_planes = len(currents.mirrors.normals)
    return sum(2 ** (n_planes - len(planes)) for _, planes in _separate_bodies(currents))


def _shared_radius(currents: Currents, n_regions: int) -> float:
    """The radius of the largest body if bodies share their polynomials, and else 0."""
    boundary = currents.boundary
    if boundary is None or _n_bodies(currents) <= n_regions:
        return 0.0
    cones = np.sum((currents.points - boundary.apexes) * boundary.areas, axis=1) / 3
    volumes = (cones[rows].sum() * 2 ** len(planes) for rows, planes in _separate_bodies(currents))
    return float(np.cbrt(max(volumes) / _VOLUME))


def _basis_size(degree: int, n_parts: int, n_bodies: int) -> int:
    """The rough size of the basis. Each body beyond a part's first adds only its polynomials."""
    polynomials = (degree + 1) * (degree + 2) * (2 * degree + 9) // 6
    return n_parts * (degree + 2) ** 3 + max(n_bodies - n_parts, 0) * polynomials


def _regions(currents: Currents, n_parts: int, most_fields: int) -> list[tuple[Integers, Integers]]:
    """The points of each region that has polynomials of its own, and its mirror planes."""
    boundary, planes = currents.boundary, np.arange(len(currents.mirrors.normals))
    if boundary is None:
        return [(np.arange(len(currents.points)), planes)]
    if _basis_size(_LEAST_OWN_DEGREE, n_parts, _n_bodies(currents)) <= most_fields:
        return _separate_bodies(currents)
    return [(np.flatnonzero(boundary.labels == one), planes) for one in np.unique(boundary.labels)]


def _in_own_frame(currents: Currents) -> tuple[Currents, Floats]:
    """The currents, centred, on the principal axes and scaled to a radius of 1; and those axes.

    Any mirror planes then lie across the first axes.
    """
    points, matrix, volume, boundary, mirrors, further = currents
    radius, planes = np.cbrt(volume / _VOLUME), np.arange(len(mirrors.normals))
    middle, columns = principal_axes((points - mirrors.origin) @ mirrors.axes.T, planes)
    axes, middle = columns.T @ mirrors.axes, mirrors.origin + middle @ mirrors.axes
    if len(planes) < 3:
        axes[-1] *= np.sign(linalg.det(axes))

    def placed(places: Floats) -> Floats:
        return (places - middle) @ axes.T / radius

    turn = aslinearoperator(kron(eye_array(len(points)), axes / np.sqrt(radius), "csr"))
    if boundary is not None:
        boundary = boundary._replace(
            areas=boundary.areas @ axes.T / radius**2, apexes=placed(boundary.apexes)
        )
    matrix, *others = (turn @ aslinearoperator(one) for one in (matrix, *further))
    own = Mirrors(np.zeros(3), np.eye(3)[planes])
    return Currents(placed(points), matrix, _VOLUME, boundary, own, tuple(others)), axes


def _grid(currents: Currents, places: Floats, nodes: int) -> Grid:
    """A grid around the `places`.

    A kernel varies alike in all directions, and asks for cubic cells. The currents vary over the
    mean chord along each axis, which is the volume over the shadow. The geometric mean serves both.
    """
    boundary = currents.boundary
    cell = np.ones(3) if boundary is None else 1 / np.sqrt(np.abs(boundary.areas).sum(axis=0))
    return Grid(places, nodes, cell, len(currents.mirrors.normals))


def _sheets(one: _Fields, some: slice = slice(None)) -> Floats:
    """The currents of the scheme's own fields at its points, as [point, xyz, field]."""
    basis = one.basis[some]
    return (one.currents.matrix @ basis.T).reshape(len(one.currents.points), 3, len(basis))


def _shared(sharing: csr_array, J: Floats) -> Floats:
    return (sharing @ J.reshape(len(J), -1)).reshape(sharing.shape[0], *J.shape[1:])


def _on(grid: Grid, each: list[_Fields]) -> list[Floats]:
    """The currents of the scheme's own fields on the grid, as [node, xyz, field]."""
    sharing = grid.sharing(each[0].currents.points)

    def on_nodes(one: _Fields) -> Floats:
        batches = runs(len(one.basis), 32) or [slice(0, 0)]
        return np.dstack(
            [*parallel_map(lambda some: _shared(sharing, _sheets(one, some)), batches)]
        )

    return list(map(on_nodes, each))


def _finely_sampled(each: list[_Fields]) -> Sampled:
    """The scheme's own fields at its points, or on a fine grid if those are too many."""
    currents = each[0].currents
    if len(currents.points) * len(each) <= _MOST_POINTS:
        return Sampled(currents.points, list(map(_sheets, each)))
    grid = _grid(currents, currents.points, _MOST_POINTS)
    return Sampled(grid.nodes, _on(grid, each))


def _local_corrections(each: list[_Fields], shared: Grid, nodes: int) -> list[Floats]:
    """Correct the eddy currents' k² term of each parity, with a finer grid within each body.

    The shared grid is too coarse there for the kernel's kink. Between bodies the kernel is smooth.
    """
    sheets = list(map(_sheets, each))

    def within(number: int, grid: Grid) -> list[Floats]:
        body = each[0].loops[number].own.body
        J = [
            np.dstack(
                [
                    _shared(body.on(grid)[0], own[body.rows]),
                    one.loops[number].on(grid, one.currents),
                ]
            )
            for one, own in zip(each, sheets, strict=True)
        ]
        used = np.dstack(J).any(axis=(1, 2))
        terms = Sampled(grid.nodes[used], [own[used] for own in J]).first_term()
        return [term[len(one.basis) :] for one, term in zip(each, terms, strict=True)]

    changes = []
    for number, loop in enumerate(each[0].loops):
        body, currents = loop.own.body, each[0].currents
        images = 2 ** (len(currents.mirrors.normals) - len(body.polynomials.planes))
        fine = within(number, _grid(currents, body.places, nodes * images))
        changes.append(map(np.subtract, fine, within(number, shared)))
    corrections = []
    for one, *own in zip(each, *changes, strict=True):
        n = len(one.basis)
        across = np.vstack([change[:, :n] for change in own])
        among = linalg.block_diag(*(change[:, n:] for change in own))
        corrections.append(np.block([[np.zeros((n, n)), across.T], [across, among]]))
    return corrections
