"""Copies of the notebooks, with their claims and their solutions appended, for nbval to run.

A notebook's claims are the cells of the file with its name in claims/. They use its variables.
Those whose title starts with [solved] come after the solutions.
"""

import re
import sys
from pathlib import Path

import jupytext
import nbformat

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"
CLAIMS = Path(__file__).with_name("claims")
PREAMBLE = f"""\
import os, warnings
import rayleigh_helpers
os.chdir({str(NOTEBOOKS)!r})
warnings.simplefilter("error", rayleigh_helpers.RayleighWarning)
"""


def solutions(notebook):
    folded = (cell.source for cell in notebook.cells if cell.source.startswith("<details>"))
    return [code for text in folded for code in re.findall(r"```python\n(.*?)```", text, re.S)]


def checked(source):
    notebook = jupytext.read(source)
    claims = re.split(r"(?m)^(?=# %%)", (CLAIMS / source.name).read_text("utf-8"))[1:]
    solved = [claim for claim in claims if claim.startswith("# %% [solved]")]
    cells = [PREAMBLE, *(cell.source for cell in notebook.cells if cell.cell_type == "code")]
    cells += [claim for claim in claims if claim not in solved] + solutions(notebook) + solved
    return nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.ipynb"):
        old.unlink()
    for source in sorted(NOTEBOOKS.glob("*.py")):
        nbformat.write(checked(source), folder / f"{source.stem}.ipynb")
