"""The YAML files of refractiveindex.info."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..._support.atomic import PathLike
from ..._support.optional import optional
from ...materials.database import plain_text
from ...materials.formulas import MOST_COEFFICIENTS, Formula
from ...materials.tables import Curve, Samples
from ..text.tables import FileFormatError, Text, split, to_number
from .columns import curves, named_columns
from .file import Constants, ConstantsFile

_DEEPEST, _MOST_NODES = 20, 100_000


def is_yaml(file: ConstantsFile) -> bool:
    content = file.content
    if re.search(r"(?m)^[ \t]*[\w-]+: +(&\w|!!)", content[:10_000]):
        return True
    return all(re.search(rf"(?im)^[- \t]*{key}[ \t]*:", content) for key in ("data", "type"))


def _compose(content: str, path: PathLike) -> Any:
    """Bare nodes of text: no Python object is ever built from the file."""
    yaml = optional("yaml", "Reading YAML", "pyyaml")
    loader, depth = getattr(yaml, "CBaseLoader", yaml.BaseLoader), 0
    content = re.sub(r"(?m)^\t+", lambda tabs: "    " * len(tabs[0]), content)
    try:
        for count, event in enumerate(yaml.parse(content, loader)):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            tagged = "python" in (getattr(event, "tag", None) or "")
            if (
                isinstance(event, yaml.AliasEvent)
                or tagged
                or depth > _DEEPEST
                or count > _MOST_NODES
            ):
                raise FileFormatError(
                    f"{path}, line {event.start_mark.line + 1}: YAML with aliases, Python tags "
                    "or this much structure is refused, as it can expand without bound"
                )
        return yaml.compose(content, loader)
    except yaml.YAMLError as error:
        raise FileFormatError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None


class _Entry:
    """A YAML mapping whose errors name the line."""

    def __init__(self, node: Any, path: PathLike) -> None:
        self.node, self.path = node, path
        if node.id != "mapping":
            raise self.error("expected keys and values")
        self.fields = {str(key.value).lower(): value for key, value in node.value}
        if len(self.fields) < len(node.value):
            raise self.error("a key is repeated")

    def error(self, cause: str) -> FileFormatError:
        return FileFormatError(f"{self.path}, line {self.node.start_mark.line + 1}: {cause}")

    def get(self, key: str, kind: str = "scalar") -> Any:
        if key not in self.fields or self.fields[key].id != kind:
            raise self.error(
                f"{key} is missing, or is not {'text' if kind == 'scalar' else 'a list'}"
            )
        return self.fields[key]

    def numbers(self, key: str) -> list[float]:
        numbers = [*map(to_number, split(self.get(key).value.strip()))]
        if not numbers or None in numbers:
            raise self.error(f"{key} must be numbers, got {self.get(key).value!r:.60}")
        return [number for number in numbers if number is not None]


def _formula(entry: _Entry, number: int) -> Formula:
    span = entry.numbers("range" if "range" in entry.fields else "wavelength_range")
    coefficients = entry.numbers("coefficients")
    if len(span) != 2 or not 0 < span[0] <= span[1]:
        raise entry.error(f"wavelength_range must be two rising wavelengths, got {span}")
    if len(coefficients) > MOST_COEFFICIENTS[number]:
        raise entry.error(f"formula {number} has at most {MOST_COEFFICIENTS[number]} coefficients")
    return Formula(number, tuple(coefficients), (span[0], span[1]))


def _curves(entry: _Entry) -> dict[str, Any]:
    kind = " ".join(entry.get("type").value.lower().split())
    if re.fullmatch(r"formula [1-9]", kind):
        return {"n": _formula(entry, int(kind[-1]))}
    if not re.fullmatch(r"tabulated (nk|n|k)", kind):
        raise entry.error(f"the type {kind!r} is not tabulated nk, n or k, nor formula 1 to 9")
    data, names = entry.get("data"), ["um", *kind.split()[1]]
    table = Text(data.value, entry.path, data.start_mark.line + 2).table(0)
    if table.width != len(names):
        raise table.error(0, f"{kind} needs {len(names)} columns, and there are {table.width}")
    return curves(table, named_columns(",".join(names), table.width))


def _either(first: Curve, second: Curve) -> Curve | None:
    """Of two curves for one quantity, the one with the wider range. None unless they agree."""
    table, other = (first, second) if isinstance(first, Samples) else (second, first)
    if not isinstance(table, Samples):
        return None
    shared = (table.wavelength >= other.span[0]) & (table.wavelength <= other.span[1])
    with np.errstate(all="ignore"):
        agree = np.isclose(other(table.wavelength[shared]), table.values[shared], rtol=0.01)
    widest = max(first, second, key=lambda curve: curve.span[1] / curve.span[0])
    return widest if shared.any() and agree.all() else None


def read_yaml(file: ConstantsFile) -> Constants:
    file.require_no_keywords("YAML", "um")
    top = _Entry(_compose(file.content, file.path), file.path)
    found: dict[str, Curve] = {}
    for node in top.get("data", "sequence").value:
        for quantity, curve in _curves(entry := _Entry(node, file.path)).items():
            if quantity in found and (curve := _either(found[quantity], curve)) is None:
                raise entry.error(f"{quantity} is given twice, and the two differ. Keep one.")
            found[quantity] = curve
    references = top.get("references").value if "references" in top.fields else ""
    return Constants(found, plain_text(references))
