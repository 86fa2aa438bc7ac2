"""Published oscillator models of infrared bands. All wavenumbers are in 1/cm."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .base import Material
from .crystals import crystal
from .oscillators import lorentz

_BAND = (1.0, 100.0)  # µm
# For the axes a, b and c: ε∞, and each mode's TO wavenumber, its damping and its LO wavenumber.
# fmt: off
_FORSTERITE = (
    (2.83, [(202.6, 0.18, 202.9), (276.6, 0.59, 277.1), (296.1, 0.79, 300.6), (321.1, 0.60, 322.5),
            (383.2, 1.52, 390.5), (405.4, 1.58, 468.9), (476.6, 4.46, 478.0), (504.7, 3.81, 532.6),
            (532.3, 5.67, 552.3), (606.6, 4.77, 651.6), (840.8, 6.75, 841.5), (959.9, 2.41, 965.5),
            (978.5, 3.83, 1081.1)]),
    (2.69, [(144.9, 0.09, 145.5), (278.6, 0.68, 278.9), (290.8, 1.28, 311.3), (351.7, 2.77, 376.7),
            (397.3, 2.15, 412.4), (419.8, 2.17, 444.1), (458.1, 4.39, 489.2), (507.8, 2.77, 513.7),
            (529.5, 4.62, 575.0), (838.6, 6.56, 844.5), (872.9, 5.02, 965.2),
            (986.3, 4.80, 994.8)]),
    (2.76, [(278.3, 0.50, 278.9), (292.7, 0.90, 305.6), (306.3, 0.39, 316.7), (411.6, 2.03, 414.6),
            (418.5, 3.19, 456.4), (425.0, 4.22, 424.5), (478.9, 3.22, 487.2), (506.2, 2.71, 580.8),
            (874.4, 4.17, 996.8)]),
)
# fmt: on


def silicon_carbide() -> Material:
    source = (
        "One oscillator, with eps_inf = 6.7, TO = 793, LO = 969 and damping 4.76/cm: "
        "Palik (1985), Handbook of Optical Constants of Solids"
    )
    model = lorentz(np.sqrt(6.7), 793, np.sqrt(6.7 * (969**2 - 793**2)), 4.76)
    return replace(model, source=source, wavelength_range=_BAND)


def magnesia() -> Material:
    source = (
        "Two oscillators, at 413.7/cm and 652.2/cm: Mayerhöfer, Wave Optics in Infrared "
        "Spectroscopy, as given in the examples of PDielec"
    )
    model = lorentz(np.sqrt(3.01), [413.7, 652.2], [1050, 90], [22.2, 64.6])
    return replace(model, source=source, wavelength_range=_BAND)


def forsterite() -> Material:
    """As a sum of oscillators, since the published product has k < 0 in places."""
    axes = []
    for high, modes in _FORSTERITE:
        transverse, damping, longitudinal = np.transpose(modes)
        poles = transverse**2 - transverse[:, None] ** 2 + np.eye(len(modes))
        squares = high * np.prod((longitudinal**2 - transverse[:, None] ** 2) / poles, axis=1)
        model = lorentz(np.sqrt(high), transverse, np.sqrt(np.abs(squares)), damping)
        # One strength is negative, but the sum absorbs throughout this range.
        span = 1e4 / 1200, 1e4 / 130
        axes.append(replace(model, strength=np.sign(squares), wavelength_range=span))
    source = (
        "A model, with the axes a, b and c along x, y and z: the oscillators of De La Pierre et "
        "al. (2013), doi:10.1002/jcc.23283, as given in the examples of PDielec. Its CDE is about "
        "a fifth off that of measured constants"
    )
    return replace(crystal(*axes), source=source)
