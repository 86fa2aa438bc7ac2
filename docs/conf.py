"""Sphinx settings for `make book`: the README, the stored notebooks and these pages."""

import shutil
from pathlib import Path

project = html_title = "rayleigh_helpers"
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "notebooks/*.ipynb"]
extensions = ["myst_nb", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
html_theme = "furo"
html_theme_options = {"light_css_variables": {"code-font-size": "72%"}}  # fits 100 columns
html_show_copyright = False

CONTENTS = """
```{{toctree}}
:caption: {}
:glob:
:hidden:

{}/*
```
"""


def add_contents(app, name, source):
    if name == root_doc:
        source[0] += CONTENTS.format("Notebooks", "notebooks") + CONTENTS.format("Manual", "docs")


def add_index(app, error):
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_index)
