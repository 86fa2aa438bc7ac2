"""Which shapes have a real size, and shapes by their dimensions."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

TURN = Rotation.from_rotvec([0.3, 0.2, 0.1])
CORNERS = np.array([(0, 0, 0), (6, 0, 0), (0, 1, 0), (0, 0, 1)], float)
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]


class Tetrahedron(rh.Shape):
    volume = 1.0

    def surface(self, detail):
        return CORNERS[FACES, :]


PROPORTIONS = {
    "sphere": rh.sphere,
    "spheroid": lambda: rh.spheroid(2),
    "rod": lambda: rh.rod(3),
    "cylinder": lambda: rh.cylinder(2),
    "hollow": lambda: rh.hollow_sphere(0.5),
    "prism": lambda: rh.prism(6, 2),
    "bipyramid": lambda: rh.bipyramid(5, 1, rounding=0.05),
    "gaussian": lambda: rh.gaussian_sphere(0.1, 40, seed=1),
    "aggregate": lambda: rh.fractal_aggregate(50, 2, seed=1),
    "lattice": lambda: rh.lattice_shape([(0, 0, 0)]),
    "spheres": lambda: rh.union(rh.sphere(), rh.ellipsoid(1, 1, 1).moved((3, 0, 0))),
    "union": lambda: rh.union(rh.box(1, 1, 1), rh.rod(3).moved((3, 0, 0))),
    "difference": lambda: rh.difference(rh.ellipsoid(2, 2, 2), rh.sphere()),
    "even coat": lambda: rh.coated(rh.rod(3), thickness=0.1),
    "core": lambda: rh.coated(rh.sphere(), rh.box(3, 3, 3)),
    "shell": lambda: rh.coated(rh.box(1, 1, 1), rh.sphere(), core_fraction=0.1),
}
REAL = {
    "box": lambda: rh.box(1, 2, 3),
    "ellipsoid": lambda: rh.ellipsoid(1, 2, 3),
    "torus": lambda: rh.torus(2, 1),
    "cluster": lambda: rh.sphere_cluster([(0, 0, 0), (0, 0, 2)], 1),
    "convex": lambda: rh.convex_shape(CORNERS),
    "mesh": lambda: rh.mesh_shape(CORNERS, FACES),
    "own": Tetrahedron,
    "union": lambda: rh.union(rh.box(1, 1, 1), rh.rod(3).scaled(1).moved((3, 0, 0))),
    "difference": lambda: rh.difference(rh.ellipsoid(2, 2, 2), rh.sphere().scaled(1)),
    "even coat": lambda: rh.coated(rh.box(1, 1, 1), thickness=0.1),
    "shell": lambda: rh.coated(rh.sphere(), rh.box(1, 1, 1), core_fraction=0.1),
}


@pytest.mark.parametrize("name", PROPORTIONS)
def test_proportions_have_no_size_until_they_are_scaled(name):
    shape = PROPORTIONS[name]()
    for same in (shape, shape.moved((0, 0, 0)), shape.moved((1, 0, 0)).rotated(TURN)):
        assert same.radius_um is None
        assert same.scaled(0.1).rotated(TURN).radius_um == pytest.approx(
            shape.equivalent_radius / 10
        )


@pytest.mark.parametrize("name", REAL)
def test_plain_lengths_are_micrometres(name):
    shape = REAL[name]()
    assert shape.radius_um == shape.equivalent_radius
    assert shape.rotated(TURN).moved((1, 0, 0)).radius_um == pytest.approx(shape.radius_um)


def test_a_unit_is_converted_and_survives_every_step():
    box = rh.box(10 * u.nm, 20 * u.nm, 0.03 * u.um).scaled((1, 2, 4)).rotated(TURN)
    assert box.moved([1, 0, 0] * u.nm).radius_um == pytest.approx(
        rh.box(0.02, 0.04, 0.06).radius_um
    )


@pytest.mark.parametrize("spacing", [None, (1, 1, 2), (1, 1, 2**0.5)])
def test_voxels_have_only_proportions(tmp_path, spacing):
    np.save(tmp_path / "cube.npy", np.ones((4, 4, 4), bool))
    assert rh.read_shape(tmp_path / "cube.npy", spacing=spacing).radius_um is None


BY_DIMENSIONS = [
    (rh.sphere, {"diameter": 0.03}, rh.sphere(), np.pi / 6 * 0.03**3),
    (rh.spheroid, {"length": 0.09, "diameter": 0.03}, rh.spheroid(1 / 3), np.pi / 2 * 0.03**3),
    (rh.cylinder, {"length": 0.09, "diameter": 0.03}, rh.cylinder(1 / 3), np.pi * 0.75 * 0.03**3),
    (rh.rod, {"length": 0.09, "diameter": 0.03}, rh.rod(3), np.pi * 2 / 3 * 0.03**3),
]


@pytest.mark.parametrize(("make", "lengths", "alike", "volume"), BY_DIMENSIONS)
def test_dimensions_give_the_same_solid_at_its_size(make, lengths, alike, volume):
    shape = pickle.loads(pickle.dumps(make(**lengths)))
    assert shape.volume == pytest.approx(volume)
    assert shape.radius_um == pytest.approx(np.cbrt(3 * volume / 4 / np.pi))
    assert eval(f"rh.{shape!r}").volume == shape.volume
    scale = shape.equivalent_radius / alike.equivalent_radius
    assert shape.mesh(300).volume == pytest.approx(scale**3 * alike.mesh(300).volume)
    assert bool(shape.closed_form) == bool(shape.semi_axes) == bool(alike.closed_form)
    in_nm = make(**{name: 1000 * value * u.nm for name, value in lengths.items()})
    assert in_nm.radius_um == pytest.approx(shape.radius_um)
    assert "diameter=30 nm)" in repr(in_nm)


def test_coated_spheres_keep_their_closed_form():
    core = rh.sphere(diameter=0.04)
    in_nm = rh.sphere(diameter=40 * u.nm)
    expected = rh.coated(rh.sphere(), thickness=0.5).closed_form
    for shape in (
        rh.coated(core, rh.sphere(diameter=0.06)),
        rh.coated(core, thickness=0.01),
        rh.coated(in_nm, thickness=0.01 * u.um),
        rh.coated(in_nm, rh.sphere(diameter=0.06 * u.um)),
    ):
        assert shape.radius_um == pytest.approx(0.03)
        assert shape.closed_form.matrix == pytest.approx(expected.matrix)


def test_a_coated_rod_is_a_larger_rod():
    shape = rh.coated(rh.rod(length=0.09, diameter=0.03), thickness=0.005)
    assert shape.volume == pytest.approx(rh.rod(length=0.1, diameter=0.04).volume, rel=1e-12)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: rh.rod(90, 30), TypeError, r"rod\(length=\.\.\., diameter="),
        (lambda: rh.sphere(0.05), TypeError, r"sphere\(diameter="),
        (lambda: rh.sphere(radius=0.05), TypeError, r"sphere\(diameter="),
        (lambda: rh.rod(), TypeError, "none of them"),
        (lambda: rh.cylinder(length=1), TypeError, "both length= and diameter=.*got length"),
        (lambda: rh.spheroid(2, diameter=1), TypeError, "got aspect_ratio and diameter"),
        (lambda: rh.rod(length=1, diameter=2), ValueError, "at least the diameter"),
        (lambda: rh.rod(length=90 * u.nm, diameter=30), ValueError, "diameter has no unit"),
        (lambda: rh.sphere(diameter=0), ValueError, "diameter"),
        (lambda: rh.sphere(diameter=1 * u.s).radius_um, ValueError, "unit s"),
    ],
)
def test_a_wrong_call_names_the_right_one(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize(
    "shape",
    [
        rh.hollow_sphere(0.4).moved((1, 0, 2)),
        rh.coated(rh.sphere().moved((0, 3, 0)), thickness=0.5),
        rh.lattice_shape([(0, 0, 0), (1, 0, 0), (1, 4, 2)]),
        rh.sphere_cluster([(0, 0, 0), (0, 1, 5)], [1, 2]),
    ],
)
def test_a_centroid_in_closed_form_is_that_of_the_surface(shape):
    assert shape.centroid == pytest.approx(rh.Shape.centroid.fget(shape), abs=1e-3)
