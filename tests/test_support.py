"""Progress, writing to streams, and the advice for a missing package."""

import io
import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from truths import ROOT

import rayleigh_helpers as rh
from rayleigh_helpers._support import progress
from rayleigh_helpers._support.atomic import atomic_write
from rayleigh_helpers._support.optional import optional

posix = pytest.mark.skipif(os.name != "posix", reason="it needs named pipes and /dev")


class Clock:
    """Stands in for the event that ends a bar. It ends after `seconds` of pauses."""

    def __init__(self, seconds):
        self.left = seconds

    def wait(self, pause):
        self.left -= pause
        return self.left < 0


class Terminal(io.StringIO):
    def isatty(self):
        return True


def painted(monkeypatch, stream, seconds):
    monkeypatch.setattr(sys, "stderr", stream)
    bar = progress.Progress("Solving", 8)
    bar.done, bar.note, bar._finished = 2, "900 triangles", Clock(seconds)
    bar._paint()
    return stream.getvalue()


@pytest.mark.parametrize("seconds, lines", [(1, 0), (5, 1), (60, 2), (3600, 5), (30 * 86400, 8)])
def test_a_log_gets_a_few_whole_lines(monkeypatch, seconds, lines):
    text = painted(monkeypatch, io.StringIO(), seconds)
    assert text.count("\n") == text.count("2/8") == text.count("900 triangles") == lines
    assert "\r" not in text and text.isascii()


def test_a_terminal_gets_one_line_that_is_wiped(monkeypatch):
    text = painted(monkeypatch, Terminal(), 5)
    assert text.count("Solving") > 10 and "\n" not in text
    assert not text.rstrip("\r").rpartition("\r")[2].strip()


def test_a_browser_starts_no_thread(monkeypatch):
    monkeypatch.delenv("RAYLEIGH_HELPERS_PROGRESS", raising=False)
    monkeypatch.setattr(progress, "IN_BROWSER", True)
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread started"))
    with progress.Progress("Solving"):
        pass


def spectrum():
    return rh.cross_sections(rh.cde(), 1.5 + 0.1j, [9, 10], 0.01)


WRITERS = {
    "csv": lambda path: rh.write_csv(path, spectrum()),
    "radmc3d": lambda path: rh.write_radmc3d(path, rh.cde(), rh.material("SiC"), [9, 10], 0.01),
    "adda": lambda path: rh.write_adda(path, rh.sphere(), 50),
    "save": lambda path: rh.exact_modes(rh.spheroid(0.5)).save(path),
}


@posix
@pytest.mark.parametrize("through_a_link", [False, True])
@pytest.mark.parametrize("name", WRITERS)
def test_a_named_pipe_is_written_to(tmp_path, name, through_a_link):
    pipe, link, file = tmp_path / "pipe", tmp_path / "link", tmp_path / "file"
    os.mkfifo(pipe)
    link.symlink_to(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        WRITERS[name](link if through_a_link else pipe)
        received = reader.read()
    assert pipe.is_fifo() and link.is_symlink()
    if name == "save":
        file.write_bytes(received)
        assert np.min(rh.load(file).form_factors) == pytest.approx(0.1736, abs=1e-4)
    else:
        WRITERS[name](file)
        assert received == file.read_bytes()


@posix
def test_a_device_is_written_to():
    reader, terminal = os.openpty()
    with atomic_write(os.ttyname(terminal)) as file:
        file.write(b"numbers")
    assert os.read(reader, 99) == b"numbers"
    os.close(reader)
    os.close(terminal)


@posix
@pytest.mark.parametrize("mode", ["pipe", "wb", "ab"])
def test_an_open_file_keeps_its_other_text_in_order(tmp_path, mode):
    (tmp_path / "stdout").symlink_to("/dev/fd/1")  # as /dev/stdout is
    code = f"""
from rayleigh_helpers._support.atomic import atomic_write
print("before")
for name in ("/dev/fd/1", {str(tmp_path / "stdout")!r}):
    with atomic_write(name) as file:
        file.write(b"table ")
print("after")
"""
    command, log = [sys.executable, "-c", code], tmp_path / "log"
    if mode == "pipe":
        assert subprocess.check_output(command, cwd=ROOT) == b"before\ntable table after\n"
        return
    log.write_text("old\n")
    with log.open(mode) as stdout:
        subprocess.run(command, stdout=stdout, cwd=ROOT, check=True)
    assert log.read_text() == "old\n" * (mode == "ab") + "before\ntable table after\n"


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "table"
    path.write_text("old")
    with pytest.raises(KeyError), atomic_write(path) as file:
        file.write(b"new")
        raise KeyError
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_the_advice_for_a_missing_package_needs_no_release_on_pypi(monkeypatch):
    monkeypatch.setitem(sys.modules, "yaml", None)
    with pytest.raises(ImportError, match=r'pip install pyyaml.*"\.\[all\]"` in a clone') as caught:
        optional("yaml", "Reading YAML", "pyyaml")
    assert "rayleigh_helpers[" not in str(caught.value)


@pytest.mark.parametrize("package", ["ipywidgets", "anywidget"])
def test_the_explorers_name_their_missing_package(package):
    code = f"import sys; sys.modules[{package!r}] = None; import rayleigh_helpers.widgets"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert f"pip install {package}" in result.stderr
