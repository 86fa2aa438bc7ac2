"""Tables of optical constants: which column is what, and in which unit."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from .._support.checks import SIGN_CONVENTION, Floats
from .._support.diagnostics import DataWarning, warn
from ..materials.tables import Samples, is_measurement_noise
from .labels import Label, label_named, split_labels, to_wavelength, units_in_prose
from .text import Table, Text

_SHORTHANDS = {"nk": "n,k", "eps": "eps1,eps2", "n-1": "n-1,k", "n-1k": "n-1,k", "n-ik": "n,-k"}
_DRAINE = ("um,eps1-1,eps2,n-1,k", "eV,n-1,k,eps1-1,eps2")
_ASK = 'Pass columns="nk", "n-1", "eps", or a name for each, such as "wavelength,skip,n,k".'


def named_columns(columns: str, width: int) -> list[Label]:
    names = re.split(r"[,\s]+", _SHORTHANDS.get(columns.lower(), columns).strip())
    labels = [label_named(name) for name in names]
    if any(
        label == Label() and name not in ("skip", "_")
        for label, name in zip(labels, names, strict=True)
    ):
        raise ValueError(f"columns={columns!r} has a name that is not known. {_ASK}")
    if not any(label.quantity == "x" for label in labels):
        labels.insert(0, Label("x"))
    if len(labels) > width or not _is_complete(labels, lone=True):
        raise ValueError(f"columns={columns!r} does not fit a table of {width} columns. {_ASK}")
    return labels


def _is_complete(labels: list[Label], lone: bool) -> bool:
    found = [label.quantity for label in labels]
    single = {quantity for quantity in found if found.count(quantity) == 1}
    pair = single >= {"n", "k"} or single >= {"eps1", "eps2"}
    return "x" in found and (pair or (lone and bool(single & {"n", "k"})))


def labels_in_line(line: str, width: int) -> list[Label] | None:
    ways = ([label_named(name) for name in names] for names in split_labels(line, width))
    return next((labels for labels in ways if _is_complete(labels, lone=width == 2)), None)


def labels_in_header(lines: list[str], width: int) -> list[Label] | None:
    """From the last line that names the columns."""
    return next(filter(None, (labels_in_line(line, width) for line in reversed(lines))), None)


def _ddscat_labels(text: Text, index: int, width: int) -> list[Label]:
    """Column numbers of the wavelength, n, k, ε₁ and ε₂. A negative one is eV, or minus one."""
    labels = [Label()] * width
    names = ("um", "n", "k", "eps1", "eps2"), ("eV", "n-1", "k", "eps1-1", "eps2")
    for number, plain, other in zip(text.leading_numbers(index), *names, strict=False):
        if abs(number) > width:
            raise text.error(index, f"there is no column {abs(number):g} among the {width} below")
        if number:
            labels[int(abs(number)) - 1] = label_named(plain if number > 0 else other)
    if not _is_complete(labels, lone=False):
        raise text.error(index, "these column numbers give neither n and k, nor ε₁ and ε₂")
    return labels


def ddscat_line(text: Text) -> int | None:
    for index in list(text.content(0, text.header.stop + 2))[:4]:
        numbers = np.abs(text.leading_numbers(index)[:5])
        used = numbers[numbers > 0]
        if len(numbers) == 5 and numbers[0] and not np.any(numbers % 1) and numbers.max() < 20:
            rows_follow = index < text.header.stop or not text.row(min(index + 1, len(text) - 1))
            if len(set(used)) == len(used) >= 3 and rows_follow:
                return index
    return None


def _agrees(table: Table, labels: list[Label]) -> bool:
    """Whether the ε columns are the square of the m columns."""
    n, k, real, imaginary = (_values(table, labels, q) for q in ("n", "k", "eps1", "eps2"))
    return bool(np.allclose((n + 1j * k) ** 2, real + 1j * imaginary, rtol=0.02, atol=0.01))


def find_labels(text: Text, table: Table, header: range, is_lnk: bool) -> list[Label]:
    if (index := ddscat_line(text)) is not None:
        return _ddscat_labels(text, index, table.width)
    lines = [text.plain(i) if '"' not in text.lines[i] else text.lines[i] for i in header[-100:]]
    labels = labels_in_header(lines, table.width)
    if labels is None and table.width == 5:
        layouts = (named_columns(names, 5) for names in _DRAINE)
        labels = next((layout for layout in layouts if _agrees(table, layout)), None)
    if labels is None and table.width == 3 and (is_lnk or not _hints_at_other_columns(lines)):
        labels = named_columns("nk", 3)
    if labels is None:
        raise table.error(0, f"the header does not tell what the {table.width} columns are. {_ASK}")
    if Label("n") in labels and re.search(
        r"\bn\)? *([-−]|minus) *1(?![\w.])", " ".join(lines), re.I
    ):
        raise table.error(0, f"the header speaks of n - 1, and no column has that name. {_ASK}")
    return labels


def _hints_at_other_columns(lines: list[str]) -> bool:
    """Bare rows are λ, n and k, unless the header names something else."""
    ends = (names[::2] for line in lines[-1:] for names in split_labels(line, 3))
    hints = r"\beps|ε|permittiv|dielectric (fun|con)|\bm\W{0,3}(-|minus) ?1\b"
    named = any(label_named(name).quantity for pair in ends for name in pair)
    return named or bool(re.search(hints, " ".join(lines), re.I))


def with_unit(
    labels: list[Label], lines: list[str], table: Table, given: str | None, implied: str | None
) -> list[Label]:
    """The labels, with a unit on each spectral axis that is to be used."""
    stated = {label.unit for label in labels if label.unit}
    if given in stated or (stated and given is None):
        keep = {given} if given else stated
        return [Label() if x.quantity == "x" and x.unit not in keep else x for x in labels]
    stated = stated or {unit for line in lines for unit in units_in_prose(line) if unit}
    own = stated.pop() if len(stated) == 1 else implied
    if given and own and given != own:
        warn(f"{table.name} is in {own}, and is read in unit={given!r} as asked.", DataWarning)
    if not (unit := given or own):
        raise table.error(
            0, 'the file gives no unit for its wavelengths. Pass unit="um", "nm", "cm-1" or "eV".'
        )
    return [replace(label, unit=unit) if label.quantity == "x" else label for label in labels]


def _values(table: Table, labels: list[Label], quantity: str) -> Floats:
    column = [label.quantity for label in labels].index(quantity)
    return labels[column].sign * table.values[:, column] + labels[column].offset


def curves(table: Table, labels: list[Label]) -> dict[str, Samples]:
    """n and k, as far as the table holds them."""
    found = [label.quantity for label in labels]
    axes = [column for column, quantity in enumerate(found) if quantity == "x"]
    table.require(table.values[:, axes] > 0, "the wavelength must be positive")

    def wavelength(quantity: str) -> Floats:
        axis = max((a for a in axes if a < found.index(quantity)), default=axes[0])
        return to_wavelength(table.values[:, axis], str(labels[axis].unit))

    def loss(quantity: str, flipped: str) -> Floats:
        values = _values(table, labels, quantity)
        cause = f'negative {quantity}. {SIGN_CONVENTION} columns="{flipped}" does that. The row'
        table.require(is_measurement_noise(values), cause)
        return values

    if {"eps1", "eps2"} <= set(found) and not {"n", "k"} <= set(found):
        imaginary = loss("eps2", "eps1,-eps2")
        m = np.sqrt(_values(table, labels, "eps1") + 1j * np.abs(imaginary))
        k = np.where((imaginary < 0) & (m.real > m.imag), -m.imag, m.imag)
        return {"n": Samples(wavelength("eps1"), m.real), "k": Samples(wavelength("eps1"), k)}
    result = {}
    if "n" in found:
        n = _values(table, labels, "n")
        table.require(
            n >= 0, 'n is negative. If the column is n - 1 or ε₁, pass columns="n-1" or "eps"'
        )
        result["n"] = Samples(wavelength("n"), n)
    if "k" in found:
        result["k"] = Samples(wavelength("k"), loss("k", "n,-k"))
    return result
