"""The time to an accuracy for families of real particles, against version 0.3.0."""

import numpy as np
from scipy.stats import gmean

from .common import ROOT, percent, release, run_in, table

RELEASE = "314e501"
# Each script runs in a process of its own, on whichever version comes first in the path.
START = """
import pickle, sys, time, warnings, numpy as np, rayleigh_helpers as rh
case, keywords = pickle.load(sys.stdin.buffer)
warnings.simplefilter("ignore")
rh.cross_sections(rh.solve(rh.rod(2), n_triangles=200, finite_size=True), 1.5, 1, 0.1)
shape, matter, wavelength, host = map(eval, case)
m = (matter.refractive_index(wavelength) if isinstance(matter, rh.Material) else matter) / host
start = time.perf_counter()
"""
END = "pickle.dump((time.perf_counter() - start, np.array(found)), sys.stdout.buffer)"
AT_ITS_SIZE = f"""{START}
if hasattr(rh, "weighted_sum"):
    answer = rh.cross_sections(shape, matter, wavelength, medium=host, **keywords)
else:  # the optics take no shape in 0.3.0
    solved = rh.solve(shape, m=m, finite_size=True, **keywords)
    answer = rh.cross_sections(solved, matter, wavelength, shape.equivalent_radius, medium=host)
found = answer.absorption, answer.scattering, answer.error
{END}"""
QUASISTATIC = f"""{START}
modes = rh.solve(shape, **keywords)
found = modes.distribution().polarizability(m).imag, modes.error(m)
{END}"""
RADAR = f"""{START}
solved = rh.solve(shape, n_triangles=1000, finite_size=True)
start = time.perf_counter()
orientation = rh.canted(20) if keywords["is_canted"] else None
found = rh.radar(solved, m, wavelength, np.linspace(100, 600, 50), orientation=orientation).zdr_db
{END}"""

SILVER = 'rh.material("silver")', "np.linspace(0.33, 0.6, 136)", "1.333"
GOLD = 'rh.material("gold")', "np.linspace(0.5, 1.1, 136)", "1.333"
SOOT = "1.95 + 0.79j", "np.array([0.55])", "1"
SIC = 'rh.material("SiC")', "1e4 / np.linspace(700, 1100, 400)", "1"
BRICKS = ["0.06, 0.06, 0.06, rounding=0.005", "0.05, 0.06, 0.07, rounding=0.007"]
BRICKS += ["0.055, 0.055, 0.065, rounding=0.004"]
AGGREGATE = "rh.fractal_aggregate(100, 1.8, 1.3, seed={}, method='cluster-cluster', overlap=0.2)"


def dimer(length, diameter, gap):
    rod = f"rh.rod({length / diameter}).scaled({length})"
    return f"rh.union({rod}, {rod}.moved((0, 0, {length + gap})))"


DIMERS = [dimer(0.06, 0.02, 0.001), dimer(0.07, 0.025, 0.002), dimer(0.05, 0.015, 0.0015)]
# The script, the shapes, the light, the accuracy, and the keywords of the solve that is the truth.
FAMILIES = {
    "silver cubes and bricks": (
        *(AT_ITS_SIZE, [f"rh.box({sides})" for sides in BRICKS], SILVER),
        *(0.02, {"accuracy": 0.005}),
    ),
    "gold rods end to end": (AT_ITS_SIZE, DIMERS, GOLD, 0.02, {"accuracy": 0.004}),
    "soot with necks": (
        *(AT_ITS_SIZE, [f"{AGGREGATE.format(seed)}.scaled(0.015)" for seed in (11, 12)], SOOT),
        *(0.05, {"accuracy": 0.02}),
    ),
    "rough grains in SiC": (
        *(QUASISTATIC, [f"rh.gaussian_sphere(0.3, seed={seed})" for seed in range(31, 39)], SIC),
        *(0.05, {"n_triangles": 12_000}),
    ),
}


def compared(name, old):
    script, shapes, light, accuracy, fine = FAMILIES[name]
    rows = []
    for shape in shapes:
        case = shape, *light
        before, found_before = run_in(old, script, case, {"accuracy": accuracy})
        now, found = run_in(ROOT, script, case, {"accuracy": accuracy})
        truth = run_in(ROOT, script, case, fine)[1][:-1]
        errors = [np.abs(one[:-1] - truth).sum(1) / truth.sum(1) for one in (found, found_before)]
        stated = [one[-1].sum() / truth[0].sum() for one in (found, found_before)]
        rows.append(
            [now, before / now, errors[0].max(), *np.divide(stated, np.array(errors)[:, 0])]
        )
    seconds, ratios, errors, *over = np.transpose(rows)
    times = f"{gmean(seconds):.1f}", f"{gmean(ratios):.1f}", f"{ratios.min():.1f}"
    spans = (f"{one.min():.1f} to {one.max():.1f}" for one in over)
    return [f"{name} ({len(shapes)})", percent(accuracy), *times, percent(errors.max()), *spans]


def canting():
    """The time under canted(20) over that in random orientation, for 50 sizes of ice."""
    ratios = []
    for shape in ("rh.spheroid(5)", "rh.prism(6, 0.3)", "rh.gaussian_sphere(0.15, 30, seed=1)"):
        case = shape, "1.78 + 0.003j", "3200", "1"
        canted, random = (run_in(ROOT, RADAR, case, {"is_canted": x})[0] for x in (True, False))
        ratios.append(canted / random)
    return f"{gmean(ratios):.1f} in the geometric mean, and {max(ratios):.1f} at worst"


def run(_):
    header = ["family", "accuracy", "time (s)", "times faster", "at worst", "largest true error"]
    header += ["stated over true error of the absorption", "the same in 0.3.0"]
    with release(RELEASE) as old:
        table(header, [compared(name, old) for name in FAMILIES])
    print(f"Radar under canted(20), over random orientation: {canting()}.\n")
