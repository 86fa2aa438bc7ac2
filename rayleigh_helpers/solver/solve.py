"""From a shape to its modes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from .._support.checks import choice, count, within
from .._support.diagnostics import SharpBandWarning, warn
from .._support.machine import cores, require_memory
from .._support.progress import Progress
from ..results.modes import Modes
from ..shapes.base import Shape, require_shape
from .eigen.dense import dense_bytes, dense_modes
from .eigen.lanczos import EARLIER, converge, lanczos_steps
from .lattice.coarseness import coarseness
from .lattice.convolution import convolution_bytes
from .lattice.dipoles import Dipoles
from .lattice.discretize import default_dipoles, discretize, monomers, subdivision
from .lattice.operators import BYTES_PER_DIPOLE, make_operator

SCHEMES = ("smooth", "point", "monomer")
METHODS = ("auto", "dense", "lanczos")

_DENSE_UP_TO = 250  # dipoles; so far the full solution is as fast as Lanczos
_SINGLE_PRECISION_DOWN_TO = 1e-4  # tolerance
_TAIL_BLOCKS, _EARLIER_TAIL_BLOCKS = 280, 200  # unequal, so that their combs differ


def solve(
    shape: Shape,
    n_dipoles: int | None = None,
    *,
    scheme: str = "smooth",
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Modes:
    """The form factors and weights of a shape. Do this once, for all materials and sizes.

    Args:
        n_dipoles: the particle's volume in cells. None is a lattice shape's own cells,
            and 3000 for other shapes.
        scheme: "smooth" (accurate), "point" (that of Min et al. 2006), or "monomer"
            (one dipole for each sphere of a cluster).
        method: "dense" finds all 3N modes. "lanczos" finds a shorter list with the same
            optics, far faster. "auto" is dense up to 250 dipoles.
        tolerance: where Lanczos stops: the relative error allowed over a band as sharp as
            SiC's. Lower it for sharper bands. It says nothing of the lattice's own error.
        progress: show a bar after two seconds.

    >>> import rayleigh_helpers as rh
    >>> modes = rh.solve(rh.sphere())
    >>> round(modes.distribution().mean, 4)
    0.3333
    """
    require_shape(shape)
    check_options(n_dipoles, scheme, method, tolerance)
    with Progress("Solving", show=progress) as bar:
        dipoles = make_dipoles(shape, n_dipoles, scheme, method)
        if method == "auto":
            method = "dense" if len(dipoles) <= _DENSE_UP_TO else "lanczos"
        if method == "dense":
            _require_room(len(dipoles), method)
            bar.note = f"diagonalizing a matrix of order {3 * len(dipoles)}"
            modes = Modes(*dense_modes(dipoles))
        else:
            modes = _lanczos_modes(dipoles, tolerance, bar)
    size = max(1, round(dipoles.volumes.sum())) if dipoles.on_lattice else len(dipoles)
    label = partial(replace, n_dipoles=size, shape=repr(shape), scheme=scheme, method=method)
    earlier = label(modes.earlier) if modes.earlier else None
    return label(modes, earlier=earlier, coarseness=coarseness(dipoles, scheme))


def check_options(n_dipoles: int | None, scheme: str, method: str, tolerance: float) -> None:
    if n_dipoles is not None:
        count("n_dipoles", n_dipoles)
    choice("scheme", scheme, SCHEMES)
    choice("method", method, METHODS)
    within("tolerance", tolerance, 1e-12, 0.5)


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
        require_memory(dense_bytes(n), job, 'Use method="lanczos", or fewer dipoles.')
    else:
        least = BYTES_PER_DIPOLE * n + convolution_bytes(n, 4)
        require_memory(least, f"Solving {n:,} dipoles", "Use fewer dipoles: lower n_dipoles.")


def _lanczos_modes(dipoles: Dipoles, tolerance: float, bar: Progress) -> Modes:
    dtype = np.float32 if tolerance >= _SINGLE_PRECISION_DOWN_TO else np.float64
    with cores() as parallel_map:
        steps = lanczos_steps(make_operator(dipoles, dtype, parallel_map), dipoles.uniform_fields())
        recurrence, change = converge(steps, dipoles.spectrum_range, tolerance, bar)
        shorter = recurrence.first(int(EARLIER * len(recurrence))) if change else recurrence
        longer_tail = max(1, np.log(tolerance) / np.log(0.01))  # its ripple falls exponentially
        modes, earlier = parallel_map(
            lambda job: Modes(*job[0].modes(int(longer_tail * job[1]))),
            [(recurrence, _TAIL_BLOCKS), (shorter, _EARLIER_TAIL_BLOCKS)],
        )
    if change > tolerance:
        warn(
            f"Lanczos stopped after {len(recurrence)} steps with an error near {change:.1e}, "
            f'above tolerance={tolerance:g}. Raise tolerance, or use method="dense".',
            SharpBandWarning,
        )
    return replace(modes, earlier=earlier)
