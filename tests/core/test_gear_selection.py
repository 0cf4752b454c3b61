import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

from fishwidgets import datasets
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.size import body_shape, gillnet_selection, trawl_selection
from tests.reference import check, inputs
from tests.results import noted

PONYFISH = datasets.load("ponyfish_retention")
CODEND = datasets.load("simulated_codend")
VICTORIA = datasets.load("victoria_tilapia")
VOLTA = datasets.load("volta_tilapia")


def fractions(*values):
    return pd.DataFrame(
        {"length_mid": 11.0 + 2 * np.arange(len(values)), "fraction_retained": values}
    )


def covered_haul(random):
    mid = np.arange(5.5, 24)
    kept = random.binomial(60, special.expit(0.8 * (mid - 14)))
    return pd.DataFrame({"length_mid": mid, "codend": kept, "cover": 60 - kept})


def test_summed_fractions():
    fit = trawl_selection(PONYFISH, method="summed", mesh=7.88)
    check("pauly-3.1-partial", lc=fit.lc, selection_factor=fit.selection_factor)
    assert "only from 0.054 to 0.75" in fit.warnings[0]


def test_the_sum_allows_for_class_width_and_bridges_a_gap():
    data = fractions(0, 0.25, 0.5, 0.75, 1)
    assert trawl_selection(data, method="summed").lc == 15
    assert trawl_selection(data, method="summed", excluded=[13]).lc == 15


def test_example_3_2():
    fit = trawl_selection(PONYFISH, mesh=7.88, new_mesh=9)
    check(
        "pauly-3.2",
        r2=fit.r2,
        slope=fit.slope,
        lc=fit.lc,
        selection_factor=fit.selection_factor,
        retained=fit.retained_at(inputs("pauly-3.2")["predict_at"]),
    )
    assert fit.new_lc == pytest.approx(1.77694 * 9, rel=1e-5)
    assert fit.retained_at([fit.l25, fit.l75]) == pytest.approx([0.25, 0.75])
    assert fit.selection_range == pytest.approx(fit.l75 - fit.l25)


def test_example_3_3():
    shape = body_shape(datasets.load("ponyfish_shape"))
    check(
        "pauly-3.3",
        column_means=list(shape.means.values()),
        girth_factor=shape.girth_factor,
        depth_ratio=shape.depth_ratio,
    )


def test_the_binomial_fit_is_the_most_likely_curve():
    def surprise(c):
        chance = special.expit(c[1] * (CODEND.length_mid - c[0]))
        return -stats.binom.logpmf(CODEND.codend, CODEND.codend + CODEND.cover, chance).sum()

    best = optimize.minimize(surprise, [13, 1], method="Nelder-Mead", options={"xatol": 1e-7}).x
    fit = trawl_selection(CODEND, method="binomial")
    assert (fit.lc, fit.slope) == pytest.approx(best, rel=1e-6)
    assert not fit.warnings


@pytest.mark.parametrize("method", ["summed", "binomial"])
def test_a_known_lc_is_recovered_with_its_error(method):
    random = np.random.default_rng(0)
    fits = [trawl_selection(covered_haul(random), method=method) for _ in range(100)]
    assert np.mean([fit.lc for fit in fits]) == pytest.approx(14, abs=0.04)
    # With n fish in every unit class, both methods have a variance of 1 / (n r).
    assert np.median([fit.lc_se for fit in fits]) == pytest.approx((60 * 0.8) ** -0.5, rel=0.05)


def test_the_logit_regression_stops_at_fractions_of_0_and_1():
    fit = trawl_selection(fractions(0.1, 0, 0.2, 0.5, 0.8, 1, 0.9))
    assert fit.lc == pytest.approx(17)
    assert noted(fit, "11, 13, 21 and 23")


@pytest.mark.parametrize("method", ["logit", "summed", "binomial"])
def test_the_ogive_ends_in_full_retention(method):
    ogive = trawl_selection(PONYFISH, method=method).ogive
    assert ogive.probability.iloc[-1] >= 0.999
    assert set(np.diff(ogive.length_lower)) == {1}
    assert ogive.length_lower.min() >= 0


@pytest.mark.parametrize(
    ("data", "method", "message"),
    [
        (fractions(0, 0, 0.5, 1, 1), "logit", "fractions of 0 or 1"),
        (fractions(0, 0, 0.5, 1, 1), "binomial", "do not overlap"),
        (fractions(1, 1, 1), "summed", "is 1 in every class"),
        (fractions(0, 0, 0), "binomial", "is 0 in every class"),
        (fractions(0.9, 0.5, 0.1), "logit", "does not rise"),
        (fractions(0.9, 0.5, 0.1), "summed", "does not rise"),
        (fractions(0.9, 0.5, 0.1), "binomial", "does not rise"),
        (fractions(0.1, 0.101, 0.102), "logit", "far from the lengths"),
        (fractions(0.1, 0.5), "logit", "three classes"),
        (fractions(10, 50, 90), "logit", "at most 1"),
    ],
)
def test_trawl_refusals(data, method, message):
    with pytest.raises(InputError, match=message):
        trawl_selection(data, method=method)


def test_a_mesh_in_another_unit_is_warned_of():
    assert "unit of the lengths" in trawl_selection(PONYFISH, mesh=78.8).warnings[0]


def line_and_optima(fit):
    return {
        name: getattr(fit, name) for name in ("r2", "intercept", "slope", "optimum_a", "optimum_b")
    }


def test_example_3_4():
    fit = gillnet_selection(VICTORIA, mesh_a=8.1, mesh_b=9.1, excluded=[24.5, 25.5])
    check(
        "pauly-3.4", sd=fit.sd, probability_a=fit.probability([17, 18], "a"), **line_and_optima(fit)
    )
    assert noted(fit, "18.5, 26.5 and 27.5")


def test_example_3_5_and_its_corrected_sample():
    fit = gillnet_selection(VOLTA, mesh_a=7.6, mesh_b=10.2, form="log")
    curves = fit.points[["probability_a", "probability_b"]].to_dict("list")
    check("pauly-3.5", sd=fit.sd_log, **curves, **line_and_optima(fit))
    check("pauly-eq-3.11-unprinted", adjusted=fit.corrected_sample.total)
    assert noted(fit, "in mm than in cm")


@pytest.mark.parametrize("unit", [1, 10, 0.01])
def test_the_lognormal_form_holds_in_any_unit(unit):
    data = VOLTA.assign(length_mid=VOLTA.length_mid * unit)
    fit = gillnet_selection(data, mesh_a=7.6 * unit, mesh_b=10.2 * unit, form="lognormal")
    check(
        "pauly-3.5-proportional-unprinted",
        optimum_a=fit.optimum_a / unit,
        optimum_b=fit.optimum_b / unit,
        sd=fit.sd_log,
    )


def test_known_curves_give_back_the_population():
    mid = np.arange(16.5, 30)
    population = 1e4 * np.exp(-0.2 * mid)
    a, b = (population * np.exp(-((mid - peak) ** 2) / 18) for peak in (20, 25))
    data = pd.DataFrame({"length_mid": mid, "catch_a": b, "catch_b": a})
    fit = gillnet_selection(data, mesh_a=10, mesh_b=8, net="both")
    assert (fit.optimum_a, fit.optimum_b, fit.sd) == pytest.approx((25, 20, 3))
    assert fit.corrected_sample.total == pytest.approx(population)

    other = gillnet_selection(data, mesh_a=10, mesh_b=8, net="b", sample=LengthFrequency(16, 1, a))
    assert other.corrected_sample.total == pytest.approx(population[:11])
    assert noted(other, "27.5, 28.5 and 29.5")


@pytest.mark.parametrize(
    ("form", "sd"), [("normal", "sd"), ("log", "sd_log"), ("lognormal", "sd_log")]
)
def test_gillnet_errors_match_simulation(form, sd):
    random, x = np.random.default_rng(0), VOLTA.length_mid
    ratio = 0.5 * (x - 24) if form == "normal" else 11 * np.log(x / 24)
    trials = (
        VOLTA.assign(catch_a=1.0, catch_b=np.exp(random.normal(ratio, 0.1))) for _ in range(200)
    )
    fits = pd.DataFrame(
        gillnet_selection(t, mesh_a=8, mesh_b=10, form=form, method="regression").estimates
        for t in trials
    )
    for name in ("optimum_a", "optimum_b", sd):
        assert (fits[f"{name}_se"] ** 2).mean() ** 0.5 == pytest.approx(fits[name].std(), rel=0.15)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (VOLTA, {"mesh_b": 7.6}, "Both meshes"),
        (VOLTA, {"mesh_b": 5}, "larger mesh does not catch larger"),
        (VOLTA, {"mesh_a": 0.76, "form": "log"}, "meshes above 1"),
        (VICTORIA[:3], {}, "three classes with fish in both"),
        (VOLTA.assign(catch_b=VOLTA.catch_b * 1e9), {}, "far outside"),
    ],
)
def test_gillnet_refusals(data, options, message):
    with pytest.raises(InputError, match=message):
        gillnet_selection(data, **{"mesh_a": 7.6, "mesh_b": 10.2, **options})
