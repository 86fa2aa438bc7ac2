"""Writing a T-matrix as a .tmat.h5 file, in version 1 of tfp-photonics/tmatrix_data_format."""

from __future__ import annotations

import io
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.atomic import PathLike, atomic_write
from .._support.checks import Complexes, Floats
from .._support.diagnostics import collected_warnings, one_warning, warn
from .._support.optional import optional
from .._support.version import __version__
from ..optics.evaluation.observable import ratio
from ..optics.inputs.cases import Case
from ..optics.inputs.illumination import Matter, Substance, named
from ..optics.observables.t_matrix import cases_for, t_matrix_of
from ..results.particles.base import Result
from ..results.retardation.harmonics import order_of
from ..results.retardation.spherical_waves import modes
from ..shapes.base import Shape

_METHODS = {
    "exact": "Closed form",
    "surface": "BEM, Boundary Element Method",
    "multipole": "Multipole expansion of each sphere",
    "smooth": "DDA, Discrete Dipole Approximation",
    "point": "DDA, Discrete Dipole Approximation",
    "monomer": "One dipole for each sphere",
}


def write_tmatrix(
    path: PathLike,
    particle: Shape | Result,
    material: Matter,
    wavelength: ArrayLike,
    radius: ArrayLike | None = None,
    *,
    order: int | None = None,
    medium: Substance = 1,
    accuracy: float | None = None,
) -> None:
    """Write `t_matrix` as a .tmat.h5 file, for programs such as treams. It needs h5py.

    The file also holds the permittivities, the estimated error, any warning, and a mesh of the
    shape. A solved particle keeps no mesh, and the format's validator asks for one.

    Args:
        path: the file's exact name, which by convention ends in .tmat.h5.
        particle: one shape, or one solved particle.
        material: a name such as "gold", a Material, or refractive indices n + ik: one, or one for
            each wavelength. For a particle with parts, a dict that has one for each.
        wavelength: one, or a flat list, in vacuum, in µm.
        radius: of the sphere with the same material volume, in µm. None takes the shape's own
            lengths, as µm.
        order: the highest multipole l, as in `t_matrix`. None takes as many as matter.
        medium: the transparent host: a name such as "water", a Material, or a real index.
        accuracy: for a shape, the relative error in the Frobenius norm to stay below. None is 0.02.

    >>> import pathlib, tempfile, h5py, rayleigh_helpers as rh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "sphere.tmat.h5")
    ...     rh.write_tmatrix(path, rh.sphere(diameter=0.05), "gold", [0.5, 0.6], order=2)
    ...     with h5py.File(path) as file:
    ...         file["tmatrix"].shape
    (2, 16, 16)
    """
    h5py = optional("h5py", "Writing a .tmat.h5 file")
    with one_warning():
        with collected_warnings() as notes:
            cases = cases_for(particle, material, wavelength, radius, medium)
            _require_one_spectrum(cases[0])
            T = t_matrix_of(particle, cases, order, accuracy)
        for note in notes:
            warn(*note)
    light, content = cases[0].light, io.BytesIO()
    host = np.broadcast_to(light.k * light.wavelength / (2 * np.pi), light.shape)
    with h5py.File(content, "w") as file:
        file.attrs.update(name=repr(T.particle), storage_format_version="v1")
        file.attrs["keywords"] = "reciprocal, passive"
        file.create_dataset("tmatrix", data=np.asarray(T), compression="gzip")
        file["vacuum_wavelength"] = np.broadcast_to(light.wavelength, light.shape)
        file["vacuum_wavelength"].attrs["unit"] = "um"
        file["modes/l"], file["modes/m"] = modes(order_of(T.shape[-1]))
        file["modes/polarization"] = ["electric", "magnetic"] * (T.shape[-1] // 2)
        _material(file.create_group("embedding"), named(medium), host**2)
        _scatterers(file, particle, cases[0], host)
        _computation(file.create_group("computation"), T, list(dict(notes)))
    with atomic_write(path) as target:  # HDF5 reads back what it writes, which a pipe cannot
        target.write(content.getbuffer())


def _require_one_spectrum(case: Case) -> None:
    light = case.light
    if (
        light.radius.size > 1
        or len(light.shape) > 1
        or np.prod(light.shape) > light.wavelength.size
    ):
        raise ValueError(
            "a .tmat.h5 file holds one spectrum of one particle: pass one radius, a flat list of "
            f"wavelengths and one material, which here have the shapes {light.radius.shape}, "
            f"{light.wavelength.shape} and {light.m.shape}"
        )


def _material(group: Any, material: Any, permittivity: Floats | Complexes) -> None:
    group["relative_permittivity"], group["relative_permeability"] = permittivity, 1.0
    group.attrs["name"] = getattr(material, "name", "Custom")
    group.attrs["reference"] = getattr(material, "source", "given refractive indices")


def _scatterers(file: Any, particle: Any, case: Case, host: Floats) -> None:
    """A group for each part, with its material and its geometry."""
    light, parts = case.light, particle.parts
    conducts = np.isinf(light.indices)
    each = np.where(conducts, np.inf, (np.where(conducts, 0, light.indices) * host[..., None]) ** 2)
    for part, permittivity in enumerate(np.split(each, len(parts) or 1, axis=-1)):
        group = file.create_group(f"scatterer_{part + 1}" if parts else "scatterer")
        material = case.material[parts[part]] if parts else case.material
        if case.is_anisotropic:
            axes = np.array(getattr(particle, "turn", None) or np.eye(3))
            tensor = np.einsum("...a,ia,ja->...ij", permittivity, axes, axes)
            _material(group.create_group("material"), material, tensor)
            described = {"inner_dims": 2, "coordinate_system": "Cartesian"}
            group["material/relative_permittivity"].attrs.update(described)
        else:
            _material(group.create_group("material"), material, permittivity[..., 0])
        geometry, radius = group.create_group("geometry"), light.radius.item()
        geometry.attrs.update(name=parts[part] if parts else "particle", unit="um")
        geometry.attrs["description"] = f"The particle's volume-equivalent radius is {radius:g} um"
        if isinstance(particle, Shape):
            own = particle.equivalent_radius
            geometry["mesh.msh"] = _gmsh(particle.region(part).surface(own / 4) * radius / own)
            geometry["mesh.msh"].attrs["unit"] = "um"


def _gmsh(triangles: Floats) -> str:
    """A surface in Gmsh's format 2.2."""
    nodes, corners = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(nodes))]
    lines += [f"{n} {x:.9g} {y:.9g} {z:.9g}" for n, (x, y, z) in enumerate(nodes, 1)]
    lines += ["$EndNodes", "$Elements", str(len(triangles))]
    lines += [
        f"{n} 2 2 1 1 {a} {b} {c}" for n, (a, b, c) in enumerate(corners.reshape(-1, 3) + 1, 1)
    ]
    return "\n".join([*lines, "$EndElements", ""])


def _computation(group: Any, T: Any, warnings: list[str]) -> None:
    solved = T.particle
    limit = "Retardation on a reduced basis" if solved.delay else "A dipole in the Rayleigh limit"
    group.attrs["software"] = f"rayleigh_helpers={__version__}, numpy={np.__version__}"
    group.attrs["method"] = _METHODS.get(solved.scheme, solved.scheme)
    group.attrs["description"] = "\n".join([limit, *(f"Warning: {one}" for one in warnings)])
    parameters = group.create_group("method_parameters")
    parameters["Lmax"] = order_of(T.shape[-1])
    if T.error is not None:
        parameters["relative_error"] = ratio(T.error, np.linalg.norm(T, axis=(-2, -1)))
