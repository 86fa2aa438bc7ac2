import warnings

import miepython
import numpy as np
import pytest
from numpy.testing import assert_allclose

import rayleigh_helpers as rh

pytestmark = pytest.mark.filterwarnings("ignore::rayleigh_helpers.LatticeWarning")
CHAIN = rh.sphere_cluster([(0, 0, 2 * i) for i in range(100)], 1)


@pytest.mark.parametrize(
    "name, wavelength, radius, medium, cause",
    [
        ("main/Au/Olmon-ev", 10, 0.006, 1, "eddy currents"),
        ("main/Al/Rakic", 10, 0.005, 1, "eddy currents"),
        ("main/Ag/Johnson", 0.4, 0.009, 1.5, "shift"),
        ("SiC", 10.72, 0.35, 1, "shift"),
    ],
)
def test_the_cause_is_named(ball, name, wavelength, radius, medium, cause):
    rh.cross_sections(ball, rh.material(name), wavelength, radius / 15, medium=medium)
    with pytest.warns(rh.SizeWarning, match=cause) as caught:
        rh.cross_sections(ball, rh.material(name), wavelength, radius, medium=medium)
    assert len(caught) == 1


@pytest.mark.parametrize(
    "name, low, high", [("SiC", 10, 13), ("main/Ag/Johnson", 0.33, 0.6), ("main/Al/Rakic", 0.1, 30)]
)
def test_a_sphere_warns_where_it_is_a_tenth_off_mie(ball, name, low, high):
    material, rng, errors = rh.material(name), np.random.default_rng(0), {0: [], 1: []}
    for wavelength in np.geomspace(low, high, 120):
        m = material.refractive_index(wavelength)
        radius = rng.uniform(0.02, 0.3) / max(abs(m), 1) * wavelength / (2 * np.pi)
        q_ext, q_sca, _, _ = miepython.efficiencies(np.conj(m), 2 * radius, wavelength)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", rh.SizeWarning)
            ours = rh.cross_sections(ball, m, wavelength, radius)
        mie = np.pi * radius**2 * np.array([q_ext - q_sca, q_sca])
        errors[len(caught)].append(np.abs(mie / [ours.absorption, ours.scattering] - 1).max())
    assert max(errors[0]) < 0.11
    assert min(errors[1]) > 0.09


@pytest.mark.parametrize(
    "shape, radius", [(CHAIN, 0.27), (rh.fractal_aggregate(256, 1.6, seed=1), 0.3)]
)
def test_an_open_particle_warns_of_its_extent_also_after_saving(shape, radius, tmp_path):
    rh.solve(shape, scheme="monomer").save(tmp_path / "open.npz")
    modes = rh.load(tmp_path / "open.npz")
    for particle in (modes, rh.Ensemble([modes]), modes.distribution()):
        rh.cross_sections(particle, 1.5 + 0.1j, 10, radius / 10)
        with pytest.warns(rh.SizeWarning, match="extent"):
            rh.cross_sections(particle, 1.5 + 0.1j, 10, radius)
    rh.scattering_matrix(modes, 1.5 + 0.1j, 10, radius, theta_deg=5)  # forward, all is in phase
    with pytest.warns(rh.SizeWarning, match="extent"):
        rh.scattering_matrix(modes, 1.5 + 0.1j, 10, radius, theta_deg=180)


@pytest.mark.parametrize(
    "shape, squares",
    [
        (rh.box(1, 2, 3), np.array([1, 4, 9]) / 12),
        (rh.lattice_shape(np.argwhere(np.ones((1, 2, 3)))), np.array([1, 4, 9]) / 12),
        (rh.ellipsoid(1, 2, 3), np.array([1, 4, 9]) / 5),
        (rh.torus(3, 1), np.array([1, 19.5, 19.5]) / 4),
        (rh.hollow_sphere(1 / 8), np.ones(3) * 31 / 140),
        (rh.sphere_cluster([(0, 0, 0), (2, 0, 0)], 1), np.array([1, 1, 6]) / 5),
    ],
)
def test_the_extent_against_closed_forms(shape, squares):
    found = np.array([shape.extent.gyration, shape.extent.length]) * shape.equivalent_radius**2
    assert_allclose(found, [squares.sum(), squares.max()], rtol=0.005)


def test_eddy_currents_run_round_a_ring_of_spheres_but_not_along_an_arc():
    angle = np.arange(12) * np.pi / 6
    centers = np.column_stack([np.cos(angle), np.sin(angle), 0 * angle]) / np.sin(np.pi / 12)
    ring, arc = rh.sphere_cluster(centers, 1), rh.sphere_cluster(centers[1:], 1)
    assert arc.extent.loops * arc.equivalent_radius**2 == pytest.approx(1 / 10)
    assert ring.extent.loops > 10 * arc.extent.loops
