"""From a shape to its modes, by way of boundary elements."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np
from scipy import linalg

from ..._support.checks import Floats
from ..._support.diagnostics import DataWarning, warn
from ..._support.machine import cores, memory_limit, require_memory
from ...results.modes import Modes
from ...shapes.base import Shape
from ...shapes.coated import Coated
from ...shapes.mesh import MeshShape
from ..eigen.dense import dense_bytes, dense_modes
from ..eigen.lanczos import lanczos_modes, lanczos_steps
from ..eigen.settings import Settings
from .coatings import CoatedMesher
from .energies import error_gain, operator_bytes, surface_operator
from .mesh import Mesh
from .meshing import Mesher

DEFAULT_TRIANGLES, _FEWEST, _MOST = 2000, 120, 20_000
_DENSE_UP_TO = 800  # vertices; so far the full solution is as fast as Lanczos
_SINGLE_PRECISION_FROM = 1500  # triangles; below, it would save little
_SLACK = 0.1  # the share of the error that is left to rounding, and to Lanczos
_OVERLAP_ADVICE = (
    "Bodies that overlap are united if manifold3d is installed (`pip install manifold3d`). "
    'For a body that passes through itself, repair the mesh or use scheme="smooth".'
)


class SurfaceScheme:
    """A shape's modes at any number of triangles."""

    unit = "triangles"
    rate = 1.5  # the error falls as the cube of the triangles' width

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        self.shape, self._name = shape, name
        self._mesher = CoatedMesher(shape) if isinstance(shape, Coated) else Mesher(shape)
        self._allowed = _SLACK * min(settings.accuracy or 0.01, 10 * settings.tolerance)
        self._settings = replace(settings, tolerance=self._allowed)
        self._mesh = cache(self._mesher.__call__)
        self._solved: dict[int, Modes] = {}

    @property
    def _twin_share(self) -> float:
        """Of the triangles. The twin's error must be twice ours, to differ from us by our error.

        That takes 0.63 on a smooth surface, and 0.35 at a square edge, with its power of 4/3.
        """
        return 0.3 if self._mesher.is_sharp else 0.55

    def sizes(self) -> list[int]:
        """Each is the twin of the next."""
        sizes = [_MOST]
        while sizes[-1] * self._twin_share > _FEWEST:
            sizes.append(round(self._twin_share * sizes[-1]))
        fitting = [size for size in sizes if self._bytes(size, 8) <= memory_limit()]
        return fitting[::-1] or sizes[-1:]

    def obstacle(self) -> str:
        if self._mesher.is_sharp:
            return (
                "The shape has sharp edges or contacts, whose resonances no mesh resolves. No real "
                "edge is sharp: round it, as box and cylinder do with rounding=."
            )
        return "The shape has spikes, thin parts or narrow gaps that need more triangles."

    def modes(self, size: int | None) -> Modes:
        mesh, coarse = self.meshes(size or DEFAULT_TRIANGLES)
        return replace(self._solve(mesh), twin=replace(self._solve(coarse), earlier=None))

    def meshes(self, size: int) -> tuple[Mesh, Mesh]:
        """A mesh and its twin, which must be truly coarser, or it would claim no error."""
        share = self._twin_share
        while True:
            self._require_room(size, 4)
            self._settings.bar.note = f"making {size:,} triangles"
            mesh = self._mesh(size)
            for wanted in share * size * 0.8 ** np.arange(3):
                if len(coarse := self._mesh(max(round(wanted), 1))) <= 1.15 * share * len(mesh):
                    self._mesher.check_detail(mesh)
                    return mesh, coarse
            size = max(round(len(coarse) / share), size + 1 + size // 8)

    def _bytes(self, size: int, itemsize: int) -> float:
        dense = dense_bytes(size / 2) if self._settings.method == "dense" else 0
        return max(operator_bytes(size, itemsize), dense)

    def _require_room(self, size: int, itemsize: int) -> None:
        job = f"Solving {size:,} triangles"
        require_memory(self._bytes(size, itemsize), job, "Use fewer triangles: lower n_triangles.")

    def _solve(self, mesh: Mesh) -> Modes:
        if len(mesh) not in self._solved:
            self._settings.bar.note = f"{len(mesh):,} triangles"
            self._solved[len(mesh)] = self._diagonalize(*self._operator(mesh)).labelled(
                shape=repr(self.shape), scheme=self._name, n_triangles=len(mesh)
            )
        return self._solved[len(mesh)]

    def _operator(self, mesh: Mesh) -> tuple[Floats, Floats]:
        # Single precision and the plain rules each leave V and K off by about 1e-6.
        excess = 1e-6 * error_gain(mesh) / self._allowed
        single = len(mesh) >= _SINGLE_PRECISION_FROM and excess < 1
        care = float(np.clip(excess**0.25, 1, 3))
        self._require_room(len(mesh), 4 if single else 8)
        try:
            S, Q, buried = surface_operator(mesh, np.float32 if single else np.float64, care)
        except linalg.LinAlgError:
            raise ValueError(
                f"the surface of {self.shape!r} has no positive energy on {len(mesh):,} "
                f"triangles: some coincide, or the shape is too thin for them. {_OVERLAP_ADVICE}"
            ) from None
        if buried > 0.01 and isinstance(self.shape, MeshShape):
            warn(
                f"{buried:.0%} of the mesh's area lies inside the material, so the result may be "
                f"wrong by more than its error. {_OVERLAP_ADVICE}",
                DataWarning,
            )
        # Q is orthonormal up to the quadrature's error, about 1e-5.
        squares, axes = np.linalg.eigh(Q.T @ Q)
        return S, Q @ (axes / np.sqrt(squares)) @ axes.T

    def _diagonalize(self, S: Floats, Q: Floats) -> Modes:
        if self._settings.is_dense(len(S), _DENSE_UP_TO):
            modes = dense_modes(S.astype(float), Q)
            # The constant potentials, dark and at L = 1, would be a pole for a void.
            L, W = modes.form_factors, modes.weights
            real = (L < 1 - 1e-4) | (np.einsum("nii->n", W) > 1e-9)
            return replace(modes, form_factors=L[real], weights=W[real])
        parts = np.array_split(S, 4)
        with cores() as parallel_map:

            def operator(fields: Floats) -> Floats:
                columns: Floats = np.ascontiguousarray(fields.T, S.dtype)
                return np.vstack(list(parallel_map(lambda part: part @ columns, parts))).T.astype(
                    float
                )

            return lanczos_modes(lanczos_steps(operator, Q.T), (0, 1), self._settings, parallel_map)
