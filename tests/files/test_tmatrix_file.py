"""The .tmat.h5 file: its layout, and what treams makes of it."""

import sys

import h5py
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import rayleigh_helpers as rh

TURN = Rotation.from_euler("xyz", [0.3, 0.7, 1.1])
BALL = rh.exact_modes(rh.sphere(diameter=0.01))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "particle.tmat.h5"


def test_the_layout(path):
    rh.write_tmatrix(path, BALL, [1.5, 1.6 + 0.1j], [0.5, 0.6], order=2, medium=1.33)
    T = rh.t_matrix(BALL, [1.5, 1.6 + 0.1j], [0.5, 0.6], order=2, medium=1.33)
    with h5py.File(path) as file:
        assert file.attrs["storage_format_version"] == "v1"
        assert np.array_equal(file["tmatrix"], T)
        assert list(file["vacuum_wavelength"]) == [0.5, 0.6]
        assert file["vacuum_wavelength"].attrs["unit"] == "um"
        assert list(file["modes/l"]) == [1] * 6 + [2] * 10
        assert list(file["modes/m"][:8]) == [-1, -1, 0, 0, 1, 1, -2, -2]
        assert list(file["modes/polarization"]) == [b"electric", b"magnetic"] * 8
        assert np.allclose(file["embedding/relative_permittivity"], 1.33**2)
        assert np.allclose(file["scatterer/material/relative_permittivity"], [2.25, 2.55 + 0.32j])


def test_each_part_has_its_material_and_its_mesh(path):
    shape = rh.coated(rh.sphere(diameter=1), rh.sphere(diameter=2))
    rh.write_tmatrix(path, shape, dict(zip(shape.parts, [2, 1.5], strict=True)), 1, radius=0.02)
    with h5py.File(path) as file:
        for name, permittivity, share in [("scatterer_1", 4, 1 / 8), ("scatterer_2", 2.25, 7 / 8)]:
            assert file[name]["material/relative_permittivity"][()] == pytest.approx(permittivity)
            mesh = path.with_name(f"{name}.msh")
            mesh.write_bytes(file[name]["geometry/mesh.msh"][()])
            volume = share * 4 * np.pi / 3 * 0.02**3
            assert rh.read_shape(mesh).volume == pytest.approx(volume, rel=0.03)


def test_a_crystals_tensor_turns_with_the_particle(path):
    ball = rh.solve(rh.sphere(diameter=0.01), scheme="exact", anisotropic=True).rotated(TURN)
    rh.write_tmatrix(path, ball, rh.crystal(1.5, 1.7, 2), 1)
    with h5py.File(path) as file:
        tensor = file["scatterer/material/relative_permittivity"][()]
        along_z = file["tmatrix"][2, 2] / (2j / 3 * (0.01 * np.pi) ** 3)
    alpha = (tensor - np.eye(3)) @ np.linalg.inv(tensor + 2 * np.eye(3))
    assert along_z == pytest.approx(alpha[2, 2], rel=1e-4)


def test_a_warning_is_given_and_recorded(path):
    with pytest.warns(rh.SizeWarning):
        rh.write_tmatrix(path, BALL, 1.5, 0.5, radius=0.1)
    with h5py.File(path) as file:
        assert "Warning: The particle is too large" in file["computation"].attrs["description"]


def test_a_failure_leaves_the_old_file(path, monkeypatch):
    path.write_text("old")
    for light in [(1.5, [0.5, 0.6], [0.001, 0.002]), ([1.5, 1.6, 1.7], 0.5), (1.5, [[0.5, 0.6]])]:
        with pytest.raises(ValueError, match="one spectrum of one particle"):
            rh.write_tmatrix(path, BALL, *light)
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(ImportError, match="pip install h5py"):
        rh.write_tmatrix(path, BALL, 1.5, 0.5)
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_treams_gets_our_cross_sections(path):
    treams = pytest.importorskip("treams", reason="treams needs SciPy below 1.17: see [bench]")
    from treams.io import load_hdf5

    corners = [(0, 0, 0), (0.06, 0, 0), (0.06, 0.04, 0), (0.06, 0.04, 0.03)]
    shape = rh.convex_shape(corners).moved((0.03, -0.05, 0.04))
    particle = rh.solve(shape, n_triangles=400, finite_size=True)
    rh.write_tmatrix(path, particle, 1.8 + 0.1j, [0.5, 0.6], medium="water")
    T = load_hdf5(path, lunit="um")[1]
    along, field = np.array([1, 2, 2]) / 3, np.array([2 - 2j, 1 + 2j, -2 - 1j]) / np.sqrt(18)
    wave = treams.plane_wave(
        list(along * T.ks[0].real), list(field), k0=T.k0, material=T.material, poltype="parity"
    )
    own = rh.cross_sections(particle, 1.8 + 0.1j, 0.6, medium="water", field=field, direction=along)
    assert T.xs(wave) == pytest.approx((own.scattering, own.extinction), rel=1e-3)
