"""Each line of the gallery gives its picture and a sound spectrum."""

import runpy

import pytest
from truths import ROOT

GALLERY = runpy.run_path(str(ROOT / "docs" / "gallery.py"))


@pytest.mark.parametrize("name", GALLERY["CODE"])
def test_an_entry_is_built(name, tmp_path):
    spectrum = GALLERY["draw"](name, tmp_path)["spectrum"]
    assert spectrum.absorption.min() > 0 and spectrum.band_error < 0.05
    assert (tmp_path / name).stat().st_size > 10_000
