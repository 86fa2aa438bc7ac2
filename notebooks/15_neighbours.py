# %% [markdown]
# # 15 · Neighbours: substrates and hot spots
#
# **What does a neighbour do to a particle?** Under a microscope a nanoparticle lies on a slide, and
# often beside another particle. We will see that a sheet of clear glass can split a resonance in
# two, and that the gap between two particles can hold a field two hundred times that of the light.
# One idea explains both: a particle's charges induce charges in its neighbour, and these act back.
# You need the form factors of [notebook 01](01_theory.ipynb), and the retardation of
# [notebook 10](10_larger_particles.ipynb). This one runs in about a minute. It is too slow for
# JupyterLite, so use a local installation.

# %%
import numpy as np

import rayleigh_helpers as rh
from rayleigh_helpers import plots, widgets

# %config InlineBackend.figure_format = "retina"

# %% [markdown]
# ## The image charge
#
# The simplest neighbour is a *substrate*: a material with a flat surface, which fills all the space
# below the particle. Hold a positive charge $q$ at the height $h$ above glass. It pulls the glass's
# electrons a little towards itself, so a negative charge appears on the surface, densest right
# below $q$.

# %%
plots.sketch("image charge");
# %% [markdown]
# Seen from above, that surface charge has exactly the field of one point charge, which sits where a
# mirror would show $q$. It is called the *image charge*. Its size is $-\beta q$, with
#
# $$\beta = \frac{n^2 - 1}{n^2 + 1} , \tag{1}$$
#
# where $n$ is the substrate's refractive index over that of the host. For glass in air, $n = 1.52$
# and $\beta = 0.40$. For $n = 4$ it is 0.88, and for a perfect conductor it is 1.
#
# A polarized particle is a dipole, a pair of opposite charges, and each of them has its image. The
# third panel shows the result. An upright dipole has an image that points the same way, and a level
# one has an image that points the opposite way. But ahead of a dipole its field runs along it, and
# beside a dipole its field runs against it. So in both cases the image's field, in green, points
# *along* the particle's own dipole. The image helps the polarization.
#
# Recall that a mode's form factor $L$ measures how hard its surface charge pushes back. Help from
# the image means a smaller $L$, a softer spring, and so a resonance at a longer wavelength.
#
# ## A sphere above glass
#
# To put a number on this, take a sphere of radius $a$ and volume $V$, with its centre at the height
# $h$. Light falls straight down on it, so its field $\mathbf{E}_0$ is level.

# %%
plots.sketch("sphere on glass");
# %% [markdown]
# With the polarization $P$, the sphere has the dipole moment $PV$. Its image has $\beta$ times that
# moment, and is $2h$ away. In the units of notebook 01, the image's field at the sphere's centre is
# $\beta PV/4\pi(2h)^3$ for a level dipole, and twice that for an upright one. Take this off the
# sphere's own $P/3$, and the form factors are
#
# $$L_\mathrm{level} = \frac13 - \frac{\beta}{24}\left(\frac{a}{h}\right)^3 , \qquad
# L_\mathrm{upright} = \frac13 - \frac{\beta}{12}\left(\frac{a}{h}\right)^3 . \tag{2}$$
#
# This is the *image-dipole formula*. We test it on a silver sphere in air, whose resonance is
# sharp. A radius of 5 nm is small enough that retardation hardly matters. In the code, a
# `Distribution` with a single form factor gives the spectrum that (2) stands for.

# %%
a, ultraviolet = 0.005, np.linspace(0.34, 0.385, 91)  # µm


def image_dipole(gap, n):
    """The spectrum by (2), for a level field. A tiny radius stands for the Rayleigh limit."""
    beta = (n**2 - 1) / (n**2 + 1)
    L = 1 / 3 - beta / 24 * (a / (a + gap)) ** 3
    return rh.cross_sections(rh.Distribution([L], [1]), "silver", ultraviolet, radius=1e-4)


# %% [markdown]
# The full solution gives every patch of the sphere's surface its own image, and includes
# retardation. `resting` puts a shape at some gap above the plane $z = 0$. With `substrate=True`,
# one solve serves any material below that plane. We measure how far the peak moves from that of the
# sphere alone, for which $n = 1$.
#
# **Predict:** as the gap closes, will (2) give too large a shift, or too small a one?

# %%
ball, gaps = rh.sphere(diameter=2 * a), a * np.array([0.05, 0.15, 0.4, 1])
solved = {gap: rh.solve(ball.resting(gap), substrate=True, n_triangles=700) for gap in gaps}


def full(gap, n):
    """The spectrum of the solved sphere."""
    return rh.cross_sections(solved[gap], "silver", ultraviolet, substrate=n)


def shifts(model, n):
    """Of the peak, in nm, at each gap."""
    alone = model(gaps[-1], 1).peak().wavelength
    return [1000 * (model(gap, n).peak().wavelength - alone) for gap in gaps]


models = {"full solution": full, "image dipole": image_dipole}
moved = {f"$n$ = {n}": {name: shifts(one, n) for name, one in models.items()} for n in (1.52, 4)}
labels = {"xlabel": "gap over radius", "ylabel": "shift of the peak (nm)"}
plots.compare_curves(gaps / a, moved, marker="o", yscale="log", ylim=(0.1, 20), **labels);
# %% [markdown]
# The peak moves to the red, and further for the larger $\beta$. The effect has a short reach, as
# the cube in (2) says: one radius above the glass, the shift is less than half a nanometre. There
# the formula is right to within a tenth. But at the narrowest gap it gives too little: about three
# quarters of the shift above glass, and less than half of it for $n = 4$.
#
# The spectra at that gap show what the formula misses. The substrate also reflects some light,
# which changes the field that drives the sphere. Equation (2) says nothing of that, so we compare
# only the bands' shapes, and scale each to a mean of 1.

# %%
bands = {
    f"$n$ = {n}": {name: one(gaps[0], n).absorption for name, one in models.items()}
    for n in (1.52, 4)
}
scaled = {title: {name: C / C.mean() for name, C in two.items()} for title, two in bands.items()}
labels = {"xlabel": "wavelength (µm)", "ylabel": "absorption over its mean"}
plots.compare_curves(ultraviolet, scaled, sharey=True, **labels);
# %% [markdown]
# For $n = 4$ there are two peaks, which no single form factor can give. Look back at the right half
# of the last sketch. We took the image's field at the sphere's centre, as if it were the same
# everywhere. Close to the substrate it is far stronger at the bottom of the sphere than at the top.
#
# An uneven field drives the sphere's *higher multipoles*: the quadrupole, with four patches of
# charge, and finer patterns still. In a small sphere alone these modes are *dark*. They have no net
# dipole moment, so light cannot drive them. The image couples them to the *bright* dipole, and the
# modes mix. Charge gathers beside the gap, close to its image, which lowers $L$ further than (2)
# allows. And each mixed mode holds a share of the dipole, so each can show as a peak.
#
# ## Why a cube's peak splits
#
# A sphere comes close to the glass at one point only. A cube lays a whole face on it, so here
# ordinary glass should be enough to mix the modes. Ours is of silver, 40 nm wide, with its edges
# rounded to a radius of 8 nm.

# %%
cube = rh.box(0.04, 0.04, 0.04, rounding=0.008).resting()
plots.compare_shapes({"rounded cube": cube});
# %% [markdown]
# A level field drives charge to the cube's corners and edges. Think of the upper face and the lower
# face as two oscillators. In the cube alone they are alike, so they swing either in step or against
# each other. In step, they make the bright dipole. Against each other, they make a dark quadrupole.

# %%
plots.sketch("cube on glass");
# %% [markdown]
# The glass treats the two unequally. The lower face touches its image, while the upper face is far
# from its own. Let each face have the form factor $L_0$, let $J$ be the coupling between them, and
# let the image lower the form factor of the lower face by $\delta$. The modes are then the
# eigenvectors of a 2 × 2 matrix, and their form factors are its eigenvalues:
#
# $$\begin{pmatrix} L_0 & -J \\ -J & L_0 - \delta \end{pmatrix} , \qquad
# L_\pm = L_0 - \frac{\delta}{2} \pm \sqrt{J^2 + \frac{\delta^2}{4}} . \tag{3}$$
#
# Without glass, $\delta = 0$. The bright mode has $L_0 - J$, and the dark one $L_0 + J$. Once
# $\delta$ is much larger than $J$, the faces are too far out of tune to swing together. One mode
# then lives on the lower face, with $L_0 - \delta$, and the other on the upper face, with $L_0$.
# Each has a dipole moment, so both are bright.
#
# **Predict** from (3) where the two peaks lie. Are both on the red side of the lone cube's peak?
# And if the substrate's index rises further, do both keep moving?
#
# The first call solves the cube, and we keep its `particle` for the other substrates. We ask for
# 5 % only, to save time.

# %%
violet = np.linspace(0.36, 0.45, 91)
on_glass = rh.cross_sections(cube, "silver", violet, substrate=1.52, accuracy=0.05)


def cube_on(n):
    """The spectrum of the solved cube on a substrate of this index."""
    return rh.cross_sections(on_glass.particle, "silver", violet, substrate=n)


spectra = {"alone": cube_on(1), "$n$ = 1.25": cube_on(1.25), "glass, $n$ = 1.52": on_glass}
spectra["$n$ = 1.8"] = cube_on(1.8)
plots.compare_spectra(spectra, quantity="extinction");
# %% [markdown]
# The lone cube has one strong peak, at 379 nm. On glass it has two, at 371 and 406 nm, one on
# *each* side. The image only ever lowers a form factor, so the peak on the blue side is not the old
# one, moved. It is the dark mode, which has come down from further in the blue and has become
# bright.
#
# Now follow the peaks as $n$ grows. The red one runs away, as $L_0 - \delta$ does. The blue one
# hardly moves, because its charge is on the upper face, out of the image's reach. Exercise 3 looks
# at the fields, to check that the modes really sit there. Zhang et al. (2011) give this account of
# a nanocube on a dielectric, in which the mixing of modes is called *hybridization*.
#
# ## The hot spot in a gap
#
# Now let the neighbour be a second particle. Take two equal spheres, with the field along the line
# that joins them. The charge of each is the mirror image of the other's, with the opposite sign. So
# this is the upright dipole above a substrate again, with $\beta = 1$, and all that we found
# applies at full strength.
#
# What is new is the gap itself. Positive charge on one side faces negative charge on the other, as
# in a capacitor. A good conductor keeps the field out of its inside. So the voltage that the light
# would spread over the distance between the centres falls across the gap instead. If all of it did,
# a gap of width $d$ between spheres of radius $a$ would hold the field
#
# $$\frac{|E|}{E_0} \approx \frac{2a + d}{d} . \tag{4}$$
#
# This is a rough estimate, and it knows of no resonance. **Predict** what happens to the absorption
# of two gold spheres as their gap closes, and to the field between them. Then move the slider.

# %%
widgets.gap_explorer()

# %% [markdown]
# While the gap is wider than a radius, two dipoles describe the pair well. As it closes, the peak
# runs to the red, far ahead of the dashed curve, and a second peak appears behind it. These are the
# higher multipoles again. From one end of the slider to the other, the absorption's peak grows
# about threefold. The field in the gap grows by a factor of nearly a thousand.
#
# The explorer's spheres are far smaller than the wavelength. Let us take a real size: two gold
# spheres of 50 nm in water, with a gap of 2 nm. Given a `wavelength`, the near field includes
# retardation. The light comes from below, and a map needs no great accuracy.


# %%
def pair(gap):
    """Two spheres of 50 nm on the x axis, with the middle of their gap at the origin."""
    return rh.sphere_cluster([(-0.025 - gap / 2, 0, 0), (0.025 + gap / 2, 0, 0)], 0.025)


light = {"field": (1, 0, 0), "medium": 1.333}
ax = plots.plot_near_field(
    pair(0.002), "gold", wavelength=0.62, strongest=200, accuracy=0.25, **light
)
ax.figure.set_size_inches(7, 4)

# %% [markdown]
# The colour scale is logarithmic. At the pair's outer ends the field is about ten times the applied
# one. In the gap it is about two hundred times, and such a place is called a *hot spot*. It is
# tiny: 10 nm from the axis, the field has fallen to less than a third. At a distance $\rho$ from
# the axis, the curved surfaces have widened the gap by $\rho^2/a$. So the hot spot reaches out to
# about $\sqrt{ad}$, here 7 nm, where the gap has doubled.
#
# Next we compute the field in the middle of the gap at many wavelengths, and keep the strongest.
# We ask for 20 % only, to save time. The estimate of the error is cautious here: at 2 nm, these
# fields are within 5 % of [those of the program treams](../tests/data/gold_dimer_field.txt).
# **Predict** whether the strongest field lies above or below the estimate (4).

# %%
visible, widths = np.linspace(0.52, 0.7, 19), np.array([0.002, 0.005, 0.01, 0.02])
middle, fields = (0, 0, 0), []
for width in widths:
    E = rh.near_field(pair(width), "gold", middle, wavelength=visible, accuracy=0.2, **light)
    fields.append(np.linalg.norm(E, axis=-1))
strongest = {"at the resonance": np.max(fields, axis=1), "estimate (4)": (0.05 + widths) / widths}
labels = {"xlabel": "gap (nm)", "ylabel": "$|E|/E_0$ in the gap"}
plots.compare_curves(1000 * widths, strongest, marker="o", yscale="log", ylim=(1, 400), **labels);
# %% [markdown]
# It lies above, by a factor of two at the widest gap and of eight at the narrowest. A hot spot has
# two causes that multiply. The gap concentrates the voltage, at any wavelength at which the spheres
# conduct well. The resonance then builds up far more charge than a steady field would.
#
# The curve does not rise for ever. We treat the metal as a continuum with a sharp surface. As a gap
# shrinks to a nanometre and below, the electrons' quantum nature starts to matter, and they can
# tunnel across (Zhu et al. 2016). None of that is in this calculation.
#
# ## Raman scattering, and what retardation does to it
#
# A molecule scatters a small part of the light at a slightly longer wavelength, and keeps the
# energy that is left as a vibration. This is *Raman scattering*, and its lines identify the
# molecule. A hot spot helps twice. The molecule is driven by an intensity that is $|E/E_0|^2$ times
# higher. Then the pair acts as an antenna for the light that the molecule sends out. An antenna
# sends as well as it receives, which is called *reciprocity*, so that brings the same factor again,
# at the new wavelength. If the two wavelengths are close, the signal grows by
#
# $$G \approx \left|\frac{E}{E_0}\right|^4 . \tag{5}$$
#
# This is the electromagnetic part of *surface-enhanced Raman scattering*, or SERS. A fourth power
# also magnifies every error. Our spheres are a twelfth of the wavelength across, so it is tempting
# to leave retardation out. That is what the explorer does, so we take its curve for the same
# ratio of gap to radius. **Predict** how far off it is for a red laser of 630 nm.

# %%
small = widgets.gap_explorer()
small.controls["gap"].value = widths[0] / 0.025
quasistatic = np.interp(visible, small.result.wavelength, small.result.field)
gains = {"with retardation": fields[0] ** 4, "quasistatic": quasistatic**4}
plots.compare_curves(visible, gains, xlabel="wavelength (µm)", ylabel="$|E/E_0|^4$", yscale="log");

# %% [markdown]
# Both curves peak above $10^9$: one molecule in the middle of this gap gives the signal of a
# billion outside. But retardation moves the resonance by about 25 nm to the red, as it did for the
# rod of notebook 10, and the fourth power makes the flanks steep. At 630 nm the quasistatic result
# is more than ten times too low. At 580 nm it is about four times too *high*. So no constant factor
# can repair it. To choose a laser for a particle, compute the field at the real size.
#
# ## What we learned
#
# - A substrate acts through image charges, whose strength is $\beta$. They lower the form factors,
#   and so move resonances to the red.
# - The image-dipole formula (2) holds while the gap is about a radius or more. Closer in, the
#   image's field is uneven, and mixes dark modes with the bright one.
# - On glass, a cube's lower face is tuned away from its upper face, and the peak splits.
# - A hot spot comes from a narrow gap and a resonance together. Its Raman signal goes as $|E|^4$,
#   and retardation can change that tenfold, even for spheres of 50 nm.
#
# ## Exercises
#
# **1.** Microscopists often cover a sample with an oil that has the index of the glass. What
# becomes of the cube's two peaks? Pass `medium=1.52`, and look from 0.44 to 0.6 µm.

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# green, oil = np.linspace(0.44, 0.6, 33), {"medium": 1.52, "substrate": 1.52}
# in_oil = rh.cross_sections(cube, "silver", green, accuracy=0.05, **oil)
# plots.plot_spectrum(in_oil, quantity="extinction")
# ```
#
# One strong peak is left, far to the red of both. Now $n = 1$ and $\beta = 0$, so there is no
# image, and the two faces are alike again. It was not the glass that split the peak, but the
# difference between what lies below the cube and what lies above it.
#
# </details>

# %% [markdown]
# **2.** By (2), an upright dipole should shift twice as far as a level one. Test that on the sphere
# that is one radius above glass. Light from above has a level field, so let it come from within
# the glass, just beyond the critical angle of total reflection. If its field lies in the plane
# of incidence, the field above the surface is then nearly upright.

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# sine = 1.002 / 1.52
# cosine = np.sqrt(1 - sine**2)
# beam = {"direction": (sine, 0, cosine), "field": (cosine, 0, -sine)}
# upright = rh.cross_sections(solved[gaps[-1]], "silver", ultraviolet, substrate=1.52, **beam)
# three = upright, full(gaps[-1], 1.52), full(gaps[-1], 1)
# far, near, unmoved = (spectrum.peak().wavelength for spectrum in three)
# print((far - unmoved) / (near - unmoved))
# ```
#
# The ratio is a little over 2. So a substrate gives even a sphere two resonances, and unpolarized
# light at a slant drives both. Knight et al. (2009) warn that this is easily mistaken for one broad
# peak.
#
# </details>

# %% [markdown]
# **3.** Does the cube's red peak really belong to its lower face, and the blue one to its upper
# face? At both wavelengths, compare the field beside a lower edge with that beside an upper one. A
# rough answer will do.

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# beside = [(0.022, 0, 0.004), (0.022, 0, 0.036)]
# rough = {"substrate": 1.52, "accuracy": 0.5}
# E = rh.near_field(cube, "silver", beside, wavelength=[0.371, 0.406], **rough)
# lower, upper = np.linalg.norm(E, axis=-1).T
# print(lower / upper)
# ```
#
# Yes. At the blue peak the field is stronger above, and at the red peak it is several times
# stronger below. So a molecule on top of the cube feels the blue mode most.
#
# </details>

# %% [markdown]
# **4.** Turn the field so that it lies across the pair of gold spheres. Is there still a hot spot?
# Take the gap of 5 nm.

# %%
# Your turn.

# %% [markdown]
# <details><summary>Solution</summary>
#
# ```python
# across = {"field": (0, 1, 0), "medium": 1.333, "accuracy": 0.3}
# E = rh.near_field(pair(0.005), "gold", middle, wavelength=[0.53, 0.58], **across)
# crossed = np.linalg.norm(E, axis=-1)
# print(crossed)
# ```
#
# No: the field in the gap is now about as weak as the applied one, where it was fifty times
# stronger. The two spheres are at the same voltage, and like charges face each other.
#
# </details>

# %% [markdown]
# ## Further reading
#
# - Knight, Wu, Lassiter, Nordlander and Halas (2009), Nano Lett. 9, 2188, show how a dielectric
#   substrate splits the level and upright modes of a single particle.
# - Zhang et al. (2011), *Substrate-induced Fano resonances of a plasmonic nanocube*, explain the
#   mixing of a cube's bright dipole with its dark quadrupole.
# - Maslovski and Simovski (2019), *Purcell factor and local intensity enhancement in
#   surface-enhanced Raman scattering*, prove the reciprocity behind (5).
# - Zhu et al. (2016), [*Quantum mechanical effects in plasmonic structures with subnanometre
#   gaps*](https://doi.org/10.1038/ncomms11495), review where the classical hot spot ends.
#
# [The method](../docs/method.md) explains how `solve` includes a substrate, and
# [the accuracy page](../docs/accuracy.md) compares the results with those of other programs.
