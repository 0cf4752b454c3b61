import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.abundance import leslie, petersen, swept_area
from fishwidgets.core.doubt import codes
from tests.reference import check, inputs

EELS = datasets.load("reef_eels")
BAY = pd.DataFrame({"area": [840.0], "catch_rate": [33.5]})
# With this gear 1 kg/h is 1 t/km².
UNIT_GEAR = {"speed": 1 / 1.852, "headrope": 1, "spread": 1, "retained": 1}


@pytest.mark.parametrize(
    ("case", "estimator"),
    [("a", "petersen"), ("b", "bailey"), ("c", "chapman"), ("d-unprinted", "inverse")],
)
def test_example_6_1(case, estimator):
    estimate = petersen(**inputs(f"pauly-6.1-{case}"), estimator=estimator, variance="book")
    check(f"pauly-6.1-{case}", n=estimate.n, se=estimate.n_se)
    assert not estimate.warnings


def test_with_the_books_variance_the_limits_are_the_exact_binomial_ones():
    estimate = petersen(**inputs("pauly-6.1-c"), variance="book")
    share = stats.binomtest(68, 3253).proportion_ci()
    assert (estimate.n_lower, estimate.n_upper) == pytest.approx(
        (984 / share.high, 984 / share.low)
    )


def test_the_standard_error_holds_when_most_of_the_stock_is_handled():
    counts = {"tagged": 120, "caught": 100, "recaptured": 75}
    estimate, book = petersen(**counts), petersen(**counts, variance="book")
    assert (estimate.n, estimate.n_se) == pytest.approx((159.8, 5.56), abs=0.006)
    assert not estimate.warnings
    assert book.n_se == pytest.approx(18.7, abs=0.05)
    assert codes(book.warnings) == ["series_too_high"]
    for limit in (estimate.n_lower, estimate.n_upper):
        recaptures = stats.hypergeom(round(limit), 120, 100)
        assert abs(75 - recaptures.mean()) / recaptures.std() == pytest.approx(1.96, abs=0.2)


@pytest.mark.parametrize(
    "counts", [(1, 1, 1), (50, 50, 50), (50, 80, 50), (9, 4, 4), (1e15, 1e15, 1)]
)
def test_the_limits_hold_the_estimate_at_extreme_counts(counts):
    found = petersen(**dict(zip(("tagged", "caught", "recaptured"), counts, strict=True)))
    assert found.fish_seen <= found.n_lower <= found.n <= found.n_upper


def test_chapman_finds_a_known_population():
    recaptures = np.arange(1, 60)
    chances = stats.hypergeom.pmf(recaptures, 5000, 250, 300)
    found = [petersen(tagged=250, caught=300, recaptured=m) for m in recaptures]
    assert chances @ [estimate.n for estimate in found] == pytest.approx(5000, rel=1e-4)
    assert chances @ [estimate.n_lower < 5000 < estimate.n_upper for estimate in found] > 0.95


@pytest.mark.parametrize(
    ("recaptured", "message"), [(0, "no recaptures"), (51, "only 50 were tagged"), (2.5, "whole")]
)
def test_petersen_refusals(recaptured, message):
    with pytest.raises(InputError, match=message):
        petersen(tagged=50, caught=80, recaptured=recaptured)


@pytest.mark.parametrize(
    ("caught", "recaptured", "message"),
    [(80, 3, "only 3 recaptured"), (20, 20, "Every fish"), (500, 50, "fewer than the 500")],
)
def test_petersen_warnings(caught, recaptured, message):
    estimate = petersen(tagged=50, caught=caught, recaptured=recaptured, estimator="bailey")
    assert message in estimate.warnings[0]


@pytest.mark.parametrize(
    ("case", "data"),
    [("pauly-6.4-i", EELS), ("pauly-6.4-ii", datasets.load("bluehead_wrasse")[["catch"]])],
)
def test_example_6_4(case, data):
    fit = leslie(data)
    check(case, r2=fit.r2, intercept=fit.intercept, slope=-fit.q, n0=fit.n0)
    assert (fit.n0_lower, fit.n0_upper) == (data.catch.sum(), None)
    assert "no upper limit" in fit.warnings[0]


@pytest.mark.parametrize("cumulative", ["before", "middle"])
def test_leslie_finds_a_known_stock(cumulative):
    data = pd.DataFrame({"catch": -np.diff(1000 * np.exp(-0.3 * np.arange(6)))})
    fit = leslie(data, cumulative=cumulative)
    assert (fit.n0, fit.f_per_period, fit.remaining) == pytest.approx(
        (1000, 0.3, 1000 * np.exp(-1.5))
    )


def test_the_limits_of_n0_are_where_the_band_meets_the_axis():
    fit = leslie(pd.DataFrame({"catch": [200, 150, 140, 95, 90, 60]}))
    for limit in (fit.n0_lower, fit.n0_upper):
        line = stats.linregress(fit.cumulative_catch - limit, fit.catch)
        assert abs(line.intercept) / line.intercept_stderr == pytest.approx(stats.t.ppf(0.975, 4))


def test_a_period_left_out_or_without_effort_still_removes_fish():
    data = pd.DataFrame({"period": [4, 3, 2, 1], "catch": [125, 250, 500, 1000], "effort": 1.0})
    assert leslie(data, excluded=[2]).n0 == pytest.approx(2000)
    assert leslie(data.assign(effort=[1, np.nan, 1, 1])).n0 == pytest.approx(2000)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"catch": [4, 5, 8]}, "rises or stays level"),
        ({"catch": [5, 5, 5]}, "rises or stays level"),
        ({"catch": [0, 0, 0]}, "rises or stays level"),
        ({"catch": [8, 5]}, "three periods"),
        ({"catch": [8, 5, 4], "effort": [1, 0, 1]}, "Period 2 has a catch but an effort of 0"),
        ({"catch": [8, 5, 4], "period": [1, 1, 2]}, "given twice"),
    ],
)
def test_leslie_refusals(columns, message):
    with pytest.raises(InputError, match=message):
        leslie(pd.DataFrame(columns))


@pytest.mark.parametrize(
    ("catch", "message"),
    [
        ([50, 60, 30, 20, 10], "rises above its first value in period 2"),
        ([500, 281, 178, 124, 91, 68], "levels off"),
        ([100, 99, 98, 97], "Only 4% of N₀"),
        ([100, 10, 9, 8, 7], "less than the 134 already removed"),
    ],
)
def test_leslie_warnings(catch, message):
    assert any(message in text for text in leslie(pd.DataFrame({"catch": catch})).warnings)


def test_example_6_2_with_the_books_knot_and_the_true_one():
    book = swept_area(BAY, speed=2 * 1.83 / 1.852, headrope=17, annual_swept=5966)
    check("pauly-6.2", swept_km2=book.swept_per_hour, biomass=book.biomass, f=book.f)
    assert swept_area(BAY, speed=2, headrope=17).biomass == pytest.approx(1787.57, abs=0.005)


def test_example_6_3():
    case = inputs("pauly-6.3-i")
    pairs = zip(case["catch"], case["f"], strict=True)
    stocks = [swept_area(source="catch_and_f", annual_catch=catch, f=f) for catch, f in pairs]
    check("pauly-6.3-i", biomass=[stock.biomass for stock in stocks])
    check(
        "pauly-6.3-ii",
        f=swept_area(source="catch_and_biomass", annual_catch=465e3, biomass=4.2e6).f,
    )


def test_strata_add_up_and_f_is_averaged_by_biomass():
    data = pd.DataFrame(
        {
            "stratum": ["in", "out", "in", "out", "out"],
            "area": [10, 100, np.nan, 100, 100],
            "catch": [4, 1, 4, 2, 6],
            "duration": [1, 1, 0.5, 1, 2],
            "annual_swept": [20, 50, 20, 50, 50],
        }
    )
    stock = swept_area(data, annual_catch=130, limits="symmetric", **UNIT_GEAR)
    assert list(stock.strata.biomass) == pytest.approx([60, 200])
    assert (stock.f, stock.f_from_catch) == pytest.approx(((2 * 60 + 0.5 * 200) / 260, 0.5))
    # Welch's interval for a difference is that of a sum with one sign changed.
    welch = stats.ttest_ind([40, 80], [-100, -200, -300], equal_var=False).confidence_interval()
    assert (stock.biomass_lower, stock.biomass_upper) == pytest.approx(tuple(welch))
    default, reach = swept_area(data, **UNIT_GEAR), (welch.high - 260) / 260
    assert np.log([default.biomass_lower / 260, default.biomass_upper / 260]) == pytest.approx(
        [-reach, reach]
    )


def test_two_unlike_hauls_give_no_limits():
    stock = swept_area(pd.DataFrame({"area": 10.0, "catch_rate": [1, 99]}), **UNIT_GEAR)
    assert (stock.biomass, stock.biomass_upper) == (pytest.approx(500), None)
    assert codes(stock.warnings) == ["not_fixed"]


def test_survey_limits_cover_a_known_biomass():
    random = np.random.default_rng(0)
    design = pd.DataFrame({"stratum": ["a", "b"] * 8, "area": [10, 30] * 8})
    surveys = (design.assign(catch_rate=random.gamma(10, [5, 1] * 8)) for _ in range(200))
    stocks = [swept_area(survey, **UNIT_GEAR) for survey in surveys]
    assert 0.9 < np.mean([s.biomass_lower < 800 < s.biomass_upper for s in stocks]) < 0.99


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (BAY.assign(catch_rate=0), {}, "Every catch is 0"),
        (BAY[["area"]], {}, "catch_rate or catch"),
        (BAY[["area"]].assign(catch=1), {}, "needs a column catch_rate"),
        (pd.concat([BAY, BAY * 2]), {}, "both 840 and 1680"),
        (BAY.assign(annual_swept=5), {"annual_swept": 5}, "both in the table"),
        (BAY, {"retained": 50}, "at most 1"),
        (None, {"source": "catch_and_f", "annual_catch": 5, "f": 0}, "above 0"),
        (None, {"source": "catch_and_f", "f": 1}, "required for Annual catch"),
    ],
)
def test_swept_area_refusals(data, options, message):
    with pytest.raises(InputError, match=message):
        swept_area(data, **UNIT_GEAR | options)


def test_an_unbearable_f_is_warned_of():
    stock = swept_area(source="catch_and_biomass", annual_catch=900, biomass=9)
    assert codes(stock.warnings) == ["implausible_f"]


def test_removals_raised_to_a_total_keep_their_relative_limits():
    data = pd.DataFrame({"catch": [200, 205, 140, 125, 90, 85]})
    sample, raised = leslie(data), leslie(1000 * data)
    assert (raised.n0_lower, raised.n0_upper) == pytest.approx(
        (1000 * sample.n0_lower, 1000 * sample.n0_upper)
    )
    assert not sample.warnings
