import json

import numpy as np
import pytest

import fishwidgets
from fishwidgets import Project, Workbench
from fishwidgets.app.reveal import revealed, set_revealed
from fishwidgets.app.true_curves import OVERLAYS
from fishwidgets.core.glossary import CARD
from fishwidgets.plots import true_curve
from tests.ui.stand_in import Visitor

STOCK = fishwidgets.practice(7, sample_size=800)
ANSWERS = STOCK.answers
NEEDED = {
    "vpa": {"m": ANSWERS["m"], "terminal_f": ANSWERS["by_age"]["f"]},
    "yield_per_recruit": {"age_at_capture": 0.95},
    "catch_only": {
        "resilience": "medium",
        "first_b_over_k_range": (0.4, 0.8),
        "last_b_over_k_range": (0.1, 0.5),
    },
}


def bench_and_sent(project=None):
    bench, sent = Workbench(project or Project()), {}
    bench._navigation.send = lambda message, buffers=None: sent.update(message)
    return bench, sent


def true_texts(visitor):
    return [each["truth"] for each in visitor.parts["status"]["estimates"] if each["truth"]]


def true_curves(panels):
    return [(p, c) for p in panels for c in p.lines if c.get_label() == true_curve.LABEL]


def test_the_truth_shows_only_after_reveal_and_only_on_the_stocks_own_data():
    bench, sent = bench_and_sent(STOCK.project())
    bench.show("catch_curve")
    page = bench["catch_curve"].page
    page.view.patched_parts = ()
    visitor = Visitor(bench["catch_curve"])
    assert visitor.messages("warning") == []
    assert not true_texts(visitor) and not true_curves(page.plot.axes)
    assert str(ANSWERS["msy"]).encode() not in bench.save_all()

    bench._handle({"type": "reveal", "wanted": True}, b"")
    assert float(true_texts(visitor)[0]) == ANSWERS["z"] and sent["bar"]["revealed"]
    ((_, line),) = true_curves(page.plot.axes)
    assert np.polyfit(*line.get_data(), 1)[0] == pytest.approx(-ANSWERS["m"] - ANSWERS["f"])

    visitor.ask("example", name=bench["catch_curve"].examples[0].name)
    assert not true_texts(visitor) and not true_curves(page.plot.axes)


def test_reveal_survives_saving_and_ends_with_other_data():
    project = STOCK.project()
    set_revealed(project, True)
    reopened = Project()
    reopened.restore(project.dumps(), "work.json")
    assert revealed(reopened).truth.answers == ANSWERS and len(reopened.sources) == 3
    reopened.open(STOCK.fish)
    assert revealed(reopened) is None
    reopened.go_back()
    assert revealed(reopened) is not None


def test_options_that_give_other_tables_reveal_nothing():
    document = json.loads(STOCK.project().dumps())
    document["project"]["practice"]["options"]["seed"] = 8
    bench, sent = bench_and_sent()
    bench.project.restore(json.dumps(document).encode(), "work.json")
    bench._handle({"type": "reveal", "wanted": True}, b"")
    assert "truth is not known" in sent["notice"] and revealed(bench.project) is None


def test_a_link_gives_the_stock_its_options_and_the_method_its_settings():
    bench, sent = bench_and_sent()
    link = {"practice": "3", "dome": "", "sample_size": "99", "k": "0.9"}
    bench._handle({"type": "hello", "method": "length_catch_curve", "settings": link.items()}, b"")
    options = bench.project.stocks.practice.options
    assert [options[n] for n in ("seed", "dome", "sample_size", "k")] == [3, True, 99, None]
    assert bench["length_catch_curve"].k == 0.9
    bench._handle({"type": "hello", "settings": [["practice", "4"], ["doom", "1"]]}, b"")
    assert "'doom'" in sent["notice"] and bench.project.name == "Practice stock 3"


@pytest.fixture(scope="module")
def informed():
    project = STOCK.project()
    for name in CARD:
        project.set_value(name, ANSWERS[name])
    set_revealed(project, True)
    return project


@pytest.mark.parametrize("name", OVERLAYS)
def test_with_true_inputs_each_true_curve_lies_on_the_methods_own_drawing(name, informed):
    """It would not on the wrong panel, or in the wrong unit."""
    analysis = informed[name].replace(**NEEDED.get(name, {}))
    panels = analysis.figure.axes
    drawn = {panel: (panel.get_xlim(), panel.get_ylim()) for panel in panels}
    revealed(informed).draw(panels, analysis, analysis.result)
    assert true_curves(panels)
    for panel, curve in true_curves(panels):
        low, high = np.transpose(drawn[panel])
        place = (curve.get_xydata() - low) / (high - low)
        assert ((place >= 0) & (place <= 1)).all(axis=1).mean() > 0.3
        assert (np.nanmax(place, axis=0) > 0.15).all()
