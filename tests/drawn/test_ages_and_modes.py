import numpy as np
from scipy.stats import norm

import fishwidgets
from tests.drawn.marks import drawn, same


def test_growth_fit_of_a_gompertz_curve():
    with drawn(fishwidgets.GrowthFit(model="gompertz")) as (fit, curve, residuals):
        points = fit.tables["points"]
        curve.has_points(points.age, points.length, points.used)
        curve.has_curve(
            "Curve",
            lambda t: fit.final_length * np.exp(-np.exp(fit.rate * (fit.inflexion_age - t))),
        )
        curve.has_level("Final size", fit.final_length)
        residuals.has_points(points.age, points.residual, points.used)
        residuals.has_level(None, 0)


def test_growth_comparison():
    widget = fishwidgets.GrowthComparison()
    data = widget.data
    with drawn(widget) as (fit, lengths, bars):
        for row in fit.groups.itertuples():
            own = data[data.group == row.group]
            lengths.has_line(row.group, own.age, own.length)
            lengths.has_curve(None, lambda t, r=row: r.linf * (1 - np.exp(-r.k * (t - r.t0))))
            ages, lower, upper = lengths.band(None)
            same((lower + upper) / 2, row.linf * (1 - np.exp(-row.k * (ages - row.t0))))
            assert 0 < (upper - lower)[-1] / 4 < row.linf_se
        tests, models = fit.tests, fit.models
        shared = tests.chi_square - 2 * tests.degrees_of_freedom
        aic = np.array([0, *shared, *(models.aic[1:] - models.aic[0])])
        same(bars.rectangles(None)[1], aic - aic.min())
        same(np.mean(bars.rectangles(None)[2:]) + 1, 1)
        assert list(bars.texts()) == [f"P = {p:.2g}" for p in tests.p_value]


def test_age_length_key():
    with drawn(fishwidgets.AgeLengthKey()) as (fit, key, histogram):
        shares = fit.key.filter(like="age_").to_numpy()
        rows, columns = np.nonzero(shares)
        bubbles = key.take(None, key.axes.collections)
        same(bubbles.get_offsets(), np.c_[fit.key.length_lower[rows] + 5, columns + 3])
        same(bubbles.get_sizes() / bubbles.get_sizes().max(), shares[rows, columns])
        for share in shares.T:
            _, _, bottom, top = histogram.rectangles(None)
            same(top - bottom, share * fit.key["count"])
        same(top, fit.key["count"])


def test_length_modes():
    widget = fishwidgets.LengthModes()
    data = widget.data
    with drawn(widget) as (fit, panel):
        modes = fit.tables["modes"]
        mean, sd, fish = modes[["mean_length", "sd", "count"]].to_numpy().T[:, :, None]
        panel.has_bars("Counted", data.mid, data.total)
        for i in range(5):
            panel.has_curve(None, lambda x, i=i: 2 * fish[i] * norm.pdf(x, mean[i], sd[i]))
        panel.has_curve("All modes", lambda x: (2 * fish * norm.pdf(x, mean, sd)).sum(axis=0))
        panel.has_line("Mode", mean.ravel(), (2 * fish * norm.pdf(0, 0, sd)).ravel())


def test_length_modes_peeled():
    page = fishwidgets.LengthModes(
        example="white_goby", step="peel", sample=3, line_from=8, line_to=14
    )
    data = page.data
    with drawn(page) as (_, counts, ratios):
        for label in ("Subtracted", "Left"):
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
