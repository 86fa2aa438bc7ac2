"""The T-matrix in spherical waves, for programs that compute multiple scattering.

It is found about the particle's centre of mass, where it needs the fewest modes, and then moved to
the shape's origin. That leaves its Frobenius norm, and so its error, as it is.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import Complexes, Floats, count
from ..._support.diagnostics import AccuracyWarning, DataWarning, one_warning, warn
from ..._support.machine import require_memory
from ...results.particles.base import Result
from ...results.retardation.harmonics import DIPOLES, count_up_to
from ...results.retardation.spherical_waves import translated
from ...results.retardation.tmatrix import Interaction, TMatrix
from ...shapes.base import Shape
from ...shapes.properties.extent import Extent
from ..evaluation.answer import DEFAULT_ACCURACY, answer
from ..evaluation.observable import Observable, Quantity, ratio, real_columns
from ..inputs.cases import Case, cases_of
from ..inputs.illumination import Illumination, Matter, Substance
from ..inputs.thirds import is_birefringent
from .values import carrying

_LEFT_OUT = 1e-3  # of the norm, by the default order
_HIGHEST_OWN, _HIGHEST = 12, 30  # orders about the centre of mass, and about the origin
_COPIES = 24  # of the matrices, which the error estimate holds at once
_RECENTRE = "move the shape to the origin with shape.moved(-shape.centroid)"


class CentredTMatrix(Observable):
    """Its sums: the mean forward amplitude, and each element about the centre of mass."""

    is_oriented = needs_retardation = True

    def __init__(self, order: int) -> None:
        self.order, self.size = order, count_up_to(order)
        self.n_linear = 2 + 2 * self.size**2

    def sums(self, T: TMatrix) -> Floats:
        return self._moved(T, np.zeros(len(T.matrix)), np.zeros(3))

    def at_size(
        self, light: Illumination, member: Any, is_rough: bool = False
    ) -> Callable[[Interaction], Floats]:
        def sums(interaction: Interaction) -> Floats:
            T = interaction._replace(order=max(interaction.order, self.order)).t_matrix()
            return self._moved(T, interaction.within, -interaction.delay.centroid)

        return sums

    def _moved(self, T: TMatrix, x: Floats, position: Floats) -> Floats:
        elements = translated(T.matrix, x, position, self.size, is_real=True)
        forward = real_columns(np.einsum("pii", T.matrix) / DIPOLES)
        return np.hstack([forward, elements.reshape(len(x), self.size**2).view(float)])

    def quantities(self, sums: Floats) -> dict[str, Quantity]:
        norm = np.linalg.norm(sums[..., 2:], axis=-1)
        return {"T-matrix": Quantity(norm, norm)}

    def phase(self, extent: Extent) -> float:
        return extent.length + extent.gyration / 3


def t_matrix(
    particle: Shape | Result,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike | None = None,
    *,
    order: int | None = None,
    medium: Substance = 1,
    accuracy: float | None = None,
) -> Complexes:
    """The T-matrix about the shape's origin, from incident to scattered spherical waves.

    The conventions are those of treams and of the .tmat.h5 format, which `write_tmatrix` writes.
    Modes run over l from 1, then over m from -l to l, then over (electric, magnetic). A sphere has
    Mie's -a_l and -b_l on the diagonal. The arrays broadcast together.

    Given a shape, it includes retardation, and refines until the matrix as a whole has the
    `accuracy`. An element that is smaller than that error may be far off. A particle that was
    solved without retardation is an electric dipole, with radiation damping, at its centre of mass.

    Args:
        particle: one shape, or one solved particle.
        material: a name such as "gold", a Material, or refractive indices n + ik. For a particle
            with parts, a dict that has one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, in µm. It rescales the shape about its
            origin. None takes the shape's own lengths, as µm.
        order: the highest l, up to 30. None takes the lowest that leaves out under 0.1 % of the
            norm, which is higher for a particle far from the origin.
        medium: the transparent host: a name such as "water", a Material, or a real index.
        accuracy: for a shape, the relative error in the Frobenius norm to stay below. None is 0.02.

    Returns:
        A complex array of (..., n, n) without a unit, where n = 2·order·(order + 2). It also has
        the `error` of each matrix in the Frobenius norm, as (...), and the solved `particle`.

    >>> import rayleigh_helpers as rh
    >>> T = rh.t_matrix(rh.sphere(diameter=0.1), 1.5, wavelength=0.5, order=2)
    >>> T.shape
    (16, 16)
    >>> print(-T[0, 0].round(3))  # Mie's a₁
    (0.002-0.049j)
    """
    with one_warning():
        cases = cases_for(particle, material, wavelength, radius, medium)
        return t_matrix_of(particle, cases, order, accuracy)


def cases_for(
    particle: Any, material: Any, wavelength: ArrayLike, radius: Any, medium: Substance
) -> list[Case]:
    if not isinstance(particle, Shape | Result):
        raise ValueError(
            f"particle must be one shape or one solved particle, got {particle!r:.80}. A list, an "
            "Ensemble or a Distribution has no T-matrix: make a call for each particle, or join "
            "shapes that scatter together with union."
        )
    cases = cases_of(particle, material, wavelength, radius, medium, whole_tensor=True)
    if len(cases) > 1 and is_birefringent(cases[0].material, wavelength):
        raise ValueError(
            "The particle was not solved for anisotropic crystals, and the one-third rule gives no "
            "T-matrix. Pass the shape itself, or use solve(shape, anisotropic=True)."
        )
    return cases


def t_matrix_of(particle: Any, cases: list[Case], order: int | None, accuracy: float | None) -> Any:
    if order is not None and (order := count("order", order)) > _HIGHEST:
        raise ValueError(f"order must be at most {_HIGHEST}, got {order}")
    light = cases[0].light
    k, x = (np.broadcast_to(one, light.shape) for one in (light.k, light.k * light.radius))
    is_dipole = isinstance(particle, Result) and not particle.delay
    own = 1 if is_dipole else max(_own_order(x, particle.extent), min(order or 1, _HIGHEST_OWN))
    _require_memory(_COPIES * x.size, own)
    observable = CentredTMatrix(own)
    found = answer(particle, cases, observable, accuracy)

    elements = np.ascontiguousarray(found.sums[..., 2:]).view(complex)
    T = (2j / 3 * k[..., None] * elements).reshape(x.size, observable.size, observable.size)
    if is_dipole:  # without radiation damping, it would scatter more than it takes from the light
        T = np.linalg.solve(np.eye(observable.size) - T, T)
    T = _about_the_origin(T, x.ravel(), found.particle, order)
    error = 2 / 3 * k * found.errors["T-matrix"] if found.errors else None
    shaped: Any = T.reshape(*light.shape, *T.shape[1:])
    return carrying(shaped, error, found.particle)


def _own_order(x: Floats, extent: Extent) -> int:
    """Enough multipoles about the centre of mass.

    Beyond the order l, a wave with the phase φ at the rim has about φ^l/(2l - 1)!! left. A needle's
    rim is at √3 times its radius of gyration, and a compact particle's is nearer.
    """
    phase, orders = x.max(initial=0) * np.sqrt(3 * extent.gyration), np.arange(1, _HIGHEST_OWN)
    return max(2, 1 + int(np.sum(np.cumprod(phase / (2 * orders - 1)) > _LEFT_OUT)))


def _require_memory(n_matrices: int, order: int) -> None:
    job, advice = f"A T-matrix of the order {order}", "Pass fewer wavelengths at a time."
    require_memory(16.0 * n_matrices * count_up_to(order) ** 2, job, advice)


def _about_the_origin(T: Complexes, x: Floats, solved: Result, order: int | None) -> Complexes:
    if solved.centroid is None:
        warn(
            "This particle does not record where it lies, as it was saved by an earlier version or "
            "made from numbers. So the T-matrix is about its centre of mass, and not about its "
            "shape's origin. Pass the shape itself, or solve it again.",
            DataWarning,
        )
    position, whole = np.array(solved.centroid or (0.0, 0, 0)), _squared_norms(T)
    accuracy = solved.accuracy or DEFAULT_ACCURACY
    phase = x.max(initial=0) * np.linalg.norm(position)
    for highest in [order] if order else range(max(1, int(phase)), _HIGHEST + 1):
        _require_memory(2 * len(T), highest)
        moved = translated(T, x, position, count_up_to(highest))
        # All the modes together have the same norm about any point.
        lost = ratio(whole - _squared_norms(moved), whole).max(initial=0)
        if order and lost > accuracy:
            warn(
                f"order={order} leaves out about {100 * lost:.3g} % of the scattering. Raise it or "
                f"leave it out, or {_RECENTRE}.",
                AccuracyWarning,
            )
        if order or lost < np.clip(accuracy / 10, 1e-6, _LEFT_OUT) ** 2:
            return moved
    raise ValueError(
        f"The particle lies {phase / (2 * np.pi):.3g} wavelengths from the origin, so its T-matrix "
        f"needs an order above {_HIGHEST}. To avoid that, {_RECENTRE}."
    )


def _squared_norms(T: Complexes) -> Floats:
    return np.linalg.norm(T, axis=(1, 2)) ** 2
