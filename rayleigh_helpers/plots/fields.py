"""Plots of quasistatic surface charges and eigenmodes, and of near fields.

They are computed by the boundary element method. Red is positive charge, and blue negative.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from mpl_toolkits.mplot3d import Axes3D
from numpy.typing import ArrayLike

from .._support.checks import Complexes, Floats, choice, count, direction, number, positive, within
from .._support.diagnostics import collected_warnings
from ..optics.fields.near_field import near_field
from ..optics.fields.quasistatic import DEFAULT_TRIANGLES, surface_charge
from ..optics.inputs.illumination import Matter, Substance
from ..shapes.base import Shape, require_one_material, require_shape
from ..shapes.meshing.mesh import Mesh
from ..solver.surface.fields import surface_modes
from .shapes import draw_solid, in_unit_ball, solid_axes
from .style import given_or_new

_PIXELS = 10_000


def shades(mesh: Mesh, charge: Floats) -> tuple[Floats, float]:
    """The charge at the vertices, as single triangles are noisy, and the top of its scale."""
    smooth = mesh.at_vertices(charge)
    sizes = np.abs(smooth[mesh.faces].mean(axis=1))
    return smooth, 1e-12 + np.quantile(sizes, 0.98, method="inverted_cdf", weights=mesh.areas)


def paint(ax: Axes3D, mesh: Mesh, charge: Floats) -> ScalarMappable:
    smooth, top = shades(mesh, charge)
    scale = ScalarMappable(Normalize(-top, top), colormaps["coolwarm"])
    colors = scale.to_rgba(smooth[mesh.faces].mean(axis=1))[:, :3]
    draw_solid(ax, in_unit_ball(mesh.triangles), colors, shade=0.35)
    return scale


def _at_its_peak(charge: Complexes, mesh: Mesh, field: Floats) -> Floats:
    """The real charge at the phase when it is strongest, with its dipole along `field`."""
    real = np.real(charge * np.exp(-0.5j * np.angle(mesh.areas @ charge**2)))
    return real if (real * mesh.areas) @ mesh.centres @ field >= 0 else -real


def plot_surface_charge(
    shape: Shape,
    m: complex,
    ax: Axes3D | None = None,
    *,
    field: ArrayLike = (0, 0, 1),
    n_triangles: int = DEFAULT_TRIANGLES,
    colorbar: bool = True,
) -> Axes3D:
    """Draw the charge that a uniform field induces, at the peak of its cycle.

    Args:
        shape: a shape of one material.
        m: one refractive index n + ik, relative to the host.
        ax: axes with ``projection="3d"``. None makes a new figure.
        field: the direction of the applied field E₀.
        n_triangles: the approximate number of boundary elements.
        colorbar: adds a scale, in units of ε₀E₀.

    Returns:
        The axes.

    >>> import rayleigh_helpers as rh
    >>> ax = rh.plots.plot_surface_charge(rh.rod(2), 2, n_triangles=300)
    """
    found, charge = surface_charge(shape, m, field, n_triangles)
    ax = solid_axes(ax)
    scale = paint(ax, found.mesh, _at_its_peak(charge, found.mesh, direction("field", field)))
    if colorbar:
        ax.figure.colorbar(scale, ax=ax, shrink=0.7, label=r"surface charge / $\varepsilon_0 E_0$")
    return ax


def plot_mode(
    shape: Shape,
    form_factor: float,
    ax: Axes3D | None = None,
    *,
    n_triangles: int = DEFAULT_TRIANGLES,
) -> Axes3D:
    """Draw the surface charge of one eigenmode. The title gives its form factor and its weight.

    Args:
        shape: a shape of one material.
        form_factor: from 0 to 1. The mode that light drives best near it is taken.
        ax: axes with ``projection="3d"``. None makes a new figure.
        n_triangles: the approximate number of boundary elements.

    Returns:
        The axes.

    >>> import rayleigh_helpers as rh
    >>> rh.plots.plot_mode(rh.sphere(), 0.3, n_triangles=300).get_title()
    '$L$ = 0.333, weight 1.00'
    """
    require_one_material(shape, "a particle whose field is plotted")
    wanted = within("form_factor", form_factor, 0, 1)
    found, ax = surface_modes(shape, count("n_triangles", n_triangles, minimum=20)), solid_axes(ax)
    L, moments, weight, charge = found.brightest_near(wanted)
    paint(ax, found.mesh, _at_its_peak(charge + 0j, found.mesh, moments))
    ax.set_title(f"$L$ = {L:.3f}, weight {weight:.2f}", fontsize="medium")
    return ax


def _outline(mesh: Mesh, axis: int, level: float) -> Floats:
    """(n, 2, 3): the segments in which a plane cuts the mesh."""
    start, end = mesh.triangles, np.roll(mesh.triangles, 1, axis=1)
    crosses = (start[..., axis] > level) != (end[..., axis] > level)
    start, end = start[crosses], end[crosses]
    share = (level - start[:, axis]) / (end - start)[:, axis]
    return (start + share[:, None] * (end - start)).reshape(-1, 2, 3)


def plot_near_field(
    shape: Shape,
    m: Matter,
    ax: Axes | None = None,
    *,
    field: ArrayLike | None = None,
    plane: str = "xz",
    offset: float | None = None,
    strongest: float | None = None,
    n_triangles: int | None = None,
    colorbar: bool = True,
    wavelength: float | None = None,
    substrate: Substance | None = None,
    **light: Any,
) -> Axes:
    """Draw the near field |E|/E₀ on a cut through the particle, whose outline is white.

    Args:
        shape: the particle.
        m: one refractive index n + ik, relative to the host. With `wavelength`, the material.
        ax: the axes. None makes a new figure.
        field: the direction of the incident field E₀. None is z, or x for light along z.
        plane: "xz", "yz" or "xy".
        offset: the plane's third coordinate, in the shape's unit. None is the particle's middle.
        strongest: the top of the colour scale, in units of E₀. None adapts it to the field.
        n_triangles: the approximate number of boundary elements. None is 2000, unless `accuracy`
            is given.
        colorbar: adds a scale.
        wavelength: one, in µm, for the field at the real size. None is quasistatic.
        substrate: a name, a Material or an index that fills z < 0. A dashed line marks it.
        light: further keywords of `near_field`: `medium`, `radius`, `direction` and `accuracy`.

    Returns:
        The axes.

    >>> import rayleigh_helpers as rh
    >>> ax = rh.plots.plot_near_field(rh.sphere(), 2, n_triangles=300)
    """
    require_shape(shape)
    given: Any
    for name, given in (("m must be one refractive index", m), ("pass one wavelength", wavelength)):
        if np.size(given) != 1:
            raise ValueError(f"{name}, got {np.size(given)}")
    shown = ["xyz".index(name) for name in choice("plane", plane, ("xz", "yz", "xy"))]
    if n_triangles is None and light.get("accuracy") is None:
        n_triangles = DEFAULT_TRIANGLES
    with collected_warnings():  # `near_field` gives those of its own mesh
        mesh = shape.mesh(count("n_triangles", n_triangles or DEFAULT_TRIANGLES, 20))
    across = 3 - sum(shown)
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    level = (low + high)[across] / 2 if offset is None else number("offset", offset)
    half = (high - low)[shown] / 2 + 0.25 * (high - low)[shown].max()
    counts = np.round(half * np.sqrt(_PIXELS / half.prod())).astype(int)
    x, y = (
        middle + width * np.linspace(-1, 1, n)
        for middle, width, n in zip((low + high)[shown] / 2, half, counts, strict=True)
    )
    points = np.full((len(y), len(x), 3), level)
    points[..., shown] = np.stack(np.meshgrid(x, y), axis=-1)
    light |= {"field": field, "wavelength": wavelength, "substrate": substrate}
    found = near_field(shape, m, points, n_triangles=n_triangles, **light)
    E = np.linalg.norm(found.reshape(points.shape), axis=-1)
    top = max(np.quantile(E, 0.998), 2) if strongest is None else positive("strongest", strongest)
    ax = given_or_new(ax, (4.6, 3.8))
    norm, box = LogNorm(min(0.3, top / 2), top), (x[0], x[-1], y[0], y[-1])
    image = ax.imshow(
        np.maximum(E, 1e-9), "inferno", norm, origin="lower", extent=box, interpolation="bilinear"
    )
    outline = _outline(mesh, across, level)[..., shown]
    ax.add_collection(LineCollection(list(outline), colors="white", linewidths=0.8), autolim=False)
    if substrate is not None and across != 2 and y[0] < 0:
        ax.axhline(0, color="white", linewidth=0.8, linestyle="--")
    is_real = wavelength is not None and light.get("radius") is None
    unit = (shape.unit or "µm") if is_real else "the shape's unit"
    ax.set(xlabel=f"${plane[0]}$ ({unit})", ylabel=f"${plane[1]}$ ({unit})")
    if colorbar:
        ticks = [tick for power in range(-1, 4) for tick in 10.0**power * np.array([1, 2, 5])]
        height = min(1.3 * len(y) / len(x), 1)  # a wide map does not fill its axes' room
        bar = ax.figure.colorbar(
            image, ax=ax, shrink=max(height, 0.4), label="$|E|/E_0$", ticks=ticks, format="%g"
        )
        bar.minorticks_off()
    return ax
