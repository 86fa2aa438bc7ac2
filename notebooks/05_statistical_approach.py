# %% [markdown]
# # 05 · The statistical approach
#
# **Can a mixture of simple shapes stand in for irregular particles?** For absorption the
# theorem of [notebook 01](01_theory.ipynb) says yes. We recompute Figure 5 of Min et al.
# (2006), find the mixture, and measure how wrong it is for scattering. It runs in about forty
# seconds.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## Two classic mixtures
#
# The *continuous distribution of ellipsoids* (CDE) takes all $L_1 + L_2 + L_3 = 1$ as equally
# likely. Integrating over the other two form factors leaves
#
# $$\mathcal{P}(L) = 2(1 - L) .$$
#
# The *distribution of hollow spheres* (DHS) takes all hollow fractions as equally likely. The
# two modes of [notebook 02](02_validation.ipynb) then sweep out
#
# $$\mathcal{P}(L) = \tfrac32\,|2 - 3L| \quad \text{for } L \le \tfrac13 \text{ or } L \ge
# \tfrac23,
# \quad \text{and 0 between.}$$
#
# ## Figure 5

# %%
rough = [rh.gaussian_sphere(0.7, 10, seed=seed) for seed in range(10)]
fluffy = [rh.fractal_aggregate(1000, 1.8, seed=seed) for seed in range(10)]
ensembles = {
    "gaussian": rh.solve_ensemble(rough, 3000, scheme="point"),
    "aggregate": rh.solve_ensemble(fluffy, scheme="monomer"),
}
P = {name: ensemble.distribution() for name, ensemble in ensembles.items()}
P |= {"cde": rh.cde(), "dhs": rh.dhs()}
labels = {"gaussian": "σ = 0.7", "aggregate": "$D_f$ = 1.8", "cde": "CDE", "dhs": "DHS"}

fig, ax = plt.subplots(figsize=(7, 4), layout="constrained")
for name, style in zip(P, ["-", "-", ":", "--"], strict=True):
    plots.plot_distribution(P[name], ax, color=COLORS[name], linestyle=style, label=labels[name])
ax.set_xlim(0, 1)
ax.legend();

# %% [markdown]
# The table gives the distances between them. The paper's claims all hold. The Gaussian spheres
# are remarkably close to the CDE, which may be why the CDE fits real dust so well. The DHS
# leaves the middle third empty, and puts a fifth of its weight above $L = 0.8$, where the
# particles have next to none.

# %%
print(" " * 10, *(f"{name:>9}" for name in P))
for name in P:
    print(f"{name:10}", *(f"{P[name].distance(other):9.3f}" for other in P.values()))

assert P["gaussian"].distance(P["cde"]) < 0.035 < P["gaussian"].distance(P["dhs"]) / 3
assert np.isclose(P["dhs"].cdf(0.334), P["dhs"].cdf(0.666))
assert 1 - P["dhs"].cdf(0.8) > 0.2
assert all(1 - P[name].cdf(0.8) < 0.03 for name in ensembles)

# %% [markdown]
# ## The equivalent spheroids
#
# Each $L$ belongs to one spheroid with the field along its axis. A change of variable gives the
# distribution of their aspect ratios,
#
# $$\mathcal{P}(a/b) = \mathcal{P}(L)\,\frac{\mathrm{d}L}{\mathrm{d}(a/b)} .$$
#
# We multiply it by $a/b$, so that on a logarithmic axis equal areas are equal weights.

# %%
ratio = np.geomspace(0.02, 50, 500)
fig, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
for name, style in zip(P, ["-", "-", ":", "--"], strict=True):
    density = ratio * P[name].aspect_ratio_density(ratio)
    ax.semilogx(ratio, density, style, color=COLORS[name], label=labels[name])
ax.set(xlabel="aspect ratio $a/b$", ylabel=r"$(a/b)\,\mathcal{P}(a/b)$", ylim=(0, None))
ax.legend();

# %% [markdown]
# `spheroids` lists them. We compute each from its closed form, and the mixture absorbs exactly
# as the aggregate does, even in the SiC band.

# %%
aggregate = ensembles["aggregate"].members[0].distribution()
ratios, weights = aggregate.spheroids()
m = rh.material("SiC").refractive_index(np.linspace(10, 13.5, 50))
each = [rh.exact_modes(rh.spheroid(ratio)).polarizability(m)[:, 2, 2] for ratio in ratios]

assert np.allclose(weights @ each, aggregate.polarizability(m))

# %% [markdown]
# ## Equal absorption, unequal scattering
#
# For ellipsoids, scattering follows from absorption, whatever their shapes:
#
# $$C_\mathrm{sca} = \frac{k^3 V\,|m^2 - 1|^2}{6\pi\,\mathrm{Im}\,m^2}\;C_\mathrm{abs} .$$
#
# The paper notes that other particles need not obey this, and leaves open by how much. The
# difference has one sign. Absorption measures the *mean square* of the polarization inside the
# particle, and so does the formula above. True scattering measures the *square of its mean*,
# which is never larger. They are equal only where the polarization is uniform, as in an
# ellipsoid.

# %%
n, k = np.linspace(0.05, 3, 60), np.linspace(0.01, 3, 61)
m = n + 1j * k[:, None]

fig, axes = plt.subplots(1, 2, figsize=(8.5, 3.9), layout="constrained")
excess, levels = {}, [1, 1.03, 1.1, 1.3, 2, 3, 10, 30]
colors = plt.cm.viridis(np.linspace(0, 1, len(levels)))
for ax, (name, ensemble) in zip(axes, ensembles.items(), strict=True):
    tensors = np.array([member.polarizability(m) for member in ensemble.members])
    true = np.mean(np.sum(np.abs(tensors) ** 2, axis=(-2, -1)), axis=0) / 3
    excess[name] = P[name].mean_square_polarizability(m) / true
    filled = ax.contourf(n, k, excess[name], levels, colors=colors, extend="max")
    ax.set(title=labels[name], xlabel="Re $m$", ylabel="Im $m$", aspect="equal")
fig.colorbar(filled, label="spheroids' scattering / true scattering", ticks=levels, format="%g");

# %% [markdown]
# The spheroids scatter too much everywhere. For a glassy material, with $m$ near 1.5, the
# excess is under 6 %. Among the resonances it is a factor of more than ten.

# %%
glassy = np.abs(m - 1.5) < 0.05
for name, factor in excess.items():
    print(f"{name:10} {factor[glassy].max():.3f} near m = 1.5, and at most {factor.max():.1f}")
    assert factor.min() >= 1 and factor[glassy].max() < 1.06 and factor.max() > 10

# %% [markdown]
# ## What we learned
#
# $\mathcal{P}(L)$ is all that absorption knows of a shape, and the CDE is a good guess at it
# for very rough grains. It does not fix scattering: a `Distribution` gives an upper bound, and
# `Modes` or an `Ensemble` the true value.
#
# ## Exercises
#
# **1.** The DHS is often cut off at a hollow fraction below 1. Which cut-off comes closest to
# the Gaussian spheres? Does it beat the CDE?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
cuts = np.linspace(0.1, 1, 19)
distances = [P["gaussian"].distance(rh.dhs(cut)) for cut in cuts]
print(f"Best at {cuts[np.argmin(distances)]:.2f}, with the distance {min(distances):.3f}. No.")
assert min(distances) > P["gaussian"].distance(P["cde"])

# %% [markdown]
# **2.** How many spheroids does it take to match the CDE to 0.1 % at $m = 2 + i$? Use
# `reduced(n)`, which keeps the first $2n$ moments.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
exact = rh.cde().polarizability(2 + 1j)
errors = {n: abs(rh.cde().reduced(n).polarizability(2 + 1j) / exact - 1) for n in range(1, 9)}
needed = min(n for n, error in errors.items() if error < 1e-3)
assert needed <= 5
print(f"{needed} spheroids, with a/b =", rh.cde().spheroids(needed)[0].round(2))
