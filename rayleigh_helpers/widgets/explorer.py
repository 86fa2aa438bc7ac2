"""Controls, a picture that follows them, and a glossary."""

from __future__ import annotations

import asyncio
import html
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from .._support.diagnostics import collected_warnings
from .._support.machine import IN_BROWSER
from .._support.optional import optional
from .canvas import Canvas, curves_of, frame_of, png
from .controls import panel

if TYPE_CHECKING:
    import ipywidgets
else:
    ipywidgets = optional("ipywidgets", "An explorer")

_PAUSE = 0.5  # seconds without a move, before a better solve starts
_MOST_FRAMES = 50


class Explorer(ipywidgets.VBox):
    """`controls` maps names to widgets, `result` holds the numbers, and `figure` shows them.

    `draw` starts from empty axes at every move. The one figure is not known to pyplot, so none
    can pile up in a notebook.
    """

    def __init__(
        self,
        controls: dict[str, Any],
        compute: Callable[[dict[str, Any]], Any],
        draw: Callable[[Any], None],
        figure: Figure,
        glossary: str,
    ) -> None:
        self.controls, self._figure, self._compute, self._draw = controls, figure, compute, draw
        self._picture = ipywidgets.Image(
            format="png", layout={"width": "100%", "max_width": "980px"}
        )
        self.note = ipywidgets.HTML(layout={"min_height": "28px"})
        words = ipywidgets.HTML(f'<div style="line-height: 1.4; max-width: 980px">{glossary}</div>')
        super().__init__([panel(controls), self._view(), self.note, words])
        self._shown: dict[str, Any] | None = None
        self._update()
        for control in controls.values():
            control.observe(self._update, "value")

    @property
    def figure(self) -> Figure:
        return self._figure

    @property
    def picture(self) -> Any:
        """The figure as a still image."""
        return self._picture

    def _view(self) -> Any:
        return self._picture

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def compute(self) -> None:
        """Bring `result` up to date. Its `note`, or else any warning, goes under the picture."""
        with collected_warnings() as notes:
            self.result = self._compute(self._values())
        messages = {category: f"⚠ {message}" for message, category in notes}.values()
        lines = [self.result.note] if hasattr(self.result, "note") else messages
        self.note.value = "<br>".join(map(html.escape, lines))

    def redraw(self) -> None:
        for ax in self._figure.axes:
            ax.clear()
        self._draw(self.result)
        self._picture.value = png(self._figure, dpi=100)

    def _update(self, _: object = None) -> None:
        if self._values() != self._shown:  # one control may have moved another
            self.compute()
            self.redraw()
            self._shown = self._values()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        # The still picture is for viewers without a kernel.
        still = {"image/png": bytes(self.picture.value), "text/plain": "An explorer"}
        return dict(super()._repr_mimebundle_(**options)) | still


class LiveExplorer(Explorer):
    """An explorer that follows the finger: `draw` only sets the data of ``animated`` artists.

    `scenery` draws what else depends on the controls. It runs for each new `result.scene`.
    A result may offer `improve`, a slower solve, which runs once the controls are at rest.
    """

    def __init__(
        self,
        controls: dict[str, Any],
        compute: Callable[[dict[str, Any]], Any],
        draw: Callable[[Any], None],
        figure: Figure,
        glossary: str,
        scenery: Callable[[Any], None] = lambda _: None,
    ) -> None:
        self.canvas, self._scenery = Canvas(figure), scenery
        self._frames: dict[Hashable, str] = {}
        self._scene: Hashable = object()
        self._worker = ThreadPoolExecutor(1)
        super().__init__(controls, compute, draw, figure, glossary)

    @property
    def figure(self) -> Figure:
        if (scene := getattr(self.result, "scene", None)) != self._scene:
            self._scenery(self.result)
            self._scene = scene
        return self._figure

    @property
    def picture(self) -> Any:
        self._picture.value = png(self.figure, dpi=100)
        return self._picture

    def _view(self) -> Any:
        return self.canvas

    def redraw(self) -> None:
        self._draw(self.result)
        if (scene := getattr(self.result, "scene", None)) not in self._frames:
            if len(self._frames) == _MOST_FRAMES:
                del self._frames[next(iter(self._frames))]
            self._frames[scene] = frame_of(self.figure)
        with self.canvas.hold_sync():
            self.canvas.frame, self.canvas.curves = self._frames[scene], curves_of(self._figure)
        if getattr(self.result, "improve", None):
            with suppress(RuntimeError):  # outside a notebook there is no later
                asyncio.get_running_loop().call_later(_PAUSE, self._start_improving, self.result)

    def improve(self) -> None:
        """Replace a quick result by the better one now."""
        if better := getattr(self.result, "improve", None):
            better()
            self.compute()
            self.redraw()

    def _start_improving(self, result: Any) -> None:
        def solve() -> None:
            if result is self.result:
                result.improve()

        def show(_: object = None) -> None:
            if result is self.result:
                self.improve()

        if IN_BROWSER:  # it has no threads
            show()
        else:
            asyncio.get_running_loop().run_in_executor(self._worker, solve).add_done_callback(show)
