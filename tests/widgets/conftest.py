"""A real browser, with JupyterLab or JupyterLite to open in it."""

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

import pytest
from driving import NOTEBOOK, PATIENCE
from truths import ROOT

SITE = ROOT / "build" / "lite"
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # draw every cell
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
# No host name resolves, so the browser can reach this machine only.
OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]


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
def lite(tmp_path):
    """The address of the site's notebooks. One that a test writes takes the place of the site's."""
    if not (SITE / "static" / "pyodide").exists():
        pytest.skip(
            "the site loads Pyodide from the internet; `make lite PYODIDE=folder` bundles it"
        )

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            usual = super().translate_path(path)
            own = tmp_path / os.path.basename(usual)
            return str(own) if own.is_file() else usual

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/lab/index.html?path=notebooks/"
        server.shutdown()
