"""A progress bar that appears only when work takes long."""

from __future__ import annotations

import os
import threading
import time
from contextvars import ContextVar
from typing import Self

from .machine import IN_BROWSER

DELAY_SECONDS = 2.0
_inside_a_bar = ContextVar("inside_a_bar", default=False)


class Progress:
    """Set `done` while working. Only the outermost of nested bars is drawn.

    A thread draws it, so that its clock also runs during one long LAPACK call.
    It is plain text, which notebooks and terminals show alike. A browser has no threads for it.
    """

    def __init__(self, label: str, total: int | None = None, *, show: bool = True) -> None:
        self.label, self.total, self.done, self.note = label, total, 0, ""
        self._show = show and not IN_BROWSER and os.environ.get("RAYLEIGH_HELPERS_PROGRESS") != "0"
        self._finished = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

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

    def _paint(self) -> None:
        start = time.time()
        if self._finished.wait(DELAY_SECONDS):
            return
        from tqdm import tqdm

        with tqdm(desc=self.label, leave=False, bar_format="{desc}") as bar:
            bar.start_t = start
            while not self._finished.is_set():
                meter = "{percentage:3.0f}%|{bar:20}| {n}/{total} " if self.total else ""
                bar.bar_format = "{desc}: " + meter + "[{elapsed}{postfix}]"
                bar.n, bar.total, bar.desc = self.done, self.total, self.label
                bar.set_postfix_str(self.note)
                self._finished.wait(0.25)
