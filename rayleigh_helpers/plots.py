"""Pictures. Each function draws on `ax`, or on new axes, and returns them."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, to_rgb
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from numpy.typing import ArrayLike

from ._support.checks import choice, positive
from .optics.cross_sections import Spectrum
from .optics.illumination import Particle, distribution_of
from .shapes.base import Shape, require_shape
from .shapes.surfaces import area_vectors, shorten_edges

#: One colour for each kind of shape, from Okabe and Ito's colour-blind-safe palette.
COLORS = {
    "sphere": "#000000",
    "prolate": "#009E73",
    "oblate": "#56B4E9",
    "gaussian": "#0072B2",
    "aggregate": "#D55E00",
    "cde": "#E69F00",
    "dhs": "#CC79A7",
    "other": "#777777",
}

_MOST_TRIANGLES = 50_000
_LEVELS = (0.01, 0.03, 0.1, 0.3, 1, 2, 3, 5, 10, 20, 50)


def _axes(ax: Axes | None) -> Axes:
    return plt.subplots(figsize=(6, 3.6), layout="constrained")[1] if ax is None else ax


def plot_shape(shape: Shape, ax: Axes3D | None = None, *, color: str = "#9db4c8") -> Axes3D:
    """The particle's shaded surface, to scale. `ax` must have ``projection="3d"``."""
    require_shape(shape)
    if ax is None:
        ax = plt.figure(figsize=(3.6, 3.6), layout="constrained").add_subplot(projection="3d")
    if not isinstance(ax, Axes3D):
        raise ValueError('ax must be 3-D axes: make them with projection="3d"')
    for fineness in (16, 8, 4):
        if len(triangles := shape.surface(shape.equivalent_radius / fineness)) <= _MOST_TRIANGLES:
            break
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    triangles = triangles - (low + high) / 2
    triangles /= np.linalg.norm(triangles, axis=-1).max()
    triangles = shorten_edges(triangles, 0.25)  # Matplotlib sorts whole faces by depth

    azimuth, elevation = np.radians([ax.azim - 35, ax.elev + 20])
    lamp = np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)]) * np.cos(elevation)
    normals = area_vectors(triangles)
    facing = normals @ lamp / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    diffuse = 0.25 + 0.8 * ((1 + facing[:, None]) / 2) ** 2
    gloss = 0.25 * np.maximum(facing[:, None], 0) ** 12
    colors = np.clip(diffuse * to_rgb(color) + gloss, 0, 1)
    # Antialiasing would show the seams; a raster keeps a PDF small.
    surface = Poly3DCollection(triangles, facecolors=colors, linewidths=0, antialiaseds=False)
    surface.set_rasterized(True)
    ax.add_collection3d(surface)
    ax.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1), proj_type="ortho")
    ax.set_box_aspect((1, 1, 1), zoom=1.6)
    ax.set_axis_off()
    return ax


def plot_distribution(
    particle: Particle,
    ax: Axes | None = None,
    *,
    field: ArrayLike | None = None,
    width: float = 0.01,
    **style: Any,
) -> Axes:
    """P(L), with each mode spread over `width`. `style` goes to ``ax.plot``."""
    distribution, ax = distribution_of(particle, field), _axes(ax)
    L = np.linspace(
        min(0, distribution.form_factors[0]), max(1, distribution.form_factors[-1]), 601
    )
    ax.plot(L, distribution.density(L, width), **style)[0].sticky_edges.y.append(0)
    ax.set(xlabel="form factor $L$", ylabel=r"$\mathcal{P}(L)$")
    ax.margins(x=0)
    return ax


def plot_spectrum(
    spectrum: Spectrum, ax: Axes | None = None, *, quantity: str = "absorption", **style: Any
) -> Axes:
    """The "absorption", "scattering" or "extinction" against wavelength.

    A band around the absorption or the extinction shows the spectrum's `error`.
    """
    choice("quantity", quantity, ("absorption", "scattering", "extinction"))
    known = 0 if spectrum.error is None or quantity == "scattering" else spectrum.error
    curves = np.broadcast_arrays(spectrum.wavelength, getattr(spectrum, quantity), known)
    wavelength, values, error = map(np.squeeze, curves)
    if wavelength.ndim == 2 and np.ptp(wavelength, axis=1).any():  # one curve to a column
        wavelength, values, error = wavelength.T, values.T, error.T
    ax = _axes(ax)
    for index, line in enumerate(ax.plot(wavelength, values, **style)):
        x, y, e = (a[:, index] if a.ndim == 2 else a.ravel() for a in (wavelength, values, error))
        if e.any():  # the band stays out of the limits, or a log axis would chase it to zero
            outline = np.column_stack([[*x, *x[::-1]], [*np.maximum(y - e, 0), *(y + e)[::-1]]])
            band = PolyCollection([outline], color=line.get_color(), alpha=0.25, linewidth=0)
            ax.add_collection(band, autolim=False)
            ax.update_datalim(np.column_stack([x, y + e]))
    if ax.get_yscale() == "linear":
        ax.ticklabel_format(axis="y", scilimits=(-3, 5), useMathText=True)
    symbol = "C" if spectrum.unit == "µm²" else r"\kappa"
    ylabel = rf"${symbol}_\mathrm{{{quantity[:3]}}}$ ({spectrum.unit})"
    ax.set(xlabel="wavelength (µm)", ylabel=ylabel)
    ax.margins(x=0)
    return ax


def plot_contours(
    particle: Particle,
    ax: Axes | None = None,
    *,
    field: ArrayLike | None = None,
    n_max: float = 3,
    k_max: float = 3,
    colorbar: bool = True,
) -> Axes:
    """Im α/V over the plane of the refractive index. The levels are the same for every particle."""
    distribution = distribution_of(particle, field)
    if ax is None:
        ax = plt.subplots(figsize=(4.6, 3.6), layout="constrained")[1]
    n = np.linspace(0.01, 1, 100) * positive("n_max", n_max)
    k = np.linspace(0.002, 1, 120) * positive("k_max", k_max)
    absorption = distribution.polarizability(n + 1j * k[:, None]).imag
    norm = BoundaryNorm(_LEVELS, 256, extend="both")
    filled = ax.contourf(n, k, absorption, _LEVELS, norm=norm, cmap="magma_r", extend="both")
    ax.contour(filled, colors="white", linewidths=0.4)
    if colorbar:
        ax.figure.colorbar(filled, ax=ax, label=r"Im $\alpha/V$", ticks=_LEVELS, format="%g")
    ax.set(xlabel="Re $m$", ylabel="Im $m$", xlim=(0, n_max), ylim=(0, k_max), aspect="equal")
    return ax


def plot_matrix_element(
    theta_deg: ArrayLike, matrix: ArrayLike, element: str, ax: Axes | None = None, **style: Any
) -> Axes:
    """One element, "11" to "44", of an (angles, 4, 4) scattering matrix.

    All but F11 are divided by F11, and F12 is drawn as the polarization -F12/F11.
    """
    choice("element", element, [f"{i}{j}" for i in "1234" for j in "1234"])
    F, ax = np.asarray(matrix), _axes(ax)
    if element == "11":
        ax.plot(theta_deg, F[..., 0, 0], **style)[0].sticky_edges.y.append(0)
        ax.update_datalim([(0, 0)])
        ax.set(ylabel="$F_{11}$ (µm²/sr)")
    else:
        sign = "-" if element == "12" else ""
        ratio = F[..., int(element[0]) - 1, int(element[1]) - 1] / F[..., 0, 0]
        ax.plot(theta_deg, -ratio if sign else ratio, **style)
        ax.set(ylabel=f"${sign}F_{{{element}}}/F_{{11}}$", ylim=(-1.05, 1.05))
    ax.set(xlabel="scattering angle (°)", xticks=range(0, 181, 45), xlim=(0, 180))
    return ax
