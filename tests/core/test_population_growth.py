import numpy as np
import pytest
from scipy import optimize, stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.production import logistic_growth, potential_yield
from tests.core.production_stocks import by_year
from tests.reference import check, inputs
from tests.results import warned

LIZARDFISH = datasets.load("lizardfish_invasion")


def test_lizardfish():
    fit = logistic_growth(LIZARDFISH, b_inf=80, estimator="regression")
    check("pauly-11.1", r2=fit.r2, r=fit.r, t_inflection=fit.t_inflection)
    assert fit.r_se == pytest.approx(stats.linregress(fit.year, np.log(80 / fit.index - 1)).stderr)


def test_a_known_logistic_curve_is_recovered():
    index = 500 / (1 + np.exp(-0.7 * (np.arange(12) - 6.5)))
    fit = logistic_growth(by_year(index=index).drop(index=4), b_inf=500)
    assert [fit.r, fit.t_inflection] == pytest.approx([0.7, 2006.5])
    np.testing.assert_allclose(fit.curve(2000 + np.arange(12)), index)


def test_years_off_the_curve_are_named():
    fit = logistic_growth(by_year(index=[0, 2, 9, 40, 70, 85]), b_inf=80, estimator="regression")
    assert fit.n_points == 4
    assert warned(fit, "in 2005") and any("2000 cannot be used" in note for note in fit.notes)


def test_the_lognormal_fit_uses_years_above_the_ceiling_and_agrees_with_a_general_solver():
    time = np.arange(14)
    index = 100 / (1 + np.exp(4 - time)) * np.random.default_rng(0).lognormal(0, 0.15, 14)
    fit = logistic_growth(by_year(index=index), b_inf=100)
    expected, covariance = optimize.curve_fit(
        lambda t, r, middle: np.log(100 / (1 + np.exp(r * (middle - t)))),
        time,
        np.log(index),
        [1, 4],
    )
    assert [fit.r, fit.t_inflection - 2000] == pytest.approx(expected, rel=1e-4)
    assert [fit.r_se, fit.t_inflection_se] == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)
    assert index.max() > 100 and fit.n_points == 14 and not fit.warnings
    assert warned(logistic_growth(by_year(index=index), b_inf=60), "too low and r too high")
    assert warned(logistic_growth(by_year(index=index), b_inf=160), "too high and r too low")


@pytest.mark.parametrize(
    ("data", "b_inf", "words"),
    [
        (LIZARDFISH, 2.5, "Raise B∞"),
        (LIZARDFISH[:2], 80, "at least 3"),
        (by_year(index=[9, 5, 2]), 80, "does not grow"),
    ],
)
def test_refusals_of_the_logistic_curve(data, b_inf, words):
    with pytest.raises(InputError, match=words):
        logistic_growth(data, b_inf=b_inf)


def test_r_from_weight():
    both = [
        potential_yield(w_max=2324, w_maturity=243),
        potential_yield(w_max=193, w_maturity=57.9),
    ]
    check(
        "pauly-11.2",
        mean_weight=[one.mean_weight for one in both],
        r=[one.r_from_weight for one in both],
    )


def test_the_rules_side_by_side():
    found = potential_yield(**inputs("pauly-11.3"))
    check(
        "pauly-11.3", yield_gulland=found.yield_gulland, yield_from_weight=found.yield_from_weight
    )
    assert potential_yield(m=0.68, virgin_biomass=500).rules["yield"].tolist() == pytest.approx(
        [68, 170]
    )
    assert not found.warnings


def test_generation_time():
    found = potential_yield(**inputs("pauly-eq-11.13"))
    check("pauly-eq-11.13", r=found.r_from_weight, generation_time=found.implied_generation_time)
    assert any("taken as one year" in note for note in found.notes)


@pytest.mark.parametrize(
    "given", [{"ricker_a": np.log(4)}, {"ricker_alpha": 4}, {"beverton_holt_beta": 0.25}]
)
def test_a_stock_that_quadruples_in_two_years_doubles_in_one(given):
    found = potential_yield(generation_time=2, virgin_biomass=400, **given)
    assert [np.exp(found.r_from_recruitment), found.yield_from_recruitment] == pytest.approx(
        [2, 100 * np.log(2)]
    )


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "No rule"),
        ({"w_max": 10, "w_maturity": 20}, "above the largest"),
        ({"ricker_a": 1, "ricker_alpha": 2}, "only one"),
        ({"ricker_alpha": 0.886}, "above 1"),
        ({"beverton_holt_beta": 1.2}, "below 1"),
    ],
)
def test_refusals_of_potential_yield(given, words):
    with pytest.raises(InputError, match=words):
        potential_yield(**given)
