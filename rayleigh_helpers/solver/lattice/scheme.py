"""From a shape to its modes, by way of dipoles."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..._support.checks import count
from ..._support.machine import cores, require_memory
from ..._support.progress import Progress
from ...results.modes import Modes
from ...shapes.base import Shape
from ..eigen.dense import dense_bytes, dense_modes
from ..eigen.lanczos import lanczos_modes, lanczos_steps
from .coarseness import coarseness
from .convolution import convolution_bytes
from .dipoles import Dipoles
from .discretize import default_dipoles, discretize, monomers, subdivision
from .operators import BYTES_PER_DIPOLE, make_operator

_DENSE_UP_TO = 250  # dipoles; so far the full solution is as fast as Lanczos
_SINGLE_PRECISION_DOWN_TO = 1e-4  # tolerance


def lattice_modes(
    shape: Shape, n_dipoles: int | None, scheme: str, method: str, tolerance: float, bar: Progress
) -> Modes:
    dipoles = make_dipoles(shape, n_dipoles, scheme, method)
    if method == "auto":
        method = "dense" if len(dipoles) <= _DENSE_UP_TO else "lanczos"
    fields = dipoles.uniform_fields()
    if method == "dense":
        _require_room(len(dipoles), method)
        bar.note = f"diagonalizing a matrix of order {3 * len(dipoles)}"
        modes = dense_modes(dipoles.block(slice(None), slice(None)), fields.reshape(3, -1).T)
    else:
        dtype = np.float32 if tolerance >= _SINGLE_PRECISION_DOWN_TO else np.float64
        with cores() as parallel_map:
            steps = lanczos_steps(make_operator(dipoles, dtype, parallel_map), fields)
            modes = lanczos_modes(steps, dipoles.spectrum_range, tolerance, bar, parallel_map)
    size = max(1, round(dipoles.volumes.sum())) if dipoles.on_lattice else len(dipoles)
    label = partial(replace, n_dipoles=size, shape=repr(shape), scheme=scheme, method=method)
    earlier = label(modes.earlier) if modes.earlier else None
    return label(modes, earlier=earlier, coarseness=coarseness(dipoles, scheme))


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
