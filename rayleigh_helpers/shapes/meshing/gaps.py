"""Refining a mesh in a narrow gap: to another body, to a substrate, or to a point of interest.

The field in a gap of width d changes over the distance √(d·radius), so the edges follow that.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from ..._support.checks import Floats
from .mesh import Mesh
from .nets import Level
from .splitting import with_short_edges
from .straddling import straddling
from .triangles import lengths

NARROW = 0.3  # of a body's radius; a wider gap needs no finer mesh
HALVINGS = 3  # of the edges in a gap


def refined_in_gaps(
    mesh: Mesh, level: Level | None, widths: Callable[[Mesh], Floats], most_halvings: int = HALVINGS
) -> Mesh:
    """`widths` gives the gap at each edge of a mesh, over the widest one that counts as narrow.

    New vertices are fitted to the surface `level` = 0, if that is given.
    """
    usual = np.quantile(lengths(np.subtract(*mesh.vertices[mesh.ends.T])), 0.9)
    for halvings in range(1, most_halvings + 1):
        found = widths(mesh)
        shares = np.where(found < 1, np.sqrt(found), np.inf).clip(0.5**halvings)
        nearest = KDTree(mesh.middles).query
        finer = with_short_edges(mesh, lambda at: usual * shares[nearest(at)[1]])  # noqa: B023
        if len(finer) > len(mesh):
            mesh = straddling(finer, level) if level else finer
    return mesh
