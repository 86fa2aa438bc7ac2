"""Writing modes to a file. The format is described in docs/interface.md."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._support.atomic import PathLike, atomic_write

FORMAT_VERSION = 1
DESCRIPTION = ("n_dipoles", "shape", "scheme", "method", "version", "coarseness")


def save(path: PathLike, kind: str, members: Sequence[Any]) -> None:
    """`members` are Modes, and `kind` names the class that holds them."""
    records: list[dict[str, Any]] = []
    arrays: dict[str, Any] = {}
    for index, modes in enumerate(members):
        records.append({key: getattr(modes, key) for key in DESCRIPTION})
        records[-1]["has_earlier"] = modes.earlier is not None
        for prefix, part in (("", modes), ("earlier_", modes.earlier)):
            if part is not None:
                arrays[f"{prefix}form_factors_{index}"] = part.form_factors
                arrays[f"{prefix}weights_{index}"] = part.weights
    description = json.dumps({"kind": kind, "members": records})
    with atomic_write(path) as file:
        np.savez(file, format_version=FORMAT_VERSION, description=description, **arrays)
