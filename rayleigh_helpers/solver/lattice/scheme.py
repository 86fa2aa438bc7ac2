"""The discrete dipole approximation (DDA): assemble a shape's quasistatic system on a lattice.

"point" has a point dipole in each cell whose centre is inside, as in Min et al. (2006). "smooth"
has polarized cubes, and weights those at the surface by their filled fraction.
"""

from __future__ import annotations

from functools import cached_property, partial

import numpy as np
from scipy.spatial.transform import Rotation

from ..._support.checks import Floats, count
from ..._support.diagnostics import LatticeWarning, warn
from ..._support.machine import require_memory
from ...results.particles.base import Result
from ...shapes.base import Shape
from ..eigen.settings import Settings
from ..scheme import Plan, Scheme
from ..system import dense_bytes
from .convolution import convolution_bytes
from .dipoles import Dipoles
from .discretize import DEFAULT_DIPOLES, default_dipoles, discretize, subdivision
from .kernels import point_kernel
from .operators import BYTES_PER_DIPOLE, dipole_system, turned
from .reference import reference_dipoles

_UPRIGHT = np.eye(3)
_DENSE_UP_TO = 750  # unknowns
_SINGLE_PRECISION_DOWN_TO = 1e-4  # tolerance
_LARGEST_BOX, _MOST_DENSE = 2.5e6, 3000  # cells and dipoles that take a few minutes
_BORROWED_FROM, _LEAST_LENDER = 27, 1000  # retardation comes from cells three times as wide
_TURNS = 1000  # that are tried, to find a small bounding box
_OPEN_AIM, _LONGEST_STEP = 0.9, 30  # a share of the accuracy; a ratio of dipoles
_FEW_STEPS = 8  # far from resonance, Lanczos takes so many times fewer steps, at the least


class LatticeScheme(Scheme):
    """The DDA, with partly filled cubes ("smooth") or point dipoles ("point")."""

    keyword, unit, most_with_parts, resolves_bands = "n_dipoles", "dipoles", 30_000, False
    rate = 0.5  # the error falls as the cells' width, and a little faster for aligned faces

    @cached_property
    def _upright(self) -> tuple[Shape, Floats]:
        """The shape as it lies on the lattice, and the rotation that takes it back.

        The work follows the bounding box. Spheres favour no axes, so an open cluster of them is
        turned until that box is small.
        """
        shape, turn = self.shape.upright
        spheres = shape.as_spheres
        if not (spheres and self._is_open):
            return shape, turn
        tries = Rotation.from_quat(np.random.default_rng(0).normal(size=(_TURNS, 4)))
        centers, width = spheres.centers[:: len(spheres.radii) // 500 + 1], 2 * spheres.radii.max()
        boxes = np.prod(np.ptp(tries.as_matrix() @ centers.T, axis=-1) + width, axis=-1)
        if boxes.min() >= np.prod(np.ptp(centers, axis=0) + width):
            return shape, turn
        best = tries[int(boxes.argmin())]
        return shape.rotated(best), turn @ best.as_matrix().T

    @property
    def _is_open(self) -> bool:
        """Whether it is an aggregate that is refined far from resonance."""
        return self.can_borrow and self.shape.n_bodies > 2 and bool(self.settings.accuracy)

    def plans(self, size: int | None) -> tuple[Plan, Plan | None]:
        shape, turn = self._upright
        dipoles = make_dipoles(shape, size, self.name, self.settings.method)
        plan = dipole_plan(dipoles, self.name, self.settings, turn)
        if self.name == "point" and subdivision(shape, len(dipoles)) == 1:
            return plan, None  # the user's own dipoles are the particle
        others, steps = reference_dipoles(shape, dipoles, self.name)
        name = "point" if others.kernel is point_kernel else "smooth"
        reference = dipole_plan(others, name, self.settings, turn)
        if self.settings.accuracy and len(others) < len(dipoles):
            return plan, reference
        # Where materials meet in edges, cells of half the width still keep half of the error.
        factor = 2 if shape.parts and len(others) > len(dipoles) else 1
        return plan, reference._replace(rough_steps=steps, twin_factor=factor)

    def sizes(self, memory: float) -> list[int]:
        shape = self._upright[0]
        own = default_dipoles(shape)
        if shape.as_cells:
            if self.name == "point":
                return [own]
            sizes = [own * cuts**3 for cuts in (1, 2, 4, 6, 10, 16, 24, 40, 64)]
        else:
            sizes = [DEFAULT_DIPOLES * 3**k // 3 for k in range(8)]
        # The work follows the bounding box, which an open shape fills only thinly.
        cells = np.ptp(shape.surface(shape.equivalent_radius), axis=(0, 1)).prod() / shape.volume
        largest = _LARGEST_BOX * (_FEW_STEPS if self.can_borrow else 1)
        most = min(largest, memory / 2 / convolution_bytes(1, 8)) / cells
        most = min(most, memory / 2 / BYTES_PER_DIPOLE)
        if self.settings.method == "dense":
            most = min(most, _MOST_DENSE)
        return sorted({size for size in sizes if size <= most}) or sizes[:1]

    def wanted_size(self, size: int, excess: float) -> float:
        if not self._is_open:
            return super().wanted_size(size, excess)
        return size * (excess / _OPEN_AIM) ** 3  # its necks converge only as the cells' width

    def next_size(self, size: int, wanted: float, sizes: list[int]) -> int:
        if not self._is_open:
            return super().next_size(size, wanted, sizes)
        return round(min(np.clip(wanted, 1.5 * size, _LONGEST_STEP * size), sizes[-1]))

    @property
    def can_borrow(self) -> bool:
        """Far from resonance, a coarse lattice errs as a change of its one material would."""
        is_plain = self.settings.n_parts == 1 and not self.shape.upright[0].as_cells
        return self.name == "smooth" and is_plain and self.settings.is_off_resonance

    def lender(self, result: Result) -> int | None:
        size = max(result.n_dipoles // _BORROWED_FROM, _LEAST_LENDER)
        return size if self.can_borrow and result.n_dipoles > 2 * size else None

    def obstacle(self) -> str:
        cause = (
            "The stepped surface of a dipole lattice has spurious resonances, so the discrete "
            "dipole approximation converges only slowly."
        )
        shape = self.shape
        if self.settings.anisotropic or shape.upright[0].as_cells or shape.n_bodies > 1:
            return cause
        return f'{cause} Boundary elements converge faster: use scheme="surface".'


def dipole_plan(dipoles: Dipoles, scheme: str, settings: Settings, turn: Floats = _UPRIGHT) -> Plan:
    size = max(1, round(dipoles.volumes.sum())) if dipoles.on_lattice else len(dipoles)
    dtype = np.float32 if settings.tolerance >= _SINGLE_PRECISION_DOWN_TO else np.float64
    made = {"scheme": scheme, "n_dipoles": size}
    system = partial(dipole_system, dipoles, dtype, settings.anisotropic)
    return Plan(made, lambda: turned(system(), turn), _DENSE_UP_TO)


def make_dipoles(shape: Shape, n_dipoles: int | None, scheme: str, method: str) -> Dipoles:
    """Discretize the shape if the solve fits in memory, and warn if a part's volume is far off."""
    wanted = default_dipoles(shape) if n_dipoles is None else count("n_dipoles", n_dipoles)
    n = subdivision(shape, wanted) ** 3 * default_dipoles(shape) or wanted
    if method == "dense":
        job = f'method="dense" with {n:,} dipoles'
        require_memory(dense_bytes(3 * n), job, 'Use method="lanczos", or fewer dipoles.')
    least = BYTES_PER_DIPOLE * n + convolution_bytes(n, 4)
    require_memory(least, f"Solving {n:,} dipoles", "Use fewer dipoles: lower n_dipoles.")
    dipoles = discretize(shape, wanted, scheme)
    shares = np.bincount(dipoles.labels, dipoles.volumes, len(shape.shares)) / dipoles.volumes.sum()
    misses = np.abs(shares / shape.shares - 1)
    if misses.max() > 0.2:
        warn(
            f"The part {shape.parts[misses.argmax()]!r} is too small or too thin for the dipole "
            f"lattice: its volume is {misses.max():.0%} off. Raise n_dipoles.",
            LatticeWarning,
        )
    return dipoles
