"""Warnings for results that may be wrong."""

from __future__ import annotations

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
from ..results.distributions import Distribution
from ..results.ensemble import Ensemble
from ..results.errors import absorption_error, band_error, detuning
from ..results.response import inverse_susceptibility
from .coarseness import GUESS_LIMITS, guessed_error
from .illumination import Particle, distribution_of

_TRUNCATION_LIMIT = 0.05
ERROR_LIMIT = 0.05  # an estimate may be half the true error, and 10 % must not pass in silence
_BAND = 0.5  # in ln λ, to each side


def check_modes(
    particle: Particle,
    m: Complexes,
    wavelength: Floats | None = None,
    field: ArrayLike | None = None,
) -> tuple[Complexes, Floats | None]:
    """ᾱ and the error of Im ᾱ, with a warning where the modes cannot be trusted for them."""
    P, s = distribution_of(particle, field), inverse_susceptibility(m)
    alpha = P.polarizability(m)
    _check_pole(P, s)
    truncation: Floats = np.zeros(s.shape)
    if P.earlier is not None:
        change = P.earlier.polarizability(m) - alpha
        _check_truncation(alpha, change, max(_TRUNCATION_LIMIT, P.accuracy or 0))
        truncation = absorption_error(change, s, P.form_factors, P.earlier.form_factors)
    if P.twin is not None:
        change = P.twin.polarizability(m) - alpha
        error = absorption_error(change, s, P.form_factors, P.twin.form_factors)
        check_error(error, np.abs(change), alpha, m, wavelength, max(ERROR_LIMIT, P.accuracy or 0))
        return alpha, np.maximum(error, truncation)
    with warnings_once():
        if any(P.coarseness):
            guess = guessed_error(P, m, np.abs(alpha.imag)) * (s.imag != 0)
            limit = GUESS_LIMITS[_is_spectrum(m, wavelength)]
            _warn_above(limit, _shares(guess, np.abs(alpha.imag), wavelength), guess, m)
        if isinstance(particle, Ensemble) and (new := [one for one in particle if one.twin]):
            check_modes(Ensemble(new), m, wavelength, field)
    return alpha, P.error(m)


def _check_pole(P: Distribution, s: Complexes) -> None:
    s = s[(np.abs(s.imag) < 1e-9 * np.abs(s)) & (s.real < 0) & (s.real > -1)]
    bright = P.form_factors[P.weights >= 1e-6 * P.weights.max()]
    if len(near := s[detuning(bright, s) < 0.01 * np.abs(s)]):
        warn(
            f"ε = {1 + 1 / near[0].real:.4g} lies at a lossless resonance, where the response has "
            "no bound. Every real material has some loss: pass an index with n > 0 and k > 0.",
            DataWarning,
        )


def _check_truncation(alpha: Complexes, change: Complexes, limit: float) -> None:
    error = max(
        np.abs(part(change)).sum() / max(np.abs(part(alpha)).sum(), 1e-300)
        for part in (np.imag, np.abs)
    )
    if error > limit:
        warn(
            f"The band is too sharp for the stored modes: the result may be {error:.0%} off. "
            'Solve again with a lower tolerance, such as tolerance=1e-4, or with method="dense".',
            SharpBandWarning,
        )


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


def check_error(
    error: Floats,
    change: Floats,
    alpha: Complexes,
    m: Complexes,
    wavelength: Floats | None,
    limit: float,
) -> None:
    lossless = alpha.imag == 0  # there only the scattering can be wrong
    shares = _shares(error, np.abs(alpha.imag), wavelength)
    if _is_spectrum(m, wavelength) and band_error(error, alpha) <= limit:
        limit *= 3  # the whole is sound, and only a part that is far off needs a word
    elif _is_spectrum(m, wavelength) and shares.max() < 3 * limit:
        shares = np.full(shares.shape, band_error(error, alpha))
    shares = np.maximum(shares, _shares(change * lossless, np.abs(alpha), wavelength))
    _warn_above(limit, shares, np.where(lossless, change, error), m)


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
