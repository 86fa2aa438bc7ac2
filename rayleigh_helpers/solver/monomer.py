"""One dipole for each sphere of a cluster, with multipoles to tell what that misses."""

from __future__ import annotations

from dataclasses import replace

from ..results.modes import Modes
from ..shapes.base import Shape
from .eigen.settings import Settings
from .lattice.scheme import LatticeScheme
from .multipole.scheme import MultipoleScheme


class MonomerScheme:
    unit, rate = "dipole for each sphere", 0.0

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        self._dipoles = LatticeScheme(shape, name, settings)
        self._contacts = MultipoleScheme(shape, name, replace(settings, method="lanczos"))

    def modes(self, size: int | None) -> Modes:
        # With accuracy=, the size is the one dipole of `sizes`.
        modes = self._dipoles.modes(None if size == 1 else size)
        return replace(modes, twin=self._contacts.rough())

    def sizes(self) -> list[int]:
        return [1]

    def obstacle(self) -> str:
        return 'It cannot follow their contacts. Use scheme="multipole".'
