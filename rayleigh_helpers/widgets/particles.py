"""The explorers' particles. Each is solved when it is first shown, and never again."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, partial

from scipy.spatial.transform import Rotation

from .._support.diagnostics import collected_warnings
from ..optics.illumination import Particle, distribution_of
from ..plots.style import COLORS, NEUTRAL
from ..results.modes import Modes
from ..shapes.aggregates import fractal_aggregate
from ..shapes.base import Shape
from ..shapes.gaussian import gaussian_sphere
from ..shapes.solids import Ellipsoidal, spheroid
from ..solver.exact import exact_modes
from ..solver.solve import solve

MONOMERS = 24  # few, so that a slider answers quickly
_TILT = Rotation.from_euler("y", 45, degrees=True)  # end on, a spheroid looks like a sphere
Menu = dict[str, tuple[Callable[[], Particle], str]]  # a name's particle and colour
Own = Particle | Shape | Mapping[str, Particle | Shape] | None


class Specimen:
    """A shape with the best modes so far. They are quick at first, and `improve` replaces them."""

    def __init__(self, shape: Shape) -> None:
        self.shape, self.is_final = shape, isinstance(shape, Ellipsoidal)
        self.modes = exact_modes(shape) if self.is_final else self._solve(600, 2)

    def improve(self) -> Modes:
        if not self.is_final:
            self.modes, self.is_final = self._solve(3000, 6), True
        return self.modes

    def _solve(self, n_triangles: int, order: int) -> Modes:
        with collected_warnings():  # the note under the picture gives the error
            if hasattr(self.shape, "centers"):
                return solve(self.shape, order=order, tolerance=0.03, progress=False)
            return solve(self.shape, n_triangles=n_triangles, progress=False)


@lru_cache(maxsize=1000)
def specimen(kind: str, *parameters: float, seed: int = 0) -> Specimen:
    if kind == "spheroid":
        return Specimen(spheroid(*parameters))
    if kind == "Gaussian sphere":
        return Specimen(gaussian_sphere(*parameters, seed=seed) if parameters[0] else spheroid(1))
    with collected_warnings():  # so few monomers cannot quite keep a compact scaling law
        return Specimen(fractal_aggregate(MONOMERS, *parameters, seed=seed))


def _modes(kind: str, *parameters: float, seed: int = 0) -> Modes:
    return specimen(kind, *parameters, seed=seed).improve()


def standard_menu() -> Menu:
    cigar = _modes("spheroid", 0.5).rotated(_TILT)
    return {
        "sphere": (partial(_modes, "spheroid", 1), COLORS["sphere"]),
        "spheroid, a/b = 0.5": (lambda: cigar, COLORS["prolate"]),
        "Gaussian sphere": (
            partial(_modes, "Gaussian sphere", 0.3, 20, seed=1),
            COLORS["gaussian"],
        ),
        "aggregate": (partial(_modes, "aggregate", 1.8, seed=1), COLORS["aggregate"]),
    }


def own_menu(own: Own) -> Menu:
    """The user's particles: one, or several by name."""
    menu: Menu = {}
    named = own if isinstance(own, Mapping) else {} if own is None else {"your own": own}
    for index, (name, given) in enumerate(named.items()):
        particle = solve(given, accuracy=0.05) if isinstance(given, Shape) else given
        distribution_of(particle)  # refuses anything else now, and not at the first click
        color = NEUTRAL[index % len(NEUTRAL)]
        menu[str(name)] = (partial(lambda kept: kept, particle), color)
    return menu
