"""The default estimators of mortality, on made-up samples of known truth."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from benchmarks.calibration import mortality as simulated
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.doubt import codes
from fishwidgets.core.mortality import (
    catch_curve,
    cumulative_catch_curve,
    length_catch_curve,
    mean_size_mortality,
    tag_returns,
)
from fishwidgets.core.raised_counts import raising_factor
from fishwidgets.files import LengthTable
from tests.reference import dataset
from tests.results import warned

CASES = Path(__file__).parents[1] / "cases" / "defaults"
BY_LENGTH = (length_catch_curve, cumulative_catch_curve, mean_size_mortality)
PILED_LENGTHS = LengthFrequency(10, 2, [310, 1019, 1650, 1640, 1277, 970, 722, 515, 780])
stock = partial(simulated.lengths, z=1.25, linf=50, k=0.5, l50=15, fish=1000, width=2)


def ages(name):
    return pd.read_csv(CASES / f"{name}.csv")


def lengths(name):
    table = pd.read_csv(CASES / f"{name}.csv")
    width = table.length_mid[1] - table.length_mid[0]
    return LengthFrequency(table.length_mid[0] - width / 2, width, table["count"])


def aged(*counts):
    return pd.DataFrame({"age": np.arange(len(counts)) + 1, "count": counts})


def fits(function, simulate, trials):
    return [function(**simulate(np.random.default_rng(seed))[0]) for seed in range(trials)]


def test_the_poisson_fit_maximises_the_likelihood_of_the_classes():
    grouper = dataset("banded_grouper", LengthTable())
    counts, limits = grouper.total[4:10], np.arange(12, 25, 2)

    def deviance(z):
        shares = -np.diff((1 - limits / 30.9) ** (z / 0.51))
        return -stats.multinomial.logpmf(counts, counts.sum(), shares / shares.sum())

    best = optimize.minimize_scalar(deviance, bounds=(1, 3), options={"xatol": 1e-9}).x
    fit = length_catch_curve(grouper, linf=30.9, k=0.51)
    assert (fit.z, fit.z_pauly) == pytest.approx((best, 1.83896), rel=1e-5)
    assert best == pytest.approx(1.87019, abs=5e-6)


@pytest.mark.parametrize("function", BY_LENGTH)
@pytest.mark.parametrize(("name", "z"), [("sparse_tail", 2.5), ("few_past_linf", 1.25)])
def test_stray_large_fish_neither_steer_the_fit_nor_bring_a_warning(function, name, z):
    fit = function(lengths(name), linf=50, k=0.5)
    assert fit.z_lower < z < fit.z_upper
    assert not fit.warnings


@pytest.mark.parametrize(
    "chosen", [{"first_length": 17}, {"last_length": 40}, {"excluded": [30.5]}]
)
def test_chosen_points_give_the_books_regression(chosen):
    fit = length_catch_curve(lengths("sparse_tail"), linf=50, k=0.5, **chosen)
    points = fit.points.query("used")
    assert fit.z == pytest.approx(-stats.linregress(points.relative_age, points.ordinate).slope)


@pytest.mark.parametrize(("name", "z"), [("ages_clean", 0.6), ("ages_complete", 0.4)])
def test_a_whole_sample_of_ages_has_both_estimates_and_no_warning(name, z):
    fit = catch_curve(ages(name))
    assert fit.z_lower < z < fit.z_upper
    assert fit.z_chapman_robson_lower < z < fit.z_chapman_robson_upper
    assert not fit.warnings


def test_the_poisson_fit_of_a_whole_sample_is_that_of_its_mean_age():
    data = ages("ages_clean")
    limb = data.query("age >= 4")
    expected = np.log(1 + 1 / np.average(limb.age - 4, weights=limb["count"]))
    assert catch_curve(data).z == pytest.approx(expected)
    assert catch_curve(data.query("count > 0")).z == pytest.approx(expected)


def test_without_sparse_ages_the_default_is_the_regression():
    counts = [60, 310, 240, 150, 88, 57, 31, 20, 11, 7, 5]
    expected = -stats.linregress(range(9), np.log(counts[2:])).slope
    assert catch_curve(aged(*counts)).z == pytest.approx(expected)


@pytest.mark.parametrize("factor", [10, 37.3, 1000])
def test_raised_counts_give_the_estimate_and_the_limits_of_the_sample(factor):
    by_age, by_length = ages("ages_sample"), lengths("sparse_tail")
    pairs = [
        (catch_curve, by_age, by_age.assign(count=np.round(factor * by_age["count"]))),
        *(
            (partial(f, linf=50, k=0.5), by_length, by_length.with_counts(factor * by_length.total))
            for f in BY_LENGTH
        ),
    ]
    for function, *tables in pairs:
        sample, raised = (function(table) for table in tables)
        assert (raised.z, raised.z_lower, raised.z_upper) == pytest.approx(
            (sample.z, sample.z_lower, sample.z_upper)
        )


def test_the_regression_warns_of_raised_single_fish():
    data = ages("ages_sample")
    fit = catch_curve(data.assign(count=1000 * data["count"]), estimator="regression")
    assert "raised_counts" in codes(fit.warnings)


def test_plain_counts_are_seldom_taken_as_raised():
    samples = np.random.default_rng(3).poisson(900 * np.exp(-0.4 * np.arange(7)), (2000, 7))
    assert np.mean([raising_factor(row.astype(float)) != 1 for row in samples]) < 0.003
    assert raising_factor(7.3 * np.exp(-0.6 * np.arange(8))) is None


def test_rates_by_their_heading_have_no_chapman_robson():
    data = aged(20, 50, 26, 13, 6, 3, 2)
    data.attrs["rates"] = True
    fit = catch_curve(data)
    assert (fit.z_chapman_robson, fit.estimator) == (None, "regression")
    assert "rates or percentages" in fit.absent["z_chapman_robson"]
    with pytest.raises(InputError, match="needs counts of fish"):
        catch_curve(data, estimator="chapman_robson")


def test_an_unmarked_plus_group_is_named_and_left_out_of_a_default_fit():
    data = aged(900, 2011, 1348, 904, 606, 406, 272, 553)
    by_length = partial(length_catch_curve, PILED_LENGTHS, linf=40, k=0.4)
    assert (catch_curve(data).z, by_length().z) == pytest.approx((0.4, 1.5), rel=0.02)
    returns = pd.DataFrame({"period": range(6), "count": [201, 135, 90, 61, 41, 83]})
    for fit in (
        catch_curve(data),
        catch_curve(data, first_age=3),
        by_length(),
        by_length(first_length=17),
        mean_size_mortality(PILED_LENGTHS, linf=40, k=0.4),
        tag_returns(returns, released=2000),
    ):
        assert warned(fit, "plus group")


def test_clean_samples_have_no_plus_group():
    found = fits(catch_curve, partial(simulated.ages, z=0.5, fish=800, year_class_sd=0.3), 100)
    found += fits(length_catch_curve, stock, 50)
    assert not any(warned(fit, "plus group") for fit in found)


def test_a_zero_among_many_fish_is_named():
    assert warned(catch_curve(aged(90, 641, 320, 0, 81, 40, 19, 10)), "no fish at age 4")


@pytest.mark.parametrize("function", BY_LENGTH)
@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"given_linf": 40}, "linf_too_low"),
        ({"given_linf": 500}, "linf_too_high"),
        ({"dome": (32, 40.8)}, "steepens"),
    ],
)
def test_a_broken_assumption_is_named(function, changes, code):
    (fit,) = fits(function, partial(stock, fish=3000, **changes), 1)
    assert code in codes(fit.warnings)


def test_the_mean_length_of_a_lightly_fished_stock_is_taken_from_full_selection():
    found = fits(mean_size_mortality, partial(stock, z=0.45), 30)
    assert np.median([fit.z for fit in found]) == pytest.approx(0.45, rel=0.05)


def test_round_counts_that_pass_for_a_few_raised_fish_are_warned_of():
    halving = pd.DataFrame({"age": range(1, 7), "count": [300, 800, 400, 200, 100, 50]})
    (warning,) = catch_curve(halving).warnings
    assert (warning.code, warning[-5:]) == ("round_counts", "0.69.")
    assert catch_curve(halving, last_age=6).z == pytest.approx(np.log(2))
