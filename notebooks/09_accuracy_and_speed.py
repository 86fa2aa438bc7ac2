# %% [markdown]
# # 09 · Accuracy and speed
#
# **How wrong is my spectrum, and which scheme should I use?** We measure the errors of the lattice
# and of the surface scheme, see how a result knows its own error, and find where each fails. Read
# [notebook 02](02_validation.ipynb) first. This one runs in about a minute.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## Error against dipoles
#
# There are two errors. Lanczos stops early, and `tolerance` holds that below 1 % even in a
# sharp band. The lattice is the larger one. We measure it on an ellipsoid, whose answer is
# exact. Over a band, the error is
# $\sum|\Delta\,\mathrm{Im}\,\alpha| / \sum \mathrm{Im}\,\alpha$.

# %%
def error(alpha, truth):
    return np.abs(np.imag(alpha - truth)).sum() / np.imag(truth).sum()


shape = rh.ellipsoid(1, 2, 3)
exact = rh.exact_modes(shape).distribution()
wavelength = 1e4 / np.linspace(700, 1100, 400)
cases = {
    "$m$ = 1.7 + 0.1i": 1.7 + 0.1j,
    "$m$ = 10 + 10i": 10 + 10j,
    "SiC band": rh.material("SiC").refractive_index(wavelength),
}
counts = [375, 1000, 3000, 8000, 24_000, 64_000]
solved = {
    scheme: [rh.solve(shape, n, scheme=scheme).distribution() for n in counts]
    for scheme in ("point", "smooth")
}

# %% [markdown]
# The error comes from the cells on the surface, so it falls roughly as $N^{-1/3}$: eight times
# the dipoles halve it. For a weak index and in the sharp band, the smooth scheme with 1000
# dipoles beats the point scheme with 64,000.

# %%
fig, axes = plt.subplots(1, 3, figsize=(10.5, 3.4), sharey=True, layout="constrained")
for ax, (name, m) in zip(axes, cases.items(), strict=True):
    point, smooth = (
        100
        * np.array([error(P.polarizability(m), exact.polarizability(m)) for P in solved[scheme]])
        for scheme in solved
    )
    ax.loglog(counts, point, "s--", color=COLORS["other"], label="point")
    ax.loglog(counts, smooth, "o-", color=COLORS["prolate"], label="smooth")
    ax.set(title=name, xlabel="dipoles $N$")
    assert 1.8 < smooth[2] / smooth[4] < 2.8
    assert smooth[1] < point[-1] or "10i" in name
axes[0].set_ylabel(r"error of Im $\alpha$ (%)")
axes[0].legend();

# %% [markdown]
# ## Where it fails
#
# The map shows the error of absorption at 3000 dipoles. The lattice moves a trace of weight to
# form factors near zero. A high index resonates with those, while the true particle absorbs
# little there. So the error grows with $|m|$, and is worst near the imaginary axis.

# %%
n, k = np.linspace(0.1, 10, 100), np.linspace(0.02, 10, 101)
m, levels = n + 1j * k[:, None], [0.1, 0.3, 1, 3, 10, 30, 100]
colors = plt.cm.viridis(np.linspace(0, 1, len(levels) + 1))

fig, axes = plt.subplots(1, 2, figsize=(8.5, 3.9), layout="constrained")
for ax, scheme in zip(axes, solved, strict=True):
    percent = 100 * np.abs(
        solved[scheme][2].polarizability(m).imag / exact.polarizability(m).imag - 1
    )
    filled = ax.contourf(n, k, percent, levels, colors=colors, extend="both")
    ax.set(title=f"{scheme} scheme", xlabel="Re $m$", ylabel="Im $m$", aspect="equal")
fig.colorbar(filled, label=r"error of Im $\alpha$ (%)", format="%g")

assert percent[(np.abs(m) < 3) & (m.real > 1)].max() < 2 and percent[-1, -1] > 15

# %% [markdown]
# Every solve is done twice, the second time with wider cells. The difference from this *twin*
# is the estimate `error`. `cross_sections` warns where it exceeds 5 %.

# %%
import warnings

with warnings.catch_warnings(record=True, action="always") as caught:
    rh.cross_sections(solved["smooth"][2], 10 + 10j, wavelength=1000, radius=1)

assert caught[0].category is rh.LatticeWarning
print(caught[0].message)

# %% [markdown]
# ## Error bars
#
# `extrapolate` solves on five grids, and follows the trend to cells of zero size. The bar comes
# from how well the grids agree on that limit. It cuts the error several times over, and the
# truth lies within the bars.

# %%
indices = np.array([1.7 + 0.1j, 3 + 1j, 0.3 + 1.4j, 10 + 10j])
result = rh.extrapolate(shape, indices)
found = np.einsum("nii->n", result.polarizability).imag / 3
bars = np.einsum("nii->n", result.imaginary_error) / 3
truth, plain = (P.polarizability(indices).imag for P in (exact, solved["smooth"][4]))
for row in zip(indices, found, bars, truth, plain, strict=True):
    print("m = {:10}: {:.5f} ± {:.5f}, exact {:.5f}, 24,000 dipoles alone {:.5f}".format(*row))

assert np.all(np.abs(found - truth) < bars)
assert np.all(3 * np.abs(found - truth) < np.abs(plain - truth))

# %% [markdown]
# It also says when it cannot help. Two conducting spheres that touch have a field without bound
# at the contact. No lattice resolves that, and the result is over 10 % short of the exact
# $6\zeta(3) = 7.212$.

# %%
pair = rh.sphere_cluster([(0, 0, 0), (0, 0, 2)], 1)
with warnings.catch_warnings(record=True, action="always") as caught:
    touching = rh.extrapolate(pair, np.inf)

assert not touching.converged and touching.polarizability[2, 2].real < 0.9 * 7.212
print(caught[0].message)

# %% [markdown]
# ## In a band, use the surface
#
# A lattice is a staircase, and each step has resonances of its own. The surface scheme covers the
# particle with triangles instead. Its error falls about as the cube of their width, and not as the
# first power. Here are both on a ring of SiC, each with its estimated error as a band.

# %%
ring, sic = rh.torus(4, 1), rh.material("SiC")
lattice, surface = rh.solve(ring), rh.solve(ring, accuracy=0.005)

fig, axes = plt.subplots(1, 2, figsize=(10, 3.5), sharey=True, layout="constrained")
with warnings.catch_warnings(action="ignore", category=rh.LatticeWarning):
    spectra = [rh.cross_sections(modes, sic, wavelength, 0.01) for modes in (lattice, surface)]
sizes = [f"{lattice.n_dipoles} dipoles", f"{surface.n_triangles} triangles"]
for ax, spectrum, size in zip(axes, spectra, sizes, strict=True):
    plots.plot_spectrum(spectrum, ax, color=COLORS["gaussian"])
    ax.set(title=f"{size}: estimated error {spectrum.band_error:.1%}", xlim=(10, 13))
axes[1].set_ylabel("");

# %% [markdown]
# The lattice blurs the ring's lines and is over 40 % off. Its estimate is within a factor of two of
# that. The surface scheme is a hundred times better, in a few seconds.

# %%
off = error(1j * spectra[0].absorption, 1j * spectra[1].absorption)
assert off > 0.4 and 0.5 < spectra[0].band_error / off < 2 and spectra[1].band_error < off / 100

# %% [markdown]
# ## Sharp edges
#
# At a perfectly sharp edge the charge is infinite, and a whole range of form factors resonates. No
# mesh resolves them all. So the band of a sharp cube stays uncertain, while that of a rounded one
# converges. Outside a band, the edges do no harm.

# %%
for rounding in (0, 0.2):
    cube = rh.solve(rh.box(1, 1, 1, rounding=rounding), scheme="surface")
    shares = [
        cube.error(m).sum() / cube.distribution().polarizability(m).imag.sum()
        for m in (cases["SiC band"], 3 + 1j)
    ]
    print(f"rounding {rounding}: {shares[0]:.1%} in the SiC band, {shares[1]:.2%} at m = 3 + 1i")
    assert (shares[0] > 0.05) == (rounding == 0) and shares[1] < 0.005

# %% [markdown]
# ## Which scheme, and when
#
# | your case | use |
# | --- | --- |
# | a spectrum to trust | `solve(shape, accuracy=0.02)`, which picks the scheme |
# | one known material | add `m=`, with its indices: a mild one needs far less work |
# | a quick look, at a mild index or in a broad band | a bare `solve(shape)`: 3000 smooth dipoles |
# | an ellipsoid or a hollow sphere | `exact_modes`, which `accuracy=` picks too |
# | spheres that touch or are apart | `scheme="multipole"`, which `accuracy=` picks too |
# | edges and corners in a sharp band | `rounding=`, with the radius that they really have |
# | many voxels, or many spheres that overlap | the smooth lattice, and `extrapolate` |
# | the paper's numbers, or a comparison with a DDA code | `scheme="point"` |
#
# The time is all in `solve`; a spectrum is then a short sum. A lattice's time grows with the cells
# in the particle's bounding box, and a surface's with the square to the cube of its triangles.
# [The measured speeds](../docs/accuracy.md) come from `make bench`.
#
# ## What we learned
#
# A lattice serves mild indices, and a surface serves resonant bands. Either way a result carries
# its error, measured against a coarser twin, and `accuracy=` refines until that is small enough.
#
# ## Exercises
#
# **1.** How large is the Lanczos error? Compare the default with `tolerance=1e-4`, for the
# ring's lattice in the SiC band.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
tight = rh.solve(ring, tolerance=1e-4)
change = error(
    *(modes.distribution().polarizability(cases["SiC band"]) for modes in (lattice, tight))
)
assert change < 0.01
print(f"{change:.1%}, far below the lattice's error.")

# %% [markdown]
# **2.** Extrapolate the conducting cube. The published value is 3.644305.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
cube = rh.extrapolate(rh.box(1, 1, 1), np.inf)
assert abs(cube.polarizability[0, 0] - 3.644305) < cube.error[0, 0] < 0.005
cube
