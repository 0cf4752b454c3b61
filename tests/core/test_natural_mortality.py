"""M from effort, from tags and from life history."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.mortality import effort_mortality, natural_mortality, tag_returns
from tests.reference import check
from tests.results import warned

SCAD = datasets.load("yellowstripe_scad_effort")
MACKEREL = datasets.load("chub_mackerel_tag_returns")
GROUPER = {"linf": 30.9, "k": 0.51, "temperature": 28}


def test_table_5_9():
    by_length = effort_mortality(SCAD, z_from="mean_length", linf=20, k=1.16, l_prime=10)
    check(
        "pauly-table-5.9",
        z=by_length.observed_z,
        effort_mean=by_length.mean_effort,
        length_mean=SCAD.mean_length.mean(),
        z_mean=by_length.mean_z,
    )
    fit = effort_mortality(SCAD)
    check("pauly-table-5.9-effort-unprinted", r2=fit.r2, m=fit.m, q=fit.q)
    expected = stats.linregress(SCAD.effort, SCAD.z)
    assert (fit.m_se, fit.q_se) == pytest.approx((expected.intercept_stderr, expected.stderr))


def test_recovers_m_and_q_without_the_year_left_out():
    data = SCAD.assign(z=0.4 + 0.1 * SCAD.effort + (SCAD.year == 1970))
    fit = effort_mortality(data, excluded=[1970])
    assert (fit.m, fit.q, fit.n_points) == pytest.approx((0.4, 0.1, 7))


def test_a_known_m_gives_q_from_the_means_even_of_one_year():
    assert effort_mortality(SCAD, known_m=2).q == pytest.approx((3.245 - 2) / 4.78125)
    single = effort_mortality(pd.DataFrame({"effort": [5], "z": [3]}), known_m=1)
    assert (single.q, single.q_se) == (0.4, None)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (SCAD.assign(z=6 - SCAD.z), {}, "does not rise with effort"),
        (SCAD.assign(z=SCAD.effort - 1), {}, "M would not be positive"),
        (SCAD.assign(effort=3), {}, "same effort"),
        (SCAD[:2], {}, "Give a known M"),
        (SCAD, {"known_m": 4}, "not below the mean Z"),
        (
            SCAD.drop(columns="z"),
            {"linf": 20, "k": 1, "l_prime": 12.2},
            "year 1973 is 12.01, at or",
        ),
    ],
)
def test_effort_refusals(data, options, cause):
    with pytest.raises(InputError, match=cause):
        effort_mortality(data, **options)


def test_effort_warnings():
    narrow = SCAD.assign(effort=20 + SCAD.effort, z=SCAD.z + 5)
    assert warned(effort_mortality(narrow), "varies by less than half")
    assert warned(effort_mortality(SCAD[:5]), "limits of q include zero")
    assert "not used: 1968" in effort_mortality(SCAD.replace(2.72, np.nan)).notes[0]


def test_table_5_10():
    fit = tag_returns(MACKEREL, released=5230, periods_per_year=12)
    check(
        "pauly-table-5.10-unprinted",
        r2=fit.r2,
        intercept=fit.intercept,
        z_month=fit.z_per_period,
        f_month=fit.f_per_period,
        m_month=fit.m_per_period,
        z_year=fit.z,
        f_year=fit.f,
        m_year=fit.m,
    )


def expected_returns(first=0):
    returns = 10_000 * 0.1 / 0.3 * -np.diff(np.exp(-0.3 * np.arange(9)))
    return pd.DataFrame({"period": first + np.arange(8), "count": returns})


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (expected_returns(), {"first_period": 2, "excluded": [4]}),
        (expected_returns(first=1), {}),
        (expected_returns()[2:], {"release_period": 0}),
        (expected_returns(), {"released": 20_000, "reporting_rate": 0.5}),
    ],
)
def test_tags_recover_f_and_m(data, options):
    fit = tag_returns(data, **{"released": 10_000, "periods_per_year": 4, **options})
    assert (fit.z, fit.f, fit.m) == pytest.approx((1.2, 0.4, 0.8))


def test_tag_standard_errors_match_the_spread_of_trials():
    exact = expected_returns()
    errors = np.exp(np.random.default_rng(5).normal(0, 0.1, (400, 8)))
    fits = pd.DataFrame(
        tag_returns(
            exact.assign(count=exact["count"] * row), released=1e4, periods_per_year=1
        ).estimates
        for row in errors
    )
    for name in "zfm":
        assert (fits[f"{name}_se"] ** 2).mean() ** 0.5 == pytest.approx(fits[name].std(), rel=0.1)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"count": 0}, "no recaptures"),
        ({"count": [9, 2, 0, 0, 0]}, "at least three points"),
        ({"count": [1, 2, 3, 4, 5]}, "do not fall"),
        ({"count": 2000}, "only 5230 fish were released"),
        ({"period": [0, 30, 60, 90, 120]}, "numbered 0, 1, 2"),
    ],
)
def test_tag_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        tag_returns(MACKEREL.assign(**changes), released=5230)


def test_tag_warnings():
    too_few = tag_returns(MACKEREL, released=2100, periods_per_year=12)
    assert (too_few.f, too_few.m, too_few.e) == (None, None, None)
    assert warned(too_few, "M would be negative")
    no_calendar = tag_returns(MACKEREL.replace(46, 0), released=5230)
    assert no_calendar.z is None
    assert "per period only" in no_calendar.notes[-1]
    assert warned(no_calendar, "no fish at period 3")
    regression = tag_returns(MACKEREL.replace(46, 0), released=5230, estimator="regression")
    assert warned(regression, "are not used: 3")
    assert "Period 1 is taken" in tag_returns(expected_returns(first=1), released=1e4).notes[1]
    assert warned(tag_returns(expected_returns(first=2), released=1e4), "Period 2 is taken")


def test_paulys_equations():
    results = [
        natural_mortality(**GROUPER, winf=500, coefficients=c) for c in ("book", "alternative")
    ]
    check(
        "pauly-eq-5.46-unprinted",
        m_length=[result.m for result in results],
        m_weight=[result.m_pauly_weight for result in results],
    )


def test_three_inputs_are_enough_and_z_adds_f_and_e():
    result = natural_mortality(**GROUPER)
    assert (result.m_over_k, result.f, result.warnings) == (
        pytest.approx(2.2327, abs=1e-4),
        None,
        (),
    )
    fished = natural_mortality(**GROUPER, z=2)
    assert (fished.f, fished.e) == pytest.approx((0.86133, 0.430665), rel=1e-5)
    assert natural_mortality(**GROUPER, z=1).f is None


def test_later_estimators_by_hand():
    result = natural_mortality(
        linf=100, k=0.1, temperature=10, age_max=10, age_maturity=10, weight=1000, schooling=True
    )
    in_logarithms = {
        "pauly_length": 0.8 * 10 ** (-0.0066 - 0.558 - 0.6543 + 0.463),
        "then_growth": 4.118 * 10 ** (-0.73 - 0.66),
        "then_longevity": 4.899 * 10**-0.916,
        "hoenig": np.exp(1.46 - 1.01 * np.log(10)),
        "rikhter_efanov": 1.521 * 10**-0.72 - 0.155,
        "lorenzen": 3 * 10**-0.864,
    }
    assert result.by_estimator == pytest.approx(in_logarithms)
    assert warned(result, "factor of two")


def test_lengths_that_are_not_in_cm():
    assert warned(natural_mortality(**GROUPER | {"linf": 309}), "If it is in mm")
    assert warned(natural_mortality(linf=140, k=1.0, temperature=28), "If it is in mm")
    assert warned(natural_mortality(**GROUPER | {"linf": 0.309}), "Check its unit")
    assert warned(natural_mortality(**GROUPER, winf=0.5), "unlikely to weigh")
    converted = natural_mortality(**GROUPER | {"linf": 309}, length_unit="mm")
    assert (converted.m, converted.warnings) == (pytest.approx(1.13867, rel=1e-5), ())


def test_cold_water_leaves_only_the_other_estimators():
    result = natural_mortality(**GROUPER | {"temperature": 1}, estimator="then_growth")
    assert result.m_pauly_length is None
    assert "Below 3.5 °C" in result.notes[0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"temperature": 3.4}, "Below 3.5 °C"),
        ({"temperature": -1}, "Below 3.5 °C"),
        ({"temperature": 82}, "at most 40"),
        ({"temperature": None}, "needs Temperature"),
        ({"length_unit": "in"}, "one of: cm, mm"),
        ({"surface_factor": 0.5}, "ordinary growth curve"),
        ({"estimator": "rikhter_efanov", "age_maturity": 30}, "no positive M"),
    ],
)
def test_natural_mortality_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        natural_mortality(**GROUPER | changes)
