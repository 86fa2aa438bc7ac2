"""Meshes and stacks of voxels, and damaged files of every format."""

import io
import struct
import sys
import warnings

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from saving import SAVED_AS, rows
from truths import DATA

import rayleigh_helpers as rh
from rayleigh_helpers.shapes.base import Shape

CASES = DATA / "cases"
VOLUMES = {
    "two_bodies_relative.obj": 40.5,
    "hexagonal_prism.off": 36,
    "gmsh2_surface.msh": 4,
    "gmsh4_tetrahedra.msh": 5,
}
# A prism on a U, with a corner amid one side. Its volume is 10, and its area 34.
OUTLINE = [(0, 0), (1.5, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)]
CORNERS = np.array([(*point, z) for z in (0, 2) for point in OUTLINE], float)
FACES = [[*range(9)][::-1], [*range(9, 18)]]
FACES += [[i, (i + 1) % 9, (i + 1) % 9 + 9, i + 9] for i in range(9)]
CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]], float)
VOXELS = np.zeros((4, 5, 6), bool)
VOXELS[1:3, 1:4, 1:5] = VOXELS[0, 1, 1] = True


@pytest.fixture
def read(tmp_path):
    def read(content, name="shape.txt", **options):
        (path := tmp_path / name).write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return rh.read_shape(path, **options)

    return read


def ply(encoding):
    header = (
        f"ply\nformat {encoding} 1.0\ncomment a prism\nelement vertex 18\nproperty uchar red\n"
        "property double x\nproperty double y\nproperty double z\nelement face 11\n"
        "property short flags\nproperty list uint8 uint32 vertex_index\n"
        "property list uchar float texcoord\nelement edge 1\nproperty int a\nend_header\n"
    )
    lines = [("Bddd", [255, *corner]) for corner in CORNERS.tolist()]
    lines += [(f"hB{len(face)}IB2f", [7, len(face), *face, 2, 0.5, 0.5]) for face in FACES]
    lines += [("i", [1])]
    if encoding == "ascii":
        return header + "".join(" ".join(map(str, values)) + "\n" for _, values in lines)
    order = "<" if "little" in encoding else ">"
    return header.encode() + b"".join(struct.pack(order + k, *values) for k, values in lines)


def tiff(array, **options):
    first, *rest = map(Image.fromarray, array)
    first.save(file := io.BytesIO(), "TIFF", save_all=True, append_images=rest, **options)
    return file.getvalue()


def gmsh(folder, points, cells, version="2.2", binary=False, groups=None):
    tags = [np.full(len(nodes), 1) for _, nodes in cells]
    data = {"gmsh:physical": groups or tags, "gmsh:geometrical": tags}
    mesh = meshio.Mesh(points, cells, cell_data=data if version == "2.2" else None)
    meshio.gmsh.write(folder / "made.msh", mesh, version, binary)
    return (folder / "made.msh").read_bytes()


@pytest.mark.parametrize("saved", SAVED_AS)
def test_the_cases_however_they_were_saved(read, tmp_path, saved):
    def content(name):
        made = SAVED_AS[saved]((CASES / name).read_text("utf-8"))
        return made.encode() if isinstance(made, str) else made

    assert_allclose([read(content(name)).volume for name in VOLUMES], [*VOLUMES.values()])
    assert read(SAVED_AS[saved](ply("ascii"))).volume == pytest.approx(10)
    (tmp_path / "pair.vert").write_bytes(content("octahedron.vert"))
    assert read(content("octahedron.face"), "pair.face").volume == pytest.approx(4 / 3)


def test_binary_ply_with_triangles_and_a_quad():
    assert rh.read_shape(CASES / "pyramid_binary.ply").volume == pytest.approx(4)


def test_polygons_that_are_not_convex_are_covered_once(read):
    faces = "".join(f"{len(face)} {' '.join(map(str, face))} 255 0 0\n" for face in FACES)
    colours = rows(CORNERS, np.ones((18, 4)))
    obj = "".join(f"v {line}\nvn 0 0 1\n" for line in rows(CORNERS).splitlines())
    obj += "".join("f " + " \\\n".join(f"{i - 18}//-1" for i in face) + "\n" for face in FACES)
    files = [obj, f"COFF # red\n\n18 11 0\n{colours}{faces}", f"OFF18 11 0\n{colours}{faces}"]
    files += map(ply, ["ascii", "binary_little_endian", "binary_big_endian"])
    for shape in map(read, files):
        first, second, third = shape.triangles.transpose(1, 0, 2)
        areas = np.linalg.norm(np.cross(second - first, third - first), axis=1) / 2
        assert_allclose([shape.volume, areas.sum()], [10, 34])
        assert areas.min() > 0.1


def test_the_pair_of_msms(read, tmp_path):
    points, faces = (np.loadtxt(CASES / f"octahedron.{end}") for end in ("vert", "face"))
    top = "# MSMS solvent excluded surface\n#count #sphere density probe_r\n{} 1 1.00 1.50\n"
    (tmp_path / "m.face").write_text(top.format(8) + rows(faces.astype(int), np.ones((8, 2), int)))
    shape = read(top.format(6) + rows(points, points, np.ones((6, 3), int)), "m.vert")
    assert shape.volume == pytest.approx(4 / 3)


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("version", ["2.2", "4.1"])
def test_elements_of_gmsh(read, tmp_path, version, binary):
    quads = ["0321", "4567", "0154", "1265", "2376", "3047"]
    for kind, elements in {
        "quad": quads,
        "hexahedron": ["01234567"],
        "wedge": ["012456", "023467"],
        "pyramid": ["01236", "01546", "03746"],
        "tetra": ["0134", "1236", "1456", "3467", "1346"],
    }.items():
        cells = [(kind, np.array([[*map(int, nodes)] for nodes in elements]))]
        made = gmsh(tmp_path, CUBE * [1, 2, 3], cells, version, binary)
        assert read(made).volume == pytest.approx(6), kind


@pytest.mark.parametrize("bulge, volume", [(0, 1 / 6), (0.1, 1 / 6 + 0.1 / 8)])
def test_second_order_elements_keep_their_curvature(read, tmp_path, bulge, volume):
    corners = CUBE[[0, 1, 3, 4]]
    middles = corners[[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]].mean(axis=1)
    middles[0, 2] -= bulge  # lowers three of the base's four triangles by a third of it
    faces = [[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]
    solid, surface = ("tetra10", [range(10)]), ("triangle6", faces)
    for cells in ([solid], [surface], [surface, solid]):
        made = gmsh(tmp_path, np.vstack([corners, middles]), cells)
        assert read(made).volume == pytest.approx(volume)


def test_several_physical_volumes_warn(read, tmp_path):
    cells = [("wedge", [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]])]
    with pytest.warns(rh.DataWarning, match="physical volumes"):
        assert read(gmsh(tmp_path, CUBE, cells, groups=[[1, 2]])).volume == pytest.approx(1)


def test_gmsh_without_meshio(monkeypatch):
    monkeypatch.setitem(sys.modules, "meshio", None)
    with pytest.raises(ImportError, match="pip install meshio"):
        rh.read_shape(CASES / "gmsh2_surface.msh")


@pytest.mark.parametrize(
    "array, options",
    [
        (VOXELS, {}),
        (VOXELS, {"tiffinfo": {262: 1}, "compression": "packbits"}),
        (VOXELS * np.uint8(255), {"dpi": (300, 300), "compression": "tiff_lzw"}),
        (VOXELS * np.uint16(65535), {}),
        (VOXELS * np.int32(1), {}),
        (VOXELS * np.float32(0.5), {}),
        (VOXELS[..., None] * np.uint8([0, 200, 0]), {}),
    ],
)
def test_tiff_stacks_of_any_depth(read, array, options):
    assert_array_equal(read(tiff(array, **options)).cells, np.argwhere(VOXELS))


def test_grey_levels_take_a_threshold(read):
    grey = np.uint8(100 * VOXELS + np.arange(6))
    np.save(file := io.BytesIO(), grey)
    for content in (tiff(grey), file.getvalue()):
        with pytest.raises(rh.FileFormatError, match=r"from 0 to 104.*threshold="):
            read(content)
        assert_array_equal(read(content, threshold=50).cells, np.argwhere(VOXELS))


def test_voxels_that_are_no_cubes(read):
    imagej = tiff(VOXELS, description="ImageJ=1.54\nunit=um\nspacing=0.5\n", resolution=4)
    ome = '<Pixels PhysicalSizeX="1" PhysicalSizeY="1" PhysicalSizeZ="2000" PhysicalSizeZUnit="nm">'
    shapes = [read(imagej), read(tiff(VOXELS, description=ome))]
    for shape in [*shapes, read(tiff(VOXELS), spacing=(2, 1, 1))]:
        assert_array_equal(np.unique(shape.cells, axis=0), np.argwhere(VOXELS.repeat(2, axis=0)))


def test_a_dark_particle_warns(read):
    with pytest.warns(rh.DataWarning, match="invert"):
        read(tiff(~np.pad(VOXELS, 1)))


def changed(name, old, new):
    return (CASES / name).read_bytes().replace(old, new, 1)


@pytest.mark.parametrize(
    "content, message",
    [
        ((CASES / "octahedron.face").read_bytes(), r"line 1: .*mesh's indices.*shape\.vert"),
        (changed("two_bodies_relative.obj", b"f -4", b"f -5"), "line 6: .*vertex 0"),
        (changed("hexagonal_prism.off", b"4 5 0", b"4 12 0"), "line 22: .*vertex 12"),
        (changed("hexagonal_prism.off", b"12 8", b"12 7"), "line 2: .*promises"),
        (changed("gmsh2_surface.msh", b"1 1 3 2", b"1 1 3 9"), "damaged"),
        (changed("gmsh4_tetrahedra.msh", b"1 5 1 5", b"1 900000000 1 5"), "promises"),
        (changed("gmsh4_tetrahedra.msh", b"4.1", b"4"), "2.2 or 4.1"),
        (ply("binary_big_endian")[:-9], "promises"),
        (tiff(VOXELS[:1]), "several pages"),
        (tiff(VOXELS)[:300], "damaged"),
        (tiff(VOXELS, description="ImageJ=1\nimages=4\nchannels=2\nslices=2"), "one channel"),
        (tiff(VOXELS, dpi=(100, 200)), "spacing="),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(read, content, message):
    with pytest.raises(rh.FileFormatError, match=rf"shape\.txt.*{message}"):
        read(content)


GOOD = [
    *(path.read_bytes() for path in sorted(CASES.iterdir()) if path.name in VOLUMES),
    *(
        path.read_bytes()
        for start in ("adda", "cluster", "ddscat_", "dipoles", "octahedron", "pyramid", "spheres")
        for path in sorted(CASES.glob(f"{start}*"))
    ),
    ply("ascii").encode(),
    tiff(VOXELS * np.uint8(255)),
]
PIECES = st.binary(max_size=4) | st.sampled_from(
    [b"\n", b" ", b"-", b",", b"#", b"0", b"1e308", b"1e-320", b"nan", b"99999999999"]
)


@st.composite
def mutated(draw):
    data = draw(st.sampled_from(GOOD))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(PIECES) + data[at + draw(st.sampled_from([0, 1, 3, 20, 9999])) :]
    return data


@settings(max_examples=300)
@given(st.binary(max_size=200) | mutated())
def test_any_bytes_give_a_shape_or_the_error(read, data):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rh.DataWarning)
        try:
            shape = read(data)
        except rh.FileFormatError as error:
            assert "shape.txt" in str(error)
        else:
            assert isinstance(shape, Shape)
            assert 0 < shape.volume < np.inf
