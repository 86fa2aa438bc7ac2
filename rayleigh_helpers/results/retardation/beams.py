"""The incident plane waves over which a cross section is averaged.

The mean over all directions is a Lebedev quadrature on the sphere.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import lebedev_rule

from ..._support.checks import Floats, polarization
from ..._support.checks import direction as unit_vector


class Beams(NamedTuple):
    directions: Floats  # (n, 3): in which the light travels
    fields: Any  # (n, 3): complex, if the polarization is not linear
    weights: Floats  # they sum to 1


def across(directions: Floats) -> tuple[Floats, Floats]:
    """Two unit vectors that make a right-handed frame with each direction."""
    one = np.cross(directions, np.eye(3)[np.abs(directions).argmin(axis=-1)])
    one /= np.linalg.norm(one, axis=-1, keepdims=True)
    return one, np.cross(directions, one)


def unpolarized(directions: Floats, weights: Floats) -> Beams:
    """Two crossed polarizations for each direction: all of the first, then all of the second."""
    shares = np.tile(weights, 2) / (2 * weights.sum())
    return Beams(np.tile(directions, (2, 1)), np.vstack(across(directions)), shares)


@cache
def from_all_sides(multipoles: int) -> Beams:
    """Waves that give the exact mean over all orientations, up to this multipole order."""
    directions, weights = lebedev_rule(2 * multipoles + 1)
    return unpolarized(directions.T, weights)


def beams_for(field: ArrayLike | None, direction: ArrayLike | None, order: int) -> Beams:
    """Enough waves for multipoles up to `order`. A vector that is None is averaged over."""
    along = None if direction is None else unit_vector("direction", direction)[None]
    if field is None:
        return from_all_sides(order) if along is None else unpolarized(along, np.ones(1))
    unit = polarization("field", field)
    if along is None:
        along = _directions_across(unit, order)
    elif abs(along[0] @ unit) > 1e-3:
        overlap = abs(along[0] @ unit) if np.iscomplexobj(unit) else along[0] @ unit
        angle = np.degrees(np.arccos(np.clip(overlap, -1, 1)))
        raise ValueError(
            f"field must be perpendicular to the light's direction, and is at {angle:.3g}° to it"
        )
    fields = unit - (along @ unit)[:, None] * along
    return Beams(along, fields, np.full(len(along), 1 / len(along)))


def _directions_across(field: Any, order: int) -> Floats:
    """A ring of directions for a linear polarization. An ellipse leaves only its two normals."""
    _, widths, axes = np.linalg.svd([field.real, field.imag])
    if widths[1] > 1e-9:
        return np.outer([1, -1], axes[2])
    angles = np.linspace(0, 2 * np.pi, 2 * order + 2, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)]) @ np.array(across(axes[0]))


def within_cone(half_angle_deg: float, order: int) -> Beams:
    """Waves within this angle of +z. Their weights sum to the cone's share of all directions."""
    lowest = np.cos(np.radians(half_angle_deg))
    nodes, weights = np.polynomial.legendre.leggauss(order + 1)
    z, azimuths = np.meshgrid(
        lowest + (1 - lowest) * (1 + nodes) / 2,
        np.linspace(0, 2 * np.pi, 2 * order + 1, endpoint=False),
    )
    rho = np.sqrt(1 - z**2)
    directions = np.stack([rho * np.cos(azimuths), rho * np.sin(azimuths), z], axis=-1)
    beams = unpolarized(directions.reshape(-1, 3), np.tile(weights, len(z)))
    return beams._replace(weights=beams.weights * (1 - lowest) / 2)
