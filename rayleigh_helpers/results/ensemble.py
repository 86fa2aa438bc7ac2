"""Several particles, averaged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._support.atomic import PathLike
from .._support.checks import Floats
from ..shapes.extent import Extent
from .distributions import Distribution
from .modes import Modes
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

    members: tuple[Modes, ...]

    def __init__(self, members: Iterable[Modes]) -> None:
        listed = tuple(members) if isinstance(members, Iterable) else ()
        if not listed or not all(isinstance(member, Modes) for member in listed):
            raise ValueError(f"members must be one or more Modes, got {members!r:.80}")
        object.__setattr__(self, "members", listed)

    def __len__(self) -> int:
        return len(self.members)

    def __iter__(self) -> Iterator[Modes]:
        return iter(self.members)

    def distribution(self, field: ArrayLike | None = None) -> Distribution:
        """The members' mean P(L), for an electric field along `field` or random orientation."""
        return _mixture([member.distribution(field) for member in self.members])

    def error(self, m: ArrayLike) -> Floats | None:
        """The estimated error of the mean Im ᾱ; see `Modes.error`."""
        return self.distribution().error(m)

    def save(self, path: PathLike) -> None:
        """Write one .npz file, under exactly this name, for `load`."""
        save(path, "Ensemble", self.members)

    def __repr__(self) -> str:
        return f"Ensemble({len(self)} members, the first {self.members[0].shape})"
