"""Reading a solved particle from its .npz file. The format is described in docs/interface.md."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._support.atomic import PathLike
from .._support.diagnostics import TooLargeError
from .._support.machine import require_memory
from ..shapes.properties.extent import Extent
from .particles.composite import Composite
from .particles.ensemble import Ensemble
from .particles.modes import Modes
from .retardation.series import Retardation
from .saving import COMPANIONS, FORMAT_VERSION


def load(path: PathLike) -> Modes | Composite | Ensemble:
    """Read a solved particle that `save` wrote, in any release. Nothing in the file is executed.

    Args:
        path: the file.

    Returns:
        The Modes, the Composite or the Ensemble, as it was saved.

    >>> import tempfile, rayleigh_helpers as rh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rh.exact_modes(rh.sphere()).save(f"{folder}/sphere.npz")
    ...     rh.load(f"{folder}/sphere.npz")
    Modes(sphere(): exact, 3 modes)
    """
    with Path(path).expanduser().open("rb") as file:
        try:
            if file.read(2) != b"PK":
                raise ValueError("it is not an .npz archive")
            file.seek(0)
            with np.load(file, allow_pickle=False) as archive:
                unpacked = sum(entry.file_size for entry in archive.zip.infolist())
                require_memory(3 * unpacked, f"Loading {path}", "The file may be damaged.")
                version = int(archive["format_version"])
                if version <= FORMAT_VERSION:
                    return _unpack(archive, version)
        except TooLargeError:
            raise
        except Exception as error:  # zip, zlib, NumPy and JSON each have errors of their own
            raise ValueError(
                f"{path} is damaged, or was not saved by rayleigh_helpers: {error}"
            ) from error
    raise ValueError(
        f"{path} has format version {version}, which is newer than this release's "
        f"{FORMAT_VERSION}. Upgrade rayleigh_helpers to read it."
    )


def _unpack(archive: Mapping[str, Any], version: int) -> Modes | Composite | Ensemble:
    if version < 1:
        raise ValueError(f"there is no format version {version}")
    description = json.loads(str(archive["description"]))

    def modes_of(record: dict[str, Any], prefix: str, index: int) -> Any:
        kind: Any = Retardation if "reach" in record else Composite if "parts" in record else Modes
        made = dict(record)  # what an older format lacks keeps its default
        for name in filter(record.get, COMPANIONS):
            made[name] = modes_of(record[name], f"{prefix}{name}_", index)
        names = [name for name in kind.ARRAYS if name != "image" or record.get("contrasts")]
        made |= {name: archive[f"{prefix}{name}_{index}"] for name in names}
        if version < 4 and made.get("delay") and made["order"]:  # one basis for all its spheres
            radius = min(float(np.sqrt(10 * Extent(*made["extent"]).loops)), 1)
            made["delay"] = replace(made["delay"], shared_radius=radius)
        return kind(**made)

    members = [
        modes_of(_from_format_1(record) if version == 1 else record, "", index)
        for index, record in enumerate(description["members"])
    ]
    # In format 1 a closed form has no reference solve, but its error is known to be 0.
    members = [m.as_exact() if m.scheme == "exact" and not m.twin else m for m in members]
    if description["kind"] == "Ensemble":
        return Ensemble(members)
    (modes,) = members
    return modes


def _from_format_1(record: dict[str, Any]) -> dict[str, Any]:
    plain = record | {"earlier": None, "twin": None}
    has_earlier = plain.pop("has_earlier")
    return plain | {"earlier": plain if has_earlier else None}
