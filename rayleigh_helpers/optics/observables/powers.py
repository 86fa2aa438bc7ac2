"""The observables behind the cross sections: the power that a particle absorbs and scatters."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from ..._support.arrays import real_times, runs
from ..._support.checks import Complexes, Floats, within
from ...results.retardation.beams import Beams, beams_for, within_cone
from ...results.retardation.harmonics import DIPOLES, direction_matrices, order_of, plane_waves
from ...results.retardation.tmatrix import TMatrix
from ...shapes.properties.extent import Extent
from ..evaluation.observable import Observable, Quantity, ratio, real_columns
from ..inputs.orientations import Orientation, rotations_of

_BEAMS_AT_ONCE = 10_000
_LEAST_HANDED = 0.005  # of the extinction; the error of a smaller dichroism is relative to this


class CrossSections(Observable):
    """Its sums: the forward amplitude, the absorbed and the scattered power, and that times g.

    With `collection_deg`, the last is followed by the power that is scattered into that cone. For
    elliptical light, the absorbed power is followed by the part of the extinction that changes sign
    with the handedness. It is small, but it is what such light is used for.
    """

    is_angular = False

    def __init__(
        self,
        field: ArrayLike | None = None,
        direction: ArrayLike | None = None,
        orientation: Orientation | None = None,
        collection_deg: float | None = None,
    ) -> None:
        self.is_oriented = field is not None or direction is not None
        if not self.is_oriented and orientation is not None:
            raise ValueError(
                "orientation needs field= or direction=, to say how the light comes in"
            )
        self.collection_deg = collection_deg
        if collection_deg is not None:
            self.collection_deg = within("collection_deg", collection_deg, 0, 180)
            if direction is None or orientation is not None:
                raise ValueError(
                    "collection_deg is a cone about +z, so the particle and the light must be "
                    "fixed: pass direction= or substrate=, and no orientation="
                )
        self._light = field, direction
        self._orientation = Rotation.identity() if orientation is None else orientation
        self._known: dict[int, Any] = {}
        density = self._densities(DIPOLES)[0]
        self.dyad = density.real
        # Only a particle of some size tells left from right, or scatters more to one side.
        self.needs_retardation = np.iscomplexobj(density) or collection_deg is not None
        self.n_linear = 4 if np.iscomplexobj(density) else 3

    def beams(self, order: int) -> Beams:
        return beams_for(*self._light, order)

    def _densities(self, count: int) -> Any:
        """The mean of y y† over the incident waves; and the same times each of their x, y and z.

        That is all that cross sections need of the light, however many orientations there are.
        """
        if count not in self._known:
            order = order_of(count)
            beams = self.beams(order)
            turns, shares = rotations_of(self._orientation, order)
            total = np.zeros((4, count, count), beams.fields.dtype)
            for some in runs(len(turns), _BEAMS_AT_ONCE // len(beams.weights) + 1):
                along, fields = ((vectors @ turns[some]).reshape(-1, 3) for vectors in beams[:2])
                waves = plane_waves(along, fields, count)
                weights = np.outer(shares[some], beams.weights).ravel()
                total += [(factor * weights * waves.T) @ waves.conj() for factor in (1, *along.T)]
            self._known[count] = total
        return self._known[count]

    def sums(self, T: TMatrix) -> Floats:
        density, *weighted = self._densities(T.size)
        transposed = np.ascontiguousarray(T.matrix.mT)

        def power(outgoing: Any, incoming: Any) -> Floats:
            """The trace of outgoing·T·incoming·T†. Real products take half the work."""
            times: Callable[..., Complexes] = np.matmul if np.iscomplexobj(incoming) else real_times
            left = T.matrix if outgoing is None else real_times(outgoing, T.matrix)
            return np.einsum("pij,pji->p", left.conj(), times(incoming.T, transposed)).real

        push = np.zeros(len(T.matrix))
        if T.size > DIPOLES:  # a dipole sends as much backwards as forwards
            for outgoing, incoming in zip(direction_matrices(T.size), weighted, strict=True):
                push += power(outgoing, incoming)
        forward, heat = np.tensordot(T.matrix, density.T), np.abs(np.tensordot(T.heat, density.T))
        handed = [np.tensordot(T.matrix.real, density.T.imag)] * (self.n_linear - 3)
        columns = [forward, heat, *handed, power(None, density), push]
        if self.collection_deg is not None:
            directions, fields, weights = within_cone(self.collection_deg, order_of(T.size))
            waves = plane_waves(directions, fields, T.size)
            columns.append(power(3 * (weights * waves.T) @ waves, density))
        return real_columns(*columns)

    def quantities(self, sums: Floats) -> dict[str, Quantity]:
        powers = {"absorption": sums[..., 2], "scattering": sums[..., self.n_linear]}
        if self.collection_deg is not None:
            powers["collected light"] = sums[..., -1]
        found = {name: Quantity(power, power) for name, power in powers.items()}
        if self.n_linear > 3:
            scale = np.maximum(abs(sums[..., 3]), _LEAST_HANDED * sums[..., 1])
            found["circular dichroism"] = Quantity(sums[..., 3], scale, is_returned=False)
        return found

    def in_any_phase(self, sums: Floats, change: Floats) -> Floats:
        moved = super().in_any_phase(sums, change)
        # The absorption is a share of Im T, into which a change of Re T could have been rotated.
        share = np.minimum(ratio(sums[..., 2], sums[..., 1]), 1)
        moved[..., 2] = np.hypot(share * change[..., 0], change[..., 2])
        return moved

    def phase(self, extent: Extent) -> float:
        # With a fixed field, the light may travel along the particle.
        return extent.length + extent.gyration / 3 if self.is_oriented else 2 / 3 * extent.gyration
