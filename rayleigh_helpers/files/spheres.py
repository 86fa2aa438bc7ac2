"""Lists of spheres. Which column is the radius follows from the header or from the geometry."""

from __future__ import annotations

import re

import numpy as np
from scipy.spatial import KDTree

from .._support.checks import Floats
from .._support.diagnostics import DataWarning, warn
from ..shapes.clusters import SphereCluster, sphere_cluster
from .labels import split_labels
from .text import Table, Text

# One letter to a column: r is the radius, d the diameter, and j is skipped.
LAYOUTS = {"xyz": "xyz", "xyzr": "xyzr", "rxyz": "rxyz", "xyzd": "xyzd", "targ": "jxyzd"}
_NAMES = {"x": "x|xs", "y": "y|ys", "z": "z|zs", "r": r"r|a|as|rp|rad\w*", "d": r"d|2\*?a|diam\w*"}
_CONTACT = 0.02  # of the sum of the radii
_ASK = 'Pass format="xyzr", "rxyz", "xyzd" (a diameter), "targ" (j x y z diameter) or "adda".'


def _columns(table: Table, layout: str) -> tuple[Floats, Floats]:
    size = layout.index("r" if "r" in layout else "d")
    centers = table.values[:, [layout.index(axis) for axis in "xyz"]]
    return centers, table.values[:, size] / (1 if "r" in layout else 2)


def _is_numbered(table: Table) -> bool:
    return table.values[0, 0] in (0, 1) and bool(np.all(np.diff(table.values[:, 0]) == 1))


def _gaps(centers: Floats, radii: Floats) -> Floats:
    """From each sphere to its closest neighbour, over the sum of their radii."""
    sample = np.unique(np.linspace(0, len(radii) - 1, 5000).astype(int))
    distance, other = KDTree(centers).query(centers[sample], k=min(16, len(radii)))
    return np.min(
        distance / (radii[sample, None] + radii[other]) - 1,
        1,
        initial=9,
        where=other != sample[:, None],
    )


def _is_aggregate(gaps: Floats) -> bool:
    return bool(gaps.min() > -_CONTACT and np.mean(gaps < _CONTACT) > 0.8)


def _layout_from_labels(text: Text, table: Table) -> str | None:
    for index in reversed(text.header[-5:]):
        for labels in split_labels(text.plain(index), table.width):
            names = [re.sub(r"[(\[].*|_[ij]$", "", label) for label in labels]
            layout = "".join(
                next((key for key, pattern in _NAMES.items() if re.fullmatch(pattern, name)), "j")
                for name in names
            )
            if sorted(layout.replace("j", "").replace("d", "r")) == [*"rxyz"]:
                return layout
    return None


def _layout_from_geometry(table: Table) -> str:
    numbered = table.width == 5 and _is_numbered(table)
    layouts = ["jxyzd", "jxyzr"] if numbered else ["xyzr", "xyzd", "rxyz"]
    possible = {k: spheres for k in layouts if (spheres := _columns(table, k))[1].min() > 0}
    if len(table) == 1 or not possible:
        return next(iter(possible), layouts[0])
    gaps = {layout: _gaps(*spheres) for layout, spheres in possible.items()}
    touching = [layout for layout in gaps if _is_aggregate(gaps[layout])]
    # "xyzd" alone is no proof: spheres that overlap up to each other's centres look the same.
    if len(touching) == 1 and touching != ["xyzd"]:
        return touching[0]
    if not touching and "xyzr" in gaps and not (table.width == 4 and _is_numbered(table)):
        rival = gaps.get("rxyz")
        if rival is None or (gaps["xyzr"].min() > -_CONTACT and rival.min() < -0.5):
            return "xyzr"
    raise table.error(0, f"the geometry does not settle which column is the radius. {_ASK}")


def _equal_spheres(table: Table, radius: float | None) -> SphereCluster:
    if radius is None and len(table) > 1:
        halves = KDTree(table.values).query(table.values, k=2)[0][:, 1] / 2
        if halves.min() > 0 and _is_aggregate(halves / np.median(halves) - 1):
            radius = float(np.median(halves))
        elif abs(halves.min() - 1) > _CONTACT:
            cause = "there is no radius, and these are not equal, touching spheres. Pass radius=."
            raise table.error(0, cause)
        if radius is None or abs(radius - 1) < 1e-3:  # the unit of the codes that write x y z
            radius = 1
    return sphere_cluster(table.values, radius or 1)


def _counted_table(text: Text) -> tuple[Table, str | None]:
    """The rows, checked against a count. A five-line header tells the layout."""
    lines, width = text.line_numbers, len(text.row(text.header.stop))
    for index in list(text.content(0, text.header.stop + 1))[:3]:
        count = text.leading_numbers(index)[:1]
        if not count or count[0] < 1 or count[0] % 1:
            continue
        start = next((i for i in text.content(index + 1) if len(text.row(i)) == width), len(text))
        if index == text.header.stop and not (index > 0 and start == index + 4):
            break  # the first sphere
        fifth = int(np.searchsorted(lines, lines[index] + 5))
        if fifth > start and len(text) - fifth == count[0]:  # DDSCAT skips whatever stands there
            start = fifth
        table, layout = text.table(start), None
        if width == 5 and start == index + 4 and _is_numbered(table):
            layout = "jxyzd"
        elif width > 3 and start in (fifth, index + 5):
            layout = "xyzr"
        if layout or text.row(index) == count or "=" in text.lines[index]:
            text.require_count(index, table)
            return table, layout
    return text.body(), None


def _check_further_columns(table: Table, known: bool) -> None:
    if np.ptp(further := table.values[:, 4:7], axis=0).any():
        cause = "the columns after the radius differ between spheres, which suggests several "
        cause += "materials. The method holds for one"
        if not known:
            row = int(np.any(further != further[0], axis=1).argmax())
            raise table.error(row, f'{cause}; to ignore them, pass format="xyzr".')
        warn(f"{table.name}: {cause}, and they are ignored.", DataWarning)


def read_spheres(text: Text, format: str | None, radius: float | None) -> SphereCluster:
    table, implied = _counted_table(text)
    layout = LAYOUTS.get(format or "")
    if table.width < len(layout or "xyz") or (layout == "xyz" and table.width > 3):
        raise table.error(
            0, f"expected the columns {' '.join(layout or 'xyz')}, found {table.width}"
        )
    if table.width == 3:
        return _equal_spheres(table, radius)
    if radius is not None:
        raise table.error(0, "radius= is for rows of x y z, and these have more columns")
    if layout is None:
        from_header = _layout_from_labels(text, table) or implied
        layout = from_header or _layout_from_geometry(table)
        if layout.startswith("xyzr"):
            _check_further_columns(table, known=from_header is not None)
    centers, radii = _columns(table, layout)
    table.require(radii > 0, "a sphere's size must be positive")
    return sphere_cluster(centers, radii)
