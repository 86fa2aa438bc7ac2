"""Preparing a solve for a substrate: the gap below the particle, and the substrates to sample."""

from __future__ import annotations

import numpy as np

from .._support.checks import Complexes
from ..results.substrate.fresnel import contrast
from ..shapes.base import Shape
from ..shapes.building.cut import TOUCH

# (ε - 1)/(ε + 1) of air below water, of nothing, and of glass, silicon and a noble metal below air
_USUAL, _STEP = (-0.3, 0.0, 0.45, 0.85, 1.25), 0.45
_MOST_FURTHER = 4  # samples, to each side of those


def gap_below(shape: Shape, substrate: Complexes) -> float:
    """The shape's height above z = 0 over its radius, if it can lie on these relative indices."""
    lowest = shape.lowest
    gap = lowest / shape.equivalent_radius
    if gap < -TOUCH:
        raise ValueError(
            f"the particle reaches into the substrate, which fills z < 0: its lowest point is at "
            f"z = {lowest:.3g}. Use shape.resting() to put it on the substrate, or "
            "shape.resting(gap) to hold it above. A particle that is partly embedded needs "
            "another code, such as MNPBEM."
        )
    require_gap(gap, substrate)
    return max(gap, 0)


def require_gap(gap: float, substrate: Complexes) -> None:
    if gap < TOUCH and np.any(substrate.imag >= substrate.real):
        raise ValueError(
            "the particle touches a metal substrate, where the field in the contact has no limit. "
            "Leave the gap that ligands or an oxide would, such as 1 nm: shape.resting(0.001). "
            f"It must be at least {TOUCH:g} of the particle's radius."
        )


def sample_contrasts(substrate: Complexes, gap: float) -> tuple[float, ...]:
    """Real contrasts that span the usual substrates and these. A loss widens the span."""
    usual, own = _USUAL if gap >= TOUCH else _USUAL[:-1], contrast(substrate).ravel()
    ends = {
        usual[0]: np.min(own.real - abs(own.imag), initial=usual[0]),
        usual[-1]: np.max(own.real + abs(own.imag), initial=usual[-1]),
    }
    found = list(usual)
    for start, end in ends.items():
        steps = min(int(np.ceil(abs(end - start) / _STEP)), _MOST_FURTHER)
        found += np.linspace(start, end, steps + 1)[1:].tolist()
    return tuple(found)
