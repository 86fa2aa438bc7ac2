"""Whatever the bytes, a reader gives a result or a FileFormatError."""

import contextlib
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from truths import DATA

import rayleigh_helpers as rh
from rayleigh_helpers.files.text.decoding import decode
from rayleigh_helpers.files.text.tables import Text

FILES = [path.read_bytes() for path in sorted((DATA / "cases").iterdir())]
SPECTRA = [path.read_bytes() for path in sorted((DATA / "spectra").iterdir())]
WORDS = [*b'0 1 2 -3 0.5 1,5 1e999 1D-3 nan n k um x y z r # " ; , * = END #DIV/0!'.split()]
WORDS += [b" ", b" ", b"\t", b"\n", b"\n", b"\r", b"\0", b"\xff\xfe", b"\xb5"]
SOUP = st.lists(st.sampled_from(WORDS), max_size=60).map(b"".join)


@st.composite
def damaged_files(draw, files=FILES):
    data = draw(st.sampled_from(files))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(st.sampled_from(WORDS)) + data[at + draw(st.integers(0, 30)) :]
    return data


ANY_BYTES = st.binary(max_size=200) | SOUP | damaged_files()


@settings(max_examples=500)
@given(ANY_BYTES)
def test_the_parser_gives_a_table_or_a_format_error(data):
    with contextlib.suppress(rh.FileFormatError):
        table = Text(decode(data, "file"), "file").body()
        assert table.values.shape == (len(table.line_numbers), table.width)


@pytest.mark.parametrize("read", [rh.read_material, rh.read_shape])
@settings(max_examples=300)
@given(data=ANY_BYTES)
def test_the_readers_give_a_result_or_name_the_file(tmp_path, read, data):
    path = tmp_path / "any.txt"
    path.write_bytes(data)
    with warnings.catch_warnings(action="ignore", category=rh.DataWarning):
        try:
            assert isinstance(read(path), rh.Material | rh.Shape)
        except rh.FileFormatError as error:
            assert "any." in str(error)


@settings(max_examples=300)
@given(data=ANY_BYTES | damaged_files(SPECTRA))
def test_a_spectrum_is_finite_or_the_file_is_named(tmp_path, data):
    path = tmp_path / "any.txt"
    path.write_bytes(data)
    with warnings.catch_warnings(action="ignore", category=rh.DataWarning):
        try:
            assert np.isfinite(rh.read_spectrum(path)).all()
        except rh.FileFormatError as error:
            assert "any." in str(error)


@pytest.mark.parametrize("data", [b"1 2\n3 \0\0\0 4\n", bytes(range(256)) * 9])
def test_zero_bytes_that_pad_no_name_are_refused(data):
    with pytest.raises(rh.FileFormatError, match="binary"):
        decode(data, "file")
