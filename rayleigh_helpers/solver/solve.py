"""From a shape to its modes."""

from __future__ import annotations

from .._support.checks import choice, count, within
from .._support.progress import Progress
from ..results.modes import Modes
from ..shapes.base import Shape, require_shape
from .lattice.scheme import lattice_modes

SCHEMES = ("smooth", "point", "monomer")
METHODS = ("auto", "dense", "lanczos")


def solve(
    shape: Shape,
    n_dipoles: int | None = None,
    *,
    scheme: str = "smooth",
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Modes:
    """The form factors and weights of a shape. Do this once, for all materials and sizes.

    Args:
        n_dipoles: the particle's volume in cells. None is a lattice shape's own cells,
            and 3000 for other shapes.
        scheme: "smooth" (accurate), "point" (that of Min et al. 2006), or "monomer"
            (one dipole for each sphere of a cluster).
        method: "dense" finds all 3N modes. "lanczos" finds a shorter list with the same
            optics, far faster. "auto" is dense up to 250 dipoles.
        tolerance: where Lanczos stops: the relative error allowed over a band as sharp as
            SiC's. Lower it for sharper bands. It says nothing of the lattice's own error.
        progress: show a bar after two seconds.

    >>> import rayleigh_helpers as rh
    >>> modes = rh.solve(rh.sphere())
    >>> round(modes.distribution().mean, 4)
    0.3333
    """
    require_shape(shape)
    check_options(n_dipoles, scheme, method, tolerance)
    with Progress("Solving", show=progress) as bar:
        return lattice_modes(shape, n_dipoles, scheme, method, tolerance, bar)


def check_options(n_dipoles: int | None, scheme: str, method: str, tolerance: float) -> None:
    if n_dipoles is not None:
        count("n_dipoles", n_dipoles)
    choice("scheme", scheme, SCHEMES)
    choice("method", method, METHODS)
    within("tolerance", tolerance, 1e-12, 0.5)
