"""The regressions on sizes at age: von Bertalanffy, Ford-Walford and seasonal."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.growth import ford_walford, seasonal_growth, von_bertalanffy_plot
from tests.reference import check, inputs

CARP = datasets.load("nile_carp_ages")
YELLOWFIN = datasets.load("yellowfin_ages")
TUNA = datasets.load("tuna_size_at_age")
HALFBEAK = datasets.load("halfbeak_ages").eval("age = age_months / 12")


def grown(age, d=1.0, c=0.0, ts=0.0):
    age = np.asarray(age, dtype=float)
    elapsed = age + 0.5 + c * np.sin(2 * np.pi * (age - ts)) / (2 * np.pi)
    return pd.DataFrame({"age": age, "length": 40 * (1 - np.exp(-0.6 * d * elapsed)) ** (1 / d)})


def test_nile_carp():
    trial, best = von_bertalanffy_plot(CARP, linf=55), von_bertalanffy_plot(CARP)
    check(
        "pauly-4.2-unprinted",
        **{f"trial_{name}": getattr(trial, name) for name in ("r2", "k", "t0")},
        **{f"best_{name}": getattr(best, name) for name in ("r2", "k", "t0", "linf")},
    )
    top = trial.criterion.loc[trial.criterion.r2.idxmax()]
    assert (top.linf, top.r2) == pytest.approx((trial.best_linf, best.r2))
    assert "allow for its error" in best.notes[0]
    assert "as exact" in trial.notes[0]


def test_unweighted_plot_matches_scipy():
    fit = von_bertalanffy_plot(CARP, linf=55, weighted=False)
    line = linregress(CARP.age, -np.log(1 - CARP.length / 55))
    assert (fit.k, fit.k_se, fit.r2) == pytest.approx((line.slope, line.stderr, line.rvalue**2))


@pytest.mark.parametrize("case", ["pauly-4.3-special", "pauly-4.3-generalized"])
def test_yellowfin(case):
    fit = ford_walford(YELLOWFIN, surface_factor=inputs(case)["surface_factor"])
    check(case, r2=fit.r2, k=fit.k, linf=fit.linf)


def test_ordinary_ford_walford_matches_scipy():
    fit = ford_walford(YELLOWFIN, regression="ols")
    line = linregress(YELLOWFIN.length[:-1], YELLOWFIN.length[1:])
    assert fit.linf == pytest.approx(line.intercept / (1 - line.slope))
    assert (fit.k, fit.k_se) == pytest.approx((-np.log(line.slope), line.stderr / line.slope))


def test_the_four_tuna_curves():
    by_length = ford_walford(TUNA)
    settings = [(3, 1), (3.3, 1), (3.3, 0.47)]
    fits = [ford_walford(TUNA, size="weight", b=b, surface_factor=d) for b, d in settings]
    # The book's first W∞ is its rounded condition factor times its L∞ cubed, in kg.
    check(
        "pauly-table-8.2-growth",
        skip=["condition_factor"],
        l_inf=by_length.linf,
        w_inf=[1.887e-5 * by_length.linf**3, *(fit.winf / 1000 for fit in fits)],
        k=[fit.k for fit in (by_length, *fits)],
    )


@pytest.mark.parametrize("method", [von_bertalanffy_plot, ford_walford])
@pytest.mark.parametrize("d", [1, 0.6])
def test_known_curve_is_recovered_from_lengths_and_weights(method, d):
    data = grown(np.arange(0.5, 5, 0.5), d)
    fit = method(data, surface_factor=d)
    assert (fit.linf, fit.k, fit.t0) == pytest.approx((40, 0.6, -0.5), rel=1e-6)
    fit = method(data.eval("weight = length ** 3.1"), size="weight", b=3.1, surface_factor=d)
    assert (fit.winf, fit.k, fit.t0) == pytest.approx((40**3.1, 0.6, -0.5), rel=1e-6)


def test_ford_walford_pairs_only_equal_steps():
    fit = ford_walford(grown([1, 2, 2, 3, 5, 6, 7]), excluded=[6])
    assert (fit.linf, fit.k, fit.n_points) == pytest.approx((40, 0.6, 3))
    assert "give no point: 3." in fit.notes[0]
    months = ford_walford(grown(np.arange(1, 14) / 12).round({"age": 2}))
    assert (months.k, months.n_points) == pytest.approx((0.6, 12))


def test_halfbeak():
    fit = seasonal_growth(HALFBEAK, linf=32.6)
    check(
        "pauly-4.7",
        skip=["ts_raw", "c_raw"],
        r2=fit.r2,
        k=fit.k,
        t0=fit.t0,
        ts=fit.summer_point,
        c=fit.amplitude,
    )
    assert fit.winter_point == pytest.approx(fit.summer_point + 0.5)
    check("pauly-4.7-best-linf", linf=seasonal_growth(HALFBEAK).linf)


@pytest.mark.parametrize(("d", "ts"), [(1, 0.1), (1, 0.6), (0.7, 0.9)])
def test_known_seasons_are_recovered(d, ts):
    data = grown(np.arange(1, 40) / 12, d, 0.8, ts)
    fit = seasonal_growth(data, surface_factor=d)
    found = (fit.linf, fit.k, fit.t0, fit.amplitude, fit.summer_point)
    assert found == pytest.approx((40, 0.6, -0.5, 0.8, ts), rel=1e-6)
    np.testing.assert_allclose(fit.points.fitted, data.length, rtol=1e-6)


def test_seasonal_errors_match_the_spread_of_simulated_fits():
    random, clean = np.random.default_rng(7), grown(np.arange(1, 30) / 12, 1, 0.8, 0.4)
    noisy = (40 - (40 - clean.length) * random.lognormal(0, 0.02, len(clean)) for _ in range(200))
    fits = pd.DataFrame(seasonal_growth(clean.assign(length=x), linf=40).estimates for x in noisy)
    for name in ("k", "t0", "amplitude", "summer_point"):
        assert fits[f"{name}_se"].mean() == pytest.approx(fits[name].std(), rel=0.15)


def test_seasonal_warnings():
    ages = np.arange(1, 30) / 12
    assert "shrink in winter" in seasonal_growth(grown(ages, c=1.3), linf=40).warnings[0]
    assert "cannot be told from zero" in seasonal_growth(grown(ages), linf=40).warnings[0]


def test_straight_growth_has_no_best_asymptote_but_takes_a_set_one():
    data = pd.DataFrame({"age": [1, 2, 3, 4], "length": [10, 20, 30, 40]})
    with pytest.raises(InputError, match=r"cannot fix L∞.*Set L∞"):
        von_bertalanffy_plot(data)
    fit = von_bertalanffy_plot(data, linf=50)
    assert fit.best_linf is None
    assert "K rests on your value" in fit.warnings[0]


def test_a_fish_above_linf_can_be_left_out():
    with pytest.raises(InputError, match="is 50, but the data reach 51"):
        von_bertalanffy_plot(CARP, linf=50)
    assert von_bertalanffy_plot(CARP, linf=50, excluded=[4]).n_points == 3


@pytest.mark.parametrize(
    ("method", "data", "options", "message"),
    [
        (von_bertalanffy_plot, CARP.eval("age = 5 - age"), {"linf": 60}, "do not rise"),
        (von_bertalanffy_plot, CARP, {"winf": 900}, "give L∞"),
        (von_bertalanffy_plot, CARP, {"excluded": [9]}, "no such age"),
        (ford_walford, YELLOWFIN.eval("length = age ** 2"), {}, "cannot fix L∞: the slope is 1"),
        (ford_walford, YELLOWFIN.eval("age = 7 - age"), {}, "do not rise"),
        (ford_walford, grown([1, 2, 4, 7, 11]), {}, "equal step"),
        (seasonal_growth, YELLOWFIN, {}, "too few times of the year"),
        (seasonal_growth, grown(np.arange(10) / 2), {}, "too few times of the year"),
        (seasonal_growth, HALFBEAK, {"linf": 26.4}, "at or above L∞"),
        (seasonal_growth, TUNA[["age", "weight"]], {}, "lengths only"),
    ],
)
def test_refusals(method, data, options, message):
    with pytest.raises(InputError, match=message):
        method(data, **options)
