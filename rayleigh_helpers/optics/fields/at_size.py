"""The near field at a particle's real size, from the amplitudes of its basis for retardation.

Everywhere, E = E_inc + (the static field of the surface charge) + ∇ × ∫ (g_k - g_0) J dV, with the
current J = curl P. A substrate adds the charge's image, and the rest of what it reflects.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._support.checks import Complexes, Floats
from ...results.particles.base import Result
from ...results.retardation.beams import Beams
from ...results.retardation.harmonics import parity_phases, plane_waves
from ...results.retardation.tmatrix import Interaction, retarded
from ...results.substrate.fields import background, returned
from ...results.substrate.fresnel import contrast
from ...results.substrate.response import Supported
from ...shapes.base import Shape
from ...solver.goal import Goal, Retarder
from ..evaluation.automatic import HIGHEST_DEGREE, LARGEST_BASIS
from ..evaluation.sample import can_resolve, flattened, inner_phase
from ..inputs.illumination import Illumination
from ..observables.on_substrate import incidence_of

_WEAK = 1 / 3  # of E₀, or of the root mean square field if that is less
# The share of points that must be within the accuracy: a map has a few at edges that never are.
_TYPICAL = 0.95


class FieldGoal(Goal):
    """The accuracy of the field at the `points`, which are in the shape's unit, at each wavelength.

    After `assess`, it holds the `field` as [wavelength, point, xyz], and its errors by their cause.
    """

    def __init__(
        self, shape: Shape, light: Illumination, beam: Beams, points: Floats, accuracy: float
    ) -> None:
        super().__init__(light.indices.reshape(-1, light.indices.shape[-1]), accuracy, True)
        self.shape, self.light, self.beam, self.points = shape, light, beam, points
        self.is_band = True  # no agreement by chance holds for a complex vector
        self._extent = shape.extent
        self._basis: dict[str, Any] = {}
        self._below = None
        if light.substrate is not None:
            self._below = np.broadcast_to(light.substrate, light.shape).ravel()
            self._incidence = incidence_of(beam, self._below)

    def retarded(self, retarder: Retarder) -> tuple[Result, float]:
        """Add retardation, and enlarge its basis while that limits the accuracy."""
        while True:
            result: Any = retarder(**self._basis)
            self.assess(result)
            degree, by_size = len(result.delay.levels) - 1, self.shares(self.by_size)
            is_short = (by_size > self.accuracy / 2) & (
                self.shares(self.error_bars) > self.accuracy
            )
            is_short &= by_size > self.shares(self.by_mesh) / 2
            is_short &= can_resolve(self._sized(result), self.light, HIGHEST_DEGREE).ravel()
            is_largest = degree >= HIGHEST_DEGREE or degree < self._basis.get("degree", 0)
            if is_largest or not is_short.any():
                allowed = np.maximum(self.accuracy - by_size, by_size.clip(self.accuracy / 2))
                return result, self.accuracy * float(np.max(self.shares(self.by_mesh) / allowed))
            self._basis = {"degree": degree + 1} | LARGEST_BASIS

    def missed(self, error: float, reason: str) -> None:
        """`near_field` warns by the field's own errors."""

    def _sized(self, result: Any) -> Any:
        return replace(result, extent=self._extent)

    def _phases(self, result: Any) -> Floats:
        """Of the light across the particle, or across its material if that is more."""
        s, x = flattened(self.light)
        outside = x * np.sqrt(5 / 3 * self._extent.gyration)
        return np.maximum(outside, inner_phase(self._sized(result), s, x))

    def assess(self, result: Any) -> None:
        degree = len(result.delay.levels) - 1
        self.n_triangles = result.n_triangles
        self.field, lower = self._fields(result, [0, 1])
        coarse, by_level = self._fields(result.twin, [0])[0], _length(lower - self.field)
        # Where the wave is too long to need the highest level, that level's change is the noise of
        # the grids, which are refined with the mesh.
        phase = self._phases(result)[:, None]
        left = phase**degree / np.prod(np.arange(1, 2 * degree, 2))
        is_noise = left < self.accuracy / 10
        self.by_mesh = result.twin_factor * _length(coarse - self.field) + by_level * is_noise
        is_resolved = can_resolve(self._sized(result), self.light, degree).reshape(-1, 1)
        self.by_size = np.where(is_resolved, by_level * ~is_noise, _length(self.field))

    @property
    def error_bars(self) -> Floats:
        return self.by_mesh + self.by_size

    def shares(self, errors: Floats) -> Floats:
        """The relative error at each wavelength. Near a node, it is relative to a weak field."""
        lengths = _length(self.field)
        least = np.sqrt(np.mean(lengths**2, axis=1, keepdims=True)).clip(1e-9, 1) * _WEAK
        return np.quantile(errors / np.maximum(lengths, least), _TYPICAL, axis=1, method="higher")

    def _fields(self, result: Any, lowered: list[int]) -> Complexes:
        """[level, wavelength, point, xyz], with the basis so many levels below its highest."""
        delay, (s, x) = result.delay, flattened(self.light)
        sources, points, each, smooth = delay.sources, self.points, [], []
        beta = 0j * x if self._below is None else contrast(self._below)
        for step in lowered:
            level = len(delay.levels) - 1 - step
            solved = partial(self._smooth_part, result, is_rough=bool(step))
            found = retarded(solved, delay, s, x, np.full(len(x), level), np.arange(len(x)), True)
            each.append(sources.unknowns(found[:, : delay.levels[level]].T, s, beta))
            smooth.append(found[:, delay.levels[level] :])
        unknowns = np.hstack(each)
        E = sources.system.surface.field(unknowns, points, self.shape)
        if self._below is not None:
            flips = np.where(points[:, 2:] >= 0, [1, 1, -1], 1)
            image = flips[..., None] * sources.system.surface.field(
                unknowns, flips * points, self.shape
            )
            E -= np.tile(beta, len(lowered)) * image
        shape = (len(lowered), len(x), len(points), 3)
        return np.moveaxis(E, -1, 0).reshape(shape) + np.reshape(smooth, shape)

    def _smooth_part(self, result: Any, interaction: Interaction, is_rough: bool) -> Complexes:
        """For each wavelength, the amplitudes, followed by all of the field that is not static."""
        delay, k, points = (
            result.delay,
            interaction.within,
            self.points / self.shape.equivalent_radius,
        )
        centre = result.centroid - delay.centroid
        if self._below is None:
            (direction,), (field,), _ = self.beam
            C = interaction.drives()
            wave = parity_phases(C.shape[-1]) * plane_waves(direction, field, C.shape[-1])
            drives = (C @ wave * np.exp(1j * k * (centre @ direction))[:, None])[..., None]
            amplitudes = np.empty_like(drives)
            for own, block in interaction.blocks(C):
                amplitudes[:, own] = interaction.solved(own, block, drives[:, own])
            E = np.exp(1j * np.outer(k, points @ direction))[..., None] * field
        else:
            particle = Supported(
                interaction, self._below[interaction.points], result.centroid, is_rough
            )
            amplitudes = particle.solved(particle.drives(self._incidence))[0]
            E = background(self._incidence, k, particle.n, points)
            E += [returned(particle, *pair, points) for pair in enumerate(amplitudes[..., 0])]
        pairs = zip(k, amplitudes[..., 0], strict=True)
        E += [delay.sources.radiated(*pair, points - centre) for pair in pairs]
        return np.hstack([amplitudes[..., 0], E.reshape(len(k), -1)])


def _length(vectors: Complexes) -> Floats:
    return np.linalg.norm(vectors, axis=-1)
