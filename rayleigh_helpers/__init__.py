"""Light absorption and scattering by particles of any shape that are smaller than the wavelength.

One call goes from a shape and a material to a spectrum and its error. Lengths are in µm.

>>> import numpy as np, rayleigh_helpers as rh
>>> rod = rh.rod(length=0.09, diameter=0.03)
>>> spectrum = rh.cross_sections(rod, "gold", np.linspace(0.5, 1, 100), medium="water")
>>> round(spectrum.peak().wavelength, 2)
0.74

`mass_opacities`, `scattering_matrix` and `radar` work alike. A shape's eigenmodes are found once,
and hold for every material (Min et al. 2006, arXiv:astro-ph/0504067). So `spectrum.particle` can
take its place in the next call, for another material, size or orientation. `solve` gives such a
particle directly.
"""

import importlib
from types import ModuleType

from . import paper
from ._support.diagnostics import (
    AccuracyWarning,
    DataWarning,
    FitWarning,
    LatticeWarning,
    RayleighWarning,
    SharpBandWarning,
    SizeWarning,
    TooLargeError,
)
from ._support.version import __version__
from .files.constants.read import read_material
from .files.shapes.read import read_shape
from .files.spectra.read import read_spectrum
from .files.text.errors import FileFormatError
from .files.tmatrix_file import write_tmatrix
from .files.writers import write_adda, write_csv, write_radmc3d
from .materials.base import Material
from .materials.catalogue import find_materials, material
from .materials.crystals import crystal
from .materials.mixing import bruggeman, maxwell_garnett
from .materials.oscillators import drude, lorentz
from .materials.tables import tabulated
from .optics.conjecture.spheroids import spheroid_absorption
from .optics.fields.near_field import near_field
from .optics.fitting.fit import Fit, fit_distribution
from .optics.inputs.orientations import canted
from .optics.observables.cross_sections import cross_sections, mass_opacities
from .optics.observables.dichroism import circular_dichroism
from .optics.observables.peak import Peak
from .optics.observables.populations import weighted_sum
from .optics.observables.radar import Radar, radar
from .optics.observables.scattering import depolarization_ratio, scattering_matrix
from .optics.observables.spectrum import Spectrum
from .optics.observables.t_matrix import t_matrix
from .results.loading import load
from .results.particles.composite import Composite
from .results.particles.continuous import cde, cde2, dhs
from .results.particles.distributions import Distribution
from .results.particles.ensemble import Ensemble
from .results.particles.modes import Modes
from .shapes.base import Shape
from .shapes.building.coated import coated
from .shapes.building.combined import difference, union
from .shapes.freeform.implicit import implicit_shape
from .shapes.freeform.lattice import lattice_shape
from .shapes.freeform.mesh import mesh_shape
from .shapes.properties.closed_forms import spheroid_form_factor
from .shapes.solids.convex import bipyramid, convex_shape, prism
from .shapes.solids.gaussian import gaussian_sphere
from .shapes.solids.standard import (
    box,
    cylinder,
    ellipsoid,
    hollow_sphere,
    rod,
    sphere,
    spheroid,
    torus,
)
from .shapes.spheres.aggregates import fractal_aggregate
from .shapes.spheres.clusters import sphere_cluster
from .solver.batch import EnsembleError, solve_ensemble
from .solver.exact import exact_modes
from .solver.lattice.extrapolate import Extrapolation, extrapolate
from .solver.solve import solve

__all__ = [
    "AccuracyWarning",
    "Composite",
    "DataWarning",
    "Distribution",
    "Ensemble",
    "EnsembleError",
    "Extrapolation",
    "FileFormatError",
    "Fit",
    "FitWarning",
    "LatticeWarning",
    "Material",
    "Modes",
    "Peak",
    "Radar",
    "RayleighWarning",
    "Shape",
    "SharpBandWarning",
    "SizeWarning",
    "Spectrum",
    "TooLargeError",
    "__version__",
    "bipyramid",
    "box",
    "bruggeman",
    "canted",
    "cde",
    "cde2",
    "circular_dichroism",
    "coated",
    "convex_shape",
    "cross_sections",
    "crystal",
    "cylinder",
    "depolarization_ratio",
    "dhs",
    "difference",
    "drude",
    "ellipsoid",
    "exact_modes",
    "extrapolate",
    "find_materials",
    "fit_distribution",
    "fractal_aggregate",
    "gaussian_sphere",
    "hollow_sphere",
    "implicit_shape",
    "lattice_shape",
    "load",
    "lorentz",
    "mass_opacities",
    "material",
    "maxwell_garnett",
    "mesh_shape",
    "near_field",
    "paper",
    "prism",
    "radar",
    "read_material",
    "read_shape",
    "read_spectrum",
    "rod",
    "scattering_matrix",
    "solve",
    "solve_ensemble",
    "sphere",
    "sphere_cluster",
    "spheroid",
    "spheroid_absorption",
    "spheroid_form_factor",
    "t_matrix",
    "tabulated",
    "torus",
    "union",
    "weighted_sum",
    "write_adda",
    "write_csv",
    "write_radmc3d",
    "write_tmatrix",
]


def __getattr__(name: str) -> ModuleType:
    # Loaded on first use, as they bring in Matplotlib and ipywidgets.
    if name in ("plots", "widgets"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
