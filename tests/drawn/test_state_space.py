import numpy as np
import pytest

import fishwidgets
from tests.drawn.marks import drawn, same


def test_state_space_production():
    widget = fishwidgets.StateSpaceProduction(example="simulated_two_indices")
    with drawn(widget) as (fit, stock, kobe, residuals, priors):
        years, data = fit.years, widget.data
        stock.has_band("95% band", years.year, years.biomass_lower, years.biomass_upper)
        stock.has_line("Fitted", years.year, years.biomass)
        stock.has_level("Stock at MSY", fit.b_msy)
        by_year = fit.residuals.pivot(index="year", columns="index", values="residual")
        for name, q, label in zip(
            fit.indices["index"], fit.indices.q, ("Fleet", "Survey"), strict=True
        ):
            stock.has_line(label, years.year, data[name] / q)
            residuals.has_line(None, years.year, by_year[name].reindex(years.year))
        residuals.has_level(None, 0)

        red, green, *_ = kobe.shapes(None)
        assert red[:, 0].max() == red[:, 1].min() == green[:, 0].min() == green[:, 1].max() == 1
        (region,) = kobe.shapes(None)
        # A joint region reaches 2.448 SDs along each axis, where the limits reach 1.96.
        centre = np.array([fit.b_over_b_msy, fit.f_over_f_msy])
        reach = np.log([fit.b_over_b_msy_upper, fit.f_over_f_msy_upper] / centre) * 2.448 / 1.96
        assert np.log(region.max(axis=0) / centre) == pytest.approx(reach, rel=0.005)
        kobe.has_line(None, years.b_over_b_msy, years.f_over_f_msy)
        kobe.has_line("Last year", *centre)

        places, rows = np.arange(2), fit.prior_and_estimate
        priors.has_whiskers(None, places - 0.12, *np.outer([-1, 1], [1.96, 1.96]) / np.log(2))
        priors.has_line("Prior", places - 0.12, 0)
        priors.has_whiskers(None, places + 0.12, np.log2(rows.lower), np.log2(rows.upper))
        ratio = fit.index_error / fit.process_error
        priors.has_line("Estimate", places + 0.12, np.log2([fit.first_b_over_k, ratio]))


def test_state_space_production_in_retrospect():
    with drawn(fishwidgets.StateSpaceProduction(peels=2, plot="retrospective")) as (fit, *panels):
        years, peels = fit.years, fit.retrospective.query("peel > 0")
        for name, panel in zip(("b_over_b_msy", "f_over_f_msy"), panels, strict=True):
            panel.has_band("95% band", years.year, years[f"{name}_lower"], years[f"{name}_upper"])
            panel.has_line("Fitted", years.year, years[name])
            panel.has_level(None, 1)
            panel.has_strokes("Earlier fits", peels.year, peels[name])


def test_catch_only():
    with drawn(fishwidgets.CatchOnly(runs=1000)) as (fit, stock, last, catches, pairs):
        years = fit.years
        stock.has_band("95% band", years.year, years.b_over_b_msy_lower, years.b_over_b_msy_upper)
        stock.has_line("Result", years.year, years.b_over_b_msy)
        stock.has_level(None, 1)
        stock.has_whiskers("Assumed", [1967, 1989], [1.6, 0.4], [2, 1.2])
        counts, edges = np.histogram(2 * fit.tried.shares[-1], 10, (0.4, 1.2))
        last.has_bars(None, edges[:-1] + 0.04, 100 * counts / fit.n_kept)
        last.has_line(None, [0.4, 0.4, 1.2, 1.2], [0, 10, 10, 0])
        catches.has_band(None, [1967, 1989], fit.msy_lower, fit.msy_upper)
        catches.has_line(None, years.year, years.catch)
        catches.has_level("MSY", fit.msy)
        assert len(pairs.line("Tried")[0]) == 1000
        r, log_capacity = pairs.line("Kept")
        same(np.median(r * 10**log_capacity / 4), fit.msy)
