"""`solve`: check the arguments, choose a numerical method, and find a shape's eigenmodes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, choice, count, flag, within
from .._support.progress import Progress
from .._support.slips import given_indices
from ..results.particles.base import Result
from ..results.particles.composite import Indices, stacked_indices
from ..shapes.base import Shape, require_shape
from .diagonalize import Solver
from .eigen.settings import METHODS, Settings
from .exact import exact_crystal, exact_modes, is_ellipsoid, with_retardation_of
from .goal import Goal
from .refine import refined
from .schemes import SCHEMES, best_scheme, crystal_scheme, default_scheme, surroundings_scheme
from .substrate import gap_below, sample_contrasts

_OFF_RESONANCE = 1.5 + 0.1j


def solve(
    shape: Shape,
    n_dipoles: int | None = None,
    *,
    accuracy: float | None = None,
    m: ArrayLike | Indices | None = None,
    finite_size: bool = False,
    anisotropic: bool = False,
    substrate: bool = False,
    scheme: str | None = None,
    n_triangles: int | None = None,
    order: int | None = None,
    method: str = "auto",
    tolerance: float = 0.01,
    progress: bool = True,
) -> Any:
    """Find the quasistatic eigenmodes of a shape, which then serve every material and size.

    `cross_sections` and the other optical functions also take the shape itself, and make all of
    these choices for you. Use `solve` to keep a particle for many uses, or to study a method.

    Args:
        shape: such as `rod(4)` or `read_shape(path)`, in any unit of length.
        n_dipoles: for the discrete dipole approximation (DDA), the particle's volume in lattice
            cells. None is 3000, or the shape's own cells if it is made of cells.
        accuracy: the relative error allowed in the absorption summed over the indices `m` (for a
            lossless material, in the polarizability), such as 0.01 for 1 %. A scheme is chosen,
            unless one is named, and refined until its estimated error is that small. Failing that,
            the best result comes with a warning.
        m: the refractive indices n + ik, relative to the host, at which `accuracy` must hold.
            None is a resonance as narrow as SiC's phonon band. For a composite particle, a dict
            with the indices of each part. An array means many materials; a tensor needs
            `anisotropic=True`, and `crystal` in the optical functions.
        finite_size: include retardation, for all sizes at once. The optics then hold up to a size
            parameter 2π·radius/λ of about 1.5, and warn beyond their range. `accuracy` is then
            also checked at a moderate size, and a spectrum's error includes that of its own size.
        anisotropic: solve for a crystal whose axes lie along the shape's, in closed form for an
            ellipsoid and else by the DDA. `m` is then (..., 3), and may come without `accuracy`.
            Pass it, as the solve is then quicker and more accurate.
        substrate: also keep the particle's image in the plane z = 0, so that `cross_sections` can
            put any substrate below it. Place the shape with `resting`. This takes boundary
            elements, and includes `finite_size`. `accuracy` is checked above glass.
        scheme: the numerical method. "surface" is the boundary element method, and the default
            for a composite solid. "smooth" is the DDA with partly filled cells, and the default for
            the rest. "point" is the DDA of Min et al. (2006). For clusters of spheres, "multipole"
            is the multipole expansion, and "monomer" one dipole each. "exact" is a closed form.
        n_triangles: about how many boundary elements to use. None is 2000.
        order: the highest multipole order that couples all spheres. None is 6.
        method: the eigensolver. "dense" finds all modes. "lanczos" finds a shorter list with the
            same optics, far faster. "auto" is dense for small problems.
        tolerance: the relative error at which the Lanczos iteration stops, over a resonance as
            narrow as SiC's. Lower it for narrower ones. It excludes the discretization error.
        progress: show a bar after two seconds.

    Returns:
        `Modes` for one isotropic material, or a `Composite` for a composite particle or a crystal.
        Its `error` comes from a second, coarser solve, which it keeps as `twin`.

    >>> import rayleigh_helpers as rh
    >>> modes = rh.solve(rh.rod(4), accuracy=0.01)
    >>> modes.scheme, round(modes.distribution().mean, 4)
    ('surface', 0.3333)
    """
    request = make_request(
        n_dipoles,
        accuracy,
        m,
        scheme,
        n_triangles,
        order,
        method,
        tolerance,
        finite_size,
        anisotropic,
        substrate,
    )
    return request.solve(shape, progress)


@dataclass(frozen=True, eq=False)
class Request:
    """The keywords of `solve`, checked."""

    scheme: str | None
    size: int | None
    method: str
    tolerance: float
    accuracy: float | None
    m: Any  # checked indices, or a dict of them
    finite_size: bool
    anisotropic: bool
    substrate: Complexes | None = None  # relative indices to prepare for, beside the usual ones
    points: Floats | None = None  # at which the field is wanted

    def solve(self, shape: Shape, progress: bool) -> Result:
        require_shape(shape)
        with Progress("Solving", show=progress) as bar:
            return self.solve_for(shape, self._indices_for(shape), bar)

    def solve_for(
        self, shape: Shape, m: Complexes | None, bar: Progress, goal: Goal | None = None
    ) -> Result:
        """Solve for the indices `m`, [point, material]. A `goal` decides on retardation."""
        around: dict[str, Any] = {"points": self.points}
        if self.substrate is not None:
            gap = gap_below(shape, self.substrate)
            around |= {"gap": gap, "contrasts": sample_contrasts(self.substrate, gap)}
        if self.substrate is not None or self.points is not None:
            name = surroundings_scheme(self.scheme, self.anisotropic)
        elif self.anisotropic:
            name = crystal_scheme(shape, self.scheme)
        else:
            name = self.scheme or (
                best_scheme(shape, m) if self.accuracy else default_scheme(shape)
            )
        exact, accuracy, recorded = None, self.accuracy, goal.accuracy if goal else self.accuracy
        if name == "exact":
            exact = exact_crystal(exact_modes(shape)) if self.anisotropic else exact_modes(shape)
            if not (goal.needs_retardation(exact) if goal else self.finite_size):
                return replace(exact, accuracy=recorded)
            # Retardation has no closed form, so it comes from a solve of the shape.
            name = "smooth" if self.anisotropic else "surface"
            accuracy = accuracy or (None if self.anisotropic else self.tolerance)
        n_labels = len(shape.shares) * (3 if self.anisotropic else 1)
        asked = accuracy, m, n_labels, self.finite_size, self.anisotropic
        settings = Settings(self.method, self.tolerance, bar, *asked, **around)
        goal = goal or (Goal(settings.m, accuracy, self.finite_size) if accuracy else None)
        if exact and is_ellipsoid(shape):
            # Uniform fields solve an ellipsoid exactly, so the reduced basis needs no resonances.
            settings = replace(settings, given=np.full((1, n_labels), _OFF_RESONANCE))
        solver = Solver(SCHEMES[name](shape, name, settings))
        if goal:
            result = refined(solver, goal, exact)
        else:
            result = solver.result(self.size)
            result = solver.with_retardation(result) if self.finite_size else result
            result = with_retardation_of(result, exact, shape) if exact else result
        return replace(result, accuracy=recorded, extent=shape.extent, radius_um=shape.radius_um)

    def _indices_for(self, shape: Shape) -> Complexes | None:
        """The indices as [point, material], where a crystal's axes count as materials."""
        if self.m is None:
            return None
        if isinstance(self.m, Mapping) and not shape.parts:
            raise ValueError(
                f"m is a dict of parts, but {shape!r} is of one material: pass its indices alone"
            )
        m = stacked_indices(shape.parts, self.m, {}, self.anisotropic)
        return m.reshape(-1, m.shape[-1])


def make_request(
    n_dipoles: int | None = None,
    accuracy: float | None = None,
    m: ArrayLike | Indices | None = None,
    scheme: str | None = None,
    n_triangles: int | None = None,
    order: int | None = None,
    method: str = "auto",
    tolerance: float = 0.01,
    finite_size: bool = False,
    anisotropic: bool = False,
    substrate: bool = False,
) -> Request:
    if scheme is not None:
        choice("scheme", scheme, [*SCHEMES, "exact"])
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
        if scheme == "exact" or SCHEMES[scheme].keyword != keyword:
            raise ValueError(f'{keyword} must be None with scheme="{scheme}", got {value}')
    if accuracy is not None:
        accuracy = checked_accuracy(accuracy)
    elif m is not None and not isinstance(m, Mapping) and not anisotropic:
        raise ValueError(
            "m gives the refractive indices at which an accuracy must hold: "
            "pass accuracy= too, such as 0.01"
        )
    tolerance = within("tolerance", tolerance, 1e-12, 0.5)
    if not isinstance(substrate, bool | np.bool_):
        raise ValueError(
            f"substrate must be True or False, got {substrate!r:.80}. One solve serves every "
            "substrate, so name its material in cross_sections."
        )
    flags = flag("finite_size", finite_size) or bool(substrate), flag("anisotropic", anisotropic)
    below = np.zeros(0, complex) if substrate else None
    method = choice("method", method, METHODS)
    return Request(scheme, size, method, tolerance, accuracy, _indices(m), *flags, below)


def checked_accuracy(accuracy: float) -> float:
    accuracy = within("accuracy", accuracy, 1e-12, np.inf)
    if accuracy >= 1:
        raise ValueError(f"accuracy must be below 1 (0.01 is 1 %), got {accuracy:g}")
    return accuracy


def _indices(m: Any) -> Any:
    if m is None:
        return None
    if isinstance(m, Mapping):
        return {part: _indices(values) for part, values in m.items()}
    if hasattr(m, "refractive_index"):
        raise ValueError("m must be refractive indices: pass material.refractive_index(wavelength)")
    indices = given_indices(m)
    if not indices.size:
        raise ValueError("m is empty: pass at least one refractive index, or None")
    return indices
