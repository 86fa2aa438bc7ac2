# %% [markdown]
# # 04 · Fractal aggregates
#
# **Does a fluffy aggregate absorb like the spheres that it is made of?** We recompute Figure 4
# of Min et al. (2006). Read [notebook 03](03_gaussian_spheres.ipynb) first. This one runs in
# about a minute and a half.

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
# ## The paper's claims
#
# *Compact aggregates resemble a sphere, and the resonance at $m = i\sqrt2$ goes as $D_f$
# falls.* The trend holds. With one dipole to a monomer the resonance **does not vanish**: it
# splits into the modes along and across the chains, and halves in strength.

# %%
sphere = rh.exact_modes(rh.sphere()).distribution()
distances = [P[D].distance(sphere) for D in dimensions]
strengths = [P[D].polarizability(0.1 + 1.41j).imag for D in dimensions]
for D, distance, strength in zip(dimensions, distances, strengths, strict=True):
    print(f"D_f = {D}: {distance:.3f} from a sphere; Im α/V = {strength:4.1f} at the resonance")

assert np.all(np.diff(distances) > 0) and np.all(np.diff(strengths) < 0)
assert 0.4 < strengths[-1] / strengths[0] < 0.6

# %% [markdown]
# *The prefactor matters little.* This holds well. At $D_f = 1.8$, taking $k_f$ to 1.3 or 2.7
# moves the distribution by under 0.003.

# %%
for prefactor in (1.3, 2.7):
    others = [rh.fractal_aggregate(1000, 1.8, prefactor, seed=seed) for seed in range(10)]
    distance = rh.solve_ensemble(others, scheme="monomer").distribution().distance(P[1.8])
    print(f"k_f = {prefactor}: {distance:.4f} from k_f = 2")
    assert distance < 0.003

# %% [markdown]
# *Aggregates and Gaussian spheres absorb much alike.* **This holds only for slight roughness.**
# Our fluffy aggregates are close to $\sigma = 0.1$, and over three times further from
# $\sigma = 0.5$.

# %%
slight, strong = (
    rh.solve(rh.gaussian_sphere(sigma, seed=0), scheme="point").distribution().distance(P[1.8])
    for sigma in (0.1, 0.5)
)
print(f"D_f = 1.8 is {slight:.3f} from σ = 0.1, and {strong:.3f} from σ = 0.5")
assert 3 * slight < strong

# %% [markdown]
# ## What one dipole per monomer misses
#
# Where two spheres touch, the field crowds into the gap, and one dipole cannot show that. We
# resolve an aggregate of 20 monomers with 1500 cells each. Its distribution reaches far lower
# form factors. That adds about 5 % to the absorption of a weak material, and over a quarter at
# $m = 3 + i$.

# %%
small = rh.fractal_aggregate(20, 1.8, seed=1)
single = rh.solve(small, scheme="monomer").distribution()
resolved = rh.solve(small, 30_000).distribution()

fig = plt.figure(figsize=(9.5, 3.5), layout="constrained")
plots.plot_shape(small, fig.add_subplot(1, 3, 1, projection="3d"), color=COLORS["aggregate"])
ax = fig.add_subplot(1, 3, (2, 3))
plots.plot_distribution(single, ax, color=COLORS["other"], label="one dipole per monomer")
plots.plot_distribution(resolved, ax, color=COLORS["aggregate"], label="resolved").legend()

m = np.array([1.7 + 0.1j, 3 + 1j])
gain = resolved.polarizability(m).imag / single.polarizability(m).imag - 1
assert 0.03 < gain[0] < 0.07 and gain[1] > 0.25
assert resolved.cdf(0.1) > 0.03 > 10 * single.cdf(0.1)

# %% [markdown]
# The peak near $L = 1/3$ survives, so resolving the contacts does not rescue the two claims
# that fell short. The paper may have put its aggregates on a lattice of 3000 dipoles, like its
# other shapes. That leaves three cells to each of our monomers, and the staircase then does
# weaken the resonance and move the distribution towards the Gaussian spheres'.

# %%
staircase = rh.solve(shapes[1.8][0], 3000, scheme="point").distribution()
assert staircase.deviation > resolved.deviation > P[1.8].deviation
assert staircase.polarizability(0.1 + 1.41j).imag < 0.7 * strengths[2]
assert resolved.polarizability(0.1 + 1.41j).imag > strengths[2]

# %% [markdown]
# ## Try it

# %%
rh.widgets.shape_explorer("aggregate")

# %% [markdown]
# ## What we learned
#
# An aggregate's form factors are set mostly by each monomer's nearest neighbours, so $k_f$
# hardly matters, and $D_f$ little once it is below 2. The contacts matter a great deal at high
# index.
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
# **2.** Pull the 20 monomers apart to twice their distances, with `rh.sphere_cluster`. By what
# factor does the deviation of $L$ fall?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
apart = rh.solve(rh.sphere_cluster(2 * small.centers, 1), scheme="monomer").distribution()
assert np.isclose(single.deviation / apart.deviation, 8)
print("By 8, as a dipole's field falls with the cube of the distance.")
