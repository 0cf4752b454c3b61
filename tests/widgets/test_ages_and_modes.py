import pytest
from pytest import approx

import fishwidgets
from fishwidgets import Analysis
from fishwidgets.ui import handoff
from tests.field_sheet import field_sheet
from tests.ui.stand_in import Visitor


@pytest.fixture(scope="module")
def mullet():
    return field_sheet().query("Species == 'Mullet'")


def test_the_field_sheet_is_read_as_it_is(mullet):
    key = Analysis("age_length_key", mullet)
    assert (key.result.fish, key.result.fish_aged) == (300, mullet.Age.count())
    assert key.result.mean_age == approx((mullet.Age // 1).mean(), rel=0.1)
    assert set(Analysis("growth_comparison", mullet).result.groups.group) == {"F", "M"}


def test_numbers_at_age_go_on():
    key = Analysis("age_length_key")
    counts = list(key.result.ages["count"])
    assert list(key.send_to("catch_curve").data["count"]) == approx(counts)
    for method in ("vpa", "catch_equation"):
        assert list(key.send_to(method).data.catch) == approx(counts)


@pytest.mark.parametrize("model", ["gompertz", "logistic"])
def test_only_von_bertalanffys_parameters_are_offered(model):
    sender = fishwidgets.GrowthFit(model=model)
    assert not {"linf", "winf", "k", "t0"} & set(handoff.offered(sender, sender.result))


def test_modes_are_added_removed_and_dragged():
    page = fishwidgets.LengthModes(example="simulated_cohorts")
    page.update(**page.on_pick(2))
    assert (page.result.modes, len(page.result.samples[1].mixture.means)) == (2, 3)
    page.update(**page.on_click(0, 30, 5))
    assert page.result.shown.mixture.means[2] == approx(28.8, rel=0.01)
    visitor = Visitor(page).wait().drag(0, (28.8, 10), (20, 10), (27, 10))
    assert page.result.shown.starts == approx((9.68, 21.5, 27), rel=0.01)
    assert visitor.ask("undo").widget.result.shown.starts[2] == 30


def test_peeling_refining_and_undo():
    page = fishwidgets.LengthModes(example="simulated_cohorts", step="peel", sample=3)
    for length in (13.2, 14, 15.8):
        page.update(**page.on_click(1, length, 0))
    assert (page.line_from, page.line_to) == (13, 16)
    visitor = Visitor(page).wait().drag(1, (25.2, 0), (30, 0), (22.8, 0))
    assert (page.line_from, page.line_to) == (23, 25)
    visitor.ask("undo")
    for _ in range(3):
        visitor.ask("action", name="subtract")
    assert page.peeled.startswith("2024-06-15: 13 16 ")
    visitor.ask("action", name="refine")
    truth = [14.3, 24.4, 30.5]
    assert (page.step, list(page.result.shown.mixture.means)) == ("fit", approx(truth, rel=0.02))
    visitor.ask("undo")
    assert (page.step, len(page.result.shown.peeling.groups)) == ("peel", 3)


def test_links_are_clicked_dragged_and_sent():
    page = fishwidgets.LengthModes(example="simulated_cohorts", step="link", links="no links")
    for key in (1, 4, 2, 5, 5, 2):
        page.update(**page.on_pick(key))
    assert page.result.link_count == 1
    Visitor(page).wait().drag(0, (0, 9.7), (60, 23), (121, 14.2)).drag(0, (0, 29), (60, 30))
    assert page.result.link_count == 4
    page.update(**page.on_click(0, 30, 29.2))
    sent = page.analysis.send_to("gulland_holt").data
    assert sent.round().to_numpy().tolist() == [[10, 12, 60], [22, 23, 60], [12, 14, 61]]


def test_the_nearest_line_of_the_indicators_follows_the_pointer():
    page = fishwidgets.LengthIndicators()
    assert [page.on_click(0, x, 1) for x in (10, 17, 29)] == [{"lc": 10}, {"l50": 17}, {"linf": 29}]
