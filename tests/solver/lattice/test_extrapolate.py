import numpy as np
import pytest
from numpy.testing import assert_allclose
from truths import SIC, band_error, ellipsoid_polarizability, mean

import rayleigh_helpers as rh


def test_an_ellipsoid_and_its_error_bars():
    m = np.array([1.7 + 0.1j, 3 + 1j, 1.33 + 0.01j, 0.3 + 1.4j, 0.2 + 4j, 10 + 10j, *SIC])
    result, truth = (
        rh.extrapolate(rh.ellipsoid(1, 1.6, 2.3), m),
        ellipsoid_polarizability((1, 1.6, 2.3), m),
    )
    assert max(result.n_dipoles) <= 30_000
    for part, limit in ((0, 0.0006), (1, 0.004), (slice(6, None), 0.02)):
        assert band_error(mean(result.polarizability[part]), mean(truth[part])) < limit
    miss = result.polarizability - truth
    assert np.mean(np.abs(miss.imag) <= result.imaginary_error) > 0.9
    ratios = np.einsum("nii->ni", result.error) / np.abs(np.einsum("nii->ni", miss))
    assert np.mean(ratios >= 1) > 0.9
    assert np.median(ratios) < 10


def test_the_cube():
    result = rh.extrapolate(rh.box(1, 1, 1), [np.inf, 0, 1], 33_000)
    truth = np.multiply.outer([3.644305190268, -1.638415712937, 0], np.eye(3))
    assert_allclose(result.polarizability, truth, rtol=1e-3, atol=1e-6)
    assert np.all(np.abs(result.polarizability - truth) <= result.error)


def test_a_lattice_shape_is_its_solid_cubes():
    result = rh.extrapolate(rh.lattice_shape(np.argwhere(np.ones((2, 4, 6)))), np.inf)
    assert_allclose(np.diag(result.polarizability), [2.1311, 4.3705, 7.1129], rtol=2e-3)
    with pytest.raises(ValueError, match="n_dipoles must be at least 8000"):
        rh.extrapolate(rh.lattice_shape(np.argwhere(np.ones((10, 10, 10)))), 2, 3000)


def test_a_contact_point_shows_no_convergence():
    with pytest.warns(rh.LatticeWarning, match="no convergence"):
        result = rh.extrapolate(rh.sphere_cluster([(0, 0, 0), (0, 0, 2)], 1), [[1.3, np.inf]])
    assert result.converged.tolist() == [[True, False]]
    assert result.polarizability.shape == result.error.shape == (1, 2, 3, 3)


@pytest.mark.parametrize("shape, n", [(rh.hollow_sphere(0.4), 5303), (rh.spheroid(0.5), 21213)])
def test_the_tail_leaves_a_conductor_alone(shape, n):
    found = rh.solve(shape, n, tolerance=2e-3).polarizability(np.inf)
    assert_allclose(found, rh.exact_modes(shape).polarizability(np.inf), rtol=0.03, atol=1e-4)
