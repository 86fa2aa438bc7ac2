"""The interface of a numerical method, or scheme: it discretizes a shape at any resolution.

The resolution, called `size`, counts triangles, dipoles or multipole orders. Each solve is paired
with a coarse reference solve (the result's `twin`), whose difference from it estimates the error.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..results.particles.base import Result
from ..results.particles.modes import Modes
from ..shapes.base import Shape
from .eigen.settings import Settings
from .system import System

AIM = 0.7  # of the accuracy; a near miss would cost one more solve


class Plan(NamedTuple):
    """How to build a System. Building is put off, as two may not fit in memory together."""

    made: dict[str, Any]  # for the result's record: the scheme and its size
    build: Callable[[], System]
    dense_up_to: int  # unknowns; up to here, dense diagonalization is as fast as Lanczos
    mend: Callable[[Modes], Modes] = lambda modes: modes  # a correction after the solve
    # For a reference solve: a fixed number of Lanczos steps, if it need not converge; and the
    # ratio of the result's error to its difference from the reference.
    rough_steps: int = 0
    twin_factor: float = 1.0

    @property
    def key(self) -> str:
        return repr((self.made, self.rough_steps))


class Scheme(ABC):
    """One numerical method, applied to one shape."""

    keyword: ClassVar[str]  # the keyword of `solve` that sets its size
    unit: ClassVar[str]  # what its size counts
    rate: ClassVar[float]  # at best, the error falls as size**-rate
    most_with_parts: float = np.inf  # largest size for composites or retardation
    degree: ClassVar[int] = 5  # of the polynomial fields in its basis for retardation
    resolves_bands: ClassVar[bool] = True  # whether its default size resolves a narrow resonance

    patience: float = 1  # the size may grow so much before the error at a finite size must fall
    has_far_reference = False  # whether that of the last `plans` is coarser than usual

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        self.shape, self.name, self.settings = shape, name, settings
        self.lanczos = settings  # a scheme may tighten or relax the Lanczos tolerance

    @abstractmethod
    def plans(self, size: int | None) -> tuple[Plan, Plan | None]:
        """Plan the solve and its coarse reference, which is None if nothing is discretized."""

    @abstractmethod
    def sizes(self, memory: float) -> list[int]:
        """The sizes, in ascending order, that fit in `memory` bytes and in a few minutes' work."""

    def wanted_size(self, size: int, excess: float) -> float:
        """The size that should do, if the error at `size` is `excess` times the accuracy.

        It assumes the best rate of convergence, and so never overshoots.
        """
        return size * (excess / AIM) ** (1 / self.rate)

    def next_size(self, size: int, wanted: float, sizes: list[int]) -> int:
        """The size to try after `size`, if the errors so far ask for `wanted`."""
        larger = [one for one in sizes if one > size]
        return max([larger[0], *(one for one in larger if one <= wanted)])

    def measures_rate(self, size: int) -> bool:
        """Whether the error at this size is estimated from three solves, and not only two."""
        return False

    @property
    def can_borrow(self) -> bool:
        """Whether a coarser discretization can supply the retardation."""
        return False

    def lender(self, result: Result) -> int | None:
        """The size of that discretization, or None if the result's own should serve."""
        return None

    @abstractmethod
    def obstacle(self) -> str:
        """For a warning: why even the largest size may be too coarse, and what to do about it."""
