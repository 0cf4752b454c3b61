import re

import numpy as np
import pytest

import fishwidgets
from tests.drawn.marks import drawn, same


def check_fit(panel, points, x, left_out, band, label="Fit, with slope −Z"):
    """The points, and a line from the first used to the last. Returns its slope."""
    panel.has_points(points[x], points.ordinate, points.used, left_out)
    ends = points[points.used & np.isfinite(points.ordinate)].sort_values(x).iloc[[0, -1]]
    panel.has_line(label, ends[x], ends.fitted)
    if band is not None:
        along = np.linspace(*ends[x], 25)
        panel.has_band("95% band", along, *band(along))
        same(np.mean(band(ends[x].to_numpy()), axis=0), ends.fitted)
    return np.diff(ends.fitted) / np.diff(ends[x])


@pytest.mark.parametrize("estimator", ["regression", "poisson", "chapman_robson"])
def test_catch_curve(estimator):
    widget = fishwidgets.CatchCurve(example="simulated_aged_sample", estimator=estimator)
    with drawn(widget) as (fit, panel):
        band = None if estimator == "chapman_robson" else fit.chosen_line.band
        same(check_fit(panel, fit.tables["points"], "age", fit.excluded, band), -fit.z)
        if estimator != "regression":
            slope, intercept = np.polyfit(
                fit.age[fit.regressed], np.log(fit.count[fit.regressed]), 1
            )
            same(slope, -fit.z_regression)
            panel.has_curve("Regression", lambda age: intercept + slope * age)


def check_length_curve(panel, fit):
    same(
        check_fit(panel, fit.tables["points"], "relative_age", fit.excluded, fit.line.band), -fit.z
    )
    if fit.equation == "poisson":
        points = fit.tables["points"][fit.pauly_used]
        line = np.polyfit(points.relative_age, np.log(points["count"] / points.time_in_class), 1)
        same(line[0], -fit.z_pauly)
        panel.has_curve("Pauly's regression", np.poly1d(line))


@pytest.mark.parametrize("equation", ["pauly", "sparre", "poisson"])
def test_length_catch_curve(equation):
    with drawn(fishwidgets.LengthCatchCurve(equation=equation, excluded=[17])) as (
        fit,
        curve,
        ogive,
    ):
        assert list(fit.data.mid[fit.excluded]) == [17]
        check_length_curve(curve, fit)
        selection = fit.tables["selection"]
        ogive.has_line("Selection", selection.length_mid, selection.probability.clip(upper=1))
        ogive.has_drop_line("First capture Lc", fit.lc, 0.5)


def test_length_catch_curve_without_m():
    with drawn(fishwidgets.LengthCatchCurve(m=None)) as (fit, curve):
        check_length_curve(curve, fit)


@pytest.mark.parametrize("equation", ["jones", "sparre", "poisson"])
def test_cumulative_catch_curve(equation):
    with drawn(fishwidgets.CumulativeCatchCurve(equation=equation)) as (fit, panel):
        slope = check_fit(
            panel, fit.tables["points"], "abscissa", fit.excluded, None, "Fitted line"
        )
        same(slope, fit.slope)


@pytest.mark.parametrize("sizes", ["observed", "line"])
def test_pseudo_catch_curve(sizes):
    observed = fishwidgets.PseudoCatchCurve().result.tables["points"].mean_length
    with drawn(fishwidgets.PseudoCatchCurve(sizes=sizes)) as (fit, curve, by_depth):
        points = fit.tables["points"]
        same(check_fit(curve, points, "relative_age", fit.excluded, fit.line.band), -fit.z)
        by_depth.has_line(None, points.depth, observed)
        if sizes == "line":
            by_depth.has_line(None, points.depth, 14 * (1 - np.exp(-points.relative_age)))
            depths = np.linspace(points.depth.min(), points.depth.max(), 25)
            by_depth.has_band(None, depths, *fit.size_line.band(depths))


@pytest.mark.parametrize("estimator", ["regression", "poisson"])
def test_tag_returns(estimator):
    with drawn(fishwidgets.TagReturns(estimator=estimator, excluded=[2])) as (fit, panel):
        points = fit.tables["points"]
        same(check_fit(panel, points, "period", points.period == 2, fit.band), -fit.z_per_period)


def check_lengths(panel, estimate):
    lengths = estimate.tables["lengths"]
    panel.has_bars("Not used", lengths.length_mid, lengths["count"])
    panel.has_bars("Used", lengths.length_mid, lengths.count_used)
    whole = lengths[lengths.length_lower >= estimate.l_prime]
    panel.has_line("Steady stock", whole.length_mid, whole.expected)


def test_mean_size_mortality():
    with drawn(fishwidgets.MeanSizeMortality()) as (estimate, lengths, relation):
        check_lengths(lengths, estimate)
        relation.has_curve("For other means", lambda mean: 0.51 * (30.9 - mean) / (mean - 12))
        relation.has_line("This mean", estimate.mean_length, estimate.z)
        relation.has_line("95% limits", estimate.mean_length, [estimate.z_lower, estimate.z_upper])


def test_mean_size_mortality_by_powell():
    with drawn(fishwidgets.MeanSizeMortality(equation="powell")) as (estimate, lengths):
        check_lengths(lengths, estimate)


def test_mean_size_mortality_from_a_weight():
    with drawn(fishwidgets.MeanSizeMortality(example="small_tuna_mean_weight")) as (
        estimate,
        panel,
    ):
        weight, z = panel.line("For other means")
        left = np.exp(-0.5 * (0.95 + 0.8))
        terms = [c * left**n * z / (z + 0.5 * n) for n, c in enumerate((1, -3, 3, -1))]
        same(weight, 10 * sum(terms))
        panel.has_line("This mean", 5, estimate.z)


def hoenig(age):
    return np.exp(1.44) * age**-0.984


def test_maximum_age():
    with drawn(fishwidgets.MaximumAge(age_max=7, age_first_capture=1)) as (estimate, panel):
        panel.has_line("Oldest fish", 7, estimate.z)
        panel.has_curve("Hoenig's line", hoenig)
        ages = panel.has_curve("Hoenig and Lawing", lambda age: 1 / (estimate.c1 * (age - 1)))
        stretch = (7 - 1) / (ages - 1)
        panel.has_band("95% band", ages, estimate.z_lower * stretch, estimate.z_upper * stretch)


def test_maximum_age_of_several_stocks():
    with drawn(fishwidgets.MaximumAge(example="new_caledonia_longevity")) as (estimate, panel):
        stocks = estimate.tables["stocks"]
        panel.has_line("Oldest fish", stocks.age_max, stocks.z)
        panel.has_curve("Hoenig's line", hoenig)


def test_ebert():
    with drawn(fishwidgets.Ebert()) as (estimate, panel):
        year = estimate.tables["year"]
        panel.has_line("Observed", [0.091, 0.909], [9.5, 16.8])
        panel.has_line("Mean of all fish", year.time, year.mean_length)
        panel.has_line("Recruits", year.time, year.recruit_length)
        panel.has_curve(
            "Last year's recruits",
            lambda time: 26.5 - (26.5 - 8) * np.exp(-estimate.k * (time + 1)),
        )


def test_effort_mortality():
    with drawn(fishwidgets.EffortMortality()) as (fit, panel):
        points = fit.tables["points"]
        panel.has_points(points.effort, points.z, points.used)
        ends = panel.has_curve("Fit, with slope q", lambda effort: fit.m + fit.q * effort)
        efforts = np.linspace(*ends, 25)
        panel.has_band("95% band", efforts, *fit.band(efforts))
        panel.has_level("Natural mortality M", fit.m)


def check_estimators(panel, estimate, chosen, z):
    values = estimate.tables["estimators"]
    panel.has_bars(None, range(len(values)), values.m)
    (place,) = np.flatnonzero(values.m == getattr(estimate, f"m_{chosen}"))
    panel.has_bars("Chosen", place, estimate.m)
    panel.has_level("Total mortality Z", z)
    authors = [re.findall(r"\w+", name)[-1].lower() for name in panel.x_names().values()]
    assert authors == [key.split("_")[0] for key in values.estimator]


@pytest.mark.parametrize("estimator", ["pauly_length", "hoenig"])
def test_natural_mortality(estimator):
    widget = fishwidgets.NaturalMortality(example="assumed_life_history", estimator=estimator)
    with drawn(widget) as (estimate, panel):
        check_estimators(panel, estimate, estimator, z=1.84)
