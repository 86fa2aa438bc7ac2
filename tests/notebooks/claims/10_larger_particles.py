# %% The two suspects
def peak_and_width(curve):
    return wavelength[curve.argmax()], np.ptp(wavelength[curve > curve.max() / 2])


neither, inertia, radiation, both, full = np.array([*map(peak_and_width, curves.values())])
assert 0.07 < inertia[0] - neither[0] < 0.09 and inertia[1] < 1.3 * neither[1]
assert abs(radiation[0] - neither[0]) < 0.005 and radiation[1] > 2 * neither[1]
assert abs(both[0] - full[0]) < 0.01 and abs(both[1] / full[1] - 1) < 0.15

# %% Scattering wins
even = np.interp(1, found, lengths)
assert 0.09 < even < 0.11 and x[band(even).extinction.argmax()] * even / length < 0.3
assert np.allclose(found, rule, rtol=0.15)

# %% The conjecture
assert list(misses) == ["m = 1.7 + 0.1i", "m = 2 + 1i"] and list(sizes) == [0.1, 0.3, 0.6, 1, 1.5]
for recipe, rayleigh, mie, delayed in (off.values() for off in misses.values()):
    assert np.abs(recipe[:3]).max() < 6 < abs(recipe[3]) and np.abs(delayed).max() < 2
    assert min(abs(rayleigh[2]), abs(mie[2])) > 10 and abs(rayleigh[0]) < 2 < 10 < abs(mie[0])
assert round(misses["m = 2 + 1i"]["spheroids, by (3)"][4]) == -20
assert ratios[0] < 0.6 and 0.7 < ratios[1] < 2 < ratios[2]

# %% [solved] 1
assert np.all(np.diff(middles) > 0)

# %% [solved] 2
assert np.isclose(difference[1] / difference[0], 4, rtol=0.1)
