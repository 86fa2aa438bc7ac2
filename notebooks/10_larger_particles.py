# %% [markdown]
# # 10 · Larger particles: the paper's conjecture
#
# **Do the equivalent spheroids still work when the particle is no longer small?** Min et al.
# (2006) end by suggesting so, without a test. We make one. Read
# [notebook 05](05_statistical_approach.ipynb) first. This one runs in about ten seconds.

# %%
import json
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## The recipe
#
# The size parameter is $x = 2\pi r/\lambda$. As it nears 1, the field is no longer uniform
# across the particle, and the theorem's proof fails. But spheroids can be solved at any size,
# by the T-matrix method. So we give each the particle's volume, and light it from the side with
# the field along its axis.
#
# A T-matrix fails for extreme shapes. `spheroid_absorption` therefore reduces $\mathcal{P}(L)$
# to three moderate spheroids, and uses them only for the effect of size:
#
# $$C_\mathrm{abs} = C_\mathrm{abs}^\mathrm{Rayleigh}\;
# \frac{\sum_i w_i\,C_i^\text{T-matrix}}{\sum_i w_i\,C_i^\mathrm{Rayleigh}} .$$
#
# Our test particle is a rough grain for which the discrete-dipole code ADDA has solved the full
# problem. We use the point scheme, as ADDA did.

# %%
data = Path("../tests/data")
grain = rh.solve(rh.read_shape(data / "rough_grain.geom"), scheme="point")
adda = json.loads((data / "rough_grain.json").read_text())["finite_size"]["values"]
sphere = rh.exact_modes(rh.sphere())

for ratio, weight in zip(*grain.distribution().reduced(3).spheroids(), strict=True):
    print(f"a/b = {ratio:.2f}, weight {weight:.2f}")

# %% [markdown]
# ## The test
#
# We compare three cheap answers with ADDA: the Rayleigh formula for the true shape, the sphere
# of equal volume at finite size (Mie theory), and the spheroids. The package warns where we go
# beyond its evidence, which we do here on purpose.

# %%
def efficiencies(m, x):
    """Q_abs = C_abs/πr². With the wavelength 2π, the radius is x."""
    with warnings.catch_warnings(action="ignore", category=rh.SizeWarning):
        return {
            "Rayleigh formula": rh.cross_sections(grain, m, 2 * np.pi, x).absorption
            / (np.pi * x**2),
            "Mie sphere": rh.spheroid_absorption(sphere, m, 2 * np.pi, x) / (np.pi * x**2),
            "spheroids": rh.spheroid_absorption(grain, m, 2 * np.pi, x) / (np.pi * x**2),
        }


looks = {
    "Rayleigh formula": {"color": COLORS["gaussian"], "linestyle": ":"},
    "Mie sphere": {"color": COLORS["sphere"], "linestyle": "--"},
    "spheroids": {"color": COLORS["gaussian"]},
}

# %%
fig, axes = plt.subplots(2, 2, figsize=(9.5, 6), sharex=True, layout="constrained")
sweep, misses = np.linspace(0.02, 1.5, 50), {}
for (top, bottom), m in zip(axes.T, [1.7 + 0.1j, 2 + 1j], strict=True):
    x, truth = np.transpose(
        [(case["x"], case["q_abs"]) for case in adda if complex(*case["m"]) == m]
    )
    for (name, curve), points in zip(
        efficiencies(m, sweep).items(), efficiencies(m, x).values(), strict=True
    ):
        misses[name, m] = 100 * (points / truth - 1)
        top.plot(sweep, curve, label=name, **looks[name])
        bottom.plot(x, misses[name, m], marker=".", **looks[name])
    top.plot(x, truth, "o", color=COLORS["other"], label="ADDA")
    top.set(title=f"$m$ = {m.real:g} + {m.imag:g}i", ylabel=r"$Q_\mathrm{abs}$")
    bottom.axhspan(-6, 6, color="0.92", zorder=0)
    bottom.set(xlabel="size parameter $x$", ylabel="difference from ADDA (%)")
axes[0, 0].legend();

# %% [markdown]
# **The conjecture holds up to $x = 0.6$.** There the spheroids stay within 6 % of ADDA, the
# grey band, at both indices. The Rayleigh formula and the Mie sphere are each more than 10 %
# off by then.
#
# **Beyond, it fails.** At $x = 1$ both indices leave the band, and for $m = 2 + i$ the miss
# grows to 20 % at $x = 1.5$. The other index lands close there, but nothing tells in advance
# when that will happen.

# %%
print("x =" + " " * 24, *(f"{value:6}" for value in x))
for (name, m), percent in misses.items():
    print(f"{name:17}{m:10}", *(f"{value:+5.0f}%" for value in percent))
    assert np.abs(percent[x <= 0.6]).max() < 6 if name == "spheroids" else abs(percent[2]) > 10

assert all(abs(misses["spheroids", m][3]) > 6 for m in (1.7 + 0.1j, 2 + 1j))
assert round(misses["spheroids", 2 + 1j][4]) == -20

# %% [markdown]
# This is evidence from one particle at two indices.
# [Four more particles](../docs/accuracy.md#larger-particles) suggest that compact shapes do as
# well, that open ones such as rings and aggregates do worse, and that nothing is gained inside
# a sharp band. They are still few.
#
# ## A silicate band as grains grow
#
# Amorphous silicates have a band near 10 µm, and astronomers read grain growth from its shape.
# We take one oscillator as a stand-in for the material. As the radius nears a micron, the
# band's long-wave side rises, and its centre moves to the red. The grey curve lies beyond the
# evidence, and shows only the trend.

# %%
silicate = rh.lorentz(m0=1.55, omega0=980, omega_p=720, gamma=220)
wavelength = np.linspace(7.5, 14, 66)

fig, ax = plt.subplots(figsize=(7, 3.8), layout="constrained")
centres = []
for radius, style in [(0.01, ":"), (0.4, "--"), (0.7, "-"), (1.4, "-")]:
    tested = 2 * np.pi * radius / wavelength.min() <= 0.6
    with warnings.catch_warnings(action="error" if tested else "ignore", category=rh.SizeWarning):
        absorption = rh.spheroid_absorption(grain, silicate, wavelength, radius)
    per_volume = absorption / (4 * np.pi / 3 * radius**3)
    ax.plot(
        wavelength,
        per_volume,
        style,
        color=COLORS["gaussian"] if tested else "0.7",
        label=f"$r$ = {radius} µm",
    )
    centres.append(np.average(wavelength, weights=absorption))
ax.set(xlabel="wavelength (µm)", ylabel=r"$C_\mathrm{abs}/V$ (1/µm)")
ax.legend()

assert np.all(np.diff(centres) > 0)

# %% [markdown]
# ## What we learned
#
# For a compact, rough grain the equivalent spheroids carry the absorption to a size parameter
# of about 0.6, well beyond the Rayleigh formula. For anything larger, use `write_adda` and a
# full calculation.
#
# ## Exercises
#
# **1.** Show that the spheroids join the Rayleigh result for small grains. How does the
# difference fall with the radius?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
radii = np.array([0.01, 0.02])
rayleigh = rh.cross_sections(grain, 2 + 1j, 2 * np.pi, radii).absorption
difference = rh.spheroid_absorption(grain, 2 + 1j, 2 * np.pi, radii) / rayleigh - 1
assert np.isclose(difference[1] / difference[0], 4, rtol=0.05)
print(f"{difference[0]:.1e} and {difference[1]:.1e}: as the square of the size.")

# %% [markdown]
# **2.** Is the result an accident of taking three spheroids? Try four and six, at $x = 0.6$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
found = np.array(
    [rh.spheroid_absorption(grain, 2 + 1j, 2 * np.pi, 0.6, n_spheroids=n) for n in (3, 4, 6)]
)
assert np.ptp(found) < 0.02 * found.mean()
print(f"No. They differ by {np.ptp(found) / found.mean():.1%}.")
