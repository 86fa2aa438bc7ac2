"""Spheres of several materials."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ..._support.machine import Map
from ..eigen.reduction import System
from .scheme import MultipoleScheme, checked_order

_Recipe = tuple[dict[str, Any], Callable[[Map], System]]


def _system(scheme: MultipoleScheme, order: int, parallel_map: Map) -> System:
    operator = scheme.operator(order, parallel_map)
    return System(operator, operator.uniform_fields(), scheme.labels[operator.owners()])


def _recipe(scheme: MultipoleScheme, order: int) -> _Recipe:
    return {"order": order, "scheme": "multipole"}, partial(_system, scheme, order)


def multipole_systems(scheme: MultipoleScheme, size: int | None) -> list[_Recipe]:
    order = checked_order(scheme.cluster, size)
    return [_recipe(scheme, order), _recipe(scheme, int(0.7 * order) or 3)]


def rough_system(scheme: MultipoleScheme) -> _Recipe:
    """A look at the contacts, to measure the error of a scheme that has none."""
    return _recipe(scheme, 2)
