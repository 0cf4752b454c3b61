from functools import partial

import numpy as np
import pytest

import fishwidgets
from tests.drawn.marks import drawn, same


def check_recruit_bands(curves, straight, fit):
    curves.has_band_of("95% band", lambda x: np.minimum(fit.band(x), 10 * fit.recruits.max()))
    straight.has_band_of(None, fit.straightened_band)


@pytest.mark.parametrize("estimator", ["regression", "lognormal"])
def test_stock_recruitment(estimator):
    sea_bream = partial(fishwidgets.StockRecruitment, example="sea_bream_recruitment")
    book, lognormal = (sea_bream(estimator=name).result for name in ("regression", "lognormal"))

    def beverton_holt(fit, factor=1):
        return lambda spawners: factor * spawners / (fit.alpha * spawners + fit.beta + 1e-300)

    with drawn(sea_bream(estimator=estimator, at_spawners=30)) as (fit, curves, straight):
        years = fit.tables["years"]
        curves.has_points(years.spawners, years.recruits, years.year != 1956)
        straight.has_points(years.spawners, years.spawners / years.recruits, years.year != 1956)
        straight.has_curve(None, lambda spawners: fit.beta + fit.alpha * spawners)
        check_recruit_bands(curves, straight, fit)
        curves.has_curve("Long-run mean", beverton_holt(fit, fit.mean_factor))
        curves.has_drop_line("Predicted", 30, fit.predicted_mean)
        if estimator == "regression":
            curves.has_curve("Harmonic mean", beverton_holt(fit))
            curves.has_curve("Lognormal fit", beverton_holt(lognormal))
        else:
            curves.has_curve("Geometric mean", beverton_holt(fit))
            curves.has_curve(None, beverton_holt(book))
            straight.has_curve(
                "Book's regression", lambda spawners: book.beta + book.alpha * spawners
            )


def test_stock_recruitment_by_ricker():
    with drawn(fishwidgets.StockRecruitment(example="false_trevally_recruitment")) as (
        fit,
        curves,
        straight,
    ):
        years = fit.tables["years"]

        def ricker(spawners):
            return fit.alpha * spawners * np.exp(-fit.beta * spawners)

        curves.has_points(years.spawners, years.recruits, years.used)
        curves.has_curve("Geometric mean", ricker)
        check_recruit_bands(curves, straight, fit)
        curves.has_curve("Long-run mean", lambda spawners: fit.mean_factor * ricker(spawners))
        curves.has_curve("Replacement", lambda spawners: fit.replacement_slope * spawners)
        straight.has_points(years.spawners, np.log(years.recruits / years.spawners), years.used)
        straight.has_curve(None, lambda spawners: np.log(fit.alpha) - fit.beta * spawners)


def check_years(yields, rates, fit):
    """With averaged effort, a year is drawn at the catch that its rate gives at that effort."""
    years = fit.tables["years"]
    yields.has_points(years.mean_effort, years.catch_rate * years.mean_effort, years.used)
    rates.has_points(years.mean_effort, years.catch / years.effort, years.used)


@pytest.mark.parametrize(
    ("example", "model"),
    [("anchoveta_catch_effort", "schaefer"), ("java_trawl", "fox"), ("red_snapper", "schaefer")],
)
def test_surplus_yield(example, model):
    cost = 0.5 * fishwidgets.SurplusYield(example=example).result.tables["years"].catch_rate.min()
    with drawn(fishwidgets.SurplusYield(example=example, price=2, cost=cost)) as (
        fit,
        yields,
        rates,
    ):

        def rate(effort):
            relative = effort / fit.effort_msy
            shape = np.maximum(2 - relative, 0) if model == "schaefer" else np.exp(1 - relative)
            return fit.msy / fit.effort_msy * shape

        check_years(yields, rates, fit)
        rates.has_curve(None, rate)
        rates.has_band_of(None, fit.rate_band)
        yields.has_band_of("95% band", lambda effort: effort * np.array(fit.rate_band(effort)))
        yields.has_curve("Equilibrium", lambda effort: effort * rate(effort))
        yields.has_drop_line("Top (MSY)", fit.effort_msy, fit.msy)
        yields.has_drop_line("Greatest profit", fit.effort_mey, fit.yield_mey)
        yields.has_drop_line("Open access", fit.effort_open_access, fit.yield_open_access)
        yields.has_curve("Cost / price", lambda effort: effort * cost / 2)


def test_surplus_yield_with_an_asymptote():
    with drawn(fishwidgets.SurplusYield(example="gulf_of_thailand_trawl")) as (fit, yields, rates):
        check_years(yields, rates, fit)
        curve = fit.tables["yield_curve"]
        yields.passes_through("Equilibrium", curve.effort, curve["yield"])
        rates.passes_through(None, curve.effort, curve.catch_rate)
        yields.has_drop_line("Target effort f0.1", fit.effort_01, fit.yield_01)


def test_schnute():
    with drawn(fishwidgets.Schnute()) as (fit, changes, yields):
        pairs, series, ahead = fit.tables["pairs"], fit.series, fit.tables["next_year"]
        changes.has_points(pairs.year, pairs.log_change, pairs.used)
        changes.has_line("Fitted", series.year, [np.nan, *pairs.fitted])
        yields.has_line("Catches", series.effort, series.catch)
        yields.has_curve(
            "Equilibrium",
            lambda effort: np.maximum(fit.msy * (1 - (1 - effort / fit.effort_msy) ** 2), 0),
        )
        yields.passes_through("Next year", ahead.effort, ahead.catch)
        yields.has_drop_line("Next catch", fit.next_effort, fit.next_catch)
        changes.has_band("95% band", pairs.year, *np.array(fit.change_band)[:, 1:])
        yields.has_band_of(None, fit.yield_band)
        effort, lower, upper = yields.band(None)
        same(np.interp(fit.next_effort, effort, lower), fit.next_catch_lower, within=1e-3)
        same(np.interp(fit.next_effort, effort, upper), fit.next_catch_upper, within=1e-3)


def test_csirke_caddy():
    with drawn(fishwidgets.CsirkeCaddy(example="shorthead_anchovy")) as (fit, panel):
        years = fit.tables["years"]
        panel.has_points(years.z, years.catch, years.year != 1978)
        panel.has_curve("Fitted", lambda z: fit.msy * (1 - ((z - fit.z_msy) / fit.f_msy) ** 2))
        panel.has_drop_line("Top (MSY)", fit.z_msy, fit.msy)
        panel.has_band_of("95% band", fit.band)
        panel.has_line("No fishing", fit.m, 0)


def test_csirke_caddy_by_catch_rate():
    with drawn(fishwidgets.CsirkeCaddy(example="simulated_catch_rate_on_z")) as (fit, panel):
        years = fit.tables["years"]
        panel.has_points(years.z, fit.response.index, years.used)
        panel.has_curve("Fitted", lambda z: fit.intercept + fit.slope * z)
        panel.has_drop_line("Top (MSY)", fit.z_msy, 50 / 2)
        panel.has_band_of("95% band", fit.band)
        panel.has_line("No fishing", fit.m, 50)


def check_biomass(panel, fit):
    years, ahead = fit.tables["years"], fit.tables["projection"]
    panel.has_points(years.year, years["index"] / fit.q, years.used)
    panel.has_line("Fitted", [*years.year, ahead.year[0]], [*years.biomass, ahead.biomass[0]])
    panel.has_line("Projected", ahead.year, ahead.biomass)
    panel.has_level("Stock at MSY", fit.b_msy)
    x, lower, upper = panel.band("95% band")
    same(x, [*years.year, *ahead.year])
    same(lower[len(years) :], ahead.lower)
    same(upper[len(years) :], ahead.upper)
    assert (lower[: len(years)] <= years.biomass).all()
    assert (upper[: len(years)] >= years.biomass).all()


def check_index(panel, fit):
    years = fit.tables["years"]
    panel.has_points(years.year, years["index"], years.used)
    panel.has_line("Fitted", years.year, years.fitted)
    panel.has_band("95% band", years.year, *fit.fitted_band)


def check_residuals(panel, fit):
    years = fit.tables["years"]
    panel.has_points(years.year, np.log(years["index"] / years.fitted), years.used)
    panel.has_level(None, 0)


def check_status(panel, fit):
    years = fit.tables["years"]
    panel.has_line(None, years.b_over_b_msy, years.f_over_f_msy)
    panel.has_line("Last year", years.b_over_b_msy.iloc[-1], years.f_over_f_msy.iloc[-1])
    red, green = panel.axes.collections[0].get_facecolor()
    overfished, healthy = panel.shapes(None)
    assert red[0] > red[1]
    assert green[1] > green[0]
    assert overfished[:, 0].max() == overfished[:, 1].min() == 1
    assert healthy[:, 0].min() == healthy[:, 1].max() == 1


def check_ridge(panel, fit):
    pairs = fit.tables["plausible_pairs"]
    panel.has_band(
        "Pairs that fit", pairs.r, pairs.carrying_capacity_lower, pairs.carrying_capacity_upper
    )
    panel.has_line(None, fit.r, fit.carrying_capacity)


VIEWS = {
    "all": [check_biomass, check_status, check_residuals, check_ridge],
    "biomass": [check_biomass],
    "fit": [check_index],
    "residuals": [check_residuals],
    "status": [check_status],
    "ridge": [check_ridge],
}


@pytest.mark.parametrize("plot", VIEWS)
def test_biomass_dynamic(plot):
    with drawn(fishwidgets.BiomassDynamic(example="simulated_recovery", plot=plot)) as (
        fit,
        *panels,
    ):
        for check, panel in zip(VIEWS[plot], panels, strict=True):
            check(panel, fit)


@pytest.mark.parametrize("estimator", ["regression", "lognormal"])
def test_logistic_growth(estimator):
    book = fishwidgets.LogisticGrowth(estimator="regression").result
    with drawn(fishwidgets.LogisticGrowth(estimator=estimator)) as (fit, growth, straight):
        years = fit.tables["years"]
        growth.has_points(years.year, years["index"], years.used)
        growth.has_curve("Logistic", lambda t: 80 / (1 + np.exp(-fit.r * (t - fit.t_inflection))))
        growth.has_level("Ceiling B∞", 80)
        growth.has_band_of("95% band", fit.band)
        straight.has_band_of(None, fit.line.band)
        growth.has_drop_line("Fastest growth", fit.t_inflection, 40)
        straight.has_points(years.year, np.log(80 / years["index"] - 1), years.used)
        straight.has_curve(None, lambda t: fit.r * (fit.t_inflection - t))
        if estimator == "lognormal":
            straight.has_curve("Book's regression", lambda t: book.r * (book.t_inflection - t))


def test_potential_yield():
    with drawn(fishwidgets.PotentialYield(virgin_biomass=500)) as (yields, panel):
        panel.has_bars(
            None, range(3), [yields.yield_cautious, yields.yield_gulland, yields.yield_from_weight]
        )
        assert panel.x_names() == {
            0: "Cautious rule 0.2 M B",
            1: "Gulland's rule 0.5 M B",
            2: "From weight",
        }
