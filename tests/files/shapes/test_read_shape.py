import io

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from saving import SAVED_AS, rows
from truths import SIC, band_error, ellipsoid_polarizability, mean, sample

import rayleigh_helpers as rh

CELLS = np.array([[0, 0, 0], [1, 0, 0], [1, -1, 0], [1, -1, 1]])
CENTERS = rh.fractal_aggregate(9, 1.8, seed=1).centers + 10
X, R, J = CENTERS, np.ones((9, 1)), np.arange(1, 10)[:, None]
DDSCAT = "a title\n4 = NAT\n1 0 0 = A1\n0 1 0 = A2\n1 1 1 = spacings\n{}J IX IY IZ ICOMP(x,y,z)\n"
DDSCAT += rows(J[:4], CELLS, np.ones((4, 3), int))
LATTICES = {
    "adda": "# a comment\n" + rows(CELLS),
    "adda, one material": "Nmat=1\n" + rows(CELLS, R[:4].astype(int)),
    "ddscat 6": DDSCAT.format(""),
    "ddscat 7": DDSCAT.format("-0.5 0.5 0 = offset\n"),
}
SPHERES = {
    "fracval": "# N: 9\n" + rows(X, R),
    "radius first": rows(R, X),
    "no radius": rows(X),
    "mstm with m": rows(X, R, 1.5 * R, 0.1 * R),
    "labelled": "diameter x y z\n" + rows(2 * R, X),
    "ddscat": "9 = NS\na title\n1 0 0 = A1\n0 1 0 = A2\nx y z a ic\n" + rows(X, R, R),
    "ddscat, blank header": "9\n\n\n\n\n" + rows(X, R),
    "targ": "a title\n9 9.0 1.5 1.2 1.1\n1 0 0\n0 1 0\nj x(j) y(j) z(j) 2*a(j)\n"
    + rows(J, X, 2 * R),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (path := tmp_path / "shape.txt").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return rh.read_shape(path, **options)

    return read


@pytest.mark.parametrize("saved", SAVED_AS)
def test_every_format_however_it_was_saved(read, saved):
    for name, content in LATTICES.items():
        assert_array_equal(read(SAVED_AS[saved](content)).cells, CELLS, name)
    for name, content in SPHERES.items():
        cluster = read(SAVED_AS[saved](content))
        assert_allclose(
            np.column_stack([cluster.centers, cluster.radii]), np.hstack([X, R]), err_msg=name
        )


@pytest.mark.parametrize(
    "name, n", [("ellipsoid.geom", 200), ("ell_ddscat6.dat", 280), ("ell_ddscat7.dat", 280)]
)
def test_real_files(name, n):
    assert len(rh.read_shape(sample(name)).cells) == n


def test_a_real_file_with_two_materials():
    with pytest.raises(ValueError, match="2 materials"):
        rh.read_shape(sample("coated.geom"))


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "empty"),
        ("0 0 0\n1 0 0\n0 0 0\n", "line 3: .*repeated"),
        ("0 0 0\n1 0 0\n2 0 0.5\n", "line 3: .*integers"),
        ("0 0\n1 0 0\n2 0 0\n", "columns"),
        ("0 O 0\n1 0 0\n2 0 0\n", "line 1: 'O' is not a number"),
        ("0 0 0\n2 0 0\n", "format="),
        ("0 0 0 1\n1 0 0 1\n", "format="),
        ("Nmat=2\n0 0 0 1\n1 0 0 2\n", "2 materials"),
        (LATTICES["ddscat 6"].replace("4 = NAT", "1000000000000 = NAT"), "line 2: the count"),
        (LATTICES["ddscat 6"].replace("1 1 1 =", "1 1 0 ="), "line 5: .*spacings"),
        (LATTICES["ddscat 6"][:-2] + "2\n", "2 materials"),
        (SPHERES["ddscat"].replace("9 = NS", "10 = NS"), "the count"),
        (rows(X, 1.2 * R), "format="),
        (rows(X, R, J * 0.1, R), "several materials"),
        (rows(X * J), "radius="),
        (b"PK\x03\x04\0\0\x08\0data", "binary"),
        ("OFF\n1000000000000 4 0\n0 0 0\n", "promises"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, message):
    with pytest.raises(rh.FileFormatError, match=rf"shape\.txt.*{message}"):
        read(content)


def test_keywords_settle_doubt(read):
    assert_allclose(read(rows(X, 1.2 * R), format="xyzr").radii, 1.2)
    assert_allclose(read(rows(X * J), radius=0.3).radii, 0.3)
    assert_allclose(read(rows(1e-9 * X)).radii, 1e-9)
    assert_allclose(read("0 0 0 1 (1.5d0,0.1d0)\n0 0 1.5 1 (1.5d0,0.1d0)").radii, 1)


@pytest.mark.parametrize("more", ["", " 1 1 1"])
def test_whole_numbers_under_a_sphere_lists_header(read, more):
    header = "2 = NS\ntitle\n1 0 0 = A1\n0 1 0 = A2\nlabels\n"
    assert read(f"{header}0 0 0 1{more}\n1 0 0 1{more}\n").radii.tolist() == [1, 1]


def test_named_columns_that_suggest_several_materials_warn(read):
    with pytest.warns(rh.DataWarning, match="several materials"):
        assert_allclose(read("x y z r n k\n" + rows(X, R, 1 + 0.1 * J, R)).radii, 1)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge").open("wb") as file:
        file.truncate(2**29 + 1)
    with pytest.raises(ValueError, match="limit is 512 MiB"):
        rh.read_shape(path)


@pytest.mark.filterwarnings("ignore:.*no two cells touch")
@given(st.lists(st.tuples(*[st.integers(0, 5)] * 3), min_size=1, max_size=30, unique=True))
def test_round_trips(read, tmp_path, cells):
    cells = np.unique(cells - np.min(cells, axis=0), axis=0)
    rh.write_adda(tmp_path / "out", rh.lattice_shape(cells))
    assert_array_equal(rh.read_shape(str(tmp_path / "out")).cells, cells)
    voxels = np.zeros((6, 7, 8), bool, order="F")
    voxels[tuple(cells.T)] = True
    np.save(file := io.BytesIO(), voxels)
    assert_array_equal(read(file.getvalue()).cells, cells)


@pytest.mark.parametrize(
    "array", [np.array([[[{}]]]), np.ones((3, 3)), np.arange(8).reshape(2, 2, 2)]
)
def test_other_arrays_are_refused(read, array):
    np.save(file := io.BytesIO(), array)
    with pytest.raises(rh.FileFormatError, match="boolean"):
        read(file.getvalue())


@pytest.mark.parametrize("kind", ["stl", "stl_ascii", "obj", "ply", "off"])
def test_meshes_in_every_format(read, kind):
    exported = trimesh.creation.box([1, 2, 3]).export(file_type=kind)
    if isinstance(exported, str):
        files = [SAVED_AS[how](exported) for how in ("utf-16", "windows", "upper", "fortran")]
    else:
        files = [exported, b"solid" + exported[5:]] if kind == "stl" else [exported]
    assert_allclose([read(file).volume for file in files], 6)


def test_quads(read):
    corners = "".join(f"{x} {y} {z}\n" for x in (0, 1) for y in (0, 2) for z in (0, 3))
    quads = np.array(
        [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    )
    obj = [f"v {line}" for line in corners.splitlines()] + [
        f"f {r}" for r in rows(quads + 1).splitlines()
    ]
    faces = rows(np.full((6, 1), 4), quads)
    ply = "ply\nformat ascii 1.0\nelement vertex 8\n" + "".join(
        f"property float {a}\n" for a in "xyz"
    )
    ply += "element face 6\nproperty list uchar int vertex_indices\nend_header\n"
    files = ["\n".join(obj), f"OFF\n8 6 0\n{corners}{faces}", ply + corners + faces]
    assert_allclose([read(file).volume for file in files], 6)


@pytest.mark.parametrize("unit", [1e-9, 1e4])
def test_a_fine_mesh_is_as_good_as_the_ellipsoid(read, unit):
    mesh = trimesh.creation.icosphere(4).apply_scale(unit * np.array([1, 2, 3]))
    alpha = rh.solve(read(mesh.export(file_type="stl"))).distribution().polarizability
    for m, limit in ((1.7 + 0.1j, 0.003), (3 + 1j, 0.016), (SIC, 0.08)):
        assert band_error(alpha(m), mean(ellipsoid_polarizability((1, 2, 3), m))) < limit


def boxes(*parts):
    mesh = trimesh.util.concatenate([trimesh.creation.box(bounds=bounds) for bounds in parts])
    return mesh.vertices, np.array(mesh.faces)


@pytest.mark.filterwarnings("ignore::rayleigh_helpers.DataWarning")
@given(st.lists(st.booleans(), min_size=48, max_size=48))
def test_bodies_cavities_and_normals(flips):
    nested = ([[-side] * 3, [side] * 3] for side in (3, 2, 1))
    vertices, faces = boxes(*nested, [[5, 0, 0], [6, 1, 1]])
    faces[flips] = faces[flips, ::-1]
    assert rh.mesh_shape(vertices, faces).volume == pytest.approx(216 - 64 + 8 + 1)


@pytest.mark.parametrize("start", [0.5, 1])
def test_bodies_that_overlap_or_touch_are_united(start):
    shape = rh.mesh_shape(*boxes([[0, 0, 0], [1, 1, 1]], [[start, 0, 0], [2, 1, 1]]))
    expected = rh.solve(rh.box(2, 1, 1), 2000).polarizability(2)
    assert_allclose(rh.solve(shape, 2000).polarizability(2), expected, atol=0.003)


def test_holes_are_named():
    vertices, faces = boxes([[0, 0, 0], [2, 2, 2]])
    with pytest.raises(ValueError, match=r"1 hole.* near \(1, 1, 2\)"):
        rh.mesh_shape(vertices, faces[vertices[faces, 2].min(axis=1) < 2])
