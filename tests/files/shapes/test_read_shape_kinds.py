"""What a lenient parser would misread: loose STL, TIFF of every type, and MSTM's indices."""

import io
import subprocess
import sys

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image
from truths import DATA

import rayleigh_helpers as rh

CASES = DATA / "cases"
TETRAHEDRON = (CASES / "named_vertex.stl").read_text()
TWO_BODIES = (CASES / "second_body_open.stl").read_text()
VOXELS = np.zeros((5, 6, 7), bool)
VOXELS[1:3, 1:4, 1:5] = VOXELS[0, 1, 1] = True
CELLS = np.argwhere(VOXELS)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "shape.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return rh.read_shape(path, **options)

    return read


def by_tifffile(array, photometric="minisblack", **options):
    file = io.BytesIO()
    tifffile.imwrite(file, array, photometric=photometric, **options)
    return file.getvalue()


def by_pillow(array, mode="L", **options):
    file = io.BytesIO()
    first, *rest = (Image.fromarray(page).convert(mode) for page in array)
    first.save(file, "TIFF", save_all=True, append_images=rest, **options)
    return file.getvalue()


def test_a_last_solid_without_its_end_counts_and_warns(read):
    with pytest.warns(rh.DataWarning, match="no endsolid"):
        assert read(TWO_BODIES).volume == pytest.approx(1 / 3)


@pytest.mark.parametrize("between", ["solid b\n", "endsolid\nsolid a\n", "endsolid a\n", ""])
def test_every_facet_counts_however_the_solids_are_parted(read, between):
    content = TWO_BODIES.replace("endsolid a\nsolid b\n", between) + "endsolid\n"
    assert read(content).volume == pytest.approx(1 / 3)


@pytest.mark.filterwarnings("ignore:.*no endsolid")
@pytest.mark.parametrize("n_lines", range(34, 57))
def test_a_body_that_is_cut_short_is_refused(read, n_lines):
    with pytest.raises(rh.FileFormatError, match=r"damaged|not closed"):
        read("\n".join(TWO_BODIES.split("\n")[:n_lines]))


@pytest.mark.parametrize(
    "name", ["vertex_model", "vertex 1 2 3", "facet normal", "endsolid", "endfacet", "Würfel", ""]
)
def test_a_solid_may_have_any_name(read, name):
    assert read(TETRAHEDRON.replace("vertex_model", name)).volume == pytest.approx(1 / 6)


@pytest.mark.parametrize("name, threshold", [("signed_bytes.tif", 0), ("big_endian.tif", 500)])
def test_the_stacks_of_the_cases(name, threshold):
    assert len(rh.read_shape(CASES / name, threshold=threshold).cells) == 120


@pytest.mark.parametrize("compression", [None, "zlib", "lzw", "packbits"])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("kind", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "f2", "f4", "f8"])
def test_voxels_of_any_type_order_and_compression(read, kind, order, compression):
    low, high = (2, np.iinfo(kind).max) if kind[0] == "u" else (-100, 100)
    voxels = np.where(VOXELS, high, low).astype(kind)
    content = by_tifffile(voxels, byteorder=order, compression=compression)
    assert_array_equal(read(content, threshold=50).cells, CELLS)


@pytest.mark.parametrize("mode", ["1", "P", "LA", "RGB", "RGBA", "CMYK", "YCbCr"])
def test_colours_count_by_their_brightness(read, mode):
    assert_array_equal(read(by_pillow(VOXELS, mode), threshold=0).cells, CELLS)


def test_colours_in_planes_and_transparent_voxels(read):
    white = np.full(VOXELS.shape, 255, np.uint8)
    planes = np.stack([white, white, white, white * VOXELS], axis=1)
    assert_array_equal(read(by_tifffile(planes, "rgb", planarconfig="separate")).cells, CELLS)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_stack_is_turned_as_its_tag_says(read, orientation):
    content = by_pillow(VOXELS, tiffinfo={274: orientation})
    shown = np.asarray(Image.open(io.BytesIO(content)))
    cells = read(content).cells
    assert_array_equal(cells[cells[:, 0] == 0, 1:], np.argwhere(shown))


@pytest.mark.parametrize("options", [{}, {"bigtiff": True}, {"compression": "zlib"}])
def test_a_stack_that_is_cut_short_loses_no_voxel(read, options):
    content = by_tifffile(VOXELS * np.uint8(9), metadata=None, **options)
    for size in range(8, len(content), 7):
        try:
            assert_array_equal(read(content[:size]).cells, CELLS)
        except rh.FileFormatError as error:
            assert "damaged" in str(error)


@pytest.mark.parametrize("package", ["tifffile", "imagecodecs"])
def test_a_missing_package_is_named(tmp_path, package):
    (tmp_path / "a.tif").write_bytes(by_pillow(VOXELS, compression="tiff_lzw"))
    code = f"import sys; sys.modules[{package!r}] = None; import rayleigh_helpers as rh; "
    code += "rh.read_shape(sys.argv[1])"
    run = subprocess.run([sys.executable, "-c", code, tmp_path / "a.tif"], capture_output=True)
    assert f"pip install {package}" in run.stderr.decode()


def parts_of(shape):
    return [shape.names[label] for label in shape.labels]


def test_the_indices_of_mstm_take_parts():
    with pytest.raises(rh.FileFormatError, match=r"parts=.*order"):
        rh.read_shape(CASES / "mstm_two_indices.pos")
    shape = rh.read_shape(CASES / "mstm_two_indices.pos", parts=["glass", "soot"])
    assert parts_of(shape) == ["glass", "soot", "glass"]
    assert shape.radii.tolist() == [1, 1, 1]


@pytest.mark.parametrize("row", ["{x} 0 0 1 {m}\n", "1 {x} 0 0 {m}\n"])
@pytest.mark.parametrize(
    "one, other",
    [
        ("(2.d0,2.d0)", "(1.d0,1.d0)"),
        ("(1.5,0.1)", "(1.5,0)"),
        ("1.5 0.1", "1.33 0"),
        ("3 1", "2 0"),
        ("1.6", "1.33"),
        ("1.5 0 0 0.1", "1.5 0 0 0"),
    ],
)
def test_indices_are_numbered_as_they_appear(read, row, one, other):
    content = "".join(row.format(x=2 * i, m=m) for i, m in enumerate([one, other, other, one]))
    assert parts_of(read(content, parts=["a", "b"])) == ["a", "b", "b", "a"]
    with pytest.raises(rh.FileFormatError, match="a name for each"):
        read(content, parts=["a"])


def test_numbers_of_materials_keep_their_meaning(read):
    content = "0 0 0 1 {0}\n2 0 0 1 {1}\n"
    assert parts_of(read(content.format("2 2 2", "1 1 1"), parts=["a", "b"])) == ["b", "a"]
    with pytest.raises(rh.FileFormatError, match="one material's number"):
        read(content.format("2 7.8", "1 2.3"), parts=["a", "b"])  # densities, or n and k?


def test_indices_after_a_leading_radius_warn(read):
    with pytest.warns(rh.DataWarning, match="several materials"):
        read("1 0 0 0 1.5 0\n1 2 0 0 2 1\n")
