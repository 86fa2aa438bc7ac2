"""One oscillator, and the band that it gives each shape."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..materials.oscillators import lorentz
from ..optics.illumination import distribution_of
from ..optics.validity import check_modes
from ..plots import COLORS
from ..results.continuous import cde, dhs
from .explorer import Explorer, checkbox, slider
from .particles import Own, own_menu, standard_menu

_GLOSSARY = """<small><b>m₀</b>: the index far above the band. <b>ω₀</b>: the bulk resonance.
<b>ω<sub>p</sub></b> and <b>f</b>: the band's strength is fω<sub>p</sub>².
<b>γ</b>: its width. (1) marks a pure number. Triangles are the predicted peaks of single
form factors, each on its own; every peak lies in the unshaded range.</small>"""


def lorentz_explorer(own: Own = None) -> Explorer:
    """Sliders for a Lorentz oscillator, with n and k, the path of m, and each shape's band.

    `own` adds your particle (a shape, Modes, an Ensemble or a Distribution), or a dict of them.
    """
    yours = own_menu(own)
    menu = standard_menu() | {"CDE": (cde, COLORS["cde"]), "DHS": (dhs, COLORS["dhs"])} | yours
    ticked = {"sphere", "spheroid, a/b = 0.5", "Gaussian sphere", *yours}
    controls = {
        "m0": slider("m₀ (1)", 1.5, 1, 3, 0.05),
        "omega0": slider("ω₀ (cm⁻¹)", 850, 200, 1500, 10),
        "omega_p": slider("ω_p (cm⁻¹)", 800, 100, 1500, 10),
        "strength": slider("f (1)", 1, 0.1, 2, 0.05),
        "gamma": slider("γ (cm⁻¹)", 20, 4, 150, 1),
    }
    parameters = list(controls)
    controls |= {f"show {name}": checkbox(name, name in ticked) for name in menu}

    def compute(values: dict[str, Any]) -> SimpleNamespace:
        material = lorentz(**{name: values[name] for name in parameters})
        (low, high), gamma = material.peak_bounds(), values["gamma"]
        first, last = max(low - 5 * gamma, low / 4), high + 5 * gamma
        omega = np.linspace(first, last, max(400, int(4 * (last - first) / gamma)))
        m, bands, peaks = material.refractive_index(1e4 / omega), {}, {}
        for name in [name for name in menu if values[f"show {name}"]] or ["sphere"]:
            distribution = distribution_of(menu[name][0]())
            bands[name] = check_modes(distribution, m, 1e4 / omega)[0].imag
            if len(distribution.weights) <= 3:
                few = distribution.reduced(3)
                L = np.clip(few.form_factors, 0, 1)
                peaks[name] = material.peak_wavenumber(L), few.weights * material.peak_height(L)
        return SimpleNamespace(omega=omega, m=m, bands=bands, peaks=peaks, bounds=(low, high))

    figure = Figure(figsize=(9.8, 3.7))
    layout = {"left": 0.06, "right": 0.975, "bottom": 0.13, "top": 0.83, "wspace": 0.28}
    index, plane, spectra = figure.subplots(1, 3, width_ratios=(1, 1, 1.9), gridspec_kw=layout)
    above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "frameon": False}

    def draw(result: SimpleNamespace) -> None:
        omega, m = result.omega, result.m
        index.plot(omega, m.real, "k", label="n")
        index.plot(omega, m.imag, "k--", label="k")
        index.set(xlabel="wavenumber (cm⁻¹)", ylabel="refractive index", xlim=omega[[0, -1]])
        index.legend(ncols=2, **above)
        plane.plot(m.real, m.imag, color=COLORS["other"])
        plane.plot(m.real[0], m.imag[0], "o", color=COLORS["other"], label="lowest wavenumber")
        plane.plot(0, np.sqrt(2), "k*", clip_on=False, label="sphere's resonance")
        plane.set(xlabel="Re m", ylabel="Im m", xlim=(0, None), ylim=(0, None))
        plane.legend(fontsize="small", **above)
        for name, band in result.bands.items():
            spectra.plot(omega, band, color=menu[name][1], label=name)
            if name in result.peaks:
                spectra.plot(*result.peaks[name], "v", color=menu[name][1])
        for span in zip(omega[[0, -1]], result.bounds, strict=True):
            spectra.axvspan(*span, color="0.93", zorder=0)
        spectra.set(
            xlabel="wavenumber (cm⁻¹)", ylabel="Im α/V", xlim=omega[[0, -1]], ylim=(0, None)
        )
        spectra.legend(ncols=3, fontsize="small", columnspacing=1, **above)

    return Explorer(controls, compute, draw, figure, _GLOSSARY)
