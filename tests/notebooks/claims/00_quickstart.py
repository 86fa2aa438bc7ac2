# %% The spheroid
lines = widgets.stretch_explorer().result
assert lines.form_factors[0] < 1 / 3 < lines.form_factors[1] and lines.tops[0] > lines.tops[1]

# %% The distribution
P = grain.distribution()
assert np.isclose(P.mean, 1 / 3) and P.cdf(0.75) - P.cdf(0.1) > 0.97
assert P.cdf(0.15) > 0.1 and 1 - P.cdf(0.5) > 0.1

# %% The spectrum
assert abs(wavelength[smooth.absorption.argmax()] - 10.7) < 0.05
assert np.ptp(wavelength[rough.absorption > rough.absorption.max() / 10]) > 0.95
assert smooth.absorption.max() > 2 * rough.absorption.max()
assert 0 < rough.band_error < 0.04

# %% [solved] 1
assert np.allclose([np.divide(*both.absorption), np.divide(*both.scattering)], [1 / 8, 1 / 64])

# %% [solved] 2
assert flat.absorption.argmax() > axial.absorption.argmax()
