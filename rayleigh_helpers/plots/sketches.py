"""Drawings of a set-up, for the course. Red is positive charge, and blue negative."""

from __future__ import annotations

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Ellipse
from numpy.typing import ArrayLike

from .shapes import PLAIN

_RED, _BLUE, _GREY, _GREEN = "#b40426", "#3b4cc0", "#777777", "#117733"


def _stage(ax: Axes, title: str, width: float, height: float) -> None:
    ax.set(xlim=(-width, width), ylim=(-height, height), aspect="equal")
    ax.set_title(title, fontsize="medium")
    ax.set_axis_off()


def _arrow(ax: Axes, start: ArrayLike, end: ArrayLike, color: str, style: str = "-|>") -> None:
    look = {"arrowstyle": style, "color": color, "lw": 1.5, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tuple(np.array(end)), tuple(np.array(start)), arrowprops=look)


def sketch_polarization() -> list[Axes]:
    """Draw a field that polarizes a particle, the charge that this leaves, and that charge's field.

    Returns:
        The three axes of a new figure.

    >>> len(sketch_polarization())
    3
    """
    axes = list(plt.subplots(1, 3, figsize=(9, 3), layout="constrained")[1])
    titles = "a field polarizes it,", "which leaves a surface charge,", "whose field pushes back"
    for ax, title in zip(axes, titles, strict=True):
        _stage(ax, title, 1.9, 1.6)
        ax.add_patch(Ellipse((0, 0), 2, 2.4, color=PLAIN, alpha=0.5, lw=0))
    for x in (-1.5, 1.5):
        _arrow(axes[0], (x, -1.3), (x, 1.3), _GREY)
    for x in (-0.5, 0, 0.5):
        for ax in axes[:2]:
            _arrow(ax, (x, -0.6), (x, 0.6), "black")
        _arrow(axes[2], (x, 0.5), (x, -0.5), _GREEN)
    for ax in axes[1:]:
        for x in np.linspace(-0.72, 0.72, 5):
            y = 1.2 * np.sqrt(1 - x * x)
            ax.text(x, y, "+", color=_RED, size=16, ha="center", va="center")
            ax.text(x, -y, "−", color=_BLUE, size=16, ha="center", va="center")
    _arrow(axes[1], (0.92, 0.47), (1.45, 0.66), _GREY)
    axes[0].text(1.58, 0, r"$\mathbf{E}_0$", color=_GREY)
    axes[0].text(0.1, -0.1, r"$\mathbf{P}$")
    axes[1].text(1.48, 0.62, r"$\mathbf{n}$", color=_GREY)
    axes[1].text(0, 1.42, r"$\sigma = \mathbf{P}\cdot\mathbf{n}$", ha="center")
    axes[2].text(0, -0.82, r"$-L\,\mathbf{P}$", color=_GREEN, ha="center")
    return axes


def sketch_scattering_plane() -> Axes:
    """Draw the incident and the scattered beam, the angle between them, and their two fields.

    Returns:
        The axes of a new figure. The page is the scattering plane.

    >>> sketch_scattering_plane().get_title()
    'the page is the scattering plane'
    """
    ax = plt.subplots(figsize=(6, 3), layout="constrained")[1]
    _stage(ax, "the page is the scattering plane", 3.2, 2.4)
    ax.set_ylim(-0.9, 2.4)
    ax.add_patch(Ellipse((0, 0), 0.45, 0.7, angle=-30, color=PLAIN))
    ax.plot([0.3, 2.8], [0, 0], ":", color=_GREY)
    out = np.array([np.cos(0.9), np.sin(0.9)])
    for start, end in ((np.array([-3, 0]), np.array([-0.4, 0])), (0.45 * out, 2.8 * out)):
        middle = (start + end) / 2
        across = 0.55 * np.array([start[1] - end[1], end[0] - start[0]]) / np.hypot(*(end - start))
        _arrow(ax, start, end, "black")
        _arrow(ax, middle - across, middle + across, _GREEN, "<|-|>")
        x, y = middle + 1.35 * across
        ax.text(x, y, r"$E_\parallel$", color=_GREEN, ha="center", va="center")
        beside = middle + 0.2 * (end - start)
        ax.plot(*beside, "o", ms=10, mfc="white", mec=_RED, zorder=4)
        ax.plot(*beside, ".", color=_RED, zorder=5)
        x, y = beside - 0.65 * across
        ax.text(x, y, r"$E_\perp$", color=_RED, ha="center", va="center")
    ax.add_patch(Arc((0, 0), 1.7, 1.7, theta2=np.degrees(0.9), color=_GREY))
    ax.text(0.85, 0.35, r"$\theta$")
    ax.text(-3, 0.12, "incident")
    ax.text(1.85, 2.1, "scattered")
    return ax
