import pytest
from matplotlib import pyplot as plt
from matplotlib.text import Annotation

from rayleigh_helpers.plots.sketches import SKETCHES, sketch


@pytest.mark.parametrize("name", SKETCHES)
def test_no_arrow_leaves_its_panel(name):
    """Matplotlib would drop it without a word."""
    for ax in sketch(name):
        assert ax.patches and ax.get_title()
        tips = [arrow.xy for arrow in ax.texts if isinstance(arrow, Annotation)]
        assert all(ax.viewLim.contains(*tip) for tip in tips)
    plt.close(ax.figure)


def test_an_unknown_name_lists_the_others():
    with pytest.raises(ValueError, match="scattering plane"):
        sketch("plane")
