"""Arrays of voxels: NumPy files and TIFF stacks."""

from __future__ import annotations

import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._support.checks import Floats
from ..._support.machine import require_memory
from ..._support.optional import optional
from ...shapes.base import Shape
from ..text.fields import to_number
from ..text.units import length_in_um
from .cells import cell_shape
from .file import ShapeFile

_BRIGHTNESS = np.array([0.299, 0.587, 0.114], np.float32)  # of red, green and blue
# For each value of the tag Orientation, the axes that run backwards.
_MIRRORED = {2: (2,), 3: (1, 2), 4: (1,), 6: (2,), 7: (1, 2), 8: (1,)}


def _shape(file: ShapeFile, voxels: NDArray[Any], spacing: Floats | None) -> Shape:
    cause = f"expected a 3-D boolean array, and found {voxels.dtype} of shape {voxels.shape}"
    file.require(voxels.ndim == 3 and voxels.dtype.kind in "biuf", cause)
    file.require(not np.isnan(voxels.max(initial=0)), "some voxels are NaN. Save a boolean array.")
    filled = voxels != 0 if file.threshold is None else voxels > np.float64(file.threshold)
    values = voxels[filled]
    cause = "is set" if file.threshold is None else f"is above threshold={file.threshold:g}"
    file.require(values.size, f"the shape is empty: no voxel {cause}")
    if file.threshold is None and file.parts is None and values.min() != values.max():
        raise file.error(
            f"the voxels hold grey values or several materials, from {voxels.min():g} to "
            f"{voxels.max():g}. Pass threshold= for the level above which they are solid, "
            "or parts= with a name for each value, or save a boolean array."
        )
    if is_tiff(file) and not filled.all() and all(filled.take([0, -1], i).all() for i in range(3)):
        file.warn("the solid voxels fill the whole border. If the particle is dark, invert them.")
    require_memory(150 * len(values), f"Reading {file.path}", "Bin the voxels.")
    return cell_shape(file, np.argwhere(filled), values, spacing)


def is_npy(file: ShapeFile) -> bool:
    return file.data.startswith(b"\x93NUMPY")


def read_npy(file: ShapeFile) -> Shape:
    stream = io.BytesIO(file.data)
    try:
        voxels = np.lib.format.read_array(stream, allow_pickle=False)
    except Exception as error:  # NumPy lets its tokenizer's errors through
        raise file.error(f"this is no boolean array, but damaged or a pickle: {error}") from None
    file.require(not stream.read(1), f"the file is damaged: it is too long for {voxels.shape}")
    return _shape(file, voxels, file.spacing)


def is_tiff(file: ShapeFile) -> bool:
    return file.data[:4] in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def _levels(page: Any) -> NDArray[Any]:
    """A page's values as stored. A palette, or white for 0, only says how to show them."""
    if len(page.dataoffsets) < np.prod(page.chunked) or not all(page.databytecounts):
        raise ValueError("a part of a page is missing")  # tifffile would fill it with zeros
    values = page.asarray()
    if "S" not in page.axes:
        return values
    samples = np.moveaxis(values, page.axes.index("S"), -1)
    n_colours = page.samplesperpixel - len(page.extrasamples)
    colours, model = samples[..., :n_colours], page.photometric.name
    if model == "SEPARATED":  # the inks cyan, magenta, yellow and black
        full = np.iinfo(values.dtype).max
        colours = (full - colours[..., :3]) * (1 - colours[..., 3:4] / full)
    elif model in ("YCBCR", "CIELAB") and "JPEG" not in page.compression.name:
        colours = colours[..., :1]  # the brightness. JPEG is decoded to red, green and blue
    elif model.startswith("MINIS") and not any(page.extrasamples):
        raise ValueError("its pages hold several channels")
    grey = colours[..., :3] @ _BRIGHTNESS if np.ptp(colours, axis=-1).any() else colours[..., 0]
    # An extra sample of a stated kind is the opacity.
    return np.where(samples[..., n_colours], grey, 0) if any(page.extrasamples[:1]) else grey


def _slices(file: ShapeFile) -> tuple[list[NDArray[Any]], str, Floats, int]:
    """The values of each slice, and the first one's description, resolution and orientation."""
    tifffile, stream = optional("tifffile", "Reading a TIFF stack"), io.BytesIO(file.data)
    try:
        with tifffile.TiffFile(stream, is_lsm=False, is_scanimage=False) as tiff:
            pages = [page for page in tiff.pages if not page.is_reduced]  # no thumbnails
            # Where a file is cut short, tifffile only logs it, and leaves pages out.
            link = file.data[tiff.pages.next_page_offset :][: tiff.tiff.offsetsize]
            if link != bytes(tiff.tiff.offsetsize):
                raise ValueError("pages are missing")
            require_memory(3 * sum(page.nbytes for page in pages), "Reading it", "Bin the voxels.")
            first, slices = pages[0], [_levels(page) for page in pages]
            orientation = int(first.tags.valueof("Orientation", 1))
            return slices, first.description, np.array(first.resolution), orientation
    except Exception as error:  # tifffile and its codecs raise many kinds
        if "imagecodecs" in str(error):
            optional("imagecodecs", "Reading this compressed TIFF stack")
        raise file.error(f"this TIFF file is damaged or unusual: {error!s:.200}") from None


def _stated_spacing(file: ShapeFile, entries: dict[str, str], resolution: Floats) -> Floats | None:
    """The distances between pages, rows and columns."""
    if "physicalsizex" in entries:
        sides = [to_number(entries.get(f"physicalsize{axis}", "")) for axis in "zyx"]
        units = [entries.get(f"physicalsize{axis}unit", "um") for axis in "zyx"]
    else:
        sides = [to_number(entries.get("spacing", "")), *(1 / (n or 1) for n in resolution[::-1])]
        units = [entries.get(f"{axis}unit", entries.get("unit", "")) for axis in "zyx"]
        if "spacing" not in entries and sides[1] == sides[2]:
            if "unit" not in entries:
                return None  # dots per inch, which say nothing of the particle
            sides[0] = 1 if "imagej" in entries else None  # ImageJ leaves out a depth of 1
    scales = [length_in_um(unit.lower()) if len({*units}) > 1 else 1 for unit in units]
    spacing = np.abs(np.array(sides, float) * np.array(scales, float))
    if not np.all((spacing > 0) & np.isfinite(spacing)):
        ask = "Pass spacing=(between pages, between rows, between columns), or spacing=1 for cubes."
        raise file.error(f"the voxels' spacings are given only in part. {ask}")
    return spacing


def read_tiff(file: ShapeFile) -> Shape:
    pages, description, resolution, orientation = _slices(file)
    # The keys and values that ImageJ and OME-TIFF keep in the description.
    pairs = re.findall(r'\b(\w{1,40})"? ?[=:] ?"?([^"\s,}]*)', description)
    entries = {key.lower(): value.replace("\\u00B5", "u") for key, value in reversed(pairs)}
    is_stack = len(pages) > 1 and len({page.shape for page in pages}) == 1
    file.require(is_stack, "a stack needs several pages of one size, one to a slice")
    for key in ("images", "slices", "sizez"):
        if to_number(entries.get(key, "")) not in (None, 1, len(pages)):
            cause = f"there are {len(pages)} pages, and the description says {key}={entries[key]}"
            raise file.error(f"{cause}. Save one channel at one time.")
    voxels = np.stack(pages)
    stated = _stated_spacing(file, entries, resolution) if file.spacing is None else None
    if orientation in (5, 6, 7, 8):  # the stored rows are the picture's columns
        voxels = voxels.swapaxes(1, 2)
        stated = None if stated is None else stated[[0, 2, 1]]
    voxels = np.flip(voxels, _MIRRORED.get(orientation, ()))
    return _shape(file, voxels, file.spacing if stated is None else stated)
