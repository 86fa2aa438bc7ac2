"""Hide a shape in a noisy spectrum, and recover it."""

from __future__ import annotations

from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .._support.checks import Floats
from .._support.diagnostics import collected_warnings
from ..materials.catalogue import material
from ..materials.oscillators import lorentz
from ..optics.fit import fit_distribution
from ..optics.illumination import Particle, distribution_of
from ..plots.fits import FITTED, bounds_outline
from ..results.continuous import cde, dhs
from ..shapes.solids import ellipsoid, spheroid
from ..solver.exact import exact_modes
from .controls import dropdown, log_slider
from .drawing import ABOVE, moving_area, moving_line, set_between
from .explorer import Explorer, LiveExplorer

_WAVELENGTH, _L = np.linspace(9.5, 13.5, 250), np.linspace(0, 1, 401)
_GLOSSARY = """<b>Add noise: when do the steps blur? Then choose a weaker band: what is left?</b>
<br><small>The fit sees only the dots. Each step of the dashed curve is a form factor of the hidden
shape, and its height is that mode's weight.</small>"""


def fit_explorer(particle: Particle | None = None) -> Explorer:
    """Controls for a hidden shape, its band and the noise. `particle` is a shape of your own."""
    shapes = {} if particle is None else {"your own": distribution_of(particle)}
    shapes |= {
        "an ellipsoid": exact_modes(ellipsoid(1, 2, 4)).distribution(),
        "a cigar": exact_modes(spheroid(0.3)).distribution(),
        "all ellipsoids (CDE)": cde(),
        "hollow spheres (DHS)": dhs(),
    }
    bands = {
        "sharp: silicon carbide": material("SiC"),
        "broad": lorentz(1.5, 850, 500, 30),
        "weak": lorentz(1.5, 850, 100, 30),
    }
    controls = {
        "noise": log_slider("noise, in % of the peak", 1, -1, 1.3),
        "shape": dropdown("the hidden shape", list(shapes), next(iter(shapes))),
        "band": dropdown("its band", list(bands), next(iter(bands))),
    }
    draws = np.random.default_rng(0).normal(size=len(_WAVELENGTH))
    fits: dict[tuple[Any, ...], SimpleNamespace] = {}

    @cache
    def clean(shape: str, band: str) -> Floats:
        m = bands[band].refractive_index(_WAVELENGTH)
        absorption = shapes[shape].polarizability(m).imag / _WAVELENGTH
        return absorption / absorption.max()

    def compute(values: dict[str, Any]) -> SimpleNamespace:
        key, truth = tuple(values.values()), shapes[values["shape"]]
        data = clean(values["shape"], values["band"]) + values["noise"] / 100 * draws
        shown = {"data": data, "truth": truth}

        def improve() -> None:
            if key not in fits:
                with collected_warnings():
                    fit = fit_distribution(_WAVELENGTH, data, bands[values["band"]])
                note = f"The fit is {fit.distribution.distance(truth):.3f} from the truth, in L."
                fits[key] = SimpleNamespace(fit=fit, bounds=bounds_outline(fit), note=note, **shown)

        waiting = "The fit follows when the controls rest."
        return fits.get(key) or SimpleNamespace(fit=None, improve=improve, note=waiting, **shown)

    figure = Figure(figsize=(9.8, 3.5))
    left = figure.add_axes((0.07, 0.15, 0.42, 0.72), xlim=(9.5, 13.5), ylim=(-0.3, 1.3))
    left.set(xlabel="wavelength (µm)", ylabel="extinction over its peak")
    right = figure.add_axes((0.57, 0.15, 0.41, 0.72), xlim=(0, 1), ylim=(-0.02, 1.02))
    right.set(xlabel="form factor $L$", ylabel="weight at or below $L$")
    dots = moving_line(left, ".", color="0.45", markersize=3, label="data")
    model = moving_line(left, color=FITTED, label="fit")
    hidden = moving_line(right, "--", color="black", linewidth=1, label="truth")
    found, allowed = moving_line(right, color=FITTED, label="fit"), moving_area(right, FITTED, 0.2)
    allowed.set_label("what the data allow")
    for ax in (left, right):
        ax.legend(ncols=3, **ABOVE)

    def draw(result: SimpleNamespace) -> None:
        dots.set_data(_WAVELENGTH, result.data)
        hidden.set_data(_L, result.truth.cdf(_L))
        for artist in (model, found, allowed):
            artist.set_visible(result.fit is not None)
        if result.fit is not None:
            model.set_data(_WAVELENGTH, result.fit.fitted)
            found.set_data(_L, result.fit.distribution.cdf(_L))
            set_between(allowed, *result.bounds)

    explorer = LiveExplorer(controls, compute, draw, figure, _GLOSSARY)
    explorer.improve()
    return explorer
