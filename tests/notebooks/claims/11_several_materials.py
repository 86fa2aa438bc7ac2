# %% The shells
tops = [visible[shell.absorption.argmax()] for shell in shells.values()]
assert np.all(np.diff(tops) > 0) and tops[0] < 0.56 and abs(tops[2] - 0.75) < 0.02
assert np.all(np.diff([shell.absorption.max() for shell in shells.values()]) > 0)


# %% The rules on a shell
def miss(spectrum, true):
    return np.abs(spectrum.absorption - true.absorption).sum() / true.absorption.sum()


right, swapped, jumbled = (miss(one, list(shells.values())[-1]) for one in mixed.values())
assert right < 1e-9 and swapped > 0.8 and jumbled > 0.7

# %% The icy grain
shift = np.diff([np.average(infrared, weights=one.absorption) for one in (naked, true)])
garnett, jumble = (miss(one, true) for one in guesses.values())
print(shift, garnett, jumble, true.band_error)
assert (
    0.1 < shift < 0.3 and true.absorption.max() < naked.absorption.max() and true.band_error < 0.03
)
assert 0.25 < garnett < 0.6 and 0.25 < jumble < 0.6

# %% [solved] 1
assert np.abs(rh.cross_sections(bare, ruled, 0.5, 0.005).absorption / mild - 1).max() < 0.05

# %% [solved] 2
assert abs(coat.absorption / dry.absorption - 1.5) < 0.1
