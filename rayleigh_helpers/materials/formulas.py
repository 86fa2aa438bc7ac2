"""The nine dispersion formulas of refractiveindex.info."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._support.checks import Floats

MOST_COEFFICIENTS = {1: 41, 2: 41, 3: 41, 4: 41, 5: 41, 6: 41, 7: 6, 8: 4, 9: 6}
# Where each formula's terms start among its coefficients. Past the last of these, come pairs.
_TERM_STARTS = {4: (0, 1, 5, 9), 7: (0, 1, 2, 3, 4, 5, 6), 8: (0, 1, 3, 4), 9: (0, 1, 3, 6)}


@dataclass(frozen=True)
class Formula:
    """n against the wavelength in µm. Coefficients that are left off are zero."""

    number: int
    coefficients: tuple[float, ...]
    span: tuple[float, float]

    @property
    def ends_within_a_term(self) -> bool:
        """Whether the last term has a strength, and lacks one of its other coefficients."""
        count, listed = len(self.coefficients), _TERM_STARTS.get(self.number, (0, 1))
        starts = [*listed, *range(listed[-1], count + 1, 2)]
        last = max(start for start in starts if start <= count)
        return last < count and self.coefficients[last] != 0

    def __call__(self, wavelength: Floats) -> Floats:
        c = np.zeros(MOST_COEFFICIENTS[self.number])
        c[: len(self.coefficients)] = self.coefficients
        x, squared, first = wavelength, wavelength**2, np.full_like(wavelength, c[0])

        def pairs(start: int = 1) -> list[tuple[float, float]]:
            return [(a, b) for a, b in c[start:].reshape(-1, 2) if a]  # a zero term has no pole

        match self.number:
            case 1:
                return np.sqrt(1 + first + sum(a * squared / (squared - b**2) for a, b in pairs()))
            case 2:
                return np.sqrt(1 + first + sum(a * squared / (squared - b) for a, b in pairs()))
            case 3:
                return np.sqrt(first + sum(a * x**b for a, b in pairs()))
            case 4:
                poles = (a * x**p / (squared - b**q) for a, p, b, q in (c[1:5], c[5:9]) if a)
                return np.sqrt(first + sum(poles) + sum(a * x**b for a, b in pairs(9)))
            case 5:
                return first + sum(a * x**b for a, b in pairs())
            case 6:
                return 1 + first + sum(a / (b - 1 / squared) for a, b in pairs())
            case 7:
                pole = 1 / (squared - 0.028)
                return first + (c[1] + c[2] * pole) * pole + np.polyval([*c[:2:-1], 0], squared)
            case 8:
                ratio = first + c[1] * squared / (squared - c[2]) + c[3] * squared
                return np.sqrt((1 + 2 * ratio) / (1 - ratio))
        band = c[3] * (x - c[4]) / ((x - c[4]) ** 2 + c[5])
        return np.sqrt(first + c[1] / (squared - c[2]) + band)
