"""The answer of a particle of finite size, judged: how many patterns it needs, and its error."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._support.checks import Complexes, Floats, Integers
from .._support.diagnostics import SizeWarning, warn
from ..results.beams import Beams
from ..results.errors import estimate
from ..results.response import inverse_susceptibility, oriented_mean
from ..results.retarded import Sums, sums
from .illumination import Illumination, Particle
from .judge import error_limit, warn_of

_ENOUGH = 0.002  # a level that changes an answer by less is the last
_MILD = 3  # |m|; up to here a lattice's own error stays at a few percent


class Points(NamedTuple):
    """The light, flattened."""

    s: Complexes  # 1/χ, as [point, part]
    x: Floats


class Climb(NamedTuple):
    """One member's answer, at each point."""

    sums: Floats
    errors: Floats  # of the absorption and the scattering, from the patterns that are left out
    levels: Integers


class SizedAnswer(NamedTuple):
    """Cross sections over kV: the mean over the members, and over the sizes by their volume."""

    sums: Sums
    error: Floats | None  # of the absorption
    levels: list[Integers]  # of each member, at the flattened points


def has_size(particle: Particle) -> bool:
    return getattr(particle.members[0], "delay", None) is not None


def multipoles(particle: Particle, light: Illumination) -> int:
    """The highest order that the light drives. A small particle is a dipole."""
    x = float(np.max(light.k * light.radius, initial=0))
    delays = [getattr(member, "delay", None) for member in particle.members]
    return max(delay.multipoles(min(x, delay.reach)) if delay else 1 for delay in delays)


def points_of(light: Illumination) -> Points:
    s = inverse_susceptibility(light.indices)
    s = np.broadcast_to(s, (*light.shape, s.shape[-1])).reshape(-1, s.shape[-1])
    return Points(s, np.broadcast_to(light.k * light.radius, light.shape).ravel())


def _within_reach(member: Any, points: Points, levels: Integers, beams: Beams | None) -> Floats:
    """Beyond the series' reach, the efficiencies stay as they are there."""
    x = np.minimum(points.x, member.delay.reach)
    return sums(member.delay, points.s, x, levels, beams) * x / points.x


def climb(member: Any, points: Points, beams: Beams | None) -> Climb:
    """Add levels until the answer stops changing. The last change is its error.

    By symmetry, a level may change nothing although the next does. So the change before counts too,
    less what one degree gains on a wave with the phase φ inside the material: (φ/(2·level - 1))².
    """
    (s, x), enough = points, max(_ENOUGH, (member.accuracy or 0) / 10)
    index = np.sqrt(np.abs(1 + 1 / np.where(s == 0, 1e-30, s)))
    across = (index * np.cbrt(member.label_shares)).max(axis=1).clip(1)
    phase = across * x * np.sqrt(10 * member.extent.loops)  # |m|x for a sphere
    levels, left = np.zeros(len(x), int), np.arange(len(x))
    found = _within_reach(member, points, levels, beams)
    errors, before = np.zeros((2, 2, len(x)))
    for level in range(1, len(member.delay.levels)):
        levels[left] = level
        new = _within_reach(member, Points(s[left], x[left]), levels[left], beams)
        change = np.abs(new - found[:, left])[:2]
        gain = np.minimum(phase[left] / (2 * level - 1), 1) ** 2
        errors[:, left] = np.maximum(change, gain * before[:, left])
        found[:, left], before[:, left] = new, change
        if level > 1:
            left = left[np.any(errors[:, left] > enough * new[:2], axis=0)]
    # No level sees a skin or a wave that is too fine for all of them, so they may all agree.
    # A perfect conductor's skin absorbs nothing. The error then falls slowly, as 1/level.
    conducts = np.any(s == 0, axis=1)
    errors[:, conducts] *= level / 2
    unseen = np.clip(phase / (2 * level + 1) - 1, 0, 1) * ~conducts
    unseen[x > member.delay.reach] = 1
    return Climb(found, np.maximum(errors, unseen * found[:2]), levels)


def sized_answer(particle: Particle, light: Illumination, beams: Beams | None) -> SizedAnswer:
    """With the warnings of the solve, and of the size."""
    members: tuple[Any, ...] = particle.members
    points = points_of(light)
    climbs = [climb(member, points, beams) for member in members]

    def mean(each: list[Floats]) -> Floats:
        rows = np.mean(each, axis=0).reshape(len(each[0]), *light.shape)
        return np.array([light.mean(row, by=light.volume) for row in rows])

    changes = []  # to the twins
    for member, own in zip(members, climbs, strict=True):
        has_twin = member.twin and member.twin.delay
        twin = _within_reach(member.twin, points, own.levels, beams) if has_twin else own.sums
        changes.append(member.twin_factor * (twin - own.sums))
    found, coarser = Sums(*mean([one.sums for one in climbs])), Sums(*mean(changes))
    errors = mean([one.errors for one in climbs])

    m = np.broadcast_to(light.indices, (*found.absorption.shape, points.s.shape[1]))
    static, s = estimate(members, m), inverse_susceptibility(m)
    lossy = static.sine > 0
    # Where nothing absorbs, the scattering is judged. It errs twice as much as its amplitude.
    alpha = np.where(lossy, found.delay + 1j * found.absorption, found.scattering)
    change = np.where(lossy, coarser.delay + 1j * coarser.absorption, coarser.scattering / 2)
    # The patterns stand for the static answer too. What they miss of it, they miss at any size.
    kept = np.mean([oriented_mean(one.delay.static.polarizability(s)) for one in members], axis=0)
    ratio = np.abs(alpha) / np.maximum(np.abs(static.alpha), 1e-300)
    shorter = ratio * (kept - static.alpha)
    # At a finite size dark modes answer too, so the change may be any mode's.
    judged = replace(static, alpha=alpha, coarser=change, shorter=shorter, coarser_sine=static.sine)
    shares = np.max(errors / (np.array(found[:2]) + 1e-300), axis=0)
    own = judged.coarser_error / np.where(lossy, found.absorption, found.scattering).clip(1e-300)
    # The two errors add up, and the larger one gets the blame.
    too_large = shares + own * (own < shares) > error_limit(particle)
    both = change * ~too_large * (1 + shares / np.maximum(own, shares + 1e-300))
    warn_of(particle, replace(judged, coarser=both), m, light.wavelength)
    if too_large.any():
        _warn_of_size(particle, light, too_large * (shares + np.minimum(own, shares)))
    error = None if judged.error is None else judged.error * lossy + errors[0]
    return SizedAnswer(found, error, [one.levels for one in climbs])


def _warn_of_size(particle: Any, light: Illumination, shares: Floats) -> None:
    typical = light.mean(light.k * light.radius, by=light.volume**2)
    arrays = np.broadcast_arrays(light.wavelength, light.m, typical, shares)
    wavelength, m, x, share = (array.flat[shares.argmax()] for array in arrays)
    amount = f"about {share:.0%}" if share < 0.99 else "100% or more"
    advice = "Use a DDA code, by way of write_adda."
    if abs(m) < _MILD and particle.members[0].scheme in ("surface", "exact"):
        advice = (
            'For so mild an index, a lattice reaches further: solve with scheme="smooth". Beyond '
            "that, use a DDA code by way of write_adda."
        )
    warn(
        f"The particle is too large for its patterns: at {wavelength:.4g} µm, where 2π·radius/λ "
        f"is {x:.3g} and m = {m:.3g}, the result may be off by {amount}. {advice}",
        SizeWarning,
    )
