# %% [markdown]
# # 07 · Scattering and radar
#
# **What does scattered light tell about a particle's shape?** Its polarization tells the most,
# and weather radars rely on that. You need the tensor $\boldsymbol\alpha$ of
# [notebook 01](01_theory.ipynb), and Stokes vectors. It runs in about ten seconds.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## The scattering matrix
#
# The matrix $\mathsf{F}(\theta)$ turns the incident Stokes vector into the scattered one. In
# random orientation only two numbers are left of $\boldsymbol\alpha$. They are the mean
# strengths of the dipole along the field and across it:
#
# $$P = \langle|\alpha_{xx}|^2\rangle = \frac{A + 2B}{15}, \qquad
# D = \langle|\alpha_{xy}|^2\rangle = \frac{3B - A}{30},$$
#
# with $A = |\mathrm{tr}\,\boldsymbol\alpha|^2$ and $B = \sum |\alpha_{\mu\nu}|^2$. In units of
# $k^4/16\pi^2$,
#
# $$F_{22} = \tfrac12 (P - D)(1 + \cos^2\theta), \quad F_{11} = F_{22} + 2D, \quad
# F_{12} = -\tfrac12 (P - D)\sin^2\theta ,$$
#
# $$F_{33} = (P - D)\cos\theta, \qquad F_{44} = (P - 3D)\cos\theta .$$
#
# A sphere has $D = 0$, and its light is fully polarized at 90°. Any anisotropy spoils that.

# %%
particles = {
    "sphere": rh.exact_modes(rh.sphere()),
    "prolate": rh.exact_modes(rh.spheroid(0.2)),
    "oblate": rh.exact_modes(rh.spheroid(5)),
    "gaussian": rh.solve(rh.gaussian_sphere(0.3, seed=1), accuracy=0.02, m=3 + 1j),
}
labels = ["sphere", "$a/b$ = 0.2", "$a/b$ = 5", "Gaussian sphere"]
theta, m = np.linspace(0, 180, 91), 3 + 1j

fig, axes = plt.subplots(1, 3, figsize=(10.5, 3.5), layout="constrained")
polarization = {}
for name, particle in particles.items():
    F = rh.scattering_matrix(particle, m, 10, 0.05, theta)
    for ax, element in zip(axes, ["11", "12", "22"], strict=True):
        plots.plot_matrix_element(theta, F, element, ax, color=COLORS[name])
    polarization[name] = -F[45, 0, 1] / F[45, 0, 0]
for ax in axes:
    ax.set_ylim(bottom=0)
fig.legend(axes[0].lines, labels, loc="outside upper center", ncols=4)

assert np.isclose(polarization["sphere"], 1)
assert polarization["prolate"] < polarization["oblate"] < polarization["gaussian"] < 1

# %% [markdown]
# The spiky grain is nearly as good a polarizer as the sphere. Scattering sees only the whole
# dipole moment, and spikes in all directions leave that almost isotropic. What counts is
# overall elongation.
#
# ## Depolarization
#
# Send linearly polarized light, and measure how much comes back crossed. This ratio is $D/P$.
# It grows with elongation and with the index, up to 1/3 for a conducting needle and 1/8 for a
# conducting disc.

# %%
ratios, indices = np.geomspace(0.02, 50, 81), [1.33, 1.78, 3 + 1j, np.inf]
found = np.array([rh.depolarization_ratio(rh.exact_modes(rh.spheroid(r)), indices) for r in ratios])

fig, ax = plt.subplots(figsize=(6.5, 3.6), layout="constrained")
names = ["$m$ = 1.33", "$m$ = 1.78", "$m$ = 3 + i", "conductor"]
for curve, name, style in zip(found.T, names, [":", "-.", "--", "-"], strict=True):
    ax.semilogx(ratios, curve, style, color=COLORS["other"], label=name)
ax.set(xlabel="aspect ratio $a/b$", ylabel="depolarization ratio")
ax.legend()

assert np.all(np.diff(found) > -1e-12)
assert np.allclose(found[[0, -1], -1], [1 / 3, 1 / 8], rtol=0.06)

# %% [markdown]
# ## Try it
#
# Move $\varphi$ to hold the particle still, and elements such as $F_{34}$ come alive.

# %%
rh.widgets.scattering_explorer()

# %% [markdown]
# ## Radar: water and ice
#
# A sphere's echo is proportional to $|K|^2$, where $K = (m^2 - 1)/(m^2 + 2) = \alpha/3V$. At a
# wavelength of 10 cm, water has 0.93 and ice 0.18. Melting alone makes an echo five times
# brighter.

# %%
water, ice, s_band = rh.material("water"), rh.material("ice"), 1e5  # µm
m_water, m_ice = water.refractive_index(s_band), ice.refractive_index(s_band)
K2 = np.abs(particles["sphere"].distribution().polarizability([m_water, m_ice]) / 3) ** 2
print(
    f"water: m = {m_water:.2f}, |K|² = {K2[0]:.3f}\nice:   m = {m_ice.real:.2f}, |K|² = {K2[1]:.3f}"
)

assert np.allclose(K2, [0.93, 0.18], atol=0.005)

# %% [markdown]
# ## Flattened raindrops
#
# A large drop falls flattened, so it returns more horizontally than vertically polarized power.
# The ratio is the *differential reflectivity*,
#
# $$Z_\mathrm{DR} = 10 \log_{10} \frac{|\alpha_{xx}|^2}{|\alpha_{zz}|^2} .$$
#
# Water's index is too high for a coarse lattice, so we use the exact modes. A drop with
# $b/a = 0.7$ gives about 3.5 dB. Ice of the same shape gives under half of that, which is one
# way to tell rain from hail.

# %%
def differential_reflectivity(flatness, m):
    alpha = rh.exact_modes(rh.spheroid(1 / flatness)).polarizability(m)
    return 20 * np.log10(abs(alpha[0, 0] / alpha[2, 2]))


flatness = np.linspace(0.5, 1, 26)
fig, ax = plt.subplots(figsize=(6, 3.4), layout="constrained")
for name, index, style in [("water", m_water, "-"), ("ice", m_ice, "--")]:
    curve = [differential_reflectivity(value, index) for value in flatness]
    ax.plot(flatness, curve, style, color=COLORS["oblate"], label=name)
ax.set(xlabel="height over width, $b/a$", ylabel=r"$Z_\mathrm{DR}$ (dB)")
ax.legend()

assert abs(differential_reflectivity(0.7, m_water) - 3.5) < 0.1
assert differential_reflectivity(0.7, m_ice) < 1.8

# %% [markdown]
# ## A snowflake
#
# A tumbling ice aggregate has no $Z_\mathrm{DR}$, but it depolarizes. Ice has a low index and
# these flakes are roundish, so the crossed echo is weak: more than 35 dB down. The contacts
# between monomers hardly matter here, and one dipole for each comes within 1 dB of the resolved
# flakes.

# %%
flakes = [rh.fractal_aggregate(30, 1.8, seed=seed) for seed in range(5)]
decibels = {}
for scheme, n_dipoles in [("monomer", None), ("smooth", 6000)]:
    snow = rh.solve_ensemble(flakes, n_dipoles, scheme=scheme)
    decibels[scheme] = 10 * np.log10(rh.depolarization_ratio(snow, m_ice))
    print(f"{scheme:8} {decibels[scheme]:.1f} dB")

assert decibels["smooth"] < -35 and abs(decibels["monomer"] - decibels["smooth"]) < 1

# %% [markdown]
# ## What we learned
#
# In the Rayleigh domain the angular pattern is nearly fixed, and shape shows in the
# polarization. Scattering senses overall elongation, while an absorption band senses every
# bump.
#
# ## Exercises
#
# **1.** Check that $F_{11}$, integrated over all directions, is the scattering cross section.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
cosine, weights = np.polynomial.legendre.leggauss(4)
F = rh.scattering_matrix(particles["gaussian"], m, 10, 0.05, np.degrees(np.arccos(cosine)))
expected = rh.cross_sections(particles["gaussian"], m, 10, 0.05).scattering
assert np.isclose(2 * np.pi * weights @ F[:, 0, 0] / expected, 1)
print(f"Both are {expected:.3g} µm².")

# %% [markdown]
# **2.** A tumbling ice needle ($a/b = 0.2$) melts on its surface, and now acts like water. By
# how much does its depolarization jump?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
dry, wet = 10 * np.log10(rh.depolarization_ratio(particles["prolate"], [m_ice, m_water]))
assert wet > dry + 8
print(f"From {dry:.0f} to {wet:.0f} dB. Radars find the melting layer this way.")
