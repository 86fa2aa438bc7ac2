"""Mirror symmetry changes the time of a solve, and not its answer."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import linalg
from scipy.spatial.transform import Rotation
from truths import SIC, band_error

import rayleigh_helpers as rh
from rayleigh_helpers.shapes.meshing.mirrored import mirrored
from rayleigh_helpers.shapes.properties.symmetry import mirrors_of
from rayleigh_helpers.solver.surface import scheme
from rayleigh_helpers.solver.surface.energies import surface_matrices
from rayleigh_helpers.solver.surface.sectors import Sectors

TURN = Rotation.from_rotvec([0.3, 0.7, 1.1])
ROD, BRICK = rh.rod(3), rh.box(1, 1, 2, rounding=0.3)
END_TO_END = rh.union(ROD, ROD.moved((0, 0, 1.03)))
GOLD = rh.drude(7e4, 600, 3)


def n_planes(shape):
    return len(mirrors_of(shape.skeleton).normals)


@pytest.mark.parametrize(
    "shape, count",
    [
        (rh.box(1, 2, 3), 3),
        (rh.torus(3, 1).rotated(TURN), 3),
        (rh.hollow_sphere(0.5).moved((1e3, 0, 0)), 3),
        (rh.rod(length=0.09, diameter=0.03).rotated(TURN).moved((1, 2, 3)), 3),
        (ROD.scaled((1, 2, 3)), 3),
        (BRICK.rotated(Rotation.from_euler("z", 0.3)).scaled((1, 2, 1)), 1),
        (rh.prism(6, 3), 3),
        (rh.prism(3, 2, rounding=0.05).rotated(TURN), 2),
        (rh.bipyramid(5, 0.4), 2),
        (END_TO_END.rotated(TURN), 3),
        (rh.union(ROD, ROD.rotated(Rotation.from_euler("z", 1)).moved((0.3, 0.4, 0))), 3),
        (rh.union(ROD, ROD.moved((0, 0, 1.03)), parts=["gold", "silver"]), 2),
        (rh.union(ROD, rh.rod(2).moved((0.6, 0, 0.3))), 1),
        (rh.coated(END_TO_END, thickness=0.1), 3),
        (rh.coated(rh.prism(6, 3), thickness=0.1), 3),
        (rh.coated(rh.sphere(), rh.spheroid(2), core_fraction=0.05, offset=(0.3, 0, 0)), 2),
        (rh.difference(rh.box(2, 2, 2), rh.sphere().moved((0, 0, 1))), 2),
        (rh.sphere_cluster([(0, 0, 0), (0, 0, 1.8)], [1, 0.9]), 2),
        (rh.gaussian_sphere(0.1, seed=1), 0),
        (rh.fractal_aggregate(10, 1.8, seed=1), 0),
    ],
    ids=lambda value: repr(value)[:50],
)
def test_a_shape_knows_its_planes(shape, count):
    assert n_planes(shape) == count


@pytest.mark.parametrize("slight", [1e-3, 1e-7])
def test_a_nearly_symmetric_shape_is_not_symmetric(slight):
    tilted = ROD.rotated(Rotation.from_euler("x", slight)).moved((0, 0, 1.03))
    assert n_planes(rh.union(ROD, ROD.scaled(1 + slight).moved((0, 0, 1.03)))) == 2
    assert n_planes(rh.union(ROD, ROD.moved((slight, 0, 1.03)))) == 1
    assert n_planes(rh.union(ROD, tilted)) == 1
    corners = np.argwhere(np.ones((2, 2, 2))) * (1.0, 2, 3)
    corners[0] -= slight * np.array([1, 2, 4])
    assert n_planes(rh.convex_shape(corners)) == 0


def test_equal_ends_do_not_make_equal_rods():
    """The ends of these two rods form a square, whose diagonal is no mirror of the rods."""
    thin = rh.cylinder(0.2)
    normals = mirrors_of(rh.union(thin, thin.moved((1, 0, 0))).skeleton).normals
    assert_allclose(np.abs(normals).max(axis=1), 1)


@settings(max_examples=15)
@given(
    st.sampled_from([ROD, BRICK, rh.box(1, 2, 3), rh.prism(5, 2), rh.torus(3, 1), rh.cylinder(4)]),
    st.integers(200, 1500),
    st.integers(0, 100),
)
def test_a_mirrored_mesh_is_closed_and_keeps_its_volume(shape, count, seed):
    shape = shape.rotated(Rotation.random(random_state=seed))
    plain = shape.mesh(count)
    mesh = mirrored(plain, mirrors_of(shape.skeleton))
    assert sorted(map(tuple, mesh.sides)) == sorted(map(tuple, mesh.sides[:, ::-1]))
    assert mesh.volume == pytest.approx(plain.volume, rel=0.01)
    assert mesh.areas.min() > plain.areas.min() / 30


@pytest.mark.parametrize(
    "shape",
    [
        BRICK.rotated(TURN),
        rh.prism(3, 1),
        END_TO_END,
        rh.hollow_sphere(0.3),
        rh.coated(ROD, thickness=0.1),
        rh.union(ROD, rh.rod(2).moved((0.6, 0, 0.3))),
    ],
    ids=lambda shape: repr(shape)[:30],
)
def test_the_blocks_have_the_eigenvalues_of_the_whole_matrix(shape):
    mirrors = mirrors_of(shape.skeleton)
    mesh = mirrored(shape.mesh(400), mirrors).normalized()
    sectors = Sectors(mesh, mirrors.normals)
    blocks, Q, _ = surface_matrices(sectors, float, 2, range(sectors.count))
    (whole,), whole_Q, _ = surface_matrices(Sectors(mesh), float, 2, [0])
    S = linalg.block_diag(*blocks)
    assert_allclose(linalg.eigvalsh(S), linalg.eigvalsh(whole), atol=1e-4)
    assert_allclose(Q.T @ S @ S @ Q, whole_Q.T @ whole @ whole @ whole_Q, atol=1e-5)


@pytest.mark.filterwarnings("ignore::rayleigh_helpers.RayleighWarning")
@pytest.mark.parametrize(
    "shape",
    [
        rh.union(BRICK, BRICK.moved((1.3, 0, 0))).rotated(TURN),
        rh.coated(rh.prism(3, 1, rounding=0.15), thickness=0.2),
    ],
    ids=["a pair", "a coated prism"],
)
def test_the_spectrum_at_a_finite_size_is_the_same_without_symmetry(shape, monkeypatch):
    material = {"core": GOLD, "shell": 1.5} if shape.parts else GOLD
    light = {"field": (1, 1, 0), "direction": (1, -1, 2)}
    spectra = []
    for least in (0, np.inf):
        monkeypatch.setattr(scheme, "_MIRRORED_FROM", least)
        solved = rh.solve(shape, n_triangles=900, finite_size=True)
        spectra.append(rh.cross_sections(solved, material, np.linspace(0.5, 1, 12), 0.05, **light))
    split, whole = spectra
    for name in ("absorption", "scattering"):
        one, other = getattr(split, name), getattr(whole, name)
        assert np.abs(one - other).sum() / other.sum() < min(split.band_error, whole.band_error)


def test_symmetry_saves_memory(monkeypatch):
    monkeypatch.setenv("RAYLEIGH_HELPERS_MEMORY_GIB", "0.45")
    with pytest.raises(rh.TooLargeError):
        rh.solve(rh.gaussian_sphere(0.05, seed=1), n_triangles=6000)
    assert rh.solve(ROD, n_triangles=6000).n_triangles > 5500


def test_small_blocks_are_diagonalized_and_agree_with_lanczos():
    auto, lanczos = (
        rh.solve(rh.rod(3), n_triangles=2000, method=name, tolerance=1e-3)
        for name in ("auto", "lanczos")
    )
    assert (auto.method, lanczos.method) == ("dense", "lanczos")
    assert band_error(*(one.distribution().polarizability(SIC) for one in (auto, lanczos))) < 1e-3
