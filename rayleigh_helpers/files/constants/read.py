"""The formats of optical constants, and recognising them by their content."""

from __future__ import annotations

from pathlib import Path

from ..._support.atomic import PathLike
from ..._support.diagnostics import DataWarning, warn
from ..._support.letters import spelt_in
from ...materials.base import Material
from ...materials.tables import measured
from ..text.labels import known_unit
from ..text.tables import FileFormatError, decode, read_bytes
from .diel import is_diel, read_diel
from .file import Constants, ConstantsFile
from .sopra import is_sopra_mat, is_sopra_nk, read_sopra_mat, read_sopra_nk
from .tables import is_lnk, is_two_blocks, read_lnk, read_table, read_two_blocks
from .yaml_entries import is_yaml, read_yaml

SIZE_LIMIT = 64 * 2**20  # bytes; the largest real tables have about one
# The first that recognises a file reads it. Any other file is a plain table.
READERS = (
    (is_yaml, read_yaml),
    (is_sopra_mat, read_sopra_mat),
    (is_sopra_nk, read_sopra_nk),
    (is_diel, read_diel),
    (is_lnk, read_lnk),
    (is_two_blocks, read_two_blocks),
)


def _read(path: PathLike, unit: str | None, columns: str | None, holds: str | None) -> Constants:
    file = ConstantsFile(path, decode(read_bytes(path, SIZE_LIMIT), path), unit, columns, holds)
    found = next((read for recognises, read in READERS if recognises(file)), read_table)(file)
    if holds and holds not in found.curves:
        raise FileFormatError(f"{path} gives no {holds}: path is the file of n, and k_path of k")
    name = Path(path).name
    return found._replace(credit=f"{name}: {found.credit}" if found.credit else name)


def read_material(
    path: PathLike,
    *,
    unit: str | None = None,
    columns: str | None = None,
    density: float | None = None,
    k_path: PathLike | None = None,
) -> Material:
    """Optical constants from a file, recognised by its content. See docs/formats.md.

    Args:
        unit: of the spectral axis, if the file has none: "um", "nm", "cm-1", "eV", "GHz", ...
        columns: if the file does not name them: "nk", "n-1", "eps", "n,-k", or a name for
            each, such as "wavelength,skip,n,k".
        density: in g/cm³, in place of the file's own.
        k_path: a second file, for k. The range is where both are known.
    """
    if not isinstance(columns, str | None):
        raise ValueError(f'columns must be text, such as "nk" or "eps", got {columns!r}')
    unit = known_unit(unit)
    found, source, own_density = _read(path, unit, columns, None if k_path is None else "n")
    k = found.get("k")
    if k_path is not None:
        second = _read(k_path, unit, columns, "k")
        if k is not None:
            warn(f"{path} has a k of its own. That of {k_path} replaces it.", DataWarning)
        k, source = second.curves["k"], f"n from {source}. k from {second.credit}"
    try:
        density = own_density if density is None else density
        return measured(Path(path).name, spelt_in(source), found.get("n"), k, density)
    except ValueError as error:
        raise FileFormatError(f"{path}: {error}") from None
