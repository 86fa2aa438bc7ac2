"""A lattice of several materials. Each dipole is of the material at its centre."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..._support.checks import Integers
from ..._support.diagnostics import LatticeWarning, collected_warnings, warn
from ..._support.machine import Map
from ...shapes.base import Shape
from ..eigen.reduction import System
from .dipoles import Dipoles
from .discretize import default_dipoles, in_cell_units, subdivision
from .operators import make_operator
from .scheme import LatticeScheme, make_dipoles

_FEWEST = 64  # dipoles, for an eighth of them to make a particle


def dipole_parts(shape: Shape, dipoles: Dipoles, n_dipoles: float, scheme: str) -> Integers:
    """The part of each dipole that `make_dipoles` gave for these arguments."""
    own = getattr(shape, "labels", None)
    if own is not None and (scheme == "monomer" or subdivision(shape, n_dipoles)):
        return np.repeat(own, len(dipoles) // len(own))
    boxes = (
        shape.surface(np.cbrt(shape.volume / n_dipoles)).reshape(-1, 3),
        in_cell_units(shape, n_dipoles, scheme).reshape(-1, 3),
    )
    scale = np.ptp(boxes[0], axis=0).max() / np.ptp(boxes[1], axis=0).max()
    centres = dipoles.positions + 0.5 - boxes[1].min(axis=0)
    return shape.part_at(boxes[0].min(axis=0) + scale * centres)


def _system(dipoles: Dipoles, labels: Integers, parallel_map: Map) -> System:
    operator = make_operator(dipoles, np.float32, parallel_map)
    return System(
        lambda rows: operator(rows.reshape(3, 3, -1)).reshape(3, -1),
        dipoles.uniform_fields().reshape(3, -1),
        np.tile(labels, 3),
    )


def _recipe(scheme: LatticeScheme, size: int, name: str) -> tuple[dict[str, Any], Any]:
    shape = scheme.shape
    dipoles = make_dipoles(shape, None if name == "monomer" else size, name, "auto")
    labels = dipole_parts(shape, dipoles, size, name)
    shares = np.bincount(labels, dipoles.volumes, len(shape.parts)) / dipoles.volumes.sum()
    if (misses := np.abs(shares / shape.shares - 1)).max() > 0.2:
        warn(
            f"The part {shape.parts[misses.argmax()]!r} is too small or too thin for this lattice: "
            f"its volume is {misses.max():.0%} off. Raise n_dipoles, or use accuracy=.",
            LatticeWarning,
        )
    count = round(dipoles.volumes.sum()) if dipoles.on_lattice else len(dipoles)
    return {"n_dipoles": count, "scheme": name}, partial(_system, dipoles, labels)


def lattice_systems(
    scheme: LatticeScheme, size: int | None
) -> list[tuple[dict[str, Any], Callable[[Map], System]]]:
    """The lattice, and its twin unless the user's own point dipoles are the particle."""
    shape, name = scheme.shape, scheme.name
    fine = _recipe(scheme, size := size or default_dipoles(shape), name)
    cuts = subdivision(shape, size)
    if name == "monomer" or (name == "point" and cuts == 1):
        return [fine]
    coarse = (
        size * (cuts // 2 / cuts) ** 3 if cuts > 1 else size / 8 if size >= _FEWEST else 27 * size
    )
    with collected_warnings():
        return [fine, _recipe(scheme, round(coarse), name)]
