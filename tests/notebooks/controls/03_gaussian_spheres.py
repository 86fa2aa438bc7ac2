# %% The tail's modes favour the clefts: compare those of small L
spiky = families["σ = 0.5"][0]
assert do.radius_of_charge(spiky, 0.6, 1) < 0.75 * min(1, do.radius_of_charge(spiky, 0, 0.1))

# %% The longest and thinnest spikes have the smallest L: cut them
whole = particles["grain, converged"]
shorter = do.solved(do.clipped(shape, high=1.5), n_triangles=3000)
stubs = do.solved(do.clipped(shape, high=1.1), n_triangles=2000)
assert shorter.cdf(0.1) < whole.cdf(0.1) / 2 and stubs.cdf(0.1) < 1e-3 < whole.cdf(0.1)

# %% Slight hills spoil the resonance, and not the lattice: take the lattice away
true = do.solved(families[gentlest][0], n_triangles=3000).polarizability(m).imag
true /= sphere.polarizability(m).imag
assert true.min() < ratio.min() and true.max() > ratio.max()

# %% The members are alike as each has many hills: give them few
few = rh.solve_ensemble([rh.gaussian_sphere(0.3, 50, seed=s) for s in range(5)], scheme="point")
wide, narrow = (
    np.mean([one.distribution().distance(many.distribution()) for one in many])
    for many in (few, ensembles["σ = 0.3"])
)
assert wide > 2 * narrow

# %% Near the axis the absorption falls in places as P(L) has bumps: take one that has none
assert np.all(np.diff(rh.cde().polarizability(m).imag, axis=0) > 0)

# %% A sharp band magnifies the error: blunt it
right, wrong, _ = (P.polarizability(do.with_loss(sic, 30)).imag for P in particles.values())
assert do.off(wrong, right) < do.off(bands["3000 point dipoles"], bands["grain, converged"]) / 2

# %% The slope counts most: halve the height of the hills together with their width
tall, low, steep = (
    np.mean(
        [do.solved(rh.gaussian_sphere(*knobs, seed=s), n_triangles=600).deviation for s in (1, 3)]
    )
    for knobs in ((0.3, 40), (0.15, 20), (0.3, 20))
)
assert abs(low - tall) < (steep - tall) / 4
