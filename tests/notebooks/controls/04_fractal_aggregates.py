# %% A neighbour in line lowers L, and one at the side raises it
two = rh.solve(pair, scheme="monomer")
assert two.distribution((0, 0, 1)).mean < 1 / 3 < two.distribution((1, 0, 0)).mean

# %% In an open aggregate the touching neighbours matter most: drop all the others
centers = rh.fractal_aggregate(300, 1.8, seed=0).centers
every, touching = (
    do.distribution_of_matrix(do.dipole_matrix(centers, 4 * np.pi / 3, reach))
    for reach in (np.inf, 2.01)
)
assert touching.deviation > 0.7 * every.deviation

# %% The dense ball's peak is its outline's: cut a cigar from it
L = np.linspace(0, 0.8, 161)
along, across = (L[P.density(L, 0.03).argmax()] for P in ways.values())
assert abs(along - 0.2) < 0.04 and abs(across - 0.4) < 0.04

# %% The far monomers count only in a dense packing: drop them, in the cigar and in an open one
fluffy_cigar = rh.fractal_aggregate(len(cigar.centers), 1.8, seed=0).centers
misses = []
for places in cigar.centers, fluffy_cigar:
    every, near = (
        do.distribution_of_matrix(do.dipole_matrix(places, 4 * np.pi / 3, reach))
        for reach in (np.inf, 6)
    )
    misses.append(near.distance(every))
assert misses[0] > 2 * misses[1]

# %% The field piles up as the charges face each other closely: widen the gap
wide = rh.sphere_cluster([(0, 0, -2), (0, 0, 2)], radii=1)
narrow, far = (
    abs(rh.near_field(two, 4 + 4j, (0, 0, 1e-3 + z))[2]) for two, z in ((pair, 0), (wide, 0.95))
)
assert narrow > 3 * far

# %% The neighbours' dipoles detune the resonance, and not the contacts: open those
at_peak = sphere.polarizability(0.1 + 1.41j).imag
touching, single = (
    P.polarizability(0.1 + 1.41j).imag / at_peak for P in next(iter(both.values())).values()
)
assert abs(kept[1.1] - touching) < 0.05 and abs(single - touching) < 0.05 and kept[2] > 0.9
blunt = np.sqrt(-2 + 4j)  # and a wide resonance is not detuned
P = next(iter(both.values()))["one dipole each"]
assert abs(P.polarizability(blunt).imag / sphere.polarizability(blunt).imag - 1) < 0.15

# %% The contacts give the weight near 0, the red wing and half of soot's gain: open them
centers = list(small.values())[len(small) // 2].centers
opened = do.solved(rh.sphere_cluster(1.1 * centers, 1), order=6, tolerance=0.03)
before, after = (P.polarizability(sic).imag for P in (fluffy, opened))
red = wavelength > 11.3
assert opened.cdf(0.1) < 1e-3 and after[red].sum() < 0.1 * before[red].sum()
assert abs(wavelength[before.argmax()] - wavelength[after.argmax()]) < 0.03
spread = rh.sphere_cluster(1.5 * centers, 1)
resolved, dipoles = do.solved(spread, order=6), do.solved(spread, scheme="monomer")
assert abs(resolved.polarizability(soot).imag / dipoles.polarizability(soot).imag - 1) < 0.005
