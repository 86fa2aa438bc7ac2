"""A particle above a substrate: the amplitudes of its basis fields, and the light it sends out.

The substrate adds to the interaction of the basis fields (see `retardation/series.py`):

    M = S + diag 1/χ - Δ - βW - (Δ_R - βW_cut)

W is the static image, and β = (ε - 1)/(ε + 1). Δ_R is the field that the substrate reflects, as a
Sommerfeld integral over plane waves, and W_cut is the static limit of that integral. Both stop at
one wavenumber along the plane, so their slow tails cancel, and W supplies that tail. Lengths are
in units of the volume-equivalent radius, and indices are relative to the host.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..._support.arrays import grouped, real_times
from ..._support.checks import Complexes, Floats, Integers
from ..retardation.series import WAVE_DEGREE
from ..retardation.tmatrix import Interaction
from .fresnel import Waves, contrast, finite_index, reflection, sommerfeld_path, upwards, waves_from
from .moments import moments_of

WEYL = 1 / (6 * np.pi)  # V/8π²
_ROUGH = 2 / 3  # of the cut; the change from stopping there is counted as error
_NEGLIGIBLE = 1e-3  # of a term's drive, in the correction to the static image
_EXPONENTS = np.arange(2 * WAVE_DEGREE + 1)


class Incidence(NamedTuple):
    """Plane waves from one direction, as it is in the medium that they come from."""

    is_below: bool
    sine: float  # of the angle to the normal
    azimuth: float
    amplitudes: Complexes  # [s and p, wave]

    def waves(self, k: Floats, n: Complexes) -> Waves:
        return waves_from(self.is_below, k, n, self.sine * k * (n.real if self.is_below else 1))


class Supported:
    """A particle's `interaction` above substrates of the indices `n`, one for each of its points.

    `centroid` is the particle's centre of mass, as seen from the shape's origin.
    """

    def __init__(
        self, interaction: Interaction, n: Complexes, centroid: Any, is_rough: bool = False
    ) -> None:
        delay = interaction.delay
        self.interaction, self.k, self.n = interaction, interaction.within, finite_index(n)
        self.centre, self.moments = centroid - delay.centroid, moments_of(delay)
        self._is_rough = is_rough
        self.values = self.moments.values[:, : interaction.n_fields]
        # The series hold up to `reach`. Far above the plane, evanescent waves end long before.
        self.cut = np.minimum(
            delay.reach * (_ROUGH if is_rough else 1), 2 * self.k + 40 / self.height
        )
        self.cut = np.maximum(self.cut, 1.1 * self.k)

    @property
    def height(self) -> float:
        return float(self.centre[2])

    def _at_centre(self, waves: Waves) -> list[tuple[Complexes, Complexes]]:
        """For the wave that goes up, and for the one that goes down: its κ and its amplitudes."""
        kappa = upwards(waves.k, waves.q)
        up = waves.up * np.exp(1j * kappa * self.height)[..., None]
        down = waves.down * np.exp(-1j * kappa.real * self.height)[..., None]  # never evanescent
        return [(kappa, up), (-kappa, down)]

    def drives(self, incidence: Incidence) -> Complexes:
        """[point, field, wave]. The incident wave has the phase 0 at the origin."""
        waves, moments = incidence.waves(self.k, self.n), self.moments
        terms = sum(
            factors[:, moments.is_p] * moments.of_wave(self.k, waves.q, kappa, incidence.azimuth)
            for kappa, factors in self._at_centre(waves)
        )
        # A wave from below may be too short for the series, and so count as error.
        if self._is_rough:
            terms *= (waves.q <= self.interaction.delay.reach)[:, None]
        offset = self.centre[:2] @ [np.cos(incidence.azimuth), np.sin(incidence.azimuth)]
        terms *= np.exp(1j * waves.q * offset)[:, None]
        return real_times(self.values.T, terms[..., None] * incidence.amplitudes[moments.is_p])

    def solved(self, drives: Complexes) -> tuple[Complexes, Floats]:
        """The amplitudes; and for each wave the power that leaves the particle, a† Im Δ a."""
        amplitudes, sent = np.empty_like(drives), 0.0
        for own, block in self.interaction.blocks(self.interaction.drives()):
            block -= self._reflected(own)
            loss = -block.imag
            amplitudes[:, own] = a = self.interaction.solved(own, block, drives[:, own])
            sent = sent + np.sum(a.conj() * real_times(loss, a), axis=1).real
        return amplitudes, np.abs(sent)

    @cached_property
    def _contrast(self) -> Complexes:
        """β for the waves beyond the cut: halfway from its value at the cut to the static one."""
        at_cut = (
            reflection(self.k, self.n, self.cut)[:, 1] * 1j * self.cut / upwards(self.k, self.cut)
        )
        return (at_cut + contrast(self.n)) / 2

    @cached_property
    def _integrals(self) -> Complexes:
        """[point, s and p, power of q, power of iκ]: the Sommerfeld integrals of Δ_R - βW_cut."""
        h = self.height
        found = np.array(
            [_sommerfeld(*one, h) for one in zip(self.k, self.n, self.cut, strict=True)]
        )
        orders = np.arange(1, 2 * len(_EXPONENTS))
        static = special.gammainc(orders, 2 * h * self.cut[:, None])
        static *= np.exp(special.gammaln(orders) - orders * np.log(2 * h))
        static = static[:, _EXPONENTS[:, None] + _EXPONENTS] * (-1) ** _EXPONENTS
        found[:, 1] -= self._contrast[:, None, None] * static
        return (WEYL * found).astype(np.complex64)  # only a correction, and twice as fast so

    def _reflected(self, own: Integers) -> Complexes:
        """βW + Δ_R - βW_cut among these fields."""
        moments, values = self.moments, self.values[:, own].astype(np.float32)
        degrees = moments.q_power + moments.kappa_power
        peaks = np.minimum(degrees / self.height, self.cut.max()).clip(self.k.max())
        sizes = np.abs(values).max(axis=1) * peaks**degrees
        sizes *= np.exp(-(peaks - self.k.max()) * self.height)
        kept = np.flatnonzero(sizes > _NEGLIGIBLE * sizes.max(initial=0))
        products = [np.zeros((len(self.k), 0, len(own)), np.complex64)]
        for terms in filter(len, grouped(kept, moments.group[kept])):
            j, c = moments.q_power[terms], moments.kappa_power[terms]
            among = self._integrals[:, moments.is_p[terms[0]], j[:, None] + j, c[:, None] + c]
            products.append(real_times(values[terms].T, among).mT)  # `among` is symmetric
        image = self.interaction.delay.image[np.ix_(own, own)]
        static = self._contrast[:, None, None] * image
        return static + real_times(values[kept].T, np.concatenate(products, axis=1))

    def collected(self, amplitudes: Complexes, half_angle_deg: float) -> Floats:
        """[point, wave]: ∫ |cᵀa|² dΩ within this angle of +z, times the index on each side.

        By reciprocity, the far field in a direction is the drive c of a wave that comes from there.
        """
        edge = np.cos(np.radians(half_angle_deg))
        power = self._through(False, max(edge, 0), 1, amplitudes)
        if edge < 0:  # nothing comes out of a substrate that absorbs
            power += (is_transparent(self.n) * self.n.real)[:, None] * self._through(
                True, 0, -edge, amplitudes
            )
        return power

    def _through(self, is_below: bool, low: float, high: float, amplitudes: Complexes) -> Floats:
        """The same on one side, between two cosines of the angle to the normal."""
        k, n = self.k[:, None], self.n[:, None]
        index = np.where(is_transparent(n), n.real, 1) if is_below else np.ones(n.shape)
        # The integrand has a root's kink at the critical angle, so the nodes crowd at the ends.
        sine = 1 / index if is_below else np.abs(n)
        critical = np.sqrt(1 - sine.clip(max=1) ** 2).clip(low, high)
        t, weights = np.polynomial.legendre.leggauss(16 + int(2 * k.max() * (self.height + 1)))
        t, weights = (2 + 3 * t - t**3) / 4, weights * 3 * (1 - t**2) / 4
        spans = [(start, stop - start) for start, stop in ((low, critical), (critical, high))]
        spans = [span for span in spans if np.any(span[1])] or spans[:1]
        cosines = np.hstack([start + length * t for start, length in spans])
        weights = np.hstack([length * weights for _, length in spans])
        q = index * k * np.sqrt((1 - cosines**2).clip(0, 1 - 1e-14))
        weights = weights * (q <= self.cut[:, None])
        fields = sum(
            factors[:, None, ..., None]
            * self.moments.spectrum(amplitudes.mT, k, q[:, None], kappa[:, None])
            for kappa, factors in self._at_centre(waves_from(is_below, k, n, q))
        )
        return np.einsum("pn,pwnsm->pw", weights, np.abs(fields) ** 2)


@lru_cache(maxsize=1000)  # each level of the basis asks for the same again
def _sommerfeld(k: float, n: complex, cut: float, height: float) -> Complexes:
    """[s and p, power of q, power of iκ]: the integrals over q that make up Δ_R."""
    q, weights = sommerfeld_path(k, n, cut, max(2 * height, 1))
    kappa = upwards(k, q)
    weights = 1j * weights * q / kappa * np.exp(2j * kappa * height)
    factors = weights * reflection(k, n, q).T * np.array([[k**2], [1]])
    along, up = (np.vander(one, len(_EXPONENTS), True) for one in (q, 1j * kappa))
    return factors[:, None] * along.T @ up


def is_transparent(n: Complexes) -> np.typing.NDArray[np.bool_]:
    """Whether light can come from within the substrate, or leave through it."""
    return n.imag <= 1e-3 * n.real
