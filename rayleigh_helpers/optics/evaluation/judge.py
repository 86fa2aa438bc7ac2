"""Warning that an estimated error is too large: in which quantities, at which wavelengths, why."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._support.checks import Complexes, Floats
from ..._support.diagnostics import (
    AccuracyWarning,
    DataWarning,
    LatticeWarning,
    RayleighWarning,
    SharpBandWarning,
    SizeWarning,
    warn,
)
from ...results.particles.distributions import Distribution
from ...results.quasistatic.response import detuning, inverse_susceptibility
from ..inputs.cases import Case
from .bands import band_shares, is_spectrum, point_shares, where
from .format_1 import GUESS_LIMITS, guessed_error
from .measure import Errors, Measurement
from .size import RAYLEIGH_LIMIT

ERROR_LIMIT = 0.05  # an estimate may be half the true error, and 10 % must not pass in silence
_CONDUCTOR = 1e-4  # |1/χ|
_KINDS = {"coarse": LatticeWarning, "truncated": SharpBandWarning, "size": SizeWarning}
_CAUSES = {
    "coarse": "The particle is discretized too coarsely for the refractive index m = {m:.3g}.",
    "truncated": "The solve kept too few modes to resolve the spectrum at the index m = {m:.3g}.",
    "size": "The particle is too large for this method: 2π·radius/λ is {x:.3g} there, at the "
    "refractive index m = {m:.3g}.",
}
_PASS_THE_SHAPE = "Pass the shape itself in place of this solved particle"
_A_DDA_CODE = "a DDA code at those wavelengths: write_adda exports the shape for ADDA."


class Asked(NamedTuple):
    """The accuracy that a call with shapes aimed at, and why its refinement stopped short of it."""

    accuracy: float
    obstacle: str


def judge(found: Measurement, cases: Sequence[Case], asked: Asked | None, has_light: bool) -> None:
    """Warn of errors above the limit. Without `has_light`, no wavelength or radius is named."""
    for case in cases:
        _check_poles(case, found.observable.dyad)
        _check_contacts(case)
        _check_format_1(case, found.observable.dyad)
    members = [one for case in cases for one in case.members]
    limit = asked.accuracy if asked else max(ERROR_LIMIT, *(one.accuracy or 0 for one in members))
    light, blamed = cases[0].light, _blamed(found, cases[0], limit, is_strict=bool(asked))
    if not (blamed or asked) and found.observable.is_angular:
        # The coarse reference solve tells little where the two are this far apart.
        change = found.extinction_change * (found.extinction_change > 3 * limit)
        if change.any() and not is_spectrum(light):
            blamed = {"coarse": {"extinction, and with it this result's error,": change}}
    for cause, shares in blamed.items():
        worst = np.max(list(shares.values()), axis=0)
        typical = light.mean(light.k * light.radius, by=light.volume**2)
        m, x = (
            np.broadcast_to(one, worst.shape).flat[worst.argmax()] for one in (light.m, typical)
        )
        if cause == "size" and max(abs(m), 1) * x < RAYLEIGH_LIMIT / 10:
            cause = "truncated"  # the levels of the basis add quasistatic fields too
        place = f", {where(light, worst > 0)}" if has_light else ""
        advice = _advice(cause, members[0], asked, worst.max())
        message = f"{_amounts(shares)}{place}. {_CAUSES[cause].format(m=m, x=x)} {advice}"
        kinds: list[type[RayleighWarning]] = [_KINDS[cause]] + [AccuracyWarning] * bool(asked)
        for kind in kinds:
            warn(message, kind)


def _blamed(
    found: Measurement, case: Case, limit: float, is_strict: bool
) -> dict[str, dict[str, Floats]]:
    """By cause and quantity, the relative error at the points that are in doubt, and else 0."""
    light = case.light
    blamed: dict[str, dict[str, Floats]] = {}
    for name, errors in found.errors.items():
        scale = found.quantities[name].scale
        is_off = point_shares(errors.total, scale, light).max(initial=0) > limit
        if not (is_off and found.quantities[name].is_returned):
            continue
        total = band_shares(errors.total, scale, light)
        doubtful = total > limit
        if not is_strict and name == "scattering":
            # `solve` held the amplitude to its accuracy, and its square has twice the error.
            doubtful = total + band_shares(errors.size, scale, light) > 2 * limit
        if not is_strict and is_spectrum(light):
            # The solve was for the spectrum as a whole. So a part of it warns only because of
            # retardation, or if a true error of 10 % might otherwise go unreported.
            overall = band_shares(errors.total, scale, light, whole=True)
            too_large = band_shares(errors.size, scale, light) > limit / 2
            doubtful &= (overall > limit) | too_large | (total > 3 * limit)
        # Name only the points that are off themselves, and not their whole band.
        narrower = doubtful & (point_shares(errors.total, scale, light) > limit)
        doubtful = narrower if narrower.any() else doubtful
        shares = np.array([band_shares(error, scale, light) for error in errors])
        if case.members[0].parts and np.any(shares[1] > limit):
            # The coarse reference solve has a still smaller basis, so it shows the basis's error.
            shares[:2] = 0 * total, shares[:2].max(axis=0)
        for cause, share in zip(Errors._fields, shares, strict=True):
            # The largest cause reports the total. Another is reported if it is too large alone.
            own = np.where(share == shares.max(axis=0), total, share * (share > limit)) * doubtful
            if own.any():
                blamed.setdefault(cause, {})[name] = own
    return blamed


def _amounts(shares: dict[str, Floats]) -> str:
    def amount(share: float) -> str:
        return f"about {100 * share:.2g} %" if share < 0.99 else "100 % or more"

    (first, most), *others = [(name, amount(share.max())) for name, share in shares.items()]
    rest = [f"the {name} by {own}" for name, own in others]
    return " and ".join([", ".join([f"The {first} may be off by {most}", *rest[:-1]]), *rest[-1:]])


def _advice(cause: str, member: Any, asked: Asked | None, share: float) -> str:
    if cause == "size":
        if asked or share >= 0.99:
            return f"Use {_A_DDA_CODE}"
        return f"{_PASS_THE_SHAPE}, and the call enlarges its reduced basis. Or use {_A_DDA_CODE}"
    if asked and cause == "coarse" and asked.obstacle:
        return asked.obstacle
    if asked:
        return "Ask for a smaller accuracy=, or for these wavelengths alone, to refine it there."
    if getattr(getattr(member, "delay", None), "contrasts", ()):
        return f"{_PASS_THE_SHAPE}, and the call refines it for this material and substrate."
    indices = "m={part: indices, ...}" if member.parts else "m=..."
    keywords = f"accuracy=0.02, {indices}" + ", anisotropic=True" * member.anisotropic
    keywords += ", finite_size=True" * bool(getattr(member, "delay", None))
    again = f"{_PASS_THE_SHAPE}, or use solve(shape, {keywords}) with these indices as m=."
    if cause == "truncated" and not (member.parts or member.anisotropic):
        return f"{again} A lower tolerance, such as tolerance=1e-4, keeps more modes too."
    return again


def _distributions(case: Case, dyad: Floats) -> list[Distribution]:
    """Each member's P(L): along the incident field if that is fixed, else in random orientation."""
    strengths, axes = np.linalg.eigh(dyad)
    field = axes[:, -1] if strengths[-1] > 1 - 1e-9 else None
    return [
        one if isinstance(one, Distribution) else one.distribution(field) for one in case.members
    ]


def _check_poles(case: Case, dyad: Floats) -> None:
    m = case.light.indices
    s = inverse_susceptibility(m)
    lossless = np.all(np.abs(s.imag) <= 1e-9 * np.abs(s), axis=-1, keepdims=True)
    at_pole = lossless & (s.real < 0) & (s.real > -1)
    if not at_pole.any():
        return
    if m.shape[-1] > 1 or case.members[0].parts:  # away from a pole, |α| stays near 1/|s|
        alpha = np.mean([np.tensordot(one.tensor(m), dyad) for one in case.members], axis=0)
        at_pole &= (np.abs(alpha) * np.abs(s).min(axis=-1) > 30)[..., None]
    else:
        bright = [
            P.form_factors[P.weights >= 1e-6 * P.weights.max()] for P in _distributions(case, dyad)
        ]
        at_pole &= detuning(np.sort(np.concatenate(bright)), s) < 0.01 * np.abs(s)
    if at_pole.any():
        warn(
            f"The permittivity ε = {1 + 1 / s[at_pole][0].real:.4g} lies at a lossless resonance, "
            "where the response diverges. Every real material has some loss: pass a refractive "
            "index n + ik with n > 0 and k > 0.",
            DataWarning,
        )


def _check_contacts(case: Case) -> None:
    """Warn of conducting spheres on a reduced basis, whose error misses the contact current."""
    has_basis = bool(case.members[0].parts) or case.is_retarded
    has_multipoles = any(getattr(one, "order", 0) for one in case.members)
    s = inverse_susceptibility(case.light.indices)
    if has_basis and has_multipoles and np.any(abs(s) < _CONDUCTOR):
        warn(
            "Conducting spheres that touch exchange charge through a point, which no multipole "
            "order resolves. If yours touch, the result may be off by far more than its estimated "
            "error. Let them overlap a little, or leave a gap.",
            LatticeWarning,
        )


def _check_format_1(case: Case, dyad: Floats) -> None:
    """A file of format 1 has no coarse reference solve, but a rough error of the DDA."""
    if not any(any(one.coarseness) for one in case.members):
        return
    m: Complexes = case.light.m
    distributions = _distributions(case, dyad)
    absorption = [np.abs(P.polarizability(m).imag) for P in distributions]
    guesses = [guessed_error(P, m, own) for P, own in zip(distributions, absorption, strict=True)]
    lossy = (inverse_susceptibility(m).imag != 0) * np.ones(case.light.points)
    total, guess = (lossy * np.sum(each, axis=0) for each in (absorption, guesses))
    share = band_shares(guess, total, case.light).max(initial=0)
    if share > GUESS_LIMITS[is_spectrum(case.light)]:
        warn(
            f"{_amounts({'result': share})}. This particle was saved in file format 1, with "
            f"only a rough error estimate. {_advice('coarse', case.members[0], None, share)}",
            LatticeWarning,
        )
