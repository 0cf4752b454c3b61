from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.production import stock_recruitment
from tests.core.production_stocks import by_year
from tests.reference import check
from tests.results import warned

BREAM, TREVALLY = map(datasets.load, ["sea_bream_recruitment", "false_trevally_recruitment"])
SPAWNERS = np.linspace(20, 900, 12)
CURVES = {
    "beverton_holt": (0.002, 0.25, 1 / (0.002 + 0.25 / SPAWNERS)),
    "ricker": (4, 0.003, 4 * SPAWNERS * np.exp(-0.003 * SPAWNERS)),
}


def test_sea_bream():
    fit = stock_recruitment(BREAM, excluded=[1956], at_spawners=10, estimator="regression")
    check(
        "pauly-9.1",
        r2=fit.r2,
        alpha=fit.alpha,
        beta=fit.beta,
        recruits_harmonic=fit.predicted,
        recruits_arithmetic=fit.predicted_mean,
    )
    assert warned(fit, "limits of β include zero")
    assert fit.beta_lognormal == 0
    assert 1 / fit.alpha_lognormal == pytest.approx(stats.gmean(BREAM.recruits[:-1]))


def test_rickers_first_form():
    fit = stock_recruitment(TREVALLY, model="ricker", virgin_spawners=2660)
    check(
        "pauly-9.2-first-form",
        r2=fit.r2,
        alpha=fit.alpha,
        beta=fit.beta,
        spawners_at_max=fit.spawners_at_max,
        max_recruits=fit.max_recruits,
        recruits_per_spawner_virgin=fit.replacement_slope,
        # The book divides by the rounded ratio.
        recruits_rescaled=fit.years.recruits_as_spawners * fit.replacement_slope / 0.05188,
    )
    assert fit.ricker_a == pytest.approx(2.838, abs=5e-4)


def test_rickers_second_form():
    rescaled = TREVALLY.assign(
        recruits=[4606.8, 5628.4, 2660, 3893.6, 1750.2, 298.77, 1069.8, 171.55]
    )
    fit = stock_recruitment(rescaled, model="ricker", same_units=True)
    assert fit.mean_factor == pytest.approx(1.12947, abs=5e-6)
    # The book's program has 1.1518 for ln(10)/2.
    factor = fit.mean_factor ** (1.1518 / (np.log(10) / 2))
    recruits = fit.curve([10, 100])
    check(
        "pauly-9.2-second-form",
        r2=fit.r2,
        a=fit.ricker_a,
        replacement=fit.replacement,
        am_over_gm=factor,
        recruits_gm=recruits,
        recruits_am=recruits * factor,
    )


@pytest.mark.parametrize("model", CURVES)
def test_a_known_curve_is_recovered(model):
    alpha, beta, recruits = CURVES[model]
    fit = stock_recruitment(
        by_year(spawners=SPAWNERS, recruits=recruits), model=model, same_units=True
    )
    assert [fit.alpha, fit.beta, fit.alpha_lognormal, fit.beta_lognormal] == pytest.approx(
        [alpha, beta] * 2
    )
    assert fit.curve(fit.replacement) == pytest.approx(fit.replacement)
    assert not fit.warnings


def test_the_lognormal_fit_agrees_with_a_general_solver():
    recruits = CURVES["beverton_holt"][2] * np.random.default_rng(0).lognormal(0, 0.3, 12)
    fit = stock_recruitment(by_year(spawners=SPAWNERS, recruits=recruits))
    expected, _ = optimize.curve_fit(
        lambda p, a, b: -np.log(a + b / p), SPAWNERS, np.log(recruits), [0.002, 0.25]
    )
    assert [fit.alpha_lognormal, fit.beta_lognormal] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("data", "model", "words"),
    [
        (BREAM, "beverton_holt", "β is negative or zero (-0.3467)"),
        (by_year(spawners=SPAWNERS, recruits=SPAWNERS**1.3), "beverton_holt", "α is negative"),
        (by_year(spawners=SPAWNERS, recruits=SPAWNERS**1.3), "ricker", "β is negative"),
    ],
)
def test_a_negative_parameter_gives_no_curve(data, model, words):
    fit = stock_recruitment(
        data, model=model, at_spawners=10, same_units=True, estimator="regression"
    )
    assert (fit.alpha, fit.beta, fit.max_recruits, fit.predicted, fit.replacement) == (None,) * 5
    assert warned(fit, words)
    assert "no meaning" in fit.absent["beta"]


def case(name):
    data = pd.read_csv(Path(__file__).parents[1] / "cases" / "defaults" / f"{name}.csv")
    return data.set_axis(["year", "spawners", "recruits"], axis=1)


def test_noisy_recruits_give_the_lognormal_fit_with_the_limits_of_a_dense_grid():
    data = case("recruits_noisy")
    fit = stock_recruitment(data)
    assert stock_recruitment(data, estimator="regression").alpha is None
    assert [fit.alpha, fit.beta] == pytest.approx([0.00102, 0.154], rel=0.005)
    assert not fit.warnings
    alpha, beta = np.meshgrid(np.linspace(4e-4, 2e-3, 400), np.linspace(0.05, 0.3, 400))
    squares = sum(
        np.log(row.recruits * (alpha + beta / row.spawners)) ** 2 for row in data.itertuples()
    )
    inside = squares <= squares.min() * (1 + stats.f.ppf(0.95, 1, 23) / 23)
    assert [fit.alpha_lower, fit.alpha_upper, fit.beta_lower, fit.beta_upper] == pytest.approx(
        [alpha[inside].min(), alpha[inside].max(), beta[inside].min(), beta[inside].max()], rel=0.01
    )


def test_recruits_in_step_with_spawners_have_no_ceiling():
    fit = stock_recruitment(by_year(spawners=SPAWNERS, recruits=SPAWNERS**1.3), same_units=True)
    assert (fit.alpha, fit.max_recruits, fit.replacement) == (0, None, None)
    assert warned(fit, "no ceiling")


def test_the_lag_is_given_or_comes_from_the_recruits_age():
    data = case("recruits_by_calendar_year")
    given = stock_recruitment(data, model="ricker", lag=3)
    assert [given.alpha, given.beta] == pytest.approx([4.30, 0.00202], rel=0.002)
    data.attrs["recruit_age"] = 3
    headed = stock_recruitment(data, model="ricker")
    assert headed.estimates == given.estimates
    assert "lag is 3" in headed.notes[0] and not given.notes
    assert stock_recruitment(data, model="ricker", lag=0).alpha == pytest.approx(5.66, abs=0.005)


def test_a_lag_pairs_by_year_across_a_gap():
    recruits = np.append([1, 1], CURVES["ricker"][2][:-2])
    data = by_year(spawners=SPAWNERS, recruits=recruits).drop(index=5)
    fit = stock_recruitment(data, model="ricker", lag=2)
    assert [fit.alpha, fit.beta, fit.n_points] == pytest.approx([4, 0.003, 8])
    listed = np.isfinite(fit.fitted_as_listed)
    assert listed.sum() == 8
    assert fit.fitted_as_listed[listed] == pytest.approx(data.recruits[listed].to_numpy())


def test_recruits_in_another_unit_have_no_replacement():
    fit = stock_recruitment(TREVALLY, model="ricker", same_units=True)
    assert (fit.replacement, fit.ricker_a) == (None, None)
    assert warned(fit, "never replace")


def test_a_year_without_recruits_is_named():
    assert warned(stock_recruitment(TREVALLY.replace({8.9: 0}), model="ricker"), "zero in 1972")


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (BREAM[:2], {}, "at least 3"),
        (BREAM, {"lag": 7}, "recruits 7 years later"),
        (BREAM.assign(spawners=4), {}, "4 in every year"),
        (BREAM.replace({60: 0}), {}, "above 0"),
        (BREAM, {"same_units": True, "virgin_spawners": 100}, "each fixes"),
    ],
)
def test_refusals(data, options, words):
    with pytest.raises(InputError, match=words):
        stock_recruitment(data, **options)


@pytest.mark.parametrize(("top", "is_outside"), [(5, True), (30, False), (100, True)])
def test_a_ricker_top_outside_the_stocks_seen_is_an_extrapolation(top, is_outside):
    spawners = np.linspace(10, 60, 12)
    recruits = 4 * spawners * np.exp(-spawners / top) * np.tile([1.01, 0.99], 6)
    data = pd.DataFrame({"year": range(2000, 2012), "spawners": spawners, "recruits": recruits})
    fit = stock_recruitment(data, model="ricker")
    assert ("extrapolation" in codes(fit.warnings)) == is_outside
