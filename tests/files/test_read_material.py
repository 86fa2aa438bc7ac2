import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from saving import SAVED_AS, rows
from truths import sample

import rayleigh_helpers as rh

UM, N, K = (
    np.array([0.5, 1.0, 2.0, 8.0]),
    np.array([1.5, 0.4, 2.0, 3.0]),
    np.array([0.1, 2, 0.5, 0]),
)
E1, E2, EV = N**2 - K**2, 2 * N * K, 1.239841984332 / UM
PLAIN = rows(UM, N, K)
FORMATS = {
    "lnk": "# a dielectric function\n! another\n* a third\n4 3.3\n" + PLAIN,
    "lnk, falling and miscounted": "5 3.3\n" + rows(UM[::-1], N[::-1], K[::-1]),
    "two blocks": "wl,n\n" + rows(UM, N) + "\nwl,k\n" + rows(UM, K),
    "draine eps": "ICOMP=17: test\n0.1 = radius(micron)\n4 = number of wavelengths\n"
    "w(micron) Re(eps-1) Im(eps) Re(m-1) Im(m)\n" + rows(UM, E1 - 1, E2, N - 1, K),
    "callindex": "wave(um) eps_1-1 eps_2 Re(n)-1 Im(n)\n" + rows(UM, E1 - 1, E2, N - 1, K),
    "draine index": "E(eV) Re(n)-1 Im(n) Re(eps)-1 Im(eps)\n" + rows(EV, N - 1, K, E1 - 1, E2),
    "draine, bare": rows(EV, N - 1, K, E1 - 1, E2),
    "ddscat": "gold\n1 2 3 0 0 = columns for wave, Re(n), Im(n)\nLAMBDA Re(N) Im(N)\n" + PLAIN,
    "ddscat, eV": "gold\n-3 0 0 -1 2\nlabels\n" + rows(E1 - 1, E2, EV),
    "ddscat, five": "gold\n1 2 3 0 0\nlabels\n" + rows(UM, N, K, 0 * N, 0 * N),
    "nanometres": "Wavelength (nm),k,n\n" + rows(1000 * UM, K, N),
    "wavenumbers": "# wavenumber [cm^-1]  eps1  eps2\n" + rows(1e4 / UM, E1, E2),
    "minus one": "# lamda [mu]   n - 1   k\n" + rows(UM, N - 1, K),
    "prose": "# wavelength in microns\nlambda n k\n" + PLAIN,
    "more columns": "eV;note;n;k\n" + rows(EV, UM, N, K),
}
YAML = "REFERENCES: <i>Someone</i>\nDATA:\n  - type: tabulated nk\n    data: |\n"
YAML += "".join(f"        {row}\n" for row in PLAIN.splitlines())


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (path := tmp_path / "nk.dat").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return rh.read_material(path, **options)

    return read


@pytest.mark.parametrize("saved", SAVED_AS)
def test_every_format_however_it_was_saved(read, saved):
    for name, content in (FORMATS | ({} if saved == "title" else {"yaml": YAML})).items():
        m = read(SAVED_AS[saved](content)).refractive_index(UM)
        assert_allclose(m, N + 1j * K, atol=1e-9, err_msg=name)


@pytest.mark.parametrize(
    "label", ["λ (µm)", "Wavelength, µm", "lambda/um", "wavelength in um", "wl_um", "micron"]
)
@pytest.mark.parametrize("gap", ["\t", "  "])
def test_spellings(read, label, gap):
    content = gap.join([label, "ε′", "ε″"]) + "\n" + rows(UM, E1, E2)
    assert read(content).refractive_index(1) == pytest.approx(0.4 + 2j)


@pytest.mark.parametrize(
    "content, options",
    [
        (rows(1e4 / UM, N, K), {"unit": "cm-1"}),
        (rows(UM, E1, E2), {"unit": "µm", "columns": "eps"}),
        (rows(UM, N - 1, K), {"unit": "um", "columns": "n-1"}),
        ("nm n k\n" + rows(1000 * UM, N, -K), {"columns": "n,-k"}),
        (rows(N, UM, K, EV), {"columns": "n,skip,k,eV"}),
    ],
)
def test_keywords_settle_doubt(read, content, options):
    with pytest.raises(rh.FileFormatError, match=r"(unit|columns)="):
        read(content)
    assert_allclose(read(content, **options).refractive_index(UM), N + 1j * K, atol=1e-9)


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))


@pytest.mark.parametrize(
    "content, message",
    [
        ("1000000000000 3.3\n" + PLAIN, "line 1: the count"),
        ("4 3.3\n" + PLAIN.replace("0.4", "nan"), "line 3: .*NaN"),
        ("4 3.3\n" + PLAIN.replace("1.5", "****"), "line 2: .*not a number"),
        ("um,n,k\n1,1.5,0.1\n2,,0.1\n3,1.5,0.1\n", "line 3: a cell is empty"),
        ("um n k\n" + rows(UM, N, -K), "convention"),
        ("um,n,k\n#DIV/0!,1.5,0.1\n2,1,0.1\n3,1.5,0.1\n", "line 2: .*not a number"),
        ("um,n,k\nca. 1,1.5,0.1\n2,1,0.1\n3,1.5,0.1\n", "line 2: .*not a number"),
        ("# the index is n - 1\num n k\n" + PLAIN, "speaks of n - 1"),
        ("um R T\n" + PLAIN, "columns="),
        ("# permittivity, wavelength in um\n" + PLAIN, "columns="),
        ("wl,k\n" + rows(UM, K), "no real refractive index"),
        ("um n k\n" + 2 * rows(*[np.arange(1.0, 9)] * 3), "several tables"),
        (BOMB + YAML, "aliases"),
        ("a: " + "[" * 500 + "\n" + YAML, "refused"),
        ("a: !!python/object/apply:print [1]\n" + YAML, "refused"),
        (YAML.replace("nk", "n2"), "line 3: the type"),
        (YAML.replace("0.4", "x"), "line 6: 'x'"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, message):
    with pytest.raises(rh.FileFormatError, match=rf"nk\.dat.*{message}"):
        read(content)


def test_interpolation(read):
    material = read(FORMATS["lnk"])
    assert material.refractive_index(2**0.5) == pytest.approx(0.8**0.5 + 1j)  # log-log
    assert material.refractive_index(5).imag == pytest.approx(0.25)  # linear, towards k = 0
    assert material.density == 3.3


def test_mended_data_warn(read):
    with pytest.warns(rh.DataWarning, match="steps back.*set to 0"):
        material = read("um n k\n1 1.5 1\n3 1.5 -0.01\n2 1.5 0.5\n4 1.5 1\n")
    assert_allclose(material.refractive_index([2, 3]).imag, [0.5, 0])
    with pytest.warns(rh.DataWarning, match="is in um"):
        assert read(FORMATS["lnk"], unit="mm").wavelength_range == (500, 8000)


@given(
    st.lists(st.tuples(st.floats(0.01, 50), st.floats(0, 50)), min_size=2, max_size=9),
    st.sampled_from([("nm", 1e3, 1), ("cm-1", 1e4, -1), ("GHz", 299792.458, -1), ("Å", 1e4, 1)]),
)
def test_round_trip_in_any_unit(read, values, unit):
    (n, k), wavelength = np.transpose(values), 2.0 ** np.arange(len(values))
    material = read(f"x ({unit[0]}) n k\n" + rows(unit[1] * wavelength ** unit[2], n, k))
    assert_allclose(material.refractive_index(wavelength), n + 1j * k, rtol=1e-9)


@pytest.mark.filterwarnings("ignore::rayleigh_helpers.DataWarning")
@pytest.mark.parametrize(
    "name, wavelength, m",
    [
        ("Au-Johnson.yml", 0.5486, 0.43 + 2.455j),
        ("SiO2-Malitson.yml", 0.5876, 1.45846),
        ("astrosil-Draine2003.lnk", 1.23984e5, 3.435 + 1.119e-3j),
        ("nh3-m-Martonchik1983.lnk", 200, 1.829 + 1.592e-2j),
        ("ol-c-mg95-z-Fabian2001.lnk", 8190.0083, 2.46859 + 7.8e-5j),
        ("sic-Draine1993.lnk", 1000, 3.198 + 0.002826j),
        ("silicate-n-minus-1.dat", 0.113045252, 1.76205069 + 0.851773198j),
    ],
)
def test_real_files(name, wavelength, m):
    assert rh.read_material(sample(name)).refractive_index(wavelength) == pytest.approx(m, 1e-5)


@pytest.mark.filterwarnings("ignore::rayleigh_helpers.DataWarning")
@pytest.mark.parametrize("name", ["Al2O3-Querry-o", "H2O-Kedenburg", "H2O-Segelstein"])
def test_real_yaml_equals_the_database(name):
    file, entry = (
        rh.read_material(sample(f"{name}.yml")),
        rh.material("main/" + name.replace("-", "/", 1)),
    )
    wavelength = np.geomspace(*file.wavelength_range, 200)
    assert_allclose(file.refractive_index(wavelength), entry.refractive_index(wavelength), 1e-5)


def test_a_real_file_without_a_unit():
    with pytest.raises(ValueError, match="unit="):
        rh.read_material(path := sample("ice-warren_1984.txt"))
    assert rh.read_material(path, unit="um").wavelength_range == (0.0443, 8.6e6)
