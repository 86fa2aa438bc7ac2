"""Meshes of spheres that touch."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ...shapes.clusters import CONTACT, SphereCluster
from .mesh import Mesh, joined, lengths
from .solids import ball


def beads(cluster: SphereCluster, count: int) -> Mesh:
    """A ball for each sphere, with about `count` triangles in all."""
    shares = np.round(count * cluster.radii / cluster.radii.sum()).astype(int)
    balls = {share: ball(share) for share in set(shares.tolist())}
    spheres = zip(cluster.centers, cluster.radii, shares.tolist(), strict=True)
    return joined([Mesh(c + r * balls[n].vertices, balls[n].faces) for c, r, n in spheres])


def parted(mesh: Mesh, cluster: SphereCluster) -> Mesh:
    """With each sphere held to its side of a contact.

    Facets that straddle a sphere have their corners outside it, and would pierce its neighbour.
    """
    centers, radii, vertices = cluster.centers, cluster.radii, mesh.vertices.copy()
    normals = mesh.incidence @ mesh.normals
    owners = cluster.owners(vertices - 0.3 * radii.min() * normals / lengths(normals)[:, None])
    shells = np.full(len(radii), -1)
    shells[owners] = mesh.shell_of
    for one, near in enumerate(
        KDTree(centers).query_ball_point(centers, 1.3 * (radii + radii.max()))
    ):
        own = np.flatnonzero(owners == one)
        for other in np.array(near)[shells[near] != shells[one]]:
            axis = centers[other] - centers[one]
            gap = lengths(axis) - radii[one] - radii[other]
            wall = radii[one] + gap / 2 - max(gap / 2, CONTACT * radii.min() / 2)
            axis /= lengths(axis)
            vertices[own] -= (
                np.maximum((vertices[own] - centers[one]) @ axis - wall, 0)[:, None] * axis
            )
    return Mesh(vertices, mesh.faces)
