"""Values that carry astropy's units, turned into the package's plain numbers."""

from __future__ import annotations

import sys
from typing import Any

from .diagnostics import DataWarning, warn

#: By the first word of an argument's name. Names that end in _deg are angles; others have no unit.
UNITS = {"wavelength": "um", "radius": "um", "density": "g/cm3", "temperature": "K"}
UNITS |= dict.fromkeys(("omega0", "omega_p", "gamma"), "1/cm")
_SPECTRAL = ("wavelength", "omega0", "omega_p", "gamma")  # may also be frequencies or energies


def unit_of(value: Any) -> Any:
    """None for plain numbers, and for a table's column that has no unit."""
    if isinstance(value, list | tuple):
        inner = (item for item in value if not isinstance(item, int | float | complex))
        return next((unit for unit in map(unit_of, inner) if unit is not None), None)
    unit = getattr(value, "unit", None)
    return getattr(value, "units", None) if unit is None else unit


def _in_cycles(name: str, quantity: Any, astropy: Any) -> Any:
    """An angular frequency in Hz. A bare 1/s is written for both, which differ by 2π."""
    if quantity.unit.is_equivalent("rad/s"):
        return quantity.to_value("cycle/s") * astropy.Hz
    per_time = any(base.is_equivalent("s") for base in quantity.unit.bases)
    if per_time and quantity.unit.is_equivalent("Hz"):
        warn(
            f"{name} is in {quantity.unit}, which is read as a frequency in Hz. If it is an "
            "angular frequency, that is 2π too high: pass it in rad/s. If not, pass it in Hz.",
            DataWarning,
        )
    return quantity


def plain(name: str, value: Any, unit: Any = None) -> Any:
    """`value` in `unit`, which by default is that of the argument `name`. NumPy would drop it."""
    given = unit_of(value)
    if given is None:
        return value
    if unit is None:
        unit = "deg" if name.endswith("_deg") else UNITS.get(name.split()[0], "")
    if isinstance(value, list | tuple):
        if any(unit_of(item) is None for item in value):
            raise ValueError(f"{name} mixes plain numbers with numbers in {given}")
        return [plain(name, item, unit) for item in value]
    wanted = f"in {unit}" if str(unit) else "without a unit"
    astropy = sys.modules.get("astropy.units")
    if astropy is None or not isinstance(given, astropy.UnitBase):
        raise ValueError(f"{name} carries the unit {given}; pass plain numbers {wanted}")
    try:
        quantity = getattr(value, "quantity", value)
        if name in _SPECTRAL:
            return _in_cycles(name, quantity, astropy).to_value(unit, astropy.spectral())
        return quantity.to_value(unit, astropy.temperature())
    except ValueError:
        raise ValueError(f"{name} carries the unit {given}, but must be {wanted}") from None


def in_one_unit(**lengths: Any) -> list[Any]:
    """A shape's lengths as plain numbers, in the unit of the first."""
    unit = next((unit for unit in map(unit_of, lengths.values()) if unit is not None), None)
    for name, value in lengths.items():
        is_zero = isinstance(value, int) and not value  # the same in every unit
        if unit is not None and unit_of(value) is None and not is_zero:
            raise ValueError(f"{name} has no unit, but the shape's other lengths are in {unit}")
    return [plain(name, value, unit) for name, value in lengths.items()]
