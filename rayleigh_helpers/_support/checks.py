"""Argument checks whose errors name the argument, its value and what is allowed."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation

from .units import plain

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Integers = NDArray[np.integer[Any]]

SIGN_CONVENTION = (
    "The convention here is the time factor exp(-iωt), so m = n + ik with k ≥ 0. "
    "If your data are written as n - ik, change the sign of k."
)


def frozen(values: ArrayLike) -> NDArray[Any]:
    """A read-only copy, so that neither side can change the other's numbers."""
    array = np.array(values)
    array.flags.writeable = False
    return array


def _numbers(name: str, value: ArrayLike, kinds: str, what: str) -> NDArray[Any]:
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise ValueError(f"{name} has masked entries; remove or fill them")
    value = plain(name, value)
    try:
        array = np.asarray(value)
        if array.dtype == object and all(isinstance(item, int) for item in array.flat):
            array = array.astype(float)
    except (ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in kinds:
        raise ValueError(f"{name} must be {what}, got {value!r:.80}")
    return array


def require(name: str, values: NDArray[Any], good: ArrayLike, allowed: str) -> None:
    """Raise for the first of `values` that is not `good`."""
    if not np.all(good):
        raise ValueError(f"{name} must be {allowed}, got {values[~np.asarray(good)].flat[0]}")


def finite_array(name: str, value: ArrayLike) -> Floats:
    array = _numbers(name, value, "iuf", "real numbers").astype(float)
    require(name, array, np.isfinite(array), "finite (not NaN or infinite)")
    return array


def positive_array(name: str, value: ArrayLike) -> Floats:
    array = finite_array(name, value)
    require(name, array, array > 0, "positive")
    return array


def fractions(name: str, value: ArrayLike) -> Floats:
    array = finite_array(name, value)
    require(name, array, (array >= 0) & (array <= 1), "between 0 and 1")
    return array


def per_wavelength(name: str, values: NDArray[Any], n: int, what: str = "number") -> NDArray[Any]:
    """One of `values` for each of `n` wavelengths. A single one serves them all."""
    if values.shape not in ((), (n,)):
        raise ValueError(
            f"{name} must be one {what}, or one {what} for each of the {n} wavelengths, got the "
            f"shape {values.shape}"
        )
    return np.broadcast_to(values, n)


def number(name: str, value: ArrayLike) -> float:
    array = finite_array(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be a single number, got an array of shape {array.shape}")
    return float(array)


def positive(name: str, value: ArrayLike) -> float:
    return float(positive_array(name, number(name, value)))


def within(name: str, value: ArrayLike, low: float, high: float) -> float:
    result = number(name, value)
    if not low <= result <= high:
        allowed = f"at least {low:g}" if high == np.inf else f"between {low:g} and {high:g}"
        raise ValueError(f"{name} must be {allowed}, got {result:g}")
    return result


def count(name: str, value: float, minimum: int = 1) -> int:
    """A whole number; 1e4 is one."""
    result = number(name, value)
    if result < minimum or result != int(result):
        raise ValueError(f"{name} must be a whole number, at least {minimum}, got {value}")
    return int(value)


def choice(name: str, value: str, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, got {value!r}")
    return value


def flag(name: str, value: bool) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, got {value!r:.80}")
    return bool(value)


def direction(name: str, value: ArrayLike) -> Floats:
    """A real 3-vector, scaled to unit length."""
    vector = finite_array(name, value)
    if vector.shape != (3,) or not vector.any():
        raise ValueError(f"{name} must be a 3-vector that is not zero, got {value!r:.80}")
    vector = vector / np.abs(vector).max()
    return vector / np.linalg.norm(vector)


def polarization(name: str, value: ArrayLike) -> Floats | Complexes:
    """A 3-vector of unit length, which is complex for circular or elliptical polarization."""
    vector = _numbers(name, value, "iufc", "numbers")
    if not np.any(vector.imag):
        return direction(name, vector.real.tolist() if np.iscomplexobj(vector) else value)
    return direction(name, np.abs(vector)) * np.exp(1j * np.angle(vector))


def refractive_index(m: ArrayLike, name: str = "m") -> Complexes:
    """Indices of passive materials; infinity is a perfect conductor."""
    index = _numbers(name, m, "iufc", "refractive indices (numbers)").astype(complex)
    require(name, index, ~np.isnan(index), "a number, not NaN")
    amplifying = index[index.imag < 0]
    if amplifying.size:
        raise ValueError(f"{name} has a negative k: {amplifying[0]}. {SIGN_CONVENTION}")
    require(name, index, index.real >= 0, "n + ik with n ≥ 0")
    return index


def broadcast(**arrays: NDArray[Any]) -> tuple[int, ...]:
    """The shape that the named arrays broadcast to."""
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"these shapes do not broadcast together: {shapes}") from None


def rotation_matrix(scipy_rotation: Rotation) -> Floats:
    if not isinstance(scipy_rotation, Rotation) or scipy_rotation.as_matrix().size != 9:
        raise ValueError(
            "scipy_rotation must be a single scipy.spatial.transform.Rotation, "
            f"got {scipy_rotation!r:.80}"
        )
    return scipy_rotation.as_matrix().reshape(3, 3)
