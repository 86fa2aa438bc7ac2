"""The scattering matrix, in the conventions of Bohren and Huffman."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, broadcast, finite_array
from .._support.diagnostics import warnings_once
from .._support.slips import given_indices
from ..materials.base import Material
from ..results.composite import stacked_indices
from .answer import answer
from .finite import has_size
from .illumination import Illumination, Matter, Particle, illuminate, mean_extent, members_of
from .judge import judge
from .mueller import mueller, scattering_frames, sized_matrices
from .thirds import thirds_of_tensors


def _co_and_cross(alpha: Complexes) -> Floats:
    """P and D: the mean of |α_xx|² and of |α_xy|² over all orientations."""
    mean = np.einsum("...ii", alpha) / 3
    anisotropy = np.sum(np.abs(alpha - mean[..., None, None] * np.eye(3)) ** 2, axis=(-2, -1))
    return np.array([np.abs(mean) ** 2 + 2 * anisotropy / 15, anisotropy / 10])


def _random(alpha: Complexes, theta: Floats) -> Floats:
    (P, D), cosine = _co_and_cross(alpha), np.cos(theta)
    F = np.zeros((*np.broadcast_shapes(P.shape, theta.shape), 4, 4))
    F[..., 1, 1] = (P - D) * (1 + cosine**2) / 2
    F[..., 0, 0] = F[..., 1, 1] + 2 * D
    F[..., 0, 1] = F[..., 1, 0] = -(P - D) * np.sin(theta) ** 2 / 2
    F[..., 2, 2] = (P - D) * cosine
    F[..., 3, 3] = (P - 3 * D) * cosine
    return F


def _oriented(alpha: Complexes, theta: Floats, phi: Floats) -> Floats:
    _, incident, scattered = scattering_frames(theta, phi)
    return mueller(scattered @ alpha @ incident.mT)


def scattering_matrix(
    particle: Particle,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike,
    theta_deg: ArrayLike,
    *,
    oriented: bool = False,
    phi_deg: ArrayLike = 0,
    medium: Material | ArrayLike = 1,
) -> Floats:
    """The matrix from the incident to the scattered Stokes vector. All arrays broadcast together.

    Args:
        particle: Modes, a Composite or an Ensemble.
        material: a Material, or refractive indices n + ik. For parts, a dict with one for each.
        wavelength: in vacuum, in µm.
        radius: of the sphere with the same material volume, in µm.
        theta_deg: the scattering angle, in degrees.
        oriented: the particle stays as it is, and light travels along +z. Else it is turned at
            random.
        phi_deg: the azimuth of the scattering plane, in degrees. It matters only if `oriented`.
        medium: the host, as a transparent Material or its real refractive index.

    Returns:
        (..., 4, 4) in µm²/sr. F11 integrates to the scattering cross section.

    >>> import rayleigh_helpers as rh
    >>> F = rh.scattering_matrix(rh.exact_modes(rh.sphere()), 1.5, 10, 0.1, theta_deg=90)
    >>> print((-F[0, 1] / F[0, 0]).round(6))  # fully polarized
    1.0
    """
    theta, phi = finite_array("theta_deg", theta_deg), finite_array("phi_deg", phi_deg)
    with warnings_once():
        cases = thirds_of_tensors(particle, material, wavelength)
        lights = [
            (one, illuminate(one, matter, wavelength, radius, medium)) for one, matter in cases
        ]
        return np.mean([_matrix(*lit, theta, phi, oriented) for lit in lights], axis=0)


def _matrix(
    particle: Particle, light: Illumination, theta: Floats, phi: Floats, oriented: bool
) -> Floats:
    members, extent = members_of(particle), mean_extent(particle)
    broadcast(wavelength=np.broadcast_to(0, light.shape), theta_deg=theta, phi_deg=phi)
    theta, phi = np.broadcast_arrays(np.radians(theta), np.radians(phi))
    scale = np.asarray((light.k**2 * light.volume / (4 * np.pi)) ** 2 / len(members))
    if has_size(particle):
        return scale[..., None, None] * sized_matrices(particle, light, theta, phi, oriented)
    spread = extent.length if oriented else extent.gyration / 3
    phase = spread * np.max(4 * np.sin(theta / 2) ** 2, initial=0)
    tensors = answer(particle, light, phase=phase).tensors
    total = sum(_oriented(a, theta, phi) if oriented else _random(a, theta) for a in tensors)
    return scale[..., None, None] * total


def depolarization_ratio(particle: Particle, m: Any) -> Floats:
    """Cross- over co-polarized backscattering of linearly polarized light, in random orientation.

    Args:
        particle: Modes, a Composite or an Ensemble. The ratio is static, also for a result with a
            finite size; `scattering_matrix` at 180° then gives (F11 - F22)/(F11 + F22).
        m: refractive indices n + ik, relative to the host. For parts, a dict with those of each.
            For a result that was solved for crystals, they are (..., 3).

    Returns:
        The ratio for each index: 0 for a sphere, and nearly 1/3 for a conducting needle.

    >>> import rayleigh_helpers as rh
    >>> print(rh.depolarization_ratio(rh.exact_modes(rh.spheroid(0.001)), np.inf).round(3))
    0.333
    """
    members, parts = members_of(particle), particle.parts
    indices = stacked_indices(parts, m if parts else given_indices(m), {}, particle.anisotropic)
    judge(particle, indices)
    P, D = np.sum([_co_and_cross(member.tensor(indices)) for member in members], axis=0)
    return D / np.where(P > 0, P, 1)
