"""Shapes that are built in a line, against closed forms, tables and published values."""

import sys

import numpy as np
import pytest
from astropy import units as u
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation
from truths import SIC, band_error, converged, gold_in_water, hollow_polarizability, mean

import rayleigh_helpers as rh

TURN, CUBE = Rotation.from_rotvec([0.4, -0.9, 0.5]), 3.644305
CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T - 0.5
GOLD = gold_in_water()
ROD = rh.rod(4).scaled(60)
DIMER = rh.union(ROD.moved((0, 0, -31)).rotated(TURN), ROD.moved((0, 0, 31)).rotated(TURN))


def miss(result, m, truth):
    return band_error(mean(result.polarizability(m)), truth)


def layered(radii, eps):
    """α/V of concentric spheres: each acts on the next as a solid one of Maxwell Garnett's ε."""
    inner = eps[0]
    for outer, f in zip(eps[1:], (np.divide(radii[:-1], radii[1:])) ** 3, strict=True):
        K = f * (inner - outer) / (inner + 2 * outer)
        inner = outer * (1 + 2 * K) / (1 - K)
    return 3 * (inner - 1) / (inner + 2)


def test_two_rods():
    modes = rh.solve(DIMER, accuracy=0.02, m=GOLD)
    assert miss(modes, GOLD, converged("rod_dimer", GOLD)) < 0.02


def test_a_narrow_gap_gets_the_mesh_that_it_needs():
    """A rod of one diameter is a sphere, which the union does not know."""
    ball = rh.rod(1).scaled(2)
    modes = rh.solve(rh.union(ball, ball.moved((2.02, 0, 0))), n_triangles=2000)
    assert miss(modes, GOLD, converged("close_pair", GOLD)) < 0.03  # 30 % on even meshes


def test_a_hairline_between_flat_faces():
    """The edges there must be far shorter than those beside them. A mild index hardly sees it."""
    halves = rh.union(*(rh.box(1, 1, 0.5).moved((0, 0, z)) for z in (-0.251, 0.251)))
    assert all(len(halves.mesh(count)) < 2000 for count in (566, 588, 610))
    slit, whole = (rh.solve(one, n_triangles=1500) for one in (halves, rh.box(1, 1, 1)))
    assert_allclose(slit.polarizability(1.5), whole.polarizability(1.5), atol=0.003)


def test_a_rounded_hull():
    modes = rh.solve(rh.convex_shape(TURN.apply(CORNERS), rounding=0.1), accuracy=0.02)
    assert miss(modes, SIC, converged("rounded_cube", SIC)) < 0.02


@pytest.mark.parametrize(
    "shape",
    [
        rh.prism(4, 2**0.5),
        rh.union(*(rh.box(1, 1, 0.7).moved((0, 0, z)).rotated(TURN) for z in (-0.15, 0.15))),
        rh.union(*(rh.box(1, 1, 0.5).moved((0, 0, z)).rotated(TURN) for z in (-0.25, 0.25))),
        rh.difference(rh.box(1, 1, 2), rh.box(1, 1, 2).moved((0, 0, 1))),
    ],
    ids=["prism", "overlapping", "touching", "cut"],
)
def test_conducting_cubes(shape):
    modes = rh.solve(shape, accuracy=0.002, m=np.inf)
    assert_allclose(modes.polarizability(np.inf), CUBE * np.eye(3), atol=0.002 * CUBE)


@pytest.mark.parametrize("inner", [rh.sphere().scaled(0.7), rh.rod(1).scaled(1.4)])
def test_a_sphere_less_a_sphere(inner):
    modes = rh.solve(rh.difference(rh.sphere(), inner), accuracy=0.005)
    assert miss(modes, SIC, hollow_polarizability(0.7**3, SIC)) < 0.01


def test_three_layers():
    shape = rh.coated(rh.coated(rh.sphere(), thickness=0.4), thickness=0.3, name="skin")
    m = {"core": GOLD, "shell": 1.1, "skin": GOLD}
    truth = layered([1, 1.4, 1.7], [GOLD**2, 1.21, GOLD**2])
    assert miss(rh.solve(shape, accuracy=0.01, m=m), m, truth) < 0.01


def test_parts_that_overlap_and_are_coated_again():
    shape = rh.union(rh.sphere(), rh.sphere().scaled(0.7), parts=["gold", "glass"])
    assert_allclose(shape.shares, [1 - 0.7**3, 0.7**3])
    m = {"glass": 1.1, "gold": GOLD, "shell": 1.2}
    truth = layered([0.7, 1, 1.3], [1.21, GOLD**2, 1.44])
    result = rh.solve(rh.coated(shape, thickness=0.3), n_triangles=2000, m=m)
    assert miss(result, m, truth) < 0.01


def test_two_halves_of_one_material_answer_as_the_whole():
    cap = rh.difference(rh.sphere(), rh.box(3, 3, 3).moved((0, 0, -1.5)))
    shape = rh.union(rh.sphere(), cap, parts=["a", "b"])
    assert_allclose(shape.shares, 0.5, atol=0.002)
    m = {"a": 2 + 1j, "b": 2 + 1j}
    result = rh.solve(shape, n_triangles=1000, m=m)
    assert miss(result, m, hollow_polarizability(0, 2 + 1j)) < 0.005


def test_a_moved_rod_is_as_good():
    plain = rh.solve(rh.rod(4), accuracy=0.01)
    placed = rh.solve(rh.rod(4).moved((5, 1, 2)).rotated(TURN), accuracy=0.01)
    assert placed.n_triangles == plain.n_triangles
    assert_allclose(
        placed.polarizability(2 + 1j), plain.rotated(TURN).polarizability(2 + 1j), 0, 1e-4
    )


@given(st.integers(0, 99), st.tuples(*[st.floats(0.2, 5)] * 3))
@settings(max_examples=10)
def test_an_ellipsoid_keeps_its_closed_form(seed, factors):
    turn = Rotation.random(rng=seed)
    shape = rh.sphere().rotated(turn).scaled(factors).rotated(turn).moved((1, 2, 3))
    truth = rh.exact_modes(rh.ellipsoid(*factors)).rotated(turn)
    assert_allclose(rh.exact_modes(shape).polarizability(2), truth.polarizability(2), atol=1e-9)


def test_parts_move_with_the_particle():
    bead = rh.coated(rh.sphere(), rh.rod(3), core_fraction=0.1, offset=(0, 0, 0.3))
    shape = bead.scaled(2).rotated(TURN).moved((1, 0, 0))
    assert shape.parts == bead.parts and shape.shares == bead.shares
    assert_array_equal(shape.part_at(TURN.apply([(0, 0, 0.6), (0, 0, 0)]) + np.eye(3)[0]), [0, 1])


@pytest.mark.parametrize(
    "box",
    [
        rh.box(1, 2, 3),
        rh.convex_shape(CORNERS * [1, 2, 3]).rotated(TURN),
        rh.lattice_shape(np.argwhere(np.ones((1, 2, 3)))),
    ],
    ids=["box", "hull", "cells"],
)
@pytest.mark.parametrize("t", [0.05, 1])
def test_a_coat_on_a_box_has_steiners_volume(box, t):
    steiner = 6 + 22 * t + 6 * np.pi * t**2 + 4 * np.pi / 3 * t**3
    assert rh.coated(box, thickness=t).volume == pytest.approx(steiner, rel=0.005)


def test_a_thick_coat_fills_the_hollows():
    for core, middle in ((rh.torus(2, 1), (0, 0, 0)), (rh.hollow_sphere(0.5), (0, 0, 0))):
        assert not rh.coated(core, thickness=0.3).contains(np.array([middle], float))[0]
        assert rh.coated(core, thickness=1.2).contains(np.array([middle], float))[0]


@pytest.mark.parametrize("length_over_width", [0.2, 4])
def test_hexagonal_ice_follows_westbrook(length_over_width):
    A, chi = length_over_width, 1.78**2 - 1
    alpha = rh.solve(rh.prism(6, 1 / A), accuracy=0.005, m=1.78).polarizability(1.78).real
    L = np.array([1 / (2 + A**-0.9)] * 2 + [1 / (1 + 3 * A)])
    assert_allclose(alpha.diagonal(), chi / (1 + L * chi), rtol=0.025)


@pytest.mark.parametrize("method", ["cluster-cluster", "particle-cluster"])
@pytest.mark.parametrize(("overlap", "spread"), [(0, 0), (0.2, 0.25)])
def test_soot_as_it_is_found(method, overlap, spread):
    keywords = {"seed": 2, "method": method, "overlap": overlap, "radius_spread": spread}
    soot = rh.fractal_aggregate(256, 1.8, 1.3, **keywords)
    assert 1.3 * soot.radius_of_gyration**1.8 == pytest.approx(256, rel=0.01)
    assert np.log(soot.radii).std() == pytest.approx(spread, abs=0.03)
    one, other = np.triu_indices(256, 1)
    depths = 1 - pdist(soot.centers) / (soot.radii[one] + soot.radii[other])
    assert depths.max() == pytest.approx(overlap, abs=1e-6)
    assert np.sum(depths > overlap - 1e-6) >= 255
    assert_array_equal(soot.centers, rh.fractal_aggregate(256, 1.8, 1.3, **keywords).centers)


def test_the_scheme_suits_the_soot():
    for more, scheme in (({"radius_spread": 0.2}, "multipole"), ({"overlap": 0.2}, "smooth")):
        soot = rh.fractal_aggregate(16, 1.8, seed=1, method="cluster-cluster", **more)
        assert rh.solve(soot, accuracy=0.03, m=1.95 + 0.79j).scheme == scheme


BUILT = {
    "a bipyramid": lambda: rh.bipyramid(5, 0.4, rounding=0.1),
    "a dimer": lambda: DIMER,
    "a cup": lambda: rh.difference(rh.sphere(), rh.sphere().scaled(0.7).moved((0, 0, 0.6))),
    "two materials": lambda: rh.union(rh.box(2, 2, 1), rh.rod(3).scaled(2), parts=["a", "b"]),
    "a coated spheroid": lambda: rh.coated(rh.spheroid(0.5), thickness=0.2),
}


@pytest.mark.parametrize("name", BUILT)
def test_each_serves_everywhere(name, tmp_path):
    shape = BUILT[name]()
    m = dict.fromkeys(shape.parts, 1.5 + 0.1j) or 1.5 + 0.1j
    rh.solve_ensemble([shape], accuracy=0.03, m=m, finite_size=True).save(tmp_path / "it.npz")
    found = rh.cross_sections(rh.load(tmp_path / "it.npz"), m, 1, 0.05).absorption
    rh.write_adda(tmp_path / "it.geom", shape, 2000)
    cells = rh.solve(shape.outline, 2000, finite_size=True)
    assert found == pytest.approx(
        rh.cross_sections(cells, 1.5 + 0.1j, 1, 0.05).absorption, rel=0.02
    )
    assert rh.plots.plot_shape(shape).collections


def test_only_bodies_that_meet_need_the_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "manifold3d", None)
    cube = rh.box(1, 1, 1)
    rh.solve(rh.union(cube, cube.moved((1.1, 0, 0))), n_triangles=300)
    rh.solve(rh.difference(cube, rh.sphere().scaled(0.3)), n_triangles=300)
    for make in (rh.union, rh.difference):
        with pytest.raises(ImportError, match="pip install manifold3d"):
            make(cube, cube.moved((0.5, 0, 0)))


def test_lengths_with_units():
    small, large = rh.box(*[10 * u.nm] * 3), rh.box(*[0.02 * u.um] * 3)
    assert rh.union(small, large.moved([0, 0, 30] * u.nm)).volume == pytest.approx(9000)
    assert rh.coated(small, thickness=0.001 * u.um).shell.rounding == pytest.approx(1)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rh.difference(rh.box(1, 1, 1), rh.sphere()), "nothing is left of the shape"),
        (lambda: rh.difference(rh.box(1, 1, 1), rh.box(1, 1, 1)), "nothing is left of the shape"),
        (lambda: rh.difference(rh.sphere(), rh.sphere()), "nothing is left of the shape"),
        (lambda: rh.union(rh.rod(2), rh.sphere(), parts=["a", "b"]), "left of the part 'a'"),
        (lambda: rh.union(rh.rod(2), rh.sphere(), parts=["a"]), "one name for each of the 2"),
        (lambda: rh.union([rh.sphere()]), r"union\(\*shapes\)"),
        (lambda: rh.convex_shape(CORNERS * [1, 1, 0]), "flat"),
        (lambda: rh.sphere().scaled((1, 0, 1)), "factor must be positive"),
        (lambda: rh.prism(3, 1, rounding=0.3), r"does not fit.*rounding=0\.25"),
        (lambda: rh.prism(2, 1), "n_sides"),
        (lambda: rh.coated(rh.sphere()), "either a shell or a thickness"),
        (lambda: rh.coated(rh.coated(rh.rod(2), thickness=1), thickness=1), "name must be new"),
    ],
)
def test_the_cause_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
