"""A notebook and its script follow each other, through Jupyter's own contents manager."""

import os
import shutil

import pytest
from checked import NOTEBOOKS
from jupytext import TextFileContentsManager

NAME = "notebooks/00_quickstart"


@pytest.fixture
def manager(tmp_path):
    (tmp_path / "notebooks").mkdir()
    shutil.copy(NOTEBOOKS.parent / "pyproject.toml", tmp_path)
    for ending in ("py", "ipynb"):
        shutil.copy(NOTEBOOKS.parent / f"{NAME}.{ending}", tmp_path / "notebooks")
    os.utime(tmp_path / f"{NAME}.py", (0, 0))  # as a clone may leave it: older than the notebook
    return TextFileContentsManager(root_dir=str(tmp_path))


def test_saving_the_notebook_changes_its_script_and_nothing_else(manager, tmp_path):
    before, model = (tmp_path / f"{NAME}.py").read_text("utf-8"), manager.get(f"{NAME}.ipynb")
    model["content"].cells[-1].source += "\nA remark."
    manager.save(model, f"{NAME}.ipynb")
    assert (tmp_path / f"{NAME}.py").read_text("utf-8") == before + "# A remark.\n"


def test_an_edit_of_the_script_reaches_the_notebook_which_keeps_its_figures(manager, tmp_path):
    with (tmp_path / f"{NAME}.py").open("a", encoding="utf-8") as script:
        script.write("# A remark.\n")
    cells = manager.get(f"{NAME}.ipynb")["content"].cells
    assert cells[-1].source.endswith("A remark.") and any(cell.get("outputs") for cell in cells)
