import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import rayleigh_helpers as rh
from rayleigh_helpers.solver.eigen import banded
from rayleigh_helpers.solver.lattice import convolution
from rayleigh_helpers.solver.lattice.direct import DirectOperator
from rayleigh_helpers.solver.lattice.discretize import discretize
from rayleigh_helpers.solver.lattice.kernels import cube_kernel, point_kernel
from rayleigh_helpers.solver.lattice.voxels import fill_fractions


@pytest.mark.parametrize("scheme", ["smooth", "point"])
@pytest.mark.parametrize("kind", ["matrices", "fft", "direct"])
def test_operators_equal_the_matrix(scheme, kind, monkeypatch):
    monkeypatch.setattr(convolution, "_SLAB", 300)
    if kind == "fft":
        monkeypatch.setattr(convolution, "_LONGEST_MATRIX", 0)
    dipoles = discretize(rh.gaussian_sphere(0.2, 30, seed=1), 150, scheme)
    operator = DirectOperator if kind == "direct" else convolution.ConvolutionOperator
    fields = np.random.default_rng(0).normal(size=(3, 3, len(dipoles)))
    expected = fields.reshape(3, -1) @ dipoles.block(slice(None), slice(None))
    assert_allclose(operator(dipoles, float)(fields.reshape(3, -1)), expected, atol=1e-12)


@pytest.mark.parametrize("offset", [(3, 1, -2), (0, -4, 1), (19, 5, 0)])
def test_cube_kernel_is_the_mean_of_the_point_kernel(offset):
    nodes, weights = np.polynomial.legendre.leggauss(12)
    gap = np.concatenate([nodes - 1, nodes + 1]) / 2  # between two points, one in each cube
    weights = np.tile(weights, 2) / 2 * (1 - np.abs(gap))
    tensor = point_kernel(*np.meshgrid(*(gap + d for d in offset), indexing="ij"))
    got = cube_kernel(*np.array(offset, float)[:, None])[:, 0]
    assert_allclose(got, tensor @ weights @ weights @ weights, atol=1e-11)


def test_fill_fractions_of_a_box_are_exact():
    triangles = rh.box(2.5, 1, 0.1).surface(1) + np.array([1.5, 1.25, 0.5])
    cells, filled, _, _ = fill_fractions(triangles)
    expected = 0.1 * np.array([0.75, 1, 0.75])[cells[:, 0]] * np.array([0.25, 0.75])[cells[:, 1]]
    assert_allclose(filled, expected, atol=1e-12)


def test_rounding_leaves_no_empty_cells_around_a_cube():
    for n_dipoles in range(2000, 12_000, 251):
        assert discretize(rh.box(1, 1, 1), n_dipoles, "smooth").volumes.min() == 1


@pytest.mark.parametrize("with_lapack", [True, False])
def test_banded_eigenpairs(with_lapack, monkeypatch):
    if not with_lapack:
        monkeypatch.setattr(banded, "_lapack", lambda name: None)
    bands = np.random.default_rng(0).normal(size=(4, 60))
    values, vectors = linalg.eig_banded(bands, lower=True)
    found, rows = banded.leading_eigenpairs(bands)
    assert_allclose(found, values, atol=1e-10)
    assert_allclose(rows**2, vectors[:3].T ** 2, atol=1e-10)
