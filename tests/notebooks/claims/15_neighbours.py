# %% The strength of the image
assert [round((n**2 - 1) / (n**2 + 1), 2) for n in (1.52, 4)] == [0.4, 0.88]

# %% The image-dipole formula holds at one radius, and falls short in a narrow gap
(glass, glass_rule), (dense, dense_rule) = (np.array([*two.values()]) for two in moved.values())
assert np.all(glass > 0) and np.all(glass < dense) and glass[-1] < 0.5
assert np.allclose([glass_rule[-1], dense_rule[-1]], [glass[-1], dense[-1]], rtol=0.1)
assert 0.7 < glass_rule[0] / glass[0] < 0.8 and dense_rule[0] / dense[0] < 0.5


# %% Two peaks above the denser substrate
def peaks(x, y, least=0.2):
    return x[1:-1][(y[1:-1] > np.maximum(y[:-2], y[2:])) & (y[1:-1] > least * y.max())]


counts = [len(peaks(ultraviolet, C)) for two in bands.values() for C in two.values()]
assert counts == [1, 1, 2, 1]

# %% The cube's peaks
(single,), *split = (peaks(violet, spectrum.extinction) for spectrum in spectra.values())
blue, red = np.transpose(split)
assert np.allclose([single, blue[1], red[1]], [0.379, 0.371, 0.406], rtol=0, atol=0.002)
assert np.all(np.diff(blue) >= 0)
assert np.all(np.diff(red) > 0.01) and np.ptp(blue) < 0.2 * np.ptp(red) and blue.max() < single

# %% The explorer
explorer, seen = widgets.gap_explorer(), []
slider = explorer.controls["gap"]
for value in 10**slider.max, 1, 10**slider.min:
    slider.value = value
    seen.append(explorer.result)
wide, one_radius, narrow = seen
assert do.off(one_radius.dipole_band, one_radius.band) < 0.02
assert np.allclose(one_radius.dipole_field, one_radius.field, rtol=0.15)
tops = peaks(narrow.wavelength, narrow.band)
assert len(tops) > 1 and tops[-1] > narrow.wavelength[narrow.dipole_band.argmax()] + 0.1
assert 2.5 < narrow.band.max() / wide.band.max() < 3.6
assert 800 < narrow.field.max() / wide.field.max() < 1000

# %% The map
drawn, (left, right, bottom, top) = ax.images[0].get_array(), ax.images[0].get_extent()
x, z = np.linspace(left, right, drawn.shape[1]), np.linspace(bottom, top, len(drawn))
hot, end = drawn.max(), drawn[:, x > 0.045].max()
off_axis = np.interp(0.01, z, drawn.max(axis=1))
assert 180 < hot < 240 and off_axis < hot / 3 and 7 < end < 14 and round(np.sqrt(25 * 2)) == 7

# %% The field against the gap, and against treams
found, rule = strongest.values()
assert round(found[0] / rule[0]) == 8 and round(found[-1] / rule[-1]) == 2 and all(found > rule)
listed, *_, treams = np.loadtxt("../tests/data/gold_dimer_field.txt").T
assert np.allclose(fields[0], np.interp(visible, listed, treams), rtol=0.05)

# %% Raman scattering
real, static = gains.values()
assert min(real.max(), static.max()) > 1e9
centres = [np.average(visible, weights=gain**2) for gain in (static, real)]
assert 0.02 < centres[1] - centres[0] < 0.03
at_580, at_630 = np.interp([0.58, 0.63], visible, real / static)
assert 10 < at_630 < 15 and 3.5 < 1 / at_580 < 5

# %% [solved] 1
assert len(peaks(green, in_oil.extinction)) == 1 and in_oil.peak().wavelength > red[1] + 0.05

# %% [solved] 2
assert 1.8 < (far - unmoved) / (near - unmoved) < 2.3

# %% [solved] 3
assert lower[0] < 0.8 * upper[0] and lower[1] > 3 * upper[1]

# %% [solved] 4
assert crossed.max() < 2 and 45 < found[1] < 56
