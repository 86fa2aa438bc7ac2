"""What spectrometers export."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import rayleigh_helpers as rh

NM, ABS, PERCENT = [400, 500, 600, 700], [1, 2, 0, 0.5], [10, 1, 100, 100 * 10**-0.5]


def rows(mark, *columns):
    return "".join(mark.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def jasco(mark, units="ABSORBANCE", values=ABS, count=4):
    keys = {"TITLE": "rods", "ORIGIN": "JASCO", "DELTAX": -100, "XUNITS": "NANOMETERS"}
    keys |= {"YUNITS": units, "FIRSTX": 700, "NPOINTS": count}
    text = rows(mark, keys, keys.values()) + "XYDATA\n" + rows(mark, NM[::-1], values[::-1])
    return (text + f"\n[コメント情報]\n試料名{mark}金\n1{mark}2\n").encode("shift_jis")


def jcamp(rows, units="ABSORBANCE", factor=0.01, count=4, title="rods"):
    return (
        f"##TITLE={title}\n##JCAMP-DX=4.24 $$ a remark\n##OWNER=1\nand more\n##X UNITS=NANOMETERS\n"
        f"##YUNITS={units}\n##XFACTOR=1\n##YFACTOR={factor}\n##FIRSTX=400\n##LASTX=700\n"
        f"##NPOINTS={count}\n##XYDATA=(X++(Y..Y))\n{rows}\n##END=\n"
    )


CARY = (
    'blank,,"rods, aged",,\nWavelength (nm),%T,Wavelength (nm),Abs,\n'
    "600,100,700,0.5,\n500,10,600,0,\n,,500,2,\n,,400,1,\n\n"
    "blank,\nblank\nCollection Time: 1/2/2020 3:04:05 PM\nStart (nm)     700.00\n"
)
FILES = {
    "Shimadzu": '"rods - RawData"\n"Wavelength nm.","Abs."\n' + rows(",", NM, ABS),
    "Shimadzu, tabs": '"rods"\n"Wavelength nm."\t"T%"\n' + rows("\t", NM, PERCENT),
    "Cary, one sample": "10,,\nWavelength (nm),Abs,\n"
    + rows(",", NM, ABS, [""] * 4)
    + "\n10,\n10\n",
    "JASCO": jasco("\t"),
    "JASCO, commas": jasco(",", "TRANSMITTANCE", PERCENT),
    "JCAMP": jcamp("400 100 200\n600 0 50"),
    "JCAMP, differences": jcamp("400A00J00\n500B00k00N0\n700E0"),
    "JCAMP, a fraction": jcamp("400 10 1 100 31.6227766", "TRANSMITTANCE"),
    "JCAMP, a percentage": jcamp("400 10 1 100 31.6227766", "TRANSMITTANCE", 1),
    "wavenumbers": "Wavenumber,Absorbance (a.u.)\n" + rows(",", 1e7 / np.array(NM), ABS),
    "decimal commas": "λ [nm];Extinktion\n" + rows(";", NM, ABS).replace(".", ","),
    "units below": "Wavelength\tTransmittance\nnm\t%\n" + rows("\t", NM, PERCENT),
    "the axis last": "OD,nm\n" + rows(",", ABS, NM),
    "UTF-16": ("# wavelength (nm)  absorbance\n" + rows(" ", NM, ABS)).encode("utf-16"),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **keywords):
        path = tmp_path / "spectrum.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return rh.read_spectrum(path, **keywords)

    return read


def assert_right(found):
    assert_allclose(found, [np.array(NM) / 1000, ABS], atol=1e-7)


@pytest.mark.parametrize("name", FILES)
def test_each_layout(read, name):
    assert_right(read(FILES[name]))
    if isinstance(FILES[name], str):
        assert_right(read(FILES[name].replace("\n", "\r\n")))


@pytest.mark.parametrize("cell", ['"#DIV/0!"', "about 400.0", "~400", "４００．０"])
@pytest.mark.parametrize("row", [0, 2])
def test_a_damaged_wavelength_is_not_dropped_as_a_title_or_a_comment(read, cell, row):
    with pytest.raises(rh.FileFormatError, match=f"line {row + 2}: .* is not a number"):
        read("nm,Abs\n" + rows(",", [*NM[:row], cell, *NM[row + 1 :]], ABS))


def test_a_sample_may_be_called_by_a_number(read):
    assert_right(read("rods,aged\nnm,25\n" + rows(",", NM, ABS), quantity="absorbance"))


@pytest.mark.parametrize("mark", " .")
def test_thousands_separators_make_no_further_column(read, mark):
    with pytest.raises(rh.FileFormatError, match=r"line 2: .* thousands separators"):
        read("cm-1;%T\n" + rows(";", [f"1{mark}{nm},5" for nm in NM], [1, 2, 3, 4]))


def test_several_samples(read):
    with pytest.raises(rh.FileFormatError, match=r"sample=.* 0 \('blank'\), 1 \('rods, aged'\)"):
        read(CARY)
    for sample in ("rods, aged", 1, np.int64(-1)):
        assert_right(read(CARY, sample=sample))
    assert_allclose(read(CARY, sample="Blank"), [[0.5, 0.6], [1, 0]])
    for sample in (2, "rods"):
        with pytest.raises(rh.FileFormatError, match="no sample"):
            read(CARY, sample=sample)
    shared = "nm,A,Long rods\n" + rows(",", NM, NM, ABS)
    assert_right(read(shared, sample="Long rods", quantity="absorbance"))
    with pytest.raises(rh.FileFormatError, match="quantity="):
        read(shared, sample="A")
    blocks = jcamp("400 1 2 3 4", title="blank") + FILES["JCAMP"]
    assert_right(read(f"##TITLE=both\n##DATA TYPE=LINK\n{blocks}##END=\n", sample="rods"))


def test_repeated_values_in_jcamp(read):
    found = read(jcamp("400AS1J%T", count=14, factor=1))
    assert found[1].tolist() == [1] * 11 + [2] * 3


def test_bare_columns_are_asked_about(read):
    with pytest.raises(rh.FileFormatError, match=r"unit=.*quantity="):
        read(rows(" ", NM, ABS))
    assert_right(read(rows(" ", NM, ABS), unit="nm", quantity="absorbance"))
    for quantity, scale in [("transmittance", 1), ("transmittance", 0.01), ("%T", 1)]:
        assert_right(read(rows(" ", NM, scale * np.array(PERCENT)), unit="nm", quantity=quantity))
    with pytest.raises(ValueError, match="quantity must be"):
        read(FILES["Shimadzu"], quantity="colour")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('"Wavelength nm.","R%"\n' + rows(",", NM, PERCENT), "reflectance"),
        (jasco("\t", "%R"), "reflectance"),
        ("nm,Absorption (%)\n" + rows(",", NM, PERCENT), "quantity="),
        ("nm,counts\n" + rows(",", NM, PERCENT), "'counts'"),
        ("nm,T\n" + rows(",", NM, [0.1, 0.2, 1, 60]), "fraction or a percentage"),
        (jasco("\t", count=5), "NPOINTS is 5"),
        (jcamp("400 1 2 3"), "NPOINTS is 4"),
        (jcamp("400A00J00\n500C00k00N0"), "damaged"),
        (jcamp("400 1 2 ? 4"), "cannot read"),
        (FILES["Shimadzu"].replace("500,2", "500,#N/A"), "line 4"),
        (FILES["Cary, one sample"].replace("500,2", "500,oops"), "line 4"),
        (FILES["Cary, one sample"].replace("500,2", ",2"), "line 4"),
        (FILES["Cary, one sample"].replace("500,2", "500,0,2,0"), "line 4"),
        ("nm,Abs\n" + rows(",", [-1, 2, 3, 4], ABS), "positive"),
        ("", "empty"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_refused(read, content, cause):
    with pytest.raises(rh.FileFormatError, match=cause):
        read(content)


def test_what_is_mended(read):
    with pytest.warns(rh.DataWarning, match="1 of its rows pass no light"):
        assert_right(read("nm,%T\n" + rows(",", [300, *NM], [-0.01, *PERCENT])))
    with pytest.warns(rh.DataWarning, match="sorted and averaged"):
        assert_right(read("nm,Abs\n" + rows(",", [*NM, 400], [0.5, *ABS[1:], 1.5])))
    with pytest.warns(rh.DataWarning, match="as asked"):
        assert_right(read("um,Abs\n" + rows(",", NM, ABS), unit="nm"))


@given(st.lists(st.floats(-0.05, 1.5), min_size=4, max_size=4), st.sampled_from(",;\t "))
def test_a_transmittance_gives_its_absorbance(read, absorbance, mark):
    text = f"nm{mark}%T\n" + rows(mark, NM[::-1], 100 * 10 ** -np.array(absorbance))
    assert_allclose(read(text)[1], absorbance[::-1], atol=1e-12)
