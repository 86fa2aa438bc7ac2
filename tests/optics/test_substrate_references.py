"""Spheres above a substrate, in one call at the default accuracy, against SMUTHI's results."""

import json

import numpy as np
import pytest
from truths import DATA

import rayleigh_helpers as rh

SMUTHI = json.loads((DATA / "smuthi_spheres.json").read_text("utf-8"))
LIGHT = "substrate", "medium", "direction", "field"
BALL, AREA = rh.sphere(diameter=0.06), np.pi * 0.03**2


def band_error(found, truth):
    return np.abs(found - truth).sum() / np.sum(truth)


def shape_of(case):
    radius, centres = case["diameter"] / 2, case["centres"]
    if len(centres) == 1:
        return rh.sphere(diameter=case["diameter"]).resting(case["gap"])
    return rh.sphere_cluster(centres, radius).resting(case["gap"])


@pytest.mark.parametrize("name", SMUTHI["spectra"])
def test_cross_sections(name):
    case, errors = SMUTHI["spectra"][name], {}
    shape, light = shape_of(case), {key: case[key] for key in LIGHT}
    for angle, collected in case["collected"].items():
        found = rh.cross_sections(
            shape, case["material"], case["wavelength"], collection_deg=float(angle), **light
        )
        errors[f"absorption, {angle}°"] = band_error(found.absorption, case["absorption"])
        errors[f"scattering, {angle}°"] = band_error(found.scattering, case["scattering"])
        errors[f"collected, {angle}°"] = band_error(found.collected, collected)
    assert max(errors.values()) < 0.015, errors


def test_gold_on_glass():
    wavelength, upwards, scattering, absorption = np.loadtxt(DATA / "gold_on_glass.txt").T
    found = rh.cross_sections(
        BALL.resting(0.001), "gold", wavelength, substrate=1.52, collection_deg=90
    )
    assert band_error(found.absorption / AREA, absorption) < 0.015
    assert band_error(found.scattering / AREA, scattering) < 0.015
    assert band_error(found.collected / AREA, upwards) < 0.015


def test_gold_on_a_mirror():
    wavelength, upwards = np.loadtxt(DATA / "gold_on_mirror.txt").T
    light = {"direction": (np.sqrt(3), 0, -1), "field": (1, 0, np.sqrt(3))}
    found = rh.cross_sections(
        BALL.resting(0.002), "gold", wavelength, substrate="gold", collection_deg=90, **light
    )
    assert band_error(found.collected / AREA, upwards) < 0.015


@pytest.mark.parametrize("name", SMUTHI["near_fields"])
def test_near_fields(name):
    """Each complex vector is compared by itself, so the hot spot cannot hide a weak field."""
    case = SMUTHI["near_fields"][name]
    light = {key: case[key] for key in (*LIGHT, "wavelength")}
    found = rh.near_field(shape_of(case), case["material"], case["points"], **light)
    truth = np.array(case["real"]) + 1j * np.array(case["imaginary"])
    errors = np.linalg.norm(found - truth, axis=-1) / np.linalg.norm(truth, axis=-1)
    assert errors.max() < 0.03, errors.round(4)
