"""Polynomial fields without divergence. Inside one material, the light is a series of them."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..._support.checks import Floats
from ..._support.monomials import monomials, powers


class Polynomials:
    """A set of fields is [xyz, monomial, field]. Each axis is measured in its own `widths`."""

    def __init__(self, widths: Floats, degree: int) -> None:
        self.widths, self.degree, self._powers = widths, degree, powers(degree)
        lowered = self._powers - np.eye(3, dtype=int)[:, None]
        follows = np.all(self._powers[:, None] == lowered[:, None], axis=-1)
        self._slopes = follows * (self._powers / widths).T[:, None]  # ∂/∂x, ∂/∂y and ∂/∂z

    def table(self, points: Floats) -> Floats:
        """[point, monomial]"""
        return monomials(points / self.widths, self.degree)

    def at(self, points: Floats, fields: Floats) -> Floats:
        """[point, xyz, field]"""
        return (self.table(points) @ fields).swapaxes(0, 1)

    def curl(self, fields: Floats) -> Floats:
        ahead, behind = [1, 2, 0], [2, 0, 1]
        return self._slopes[ahead] @ fields[behind] - self._slopes[behind] @ fields[ahead]

    def of_degree(self, degree: int) -> tuple[Floats, Floats]:
        """The 2·degree + 3 gradients, and the degree·(degree + 2) fields that have a curl."""
        own = np.eye(len(self._powers))[:, self._powers.sum(axis=1) == degree]
        every = np.kron(np.eye(3), own).reshape(3, len(own), -1)
        free = every @ linalg.null_space(np.sum(self._slopes @ every, axis=0))
        by_curl = free @ linalg.svd(self.curl(free).reshape(-1, free.shape[-1]), False)[2].T
        return by_curl[..., degree * (degree + 2) :], by_curl[..., : degree * (degree + 2)]

    def potentials(self, points: Floats, fields: Floats, degree: int) -> Floats:
        """A = F × r/(degree + 2), whose curl is F. So ∫ P·F dV = ∫ curl P·A dV."""
        return np.cross(self.at(points, fields), points[..., None], axis=1) / (degree + 2)
