"""Run the code of gallery.md, and draw its pictures."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from rayleigh_helpers import plots

PAGE = Path(__file__).with_suffix(".md")
FIRST, *ENTRIES, LAST = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.S)
CODE = dict(zip(re.findall(r"\]\(gallery/(.*?)\)", PAGE.read_text("utf-8")), ENTRIES, strict=True))


def draw(name, folder):
    """Returns the page's variables."""
    found = {}
    exec(FIRST + CODE[name] + LAST, found)
    figure = plt.figure(figsize=(7, 2.7), layout="constrained")
    grid, spectrum = figure.add_gridspec(1, 2, width_ratios=[1, 1.6]), found["spectrum"]
    plots.plot_shape(found["shape"], figure.add_subplot(grid[0], projection="3d"))
    ax = figure.add_subplot(grid[1], xlabel="wavelength (µm)", ylabel="$C_{abs}/V$ (1/µm)")
    ax.plot(spectrum.wavelength, spectrum.absorption / (4 * np.pi / 3 * 0.001**3), color="black")
    ax.set_ylim(bottom=0)
    figure.savefig(Path(folder, name), dpi=130)
    return found


if __name__ == "__main__":
    PAGE.with_suffix("").mkdir(exist_ok=True)
    for name in CODE:
        draw(name, PAGE.with_suffix(""))
