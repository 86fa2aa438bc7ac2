"""The one place that judges a result for given materials, and warns if it may be wrong."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats
from .._support.diagnostics import (
    DataWarning,
    LatticeWarning,
    SharpBandWarning,
    warn,
    warnings_once,
)
from ..results.base import Response
from ..results.errors import Estimate, band_error, estimate
from ..results.response import detuning, inverse_susceptibility
from ..shapes.parts import Parts
from .coarseness import GUESS_LIMITS, guessed_error
from .illumination import Particle, distribution_of

ERROR_LIMIT = 0.05  # an estimate may be half the true error, and 10 % must not pass in silence
_BAND = 0.5  # in ln λ, to each side
_CONDUCTOR = 1e-4  # |1/χ|


def error_limit(particle: Particle) -> float:
    """The error from which it warns."""
    return max(ERROR_LIMIT, *(member.accuracy or 0 for member in particle.members))


@warnings_once()
def judge(
    particle: Particle,
    m: Complexes,
    wavelength: Floats | None = None,
    field: ArrayLike | None = None,
    answer: Callable[[Response], Complexes] | None = None,
    brightest: float = 1,
) -> Estimate:
    """ᾱ and its error, at indices that have the parts along their last axis.

    `answer` gives a member's ᾱ for a fixed `field`. It and `brightest` are as in `estimate`.
    """
    found = estimate(particle.members, m, answer, brightest)
    _check_poles(particle, inverse_susceptibility(m), found.alpha, field)
    warn_of(particle, found, m, wavelength, field)
    return found


@warnings_once()
def warn_of(
    particle: Particle,
    found: Estimate,
    m: Complexes,
    wavelength: Floats | None,
    field: ArrayLike | None = None,
) -> None:
    """All that may be wrong with the solve, at any size."""
    members, s, limit = particle.members, inverse_susceptibility(m), error_limit(particle)
    most_resonant = np.abs(s + 0.5).argmin(axis=-1)[..., None]
    named = np.take_along_axis(m, most_resonant, axis=-1)[..., 0]
    has_patterns = bool(
        particle.parts or particle.anisotropic or getattr(members[0], "delay", None)
    )
    _check_contacts(members, s, has_patterns)
    _check_truncation(found, limit, has_patterns, particle.parts)
    _check_coarseness(found, named, wavelength, limit)
    if any(any(member.coarseness) for member in members):  # from a file that has no twin
        absorption = np.abs(found.alpha.imag)
        guess = guessed_error(distribution_of(particle, field), named, absorption)
        guess = guess * (found.sine > 0)
        limit = GUESS_LIMITS[_is_spectrum(named, wavelength)]
        _warn_above(limit, _shares(guess, absorption, wavelength), guess, named)


def _check_poles(
    particle: Particle, s: Complexes, alpha: Complexes, field: ArrayLike | None
) -> None:
    lossless = np.all(np.abs(s.imag) <= 1e-9 * np.abs(s), axis=-1, keepdims=True)
    at_pole = lossless & (s.real < 0) & (s.real > -1)
    if particle.parts or particle.anisotropic:  # away from a pole, |α| stays near 1/|s|
        at_pole &= (np.abs(alpha) * np.abs(s).min(axis=-1) > 30)[..., None]
    elif at_pole.any():
        P = distribution_of(particle, field)
        bright = P.form_factors[P.weights >= 1e-6 * P.weights.max()]
        at_pole &= detuning(bright, s) < 0.01 * np.abs(s)
    if at_pole.any():
        warn(
            f"ε = {1 + 1 / s[at_pole][0].real:.4g} lies at a lossless resonance, where the "
            "response has no bound. Every real material has some loss: pass an index with n > 0 "
            "and k > 0.",
            DataWarning,
        )


def _check_contacts(members: Sequence[Response], s: Complexes, has_patterns: bool) -> None:
    """A twin's modes carry the current through contacts. Its patterns cannot."""
    has_multipoles = any(getattr(one, "order", 0) for one in members)
    if has_patterns and has_multipoles and np.any(abs(s) < _CONDUCTOR):
        warn(
            "Conducting spheres that touch exchange charge through a point, which no order "
            "resolves. If yours touch, the result may be off by far more than its error.",
            LatticeWarning,
        )


def _check_truncation(found: Estimate, limit: float, has_patterns: bool, parts: Parts) -> None:
    in_modulus = np.abs(found.shorter).sum() / max(np.abs(found.alpha).sum(), 1e-300)
    change = found.shorter_error if has_patterns else np.abs(found.shorter.imag)
    share = max(band_error(change, found.alpha), in_modulus)
    if share > limit:
        remedy = (
            "these indices as m=, if you gave others. Else use a lower tolerance, such as "
            'tolerance=1e-4, or method="dense"'
        )
        if has_patterns:
            given = "m={part: indices, ...}" if parts else "accuracy= and m="
            remedy = f"{given}, so that they are chosen for your materials"
        warn(
            f"The band is too sharp for the stored modes: the result may be {share:.0%} off. "
            f"Solve again with {remedy}.",
            SharpBandWarning,
        )


def _check_coarseness(
    found: Estimate, m: Complexes, wavelength: Floats | None, limit: float
) -> None:
    alpha, error, lossy = found.alpha, found.coarser_error, found.sine > 0
    shares = _shares(error * lossy, np.abs(alpha.imag), wavelength)
    if _is_spectrum(m, wavelength):
        overall = band_error(error * lossy, alpha)
        if overall <= limit:
            shares = shares * (shares > 3 * limit)  # only a part that is far off needs a word
        elif shares.max() < 3 * limit:
            shares = np.full(shares.shape, overall)
    # Where nothing absorbs, only the scattering can be wrong.
    shares = np.maximum(shares, _shares(error * ~lossy, np.abs(alpha), wavelength))
    _warn_above(limit, shares, error, m)


def _band_sums(values: Floats, wavelength: Floats) -> Floats:
    """Each value summed with those at nearby wavelengths."""
    bins = np.round(5 / _BAND * np.log(wavelength / wavelength.min())).astype(int).ravel()
    return np.convolve(np.bincount(bins, values.ravel()), np.ones(11))[bins + 5]


def _is_spectrum(m: Complexes | Floats, wavelength: Floats | None) -> bool:
    return wavelength is not None and np.unique(wavelength).size == np.size(m) > 1


def _shares(error: Floats, size: Floats, wavelength: Floats | None) -> Floats:
    """The relative error. In a spectrum, a point counts with the absorption around it."""
    if wavelength is not None and _is_spectrum(error, wavelength):
        error, size = _band_sums(error, wavelength), _band_sums(size, wavelength)
    return np.ravel(error / (size + 1e-300))


def _warn_above(limit: float, shares: Floats, error: Floats, m: Complexes) -> None:
    if shares.max(initial=0) > limit:
        worst = np.where(shares > limit, np.ravel(error), 0).argmax()
        size = f"about {shares.max():.0%}" if shares.max() < 1 else "100% or more"
        warn(
            f"The particle was solved too coarsely for m = {np.ravel(m)[worst]:.3g}: the result "
            f"may be off by {size}. Use solve(shape, accuracy=0.02, m=...), with your indices. "
            "On a lattice, extrapolate(shape, m) helps too.",
            LatticeWarning,
        )
