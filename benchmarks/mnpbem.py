"""A rod's spectrum from PyMNPBEM, with all its eigenmodes."""

import sys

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
