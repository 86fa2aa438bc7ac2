# %% [markdown]
# # 00 · Quick start: from a shape to its spectrum
#
# **How does the shape of a dust grain change its spectrum?** You need only basic Python. Choose
# *Run → Run All Cells*; it takes about ten seconds.
#
# A particle much smaller than the wavelength sits in a uniform field. Its answer to that field
# splits into a part that knows only the shape and a part that knows only the material. We work
# out the first part once, and then try any material at almost no cost.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## 1. A shape
#
# This is a sphere with random hills, whose radius varies by 30 %. It has no size yet.

# %%
shape = rh.gaussian_sphere(0.3, correlation_angle_deg=20, seed=1)
plots.plot_shape(shape, color=COLORS["gaussian"]);

# %% [markdown]
# ## 2. Its modes
#
# `solve` covers the shape with triangles and finds the patterns of polarization that it
# supports. Each such mode has a *form factor* $L$ between 0 and 1, which says how strongly the
# pattern opposes itself. It also has a *weight*, which says how strongly light drives it. We ask
# for spectra that are right to 4 %, and `solve` adds triangles until they are.

# %%
grain = rh.solve(shape, accuracy=0.04)
sphere = rh.exact_modes(rh.sphere())
grain

# %% [markdown]
# The weights make up the distribution $\mathcal{P}(L)$. A sphere has all its weight at
# $L = 1/3$. The grain has the same mean, as every particle in random orientation must, but its
# weight is spread widely.

# %%
ax = plots.plot_distribution(grain, color=COLORS["gaussian"], label="rough grain")
ax.axvline(1 / 3, color=COLORS["sphere"], label="sphere")
ax.legend()

assert np.isclose(grain.distribution().mean, 1 / 3)
assert grain.distribution().deviation > 0.15

# %% [markdown]
# ## 3. A spectrum
#
# Now the material and the size enter. Silicon carbide (SiC) has a strong band near 11 µm, and
# is found around carbon stars. `radius` is that of a sphere with the same volume of material.
# All lengths are in µm.

# %%
sic = rh.material("SiC")
wavelength = np.linspace(10, 13.5, 400)
rough = rh.cross_sections(grain, sic, wavelength, radius=0.01)
smooth = rh.cross_sections(sphere, sic, wavelength, radius=0.01)
rough

# %% [markdown]
# Every form factor resonates at a wavelength of its own. So the sphere shows one sharp line, at
# 10.7 µm, while the grain has several, spread over a micron and under half as high.
# Scattering is negligible at this size. The result also knows its own error, from a second,
# coarser solve. That is the pale band around the grain's absorption, seen only at its peaks.

# %%
fig, axes = plt.subplots(1, 2, figsize=(9.5, 3.5), layout="constrained")
for ax, quantity in zip(axes, ["absorption", "scattering"], strict=True):
    plots.plot_spectrum(smooth, ax, quantity=quantity, color=COLORS["sphere"], label="sphere")
    plots.plot_spectrum(rough, ax, quantity=quantity, color=COLORS["gaussian"], label="rough grain")
    ax.set_xlim(10.2, 11.8)
axes[0].legend()

assert abs(wavelength[smooth.absorption.argmax()] - 10.7) < 0.1
assert np.ptp(wavelength[rough.absorption > rough.absorption.max() / 10]) > 0.95
assert smooth.absorption.max() > 2 * rough.absorption.max()
assert 0 < rough.band_error < 0.04
assert np.all(rough.scattering < 1e-3 * rough.absorption)

# %% [markdown]
# ## What we learned
#
# A shape is solved once, and its modes then serve every material and size. An irregular shape
# splits a sharp line into a broad band.
#
# [Notebook 09](09_accuracy_and_speed.ipynb) shows where the error comes from, and what it costs.
# For the physics go on to [notebook 01](01_theory.ipynb), and for your own files to
# [notebook 08](08_your_own_particle.ipynb).
#
# ## Exercises
#
# **1.** Double the radius. By what factors do absorption and scattering grow?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
small, large = (rh.cross_sections(grain, 1.7 + 0.1j, 10, radius) for radius in (0.01, 0.02))
factors = np.array([large.absorption / small.absorption, large.scattering / small.scattering])
assert np.allclose(factors, [8, 64])  # as the volume, and as its square
print(factors)

# %% [markdown]
# **2.** Hold a cigar, `rh.spheroid(0.5)`, in a fixed field (`field=[0, 0, 1]`). Is its line
# redder with the field along it or across it?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
cigar = rh.exact_modes(rh.spheroid(0.5))
along, across = (
    wavelength[rh.cross_sections(cigar, sic, wavelength, 0.01, field=field).absorption.argmax()]
    for field in ([0, 0, 1], [1, 0, 0])
)
assert along > across
print(f"along: {along:.2f} µm, across: {across:.2f} µm")
