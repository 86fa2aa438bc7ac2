"""Several particles, averaged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.atomic import PathLike
from .._support.checks import Floats
from ..shapes.extent import Extent
from ..shapes.parts import Parts
from .composite import Composite, stacked_indices
from .distributions import Distribution
from .errors import mean_error
from .modes import Modes
from .response import inverse_susceptibility
from .saving import save


def _mixture(parts: list[Distribution]) -> Distribution:
    truncated = any(part.earlier for part in parts)
    twins = [part.twin for part in parts if part.twin]
    return Distribution(
        np.concatenate([part.form_factors for part in parts]),
        np.concatenate([part.weights for part in parts]) / len(parts),
        accuracy=max(part.accuracy or 0 for part in parts) or None,
        extent=Extent(*np.mean([part.extent for part in parts], axis=0)),
        twin=_mixture(twins) if len(twins) == len(parts) else None,
        earlier=_mixture([part.earlier or part for part in parts]) if truncated else None,
        coarseness=tuple(np.mean([part.coarseness for part in parts], axis=0)),
    )


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Ensemble:
    """Particles of equal material volume. Their cross sections are averaged, not their tensors."""

    members: tuple[Any, ...]  # Modes, or Composites with the same parts

    def __init__(self, members: Iterable[Modes | Composite]) -> None:
        listed = tuple(members) if isinstance(members, Iterable) else ()
        if not listed or not all(isinstance(member, Modes | Composite) for member in listed):
            raise ValueError(f"members must be one or more Modes, got {members!r:.80}")
        if len(kinds := {frozenset(getattr(member, "parts", ())) for member in listed}) > 1:
            found = " and ".join(str(sorted(kind) or "one material") for kind in kinds)
            raise ValueError(f"members must all have the same parts, got {found}")
        object.__setattr__(self, "members", listed)
        if parts := self.parts:
            object.__setattr__(self, "members", tuple(one.in_order(parts) for one in self.members))

    @property
    def parts(self) -> Parts:
        """The names of the members' materials, if they have several."""
        return getattr(self.members[0], "parts", ())

    def __len__(self) -> int:
        return len(self.members)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.members)

    def distribution(self, field: ArrayLike | None = None) -> Distribution:
        """The members' mean P(L), for an electric field along `field` or random orientation."""
        return _mixture([member.distribution(field) for member in self.members])

    def error(self, m: Any = None, **named: ArrayLike) -> Floats | None:
        """The estimated error of the mean Im ᾱ; see `Modes.error` and `Composite.error`."""
        if not self.parts:
            return self.distribution().error(m, **named)
        s = inverse_susceptibility(stacked_indices(self.parts, m, named))
        return mean_error(self.members, s)[1]

    def save(self, path: PathLike) -> None:
        """Write one .npz file, under exactly this name, for `load`."""
        save(path, "Ensemble", self.members)

    def __repr__(self) -> str:
        return f"Ensemble({len(self)} members, the first {self.members[0].shape})"
