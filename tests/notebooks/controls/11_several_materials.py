# %% The thin shell is red as it acts as a small L: give a solid of that L the same gold
wall = do.exact(rh.hollow_sphere(f)).form_factors[0]
solid = rh.cross_sections(rh.Distribution([wall], [1]), gold, visible, 0.002, medium=1.333)
thinnest = list(shells.values())[-1]
assert abs(visible[solid.absorption.argmax()] - visible[thinnest.absorption.argmax()]) < 0.04

# %% The thinner shell's peak is higher, and not by gold's loss: level the loss
even = {"core": 1.45, "shell": np.sqrt((m**2).real + 1.5j)}
flat = [
    rh.cross_sections(rh.exact_modes(b), even, visible, 0.002, medium=1.333) for b in beads.values()
]
assert np.all(np.diff([one.absorption.max() for one in flat]) > 0)

# %% Maxwell Garnett's rule is exact as the core is a concentric sphere: make it a cigar
egg = rh.coated(rh.ellipsoid(0.5, 0.5, 0.8), rh.sphere())
inner = {"core": 1.45, "shell": indices["core"]}
shifted = rh.solve(egg, accuracy=0.02, m=inner)
rule = rh.maxwell_garnett(1.45, indices["core"], egg.core_fraction)
guess = rh.cross_sections(sphere, rule, infrared, 0.002).absorption
assert do.off(guess, rh.cross_sections(shifted, inner, infrared, 0.002).absorption) > 0.1

# %% The swapped rule keeps the green resonance of gold beads
swapped = list(mixed.values())[1]
beads_in_glass = rh.cross_sections(sphere, gold, visible, 0.002, medium=1.45)
assert (
    abs(visible[swapped.absorption.argmax()] - visible[beads_in_glass.absorption.argmax()]) < 0.03
)

# %% The ice lowers and spreads the band by its loss: take the loss away
shift = np.diff([np.average(infrared, weights=one.absorption) for one in (naked, unlossy)])
assert abs(shift - 0.05) < 0.015 and unlossy.absorption.max() > 0.9 * naked.absorption.max()
assert abs(np.interp(11, infrared, lossless["shell"]) - 1.1) < 0.03

# %% A clear mantle shifts the band as it cancels charge: give it the index 1
empty = rh.cross_sections(finer, lossless | {"shell": 1}, infrared, 0.01)
assert abs(np.diff([np.average(infrared, weights=one.absorption) for one in (naked, empty)])) < 0.01

# %% Maxwell Garnett's peak is too blue as it pictures spheres: dilute them, and it is a sphere's
dilute = rh.maxwell_garnett(indices["core"], 1.1, 0.01)
line = do.BALL.polarizability(indices["core"] / 1.1).imag.argmax()
assert abs(bare.distribution().polarizability(dilute).imag.argmax() - line) <= 1

# %% A coat raises soot's absorption as more field gets in: the gain is that of the field
wet = rh.exact_modes(rh.coated(rh.sphere(), rh.sphere(), core_fraction=0.1))
soot = 1.95 + 0.79j
coat, none = (rh.cross_sections(wet, {"core": soot, "shell": n}, 0.5, 0.01) for n in (1.5, 1))
e1, e2 = soot**2, 1.5**2
inside = 9 * e2 / ((e2 + 2) * (e1 + 2 * e2) + 0.2 * (e2 - 1) * (e1 - e2))
assert np.isclose(coat.absorption / none.absorption, abs(inside * (e1 + 2) / 3) ** 2)
