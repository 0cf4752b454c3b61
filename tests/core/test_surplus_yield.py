import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.production import surplus_yield
from tests.core.production_stocks import by_year
from tests.reference import check, inputs, recomputed
from tests.results import warned

ANCHOVETA, JAVA, SNAPPER, THAILAND = map(
    datasets.load, ["anchoveta_catch_effort", "java_trawl", "red_snapper", "gulf_of_thailand_trawl"]
)
EFFORT = np.linspace(10, 150, 8)
CURVES = {
    "schaefer": lambda f: f * (2 - 0.01 * f),
    "fox": lambda f: 2 * f * np.exp(-0.0125 * f),
    "asymptotic": lambda f: 100 * (1 - np.exp(-0.02 * f)),
}


def series(catch):
    return by_year(catch=catch, effort=EFFORT)


@pytest.mark.parametrize(
    ("case", "data", "model"), [("pauly-10.1", ANCHOVETA, "schaefer"), ("pauly-10.3", JAVA, "fox")]
)
def test_published_fits(case, data, model):
    fit = surplus_yield(data, model=model)
    check(
        case,
        r2=fit.r2,
        a=fit.intercept,
        b=fit.slope,
        f_opt=fit.effort_msy,
        msy=fit.msy,
        predicted_yield=fit.curve(inputs(case)["effort"]),
    )
    assert warned(fit, "overestimate MSY")


def test_gullands_averaging():
    gm, ols = (
        [surplus_yield(SNAPPER, averaging=years, regression=kind) for years in (1, 2, 3)]
        for kind in ("gm", "ols")
    )
    check(
        "pauly-table-10.2",
        effort_2_years=gm[1].mean_effort[1:],
        effort_3_years=gm[2].mean_effort[2:],
    )
    check(
        "derived-gulland-averaging",
        f_opt_gm=[fit.effort_msy for fit in gm],
        msy_gm=[fit.msy for fit in gm],
        f_opt_ols=[fit.effort_msy for fit in ols],
        msy_ols=[fit.msy for fit in ols],
    )


def test_the_books_trials_of_the_asymptote():
    given = inputs("pauly-12.2")
    fits = [surplus_yield(THAILAND, model="asymptotic", y_inf=y) for y in given["y_inf_trials"]]
    first, last = fits[0], fits[-1]
    check(
        "pauly-12.2",
        effort_intercept=[fit.effort_intercept for fit in fits],
        r2_850=first.r2,
        alpha_850=first.alpha,
        r2_808=last.r2,
        alpha_808=last.alpha,
        f_01=last.effort_01 * last.alpha / given["alpha_rounded"],
        y_01=last.yield_01,
    )
    assert warned(first, "not at the origin")
    assert not warned(last, "not at the origin")


def test_the_asymptote_solved_exactly_and_by_least_squares():
    root = surplus_yield(THAILAND, model="asymptotic")
    squares = surplus_yield(THAILAND, model="asymptotic", asymptote="least_squares")
    fox = surplus_yield(THAILAND, model="fox")
    check(
        "derived-asymptotic-yield",
        root_y_inf=root.y_inf,
        root_alpha=root.alpha,
        root_f_01=root.effort_01,
        nls_y_inf=squares.y_inf,
        nls_alpha=squares.alpha,
        nls_f_01=squares.effort_01,
        fox_f_opt=fox.effort_msy,
        fox_msy=fox.msy,
    )
    assert root.msy is None
    assert "no maximum" in root.absent["msy"]
    start = [recomputed("derived-asymptotic-yield")[key] for key in ("nls_y_inf", "nls_alpha")]
    _, covariance = optimize.curve_fit(
        lambda f, y, alpha: y * (1 - np.exp(-alpha * f)), THAILAND.effort, THAILAND.catch, start
    )
    assert squares.y_inf_se == pytest.approx(covariance[0, 0] ** 0.5, rel=1e-4)


@pytest.mark.parametrize("model", CURVES)
def test_a_known_curve_and_its_economics_are_recovered(model):
    curve = CURVES[model]
    fit = surplus_yield(series(curve(EFFORT)), model=model, price=3, cost=1.5)
    np.testing.assert_allclose(fit.curve(EFFORT), curve(EFFORT), rtol=1e-9)
    best = optimize.minimize_scalar(lambda f: 1.5 * f - 3 * curve(f), (1, 60))
    open_access = optimize.brentq(lambda f: 1.5 * f - 3 * curve(f), 1, 1000)
    assert [fit.effort_mey, fit.mey, fit.yield_mey] == pytest.approx(
        [best.x, -best.fun, curve(best.x)]
    )
    assert [fit.effort_open_access, fit.yield_open_access] == pytest.approx(
        [open_access, curve(open_access)]
    )


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_standard_errors_match_the_scatter_of_simulated_fits(model):
    random, true = np.random.default_rng(1), CURVES[model](EFFORT)
    noise = random.normal(0, 0.03, (300, len(EFFORT)))
    catches = true * np.exp(noise) if model == "fox" else true + noise * EFFORT
    fits = [surplus_yield(series(c), model=model, regression="ols").estimates for c in catches]
    fits = pd.DataFrame(fits)
    for name in ("msy", "effort_msy"):
        assert (fits[f"{name}_se"] ** 2).mean() ** 0.5 == pytest.approx(fits[name].std(), rel=0.12)


@pytest.mark.parametrize("model", CURVES)
@pytest.mark.parametrize("catch", [EFFORT**1.2, 0.3 * EFFORT])
def test_a_catch_rate_that_does_not_fall_gives_no_msy(model, catch):
    fit = surplus_yield(series(catch), model=model, price=1, cost=0.1)
    assert (fit.msy, fit.effort_msy, fit.y_inf, fit.mey) == (None,) * 4
    assert "no meaning" in fit.absent["msy"]
    assert warned(fit, "rises with effort")


def test_a_doubtful_slope_gives_no_limits():
    rate = np.array([1.0, 1.3, 0.8, 1.2, 0.9, 1.1, 0.8, 1.05])
    assert stats.linregress(EFFORT, rate).pvalue > 0.05
    fit = surplus_yield(series(rate * EFFORT))
    assert fit.msy_upper is None
    assert warned(fit, "may be chance")


def test_effort_is_not_averaged_across_a_gap():
    fit = surplus_yield(SNAPPER[SNAPPER.year != 1943], averaging=3)
    assert fit.series.year[~fit.used].tolist() == [1937, 1938, 1944, 1945]
    assert any("from 1942 to 1944" in note for note in fit.notes)


def test_what_is_left_out_is_a_note():
    fit = surplus_yield(JAVA.assign(catch=JAVA.catch.mask(JAVA.year == 1971)), price=1)
    assert "not used: 1971" in fit.notes[0]
    assert "both a price and a cost" in fit.notes[-1]


def test_a_year_left_out_still_counts_in_the_mean_effort():
    assert surplus_yield(SNAPPER, averaging=2, excluded=[1941]).mean_effort[5] == 171
    without = surplus_yield(JAVA[JAVA.year != 1976])
    assert surplus_yield(JAVA, excluded=[1976]).estimates == without.estimates


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (JAVA.replace({"catch": {45: 0}}), {"model": "fox"}, "zero in 1972"),
        (
            by_year(catch=[50, 51, 51.5, 52], effort=[10, 11, 12, 13]),
            {},
            "only ranges from 10 to 13",
        ),
        (JAVA, {"price": 1, "cost": 5}, "never pays"),
        (ANCHOVETA, {}, "extrapolation"),
        (ANCHOVETA, {"model": "asymptotic"}, "no meaning"),
    ],
)
def test_warnings(data, options, words):
    assert warned(surplus_yield(data, **options), words)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (JAVA[:2], {}, "at least 3"),
        (JAVA, {"averaging": 12}, "run of 12"),
        (JAVA, {"averaging": 1.5}, "whole number"),
        (JAVA, {"model": "pella"}, "must be one of"),
        (JAVA, {"excluded": [1900]}, "no such year"),
        (JAVA[::-1], {}, "1976 follows 1977"),
        (JAVA.assign(effort=5), {}, "Effort is 5 in every year"),
        (JAVA.replace({"effort": {513: 0}}), {}, "Effort is 0 in 1972"),
        (JAVA.replace({"catch": {45: -45}}), {}, "at least 0"),
        (THAILAND, {"model": "asymptotic", "y_inf": 790}, "above the largest catch"),
    ],
)
def test_refusals(data, options, words):
    with pytest.raises(InputError, match=words):
        surplus_yield(data, **options)
