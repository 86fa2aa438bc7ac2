"""JCAMP-DX, through the package jcamp."""

from __future__ import annotations

import io
import re
from contextlib import redirect_stdout
from functools import partial

import numpy as np

from ..._support.optional import optional
from ..text.tables import FileFormatError, Table
from .scans import Scan, scan

_DATA = r"(?mi)^##(?:XYDATA|XYPOINTS)="
_COUNTS = "STUVWXYZs"
_REPEAT = re.compile(rf"([-+@%A-Ra-r][\d.]*)([{_COUNTS}])(\d{{0,4}})")


def is_jcamp(content: str) -> bool:
    return bool(re.search(r"(?mi)^\s*##\s*(?:JCAMP[- ]?DX|XYDATA|XYPOINTS)\s*=", content))


def _value(block: str, key: str) -> str:
    return found[1].strip() if (found := re.search(rf"(?m)^##{key}=(.*)", block)) else ""


def _eased(rows: list[str]) -> list[str]:
    """Compressed rows, without the forms that the package misreads."""

    def written_out(repeat: re.Match[str]) -> str:
        return repeat[1] * int(f"{_COUNTS.index(repeat[2]) + 1}{repeat[3]}")

    rows = [_REPEAT.sub(written_out, row) for row in rows if row.strip()]
    if not re.search("[%J-Rj-r]", "".join(rows)):
        return rows
    if re.fullmatch(r"[\s\d.]+@\s*", rows[-1]):  # some programs write 0 for the last check
        del rows[-1]
    return [re.sub(r"^([\s\d.]+)(?=[Ee])", r"\1 ", row) for row in rows]  # a 5, and no exponent


def _rows(block: str, path: str, line: int) -> Table:
    jcamp = optional("jcamp", "Reading JCAMP-DX")
    # Only what places the numbers: the package trips over free text in the rest.
    keys = ("FIRSTX", "LASTX", "NPOINTS", "XFACTOR", "YFACTOR")
    head = [f"##{key}={value}" for key in keys if (value := _value(block, key))]
    form, *rows = re.split(_DATA, block, maxsplit=1)[1].split("##")[0].split("\n")
    head.append("##XYDATA=(X++(Y..Y))" if "++" in form else "##XYDATA=(XY..XY)")
    try:
        with redirect_stdout(complaints := io.StringIO()):  # it prints a failed check
            found = jcamp.read(head + _eased(rows))
    except Exception as error:  # it raises the bare class too
        raise FileFormatError(f"{path}: jcamp cannot read its rows ({error!r:.100})") from None
    x, y = found["x"], found["y"]
    if len(x) != len(y) or len(y) != found.get("npoints", len(y)) or not len(y):
        count = _value(block, "NPOINTS") or "not given"
        raise FileFormatError(f"{path}: NPOINTS is {count}, and its rows give {len(y)} values")
    if failed := re.search(r"Y-Check.*", complaints.getvalue()):
        raise FileFormatError(f"{path}: its compressed rows are damaged. {failed[0]}")
    return Table(path, np.column_stack([x, y]), np.full(len(x), line))


def read_jcamp(content: str, path: str) -> list[Scan]:
    """Each block that has a spectrum is a scan."""
    content = re.sub(r"\$\$.*", "", content)
    # The standard lets a label hold spaces, dashes and small letters.
    content = re.sub(
        r"(?m)^ *##([^=\n]*)=", lambda key: f"##{re.sub(r'[-_ /]', '', key[1]).upper()}=", content
    )
    scans, line = [], 1
    for block in re.split(r"(?m)^(?=##TITLE=)", content):
        if re.search(_DATA, block):
            title, axis, label = (_value(block, key) for key in ("TITLE", "XUNITS", "YUNITS"))
            scans.append(scan(title, axis, label, partial(_rows, block, path, line)))
        line += block.count("\n")
    if not scans:
        raise FileFormatError(
            f"{path} is JCAMP-DX without XYDATA or XYPOINTS, so it has no spectrum"
        )
    return scans
