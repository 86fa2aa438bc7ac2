# %% [markdown]
# # 02 · Validation: shapes whose answer is known
#
# **Do dipoles on a lattice find the right form factors?** We recompute Figures 1 and 2 of Min
# et al. (2006), then test against published values and another program. Read
# [notebook 01](01_theory.ipynb) first. This one runs in about fifteen seconds.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## Spheroids in closed form
#
# A spheroid has the semi-axes $a, a, b$. Along $b$, its form factor is
#
# $$L = \frac{1 - e^2}{e^2}\left(\frac{1}{2e}\ln\frac{1 + e}{1 - e} - 1\right),
# \quad e^2 = 1 - \frac{a^2}{b^2} \quad \text{(prolate)},$$
#
# $$L = \frac{1}{e^2}\left(1 - \frac{\sqrt{1 - e^2}}{e}\arcsin e\right),
# \quad e^2 = 1 - \frac{b^2}{a^2} \quad \text{(oblate)}.$$
#
# The three form factors sum to one, so each of the other two is $(1 - L)/2$.

# %%
ratio = np.geomspace(0.01, 100, 200)
L = rh.spheroid_form_factor(ratio)
fig, ax = plt.subplots(figsize=(6, 3.4), layout="constrained")
ax.semilogx(ratio, L, "k", label="along the rotation axis")
ax.semilogx(ratio, (1 - L) / 2, "k--", label="across it")
ax.set(xlabel="aspect ratio $a/b$ (needles to discs)", ylabel="form factor $L$", ylim=(0, 1))
ax.legend()

e = np.sqrt(1 - 0.5**2)
prolate = (1 - e**2) / e**2 * (np.log((1 + e) / (1 - e)) / (2 * e) - 1)
oblate = (1 - np.sqrt(1 - e**2) / e * np.arcsin(e)) / e**2
assert np.allclose(rh.spheroid_form_factor([0.5, 2]), [prolate, oblate])

# %% [markdown]
# ## Figure 1: three particles of 3000 dipoles
#
# The *point* scheme is the paper's: a point dipole in each cell whose centre lies inside. The
# *smooth* scheme, this package's default, also knows how full each surface cell is and which
# way the surface faces. Dashed lines mark the exact form factors. Curves of $\mathcal{P}(L)$
# are smoothed over 0.01 in $L$, so even a sharp peak has that width.

# %%
shapes = {"sphere": rh.sphere(), "prolate": rh.spheroid(0.5), "oblate": rh.spheroid(2)}
exact = {name: rh.exact_modes(shape).distribution() for name, shape in shapes.items()}
found = {
    (scheme, name): rh.solve(shape, 3000, scheme=scheme).distribution()
    for scheme in ("point", "smooth")
    for name, shape in shapes.items()
}

fig, axes = plt.subplots(2, 3, figsize=(10, 5), sharex=True, sharey=True, layout="constrained")
for ax, (scheme, name) in zip(axes.flat, found, strict=True):
    plots.plot_distribution(found[scheme, name], ax, color=COLORS[name])
    ax.vlines(exact[name].form_factors, 0, 42, color="0.5", linestyle="--", linewidth=0.8)
    ax.set(title=f"{name}, {scheme} scheme", xlim=(0, 0.8), ylim=(0, 42))
    ax.label_outer()

# %% [markdown]
# As the paper finds, the point scheme's peaks lie near the right places, and the staircase
# surface smears them. We measure that by the *distance* between two distributions: how far
# weight has to move along $L$, on average, to turn one into the other. The smooth scheme is
# over four times closer.

# %%
for name in shapes:
    point, smooth = (found[scheme, name].distance(exact[name]) for scheme in ("point", "smooth"))
    print(f"{name:8} point {point:.4f}, smooth {smooth:.4f}")
    assert 4 * smooth < point < 0.04

# %% [markdown]
# The paper reports that all its form factors lay between 0 and 1. **That does not hold here**
# for point dipoles: a trace of weight lies outside, where no spheroid can match it. The smooth
# scheme stays inside.

# %%
point, smooth = found["point", "sphere"], found["smooth", "sphere"]
outside = point.cdf(0) + 1 - point.cdf(1)
print(f"L from {point.form_factors[0]:.2f} to {point.form_factors[-1]:.2f}; outside: {outside:.0e}")

assert 0 < outside < 0.003
assert smooth.form_factors[0] >= 0 and smooth.form_factors[-1] <= 1

# %% [markdown]
# ## Figure 2: absorption for every material
#
# $\mathrm{Im}\,\alpha/V = C_\mathrm{abs}/kV$ depends only on the shape and on $m$, so one map
# holds every spectrum. A form factor resonates at $m = i\sqrt{1/L - 1}$. The sphere has one
# such peak, at $i\sqrt2$, and the prolate spheroid has two.

# %%
fig, axes = plt.subplots(1, 2, figsize=(8.5, 3.9), layout="constrained")
k = np.linspace(0.5, 3, 1000)
for ax, name in zip(axes, ["sphere", "prolate"], strict=True):
    plots.plot_contours(exact[name], ax, colorbar=name == "prolate").set_title(name)

    edge = exact[name].polarizability(0.01 + 1j * k).imag
    peaks = k[1:-1][(edge[1:-1] > edge[:-2]) & (edge[1:-1] > edge[2:])]
    resonances = np.unique(np.sqrt(1 / exact[name].form_factors - 1).round(6))
    assert np.allclose(peaks, resonances, atol=0.01)

# %% [markdown]
# ## The hollow sphere
#
# A sphere whose cavity takes the fraction $f$ of its volume has
#
# $$\frac{\alpha}{V} = \frac{3(m^2 - 1)(2m^2 + 1)}{(m^2 + 2)(2m^2 + 1) - 2f(m^2 - 1)^2} .$$
#
# Partial fractions turn this into two modes, in which the inner and outer surface swing with or
# against each other:
#
# $$L_\pm = \frac12 \pm \frac{\sqrt{8f + 1}}{6}, \qquad
# w_\pm = \frac12 \mp \frac{1}{2\sqrt{8f + 1}} .$$
#
# At $f = 0.4$ the wall is under three cells thick with 3000 dipoles. Both peaks appear, but
# they sit too close together. Eight times the dipoles halve the error of their spread.

# %%
shell = rh.hollow_sphere(0.4)
two_modes = rh.exact_modes(shell).distribution()
coarse, fine = (rh.solve(shell, n).distribution() for n in (3000, 24_000))

ax = plots.plot_distribution(coarse, color=COLORS["dhs"], linestyle=":", label="3000 dipoles")
plots.plot_distribution(fine, ax, color=COLORS["dhs"], label="24,000 dipoles")
ax.vlines(two_modes.form_factors, 0, 30, color="0.5", linestyle="--", linewidth=0.8, label="exact")
ax.legend(loc="upper center")

assert np.allclose(two_modes.form_factors, 1 / 2 + np.array([-1, 1]) * np.sqrt(4.2) / 6)
assert coarse.deviation < fine.deviation < two_modes.deviation
assert two_modes.deviation - fine.deviation < 0.55 * (two_modes.deviation - coarse.deviation)

# %% [markdown]
# ## The cube
#
# A cube has no closed form, but two limits are known to many digits (Helsing and Perfekt,
# arXiv:1203.5997): a perfect conductor, and $\varepsilon = 0$. Both come out within 1 %.

# %%
cube = rh.solve(rh.box(1, 1, 1)).distribution()
for m, published in [(np.inf, 3.644305), (0, -1.638416)]:
    alpha = cube.polarizability(m).real
    print(f"m = {m}: α/V = {alpha:.4f}, published {published:.4f}")
    assert abs(alpha / published - 1) < 0.01

# %% [markdown]
# ## Another program
#
# ADDA is a widely used discrete-dipole code, which solves the linear system anew for each
# index. The repository holds its results for a rough grain of 3001 cells. On the same dipoles
# we agree to better than one part in a thousand, for each field direction.

# %%
import json
from pathlib import Path

data = Path("../tests/data")
grain = rh.solve(rh.read_shape(data / "rough_grain.geom"), scheme="point")
for case in json.loads((data / "rough_grain.json").read_text())["rayleigh"]["values"]:
    m, adda = complex(*case["m"]), np.array(case["im_polarizability_xx_yy_zz"])
    difference = np.abs(np.diag(grain.polarizability(m)).imag / adda - 1).max()
    print(f"m = {m:10}: Im α/V = {adda.mean():.4f}, differing by {difference:.0e}")
    assert difference < 1e-3

# %% [markdown]
# ## What we learned
#
# The lattice finds the known form factors, and the smooth scheme does so far more sharply. Thin
# walls need many dipoles. Agreement with ADDA shows that the equations are solved correctly;
# how well the dipoles describe the real shape is the subject of
# [notebook 09](09_accuracy_and_speed.ipynb).
#
# ## Exercises
#
# **1.** Solve the ellipsoid with the semi-axes 1, 2 and 3. Compare the mean $L$ along each axis
# with `exact_modes`.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
both = rh.solve(rh.ellipsoid(1, 2, 3)), rh.exact_modes(rh.ellipsoid(1, 2, 3))
means = np.array([[modes.distribution(axis).mean for axis in np.eye(3)] for modes in both])
assert np.allclose(*means, atol=0.003)
print(means.round(4))

# %% [markdown]
# **2.** A cube's polarizability is the same in every direction, like a sphere's. Is its
# $\mathcal{P}(L)$ a single peak too?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
plots.plot_distribution(cube, color=COLORS["other"])
assert cube.deviation > 0.1  # No: edges and corners have modes of their own.
