# %% The sphere list
assert np.all(shapes["soot"].radii == 20)

# %% The constants
k = index.imag
tops = wavelength[1:-1][(k[1:-1] > k[:-2]) & (k[1:-1] > k[2:])]
assert np.allclose(tops, [10, 19], atol=0.5)
again = rh.read_material(folder / "bare.txt", unit="nm")
assert np.isclose(again.refractive_index(10), mineral.refractive_index(10), rtol=1e-4)

# %% The opacities
assert all(one.band_error < 0.01 for one in kappa.values())
wing = [np.interp(19, wavelength, kappa[name].absorption) for name in ("soot", "pebble", "sphere")]
assert min(wing[:2]) > wing[2] and np.argmax([one.absorption.max() for one in kappa.values()]) == 2

# %% The table, and the warning
import pytest

assert [line for line in path.read_text().splitlines() if line[0] != "#"][:2] == ["2", "300"]
with pytest.warns(rh.SizeWarning):
    rh.mass_opacities(solved["pebble"], mineral, wavelength, 1)

# %% The crystal
peaks = crystal.absorption[1:-1] > np.maximum(crystal.absorption[:-2], crystal.absorption[2:])
assert peaks.sum() == 3 and crystal.band_error < 0.05

# %% Saving
assert np.array_equal(rh.load(folder / "pebble.npz").error(index), solved["pebble"].error(index))

# %% [solved] 1
assert 1 < ball.absorption / true.absorption < 1.02

# %% [solved] 2
assert np.isclose(steep.absorption, even.absorption) and even.scattering > 2 * steep.scattering
