# %% A weak band knows little as it rings no mode, and not for its faintness: the noise is the same
assert vague.resolved is None and np.isclose(vague.noise.mean(), fit.noise.mean(), rtol=0.1)

# %% The fit takes the water for a smaller L: the same shift of L gives the same peak
in_water = rh.Distribution([0.09], [1]).polarizability(gold.refractive_index(visible) / 1.333)
smaller = 1 / (1 + 1.333**2 * (1 / 0.09 - 1))
in_air = rh.Distribution([smaller], [1]).polarizability(gold.refractive_index(visible))
assert smaller < 0.06 and abs(in_water.imag.argmax() - in_air.imag.argmax()) <= 1

# %% The modes across the rods are not resolved as gold is lossy: take nine tenths of the loss
clearer = do.with_loss(gold.refractive_index(visible), 0.1)
clean = rh.cross_sections(rods, clearer, visible, 0.0005, medium=1.333).absorption
noisy = clean / clean.max() + np.random.default_rng(1).normal(0, 0.01, len(visible))
assert (
    right.resolved[1]
    < 0.45
    < rh.fit_distribution(visible, noisy, clearer, medium=1.333).resolved[1]
)
