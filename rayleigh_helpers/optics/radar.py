"""What a radar with two polarizations measures."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats, positive, within
from .._support.diagnostics import warnings_once
from ..results.beams import beams_for
from ..results.orientations import RANDOM, Orientation, rotations_of
from .answer import answer
from .finite import has_size, multipoles, points_of, sized_answer
from .illumination import Illumination, Matter, Particle, illuminate, mean_extent, members_of
from .mueller import jones
from .thirds import thirds_of_tensors

_WATER = 0.93  # |K|², by which a reflectivity is defined whatever the particles are


@dataclass(frozen=True, eq=False)
class Radar:
    """What `radar` gives. h is the horizontal polarization, and v the one across it.

    Attributes:
        reflectivity: Z of h, in mm⁶/m³. In dBZ it is 10 log₁₀ of that.
        zdr_db: the differential reflectivity: h over v, in dB.
        ldr_db: the linear depolarization ratio: the echo of h in v over that in h, in dB.
        kdp: the specific differential phase, in degrees per km.
        rho_hv: the correlation of the echoes in h and in v, from 0 to 1.

    >>> import rayleigh_helpers as rh
    >>> drop = rh.radar(rh.exact_modes(rh.sphere()), rh.material("water"), 1e5, radius=500)
    >>> print(drop.reflectivity.round(2), drop.rho_hv.round(6))
    1.0 1.0
    """

    reflectivity: Floats
    zdr_db: Floats
    ldr_db: Floats
    kdp: Floats
    rho_hv: Floats


def radar(
    particle: Particle,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike,
    *,
    orientation: Orientation | None = None,
    elevation_deg: float = 0,
    concentration: float = 1,
    size_weights: ArrayLike | None = None,
) -> Radar:
    """The five usual quantities of a weather radar. z is up, and the beam leans towards x.

    Args:
        particle: Modes, a Composite or an Ensemble. A finite size is used if it has one.
        material: a Material, or refractive indices n + ik. For parts, a dict with one for each.
        wavelength: in µm, so 32 mm is 32_000.
        radius: of the sphere with the same material volume, in µm.
        orientation: `canted(...)`, or a SciPy Rotation that holds one or many. None is random.
        elevation_deg: of the beam above the horizon, in degrees.
        concentration: particles per m³, of all sizes together.
        size_weights: makes `radius` a grid of sizes, with numbers of particles in these
            proportions.

    Returns:
        A Radar, with `reflectivity`, `zdr_db`, `ldr_db`, `kdp` and `rho_hv`.

    >>> import rayleigh_helpers as rh
    >>> plate = rh.exact_modes(rh.spheroid(4))
    >>> print(rh.radar(plate, 1.78, 32_000, 100, orientation=rh.canted(10)).zdr_db.round(1))
    5.1
    """
    number = positive("concentration", concentration)
    tilt = np.radians(within("elevation_deg", elevation_deg, -90, 90))
    beam, h = np.array([np.cos(tilt), 0, np.sin(tilt)]), np.eye(3)[1]
    frame, sums = np.array([np.cross(h, beam), h, beam]), []
    with warnings_once():
        for one, matter in thirds_of_tensors(particle, material, wavelength):
            light = illuminate(one, matter, wavelength, radius, size_weights=size_weights)
            sums += _members_sums(one, light, frame, RANDOM if orientation is None else orientation)
    hh, vv, vh, both, lag = np.mean(sums, axis=0)
    hh, vv, vh, length = hh.real, vv.real, vh.real, light.wavelength
    with np.errstate(divide="ignore", invalid="ignore"):  # a sphere has no echo in the other field
        return Radar(
            reflectivity=1e-18 * number * 4 * np.pi * hh * length**4 / (np.pi**5 * _WATER),
            zdr_db=10 * np.log10(hh / vv),
            ldr_db=10 * np.log10(vh / hh),
            kdp=1e-9 * number * length * np.degrees(lag.real),
            rho_hv=np.minimum(np.abs(both) / np.sqrt(hh * vv), 1),
        )


def _members_sums(
    particle: Particle, light: Illumination, frame: Floats, orientation: Orientation
) -> list[Any]:
    """The means of |S_hh|², |S_vv|², |S_vh|² and S_hh S_vv*, and forwards of S_hh - S_vv."""
    members, order = members_of(particle), multipoles(particle, light)
    turns, weights = rotations_of(orientation, order + 1)
    frames, beams = frame @ turns, beams_for(None, frame[2], orientation, order)
    if has_size(particle):
        levels = sized_answer(particle, light, beams).levels
        each = [_sized(*case, light, frames) for case in zip(members, levels, strict=True)]
    else:
        tensors = answer(particle, light, beams, 4 * mean_extent(particle).length).tensors
        across = [frames[:, :2] @ alpha[..., None, :, :] @ frames[:, :2].mT for alpha in tensors]
        each = [(J, J) for J in across]
    scale, found = light.k**2 * light.volume / (4 * np.pi), []
    for ahead, back in each:
        vv, vh, hh = back[..., 0, 0], back[..., 0, 1], back[..., 1, 1]
        products = [abs(hh) ** 2, abs(vv) ** 2, abs(vh) ** 2, hh * vv.conj()]
        means = [scale**2 * (one @ weights) for one in products]
        means.append(scale * ((ahead[..., 1, 1] - ahead[..., 0, 0]) @ weights))
        found.append(np.array([light.mean(one) for one in means]))
    return found


def _sized(member: Any, levels: Any, light: Illumination, frames: Floats) -> tuple[Any, Any]:
    """[..., frame, 2, 2]: the amplitudes forwards and backwards, in place of α/V."""
    delay, theta = member.delay, np.array([0, np.pi])
    frames, levels = frames @ delay.axes.T, np.minimum(levels + 1, len(delay.levels) - 1)
    cases = zip(*points_of(light), levels, strict=True)
    J = np.array([jones(delay, *one, frames, theta, 0 * theta) for one in cases])
    J = J.reshape(*light.shape, -1, 2, 2, 2)
    return J[..., 0, :, :], J[..., 1, :, :]
