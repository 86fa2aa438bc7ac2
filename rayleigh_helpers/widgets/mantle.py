"""A shell of gold on a core of silica: its band and its colour."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .._support.checks import Floats
from ..materials.catalogue import material
from ..materials.mixing import bruggeman
from ..plots.style import COLORS, NEUTRAL
from ..shapes.coated import Coated
from ..shapes.solids import sphere
from ..solver.exact import exact_modes
from .controls import slider
from .drawing import ABOVE, ellipse, moving_area, moving_line, stage
from .explorer import Explorer, LiveExplorer

_WAVELENGTH, _WATER = np.linspace(0.4, 1.2, 321), 1.333
# Roughly where a screen's red, green and blue lie, and their width, in µm.
_PRIMARIES = np.exp(-(((_WAVELENGTH - np.array([[0.61], [0.545], [0.455]])) / 0.035) ** 2))
_GLOSSARY = """<b>Make the shell thinner: which way does the peak move, and what colour is left?
</b><br><small>The particle is in water. The disc shows roughly how a flask of them looks against
white light. A core of index 1.45 is silica.</small>"""


def _colour(absorption: Floats) -> Floats:
    """Of white light, after a flask in which the strongest visible band passes a twentieth."""
    passed = np.exp(-3 * absorption / absorption[_WAVELENGTH < 0.7].max())
    return (_PRIMARIES @ passed / _PRIMARIES.sum(axis=1)) ** (1 / 2.2)


def mantle_explorer() -> Explorer:
    """Sliders for the thickness of a gold shell, and for the index of its core."""
    controls = {
        "thickness": slider("thickness over radius", 0.25, 0.04, 0.98, 0.01),
        "core": slider("index of the core", 1.45, 1, 3, 0.05),
    }
    gold = material("main/Au/Johnson").refractive_index(_WAVELENGTH) / _WATER

    def absorption(m: Any) -> Floats:
        return 2 * np.pi * _WATER / _WAVELENGTH * (3 * (m**2 - 1) / (m**2 + 2)).imag

    def compute(values: dict[str, Any]) -> SimpleNamespace:
        inner, core = 1 - values["thickness"], values["core"] / _WATER
        result = exact_modes(Coated(sphere(), sphere(), inner, np.zeros(3)))
        alpha = result.polarizability(core=core, shell=gold)[:, 0, 0]
        band = 2 * np.pi * _WATER / _WAVELENGTH * alpha.imag
        note = f"The peak lies at {_WAVELENGTH[band.argmax()]:.2f} µm. These curves are exact."
        rule = absorption(bruggeman(core, gold, inner**3))
        return SimpleNamespace(inner=inner, band=band, rule=rule, note=note)

    figure = Figure(figsize=(9.8, 3.3))
    cut, flask = (stage(figure.add_axes((x, 0.2, 0.19, 0.62)), 1.1) for x in (0, 0.19))
    cut.set_title("the particle")
    flask.set_title("its colour")
    cut.fill(*ellipse(1, 1).T, color="#DDAA33")
    core, colour = moving_area(cut, "#9db4c8", 1), moving_area(flask, "white", 1)
    colour.set_xy(ellipse(1, 1))
    ax = figure.add_axes((0.47, 0.16, 0.51, 0.7), xlim=(0.4, 1.2), ylim=(0, 500))
    ax.set(xlabel="wavelength (µm)", ylabel=r"$C_\mathrm{abs}/V$ (1/µm)")
    ax.plot(_WAVELENGTH, absorption(gold), color=COLORS["sphere"], lw=0.8, label="solid gold")
    band = moving_line(ax, color=COLORS["dhs"], linewidth=2, label="gold shell")
    rule = moving_line(ax, "--", color=NEUTRAL[2], label="Bruggeman's rule")
    ax.legend(ncols=3, **ABOVE)

    def draw(result: SimpleNamespace) -> None:
        core.set_xy(ellipse(result.inner, result.inner))
        colour.set_color(tuple(_colour(result.band)))
        band.set_data(_WAVELENGTH, result.band)
        rule.set_data(_WAVELENGTH, result.rule)

    return LiveExplorer(controls, compute, draw, figure, _GLOSSARY)
