"""What the names above a table's columns mean."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from .fields import PADDING, cells
from .source import Source
from .units import ANY_UNIT, length_in_um, simplified, unit_named

_AXIS = (
    "(?:vacuum|photon)?(?:wave ?lengths?|lamb?da|wave ?numbers?|energy|frequency"
    "|wellenlange|wellenzahl|energie|longueurd'?onde|longituddeonda)(?:0|vac|vacuum)?"
)
_SHORT_AXIS = "wave|wavel|wav|wvl|wl|wn|lam|freq|omega|nu|hv|hnu|photon|w|e|f|l|x"
# What the name of an axis says that it measures. The first that matches decides.
_KINDS = {
    "wavenumber": "number|zahl|^wn",
    "wavelength": "wave ?l|lam|lange|long|^wv?l",
    "frequency or energy": "energ|freq|omega|nu|hv|photon|^[ef]$",
}
_INDEX, _EPSILON = "(?:n|m|index|refractiveindex)", "(?:e|eps|epsilon|permittivity)"
_REAL, _IMAGINARY = "(?:re|real|r)", "(?:im|imag|imaginary|i)"
_QUANTITIES = {
    "n": f"n|refractiveindexn?|brechungsindex|brechzahl|{_REAL}{_INDEX}|{_INDEX}(?:{_REAL}|')",
    "k": f"k|kappa|extinction(?:coefficient|coeff|index)k?|{_IMAGINARY}{_INDEX}"
    "|extinktionskoeffizient"
    f"|{_INDEX}(?:{_IMAGINARY}|'')",
    "eps1": f"{_REAL}{_EPSILON}|{_EPSILON}(?:1{_REAL}?|{_REAL}|')",
    "eps2": f"{_IMAGINARY}{_EPSILON}|{_EPSILON}(?:2{_IMAGINARY}?|{_IMAGINARY}|'')",
}
# The absorption coefficient 4πk/λ counts only with its unit.
_ALPHA = r"(?:alpha|α|abs(?:orption)?coeff(?:icient)?)(?:in)?(?:(?:1?/|per)(\w+)|(\w+)\^?-1)"


@dataclass(frozen=True)
class Label:
    """A column holds sign·(quantity - offset). The quantity "x" is the spectral axis."""

    quantity: str | None = None
    unit: str | None = None
    offset: int = 0
    sign: int = 1
    kind: str | None = field(default=None, compare=False)  # of an axis; see `_KINDS`

    def in_unit(self, unit: str | None) -> Label:
        is_per_cm = self.kind == "wavenumber" and unit == "cm"  # as in Wavenumber/cm
        return replace(self, unit="cm-1" if is_per_cm else unit)

    def fits(self, unit: str) -> bool:
        """Whether the axis, by its name, can have this unit."""
        if self.kind == "wavenumber":
            return unit == "cm-1"
        return self.kind is None or (self.kind == "wavelength") == bool(length_in_um(unit))


def _axis(name: str, unit: str | None) -> Label:
    kind = next((kind for kind, pattern in _KINDS.items() if re.search(pattern, name)), None)
    return Label("x", kind=kind).in_unit(unit and unit_named(unit))


def stated(header: str, key: str) -> str:
    """The value of a key in a header, however the two are parted. Empty if there is none."""
    found = re.search(rf"(?im)^[#!% \t\"]*(?:{key})\b[=: \t,;\"]*(.*)", header)
    return found[1].strip(PADDING) if found else ""


def completed(axis: Label, header: str) -> Label:
    """An axis without a unit takes that of "X units: nm", or of "wavelength in microns"."""
    remark = rf"({_AXIS}) *(?:(?:is|are) +)?(?:given +)?(?:in +|[(\[] *)(?!a )({ANY_UNIT})"
    remarks = {_axis(*found) for found in re.findall(remark + r"(?![\w^*-])", simplified(header))}
    keyed = [label_named(stated(header, f"x[-_ ]?{key}")) for key in ("units?", "(?:axis|label)")]
    for said in [*keyed, *(remarks if len(remarks) == 1 else [])]:
        if said.quantity == "x" and not axis.unit:
            axis = Label("x", kind=axis.kind or said.kind).in_unit(said.unit)
    return axis


def settled_unit(file: Source, axis: Label, given: str | None, line: int | None = None) -> str:
    """The unit of an axis: the caller's, or else the file's. It is held against the axis's name."""
    unit, ask = given or axis.unit, 'Pass unit="um", "nm", "cm-1" or "eV".'
    if unit is None:
        raise file.error(f"the file gives no known unit for its wavelengths. {ask}", line)
    if given is None and not axis.fits(unit):
        raise file.error(f"its axis is named a {axis.kind}, which cannot be in {unit}. {ask}", line)
    if unit != axis.unit and (axis.unit or not axis.fits(unit)):
        own = f"in {axis.unit}" if axis.unit else f"a {axis.kind}"
        file.warn(f"its axis is {own}, and is read with unit={given!r} as asked.")
    return unit


def words_in(line: str) -> list[str]:
    """Without the brackets and quotes that stand around units."""
    return re.findall(r"[^\s,;|#!%\"'()\[\]]+", line)


def split_labels(line: str, width: int) -> Iterator[list[str]]:
    """The ways to read a line as `width` names, in lower case and without spaces."""
    line = re.sub(r"^(?:[#!%* \t]|/(?!cm))+", "", simplified(line))  # a comment's mark
    for rest in dict.fromkeys([line, line.rpartition(":")[2]]):
        ways = [cells(rest, delimiter) for delimiter in ";,\t|"]
        single = re.sub(r'[,;|"]', " ", rest).split()
        words = re.sub(r" ?- ?1\b", "-1", " ".join(single))
        words = re.sub(r"\b(wave|photon|refractive|extinction|re|im) (?=\w)", r"\1", words)
        bracketed_unit = rf"(?<=\w) (?=[(\[](?:{ANY_UNIT}|[nm]|eps|j|-|1)(?:-1)?[)\]])"
        bare_unit = rf" (?:in |/ ?)?(?=(?:{ANY_UNIT}) )"
        ways += [words.split(), re.sub(bracketed_unit, "", words).split()]
        ways += [re.sub(bare_unit, "", words, count=1).split(), single]
        for way in ways:
            names = ["".join(name.split()).strip('"') for name in way if name]
            if len(names) == width:
                yield names


def label_named(name: str) -> Label:
    # An ellipsometer puts what it measures in angle brackets, as in <e1>.
    name = re.sub(r"[(\[](?:-|1)[)\]]|[()\[\]<>⟨⟩〈〉_. ,]", "", simplified(name)).replace(
        '"', "''"
    )
    bare, sign = name.removeprefix("-"), -1 if name.startswith("-") else 1
    bare, offset = re.subn(r"(?:-|minus)1$", "", bare)
    for quantity, pattern in _QUANTITIES.items():
        if re.fullmatch(pattern, bare):  # a constant has no imaginary part
            return Label(quantity, offset=offset if quantity in ("n", "eps1") else 0, sign=sign)
    alpha = re.fullmatch(_ALPHA, name)
    if alpha and length_in_um(alpha[1] or alpha[2]):
        return Label("alpha", alpha[1] or alpha[2])
    if name not in ("a", "m") and unit_named(name):
        return Label("x", unit_named(name))
    axis = re.fullmatch(rf"({_AXIS}|{_SHORT_AXIS})(?:(?:in|/)?({ANY_UNIT}))?", name)
    return _axis(axis[1], axis[2]) if axis else Label()
