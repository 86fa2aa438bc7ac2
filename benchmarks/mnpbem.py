"""Running PyMNPBEM, a boundary element code, for comparison."""

import sys
from functools import partial

import numpy as np

from .common import timed

MISSING = "This run had no PyMNPBEM, so SciPy's eig of order 3264 stands in: pass MNPBEM=folder.\n"
FROM_ABOVE = (1, 0, 0), (0, 0, -1)  # the field and the direction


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
    return _extinction(_our_mesh(folder, shape, count), "flat", wavelength, m, host)


def sphere_on_substrate(folder, vertices, diameter, gap, wavelength, m, substrate):
    """The results of `_on_substrate` for PyMNPBEM's own curved sphere. Lengths are in µm."""
    sys.path.insert(0, folder)
    from mnpbem.geometry import trisphere

    mesh = trisphere(vertices, 1000 * diameter)
    mesh.shift([0, 0, 1000 * (diameter / 2 + gap)])
    return _on_substrate(mesh, "curv", wavelength, m, substrate)


def resting_on_our_mesh(folder, shape, count, wavelength, m, substrate):
    """The same for a resting shape, on about `count` of our triangles. `substrate` may be None."""
    mesh = _our_mesh(folder, shape, count)
    if substrate is None:
        return _extinction(mesh, "flat", wavelength, m, 1, *FROM_ABOVE)
    return _on_substrate(mesh, "flat", wavelength, m, substrate)


def _our_mesh(folder, shape, count):
    """Our triangles in nm, wound so that PyMNPBEM's normals point outwards."""
    sys.path.insert(0, folder)
    from mnpbem.geometry import Particle

    mesh = shape.mesh(count)
    particle = Particle(1000 * mesh.vertices, mesh.faces)
    volume = particle.area @ np.sum(particle.pos * particle.nvec, axis=1) / 3
    return particle if volume > 0 else Particle(1000 * mesh.vertices, mesh.faces[:, ::-1])


def _on_substrate(mesh, interpolation, wavelength, m, substrate):
    """Faces, seconds and the extinction in µm², in air and lit from above.

    The reflected Green function is tabulated at each wavelength. The seconds leave that out, since
    a long spectrum would interpolate between a few tables.
    """
    from mnpbem.bem import BEMRetLayer
    from mnpbem.geometry import ComParticle, LayerStructure
    from mnpbem.greenfun import GreenTabLayer
    from mnpbem.materials import EpsConst
    from mnpbem.simulation import PlaneWaveRetLayer

    seconds, found = [], []
    for nanometres, index in zip(1000 * wavelength, m, strict=True):
        materials = [EpsConst(1), EpsConst(index**2), EpsConst(substrate**2)]
        layer = LayerStructure(materials, [1, 3], [0.0])
        particle = ComParticle(materials, [mesh], [[2, 1]], 1, interp=interpolation)
        green = GreenTabLayer(layer, tab=layer.tabspace(particle)).set([nanometres])
        wave = PlaneWaveRetLayer(*FROM_ABOVE, layer)
        solver, drive = BEMRetLayer(particle, layer, greentab=green), wave(particle, nanometres)
        time, (charges, _) = timed(partial(solver.solve, drive))
        seconds.append(time)
        found.append(1e-6 * wave.extinction(charges))
    return len(particle.area), np.median(seconds) * len(found), np.array(found)


def _extinction(mesh, interpolation, wavelength, m, host, field=(0, 0, 1), direction=(1, 0, 0)):
    """Faces, seconds and the extinction in µm², with no substrate."""
    from mnpbem.bem import BEMRet
    from mnpbem.geometry import ComParticle
    from mnpbem.materials import EpsConst
    from mnpbem.simulation import PlaneWaveRet

    wave, seconds, found = (
        PlaneWaveRet(np.array([field], float), np.array([direction], float)),
        [],
        [],
    )
    for nanometres, index in zip(1000 * wavelength, host * m, strict=True):
        materials = [EpsConst(host**2), EpsConst(index**2)]
        particle = ComParticle(materials, [mesh], [[2, 1]], 1, interp=interpolation)
        solver, drive = BEMRet(particle), wave.potential(particle, nanometres)
        time, (charges, _) = timed(partial(solver.solve, drive))
        seconds.append(time)
        found.append(1e-6 * np.ravel(wave.extinction(charges))[0].real)
    return len(particle.area), np.median(seconds) * len(found), np.array(found)
