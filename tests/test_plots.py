import numpy as np
import pytest
from matplotlib import pyplot as plt
from numpy.testing import assert_array_equal

import rayleigh_helpers as rh
from rayleigh_helpers import plots


def test_distribution_encloses_all_the_weight(grain):
    ax = plt.subplots()[1]
    assert plots.plot_distribution(grain, ax) is ax
    L, density = ax.lines[0].get_data()
    assert np.trapezoid(density, L) == pytest.approx(1, abs=1e-3)


def test_spectrum_shows_its_numbers_and_unit(ball):
    spectrum = rh.mass_opacities(ball, rh.material("SiC"), np.linspace(10, 12, 50), 0.01)
    ax = plots.plot_spectrum(spectrum, quantity="scattering")
    assert_array_equal(ax.lines[0].get_ydata(), spectrum.scattering)
    assert "cm²/g" in ax.get_ylabel()


def test_a_spectrum_shows_its_error_as_a_band(ball):
    wavelength, sic = np.linspace(10, 13, 50), rh.material("SiC")
    spectrum = rh.cross_sections(
        rh.solve(rh.rod(3), accuracy=0.03), sic, wavelength, [[0.01], [0.02]]
    )
    bands = plots.plot_spectrum(spectrum).collections
    for band, values, error in zip(bands, spectrum.absorption, spectrum.error, strict=True):
        assert_array_equal(band.get_paths()[0].vertices[50:100, 1], (values + error)[::-1])
    assert not plots.plot_spectrum(rh.cross_sections(ball, sic, wavelength, 0.01)).collections


def test_contours_peak_at_the_spheres_resonance(ball):
    top = plots.plot_contours(ball).collections[0].get_paths()[-1].vertices
    assert np.abs(top - [0, np.sqrt(2)]).max() < 0.1


def test_a_shape_is_shaded_and_inside_its_frame():
    figure = plots.plot_shape(rh.fractal_aggregate(20, 1.8, seed=1)).figure
    figure.canvas.draw()
    grey = np.asarray(figure.canvas.buffer_rgba())[..., 0]
    assert len(np.unique(grey)) > 50
    assert grey[[0, -1]].min() == grey[:, [0, -1]].min() == 255
