"""Running PyMNPBEM, a boundary element code, for comparison."""

import sys
from functools import partial

import numpy as np

from .common import timed

MISSING = "This run had no PyMNPBEM, so SciPy's eig of order 3264 stands in: pass MNPBEM=folder.\n"


def rod(folder, fineness, interpolation, m):
    """Faces, seconds and ᾱ of a rod four diameters long, on PyMNPBEM's own mesh."""
    sys.path.insert(0, folder)
    from mnpbem.bem.plasmonmode import plasmonmode
    from mnpbem.geometry import ComParticle, trirod
    from mnpbem.materials import EpsConst

    def modes():
        mesh = trirod(1, 4, [4 * fineness + 1, fineness + 1, 3 * fineness + 1])
        particle = ComParticle(
            [EpsConst(1), EpsConst(2)], [mesh], [[2, 1]], 1, interp=interpolation
        )
        return particle, *plasmonmode(particle, nev=len(particle.area))

    seconds, (particle, values, right, left) = timed(modes)
    moments = particle.area * particle.pos.T
    weights = np.einsum("ij,ji->j", moments @ right, left @ particle.nvec)
    L = 0.5 + values / (4 * np.pi)
    alpha = (1 / (L + 1 / (m[:, None] ** 2 - 1))) @ weights / np.trace(moments @ particle.nvec)
    return len(particle.area), seconds, alpha


def spheroid(folder, vertices, wavelength, m, host):
    """Faces, seconds and the extinction in µm² of a spheroid of 91 by 30 nm, with retardation."""
    sys.path.insert(0, folder)
    from mnpbem.geometry import trisphere

    return _extinction(trisphere(vertices, 1).scale([30, 30, 91]), "curv", wavelength, m, host)


def on_our_mesh(folder, shape, count, wavelength, m, host):
    """The same for a shape in µm, on about `count` of the flat triangles that we would use."""
    sys.path.insert(0, folder)
    from mnpbem.geometry import Particle

    mesh = shape.mesh(count)
    return _extinction(Particle(1000 * mesh.vertices, mesh.faces), "flat", wavelength, m, host)


def _extinction(mesh, interpolation, wavelength, m, host):
    """The light travels along x, with its field along z."""
    from mnpbem.bem import BEMRet
    from mnpbem.geometry import ComParticle
    from mnpbem.materials import EpsConst
    from mnpbem.simulation import PlaneWaveRet

    wave, seconds, found = PlaneWaveRet(np.array([[0.0, 0, 1]]), np.array([[1.0, 0, 0]])), [], []
    for nanometres, index in zip(1000 * wavelength, host * m, strict=True):
        materials = [EpsConst(host**2), EpsConst(index**2)]
        particle = ComParticle(materials, [mesh], [[2, 1]], 1, interp=interpolation)
        solver, drive = BEMRet(particle), wave.potential(particle, nanometres)
        time, (charges, _) = timed(partial(solver.solve, drive))
        seconds.append(time)
        found.append(1e-6 * np.ravel(wave.extinction(charges))[0].real)
    return len(particle.area), np.median(seconds) * len(found), np.array(found)
