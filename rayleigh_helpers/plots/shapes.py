"""Particles, drawn as shaded solids."""

from __future__ import annotations

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgb
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from numpy.typing import ArrayLike

from .._support.checks import Floats
from ..shapes.base import Shape, require_shape
from ..shapes.surfaces import area_vectors, shorten_edges

PLAIN = "#9db4c8"
_MOST_TRIANGLES = 50_000


def solid_axes(ax: Axes3D | None) -> Axes3D:
    if ax is None:
        ax = plt.figure(figsize=(3.6, 3.6), layout="constrained").add_subplot(projection="3d")
    if not isinstance(ax, Axes3D):
        raise ValueError('ax must be 3-D axes: make them with projection="3d"')
    return ax


def in_unit_ball(triangles: Floats) -> Floats:
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    triangles = triangles - (low + high) / 2
    return triangles / np.linalg.norm(triangles, axis=-1).max()


def draw_solid(ax: Axes3D, triangles: Floats, colors: ArrayLike, shade: float = 0.75) -> None:
    """Triangles within the unit ball, with one RGB colour for each or for all."""
    azimuth, elevation = np.radians([ax.azim - 35, ax.elev + 20])
    lamp = np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)]) * np.cos(elevation)
    normals = area_vectors(triangles)
    facing = normals @ lamp / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    diffuse = 1 - shade + 1.07 * shade * ((1 + facing[:, None]) / 2) ** 2
    gloss = shade / 3 * np.maximum(facing[:, None], 0) ** 12
    lit = np.clip(diffuse * np.asarray(colors) + gloss, 0, 1)
    # Antialiasing would show the seams; a raster keeps a PDF small.
    surface = Poly3DCollection(triangles, facecolors=lit, linewidths=0, antialiaseds=False)
    surface.set_rasterized(True)
    ax.add_collection3d(surface)
    ax.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1), proj_type="ortho")
    ax.set_box_aspect((1, 1, 1), zoom=1.6)
    ax.set_axis_off()


def plot_shape(shape: Shape, ax: Axes3D | None = None, *, color: str = PLAIN) -> Axes3D:
    """The particle's shaded surface, to scale. `ax` must have ``projection="3d"``."""
    require_shape(shape)
    ax = solid_axes(ax)
    for fineness in (16, 8, 4):
        if len(triangles := shape.surface(shape.equivalent_radius / fineness)) <= _MOST_TRIANGLES:
            break
    # Matplotlib sorts whole faces by depth, so they must be small.
    draw_solid(ax, shorten_edges(in_unit_ball(triangles), 0.25), to_rgb(color))
    return ax
