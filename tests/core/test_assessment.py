"""The classical chain as the headline."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.assessment import assessment
from fishwidgets.core.assessment.shape import linf_from_shape
from fishwidgets.core.yields import relative_yield, spawning_potential
from fishwidgets.files import LengthTable
from tests.reference import dataset
from tests.simulated_stock import Stock

chain = partial(assessment, basis="chain")
GROUPER = dataset("banded_grouper", LengthTable())
LIGHT, HEAVY = Stock(f=0.15), Stock(f=1.875)


def grouper(data=GROUPER, **changes):
    return chain(data, **{"linf": 30.9, "k": 0.51, "temperature": 28, "resamples": 40, **changes})


def test_the_chain_tells_a_lightly_fished_stock_from_a_heavily_fished_one():
    light, heavy = (chain(s.samples(0), l50=s.l50, l95=s.l95, resamples=20) for s in (LIGHT, HEAVY))
    assert light.f_over_m < 1 < heavy.f_over_m
    assert heavy.spr < 0.2 < light.spr
    assert "appears to be fished far too hard" in heavy.verdict
    assert light.spr_lower < LIGHT.spr() < light.spr_upper
    assert light.chance_below_target < 0.9


def test_with_good_growth_and_m_a_lightly_fished_stock_is_called_so():
    known = {"linf": 50, "k": 0.5, "m": 0.75, "l50": 28, "l95": 32, "m_cv": 0.1, "given_cv": 0.05}
    assert "lightly enough" in chain(LIGHT.samples(0), **known, resamples=40).verdict


@pytest.mark.parametrize(
    "stock", [LIGHT, Stock(), Stock(linf=90, k=0.3, m=0.45, f=0.45, sl50=25, sl95=33)]
)
def test_the_pooled_lengths_place_linf(stock):
    assert linf_from_shape(stock.samples(1)) == pytest.approx(stock.linf, rel=0.1)


def test_the_steps_give_the_published_values_of_the_banded_grouper():
    result = grouper(l50=18, l95=21)
    assert (result.m, result.z) == pytest.approx((1.13867, 1.83896), rel=1e-5)
    assert result.f_over_m == pytest.approx(1.83896 / 1.13867 - 1, rel=1e-4)
    assert result.lc == pytest.approx(9.5, abs=0.01)
    e = relative_yield(m_over_k=1.13867 / 0.51, lc_over_linf=result.lc / 30.9).e_at_f01
    assert result.f_01 == pytest.approx(1.13867 * e / (1 - e), rel=1e-4)
    selection = {"sl50": result.lc, "sl95": result.lc + result.status.selection_width}
    assert result.spr == pytest.approx(
        spawning_potential(
            linf=30.9,
            m_over_k=result.m / 0.51,
            l50=18,
            l95=21,
            f_over_m=result.f_over_m,
            **selection,
        )
    )


def test_an_override_flows_on_and_is_marked():
    result = grouper(m=1, z=3, lc=12)
    assert (result.f, result.f_over_m, result.e, result.lc) == pytest.approx((2, 2, 2 / 3, 12))
    assert set(result.steps.query("name != 'l50'").source) == {"given, in place of the estimate"}
    assert grouper().sources["z"] == "the length-converted catch curve"


def test_the_error_in_m_is_carried_through():
    sure, unsure = (
        grouper(m=1, z=3, m_cv=cv, given_cv=0, resamples=n) for cv, n in ((0, 20), (0.3, 2000))
    )
    assert (sure.f_over_m_lower, sure.f_over_m_upper) == pytest.approx((2, 2))
    sigma = np.sqrt(np.log(1.09))
    expected = 3 / np.exp(-(sigma**2) / 2 + np.array([1.96, -1.96]) * sigma) - 1
    assert (unsure.f_over_m_lower, unsure.f_over_m_upper) == pytest.approx(expected, rel=0.15)


def test_the_present_rule_changes_nothing_and_no_fishing_gives_full_spawning():
    present = grouper()
    same, closed = grouper(new_lc=present.lc), grouper(effort=0)
    assert (same.new_spr, same.new_yield) == pytest.approx((present.spr, 1))
    assert (closed.new_spr, closed.new_yield) == pytest.approx((1, 0))


def test_it_says_when_the_data_cannot_tell():
    assert "cannot tell whether" in grouper().verdict
    few = GROUPER.with_counts(np.round(GROUPER.total / 10))
    assert "too few fish" in grouper(few).verdict
    above = grouper(m=2.2)
    assert (above.f, above.new_yield) == (0, None)
    assert any("F would be negative" in warning for warning in above.warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"linf": None}, "one sample only"),
        ({"linf": 18}, "Raise L∞"),
        ({"l95": 20}, "needs Maturity L50"),
        ({"l50": 35}, "must be below L∞"),
        ({"new_lc": 40}, "must be below L∞"),
        (
            {
                "data": LengthFrequency(4, 2, [[5, 1], [3, 9]], ["2020-01-15", "2020-07-15"]),
                "k": None,
            },
            "fewer than the window",
        ),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        grouper(**changes)


@pytest.mark.parametrize(
    ("stock", "agreeing", "disagreeing"), [(LIGHT, 0.9, 0.1), (HEAVY, 0.1, 0.9)]
)
def test_a_disagreeing_lbspr_fit_withholds_the_verdict(monkeypatch, stock, agreeing, disagreeing):
    def verdict_beside(spr):
        fit = SimpleNamespace(spr=spr)
        monkeypatch.setattr("fishwidgets.core.assessment.chain.lbspr", lambda *_, **__: fit)
        known = {"linf": 50, "k": 0.5, "m": 0.75, "l50": 28, "l95": 32, "m_cv": 0.1}
        return chain(stock.samples(0), **known, given_cv=0.05, resamples=40).verdict

    assert verdict_beside(agreeing).startswith("The stock appears")
    withheld = verdict_beside(disagreeing)
    assert withheld.startswith("These data cannot tell")
    assert f"LBSPR puts it at {disagreeing:.2f}" in withheld


def test_the_selection_is_the_logistic_with_the_quartiles_of_the_ogive():
    status = grouper().status
    half_range = (status.ogive.length_at(0.75) - status.ogive.length_at(0.25)) / 2
    # The odds of capture are 1 at L50 and 3 at L75, and must be 19 at L95.
    assert 3 ** (status.selection_width / half_range) == pytest.approx(19)
