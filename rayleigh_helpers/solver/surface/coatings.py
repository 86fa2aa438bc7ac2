"""A mesh of a coated particle: the outer surface, and then the core's, turned inside out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...shapes.coated import Coated
from ...shapes.surfaces import area_vectors
from .mesh import Mesh, joined, lengths
from .meshing import Mesher


@dataclass(frozen=True, eq=False)
class CoatedMesh(Mesh):
    outer: int  # so many of the first faces


class CoatedMesher:
    def __init__(self, shape: Coated) -> None:
        self._shape, self._meshers = shape, (Mesher(shape.shell), Mesher(shape.core))
        self._latest: dict[int, list[Mesh]] = {}
        # Triangles follow the curvature and not the size, so each surface counts by its roughness.
        roughness = [
            lengths(area_vectors(part.surface(part.equivalent_radius / 4))).sum()
            / part.equivalent_radius**2
            for part in (shape.shell, shape.core)
        ]
        self._shares = np.square(roughness) / np.sum(np.square(roughness))

    @property
    def is_sharp(self) -> bool:
        return any(mesher.is_sharp for mesher in self._meshers)

    def __call__(self, count: int) -> Mesh:
        counts = np.maximum(np.round(count * self._shares), 20).astype(int).tolist()
        own = [mesher(n) for mesher, n in zip(self._meshers, counts, strict=True)]
        outer, core = (mesher.placed(mesh) for mesher, mesh in zip(self._meshers, own, strict=True))
        cavity = Mesh(self._shape.scale * core.vertices + self._shape.shift, core.faces[:, ::-1])
        both = joined([outer, cavity])
        self._latest[len(both)] = own
        return CoatedMesh(both.vertices, both.faces, len(outer))

    def check_detail(self, mesh: Mesh) -> None:
        for mesher, own in zip(self._meshers, self._latest[len(mesh)], strict=True):
            mesher.check_detail(own)
