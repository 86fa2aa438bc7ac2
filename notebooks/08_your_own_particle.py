# %% [markdown]
# # 08 · Your own particle
#
# **How do I get from my files to an opacity table?** Three lines do it. We make small example
# files first, so replace their names with yours. You need the
# [quick start](00_quickstart.ipynb). It runs in about ten seconds.

# %%
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import trimesh

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

scratch = tempfile.TemporaryDirectory()
folder = Path(scratch.name)

# %% [markdown]
# ## Three example files
#
# A mesh, as from a scanner or a CAD program; a list of spheres, as from an aggregation code;
# and optical constants, as from a spreadsheet. The constants are a made-up mineral's.

# %%
corners = np.random.default_rng(3).normal(size=(14, 3)) * [1.6, 1, 0.7]
trimesh.convex.convex_hull(corners).export(folder / "chip.stl")

centers = 20 * rh.fractal_aggregate(25, 2.2, seed=1).centers  # in nm; the unit never matters
np.savetxt(folder / "soot.dat", np.column_stack([centers, np.full(25, 20)]))

nm = np.geomspace(5000, 30_000, 400)
m = rh.lorentz(1.6, [950, 520], [650, 400], [70, 50]).refractive_index(nm / 1000)
columns = np.column_stack([nm, m.real, m.imag])
np.savetxt(folder / "mineral.csv", columns, "%.6g", ",", header="wavelength (nm),n,k", comments="")

# %% [markdown]
# ## The three lines
#
# Files are recognised by their content. [The list of formats](../docs/formats.md) has them all.

# %%
chip = rh.solve(rh.read_shape(folder / "chip.stl"), scheme="surface")
mineral = rh.read_material(folder / "mineral.csv", density=3.3)
rh.write_radmc3d(folder / "dustkappa_chip.inp", chip, mineral, np.geomspace(6, 28, 200), radius=0.1)

# %% [markdown]
# The result is ready for RADMC-3D, and its header says how it was made.

# %%
lines = (folder / "dustkappa_chip.inp").read_text().splitlines()
print(*lines[:14], "...", sep="\n")

assert [line for line in lines if not line.startswith("#")][:2] == ["2", "200"]

# %% [markdown]
# ## Look at what was read
#
# A picture is the quickest check of a shape file. The sphere list had no header, so the reader
# found the radius column by testing which choice makes the spheres touch.

# %%
soot = rh.read_shape(folder / "soot.dat")
assert np.all(soot.radii == 20)

fig = plt.figure(figsize=(11, 3.4), layout="constrained")
ax, wavelength = fig.add_subplot(1, 4, (3, 4)), np.geomspace(6, 28, 200)
shapes = [(rh.read_shape(folder / "chip.stl"), "other", "mesh"), (soot, "aggregate", "sphere list")]
for place, (shape, kind, label) in enumerate(shapes, start=1):
    plots.plot_shape(shape, fig.add_subplot(1, 4, place, projection="3d"), color=COLORS[kind])
    kappa = rh.mass_opacities(rh.solve(shape), mineral, wavelength, radius=0.1)
    plots.plot_spectrum(kappa, ax, color=COLORS[kind], label=label)
ax.legend();

# %% [markdown]
# ## When a file leaves a question open
#
# A reader never guesses a unit from the size of the numbers. It stops, and names the keyword
# that settles the matter.

# %%
np.savetxt(folder / "bare.txt", columns)
try:
    rh.read_material(folder / "bare.txt")
except rh.FileFormatError as error:
    print(str(error).replace(scratch.name, "..."))

again = rh.read_material(folder / "bare.txt", unit="nm")
assert np.isclose(again.refractive_index(10), mineral.refractive_index(10), rtol=1e-4)

# %% [markdown]
# ## A crystal's three axes
#
# A crystal has other constants along each of its axes. The usual recipe computes three
# isotropic particles, one for each axis, and takes a third of each opacity. Pass a list of
# materials for that.
#
# **This is an approximation.** It is exact for a sphere. In any other shape the field inside
# turns away from the applied one, and so mixes the axes; the method here holds for isotropic
# materials only.

# %%
axes = [rh.lorentz(1.6, omega0, 500, 15, density=3.3) for omega0 in (850, 900, 980)]
wavelength = np.linspace(8.5, 13, 400)
each = [rh.mass_opacities(chip, axis, wavelength, radius=0.02) for axis in axes]
crystal = rh.mass_opacities(chip, axes, wavelength, radius=0.02)

fig, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
for kappa, name, style in zip(each, "xyz", [":", "--", "-."], strict=True):
    plots.plot_spectrum(kappa, ax, color="0.7", linestyle=style, label=f"{name} axis")
plots.plot_spectrum(
    crystal, ax, color=COLORS["other"], linewidth=2.5, label="one third of each"
).legend()

assert np.allclose(crystal.absorption, sum(kappa.absorption for kappa in each) / 3)

# %% [markdown]
# ## Keep and share
#
# Saved modes serve any later material without a new solve. The ADDA file lets you go on at
# finite size.

# %%
chip.save(folder / "chip.npz")
rh.write_csv(folder / "crystal.csv", crystal)
rh.write_adda(folder / "soot.geom", soot, n_dipoles=10_000)

assert np.array_equal(rh.load(folder / "chip.npz").weights, chip.weights)
rh.read_shape(folder / "soot.geom")

# %% [markdown]
# ## What we learned
#
# `read_shape`, `read_material` and `write_radmc3d` are the whole path. Before you publish a
# number, look at its `error`; [notebook 09](09_accuracy_and_speed.ipynb) says how to lower it.
#
# ## Exercises
#
# **1.** Tomography gives voxels. Save a boolean array of a ball as `.npy`, read it, and compare
# it with a sphere at $m = 1.7 + 0.1i$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
np.save(folder / "scan.npy", np.sum((np.indices((20, 20, 20)) - 9.5) ** 2, axis=0) < 90)
scanned = rh.solve(rh.read_shape(folder / "scan.npy")).distribution().polarizability(1.7 + 0.1j)
excess = scanned.imag / rh.exact_modes(rh.sphere()).polarizability(1.7 + 0.1j)[0, 0].imag - 1
assert 0 < excess < 0.02
print(f"The steps of the voxels add {excess:.1%} to the absorption.")

# %% [markdown]
# **2.** We wrote the table for a radius of 0.1 µm. Does the absorption per gram depend on that?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
kappa = rh.mass_opacities(chip, mineral, 10, radius=[0.001, 0.1])
assert np.isclose(*kappa.absorption)
print("Not in the Rayleigh domain. Only the scattering does.")
scratch.cleanup()
