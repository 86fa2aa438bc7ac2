"""Surface meshes: STL, OBJ, OFF, and the pair of .face and .vert."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._support.checks import Floats
from ...shapes.mesh import MeshShape
from ..text.fields import split, to_number
from ..text.tables import Table, Text
from .file import ShapeFile
from .polygons import polygon_mesh

# The counts may follow the keyword, even without a space.
_OFF = r'^[ \t"]*((?:st)?[cn]*4?n?off)[ \t,;"]*(binary\b)?[ \t]*(?=[\d#]|$)'
_SEPARATORS = re.compile('[,;"]')
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


class Line(NamedTuple):
    number: int
    words: list[str]


def mesh_lines(content: str) -> Iterator[Line]:
    """The words of each line that has any, in lower case and without comments."""
    held = ""
    for number, line in enumerate(content.lower().split("\n"), 1):
        line, held = held + line.partition("#")[0].rstrip(), ""
        if line.endswith("\\"):
            held = line[:-1] + " "
        elif words := split(line) if _SEPARATORS.search(line) else line.split():
            yield Line(number, words)


def numbers(file: ShapeFile, line: Line, start: int, count: int) -> list[float]:
    """`count` numbers of a line, from word `start` on."""
    if len(words := line.words[start : start + count]) < count:
        raise file.error(f"expected {count} numbers, and found {len(words)}", line.number)
    try:
        return [*map(float, words)]
    except ValueError:
        values = [*map(to_number, words)]
    if None in values:
        raise file.error(f"{words[values.index(None)]!r:.40} is not a number", line.number)
    return [value for value in values if value is not None]


def whole_number(file: ShapeFile, line: Line, at: int) -> int:
    (value,) = numbers(file, line, at, 1)
    if value < 0 or value % 1 != 0:
        raise file.error(f"expected a count, and found {value:g}", line.number)
    return int(value)


def is_binary_stl(file: ShapeFile) -> bool:
    """Its size tells a binary STL, whose header may well start with "solid"."""
    count = int.from_bytes(file.data[80:84], "little")
    return count > 0 and 0 <= len(file.data) - 84 - 50 * count < 50


def is_stl(file: ShapeFile) -> bool:
    return is_binary_stl(file) or file.has(r"facet[\s,;\"]+normal\b")


def _stl_corners(file: ShapeFile) -> Floats:
    """Not through trimesh, which drops a solid that has no end, and searches names for keywords."""
    corners = []
    for line in mesh_lines(file.content):
        if line.words[0] in ("facet", "outer", "vertex"):  # a solid's name may be any word
            starts = (at + 1 for at, word in enumerate(line.words) if word == "vertex")
            corners += [numbers(file, line, start, 3) for start in starts]
    file.require(corners and len(corners) % 3 == 0, "this is a damaged STL file: it lacks vertices")
    if not re.search("end ?solid", file.content.lower().rpartition("endfacet")[2]):
        file.warn("the last solid has no endsolid. If the file is cut short, bodies are missing.")
    return np.array(corners)


def read_stl(file: ShapeFile) -> MeshShape:
    if is_binary_stl(file):
        facets = np.frombuffer(file.data, _FACET, (len(file.data) - 84) // 50, offset=84)
        corners = facets["corners"].reshape(-1, 3).astype(float)
    else:
        corners = _stl_corners(file)
    return polygon_mesh(file, corners, np.arange(len(corners)).reshape(-1, 3))


def is_obj(file: ShapeFile) -> bool:
    return file.has(r"v[ \t,;\"]+[-+.\d]")


def read_obj(file: ShapeFile) -> MeshShape:
    """Not through trimesh, which counts negative indices from the end of the file."""
    vertices: list[list[float]] = []
    faces, lines = [], []
    for line in mesh_lines(re.sub(r"/[-+\d/]*", "", file.content)):  # of v/vt/vn, only v counts
        if line.words[0] == "v":
            vertices.append(numbers(file, line, 1, 3))
        elif line.words[0] in ("f", "fo"):
            face = numbers(file, line, 1, len(line.words) - 1)
            faces.append([index + len(vertices) + 1 if index < 0 else index for index in face])
            lines.append(line.number)
        elif line.words[0] == "surf":
            raise file.error("free-form surfaces cannot be read; export polygons", line.number)
    return polygon_mesh(file, np.array(vertices), faces, lines, first=1)


def is_off(file: ShapeFile) -> bool:
    return file.has(_OFF)


def read_off(file: ShapeFile) -> MeshShape:
    content = file.content
    keyword = re.search(_OFF, content, re.I | re.M)  # it is optional
    if keyword:
        is_plain = "4" not in keyword[1] and not keyword[2]
        file.require(is_plain, "only OFF text in three dimensions can be read")
        content = "\n" * content.count("\n", 0, keyword.end()) + content[keyword.end() :]
    lines = list(itertools.dropwhile(lambda line: line.words == ["3"], mesh_lines(content)))  # nOFF
    file.require(lines, "the counts of vertices and faces are missing")
    counts, *rows = lines
    n_vertices, n_faces = whole_number(file, counts, 0), whole_number(file, counts, 1)
    promised = n_vertices + n_faces
    more_faces = any(len(row.words) > 3 and row.words[0].isdigit() for row in rows[promised:])
    cause = f"the header promises {promised} rows, and {len(rows)} follow"
    file.require(promised <= len(rows) and not more_faces, cause, counts.number)
    vertices = np.array([numbers(file, row, 0, 3) for row in rows[:n_vertices]])
    rows = rows[n_vertices:promised]  # colours may follow a face's corners
    faces = [numbers(file, row, 1, whole_number(file, row, 0)) for row in rows]
    return polygon_mesh(file, vertices, faces, [row.number for row in rows])


def _counted_rows(text: Text) -> Table:
    """MSMS and NanoShaper put two comments and a count above the rows, and PyGBe nothing."""
    top = list(itertools.islice(text.content(), 2))
    widths = [len(text.row(index)) for index in top]
    if len({*widths}) == 2 and widths[0] not in (0, 3, 5):
        text.require_count(top[0], table := text.table(top[1]))
        return table
    return text.body()


def _is_closed_surface(faces: Floats) -> bool:
    """Whether rows of three numbers, taken as triangles, have each edge twice."""
    edges = np.sort(np.column_stack([faces.ravel(), np.roll(faces, 1, axis=1).ravel()]))
    if len(faces) < 4 or np.any(edges[:, 0] == edges[:, 1]) or np.any(faces % 1) or faces.min() < 0:
        return False
    return bool(np.all(np.unique(edges, axis=0, return_counts=True)[1] == 2))


def is_face(file: ShapeFile) -> bool:
    if Path(file.path).suffix.lower() in (".face", ".vert"):
        return True
    text, start = file.text, file.text.header.stop
    top = [text.row(i) for i in text.content(start, start + 1000)]
    widths = {len(row) for row in top if row}
    if widths not in ({3}, {5}) or any(len({*row[:3]}) in (1, 2) for row in top):
        return False  # spares a long list of cells the whole test
    return not np.any(np.mod(top[0], 1)) and _is_closed_surface(text.table(start).values[:, :3])


def read_face(file: ShapeFile) -> MeshShape:
    """Either file of the pair may be named."""
    path = Path(file.path).expanduser()
    has_vertices = path.suffix.lower() == ".vert"
    suffix, held = (".face", "vertices") if has_vertices else (".vert", "indices")
    names = (path.with_suffix(spelling) for spelling in (suffix, suffix.upper()))
    other = next((ShapeFile(name) for name in names if name.is_file()), None)
    if other is None:
        cause = f"these are a mesh's {held}, and {path.stem}{suffix} must lie next to them."
        advice = 'If they are cells or spheres, pass format="adda" or "xyz".'
        raise file.text.error(file.text.header.stop, f"{cause} {advice}")
    pair = (other, file) if has_vertices else (file, other)
    faces, vertices = (_counted_rows(one.text) for one in pair)
    for table in (faces, vertices):
        if table.width < 3:
            raise table.error(0, f"expected at least three columns, found {table.width}")
    indices = faces.values[:, :3]
    first = 0 if indices.min() == 0 and indices.max() < len(vertices) else 1
    return polygon_mesh(pair[0], vertices.values[:, :3], indices, faces.line_numbers, first)
