import numpy as np
import pytest
from scipy.stats import norm

import fishwidgets
from fishwidgets.core import LengthFrequency, growth
from tests.drawn.bands import delta_band, drawn_band, fitted_band, has_band
from tests.drawn.marks import drawn, same


def test_growth_fit_of_a_gompertz_curve():
    with drawn(fishwidgets.GrowthFit(model="gompertz")) as (fit, curve, residuals):
        points = fit.tables["points"]
        curve.has_points(points.age, points.length, points.used)
        curve.has_curve(
            "Fitted curve",
            lambda t: fit.final_length * np.exp(-np.exp(fit.rate * (fit.inflexion_age - t))),
        )
        band = fitted_band(
            lambda t, a, r, i: a * np.exp(-np.exp(r * (i - t))),
            points.age,
            points.length,
            [60, 0.4, 1],
        )
        has_band(curve, band)
        curve.has_level("Final size", fit.final_length)
        residuals.has_points(points.age, points.residual, points.used)
        residuals.has_level(None, 0)


@pytest.mark.parametrize("shown", ["von_bertalanffy", "k"])
def test_growth_comparison(shown):
    widget = fishwidgets.GrowthComparison(example="pacific_hake_by_sex", fit_shown=shown)
    data = widget.data

    def curves(fish, linf, k, t0, more_linf, more_t0, more_k=0):
        age, male = fish
        return (linf + male * more_linf) * (
            1 - np.exp(-(k + male * more_k) * (age - t0 - male * more_t0))
        )

    start = [60, 0.3, 0.1, -1, 0.1] if shown == "k" else [60, 0.3, 0.1, -1, 0.1, 0.1]
    band = fitted_band(curves, [data.age, data.group == "male"], data.length, start)
    with drawn(widget) as (fit, lengths, bars):
        for male, (name, label) in enumerate({"female": "95% band", "male": None}.items()):
            own = data[data.group == name]
            lengths.has_line(name, own.age, own.length)
            lengths.has_curve(None, lambda t, m=male: band([t, m]).mean(axis=0), 1e-4)
            has_band(lengths, lambda t, m=male: band([t, m]), label)
        tests, models = fit.tests, fit.models
        shared = tests.chi_square - 2 * tests.degrees_of_freedom
        aic = np.array([0, *shared, *(models.aic[1:] - models.aic[0])])
        assert np.mean(bars.rectangles(None)[2:]) == pytest.approx(-2 if shown == "k" else 0)
        same(bars.rectangles(None)[1], np.minimum(aic - aic.min(), 20))


def test_age_length_key():
    with drawn(fishwidgets.AgeLengthKey()) as (fit, key, histogram):
        shares = fit.key.filter(like="age_").to_numpy()
        rows, columns = np.nonzero(shares)
        bubbles = key.take(None, key.axes.collections)
        same(bubbles.get_offsets(), np.c_[fit.key.length_lower[rows] + 1, columns + 1])
        same(bubbles.get_sizes() / bubbles.get_sizes().max(), shares[rows, columns])
        assert len({bars.get_facecolor() for bars in histogram.axes.patches}) == 9
        counts = shares * fit.key[["count"]].to_numpy()
        for count, up_to in zip(counts.T, counts.cumsum(axis=1).T, strict=True):
            _, _, bottom, top = histogram.rectangles(None)
            same([top - bottom, top], [count[count > 0], up_to[count > 0]])


def test_length_modes():
    widget = fishwidgets.LengthModes(example="heming_pike")
    data = widget.data
    with drawn(widget) as (fit, panel):
        modes = fit.tables["modes"]
        mean, sd, fish = modes[["mean_length", "sd", "count"]].to_numpy().T[:, :, None]
        panel.has_bars("Counted", data.mid, data.total)
        x, y = panel.line("Each mode").reshape(2, 5, -1)
        same(y, np.where(np.isnan(y), np.nan, 2 * fish * norm.pdf(x, mean, sd)))
        panel.has_curve("All modes", lambda x: (2 * fish * norm.pdf(x, mean, sd)).sum(axis=0))
        panel.has_line("Peak", mean.ravel(), (2 * fish * norm.pdf(0, 0, sd)).ravel())
        panel.has_line("Fit started here", [23, 33, 41, 51, 61], 0.97 * panel.axes.get_ylim()[1])
        assert np.all(np.diff(drawn_band(panel)[1:], axis=0) >= 0)


def test_the_band_of_one_mode_is_that_of_a_normal_sample():
    edges = np.arange(10, 30.1, 0.25)
    counts = np.round(np.diff(norm.cdf(edges, 20, 2)) * 5000)
    mixture = growth.length_modes(LengthFrequency(10, 0.25, counts), modes=1).shown.mixture
    covariance = np.diag([1, 0.5]) * mixture.sds[0] ** 2 / counts.sum()
    band = delta_band(norm.pdf, [*mixture.means, *mixture.sds], covariance, np.inf)
    x = np.linspace(16, 24, 9)
    same(np.diff(mixture.band(x), axis=0), np.diff(band(x), axis=0), within=3e-3)


def test_length_modes_peeled():
    page = fishwidgets.LengthModes(
        example="white_goby", step="peel", sample=3, line_from=8, line_to=14
    )
    data = page.data
    with drawn(page) as (_, counts, ratios):
        for label in ("Subtracted", "Still left"):
            counts.has_bars(label, data.mid, data.counts[:, 2])
        x, y = counts.line(None)
        same(np.average(x, weights=y), 11.2613, within=1e-4)
        ratios.has_level(None, 0)
        x, y = ratios.line(None)
        same(x[1:5], [8, 10, 12, 14])
        same(y[1:5], np.diff(np.log([1, 40, 111, 43, 3])))
        ratios.has_curve("Next group", np.poly1d(np.polyfit(x[1:5], y[1:5], 1)))
        same(np.ravel(ratios.rectangles("Chosen points")[:2]), [7, 15])


def test_length_modes_linked():
    with drawn(fishwidgets.LengthModes(example="white_goby", step="link")) as (fit, panel):
        panel.rectangles(None)
        x, y = (part.reshape(-1, 3)[:, :2] for part in panel.line("Link"))
        same(np.c_[y, np.diff(x)], fit.increments)
        same(panel.line("Mode")[1], fit.tables["modes"].mean_length)


def test_recruitment_pattern():
    with drawn(fishwidgets.RecruitmentPattern()) as (fit, panel):
        panel.has_bars("Fish traced back", fit.months.month, fit.months.percent)
        panel.has_level("An even year", 100 / 12)


def test_length_indicators():
    widget = fishwidgets.LengthIndicators(l50=10, lc=13)
    data = widget.data
    with drawn(widget) as (fit, lengths, verdicts):
        same(np.ravel(lengths.rectangles("Optimum ± 10%")[:2]), [0.9 * fit.lopt, 1.1 * fit.lopt])
        lengths.has_bars(None, data.mid, data.total)
        for label, length in (("First capture", 13), ("Maturity", 10), ("L∞", 30.9)):
            lengths.has_upright(label, length)
        verdicts.has_line("Met", [0, 0], [0, -1])
        verdicts.has_line("Not met", [0] * 4, [-2, -3, -4, -5])
