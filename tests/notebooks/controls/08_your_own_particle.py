# %% The reader takes the columns for which the spheres touch: swap them
np.savetxt(folder / "swapped.dat", np.column_stack([np.full(len(centers), 20), centers]))
assert np.allclose(rh.read_shape(folder / "swapped.dat").centers, shapes["soot"].centers)

# %% The solve is cheap as the bands are broad: ask for sharp ones
sharp = rh.material("SiC").refractive_index(np.linspace(10, 13, 200))
P = solved["pebble"].distribution()
broad, narrow = (P.error(n).sum() / P.polarizability(n).imag.sum() for n in (index, sharp))
assert narrow > 3 * broad

# %% The power is −2.5 as the bins widen: take even bins, with −3.5
even, widening = np.linspace(0.005, 0.1, 3000), np.geomspace(0.005, 0.1, 3000)
one, other = (
    rh.mass_opacities(solved["sphere"], mineral, 10, sizes, size_weights=sizes**power).scattering
    for sizes, power in ((even, -3.5), (widening, -2.5))
)
assert np.isclose(one, other, rtol=0.01)

# %% The voxels add absorption by their steps: halve those
extra = []
for n in 10, 20:
    cells = np.argwhere(np.sum((np.indices((n, n, n)) - (n - 1) / 2) ** 2, axis=0) < 0.225 * n**2)
    steps = do.solved(rh.lattice_shape(cells)).polarizability(1.7 + 0.1j)
    extra.append(steps.imag / do.BALL.polarizability(1.7 + 0.1j).imag - 1)
assert 0.4 < extra[1] / extra[0] < 0.6

# %% The unit does not matter as a shape has no size: read a file in another one
np.savetxt(folder / "metres.dat", 1e-9 * np.loadtxt(folder / "soot.dat"))
tiny, usual = (
    do.solved(s, order=3) for s in (rh.read_shape(folder / "metres.dat"), shapes["soot"])
)
assert tiny.distance(usual) < 1e-6
