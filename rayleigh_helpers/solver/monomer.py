"""One dipole for each sphere of a cluster, with multipoles to tell what that misses."""

from __future__ import annotations

from .lattice.discretize import monomers
from .lattice.scheme import dipole_plan
from .multipole.scheme import MultipoleScheme
from .scheme import Plan


class MonomerScheme(MultipoleScheme):
    keyword, unit, rate, resolves_bands = "n_dipoles", "dipoles", 0.0, False
    most_with_parts = float("inf")

    def plans(self, size: int | None) -> tuple[Plan, Plan]:
        return dipole_plan(monomers(self.spheres, size), self.name, self.settings), self.rough()

    def sizes(self) -> list[int]:
        return [len(self.spheres.radii)]

    def obstacle(self) -> str:
        return 'One dipole for each sphere cannot follow their contacts. Use scheme="multipole".'
