# %% One form factor
negative = omega[(m**2).real < 0]
assert abs(negative[0] - 850) < 1 and abs(negative[-1] - 1000) < 5
for P, band in zip(single.values(), peaks.values(), strict=True):
    screening = 1 + P.mean * (1.5**2 - 1)
    place = np.sqrt(850**2 + P.mean * 800**2 / screening)
    assert abs(omega[band.argmax()] - place) < 0.3
    assert np.isclose(band.max(), 800**2 / (12 * place * screening**2), rtol=1e-3)
    assert np.isclose(np.ptp(omega[band > band.max() / 2]), 12, rtol=0.04)
assert np.allclose(material.peak_bounds(), [850, np.sqrt(850**2 + 800**2 / 1.5**2)])

# %% Redder and broader
*irregular, round_one = (band.absorption for band in bands.values())
for band in irregular:
    assert np.average(omega, weights=band) < np.average(omega, weights=round_one) - 4
    assert band.sum() / band.max() > 2 * round_one.sum() / round_one.max()

# %% When shape matters
assert round(800**2 / (2 * 1.5**2 * 850 * 12)) == 14
wide = np.linspace(300, 1600, 1301)


def against_a_sphere(m0, omega_p, gamma):
    index = rh.lorentz(m0, 850, omega_p, gamma).refractive_index(1e4 / wide)
    mixed, ball = (P.polarizability(index).imag for P in (rh.cde(), single["$L$ = 0.33"]))
    return np.abs(mixed / mixed.sum() - ball / ball.sum()).sum(), mixed.sum() / ball.sum()


assert against_a_sphere(1.5, 800, 12)[0] > 0.9
profile, height = against_a_sphere(1.5, 100, 20)
assert profile < 0.03 and height < 1.15
assert 0.2 < against_a_sphere(1.5, 800, 150)[0] < 0.3
profile, height = against_a_sphere(3, 100, 20)
assert profile < 0.03 and height > 2

# %% Stardust
assert np.diff(sic.peak_bounds()) / 4.76 > 30
centres = [np.average(infrared, weights=kappa.absorption) for kappa in opacities.values()]
assert abs(centres[3] - 10.75) < 0.05 and all(10.95 < centre < 11.7 for centre in centres[:3])
assert centres[2] > 11.3 > centres[0]

# %% Gold
tops = np.array([(visible[c.absorption.argmax()], c.absorption.max()) for c in colours.values()])
assert abs(tops[0, 0] - 0.52) < 0.01 and np.all(np.diff(tops, axis=0) > 0)
assert np.allclose(np.diff(tops[1:, 0]), 0.1, atol=0.015)
kappa = [np.interp(12, infrared, one.absorption) for one in opacities.values()]
assert max(kappa) > 100 * min(kappa)

# %% [solved] 1
assert np.isclose(metal.peak_wavenumber(1 / 3), 70_000 / np.sqrt(3))

# %% [solved] 2
assert smoke["cube"].absorption.argmax() > smoke["sphere"].absorption.argmax() + 30
