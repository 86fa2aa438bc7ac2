"""Recognising a shape file by its content."""

from __future__ import annotations

import re

import numpy as np
from scipy.spatial import KDTree

from .._support.atomic import PathLike
from .._support.checks import choice, positive
from ..shapes.base import Shape
from .cells import ddscat_header, has_adda_header, read_adda, read_ddscat, read_npy
from .meshes import MESH_FORMATS, binary_mesh_format, read_mesh, text_mesh_format
from .spheres import LAYOUTS, read_spheres
from .text import Text, decode, read_bytes

FORMATS = ("adda", "ddscat", "npy", "spheres", *LAYOUTS, *MESH_FORMATS)
_COMPLEX = re.compile(r"\( *([-+.\dde]{1,40}) *, *([-+.\dde]{1,40}) *\)", re.I)  # MSTM's (n,k)


def _table_format(text: Text) -> str:
    if ddscat_header(text):
        return "ddscat"
    if has_adda_header(text):
        return "adda"
    width = len(text.row(text.header.stop))
    rows = [text.row(i) for i in text.content(text.header.stop, text.header.stop + 1000)]
    points = np.array([row[:3] for row in rows if len(row) == width])
    whole = points[(points % 1 == 0).all(axis=1)]
    if width not in (3, 4) or len(whole) <= len(points) / 2:
        return "spheres"
    closest = KDTree(whole).query(whole, k=2)[0][:, 1]
    if width == 4:
        labels = all(row[3] % 1 == 0 and row[3] > 0 for row in rows if len(row) == 4)
        counted = any(text.leading_numbers(i) for i in text.header)
        if (
            labels
            and not counted
            and closest.min() == 1
            and np.ptp([row[0] for row in rows if row]) > 0
        ):
            cause = 'these may be cells with a material, or spheres. Pass format="adda" or "xyzr".'
            raise text.error(text.header.stop, cause)
        return "spheres"
    if len(whole) < len(points) and closest.min() > 1:
        return "spheres"
    if np.all(closest == 2):
        if "." in text.lines[text.header.stop]:
            return "spheres"
        cause = 'these may be lone cells, or touching spheres. Pass format="adda" or "xyz".'
        raise text.error(text.header.stop, cause)
    return "adda"


def read_shape(path: PathLike, *, format: str | None = None, radius: float | None = None) -> Shape:
    """A shape from another program's file, recognised by its content. See docs/formats.md.

    Args:
        format: needed only where an error asks for it. Cells: "adda", "ddscat", "npy".
            Spheres: "spheres" for any list, or "xyz", "xyzr", "rxyz", "xyzd", "targ" to name
            the columns. Meshes: "stl", "obj", "ply", "off".
        radius: of the spheres in a list of x y z alone, in the file's unit.
    """
    if format is not None:
        format = choice("format", format.lower() if isinstance(format, str) else format, FORMATS)
    if radius is not None:
        radius, format = positive("radius", radius), choice("format", format or "xyz", ["xyz"])
    data = read_bytes(path)
    if format == "npy" or (format is None and data.startswith(b"\x93NUMPY")):
        return read_npy(data, path)
    if (kind := format or binary_mesh_format(data)) in MESH_FORMATS:
        return read_mesh(data, str(kind), path)
    content = decode(data, path)
    if format is None and (kind := text_mesh_format(content)):
        return read_mesh(data, kind, path)
    text = Text(_COMPLEX.sub(r"\1 \2", content), path)
    format = format or _table_format(text)
    if format in ("adda", "ddscat"):
        return read_adda(text) if format == "adda" else read_ddscat(text)
    return read_spheres(text, format, radius)
