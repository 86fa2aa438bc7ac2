# %% [markdown]
# # 03 · Gaussian random spheres
#
# **What does roughness do to the form factors?** We recompute Figure 3 of Min et al. (2006) at
# full size, and ask how far it can be trusted. Read [notebook 02](02_validation.ipynb) first.
# This one runs in about a minute and a half.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## The shapes
#
# A Gaussian random sphere has the radius
#
# $$r(\theta, \varphi) = \frac{e^{s(\theta, \varphi)}}{\sqrt{1 + \sigma^2}} ,$$
#
# where $s$ is a Gaussian random field of variance $\ln(1 + \sigma^2)$. So $r$ has the mean 1
# and the standard deviation $\sigma$. The correlation angle $\Gamma$ sets the width of the
# hills.
#
# As in the paper we take $\Gamma = 10°$, ten particles for each $\sigma$, and 3000 point dipoles.

# %%
sigmas = [0.1, 0.3, 0.5, 0.7]
shapes = {
    sigma: [rh.gaussian_sphere(sigma, 10, seed=seed) for seed in range(10)] for sigma in sigmas
}
ensembles = {sigma: rh.solve_ensemble(shapes[sigma], 3000, scheme="point") for sigma in sigmas}
P = {sigma: ensemble.distribution() for sigma, ensemble in ensembles.items()}

# %% [markdown]
# ## Figure 3
#
# From the top: one of the particles; $\mathcal{P}(L)$ of the ensemble, over that of its members
# in grey; and the absorption for every index.

# %%
fig = plt.figure(figsize=(11, 8), layout="constrained")
pictures, curves, maps = fig.subfigures(3, 1, height_ratios=[1, 0.9, 1.05])
columns = zip(
    sigmas,
    pictures.subplots(1, 4, subplot_kw={"projection": "3d"}),
    curves.subplots(1, 4, sharey=True),
    maps.subplots(1, 4, sharey=True),
    strict=True,
)
for sigma, picture, curve, plane in columns:
    plots.plot_shape(shapes[sigma][0], picture, color=COLORS["gaussian"]).set_title(f"σ = {sigma}")
    for member in ensembles[sigma].members:
        plots.plot_distribution(member, curve, color="0.8", linewidth=0.6)
    plots.plot_distribution(P[sigma], curve, color=COLORS["gaussian"]).set_xlim(0, 1)
    plots.plot_contours(P[sigma], plane, colorbar=sigma == 0.7)
    curve.label_outer()
    plane.label_outer()

# %% [markdown]
# ## The paper's claims
#
# *Slight roughness leaves one peak near $L = 1/3$, and absorption much like a sphere's.* This
# holds roughly. The peak is broad, and its top lies near 0.25. Away from the resonance the
# absorption is within 15 % of the sphere's, but the resonance itself is under half as strong.

# %%
L, sphere = np.linspace(0, 1, 201), rh.exact_modes(rh.sphere()).distribution()
assert abs(L[P[0.1].density(L).argmax()] - 0.25) < 0.03

calm, resonant = 1.7 + 0.1j, 0.1 + 1.41j
ratios = P[0.1].polarizability([calm, resonant]).imag / sphere.polarizability([calm, resonant]).imag
assert abs(ratios[0] - 1) < 0.15 and ratios[1] < 0.5

# %% [markdown]
# *The distribution broadens with $\sigma$.* It does, up to 0.5, and then hardly at all. The
# table also gives the mean distance of a member from its ensemble. It is below 0.01 throughout,
# so ten seeds are plenty.

# %%
for sigma in sigmas:
    spread = np.mean(
        [member.distribution().distance(P[sigma]) for member in ensembles[sigma].members]
    )
    print(
        f"σ = {sigma}: deviation of L {P[sigma].deviation:.3f}, spread between seeds {spread:.3f}"
    )
    assert spread < 0.01

assert P[0.1].deviation < P[0.3].deviation < P[0.5].deviation
assert abs(P[0.7].deviation - P[0.5].deviation) < 0.01

# %% [markdown]
# *For $\sigma = 0.5$ and 0.7 no resonance is left: absorption rises steadily with
# $\mathrm{Im}\,m$.* This holds on our map from $\mathrm{Re}\,m = 0.5$ on. **It does not hold
# close to the imaginary axis**, where the map traces the bumps of $\mathcal{P}(L)$.

# %%
k = np.linspace(0.05, 3, 60)
for sigma in (0.5, 0.7):
    rises = np.diff(P[sigma].polarizability(np.array([[0.05], [0.5], [1], [2]]) + 1j * k).imag) > 0
    assert rises[1:].all() and not rises[0].all()

# %% [markdown]
# ## Are 3000 dipoles enough?
#
# At $\sigma = 0.7$ the spikes are thinner than a cell. We follow one particle to more dipoles,
# in both schemes.

# %%
spiky = shapes[0.7][1]
runs = {
    (scheme, n): rh.solve(spiky, n, scheme=scheme).distribution()
    for scheme, n in [("point", 3000), ("smooth", 3000), ("point", 24_000), ("smooth", 24_000)]
}
fig, ax = plt.subplots(figsize=(6.5, 3.6), layout="constrained")
for (scheme, n), run in runs.items():
    color, style = COLORS["other" if scheme == "point" else "gaussian"], ":" if n == 3000 else "-"
    plots.plot_distribution(run, ax, color=color, linestyle=style, label=f"{scheme}, {n:,} dipoles")
    print(f"{scheme:6} {n:6}: Im α/V = {run.polarizability(3 + 1j).imag:.2f} at m = 3 + 1i")
ax.set_xlim(0, 1)
ax.legend();

# %% [markdown]
# They are not. With eight times the dipoles, weight moves towards $L = 0$, where the spikes
# resonate. The point scheme's distribution moves further than the spread between seeds, and its
# absorption at $m = 3 + i$ grows by over 10 %. So the right-hand column of Figure 3 shows the
# right trend, but is not converged.

# %%
coarse, fine = runs["point", 3000], runs["point", 24_000]
assert coarse.distance(fine) > 0.01 and fine.cdf(0.05) > coarse.cdf(0.05)
assert fine.polarizability(3 + 1j).imag > 1.1 * coarse.polarizability(3 + 1j).imag

# %% [markdown]
# ## The converged answer
#
# Every step of a lattice is an edge, and edges resonate. Boundary elements have no steps. We solve
# one particle with $\sigma = 0.3$ that way, until its sharpest bands are right to 5 %.

# %%
grain = rh.solve(shapes[0.3][1], accuracy=0.05).distribution()
paper = ensembles[0.3].members[1].distribution()
sic, wavelength = rh.material("SiC"), np.linspace(10, 13.5, 400)
m = sic.refractive_index(wavelength)

fig, (left, right) = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
for name, one, kind in [
    ("3000 point dipoles", paper, "other"),
    ("CDE", rh.cde(), "cde"),
    ("converged", grain, "gaussian"),
]:
    plots.plot_distribution(one, left, color=COLORS[kind], label=name).set_xlim(0, 1)
    right.plot(wavelength, one.polarizability(m).imag, color=COLORS[kind])
right.set(xlabel="wavelength (µm)", ylabel=r"Im $\alpha/V$ in SiC")
left.legend();

# %% [markdown]
# The paper's picture survives: the weight is spread over all form factors, and nothing is left of
# the sphere's line. The converged $\mathcal{P}(L)$ is only 0.03 from the continuous distribution of
# ellipsoids (CDE) of [notebook 05](05_statistical_approach.ipynb), if we measure how far its weight
# would have to move. The detail does not survive. The true particle has no form factor below 0.05,
# and its longest spikes show as separate peaks, which the dipoles smear out. So the paper's scheme
# is 43 % off in the SiC band, but only 3 % off at the mild index $1.7 + 0.1i$.

# %%
def miss(m):
    true = grain.polarizability(m).imag
    return np.abs(paper.polarizability(m).imag - true).sum() / true.sum()


assert abs(grain.distance(rh.cde()) - 0.03) < 0.005 and grain.cdf(0.05) < 1e-6
assert abs(miss(sic.refractive_index(1e4 / np.linspace(700, 1100, 400))) - 0.43) < 0.015
assert abs(miss(1.7 + 0.1j) - 0.03) < 0.005

# %% [markdown]
# ## One ellipsoid is not enough
#
# The paper doubts that a best-fit ellipsoid can stand in for such a particle. We give the
# ellipsoid every advantage, and fit its form factors to $\mathcal{P}(L)$ itself: one at the
# middle of each third of the weight. It still has only three resonances. In the SiC band, its
# error is as large as the band.

# %%
thirds = np.interp([1 / 6, 1 / 2, 5 / 6], np.cumsum(grain.weights), grain.form_factors)
ellipsoid = rh.Distribution(thirds / thirds.sum(), np.full(3, 1 / 3))  # its three L sum to 1

true, fitted = (rh.cross_sections(p, sic, wavelength, 0.01) for p in (grain, ellipsoid))
ax = plots.plot_spectrum(fitted, color=COLORS["other"], label="best-fit ellipsoid")
plots.plot_spectrum(true, ax, color=COLORS["gaussian"], label="Gaussian sphere, σ = 0.3").legend()

assert np.abs(fitted.absorption - true.absorption).sum() > 0.9 * true.absorption.sum()

# %% [markdown]
# ## Try it
#
# Each new shape is solved when you release a slider.

# %%
rh.widgets.shape_explorer()

# %% [markdown]
# ## What we learned
#
# Roughness spreads the weight over all form factors and wipes out the sphere's resonance.
# On the paper's lattice, particles with the same $\sigma$ are optically almost alike. In a sharp
# band each has peaks of its own, which only a converged solve shows.
#
# ## Exercises
#
# **1.** Keep $\sigma = 0.3$ and widen the hills to $\Gamma = 40°$. Does $\mathcal{P}(L)$ get
# broader or narrower?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
gentle = rh.solve(rh.gaussian_sphere(0.3, 40, seed=0), scheme="point").distribution()
print(f"Narrower: {gentle.deviation:.2f} against {P[0.3].deviation:.2f}. The slopes matter.")
assert gentle.deviation < 0.75 * P[0.3].deviation

# %% [markdown]
# **2.** For a weak material, expand $\chi/(1 + L\chi)$ in $\chi$. Show that the first sign of
# the shape is $\chi^3$ times the variance of $L$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
m = 1.005
excess = P[0.5].polarizability(m) - sphere.polarizability(m)
assert np.isclose(excess / (m**2 - 1) ** 3, P[0.5].deviation ** 2, rtol=0.03)
print("The terms in χ and χ² hold only the sum of the weights and the mean of L.")
