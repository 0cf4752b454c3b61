import numpy as np
import pytest
from scipy.special import expit

import fishwidgets
from tests.drawn.marks import drawn, floats, same


@pytest.mark.parametrize(
    ("fit", "scale"), [("log", "linear"), ("nonlinear", "log"), ("isometric", "linear")]
)
def test_length_weight(fit, scale):
    first = fishwidgets.LengthWeight().result.length[0]
    widget = fishwidgets.LengthWeight(
        fit=fit, scale=scale, at_length=20, at_weight=50, excluded=[first]
    )
    with drawn(widget) as (fit, relation, condition):
        points = fit.tables["points"]
        assert not points.used.all()
        relation.has_points(points.length, points.weight, points.used)
        relation.has_curve("W = a Lᵇ", lambda length: fit.a * length**fit.b)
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
    with drawn(fishwidgets.LengthFrequency(**inputs)) as (summary, pool, samples):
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
        panel.has_line("Lc", [0, fit.lc, fit.lc], [0.5, 0.5, 0])
        panel.has_curve(
            "Other mesh", lambda length: expit(fit.slope * 5 / 6 * (length - fit.new_lc))
        )
        if method != "logit":
            panel.has_curve("Logit (book)", lambda length: expit(book.slope * (length - book.lc)))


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
        ratios.has_curve("Fit", lambda x: fit.intercept + fit.slope * x)
        if method == "binomial":
            ratios.has_curve("Regression (book)", lambda x: book.intercept + book.slope * x)

        def bell(optimum):
            return lambda length: np.exp(-(((scaled(length) - scaled(optimum)) / sd) ** 2) / 2)

        if plot == "curves":
            beside.has_curve("Net A", bell(fit.optimum_a))
            beside.has_curve("Net B", bell(fit.optimum_b))
        else:
            beside.has_bars("Corrected", corrected.length_mid, corrected.corrected.fillna(0))
            beside.has_bars("Caught", corrected.length_mid, corrected["count"])
