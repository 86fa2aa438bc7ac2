"""Lattice shapes: ADDA, DDSCAT and NumPy files."""

from __future__ import annotations

import io
import math
import re

import numpy as np

from .._support.atomic import PathLike
from .._support.checks import Floats, Integers
from .._support.machine import require_memory
from ..shapes.lattice import LatticeShape, first_repeat, lattice_shape
from .text import FileFormatError, Table, Text


def _cells(table: Table, columns: slice) -> Integers:
    values = table.values[:, columns]
    whole = (values == np.round(values)) & (np.abs(values) < 1e15)
    table.require(whole, "a cell's indices must be integers")
    cells = values.astype(np.int64)
    if (row := first_repeat(cells)) is not None:
        raise table.error(row, f"the cell {cells[row].tolist()} is repeated")
    return cells


def _require_one_material(table: Table, labels: Floats) -> None:
    table.require(
        labels == labels.flat[0],
        f"the shape has {len(np.unique(labels))} materials, and the method holds for one only",
    )


def has_adda_header(text: Text) -> bool:
    return any(re.match(r"nmat[\s,;]*=|#.*\bby a-?dda", text.plain(i), re.I) for i in text.header)


def read_adda(text: Text) -> LatticeShape:
    table = text.body()
    if table.width == 4:
        _require_one_material(table, table.values[:, 3])
    elif table.width != 3:
        cause = f"ADDA rows are x y z, with a material after Nmat=; found {table.width} columns"
        raise table.error(0, cause)
    return lattice_shape(_cells(table, slice(3)))


def ddscat_header(text: Text) -> list[int]:
    """The lines of the count, A1, A2, the spacings and the offset; none if this is no shape.dat."""
    lines = [i for i in text.header if text.leading_numbers(i)]
    vectors = 0
    while vectors < len(lines) and len(text.leading_numbers(lines[-1 - vectors])) == 3:
        vectors += 1
    if not 2 <= vectors <= min(4, len(lines) - 1) or len(row := text.row(text.header.stop)) < 7:
        return []
    lines = lines[-1 - vectors :]  # a sphere list has a title after its count
    return lines if lines[1] == lines[0] + 1 and all(value % 1 == 0 for value in row[:7]) else []


def read_ddscat(text: Text) -> LatticeShape:
    if not (lines := ddscat_header(text)):
        raise text.error(None, "expected a count, A1, A2, then rows of J IX IY IZ ICOMP×3")
    if len(lines) > 3 and np.ptp(spacings := text.leading_numbers(lines[3])) > 1e-6 * spacings[0]:
        raise text.error(
            lines[3],
            f"the lattice spacings are {spacings}, and only cubic cells can be read. "
            "Make the shape again with equal spacings, or give it as a mesh.",
        )
    table = text.table(text.header.stop)
    text.require_count(lines[0], table)
    table.require(table.values[:, 4:7] > 0, "ICOMP must name a material, from 1 up")
    _require_one_material(table, table.values[:, 4:7])
    return lattice_shape(_cells(table, slice(1, 4)))


def read_npy(data: bytes, path: PathLike) -> LatticeShape:
    """The header is judged first: it may claim more than there is, or ask for a pickle."""
    npy, file = np.lib.format, io.BytesIO(data)
    try:
        old = npy.read_magic(file) == (1, 0)
        shape, fortran, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
            file
        )
    except Exception as error:  # NumPy lets its tokenizer's errors through
        raise FileFormatError(f"{path} is a damaged .npy file: {error}") from None
    if len(shape) != 3 or dtype.kind not in "biuf":
        raise FileFormatError(
            f"{path} must hold a 3-D boolean array, and holds {dtype} of shape {shape}. "
            "Pickled objects are never read."
        )
    if min(shape) < 0 or math.prod(shape) * dtype.itemsize != len(data) - file.tell():
        raise FileFormatError(f"{path} is damaged: its size does not fit its shape {shape}")
    voxels = np.frombuffer(data, dtype, offset=file.tell())
    filled = voxels[voxels != 0]
    if len(filled) == 0:
        raise FileFormatError(f"{path} is empty: no voxel is set")
    if np.any(filled != filled[0]):
        raise FileFormatError(
            f"{path} holds grey values or several materials. Save a boolean array: voxels > level."
        )
    require_memory(150 * len(filled), f"Reading {path}", "Bin the voxels.")
    return lattice_shape(np.argwhere(voxels.reshape(shape, order="F" if fortran else "C")))
