"""Warnings for results that may be wrong."""

from __future__ import annotations

import numpy as np

from .._support.checks import Complexes, Floats
from .._support.diagnostics import LatticeWarning, SharpBandWarning, SizeWarning, warn
from ..results.continuous import cde
from ..results.distributions import Distribution
from .illumination import Illumination

RAYLEIGH_LIMIT = 0.3
_TRUNCATION_LIMIT = 0.05
_POINT_LIMIT, _BAND_LIMIT = 0.1, 0.15  # of the lattice's error, at one index and over a band
# The surface cells spread a trace of weight, _STRAY·a, over all form factors.
_STRAY, _EVERYWHERE = 4.3, cde()
_BAND = 0.5  # in ln λ, to each side


def check_size(light: Illumination) -> None:
    size = np.broadcast_to(np.maximum(np.abs(light.m), 1) * light.k * light.radius, light.shape)
    if np.any(size > RAYLEIGH_LIMIT):
        wavelength = np.broadcast_to(light.wavelength, light.shape).flat[size.argmax()]
        warn(
            f"|m|·2π·radius/λ reaches {size.max():.3g} at {wavelength:.4g} µm. Above "
            f"{RAYLEIGH_LIMIT} the particle leaves the Rayleigh domain. Use a smaller radius, "
            "or spheroid_absorption, which reaches further.",
            SizeWarning,
        )


def check_modes(
    distribution: Distribution, m: Complexes, wavelength: Floats | None = None
) -> Complexes:
    """The mean polarizability, with a warning where the modes cannot be trusted for it."""
    alpha = distribution.polarizability(m)
    if distribution.earlier is not None:
        _check_truncation(alpha, distribution.earlier.polarizability(m) - alpha)
    if any(distribution.coarseness) and np.any(alpha.imag):
        _check_lattice(distribution, m, np.abs(alpha.imag), wavelength)
    return alpha


def _check_truncation(alpha: Complexes, change: Complexes) -> None:
    error = max(
        np.abs(part(change)).sum() / max(np.abs(part(alpha)).sum(), 1e-300)
        for part in (np.imag, np.abs)
    )
    if error > _TRUNCATION_LIMIT:
        warn(
            f"The band is too sharp for the stored modes: the result may be {error:.0%} off. "
            'Solve again with a lower tolerance, such as tolerance=1e-4, or with method="dense".',
            SharpBandWarning,
        )


def _band_sums(values: Floats, wavelength: Floats) -> Floats:
    """Each value summed with those at nearby wavelengths."""
    bins = np.round(5 / _BAND * np.log(wavelength / wavelength.min())).astype(int).ravel()
    return np.convolve(np.bincount(bins, values.ravel()), np.ones(11))[bins + 5]


def _check_lattice(
    distribution: Distribution, m: Complexes, absorption: Floats, wavelength: Floats | None
) -> None:
    a, b, shift = distribution.coarseness
    m, absorption = np.where(np.abs(m) > 1e9, 1e9, m), absorption + 1e-300
    chi, L = np.abs(m**2 - 1), distribution.form_factors
    moved = Distribution(L + 4.5 * shift * L * (1 - L), distribution.weights)
    misses = np.max(
        [
            np.minimum(chi * (a + b / (chi + 4)), 1) * absorption,  # a high index
            np.abs(moved.polarizability(m).imag - absorption),  # a peak slightly out of place
            min(_STRAY * a, 0.1) * np.abs(_EVERYWHERE.polarizability(m).imag - absorption),
        ],
        axis=0,
    )
    if wavelength is not None and np.unique(wavelength).size == m.size > 1:
        # In a spectrum, a point counts by its share of the absorption around it.
        error = _band_sums(misses, wavelength) / _band_sums(absorption, wavelength)
        limit = _BAND_LIMIT
    else:
        error, limit = np.ravel(misses / absorption * (m.imag > 0)), _POINT_LIMIT
    if error.max() > limit:
        worst = np.where(error > limit, np.ravel(misses), 0).argmax()
        warn(
            f"The dipoles are too coarse for m = {m.flat[worst]:.3g}: absorption may be off by "
            f"roughly {error.max():.0%}. Raise n_dipoles in the smooth scheme, or use "
            "extrapolate(shape, m), which gives an error bar.",
            LatticeWarning,
        )
