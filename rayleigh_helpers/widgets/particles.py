"""The explorers' particles. Each is solved when it is first shown, and never again."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, partial

from scipy.spatial.transform import Rotation

from .._support.diagnostics import collected_warnings
from ..optics.illumination import Particle, distribution_of
from ..plots import COLORS
from ..results.modes import Modes
from ..shapes.aggregates import fractal_aggregate
from ..shapes.base import Shape
from ..shapes.gaussian import gaussian_sphere
from ..shapes.solids import spheroid
from ..solver.exact import exact_modes
from ..solver.solve import solve

MONOMERS, DIPOLES = 100, 2400  # few, so that a slider answers quickly
_TILT = Rotation.from_euler("y", 45, degrees=True)  # end on, a spheroid looks like a sphere
Menu = dict[str, tuple[Callable[[], Particle], str]]  # a name's particle and colour
Own = Particle | Shape | Mapping[str, Particle | Shape] | None


@lru_cache(maxsize=1000)
def solved(kind: str, *parameters: float, seed: int = 0) -> tuple[Shape, Modes]:
    shape: Shape
    if kind == "spheroid":
        return (shape := spheroid(*parameters)), exact_modes(shape)
    if kind == "Gaussian sphere":
        return (shape := gaussian_sphere(*parameters, seed=seed)), solve(
            shape, DIPOLES, progress=False
        )
    with collected_warnings():  # the picture's title gives the miss
        shape = fractal_aggregate(MONOMERS, *parameters, seed=seed)
    return shape, solve(shape, scheme="monomer", progress=False)


def _modes(kind: str, *parameters: float, seed: int = 0) -> Modes:
    return solved(kind, *parameters, seed=seed)[1]


def standard_menu() -> Menu:
    return {
        "sphere": (partial(_modes, "spheroid", 1), COLORS["sphere"]),
        "spheroid, a/b = 0.5": (lambda: _modes("spheroid", 0.5).rotated(_TILT), COLORS["prolate"]),
        "Gaussian sphere": (
            partial(_modes, "Gaussian sphere", 0.3, 10, seed=1),
            COLORS["gaussian"],
        ),
        "aggregate": (partial(_modes, "aggregate", 1.8, seed=1), COLORS["aggregate"]),
    }


def own_menu(own: Own) -> Menu:
    """The user's particles: one, or several by name."""
    menu: Menu = {}
    named = own if isinstance(own, Mapping) else {} if own is None else {"your own": own}
    for index, (name, given) in enumerate(named.items()):
        particle = solve(given) if isinstance(given, Shape) else given
        distribution_of(particle)  # refuses anything else now, and not at the first click
        color = (COLORS["other"], "#882255", "#999933", "#332288")[index % 4]
        menu[str(name)] = (partial(lambda kept: kept, particle), color)
    return menu
