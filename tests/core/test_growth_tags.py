import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit
from scipy.stats import t as student

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.growth import fabens, growth_curve, gulland_holt, munro
from tests.reference import check

SURGEON = datasets.load("surgeonfish_tags")
PARROT = datasets.load("queen_parrotfish_tags")
WARM = {"with_temperature": True, "temperature_mean": 28.5}
SWAPPED = SURGEON.assign(
    length_release=SURGEON.length_recapture, length_recapture=SURGEON.length_release
)
METHODS = pytest.mark.parametrize("method", [gulland_holt, munro, fabens])


def tagged(days, d=1.0):
    release = np.linspace(10, 40, 12)
    days = np.resize(days, 12)
    recapture = (50**d - (50**d - release**d) * np.exp(-0.4 * d * days / 365)) ** (1 / d)
    return pd.DataFrame({"length_release": release, "length_recapture": recapture, "days": days})


def test_gulland_and_holt():
    fit = gulland_holt(SURGEON)
    check("pauly-4.4", r2=fit.r2, linf=fit.linf, k=fit.k)


def test_limits_of_linf_are_where_the_lines_own_limits_meet_zero():
    fit = gulland_holt(SURGEON)
    line, covariance = np.polyfit(fit.mean_size, fit.growth_rate, 1, cov=True)
    for limit, side in (fit.linf_lower, 1), (fit.linf_upper, -1):
        se = ([limit, 1] @ covariance @ [limit, 1]) ** 0.5
        assert np.polyval(line, limit) == pytest.approx(side * student.ppf(0.975, 9) * se)


def test_forced_plot():
    fit = gulland_holt(PARROT, linf=53.5)
    check(
        "pauly-4.5",
        linf_from_lmax=growth_curve(linf=50, k=0.5, lmax=50.8).linf_from_lmax,
        mean_length=fit.points.mean_size,
        growth_per_day=fit.points.growth_per_day,
        x_mean=fit.points.mean_size.mean(),
        y_mean=fit.points.growth_per_day.mean(),
        k=fit.k,
    )
    one = gulland_holt(PARROT[:1], linf=53.5)
    assert (one.k, one.k_se) == (pytest.approx(2.9 / 48 * 365 / (53.5 - 15.45)), None)


def test_extended_plot():
    fit = gulland_holt(SURGEON, **WARM, temperature_summer=29.4, temperature_winter=27.2)
    check(
        "pauly-4.8",
        r2=fit.r2,
        a=fit.intercept / 365,
        b1=fit.slope / 365,
        b2=fit.temperature_slope / 365,
        linf=fit.linf,
        k=fit.k,
        c=fit.amplitude,
        k_forced=gulland_holt(SURGEON, **WARM, linf=20.4).k,
    )
    assert "amplitude" in gulland_holt(SURGEON, **WARM).absent
    assert "fishes' mean" in gulland_holt(SURGEON, with_temperature=True).notes[0]


def test_munro():
    trial, fit = munro(SURGEON, linf=20), munro(SURGEON, linf=19.25)
    check("pauly-4.6-trial", k_mean=trial.k, cv=trial.cv)
    check("pauly-4.6-best", k_mean=fit.k, cv=fit.cv, k=fit.points.k)
    lowest = trial.criterion.loc[trial.criterion.cv.idxmin()]
    assert lowest.linf == trial.best_linf == pytest.approx(19.2578, abs=1e-4)


def test_fabens_matches_scipy():
    def gain(fish, linf, k):
        return (linf - fish[0]) * (1 - np.exp(-k * fish[1] / 365))

    fish, grew = (
        (SURGEON.length_release, SURGEON.days),
        SURGEON.eval("length_recapture - length_release"),
    )
    best, covariance = curve_fit(gain, fish, grew, [20, 0.5])
    fit = fabens(SURGEON)
    assert [fit.linf, fit.k] == pytest.approx(best, rel=1e-5)
    assert [fit.linf_se, fit.k_se] == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)


@METHODS
@pytest.mark.parametrize("d", [1, 0.6])
def test_known_curve_is_recovered_from_lengths_and_weights(method, d):
    data = tagged([1, 2] if method is gulland_holt else [30, 400, 900], d)
    fit = method(data, surface_factor=d)
    assert (fit.linf, fit.k) == pytest.approx((50, 0.4), rel=1e-5)
    assert method(
        data, surface_factor=d, **({} if method is fabens else {"linf": 50})
    ).k == pytest.approx(0.4, rel=1e-5)
    weights = pd.DataFrame(
        {
            "weight_release": data.length_release**3.1,
            "weight_recapture": data.length_recapture**3.1,
            "days": data.days,
        }
    )
    fit = method(weights, b=3.1, surface_factor=d)
    assert (fit.winf, fit.k) == pytest.approx((50**3.1, 0.4), rel=1e-5)


def test_long_times_at_liberty_are_flagged():
    fit = gulland_holt(tagged([1000]))
    assert fit.k < 0.38
    assert "understates their K" in fit.warnings[-1]


@METHODS
def test_a_fish_that_shrank_is_named_and_can_be_left_out(method):
    data = tagged([200, 300])
    data.loc[0, "length_recapture"] = 9.9
    assert "1 fish shrank (released at 10)" in method(data).notes[0]
    data.loc[0, "length_recapture"] = 8.5
    assert "1 fish shrank (released at 10)" in method(data).warnings[0]
    assert method(data, excluded=[10]).linf == pytest.approx(50, rel=0.01)


@pytest.mark.parametrize("method", [gulland_holt, fabens])
def test_a_fish_above_linf_is_named(method):
    data = pd.concat([tagged([200, 300])] * 3, ignore_index=True)
    data.loc[0] = [60, 60, 200]
    fit = method(data)
    said = fit.warnings if 1.15 * fit.linf < 60 else fit.notes
    assert any("above L∞ (1 fish, released at 60)" in text for text in said)


@METHODS
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (SWAPPED, "not swapped"),
        (SURGEON.assign(length_recapture=np.nan), "no recaptures"),
        (SURGEON.assign(days=0), "Days at liberty.*above 0"),
        (SURGEON[:2], "at least 3 recaptured fish"),
        (SURGEON.assign(length_recapture=1.2 * SURGEON.length_release, days=90), "cannot fix L∞"),
        (SURGEON.assign(length_release=10, length_recapture=12, days=90), "cannot fix L∞"),
    ],
)
def test_refusals_of_data(method, data, message):
    with pytest.raises(InputError, match=message):
        method(data)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (munro, {"linf": 18}, "is 18, but the data reach 18"),
        (gulland_holt, {"linf": 12}, "K would be negative"),
        (gulland_holt, {**WARM, "temperature_mean": 10}, "smallest fish shrink"),
        (
            gulland_holt,
            {**WARM, "temperature_summer": 27, "temperature_winter": 29},
            "must lie between",
        ),
    ],
)
def test_refusals_of_settings(method, options, message):
    with pytest.raises(InputError, match=message):
        method(SURGEON, **options)
