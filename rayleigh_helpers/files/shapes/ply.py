"""PLY meshes, as text or in either byte order. Their faces may have any number of corners."""

from __future__ import annotations

import itertools
import re
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...shapes.mesh import MeshShape
from .file import ShapeFile
from .meshes import Line, mesh_lines, numbers, whole_number
from .polygons import polygon_mesh

_SPELLINGS = {
    "b": "char int8",
    "B": "uchar uint8",
    "h": "short int16",
    "H": "ushort uint16",
    "i": "int int32",
    "I": "uint uint32",
    "q": "int64",
    "Q": "uint64",
    "e": "float16",
    "f": "float float32",
    "d": "double float64",
}
_CODES = {name: code for code, names in _SPELLINGS.items() for name in names.split()}
_BINARY = re.compile(rb"ply\s+(?:(?:comment|obj_info)[^\n]*\n)*format\s+binary_(little|big)", re.I)
_Columns = dict[str, Any]  # for each property, a number or a list for each row


class _Element(NamedTuple):
    name: str
    rows: int
    properties: dict[str, str]  # struct's code; for a list, those of its length and of its items


def _header(file: ShapeFile, lines: Iterator[Line]) -> list[_Element]:
    elements: list[_Element] = []
    for line in lines:
        keyword, *words = line.words
        if keyword == "end_header":
            return elements
        if keyword == "element":
            rows = whole_number(file, line, 2)
            elements.append(_Element(words[0], rows, {}))
        elif keyword == "property":
            is_list = words[:1] == ["list"]
            types = words[is_list:-1]
            if not elements or len(types) != 1 + is_list or not {*types} <= {*_CODES}:
                raise file.error("this PLY property is not understood", line.number)
            elements[-1].properties[words[-1]] = "".join(_CODES[name] for name in types)
    raise file.error("this is a damaged PLY file: end_header is missing")


def _text_columns(file: ShapeFile, element: _Element, lines: list[Line]) -> _Columns:
    columns: _Columns = {name: [] for name in element.properties}
    for line in lines:
        at = 0
        for name, codes in element.properties.items():
            if len(codes) == 1:
                columns[name] += numbers(file, line, at, 1)
            else:
                columns[name].append(numbers(file, line, at + 1, whole_number(file, line, at)))
                at += len(columns[name][-1])
            at += 1
    return columns


def _read_text(file: ShapeFile) -> dict[str, _Columns]:
    lines = mesh_lines(file.content)
    elements, rows = _header(file, lines), list(lines)
    if (promised := sum(element.rows for element in elements)) != len(rows):
        raise file.error(f"the header promises {promised} rows, and {len(rows)} follow")
    found, left = {}, iter(rows)
    for element in elements:
        own = list(itertools.islice(left, element.rows))
        found[element.name] = _text_columns(file, element, own)
        found[element.name]["line numbers"] = [line.number for line in own]
    return found


def _binary_columns(data: bytes, at: int, element: _Element, order: str) -> tuple[_Columns, int]:
    """An element's columns, and where it ends."""
    if all(len(codes) == 1 for codes in element.properties.values()):
        row = np.dtype([(name, order + code) for name, code in element.properties.items()])
        table = np.frombuffer(data, row, element.rows, at)
        return {name: table[name] for name in element.properties}, at + table.nbytes
    columns: _Columns = {name: [] for name in element.properties}
    for _ in range(element.rows):
        for name, codes in element.properties.items():
            (value,) = struct.unpack_from(layout := order + codes[0], data, at)
            at += struct.calcsize(layout)
            if len(codes) == 2:
                value = struct.unpack_from(layout := f"{order}{value}{codes[1]}", data, at)
                at += struct.calcsize(layout)
            columns[name].append(value)
    return columns, at


def _read_binary(file: ShapeFile, order: str) -> dict[str, _Columns]:
    end = re.search(rb"(?m)^end_header[ \t]*\r?\n", file.data)
    at = end.end() if end else 0
    elements, found = _header(file, mesh_lines(file.data[:at].decode("latin-1"))), {}
    cause = "this is a damaged PLY file: the header promises other rows than those that follow"
    try:
        for element in elements:
            if element.properties:
                found[element.name], at = _binary_columns(file.data, at, element, order)
    except (struct.error, ValueError, OverflowError):
        raise file.error(cause) from None
    if file.data[at:].strip():
        raise file.error(cause)
    return found


def _strip_triangles(strips: list[list[float]]) -> Iterator[list[float]]:
    """Each index makes a triangle with the two before it, and -1 starts a new strip."""
    for strip in strips:
        for is_break, run in itertools.groupby(strip, lambda index: index < 0):
            corners = [] if is_break else list(run)
            for start in range(len(corners) - 2):
                yield corners[start : start + 3][:: (-1) ** start]


def is_binary_ply(file: ShapeFile) -> bool:
    return _BINARY.match(file.data[:100_000]) is not None


def is_ply(file: ShapeFile) -> bool:
    return is_binary_ply(file) or file.has(r"ply[ \t,;\"]*$")


def read_ply(file: ShapeFile) -> MeshShape:
    if binary := _BINARY.match(file.data[:100_000]):
        found = _read_binary(file, "<" if binary[1].lower() == b"little" else ">")
    else:
        found = _read_text(file)
    vertex, face = found.get("vertex", {}), found.get("face") or found.get("tristrips", {})
    if not all(axis in vertex and all(map(np.isscalar, vertex[axis][:1])) for axis in "xyz"):
        raise file.error("the PLY header names no vertices with x, y and z")
    faces: Any = face.get("vertex_indices", face.get("vertex_index", []))
    if any(map(np.isscalar, faces[:1])):
        raise file.error("the PLY header must give a face's vertex_indices as a list")
    lines = face.get("line numbers")
    if face is found.get("tristrips"):
        faces, lines = list(_strip_triangles(faces)), None
    return polygon_mesh(file, np.array([vertex[axis] for axis in "xyz"], float).T, faces, lines)
