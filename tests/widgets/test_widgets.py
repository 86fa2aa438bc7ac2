"""A notebook would swallow a callback's error, so each control is moved here."""

import itertools

import numpy as np
import pytest
from matplotlib import pyplot as plt

import rayleigh_helpers as rh
from rayleigh_helpers import widgets
from rayleigh_helpers.widgets import particles

EXPLORERS = [widgets.lorentz_explorer, widgets.shape_explorer, widgets.scattering_explorer]


def plotted(explorer):
    lines = [line.get_xydata() for ax in explorer.figure.axes for line in ax.lines]
    assert all(ax.has_data() for ax in explorer.figure.axes)
    assert np.isfinite(np.concatenate(lines)).all()
    return np.concatenate(lines)


def positions(control):
    if hasattr(control, "min"):
        assert control.description.endswith(")")  # the unit
        return [control.min, control.max, control.value]
    return [*getattr(control, "options", [not control.value]), control.value]


@pytest.mark.parametrize("make", EXPLORERS)
def test_every_control_changes_the_plot(make):
    explorer = make()
    for name, control in explorer.controls.items():
        changed = False
        for value in positions(control):
            before, picture = plotted(explorer), bytes(explorer.picture.value)
            control.value = value
            moved = not np.array_equal(before, plotted(explorer))
            changed |= moved and picture != bytes(explorer.picture.value)
        assert changed, name
    assert plt.get_fignums() == []


def test_the_corners_of_the_oscillators_sliders():
    explorer = widgets.lorentz_explorer(rh.cde2())
    sliders = [control for control in explorer.controls.values() if hasattr(control, "min")]
    for control in explorer.controls.values():
        control.unobserve_all()
    for corner in itertools.product(*[(control.min, control.max) for control in sliders]):
        for control, value in zip(sliders, corner, strict=True):
            control.value = value
        explorer.compute()
        assert all(0 < band.max() < np.inf for band in explorer.result.bands.values())
    assert "your own" in explorer.result.bands


def test_with_nothing_ticked_the_sphere_stays():
    explorer = widgets.lorentz_explorer()
    for name in list(explorer.result.bands):
        explorer.controls[f"show {name}"].value = False
    assert list(explorer.result.bands) == ["sphere"]


def test_materials_and_revisited_shapes_solve_nothing(monkeypatch):
    oscillator, shapes = widgets.lorentz_explorer(), widgets.shape_explorer()
    first = shapes.result.modes
    shapes.controls["sigma"].value = 0.1
    monkeypatch.setattr(particles, "solve", lambda *a, **k: pytest.fail("solved again"))
    oscillator.controls["gamma"].value = 50
    shapes.controls["sigma"].value = 0.2
    assert shapes.result.modes is first
