"""What a reader does in JupyterLab."""

import nbformat
import pytest

NOTEBOOK = "00_quickstart.ipynb"
PATIENCE = 600_000  # ms


def write_notebook(path, *codes, kernel="python3"):
    cells = [nbformat.v4.new_code_cell(code) for code in codes]
    about = {"kernelspec": {"name": kernel, "display_name": "Python", "language": "python"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=about), path)


def start_all(page, address):
    """The prompts of the cells that have yet to end."""
    page.goto(address)
    page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()
    waiting = page.locator(".jp-InputPrompt", has_text="*")
    for _ in range(20):  # a kernel that is still starting drops the command
        page.wait_for_timeout(2000)
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        page.wait_for_timeout(1000)
        if waiting.count():
            return waiting
    pytest.fail("the notebook did not start to run")


def run_all(page, address):
    from playwright.sync_api import expect

    expect(start_all(page, address)).to_have_count(0, timeout=PATIENCE)
    faults = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    assert faults.all_text_contents() == []
