"""From a shape to its modes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, choice, count, within
from .._support.progress import Progress
from .._support.slips import given_indices
from ..results.composite import Composite, Indices
from ..results.modes import Modes
from ..shapes.base import Shape, require_shape
from .eigen.settings import METHODS, Settings, sharp_band
from .refine import refined
from .schemes import SCHEMES, Scheme, best_scheme, plain_scheme
from .several import SeveralMaterials, indices_of_parts, yardstick


def solve(
    shape: Shape,
    n_dipoles: int | None = None,
    *,
    accuracy: float | None = None,
    m: ArrayLike | Indices | None = None,
    scheme: str | None = None,
    n_triangles: int | None = None,
    order: int | None = None,
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Any:
    """The `Modes` of a shape. Do this once, for all materials and sizes.

    A shape with parts gives a `Composite`. A coated one takes the surface scheme by default.

    Args:
        n_dipoles: the particle's volume in cells. None is a lattice shape's own cells,
            and 3000 for other shapes.
        accuracy: the band error to stay below, such as 0.01 for 1 %. The scheme is chosen, unless
            one is named, and refined until its measured error is that small. If that is out of
            reach, the best result comes with a warning.
        m: the indices, relative to the host, at which `accuracy` must hold. None is a band as
            sharp as SiC's. For a shape with parts, a dict with the indices of each.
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
    m: Complexes | Indices | None

    def solve(self, shape: Shape, progress: bool) -> Modes | Composite:
        require_shape(shape)
        name = self.scheme or (best_scheme(shape) if self.accuracy else plain_scheme(shape))
        with Progress("Solving", show=progress) as bar:
            scheme, m = self._scheme(shape, name, bar)
            if self.accuracy is None:
                modes = scheme.modes(self.size)
            else:
                modes = refined(scheme, self.accuracy, m, bar)
            return replace(modes, extent=shape.extent)

    def _scheme(self, shape: Shape, name: str, bar: Progress) -> tuple[Scheme, Complexes]:
        """With the indices at which it is judged."""
        settings = partial(Settings, self.method, self.tolerance, bar, self.accuracy)
        if shape.parts:
            given = indices_of_parts(shape, self.m)
            m = yardstick(len(shape.parts)) if given is None else given[:: len(given) // 150 + 1]
            return SeveralMaterials(shape, name, settings(m.ravel()), given), m
        if isinstance(self.m, Mapping):
            raise ValueError(f"m names parts, and {shape!r} is of one material: pass its indices")
        m = sharp_band() if self.m is None else self.m
        return SCHEMES[name][0](shape, name, settings(m)), m


def make_request(
    n_dipoles: int | None,
    accuracy: float | None,
    m: ArrayLike | Indices | None,
    scheme: str | None,
    n_triangles: int | None,
    order: int | None,
    method: str,
    tolerance: float,
) -> Request:
    if scheme is not None:
        choice("scheme", scheme, SCHEMES)
    elif accuracy is None and (n_dipoles, n_triangles, order) != (None, None, None):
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
    elif m is not None and not isinstance(m, Mapping):
        raise ValueError("m says where an accuracy must hold: pass accuracy= too, such as 0.01")
    indices: Complexes | Indices | None = None
    if isinstance(m, Mapping):
        indices = {part: _indices(values) for part, values in m.items()}
    elif m is not None:
        indices = _indices(m).ravel()
    method, tolerance = (
        choice("method", method, METHODS),
        within("tolerance", tolerance, 1e-12, 0.5),
    )
    return Request(scheme, size, method, tolerance, accuracy, indices)


def _indices(m: ArrayLike) -> Complexes:
    if hasattr(m, "refractive_index"):
        raise ValueError("m must be refractive indices: pass material.refractive_index(wavelength)")
    if not (indices := given_indices(m)).size:
        raise ValueError("m is empty: pass at least one refractive index, or None")
    return indices
