"""The formats of shapes, and recognising them by their content."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._support.atomic import PathLike
from ..._support.checks import Floats, choice, number, positive, positive_array
from ..._support.units import unit_of
from ...shapes.base import Shape
from ..text.tables import read_bytes
from .cells import is_adda, is_ddscat, read_adda, read_ddscat
from .file import ShapeFile
from .gmsh import is_binary_gmsh, is_gmsh, read_gmsh
from .meshes import (
    is_face,
    is_obj,
    is_off,
    is_stl,
    read_face,
    read_obj,
    read_off,
    read_stl,
)
from .ply import is_binary_ply, is_ply, read_ply
from .points import is_list_of_cells
from .spheres import LAYOUTS, read_spheres
from .voxels import is_npy, is_tiff, read_npy, read_tiff
from .xyz import is_xyz, read_xyz


class Reader(NamedTuple):
    formats: tuple[str, ...]  # the values of format= that it serves
    recognises: Callable[[ShapeFile], bool]
    read: Callable[[ShapeFile], Shape]
    keywords: tuple[str, ...] = ()


_SPHERES = ("spheres", *LAYOUTS)
# The first that recognises a file reads it. Binary files come first, as looking at text decodes.
READERS = (
    Reader(("npy",), is_npy, read_npy, ("spacing", "threshold", "parts")),
    Reader(("tiff",), is_tiff, read_tiff, ("spacing", "threshold", "parts")),
    Reader(("ply",), is_binary_ply, read_ply),
    Reader(("gmsh",), is_binary_gmsh, read_gmsh),
    Reader(("stl",), is_stl, read_stl),
    Reader(("ply",), is_ply, read_ply),
    Reader(("gmsh",), is_gmsh, read_gmsh),
    Reader(("off",), is_off, read_off),
    Reader(("obj",), is_obj, read_obj),
    Reader(_SPHERES, is_xyz, read_xyz, ("radius", "parts")),
    Reader(("ddscat",), is_ddscat, read_ddscat, ("spacing", "parts")),
    Reader(("adda",), is_adda, read_adda, ("spacing", "parts")),
    Reader(("face",), is_face, read_face),
    Reader(("adda",), is_list_of_cells, read_adda, ("spacing", "parts")),
    Reader(_SPHERES, lambda _: True, read_spheres, ("radius", "parts")),
)
FORMATS = tuple(dict.fromkeys(name for reader in READERS for name in reader.formats))


def _sides(spacing: ArrayLike) -> Floats:
    sides = positive_array("spacing", spacing)
    if sides.shape not in ((), (3,)):
        raise ValueError(f"spacing must be one length or three, got {spacing!r:.80}")
    return np.broadcast_to(sides, 3)


def _numbered(parts: Sequence[str] | Mapping[int, str] | None) -> dict[int, str] | None:
    if parts is None:
        return None
    is_list = isinstance(parts, Sequence | np.ndarray) and not isinstance(parts, str)
    named = dict(enumerate(parts, 1)) if is_list else parts
    if (
        not isinstance(named, Mapping)
        or not named
        or not all(
            isinstance(key, int | np.integer) and isinstance(name, str)
            for key, name in named.items()
        )
    ):
        raise ValueError(f'parts must list names, such as ["ice", "rock"], got {parts!r:.80}')
    return {int(number): str(name) for number, name in named.items()}


def read_shape(
    path: PathLike,
    *,
    format: str | None = None,
    radius: float | None = None,
    spacing: ArrayLike | None = None,
    threshold: float | None = None,
    parts: Sequence[str] | Mapping[int, str] | None = None,
) -> Shape:
    """A shape from another program's file, recognised by its content. See docs/formats.md.

    Args:
        format: needed only where an error asks for it. Cells: "adda", "ddscat", "npy", "tiff".
            Spheres: "spheres" for any list, or "xyz", "xyzr", "rxyz", "xyzd", "targ" to name
            the columns. Meshes: "stl", "obj", "ply", "off", "gmsh", "face".
        radius: of the spheres in a list of x y z alone, in the file's unit.
        spacing: the side of a cell or voxel, or its three sides. It replaces what the file says.
        threshold: the grey level above which a voxel is solid.
        parts: names for the file's materials 1, 2, …, or a dict from their numbers to names.
    """
    if format is not None:
        format = choice("format", format.lower() if isinstance(format, str) else format, FORMATS)
    if unit_of(radius) is not None:
        raise ValueError("radius is a plain number here, in the unit of the file's centres")
    if radius is not None:
        radius, format = positive("radius", radius), choice("format", format or "xyz", ["xyz"])
    sides = None if spacing is None else _sides(spacing)
    level = None if threshold is None else number("threshold", threshold)
    file = ShapeFile(path, read_bytes(path), format, radius, sides, level, _numbered(parts))
    *rivals, last = (reader for reader in READERS if format in (None, *reader.formats))
    with np.errstate(all="ignore"):  # a damaged file's numbers may overflow before they are refused
        reader = next((reader for reader in rivals if reader.recognises(file)), last)
        for keyword in ("spacing", "threshold", "parts"):
            if getattr(file, keyword) is not None and keyword not in reader.keywords:
                raise file.error(f'{keyword}= does not apply to format="{reader.formats[0]}"')
        return reader.read(file)
