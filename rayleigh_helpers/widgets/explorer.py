"""Controls, a picture that follows them, and a glossary."""

from __future__ import annotations

import html
import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from .._support.diagnostics import collected_warnings
from .._support.optional import optional

if TYPE_CHECKING:
    import ipywidgets
else:
    ipywidgets = optional("ipywidgets", "An explorer")


def _look(label: str, width: str = "300px") -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "70px"},
        "layout": {"width": width},
    }


def slider(label: str, value: float, low: float, high: float, step: float) -> Any:
    kind = ipywidgets.IntSlider if isinstance(step, int) else ipywidgets.FloatSlider
    return kind(value, min=low, max=high, step=step, continuous_update=False, **_look(label))


def dropdown(label: str, options: list[str], value: str) -> Any:
    return ipywidgets.Dropdown(options=options, value=value, **_look(label))


def checkbox(label: str, value: bool) -> Any:
    return ipywidgets.Checkbox(value, indent=False, **_look(label, "160px"))


class Explorer(ipywidgets.VBox):
    """`controls` maps names to widgets, `result` holds the numbers, and `figure` shows them.

    The one figure is not known to pyplot, so none can pile up in a notebook.
    """

    def __init__(
        self,
        controls: dict[str, Any],
        compute: Callable[[dict[str, Any]], Any],
        draw: Callable[[Any], None],
        figure: Figure,
        glossary: str,
    ) -> None:
        self.controls, self.figure, self._compute, self._draw = controls, figure, compute, draw
        self.picture = ipywidgets.Image(
            format="png", layout={"width": "100%", "max_width": "980px"}
        )
        self.note = ipywidgets.HTML()
        panel = ipywidgets.Box(list(controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([panel, self.picture, self.note, ipywidgets.HTML(glossary)])
        self._shown: dict[str, Any] | None = None
        self._update()
        for control in controls.values():
            control.observe(self._update, "value")

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def compute(self) -> None:
        """Bring `result` up to date. Warnings go under the picture."""
        with collected_warnings() as notes:
            self.result = self._compute(self._values())
        messages = {category: message for message, category in notes}.values()
        self.note.value = "<br>".join(f"⚠ {html.escape(message)}" for message in messages)

    def redraw(self) -> None:
        for ax in self.figure.axes:
            ax.clear()
        self._draw(self.result)
        self.figure.savefig(png := io.BytesIO(), format="png", dpi=100)
        self.picture.value = png.getvalue()

    def _update(self, _: object = None) -> None:
        if self._values() != self._shown:  # one control may have moved another
            self.note.value = "Computing…"
            self.compute()
            self.redraw()
            self._shown = self._values()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        # The still picture is for viewers without a kernel.
        still = {"image/png": bytes(self.picture.value), "text/plain": "An explorer"}
        return dict(super()._repr_mimebundle_(**options)) | still
