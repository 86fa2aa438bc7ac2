"""The optics of particles much smaller than the wavelength, of any shape.

Solve a shape once, and get its absorption and scattering for every material, wavelength and
orientation (Min et al. 2006, arXiv:astro-ph/0504067).
"""

import importlib
from types import ModuleType

from ._version import __version__
from .diagnostics import (
    DataWarning,
    LatticeWarning,
    RayleighWarning,
    SharpBandWarning,
    SizeWarning,
    TooLargeError,
)
from .distributions import Distribution
from .exact import exact_modes
from .files.constants import read_material
from .files.shapes import read_shape
from .files.text import FileFormatError
from .materials.base import Material
from .materials.catalogue import material
from .materials.oscillators import lorentz
from .modes import Modes
from .optics.cross_sections import Spectrum, cross_sections
from .shapes.base import Shape
from .shapes.gaussian import gaussian_sphere
from .shapes.implicit import implicit_shape
from .shapes.lattice import lattice_shape
from .shapes.solids import box, cylinder, ellipsoid, hollow_sphere, sphere, spheroid, torus
from .solver.solve import solve
from .storage import load

__all__ = [
    "DataWarning",
    "Distribution",
    "FileFormatError",
    "LatticeWarning",
    "Material",
    "Modes",
    "RayleighWarning",
    "Shape",
    "SharpBandWarning",
    "SizeWarning",
    "Spectrum",
    "TooLargeError",
    "__version__",
    "box",
    "cross_sections",
    "cylinder",
    "ellipsoid",
    "exact_modes",
    "gaussian_sphere",
    "hollow_sphere",
    "implicit_shape",
    "lattice_shape",
    "load",
    "lorentz",
    "material",
    "read_material",
    "read_shape",
    "solve",
    "sphere",
    "spheroid",
    "torus",
]


def __getattr__(name: str) -> ModuleType:
    # Loaded on first use, as they bring in Matplotlib and ipywidgets.
    if name in ("plots", "widgets"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
