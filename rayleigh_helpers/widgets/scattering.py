"""The scattering matrix against angle."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..optics.illumination import members_of
from ..optics.scattering import scattering_matrix
from ..plots import COLORS, plot_matrix_element
from .explorer import Explorer, checkbox, dropdown, slider
from .particles import Own, own_menu, standard_menu

_THETA_DEG = np.linspace(0, 180, 91)
_GLOSSARY = """<small><b>n</b>, <b>k</b>: the refractive index n + ik. (1) marks a pure number.
<b>φ</b>: the azimuth of the scattering plane; moving it fixes the orientation, with the light
along z. <b>F<sub>11</sub></b> is the intensity and <b>−F<sub>12</sub>/F<sub>11</sub></b> the linear
polarization, both for unpolarized light. The dashed line is a sphere. The radius is 0.01 µm and
the wavelength 10 µm.</small>"""


def scattering_explorer(own: Own = None) -> Explorer:
    """Six elements of the scattering matrix, by shape, index and orientation.

    `own` adds your particle (a shape, Modes or an Ensemble), or a dict of them.
    """
    yours = own_menu(own)
    for particle, _ in yours.values():
        members_of(particle())
    menu = standard_menu() | yours
    controls = {
        "shape": dropdown("shape", list(menu), next(iter(yours), "spheroid, a/b = 0.5")),
        "n": slider("n (1)", 0.3, 0.1, 4, 0.05),
        "k": slider("k (1)", 1.8, 0.05, 4, 0.05),
        "phi_deg": slider("φ (°)", 0, 0, 180, 5),
        "oriented": checkbox("fixed orientation", False),
    }
    controls["phi_deg"].observe(lambda _: setattr(controls["oriented"], "value", True), "value")

    def compute(values: dict[str, Any]) -> SimpleNamespace:
        m = complex(values["n"], values["k"])
        view = {name: values[name] for name in ("oriented", "phi_deg")}
        matrix, sphere = (
            scattering_matrix(menu[name][0](), m, 10, 0.01, _THETA_DEG, **view)
            for name in (values["shape"], "sphere")
        )
        return SimpleNamespace(matrix=matrix, sphere=sphere, color=menu[values["shape"]][1])

    figure = Figure(figsize=(9.8, 4.8))
    layout = {
        "left": 0.08,
        "right": 0.98,
        "top": 0.95,
        "bottom": 0.1,
        "wspace": 0.35,
        "hspace": 0.35,
    }
    panels = figure.subplots(2, 3, gridspec_kw=layout)

    def draw(result: SimpleNamespace) -> None:
        for ax, element in zip(panels.flat, ("11", "12", "22", "33", "34", "44"), strict=True):
            plot_matrix_element(_THETA_DEG, result.matrix, element, ax, color=result.color, lw=2)
            plot_matrix_element(
                _THETA_DEG, result.sphere, element, ax, color=COLORS["sphere"], ls="--", lw=0.8
            )

    return Explorer(controls, compute, draw, figure, _GLOSSARY)
