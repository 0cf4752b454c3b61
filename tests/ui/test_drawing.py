import importlib
import io
import sys
import zlib

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread

from fishwidgets import Elefan, RelativeYield, Vpa
from fishwidgets.ui import png, theme
from tests.ui.stand_in import Visitor


def assert_same_pixels(moved, fresh):
    np.testing.assert_array_equal(imread(io.BytesIO(moved.png)), imread(io.BytesIO(fresh.png)))


@pytest.mark.parametrize("plot", ["curves", "isopleths", "surface"])
def test_a_fast_redraw_has_the_pixels_of_a_fresh_one(plot):
    moved = Visitor(RelativeYield(plot=plot, e=0.3)).set("e", "0.5").set("e", "0.6")
    assert_same_pixels(moved, Visitor(RelativeYield(plot=plot, e=0.6)))


@pytest.mark.parametrize(("name", "value"), [("k", 0.9), ("window", 3)])
def test_a_part_kept_as_pixels_is_drawn_again_when_it_changes(name, value):
    moved = Visitor(Elefan()).set(name, str(value))
    assert_same_pixels(moved, Visitor(Elefan(**{name: value})))


def test_an_image_is_encoded_without_loss_with_or_without_isal(monkeypatch):
    pixels = np.random.default_rng(0).integers(0, 256, (7, 5, 4), dtype=np.uint8)
    pixels[..., 3] = 255
    encoded = [png.encode(pixels)]
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "isal.isal_zlib", None)
        assert importlib.reload(png).compress is zlib.compress
        encoded.append(png.encode(pixels))
    importlib.reload(png)
    for content in encoded:
        decoded = np.round(255 * imread(io.BytesIO(content)))
        np.testing.assert_array_equal(decoded[..., :3], pixels[..., :3])


def test_the_theme_leaves_a_notebooks_own_settings_alone():
    with matplotlib.rc_context({"lines.linewidth": 9}):
        with theme.themed():
            assert matplotlib.rcParams["lines.linewidth"] != 9
        assert matplotlib.rcParams["lines.linewidth"] == 9


def test_large_numbers_on_an_axis_are_grouped_but_years_are_not():
    numbers = Vpa().figure.axes[0]
    assert "250\u202f000" in [label.get_text() for label in numbers.get_yticklabels()]
    assert "1972" in [label.get_text() for label in numbers.get_xticklabels()]
