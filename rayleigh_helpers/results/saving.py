"""Writing modes to a file. The format is described in docs/interface.md."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._support.atomic import PathLike, atomic_write

FORMAT_VERSION = 2
_MADE: tuple[str, ...] = ("n_dipoles", "shape", "scheme", "method", "version")
_MADE += ("n_triangles", "order", "accuracy", "extent")
#: For each kind of result: its arrays, and the rest of it.
ARRAYS = {"Modes": ("form_factors", "weights"), "Composite": ("matrix", "moments", "labels")}
DESCRIPTION = {"Modes": (*_MADE, "coarseness"), "Composite": (*_MADE, "parts", "shares")}
COMPANIONS = ("earlier", "twin")


def save(path: PathLike, kind: str, members: Sequence[Any]) -> None:
    """`members` are Modes or Composites, and `kind` names the class that holds them."""
    arrays: dict[str, Any] = {}

    def record(modes: Any, prefix: str, index: int) -> dict[str, Any]:
        own = "Composite" if hasattr(modes, "parts") else "Modes"
        arrays.update({f"{prefix}{name}_{index}": getattr(modes, name) for name in ARRAYS[own]})
        made = {key: getattr(modes, key) for key in DESCRIPTION[own]}
        for name in COMPANIONS:
            part = getattr(modes, name)
            made[name] = part and record(part, f"{prefix}{name}_", index)
        return made

    records = [record(modes, "", index) for index, modes in enumerate(members)]
    description = json.dumps({"kind": kind, "members": records})
    with atomic_write(path) as file:
        np.savez(file, format_version=FORMAT_VERSION, description=description, **arrays)
