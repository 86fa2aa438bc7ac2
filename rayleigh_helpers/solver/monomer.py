"""One dipole for each sphere of a cluster, with multipoles to tell what that misses."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from ..results.modes import Modes
from ..shapes.base import Shape
from .eigen.settings import Settings
from .lattice.scheme import LatticeScheme
from .multipole.scheme import MultipoleScheme


class MonomerScheme:
    unit, rate = "dipoles", 0.0

    def __init__(self, shape: Shape, name: str, settings: Settings) -> None:
        self.contacts = MultipoleScheme(shape, name, replace(settings, method="lanczos"))
        self.dipoles = LatticeScheme(shape, name, settings)

    def modes(self, size: int | None) -> Modes:
        modes = self.dipoles.modes(size)
        with suppress(ValueError):  # a cluster beyond the multipoles' reach has an unknown error
            modes = replace(modes, twin=self.contacts.rough())
        return modes

    def sizes(self) -> list[int]:
        return [len(self.contacts.cluster.radii)]

    def obstacle(self) -> str:
        return 'One dipole for each sphere cannot follow their contacts. Use scheme="multipole".'
