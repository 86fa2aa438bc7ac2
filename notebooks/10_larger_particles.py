# %% [markdown]
# # 10 · Larger particles: the paper's conjecture
#
# **Do the equivalent spheroids still work when the particle is no longer small?** Min et al. (2006)
# end by suggesting so, without a test. We make one. You need the equivalent spheroids of
# [notebook 05](05_statistical_approach.ipynb). This one runs in about ten seconds. It needs a
# compiled library that JupyterLite lacks, so run it on your own computer.

# %%
import json
import warnings
from pathlib import Path

import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots

# %% [markdown]
# ## What changes with size
#
# So far, every particle has sat in a uniform field. How good that is depends on the *size
# parameter*
#
# $$x = \frac{2\pi r}{\lambda} ,$$
#
# where $r$ is the radius of a sphere with the same volume. It is the phase by which the wave
# advances over one radius. Inside the material the wave is shorter, and the phase is $|m|x$.
#
# As these approach 1, three things happen. Different parts of the particle are driven out of step.
# The field of its own surface charge takes time to cross it, which weakens the restoring force and
# moves the resonances to the red. And the wave's magnetic field drives loops of current, which
# absorb too. None of this is in the form factors, and the proof of the theorem fails.
#
# But the *result* of the theorem may outlive its proof. If a rough grain absorbs like a certain
# mixture of spheroids when both are small, perhaps it still does when both have grown. That would
# be useful, because a spheroid of any size can be solved quickly, by a method called the
# *T-matrix*.
#
# ## The recipe
#
# Here is our test particle. The discrete-dipole program ADDA has solved the full wave problem for
# it, at several sizes, and the repository holds those results. We use the same cubes and the same
# point dipoles as ADDA did, so that only the effect of size is on trial.

# %%
shape = rh.read_shape("../tests/data/rough_grain.geom")
grain = rh.solve(shape, scheme="point")
ratios, weights = grain.distribution().reduced(3).spheroids()
three = {f"spheroid, weight {w:.2f}": rh.spheroid(a) for a, w in zip(ratios, weights, strict=True)}
plots.compare_shapes({"rough grain": shape} | three);

# %% [markdown]
# Beside it stand its equivalent spheroids. A T-matrix fails for extreme needles and discs, so we
# reduce $\mathcal{P}(L)$ to three moderate ones: a cigar, a nearly round one and a pancake. Each
# gets the grain's volume, and is lit from the side with the field along its axis.
#
# Three are too few to draw a band in detail. So we use them only for the *effect of size*, as a
# factor on the grain's own Rayleigh result. With their weights $w_i$,
#
# $$C_\mathrm{abs} = C_\mathrm{abs}^\mathrm{Rayleigh}\;
# \frac{\sum_i w_i\,C_i^\text{T-matrix}}{\sum_i w_i\,C_i^\mathrm{Rayleigh}} . \tag{1}$$
#
# For a small particle the factor is 1, so (1) loses nothing there. This is what
# `spheroid_absorption` computes.
#
# ## The test
#
# There are two other cheap answers. One keeps the shape and ignores the size: the Rayleigh formula.
# The other keeps the size and ignores the shape: the exact solution for a sphere, known as *Mie
# theory*. **Predict** which of the two is better at $x = 0.1$, and which at $x = 1.5$.
#
# We choose the wavelength $2\pi$, so that the radius equals $x$. The package warns when we go
# beyond its evidence. Here we do so on purpose, and switch that warning off.

# %%
warnings.simplefilter("ignore", rh.SizeWarning)
adda = json.loads(Path("../tests/data/rough_grain.json").read_text())["finite_size"]["values"]
misses = {}
for m in dict.fromkeys(complex(*case["m"]) for case in adda):
    x, truth = np.transpose([(c["x"], c["q_abs"]) for c in adda if complex(*c["m"]) == m])
    answers = {
        "grain, by (1)": rh.spheroid_absorption(grain, m, 2 * np.pi, x),
        "grain, Rayleigh": rh.cross_sections(grain, m, 2 * np.pi, x).absorption,
        "Mie sphere": rh.spheroid_absorption(rh.exact_modes(rh.sphere()), m, 2 * np.pi, x),
    }
    off = {name: 100 * (C / (np.pi * x**2 * truth) - 1) for name, C in answers.items()}
    misses[f"m = {m.real:g} + {m.imag:g}i"] = off
plots.compare_curves(x, misses, marker="o", xlabel="size parameter $x$", ylabel="off by (%)");

# %% [markdown]
# Zero means agreement with ADDA. At the left the Rayleigh formula is right, as it must be, while
# the sphere is over 10 % short: it has the wrong shape, however small it is. Further right the
# Rayleigh formula drifts away, and at the largest size neither can be relied on.
#
# **The conjecture holds up to $x = 0.6$.** That far, the recipe (1) stays within 6 % of ADDA at
# both indices. The other two are each more than 10 % off by then.
#
# **Beyond, it fails.** At $x = 1$ it is more than 6 % off for both, and for $m = 2 + i$ the miss
# grows to 20 % at $x = 1.5$. The other index lands close there, but nothing tells in advance when
# that will happen.
#
# This is evidence from one particle at two indices.
# [Four more particles](../docs/accuracy.md#larger-particles) suggest that compact shapes do as
# well, that open ones such as rings and aggregates do worse, and that nothing is gained inside a
# sharp band. They are still few.
#
# ## A silicate band as grains grow
#
# Here is why astronomers care. Silicate dust has a broad band near 10 µm. In the disc around a
# young star the grains stick together, on their way to becoming planets, and the band changes as
# they grow. We take one oscillator as a stand-in for the material, and divide by the volume, so
# that in the Rayleigh domain all curves would coincide. **Predict** which way the band moves.

# %%
silicate = rh.lorentz(1.55, omega0=980, omega_p=720, gamma=220)
wavelength = np.linspace(7.5, 14, 50)
growth = {
    f"grain, $r$ = {r} µm": rh.spheroid_absorption(grain, silicate, wavelength, r) / (4.19 * r**3)
    for r in (0.01, 0.7, 1.4)
}
plots.compare_curves(wavelength, growth, xlabel="wavelength (µm)", ylabel="$C_{abs}/V$ (1/µm)");

# %% [markdown]
# To the red. The long-wave side rises, because the index is highest there, and the wave inside the
# grain is shortest. A flat, red-shifted band is the usual sign of grown grains. The curve for
# 0.7 µm lies within the tested sizes. That for 1.4 µm lies beyond them, and shows only the trend.
#
# ## What we learned
#
# - The theorem is exact only for small particles.
# - For a compact, rough grain, the equivalent spheroids carry the absorption to a size parameter of
#   about 0.6, well beyond the Rayleigh formula.
# - For anything larger, export the shape with `write_adda`, and solve the full problem.
#
# ## Exercises
#
# **1.** Show that (1) joins the Rayleigh result for small grains. With which power of the radius
# does the relative difference fall?

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# radii = np.array([0.01, 0.02])
# plain = rh.cross_sections(grain, 2 + 1j, 2 * np.pi, radii).absorption
# difference = rh.spheroid_absorption(grain, 2 + 1j, 2 * np.pi, radii) / plain - 1
# print(difference)
# ```
#
# With the square. So halving a particle makes the Rayleigh formula four times better.
#
# </details>

# %% [markdown]
# **2.** Is the success at $x = 0.6$ an accident of taking three spheroids? Try `n_spheroids=4` and
# 6.

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# tries = [rh.spheroid_absorption(grain, 2 + 1j, 2 * np.pi, 0.6, n_spheroids=n) for n in (3, 4, 6)]
# print(np.divide(tries, tries[0]))
# ```
#
# No. They differ by under 2 %.
#
# </details>

# %% [markdown]
# ## Further reading
#
# Bohren and Huffman (1983) derive Mie theory in chapter 4.
# [The method](../docs/method.md#the-size-warning) explains how the package decides that a particle
# is too large.
