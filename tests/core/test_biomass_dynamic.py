from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.production import biomass_dynamic, surplus_yield
from tests.core.production_stocks import FISHING_DOWN, RECOVERY, by_year, fished
from tests.results import warned

STOCK = fished(RECOVERY)
SURVEY = datasets.load("simulated_survey")


@pytest.mark.parametrize(
    ("model", "msy", "f_msy"), [("schaefer", 100, 0.2), ("fox", 400 / np.e, 0.4)]
)
@pytest.mark.parametrize("first", [1, 0.6])
def test_a_known_stock_is_recovered(model, msy, f_msy, first):
    stock = fished(RECOVERY, model=model, first=first)
    fit = biomass_dynamic(stock, model=model, first_b_over_k=first)
    assert [fit.r, fit.carrying_capacity, fit.q, fit.msy, fit.effort_msy] == pytest.approx(
        [0.4, 1000, 0.001, msy, f_msy * 1000]
    )
    np.testing.assert_allclose(fit.years.biomass, stock.biomass)
    np.testing.assert_allclose(fit.years.f_over_f_msy, 0.001 * RECOVERY / f_msy)
    assert fit.b_over_b_msy == pytest.approx(stock.biomass.iloc[-1] * f_msy / msy)
    assert not fit.warnings


@pytest.mark.parametrize("model", ["schaefer", "fox"])
@pytest.mark.parametrize("first", [1, 0.6, 0.25])
def test_the_first_share_is_found(model, first):
    fit = biomass_dynamic(fished(RECOVERY, model=model, first=first), model=model)
    assert [fit.r, fit.carrying_capacity, fit.first_b_over_k] == pytest.approx([0.4, 1000, first])


def test_a_series_that_starts_on_a_depleted_stock():
    data = pd.read_csv(Path(__file__).parents[1] / "cases" / "defaults" / "depleted_start.csv")
    fit = biomass_dynamic(data)
    assert fit.b_over_b_msy == pytest.approx(0.82, rel=0.05)
    assert fit.msy_lower < 100 < fit.msy_upper
    assert codes(fit.warnings) == ["start_not_fixed"]
    assert biomass_dynamic(data, first_b_over_k=1).b_over_b_msy == pytest.approx(1.34, abs=0.005)


def test_with_the_first_share_unknown_the_limits_agree_with_a_dense_grid():
    axes = np.linspace(0.28, 0.75, 100), np.linspace(620, 1300, 200), np.linspace(0.7, 1.2, 26)
    r, k, first = np.meshgrid(*axes)
    biomass, logs = first * k, []
    for catch, index in zip(SURVEY.catch, SURVEY["index"], strict=True):
        logs += [] if np.isnan(index) else [np.log(index / biomass)]
        status = 2 * biomass / k
        biomass = np.maximum(biomass + r * biomass * (1 - biomass / k) - catch, 1e-9)
    squares = np.var(logs, axis=0)
    inside = squares <= squares.min() * (1 + stats.f.ppf(0.95, 1, 9) / 9)
    fit = biomass_dynamic(SURVEY)
    for name, values in {"msy": r * k / 4, "b_over_b_msy": status, "first_b_over_k": first}.items():
        limits = [fit.estimates[f"{name}_{end}"] for end in ("lower", "upper")]
        assert limits == pytest.approx([values[inside].min(), values[inside].max()], rel=0.03)


def test_data_that_fix_neither_r_nor_the_first_share_give_no_msy():
    fit = biomass_dynamic(datasets.load("java_trawl"))
    assert (fit.msy, codes(fit.warnings)) == (None, ["start_not_fixed"])


def test_a_separate_index_is_joined_by_year_and_replaces_effort():
    index = pd.concat([SURVEY.dropna(), pd.DataFrame({"year": [1990], "index": [5.0]})])[::-1]
    fit = biomass_dynamic(SURVEY[["year", "catch"]].assign(effort=1), index=index)
    assert fit.estimates == biomass_dynamic(SURVEY).estimates
    assert "not used: 1990" in fit.notes[0]


@pytest.mark.parametrize(
    ("index", "words"),
    [
        (SURVEY.assign(year=SURVEY.year - 100), "no value in any year of the catches"),
        (SURVEY.replace({"year": {2002: 2000}}), "2000 more than once"),
        (SURVEY[["year"]], "The table index has no column 'index'"),
        (SURVEY.assign(index=-1), "In the index table"),
    ],
)
def test_refusals_of_a_separate_index(index, words):
    with pytest.raises(InputError, match=words):
        biomass_dynamic(STOCK, index=index)


def test_an_index_with_gaps():
    index = (0.03 * STOCK.biomass).where(STOCK.year % 3 == 0)
    fit = biomass_dynamic(by_year(catch=STOCK.catch, index=index))
    assert [fit.r, fit.carrying_capacity, fit.q, fit.n_points] == pytest.approx(
        [0.4, 1000, 0.03, 8]
    )
    assert fit.effort_msy is None


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_its_own_start_at_any_scale_and_depletion(seed):
    random, model = np.random.default_rng(seed), ["schaefer", "fox"][seed % 2]
    r, k, years = random.uniform(0.1, 1.2), 10 ** random.uniform(0, 8), random.integers(12, 45)
    turns = [0, years * random.uniform(0.3, 0.9), years]
    effort = np.interp(np.arange(years), turns, [0.1, 1, 0.3]) * min(
        r * random.uniform(0.5, 1.6), 0.9
    )
    fit = biomass_dynamic(fished(effort, r, k, 1, model), model=model, first_b_over_k=1)
    assert [fit.r, fit.carrying_capacity, fit.q] == pytest.approx([r, k, 1], rel=1e-5)


def test_the_fit_and_its_limits_agree_with_a_dense_grid():
    r, k = np.meshgrid(np.linspace(0.25, 0.8, 500), np.linspace(600, 1300, 500))
    biomass, logs = k, []
    for catch, index in zip(SURVEY.catch, SURVEY["index"], strict=True):
        logs += [] if np.isnan(index) else [np.log(index / biomass)]
        biomass = np.maximum(biomass + r * biomass * (1 - biomass / k) - catch, 1e-9)
    squares = np.var(logs, axis=0) * 13
    inside = squares <= squares.min() * (1 + stats.f.ppf(0.95, 1, 10) / 10)
    fit = biomass_dynamic(SURVEY, first_b_over_k=1)
    assert fit.index_error**2 * 10 <= squares.min()
    for name, values in {"r": r, "carrying_capacity": k, "msy": r * k / 4}.items():
        limits = [fit.estimates[f"{name}_{end}"] for end in ("lower", "upper")]
        assert limits == pytest.approx([values[inside].min(), values[inside].max()], rel=0.01)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sd", [0.01, 0.1])
def test_a_steady_decline_is_named(seed, sd):
    effort = FISHING_DOWN * np.random.default_rng(seed).lognormal(0, sd, 15)
    data = fished(FISHING_DOWN).assign(effort=effort)
    assert warned(biomass_dynamic(data), "cannot separate r from K")
    fit = biomass_dynamic(data, first_b_over_k=1)
    assert warned(fit, "cannot separate r from K")
    pairs = fit.plausible_pairs
    assert fit.on_ridge and pairs.r.max() > 4 * pairs.r.min()
    assert pairs.carrying_capacity_lower.is_monotonic_decreasing


def test_equilibrium_fits_overestimate_what_the_dynamic_fit_finds():
    stock = fished(FISHING_DOWN)
    assert biomass_dynamic(stock).msy == pytest.approx(100)
    for model in ("schaefer", "fox"):
        fit = surplus_yield(stock, model=model)
        assert fit.msy > 130
        assert warned(fit, "biomass_dynamic")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (by_year(catch=FISHING_DOWN**1.2, effort=FISHING_DOWN), "any size"),
        (datasets.load("red_snapper"), "any size"),
        (datasets.load("java_trawl"), "end of the range"),
    ],
)
def test_a_fit_that_the_data_do_not_bound_gives_no_msy(data, words):
    fit = biomass_dynamic(data, first_b_over_k=1)
    assert (fit.msy, fit.r, fit.carrying_capacity, fit.b_over_b_msy, fit.projection) == (None,) * 5
    assert words in fit.absent["msy"]


def test_the_projection_settles_where_growth_equals_the_catch():
    fit = biomass_dynamic(STOCK, future_catch=75, years_ahead=200)
    last = fit.projection.iloc[-1]
    assert [last.year, last.biomass, fit.projected_b_over_b_msy] == pytest.approx([2225, 750, 1.5])
    assert last.lower < 750 < last.upper
    assert fit.collapse_year is None


def test_a_catch_that_cannot_be_taken_is_named():
    fit = biomass_dynamic(STOCK, future_catch=500)
    assert fit.collapse_year == 2026
    assert warned(fit, "exhausts the stock in 2026")
    assert (fit.projection.biomass[2:] == 0).all()
    assert warned(biomass_dynamic(STOCK, future_catch=110), "above MSY")


def test_a_year_left_out_keeps_its_catch():
    spoiled = STOCK.assign(effort=STOCK.effort.mask(STOCK.year == 2010, 5))
    assert biomass_dynamic(spoiled, excluded=[2010]).msy == pytest.approx(100)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (STOCK.drop(index=5), "from 2004 to 2006"),
        (STOCK.assign(catch=STOCK.catch.mask(STOCK.year == 2003)), "missing in 2003"),
        (STOCK.drop(columns="effort"), "measure of abundance.*--set index=FILE"),
        (STOCK[:4], "at least 5"),
        (SURVEY.assign(catch=0), "Every catch is zero"),
        (SURVEY.assign(index=2), "2 in every year"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(InputError, match=words):
        biomass_dynamic(data)
