"""Particles above a substrate: errors against SMUTHI, and times and a cube beside PyMNPBEM."""

import json
import warnings
from functools import partial

import numpy as np

import rayleigh_helpers as rh

from . import mnpbem
from .common import ROOT, percent, table, timed

SMUTHI = json.loads((ROOT / "tests" / "data" / "smuthi_spheres.json").read_text("utf-8"))
LIGHT, GLASS = ("substrate", "medium", "direction", "field"), 1.52
SPLIT_PEAK = np.array([0.36, 0.39, 0.405, 0.42, 0.435, 0.45])


def error(found, truth):
    return percent(np.abs(found - truth).sum() / np.sum(truth))


def shape_of(case):
    radius, centres = case["diameter"] / 2, case["centres"]
    if len(centres) == 1:
        return rh.sphere(diameter=case["diameter"]).resting(case["gap"])
    return rh.sphere_cluster(centres, radius).resting(case["gap"])


def spectrum_rows():
    for name, case in SMUTHI["spectra"].items():
        light = {key: case[key] for key in (*LIGHT, "wavelength")}
        call = partial(rh.cross_sections, shape_of(case), case["material"], **light)
        seconds, found = timed(partial(call, collection_deg=64))
        yield [
            name,
            f"{1000 * case['diameter']:g}, {1000 * case['gap']:g}",
            f"{seconds:.1f}",
            error(found.absorption, case["absorption"]),
            error(found.scattering, case["scattering"]),
            error(found.collected, case["collected"]["64"]),
            percent(found.band_error),
        ]


def field_rows():
    for name, case in SMUTHI["near_fields"].items():
        light = {key: case[key] for key in (*LIGHT, "wavelength")}
        call = partial(rh.near_field, shape_of(case), case["material"], case["points"], **light)
        seconds, found = timed(call)
        truth = np.array(case["real"]) + 1j * np.array(case["imaginary"])
        errors = np.linalg.norm(found - truth, axis=-1) / np.linalg.norm(truth, axis=-1)
        yield [name, f"{seconds:.1f}", percent(np.median(errors)), percent(errors.max())]


def speed_rows(folder):
    """Gold of 60 nm, 1 nm above glass. PyMNPBEM solves SMUTHI's wavelengths, and is scaled."""
    case = SMUTHI["spectra"]["gold on glass"]
    some, truth = np.array(case["wavelength"]), np.add(case["absorption"], case["scattering"])
    light = np.r_[some, np.linspace(some[0], some[-1], 200 - len(some))]
    ours, found = timed(
        lambda: rh.cross_sections(shape_of(case), "gold", light, substrate=GLASS), 5
    )
    yield ["here", f"{ours:.2f}", error(found.extinction[: len(some)], truth), 1]
    if folder:
        m, size = rh.material("gold").refractive_index(some), (case["diameter"], case["gap"])
        theirs = partial(mnpbem.sphere_on_substrate, folder, 169, *size)
        theirs(some[:1], m[:1], GLASS)  # a warm-up, which compiles its kernels
        faces, seconds, found = theirs(some, m, GLASS)
        seconds *= len(light) / len(some)
        name = f"PyMNPBEM, {faces} faces"
        yield [name, f"{seconds:.0f}", error(found, truth), f"{seconds / ours:.0f}"]


def cube_rows(folder):
    """A cube of 60 nm, 2 nm above glass. Without the glass, PyMNPBEM's own mesh error shows."""
    cube = rh.box(0.06, 0.06, 0.06, rounding=0.005).resting(0.002)
    m, beam = rh.material("silver").refractive_index(SPLIT_PEAK), {"direction": (0, 0, -1)}
    for place, substrate in (("on glass", GLASS), ("alone", None)):
        with warnings.catch_warnings(action="ignore", category=rh.SizeWarning):
            spectrum = rh.cross_sections(cube, m, SPLIT_PEAK, substrate=substrate, **beam)
        ours = spectrum.extinction
        estimate = percent(np.sum(spectrum.error + spectrum.scattering_error) / ours.sum())
        yield [f"here, {place}", *(f"{one:.4f}" for one in ours), f"estimated error {estimate}"]
        if folder:
            faces, _, found = mnpbem.resting_on_our_mesh(
                folder, cube, 1000, SPLIT_PEAK, m, substrate
            )
            name = f"PyMNPBEM, {faces} faces, {place}"
            yield [name, *(f"{one:.4f}" for one in found), error(found, ours)]


def run(options):
    header = ["time (s)", "absorption", "scattering", "collected within 64°", "its estimate"]
    table(["against SMUTHI", "diameter, gap (nm)", *header], spectrum_rows())
    table(["near field against SMUTHI", "time (s)", "median point", "worst point"], field_rows())
    header = ["200 wavelengths (s)", "error of the extinction", "over ours"]
    table(["gold sphere on glass", *header], speed_rows(options.mnpbem))
    header = [f"{1000 * one:.0f} nm" for one in SPLIT_PEAK]
    table(["silver cube, extinction (µm²)", *header, "from ours"], cube_rows(options.mnpbem))
    if not options.mnpbem:
        print("This run had no PyMNPBEM, so that comparison is left out: pass MNPBEM=folder.\n")
