# %% [markdown]
# # 06 · Spectra: how shape moves a band
#
# **Where does a particle's band lie, and how high is it?** We follow the section on spectra in
# Min et al. (2006), then turn to stardust and to gold. You need $\mathcal{P}(L)$ from the
# [quick start](00_quickstart.ipynb). It runs in about fifteen seconds.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## One oscillator, one form factor
#
# A lattice vibration at the wavenumber $\omega_0$ gives the material the index
#
# $$m^2 = m_0^2 + \frac{f\omega_p^2}{\omega_0^2 - \omega^2 - i\gamma\omega} .$$
#
# Put this into $\chi/(1 + L\chi)$, and out comes another oscillator, with the same width
# $\gamma$. The surface charge adds a restoring force, so it lies higher and is weaker:
#
# $$\omega_\mathrm{max}^2 = \omega_0^2 + \frac{L f\omega_p^2}{1 + L(m_0^2 - 1)}, \qquad
# \max \mathrm{Im}\,\frac{\alpha}{V} =
# \frac{f\omega_p^2}{\gamma\,\omega_\mathrm{max}\,[1 + L(m_0^2 - 1)]^2} .$$

# %%
material = rh.lorentz(m0=1.5, omega0=850, omega_p=800, gamma=12)
omega = np.linspace(800, 1050, 2501)
m = material.refractive_index(1e4 / omega)

fig, ax = plt.subplots(figsize=(7, 3.8), layout="constrained")
for L in [0, 0.1, 1 / 3, 0.6, 1]:
    band = rh.Distribution([L], [1]).polarizability(m).imag
    ax.plot(omega, band, color=COLORS["sphere" if L == 1 / 3 else "other"])
    ax.annotate(
        f"$L$ = {L:.2g}", (omega[band.argmax()], band.max()), (4, 4), textcoords="offset points"
    )
    assert abs(omega[band.argmax()] - material.peak_wavenumber(L)) < 0.2
    assert np.isclose(band.max(), material.peak_height(L), rtol=1e-3)
    assert np.isclose(np.ptp(omega[band > band.max() / 2]), 12, rtol=0.03)

L = np.linspace(0, 1, 100)
ax.plot(material.peak_wavenumber(L), material.peak_height(L), "k:", label="predicted peaks")
ax.set(xlabel="wavenumber (cm⁻¹)", ylabel=r"Im $\alpha/V$", ylim=(0, 70))
ax.legend();

# %% [markdown]
# The position rises with $L$ and the height falls. As $0 \le L \le 1$, the peaks of every shape
# lie between two bounds:
#
# $$\omega_0^2 \le \omega_\mathrm{max}^2 \le \omega_0^2 + f\omega_p^2/m_0^2 .$$
#
# The paper prints $\omega_0$ for $\omega_0^2$ in the upper bound. It also gives the height
# without the factor $1/\omega_\mathrm{max}$, which changes little across a narrow band.

# %%
assert np.all(np.diff(material.peak_wavenumber(L)) > 0)
assert np.all(np.diff(material.peak_height(L)) < 0)
assert np.allclose(material.peak_bounds(), [850, np.sqrt(850**2 + 800**2 / 1.5**2)])

# %% [markdown]
# ## Irregular shapes: redder and broader
#
# A real particle adds up such peaks with the weights $\mathcal{P}(L)$. Most of the weight lies
# below $L = 1/2$, and low $L$ is both redder and stronger. So the paper expects an irregular
# particle's band to be broader than a sphere's, with its centre at a lower wavenumber. Both
# hold for all four of these.

# %%
particles = {
    "sphere": rh.exact_modes(rh.sphere()).distribution(),
    "gaussian": rh.solve(rh.gaussian_sphere(0.3, seed=1), accuracy=0.05).distribution(),
    "aggregate": rh.solve(rh.fractal_aggregate(300, 1.8, seed=1), scheme="monomer").distribution(),
    "cde": rh.cde(),
    "dhs": rh.dhs(),
}
labels = {
    "sphere": "sphere",
    "gaussian": "Gaussian sphere",
    "aggregate": "aggregate",
    "cde": "CDE",
    "dhs": "DHS",
}

fig, ax = plt.subplots(figsize=(7, 3.8), layout="constrained")
centre, width = {}, {}
for name, P in particles.items():
    band = P.polarizability(m).imag
    ax.plot(omega, band, color=COLORS[name], label=labels[name])
    centre[name], width[name] = (
        np.average(omega, weights=band),
        np.trapezoid(band, omega) / band.max(),
    )
    if name != "sphere":
        assert P.cdf(0.5) > 0.7 and centre[name] < centre["sphere"] - 5
        assert width[name] > 2.5 * width["sphere"]
ax.set(xlabel="wavenumber (cm⁻¹)", ylabel=r"Im $\alpha/V$")
ax.legend();

# %% [markdown]
# ## Try it
#
# Each shape is solved once, so the curves follow the sliders at once. Raise $\gamma$ until the
# shapes look alike: a weak or wide band knows little of the shape. Pass your own modes to add
# them, as in `lorentz_explorer(modes)`.

# %%
rh.widgets.lorentz_explorer()

# %% [markdown]
# ## Stardust
#
# Carbon stars show a band of SiC grains near 11.3 µm. Spheres would put it at 10.7 µm, and make
# it far too narrow. For irregular grains its centre lies between 11.2 and 11.7 µm.

# %%
sic, wavelength = rh.material("SiC"), np.linspace(10, 13.5, 700)
print(sic.source)

fig, ax = plt.subplots(figsize=(7, 3.8), layout="constrained")
for name in ("sphere", "gaussian", "cde"):
    kappa = rh.mass_opacities(particles[name], sic, wavelength, radius=0.01)
    plots.plot_spectrum(kappa, ax, color=COLORS[name], label=labels[name])
    middle = np.average(wavelength, weights=kappa.absorption)
    assert abs(middle - 10.75) < 0.05 if name == "sphere" else 11.2 < middle < 11.7
ax.set(yscale="log", ylim=(30, None))
ax.legend();

# %% [markdown]
# ## Gold rods in water
#
# In a metal the free electrons are the oscillator. The measured constants come from
# refractiveindex.info, and the host enters through `medium`. A gold sphere absorbs green light,
# near 0.52 µm. Stretching it lowers $L$ along its axis, and drives a second, stronger peak into
# the infrared.

# %%
gold, wavelength = rh.material("main/Au/Johnson"), np.linspace(0.45, 1.0, 551)
print(gold.source)

fig, ax = plt.subplots(figsize=(7, 3.8), layout="constrained")
peaks = []
for length in (1, 2, 3, 4, 5):
    rod = rh.exact_modes(rh.spheroid(1 / length))
    spectrum = rh.cross_sections(rod, gold, wavelength, radius=0.005, medium=1.333)
    plots.plot_spectrum(spectrum, ax, color=COLORS["prolate" if length > 1 else "sphere"])
    peaks.append((wavelength[spectrum.absorption.argmax()], spectrum.absorption.max()))
    ax.annotate(f"{length}:1", peaks[-1], (0, 4), textcoords="offset points", ha="center")
ax.margins(y=0.1)

assert abs(peaks[0][0] - 0.52) < 0.01 and peaks[-1][0] > 0.8 and np.all(np.diff(peaks, axis=0) > 0)

# %% [markdown]
# ## What we learned
#
# Each form factor turns a material's resonance into a peak of its own, between two bounds.
# Irregular shapes make a band broader and redder, and the stronger the band, the more they
# matter.
#
# ## Exercises
#
# **1.** A Drude metal is an oscillator with $\omega_0 = 0$. Show that its sphere resonates at
# $\omega_p/\sqrt3$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
metal = rh.drude(omega_p=70_000, gamma=500)
assert np.isclose(metal.peak_wavenumber(1 / 3), 70_000 / np.sqrt(3))
print(f"At {1e7 / metal.peak_wavenumber(1 / 3):.0f} nm.")

# %% [markdown]
# **2.** Magnesium oxide smoke is made of cubes. Round their edges a little, and compare their
# band with a sphere's, from 13 to 21 µm.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
wavelength = np.linspace(13, 21, 400)
ball, cube = (
    rh.mass_opacities(particle, rh.material("MgO"), wavelength, radius=0.01)
    for particle in (particles["sphere"], rh.solve(rh.box(1, 1, 1, rounding=0.1), accuracy=0.04))
)
ax = plots.plot_spectrum(ball, color=COLORS["sphere"], label="sphere")
plots.plot_spectrum(cube, ax, color=COLORS["other"], label="cube").legend()
assert wavelength[cube.absorption.argmax()] > wavelength[ball.absorption.argmax()] + 1
