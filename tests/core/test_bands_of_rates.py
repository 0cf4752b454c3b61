"""The 95% bands of mortality, abundance and production, against calculations of their own."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

from fishwidgets import datasets
from fishwidgets.core import abundance, mortality, production
from fishwidgets.core.regression import fit_line


def line_band(x, y, at):
    """The textbook formula."""
    slope, intercept = np.polyfit(x, y, 1)
    sd = np.std(y - intercept - slope * x, ddof=2)
    reach = np.sqrt(1 / len(x) + (at - x.mean()) ** 2 / (len(x) * x.var()))
    return intercept + slope * at + np.outer([-1, 1], stats.t.ppf(0.975, len(x) - 2) * sd * reach)


def curve_band(curve, x, y, start, at):
    """scipy's fit, with the delta method by finite differences."""
    best, covariance = optimize.curve_fit(curve, x, y, start, xtol=1e-13, ftol=1e-13)
    slopes = optimize.approx_fprime(best, lambda values: curve(at, *values), 1e-7 * np.abs(best))
    se = np.sqrt(np.diag(slopes @ covariance @ slopes.T))
    return curve(at, *best) + np.outer([-1, 1], stats.t.ppf(0.975, len(y) - len(best)) * se)


def counting_reach(x, count, at):
    """Of a Poisson regression that fits exactly."""
    centre = np.average(x, weights=count)
    return 1.96 * np.sqrt(1 / count.sum() + (at - centre) ** 2 / (count @ (x - centre) ** 2))


def test_a_line_far_from_the_origin():
    year, y = np.arange(2000.0, 2008), np.array([1, 3, 2, 5, 4, 7, 8, 7.0])
    assert fit_line(year, y).band(year) == approx(line_band(year, y, year))


def test_poisson_fits_by_age_and_by_period():
    time, count = np.arange(3.0, 9), np.array([97, 48, 24, 12, 6, 3.0])
    by_age = mortality.catch_curve(
        pd.DataFrame({"age": time, "count": count}), first_age=3, last_age=8, estimator="poisson"
    )
    tags = mortality.tag_returns(
        pd.DataFrame({"period": time, "count": count}), released=1000, estimator="poisson"
    )
    for fit, (lower, upper) in ((by_age, by_age.chosen_line.band(time)), (tags, tags.band(time))):
        assert (upper + lower) / 2 == approx(fit.fitted)
        assert (upper - lower) / 2 == approx(counting_reach(time, np.exp(fit.fitted), time), 1e-4)


def test_the_poisson_fit_by_length():
    lower = np.arange(10.0, 31)
    count = np.round(-np.diff(2000 * (1 - lower / 50) ** 3))
    data = pd.DataFrame({"length_lower": lower[:-1], "count": count})
    fit = mortality.length_catch_curve(
        data, linf=50, k=0.3, first_length=10, last_length=30, equation="poisson"
    )
    low, high = fit.line.band(fit.relative_age)
    assert (high - low) / 2 == approx(
        counting_reach(fit.relative_age, count, fit.relative_age), 0.01
    )


def test_mortality_against_effort():
    data, at = datasets.load("yellowstripe_scad_effort"), np.array([0, 5.0])
    fit = mortality.effort_mortality(data)
    assert fit.band(at) == approx(line_band(fit.effort, fit.observed_z, at))


def test_removals_against_the_information_of_their_multinomial():
    estimate = abundance.removal(datasets.load("simulated_passes"))

    def log_catches(values):
        return np.log(values[0] * stats.geom.pmf([1, 2, 3, 4], values[1]))

    best = np.array([estimate.n0, estimate.p])
    mean, slopes = np.exp(log_catches(best)), optimize.approx_fprime(best, log_catches)
    of_catches, by = np.diag(mean) - np.outer(mean, mean) / estimate.n0, slopes * mean[:, None]
    covariance = np.linalg.inv(by.T @ np.linalg.solve(of_catches, by))
    reach = 1.96 * np.sqrt(np.diag(slopes @ covariance @ slopes.T))
    assert np.log(estimate.band / mean) == approx(np.outer([-1, 1], reach), 1e-3)


def test_recruitment():
    data = datasets.load("false_trevally_recruitment")
    spawners, recruits, at = (
        data.spawners.to_numpy(),
        data.recruits.to_numpy(),
        np.array([9e2, 2e3]),
    )
    ricker = production.stock_recruitment(data, model="ricker")
    expected = at * np.exp(line_band(spawners, np.log(recruits / spawners), at))
    assert ricker.band(at) == approx(expected)

    # With little scatter, the profile likelihood and the delta method agree.
    recruits = np.random.default_rng(0).lognormal(0, 0.01, len(data)) / (0.002 + 1.5 / spawners)
    fit = production.stock_recruitment(data.assign(recruits=recruits))
    expected = curve_band(
        lambda p, a, b: -np.log(a + b / p), spawners, np.log(recruits), (0.002, 1.5), at
    )
    assert np.log(fit.band(at)) == approx(expected, abs=2e-4)


@pytest.mark.parametrize(("model", "scale"), [("schaefer", np.asarray), ("fox", np.log)])
def test_domed_yield_curves(model, scale):
    data = datasets.load("java_trawl")
    effort, at = data.effort.to_numpy(), np.array([700, 1200.0])
    fit = production.surplus_yield(data, model=model, regression="ols")
    assert scale(fit.rate_band(at)) == approx(line_band(effort, scale(data.catch / effort), at))


def test_the_asymptotic_yield_curve():
    data, at = datasets.load("gulf_of_thailand_trawl"), np.array([2, 9.0])
    fit = production.surplus_yield(data, model="asymptotic", asymptote="least_squares")
    expected = curve_band(
        lambda f, top, a: top * -np.expm1(-a * f), data.effort, data.catch, (700, 0.4), at
    )
    assert at * np.array(fit.rate_band(at)) == approx(expected, 1e-4)


def test_the_parabola_on_mortality():
    data, at = datasets.load("simulated_catch_on_z"), np.array([0.8, 1.6])
    expected = curve_band(lambda z, *b: np.polyval(b, z), data.z, data.catch, (-600, 2e3, -1e3), at)
    assert production.csirke_caddy(data).band(at) == approx(expected, 1e-4)


def test_schnute():
    fit = production.schnute(datasets.load("simulated_pulse_fishing"), pairs="independent")
    means = fit.pairs[["mean_effort", "mean_catch_rate"]].to_numpy().T
    expected = curve_band(
        lambda x, r, q, b: r - q * x[0] - b * x[1], means, fit.change[1:], (0.6, 1e-3, 0.6), means
    )
    assert np.array(fit.change_band)[:, 1:] == approx(expected, abs=1e-6)
    lower, upper = fit.yield_band(np.array([fit.effort_msy]))
    assert (upper - lower) / 2 == approx(stats.t.ppf(0.975, fit.n_points - 3) * fit.msy_se)


def test_the_logistic_curve():
    data = datasets.load("lizardfish_invasion")
    fit = production.logistic_growth(data, b_inf=80, estimator="regression")
    straight = line_band(fit.year[fit.used], fit.ordinate[fit.used], fit.year)
    assert fit.band(fit.year) == approx(80 / (1 + np.exp(straight[::-1])))


def test_the_index_of_a_dynamic_model_agrees_with_the_delta_method():
    data = datasets.load("simulated_survey")
    fit = production.biomass_dynamic(data, first_b_over_k=1)

    def log_index(rows, r, capacity, q):
        biomass = [capacity]
        for catch in data.catch[:-1]:
            biomass.append(biomass[-1] * (1 + r - r * biomass[-1] / capacity) - catch)
        return np.log(q * np.array(biomass))[rows.astype(int)]

    rows, start = np.flatnonzero(fit.used), (fit.r, fit.carrying_capacity, fit.q)
    lower, upper = curve_band(log_index, rows, np.log(fit.abundance.index[rows]), start, rows)
    assert np.diff(np.log(fit.fitted_band), axis=0)[0, rows] == approx(upper - lower, 0.1)
