import matplotlib
import pytest
from hypothesis import HealthCheck, settings
from truths import DATA

import rayleigh_helpers as rh

matplotlib.use("agg")
settings.register_profile(
    "quick",
    max_examples=20,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def grain():
    """The reference particle as ADDA sees it. It has no symmetry."""
    return rh.solve(rh.read_shape(DATA / "rough_grain.geom"), scheme="point")


@pytest.fixture(scope="session")
def ball():
    return rh.exact_modes(rh.sphere())


@pytest.fixture(autouse=True)
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")
