"""One terminal F, absurd inputs, and tables by age and year."""

import numpy as np
import pytest

from benchmarks.calibration.cohorts import SELECTION, catch_at_age, catch_at_length
from fishwidgets import AgeYield, Projection, Vpa
from fishwidgets.core import CatchAtAge, Cohort, InputError
from fishwidgets.core.cohorts import length_vpa, vpa
from fishwidgets.core.doubt import codes
from tests.ui.stand_in import sent

WEIGHTS = [0.15, 0.5, 0.99, 1.54, 2.09, 2.59, 3.03, 3.41, 3.73, 3.99]
AGES, YEARS = np.arange(1, 6), np.arange(2000, 2008)


def steady(years=12):
    return catch_at_age(np.random.default_rng(0), error=0, variation=0, years=years)[0]["data"]


@pytest.mark.parametrize("years", [12, 6])
def test_one_terminal_f_sends_on_the_selection_of_earlier_years(years):
    source = Vpa(steady(years), m=0.2, terminal_f=0.5, weights=WEIGHTS)
    assert source.result.f[:, -1] == pytest.approx(0.5)
    assert "flat_terminal_f" in codes(source.result.warnings)
    assert sent(source, AgeYield()).result.f_max == pytest.approx(0.493, rel=0.02)
    ahead = sent(source, Projection())
    assert ahead.data.selection.to_numpy() == pytest.approx(SELECTION, rel=0.05)
    assert (ahead.data.numbers[0], ahead.recruitment) == pytest.approx((1e5, 1e5), rel=0.05)


def test_the_true_terminal_f_at_age_gives_no_warning():
    assert not vpa(steady(), m=0.2, terminal_f=0.5 * SELECTION).warnings


@pytest.mark.parametrize(
    ("entered", "suspect"),
    [({"linf": 600}, "L∞ and its unit"), ({"k": 3}, "K"), ({"terminal_f": 7}, "terminal_f")],
)
def test_an_absurd_f_by_length_names_the_input(entered, suspect):
    arguments, _ = catch_at_length(np.random.default_rng(0))
    assert not length_vpa(**arguments).warnings
    warnings = length_vpa(**{**arguments, **entered}).warnings
    assert suspect in warnings[codes(warnings).index("implausible_f")]


def varying_stock():
    """The inputs, with tables that start two years before the catch; true numbers and spawners."""
    random = np.random.default_rng(1)
    m, f, weight, maturity = random.uniform(0.1, 0.9, (4, len(AGES), len(YEARS)))
    n = random.uniform(500, 1000, m.shape)
    for age in range(1, len(AGES)):
        n[age, 1:] = (n * np.exp(-f - m))[age - 1, :-1]

    def table(values):
        return CatchAtAge(AGES, np.arange(1998, 2008), np.hstack([np.ones((5, 2)), values]))

    arguments = {
        "data": CatchAtAge(AGES, YEARS, n * f / (f + m) * (1 - np.exp(-f - m))),
        "terminal_f": f[:, -1],
        "oldest_f": f[-1],
        "m_table": table(m),
        "weight_table": table(weight),
        "maturity_table": table(maturity),
    }
    return arguments, n, (n * weight * maturity).sum(axis=0)


def test_m_weight_and_maturity_vary_by_age_and_year():
    arguments, n, spawners = varying_stock()
    source = Vpa(**arguments)
    np.testing.assert_allclose(source.result.n, n, rtol=1e-8)
    np.testing.assert_allclose(source.result.totals.spawning_biomass, spawners, rtol=1e-8)
    ahead = sent(source, Projection())
    for column in ("m", "weight", "maturity"):
        assert ahead.data[column].to_numpy() == pytest.approx(
            arguments[f"{column}_table"].catch[:, -1]
        )
    assert "maturity" in sent(source, AgeYield()).data


def test_one_column_by_age_holds_for_every_year():
    m = np.linspace(0.6, 0.2, 10)
    tabled = vpa(steady(), m_table=Cohort(np.arange(1, 11), m), terminal_f=0.5)
    assert tabled.n == pytest.approx(vpa(steady(), m=m, terminal_f=0.5).n)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"m_table": CatchAtAge(AGES, YEARS[:-2], np.ones((5, 6)))},
            "m_table has no year 2006 and 2007",
        ),
        ({"weight_table": CatchAtAge(AGES[1:], YEARS, np.ones((4, 8)))}, "has no age 1,"),
        ({"maturity_table": CatchAtAge(AGES, YEARS, np.full((5, 8), 50))}, "age 1 in 2000 is 50"),
        ({"m_table": None}, "required for M"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        vpa(**{**varying_stock()[0], **changes})
