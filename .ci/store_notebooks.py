"""Run notebooks/*.py and store each as .ipynb, with its figures. Arguments pick by prefix."""

import base64
import io
import os
import sys
import time
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from PIL import Image

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"


def fewer_colours(encoded: str) -> str:
    """A third of the bytes, and barely a difference to the eye."""
    picture, stream = Image.open(io.BytesIO(base64.b64decode(encoded))), io.BytesIO()
    picture.convert("RGB").quantize(256, dither=Image.Dither.NONE).save(
        stream, "png", optimize=True
    )
    return base64.b64encode(stream.getvalue()).decode()


def store(source: Path) -> None:
    notebook = jupytext.read(source)
    options = {"store_widget_state": False, "record_timing": False, "coalesce_streams": True}
    NotebookClient(notebook, resources={"metadata": {"path": NOTEBOOKS}}, **options).execute()
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata.pop("lines_to_next_cell", None)
        # A widget is dead without its kernel. Of its two still pictures, the plain one stays.
        if cell.cell_type == "code":
            cell.outputs = [one for one in cell.outputs if "rayleigh-still" not in str(one)]
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = fewer_colours(output.data["image/png"])
    nbformat.write(notebook, source.with_suffix(".ipynb"))


if __name__ == "__main__":
    os.environ["RAYLEIGH_HELPERS_PROGRESS"] = "0"
    for path in sorted(NOTEBOOKS.glob("*.py")):
        if path.name.startswith(tuple(sys.argv[1:]) or ""):
            start = time.perf_counter()
            store(path)
            print(f"{path.stem}: {time.perf_counter() - start:.0f} s", flush=True)
