"""A new solid is one class, and no other file changes."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import rayleigh_helpers as rh


@dataclass(frozen=True, repr=False)
class Brick(rh.Shape):
    height: float

    @property
    def volume(self):
        return self.height

    def surface(self, detail):
        corners = np.indices((2, 2, 2)).reshape(3, -1).T * [1, 1, self.height]
        hull = ConvexHull(corners)
        triangles = hull.points[hull.simplices]
        turn = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        looks_out = np.sum(turn * hull.equations[:, :3], axis=1) > 0
        return np.where(looks_out[:, None, None], triangles, triangles[:, ::-1])


@pytest.mark.parametrize("keywords", [{"accuracy": 0.01, "m": np.inf}, {"n_dipoles": 8000}])
def test_it_solves_and_saves(keywords, tmp_path):
    rh.solve(Brick(1.0), **keywords).save(tmp_path / "brick.npz")
    modes = rh.load(tmp_path / "brick.npz")
    assert modes.shape == "brick(height=1.0)"
    assert modes.polarizability(np.inf)[0, 0] == pytest.approx(3.644305, rel=0.02)


def test_it_plots_and_takes_a_coat():
    assert rh.plots.plot_shape(Brick(2.0)).collections
    grain = rh.solve(rh.coated(Brick(1.0), rh.ellipsoid(2, 2, 2)), n_triangles=500)
    assert grain.polarizability(core=2, shell=2)[0, 0] == pytest.approx(1.5, rel=0.01)
