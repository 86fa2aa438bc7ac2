"""The result of a solve for several materials."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from .._support.atomic import PathLike
from .._support.checks import (
    Complexes,
    Floats,
    Integers,
    broadcast,
    finite_array,
    frozen,
    refractive_index,
)
from .._support.version import __version__
from ..shapes.extent import SPHERE, Extent
from ..shapes.parts import Parts
from .coupled import CoupledModes
from .errors import mean_error
from .modes import rotation_matrix, summary
from .response import inverse_susceptibility
from .saving import save

Indices = Mapping[str, ArrayLike]


def by_part(given: Any, parts: Parts, name: str) -> list[Any]:
    """The values of a mapping that has one for each part, in the order of `parts`."""
    listing = f"The particle's parts are {', '.join(map(repr, parts))}."
    if not isinstance(given, Mapping):
        example = ", ".join(f"{part!r}: ..." for part in parts)
        raise ValueError(f"{name} must be given for each part, as {{{example}}}, got {given!r:.80}")
    for key in given:
        if key not in parts:
            alike = difflib.get_close_matches(str(key), parts, 1)
            hint = f" Did you mean {alike[0]!r}?" if alike else ""
            raise ValueError(f"{name} names the part {key!r}, and there is none. {listing}{hint}")
    if missing := [part for part in parts if part not in given]:
        raise ValueError(f"{name} is missing for the part {missing[0]!r}. {listing}")
    return [given[part] for part in parts]


def stacked_indices(parts: Parts, given: Indices | None, named: Indices) -> Complexes:
    """(..., parts): refractive indices that were given as a mapping, or by keyword."""
    values = by_part(named if given is None else given, parts, "the refractive index")
    if given is not None and named:
        raise ValueError("pass the indices as one mapping or as keywords, not both")
    indices = {part: refractive_index(m, part) for part, m in zip(parts, values, strict=True)}
    broadcast(**indices)
    return np.stack(np.broadcast_arrays(*indices.values()), axis=-1)


@dataclass(frozen=True, eq=False, repr=False)
class Composite:
    """A particle of several materials: α/V = Qᵀ(S + diag 1/χ)⁻¹Q, on a few hundred patterns.

    Like `Modes`, it knows no material and no size, and has a twin. It has no P(L).

    Attributes:
        parts: the materials' names.
        shares: each part's share of the volume.
        matrix: S, (n, n).
        moments: Q, (n, 3).
        labels: (n,): the part that each pattern lives in.
        earlier: the same on fewer patterns, to measure what is lost by keeping so few.
    """

    parts: Parts
    shares: tuple[float, ...]
    matrix: Floats
    moments: Floats
    labels: Integers
    _: KW_ONLY
    shape: str = "unknown shape"
    scheme: str = "given"
    method: str = "given"
    version: str = __version__
    n_dipoles: int = 0
    n_triangles: int = 0
    order: int = 0
    accuracy: float | None = None
    extent: Extent = SPHERE
    twin: Composite | None = None
    earlier: Composite | None = None

    def __post_init__(self) -> None:
        S, Q = finite_array("matrix", self.matrix), finite_array("moments", self.moments)
        labels, n = np.asarray(self.labels), len(Q)
        if (S.shape, Q.shape, labels.shape) != ((n, n), (n, 3), (n,)):
            raise ValueError("matrix, moments and labels must be (n, n), (n, 3) and (n,)")
        if not set(labels.tolist()) <= set(range(len(self.parts))) == set(range(len(self.shares))):
            raise ValueError("shares and labels must follow the parts")
        checked = {"matrix": (S + S.T) / 2, "moments": Q, "labels": labels.astype(int)}
        for name, values in checked.items():
            object.__setattr__(self, name, frozen(values))
        object.__setattr__(self, "parts", tuple(self.parts))
        object.__setattr__(self, "shares", tuple(map(float, self.shares)))
        object.__setattr__(self, "extent", Extent(*finite_array("extent", self.extent).tolist()))

    @cached_property
    def _modes(self) -> CoupledModes:
        return CoupledModes(self.matrix, self.moments, self.labels)

    def response(self, s: Complexes) -> Complexes:
        """The tensor α/V, for the parts' s = 1/χ along the last axis."""
        return self._modes.polarizability(s)

    def polarizability(self, indices: Indices | None = None, /, **named: ArrayLike) -> Complexes:
        """The tensor α/V, as (..., 3, 3), for an index of each part: ``core=2 + 1j, shell=1.3``.

        V is the volume of all parts. This is the bare result; `cross_sections` also judges it.
        """
        return self.response(inverse_susceptibility(stacked_indices(self.parts, indices, named)))

    def error(self, indices: Indices | None = None, /, **named: ArrayLike) -> Floats | None:
        """The estimated error of Im ᾱ in random orientation; see `Modes.error`."""
        s = inverse_susceptibility(stacked_indices(self.parts, indices, named))
        return mean_error([self], s)[1]

    def distribution(self, field: ArrayLike | None = None) -> NoReturn:
        raise ValueError(
            f"a particle of several materials ({', '.join(self.parts)}) has no P(L): its modes "
            "depend on how their indices compare. Use polarizability or cross_sections, with an "
            "index for each part."
        )

    def rotated(self, scipy_rotation: Rotation) -> Composite:
        """The result for the particle after it is turned by a SciPy `Rotation`."""
        return replace(
            self,
            moments=self.moments @ rotation_matrix(scipy_rotation).T,
            shape=self.shape.removesuffix(", rotated") + ", rotated",
            twin=self.twin and self.twin.rotated(scipy_rotation),
            earlier=self.earlier and self.earlier.rotated(scipy_rotation),
        )

    def labelled(self, **made: Any) -> Composite:
        """A copy that says otherwise how it was made, as do its twin and its earlier self."""
        twin, earlier = (part and part.labelled(**made) for part in (self.twin, self.earlier))
        return replace(self, twin=twin, earlier=earlier, **made)

    def in_order(self, parts: Parts) -> Composite:
        """The same, with its parts listed in this order."""
        if parts == self.parts:
            return self
        twin, earlier = (one and one.in_order(parts) for one in (self.twin, self.earlier))
        shares = tuple(self.shares[self.parts.index(part)] for part in parts)
        labels = np.array([parts.index(part) for part in self.parts])[self.labels]
        return replace(self, parts=parts, shares=shares, labels=labels, twin=twin, earlier=earlier)

    def as_exact(self) -> Composite:
        """This result as its own twin, for a particle that no finer solve would change."""
        return replace(self, twin=replace(self, twin=None, earlier=None))

    def save(self, path: PathLike) -> None:
        """Write one .npz file, under exactly this name, for `load`."""
        save(path, "Composite", [self])

    def __repr__(self) -> str:
        return f"Composite({summary(self)}, {len(self.labels)} patterns)"
