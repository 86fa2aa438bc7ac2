"""Copies of the notebooks, with their controls, claims and solutions appended, for nbval to run.

A notebook's claims are the cells of the file with its name in claims/. They use its variables.
Those whose title starts with [solved] come after the solutions. The cells in controls/ test its
explanations. They see the variables as the notebook leaves them, and change none.
"""

import re
import sys
import textwrap
from pathlib import Path

import jupytext
import nbformat

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"
CLAIMS = Path(__file__).with_name("claims")
CONTROLS = Path(__file__).with_name("controls")
PREAMBLE = f"""\
import os, sys, warnings
import rayleigh_helpers
sys.path.append({str(CLAIMS.parent)!r})
import controlling as do
os.chdir({str(NOTEBOOKS)!r})
warnings.simplefilter("error", rayleigh_helpers.RayleighWarning)
"""
# A notebook that does not say that it needs an installation must run without these.
NOT_IN_A_BROWSER = ["distributed", "manifold3d", "meshio", "rustmatrix", "tifffile", "xdust"]
HIDE = f"sys.modules.update(dict.fromkeys({NOT_IN_A_BROWSER}))"
UNHIDE = f"for _name in {NOT_IN_A_BROWSER}: del sys.modules[_name]"


def solutions(notebook):
    folded = (cell.source for cell in notebook.cells if cell.source.startswith("<details>"))
    return [code for text in folded for code in re.findall(r"```python\n(.*?)```", text, re.S)]


def cells_of(path):
    return re.split(r"(?m)^(?=# %%)", path.read_text("utf-8"))[1:]


def enclosed(code):
    return f"def control():\n{textwrap.indent(code, '    ')}\ncontrol()"


def checked(source):
    notebook = jupytext.read(source)
    claims = cells_of(CLAIMS / source.name)
    solved = [claim for claim in claims if claim.startswith("# %% [solved]")]
    own = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    needs_installation = "JupyterLite" in notebook.cells[0].source
    cells = [PREAMBLE, *own] if needs_installation else [PREAMBLE + HIDE, *own, UNHIDE]
    cells += map(enclosed, cells_of(CONTROLS / source.name))
    cells += [claim for claim in claims if claim not in solved] + solutions(notebook) + solved
    return nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.ipynb"):
        old.unlink()
    for source in sorted(NOTEBOOKS.glob("*.py")):
        nbformat.write(checked(source), folder / f"{source.stem}.ipynb")
