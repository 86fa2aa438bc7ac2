import astropy.units as u
import numpy as np
import pytest
from astropy.table import Column, MaskedColumn
from numpy.testing import assert_allclose

import rayleigh_helpers as rh

M = 1.5 + 0.1j
SIZES = np.geomspace(0.001, 0.05, 40)


@pytest.mark.parametrize(
    "medium, absorption", [(rh.material("main/SiO2/Malitson"), 1.087e-6), (1.33 + 0j, 1.041e-6)]
)
def test_a_transparent_host(ball, medium, absorption):
    found = rh.cross_sections(ball, M, 0.6, 0.005, medium=medium).absorption
    assert found == pytest.approx(absorption, rel=1e-3)


def test_a_host_that_absorbs_is_named(ball):
    water = rh.material("main/H2O/Hale")
    rh.scattering_matrix(ball, M, [0.4, 0.8], 0.005, 90, medium=water)
    with pytest.warns(rh.DataWarning, match="transparent"):
        rh.cross_sections(ball, M, 1.9, 0.005, medium=1.33 + 5e-4j)
    with pytest.raises(ValueError, match=r"transparent.*at 3 µm"):
        rh.cross_sections(ball, M, [0.5, 3], 0.005, medium=water)


@pytest.mark.parametrize(
    "wavelength, radius",
    [
        (Column([10.0, 12.0]), 0.005),
        (10, 5 * u.nm),
        (Column([1e4, 1.2e4], unit="nm"), 5e-9 * u.m),
        (MaskedColumn([1e5], unit="Angstrom"), [5 * u.nm, 0.006 * u.um]),
        (1000 / u.cm, [[5, 6] * u.nm]),
        (29.9792458 * u.THz, 0.005),
    ],
)
def test_units_are_converted(ball, wavelength, radius):
    found = rh.cross_sections(ball, M * u.one, wavelength, radius).absorption
    assert np.ravel(found)[0] == pytest.approx(4.916e-8, rel=1e-3)


def test_units_of_other_arguments(ball):
    kappa = rh.mass_opacities(ball, M, 10, 0.01, density=3200 * u.kg / u.m**3)
    assert kappa.absorption == pytest.approx(293.4, rel=1e-3)
    F = rh.scattering_matrix(ball, M, 10, 0.01, np.pi / 2 * u.rad)
    assert -F[0, 1] == pytest.approx(F[0, 0], abs=0)
    assert rh.drude(1 * u.eV, 0.1 * u.eV).peak_wavenumber(1 / 4) == pytest.approx(8065.54 / 2, 0.01)
    assert "273.15 K" in rh.material("water", temperature=0 * u.deg_C).name
    pair = rh.sphere_cluster([(0, 0, 0), (0, 0, 0.02)] * u.um, 10 * u.nm)
    assert_allclose(pair.radii, 0.01)
    assert rh.box(1 * u.um, 1000 * u.nm, 2 * u.um).volume == pytest.approx(2)


def test_wrong_units_are_named(ball):
    with pytest.raises(ValueError, match="radius carries the unit kg"):
        rh.cross_sections(ball, M, 10, 1 * u.kg)
    with pytest.raises(ValueError, match="mixes"):
        rh.cross_sections(ball, M, [10, 9 * u.um], 0.01)
    with pytest.raises(ValueError, match="masked"):
        rh.cross_sections(ball, M, MaskedColumn([9, 10], mask=[0, 1], unit="um"), 0.01)
    with pytest.raises(ValueError, match="radii has no unit"):
        rh.sphere_cluster([(0, 0, 0)] * u.um, 10)


@pytest.mark.filterwarnings("ignore::rayleigh_helpers.SizeWarning")
@pytest.mark.parametrize(
    "material, wavelength, radius, density, named",
    [
        (rh.lorentz(1.5, 850, 500, 30), 11e-6, 1e-8, 3, "µm"),
        (M, 10, 1e-8, 3, "metres"),
        ((1.5, 0.1), 10, 0.01, 3, r"n \+ 1j\*k"),
        ([0.2, 3.0], [9, 10], 0.01, 3, r"n \+ 1j\*k"),
        ((2, 1), 10, 0.01, 3, r"n \+ 1j\*k"),
        (M, 10, 0.01, 3200, "g/cm³"),
        (rh.lorentz(1.5, 850, 500, 30, density=3200), 10, 0.01, None, "g/cm³"),
        (np.sqrt(-2 + 0j), 10, 0.01, 3, "lossless resonance"),
    ],
)
def test_a_likely_slip_is_named(ball, material, wavelength, radius, density, named):
    with pytest.warns(rh.DataWarning, match=named) as caught:
        rh.mass_opacities(ball, material, wavelength, radius, density=density)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize("m", [[1.3, 1.5], (1.3, 1.5), (1.5 + 0j, 0.1), np.sqrt(-5 + 0j)])
def test_what_may_be_meant_is_quiet(ball, m):
    assert not rh.cross_sections(ball, m, [9, 10], 0.01).absorption.any()


def test_a_power_law_against_optool(ball, tmp_path):
    """optool (Dominik, Min and Tazaki 2021), run with -a 0.001 0.05 3.5 40 -mie."""
    optool = [[10, 798.5733, 4.407871e-3], [20, 399.2335, 2.754581e-4], [40, 199.6101, 1.72156e-5]]
    path = tmp_path / "dustkappa_mrn.inp"
    rh.write_radmc3d(
        path, ball, 1.7 + 0.3j, [10, 20, 40], SIZES, density=3, size_weights=SIZES**-2.5
    )
    rows = [line.split() for line in path.read_text().splitlines() if line[0] != "#"]
    assert_allclose(np.array(rows[2:], float), optool, rtol=5e-4)
    assert "40 volume-equivalent radii" in path.read_text()


def test_a_population_gives_the_mean_per_particle(grain):
    wavelength = np.linspace(9, 12, 40)  # as many as the sizes, to which they must not be paired
    whole = rh.cross_sections(grain, 1.2 + 0.1j, wavelength, SIZES, size_weights=7 / SIZES)
    each = rh.cross_sections(grain, 1.2 + 0.1j, wavelength, SIZES[:, None])
    for name in ("absorption", "scattering", "error"):
        assert_allclose(getattr(whole, name), np.average(getattr(each, name), 0, 1 / SIZES))


def test_the_size_warning_follows_the_sizes_that_carry_the_result(ball):
    sizes = np.geomspace(0.001, 10, 100)
    narrow = np.exp(-(np.log(sizes / 0.01) ** 2) / (2 * 0.4**2))
    rh.cross_sections(ball, M, 10, sizes, size_weights=narrow)
    with pytest.warns(rh.SizeWarning):
        rh.cross_sections(ball, M, 10, sizes, size_weights=sizes**-2.5)


@pytest.mark.parametrize("weights", [[1, 2], [1, -1, 1], [0, 0, 0], [1, np.nan, 1]])
def test_bad_size_weights_are_named(ball, weights):
    with pytest.raises(ValueError, match="size_weights"):
        rh.cross_sections(ball, M, 10, [0.01, 0.02, 0.03], size_weights=weights)
