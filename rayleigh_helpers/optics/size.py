"""Whether a particle is small enough, from the first terms that the Rayleigh formulas leave out."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats
from .._support.diagnostics import SizeWarning, warn
from ..results.response import inverse_susceptibility
from ..shapes.extent import Extent
from .illumination import Illumination

Mean = Callable[[Complexes], Complexes]  # ᾱ at other indices
RAYLEIGH_LIMIT = 0.3  # of |m|x; beyond it, further terms follow the first closely
_LIMIT = 0.1
_CAUSES = {
    "extent": "the particle's extent, as its far ends scatter out of phase",
    "eddy": "eddy currents, which the magnetic field drives",
    "shift": "the shift and the radiation damping of a resonance",
}


def size_errors(
    mean_at: Mean, extent: Extent, light: Illumination, alpha: Complexes, phase: ArrayLike | None
) -> dict[str, tuple[Floats, Floats]]:
    """For each cause, the relative change of the absorption and of the scattering.

    `phase` is the mean of (q·r)² over x², where q is the change of the wave vector. None is the
    mean over all directions and orientations.
    """
    x, m, alpha = np.broadcast_arrays(light.k * light.radius, light.m, alpha)
    phase = 2 / 3 * extent.gyration if phase is None else np.asarray(phase)
    eddy = extent.loops * x**2 * (np.where(np.isinf(m), 0, m) ** 2).imag
    s = np.broadcast_to(inverse_susceptibility(light.indices), (*x.shape, light.indices.shape[-1]))
    return {
        "extent": (0 * x, -phase * x**2),
        "eddy": (eddy / np.where(alpha.imag > 0, alpha.imag, np.inf), 0 * x),
        "shift": _retardation(mean_at, extent, x, s, alpha),
    }


def _retardation(
    mean_at: Mean, extent: Extent, x: Floats, s: Complexes, alpha: Complexes
) -> tuple[Floats, Floats]:
    """A mode's own field arrives late, which lowers its L by c(1 - L). It also radiates.

    The parts' s are along the last axis.
    """
    c = np.minimum(extent.closeness / 3 * x**2, 1)  # gives a sphere Mie's 4x²/15
    distance = np.abs(s + np.clip(-s.real, 0, 1))  # from the nearest possible resonance
    shift = c[..., None] * np.abs(1 + np.where(np.isinf(s), 0, s))
    matters = np.any((shift > 0.01 * distance) & (s != 0), axis=-1)
    absorption, scattering = np.zeros(x.shape), np.zeros(x.shape)
    c, x, s, alpha = c[matters], x[matters], s[matters], alpha[matters]
    moved = (np.where(np.isinf(s), 1e15, s) - c[:, None]) / (1 + c[:, None])  # as if every L had
    late = mean_at(np.sqrt(1 + 1 / (moved - 1e-12j))) / (1 + c)
    damping = np.abs(1 - 2j / 9 * x**3 * late) ** -2
    lossy = alpha.imag > 0
    absorption[matters] = lossy * (damping * late.imag / np.where(lossy, alpha.imag, 1) - 1)
    # With loss, Σ w |χ/(1 + Lχ)|² is Im ᾱ/|Im s|, so the scattering changes as the absorption does.
    square = damping * np.abs(late) ** 2 / np.maximum(np.abs(alpha) ** 2, 1e-300)
    scattering[matters] = np.where(lossy, absorption[matters], square - 1)
    return absorption, scattering


def check_size(
    mean_at: Mean, extent: Extent, light: Illumination, alpha: Complexes, phase: ArrayLike | None
) -> None:
    """Warn where the size changes the result by about 10 %. Each size counts as it contributes."""

    def overall(absorption: Floats, scattering: Floats) -> Floats:
        parts = light.mean(absorption, by=light.volume), light.mean(scattering, by=light.volume**2)
        return np.maximum(*map(np.abs, np.broadcast_arrays(*parts)))

    def place(values: Floats) -> str:
        wavelength, values = np.broadcast_arrays(light.wavelength, values)
        return f"{wavelength.flat[values.argmax()]:.4g} µm"

    if not np.prod(light.shape):
        return
    changes = size_errors(mean_at, extent, light, alpha, phase)
    errors = {cause: overall(*change) for cause, change in changes.items()}
    together = overall(*np.sum([np.broadcast_arrays(*pair) for pair in changes.values()], axis=0))
    ranked = sorted(errors, key=lambda cause: -errors[cause].max())
    notes = []
    worst = max(together.max(), errors[ranked[0]].max())
    if worst > _LIMIT:
        named = ranked[:1] + [cause for cause in ranked[1:] if errors[cause].max() > _LIMIT]
        amount = f"about {worst:.0%}" if worst < 1 else "a factor of 2 or more"
        causes = "; ".join(f"{_CAUSES[cause]} (at {place(errors[cause])})" for cause in named)
        notes.append(f"The result may be off by {amount}, because of {causes}.")
    size = np.broadcast_to(np.maximum(np.abs(light.m), 1) * light.k * light.radius, light.shape)
    beyond = overall(*[1.0 * (size > RAYLEIGH_LIMIT)] * 2) > _LIMIT
    if beyond.any():
        size = np.where(beyond, light.mean(size, by=light.volume**2), 0)
        lead = "reaches" if light.numbers is None else "of the sizes that scatter most is"
        notes.append(
            f"|m|·2π·radius/λ {lead} {size.max():.3g} at {place(size)}, and the Rayleigh domain "
            f"ends at {RAYLEIGH_LIMIT}."
        )
    if notes:
        warn(
            f"The particle is too large. {' '.join(notes)} Use solve(shape, finite_size=True), "
            "and pass that result itself, as its P(L) is static. Or check the radius: it is in µm.",
            SizeWarning,
        )
