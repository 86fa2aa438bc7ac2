"""An observable for one solved particle, and its differences from less accurate solves."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._support.checks import Complexes, Floats, Integers
from ...results.particles.distributions import Distribution
from ...results.quasistatic.response import inverse_susceptibility, oriented_mean
from ...results.retardation.series import Retardation
from ...results.retardation.tmatrix import quasistatic, retarded
from ...results.substrate.fresnel import contrast
from ..inputs.illumination import Illumination
from .observable import Observable

_ENOUGH = 0.002  # a level that changes an answer by less is the last


class Sample(NamedTuple):
    """An observable's sums and their changes. Each is [..., sum], without the particle's volume."""

    sums: Floats
    coarser: Floats  # the change to the coarse reference solve
    shorter: Floats  # the change to an earlier Lanczos iterate, or to a smaller reduced basis
    last: Floats  # the change made by the last level of the reduced basis for retardation
    before: Floats  # that made by the level before, as far as it still counts
    bound: Floats  # the larger modulus of those two, which does not cancel between particles
    unseen: Floats  # a bound on the retardation that no level of the basis resolves


def sample(member: Any, light: Illumination, observable: Observable) -> Sample:
    if getattr(member, "delay", None):
        return _retarded(member, light, observable)
    sums = _dipole_sums(member, light, observable)
    coarser = shorter = nothing = np.zeros(sums.shape[-1])
    if member.twin and not member.is_exact:
        coarser = member.twin_factor * (_dipole_sums(member.twin, light, observable) - sums)
    if member.earlier:
        shorter = _dipole_sums(member.earlier, light, observable) - sums
    return Sample(sums, coarser, shorter, nothing, nothing, nothing, nothing)


def _dipole_sums(member: Any, light: Illumination, observable: Observable) -> Floats:
    sums = _of_tensors(member.tensor(light.indices), observable)
    if isinstance(member, Distribution):  # each of its spheroids scatters on its own
        size = np.sqrt(member.mean_square_polarizability(light.m)) + 0j
        squares = _of_tensors(np.multiply.outer(size, np.eye(3)), observable)
        sums[..., observable.n_linear :] = squares[..., observable.n_linear :]
    return sums


def _of_tensors(alpha: Complexes, observable: Observable) -> Floats:
    grid = np.broadcast_shapes(alpha.shape[:-2], observable.joint)
    tensors = np.broadcast_to(alpha, (*grid, 3, 3)).reshape(-1, 3, 3)
    sums = quasistatic(observable.on(grid), tensors)
    return sums.reshape(*grid, sums.shape[-1])


def _retarded(member: Any, light: Illumination, observable: Observable) -> Sample:
    """Levels of the reduced basis are added until the answer stops changing.

    By symmetry, a level may change nothing although the next does. So the change before counts too,
    less what one degree gains on a wave with the phase φ inside the material: (φ/(2·level - 1))².
    """
    s, x = flattened(light)
    phase = inner_phase(member, s, x)
    enough = max(_ENOUGH, (member.accuracy or 0) / 10)
    levels, left = np.zeros(len(x), int), np.arange(len(x))

    def solved(
        delay: Retardation, s: Complexes, points: Integers, is_rough: bool = False
    ) -> Floats:
        function = observable.at_size(light, member, is_rough)
        own = levels.clip(max=len(delay.levels) - 1)
        return retarded(function, delay, s, x, own, points, observable.is_sensitive)

    matched = _matched(member, s)
    sums = solved(member.delay, matched, left)
    last, before = np.zeros((2, *sums.shape))
    for level in range(1, len(member.delay.levels)):
        levels[left] = level
        new = solved(member.delay, matched, left)
        gain = np.minimum(phase[left] / (2 * level - 1), 1) ** 2
        before[left] = gain[:, None] * last[left]
        last[left], sums[left] = sums[left] - new, new
        if level > 1:
            shares = [_share(observable, new, change[left]) for change in (last, before)]
            left = left[np.maximum(*shares) > enough]
        if not len(left):
            break

    # Two solves differ alike one level lower, where they cost a quarter as much.
    levels -= 1
    every, coarser, cut_short = np.arange(len(x)), 0 * sums, 0 * sums
    if member.twin and member.twin.delay:
        reference = solved(member.twin.delay, _matched(member.twin, s), every)
        coarser = member.twin_factor * (reference - (sums + last))
    if light.substrate is not None:
        cut_short = solved(member.delay, matched, every, is_rough=True) - (sums + last)

    # If the skin depth or the inner wavelength is too short for every level, all may agree wrongly.
    # A perfect conductor's skin absorbs nothing. The error then falls slowly, as 1/level.
    top, conducts = len(member.delay.levels) - 1, np.any(s == 0, axis=1)
    last[conducts] *= top / 2
    before[conducts] *= top / 2
    unseen = np.clip(phase / (2 * top + 1) - 1, 0, 1) * ~conducts
    unseen = np.maximum(unseen, _missed_in_each_body(s, x * member.delay.shared_radius) * ~conducts)
    unseen[x > member.delay.reach] = 1

    def shaped(rows: Floats) -> Floats:
        return rows.reshape(*light.shape, -1)

    coarser, delay = shaped(coarser), member.delay
    alpha = delay.static.polarizability(_matched(member, inverse_susceptibility(light.indices)))
    at_any_size = partial(_at_any_size, member, light, observable, shaped(sums))
    shorter = at_any_size(delay.axes.T @ alpha @ delay.axes)
    if delay.is_borrowed and member.twin:  # the lender's error must not cancel the particle's own
        own = member.twin_factor * at_any_size(member.twin.tensor(light.indices))
        coarser = np.where(abs(own) > abs(coarser), own, coarser)
    if light.substrate is not None:
        is_unknown = ~member.delay.serves(contrast(light.substrate))
        shorter = np.where(is_unknown[..., None], shaped(sums), shorter)
    bound = np.maximum(abs(last), abs(before)) + abs(cut_short)
    changes = last, before, bound, unseen[:, None] * sums
    return Sample(shaped(sums), coarser, shorter, *map(shaped, changes))


def _matched(member: Any, s: Complexes) -> Complexes:
    """1/χ for the member's retardation, as [..., part]."""
    if not member.delay.is_borrowed:
        return s
    flat = s.reshape(-1, 1)
    mean = oriented_mean(member.tensor(np.sqrt(1 + 1 / np.where(flat == 0, 1e-30, flat))))
    return member.delay.matched(flat, mean).reshape(s.shape)


def inner_phase(member: Any, s: Complexes, x: Floats) -> Floats:
    """The phase of the light across the material. It is |m|x for a sphere."""
    index = np.sqrt(np.abs(1 + 1 / np.where(s == 0, 1e-30, s)))
    across = (index * np.cbrt(member.label_shares)).max(axis=1).clip(1)
    return across * x * np.sqrt(10 * member.extent.loops)


def _missed_in_each_body(s: Complexes, size: Floats) -> Floats:
    """Bodies that share their basis fields have one eddy current each, which is linear in r.

    That gives a sphere's magnetic dipole as 1/(1 - 2z²/21), with z = m·ka. This is its relative
    error against Mie's theory, (15/z²)(3/z² - 3 cot z/z - 1).
    """
    z = np.sqrt(1 + 1 / np.where(s == 0, 1e-30, s)) * size[:, None]
    z = np.where(np.abs(z) < 0.3, 0.3, z)  # the error is under 4e-6 there, and the formula cancels
    exact = 15 / z**2 * (3 / z**2 - 3 / (z * np.tan(z)) - 1)
    return np.abs((1 - 2 * z**2 / 21) * exact - 1).max(axis=1).clip(max=1) * (size > 0)


def can_resolve(member: Any, light: Illumination, degree: int) -> np.typing.NDArray[np.bool_]:
    """At each point, whether a basis of this polynomial degree would resolve the field inside."""
    s, x = flattened(light)
    beyond = (inner_phase(member, s, x) > 2 * degree + 1) | (x > member.delay.reach)
    return light.mean(beyond.reshape(light.shape), by=light.volume**2) < 0.5


def flattened(light: Illumination) -> tuple[Complexes, Floats]:
    """1/χ as [point, part], and the size parameter."""
    s = inverse_susceptibility(light.indices)
    s = np.broadcast_to(s, (*light.shape, s.shape[-1])).reshape(-1, s.shape[-1])
    return s, np.broadcast_to(light.k * light.radius, light.shape).ravel()


def _share(observable: Observable, sums: Floats, change: Floats) -> Floats:
    """[point]: the largest relative change of any quantity."""
    own, moved = observable.quantities(sums), observable.changes(sums, change)
    shares = [moved[name] / (one.scale + 1e-300) for name, one in own.items()]
    return np.max([share.reshape(len(sums), -1).max(axis=1) for share in shares], axis=0)


def _at_any_size(
    member: Any, light: Illumination, observable: Observable, sums: Floats, alpha: Complexes
) -> Floats:
    """The change to a less accurate quasistatic `alpha`, which remains at every size."""
    whole = _dipole_sums(member, light, observable)
    missed = _of_tensors(alpha, observable) - whole
    growth = np.hypot(sums[..., 0], sums[..., 1]) / np.hypot(whole[..., 0], whole[..., 1]).clip(
        1e-150
    )
    powers = 1 + (np.arange(sums.shape[-1]) >= observable.n_linear)
    return missed * growth[..., None] ** powers
