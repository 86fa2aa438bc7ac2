"""A notebook would swallow a callback's error, so each control is moved here."""

import asyncio
import itertools
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import ipywidgets
import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

import rayleigh_helpers as rh
from rayleigh_helpers import widgets
from rayleigh_helpers.widgets import gap, particles, solid

EXPLORERS = [getattr(widgets, name) for name in widgets.__all__ if name.endswith("_explorer")]


def plotted(explorer):
    lines = np.concatenate([line.get_xydata() for ax in explorer.figure.axes for line in ax.lines])
    assert np.isfinite(lines).all()
    return lines


def limits(explorer):
    return [ax.viewLim.bounds for ax in explorer.figure.axes if ax.axison and ax.name != "3d"]


def positions(control):
    if hasattr(control, "base"):
        return [10**control.min, 10**control.max, control.value]
    if hasattr(control, "min"):
        return [control.min, control.max, control.value]
    return [*getattr(control, "options", [not control.value]), control.value]


@pytest.mark.parametrize("make", EXPLORERS)
def test_every_control_moves_the_curves_and_leaves_the_axes(make):
    explorer = make()
    frame, picture = limits(explorer), bytes(explorer.picture.value)
    for name, control in explorer.controls.items():
        assert not re.search(r"_|\(1\)", control.description)
        if name == "swings":  # the browser does that; see test_handling.py
            continue
        changed = False
        for value in positions(control):
            before, sent = plotted(explorer), explorer.canvas.curves
            control.value = value
            moved = not np.array_equal(before, plotted(explorer))
            changed |= moved and sent != explorer.canvas.curves
            assert limits(explorer) == frame
            assert not re.search(r"[a-z]=|\w\(|\d{3} ?%|<br>", explorer.note.value)
        assert changed, name
    control = next(iter(explorer.controls.values()))
    control.value = next(value for value in positions(control) if value != control.value)
    assert bytes(explorer.picture.value) != picture
    assert plt.get_fignums() == []


def test_a_curve_is_sent_where_matplotlib_would_draw_it():
    explorer = widgets.stretch_explorer()
    explorer.controls["aspect_ratio"].value = 1
    stick = next(c for c in explorer.canvas.curves if c["d"].count(",") == 2)
    left, top, width, height = stick["box"]
    (x, foot), (_, head) = np.reshape(re.findall(r"\d+", stick["d"]), (2, 2)).astype(int)
    assert (x - left) / width == pytest.approx(1 / 3, abs=0.002)
    assert (foot - top) / height == pytest.approx(1, abs=0.002)
    assert (foot - head) / height == pytest.approx(1 / 3, abs=0.002)


def test_an_explorer_of_ones_own():
    figure, power = Figure(), ipywidgets.IntSlider(1)
    ax = figure.subplots()
    explorer = widgets.Explorer(
        {"power": power}, lambda values: np.arange(3) ** values["power"], ax.plot, figure, ""
    )
    picture, power.value = bytes(explorer.picture.value), 2
    assert plotted(explorer)[:, 1].tolist() == [0, 1, 4] and explorer.picture.value != picture


def test_a_quick_result_is_replaced_once_the_sliders_rest():
    async def drag():
        explorer = widgets.shape_explorer("spheroid")
        explorer.controls["seed"].value = 7
        first = explorer.result
        for _ in range(1200):
            if explorer.result is not first:
                return first, explorer.result
            await asyncio.sleep(0.1)

    with ThreadPoolExecutor(1) as pool:  # the browser tests may hold this thread's event loop
        first, second = pool.submit(asyncio.run, drag()).result()
    assert "first look" in first.note and "accurate to about" in second.note
    assert second.spectrum.band_error < first.spectrum.band_error / 2


def test_a_sphere_has_one_peak():
    explorer = widgets.shape_explorer()
    explorer.controls["sigma"].value = 0
    rises = np.diff(explorer.result.spectrum.absorption) > 0
    assert np.count_nonzero(np.diff(rises)) == 1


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


def test_a_click_picks_the_mode_of_the_nearest_peak():
    explorer = widgets.mode_explorer(rh.spheroid(0.5), n_triangles=600)
    along = rh.spheroid_form_factor(0.5)
    for place, L, weight, upright in ((0.9, along, 1 / 3, 1), (0.05, (1 - along) / 2, 2 / 3, 0)):
        explorer.canvas.pointer = [place, 0.5]
        mode = explorer.result
        assert (mode.form_factor, mode.weight) == pytest.approx((L, weight), abs=0.003)
        assert abs(mode.axis[2]) == pytest.approx(upright, abs=0.01)
        # An ellipsoid's polarization is uniform, so its charge follows the normal.
        *_, shown = (np.frombuffer(column, "<f4") for column in explorer.solid.columns)
        normals = mode.mesh.at_vertices(mode.mesh.normals)
        assert np.corrcoef(shown, normals @ mode.axis)[0, 1] > 0.99


def test_a_needle_whose_peak_lies_off_the_axis_still_shows_a_mode():
    explorer = widgets.mode_explorer(rh.spheroid(0.05), n_triangles=800)
    explorer.controls["wavelength"].value = 20
    assert explorer.result.form_factor == pytest.approx(rh.spheroid_form_factor(0.05), abs=0.002)


def test_a_drag_sets_the_index_and_stops_at_the_edge():
    explorer = widgets.index_explorer(rh.cde())
    explorer.canvas.pointer = [2 / 3, 1 / 3]
    chi = (2 + 1j) ** 2 - 1
    closed_form = 2 * (1 + 1 / chi) * np.log(1 + chi) - 2
    assert explorer.result.absorption == pytest.approx(closed_form.imag)
    explorer.canvas.pointer = [-0.2, 7]
    assert explorer.result.m == 0.03 + 3j


def test_the_pair_of_spheres_against_closed_forms_and_the_solver():
    m = np.array([2, 0.3 + 2.2j])
    alone = 3 * (m**2 - 1) / (m**2 + 2)
    polarizability, field = gap.pair_response(20, m)
    assert polarizability == pytest.approx(1 / (1 / alone - 2 / (3 * 22**3)), rel=1e-6)
    assert field - 1 == pytest.approx(4 / 3 * polarizability / 11**3, rel=1e-3)
    pair = rh.sphere_cluster([(0, 0, -1.1), (0, 0, 1.1)], 1)
    polarizability, field = gap.pair_response(0.2, m)
    solved = rh.solve(pair, accuracy=0.002, m=m).polarizability(m)[:, 2, 2]
    assert polarizability == pytest.approx(solved, rel=0.005)
    assert field[0] == pytest.approx(rh.near_field(pair, m[0], (0, 0, 0))[2], rel=0.02)


def test_the_gaps_slider_has_enough_multipoles_and_room_for_its_curves():
    explorer = widgets.gap_explorer()
    control, m = explorer.controls["gap"], rh.material("gold").refractive_index([0.55, 0.7]) / 1.333
    narrowest = 10**control.min
    finer = gap.pair_response(narrowest, m, order=200)
    assert np.allclose(gap.pair_response(narrowest, m), finer, rtol=1e-3)
    for value in np.logspace(control.min, control.max, 12):
        control.value = value
        for ax in explorer.figure.axes[1:]:
            low, high = ax.get_ylim()
            assert all(low < min(one.get_ydata()) < max(one.get_ydata()) < high for one in ax.lines)


def test_a_view_gets_the_surface_and_its_parts():
    view = widgets.view(rh.coated(rh.sphere(), thickness=0.5))
    x, y, z, *corners, values = (np.frombuffer(column, "<f4") for column in view.solid.columns)
    radii = np.linalg.norm([x, y, z], axis=0)
    assert np.max(corners) == len(x) - 1 and radii.max() == pytest.approx(1)
    assert radii[values == values.min()].max() == pytest.approx(2 / 3, abs=0.05)
    assert bytes(view.picture.value[1:4]) == b"PNG"


@pytest.mark.parametrize("make", [widgets.view, widgets.mode_explorer])
def test_what_is_no_shape_is_refused(make):
    with pytest.raises((TypeError, ValueError), match="shape"):
        make(rh.cde())


def test_a_missing_plotly_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "plotly.offline", None)
    solid._script.cache_clear()
    with pytest.raises(ImportError, match="pip install plotly"):
        widgets.view(rh.sphere())
