"""A silver cube and soot with necks, beside the DDA code ADDA and the BEM code PyMNPBEM."""

import os
import tempfile
from pathlib import Path

import numpy as np

import rayleigh_helpers as rh

from . import mnpbem
from .adda import MISSING, adda
from .common import percent, table, timed
from .conjecture import AXES

WATER, SOOT, GREEN = 1.333, 1.95 + 0.79j, 0.55
BLUE, SOME = np.linspace(0.33, 0.6, 136), slice(8, None, 17)
BEAM = {"field": (0, 0, 1), "direction": (1, 0, 0)}


def row(code, seconds, ours, found, truth):
    error = np.abs(found - truth).sum() / np.sum(truth)
    return [code, f"{seconds:.1f}", f"{seconds / ours:.3g}", percent(error)]


def addas(binary, shape, n_dipoles, cases):
    """Seconds on all cores, and each absorption in µm². A case is m, k and ADDA's options."""
    seconds, found = 0, []
    with tempfile.TemporaryDirectory() as folder:
        rh.write_adda(path := Path(folder, "shape.geom"), shape, n_dipoles)
        for m, k, options in cases:
            time, alpha = adda(binary, path, m, k * shape.equivalent_radius, *options)
            seconds += time / os.cpu_count()
            found.append(alpha.mean() * k * shape.volume)
    return seconds, np.array(found)


def cube_rows(options):
    """The other codes solve a few wavelengths, and their time is scaled to all."""
    cube = rh.box(0.06, 0.06, 0.06, rounding=0.005)
    m = rh.material("silver").refractive_index(BLUE) / WATER
    ours, found = timed(lambda: rh.cross_sections(cube, m, BLUE / WATER, **BEAM))
    truth = rh.cross_sections(cube, m, BLUE / WATER, accuracy=0.005, **BEAM)
    scale = len(BLUE) / len(BLUE[SOME])
    yield row("here", ours, ours, found.absorption, truth.absorption)
    if options.adda:
        pairs = zip(m[SOME], 2 * np.pi * WATER / BLUE[SOME], strict=True)
        seconds, found = addas(options.adda, cube, 32_768, [(*pair, ()) for pair in pairs])
        yield row("ADDA, 32,768 dipoles", scale * seconds, ours, found, truth.absorption[SOME])
    if options.mnpbem:
        light = BLUE[SOME], m[SOME], WATER
        faces, seconds, found = mnpbem.on_our_mesh(options.mnpbem, cube, 1000, *light)
        yield row(f"PyMNPBEM, {faces} faces", scale * seconds, ours, found, truth.extinction[SOME])


def soot_rows(options):
    """ADDA is given six directions of the light, which is a coarse mean over orientations."""
    soot = rh.fractal_aggregate(100, 1.8, 1.3, seed=11, method="cluster-cluster", overlap=0.2)
    soot = soot.scaled(0.015)

    def along_six_axes(accuracy):
        particle = rh.cross_sections(soot, SOOT, GREEN, accuracy=accuracy).particle
        each = (rh.cross_sections(particle, SOOT, GREEN, direction=axis) for axis in AXES)
        return np.array([one.absorption for one in each])

    ours, found = timed(lambda: along_six_axes(0.05))
    truth = along_six_axes(0.02)
    yield row("here, `accuracy=0.05`", ours, ours, found, truth)
    cases = [(SOOT, 2 * np.pi / GREEN, ("-prop", *axis)) for axis in AXES]
    for n_dipoles in (3000, 20_000) if options.adda else ():
        seconds, found = addas(options.adda, soot, n_dipoles, cases)
        yield row(f"ADDA, {n_dipoles:,} dipoles", seconds, ours, found, truth)


def run(options):
    header = ["time (s)", "over ours", "from our finer solve"]
    table(["silver cube, 136 wavelengths", *header], cube_rows(options))
    table(["soot with necks", *header], soot_rows(options))
    if not options.adda:
        print(MISSING)
    if not options.mnpbem:
        print("This run had no PyMNPBEM, so that comparison is left out: pass MNPBEM=folder.\n")
