import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit
from scipy.stats import t as student

import fishwidgets
from tests.drawn.bands import delta_band, fitted_band, has_band, line_band
from tests.drawn.marks import drawn, same


def von_bertalanffy(age, linf, k, t0=0, amplitude=0, summer_point=0):
    season = amplitude / (2 * np.pi) * np.sin(2 * np.pi * (age - summer_point))
    return linf * (1 - np.exp(-k * (age - t0 + season)))


def check_criterion(panel, fit, name, best_of):
    criterion = fit.tables["criterion"]
    panel.has_line(None, criterion.linf, criterion[name])
    panel.has_line("Best value", fit.best_linf, best_of(criterion[name]))
    panel.has_line("Value in use", fit.linf, getattr(fit, name))


def test_growth_fit():
    widget = fishwidgets.GrowthFit(example="pollock_growth", first_age=3, excluded=[7])
    with drawn(widget) as (fit, curve, residuals):
        points = fit.tables["points"]
        curve.has_points(points.age, points.length, points.used, points.age == 7)
        curve.has_curve("Fitted curve", lambda age: von_bertalanffy(age, fit.linf, fit.k, fit.t0))
        curve.has_level("Asymptotic length L∞", fit.linf)
        used = points[points.used]
        band = fitted_band(von_bertalanffy, used.age, used.length, [fit.linf, fit.k, fit.t0])
        has_band(curve, lambda age: band(age).clip(min=0))
        residuals.has_points(points.age, points.residual, points.used, points.age == 7)
        residuals.has_level(None, 0)


def test_growth_fit_to_weights():
    with drawn(fishwidgets.GrowthFit(example="tuna_size_at_age", b=3.3)) as (fit, curve, residuals):
        points = fit.tables["points"]
        curve.has_points(points.age, points.weight, points.used)
        curve.has_curve(
            "Fitted curve", lambda age: fit.winf * von_bertalanffy(age, 1, fit.k, fit.t0) ** 3.3
        )
        curve.has_level("Asymptotic weight W∞", fit.winf)
        band = fitted_band(von_bertalanffy, points.age, points.weight ** (1 / 3.3), [40, 0.15, 0])
        has_band(curve, lambda age: band(age).clip(min=0) ** 3.3)
        residuals.has_points(points.age, points.weight - points.fitted, points.used)
        residuals.has_level(None, 0)


def check_size_and_rate(sizes, rates, label, size):
    sizes.has_curve(label, size)
    rates.has_curve(label, lambda age: (size(age + 1e-6) - size(age - 1e-6)) / 2e-6, within=1e-6)


def test_growth_curve():
    widget = fishwidgets.GrowthCurve(
        linf=30,
        k=0.5,
        t0=-0.2,
        winf=400,
        age=2,
        length=15,
        weight=200,
        linf_2=25,
        k_2=0.8,
        t0_2=-0.1,
    )
    with drawn(widget) as (values, lengths, weights, length_rates, weight_rates):
        check_size_and_rate(
            lengths, length_rates, "Curve", lambda t: von_bertalanffy(t, 30, 0.5, -0.2)
        )
        check_size_and_rate(
            lengths, length_rates, "Second curve", lambda t: von_bertalanffy(t, 25, 0.8, -0.1)
        )
        check_size_and_rate(
            weights, weight_rates, "Curve", lambda t: 400 * von_bertalanffy(t, 1, 0.5, -0.2) ** 3
        )
        lengths.has_line("Read off", [2, values.age_at_length], [values.length_at_age, 15])
        weights.has_line("Read off", [2, values.age_at_weight], [values.weight_at_age, 200])


def test_growth_curve_with_seasons():
    with drawn(fishwidgets.GrowthCurve(example="halfbeak_ages")) as (values, lengths, rates):
        check_size_and_rate(
            lengths, rates, "Curve", lambda t: von_bertalanffy(t, 32.6, 0.581, -1.034, 0.685, 0.253)
        )
        lengths.has_line("Read off", 1, values.length_at_age)


def test_von_bertalanffy_plot():
    with drawn(fishwidgets.VonBertalanffyPlot(weighted=False)) as (fit, plot, criterion):
        points = fit.tables["points"]
        plot.has_points(points.age, -np.log(1 - points.length / fit.linf), points.used)
        plot.has_curve("Regression", lambda age: fit.k * (age - fit.t0))
        has_band(plot, line_band(points.age, points.ordinate))
        check_criterion(criterion, fit, "r2", np.nanmax)


@pytest.mark.parametrize(
    ("example", "size", "power"),
    [("yellowfin_ages", "length", 1), ("tuna_size_at_age", "weight", 1 / 3)],
)
def test_ford_walford(example, size, power):
    with drawn(fishwidgets.FordWalford(example=example)) as (fit, panel):
        points = fit.tables["points"]
        panel.has_points(points[size] ** power, points[f"next_{size}"] ** power, points.used)
        panel.has_curve("Regression", lambda x: fit.intercept + fit.slope * x)
        panel.has_curve("No growth", lambda x: x)
        symbol, asymptote = ("L∞", fit.linf) if size == "length" else ("W∞", fit.winf)
        panel.has_line(f"Asymptotic {size} {symbol}", asymptote**power, asymptote**power)


def test_seasonal_growth():
    with drawn(fishwidgets.SeasonalGrowth()) as (fit, plot, criterion):
        points, steady = fit.tables["points"], (fit.linf, fit.k, fit.t0)
        plot.has_points(points.age, points.length, points.used)
        plot.has_curve(
            "Seasonal", lambda age: von_bertalanffy(age, *steady, fit.amplitude, fit.summer_point)
        )
        plot.has_curve("No seasons", lambda age: von_bertalanffy(age, *steady))
        band = fitted_band(
            lambda age, *rest: -np.log(1 - von_bertalanffy(age, 1, *rest)),
            points.age,
            -np.log(1 - points.length / fit.linf),
            [0.6, -1, 0.7, 0.25],
        )
        has_band(plot, lambda age: fit.linf * (1 - np.exp(-band(age))))
        check_criterion(criterion, fit, "r2", np.nanmax)


@pytest.mark.parametrize("example", ["surgeonfish_tags", "queen_parrotfish_tags"])
def test_gulland_holt(example):
    with drawn(fishwidgets.GullandHolt(example=example)) as (fit, panel):
        points = fit.tables["points"]
        panel.has_points(points.mean_size, points.growth_per_year, points.used)
        panel.has_curve("Fitted line", lambda length: fit.k * (fit.linf - length))
        panel.has_line("Asymptotic length L∞", fit.linf, 0)
        if fit.forced:
            has_band(panel, lambda length: np.outer([fit.k_lower, fit.k_upper], fit.linf - length))
        else:
            has_band(panel, line_band(points.mean_size, points.growth_per_year))


def test_gulland_holt_with_temperature():
    with drawn(fishwidgets.GullandHolt(with_temperature=True)) as (fit, plot, effect):
        points = fit.tables["points"]
        plot.has_points(points.mean_size, points.growth_per_year, points.used)
        plot.has_curve("At the annual mean", lambda length: fit.k * (fit.linf - length))
        plot.has_line("Asymptotic length L∞", fit.linf, 0)
        both = [points.mean_size, fit.sample.temperature - 26]
        band = fitted_band(
            lambda x, a, b, c: a + b * x[0] + c * x[1], both, points.growth_per_year, [1] * 3
        )
        has_band(plot, lambda length: band([length, 0 * length]))
        slopes = [fit.temperature_slope_lower, fit.temperature_slope_upper]
        has_band(effect, lambda degrees: np.sort(np.outer(slopes, degrees - 26), axis=0), None)
        excess = points.growth_per_year - fit.k * (fit.linf - points.mean_size)
        effect.has_points(fit.sample.temperature, excess, points.used)
        effect.has_curve(
            "Temperature effect", lambda degrees: fit.temperature_slope * (degrees - 26)
        )


def test_munro():
    with drawn(fishwidgets.Munro()) as (fit, plot, criterion):
        points = fit.tables["points"]
        plot.has_points(points.length_release, points.k, points.used)
        plot.has_level("Mean K", fit.k)
        limits = student.interval(0.95, len(points) - 1, points.k.mean(), points.k.sem())
        has_band(plot, lambda ends: np.outer(limits, [1, 1]))
        check_criterion(criterion, fit, "cv", np.nanmin)


def test_fabens():
    with drawn(fishwidgets.Fabens(example="surgeonfish_tags")) as (fit, curve, residuals):
        points = fit.tables["points"]
        start = -np.log(1 - points.length_release / fit.linf) / fit.k
        end = start + points.days / 365
        curve.has_strokes(
            "From release",
            np.column_stack([start, end]),
            points[["length_release", "length_recapture"]],
        )
        curve.has_points(end, points.length_recapture, points.used)
        curve.has_curve("Fitted curve", lambda age: von_bertalanffy(age, fit.linf, fit.k))
        found = curve_fit(
            lambda first, linf, k: linf - (linf - first) * np.exp(-k * points.days / 365),
            points.length_release,
            points.length_recapture,
            [20, 0.5],
        )
        has_band(curve, delta_band(von_bertalanffy, *found, len(points) - 2))
        residuals.has_points(points.length_release, points.residual, points.used)
        residuals.has_level(None, 0)


@pytest.mark.parametrize("weighting", ["none", "fish"])
def test_powell_wetherall(weighting):
    with drawn(fishwidgets.PowellWetherall(weighting=weighting, excluded=[17])) as (fit, panel):
        points = fit.tables["points"]
        panel.has_points(
            points.length_lower,
            points.mean_length - points.length_lower,
            points.used,
            points.length_mid == 17,
        )
        panel.has_curve("Fitted line", lambda length: (fit.linf - length) / (1 + fit.z_over_k))
        panel.has_line("Asymptotic length L∞", fit.linf, 0)
        if weighting != "none":
            used = points[points.used]
            panel.has_curve("Unweighted", np.poly1d(np.polyfit(used.length_lower, used.excess, 1)))


def check_dated_bars(panel, label, values):
    """`values` are by lower length and date. Bars may be of any scale, but all of the same."""
    cells = values.stack().loc[lambda cell: cell != 0]
    dates = pd.to_datetime(cells.index.get_level_values(1))
    start, end, bottom, top = panel.rectangles(label)
    same(start, dates.year + (dates.day_of_year - 1) / (365 + dates.is_leap_year), within=1e-12)
    same(bottom, cells.index.get_level_values(0))
    same(top - bottom, values.index[1] - values.index[0])
    scale = np.abs(end - start).max() / cells.abs().max()
    same(end - start, scale * cells)
    return scale


def check_peaks(panel, fit):
    scores = fit.tables["restructured"].set_index("length_lower")
    scale = check_dated_bars(panel, "Peaks", scores.clip(lower=0))
    same(check_dated_bars(panel, "Troughs", scores.clip(upper=0)), scale)


def check_cohorts(panel, fit):
    """Every point is of a cohort born at the anchor, a whole number of years from the others."""
    times, lengths = panel.line("Growth curve")
    times, lengths = times[np.isfinite(lengths)], lengths[np.isfinite(lengths)]

    def clock(time):
        return time + (fit.amplitude or 0) / (2 * np.pi) * np.sin(
            2 * np.pi * (time - (fit.summer_point or 0))
        )

    born = clock(times) + np.log(1 - lengths / fit.linf) / fit.k - clock(fit.t_anchor)
    same(born, born.round(), within=1e-10)
    assert len(set(born.round())) >= 3


@pytest.mark.parametrize("seasons", [{}, {"amplitude": 0.6, "summer_point": 0.3}])
def test_elefan(seasons):
    with drawn(fishwidgets.Elefan(**seasons)) as (fit, panel):
        check_peaks(panel, fit)
        check_cohorts(panel, fit)
        for time, name in panel.x_names().items():
            month = pd.to_datetime(name, format="%b\n%Y")
            same(time, month.year + (month.month - 1) / 12)


def test_elefan_raw_counts_and_k_scan():
    counts = (
        fishwidgets.LengthFrequency(example="white_goby")
        .result.tables["counts"]
        .set_index("length_lower")
    )
    with drawn(fishwidgets.Elefan(bars="raw", scan="k")) as (fit, samples, scan):
        check_dated_bars(samples, "Fish, scaled in each sample", counts / counts.max())
        check_cohorts(samples, fit)
        scan.has_line("At the best start", fit.tables["scores"].k, fit.tables["scores"].rn)
        scan.has_line("This curve", fit.k, fit.rn)


def test_elefan_surface():
    with drawn(fishwidgets.Elefan(scan="surface")) as (fit, samples, surface):
        check_peaks(samples, fit)
        check_cohorts(samples, fit)
        scores = fit.tables["scores"].pivot(index="k", columns="linf", values="rn")
        linf, k, rn = surface.mesh()
        # The scan rounds its trial values to four digits, and the cells are evenly spaced.
        np.testing.assert_allclose((linf[:-1] + linf[1:]) / 2, scores.columns, rtol=5e-4)
        np.testing.assert_allclose(np.sqrt(k[:-1] * k[1:]), scores.index, rtol=5e-4)
        same(rn, scores)
        surface.has_line("This curve", fit.linf, fit.k)


def check_refits(panel, fit):
    panel.has_line("Refits", fit.joint_draws.linf, fit.joint_draws.k)
    panel.has_curve("Same growth index", lambda linf: 10**fit.phi_prime / linf**2)
    panel.has_line("This curve", fit.linf, fit.k)


def test_elefan_refits():
    with drawn(fishwidgets.Elefan(search="grid", resamples=20)) as (fit, samples, refits):
        check_peaks(samples, fit)
        check_cohorts(samples, fit)
        check_refits(refits, fit)
