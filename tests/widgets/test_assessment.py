import json

import pytest

from fishwidgets import Analysis, Assessment, LengthModel, datasets
from fishwidgets.widgets.assessment.steps import STEPS
from tests.field_sheet import TRUTH, field_sheet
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
    assert "Fishing has been steady" in report
    reopened = (
        Visitor(Assessment(resamples=20)).open(visitor.files["assessment.json"], "a.json").wait()
    )
    assert reopened.widget.result.estimates == visitor.widget.result.estimates


@pytest.mark.parametrize("basis", ["model", "chain"])
def test_lengths_in_millimetres_give_the_same_stock(basis):
    table = datasets.load("banded_grouper")
    in_mm = table.assign(length_lower=10 * table.length_lower).rename(
        columns={"length_lower": "Lower limit (mm)"}
    )
    small, large = (
        Assessment(t, linf=linf, k=0.51, resamples=20, basis=basis).result
        for t, linf in ((table, 30.9), (in_mm, 309))
    )
    assert (large.m, large.spr) == pytest.approx((small.m, small.spr))


def test_an_analysis_saved_before_the_model_opens_with_the_chain(tmp_path):
    path = tmp_path / "saved.json"
    chain = Analysis("assessment", basis="chain", m_cv=0.3, given_cv=0.1, resamples=20)
    chain.save(path)
    saved = json.loads(path.read_text("utf-8"))
    for name in ("basis", "m_over_k", "linf_cv", "k_cv", "l50_cv"):
        del saved["analyses"][0]["parameters"][name]
    path.write_text(json.dumps(saved), "utf-8")
    assert Analysis("assessment", path).result.estimates == chain.result.estimates


@pytest.mark.parametrize("method", [Assessment, LengthModel])
def test_limits_that_come_with_a_value_become_its_prior(method):
    sent = {"linf": 50, "linf_lower": 41.1, "linf_upper": 60.8, "k": 0.5, "m": 0.8}
    changes = method().on_receive(sent)
    assert changes.pop("linf_cv") == pytest.approx(0.1, abs=0.001)
    assert changes == {"linf": 50, "k": 0.5, "k_cv": None, "m": 0.8, "m_cv": 0.3}


def test_a_small_field_sheet_is_read_as_it_is():
    result = Analysis("length_model", field_sheet(300).query("Species == 'Mullet'")).result
    linf, k, *_, z = TRUTH["Mullet"]
    assert result.linf_lower < linf < result.linf_upper
    assert result.k_lower < k < result.k_upper
    assert result.z_lower < z < result.z_upper


def test_every_step_is_shown_where_the_chain_has_no_answer():
    visitor = Visitor(Assessment(datasets.load("banded_grouper"), linf=30.9)).wait()
    for step in STEPS:
        assert not visitor.set("step", step).wait().messages("error")
    assert "chain gives no answer" in visitor.set("step", "curve").parts["status"]["conclusion"]
