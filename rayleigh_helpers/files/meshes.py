"""Meshes, parsed by trimesh."""

from __future__ import annotations

import io
import re

from .._support.atomic import PathLike
from .._support.optional import optional
from ..shapes.mesh import MeshShape, mesh_shape
from .text import FileFormatError, decode

_TEXT_SIGNS = {
    "ply": r"\Aply\s*\n",
    "stl": r"^[ \t]*facet\s+normal\b",
    "off": r"^[ \t]*[CN]*OFF(?=[ \t]*(?:[\d#].*)?$)",
    "obj": r"^[ \t]*v[ \t]+[-+.\d]",
}
MESH_FORMATS = tuple(_TEXT_SIGNS)


def binary_mesh_format(data: bytes) -> str | None:
    if re.match(rb"ply\s+(?:comment.*\s+)*format binary", data[:1000]):
        return "ply"
    # Its size tells a binary STL, whose header may well start with "solid".
    count = int.from_bytes(data[80:84], "little")
    return "stl" if count and 0 <= len(data) - 84 - 50 * count < 50 else None


def text_mesh_format(content: str) -> str | None:
    head = content[:100_000].lstrip()
    signs = _TEXT_SIGNS.items()
    return next((kind for kind, sign in signs if re.search(sign, head, re.I | re.M)), None)


def _plain_text(data: bytes, kind: str, path: PathLike) -> bytes:
    """The text as trimesh expects it. Its parsers would misread some other spellings."""
    content = decode(data, path).lower().replace("\t", " ").replace("\\\n", " ")
    content = re.sub(r"(?m)#.*|^ +| +$", "", content)
    content = re.sub(r"(?<=[\d.])d(?=[-+]?\d)", "e", re.sub(r"(?<=\d),(?=\d)", ".", content))
    content = re.sub(r"\n\n+", "\n", content).lstrip()
    if kind == "off":
        content = re.sub(r"(?s).*?off\s*", "OFF\n", content, count=1)
    if kind == "stl":  # the normals go unused, and some programs write NaN there
        content = re.sub(r"facet +normal +\S+ +\S+ +\S+", "facet normal 0 0 0", content)
    if kind == "obj":  # only the geometry, so that no other file is opened
        content = "\n".join(re.findall(r"(?m)^[vf] .*", re.sub(r"/\S*", "", content)))
    return content.encode("ascii", "replace") + b"\n"


def _promised_counts(data: bytes, kind: str) -> list[int]:
    if kind == "off":
        return [int(word) for word in data[:200].split()[1:3] if word.isdigit()]
    header = data[:100_000].split(b"end_header")[0] if kind == "ply" else b""
    return [int(word) for word in re.findall(rb"(?m)^element \w+ (\d{1,99})", header)]


def read_mesh(data: bytes, kind: str, path: PathLike) -> MeshShape:
    trimesh = optional("trimesh", "Reading a mesh")
    if binary_mesh_format(data) is None:
        data = _plain_text(data, kind, path)
        room = len(data.split(b"end_header")[-1].strip().splitlines())
        exact = kind == "ply"
    else:
        data = data[: len(data) - (len(data) - 84) % 50] if kind == "stl" else data
        room, exact = len(data), False
    if (promised := sum(_promised_counts(data, kind))) > room or (exact and promised < room):
        raise FileFormatError(
            f"{path}: the header promises {promised} rows, which is not what follows"
        )
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), kind, process=False, skip_materials=True)
    except Exception as error:  # trimesh has no error class of its own
        raise FileFormatError(f"{path} is a damaged {kind.upper()} file: {error!r:.120}") from None
    try:
        return mesh_shape(mesh.vertices, mesh.faces)
    except ValueError as error:
        raise FileFormatError(f"{path}: {error}") from None
