"""Each recipe runs on its own without a warning, and gives what its text says."""

import re
import warnings
from pathlib import Path

import miepython
import numpy as np
import pytest
from pytest import approx
from truths import ROOT

import rayleigh_helpers as rh

PARTS = (ROOT / "docs" / "recipes.md").read_text("utf-8").split("\n### ")
IMPORTS, *CODE = ["".join(re.findall(r"```python\n(.*?)```", part, re.S)) for part in PARTS]
RECIPES = dict(zip([part.partition("\n")[0] for part in PARTS[1:]], CODE, strict=True))
CLAIMS = {}


def claims_of(title):
    """Registers a check, which takes the recipe's variables as keywords."""
    return lambda check: CLAIMS.setdefault(title, check)


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_gives_what_it_says(title, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    variables = {}
    with warnings.catch_warnings(action="error"):
        exec(IMPORTS + RECIPES[title], variables)
    CLAIMS[title](**variables)


def test_every_check_has_its_recipe():
    assert set(CLAIMS) == set(RECIPES)


def highest(spectrum):
    return spectrum.wavelength[spectrum.extinction.argmax()]


@claims_of("Dust opacity for a size distribution")
def size_distribution(kappa, radius, **_):
    peak = kappa.peak("absorption")
    assert peak.wavelength == approx(9.7, abs=0.05) and peak.height == approx(3200, abs=100)
    in_each_bin = -np.diff(radius**-2.5) / 2.5  # the integral of a^-3.5
    assert in_each_bin / in_each_bin[0] == approx((radius[:-1] / radius[0]) ** -2.5)


@claims_of("An opacity file for RADMC-3D")
def radmc3d(wavelength, **_):
    with open("dustkappa_silicate.inp", encoding="utf-8") as file:
        form, count, *rows = [line for line in file if not line.startswith("#")]
    assert (int(form), int(count)) == (2, len(wavelength))
    kappa = rh.mass_opacities(rh.cde(), "astronomical silicate", wavelength, 0.05)
    assert np.loadtxt(rows) == approx(np.c_[wavelength, kappa.absorption, kappa.scattering], 1e-4)


@claims_of("A crystalline grain")
def crystal(long_in_c, long_in_a, **_):
    assert [highest(long_in_c), highest(long_in_a)] == approx([11.1, 10.0], abs=0.05)


@claims_of("An ensemble of irregular grains")
def ensemble(silicate, carbon, **_):
    assert len(silicate.particle) == 3 and carbon.particle is silicate.particle
    assert silicate.band_error < 0.05 and carbon.band_error < 0.05


@claims_of("The mass absorption cross section of soot")
def soot(soot, mac, albedo, **_):
    assert soot.radii == approx(np.full(20, 0.015))
    assert mac == approx(6.2, abs=0.1) and albedo == approx(0.07, abs=0.005)


@claims_of("Absorption enhancement by a coating")
def coating(bare, enhancement, m, **_):
    extinction, scattering, *_ = miepython.efficiencies(m.conjugate(), 0.06, 0.55)
    assert bare.absorption == approx((extinction - scattering) * np.pi * 0.03**2, rel=0.02)
    assert enhancement == approx(1.44, abs=0.01)


@claims_of("The lidar depolarization ratio")
def lidar(ratio, **_):
    assert ratio == approx(0.01, abs=0.001) and ratio.error < 0.02 * ratio


@claims_of("The plasmon resonance of a gold nanorod")
def nanorod(spectrum, peak, wavelength, **_):
    assert [peak.wavelength, peak.width] == approx([0.712, 0.035], abs=0.002)
    tiny = rh.cross_sections(spectrum.particle, "gold", wavelength, 0.001, medium="water")
    assert tiny.peak().wavelength < peak.wavelength - 0.005


@claims_of("A core–shell particle")
def nanoshell(spectrum, nanoshell, **_):
    assert nanoshell.radius_um == approx(0.04, rel=0.01)
    assert spectrum.peak().wavelength == approx(0.65, abs=0.005)


@claims_of("Polarized light on a single particle")
def polarized(along, across, **_):
    assert [highest(along), highest(across)] == approx([0.69, 0.51], abs=0.005)
    assert along.extinction.max() > 10 * across.extinction.max()


@claims_of("A dark-field spectrum on glass")
def dark_field(spectrum, wavelength, light, **_):
    assert np.all(spectrum.collected < spectrum.scattering / 5)
    upwards = rh.cross_sections(spectrum.particle, "silver", wavelength, collection_deg=90, **light)
    assert np.all(upwards.collected < spectrum.scattering / 2)


@claims_of("The Raman enhancement in a gap")
def raman(enhancement, wavelength, **_):
    assert enhancement.max() == approx(2e9, rel=0.15)
    assert wavelength[enhancement.argmax()] == approx(0.62)


@claims_of("Circular dichroism, and a T-matrix for another code")
def dichroism(cd, **_):
    assert cd.min() < 0 < cd.max()
    assert Path("helix.tmat.h5").read_bytes().startswith(b"\x89HDF")


@claims_of("Fitting a measured spectrum")
def fitted(length_over_diameter, shape, wavelength, ratios, **_):
    assert length_over_diameter == approx(3, abs=0.05)
    larger = rh.cross_sections(shape.scaled(6), "gold", wavelength, medium="water").extinction
    fit = rh.fit_distribution(wavelength, larger / larger.max(), "gold", medium="water", noise=0.02)
    weight_below = fit.distribution.cdf(rh.spheroid_form_factor(1 / ratios))
    assert ratios[np.argmin(abs(weight_below - 1 / 6))] > 3.1


@claims_of("Reflectivity, ZDR and KDP of rain")
def rain(rain, drops, **_):
    assert 10 * np.log10(rain.reflectivity) == approx(47, abs=0.5)
    assert [rain.zdr_db, rain.kdp] == approx([1.8, 0.9], abs=0.06)
    assert np.all(np.diff([drop.zdr_db for drop in drops]) > 0)  # larger drops are flatter


@claims_of("Canted ice plates")
def plates(calm, gusty, **_):
    assert gusty.particle is calm.particle
    assert 0 < gusty.zdr_db < calm.zdr_db and gusty.ldr_db > calm.ldr_db
