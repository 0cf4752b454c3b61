import numpy as np
import pytest
from scipy.optimize import curve_fit
from scipy.special import expit, logit

import fishwidgets
from tests.drawn.bands import (
    bells_between,
    delta_band,
    drawn_band,
    fitted_band,
    has_band,
    line_band,
)
from tests.drawn.marks import drawn, floats, same


def nonlinear_band(length, weight):
    found = curve_fit(lambda length, a, b: np.exp(a) * length**b, length, weight, [-4, 3])
    return delta_band(lambda x, a, b: a + b * x, *found, len(length) - 2)


# Of ln W against ln L.
WEIGHT_BANDS = {
    "log": lambda length, weight: line_band(np.log(length), np.log(weight)),
    "nonlinear": nonlinear_band,
    "isometric": lambda length, weight: fitted_band(
        lambda x, a: a + 3 * x, np.log(length), np.log(weight), [1]
    ),
}


@pytest.mark.parametrize(
    ("fit", "scale"), [("log", "linear"), ("nonlinear", "log"), ("isometric", "linear")]
)
def test_length_weight(fit, scale):
    expected_band = WEIGHT_BANDS[fit]
    first = fishwidgets.LengthWeight().result.length[0]
    widget = fishwidgets.LengthWeight(
        fit=fit, scale=scale, at_length=20, at_weight=50, excluded=[first]
    )
    with drawn(widget) as (fit, relation, condition):
        points = fit.tables["points"]
        assert not points.used.all()
        relation.has_points(points.length, points.weight, points.used)
        relation.has_curve("Fitted curve", lambda length: fit.a * length**fit.b)
        band = expected_band(points.length[points.used], points.weight[points.used])
        has_band(relation, lambda length: np.exp(band(np.log(length))))
        relation.has_line("Converted", [20, fit.length_at_weight], [fit.weight_at_length, 50])
        assert relation.axes.get_xscale() == relation.axes.get_yscale() == scale
        condition.has_points(points.length, points.condition, points.used)
        condition.has_level("Mean condition", fit.condition)


def check_pool(panel, summary):
    classes = summary.tables["classes"]
    width = np.diff(classes.length_lower)[0]
    panel.has_bars("Pooled", classes.length_mid, classes.percent / width)
    panel.has_upright("Mean", summary.mean_length)


def check_samples(panel, summary):
    samples, counts = summary.tables["samples"], summary.tables["counts"].set_index("length_lower")
    dates = np.array(list(counts), dtype="datetime64[D]")
    days = (dates - dates[0]).astype(float)
    panel.has_line("Sample mean", days, samples.mean_length)
    for day, corners, name in zip(days, panel.shapes("Samples"), counts, strict=True):
        reach, lower = (corners[1:-1:2] - [day, 0]).T
        same(lower, counts.index)
        same(reach / reach.max(), counts[name] / counts[name].max())
    for day, name in panel.x_names().items():
        assert name == f"{dates[days == day].item():%b %Y}"


@pytest.mark.parametrize(
    "inputs", [{}, {"pooling": "percent"}, {"pooling": "square_root", "merge": 2}]
)
def test_length_frequency(inputs):
    with drawn(fishwidgets.LengthFrequency(example="white_goby", **inputs)) as (
        summary,
        pool,
        samples,
    ):
        check_pool(pool, summary)
        check_samples(samples, summary)


def test_length_frequency_of_one_sample():
    with drawn(fishwidgets.LengthFrequency(example="white_goby_august")) as (summary, pool):
        check_pool(pool, summary)


@pytest.mark.parametrize("method", ["robust", "binomial", "logit"])
def test_trawl_selection(method):
    book = fishwidgets.TrawlSelection(example="simulated_codend", method="logit").result
    widget = fishwidgets.TrawlSelection(
        example="simulated_codend", method=method, mesh=5, new_mesh=6
    )
    with drawn(widget) as (fit, panel):
        points = fit.tables["points"]
        panel.has_points(points.length_mid, points.fraction_retained, points.used, fit.excluded)
        panel.has_curve("Selection", lambda length: expit(fit.slope * (length - fit.lc)))
        panel.has_line("Half kept, Lc", [0, fit.lc, fit.lc], [0.5, 0.5, 0])
        panel.has_curve(
            "Other mesh", lambda length: expit(fit.slope * 5 / 6 * (length - fit.new_lc))
        )
        if method == "logit":
            used = points[points.used]
            band = line_band(used.length_mid, logit(used.fraction_retained))
            has_band(panel, lambda length: expit(band(length)))
        else:
            panel.has_curve(
                "Logit regression", lambda length: expit(book.slope * (length - book.lc))
            )
            x, lower, upper = drawn_band(panel)
            same(
                [np.interp(0.5, edge, x) for edge in (upper, lower)],
                [fit.lc_lower, fit.lc_upper],
                1e-3,
            )


@pytest.mark.parametrize(
    ("form", "method", "plot"),
    [
        ("normal", "regression", "curves"),
        ("log", "binomial", "curves"),
        ("normal", "binomial", "corrected"),
    ],
)
def test_gillnet_selection(form, method, plot):
    book = fishwidgets.GillnetSelection(form=form, method="regression").result
    with drawn(fishwidgets.GillnetSelection(form=form, method=method, plot=plot)) as (
        fit,
        ratios,
        beside,
    ):
        points, corrected = fit.tables["points"], fit.tables["corrected"]
        scaled, sd = (floats, fit.sd) if form == "normal" else (np.log, fit.sd_log)
        ratios.has_points(scaled(points.length_mid), points.log_ratio, points.used, fit.excluded)
        ratios.has_curve("Fitted line", lambda x: fit.intercept + fit.slope * x)
        line = fit.line
        covariance = [[line.intercept_se**2, line.covariance], [line.covariance, line.slope_se**2]]
        estimated = [fit.intercept, fit.slope], covariance, fit.n_points - 2
        has_band(ratios, delta_band(lambda x, a, b: a + b * x, *estimated))
        if method == "binomial":
            ratios.has_curve("Regression (book)", lambda x: book.intercept + book.slope * x)

        def bell(optimum):
            return lambda length: np.exp(-(((scaled(length) - scaled(optimum)) / sd) ** 2) / 2)

        if plot == "curves":
            beside.has_curve("Net A", bell(fit.optimum_a))
            beside.has_curve("Net B", bell(fit.optimum_b))
            first, second = meshes = scaled([8.1, 9.1])
            for mesh in meshes:

                def distance(length, a, b, mesh=mesh):
                    variance = 2 * a * (first - second) / (b**2 * (first + second))
                    return (scaled(length) + 2 * a * mesh / (b * (first + second))) / variance**0.5

                has_band(beside, bells_between(delta_band(distance, *estimated)), None)
        else:
            beside.has_bars("Corrected", corrected.length_mid, corrected.corrected.fillna(0))
            beside.has_bars("Caught", corrected.length_mid, corrected["count"])
