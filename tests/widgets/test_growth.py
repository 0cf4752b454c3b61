import pandas as pd
import pytest

import fishwidgets
from fishwidgets import datasets
from fishwidgets.core.errors import InputError
from fishwidgets.files import read_table
from fishwidgets.ui import handoff
from fishwidgets.widgets.growth.size_tables import SizeAtAgeTable, TagTable

SURGEON = datasets.load("surgeonfish_tags")


@pytest.fixture
def read(tmp_path):
    def read(kind, text, **options):
        (tmp_path / "mine.csv").write_text(text)
        return read_table(kind, tmp_path / "mine.csv", **options).to_dict("list")

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Age (months),TL (mm)\n6,80\n18,150", {"age": [0.5, 1.5], "length": [80, 150]}),
        ("1,80\n2,150", {"age": [1, 2], "length": [80, 150]}),
        (
            "age,Weight (g),n\n1,80,9\n2,150,4",
            {"age": [1, 2], "weight": [80, 150], "count": [9, 4]},
        ),
        ("No,age,length\n1,3,80\n2,5,150", {"age": [3, 5], "length": [80, 150]}),
    ],
)
def test_tables_of_ages(read, text, expected):
    assert read(SizeAtAgeTable(), text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "L1,L2,Days out\n10,12,73\n11,15,365",
        "10,12,73\n11,15,365",
        "Length at recapture (cm),Release length (cm),dt (years)\n12,10,0.2\n15,11,1",
        "L1,L2,release date,recapture date\n10,12,2021-01-01,2021-03-15\n11,15,2021-01-01,2022-01-01",
    ],
)
def test_tables_of_tags(read, text):
    expected = {"length_release": [10, 11], "length_recapture": [12, 15], "days": [73, 365]}
    assert read(TagTable(), text) == expected


@pytest.mark.parametrize(
    ("method", "best"),
    [("VonBertalanffyPlot", 55.6492), ("SeasonalGrowth", 32.0673), ("Munro", 19.2578)],
)
def test_the_criterion_curve_shows_the_trial_and_offers_the_best(method, best):
    widget = getattr(fishwidgets, method)()
    marked = {line.get_label(): line.get_xdata()[0] for line in widget.figure.axes[1].lines}
    assert (marked["Value in use"], marked["Best value"]) == pytest.approx(
        (widget.linf, best), abs=1e-4
    )
    widget.update(**widget.use_best())
    assert widget.linf == pytest.approx(best, abs=1e-4)
    widget.linf = 1
    widget.update(**widget.use_best())
    assert widget.result.linf == pytest.approx(best, abs=1e-4)


def test_own_data_do_not_inherit_the_examples_trial_or_temperatures():
    in_mm = SURGEON[["length_release", "length_recapture"]].mul(10).assign(days=SURGEON.days)
    assert fishwidgets.Munro(in_mm).result.linf == pytest.approx(192.578, abs=1e-3)
    assert fishwidgets.GullandHolt(SURGEON, with_temperature=True).result.amplitude is None


def test_weights_alone_are_fitted_with_winf():
    widget = fishwidgets.VonBertalanffyPlot(datasets.load("tuna_size_at_age")[["age", "weight"]])
    assert {"winf", "b"} <= set(widget.active_inputs())
    assert set(widget.use_best()) == {"winf"}


def test_estimates_and_tables_are_handed_on():
    fit, catch_curve = (
        fishwidgets.GrowthFit(datasets.load("nile_carp_ages")),
        fishwidgets.LengthCatchCurve(),
    )
    entries = handoff.received(fit, catch_curve)
    assert (entries["linf"], entries["k"]) == (fit.result.linf, fit.result.k)
    pd.testing.assert_frame_equal(
        handoff.received(fit, fishwidgets.FordWalford())["data"], fit.data
    )

    seasonal, curve = fishwidgets.SeasonalGrowth(), fishwidgets.GrowthCurve(age=1)
    curve.enter(handoff.received(seasonal, curve))
    assert curve.result.length_at_age == pytest.approx(seasonal.result.length_at(1))
    assert handoff.received(fit, curve)["amplitude"] == 0


def test_t0_can_be_taken_from_a_known_point():
    widget = fishwidgets.GrowthCurve(age=1, length=15)
    widget.update(**widget.use_known_point())
    assert widget.result.length_at_age == pytest.approx(15, rel=1e-5)


@pytest.mark.parametrize(
    "receiver", ["LengthCatchCurve", "GrowthCurve", "YieldPerRecruit", "LengthVpa"]
)
def test_k_travels_with_its_surface_factor(receiver):
    receiver = getattr(fishwidgets, receiver)()
    receiver.enter(handoff.received(fishwidgets.GrowthFit(surface_factor=0.7), receiver))
    assert receiver.surface_factor == 0.7
    receiver.enter(handoff.received(fishwidgets.Elefan(), receiver))
    assert receiver.surface_factor == 1


@pytest.mark.parametrize(
    ("sender", "receiver"),
    [("GrowthFit", "Elefan"), ("GrowthFit", "Assessment"), ("LengthCatchCurve", "RelativeYield")],
)
def test_a_method_with_no_surface_factor_refuses_a_k_that_needs_one(sender, receiver):
    sender = getattr(fishwidgets, sender)(surface_factor=0.9)
    with pytest.raises(InputError, match=r"surface factor D of 0\.9"):
        handoff.received(sender, getattr(fishwidgets, receiver)())


@pytest.mark.parametrize(
    ("method", "inputs", "said"),
    [
        ("growth_fit", {}, "level off near 61.2 cm, and reach 90% of that size at about age 7.7."),
        ("growth_fit", {"example": "pollock_growth"}, "cannot tell"),
        ("growth_fit", {"example": "tuna_size_at_age"}, "only roughly"),
        ("growth_fit", {"model": "logistic"}, "not the L∞"),
        ("fabens", {"example": "surgeonfish_tags"}, "cannot tell"),
        ("von_bertalanffy_plot", {"example": "yellowfin_ages"}, "see the warning"),
        ("growth_comparison", {"example": "pacific_hake_by_sex"}, "(P = 0.026)"),
        ("length_modes", {"example": "heming_pike"}, "see the warning"),
        ("length_weight", {"at_length": 90}, "see the warning"),
        ("length_frequency", {"total_catch": 0.001}, "do not use the raised catch"),
    ],
)
def test_the_conclusion_is_no_surer_than_the_data(method, inputs, said):
    assert said in fishwidgets.Analysis(method, **inputs).conclusion
