"""A shape's parameters, with the particle, its P(L) and its spectrum."""

from __future__ import annotations

from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .._support.checks import choice
from ..materials.catalogue import material
from ..optics.cross_sections import cross_sections
from ..plots import COLORS, plot_distribution, plot_shape, plot_spectrum
from .explorer import Explorer, dropdown, slider
from .particles import DIPOLES, MONOMERS, solved

_PARAMETERS = {
    "spheroid": ("aspect_ratio",),
    "Gaussian sphere": ("sigma", "correlation_angle_deg", "seed"),
    "aggregate": ("fractal_dimension", "seed"),
}
_GLOSSARY = f"""<small><b>a/b</b>: a spheroid's width over its length. <b>σ</b> and <b>Γ</b>: the
height and the angular width of a Gaussian sphere's hills ({DIPOLES} dipoles).
 <b>D<sub>f</sub></b>: the fractal
dimension of an aggregate of {MONOMERS} monomers. <b>seed</b>: which random particle. (1) marks a
pure number. A slider switches to the shape that it belongs to. The spectrum is that of SiC, at a
radius of 0.001 µm.</small>"""


def shape_explorer(kind: str = "Gaussian sphere") -> Explorer:
    """Sliders for a "spheroid", a "Gaussian sphere" and an "aggregate"; `kind` shows first."""
    controls = {
        "kind": dropdown("shape", list(_PARAMETERS), choice("kind", kind, _PARAMETERS)),
        "aspect_ratio": slider("a/b (1)", 0.5, 0.1, 5, 0.1),
        "sigma": slider("σ (1)", 0.2, 0, 0.7, 0.05),
        "correlation_angle_deg": slider("Γ (°)", 20, 10, 60, 5),
        "fractal_dimension": slider("D_f (1)", 1.8, 1.2, 2.8, 0.1),
        "seed": slider("seed (1)", 1, 0, 20, 1),
    }

    def follow(name: str, _: object) -> None:
        if name not in _PARAMETERS[controls["kind"].value]:
            controls["kind"].value = next(k for k, names in _PARAMETERS.items() if name in names)

    for name in list(controls)[1:]:
        controls[name].observe(partial(follow, name), "value")
    band = partial(
        cross_sections, material=material("SiC"), wavelength=np.linspace(10, 13.5, 400), radius=1e-3
    )
    sphere = band(solved("spheroid", 1)[1])

    def compute(values: dict[str, Any]) -> SimpleNamespace:
        given = {name: round(values[name], 6) for name in _PARAMETERS[values["kind"]]}
        seed = given.pop("seed", 0)
        shape, modes = solved(values["kind"], *given.values(), seed=seed)
        family = values["kind"].lower().split()[0]
        if family == "spheroid":
            family = "prolate" if values["aspect_ratio"] < 1 else "oblate"
        return SimpleNamespace(shape=shape, modes=modes, spectrum=band(modes), color=COLORS[family])

    figure = Figure(figsize=(9.8, 3.3))
    picture = figure.add_axes((0, 0.05, 0.27, 0.82), projection="3d")
    weights, spectrum = (figure.add_axes((left, 0.15, 0.285, 0.72)) for left in (0.335, 0.7))

    def draw(result: SimpleNamespace) -> None:
        figure.suptitle(repr(result.shape), fontsize="medium", x=0.01, ha="left")
        plot_shape(result.shape, picture, color=result.color)
        plot_distribution(result.modes, weights, color=result.color)
        plot_spectrum(sphere, spectrum, color=COLORS["sphere"], linewidth=0.8, label="sphere")
        plot_spectrum(result.spectrum, spectrum, color=result.color)
        spectrum.set(yscale="log")
        spectrum.legend(loc="lower right", bbox_to_anchor=(1, 0.98), frameon=False)

    return Explorer(controls, compute, draw, figure, _GLOSSARY)
