# %% [markdown]
# # 01 · Theory: why one matrix holds all of a particle's optics
#
# **How can a shape be solved without knowing its material?** This notebook derives the method
# of Min et al. (2006), arXiv:astro-ph/0504067, in plain NumPy. You need eigenvalues and a
# little electrostatics. It runs in about ten seconds.

# %%
import matplotlib.pyplot as plt
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers.plots import COLORS

# %% [markdown]
# ## One dipole
#
# A small particle in a field $\mathbf{E}$ gains the dipole moment
# $\mathbf{p} = \boldsymbol\alpha\,\mathbf{E}$, in units where $\varepsilon_0 = 1$. The tensor
# $\boldsymbol\alpha$ sets all of its optics. With $k = 2\pi/\lambda$ and the field along the
# axis $\mu$,
#
# $$C_\mathrm{abs} = k\,\mathrm{Im}\,\alpha_{\mu\mu}, \qquad
# C_\mathrm{sca} = \frac{k^4}{6\pi} \sum_\nu |\alpha_{\mu\nu}|^2 ,$$
#
# and random orientation is the mean over the three axes. Write $\chi = m^2 - 1$ for a material
# of refractive index $m$. Inside an ellipsoid, the surface charge pushes back with a field of
# $L$ times the polarization, so that along each of its axes
#
# $$\frac{\alpha}{V} = \frac{\chi}{1 + L\chi} .$$
#
# $L$ is the *form factor*. A sphere has $L = 1/3$, and so does one cubic cell of side $d$. That
# gives the cell the Clausius–Mossotti polarizability $\beta$, with $d^3/\beta = 1/3 + 1/\chi$.
#
# ## Two dipoles, by hand
#
# A dipole $\mathbf{P}$ makes the field $-\mathsf{A}\mathbf{P}$ at the distance $\mathbf{r}$,
# where
#
# $$\mathsf{A} = \frac{\mathsf{I} - 3\,\hat{\mathbf{r}}\hat{\mathbf{r}}}{4\pi r^3} .$$
#
# Put two cells side by side. By symmetry they carry the same moment,
# $P = \beta\,(E - \lambda P)$. The number $\lambda$ is $-2/4\pi d^3$ along the pair, where each
# helps the other, and $+1/4\pi d^3$ across it. Solving for $P$ gives
#
# $$\frac{\alpha}{V} = \frac{1}{d^3\lambda + d^3/\beta} = \frac{\chi}{1 + L\chi},
# \qquad L = \frac13 + d^3\lambda .$$
#
# The pair answers exactly as an ellipsoid does. Its geometry has only moved $L$.

# %%
pair = rh.solve(rh.lattice_shape([(0, 0, 0), (0, 0, 1)]), scheme="point")
along, across = pair.distribution([0, 0, 1]).mean, pair.distribution([1, 0, 0]).mean
print(f"L = {along:.4f} along the pair and {across:.4f} across it")

assert np.allclose([along, across], 1 / 3 + np.array([-2, 1]) / (4 * np.pi))

# %% [markdown]
# ## Many dipoles, in six steps
#
# Each of $N$ dipoles feels the incident field and that of all the others:
#
# $$\beta^{-1}\mathbf{P}_i + \sum_{j \ne i} \mathsf{A}_{ij}\mathbf{P}_j = \mathbf{E},
# \qquad\text{or}\qquad (\tilde{\mathsf{A}} + \beta^{-1}\mathsf{I})\,\tilde{\mathbf{P}}
# = \tilde{\mathbf{E}} .$$
#
# The material appears only as a multiple of the identity, which leaves eigenvectors alone. That
# is the whole trick. Our particle is a boot of 132 cells, with $d = 1$.
#
# **Step 1.** Build the $3N \times 3N$ matrix $\tilde{\mathsf{A}}$. It is real and symmetric.

# %%
solid = np.zeros((8, 3, 8), bool)
solid[:, :, :3] = solid[:4] = True
cells = np.argwhere(solid)
N = len(cells)

r = cells[:, None] - cells[None, :]
distance = np.linalg.norm(r, axis=-1) + np.diag(np.full(N, np.inf))  # no dipole acts on itself
unit = r / distance[..., None]
blocks = np.eye(3) - 3 * unit[..., :, None] * unit[..., None, :]
A = (blocks / (4 * np.pi * distance**3)[..., None, None]).swapaxes(1, 2).reshape(3 * N, 3 * N)

assert N == 132 and np.allclose(A, A.T)

# %% [markdown]
# **Step 2.** Diagonalize it: $\tilde{\mathsf{A}} = \mathsf{U}\mathsf{D}\mathsf{U}^T$, with the
# eigenvalues $\lambda_j$ in $\mathsf{D}$ and the eigenvectors in the columns of $\mathsf{U}$.
# Then $\tilde{\mathbf{P}} = \mathsf{U}(\mathsf{D} +
# \beta^{-1})^{-1}\mathsf{U}^T\tilde{\mathbf{E}}$, and the inverse is a mere division.
#
# **Step 3.** A uniform field drives a mode by its net dipole moment, and we see it through that
# same moment. The product is the mode's weight,
#
# $$w_j^{\mu\nu} = \Big(\sum_i U_{(i\mu),\,j}\Big)\Big(\sum_i U_{(i\nu),\,j}\Big) .$$

# %%
eigenvalues, U = np.linalg.eigh(A)
moments = U.reshape(N, 3, 3 * N).sum(axis=0).T
w = moments[:, :, None] * moments[:, None, :]

assert np.allclose(w.sum(axis=0), N * np.eye(3))

# %% [markdown]
# **Step 4.** Only now does the material enter:
#
# $$\alpha_{\mu\nu} = \sum_j \frac{w_j^{\mu\nu}}{\lambda_j + \beta^{-1}} .$$
#
# This agrees with solving the linear system directly, and with the package.

# %%
m = 2 + 1j
beta = 3 * (m**2 - 1) / (m**2 + 2)
alpha = np.sum(w / (eigenvalues + 1 / beta)[:, None, None], axis=0)

E = np.tile(np.eye(3), (N, 1))  # a uniform field along x, along y and along z
direct = E.T @ np.linalg.solve(A + np.eye(3 * N) / beta, E)
boot = rh.solve(rh.lattice_shape(cells), scheme="point", method="dense")

assert np.allclose(alpha, direct)
assert np.allclose(alpha / N, boot.polarizability(m))
print((alpha / N).round(3))

# %% [markdown]
# **Steps 5 and 6.** Scale to the real volume. The formulas at the top give the cross sections
# for each field direction, and their mean is that for random orientation.

# %%
wavelength, radius = 10, 0.05
k, volume = 2 * np.pi / wavelength, 4 * np.pi / 3 * radius**3
absorption = k * np.diag(volume * alpha / N).imag
scattering = k**4 / (6 * np.pi) * np.sum(np.abs(volume * alpha / N) ** 2, axis=1)

package = rh.cross_sections(boot, m, wavelength, radius)
assert np.isclose(absorption.mean() / package.absorption, 1)
assert np.isclose(scattering.mean() / package.scattering, 1)
package

# %% [markdown]
# ## What the modes look like
#
# Here are four modes in the boot's middle plane, each the brightest in its range of
# $L = 1/3 + \lambda$. At low $L$ the arrows run head to tail along the particle, and leave
# little charge on its surface. At higher $L$ they point at surfaces and at each other, and the
# pattern breaks up.

# %%
L, weights = 1 / 3 + eigenvalues, np.einsum("jii->j", w) / (3 * N)
in_plane, middle = w[:, 0, 0] + w[:, 2, 2], cells[:, 1] == 1

fig, axes = plt.subplots(1, 4, figsize=(10, 2.9), layout="constrained")
for ax, low in zip(axes, [0, 0.2, 0.4, 0.6], strict=True):
    j = np.argmax(in_plane * ((low < L) & (low + 0.2 > L)))
    arrows = U[:, j].reshape(N, 3)[middle][:, ::2]
    ax.imshow(solid[:, 1].T, cmap="Greys", vmax=8, origin="lower")
    ax.quiver(
        *cells[middle][:, ::2].T,
        *arrows.T / abs(arrows).max(),
        pivot="middle",
        scale=8,
        width=0.012,
    )
    ax.set(title=f"$L$ = {L[j]:.2f}, weight {weights[j]:.3f}", xlabel="$x$ (cells)")
axes[0].set_ylabel("$z$ (cells)");

# %% [markdown]
# ## The theorem
#
# Put $\beta$ into step 4, and the absorption becomes
#
# $$C_\mathrm{abs} = kV \sum_j \frac{w_j^{\mu\mu}}{N}\;\mathrm{Im}\,\frac{\chi}{1 + L_j\chi} .$$
#
# Each term is the absorption of an ellipsoid with the form factor $L_j$. The weights are
# squares, so none is negative, and they sum to one. Hence the paper's theorem: **any small
# particle absorbs exactly as some mixture of aligned spheroids does, and the same mixture
# serves for every material.** It needs $0 \le L_j \le 1$, which
# [notebook 02](02_validation.ipynb) examines.

# %%
for index in (1.3 + 0.01j, 0.1 + 1.4j, 5 + 5j):
    chi = index**2 - 1
    mixture = weights @ (chi / (1 + L * chi))
    assert np.isclose(mixture, np.trace(boot.polarizability(index)) / 3)

assert weights.min() >= 0 and np.isclose(weights.sum(), 1)
assert np.isclose(weights @ L, 1 / 3)  # because each block of A has no trace

# %% [markdown]
# ## Why Lanczos gives the same answer
#
# Step 2 costs $N^3$ operations, and most of it is wasted: we only ever use the sum over modes
# that a uniform field $\mathbf{q}$ can reach. Those lie in the space spanned by $\mathbf{q},
# \mathsf{S}\mathbf{q}, \mathsf{S}^2\mathbf{q}, \dots$, where $\mathsf{S} = \mathsf{I}/3 +
# \tilde{\mathsf{A}}$. The Lanczos recurrence builds a basis of that space, in which
# $\mathsf{S}$ is a small tridiagonal matrix.

# %%
def lanczos(S, q, steps):
    """Form factors and weights for the unit vector q."""
    previous, a, b = 0 * q, [], [0]
    for _ in range(steps):
        residual = S @ q - b[-1] * previous
        a.append(q @ residual)
        residual -= a[-1] * q
        b.append(np.linalg.norm(residual))
        previous, q = q, residual / b[-1]
    nodes, vectors = np.linalg.eigh(np.diag(a) + np.diag(b[1:-1], -1))
    return rh.Distribution(nodes, vectors[0] ** 2)

# %% [markdown]
# After $n$ steps it has $n$ form factors, which reproduce the first $2n$ moments of
# $\mathcal{P}(L)$ exactly. They are its Gauss quadrature rule. A damped material makes
# $\chi/(1 + L\chi)$ smooth in $L$, so the error falls exponentially, and more slowly near a
# resonance.

# %%
S, q, exact = np.eye(3 * N) / 3 + A, E[:, 0] / np.sqrt(N), boot.distribution([1, 0, 0])
five, powers = lanczos(S, q, 5), np.arange(10)[:, None]
assert np.allclose(
    five.form_factors**powers @ five.weights, exact.form_factors**powers @ exact.weights
)

steps, indices = np.arange(1, 41), np.array([1.7 + 0.1j, 3 + 1j, 0.3 + 1.4j])
found = np.array([lanczos(S, q, n).polarizability(indices) for n in steps])
errors = np.abs(found / exact.polarizability(indices) - 1)
assert errors[-1, 0] < 1e-12 and errors[-1, 2] < 1e-3

fig, ax = plt.subplots(figsize=(6.5, 3.4), layout="constrained")
for index, error, style in zip(indices, errors.T, ["-", "--", ":"], strict=True):
    ax.semilogy(
        steps, error, style, color=COLORS["other"], label=f"$m$ = {index.real:g} + {index.imag:g}i"
    )
ax.set(xlabel="Lanczos steps", ylabel=r"relative error of $\alpha$", ylim=(1e-13, 1))
fig.legend(loc="outside right upper");

# %% [markdown]
# The package runs all three field directions at once, applies $\mathsf{S}$ as a convolution,
# and smooths the last steps with a constant tail. See [the method](../docs/method.md).
#
# ## What we learned
#
# The material only shifts the diagonal of the dipole equations. So one eigen-solution gives
# form factors and weights for all materials, and Lanczos finds what matters of them in a few
# dozen steps.
#
# ## Exercises
#
# **1.** A mode resonates where $1 + L\chi = 0$. At which $\varepsilon = m^2$ does the boot's
# brightest mode resonate? And a sphere?

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
brightest = L[weights.argmax()]
print(f"ε = 1 - 1/L: {1 - 1 / brightest:.2f} for the boot, and -2 for a sphere")
assert 1 - 1 / brightest < -2

# %% [markdown]
# **2.** In an endless line of cells every dipole is alike. Sum $\lambda$ over the neighbours to
# find $L$ along the line, and check it on 200 cells.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Solution: click to unfold
endless = 1 / 3 - 2 * np.sum(2 / (4 * np.pi * np.arange(1, 1e5) ** 3))
line = rh.solve(rh.lattice_shape([(0, 0, z) for z in range(200)]), scheme="point")
assert abs(line.distribution([0, 0, 1]).mean - endless) < 0.005
print(f"L = {endless:.3f}. A real needle has L = 0: point dipoles are not cubes.")
