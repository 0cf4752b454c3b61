import pytest

from fishwidgets import Assessment, datasets
from fishwidgets.widgets.assessment.steps import STEPS
from tests.ui.stand_in import Visitor


def test_a_change_at_one_step_flows_to_the_summary_and_is_marked():
    visitor = Visitor(Assessment(resamples=20)).wait()
    before = visitor.widget.result.spr
    visitor.set("step", "natural").set("m", "2").wait()
    assert visitor.control("m")["origin"] == "in place of the estimate"
    assert visitor.widget.result.spr > before
    point = next(
        p for p in visitor.set("step", "curve").parts["plot"]["points"] if "18–20" in p["text"]
    )
    assert (
        visitor.ask("click", x=point["x"], y=point["y"])
        .wait()
        .widget.result.status.curve.excluded.sum()
        == 1
    )


def test_another_rule_follows_its_slider_without_new_replicates():
    visitor = Visitor(Assessment(resamples=20)).wait().set("effort", "0.5")
    assert (visitor.widget.page.job, visitor.stale) == (None, False)
    assert "50% of the present effort" in visitor.parts["status"]["conclusion"]


def test_one_click_gives_the_whole_report_and_an_analysis_that_reopens():
    visitor = Visitor(Assessment(resamples=20, k=None)).wait().ask("action", name="save_both")
    report = visitor.files["assessment.html"].decode()
    assert report.count("data:image/png") == len(STEPS)
    assert "Recruitment and fishing have been steady" in report
    reopened = (
        Visitor(Assessment(resamples=20)).open(visitor.files["assessment.json"], "a.json").wait()
    )
    assert reopened.widget.result.estimates == visitor.widget.result.estimates


def test_lengths_in_millimetres_give_the_same_stock():
    table = datasets.load("banded_grouper")
    in_mm = table.assign(length_lower=10 * table.length_lower).rename(
        columns={"length_lower": "Lower limit (mm)"}
    )
    small, large = (
        Assessment(t, linf=linf, k=0.51, resamples=20).result
        for t, linf in ((table, 30.9), (in_mm, 309))
    )
    assert (large.m, large.spr) == pytest.approx((small.m, small.spr))
