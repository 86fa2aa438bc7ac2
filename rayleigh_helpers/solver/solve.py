"""From a shape to its modes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, choice, count, within
from .._support.progress import Progress
from .._support.slips import given_indices
from ..results.modes import Modes
from ..shapes.base import Shape, require_shape
from .eigen.settings import METHODS, Settings, sharp_band
from .refine import refined
from .schemes import SCHEMES, best_scheme


def solve(
    shape: Shape,
    n_dipoles: int | None = None,
    *,
    accuracy: float | None = None,
    m: ArrayLike | None = None,
    scheme: str | None = None,
    n_triangles: int | None = None,
    order: int | None = None,
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Modes:
    """The form factors and weights of a shape. Do this once, for all materials and sizes.

    Args:
        n_dipoles: the particle's volume in cells. None is a lattice shape's own cells,
            and 3000 for other shapes.
        accuracy: the band error to stay below, such as 0.01 for 1 %. The scheme is chosen, unless
            one is named, and refined until its measured error is that small. If that is out of
            reach, the best result comes with a warning.
        m: the indices, relative to the host, at which `accuracy` must hold. None is a band as
            sharp as SiC's.
        scheme: "surface" (boundary elements), "multipole" (spheres, with their contacts),
            "smooth" (a lattice, and the default), "point" (that of Min et al. 2006), "monomer"
            (one dipole for each sphere), or "exact" (a closed form).
        n_triangles: about how many the surface scheme uses. None is 2000.
        order: the highest multipole that all spheres exchange. None is 6.
        method: "dense" finds all modes. "lanczos" finds a shorter list with the same
            optics, far faster. "auto" is dense for small problems.
        tolerance: where Lanczos stops: the relative error allowed over a band as sharp as
            SiC's. Lower it for sharper bands. It says nothing of the scheme's own error.
        progress: show a bar after two seconds.

    >>> import rayleigh_helpers as rh
    >>> modes = rh.solve(rh.rod(4), accuracy=0.01)
    >>> modes.scheme, round(modes.distribution().mean, 4)
    ('surface', 0.3333)
    """
    request = make_request(n_dipoles, accuracy, m, scheme, n_triangles, order, method, tolerance)
    return request.solve(shape, progress)


@dataclass(frozen=True, eq=False)
class Request:
    """The keywords of `solve`, checked."""

    scheme: str | None
    size: int | None
    method: str
    tolerance: float
    accuracy: float | None
    m: Complexes

    def solve(self, shape: Shape, progress: bool) -> Modes:
        require_shape(shape)
        with Progress("Solving", show=progress) as bar:
            name = self.scheme or best_scheme(shape)
            settings = Settings(self.method, self.tolerance, bar, self.accuracy, self.m)
            scheme = SCHEMES[name][0](shape, name, settings)
            if self.accuracy is None:
                modes = scheme.modes(self.size)
            else:
                modes = refined(scheme, self.accuracy, self.m, bar)
            return replace(modes, extent=shape.extent)


def make_request(
    n_dipoles: int | None,
    accuracy: float | None,
    m: ArrayLike | None,
    scheme: str | None,
    n_triangles: int | None,
    order: int | None,
    method: str,
    tolerance: float,
) -> Request:
    if scheme is not None:
        choice("scheme", scheme, SCHEMES)
    elif accuracy is None:
        scheme = (
            "surface" if n_triangles is not None else "smooth" if order is None else "multipole"
        )
    size = None
    sizes = {"n_dipoles": n_dipoles, "n_triangles": n_triangles, "order": order}
    for keyword, value in sizes.items():
        if value is None:
            continue
        size = count(keyword, value)
        if accuracy is not None or scheme is None:
            raise ValueError(f"accuracy chooses {keyword} itself: pass one of them, not both")
        if SCHEMES[scheme][1] != keyword:
            raise ValueError(f'{keyword} must be None with scheme="{scheme}", got {value}')
    if accuracy is not None:
        accuracy = within("accuracy", accuracy, 1e-12, np.inf)
        if accuracy >= 1:
            raise ValueError(f"accuracy must be below 1 (0.01 is 1 %), got {accuracy:g}")
    elif m is not None:
        raise ValueError("m says where an accuracy must hold: pass accuracy= too, such as 0.01")
    if hasattr(m, "refractive_index"):
        raise ValueError("m must be refractive indices: pass material.refractive_index(wavelength)")
    indices = sharp_band() if m is None else given_indices(m).ravel()
    if not indices.size:
        raise ValueError("m is empty: pass at least one refractive index, or None")
    method, tolerance = (
        choice("method", method, METHODS),
        within("tolerance", tolerance, 1e-12, 0.5),
    )
    return Request(scheme, size, method, tolerance, accuracy, indices)
