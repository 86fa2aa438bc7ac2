"""The result of a solve."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from .._support.atomic import PathLike
from .._support.checks import Complexes, Floats, count, direction, finite_array, frozen
from .._support.version import __version__
from ..shapes.extent import SPHERE, Extent
from .distributions import Distribution
from .response import inverse_susceptibility, sum_over_modes
from .saving import save


@dataclass(frozen=True, eq=False, repr=False)
class Modes:
    """A particle's form factors L_j and weights W_j. They know no material and no size.

    Attributes:
        form_factors: (n,).
        weights: (n, 3, 3), each symmetric and positive semi-definite; they sum to the identity.
        n_dipoles: the particle's volume in cells, or its monomers; 0 for other schemes.
        n_triangles: of the surface scheme; 0 for others.
        order: of the multipole scheme; 0 for others.
        shape, scheme, method, version: how the modes were made.
        accuracy: what `solve` was asked for, or None.
        extent: how far the material is spread, for the warning of a particle that is too large.
            Where it is not known, it is a sphere's.
        twin: the same particle, solved once more, mostly more coarsely. The difference from it is
            the `error`.
        earlier: what Lanczos would have given after 60 % of its steps. Its difference from
            these modes estimates the truncation error at any refractive index.
        coarseness: only from a file of format 1, which has no twin: three numbers from which
            `cross_sections` guesses the lattice's error.
    """

    form_factors: Floats
    weights: Floats
    n_dipoles: int = 0
    _: KW_ONLY
    shape: str = "unknown shape"
    scheme: str = "given"
    method: str = "given"
    version: str = __version__
    n_triangles: int = 0
    order: int = 0
    accuracy: float | None = None
    extent: Extent = SPHERE
    twin: Modes | None = None
    earlier: Modes | None = None
    coarseness: tuple[float, ...] = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        L, W = (
            finite_array("form_factors", self.form_factors),
            finite_array("weights", self.weights),
        )
        if L.ndim != 1 or W.shape != (len(L), 3, 3):
            raise ValueError(
                f"form_factors and weights must be (n,) and (n, 3, 3), got {L.shape} and {W.shape}"
            )
        if not np.allclose(W.sum(axis=0), np.eye(3), rtol=0, atol=1e-6):
            raise ValueError(f"weights must sum to the identity, got {W.sum(axis=0).tolist()}")
        if np.abs(W - W.swapaxes(1, 2)).max() > 1e-9 or np.linalg.eigvalsh(W).min() < -1e-9:
            raise ValueError("weights must each be symmetric and positive semi-definite")
        object.__setattr__(self, "form_factors", frozen(L))
        object.__setattr__(self, "weights", frozen((W + W.swapaxes(1, 2)) / 2))
        a, b, shift = map(float, finite_array("coarseness", self.coarseness))
        object.__setattr__(self, "coarseness", (a, b, shift))
        object.__setattr__(self, "extent", Extent(*finite_array("extent", self.extent).tolist()))
        for name in ("n_dipoles", "n_triangles", "order"):
            object.__setattr__(self, name, count(name, getattr(self, name), minimum=0))

    def polarizability(self, m: ArrayLike) -> Complexes:
        """The tensor α/V = Σ_j W_j χ/(1 + L_j χ), as (..., 3, 3).

        This is the bare sum. `cross_sections` also judges it, and warns.
        """
        return sum_over_modes(self.form_factors, self.weights, inverse_susceptibility(m))

    def error(self, m: ArrayLike) -> Floats | None:
        """The estimated error of Im ᾱ in random orientation, absolute, at each index.

        Where no index absorbs, it is the error of ᾱ itself. None if there is no twin.
        """
        return self.distribution().error(m)

    def distribution(self, field: ArrayLike | None = None) -> Distribution:
        """P(L) for an electric field along `field`, or for random orientation."""
        if field is None:
            weights = np.einsum("nii->n", self.weights) / 3
        else:
            unit = direction("field", field)
            weights = self.weights @ unit @ unit
        return Distribution(
            self.form_factors,
            np.maximum(weights, 0),
            accuracy=self.accuracy,
            extent=self.extent,
            twin=self.twin.distribution(field) if self.twin else None,
            earlier=self.earlier.distribution(field) if self.earlier else None,
            coarseness=self.coarseness,
        )

    def rotated(self, scipy_rotation: Rotation) -> Modes:
        """The modes of the particle after it is turned by a SciPy `Rotation`."""
        R = rotation_matrix(scipy_rotation)
        return replace(
            self,
            weights=R @ self.weights @ R.T,
            shape=self.shape.removesuffix(", rotated") + ", rotated",
            twin=self.twin and self.twin.rotated(scipy_rotation),
            earlier=self.earlier and self.earlier.rotated(scipy_rotation),
        )

    def labelled(self, **made: Any) -> Modes:
        """A copy that says otherwise how it was made, as do its twin and its earlier modes."""
        twin, earlier = (part and part.labelled(**made) for part in (self.twin, self.earlier))
        return replace(self, twin=twin, earlier=earlier, **made)

    def as_exact(self) -> Modes:
        """These modes as their own twin, for a particle that no finer solve would change."""
        return replace(self, twin=replace(self, twin=None, earlier=None))

    def save(self, path: PathLike) -> None:
        """Write one .npz file, under exactly this name, for `load`."""
        save(path, "Modes", [self])

    def __repr__(self) -> str:
        return f"Modes({summary(self)}, {len(self.form_factors)} modes)"


def rotation_matrix(scipy_rotation: Rotation) -> Floats:
    if not isinstance(scipy_rotation, Rotation) or scipy_rotation.as_matrix().size != 9:
        raise ValueError(
            "scipy_rotation must be a single scipy.spatial.transform.Rotation, "
            f"got {scipy_rotation!r:.80}"
        )
    return scipy_rotation.as_matrix().reshape(3, 3)


def summary(result: Any) -> str:
    """How Modes or a Composite were made."""
    sizes = {"{} dipoles": result.n_dipoles, "{} triangles": result.n_triangles}
    sizes |= {"order {}": result.order}
    made = "".join(f"{result.scheme}, {text.format(n)}, " for text, n in sizes.items() if n)
    return f"{result.shape}: {made}{result.method}"
