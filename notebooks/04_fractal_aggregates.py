# %% [markdown]
# # 04 · Fractal aggregates
#
# **Does a fluffy aggregate absorb like the spheres that it is made of?** We recompute Figure 4
# of Min et al. (2006), and then test its claims with the contacts resolved. Read
# [notebook 03](03_gaussian_spheres.ipynb) first. This one runs in about two minutes.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## The scaling law
#
# An aggregate of $N$ monomers with the radius $a$, at the positions $\mathbf{r}_i$, is fractal if
#
# $$N = k_f \left(\frac{R_g}{a}\right)^{D_f}, \qquad
# R_g^2 = \frac1N \sum_i |\mathbf{r}_i - \bar{\mathbf{r}}|^2 .$$
#
# A chain has the fractal dimension $D_f = 1$, and a ball has 3. We add monomers one by one,
# each at a place that keeps the law. The paper sets $k_f = 2$ but states neither $N$ nor how
# many dipoles make a monomer. We choose 1000 monomers, with one dipole each.

# %%
dimensions = [2.8, 2.4, 1.8, 1.2]
shapes = {
    D: [rh.fractal_aggregate(1000, D, 2, seed=seed) for seed in range(10)] for D in dimensions
}
ensembles = {D: rh.solve_ensemble(shapes[D], scheme="monomer") for D in dimensions}
P = {D: ensemble.distribution() for D, ensemble in ensembles.items()}

# %% [markdown]
# We measure $R_g$ as the aggregates grow. The paper says that the law holds exactly at every
# step, and it does for three of the four. **It does not hold for $D_f = 2.8$**, which at first
# asks for a tighter packing than the method can find. Those monomers take the nearest free
# place, and the aggregate catches up after a few hundred.

# %%
N = np.arange(2, 1001)
fig, (growth, miss) = plt.subplots(1, 2, figsize=(10, 3.5), layout="constrained")
for D, style in zip(dimensions, ["-", "--", "-.", ":"], strict=True):
    gyration = np.sqrt([shapes[D][0].centers[:n].var(axis=0).sum() for n in N])
    error = gyration / (N / 2) ** (1 / D) - 1
    growth.loglog(N, gyration, style, color=COLORS["aggregate"], label=f"$D_f$ = {D}")
    miss.semilogx(N, 100 * error, style, color=COLORS["aggregate"])
    assert abs(error[-1]) < 0.005
    assert error.max() > 0.01 if D == 2.8 else np.abs(error).max() < 1e-6
growth.set(xlabel="monomers $N$", ylabel="$R_g/a$")
miss.set(xlabel="monomers $N$", ylabel="$R_g$ above the law (%)")
growth.legend();

# %% [markdown]
# ## Figure 4
#
# The rows are as in Figure 3. Each aggregate is scaled to fill its frame.

# %%
fig = plt.figure(figsize=(11, 8), layout="constrained")
pictures, curves, maps = fig.subfigures(3, 1, height_ratios=[1, 0.9, 1.05])
columns = zip(
    dimensions,
    pictures.subplots(1, 4, subplot_kw={"projection": "3d"}),
    curves.subplots(1, 4, sharey=True),
    maps.subplots(1, 4, sharey=True),
    strict=True,
)
for D, picture, curve, plane in columns:
    plots.plot_shape(shapes[D][0], picture, color=COLORS["aggregate"]).set_title(f"$D_f$ = {D}")
    plots.plot_distribution(P[D], curve, color=COLORS["aggregate"]).label_outer()
    plots.plot_contours(P[D], plane, colorbar=D == 1.2).label_outer()

# %% [markdown]
# *The prefactor matters little*, says the paper, and that holds well. At $D_f = 1.8$, taking $k_f$
# to 1.3 or 2.7 moves the distribution by under 0.003.

# %%
for prefactor in (1.3, 2.7):
    others = [rh.fractal_aggregate(1000, 1.8, prefactor, seed=seed) for seed in range(3)]
    distance = rh.solve_ensemble(others, scheme="monomer").distribution().distance(P[1.8])
    print(f"k_f = {prefactor}: {distance:.4f} from k_f = 2")
    assert distance < 0.003

# %% [markdown]
# ## What one dipole per monomer misses
#
# Where two spheres touch, charge piles up on both sides of the contact, and one dipole cannot show
# that. The multipole scheme can. We give it one aggregate of 100 monomers for each $D_f$, and two
# Gaussian spheres to the surface scheme for comparison.

# %%
small = {D: rh.fractal_aggregate(100, D, seed=0) for D in dimensions}
single = {D: rh.solve(small[D], scheme="monomer").distribution() for D in dimensions}
true = {D: rh.solve(small[D], order=6, tolerance=0.03).distribution() for D in dimensions}
rough = {
    sigma: rh.solve(rh.gaussian_sphere(sigma, seed=0), n_triangles=3000).distribution()
    for sigma in (0.1, 0.3)
}

fig, axes = plt.subplots(1, 4, figsize=(11, 2.9), sharey=True, layout="constrained")
for ax, D in zip(axes, dimensions, strict=True):
    plots.plot_distribution(single[D], ax, color=COLORS["other"], label="one dipole")
    plots.plot_distribution(true[D], ax, color=COLORS["aggregate"], label="converged")
    ax.set(title=f"$D_f$ = {D}", xlim=(0, 0.8))
    ax.label_outer()
axes[-1].legend();

# %% [markdown]
# The contacts spread the weight down to $L = 0$, at every $D_f$. Now we can test the paper's two
# other claims.
#
# ## Does the sphere's resonance vanish?
#
# *Compact aggregates resemble a sphere, and the resonance at $m = i\sqrt2$ goes as $D_f$ falls.*
# We take the absorption just beside that index, as a share of the sphere's.

# %%
sphere, resonant = rh.exact_modes(rh.sphere()).distribution(), 0.1 + 1.41j
peak = sphere.polarizability(resonant).imag
shares = np.array(
    [[one[D].polarizability(resonant).imag / peak for one in (single, true)] for D in dimensions]
)
for D, (one, converged) in zip(dimensions, shares, strict=True):
    print(f"D_f = {D}: {one:.0%} with one dipole for each monomer, {converged:.0%} converged")

assert np.all(np.diff(shares[:, 0]) < 0) and 0.45 < shares[-1, 0] / shares[0, 0] < 0.55
assert np.all(np.abs(shares[:, 1] - 0.29) < 0.045)

# %% [markdown]
# **It does not vanish, and $D_f$ hardly matters.** With one dipole for each monomer the resonance
# halves from the most compact to the most open aggregate. That trend is mostly the scheme's own. In
# truth all four keep a quarter to a third of the sphere's absorption there. Even the most compact
# is nothing like a sphere, because it is full of contacts.
#
# ## Do aggregates absorb like Gaussian spheres?
#
# The paper finds them much alike. Here is a fluffy aggregate beside two Gaussian spheres, in the
# band of silicon carbide.

# %%
wavelength = np.linspace(10, 13.5, 400)
sic = rh.material("SiC").refractive_index(wavelength)
fig, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
band = true[1.8].polarizability(sic).imag
ax.plot(wavelength, band, color=COLORS["aggregate"], label="$D_f$ = 1.8")
for sigma, style in ((0.1, "-"), (0.3, ":")):
    band = rough[sigma].polarizability(sic).imag
    ax.plot(wavelength, band, style, color=COLORS["gaussian"], label=f"σ = {sigma}")
    ours = true[1.8].polarizability(sic).imag
    assert np.abs(band - ours).sum() > 0.7 * ours.sum()
ax.set(xlabel="wavelength (µm)", ylabel=r"Im $\alpha/V$ in SiC")
ax.legend()

mild = [one.polarizability(1.7 + 0.1j).imag for one in (rough[0.1], true[1.8], rough[0.3])]
assert 0.96 < mild[0] / mild[1] < 1 and 1.1 < mild[2] / mild[1] < 1.16

# %% [markdown]
# **Not in a sharp band**, where both are over 70 % off. The aggregate has a narrow core and a long
# red wing, which comes from its contacts. At the mild index $1.7 + 0.1i$, the slightly rough sphere
# is within 4 % of the aggregate, and the rougher one absorbs 13 % more.
#
# ## Soot
#
# The usual estimate for soot adds up the monomers, as if each were alone. At $m = 1.95 + 0.79i$,
# how far does that fall short?

# %%
soot = 1.95 + 0.79j
right = {D: true[D].polarizability(soot).imag for D in dimensions}
short = {
    D: [1 - one.polarizability(soot).imag / right[D] for one in (sphere, single[D])]
    for D in dimensions
}
for D, (alone, dipoles) in short.items():
    print(f"D_f = {D}: lone monomers {alone:.0%} short, coupled dipoles {dipoles:.0%} short")

assert np.allclose(short[1.8], [0.17, 0.09], atol=0.005) and true[1.8].error(soot) < 1e-3

# %% [markdown]
# Fresh soot has $D_f$ near 1.8. There the sum of the monomers is 17 % short, and coupling them as
# dipoles still leaves it 9 % short. The rest is absorbed near the contacts.
#
# ## Try it

# %%
rh.widgets.shape_explorer("aggregate")

# %% [markdown]
# ## What we learned
#
# An aggregate's form factors are set mostly by each monomer's contacts, so $k_f$ hardly matters,
# and $D_f$ little. One dipole for each monomer misses those contacts, and `accuracy=` resolves
# them.
#
# ## Exercises
#
# **1.** If only near neighbours count, size should not. Compare 100 monomers with 1000, at
# $D_f = 1.8$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
hundreds = [rh.fractal_aggregate(100, 1.8, seed=seed) for seed in range(10)]
distance = rh.solve_ensemble(hundreds, scheme="monomer").distribution().distance(P[1.8])
assert distance < 0.005
print(f"They are {distance:.4f} apart.")

# %% [markdown]
# **2.** Pull the monomers apart to twice their distances, with `rh.sphere_cluster`. By what
# factor does the deviation of $L$ fall?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
apart = rh.solve(rh.sphere_cluster(2 * small[1.8].centers, 1), scheme="monomer").distribution()
assert np.isclose(single[1.8].deviation / apart.deviation, 8)
print("By 8, as a dipole's field falls with the cube of the distance.")
