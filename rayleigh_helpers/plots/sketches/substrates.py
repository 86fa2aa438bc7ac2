"""Diagrams of a particle above a substrate: image charges, and the modes that they mix."""

from __future__ import annotations

import numpy as np

from ..._support.checks import Complexes
from .pen import CIRCLE, GREEN, GREY, SQUARE, TURN, Pen, panels

_GLASS = "#9db4c8"


def _substrate(pen: Pen, level: float = 0, alpha: float = 0.3) -> None:
    """Fill the panel below this height."""
    pen.body(20 * SQUARE + 1j * (level - 10), _GLASS, alpha)
    pen.line(np.array([-10, 10]) + 1j * level)


def image_charge() -> list[Pen]:
    titles = "a charge polarizes the glass,", "which acts as an image", "a dipole has one too"
    pens = real, image, dipoles = panels(*titles)
    for pen in pens:
        _substrate(pen)
    for pen in (real, image):
        pen.charges([0.9j], 1, size=22)
        pen.text(0.3 + 0.9j, "$q$")
    real.charges(np.array([-1.4, -0.75, -0.35, -0.11, 0.11, 0.35, 0.75, 1.4]) - 0.12j, -1)
    real.text(-1.4 + 0.3j, "air", GREY)
    real.text(-1.4 - 0.6j, "glass", GREY)
    image.charges([-0.9j], -1, size=17)
    image.text(0.45 - 0.9j, r"$-\beta q$")
    for side in (1j, -1j):
        image.arrow(-0.5, -0.5 + 0.9 * side, GREY, both=True)
        image.text(-0.7 + 0.45 * side, "$h$", GREY)
    for x, along in (-1.05, 1j), (0.75, 1):
        centre, mirrored = x + 0.85j, -np.conj(along)
        for at, way, color in (centre, along, "black"), (np.conj(centre), mirrored, GREY):
            dipoles.dipole(at, 0.6 * way, color)
            dipoles.charges([at + 0.43 * way], 1)
            dipoles.charges([at - 0.43 * way], -1)
    dipoles.dipole(-0.7 + 0.85j, 0.6j, GREEN)
    dipoles.dipole(0.75 + 1.15j, 0.3, GREEN)
    return pens


def sphere_on_glass() -> list[Pen]:
    pens = lit, close = panels("the set-up", "the image's field is uneven", height=1.9)
    for pen in pens:
        _substrate(pen, -0.6)
    lit.body(0.25j + 0.55 * CIRCLE)
    lit.arrow(0.25j, 0.25j + 0.55 * np.exp(0.6j), GREY)
    lit.text(0.1 + 0.5j, "$a$")
    for x, top, name in (-0.95, 0.25, "$h$"), (0.95, -0.3, "gap"):
        lit.line([1j * top, x + 1j * top], ":")
        lit.line([x - 0.6j, x + 1j * top], "-_")
        lit.text(1.3 * x + 0.5j * (top - 0.6), name)
    lit.arrow(1.75j, 0.95j)
    lit.text(-0.35 + 1.3j, "light")
    lit.arrow(1.6j, 0.7 + 1.6j, GREY)
    lit.text(0.92 + 1.6j, r"$\mathbf{E}_0$", GREY)
    lit.text(-1.3j, "glass, of index $n$", GREY)
    close.body(0.45j + CIRCLE)
    close.line(-1.65j + CIRCLE, ":")
    close.dipole(-1.65j, -0.5, GREY)
    for height, strength in (-0.3, 1), (0.45, 0.45), (1.2, 0.2):
        close.dipole(1j * height, strength, GREEN)
    return pens


def _rounded_square() -> Complexes:
    return 0.8 * CIRCLE / (np.cos(TURN) ** 10 + np.sin(TURN) ** 10) ** 0.1


def cube_on_glass() -> list[Pen]:
    titles = "alone: bright", "alone: dark", "on glass: the lower face", "on glass: the upper face"
    pens = panels(*titles, width=1.45, height=1.4)
    swings = (1, 1), (1, -1), (0, 1), (1, 0)  # of the upper face, and of the lower
    for pen, pair in zip(pens, swings, strict=True):
        pen.body(_rounded_square())
        for y, swing in zip((0.55j, -0.55j), pair, strict=True):
            if swing:
                pen.dipole(y, 0.7 * swing)
                pen.charges([y + 0.58 * swing], 1)
                pen.charges([y - 0.58 * swing], -1)
    for pen in pens[2:]:
        _substrate(pen, -0.8)
    pens[2].dipole(-1.05j, -0.5, GREY)
    pens[2].charges([-0.58 - 1.05j], 1, size=12)
    pens[2].charges([0.58 - 1.05j], -1, size=12)
    return pens
