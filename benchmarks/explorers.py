"""What a slider costs."""

from unittest import mock

import rayleigh_helpers as rh
from rayleigh_helpers import widgets
from rayleigh_helpers.widgets import particles

from .common import table, timed


def move(explorer, name, value):
    """Seconds to compute and to redraw, and the number of solves."""
    explorer.controls[name].unobserve_all()
    explorer.controls[name].value = value
    with mock.patch.object(particles, "solve", wraps=rh.solve) as solves:
        return timed(explorer.compute)[0], timed(explorer.redraw)[0], solves.call_count


def run(_):
    oscillator, shapes = widgets.lorentz_explorer(), widgets.shape_explorer()
    for name, control in oscillator.controls.items():
        if name.startswith("show"):
            control.value = True
    moves = {
        "γ, all six shapes shown": move(oscillator, "gamma", 10),
        "σ, a new shape": move(shapes, "sigma", 0.3),
        "σ, a revisited shape": move(shapes, "sigma", 0.2),
    }
    solve, _ = timed(lambda: rh.solve(rh.gaussian_sphere(0.3, 20, seed=1)), 3)
    table(
        ["slider", "solves", "computing over redrawing", "computing over one solve"],
        [
            [name, n, f"{t / drawing:.2f}", f"{t / solve:.2f}"]
            for name, (t, drawing, n) in moves.items()
        ],
    )
