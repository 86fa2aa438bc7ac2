"""Any scheme, for a shape of several materials."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._support.checks import Complexes
from .._support.machine import Map, cores
from ..results.composite import Composite, stacked_indices
from ..results.response import inverse_susceptibility
from ..shapes.base import Shape
from .eigen.lines import Line, general_lines, lines_through
from .eigen.reduction import System, reduced
from .eigen.settings import Settings, sharp_band
from .exact import exact_composite
from .lattice.parts import lattice_systems
from .multipole.parts import multipole_systems, rough_system
from .schemes import SCHEMES
from .surface.parts import surface_systems

#: How it was made, and the way to build it. A list of these has the solve, then its twin.
Recipe = tuple[dict[str, Any], Callable[[Map], System]]
_DENSE_UP_TO = 1200  # unknowns; a user's own dipoles are then kept whole
_MOST_PATTERNS = 600  # a spectrum takes time as their cube
_HOST = 1.33  # of the parts that do not resonate, where no indices are given


def _monomer_systems(scheme: Any, size: int | None) -> list[Recipe]:
    return [*lattice_systems(scheme.dipoles, size), rough_system(scheme.contacts)]


# For each scheme: its systems, and the largest size that takes a few minutes.
_SYSTEMS: dict[str, tuple[Callable[[Any, int | None], list[Recipe]], float]] = {
    "smooth": (lattice_systems, 30_000),
    "point": (lattice_systems, 30_000),
    "monomer": (_monomer_systems, np.inf),
    "surface": (surface_systems, 11_000),
    "multipole": (multipole_systems, 14),
}


def indices_of_parts(shape: Shape, m: Any) -> Complexes | None:
    """[point, part], from the keyword of `solve`."""
    return None if m is None else stacked_indices(shape.parts, m, {}).reshape(-1, len(shape.parts))


def yardstick(n_parts: int) -> Complexes:
    """[point, part]: a band as sharp as SiC's, in each part alone and then in all."""
    resonant = np.vstack([np.eye(n_parts), np.ones(n_parts)])
    return np.vstack([np.where(own, sharp_band(775, 985, 60)[:, None], _HOST) for own in resonant])


class SeveralMaterials:
    """A scheme whose results are Composites. `m` is [point, part], or None for any materials."""

    def __init__(self, shape: Shape, name: str, settings: Settings, m: Complexes | None) -> None:
        self._shape, self._name, self._settings = shape, name, settings
        self._scheme = SCHEMES[name][0](shape, name, settings) if name in _SYSTEMS else None
        self.unit, self.rate = getattr(self._scheme, "unit", ""), getattr(self._scheme, "rate", 1)
        self._m = m
        self._solved: dict[str, Composite] = {}

    def sizes(self) -> list[int]:
        sizes = self._scheme.sizes() if self._scheme else [1]
        return [size for size in sizes if size <= _SYSTEMS.get(self._name, (0, 1))[1]] or sizes[:1]

    def obstacle(self) -> str:
        return f"{self._scheme.obstacle() if self._scheme else ''} A thin shell needs more too."

    def modes(self, size: int | None) -> Composite:
        if self._scheme is None:
            return exact_composite(self._shape)
        recipes = _SYSTEMS[self._name][0](self._scheme, size)
        fine, *coarse = (self._solve(*recipe, has_twin=len(recipes) > 1) for recipe in recipes)
        # The twin's fewer patterns are enough to measure an error, and a spectrum is quicker.
        return replace(fine, twin=coarse[0].earlier or coarse[0]) if coarse else fine.as_exact()

    def _effort(self, has_twin: bool) -> tuple[list[Line], float, int]:
        """The lines, the tolerance and the most patterns. Without a twin, these alone err."""
        settings, m = self._settings, self._m
        lines = general_lines(len(self._shape.parts), sharp=m is None, high=not has_twin)
        lines += [] if m is None else lines_through(inverse_susceptibility(m))
        tolerance = (settings.accuracy or settings.tolerance) / (2 if has_twin else 4)
        if has_twin and not settings.accuracy and self._name not in ("surface", "multipole"):
            tolerance *= 6  # in a band, such dipoles are off by far more
        return lines, tolerance, _MOST_PATTERNS * (2 if tolerance < 0.005 else 1)

    def _solve(
        self, made: dict[str, Any], build: Callable[[Map], System], has_twin: bool
    ) -> Composite:
        if repr(made) not in self._solved:
            with cores() as parallel_map:
                system = build(parallel_map)
                if self._settings.is_dense(len(system.labels), 0 if has_twin else _DENSE_UP_TO):
                    final, earlier = system.whole(), None
                else:
                    final, earlier = reduced(system, *self._effort(has_twin), self._settings.bar)
            named = partial(Composite, self._shape.parts, self._shape.shares)
            result = named(*final, earlier=named(*earlier) if earlier else None)
            labels = {"shape": repr(self._shape), "scheme": self._name} | made
            self._solved[repr(made)] = result.labelled(
                method="lanczos" if earlier else "dense", **labels
            )
        return self._solved[repr(made)]
