"""Relative errors along a spectrum, and the ranges in which they are too large."""

from __future__ import annotations

import numpy as np

from ..._support.checks import Floats
from ...solver.eigen.settings import BAND
from ..inputs.illumination import Illumination

_HALF_WIDTH, _BINS = 0.5, 5  # of a band, in ln λ; and its bins to each side


def is_spectrum(light: Illumination) -> bool:
    return np.unique(light.wavelength).size >= BAND


def point_shares(error: Floats, scale: Floats, light: Illumination) -> Floats:
    """The relative error at each point: the largest, for a quantity that has several elements."""
    return _largest(error / (scale + 1e-300), light)


def band_shares(error: Floats, scale: Floats, light: Illumination, whole: bool = False) -> Floats:
    """The relative error, with error and scale summed over a band around each wavelength.

    A peak that is slightly out of place is far off at single points, and hardly so over its band.
    Where there are too few wavelengths to make a band, each counts alone. With `whole`, the band is
    the whole spectrum.
    """
    if not is_spectrum(light) or not error.any():
        return point_shares(error, scale, light)
    wavelength = light.wavelength
    offset = len(light.points) - wavelength.ndim
    axes = [offset + axis for axis, length in enumerate(wavelength.shape) if length > 1]
    bins = np.round(_BINS / _HALF_WIDTH * np.log(wavelength / wavelength.min())).astype(int).ravel()
    bins *= not whole
    order = np.argsort(bins)
    filled, starts, counts = np.unique(bins[order], return_index=True, return_counts=True)
    near, own = 1.0 * (abs(filled - filled[:, None]) <= _BINS), np.searchsorted(filled, bins)
    is_band = (near @ counts >= BAND)[own, None]

    def summed(values: Floats) -> Floats:
        moved = np.moveaxis(values, axes, range(len(axes)))
        rows = moved.reshape(len(bins), -1)
        sums = np.where(is_band, (near @ np.add.reduceat(rows[order], starts))[own], rows)
        return np.moveaxis(sums.reshape(moved.shape), range(len(axes)), axes)

    return point_shares(summed(error), summed(scale), light)


def _largest(shares: Floats, light: Illumination) -> Floats:
    return np.max(shares, axis=tuple(range(len(light.points), np.ndim(shares))), initial=0)


def where(light: Illumination, doubtful: np.typing.NDArray[np.bool_]) -> str:
    """Such as "at wavelengths from 0.1 to 1.5 µm", for these points of the answer."""
    text = _ranges("wavelengths", light.wavelength, doubtful)
    if light.numbers is None and light.radius.size > 1:
        text += ", " + _ranges("radii", light.radius, doubtful).replace("at", "for", 1)
    return text


def _ranges(name: str, values: Floats, doubtful: np.typing.NDArray[np.bool_]) -> str:
    every = np.unique(values)
    chosen = np.isin(every, np.broadcast_to(values, doubtful.shape)[doubtful])
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    if len(edges) > 3:
        edges = np.array([[edges[0, 0], edges[-1, 1]]])
    ends = [(f"{every[start]:.4g}", f"{every[stop - 1]:.4g}") for start, stop in edges]
    spans = [f"of {low}" if low == high else f"from {low} to {high}" for low, high in ends]
    if chosen.sum() == 1:
        name = {"wavelengths": "a wavelength", "radii": "a radius"}[name]
    return f"at {name} {' and '.join(spans)} µm"
