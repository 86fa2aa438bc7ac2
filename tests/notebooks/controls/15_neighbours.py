# %% The image shifts the peak: with a substrate like the host, the gap no longer matters
assert np.abs(shifts(full, 1)).max() < 0.02 * moved["$n$ = 1.52"]["full solution"][0]

# %% The formula fails for lack of higher multipoles: add them to it, and take them away again
from scipy.special import comb

s = 1 / (rh.material("silver").refractive_index(ultraviolet) ** 2 - 1)
truth = bands["$n$ = 4"]["full solution"]


def with_multipoles(order):
    """A level field drives those of azimuthal order 1. Each feels the images of all."""
    n = np.arange(1, order + 1)
    alone, total = n / (2 * n + 1), n[:, None] + n
    strengths = np.sqrt(comb(total, n + 1) * comb(total, n - 1) * np.outer(alone, alone))
    images = 15 / 17 * strengths / (2 + 2 * gaps[0] / a) ** (total + 1)
    L, modes = np.linalg.eigh(np.diag(alone) - images)
    # Less the dynamic depolarization of notebook 10, which moves the band by half a nanometre.
    L = L - 4 / 15 * (2 * np.pi * a / 0.36) ** 2 * modes[0] ** 2
    band = (modes[0] ** 2 / (L + s[:, None])).imag.sum(axis=1) / ultraviolet
    return band / band.mean()


assert do.off(with_multipoles(40), truth / truth.mean()) < 0.06
assert do.off(with_multipoles(1), truth / truth.mean()) > 0.5
assert do.off(with_multipoles(1), scaled["$n$ = 4"]["image dipole"]) < 0.15

# %% The cube splits because a face lies on the glass: lift it, or make it a sphere
for shape in cube.resting(0.02), rh.sphere(diameter=0.04).resting(0.0005):
    wider = np.linspace(0.35, 0.43, 41)
    y = rh.cross_sections(shape, "silver", wider, substrate=1.52, accuracy=0.1).extinction
    assert np.sum((y[1:-1] > np.maximum(y[:-2], y[2:])) & (y[1:-1] > 0.3 * y.max())) == 1

# %% The blue peak is a dark mode that the image makes bright: it fades as the image does
blue = violet < 0.377
faint = cube_on(1.02).extinction
assert np.all(np.diff(faint[blue]) > 0) and np.any(np.diff(on_glass.extinction[blue]) < 0)

# %% A pair is a sphere above a perfect mirror: far apart, (2) holds with β = 1
from rayleigh_helpers.widgets.gap import pair_response

m = np.array([0.2 + 1.5j])
L = 1 / pair_response(2, m)[0] - 1 / (m**2 - 1)
assert np.isclose(1 / 3 - L, 1 / 12 / 2**3, rtol=0.05)

# %% A hot spot needs a gap, a conductor and a resonance: take each away
from rayleigh_helpers.widgets.gap import pair_response

gold = rh.material("gold").refractive_index(visible) / 1.333
assert np.abs(pair_response(0.08, gold)[1]).max() > 150
assert np.abs(pair_response(2, gold)[1]).max() < 3
conductor, glass = np.abs(pair_response(0.08, np.array([1000j, 1.52 / 1.333]))[1])
assert 0.5 < conductor / 26 < 1 and glass < 1.5

# %% The hot spot is as wide as √(ad): in a gap four times as wide, it reaches twice as far
falls = []
for width in 0.002, 0.008:
    places = [middle, (0, 0, np.sqrt(0.025 * width)), (0, 0, 0.007)]
    E = rh.near_field(pair(width), 10j, places, field=(1, 0, 0), accuracy=0.2)
    falls.append(np.abs(E[1:, 0] / E[0, 0]))
assert np.allclose(np.array(falls)[:, 0], 0.5, atol=0.1) and falls[1][1] > 0.7

# %% Retardation moves the Raman peak: shrink the pair, and it is back at the quasistatic one
tiny = {"wavelength": visible, "radius": 0.002, "accuracy": 0.2}
shrunk = np.linalg.norm(rh.near_field(pair(0.002), "gold", middle, **tiny, **light), axis=-1)
assert do.off(shrunk, quasistatic) < 0.05 and do.off(fields[0], quasistatic) > 0.25
