"""Eddy currents: what is left of a polynomial field, once its gradient part is taken out.

A surface or a multipole has only gradients for unknowns. The rest leaves no charge, so S is 0 on
it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from ..._support.checks import Floats, Integers
from ..system import Currents, Skin
from .grid import Grid
from .polynomials import Polynomials


class Eddies(NamedTuple):
    currents: Floats  # [node, xyz, pattern]
    labels: Integers
    levels: Integers


def filling(points: Floats, skin: Skin, degree: int) -> tuple[Floats, Floats]:
    """[shell, point]: places and volumes that integrate the product of two polynomials."""
    shares, weights = special.roots_sh_jacobi(degree + 1, 3, 3)  # Gauss's rule for t² dt
    arms = points - skin.apexes
    cones = np.sum(arms * skin.areas, axis=1)
    return skin.apexes + shares[:, None, None] * arms, np.outer(weights, cones)


def eddies(
    currents: Currents,
    skin: Skin,
    own: np.typing.NDArray[np.bool_],
    part: int,
    polynomials: Polynomials,
    grid: Grid,
) -> Eddies:
    """Orthonormal, within the `part` whose unknowns are `own`."""
    points, within = currents.points, skin.labels == part
    overlaps, volumes = 0.0, 0.0  # of the monomials with each other, and with the nodes
    for places, weights in zip(*filling(points, skin, polynomials.degree), strict=True):
        table = polynomials.table(places[within])
        overlaps = overlaps + table.T @ (weights[within, None] * table)
        volumes = volumes + grid.sharing(places[within]) @ (weights[within, None] * table)

    def gradient_part(fields: Floats, degree: int) -> Floats:
        potentials = polynomials.potentials(points, fields, degree).reshape(3 * len(points), -1)
        return own[:, None] * (currents.matrix.T @ potentials)

    def products(one: Floats, other: Floats) -> Floats:
        return np.sum(one.swapaxes(1, 2) @ overlaps @ other, axis=0)

    fields, gradients = np.zeros((3, table.shape[1], 0)), np.zeros((len(own), 0))
    levels: list[int] = []
    for degree in range(1, polynomials.degree + 1):
        plain, curling = polynomials.of_degree(degree)
        # Nothing should be left of a gradient. What seems less than nothing is the scheme's noise.
        G, whole = gradient_part(plain, degree), products(plain, plain)
        noise = max(-linalg.eigvalsh(whole - G.T @ G)[0], 1e-8 * whole.max())
        G = gradient_part(curling, degree)
        known = products(fields, curling) - gradients.T @ G
        curling, G = curling - fields @ known, G - gradients @ known
        squares, turn = linalg.eigh(products(curling, curling) - G.T @ G)
        turn = turn[:, squares > 2 * noise] / np.sqrt(squares[squares > 2 * noise])
        fields, gradients = np.dstack([fields, curling @ turn]), np.hstack([gradients, G @ turn])
        levels += [degree] * turn.shape[1]

    areas = within[:, None, None] * skin.areas[..., None]
    sheets = np.cross(polynomials.at(points, fields), areas, axis=1)
    sheets -= (currents.matrix @ gradients).reshape(sheets.shape)
    on_nodes = grid.sharing(points) @ sheets.reshape(len(points), -1)
    on_nodes = on_nodes.reshape(len(grid.nodes), 3, -1)
    on_nodes += (volumes @ polynomials.curl(fields)).swapaxes(0, 1)
    return Eddies(on_nodes, np.full(len(levels), part), np.array(levels, int))
