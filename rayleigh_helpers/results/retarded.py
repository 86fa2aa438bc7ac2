"""A particle of finite size in a plane wave: one small solve for each wavelength.

Cross sections are over kV, as Im ᾱ is. The absorption is the heat in the patterns, so it is never
negative. They lose just the light that they send out, so the optical theorem holds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._support.arrays import grouped, runs
from .._support.checks import Complexes, Floats, Integers
from .._support.machine import cores, parallel_map
from .beams import Beams, from_all_sides
from .delay import Delay

_NUMBERS_AT_ONCE = 2**18
_NOTHING = 1e15  # 1/χ of a part that is the host


class Sums(NamedTuple):
    """One of each for every point of a spectrum."""

    absorption: Floats
    scattering: Floats
    push: Floats  # the scattering, weighted by the cosine of its angle
    delay: Floats  # the real part of the forward amplitude, as Re ᾱ is


def amplitudes(
    delay: Delay, s: Complexes, x: Floats, level: int, beams: Beams | None
) -> tuple[Complexes, Complexes, Complexes, Beams]:
    """a and c as [point, pattern, beam]; c for light from all sides; and those sides.

    `s` is 1/χ as [point, part]. `beams` are along the particle's own axes. None is all sides.
    """
    count, sides = delay.levels[level], from_all_sides(delay.multipoles(x.max()))
    out = delay.drives(x, sides.directions, sides.fields, count)
    halves = (out * np.sqrt(2 / 3 * x[:, None, None] ** 3 * sides.weights)).view(float)
    M = delay.matrix[:count, :count] - delay.shift(x, count) - 1j * (halves @ halves.mT)
    np.einsum("pii->pi", M)[...] += np.where(np.isinf(s), _NOTHING, s)[:, delay.labels[:count]]
    drives = out if beams is None else delay.drives(x, beams.directions, beams.fields, count)
    return np.linalg.solve(M, drives), drives, out, sides


def _sums(delay: Delay, s: Complexes, x: Floats, level: int, beams: Beams | None) -> Floats:
    a, drives, out, sides = amplitudes(delay, s, x, level, beams)
    directions, _, weights = beams or sides
    loss = np.abs(s.imag)[:, delay.labels[: a.shape[1]]]
    heat = np.sum(loss * (np.abs(a) ** 2 @ weights), axis=1)
    sent = 2 / 3 * x[:, None, None] ** 3 * np.abs(out.conj().mT @ a) ** 2
    push = sides.weights @ (sent * (sides.directions @ directions.T)) @ weights
    forward = np.sum(drives.conj() * a, axis=1).real @ weights
    return np.array([heat, sides.weights @ sent @ weights, push, forward])


@cores()
def sums(delay: Delay, s: Complexes, x: Floats, levels: Integers, beams: Beams | None) -> Floats:
    """[quantity, point], in the order of `Sums`. Each point uses the patterns up to its level."""
    if beams:
        beams = Beams(beams.directions @ delay.axes.T, beams.fields @ delay.axes.T, beams.weights)
    orders = np.array([delay.multipoles(one) for one in x], int)
    batches = []
    for alike in filter(len, grouped(np.arange(len(x)), orders * len(delay.levels) + levels)):
        count, columns = delay.levels[levels[alike[0]]], len(beams.weights) if beams else 0
        size = count * (count + columns + 100)
        batches += [alike[run] for run in runs(len(alike), 4 + _NUMBERS_AT_ONCE // size)]
    found = np.empty((len(Sums._fields), len(x)))
    solved = parallel_map(lambda at: _sums(delay, s[at], x[at], levels[at[0]], beams), batches)
    for at, values in zip(batches, solved, strict=True):
        found[:, at] = values
    return found * ~np.isinf(s).all(axis=1)
