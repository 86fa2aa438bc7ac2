"""From amplitudes to the matrix between Stokes vectors, as Bohren and Huffman define it."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.polynomial import legendre

from .._support.arrays import grouped
from .._support.checks import Complexes, Floats
from ..results.beams import Beams, beams_for, from_all_sides
from ..results.delay import Delay
from ..results.retarded import amplitudes
from .finite import points_of, sized_answer
from .illumination import Illumination

# I, Q, U and V are E†σE, with E = (E∥, E⊥).
_STOKES = np.array([[[1, 0], [0, 1]], [[1, 0], [0, -1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]]])


def mueller(J: Complexes) -> Floats:
    """Of (..., 2, 2) Jones matrices."""
    F = np.einsum("iab,...bc,jcd,...ad->...ij", _STOKES, J, _STOKES, J.conj(), optimize=True)
    return F.real / 2


def scattering_frames(theta: Floats, phi: Floats) -> tuple[Floats, Floats, Floats]:
    """For light along z: where it goes, and its fields ∥ and ⊥ as rows, before and after."""
    parallel = np.stack([np.cos(phi), np.sin(phi), 0 * phi], axis=-1)
    perpendicular = np.stack([np.sin(phi), -np.cos(phi), 0 * phi], axis=-1)
    cosine, sine, z = np.cos(theta)[..., None], np.sin(theta)[..., None], np.array([0, 0, 1])
    incident = np.stack([parallel, perpendicular], axis=-2)
    scattered = np.stack([cosine * parallel - sine * z, perpendicular], axis=-2)
    return sine * parallel + cosine * z, incident, scattered


def jones(
    delay: Delay, s: Complexes, x: float, level: int, frames: Floats, theta: Floats, phi: Floats
) -> Complexes:
    """[frame, angle, 2, 2], in place of α/V. Each frame holds the light's x, y and z as rows."""
    fields, within = frames[:, :2].reshape(-1, 3), min(x, delay.reach)
    beams = Beams(np.repeat(frames[:, 2], 2, axis=0), fields, np.ones(len(fields)))
    a = amplitudes(delay, s[None], np.array([within]), level, beams)[0][0]
    out, incident, scattered = scattering_frames(theta, phi)
    far = delay.far_fields(within, a.reshape(len(a), -1, 2), out @ frames)
    return (within / x) ** 2 * scattered @ frames[:, None] @ far @ incident[..., :2].mT


def _in_random_orientation(
    delay: Delay, s: Complexes, x: float, level: int, theta: Floats
) -> Floats:
    """The mean is a polynomial in cos θ, so a few angles give it at all."""
    order = delay.multipoles(min(x, delay.reach))
    directions, fields, weights = from_all_sides(order + 1)
    half = len(weights) // 2
    frames = np.stack([fields[:half], fields[half:], directions[:half]], axis=1)
    cosines = legendre.leggauss(2 * order + 1)[0]
    grid = np.meshgrid(np.arccos(cosines), np.linspace(0, 2 * np.pi, 2 * order + 3, endpoint=False))
    J = jones(delay, s, x, level, frames, grid[0].ravel(), grid[1].ravel())
    F = np.tensordot(2 * weights[:half], mueller(J), 1).reshape(-1, len(cosines), 16).mean(axis=0)
    series = legendre.legfit(cosines, F, 2 * order)
    return legendre.legval(np.cos(theta), series).T.reshape(-1, 4, 4)


def sized_matrices(
    particle: Any, light: Illumination, theta: Floats, phi: Floats, oriented: bool
) -> Floats:
    """The members' sum at a finite size, over (k²V/4π)²."""
    levels = sized_answer(particle, light, beams_for(None, (0, 0, 1) if oriented else None)).levels
    s, x = points_of(light)
    point, theta, phi = np.broadcast_arrays(np.arange(len(x)).reshape(light.shape), theta, phi)
    F = np.zeros((point.size, 4, 4))
    for i, at in enumerate(grouped(np.arange(point.size), point.ravel()) if point.size else []):
        for member, own in zip(particle.members, levels, strict=True):
            # One angle may need more than the sum over all does.
            case = member.delay, s[i], x[i], min(own[i] + 1, len(member.delay.levels) - 1)
            if oriented:
                frame = member.delay.axes.T[None]
                F[at] += mueller(jones(*case, frame, theta.flat[at], phi.flat[at])[0])
            else:
                F[at] += _in_random_orientation(*case, theta.flat[at])
    return F.reshape(*point.shape, 4, 4)
