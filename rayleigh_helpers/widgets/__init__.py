"""Interactive figures for Jupyter, called explorers. Call one as the last line of a cell."""

# ruff: noqa: E402
from .._support.optional import optional

# Before the imports below, whose errors would not say what to install.
optional("ipywidgets", "An explorer")
optional("anywidget", "An explorer")

from .explorer import Explorer
from .fit import fit_explorer
from .gap import gap_explorer
from .index import index_explorer
from .lorentz import lorentz_explorer
from .mantle import mantle_explorer
from .modes import mode_explorer
from .scattering import scattering_explorer
from .shape import shape_explorer
from .size import size_explorer
from .stretch import stretch_explorer
from .viewer import view

__all__ = [
    "Explorer",
    "fit_explorer",
    "gap_explorer",
    "index_explorer",
    "lorentz_explorer",
    "mantle_explorer",
    "mode_explorer",
    "scattering_explorer",
    "shape_explorer",
    "size_explorer",
    "stretch_explorer",
    "view",
]
