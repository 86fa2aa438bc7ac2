"""From a shape to its modes, by way of dipoles."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..._support.checks import count
from ..._support.machine import cores, memory_limit, require_memory
from ...results.modes import Modes
from ...shapes.base import Shape
from ...shapes.lattice import LatticeShape
from ..eigen.dense import dense_bytes, dense_modes
from ..eigen.lanczos import lanczos_modes, lanczos_steps, rough_modes
from ..eigen.settings import Settings
from .convolution import convolution_bytes
from .dipoles import Dipoles
from .discretize import DEFAULT_DIPOLES, default_dipoles, discretize, monomers, subdivision
from .operators import BYTES_PER_DIPOLE, make_operator
from .twin import twin_dipoles

_DENSE_UP_TO = 250  # dipoles; so far the full solution is as fast as Lanczos
_SINGLE_PRECISION_DOWN_TO = 1e-4  # tolerance
_LARGEST_BOX, _MOST_DENSE = 2.5e6, 3000  # cells and dipoles that take a few minutes


class LatticeScheme:
    """A shape's modes at any number of dipoles, in the smooth, point or monomer scheme."""

    unit = "dipoles"
    rate = 0.5  # the error falls as the cells' width, and a little faster for aligned faces

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        self.shape, self.name, self._settings = shape, name, settings

    def sizes(self) -> list[int]:
        shape = self.shape
        if isinstance(shape, LatticeShape):
            if self.name == "point":
                return [len(shape.cells)]
            sizes = [len(shape.cells) * parts**3 for parts in (1, 2, 4, 6, 10, 16, 24, 40, 64)]
        else:
            sizes = [DEFAULT_DIPOLES * 3**k // 3 for k in range(8)]
        # The work follows the bounding box, which an open shape fills only thinly.
        cells = np.ptp(shape.surface(shape.equivalent_radius), axis=(0, 1)).prod() / shape.volume
        most = min(_LARGEST_BOX, memory_limit() / 2 / convolution_bytes(1, 8)) / cells
        most = min(most, memory_limit() / 2 / BYTES_PER_DIPOLE)
        if self._settings.method == "dense":
            most = min(most, _MOST_DENSE)
        return sorted({size for size in sizes if size <= most}) or sizes[:1]

    def obstacle(self) -> str:
        return (
            "The steps of a lattice resonate, and its error falls only as its cells' width. "
            'For a smooth shape, use scheme="surface".'
        )

    def modes(self, size: int | None) -> Modes:
        settings = self._settings
        dipoles = make_dipoles(self.shape, size, self.name, settings.method)
        modes = self._labelled(self._solve(dipoles), dipoles)
        if self.name == "monomer":  # no lattice is coarser; MonomerScheme adds the twin
            return modes
        if self.name == "point" and subdivision(self.shape, modes.n_dipoles) == 1:
            return modes.as_exact()  # the user's own dipoles are the particle
        return replace(modes, twin=self._twin(dipoles))

    def _solve(self, dipoles: Dipoles) -> Modes:
        settings, fields = self._settings, dipoles.uniform_fields()
        if settings.is_dense(len(dipoles), _DENSE_UP_TO):
            _require_room(len(dipoles), "dense")
            settings.bar.note = f"diagonalizing a matrix of order {3 * len(dipoles)}"
            return dense_modes(dipoles.block(slice(None), slice(None)), fields.reshape(3, -1).T)
        dtype = np.float32 if settings.tolerance >= _SINGLE_PRECISION_DOWN_TO else np.float64
        with cores() as parallel_map:
            steps = lanczos_steps(make_operator(dipoles, dtype, parallel_map), fields)
            return lanczos_modes(steps, dipoles.spectrum_range, settings, parallel_map)

    def _twin(self, fine: Dipoles) -> Modes:
        dipoles, length = twin_dipoles(self.shape, fine, self.name)
        if self._settings.accuracy and len(dipoles) < len(fine):
            return self._labelled(replace(self._solve(dipoles), earlier=None), dipoles)
        with cores() as parallel_map:
            operator = make_operator(dipoles, np.float32, parallel_map)
            steps = lanczos_steps(operator, dipoles.uniform_fields())
            return self._labelled(rough_modes(steps, dipoles.spectrum_range, length), dipoles)

    def _labelled(self, modes: Modes, dipoles: Dipoles) -> Modes:
        size = max(1, round(dipoles.volumes.sum())) if dipoles.on_lattice else len(dipoles)
        return modes.labelled(n_dipoles=size, shape=repr(self.shape), scheme=self.name)


def make_dipoles(shape: Shape, n_dipoles: int | None, scheme: str, method: str) -> Dipoles:
    """Discretize, after making sure that the job can fit."""
    if scheme == "monomer":
        return monomers(shape, n_dipoles)
    wanted = default_dipoles(shape) if n_dipoles is None else count("n_dipoles", n_dipoles)
    parts = subdivision(shape, wanted)
    _require_room(parts**3 * default_dipoles(shape) if parts else wanted, method)
    return discretize(shape, wanted, scheme)


def _require_room(n: int, method: str) -> None:
    if method == "dense":
        job = f'method="dense" with {n:,} dipoles'
        require_memory(dense_bytes(3 * n), job, 'Use method="lanczos", or fewer dipoles.')
    else:
        least = BYTES_PER_DIPOLE * n + convolution_bytes(n, 4)
        require_memory(least, f"Solving {n:,} dipoles", "Use fewer dipoles: lower n_dipoles.")
