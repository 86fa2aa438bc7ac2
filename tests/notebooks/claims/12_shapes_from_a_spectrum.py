# %% The sharp band and the weak one
grid = np.linspace(0.025, 0.975, 20)
sharp_width, weak_width = (np.diff(one.cdf_bounds(grid), axis=0).mean() for one in (fit, vague))
assert fit.distribution.distance(hidden) < 0.01 and sharp_width < 0.1
assert fit.resolved[0] < 0.01 and fit.resolved[1] > 0.98 and vague.resolved is None
assert 0.4 < weak_width < 0.6
assert all(abs(one.residual.std() - 0.01) < 0.0015 for one in (fit, vague, wrong))

# %% Predictions
forward, backward = (
    np.abs(guess.absorption - true.absorption).sum() / true.absorption.sum()
    for true, guess in (pair.values() for pair in guesses.values())
)
assert forward < 0.01 and 0.2 < backward < 1

# %% The forgotten water
lower, upper = wrong.cdf_bounds(0.06)
assert rods.distribution().cdf(0.06) < lower - 0.1 and upper - lower < 0.2
assert wrong.resolved[1] < 0.4 and abs(rods.distribution().form_factors[400] - 0.45) < 0.02
assert abs(found[1] / found[0] - 1) < 0.04 and found[2] / found[0] > 4 / 3

# %% A baseline widens the bounds
sloped = rh.fit_distribution(wavelength, absorbance, gold, medium=1.333, baseline=True)
assert (
    np.diff(sloped.cdf_bounds(grid), axis=0).mean() > np.diff(right.cdf_bounds(grid), axis=0).mean()
)

# %% [solved] 1
assert 1.06 < median_length(other.distribution) / found[1] < 1.14

# %% [solved] 2
assert half.resolved[0] > 0.15 and half.resolved[1] > 0.98
