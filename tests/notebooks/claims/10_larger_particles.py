# %% The test
assert list(misses) == ["m = 1.7 + 0.1i", "m = 2 + 1i"] and list(x) == [0.1, 0.3, 0.6, 1, 1.5]
for recipe, rayleigh, mie in (off.values() for off in misses.values()):
    assert np.abs(recipe[:3]).max() < 6 < abs(recipe[3])
    assert min(abs(rayleigh[2]), abs(mie[2])) > 10 and abs(rayleigh[0]) < 2 < 10 < abs(mie[0])
assert round(misses["m = 2 + 1i"]["grain, by (1)"][4]) == -20
assert ratios[0] < 0.6 and 0.7 < ratios[1] < 2 < ratios[2]

# %% Growth
assert np.all(np.diff([np.average(wavelength, weights=band) for band in growth.values()]) > 0)
assert np.all(np.diff([band[-1] for band in growth.values()]) > 0)
assert 2 * np.pi * 0.7 / 7.5 < 0.6 < 2 * np.pi * 1.4 / 14

# %% [solved] 1
assert np.isclose(difference[1] / difference[0], 4, rtol=0.05)

# %% [solved] 2
assert np.ptp(tries) < 0.02 * np.mean(tries)
