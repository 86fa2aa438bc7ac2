"""A progress bar that appears only when work takes long."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextvars import ContextVar, copy_context
from typing import Self

from tqdm import tqdm

from .machine import IN_BROWSER

DELAY_SECONDS = 2.0
_inside_a_bar = ContextVar("inside_a_bar", default=False)


class Progress:
    """Set `done` while working. Only the outermost of nested bars is drawn.

    A thread draws it, so that its clock also runs during one long LAPACK call. A browser has no
    threads, and so no bar.
    """

    def __init__(self, label: str, total: int | None = None, *, show: bool = True) -> None:
        self.label, self.total, self.done, self.note = label, total, 0, ""
        self._show = show and not IN_BROWSER and os.environ.get("RAYLEIGH_HELPERS_PROGRESS") != "0"
        self._start = time.monotonic()
        self._finished = threading.Event()
        # The context tells a notebook which cell the bar belongs to.
        self._painter = threading.Thread(target=copy_context().run, args=[self._paint], daemon=True)

    def __enter__(self) -> Self:
        if self._show and not _inside_a_bar.get():
            self._painter.start()
        self._token = _inside_a_bar.set(True)
        return self

    def __exit__(self, *_: object) -> None:
        _inside_a_bar.reset(self._token)
        self._finished.set()
        if self._painter.is_alive():
            self._painter.join()

    def _lines(self, pause: float = 0.25, slowing: float = 1) -> Iterator[str]:
        """The state of the work, until it ends. Each pause is `slowing` times the last."""
        while True:
            meter = "{percentage:3.0f}%|{bar:20}| {n}/{total} " if self.total else ""
            # In ASCII, as a log or a console may know no other letters.
            look = {"bar_format": meter + "[{elapsed}{postfix}]", "ascii": " #"}
            elapsed = time.monotonic() - self._start
            state = tqdm.format_meter(self.done, self.total, elapsed, postfix=self.note, **look)
            yield f"{self.label}: {state}"
            if self._finished.wait(pause):
                return
            pause *= slowing

    def _paint(self) -> None:
        if self._finished.wait(DELAY_SECONDS) or sys.stderr is None:
            return
        ipython = sys.modules.get("IPython")
        if ipython and hasattr(ipython.get_ipython(), "kernel"):
            # A notebook would keep the pink box of stderr. A display can be emptied.
            output = ipython.display.display({}, raw=True, display_id=True)
            for line in self._lines():
                output.update({"text/plain": line}, raw=True)
            output.update({}, raw=True)
        elif sys.stderr.isatty():
            with tqdm(leave=False, bar_format="{desc}") as bar:
                for line in self._lines():
                    bar.set_description_str(line)
        else:
            # A file keeps every line, so they come ever more rarely: seven in a day.
            for line in self._lines(pause=10, slowing=6):
                print(line, file=sys.stderr, flush=True)
