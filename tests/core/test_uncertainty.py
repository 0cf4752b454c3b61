from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
import pytest

from fishwidgets import SurplusYield, datasets
from fishwidgets.core import Cancelled, InputError, LengthFrequency, glossary
from fishwidgets.core.progress import watched_by
from fishwidgets.core.results import Result
from fishwidgets.core.sampling import Fish, NoSampling, Rows, Series
from fishwidgets.core.uncertainty import CV, Range, bootstrap, jackknife, monte_carlo, sensitivity
from tests.reference import check, inputs

SAMPLE = pd.DataFrame({"length": np.random.default_rng(0).normal(20, 3, 40)})


@dataclass(frozen=True)
class Value(Result):
    z: Annotated[float | None, glossary.Z]


def beverton_holt(l_inf, k, l_mean, l_prime):
    """Unguarded, because the book's table has cells where Z is negative."""
    return Value(k * (l_inf - l_mean) / (l_mean - l_prime))


def mean_length(data):
    return Value(data.length.mean())


def test_table_i_1():
    arguments = {k: v for k, v in inputs("derived-sensitivity-full").items() if k != "percent"}
    study = sensitivity(beverton_holt, arguments, list(arguments))
    table = study.details["d_measures"][1].set_index("parameter").drop(columns="estimate")
    check(
        "derived-sensitivity-full",
        z=study.summary.value[0],
        **{f"d_{name}": table.loc[name] for name in arguments},
    )
    some = ["-5%", "+20%", "+40%"]
    check(
        "pauly-table-I.1",
        d_k=table.loc["k", some],
        d_l_inf=table.loc["l_inf", some],
        d_l_mean=table.loc["l_mean"][:-1],
    )
    assert study.summary.most_sensitive_to[0] == "l_mean"


def fox_jackknife(regression):
    path = datasets.describe("java_trawl").path
    return SurplusYield(path, model="fox", regression=regression).uncertainty.jackknife()


def test_table_i_2_done_consistently():
    study = fox_jackknife("gm")
    rows, left_out = study.summary.set_index("estimate"), study.draws
    pseudovalues = study.details["pseudovalues"][1]
    figures, omitted = {}, {}
    for ours, theirs in (("msy", "msy"), ("effort_msy", "f_opt")):
        omitted |= {
            theirs: left_out[ours],
            f"{theirs}_mean": left_out[ours].mean(),
            f"{theirs}_sd": left_out[ours].std(),
        }
        figures |= {
            f"{theirs}_pseudovalues": pseudovalues[ours],
            f"{theirs}_sd": pseudovalues[ours].std(),
            f"{theirs}_jackknife": rows.jackknife[ours],
            f"{theirs}_se": rows.se[ours],
        }
    check("pauly-table-I.2-leave-one-out", **omitted)
    check("pauly-table-I.2-jackknife", **figures)
    assert "1976" in rows.most_influential["msy"]


def test_jackknife_of_the_ordinary_fox_fit():
    rows = fox_jackknife("ols").summary.set_index("estimate")
    msy, effort = rows.loc["msy"], rows.loc["effort_msy"]
    check(
        "derived-jackknife-ols",
        msy=msy.value,
        msy_jackknife=msy.jackknife,
        msy_se=msy.se,
        f_opt=effort.value,
        f_opt_jackknife=effort.jackknife,
        f_opt_se=effort.se,
    )


def test_jackknife_and_bootstrap_of_a_mean_give_its_textbook_error():
    rows, expected = Rows(label="length"), SAMPLE.length.sem()
    assert jackknife(mean_length, {"data": SAMPLE}, rows).summary.se[0] == pytest.approx(expected)
    drawn = bootstrap(mean_length, {"data": SAMPLE}, rows, 2000).summary.iloc[0]
    assert drawn.se == pytest.approx(expected, rel=0.06)
    assert (drawn.upper - drawn.lower) / 2 == pytest.approx(2.023 * expected, rel=0.08)


def test_the_same_seed_gives_the_same_draws():
    first, again, other = (
        bootstrap(mean_length, {"data": SAMPLE}, Rows(label="length"), 20, seed).draws
        for seed in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)


def test_fish_are_drawn_within_their_own_sample():
    data = LengthFrequency(4, 2, [[30, 0, 0], [10, 5, 0], [0, 7, 0]])
    size, draw = Fish().resampler({"data": data}, None)
    counts = np.array([draw(np.random.default_rng(seed))["data"].counts for seed in range(300)])
    assert size == 52
    assert (counts.sum(axis=1) == [40, 12, 0]).all()
    assert counts[:, 0, 0].var() == pytest.approx(40 * 0.75 * 0.25, rel=0.25)
    with pytest.raises(InputError, match="not whole numbers"):
        Fish().resampler({"data": data.with_counts(data.counts / 7)}, None)


def test_a_series_keeps_its_order_and_its_gaps():
    data = pd.DataFrame({"year": range(5), "index": [20, 5, np.nan, 40, 10]})
    series = Series(
        observed=lambda _: "index", fitted=lambda _: [10, 10, 10, 20, 20], coefficients=0
    )
    drawn = series.resampler({"data": data}, None)[1](np.random.default_rng(0))["data"]
    assert list(drawn.year) == list(range(5))
    assert set(np.round(drawn["index"] / [10, 10, 10, 20, 20], 9).fillna(0)) <= {0, 0.5, 2}
    assert list(drawn["index"].isna()) == [False, False, True, False, False]


def test_monte_carlo_has_the_stated_spreads_and_keeps_joint_draws_together():
    def product(a, b):
        return Value(a * b)

    arguments = {"a": 2.0, "b": 5.0}
    uniform = monte_carlo(product, arguments, {"a": Range(1, 3)}, replicates=4000).summary.iloc[0]
    assert (uniform.lower, uniform.upper) == pytest.approx((5.25, 14.75), abs=0.1)
    lognormal = monte_carlo(product, arguments, {"b": CV(0.3)}, replicates=4000).draws.z
    assert (lognormal.mean(), lognormal.std()) == pytest.approx((10, 3), rel=0.05)
    joint = pd.DataFrame({"a": [1, 2, 4], "b": [10, 5, 2.5]})
    assert set(monte_carlo(product, arguments, {}, joint).draws.z) == {10}


def test_failed_replicates_are_counted_and_explained():
    def picky(a):
        if a > 0.7:
            raise InputError("a is too large.")
        return Value(a if a > 0.1 else None)

    study = monte_carlo(picky, {"a": 0.5}, {"a": Range(0, 1)}, replicates=500)
    drawn = study.details["monte_carlo_inputs"][1].a
    assert study.summary.failed[0] == ((drawn > 0.7) | (drawn <= 0.1)).sum()
    assert f"{(drawn > 0.7).sum()} of 500 replicates failed" in study.warnings[0]
    assert "a is too large" in study.warnings[0]
    assert f"no value for z ({(drawn <= 0.1).sum()})" in study.warnings[1]


def test_progress_is_reported_and_can_stop_the_work():
    seen = []

    def watch(fraction):
        seen.append(fraction)
        if fraction >= 0.5:
            raise Cancelled

    with watched_by(watch), pytest.raises(Cancelled):
        bootstrap(mean_length, {"data": SAMPLE}, Rows(label="length"), 10)
    assert seen == [0, 0.1, 0.2, 0.3, 0.4, 0.5]


def test_where_it_does_not_apply_it_says_why():
    with pytest.raises(InputError, match=r"does not apply\. Each step rests on all"):
        jackknife(mean_length, {"data": SAMPLE}, NoSampling("Each step rests on all others."))
