import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation
from truths import DATA, SIC

import rayleigh_helpers as rh

SHAPES = [rh.gaussian_sphere(0.2, 30, seed=seed) for seed in range(3)]


@pytest.fixture(scope="module")
def serial():
    return rh.solve_ensemble(SHAPES, 400)


@contextmanager
def dask():
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster) as client:
        yield client.get_executor()


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("make", [nullcontext, ThreadPoolExecutor, processes, dask])
def test_executors_give_the_serial_result_and_keep_finished_members(serial, make):
    with make() as executor:
        ensemble = rh.solve_ensemble(iter(SHAPES), 400, executor=executor)
        with pytest.raises(rh.EnsembleError, match=r"member 1, spheroid") as caught:
            rh.solve_ensemble([SHAPES[0], rh.spheroid(1e-12), SHAPES[2]], 400, executor=executor)
        with pytest.warns(rh.LatticeWarning, match="Member 0"):
            overlapping = rh.sphere_cluster([[0, 0, 0], [0, 0, 1.8]], 1)
            rh.solve_ensemble([overlapping], scheme="monomer", executor=executor)
    for found, expected in zip(ensemble.members, serial.members, strict=True):
        assert_allclose(found.polarizability(SIC), expected.polarizability(SIC), atol=1e-10)
    assert [modes.shape for modes in caught.value.finished.values()] == [*map(repr, SHAPES[::2])]


def test_cross_sections_are_averaged_and_not_tensors():
    upright = rh.exact_modes(rh.spheroid(0.2))
    pair = rh.Ensemble([upright, upright.rotated(Rotation.from_euler("x", 90, degrees=True))])
    one, two = (rh.cross_sections(p, 3 + 1j, 10, 0.01) for p in (upright, pair))
    assert_allclose([one.absorption, one.scattering], [two.absorption, two.scattering])


def test_saving(serial, tmp_path):
    serial.save(tmp_path / "three.npz")
    loaded = rh.load(tmp_path / "three.npz")
    assert_array_equal(loaded.distribution().weights, serial.distribution().weights)
    assert loaded.distribution().coarseness == serial.distribution().coarseness


def test_format_1_opens():
    ensemble = rh.load(DATA / "ensemble_format_1.npz")
    assert [modes.shape for modes in ensemble] == [
        "sphere()",
        "hollow_sphere(hollow_fraction=0.375)",
    ]
    assert_allclose(ensemble.distribution().form_factors, np.array([1, 2, 2, 2, 5]) / 6)


def test_no_shapes():
    with pytest.raises(ValueError, match="shapes"):
        rh.solve_ensemble([])
