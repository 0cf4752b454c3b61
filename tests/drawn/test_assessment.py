import numpy as np
import pytest

import fishwidgets
from tests.drawn.marks import drawn
from tests.drawn.test_growth import check_cohorts, check_peaks, check_refits
from tests.drawn.test_mortality import check_estimators, check_length_curve
from tests.drawn.test_size import check_pool, check_samples
from tests.drawn.test_yields import check_relative_isopleths


def at_step(step, **inputs):
    return drawn(fishwidgets.Assessment(step=step, resamples=20, **inputs))


def check_replicates(panel, result, name):
    panel.has_histogram(result.tables["replicates"][name])
    panel.has_upright("Estimate", getattr(result, name))


def test_assessment():
    references = {"spr": 0.3, "f_over_m": 1, "e": 0.5, "f_over_f01": 1}
    with at_step("summary", spr_target=0.3) as (result, *panels):
        assert [panel.axes.get_xlabel() for panel in panels] == ["SPR", "F/M", "E", "F/F0.1"]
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
        ogive.has_drop_line("Lc", result.lc, 0.5)


def test_yield_step():
    with at_step("yield", effort=0.7, spr_target=0.3) as (result, isopleths, spr):
        check_relative_isopleths(
            isopleths, result.per_recruit, "relative_yield", result.e, result.lc / result.linf
        )
        options = result.tables["options"]
        for label, lc in (("Present Lc", result.lc), ("Other Lc", result.new_lc)):
            rules = options[np.isclose(options.lc, lc)]
            spr.passes_through(label, rules.effort, rules.spr)
        spr.has_line("Other rule", 0.7, result.new_spr)
        spr.has_level("Target", 0.3)
