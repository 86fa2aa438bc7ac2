"""Draw the README's picture."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots

SHAPES = {
    "prolate": rh.spheroid(0.5),
    "gaussian": rh.gaussian_sphere(0.25, 14, seed=1),
    "aggregate": rh.fractal_aggregate(24, 1.8, seed=1),
}

figure = plt.figure(figsize=(11, 3.2), layout="constrained")
grid = figure.add_gridspec(1, 5, width_ratios=[1, 1, 1, 1.7, 1.7])
weights, band = figure.add_subplot(grid[3]), figure.add_subplot(grid[4])
for place, (kind, shape) in enumerate(SHAPES.items()):
    color, modes = plots.COLORS[kind], rh.solve(shape, accuracy=0.05)
    plots.plot_shape(shape, figure.add_subplot(grid[place], projection="3d"), color=color)
    plots.plot_distribution(modes, weights, color=color)
    kappa = rh.mass_opacities(modes, rh.material("SiC"), np.linspace(10, 13, 400), 0.01)
    plots.plot_spectrum(kappa, band, color=color)
weights.set(title="solved once", ylim=(0, 10))
band.set(title="any material: here SiC", yscale="log", ylim=(100, None))
figure.savefig(Path(__file__).with_suffix(".png"), dpi=150)
