# %% The CDE does well as its P(L) is near: one that is further away misses a band by more
band = rh.lorentz(1.5, 850, 800, 50).refractive_index(np.linspace(9, 13, 200))
true, _, cde, dhs = (one.polarizability(band).imag for one in P.values())
assert do.off(dhs, true) > 1.5 * do.off(cde, true)

# %% The spheroids scatter too much as the polarization is not uniform: make it so
for one, index in (
    (rh.exact_modes(rh.ellipsoid(1, 2, 3)), 0.1 + 1.5j),
    (ensembles["aggregates"].members[0], 1.01),
):
    true = np.sum(abs(one.polarizability(index)) ** 2) / 3
    assert np.isclose(one.distribution().mean_square_polarizability(index), true, rtol=1e-4)

# %% At a resonance, uneven driving and opposite phases both count: take each away
for name, factor in excess.items():
    w, a = P[name].weights, 1 / (P[name].form_factors + 1 / (m.flat[factor.argmax()] ** 2 - 1))
    in_phase, even = w @ abs(a) ** 2 / (w @ abs(a)) ** 2, 1 / abs(w @ (a / abs(a))) ** 2
    assert min(in_phase, even) > 1.8 and max(in_phase, even) < factor.max() / 3
    assert 0.5 < in_phase / even < 2
