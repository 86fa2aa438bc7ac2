"""JupyterLab and JupyterLite in a real browser: a slider is dragged, and the curves follow."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pytest
from truths import ROOT

NOTEBOOK = "00_quickstart.ipynb"
SITE = ROOT / "build" / "lite"
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # draw every cell
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
# No host name resolves, so the browser can reach this machine only.
OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
PATIENCE = 600_000  # ms
LONG_WORK = """
import os, time
from rayleigh_helpers._support.progress import Progress

del os.environ["RAYLEIGH_HELPERS_PROGRESS"]
with Progress("Solving", 4):
    while not os.path.exists("go"):
        time.sleep(0.1)
"""


@pytest.fixture
def page():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        names = ["chromium", "chromium-browser", playwright.chromium.executable_path]
        if not (binary := next(filter(None, map(shutil.which, names)), None)):
            give_up = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
            give_up("no Chromium was found: install it, or run `playwright install chromium`")
        with playwright.chromium.launch(executable_path=binary, args=OFFLINE) as browser:
            page = browser.new_page(viewport={"width": 1400, "height": 1000})
            page.set_default_timeout(PATIENCE / 3)
            yield page


@pytest.fixture
def lab(tmp_path):
    """The notebook's address, on a server that shares nothing with the user's own."""
    shutil.copy(ROOT / "notebooks" / NOTEBOOK, tmp_path)
    for plugin, values in SETTINGS.items():
        path = tmp_path / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    token = secrets.token_hex()
    private = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    environment = os.environ | {name: str(tmp_path / name) for name in private}
    environment |= {
        "JUPYTERLAB_SETTINGS_DIR": str(tmp_path / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(tmp_path / "workspaces"),
        "JUPYTER_TOKEN": token,
        "RAYLEIGH_HELPERS_PROGRESS": "0",
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--port=0", "--LabApp.extension_manager=readonly"]
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            for _ in range(240):
                time.sleep(0.5)
                if found := list((tmp_path / "JUPYTER_RUNTIME_DIR").glob("jpserver-*-open.html")):
                    break
            assert found, "JupyterLab did not start"
            url = json.loads(next(found[0].parent.glob("jpserver-*.json")).read_text())["url"]
            yield f"{url}lab/tree/{NOTEBOOK}?token={token}"
        finally:
            server.terminate()


@pytest.fixture
def lite():
    if not (SITE / "static" / "pyodide").exists():
        pytest.skip(
            "the site loads Pyodide from the internet; `make lite PYODIDE=folder` bundles it"
        )
    handler = partial(SimpleHTTPRequestHandler, directory=SITE)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/lab/index.html?path=notebooks/"
        server.shutdown()


def start_all(page, address):
    """The prompts of the cells that have yet to end."""
    page.goto(address)
    page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()
    waiting = page.locator(".jp-InputPrompt", has_text="*")
    for _ in range(20):  # a kernel that is still starting drops the command
        page.wait_for_timeout(2000)
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        page.wait_for_timeout(1000)
        if waiting.count():
            return waiting
    pytest.fail("the notebook did not start to run")


def run_all(page, address):
    from playwright.sync_api import expect

    expect(start_all(page, address)).to_have_count(0, timeout=PATIENCE)
    faults = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    assert faults.all_text_contents() == []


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

    cells = [nbformat.v4.new_code_cell(code) for code in (LONG_WORK, "print('next')")]
    kernel = nbformat.read(tmp_path / NOTEBOOK, 4).metadata.kernelspec
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / NOTEBOOK)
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
