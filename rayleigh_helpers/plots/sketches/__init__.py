"""Schematic diagrams for the notebooks. They show a set-up, and no computed result."""

from __future__ import annotations

from matplotlib.axes import Axes

from ..._support.checks import choice
from . import beams, bodies, charges, substrates

SKETCHES = {
    "polarization": charges.polarization,
    "surface point": charges.surface_point,
    "dipoles": charges.dipoles,
    "shell": charges.shell,
    "neighbours": charges.neighbours,
    "springs": charges.springs,
    "mantle": charges.mantle,
    "spheroids": bodies.spheroids,
    "schemes": bodies.schemes,
    "hills": bodies.hills,
    "aggregate": bodies.aggregate,
    "stand-in": bodies.stand_in,
    "mixing rules": bodies.mixing_rules,
    "crystal": bodies.crystal,
    "scattering plane": beams.scattering_plane,
    "leaning dipole": beams.leaning_dipole,
    "radar": beams.radar,
    "delay": beams.delay,
    "spectrometer": beams.spectrometer,
    "image charge": substrates.image_charge,
    "sphere on glass": substrates.sphere_on_glass,
    "cube on glass": substrates.cube_on_glass,
}


def sketch(name: str) -> list[Axes]:
    """Draw a schematic diagram. Red is positive charge, blue negative, and green their field.

    Args:
        name: such as "polarization", "schemes" or "scattering plane". An unknown one lists all.

    Returns:
        The axes of a new figure.

    >>> import rayleigh_helpers as rh
    >>> len(rh.plots.sketch("polarization"))
    3
    """
    return [pen.ax for pen in SKETCHES[choice("name", name, SKETCHES)]()]
