"""Whether the Rayleigh limit holds, from the leading corrections for retardation.

They are of second order in the size parameter x = 2π·radius/λ: phase differences across the
particle, eddy currents, and the shift of a resonance. Radiation damping is included with the last.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._support.checks import Complexes, Floats
from ..._support.diagnostics import SizeWarning, warn
from ...results.particles.distributions import Distribution
from ...results.quasistatic.response import inverse_susceptibility
from ...shapes.properties.extent import Extent
from ..inputs.cases import Case
from ..inputs.illumination import Illumination
from .bands import where
from .observable import Observable
from .sample import Sample

RAYLEIGH_LIMIT = 0.3  # of |m|x; beyond it, further terms follow the first closely
_LIMIT = 0.1
_CAUSES = {
    "extent": "the particle's extent, as its far ends scatter out of phase",
    "eddy": "eddy currents, which the magnetic field drives",
    "shift": "the shift and the radiation damping of a resonance",
}


class _FirstTerms:
    """For each cause, the relative change of the absorption and of the scattering."""

    def __init__(
        self, case: Case, samples: Sequence[Sample], observable: Observable, least: float
    ) -> None:
        """A shift below `least` times the distance from the resonance is neglected."""
        self._members, self._dyad, light = case.members, observable.dyad, case.light
        self.extent = extent = Extent(*np.mean([one.extent for one in case.members], axis=0))
        alpha = np.mean([one.sums[..., 0] + 1j * one.sums[..., 1] for one in samples], axis=0)
        self.x, m, self.alpha = np.broadcast_arrays(light.k * light.radius, light.m, alpha)
        s = inverse_susceptibility(light.indices)
        self.s = np.broadcast_to(s, (*self.x.shape, s.shape[-1]))
        self.distance = np.abs(self.s + np.clip(-self.s.real, 0, 1))  # from any possible resonance
        self.absorbed = np.where(self.alpha.imag > 0, self.alpha.imag, np.inf)
        eddy = extent.loops * self.x**2 * (np.where(np.isinf(m), 0, m) ** 2).imag
        self.changes = {
            "extent": (0 * self.x, -observable.phase(extent) * self.x**2),
            "eddy": (eddy / self.absorbed, 0 * self.x),
            "shift": self._shift(least),
        }

    def _mean_at(self, m: Complexes) -> Complexes:
        return np.mean([np.tensordot(one.tensor(m), self._dyad) for one in self._members], axis=0)

    def _shift(self, least: float) -> tuple[Floats, Floats]:
        """A mode's own field is retarded, which lowers its L by c(1 - L). It also radiates."""
        x, s, alpha = self.x, self.s, self.alpha
        c = np.minimum(self.extent.closeness / 3 * x**2, 1)  # gives a sphere Mie's 4x²/15
        shift = c[..., None] * np.abs(1 + np.where(np.isinf(s), 0, s))
        matters = np.any((shift > least * self.distance) & (s != 0), axis=-1)
        absorption, scattering = np.zeros(x.shape), np.zeros(x.shape)
        if not matters.any():
            return absorption, scattering
        c, x, s, alpha = c[matters], x[matters], s[matters], alpha[matters]
        moved = (np.where(np.isinf(s), 1e15, s) - c[:, None]) / (1 + c[:, None])  # as if each L had
        late = self._mean_at(np.sqrt(1 + 1 / (moved - 1e-12j))) / (1 + c)
        damping = np.abs(1 - 2j / 9 * x**3 * late) ** -2
        lossy = alpha.imag > 0
        absorption[matters] = lossy * (damping * late.imag / np.where(lossy, alpha.imag, 1) - 1)
        # With loss, Σ w |χ/(1 + Lχ)|² is Im ᾱ/|Im s|, so the scattering changes as the absorption.
        square = damping * np.abs(late) ** 2 / np.maximum(np.abs(alpha) ** 2, 1e-300)
        scattering[matters] = np.where(lossy, absorption[matters], square - 1)
        return absorption, scattering


def left_out(case: Case, sample: Sample, observable: Observable) -> Floats:
    """[..., sum]: by how much retardation may change a quasistatic sample, at the most.

    The moduli of the leading corrections are added, with smaller ones that `check_size` omits.
    """
    terms = _FirstTerms(case, [sample], observable, least=1e-4)
    absorption, scattering = np.sum(np.abs(list(terms.changes.values())), axis=0)
    x, extent, s = terms.x, terms.extent, np.where(np.isinf(terms.s), 1, terms.s)
    # The field's gradient drives dark modes, which at worst are at their resonance.
    response = np.max(np.abs(s.imag) / (terms.distance**2 + 1e-300), axis=-1)
    absorption = absorption + extent.gyration / 3 * x**2 * response / terms.absorbed
    # The magnetic dipole, over the electric one. It interferes only in single directions.
    chi = np.max(1 / np.abs(s).clip(1e-30), axis=-1)
    magnetic = np.minimum(chi * extent.loops * x**2, 1.5) / (np.abs(terms.alpha) + 1e-100)
    scattering = scattering + (2 * magnetic if observable.is_angular else magnetic**2)
    if observable.is_angular and observable.is_oriented and case.members[0].scheme != "exact":
        # Without a centre of symmetry, the polarization has a phase that is linear in x.
        loss = np.abs(terms.alpha.imag) / (np.abs(terms.alpha) + 1e-300)
        scattering = scattering + 2 * x * np.sqrt(extent.gyration) * loss
    linear = scattering if observable.is_angular else absorption
    is_linear = np.arange(sample.sums.shape[-1]) < observable.n_linear
    return sample.sums * np.where(is_linear, linear[..., None], scattering[..., None]).clip(max=1)


def check_size(
    cases: Sequence[Case], samples: Sequence[Sequence[Sample]], observable: Observable
) -> None:
    """Warn where retardation would change a quasistatic result by about 10 %."""
    light = cases[0].light
    each = [_shares(*pair, observable) for pair in zip(cases, samples, strict=True)]
    shares = {name: np.max([one[name] for one in each], axis=0) for name in each[0]}
    ranked = sorted(_CAUSES, key=lambda cause: -shares[cause].max())
    worst = np.maximum(shares["together"], shares[ranked[0]])
    notes = []
    if worst.max() > _LIMIT:
        named = ranked[:1] + [cause for cause in ranked[1:] if shares[cause].max() > _LIMIT]
        amount = f"about {worst.max():.0%}" if worst.max() < 1 else "a factor of 2 or more"
        causes = "; ".join(_CAUSES[cause] for cause in named)
        notes.append(f"It may be off by {amount}, because of {causes}.")
    if shares["size"].any():
        lead = "reaches" if light.numbers is None else "for the sizes that scatter most is"
        notes.append(
            f"The size parameter inside the material, |m|·2π·radius/λ, {lead} "
            f"{shares['size'].max():.3g}, and the Rayleigh limit holds up to {RAYLEIGH_LIMIT}."
        )
    if notes:
        doubtful = (worst > _LIMIT) | (shares["size"] > 0)
        warn(
            f"The particle is too large for a quasistatic result {where(light, doubtful)}. "
            f"{' '.join(notes)} {_advice(cases[0].members[0])} Or check the radius: it is in µm.",
            SizeWarning,
        )


def _shares(case: Case, samples: Sequence[Sample], observable: Observable) -> dict[str, Floats]:
    """The relative change by each cause and by all together; and |m|x where it is too large."""
    light, changes = case.light, _FirstTerms(case, samples, observable, least=0.01).changes
    shares = {cause: _overall(light, *change) for cause, change in changes.items()}
    shares["together"] = _overall(light, *np.sum(list(changes.values()), axis=0))
    size = np.broadcast_to(np.maximum(np.abs(light.m), 1) * light.k * light.radius, light.shape)
    beyond = _overall(light, *[1.0 * (size > RAYLEIGH_LIMIT)] * 2) > _LIMIT
    return shares | {"size": np.where(beyond, light.mean(size, by=light.volume**2), 0)}


def _overall(light: Illumination, absorption: Floats, scattering: Floats) -> Floats:
    """The larger of the two. In a size distribution, each size counts as it contributes."""
    parts = light.mean(absorption, by=light.volume), light.mean(scattering, by=light.volume**2)
    return np.maximum(*map(np.abs, parts))


def _advice(member: Any) -> str:
    if isinstance(member, Distribution):
        return (
            "A distribution of form factors cannot include retardation. Pass the shapes that it "
            "stands for, as a list: hollow_sphere(f) for a DHS, or ellipsoids for a CDE. For the "
            "absorption alone, spheroid_absorption reaches 2π·radius/λ = 0.6."
        )
    return (
        "To include retardation, pass the shape itself in place of this solved particle, or use "
        "solve(shape, finite_size=True)."
    )
