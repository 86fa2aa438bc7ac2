# %% [markdown]
# # 09 · Accuracy and speed
#
# **How wrong is my spectrum, and how can a program know?** We turn the knobs of each method until
# it fails, see how a result estimates its own error, and end with a guide to choosing. Read
# [notebook 02](02_validation.ipynb) first. This one runs in about half a minute. It is too heavy
# for JupyterLite, so run it on your own computer.

# %%
import warnings

import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots

# %config InlineBackend.figure_format = "retina"

# %% [markdown]
# ## Measuring an error
#
# A computer must cut a smooth particle into a finite number of pieces: cubes on a lattice, or
# triangles on its surface. What it solves is that cut-up particle, and the difference from the real
# one is our error.
#
# To measure it we need a particle whose answer is exact, so we take an ellipsoid. For a whole
# spectrum we want one number. We add up the misses of the absorption at all wavelengths, whatever
# their sign, and divide by the summed absorption. That is the *band error*:
#
# $$\text{band error} = \frac{\sum |\mathrm{Im}\,\alpha - \mathrm{Im}\,\alpha_\mathrm{true}|}
# {\sum \mathrm{Im}\,\alpha_\mathrm{true}} . \tag{1}$$
#
# It is a stern measure. A narrow peak of the right height, shifted by its own width, is about 100 %
# off.

# %%
shape, ring = rh.ellipsoid(1, 2, 3), rh.torus(4, 1)
exact = rh.exact_modes(shape).distribution()
plots.compare_shapes({"ellipsoid": shape, "ring, for later": ring})


def percent_off(P, m):
    true = exact.polarizability(m).imag
    return 100 * np.abs(P.polarizability(m).imag - true).sum() / true.sum()

# %% [markdown]
# ## More pieces
#
# We try three *schemes*. The *point* scheme has a dipole in each cube, as in the paper. The
# *smooth* scheme has the same lattice, but allows for cubes that the surface cuts. The *surface*
# scheme has triangles.

# %%
plots.sketch("schemes");

# %% [markdown]
# A lattice errs in the cubes at the surface. Of $N$ cubes in all, about $N^{2/3}$ lie there, so
# their share falls as $N^{-1/3}$. **Predict** how many times more cubes it takes to halve the
# error. We test a mild index, a metal's, and the sharp band of silicon carbide.

# %%
wavelength = np.linspace(10, 13.5, 400)
sic = rh.material("SiC").refractive_index(wavelength)
cases = {"m = 1.7 + 0.1i": 1.7 + 0.1j, "m = 10 + 10i": 10 + 10j, "SiC band": sic}
counts = [250, 500, 1000, 2000, 4000]
solved = {
    "surface": [rh.solve(shape, n_triangles=n).distribution() for n in counts],
    "smooth": [rh.solve(shape, 8 * n, scheme="smooth").distribution() for n in counts],
    "point": [rh.solve(shape, 8 * n, scheme="point").distribution() for n in counts],
}
errors = {
    name: {scheme: [percent_off(P, m) for P in runs] for scheme, runs in solved.items()}
    for name, m in cases.items()
}
labels = {"xlabel": "triangles, or cubes over 8", "ylabel": "error (%)", "xticks": counts}
plots.compare_curves(counts, errors, marker="o", xscale="log", yscale="log", **labels);

# %% [markdown]
# The argument says eight times, and for the smooth lattice that is about right in all three panels:
# eight times the cubes divide its error by two to three. The point scheme gains no more than that,
# and from a worse start. With 32,000 cubes it is still over 20 % off in the band. At that rate,
# each further digit costs a thousand times the cubes.
#
# The triangles are in another class. Eight times as many divide the error by more than ten, and 500
# of them beat either lattice at its largest. Compare the three panels, too. For the mild index
# every scheme is good enough. An error is never a property of the method alone; it depends on the
# material.
#
# ## Where a lattice fails
#
# So let us map it over all materials, for the smooth lattice with 3000 cubes. That is what a bare
# `solve(shape)` gives you. **Predict** where it is worst.

# %%
lattice = rh.solve(shape).distribution()
m = np.linspace(0.1, 10, 100) + 1j * np.linspace(0.02, 10, 101)[:, None]
true = exact.polarizability(m).imag
maps = {
    "true error": 100 * abs(lattice.polarizability(m).imag / true - 1),
    "its own estimate": 100 * lattice.error(m) / true,
}
plots.compare_maps(m, maps, [0.3, 1, 3, 10, 30, 100], "error of the absorption (%)");

# %% [markdown]
# Look at the left panel first. For insulators, with $|m|$ below 3 and $\mathrm{Re}\,m$ above 1, the
# error is under 2 %. It grows with $|m|$, and is worst near the imaginary axis. The steps of the
# lattice move a trace of weight to form factors that the ellipsoid does not have. A material that
# resonates with those absorbs where the true particle hardly does. That trace is under 2 % of the
# weight. Take it away, and the worst errors go with it.
#
# ## The twin
#
# The right panel was made without knowing the answer. Every solve is done twice, the second time
# with coarser pieces. We call that second result the *twin*. It is made so that its error is about
# twice that of the first. If both err in the same direction, their difference is then about the
# first one's error. That is what `error(m)` returns, as an error of $\mathrm{Im}\,\alpha/V$.
#
# For this particle the estimate is on the cautious side. Over nine tenths of the map it lies
# between half and four times the truth. It is a measurement and no guarantee: if a feature is too
# fine for both solves, both miss it alike. `cross_sections` warns when the estimate passes 5 %.
# Here we catch such a warning, to read it.

# %%
with warnings.catch_warnings(record=True, action="always") as caught:
    rh.cross_sections(lattice, 10 + 10j, wavelength=1000, radius=1)
print(*(warning.message for warning in caught))

# %% [markdown]
# ## Let the program refine
#
# With an estimate in hand, the program can turn the knob itself. `accuracy=` picks a scheme, and
# refines it until the estimated band error (1) is below what you ask for. We try it on the ring,
# for which there is no simple formula. The pale fringe around each curve is its estimated error.

# %%
rings = {"bare solve": rh.solve(ring), "accuracy=0.005": rh.solve(ring, accuracy=0.005)}
with warnings.catch_warnings(action="ignore", category=rh.LatticeWarning):
    spectra = {name: rh.cross_sections(one, sic, wavelength, 0.01) for name, one in rings.items()}
plots.compare_spectra(spectra, xlim=(10, 12.6));

# %% [markdown]
# The lattice blurs and shifts the ring's lines, and is over 40 % off; its wide fringe admits as
# much. The refined result is a hundred times better, and took a few seconds.
#
# ## What stays hard
#
# At a perfectly sharp edge the charge per area is infinite, and a whole range of modes resonates,
# each with its charge closer to the edge than the last. No mesh resolves them all. Compare the
# estimated errors of a sharp and a rounded cube, with equally many triangles.

# %%
cubes = {f"rounding={r}": rh.box(1, 1, 1, rounding=r) for r in (0, 0.2)}
plots.compare_shapes(cubes)
for name, cube in cubes.items():
    P = rh.solve(cube, n_triangles=2000).distribution()
    shares = [P.error(m).sum() / P.polarizability(m).imag.sum() for m in (sic, 3 + 1j)]
    print(f"{name}: {shares[0]:.1%} in the SiC band, and {shares[1]:.2%} at m = 3 + 1i")

# %% [markdown]
# Outside a band the edges do no harm. Inside, the sharp cube stays uncertain, and the fault is the
# question's: no real edge is sharp, and the spectrum truly depends on how round it is. Give
# `rounding=` the radius that your edges have. Long spikes and narrow gaps are hard too. Where
# `accuracy=` runs out of time or memory, it returns its best and says so.
#
# ## Which scheme, and when
#
# | your case | use |
# | --- | --- |
# | a spectrum to trust | `solve(shape, accuracy=0.02)`, which picks the scheme |
# | one known material | add `m=`, with its indices: a mild one needs far less work |
# | a quick look, at a mild index or in a broad band | a bare `solve(shape)`: 3000 smooth dipoles |
# | an ellipsoid or a hollow sphere | `exact_modes`, which `accuracy=` picks too |
# | spheres that touch or are apart | `accuracy=`, which then works with the spheres' own modes |
# | a scan made of cubes, or many spheres that overlap | the smooth lattice, and `extrapolate` |
# | a particle that is not quite small | add `finite_size=True` |
# | a crystal | add `anisotropic=True` |
# | the paper's numbers, or a comparison with a discrete-dipole program | `scheme="point"` |
#
# The time is all in `solve`; a spectrum is then a short sum. A lattice's time grows with the cubes
# in a box around the particle, and a surface's as $n^2$ to $n^3$ for $n$ triangles.
#
# ## What we learned
#
# - A lattice converges slowly. It serves mild indices, and triangles serve resonant bands.
# - A result estimates its error from a coarser twin, for each material anew.
# - `accuracy=` refines until that estimate is small enough.
#
# ## Exercises
#
# **1.** If an error falls in a known way, one can follow the trend to cubes of no size.
# `rh.extrapolate(shape, m)` does so, from five lattices. Try it on a conducting cube, whose
# published polarizability is 3.644305.

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# limit = rh.extrapolate(rh.box(1, 1, 1), np.inf)
# print(limit.polarizability[0, 0].real, "±", limit.error[0, 0])
# ```
#
# It is right to a part in a thousand, and the truth lies within its bar. A bare solve is almost 1 %
# off.
#
# </details>

# %% [markdown]
# **2.** A second error comes from stopping the Lanczos method of [notebook 01](01_theory.ipynb)
# early. `tolerance=` sets it. How much does `tolerance=1e-4` change the ellipsoid's lattice in the
# SiC band? Is it worth it?

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# tight = rh.solve(shape, tolerance=1e-4).distribution()
# print(percent_off(lattice, sic), percent_off(tight, sic))
# ```
#
# By well under 1 %, while the lattice itself is about 6 % off. It is no use solving the wrong
# particle more exactly.
#
# </details>

# %% [markdown]
# ## Further reading
#
# [Accuracy and speed](../docs/accuracy.md) has the measured errors and times, beside those of other
# programs. [The method](../docs/method.md#the-twin) says how each twin is chosen.
