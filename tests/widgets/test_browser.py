"""JupyterLab and JupyterLite in a real browser: a slider is dragged, and the curves follow."""

import pytest
from driving import NOTEBOOK, PATIENCE, run_all, start_all, write_notebook
from truths import ROOT

LONG_WORK = """
import os, time
from rayleigh_helpers._support.progress import Progress

del os.environ["RAYLEIGH_HELPERS_PROGRESS"]
with Progress("Solving", 4):
    while not os.path.exists("go"):
        time.sleep(0.1)
"""


def drag(page, label):
    """The curves must move while the button is still down."""
    from playwright.sync_api import expect

    handle = page.locator(".widget-slider", has_text=label).locator(".noUi-handle")
    handle.hover()
    picture, box = page.locator("svg.explorer"), handle.bounding_box()
    curve, frame = picture.locator("path").last, picture.locator("image")
    still, before = frame.get_attribute("href"), curve.get_attribute("d")
    page.mouse.down()
    page.mouse.move(box["x"] + 60, box["y"], steps=10)
    expect(curve).not_to_have_attribute("d", before, timeout=PATIENCE / 10)
    page.mouse.up()
    assert frame.get_attribute("href") == still


def test_the_quick_start_in_jupyterlab(page, lab):
    run_all(page, lab)
    drag(page, "width over length")
    answer = page.locator("details p", has_text="By 8 and by 64")
    assert not answer.is_visible()
    page.locator("summary", has_text="Solution").first.click()
    assert answer.is_visible()


def test_a_progress_bar_leaves_nothing_in_jupyterlab(page, lab, tmp_path):
    from playwright.sync_api import expect

    write_notebook(tmp_path / NOTEBOOK, LONG_WORK, "print('next')")
    start_all(page, lab)
    first = page.locator(".jp-CodeCell").first.locator(".jp-OutputArea")
    expect(first).to_contain_text("Solving", timeout=PATIENCE / 10)
    (tmp_path / "go").touch()
    page.locator(".jp-OutputArea", has_text="next").wait_for()
    # JupyterLab keeps a blank margin under any cell that has had an output, but nothing is in it.
    assert first.inner_text() == "" and first.locator(".jp-OutputArea-child").count() == 0
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def test_the_quick_start_in_jupyterlite(lite, page):
    run_all(page, lite + NOTEBOOK)
    drag(page, "width over length")


@pytest.mark.parametrize("source", sorted(ROOT.glob("notebooks/*.py"))[1:], ids=lambda p: p.stem)
def test_a_notebook_runs_in_jupyterlite_or_says_that_it_cannot(lite, page, source):
    if "JupyterLite" in source.read_text("utf-8").split("# %%")[1]:
        pytest.skip("its first cell says that it needs an installation")
    run_all(page, f"{lite}{source.stem}.ipynb")
    assert page.locator(".jp-OutputArea img").count() > 0
