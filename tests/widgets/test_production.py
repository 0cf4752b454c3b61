import numpy as np
import pandas as pd
import pytest

from fishwidgets import (
    Analysis,
    BiomassDynamic,
    CsirkeCaddy,
    Schnute,
    StateSpaceProduction,
    StockRecruitment,
    SurplusYield,
    datasets,
)
from fishwidgets.core.production import biomass_dynamic
from fishwidgets.files.saved import Origin
from fishwidgets.ui import handoff
from tests.ui.stand_in import Visitor


@pytest.mark.parametrize("sender", [SurplusYield, Schnute])
def test_the_same_data_go_to_the_dynamic_model(sender):
    source, receiver = (
        sender(example=sender.examples[-1].name),
        BiomassDynamic(example="simulated_survey"),
    )
    receiver.enter(handoff.received(source, receiver))
    receiver.first_b_over_k = 1
    assert receiver.data.equals(source.data)
    assert receiver.result.msy == pytest.approx(100, rel=0.1)


def test_a_separate_index_is_resampled_like_a_column():
    survey, index = datasets.load("simulated_survey"), datasets.load("simulated_index")
    widget = BiomassDynamic(survey[["year", "catch"]], index=index)
    replicates = []
    for arguments in ({"data": widget.data, "index": widget.index}, {"data": survey}):
        _, draw = widget.sampling.resampler(arguments, widget.result)
        replicates.append(biomass_dynamic(**arguments | draw(np.random.default_rng(0))).msy)
    assert replicates[0] == pytest.approx(replicates[1])
    assert replicates[0] != pytest.approx(widget.result.msy)


@pytest.mark.parametrize("example", ["anchoveta_catch_effort", "red_snapper"])
def test_an_equilibrium_page_always_names_its_bias(example):
    widget = SurplusYield(example=example)
    assert "overestimate MSY" in " ".join([*widget.warnings, widget.conclusion(widget.result)])


@pytest.mark.parametrize("plot", BiomassDynamic.inputs()["plot"].choices)
def test_a_fit_without_estimates_is_still_drawn(plot):
    snapper = Schnute(example="red_snapper").data
    visitor = Visitor(BiomassDynamic(snapper, plot=plot, first_b_over_k=1)).wait()
    assert not visitor.messages("error")
    assert any("any size" in text for text in visitor.messages("warning"))


@pytest.mark.parametrize(
    ("method", "heading", "columns"),
    [
        (StockRecruitment, "Year,SSB (t),Recruitment", ["year", "spawners", "recruits"]),
        (CsirkeCaddy, "year,catch,total_mortality", ["year", "catch", "z"]),
        (CsirkeCaddy, "Year,Landings,Z/K", ["year", "catch", "z_over_k"]),
        (BiomassDynamic, "Year,Catch (t),CPUE", ["year", "catch", "index"]),
    ],
)
def test_usual_headings_are_read(method, heading, columns, tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("\n".join([heading, *(f"{2000 + i},{50 + i * i},{9 - i}" for i in range(6))]))
    assert list(method(path).data) == columns


def test_paired_recruits_arrive_with_no_lag_and_the_curve_is_offered():
    spawners = np.array([10.0, 20, 30, 40, 10, 20, 30, 40])
    errors = np.repeat([0.3, -0.3], 4)
    recruits = 5 * spawners * np.exp(-0.02 * spawners + errors)
    pairs = pd.DataFrame({"year": 2000 + np.arange(8), "spawners": spawners, "recruits": recruits})
    before = Analysis("stock_recruitment", model="ricker", lag=2)
    sent = {"spawners_recruits": pairs}
    after = before.with_entries(handoff.taken(before, sent, Origin("method", "VPA", True), {}))
    offered = handoff.offered(after, after.result)
    assert offered["recruit_curve"] == "ricker"
    found = [offered[name] for name in ("recruit_alpha", "recruit_beta", "sd_log_recruits")]
    assert found == pytest.approx([5, 0.02, 0.3 * np.sqrt(8 / 6)])


def test_either_slider_sets_a_prior_and_a_blank_removes_it():
    visitor = Visitor(StateSpaceProduction())
    assert visitor.set("r_prior/median", "0.6").widget.r_prior == (0.6, 0.5)
    assert visitor.set("r_prior/spread", "0.1").widget.r_prior == (0.6, 0.1)
    assert visitor.set("r_prior/median", "").widget.r_prior is None
    assert visitor.set("error_ratio_prior/spread", "").widget.result.process_error < 0.002
