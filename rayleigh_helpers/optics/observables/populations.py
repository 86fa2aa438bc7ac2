"""Weighted sums of spectra or radar quantities, for particles whose shape changes with size."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._support.checks import Floats, finite_array, require
from ..evaluation.observable import ratio
from .radar import QUANTITIES, Radar, echoes_of, from_echoes
from .spectrum import Spectrum


def weighted_sum(answers: Iterable[Spectrum] | Iterable[Radar], weights: ArrayLike) -> Any:
    """Σ weight·result: a population in which each size has its own shape, or its own material.

    Ratios such as ZDR and the asymmetry parameter g are formed from the summed intensities. The
    errors are added linearly, as those of similar particles seldom cancel.

    Args:
        answers: Spectra with the same wavelengths and unit, or Radars at the same wavelengths.
        weights: one number for each, at least 0. For Radars of one particle per m³, they are the
            numbers per m³. For mass opacities, they are the shares of the mass. They are not
            rescaled.

    Returns:
        A Spectrum or a Radar, with its `error` if all of the answers have one.

    >>> import rayleigh_helpers as rh
    >>> small = rh.radar(rh.spheroid(1.0), "water", 1e5, 100, orientation=rh.canted(7))
    >>> large = rh.radar(rh.spheroid(1.2), "water", 1e5, 200, orientation=rh.canted(7))
    >>> print(rh.weighted_sum([small, large], [640, 10]).zdr_db.round(1))
    0.8
    """
    listed: list[Any] = list(answers) if isinstance(answers, Iterable) else []
    kind = type(listed[0]) if listed else None
    if kind not in (Spectrum, Radar) or not all(type(one) is kind for one in listed):
        raise ValueError(f"answers must be a list of Spectra or of Radars, got {answers!r:.80}")
    numbers = finite_array("weights", weights)
    if numbers.shape != (len(listed),):
        raise ValueError(
            f"weights must have one number for each of the {len(listed)} answers, got the shape "
            f"{numbers.shape}"
        )
    require("weights", numbers, numbers >= 0, "at least 0")
    return _of_spectra(listed, numbers) if kind is Spectrum else _of_radars(listed, numbers)


def _of_spectra(spectra: list[Spectrum], weights: Floats) -> Spectrum:
    first = spectra[0]
    for one in spectra:
        if one.unit != first.unit:
            raise ValueError(f"answers must have one unit, got {first.unit} and {one.unit}")
        _require_same(first.wavelength, one.wavelength)

    def total(each: list[Any]) -> Any:
        return None if any(one is None for one in each) else np.tensordot(weights, each, 1)

    names = "absorption", "scattering", "error", "scattering_error", "collected", "collected_error"
    sums = {name: total([getattr(one, name) for one in spectra]) for name in names}
    if any(one.asymmetry is not None for one in spectra):  # a quasistatic particle's g is 0
        push = [one.scattering * (0 if one.asymmetry is None else one.asymmetry) for one in spectra]
        sums["asymmetry"] = ratio(total(push), sums["scattering"])
    return Spectrum(first.wavelength, unit=first.unit, **sums)


def _require_same(wavelength: Floats, other: Floats) -> None:
    if np.shape(wavelength) != np.shape(other) or not np.allclose(wavelength, other, 1e-9, 0):
        raise ValueError("answers must all have the same wavelengths, in the same shape")


def _of_radars(radars: list[Radar], weights: Floats) -> Radar:
    lengths = [one.wavelength for one in radars if one.wavelength is not None]
    for length in lengths:
        _require_same(lengths[0], length)
    if len({np.shape(one.reflectivity) for one in radars}) > 1:
        raise ValueError("answers must all have the same shape: give each one radius")
    each = [echoes_of(one) for one in radars]
    sums = [np.tensordot(weights, column, 1)[()] for column in zip(*each, strict=True)]
    total = from_echoes(*sums, wavelength=lengths[0] if lengths else None)
    if any(one.error is None for one in radars):
        return total
    # Each error of each answer moves the sum in its own way.
    errors: dict[str, Any] = dict.fromkeys(QUANTITIES, 0.0)
    for one, own, weight in zip(radars, each, weights, strict=True):
        for name in QUANTITIES:
            sign = -1 if name == "rho_hv" else 1  # it cannot rise above 1
            wrong = replace(one, **{name: getattr(one, name) + sign * getattr(one.error, name)})
            changes = zip(sums, echoes_of(wrong), own, strict=True)
            moved = from_echoes(*(whole + weight * (new - old) for whole, new, old in changes))
            for key in QUANTITIES:
                with np.errstate(invalid="ignore"):  # an LDR of -inf stays so
                    errors[key] += np.nan_to_num(abs(getattr(moved, key) - getattr(total, key)))
    return replace(total, error=Radar(**errors))
