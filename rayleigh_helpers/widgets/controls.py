"""Sliders, menus and boxes, with room for a label in words."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._support.optional import optional

if TYPE_CHECKING:
    import ipywidgets
else:
    ipywidgets = optional("ipywidgets", "An explorer")


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "190px"},
        "layout": {"width": "440px"},
    }


def slider(
    label: str, value: float, low: float, high: float, step: float, *, live: bool = True
) -> Any:
    """One that needs a new solve is not `live`: it acts when it is let go."""
    kind = ipywidgets.IntSlider if isinstance(step, int) else ipywidgets.FloatSlider
    return kind(value, min=low, max=high, step=step, continuous_update=live, **_look(label))


def log_slider(label: str, value: float, lowest_power: float, highest_power: float) -> Any:
    return ipywidgets.FloatLogSlider(
        value, min=lowest_power, max=highest_power, step=0.01, readout_format=".2f", **_look(label)
    )


def dropdown(label: str, options: list[str], value: str) -> Any:
    return ipywidgets.Dropdown(options=options, value=value, **_look(label))


def checkbox(label: str, value: bool) -> Any:
    layout = {"width": "auto", "margin": "2px 24px 2px 2px"}
    return ipywidgets.Checkbox(value, description=label, indent=False, layout=layout)


def panel(controls: dict[str, Any]) -> Any:
    """The boxes to tick get a row of their own."""
    rows = (
        [one for one in controls.values() if isinstance(one, ipywidgets.Checkbox) == ticks]
        for ticks in (False, True)
    )
    return ipywidgets.VBox([ipywidgets.Box(row, layout={"flex_flow": "row wrap"}) for row in rows])
