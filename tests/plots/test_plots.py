import astropy.units as u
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


def redness(ax):
    """From the top of the picture to its bottom."""
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba()).astype(int)
    return np.array_split((pixels[..., 0] - pixels[..., 2]).sum(axis=1), 2)


def test_charge_gathers_where_the_field_points():
    rod = rh.rod(3)
    top, bottom = redness(plots.plot_surface_charge(rod, 2, n_triangles=500, colorbar=False))
    assert top.sum() > 0 > bottom.sum()
    ax = plots.plot_surface_charge(rod, 2, field=(0, 0, -1), n_triangles=500, colorbar=False)
    assert redness(ax)[0].sum() < 0


def test_a_mode_is_the_bright_one_nearby():
    cigar = rh.spheroid(0.5)
    titles = [plots.plot_mode(cigar, L, n_triangles=600).get_title() for L in (0.2, 0.39)]
    assert titles == ["$L$ = 0.174, weight 0.33", "$L$ = 0.413, weight 0.67"]
    with pytest.raises(ValueError, match="between 0 and 1"):
        plots.plot_mode(cigar, 3)


def test_the_map_of_the_near_field():
    E = plots.plot_near_field(rh.sphere(), 2, n_triangles=600).images[0].get_array()
    assert E[50, 50] == pytest.approx(0.5, 0.01)
    assert E[88, 50] > 1.5 > 1 > E[50, 88]  # strong above the pole, and weak beside the equator


def test_a_figure_has_a_panel_for_each_title_and_a_colour_for_each_shape(ball):
    both = {"sphere": ball, "CDE": rh.cde(), "CDE2": rh.cde2()}
    left, right = plots.compare_distributions({"one": both, "two": both}, ylim=(0, 3))
    assert [line.get_color() for line in left.lines] == [
        plots.COLORS[kind] for kind in ("sphere", "cde", "cde")
    ]
    assert left.lines[1].get_linestyle() != left.lines[2].get_linestyle()
    assert right.get_title() == "two" and right.get_ylim() == (0, 3)
    assert [text.get_text() for text in left.figure.legends[0].texts] == list(both)


def test_arguments_with_units_are_drawn_converted(ball):
    theta_deg = np.linspace(0, 180, 7)
    F = rh.scattering_matrix(ball, 2, 10, 0.01, theta_deg)
    ax = plots.plot_matrix_element((theta_deg * u.deg).to(u.rad), F, "12")
    assert ax.lines[0].get_xydata()[:, 0] == pytest.approx(theta_deg)
    assert plots.plot_contours(ball, n_max=200 * u.percent).get_xlim() == (0, 2)
