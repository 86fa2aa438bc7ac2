"""The boundary element method: mesh a shape's surface, and assemble its quasistatic system.

A coarser mesh of the same shape gives the reference solve that estimates the error.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from scipy import linalg

from ..._support.arrays import runs
from ..._support.checks import Floats
from ..._support.diagnostics import DataWarning, Note, collected_warnings, warn
from ..._support.machine import require_memory
from ..._support.optional import optional
from ...results.particles.modes import Modes
from ...shapes.base import Shape
from ...shapes.meshing.mesh import Mesh
from ...shapes.meshing.mirrored import mirrored
from ...shapes.properties.symmetry import mirrors_of
from ..eigen.settings import BAND, Settings
from ..scheme import Plan, Scheme
from ..system import System, dense_bytes, stored_operator
from .charges import Surface
from .currents import surface_currents
from .energies import Region, error_gain, operator_bytes, surface_matrices
from .layers import LEAST_CARE
from .sectors import Sectors
from .surroundings import Focus, image_blocks

DEFAULT_TRIANGLES, _FEWEST, _MOST, _MOST_WITH_PARTS = 2000, 120, 20_000, 11_000
_MIRRORED_FROM = 1000  # triangles; below, symmetry would save little
_QUICK_UP_TO = 2500  # triangles; up to here, a needless refinement takes under a second
_DENSE_UP_TO = 800  # vertices
_SINGLE_PRECISION_FROM = 1500  # triangles; below, it would save little
_ROUGH = 0.002  # from this allowed error on, the cheapest quadrature rules may serve
# Of the reference's usual size: a previous solve this fine is reused. It may be coarser where
# the estimate is scaled by the measured rate of convergence.
_LEAST_SHARE, _LEAST_IF_SCALED = 0.8, 0.6
_SLACK = 0.1  # the share of the error that is left to rounding, and to Lanczos


class SurfaceScheme(Scheme):
    """Boundary elements, for any shape that can be meshed."""

    keyword, unit = "n_triangles", "triangles"
    degree = 4  # one below the DDA's, as its basis must also hold the eddy currents
    rate = 1.5  # the error falls as the cube of the triangles' width

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        super().__init__(shape, name, settings)
        self._allowed = _SLACK * min(settings.accuracy or 0.01, 10 * settings.tolerance)
        self.lanczos = replace(settings, tolerance=self._allowed)
        self._is_sharp, points = shape.is_sharp, settings.points
        self._mirrors = mirrors_of(shape.skeleton, only_vertical=bool(settings.contrasts))
        mesher: Callable[[int], Mesh] = shape.mesh
        if settings.contrasts or points is not None:
            gap = settings.gap * shape.equivalent_radius if settings.contrasts else None
            images = None if points is None else self._mirrors.images(points)
            mesher = Focus(shape, gap, images).mesh
            self.patience = 3  # here that error is mostly the mesh's own, and falls unevenly
        self._mesh = cache(partial(checked_mesh, shape, mesher=mesher))
        self._solved: set[int] = set()
        self.most_with_parts = _MOST_WITH_PARTS * min(self._gain, 2)

    def plans(self, size: int | None) -> tuple[Plan, Plan]:
        """The reference mesh must really be coarser, or the estimated error would be zero."""
        size, share = size or DEFAULT_TRIANGLES, self._coarse_share
        while True:
            self._require_room(size, 4, self._n_sectors)
            self.settings.bar.note = f"making {size:,} triangles"
            mesh, notes = self._mesh(size)
            usual, is_new = share * size, size not in self._solved
            least = _LEAST_IF_SCALED if is_new and self.measures_rate(size) else _LEAST_SHARE
            at_hand = [n for n in sorted(self._solved, reverse=True) if n >= least * usual]
            for wanted in [*at_hand, *usual * 0.8 ** np.arange(3)]:
                coarse, _ = self._mesh(wanted := max(round(wanted), 1))
                if len(coarse) <= 1.15 * share * len(mesh):
                    for note in notes:
                        warn(*note)
                    self.has_far_reference = wanted in at_hand and wanted < _LEAST_SHARE * usual
                    self._solved |= {size, wanted}
                    return self._plan(mesh), self._plan(coarse)
            size = max(round(len(coarse) / share), size + 1 + size // 8)

    def measures_rate(self, size: int) -> bool:
        # The rate is that of the free particle's absorption. A gap or a point may converge slower.
        is_plain = not (self._is_sharp or self.settings.contrasts) and self.settings.points is None
        return is_plain and size > _QUICK_UP_TO and len(self.settings.m) >= BAND

    def _plan(self, mesh: Mesh) -> Plan:
        is_worth_it = self._n_sectors > 1 and len(mesh) >= _MIRRORED_FROM
        symmetric = mirrored(mesh, self._mirrors) if is_worth_it else None
        sectors = Sectors(symmetric, self._mirrors.normals) if symmetric else Sectors(mesh)
        made = {"scheme": self.name, "n_triangles": len(sectors.mesh)}
        return Plan(made, partial(self._system, sectors), _DENSE_UP_TO, _without_constants)

    def _system(self, sectors: Sectors) -> System:
        mesh, settings = sectors.mesh, self.settings
        settings.bar.note = f"{len(mesh):,} triangles"
        single = len(mesh) >= _SINGLE_PRECISION_FROM and _excess(mesh, self._allowed) < 1
        self._require_room(len(mesh), 4 if single else 8, sectors.count)
        # Retardation drives the modes of every parity, and a dense solve lists them all.
        needs_all = settings.finite_size or settings.is_dense(len(mesh.vertices), _DENSE_UP_TO)
        parities = [one for one in range(sectors.count) if needs_all or sectors.is_driven(one)]
        dtype = np.float32 if single else float
        has_points, has_image = settings.points is not None, bool(settings.contrasts)
        blocks, Q, regions = assembled(
            self.shape, sectors, dtype, self._allowed, parities, has_points or has_image
        )
        labels = np.concatenate([np.full(len(one.Q), one.part) for one in regions])
        images = image_blocks(sectors, regions, dtype) if has_image else ()
        kept = [replace(one, charges=None) for one in regions if settings.finite_size]
        return System(
            stored_operator(blocks),
            Q.T,
            labels,
            partial(surface_currents, Sectors(mesh.normalized(), sectors.normals), kept),
            matrix=partial(linalg.block_diag, *blocks),
            blocks=blocks,
            images=images,
            surface=Surface(sectors, regions) if has_points else None,
        )

    @property
    def _coarse_share(self) -> float:
        """The reference mesh's share of the triangles, chosen so that its error is twice as large.

        The difference of the two solves then equals the finer one's error. That takes 0.63 on a
        smooth surface, and 0.35 at a square edge, where the error goes as the width to the 4/3.
        """
        return 0.3 if self._is_sharp else 0.55

    @property
    def _n_sectors(self) -> int:
        return 2 ** len(self._mirrors.normals)

    @property
    def _gain(self) -> float:
        """How many times the triangles the symmetry allows, for the same work and memory."""
        return float(np.sqrt(self._n_sectors))

    def sizes(self, memory: float) -> list[int]:
        sizes = [_MOST]
        while sizes[-1] * self._coarse_share > _FEWEST:
            sizes.append(round(self._coarse_share * sizes[-1]))
        sizes = [round(_MOST * min(self._gain, 2))] * (self._n_sectors > 1) + sizes
        fitting = [size for size in sizes if self._bytes(size, 8, self._n_sectors) <= memory]
        return fitting[::-1] or sizes[-1:]

    def next_size(self, size: int, wanted: float, sizes: list[int]) -> int:
        """Once solves are costly, go to `wanted`, by way of its reference mesh if it is far."""
        quick_up_to, share = _QUICK_UP_TO * self._gain, self._coarse_share
        quick = [one for one in sizes if one < quick_up_to]
        if size < max(quick, default=0):
            return super().next_size(size, wanted, quick)
        wanted = min(wanted, sizes[-1])
        # This solve can still be the reference for `far`. Its own error is a poor guide to the size
        # that is needed, and a miss costs more than the difference.
        far = round(0.85 * size / (_LEAST_IF_SCALED * share))
        if size < quick_up_to and self.measures_rate(far) and 0.8 < wanted / far < 1.5:
            return min(far, sizes[-1])
        while wanted > 1.6 * size / share:
            wanted *= 0.9 * share
        least = size / share if size < quick_up_to else 1.25 * size
        return min(round(max(wanted, least)), sizes[-1])

    def obstacle(self) -> str:
        if self._is_sharp:
            return (
                "The shape has sharp edges or contacts, whose resonances no mesh resolves. Real "
                "edges are slightly rounded: round yours, as box and cylinder do with rounding=."
            )
        return "The shape has spikes, thin parts or narrow gaps that need more triangles."

    def _bytes(self, size: int, itemsize: int, n_sectors: int) -> float:
        dense = dense_bytes(size / 2) if self.settings.method == "dense" else 0
        copies = (3 if self.shape.parts else 1) + 2.5 * bool(self.settings.contrasts)
        return max(copies * operator_bytes(size, itemsize, n_sectors), dense)

    def _require_room(self, size: int, itemsize: int, n_sectors: int) -> None:
        job = f"Solving {size:,} triangles"
        require_memory(
            self._bytes(size, itemsize, n_sectors), job, "Use fewer triangles: lower n_triangles."
        )


def checked_mesh(
    shape: Shape, count: int, mesher: Callable[[int], Mesh]
) -> tuple[Mesh, list[Note]]:
    """The shape's mesh, and the warnings to give unless it serves only as a coarse reference."""
    with collected_warnings() as notes:
        mesh = mesher(count).in_local_order()
        buried = max(boundary.buried_share() for boundary in mesh.boundaries())
        if buried > 0.01:
            cause = "The shape is valid, but its thin parts need more triangles: raise n_triangles."
            if shape.boundary(0).buried_share() > buried / 10:
                cause = _overlap_advice()
            warn(
                f"The mesh of {len(mesh):,} triangles intersects itself: {buried:.0%} of its area "
                f"lies inside the material, so the true error may exceed the estimate. {cause}",
                DataWarning,
            )
    return mesh, notes


def _overlap_advice() -> str:
    try:
        optional("manifold3d", "Uniting bodies that overlap")
    except ImportError as error:
        return str(error)
    return 'The shape passes through itself: repair its mesh, or use scheme="smooth".'


def assembled(
    shape: Shape,
    sectors: Sectors,
    dtype: type,
    allowed: float,
    parities: Sequence[int],
    with_charges: bool = False,
) -> tuple[list[Floats], Floats, list[Region]]:
    """`surface_matrices`, with quadrature fine enough to keep their error below `allowed`."""
    mesh, least = sectors.mesh, LEAST_CARE if allowed >= _ROUGH else 1
    care = float(np.clip(_excess(mesh, allowed) ** 0.25, least, 3))
    sectors = Sectors(mesh.normalized(), sectors.normals)
    try:
        blocks, Q, regions = surface_matrices(sectors, dtype, care, parities, with_charges)
    except linalg.LinAlgError:
        raise ValueError(
            f"the boundary element matrix of {shape!r} is not positive definite on {len(mesh):,} "
            "triangles: some of them coincide, or a part is too thin for them. Raise n_triangles, "
            'or use scheme="smooth".'
        ) from None
    # Q is orthonormal up to the quadrature's error, about 1e-5.
    squares, axes = np.linalg.eigh(Q.T @ Q)
    Q = Q @ (axes / np.sqrt(squares)) @ axes.T
    if care < 1:  # the cheap rules leave the mean of L a little off 1/3
        starts = np.cumsum([len(S) for S in blocks])[:-1]
        pairs = list(zip(blocks, np.split(Q.astype(dtype), starts), strict=True))
        shift = (1 - sum(np.vdot(fields, S @ fields) for S, fields in pairs)) / 3
        for S, fields in pairs:
            for rows in runs(len(S), 500):  # in runs, as a second S would not fit
                S[rows] += shift * fields[rows] @ fields.T
    return blocks, Q, regions


def _excess(mesh: Mesh, allowed: float) -> float:
    """What errors of 1e-6 in V and K, from rounding or quadrature, may cause, over `allowed`."""
    return 1e-6 * max(map(error_gain, mesh.normalized().boundaries())) / allowed


def _without_constants(modes: Modes) -> Modes:
    """Drop the constant potentials: these dark modes at L = 1 would give a pole at ε = 0."""
    L, W = modes.form_factors, modes.weights
    real = (L < 1 - 1e-4) | (np.einsum("nii->n", W) > 1e-9)
    return replace(modes, form_factors=L[real], weights=W[real])
