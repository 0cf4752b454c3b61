import copy
import io
import json

import ipywidgets
import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import maximum_filter, minimum_filter

from fishwidgets import LengthCatchCurve, RelativeYield, Vpa
from fishwidgets.plots.layers import layer
from fishwidgets.ui.patches import patch
from tests.ui.stand_in import Visitor


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGBA")).astype(int)


@pytest.mark.parametrize(
    "make", [Vpa, lambda: RelativeYield(plot="isopleths"), lambda: RelativeYield(plot="surface")]
)
def test_the_layers_show_what_matplotlib_drew(make):
    visitor = Visitor(make())
    drawn = np.asarray(visitor.widget.page.plot.figure.canvas.buffer_rgba())
    error = np.abs(pixels(visitor.png) - drawn).max(axis=2)
    assert error.max() < 24
    assert error.mean() < 0.3
    # Only soft edges differ: a patch of one colour is exact.
    colours = drawn.view(np.uint32)[..., 0]
    is_flat = maximum_filter(colours, 9) == minimum_filter(colours, 9)
    assert not error[is_flat].any()


def test_a_picture_of_many_colours_loses_none():
    frame = np.random.default_rng(0).integers(0, 256, (60, 60, 4), dtype=np.uint8)
    frame[..., 3] = 255
    np.testing.assert_array_equal(pixels(layer(frame)), frame)
    assert not pixels(layer(frame, beneath=frame)).any()


def test_a_move_sends_no_axes_and_little_else(monkeypatch):
    sent = []
    monkeypatch.setattr(ipywidgets.Widget, "send", lambda _, *message: sent.append(message))
    view = LengthCatchCurve().page.view

    def ask(**request):
        sent.clear()
        view._receive(None, {"id": "a", **request}, [])
        return {key for message, _ in sent for key in message}

    greeting = {"type": "hello", "width": 830, "height": 480, "ratio": 1}
    assert {"backdrop", "plot", "controls"} <= ask(**greeting)
    assert not {"backdrop", "plot", "controls"} & ask(type="set", name="linf", value="31")
    assert sum(len(json.dumps(m)) + sum(map(len, buffers)) for m, buffers in sent) < 13_000
    assert ask(type="alive") == {"ack", "number", "patches"}
    assert {"backdrop", "plot", "controls"} <= ask(**greeting)


def test_a_patch_gives_the_new_state_from_the_old():
    rng = np.random.default_rng(1)

    def made(depth):
        kind = rng.integers(3) if depth else 2
        size = rng.integers(2, 4)
        if kind == 0:
            return {key: made(depth - 1) for key in "abc"[:size]}
        return [made(depth - 1) for _ in range(size)] if kind == 1 else [None, "x", 2][size - 1]

    def applied(old, change):
        if isinstance(change, list):
            return change[0]
        new = copy.copy(old)
        for key, part in change.items():
            place = int(key) if isinstance(old, list) else key
            new[place] = applied(old[place], part)
        return new

    for _ in range(2000):
        old, new = made(3), made(3)
        assert applied(old, json.loads(json.dumps(patch(old, new)))) == new
