"""The sample materials at which snapshots are taken for a reduced basis.

A sample gives each material of a composite particle an inverse susceptibility s = 1/χ. Samples come
in families s = a + b·t, with real a, positive b and complex t, as one Lanczos run solves a whole
family.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._support.checks import Complexes, Floats
from ...results.quasistatic.response import inverse_susceptibility, is_off_resonance, least_detuning
from .settings import sharp_band

_APART = np.array([0, 0.12, -0.12, 0.3, -0.3, 0.7, -0.7, 1.5, -1.5, 4, -4])  # differences of s
_DETUNED = np.array([0.03, 0.1, 0.3, 1, 3, -1.3, -2, -0.3 - 0.2j, -0.1 - 0.1j, -0.7 - 0.2j]) - 0.01j
# High refractive indices, which resonate with the negative form factors of point dipoles.
_HIGH = np.append(np.linspace(-0.01, 0.09, 11) - 0.005j, [0.013 - 0.002j, -0.001j])
_ANCHORS, _MOST_ANCHORS, _MOST_POINTS, _FARTHEST = 6, 32, 400, 30


class Family(NamedTuple):
    """The sample materials s = offsets + scales·t."""

    offsets: Floats
    scales: Floats
    t: Complexes
    contrast: float = 0.0  # (ε - 1)/(ε + 1) of a substrate

    @property
    def points(self) -> Complexes:
        """[point, part]"""
        return self.offsets + self.scales * self.t[:, None]


def sample_families(n_parts: int, m: Complexes | None, high: bool) -> list[Family]:
    """Samples for the indices `m`, [point, part], or for any. `high` adds high indices."""
    if m is None:
        return _general_families(n_parts, sharp=True, high=high)
    s = inverse_susceptibility(m)
    if n_parts >= 3 or is_off_resonance(s):  # general samples would take most of the work
        return _families_through(s, _MOST_ANCHORS)
    return _general_families(n_parts, sharp=False, high=high) + _families_through(s, _ANCHORS)


def over_substrates(
    families: list[Family], m: Complexes | None, contrasts: tuple[float, ...]
) -> list[Family]:
    """The samples of `sample_families`, above each of these substrates."""
    above = families
    if len(families[0].offsets) == 1:  # for one material, a single Lanczos run solves them all
        t = np.concatenate([one.points[:, 0] for one in families])
        families = above = [Family(np.zeros(1), np.ones(1), t)]
    elif m is not None:  # general samples on every substrate would take most of the work
        above = _families_through(inverse_susceptibility(m), _ANCHORS)
    return families + [one._replace(contrast=beta) for beta in contrasts if beta for one in above]


def _general_families(n_parts: int, sharp: bool, high: bool) -> list[Family]:
    """Each part in turn passes through a resonance, with the others' s at fixed offsets."""
    if n_parts <= 2:
        offsets = np.column_stack([0 * _APART, _APART])[: 1 + 10 * (n_parts - 1), :n_parts]
    else:
        offsets = np.random.default_rng(0).choice(_APART, (min(8 * n_parts, 32), n_parts))
        offsets[0] = 0
    band, families = inverse_susceptibility(sharp_band(785, 975, 48)), []
    for a in offsets:
        # Two different materials seldom have sharp bands at once, and those would cost the most.
        is_double = np.diff(np.unique(a)).min(initial=1) < 0.5
        t = band[::6] - 0.15j if not sharp else band[::2] - 0.03j if is_double else band
        t = np.hstack([t, _DETUNED, *[_HIGH] * high])
        families.append(Family(a, np.ones(n_parts), np.ravel(t - np.unique(a)[:, None])))
    return families


def _families_through(s: Complexes, most: int) -> list[Family]:
    """Families that pass through a few of the given s, [point, part], and close to the rest."""
    s = s[:: len(s) // _MOST_POINTS + 1]
    s = np.where(np.abs(s) > _FARTHEST, _FARTHEST, s)
    s = s.real - 1j * np.maximum(np.abs(s.imag), 1e-3)
    # Two materials are alike if they are closer to each other than to a resonance.
    reach = np.sqrt(least_detuning(s)[:, None] * least_detuning(s)) + 0.1
    apart = np.linalg.norm((s[:, None] - s) / reach, axis=-1)
    anchors = [int(least_detuning(s).min(axis=1).argmin())]
    while len(anchors) < most and apart[anchors].min(axis=0).max() > 0.3:
        anchors.append(int(apart[anchors].min(axis=0).argmax()))
    families, nearest = [], np.argsort(apart[anchors], axis=0)[:2]
    for number, anchor in enumerate(anchors):
        lead = least_detuning(s[anchor]).argmin()
        scales = np.clip(s[anchor].imag / s[anchor, lead].imag, 0.1, 10)
        t = s[(nearest == number).any(axis=0), lead] - s[anchor, lead].real
        families.append(Family(s[anchor].real, scales, np.unique(t)))
    return families
