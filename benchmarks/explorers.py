"""The time that the interactive figures take to follow a slider."""

import io
import itertools

import numpy as np
from matplotlib.figure import Figure

from rayleigh_helpers import widgets

from .common import table, timed


def fresh_figure():
    figure, x = Figure(figsize=(9.8, 3.7)), np.linspace(0, 1, 400)
    for ax in figure.subplots(1, 2):
        ax.plot(x, x**2)
    figure.savefig(io.BytesIO(), format="png", dpi=100)


def move(explorer, name, values):
    """Seconds from a new value to the curves that the browser is sent."""
    positions = itertools.cycle(values)
    return timed(lambda: setattr(explorer.controls[name], "value", next(positions)), 20)[0]


def run(_):
    oscillator, shapes = widgets.lorentz_explorer(), widgets.shape_explorer()
    for name, control in oscillator.controls.items():
        if name.startswith("show"):
            control.value = True
    steps = np.linspace(0.2, 3, 20)
    moves = {
        "stretching a spheroid": move(widgets.stretch_explorer(), "aspect_ratio", steps),
        "a band's width, all six shapes shown": move(oscillator, "gamma", range(10, 30)),
        "the index in a scattering matrix": move(widgets.scattering_explorer(), "n", steps),
        "the thickness of a shell": move(widgets.mantle_explorer(), "thickness", steps / 4),
        "the gap between two spheres": move(widgets.gap_explorer(), "gap", steps / 2),
        "a revisited rough grain": move(shapes, "sigma", [0.3, 0.2]),
        "the noise in a fit": move(widgets.fit_explorer(), "noise", steps),
        "a spheroid among the shapes": move(shapes, "aspect_ratio", steps),
    }
    drawing, _ = timed(fresh_figure, 10)
    table(
        ["slider", "a move (ms)", "over a fresh two-panel figure"],
        [[name, f"{1e3 * t:.1f}", f"{t / drawing:.2f}"] for name, t in moves.items()],
    )
