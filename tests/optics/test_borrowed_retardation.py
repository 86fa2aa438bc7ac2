"""Far from resonance, a coarse lattice supplies the retardation of a fine one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import rayleigh_helpers as rh

SOOT = 1.95 + 0.79j
SHAPE = rh.fractal_aggregate(14, 1.8, 1.3, seed=2, method="cluster-cluster", overlap=0.2)
SHAPE = SHAPE.scaled(0.025)


@pytest.fixture(scope="module")
def answer():
    return rh.cross_sections(SHAPE, SOOT, 0.55, accuracy=0.05)


def test_the_size_changes_it_as_it_does_a_lattice_with_its_own_retardation(answer):
    assert answer.particle.delay.is_borrowed
    changes = []
    for particle in (answer.particle, rh.solve(SHAPE, 3000, finite_size=True)):
        real, tiny = (rh.cross_sections(particle, SOOT, w) for w in (0.55, 550))
        changes.append([real.absorption / tiny.absorption, real.scattering / tiny.scattering])
    assert_allclose(*changes, rtol=0.015)


@pytest.mark.parametrize("m", [SOOT, 1.5 + 1e-6j, 1.3])
def test_a_tiny_particle_absorbs_as_the_fine_lattice_does(answer, m):
    solved, static = (
        rh.cross_sections(p, m, 500) for p in (answer.particle, answer.particle.static)
    )
    assert_allclose(solved.absorption, static.absorption, rtol=1e-5, atol=1e-25)


def test_a_resonant_material_warns_and_is_sent_to_the_shape(answer):
    with pytest.warns(rh.RayleighWarning, match="shape"):
        rh.cross_sections(answer.particle, "SiC", np.linspace(10, 13, 50))


def test_it_is_saved_whole(answer, tmp_path):
    answer.particle.save(tmp_path / "soot.npz")
    again = rh.cross_sections(rh.load(tmp_path / "soot.npz"), SOOT, 0.55)
    assert_allclose([again.absorption, again.error], [answer.absorption, answer.error])


def test_a_small_particle_builds_a_smaller_basis():
    small, large = (rh.cross_sections(rh.prism(6, 2), 1.5 + 0.1j, 1, r) for r in (0.04, 0.2))
    degrees = [len(one.particle.delay.levels) - 1 for one in (small, large)]
    assert degrees[0] == 3 < degrees[1]


def test_an_open_cluster_keeps_its_axes_when_the_lattice_is_turned():
    chain = rh.sphere_cluster(np.outer(np.arange(5), [1, 1, 0.5]), 0.9)
    turned = rh.solve(chain, scheme="smooth", accuracy=0.04, m=SOOT)
    truth = rh.solve(chain, n_triangles=2000)
    assert_allclose(turned.polarizability(SOOT), truth.polarizability(SOOT), atol=0.06)
    assert abs(truth.polarizability(SOOT)[0, 1]) > 0.3


def test_the_lender_cannot_cancel_the_error_of_the_fine_lattice(answer):
    static = rh.cross_sections(answer.particle.static, SOOT, 550)
    assert answer.band_error > 0.9 * static.band_error


def test_a_lone_resonance_takes_a_smaller_basis_than_crowded_ones():
    rod = rh.rod(length=0.04, diameter=0.014)
    pair = rh.union(rod, rod.moved((0, 0, 0.041)))
    gold = rh.cross_sections(pair, "gold", np.linspace(0.6, 1, 30), medium="water")
    silver = rh.cross_sections(pair, "silver", np.linspace(0.33, 0.6, 30), medium="water")
    assert len(gold.particle.delay.levels) < len(silver.particle.delay.levels)
