# %% The matrices
polarized = {name: -matrix[45, 0, 1] / matrix[45, 0, 0] for name, matrix in F.items()}
assert np.isclose(polarized["sphere"], 1) and polarized["rough grain"] > 0.98
assert polarized["needle"] < polarized["disc"] < polarized["rough grain"]
assert F["rough grain"][0, 0, 0] > 1.5 * F["sphere"][0, 0, 0]
D = rh.depolarization_ratio(particles["needle"], 3 + 1j)
assert np.isclose(polarized["needle"], (1 - D) / (1 + 3 * D))

# %% Depolarization
assert np.all(np.diff(list(crossed.values()), axis=0) < 1e-12)
assert np.allclose(np.array(crossed["conductor"])[[0, -1]], [1 / 3, 1 / 8], rtol=0.06)
assert max(crossed["m = 1.33"]) < 0.02
band = rh.material("SiC").refractive_index(np.linspace(10.4, 11.6, 100))
nearly_round = rh.exact_modes(rh.spheroid(0.9))
assert rh.depolarization_ratio(nearly_round, band).max() > 0.25
assert rh.depolarization_ratio(nearly_round, 3 + 1j) < 1e-3

# %% Water and ice
K2 = [abs((m**2 - 1) / (m**2 + 2)) ** 2 for m in radar.values()]
assert np.allclose(K2, [0.93, 0.18], atol=0.005) and round(K2[0] / K2[1]) == 5

# %% Drops
assert abs(zdr["water"][10] - 3.5) < 0.1 and zdr["ice"][10] < zdr["water"][10] / 2
assert np.isclose(flatness[10], 0.7)

# %% Snow
assert 10 * np.log10(rh.depolarization_ratio(snow, radar["ice"])) < -35

# %% [solved] 1
assert np.isclose(total / rh.cross_sections(needle, 3 + 1j, 10, 0.05).scattering, 1, rtol=1e-4)

# %% [solved] 2
assert abs(10 * np.log10(melting[1] / melting[0]) - 9) < 0.5
