"""The base class of observables, such as cross sections, scattering matrices and radar echoes.

An observable is two short functions. `sums` takes a T-matrix to a few numbers that add up over
particles, and `quantities` takes those to what the user reads. Ensembles, size distributions, the
error, the refinement and the warning follow from these two.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._support.checks import Complexes, Floats
from ...results.retardation.tmatrix import Function, Interaction, TMatrix
from ...shapes.properties.extent import Extent
from ..inputs.illumination import Illumination

#: The least ratio of cross- to co-polarized intensity that counts: -40 dB, which instruments barely
#: resolve. A sphere has none, so the error of a smaller ratio is taken relative to this one.
FAINTEST = 1e-4


class Quantity(NamedTuple):
    value: Floats
    scale: Floats  # its error over this is the relative error
    is_ratio: bool = False
    is_returned: bool = True  # else it only steers the refinement, and gives no warning


class Observable(ABC):
    """Its sums start with the real and the imaginary part of the mean forward amplitude."""

    #: So many leading sums are linear in T. The rest are quadratic.
    n_linear: int = 2
    #: The mean of e eᵀ over the incident fields, along the shape's axes.
    dyad: Floats = np.eye(3) / 3
    #: Whether it depends on the scattering into single directions, where partial waves interfere.
    is_angular: bool = True
    #: Whether the particles are aligned in any way, and not turned at random.
    is_oriented: bool = False
    #: Whether it means little without retardation, however small the particle is.
    needs_retardation: bool = False
    #: The shape along which its own arguments vary together with the wavelengths and sizes.
    joint: tuple[int, ...] = ()

    @abstractmethod
    def sums(self, T: TMatrix) -> Floats:
        """[point, sum]. Each T stands for the amplitude k²V/4π·T, in µm."""

    @abstractmethod
    def quantities(self, sums: Floats) -> dict[str, Quantity]:
        """The quantities whose errors count, up to constant factors, by their names in warnings."""

    @abstractmethod
    def phase(self, extent: Extent) -> float:
        """The mean of (q·r)² over x², where q is the change of the wave vector."""

    @property
    def is_sensitive(self) -> bool:
        """Whether it depends on high multipoles, which hardly add to the total scattering."""
        return self.is_oriented

    def on(self, grid: tuple[int, ...]) -> Function:
        """`sums`, for T-matrices whose points count along a flattened grid of this shape."""
        return self.sums

    def at_size(
        self, light: Illumination, member: Any, is_rough: bool = False
    ) -> Callable[[Interaction], Floats]:
        """The sums with retardation. `is_rough` cuts a substrate's integral over waves short."""
        function = self.on(light.shape)
        return lambda interaction: function(interaction.t_matrix())

    def changes(self, sums: Floats, change: Floats) -> dict[str, Floats]:
        """How far each quantity moves with this `change` of the sums."""
        own, moved = self.quantities(sums), self.quantities(sums + change)
        # All but the ratios are linear in the sums, and need no difference that might cancel.
        return {
            name: abs(moved[name].value - own[name].value if one.is_ratio else one.value)
            for name, one in self.quantities(change).items()
        }

    def in_any_phase(self, sums: Floats, change: Floats) -> Floats:
        """How far the sums would move, were the forward amplitude's `change` in the worst phase.

        Near a resonance, two solves may agree in an intensity by accident, but not also in phase.
        """
        moved = np.hypot(change[..., :1], change[..., 1:2])
        forward = np.hypot(sums[..., :1], sums[..., 1:2])
        powers = 1 + (np.arange(sums.shape[-1]) >= self.n_linear)
        return powers * sums * np.minimum(moved / (forward + 1e-300), 1)


def real_columns(*columns: Complexes | Floats) -> Floats:
    """[point, sum], where a complex column gives two."""
    parts = [(one.real, one.imag) if np.iscomplexobj(one) else (one,) for one in columns]
    return np.column_stack([part for both in parts for part in both])


def ratio(above: Floats, below: Floats) -> Floats:
    """0 where nothing is scattered."""
    return above / np.where(below > 0, below, np.inf)
