"""A shape's parameters, with the particle, its P(L) and its spectrum."""

from __future__ import annotations

from functools import partial
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.figure import Figure

from .._support.checks import choice
from ..materials.catalogue import material
from ..optics.cross_sections import cross_sections
from ..plots import COLORS, plot_shape
from ..results.modes import Modes
from .controls import dropdown, slider
from .drawing import (
    ABOVE,
    SIC_BAND,
    accuracy_note,
    moving_area,
    moving_line,
    set_between,
    spheroid_outline,
    stage,
)
from .explorer import Explorer, LiveExplorer
from .particles import MONOMERS, specimen

_PARAMETERS = {
    "spheroid": ("aspect_ratio",),
    "Gaussian sphere": ("sigma", "correlation_angle_deg", "seed"),
    "aggregate": ("fractal_dimension", "seed"),
}
_L = np.linspace(0, 1, 301)
_GLOSSARY = f"""<b>Raise the hills: which way does the band spread? Then try other seeds: what
stays?</b><br><small>A slider switches to the shape that it belongs to. The <b>hills</b> are those
of a Gaussian sphere, and the <b>fractal dimension</b> is that of an aggregate of {MONOMERS}
spheres. The <b>seed</b> picks a random particle. The spectrum is that of silicon carbide, at a
radius of 0.001 µm. A pale band shows its error.</small>"""


def _controls(kind: str) -> dict[str, Any]:
    controls = {
        "kind": dropdown("shape", list(_PARAMETERS), choice("kind", kind, _PARAMETERS)),
        "aspect_ratio": slider("width over length", 0.5, 0.1, 5, 0.02),
        "sigma": slider("height of the hills, σ", 0.2, 0, 0.7, 0.05, live=False),
        "correlation_angle_deg": slider("width of the hills, Γ (°)", 20, 10, 60, 5, live=False),
        "fractal_dimension": slider("fractal dimension", 1.8, 1.2, 2.8, 0.1, live=False),
        "seed": slider("seed", 1, 0, 20, 1, live=False),
    }

    def follow(name: str, _: object) -> None:
        if name not in _PARAMETERS[controls["kind"].value]:
            controls["kind"].value = next(k for k, names in _PARAMETERS.items() if name in names)

    for name in list(controls)[1:]:
        controls[name].observe(partial(follow, name), "value")
    return controls


def shape_explorer(kind: str = "Gaussian sphere") -> Explorer:
    """Sliders for a "spheroid", a "Gaussian sphere" and an "aggregate"; `kind` shows first."""
    controls = _controls(kind)
    band = partial(cross_sections, material=material("SiC"), wavelength=SIC_BAND, radius=1e-3)
    curves: WeakKeyDictionary[Modes, Any] = WeakKeyDictionary()

    def compute(values: dict[str, Any]) -> SimpleNamespace:
        given = {name: round(values[name], 6) for name in _PARAMETERS[values["kind"]]}
        seed = given.pop("seed", 0)
        one = specimen(values["kind"], *given.values(), seed=seed)
        is_final, modes, family = one.is_final, one.modes, values["kind"].lower().split()[0]
        if ratio := given.get("aspect_ratio"):
            family = "prolate" if ratio < 1 else "oblate"
        if modes not in curves:
            curves[modes] = modes.distribution().density(_L), band(modes)
        density, spectrum = curves[modes]
        note = accuracy_note(spectrum.band_error)
        return SimpleNamespace(
            shape=one.shape,
            modes=modes,
            density=density,
            spectrum=spectrum,
            color=COLORS[family],
            ratio=ratio,
            scene=None if ratio else one.shape,
            improve=None if is_final else one.improve,
            note=note if is_final else "This is a first look. A finer calculation follows.",
        )

    figure = Figure(figsize=(9.8, 3.3))
    picture = figure.add_axes((0, 0.07, 0.27, 0.86), projection="3d")
    body = moving_area(stage(figure.add_axes((0, 0.05, 0.27, 0.9)), 4.8), "none", 1)
    weights, spectra = (figure.add_axes((left, 0.16, 0.285, 0.71)) for left in (0.33, 0.7))
    weights.set(xlabel="form factor $L$", ylabel=r"$\mathcal{P}(L)$", xlim=(0, 1), ylim=(0, 15))
    weights.axvline(1 / 3, color=COLORS["sphere"], linewidth=0.8)
    sphere = band(specimen("spheroid", 1).modes).absorption
    spectra.plot(SIC_BAND, sphere, color=COLORS["sphere"], linewidth=0.8, label="sphere")
    spectra.set(xlabel="wavelength (µm)", ylabel=r"$C_\mathrm{abs}$ (µm²)", yscale="log")
    spectra.set(xlim=(10, 13.5), ylim=(1e-10, 2e-6))
    spectra.legend(**ABOVE)
    density, absorption = moving_line(weights), moving_line(spectra)
    error = moving_area(spectra, "none")

    def draw(result: SimpleNamespace) -> None:
        body.set_xy(spheroid_outline(result.ratio or 1))
        body.set_visible(bool(result.ratio))
        density.set_data(_L, result.density)
        absorption.set_data(SIC_BAND, values := result.spectrum.absorption)
        lower = np.maximum(values - result.spectrum.error, 1e-11)
        set_between(error, SIC_BAND, lower, values + result.spectrum.error)
        for artist in (body, density, absorption, error):
            artist.set_color(result.color)

    def scenery(result: SimpleNamespace) -> None:
        picture.clear()
        picture.set_axis_off()
        if result.scene:
            plot_shape(result.shape, picture, color=result.color)

    explorer = LiveExplorer(controls, compute, draw, figure, _GLOSSARY, scenery)
    explorer.improve()
    return explorer
