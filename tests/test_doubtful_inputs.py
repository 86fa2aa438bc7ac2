"""Inputs that invite a confident miss get the right value, or a message that names the cause."""

import sys
import warnings

import numpy as np
import pytest
from astropy import units as u
from numpy.testing import assert_allclose
from truths import DATA, mean

import rayleigh_helpers as rh
from rayleigh_helpers._support.arrays import pair_keys
from rayleigh_helpers.shapes.meshing.mesh import joined


def test_cells_of_random_materials_know_their_error():
    places = np.indices((8, 8, 8)).reshape(3, -1).T
    parts = np.where(np.random.default_rng(0).random(512) < 0.3, "soot", "ice")
    shape, m = rh.lattice_shape(places, parts=parts), {"soot": 3 + 1j, "ice": 1.3}
    coarse, fine = rh.solve(shape, m=m), rh.solve(shape, 27 * 512, m=m)
    change = mean(fine.polarizability(m) - coarse.polarizability(m)).imag
    assert change < coarse.error(m) < 2 * change


def test_what_absorbs_nothing_has_no_error_of_absorption():
    grain = rh.solve(rh.coated(rh.sphere(), rh.sphere(), core_fraction=0.4), n_triangles=700)
    spectrum = rh.cross_sections(grain, {"core": 1.59, "shell": 1.45}, [0.5, 0.6], 0.005)
    assert not spectrum.error.any() and not spectrum.absorption.any()


def test_an_index_has_the_same_error_in_any_company():
    modes = rh.solve(rh.sphere(), 300)
    m = [10, 1.5 + 0.01j]
    assert_allclose(modes.error(m), [modes.error(one) for one in m])
    assert modes.error(m)[0] > 0.1
    refined = rh.solve(rh.sphere(), accuracy=0.03, m=m, scheme="smooth")
    assert mean(refined.polarizability(10)) == pytest.approx(3 * 99 / 102, rel=0.03)


def overlapping_spheres():
    ball = rh.sphere().mesh(400)
    both = joined([ball, type(ball)(ball.vertices + np.array([0, 0, 1]), ball.faces)])
    return rh.mesh_shape(both.vertices, both.faces)


def test_the_field_in_bodies_that_overlap(monkeypatch):
    E = rh.near_field(overlapping_spheres(), 2, [0, 0, 0.5], n_triangles=600)
    united = rh.sphere_cluster([(0, 0, 0), (0, 0, 1)], 1)
    assert_allclose(E, rh.near_field(united, 2, [0, 0, 0.5], n_triangles=600), atol=0.005)
    monkeypatch.setitem(sys.modules, "manifold3d", None)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        rh.near_field(overlapping_spheres(), 2, [0, 0, 0.5], n_triangles=600)
    assert any("manifold3d" in str(note.message) for note in notes)


@pytest.mark.parametrize("m", [2, 0.2 + 3j])
def test_the_field_on_the_surface_is_the_outer_limit(m):
    E = rh.near_field(rh.sphere(), m, [(0, 0, 1), (1, 0, 0)])
    assert_allclose(E[:, 2], np.array([3 * m * m, 3]) / (m * m + 2), atol=0.03)


def test_a_sound_mesh_is_not_blamed_for_its_thinning():
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        rh.solve(rh.read_shape(DATA / "cases" / "porous_grain.stl"), n_triangles=800)
    assert all("raise n_triangles" in str(note.message) for note in notes)
    assert not any("manifold3d" in str(note.message) for note in notes)


def test_an_interrupted_ensemble_keeps_its_members():
    class Interrupting(type(rh.sphere())):
        @property
        def closed_form(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as stop:
        rh.solve_ensemble([rh.sphere(), rh.spheroid(2), Interrupting()], scheme="exact")
    assert [one.shape for one in stop.value.finished.values()][1] == "spheroid(aspect_ratio=2.0)"


def test_members_of_different_parts_are_refused_before_any_solve(monkeypatch):
    monkeypatch.delattr("rayleigh_helpers.solver.solve.Request.solve")
    with pytest.raises(ValueError, match="the same parts"):
        rh.solve_ensemble([rh.sphere(), rh.coated(rh.sphere(), rh.sphere(), core_fraction=0.5)])


def test_each_member_that_warns_is_named():
    pair = rh.sphere_cluster([(0, 0, 0), (0, 0, 1.7)], 1)
    apart = rh.sphere_cluster([(0, 0, 0), (0, 0, 3)], 1)
    with pytest.warns(rh.LatticeWarning, match="Member 0, Member 2: Spheres overlap"):
        rh.solve_ensemble([pair, apart, pair], scheme="monomer")


def test_edge_keys_of_32_bit_vertices_stay_distinct():
    start, end = np.random.default_rng(0).integers(0, 160_000, (2, 500_000), np.int32)
    distinct = np.unique(np.sort([start, end], axis=0), axis=1).shape[1]
    assert len(np.unique(pair_keys(start, end))) == distinct


def test_a_shell_that_falls_between_the_cells_warns(tmp_path):
    cube = rh.box(1, 1, 1)
    with pytest.warns(rh.LatticeWarning, match="'shell' is too small or too thin"):
        rh.write_adda(tmp_path / "cube.geom", rh.coated(cube, cube, core_fraction=0.82))


def test_a_core_and_a_shell_in_different_units():
    core, shell = rh.ellipsoid(*[0.04 * u.um] * 3), rh.ellipsoid(*[50 * u.nm] * 3)
    assert rh.coated(core, shell).core_fraction == pytest.approx(0.512)
    with pytest.raises(ValueError, match="only one of the core and the shell has a unit"):
        rh.coated(core, rh.sphere())


def test_a_pore_has_no_mass():
    grain = rh.exact_modes(rh.coated(rh.sphere(), rh.sphere(), core_fraction=0.5))
    m, density = {"core": 1, "shell": 2 + 1j}, {"core": 0, "shell": 3}
    porous = rh.mass_opacities(grain, m, 10, 0.01, density=density)
    hollow = rh.mass_opacities(rh.exact_modes(rh.hollow_sphere(0.5)), 2 + 1j, 10, 0.01, density=3)
    assert porous.absorption == pytest.approx(hollow.absorption)


@pytest.mark.parametrize("call", [rh.rod, rh.cylinder, rh.spheroid])
def test_lengths_in_place_of_a_ratio_get_the_right_call(call):
    with pytest.raises(TypeError, match=rf"{call.__name__}\("):
        call(60, 15)
