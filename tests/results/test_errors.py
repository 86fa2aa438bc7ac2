"""The error from a twin, against true errors, and the warning that it gives."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from truths import (
    BROAD,
    DATA,
    OMEGA,
    SIC,
    band_error,
    converged,
    ellipsoid_polarizability,
    gold_in_water,
    hollow_polarizability,
    mean,
)

import rayleigh_helpers as rh
from rayleigh_helpers._support.diagnostics import collected_warnings

CASES = {
    "sphere": (rh.sphere(), lambda m: mean(ellipsoid_polarizability((1, 1, 1), m))),
    "shell": (rh.hollow_sphere(0.4), lambda m: hollow_polarizability(0.4, m)),
    "thin shell": (rh.hollow_sphere(0.8), lambda m: hollow_polarizability(0.8, m)),
    "rod": (rh.rod(4), lambda m: converged("rod", m)),
    "torus": (rh.torus(4, 1), lambda m: converged("torus", m)),
    "grain": (rh.gaussian_sphere(0.3, seed=1), lambda m: converged("gaussian_grain", m)),
}


@cache
def bare(name):
    return rh.solve(CASES[name][0])


def warns(modes, m, wavelength):
    with collected_warnings() as notes:
        rh.cross_sections(modes, m, wavelength, 1e-4)
    return any(kind is rh.LatticeWarning for _, kind in notes)


def assert_fair(modes, truth, bands):
    for m in bands:
        error = np.abs((mean(modes.polarizability(m)) - truth(m)).imag).sum()
        assert 0.5 < modes.error(m).sum() / error < 4


@pytest.mark.parametrize("name", CASES)
def test_a_lattices_estimate_is_near_its_true_error(name):
    assert_fair(bare(name), CASES[name][1], [SIC, BROAD, gold_in_water()])


@pytest.mark.parametrize("name", ["rod", "torus", "grain"])
def test_a_surfaces_estimate_is_near_its_true_error(name):
    assert_fair(rh.solve(CASES[name][0], n_triangles=1000), CASES[name][1], [SIC])


def test_a_bare_solve_warns_above_ten_percent_and_hardly_ever_below_two():
    single = [1.5 + 0.001j, 1.33 + 0.01j, 1.7 + 0.1j, 3 + 1j, 10 + 10j, 0.06 + 4.2j]
    errors, warned = [], []
    for name, (_, truth) in CASES.items():
        for m, wavelength in [(SIC, 1e4 / OMEGA), (BROAD, 1e4 / OMEGA), *((m, 10) for m in single)]:
            errors.append(band_error(mean(bare(name).polarizability(m)), truth(m)))
            warned.append(warns(bare(name), m, wavelength))
    errors, warned = np.array(errors), np.array(warned)
    assert warned[errors > 0.1].all() and np.sum(errors > 0.1) > 10
    assert warned[errors < 0.02].mean() < 0.1 and np.sum(errors < 0.02) > 10


def test_every_optical_quantity_warns_with_the_remedy():
    modes = bare("sphere")
    for call in (
        lambda: rh.cross_sections(modes.distribution(), [1.5 + 0.1j, 10 + 10j], 1e3, 0.01),
        lambda: rh.mass_opacities(rh.Ensemble([modes]), 10 + 10j, 1e3, 0.01, density=1),
        lambda: rh.scattering_matrix(modes, 10 + 10j, 1e3, 0.01, 90),
        lambda: rh.depolarization_ratio(modes, 10 + 10j),
    ):
        with pytest.warns(rh.LatticeWarning, match="accuracy=") as caught:
            call()
        assert len(caught) == 1


def test_the_users_cells_are_dipoles_or_solid_cubes(grain):
    assert not warns(grain, 10 + 10j, 10)
    # Finer cells raise this absorption by 15 %.
    assert warns(rh.solve(rh.read_shape(DATA / "rough_grain.geom")), 3 + 1j, 10)
    cube = rh.solve(rh.lattice_shape([(0, 0, 0)]))
    assert 0.5 < cube.error(np.inf) / (3.644305 - 3) < 4


def test_closed_forms_have_no_error_and_bare_numbers_an_unknown_one(ball):
    for particle in (ball, rh.Ensemble([ball]), rh.cde(), rh.dhs(0)):
        assert not rh.cross_sections(particle, SIC, 1e4 / OMEGA, 0.01).error.any()
    given_modes = rh.Modes(ball.form_factors, ball.weights)
    for particle in (given_modes, rh.Ensemble([ball, given_modes]), rh.Distribution([0.3], [1])):
        assert rh.cross_sections(particle, 2 + 1j, 10, 0.01).error is None


def test_the_error_follows_the_absorption_through_the_optics():
    modes, m = bare("rod"), 2 + 1j
    share = modes.error(m) / mean(modes.polarizability(m)).imag
    spectra = (
        rh.cross_sections(modes, m, 10, [0.01, 0.02]),
        rh.mass_opacities(modes, m, 10, 0.01, density=3),
    )
    for spectrum in spectra:
        assert_allclose(spectrum.error / spectrum.absorption, share)
    assert_allclose(rh.Ensemble([modes, modes]).error(m), modes.error(m))
    assert rh.cross_sections(modes, 1.5, 10, 0.01).error == 0


@given(st.integers(0, 1000), st.floats(1.1, 2), st.floats(0, 1))
def test_the_error_turns_with_the_particle(seed, n, k):
    modes, turn = bare("rod"), Rotation.random(rng=seed)
    before = modes.distribution([0, 0, 1]).error(n + 1j * k)
    after = modes.rotated(turn).distribution(turn.apply([0, 0, 1])).error(n + 1j * k)
    assert before >= 0 and after == pytest.approx(before, rel=1e-6, abs=1e-15)


def test_files_carry_the_error(tmp_path):
    wavelength = np.array([10.0, 11])
    spectrum = rh.cross_sections(bare("rod"), 2 + 1j, wavelength, 0.01)
    rh.write_csv(tmp_path / "out.csv", spectrum, error=True)
    assert_allclose(
        np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1)[:, 4], spectrum.error
    )
    rh.write_radmc3d(tmp_path / "k", bare("rod"), 2 + 1j, wavelength, 0.01, density=3)
    assert f"error of the solve: {spectrum.band_error:.2%}" in (tmp_path / "k").read_text()
