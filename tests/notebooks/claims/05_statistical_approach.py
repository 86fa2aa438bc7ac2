# %% Figure 5
grains, aggregates, cde, dhs = P.values()
assert grains.distance(cde) < 0.035 < grains.distance(dhs) / 3
assert min(aggregates.distance(cde), aggregates.distance(dhs)) > 0.1
assert np.isclose(dhs.cdf(0.334), dhs.cdf(0.666)) and 1 - dhs.cdf(0.8) > 0.2
assert all(1 - one.cdf(0.8) < 0.03 for one in (grains, aggregates))
assert np.allclose(cde.density([0.2, 0.7]), [1.6, 0.6], rtol=0.01)
assert np.allclose(dhs.density([0.2, 0.9]), [2.1, 1.05], rtol=0.01)

# %% The spheroids
one = ensembles["aggregates"].members[0].distribution()
ratios, weights = one.spheroids()
sic = rh.material("SiC").refractive_index(np.linspace(10, 13.5, 50))
each = [rh.exact_modes(rh.spheroid(value)).polarizability(sic)[:, 2, 2] for value in ratios]
assert np.allclose(weights @ each, one.polarizability(sic))
assert np.diff(aggregates.cdf(rh.spheroid_form_factor([0.5, 2]))) > 0.9
assert np.diff(grains.cdf(rh.spheroid_form_factor([0.1, 10]))) > 0.9
assert np.diff(grains.cdf(rh.spheroid_form_factor([0.5, 2]))) < 0.6

# %% Scattering
for factor in excess.values():
    assert factor.min() >= 1 and factor[np.abs(m - 1.5) < 0.05].max() < 1.06 and factor.max() > 10
spectrum, chi = rh.cross_sections(cde, 2 + 1j, 10, 0.01), (2 + 1j) ** 2 - 1
factor = (2 * np.pi / 10) ** 3 * 4e-6 * np.pi / 3 * abs(chi) ** 2 / (6 * np.pi * chi.imag)
assert np.isclose(spectrum.scattering / spectrum.absorption / factor, 1)

# %% [solved] 1
assert min(distances) > grains.distance(cde) and abs(cuts[np.argmin(distances)] - 0.8) < 0.06

# %% [solved] 2
assert misses[4] < 1e-3 < misses[3]
