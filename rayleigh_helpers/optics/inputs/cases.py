"""Splitting a call into cases, whose results are added up with weights.

A case is a group of particles with the same sizes, materials and wavelengths. There are several for
shapes of different sizes, and for the three axes of a crystal in the one-third rule.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from ...materials.base import Material
from ...results.particles.ensemble import require_same_parts
from ...shapes.base import Shape
from .illumination import Illumination, Particle, Substance, illuminate, named
from .thirds import along, is_birefringent, thirds

#: What the optics take: a shape, a list of shapes, or a particle that is solved already.
Target = Shape | Sequence[Shape] | Particle


@dataclass(frozen=True, eq=False)
class Case:
    """Shapes or solved particles under one illumination. Their mean counts `weight` times."""

    members: tuple[Any, ...]
    places: tuple[int, ...]  # of the members, among all of the call
    light: Illumination
    weight: Any
    material: Any
    axis: int | None = None  # of the crystal, in the one-third rule

    @property
    def is_retarded(self) -> bool:
        return getattr(self.members[0], "delay", None) is not None

    @property
    def is_anisotropic(self) -> bool:
        return self.light.indices.shape[-1] > len(self.members[0].shares)


def listed(particle: Any) -> Any:
    """Turn a generator of shapes into a list, as it can be read only once."""
    return list(particle) if isinstance(particle, Iterator) else particle


def shapes_of(particle: Any) -> list[Shape] | None:
    """The shapes as a list, or None for a particle that is solved already."""
    if isinstance(particle, Shape):
        return [particle]
    if isinstance(particle, list | tuple) and any(isinstance(one, Shape) for one in particle):
        if not all(isinstance(one, Shape) for one in particle):
            raise ValueError(f"particle must list shapes only, got {particle!r:.80}")
        require_same_parts(particle)
        return list(particle)
    return None


def cases_of(
    particle: Any,
    material: Any,
    wavelength: ArrayLike,
    radius: ArrayLike | None,
    medium: Material | str | ArrayLike = 1,
    size_weights: ArrayLike | None = None,
    *,
    whole_tensor: bool = False,
    substrate: Substance | None = None,
) -> list[Case]:
    """The cases of a call. `whole_tensor` says that it needs the off-diagonal response too."""
    material, medium, shapes = named(material), named(medium), shapes_of(particle)
    if radius is None and size_weights is not None:
        raise ValueError("size_weights needs radius=, the grid of sizes that it goes with")
    rule: list[tuple[tuple[Any, ...], int | None]] = (
        [(tuple(shapes), None)] if shapes else thirds(particle, material, wavelength, whole_tensor)
    )
    cases = []
    for members, axis in rule:
        anisotropic = is_birefringent(material, wavelength) if shapes else members[0].anisotropic
        matter = material if anisotropic else along(material, axis or 0)
        for places in _alike(members, radius):
            group = tuple(members[place] for place in places)
            size = own_radius(group[0]) if radius is None else radius
            light = illuminate(
                group, anisotropic, matter, wavelength, size, medium, size_weights, substrate
            )
            cases.append(Case(group, places, light, len(places) / len(members), material, axis))
    return cases


def _alike(members: tuple[Any, ...], radius: ArrayLike | None) -> list[tuple[int, ...]]:
    """The members' positions, grouped by the same size, parts and rotation."""
    groups: dict[Any, list[int]] = {}
    for place, one in enumerate(members):
        size = getattr(one, "radius_um", None) if radius is None else None
        groups.setdefault((size, one.parts, getattr(one, "turn", None)), []).append(place)
    return [tuple(places) for places in groups.values()]


def own_radius(member: Any) -> float:
    radius = getattr(member, "radius_um", None)
    if radius is None:
        raise ValueError(
            f"radius is needed, as {member!r:.100} has proportions but no size. Pass radius=, that "
            "of the sphere with the same volume in µm. Or give the shape its real lengths in µm, "
            "as in rod(length=0.09, diameter=0.03) or shape.scaled(0.09)."
        )
    return float(radius)
