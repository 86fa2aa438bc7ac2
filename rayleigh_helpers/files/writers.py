"""Writing opacities for RADMC-3D, shapes for ADDA, and CSV tables.

A file is written whole or not at all, and its header says how it was made.
"""

from __future__ import annotations

import sys
import textwrap
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.atomic import PathLike, atomic_write
from .._support.checks import Floats, finite_array, positive_array
from .._support.diagnostics import collected_warnings, one_warning, warn
from .._support.letters import spelt_in
from .._support.version import __version__
from ..materials.base import Material
from ..optics.inputs.cases import Target
from ..optics.inputs.illumination import Matter, Particle, distribution_of, named
from ..optics.observables.cross_sections import crystal_axes, density_of, mass_opacities
from ..optics.observables.spectrum import Spectrum
from ..results.particles.ensemble import Ensemble
from ..shapes.base import Shape, require_shape
from ..solver.lattice.scheme import make_dipoles

_METHODS = {
    "exact": "a closed form",
    "surface": "the boundary element method",
    "multipole": "a multipole expansion of each sphere",
    "smooth": "the discrete dipole approximation, on partly filled cells",
    "point": "the discrete dipole approximation, on point dipoles",
    "monomer": "one dipole for each sphere",
    "given": "a given distribution of form factors",
}
_SIGNATURE = f"Written by rayleigh_helpers {__version__}"
_RADMC3D_COMMENTS = 299  # it stops unless the format number is within the first 300 lines


def _comments(*remarks: str, width: int = 98) -> list[str]:
    """Lines of printable ASCII, whatever the remarks hold: Fortran and C readers are fussy."""
    lines = []
    for remark in remarks:
        plain = spelt_in("".join(c if c.isprintable() else " " for c in remark), "ascii")
        lines += textwrap.wrap(plain, width, subsequent_indent="  ")
    return [f"# {line}" for line in lines]


def _radmc3d_comments(*sections: Sequence[str]) -> list[str]:
    """A header that RADMC-3D accepts. It limits the number of lines and not their length.

    So nothing is cut: where there are too many, the longest sections become one line each.
    """
    blocks = [_comments(*remarks) for remarks in sections]
    while sum(map(len, blocks)) > _RADMC3D_COMMENTS:
        longest = blocks.index(max(blocks, key=len))
        blocks[longest] = _comments(" | ".join(sections[longest]), width=sys.maxsize)
    return [line for block in blocks for line in block]


def _write(path: PathLike, header: list[str], rows: ArrayLike, style: str, gap: str = " ") -> None:
    with atomic_write(path) as file:
        file.write("".join(f"{line}\n" for line in header).encode("ascii"))
        np.savetxt(file, rows, fmt=style, delimiter=gap)


def _describe_sizes(sizes: Floats, size_weights: ArrayLike | None) -> str:
    if size_weights is None:
        low, high = f"{sizes.min():g}", f"{sizes.max():g}"
        return f"Volume-equivalent radius: {low if low == high else f'{low} to {high}'} um"
    masses = finite_array("size_weights", size_weights) * (sizes / sizes.max()) ** 3
    return (
        f"Population: {sizes.size} volume-equivalent radii from {sizes.min():g} to {sizes.max():g} "
        f"um, whose mean by mass is {np.average(sizes, weights=masses):.4g} um"
    )


def _describe_material(material: object) -> list[str]:
    each = material if isinstance(material, Mapping) else {None: material}
    sources = (getattr(one, "source", "given refractive indices") for one in each.values())
    leads = (f"Material of {part}" if part else "Material" for part in each)
    return [f"{lead}: {source}" for lead, source in zip(leads, sources, strict=True)]


def _describe_method(members: Sequence[Any], is_retarded: bool) -> str:
    """Only the point dipoles are the paper's own method."""
    schemes = dict.fromkeys(getattr(one, "scheme", "given") for one in members)
    limit = "with retardation" if is_retarded else "in the Rayleigh limit"
    methods = " and ".join(_METHODS.get(name, name) for name in schemes)
    return (
        f"Method: {methods}, {limit}, for random orientation. Solving a shape once for all "
        "materials follows Min et al. (2006), arXiv:astro-ph/0504067."
    )


def _require_a_list(wavelength: Floats) -> None:
    if wavelength.ndim != 1 or len(wavelength) < 2:
        raise ValueError(f"wavelength must list two or more, got shape {wavelength.shape}")
    rising = np.sort(wavelength)
    repeats = rising[1:][np.diff(np.log(rising)) < 1e-10]
    if len(repeats):
        raise ValueError(f"wavelength must not repeat in RADMC-3D, and has {repeats[0]:g} twice")


def write_radmc3d(
    path: PathLike,
    particle: Target,
    material: Matter | Sequence[Material | str],
    wavelength: ArrayLike,
    radius: ArrayLike | None = None,
    *,
    density: float | Mapping[str, float] | None = None,
    size_weights: ArrayLike | None = None,
    accuracy: float | None = None,
    executor: Executor | None = None,
) -> None:
    """Write `mass_opacities` as a file for RADMC-3D, by rising wavelength.

    It has that program's format 2, or at a finite size its format 3, with the asymmetry parameter.
    The header says how it was made, and holds any warning about the result.

    Args:
        path: the file, which RADMC-3D wants named dustkappa_NAME.inp.
        particle: a shape, a list of shapes, or what is solved already, as in `cross_sections`.
        material: a name, a Material or refractive indices; a dict for parts; or a list of
            Materials.
        wavelength: two or more, in µm.
        radius: of the sphere with the same material volume, in µm. None takes the shape's own
            lengths, as µm.
        density: of the solid material, in g/cm³, or a dict for parts. None takes the Material's
            own.
        size_weights: makes `radius` a grid of sizes, with these numbers of particles of each.
        accuracy: for shapes, the relative error to stay below. None is 0.02, which is 2 %.
        executor: solves a list of shapes side by side, as in `cross_sections`.

    >>> import numpy as np
    >>> import pathlib, tempfile, rayleigh_helpers as rh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "dustkappa_cde.inp")
    ...     rh.write_radmc3d(path, rh.cde(), 1.7 + 0.1j, [10, 20], 0.1, density=3.3)
    ...     np.loadtxt(path.read_text().splitlines()[-1:])[:2].round(1)
    array([ 20. , 150.1])
    """
    sizes = None if radius is None else positive_array("radius", radius)
    if sizes is not None and sizes.ndim and size_weights is None:
        raise ValueError("radius must be a single number, or a grid of sizes with size_weights=")
    _require_a_list(positive_array("wavelength", wavelength))  # before any long solve
    axes = [named(one) for one in crystal_axes(material)]
    keywords: dict[str, Any] = {"size_weights": size_weights, "accuracy": accuracy}
    with collected_warnings() as notes:
        matter = axes if len(axes) > 1 else axes[0]
        kappa = mass_opacities(
            particle, matter, wavelength, sizes, density=density, executor=executor, **keywords
        )
    if np.ndim(kappa.wavelength) != 1:
        raise ValueError(f"material must give one spectrum, got shape {kappa.wavelength.shape}")
    has_g = kappa.asymmetry is not None
    columns = [kappa.wavelength, kappa.absorption, kappa.scattering, kappa.asymmetry]
    rows = np.array(columns[: 3 + has_g]).T
    rows = rows[np.argsort(rows[:, 0])]
    with one_warning():
        for note in notes:
            warn(*note)
    solved = kappa.particle
    members = solved[:1] if isinstance(solved, tuple | list) else solved.members  # a fit's axes
    if sizes is None:
        sizes = np.array([one.radius_um for one in members])
    particles = [solved, members[0]] if isinstance(solved, Ensemble) else [solved]
    densities = ", ".join(f"{density_of(members, axis, density):g}" for axis in axes)
    names = "wavelength (um), kappa_abs and kappa_sca (cm^2 per gram of dust)" + ", g" * has_g
    header = _radmc3d_comments(
        [_SIGNATURE, _describe_method(members, has_g)],
        [f"Particle: {one!r}" for one in particles],
        [line for axis in axes for line in _describe_material(axis)],
        ["The opacity is the mean over these materials."] if len(axes) > 1 else [],
        [_describe_sizes(sizes, size_weights), f"Density: {densities} g/cm^3"],
        [f"Estimated error of the solve: {kappa.band_error:.2%}"] if kappa.band_error else [],
        [f"Warning: {message}" for message in dict(notes)],
        [f"Columns: {names}"],
    )
    _write(path, [*header, str(2 + has_g), str(len(rows))], rows, "%.11e")


def write_adda(path: PathLike, shape: Shape, n_dipoles: int | None = None) -> None:
    """Write a shape as dipoles on a cubic lattice, for the DDA code ADDA (``-shape read``).

    Args:
        path: the file.
        shape: its parts become ADDA's materials. It warns if one is too thin for the lattice.
        n_dipoles: about how many cells. None is a lattice shape's own, and 3000 for other shapes.

    >>> import numpy as np
    >>> import pathlib, tempfile, rayleigh_helpers as rh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "cube.geom")
    ...     rh.write_adda(path, rh.box(1, 1, 1), 27)
    ...     np.loadtxt(path).shape
    (27, 3)
    """
    require_shape(shape)
    dipoles = make_dipoles(shape, n_dipoles, "point", "auto")
    cells = (dipoles.positions - dipoles.positions.min(axis=0)).astype(np.int64)
    header = _comments(_SIGNATURE, f"Shape: {shape!r}", f"{len(cells)} cells, to be read by ADDA")
    if shape.parts:
        cells = np.column_stack([cells, dipoles.labels + 1])
        header += _comments(f"Materials, from 1: {', '.join(shape.parts)}")
        header.append(f"Nmat={len(shape.parts)}")
    _write(path, header, cells, "%d")


def write_csv(
    path: PathLike,
    result: Spectrum | Particle,
    *,
    bins: int | ArrayLike | None = None,
    error: bool = False,
) -> None:
    """Write a Spectrum, or a particle's P(L), under one line of names and units.

    Args:
        path: the file.
        result: a Spectrum; or Modes, an Ensemble or a Distribution.
        bins: makes P(L) a histogram, with this number of bins or these edges. None writes every
            form factor and its weight.
        error: adds a Spectrum's error as a last column.

    >>> import pathlib, tempfile, rayleigh_helpers as rh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "sphere.csv")
    ...     rh.write_csv(path, rh.exact_modes(rh.sphere()))
    ...     path.read_text().splitlines()[0]
    'form factor L (1),weight (1)'
    """
    if error and getattr(result, "band_error", None) is None:
        raise ValueError("error=True needs a Spectrum whose error is known")
    if isinstance(result, Spectrum):
        unit = {"µm²": "um^2", "cm²/g": "cm^2/g"}[result.unit]
        names = ["absorption", "scattering", "extinction"]
        names += ["collected"] * (result.collected is not None) + ["error"] * error
        columns = {"wavelength (um)": result.wavelength}
        columns |= {f"{name} ({unit})": getattr(result, name) for name in names}
        if np.squeeze(result.wavelength).ndim > 1 or bins is not None:
            raise ValueError("a CSV holds one spectrum: pass one radius, and no bins")
    elif bins is None:
        P = distribution_of(result)
        columns = {"form factor L (1)": P.form_factors, "weight (1)": P.weights}
    else:
        density, edges = distribution_of(result).histogram(bins)
        columns = {"L from (1)": edges[:-1], "L to (1)": edges[1:], "P(L) (per unit L)": density}
    _write(
        path, [",".join(columns)], np.column_stack([*map(np.ravel, columns.values())]), "%.17g", ","
    )
