import numpy as np
import pytest
from scipy.optimize import minimize

from fishwidgets import Lbspr
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.yields import lbspr, spawning_potential
from fishwidgets.core.yields.length_based_spr_model import GrowthGroups
from tests.results import noted, warned
from tests.simulated_stock import Stock

LIFE = {"linf": 100, "m_over_k": 1.5, "l50": 66, "l95": 70}
GROUPER = Lbspr(example="lbspr_assumed_maturity").data
GROUPER_LIFE = {"linf": 30.9, "m_over_k": 2.24, "l50": 18, "l95": 21}


def plain_catch(f_over_m, sl50, sl95, limits):
    """The catch by class, one growth group and one class at a time."""
    catch = np.zeros(len(limits) - 1)
    for deviation in np.linspace(-2, 2, 13):
        linf, alive = 100 + 10 * deviation, np.exp(-(deviation**2) / 2)
        for i in np.flatnonzero(limits[:-1] < linf):
            lower, upper = limits[i : i + 2]
            kept = 1 / (1 + 19 ** ((sl50 - (lower + upper) / 2) / (sl95 - sl50)))
            z_over_k = 1.5 * (1 + f_over_m * kept)
            left = alive * (max(linf - upper, 0) / (linf - lower)) ** z_over_k
            catch[i] += kept * (alive - left) / z_over_k
            alive = left
    return catch / catch.sum()


def expected(f_over_m=1.0, sl50=50, sl95=65):
    return 5000 * plain_catch(f_over_m, sl50, sl95, np.arange(0, 121, 5))


@pytest.mark.parametrize(("width", "spr"), [(5, 0.232092), (1, 0.230909), (0.1, 0.230860)])
def test_the_reference_values_of_spr(width, spr):
    found = spawning_potential(**LIFE, f_over_m=1, sl50=50, sl95=65, class_width=width)
    assert found == pytest.approx(spr, abs=5e-7)


def test_selection_taken_one_class_lower_gives_the_figure_of_the_r_package():
    found = spawning_potential(**LIFE, f_over_m=1, sl50=55, sl95=70, class_width=5)
    assert found == pytest.approx(0.271460, abs=5e-7)


@pytest.mark.parametrize("truth", [(1, 50, 65), (0.2, 30, 36), (3, 70, 85)])
def test_the_fit_gives_back_the_parameters_of_an_exact_composition(truth):
    fit = lbspr(LengthFrequency(0, 5, expected(*truth)), **LIFE)
    assert (fit.f_over_m, fit.sl50, fit.sl95) == pytest.approx(truth, rel=1e-4)
    np.testing.assert_allclose(fit.composition.fitted, fit.composition["count"], atol=0.05)
    assert not fit.warnings


def test_classes_off_the_round_grid_and_an_open_class():
    counts = 5000 * plain_catch(1, 50, 60, np.append(0, np.arange(2.5, 123, 5)))[3:]
    counts = np.append(counts[:15], counts[15:].sum())
    fit = lbspr(LengthFrequency(12.5, 5, counts, plus_group=True), **LIFE)
    assert (fit.f_over_m, fit.sl50, fit.sl95) == pytest.approx((1, 50, 60), rel=1e-3)
    assert fit.composition.fitted.iloc[-1] == pytest.approx(counts[-1], rel=1e-3)


def test_the_fit_is_the_maximum_of_the_multinomial_likelihood():
    fit = lbspr(GROUPER, **GROUPER_LIFE)
    groups = GrowthGroups(**GROUPER_LIFE, class_width=2)
    best = minimize(
        lambda x: -GROUPER.total @ np.log(groups.catch_shares(*x)[2:14]),
        [1, 10, 14],
        method="Nelder-Mead",
    )
    assert (fit.f_over_m, fit.sl50, fit.sl95) == pytest.approx(best.x, rel=1e-3)


def test_standard_errors_match_the_scatter_of_repeated_samples():
    random = np.random.default_rng(3)
    counts = random.multinomial(1500, expected() / 5000, 60).T
    fits = lbspr(LengthFrequency(0, 5, counts), **LIFE).fits
    for name in ("spr", "f_over_m", "sl50"):
        assert fits[f"{name}_se"].median() == pytest.approx(fits[name].std(), rel=0.25)


@pytest.mark.parametrize("f", [0.2, 1.5])
def test_simulated_stocks(f):
    stock = Stock(f=f)
    fit = lbspr(stock.samples(), linf=50, m_over_k=1.5, l50=stock.l50, l95=stock.l95)
    truth = stock.spr()
    assert fit.spr == pytest.approx(truth, abs=0.06)
    known = spawning_potential(
        linf=50, m_over_k=1.5, l50=28, l95=32, f_over_m=f / stock.m, sl50=15, sl95=20
    )
    assert known == pytest.approx(truth, abs=0.01)


def test_periods():
    counts = np.column_stack([expected(2), expected(0.5), expected(0.5), 0 * expected()])
    data = LengthFrequency(0, 5, counts, ["2021-03-01", "2020-02-01", "2020-09-01", "2022-01-01"])
    fit = lbspr(data, **LIFE)
    assert fit.fits.period.tolist() == ["2020", "2021"]
    assert [*fit.fits.f_over_m, fit.f_over_m] == pytest.approx([0.5, 2, 2], rel=1e-3)
    assert noted(fit, "Empty samples are skipped: 2022")
    assert noted(fit, "estimates are those of 2021")
    assert len(lbspr(data, **LIFE, fit_by="sample").periods) == 3
    assert len(lbspr(data, **LIFE, fit_by="all").periods) == 1
    across_new_year = LengthFrequency(0, 5, counts[:, :2], ["2020-09-01", "2021-03-01"])
    assert len(lbspr(across_new_year, **LIFE).periods) == 1


def test_a_period_that_cannot_be_fitted_leaves_the_others():
    fit = lbspr(LengthFrequency(0, 5, np.column_stack([np.eye(24)[12], expected()])), **LIFE)
    assert fit.fits.spr.isna().tolist() == [True, False]
    assert warned(fit, "sample 1: The fish fill only 1 length class")


def test_fits_that_run_to_a_bound_say_so():
    late = lbspr(LengthFrequency(0, 5, expected(1, 115, 135)), **LIFE)
    assert late.spr is None
    assert "selection fit ran to its bound (L50 at L∞)" in late.absent["spr"]
    assert warned(lbspr(LengthFrequency(50, 5, expected(1, 20, 30)[10:]), **LIFE), "knife edge")
    assert warned(lbspr(LengthFrequency(0, 5, expected(1, -90, -80)), **LIFE), "no ascending limb")
    assert warned(lbspr(GROUPER, **GROUPER_LIFE | {"m_over_k": 6}), "bound of zero")
    scarce = lbspr(GROUPER, **GROUPER_LIFE | {"linf": 90, "m_over_k": 0.2})
    assert scarce.spr is None
    assert warned(scarce, "F/M ran to its bound")


def test_fish_that_the_model_cannot_reach_are_named():
    assert warned(lbspr(GROUPER, **GROUPER_LIFE | {"linf": 21}), "4 (0.54%) are in classes beyond")


@pytest.mark.parametrize(
    ("data", "changes", "message"),
    [
        (GROUPER, {"linf": 14, "l50": 8, "l95": 10}, "far below the largest fish"),
        (GROUPER, {"l95": 18}, "must be above Maturity L50"),
        (GROUPER, {"l50": 180, "l95": 210}, "must be below L∞"),
        (GROUPER, {"linf": 1e6}, "unit of the data"),
        (GROUPER, {"m_over_k": 0}, "at least 0.01"),
        (GROUPER.regrouped(6), {}, "only 4 length classes"),
    ],
)
def test_refusals(data, changes, message):
    with pytest.raises(InputError, match=message):
        lbspr(data, **GROUPER_LIFE | changes)


def test_the_bands_are_those_of_the_multinomial_information():
    truth, limits = np.array([1.0, 50, 65]), np.arange(0, 121, 5)
    fit = lbspr(LengthFrequency(0, 5, np.round(20 * expected())), **LIFE)
    shares = plain_catch(*truth, limits)
    slopes = (
        np.array([plain_catch(*truth + step, limits) - shares for step in 1e-5 * np.eye(3)]) / 1e-5
    )
    covariance = np.linalg.inv(1e5 * (slopes / shares) @ slopes.T)
    reach = 1.96 * 1e5 * np.sqrt(np.diag(slopes.T @ covariance @ slopes))
    np.testing.assert_allclose(np.ptp(fit.fitted_band(), axis=0) / 2, reach, rtol=2e-3)
    # At the length where half are kept, the logit varies only with that length.
    odds = 19 ** (1.96 * covariance[1, 1] ** 0.5 / 15)
    at_50 = np.ravel(fit.selection_band(np.array([50.0])))
    assert at_50 == pytest.approx([1 / (1 + odds), odds / (1 + odds)], rel=1e-3)
    assert lbspr(LengthFrequency(0, 5, expected(0)), **LIFE | {"m_over_k": 2}).fitted_band() is None
