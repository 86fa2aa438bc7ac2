"""What spectrometers export."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from saving import SAVED_AS
from truths import DATA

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


CASES = DATA / "spectra"
INFRARED = -np.log10([0.8, 0.1, 0.5, 0.9])
OCEAN = [[0.40025, 0.40125, 0.40225], -np.log10([0.105, 0.505, 0.905])]
MEANT = {
    "per_cm.csv": [[10, 100 / 9, 12.5], [0.3, 0.2, 0.1]],
    "x_units_header.txt": [[9, 10, 11], -np.log10([0.1, 0.5, 0.9])],
    "shimadzu_ir.txt": [1e4 / np.array([1100, 1000, 900, 800]), INFRARED],
    "perkinelmer.asc": [1e4 / np.array([1006, 1004, 1002, 1000]), INFRARED],
    "avantes_nul.ttt": [[0.4, 0.401, 0.402], -np.log10([0.1, 0.5, 0.9])],
    "ocean_comma.jdx": OCEAN,
    "ocean_comma_no_count.jdx": OCEAN,
    "difference_then_value.jdx": [np.linspace(0.4, 0.404, 5), [100, 101, 103, 600, 601]],
    "rows_swapped.jdx": [np.linspace(0.4, 0.405, 6), [1, 2, 3, 4, 5, 6]],
}


@pytest.mark.parametrize("name", MEANT)
def test_what_each_instrument_means(read, name):
    assert_allclose(rh.read_spectrum(CASES / name), MEANT[name])
    for saved in ("windows", "latin-1", "old mac", "blank rows", "title"):
        assert_allclose(read(SAVED_AS[saved]((CASES / name).read_text())), MEANT[name])


def test_a_setting_does_not_name_the_columns(read):
    with pytest.raises(rh.FileFormatError, match="unit="):
        rh.read_spectrum(CASES / "xaxis_header.txt")
    found = rh.read_spectrum(CASES / "xaxis_header.txt", unit="nm")
    assert_allclose(found, [[0.5, 0.51, 0.52, 0.53], [0.9, 0.7, 0.4, 0.2]])
    for header in ("Scan mode\tWavelength", "Abscissa,nm", "Monitor\tWavelength\nSlit width\t2 nm"):
        assert_right(read(f"{header}\n" + rows("\t", NM, ABS), unit="nm", quantity="absorbance"))


@pytest.mark.parametrize(
    "header",
    [
        "X-Axis: Wavelength\nX-Unit: nm\nY-Axis: Transmittance\nY-Unit: %",
        "# XLabel = Wavelength (nm)\n# YLabel = %T",
        "XUNITS,NANOMETERS\nYUNITS,%T\nx,y",
        "Y units;%T\nX units;nm",
    ],
)
def test_keys_tell_the_units(read, header):
    assert_right(read(f"{header}\n" + rows(",", NM, PERCENT)))


def test_a_keyword_does_not_overrule_the_keys_in_silence():
    with pytest.warns(rh.DataWarning, match="gives percent transmittance"):
        rh.read_spectrum(CASES / "shimadzu_ir.txt", quantity="absorbance")


@pytest.mark.parametrize("axis", ["Wavenumber (nm)", "Wavelength (eV)", "Energy/nm"])
def test_the_name_and_the_unit_of_an_axis_must_agree(read, axis):
    with pytest.raises(rh.FileFormatError, match=r"cannot be in .*unit="):
        read(f"{axis},Abs\n" + rows(",", NM, ABS))


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("deleted_channel.txt", [[9, 11, 12], [0.1, 0.3, 0.2]]),
        ("masked_channel.csv", [[0.5, 0.52, 0.53], [0.25, 0.55, 0.45]]),
    ],
)
def test_a_deleted_channel_is_left_out(name, meant):
    with pytest.warns(rh.DataWarning, match="1 of its rows hold no data"):
        assert_allclose(rh.read_spectrum(CASES / name), meant)


@pytest.mark.parametrize("mask", ["nan", "NA", "--", "", "-9999", "9.96921e36", "-1.23E+034"])
@pytest.mark.parametrize("row", [0, 2])
@pytest.mark.parametrize("mark", ",;\t")
def test_each_mark_of_missing_data(read, mask, row, mark):
    x, y = [*NM[:row], NM[row] - 50, *NM[row:]], [*PERCENT[:row], mask, *PERCENT[row:]]
    with pytest.warns(rh.DataWarning, match="1 of its rows hold no data"):
        assert_right(read(f"nm{mark}%T\n" + rows(mark, x, y)))


def test_a_gap_in_one_sample_does_not_touch_another(read):
    content = "nm,old,new\n" + rows(",", NM, ["NaN", 1, 1, "NaN"], ABS)
    assert_right(read(content, sample="new", quantity="absorbance"))
    with pytest.raises(rh.FileFormatError, match="hardly any data"):
        read("nm,Abs\n" + rows(",", NM, ["NaN"] * 4))


@pytest.mark.parametrize(
    "data",
    [
        "400 A00 J00 k00 N0\n700 E0",
        "400A00B00\n600@E0",
        "400A00J00@\n600@N0\n700@",
        "700E0\n500B00k00N0\n400A00J00",
        "400+100+200+0+50",
        "400,100,200,0,50",
        "400,0 100,0 200,0\n600,0 0,0 50,0",
        "4.0E2 1E2 2.0E+02\n6.0E2 0 500e-1",
    ],
)
def test_each_form_of_jcamp_rows(read, data):
    assert_right(read(jcamp(data)))


@pytest.mark.parametrize("count", ["##NPOINTS=4\n", ""])
@pytest.mark.parametrize(
    "data",
    [
        "400,100 500,200\n600,0 700,50",
        "400, 100; 500, 200; 600, 0; 700, 50",
        "400,0 100,0\n500,0 200,0\n600,0 0,0\n700,0 50,0",
        "400;100,0\n500;200\n600;0\n700;50,0",
    ],
)
def test_commas_in_jcamp_pairs(read, data, count):
    assert_right(read(jcamp(data).replace("X++(Y..Y)", "XY..XY").replace("##NPOINTS=4\n", count)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("400 1 2\n400 1 2", "line 14: .*misplaced"),
        ("400J1 2 3 4", "line 13: cannot read 'J1'"),
        ("400As99999999999", "too often"),
        ("", "give 0 values"),
    ],
)
def test_damaged_jcamp_rows(read, data, cause):
    with pytest.raises(rh.FileFormatError, match=cause):
        read(jcamp(data))


def test_jcamp_from_several_threads_leaves_stdout_alone():
    stdout = sys.stdout
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(rh.read_spectrum, [CASES / "rows_swapped.jdx"] * 100):
            assert sys.stdout is stdout
            assert_allclose(found, MEANT["rows_swapped.jdx"])


def test_what_looks_like_names_does_not_swap_an_even_axis(read):
    content = "Measured\tWavelength\n" + rows("\t", NM, ABS)
    assert_right(read(content, unit="nm", quantity="absorbance"))
    assert_right(read("rods,nm\n" + rows(",", ABS, NM), quantity="absorbance"))


def test_per_cm_alone_is_a_wavenumber(read):
    assert_right(read("/cm,Abs\n" + rows(",", 1e7 / np.array(NM), ABS)))


def test_a_row_without_a_wavelength_holds_no_data(read):
    with pytest.warns(rh.DataWarning, match="2 of its rows hold no data"):
        assert_right(read("nm,Abs\nNaN,1\n" + rows(",", NM, ABS) + "NaN,NaN\n"))


def test_a_factor_above_a_plain_table_is_not_passed_over(read):
    with pytest.raises(rh.FileFormatError, match="YFACTOR"):
        read("##XUNITS=NANOMETERS\n##YUNITS=ABS\n##YFACTOR=0.01\n" + rows(" ", NM, ABS))
