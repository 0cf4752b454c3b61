import numpy as np
import pytest

import fishwidgets
from tests.drawn.marks import drawn


@pytest.mark.parametrize(
    ("estimator", "formula"),
    [("chapman", lambda m: 985 * 3254 / (m + 1) - 1), ("petersen", lambda m: 984 * 3253 / m)],
)
def test_petersen(estimator, formula):
    with drawn(fishwidgets.Petersen(estimator=estimator)) as (estimate, curve, comparison):
        curve.has_curve("Other recaptures", formula)
        curve.has_line("95% limits", 68, [estimate.n_lower, estimate.n_upper])
        curve.has_line("Estimate", 68, estimate.n)
        each = estimate.tables["estimators"]
        comparison.has_whiskers(
            "± 1 standard error", range(4), each.n - each.n_se, each.n + each.n_se
        )
        comparison.has_line(None, range(4), each.n)


@pytest.mark.parametrize("cumulative", ["before", "middle"])
def test_leslie(cumulative):
    with drawn(fishwidgets.Leslie(cumulative=cumulative)) as (fit, panel):
        points = fit.tables["points"]
        panel.has_points(points.cumulative_catch, points.catch / points.effort, points.used)
        panel.has_curve("Fit, with slope −q", lambda removed: fit.q * (fit.n0 - removed))
        panel.has_line("Initial stock N₀", fit.n0, 0)
        panel.has_band_of("95% band", lambda removed: np.maximum(fit.line.band(removed), 0))


def test_swept_area():
    with drawn(fishwidgets.SweptArea(example="stratified_hauls", retained=0.6)) as (
        stock,
        bars,
        curve,
    ):
        strata = stock.tables["strata"]
        places, biomass, se = range(len(strata)), strata.biomass, strata.biomass_se
        bars.has_bars(None, places, biomass)
        bars.has_whiskers("± 1 standard error", places, biomass - se, biomass + se)
        assert bars.x_names() == dict(enumerate(strata.stratum.str[:10]))
        curve.has_curve("For another share", lambda retained: stock.biomass * 0.6 / retained)
        curve.has_line("95% limits", 0.6, [stock.biomass_lower, stock.biomass_upper])
        curve.has_line("Estimate", 0.6, stock.biomass)


@pytest.mark.parametrize(
    ("example", "catch"), [("oil_sardine", 210_000), ("west_african_carangids", 465_000)]
)
def test_swept_area_from_the_catch(example, catch):
    with drawn(fishwidgets.SweptArea(example=example)) as (stock, panel):
        panel.has_curve("The same catch", lambda f: catch / f)
        panel.has_line("Estimate", stock.f, stock.biomass)
