import numpy as np
import pandas as pd
import pytest

import fishwidgets
from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.ui import handoff


def test_a_typed_mean_length_needs_no_table():
    widget = fishwidgets.MeanSizeMortality(linf=28.9, k=0.46, mean_length=16.4, l_prime=12)
    assert widget.result.z == pytest.approx(1.30682, rel=1e-5)
    assert "data" not in widget.arguments()
    assert widget.sampling.why_no_bootstrap(widget.arguments())


def test_new_lengths_replace_a_typed_mean():
    widget = fishwidgets.MeanSizeMortality(example="red_hind_mean_length")
    widget.update(data=datasets.load("banded_grouper"), linf=30.9, k=0.51)
    assert widget.result.z == pytest.approx(1.86788, rel=1e-5)


@pytest.mark.parametrize("heading", ["CPUE", "Frequency (%)"])
def test_whole_numbers_headed_as_rates_are_not_taken_for_counts(heading):
    data = pd.DataFrame({"age": range(6), heading: [50, 26, 13, 6, 3, 2]})
    assert "z_chapman_robson" in fishwidgets.CatchCurve(data).result.absent


def test_a_click_extends_the_range_or_leaves_a_point_out():
    widget = fishwidgets.CatchCurve(example="simulated_aged_sample", estimator="regression")
    assert widget.on_pick(3) == {"first_age": 3}
    assert widget.on_pick(13) == {"last_age": 13}
    assert widget.on_pick(6) == {"excluded": {6}}


@pytest.mark.parametrize(
    ("name", "inputs", "choice", "point"),
    [
        ("LengthCatchCurve", {"equation": "auto"}, "equation", 17),
        ("CumulativeCatchCurve", {"equation": "auto"}, "equation", 17),
        ("CatchCurve", {"example": "simulated_aged_sample"}, "estimator", 6),
    ],
)
def test_the_page_and_the_replicates_keep_the_estimator(name, inputs, choice, point):
    method = getattr(fishwidgets, name)
    widget = method(**inputs)
    assert widget.on_pick(point) == {choice: "poisson", "excluded": {point}}
    assert widget.on_set(widget.ends[0], point) == {choice: "poisson", widget.ends[0]: point}
    assert widget.on_set("linf", 30) == {"linf": 30}
    chosen = method(**inputs | {choice: "poisson"})
    draws = [each.uncertainty.bootstrap(20).draws["z"] for each in (widget, chosen)]
    assert list(draws[0]) == list(draws[1])
    assert getattr(method(**inputs, excluded=[point]).result, choice) != "poisson"


def test_the_jackknife_keeps_the_estimator():
    studies = [
        fishwidgets.LengthCatchCurve(equation=equation).uncertainty.jackknife()
        for equation in ("auto", "poisson")
    ]
    assert list(studies[0].draws["z"]) == list(studies[1].draws["z"])


def test_a_click_keeps_an_unmarked_plus_group_out():
    data = pd.DataFrame({"age": range(1, 9), "count": [900, 2011, 1348, 904, 606, 406, 272, 553]})
    widget = fishwidgets.CatchCurve(data)
    widget.update(**widget.on_pick(5))
    assert widget.result.z == pytest.approx(0.4, abs=0.001)


def test_raised_counts_are_bootstrapped_as_their_sample():
    sample = datasets.load("simulated_aged_sample")
    draws = [
        fishwidgets.CatchCurve(data).uncertainty.bootstrap(20).draws["z"]
        for data in (sample, sample.assign(count=1000 * sample["count"]))
    ]
    assert list(draws[1]) == pytest.approx(list(draws[0]))


def test_own_tables_need_only_what_the_method_uses():
    scad = datasets.load("yellowstripe_scad_effort")
    for columns in (scad, scad[["effort", "z"]]):
        assert fishwidgets.EffortMortality(columns).result.m == pytest.approx(2.0342, rel=1e-5)
    with pytest.raises(InputError, match="required for L∞"):
        fishwidgets.EffortMortality(scad.drop(columns="z"))
    stocks = fishwidgets.MaximumAge(datasets.load("new_caledonia_longevity")).result.stocks
    assert stocks.species[5] == "Lutjanus sebae"


def test_z_goes_to_natural_mortality_and_m_comes_back():
    curve, natural = fishwidgets.LengthCatchCurve(m=None), fishwidgets.NaturalMortality()
    natural.enter(handoff.received(curve, natural))
    curve.enter(handoff.received(natural, curve))
    assert (natural.result.f, curve.result.f) == pytest.approx([1.83896 - 1.13867] * 2, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "estimate"),
    [
        ("CatchCurve", "z"),
        ("CumulativeCatchCurve", "z"),
        ("PseudoCatchCurve", "z"),
        ("MeanSizeMortality", "z"),
        ("EffortMortality", "m"),
        ("TagReturns", "z"),
    ],
)
def test_resampled_data_scatter_around_the_estimate(name, estimate):
    method = getattr(fishwidgets, name)
    widget, random = method(), np.random.default_rng(6)
    result, sampling = widget.result, method.sampling
    arguments = widget.arguments() | {key: getattr(result, key) for key in sampling.pinned}
    _, draw = sampling.resampler(arguments, result)
    values = [getattr(method.function(**arguments | draw(random)), estimate) for _ in range(30)]
    assert np.std(values) > 0
    assert np.median(values) == pytest.approx(getattr(result, estimate), rel=0.1)


def test_a_length_handed_over_keeps_its_meaning():
    natural = fishwidgets.NaturalMortality(linf=500, length_unit="mm")
    natural.enter(handoff.received(fishwidgets.LengthCatchCurve(), natural))
    assert natural.result.m == pytest.approx(1.13867, rel=1e-5)

    lengths = datasets.load("banded_grouper")
    in_mm = pd.DataFrame({"lower (mm)": 10 * lengths.length_lower, "count": lengths["count"]})
    natural.enter(handoff.received(fishwidgets.LengthCatchCurve(in_mm, linf=309, k=0.51), natural))
    assert "linf" not in natural.unconfirmed()
    assert natural.outcome().result.m == pytest.approx(1.13867, rel=1e-5)
