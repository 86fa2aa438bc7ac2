"""What must hold for every shape."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

sides, seeds = st.floats(0.5, 2), st.integers(0, 10**6)
cell_lists = st.lists(st.tuples(*[st.integers(-3, 3)] * 3), min_size=1, max_size=60, unique=True)
shapes = st.one_of(
    st.builds(rh.ellipsoid, sides, sides, sides),
    st.builds(rh.box, sides, sides, sides),
    st.builds(rh.cylinder, sides),
    st.builds(rh.hollow_sphere, st.floats(0, 0.3)),
    st.builds(rh.gaussian_sphere, st.floats(0, 0.4), st.floats(25, 60), seed=seeds),
    st.builds(rh.lattice_shape, cell_lists),
)
indices = st.builds(complex, st.floats(0.1, 4), st.floats(0.2, 3))
schemes = st.sampled_from(["smooth", "point"])


@given(shapes, schemes, indices)
def test_sum_rules_symmetry_and_passivity(shape, scheme, m):
    modes = rh.solve(shape, 300, scheme=scheme)
    assert_allclose(modes.weights.sum(axis=0), np.eye(3), atol=1e-9)
    assert abs(modes.distribution().mean - 1 / 3) < 1e-6
    alpha = modes.polarizability(m)
    assert_allclose(alpha, alpha.T, atol=1e-12)
    assert np.linalg.eigvalsh(alpha.imag).min() > 0
    if scheme == "smooth":
        assert 0 <= modes.form_factors.min() <= modes.form_factors.max() <= 1


@given(cell_lists, schemes, st.integers(0, 23), indices)
def test_turning_the_particle_turns_its_tensor(cells, scheme, which, m):
    turn = Rotation.create_group("O")[which]
    before = rh.solve(rh.lattice_shape(cells), scheme=scheme)
    after = rh.solve(rh.lattice_shape(turn.apply(cells).round()), scheme=scheme)
    assert_allclose(after.polarizability(m), before.rotated(turn).polarizability(m), atol=1e-8)


@settings(max_examples=2)
@given(seeds)
def test_an_ellipsoid_at_any_angle(seed):
    turn, axes = Rotation.random(rng=seed), np.array([1, 1.5, 2])

    def level(*point):
        return np.sum((np.stack(point, axis=-1) @ turn.as_matrix() / axes) ** 2, axis=-1) - 1

    alpha = rh.solve(rh.implicit_shape(level, [(-2, 2)] * 3)).polarizability(1.7 + 0.1j)
    exact = rh.exact_modes(rh.ellipsoid(*axes)).rotated(turn)
    assert_allclose(alpha, exact.polarizability(1.7 + 0.1j), atol=0.006)


@settings(max_examples=10)
@given(st.sampled_from([rh.ellipsoid, rh.box]), sides, sides, st.floats(-9, 9), schemes)
def test_the_length_unit_does_not_matter(make, a, b, power, scheme):
    one, other = (
        rh.solve(make(a * unit, b * unit, unit), 300, scheme=scheme) for unit in (1, 10**power)
    )
    assert_allclose(one.polarizability(2 + 1j), other.polarizability(2 + 1j), atol=1e-5)
