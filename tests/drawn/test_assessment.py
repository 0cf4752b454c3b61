import numpy as np
import pytest
from scipy.stats import lognorm

import fishwidgets
from tests.drawn.marks import drawn, same
from tests.drawn.test_growth import check_cohorts, check_peaks, check_refits
from tests.drawn.test_mortality import check_estimators, check_length_curve
from tests.drawn.test_size import check_pool, check_samples
from tests.drawn.test_yields import check_relative_isopleths


def at_step(step, **inputs):
    return drawn(fishwidgets.Assessment(step=step, resamples=20, **{"basis": "chain"} | inputs))


def check_replicates(panel, result, name):
    panel.has_histogram(result.tables["replicates"][name])
    panel.has_upright("Estimate", getattr(result, name))


@pytest.mark.parametrize("basis", ["model", "chain"])
def test_assessment(basis):
    references = {"spr": 0.3, "f_over_m": 1, "e": 0.5, "f_over_f01": 1}
    with at_step("summary", basis=basis, spr_target=0.3) as (result, *panels):
        assert [panel.axes.get_xlabel() for panel in panels] == [
            "Spawning left SPR",
            "Fishing pressure F/M",
            "Exploitation rate E",
            "Fishing over yield target F/F0.1",
        ]
        for panel, (name, reference) in zip(panels, references.items(), strict=True):
            check_replicates(panel, result, name)
            panel.has_upright("Reference point", reference)


def test_data_step():
    with at_step("data") as (result, pool, samples):
        check_pool(pool, result.sample)
        check_samples(samples, result.sample)


def test_growth_step():
    with at_step("growth", linf=None, k=None) as (result, samples, refits):
        fit = result.growth.fit
        assert (fit.linf, fit.k) == (result.linf, result.k)
        check_peaks(samples, fit)
        check_cohorts(samples, fit)
        check_refits(refits, fit)


@pytest.mark.parametrize(("step", "name"), [("growth", "k"), ("natural", "m"), ("curve", "z")])
def test_a_step_with_no_fit_to_show(step, name):
    undated = fishwidgets.LengthFrequency().result.tables["classes"][["length_lower", "count"]]
    given = {"linf": 26.5, "k": 0.7, "m": 1.2, "z": 2.5, "lc": 9}
    with at_step(step, data=undated, first_length=19, last_length=21, **given) as (result, panel):
        check_replicates(panel, result, name)


@pytest.mark.parametrize(("temperature", "chosen"), [(None, "then_growth"), (28, "pauly_length")])
def test_natural_step(temperature, chosen):
    with at_step("natural", temperature=temperature) as (result, estimators, replicates):
        assert result.natural.m == result.m
        check_estimators(estimators, result.natural, chosen, result.z)
        check_replicates(replicates, result, "m")


def test_curve_step():
    with at_step("curve") as (result, curve, ogive):
        assert result.status.curve.z == result.z
        check_length_curve(curve, result.status.curve)
        selection = result.status.ogive
        ogive.has_line("Selection", selection.length_mid, selection.probability.clip(max=1))
        ogive.has_drop_line("First capture Lc", result.lc, 0.5)


def test_yield_step():
    with at_step("yield", effort=0.7, spr_target=0.3) as (result, isopleths, spr):
        check_relative_isopleths(
            isopleths, result.per_recruit, "relative_yield", result.e, result.lc / result.linf
        )
        options = result.tables["options"]
        for label, lc in (
            ("Present first capture", result.lc),
            ("First capture tried", result.new_lc),
        ):
            rules = options[np.isclose(options.lc, lc)]
            spr.passes_through(label, rules.effort, rules.spr)
        spr.has_line("Rule tried", 0.7, result.new_spr)
        spr.has_level("Target", 0.3)


def check_sideways_bars(panel, label, table, values):
    """Bars start at their sample's time, and within a sample are in proportion to `values`."""
    left, right, bottom, top = panel.rectangles(label)
    table, values = table[values > 0], values[values > 0]
    same(left, table.time)
    same((bottom + top) / 2, table.length_mid)
    sums = table.assign(reach=right - left, value=values).groupby("time").sum()
    scales = sums.reach / sums.value
    same(right - left, values * table.time.map(scales))
    return scales


def test_length_model():
    with drawn(fishwidgets.LengthModel(spr_target=0.3)) as (result, samples, spr, misfit, season):
        table = result.tables["composition"]
        scale = check_sideways_bars(samples, "Fish", table, table["count"])
        reach = table.time + table.fitted * table.time.map(scale)
        samples.has_strokes("Model", reach, table.length_mid)
        times, lengths = samples.line("Cohorts")
        shown = np.isfinite(lengths)
        # The example's fish hatch at 0.3 of each year, with L∞ 50 and K 0.5.
        true = 50 * (1 - np.exp(-0.5 * (times[shown, None] - 0.3 - np.arange(2014, 2021))))
        assert np.abs(true - lengths[shown, None]).min(axis=1).max() < 2

        residuals = table.residual.clip(-4, 4)
        check_sideways_bars(misfit, "More than fitted", table, residuals)
        check_sideways_bars(misfit, "Fewer", table, -residuals)
        counts, edges = np.histogram(result.draws.spr, 25, (0, 1))
        spr.has_bars(None, edges[1:] - 0.02, counts / counts.max())
        spr.has_upright("Target", 0.3)
        births = result.tables["recruitment"]
        season.has_line(None, births.time_of_year, births.recruitment)
        season.has_band("95% limits", births.time_of_year, births.lower, births.upper)


def test_length_model_priors():
    with drawn(fishwidgets.LengthModel(plot="priors")) as (result, *panels, knowledge):
        priors = result.tables["priors"].set_index("name")
        for panel, name in zip(panels, ("m_over_k", "linf", "k"), strict=True):
            prior = priors.loc[name]
            curve = lognorm(np.log(prior.prior_upper / prior.prior) / 1.96, scale=prior.prior)
            panel.has_curve("Assumed", lambda x, curve=curve: curve.pdf(x) / curve.pdf(x).max())
            left, right, _, top = panel.rectangles("Result")
            mean = np.average((left + right) / 2, weights=top)
            assert mean == pytest.approx(result.draws[name].mean(), rel=0.01)
        table = result.tables["knowledge"].sort_values("name")
        same(knowledge.rectangles(None)[1], 100 * table.narrowing)
