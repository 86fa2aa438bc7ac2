import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from saving import SAVED_AS, rows
from truths import DATA, sample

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


CASES = DATA / "cases"


@pytest.mark.parametrize(
    "name, m",
    [
        *[(f"header_{name}.txt", 2 + 0.5j) for name in ("alpha", "k_first")],
        *[(f"diel_{name}.tab", 2 + 0.5j) for name in ("nm", "negative_k_column")],
        *[(f"footer_{name}.txt", 2 + 0.5j) for name in ("citation", "end")],
        *[(name, 2 + 0.5j) for name in ("notes_column.csv", "sopra.nk", "sopra.mat")],
        ("n_twice.yml", 1.54 + 0.003j),
    ],
)
def test_files_that_settle_their_meaning(read, name, m):
    for saved, save in SAVED_AS.items():
        if not (name.endswith(".yml") and saved == "title"):
            material = read(save((CASES / name).read_text()))
            assert material.refractive_index(0.5) == pytest.approx(m, 1e-6), saved


@pytest.mark.parametrize(
    "name, message, columns",
    [
        ("header_E1_E2.txt", "line 2: .*e1 e2.*columns=", "eps"),
        ("header_no_ne.txt", "line 2: .*n_o n_e.*columns=", None),
        ("diel_n_and_eps.tab", "line 4: .*disagree.*columns=", "um,skip,skip,eps1,eps2"),
        ("first_row_div0.csv", "line 2: '#DIV/0!'", None),
        ("first_row_all_div0.csv", "line 2: '#DIV/0!'", None),
    ],
)
def test_files_that_do_not(name, message, columns):
    with pytest.raises(rh.FileFormatError, match=message):
        rh.read_material(CASES / name)
    if columns:
        material = rh.read_material(CASES / name, columns=columns)
        assert material.refractive_index(0.5) == pytest.approx(2 + 0.5j)


@pytest.mark.parametrize(
    "header",
    [
        *("Gold thin film", "Si3N4 film 300K", "V1 V2 V3", "# wavelength in um", "Silver film"),
        *("lambda_0 n_film k_film", "wl Au_n Au_k", "wl nx kx", "Wellenlänge n(o) k(o)"),
        *("# column 1: wavelength\n# column 2: n\n# column 3: k", "lambda n k\n(um) - -"),
        "n and k\nfrom a paper",
    ],
)
def test_titles_and_names_of_n_and_k(read, header):
    material = read(f"{header}\n{PLAIN}", unit="um")
    assert_allclose(material.refractive_index(UM), N + 1j * K, atol=1e-9)


@pytest.mark.parametrize(
    "header",
    [
        *("L0 n alpha", "L0 Psi Delta", "L0 n_o k_e", "wl n_err k_err", "L0 Re Im", "L0 R T"),
        *("lambda n k(x1e-3)", "L0 n_x n_y\n-----", "e' e''", "L0 chi_1 chi_2\num - -"),
        *("# col 1: wavelength\n# col 2: n\n# col 3: loss", "wavelength R T\nmeasured at 300 K"),
    ],
)
def test_names_that_are_not_understood(read, header):
    with pytest.raises(rh.FileFormatError, match="columns="):
        read(f"{header}\n{PLAIN}", unit="um")


def test_a_row_of_cells_is_no_title(read):
    with pytest.raises(rh.FileFormatError, match=r"line 1: .*columns="):
        read("Onde,Premier,Second\n" + PLAIN.replace(" ", ","), unit="um")


@pytest.mark.parametrize(
    "name, per_um",
    [("alpha(1/cm)", 1e4), ("α [m^-1]", 1e6), ("absorption coefficient (1/nm)", 1e-3)],
)
def test_absorption_coefficient(read, name, per_um):
    material = read(f"um;n;{name}\n" + rows(UM, N, per_um * 4 * np.pi * K / UM))
    assert_allclose(material.refractive_index(UM), N + 1j * K, atol=1e-9)


@pytest.mark.parametrize(
    "content, message",
    [
        ("t\n1 2 3 0 0\nwave k n\n" + PLAIN, "line 3: .*contradicts"),
        ("t\n1 2 3 0 0\nwave Re(n)-1 k\n" + PLAIN, "line 3: .*contradicts"),
        ("t\n-1 2 3 0 0\nwave(um) n k\n" + PLAIN, "line 3: .*contradicts"),
        ("um n k eps1 eps2\n" + rows(UM, N, K, E1 + 1, E2), "disagree"),
        ("2 0.5 8 4\n" + rows(N, K), "line 1: 4 intervals need 5 rows"),
        ("POINTS*2*\nDATA1*1*400*1.5*0.3*\n", "line 1: the count"),
        ("FORMAT*1*\nDATA1*1*400*1.5*0.3*\nDATA1*2*500*x*0.3*\n", "line 3: 'x'"),
        (YAML + YAML.partition("DATA:\n")[2].replace("1.5", "1.7"), "given twice"),
    ],
)
def test_files_that_contradict_themselves(read, content, message):
    with pytest.raises(rh.FileFormatError, match=message):
        read(content)


def test_sopra_intervals_are_even_in_the_unit(read):
    material = read("1,1,4,3\n" + rows(N, K))
    assert material.refractive_index(1.239841984332 / 2) == pytest.approx(0.4 + 2j)


def test_n_and_k_in_two_files(read, tmp_path):
    n_path, k_path = CASES / "separate_n.txt", CASES / "separate_k.txt"
    material = rh.read_material(n_path, k_path=k_path)
    assert material.refractive_index(0.5) == pytest.approx(2 + 0.5j)
    assert material.wavelength_range == pytest.approx((0.45, 0.8))
    with pytest.raises(rh.FileFormatError, match=r"separate_k\.txt gives no n"):
        rh.read_material(k_path, k_path=n_path)
    with pytest.warns(rh.DataWarning, match="k_path="):
        rh.read_material(n_path)
    with pytest.warns(rh.DataWarning, match="replaces"):
        assert read(FORMATS["lnk"], k_path=k_path).refractive_index(0.5) == pytest.approx(
            1.5 + 0.5j
        )
    (bare := tmp_path / "k.txt").write_text(rows(UM, -K))
    material = read(rows(UM, N), k_path=bare, unit="um", columns="n,-k")
    assert_allclose(material.refractive_index(UM), N + 1j * K)


@pytest.mark.filterwarnings("ignore::rayleigh_helpers.DataWarning")
def test_sources_print_on_a_windows_console(read):
    names = ["SiC", "MgO", "water", "ice", "main/Al/Rakic", "main/Si/Aspnes"]
    materials = [
        *map(rh.material, names),
        rh.drude(7e4, 500),
        read("# λ by Łukasz, 山\n4 3\n" + PLAIN),
    ]
    for material in materials:
        assert f"{material.source} {material}".encode("cp1252")
    assert "Rakic" in materials[4].source


def test_an_ellipsometers_pseudo_dielectric_function(read):
    material = rh.read_material(CASES / "pseudo_eps.txt", unit="eV")
    assert material.refractive_index(1.239841984332 / 2) ** 2 == pytest.approx(2.2 + 0.3j)
    for header in ("E ⟨ε1⟩ ⟨ε2⟩", "Energy <eps_r> <eps_i>"):
        material = read(f"{header}\n" + rows(EV, E1, E2), unit="eV")
        assert material.refractive_index(1) == pytest.approx(0.4 + 2j)


@pytest.mark.parametrize("header", ["Photon <a> <b>", "Foo chi1 chi2", "Photon pseudo1 pseudo2"])
def test_a_name_is_not_passed_over(read, header):
    with pytest.raises(rh.FileFormatError, match="columns="):
        read(f"{header}\n{PLAIN}", unit="eV")


def test_the_name_and_the_unit_of_an_axis_must_agree(read):
    for header in ("Wavenumber/cm n k", "wavenumber n k\n(cm) - -", "X units: 1/cm\nx n k"):
        material = read(f"{header}\n" + rows(1e4 / UM, N, K))
        assert material.refractive_index(1) == pytest.approx(0.4 + 2j)
    for axis in ("Wavenumber(nm)", "Wavelength(eV)", "Energy(um)"):
        with pytest.raises(rh.FileFormatError, match=r"cannot be in .*unit="):
            read(f"{axis} n k\n{PLAIN}")


def test_a_formula_that_lacks_a_coefficient_warns(read):
    with pytest.warns(rh.DataWarning, match="line 2: a coefficient is missing"):
        rh.read_material(CASES / "formula4_short.yml")
    entry = "DATA:\n  - type: formula {}\n    wavelength_range: 1 2\n    coefficients: {}\n"
    for number, coefficients in [(1, "0 1"), (3, "2 0.1 2 0.1"), (8, "0.1 0.1"), (9, "2 0 0 1 1")]:
        with pytest.warns(rh.DataWarning, match="a coefficient is missing"):
            read(entry.format(number, coefficients))
    for number, coefficients in [(1, "0 1 0.1"), (4, "2 1 2 0.1 2"), (7, "1.5 0.1"), (5, "1.5 0")]:
        read(entry.format(number, coefficients))
