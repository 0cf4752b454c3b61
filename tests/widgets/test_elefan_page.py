import numpy as np
import pytest

from fishwidgets import Elefan, PowellWetherall, datasets
from fishwidgets.core import InputError
from tests.ui.stand_in import Visitor

GOBY_FILE = datasets.describe("white_goby").path


def click(visitor, panel, x, y):
    plot = visitor.widget.page.plot
    across, up = plot.axes[panel].transData.transform((x, y)) / plot.figure.bbox.size
    return visitor.ask("click", x=across, y=1 - up).wait()


def test_a_click_on_the_samples_anchors_the_curve():
    visitor = Visitor(Elefan(amplitude=0.5))
    lengths = click(visitor, 0, 1959.2, 12).widget.result.curve.length(1959.2, range(1955, 1960))
    assert np.nanmin(np.abs(lengths - 12)) < 0.02
    assert "never reaches 27" in click(visitor, 0, 1959.2, 27).messages("error")[0]


@pytest.mark.parametrize("scan", ["k", "surface"])
def test_a_click_on_a_scan_adopts_that_point_and_its_score(scan):
    visitor = Visitor(Elefan(scan=scan))
    best = visitor.widget.result.scores.sort_values("rn").iloc[-1]
    click(visitor, 1, *((best.k, 0.5) if scan == "k" else (best.linf, best.k)))
    fit = visitor.widget.result
    assert (fit.linf, fit.k, fit.rn) == pytest.approx(tuple(best))


def test_the_search_needs_no_parameters_and_its_curve_can_go_on_the_sliders():
    with pytest.raises(InputError, match="required for L∞"):
        Elefan(GOBY_FILE)
    visitor = Visitor(Elefan(GOBY_FILE, search="grid")).wait()
    found = visitor.widget.result
    visitor.ask("action", name="adopt")
    assert visitor.widget.search == "none"
    assert visitor.widget.result.estimates == found.estimates


def test_resampling_repeats_the_search_alone_and_refuses_a_given_curve():
    widget = Elefan(search="grid", scan="k")
    _, draw = widget.sampling.resampler(widget.arguments(), widget.result)
    changes = draw(np.random.default_rng(0))
    changes = Elefan.sampling.for_replicates(changes)
    assert (changes["resamples"], changes["scan"], changes["linf_max"]) == (0, "none", 39)
    assert "given, not fitted" in widget.sampling.why_no_bootstrap(Elefan().arguments())


def test_a_click_extends_the_powell_wetherall_range_or_leaves_a_point_out():
    widget = PowellWetherall()
    assert widget.on_pick(11) == {"first_length": 11}
    assert widget.on_pick(27) == {"last_length": 27}
    assert widget.on_pick(17) == {"excluded": {17}}
    widget.weighting = "auto"
    assert widget.on_pick(17) == {"excluded": {17}, "weighting": "fish_squared"}
