"""Arrays of voxels: NumPy files and TIFF stacks."""

from __future__ import annotations

import io
import math
import re
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._support.checks import Floats
from ..._support.diagnostics import DataWarning, warn
from ..._support.machine import require_memory
from ..._support.optional import optional
from ...shapes.base import Shape
from ..text.tables import FileFormatError, to_number
from .cells import cell_shape
from .file import ShapeFile
from .headers import length_in_um

_MOST_VOXELS = 2**30
_BRIGHTNESS = np.array([0.299, 0.587, 0.114], np.float32)  # of red, green and blue
_KIND, _PHOTOMETRIC, _DESCRIPTION, _X_RESOLUTION, _Y_RESOLUTION = 254, 262, 270, 282, 283  # tags


def _filled(file: ShapeFile, voxels: NDArray[Any]) -> NDArray[np.bool_]:
    if np.isnan(voxels.max(initial=0)):
        raise file.error("some voxels are NaN. Save a boolean array.")
    filled = voxels != 0 if file.threshold is None else voxels > np.float64(file.threshold)
    if not filled.any():
        cause = "is set" if file.threshold is None else f"is above threshold={file.threshold:g}"
        raise file.error(f"the shape is empty: no voxel {cause}")
    if (
        file.threshold is None
        and file.parts is None
        and (values := voxels[filled]).min() != values.max()
    ):
        raise file.error(
            f"the voxels hold grey values or several materials, from {voxels.min():g} to "
            f"{voxels.max():g}. Pass threshold= for the level above which they are solid, "
            "or parts= with a name for each value, or save a boolean array."
        )
    return filled


def _shape(file: ShapeFile, voxels: NDArray[Any], spacing: Floats | None) -> Shape:
    filled = _filled(file, voxels)
    require_memory(150 * int(filled.sum()), f"Reading {file.path}", "Bin the voxels.")
    parts = None if file.parts is None else file.named(voxels[filled] + 0.0)
    return cell_shape(str(file.path), np.argwhere(filled), spacing, parts)


def is_npy(file: ShapeFile) -> bool:
    return file.data.startswith(b"\x93NUMPY")


def read_npy(file: ShapeFile) -> Shape:
    """The header is judged first: it may claim more than there is, or ask for a pickle."""
    npy, stream = np.lib.format, io.BytesIO(file.data)
    try:
        old = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
        shape, fortran, dtype = read_header(stream)
    except Exception as error:  # NumPy lets its tokenizer's errors through
        raise file.error(f"this is a damaged .npy file: {error}") from None
    if len(shape) != 3 or dtype.kind not in "biuf":
        raise file.error(
            f"expected a 3-D boolean array, and found {dtype} of shape {shape}. "
            "Pickled objects are never read."
        )
    if min(shape) < 0 or math.prod(shape) * dtype.itemsize != len(file.data) - stream.tell():
        raise file.error(f"the file is damaged: its size does not fit its shape {shape}")
    voxels = np.frombuffer(file.data, dtype, offset=stream.tell())
    return _shape(file, voxels.reshape(shape, order="F" if fortran else "C"), file.spacing)


def is_tiff(file: ShapeFile) -> bool:
    return file.data[:4] in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def _levels(page: Any) -> NDArray[Any]:
    """A page's values as stored. A palette, or white for 0, only says how to show them."""
    values = np.asarray(page)
    if values.ndim == 3:
        colours = np.asarray(page.convert("RGBA"))
        is_grey = not np.ptp(colours[..., :3], axis=2).any()
        grey = colours[..., 0] if is_grey else colours[..., :3] @ _BRIGHTNESS
        return np.where(colours[..., 3], grey, 0)
    inverted = page.tag_v2.get(_PHOTOMETRIC) == 0 and page.mode in ("1", "L")  # by Pillow
    return values == 0 if inverted and page.mode == "1" else ~values if inverted else values


def _pages(file: ShapeFile) -> tuple[list[NDArray[Any]], dict[int, Any]]:
    """The slices, and the first one's tags."""
    pillow, pages = optional("PIL.Image", "Reading a TIFF stack", "pillow"), []
    try:
        with warnings.catch_warnings():
            # Where a file is cut short, Pillow only warns, and leaves pages out.
            warnings.filterwarnings("ignore", module="PIL")
            warnings.filterwarnings("error", "(?i).*(corrupt|truncated)", module="PIL")
            with pillow.open(io.BytesIO(file.data), formats=["TIFF"]) as image:
                tags, count = dict(image.tag_v2), image.n_frames
                for number in range(count):
                    image.seek(number)
                    if count * image.width * image.height > _MOST_VOXELS:
                        raise file.error(f"there are over {_MOST_VOXELS:,} voxels. Bin them.")
                    if not image.tag_v2.get(_KIND, 0) & 1:  # a thumbnail
                        pages.append(_levels(image))
    except FileFormatError:
        raise
    except Exception as error:  # Pillow raises many kinds
        raise file.error(
            f"this TIFF file is damaged, or of a kind that Pillow cannot read: {error!r:.80}. "
            "Save the voxels as .npy."
        ) from None
    return pages, tags


def _entries(tags: dict[int, Any]) -> dict[str, str]:
    """The keys and values that ImageJ and OME-TIFF keep in the description."""
    pairs = re.findall(r'\b(\w{1,40})"? ?[=:] ?"?([^"\s,}]*)', str(tags.get(_DESCRIPTION, "")))
    return {key.lower(): value.replace("\\u00B5", "u") for key, value in reversed(pairs)}


def _stated_spacing(file: ShapeFile, tags: dict[int, Any]) -> Floats | None:
    """The distances between pages, rows and columns."""
    entries = _entries(tags)
    if "physicalsizex" in entries:
        sides = [to_number(entries.get(f"physicalsize{axis}", "")) for axis in "zyx"]
        units = [entries.get(f"physicalsize{axis}unit", "um") for axis in "zyx"]
    else:
        pixels = (to_number(str(tags.get(tag, 1))) or 1 for tag in (_Y_RESOLUTION, _X_RESOLUTION))
        sides = [to_number(entries.get("spacing", "")), *(1 / count for count in pixels)]
        units = [entries.get(f"{axis}unit", entries.get("unit", "")) for axis in "zyx"]
        if "spacing" not in entries and sides[1] == sides[2]:
            if "unit" not in entries:
                return None  # dots per inch, which say nothing of the particle
            sides[0] = 1 if "imagej" in entries else None  # ImageJ leaves out a depth of 1
    scales = [length_in_um(unit.lower()) if len({*units}) > 1 else 1 for unit in units]
    spacing = np.abs(np.array(sides, float) * np.array(scales, float))
    if not np.all((spacing > 0) & np.isfinite(spacing)):
        raise file.error(
            "the voxels' spacings are given only in part. Pass spacing=(between pages, "
            "between rows, between columns), or spacing=1 for cubes."
        )
    return spacing


def read_tiff(file: ShapeFile) -> Shape:
    pages, tags = _pages(file)
    entries = _entries(tags)
    if len(pages) < 2 or len({page.shape for page in pages}) > 1:
        raise file.error("a stack needs several pages of one size, one to a slice")
    for key in ("images", "slices", "sizez"):
        if to_number(entries.get(key, "")) not in (None, 1, len(pages)):
            raise file.error(
                f"there are {len(pages)} pages, and the description says {key}={entries[key]}. "
                "Save one channel at one time."
            )
    filled = _filled(file, voxels := np.stack(pages))
    if not filled.all() and all(filled.take([0, -1], axis).all() for axis in range(3)):
        cause = "the solid voxels fill the whole border. If the particle is dark, invert them."
        warn(f"{file.path}: {cause}", DataWarning)
    spacing = _stated_spacing(file, tags) if file.spacing is None else file.spacing
    return _shape(file, voxels, spacing)
