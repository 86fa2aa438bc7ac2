"""Fractal aggregates, by the sequential method of Filippov et al. (2000)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._support.checks import Floats, count, frozen, positive, within
from .._support.diagnostics import DataWarning, warn
from .._support.progress import Progress
from .clusters import SphereCluster
from .packing import Packing

MOST_MONOMERS = 100_000  # the time grows as the square
_WARN_AT, _REFUSE_AT = 0.02, 0.1  # the final R_g's miss
_FIRST_STEPS, _FRESH_STARTS = 30, 25


@dataclass(frozen=True, eq=False, repr=False)
class FractalAggregate(SphereCluster):
    fractal_dimension: float
    prefactor: float
    seed: int

    @property
    def scaling_misses(self) -> Floats:
        """R_g/(the law's R_g) - 1 after each monomer. A single monomer counts as no miss."""
        n = np.arange(1, len(self.radii) + 1)
        means = np.cumsum(self.centers, axis=0) / n[:, None]
        squares = np.cumsum(np.sum(self.centers**2, axis=1)) / n - np.sum(means**2, axis=1)
        law = (n / self.prefactor) ** (1 / self.fractal_dimension)
        return np.where(n > 1, np.sqrt(np.maximum(squares, 0)) / law - 1, 0)

    @property
    def scaling_miss(self) -> float:
        """R_g/(the law's R_g) - 1 of the whole aggregate."""
        return float(self.scaling_misses[-1])

    def __repr__(self) -> str:
        miss = f", R_g off by {self.scaling_miss:+.2%}" if abs(self.scaling_miss) > 5e-5 else ""
        return (
            f"fractal_aggregate({len(self.radii)}, {self.fractal_dimension:g}, "
            f"prefactor={self.prefactor:g}, seed={self.seed}{miss})"
        )


def _add_monomer(packing: Packing, dimension: float, prefactor: float, jammed: bool) -> bool:
    """Add one, and tell whether the law asked for a place further in than there was."""
    n = len(packing.centers) + 1
    wanted = (n / prefactor) ** (2 / dimension)
    squared = n**2 / (n - 1) * wanted - n * packing.centers.var(axis=0).sum()
    distance = np.sqrt(max(squared, 0))
    # Where the new shell must be over a third full, random places would block later steps.
    snug = jammed and n * dimension > distance**3
    place = packing.place_at(distance, snug)
    if place is not None:
        packing.add(place)
        return False
    packing.add(packing.place_nearest(distance))
    return n > 2 and packing.centers.var(axis=0).sum() > wanted * (1 + 1e-7)


def _grow(n: int, dimension: float, prefactor: float, rng: np.random.Generator) -> Floats:
    # A few unlucky first steps can jam a cluster that another start would not.
    for starts_left in range(_FRESH_STARTS, -1, -1):
        packing, jammed = Packing(n, rng), False
        while len(packing.centers) < min(n, _FIRST_STEPS) and not (jammed and starts_left):
            jammed |= _add_monomer(packing, dimension, prefactor, jammed)
        if not jammed:
            break
    with Progress("Aggregating", n) as bar:
        while len(packing.centers) < n:
            jammed |= _add_monomer(packing, dimension, prefactor, jammed)
            bar.done = len(packing.centers)
    return packing.centers - packing.centers.mean(axis=0)


def fractal_aggregate(
    n_monomers: int, fractal_dimension: float, prefactor: float = 2, *, seed: int
) -> FractalAggregate:
    """Touching spheres of radius 1 that follow N = prefactor·R_g^fractal_dimension.

    The law holds after every monomer for which a place exists. Otherwise the monomer takes
    the nearest place there is, and `scaling_misses` tells. If the final R_g misses by 2 % you
    get a warning, and by 10 % an error.

    Args:
        n_monomers: N, the number of spheres.
        fractal_dimension: from 1, a chain, to 3, a ball.
        prefactor: of the law, with the radius of gyration R_g in monomer radii.
        seed: a whole number. The same seed gives the same aggregate.

    Returns:
        The Shape, with its `centers` and `radii`.

    >>> round(fractal_aggregate(50, 2, seed=1).radius_of_gyration, 6)
    5.0
    """
    n = count("n_monomers", within("n_monomers", n_monomers, 1, MOST_MONOMERS))
    dimension = within("fractal_dimension", fractal_dimension, 1, 3)
    prefactor, seed = positive("prefactor", prefactor), count("seed", seed, minimum=0)
    law = (n / prefactor) ** (1 / dimension)

    def complaint(miss: float) -> str:
        way, cure = ("compact", "Lower") if miss > 0 else ("stretched", "Raise")
        return (
            f"fractal_dimension={dimension:g} and prefactor={prefactor:g} ask for R_g = {law:.4g} "
            f"at {n} monomers, which is too {way} to reach: the miss is {abs(miss):.1%} or more. "
            f"{cure} one of them."
        )

    # No aggregate is longer than a straight chain, or denser than a random packing.
    nearest = np.clip(law, np.sqrt(0.6 * (n / 0.64) ** (2 / 3)) - 1 / np.cbrt(n), n / np.sqrt(3))
    if n > 1 and abs(nearest / law - 1) > _REFUSE_AT:
        raise ValueError(complaint(nearest / law - 1))
    centers = _grow(n, dimension, prefactor, np.random.default_rng(seed))
    radii, labels = frozen(np.ones(n)), frozen(np.zeros(n, int))
    aggregate = FractalAggregate(frozen(centers), radii, dimension, prefactor, seed, labels=labels)
    if abs(aggregate.scaling_miss) > _REFUSE_AT:
        raise ValueError(complaint(aggregate.scaling_miss))
    if abs(aggregate.scaling_miss) > _WARN_AT:
        warn(complaint(aggregate.scaling_miss), DataWarning)
    return aggregate
