"""The notebooks are written for their reader. nbval runs them; see checked.py."""

import base64
import re

import jupytext
import pytest
from checked import CLAIMS, CONTROLS, NOTEBOOKS, cells_of, solutions

from rayleigh_helpers.plots.sketches import SKETCHES

SOURCES = sorted(NOTEBOOKS.glob("*.py"))
each_notebook = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)


@each_notebook
def test_stored_notebooks_are_current_and_clean(source):
    path = source.with_suffix(".ipynb")
    stored = jupytext.read(path)
    assert [c.source for c in stored.cells] == [c.source for c in jupytext.read(source).cells]
    outputs = [output for cell in stored.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    figures = [output for output in outputs if "image/png" in output.get("data", {})]
    for figure in figures:
        pixels = int.from_bytes(base64.b64decode(figure.data["image/png"])[16:20])
        assert pixels >= 2 * figure.metadata["image/png"]["width"]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    assert path.stat().st_size < 1.5e6
    assert not re.search(
        r"jupyter\.widget|site-packages|[ \"']/(home|tmp)/", path.read_text("utf-8")
    )


@each_notebook
def test_claims_are_checked_elsewhere(source):
    assert not re.search(r"\bassert\b", source.read_text("utf-8"))
    assert "assert" in (CLAIMS / source.name).read_text("utf-8")
    controls = cells_of(CONTROLS / source.name)
    assert controls and all("assert" in control for control in controls)


@each_notebook
def test_each_exercise_has_room_to_work_and_a_shut_solution(source):
    cells = (notebook := jupytext.read(source)).cells
    asked = [i for i, cell in enumerate(cells) if re.search(r"(?m)^\*\*\d\.\*\*", cell.source)]
    for i in asked:
        assert cells[i + 1].source == "# Your turn."
        assert re.fullmatch(r"<details><summary>.*</details>", cells[i + 2].source, re.S)
    assert len(solutions(notebook)) == len(asked) > 0


def test_there_is_more_prose_than_code():
    cells = [cell for source in SOURCES for cell in jupytext.read(source).cells]
    prose = " ".join(c.source for c in cells if c.cell_type == "markdown")
    prose = re.sub(r"<details>.*?</details>|\$\$.*?\$\$|\$.*?\$", "", prose, flags=re.S)
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert len(prose.split()) >= 25 * len(re.findall(r"(?m)^ *[^#\s]", code))


def test_every_sketch_is_used():
    course = "".join(source.read_text("utf-8") for source in SOURCES)
    assert set(re.findall(r'plots\.sketch\("(.*?)"\)', course)) == set(SKETCHES)


def test_the_map_lists_every_notebook():
    page = (NOTEBOOKS.parent / "docs" / "course.md").read_text("utf-8")
    assert [source.stem for source in SOURCES if source.stem not in page] == []
