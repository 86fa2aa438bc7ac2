"""JupyterLab in a real browser: a slider moves, and the picture follows."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from truths import ROOT

NOTEBOOK = "06_lorentz_spectra.ipynb"
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # draw every cell
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
# No host name resolves, so the browser can reach this machine only.
OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]


@pytest.fixture
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        names = ["chromium", "chromium-browser", playwright.chromium.executable_path]
        if not (binary := next(filter(None, map(shutil.which, names)), None)):
            give_up = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
            give_up("no Chromium was found: install it, or run `playwright install chromium`")
        with playwright.chromium.launch(executable_path=binary, args=OFFLINE) as browser:
            yield browser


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


def test_a_slider_changes_the_picture(browser, lab, tmp_path):
    from playwright.sync_api import expect

    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(120_000)
    page.goto(lab)
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    picture = page.locator("img.widget-image")
    picture.wait_for()
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0, timeout=120_000)
    before, source = picture.screenshot(), picture.get_attribute("src")

    slider = page.locator(".widget-slider", has_text="γ (cm⁻¹)")
    slider.locator(".noUi-base").click()  # in the middle of its track
    expect(picture).not_to_have_attribute("src", source, timeout=60_000)
    page.screenshot(path=tmp_path / "explorer.png")

    assert int(slider.locator(".widget-readout").inner_text()) > 50
    assert picture.screenshot() != before
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
