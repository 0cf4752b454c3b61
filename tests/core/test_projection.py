import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.cohorts import projection
from tests.reference import check, inputs

HADDOCK = datasets.load("haddock_projection")
MARSHALL = {
    "m": 0.2,
    "f": 0.3,
    "quota": 25000,
    "quota_years": "1980-1984",
    "recruitment": 50000,
    "years": 8,
    "first_year": 1977,
}


def haddock(data=HADDOCK, **changes):
    return projection(data, **MARSHALL | changes)


def totals(result, *names):
    return {
        name: result.totals[name]
        for name in ("numbers", "biomass", "catch", "catch_biomass", *names)
    }


AS_THE_OTHER = {"f": 0.9, "other_f": 0.3, "other_quota": 25000, "other_quota_years": "1980-"}


@pytest.mark.parametrize(("prefix", "policies"), [("", {}), ("other_", AS_THE_OTHER)])
def test_every_cell_that_does_not_depend_on_the_recruits(prefix, policies):
    result, cells = haddock(sd_log_recruitment=1.5, runs=5, **policies), {}
    assert ("other_numbers_sd" in result.tables) == bool(prefix)
    for later, year in enumerate(("1977", "1978", "1979", "1980")):
        suffix = f"{year}_from_age_{later + 1}" if later else year
        for name in ("numbers", "biomass", "catch", "catch_biomass")[: 2 if later == 3 else 4]:
            cells[f"{name}_{suffix}"] = result.tables[prefix + name][year][later:]
        if later < 3:
            cells[f"f_{year}"] = result.tables[f"{prefix}fishing_mortality"][year]
    check("marshall-project-full", **cells)
    first = {name: column[0] for name, column in totals(result).items()}
    check("marshall-project-1977", **first, mature_f=result.totals.full_f[0])


def test_given_recruits():
    recruits = inputs("marshall-project-given-recruits")["recruitment"]
    result = haddock(recruitment=recruits, years=3, quota=None)
    check("marshall-project-given-recruits", **totals(result))


def test_fixed_recruitment_under_f_and_then_quotas():
    result = haddock()
    check(
        "marshall-project-deterministic",
        **totals(result, "full_f"),
        numbers_1984=result.numbers["1984"],
    )
    assert list(result.totals.set_by) == ["catch", "F", "F", *["quota"] * 5]
    assert (result.quota_failure, result.warnings) == (0, ())


def one_run_by_hand(data, quotas, recruits, plus_group, max_f):
    """Numbers, catch and F by year, with a bracketing solver. A quota of None is F = 0.4."""
    n, s, m, w = (data[name].to_numpy() for name in ("numbers", "selection", "m", "weight"))

    def catch(f):
        return n * f * s / (f * s + m) * (1 - np.exp(-f * s - m))

    rows = []
    for quota, entering in zip(quotas, [*recruits, 0], strict=True):
        if quota is None:
            f = 0.4
        elif catch(max_f) @ w < quota:
            f = max_f
        else:
            f = brentq(lambda f, quota: catch(f) @ w - quota, 0, max_f, args=(quota,), xtol=1e-14)
        rows.append((n, catch(f), f * s))
        left = n * np.exp(-f * s - m)
        n = np.r_[entering, left[:-2], left[-2] + plus_group * left[-1]]
    return rows


@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_runs_worked_one_at_a_time(seed):
    random, plus_group, max_f = np.random.default_rng(seed), seed % 2 == 1, (2, 10, 20)[seed % 3]
    data = pd.DataFrame(
        random.uniform([100, 0, 0.05, 0.2, 0], [900, 1, 0.7, 4, 1], (5, 5)),
        columns=["numbers", "selection", "m", "weight", "maturity"],
    ).assign(age=range(5))
    data["selection"] /= data.selection.max()
    quotas = [500, None, 0, 900, None, 1200]
    recruits = 500 * np.exp(0.8 * np.random.default_rng(seed).standard_normal((5, 20)))
    by_hand = [one_run_by_hand(data, quotas, r, plus_group, max_f) for r in recruits.T]
    n, catch, f = np.transpose(by_hand, (2, 3, 1, 0))
    mature = n * (data.maturity * data.weight).to_numpy()[:, None, None]
    limit = np.median(mature.sum(axis=0)[-1])

    result = projection(
        data,
        f=0.4,
        quota=[500, 0, 900, 1200],
        quota_years="1, 3-4, 6-",
        years=6,
        recruitment=500,
        sd_log_recruitment=0.8,
        runs=20,
        seed=seed,
        plus_group=plus_group,
        max_f=max_f,
        biomass_limit=limit,
    )
    expected = {
        "numbers": n.mean(axis=2),
        "numbers_sd": n.std(axis=2, ddof=1),
        "catch": catch.mean(axis=2),
        "fishing_mortality": f.mean(axis=2),
        "mature_biomass": mature.mean(axis=2),
        "mature_numbers": n.mean(axis=2) * data.maturity.to_numpy()[:, None],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(result.tables[name].iloc[:, 1:], values, rtol=1e-8, atol=1e-9)
    for name, values in (("numbers_sd", n), ("catch_sd", catch)):
        assert list(result.totals[name]) == pytest.approx(values.sum(0).std(1, ddof=1), abs=1e-7)
    assert result.quota_failure == (f == max_f).any(axis=(0, 1)).mean()
    assert result.risk == (mature.sum(axis=0)[1:] < limit).any(axis=0).mean()
    assert result.final_stock == pytest.approx(limit)


@pytest.mark.parametrize(("meaning", "median"), [("median", 5e4), ("mean", 5e4 / np.exp(0.18))])
def test_recruits_and_risk_follow_the_lognormal(meaning, median):
    only_recruits = HADDOCK.assign(weight=1.0, maturity=HADDOCK.age == 1)
    result = haddock(
        only_recruits,
        recruitment_is=meaning,
        sd_log_recruitment=0.6,
        years=2,
        quota=None,
        runs=40_000,
        biomass_limit=30_000,
    )
    mean = median * np.exp(0.18)
    assert (result.median_recruits, result.mean_recruits) == pytest.approx((median, mean))
    assert result.numbers["1978"][0] == pytest.approx(mean, rel=0.015)
    assert result.risk == pytest.approx(norm.cdf(np.log(30_000 / median) / 0.6), abs=0.01)
    fan = result.percentiles.query("quantity == 'stock' and year == 1978").iloc[0, 3:]
    shares = [0.05, 0.25, 0.5, 0.75, 0.95]
    assert list(fan) == pytest.approx(median * np.exp(0.6 * norm.ppf(shares)), rel=0.025)


def test_the_seed_fixes_the_result_and_both_policies_meet_the_same_recruits():
    random = {"sd_log_recruitment": 1, "runs": 100}
    first, again, reseeded = (haddock(**random, seed=seed) for seed in (4, 4, 5))
    assert first.totals.equals(again.totals)
    assert first.final_stock != reseeded.final_stock
    compared = haddock(**random, seed=4, other_f=0.5)
    assert compared.totals.equals(first.totals)
    assert compared.other_totals.equals(haddock(**random, seed=4, f=0.5, quota=None).totals)


def test_without_weights_a_quota_is_in_numbers():
    result = haddock(HADDOCK.drop(columns="weight"), quota=9000)
    assert list(result.totals.catch[3:]) == pytest.approx([9000] * 5)
    assert "in numbers of fish" in result.notes[0]
    assert not [name for name in (*result.tables, *result.totals) if "biomass" in name]


def test_an_unknown_first_catch_follows_the_policy():
    result = haddock(first_catch_known=False, f=[0.1, 0.2, 0.3])
    assert list(result.totals.full_f[:3]) == pytest.approx([0.1, 0.2, 0.3])


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"quota": 1e6}, "quota could not be taken, first in 1980"),
        (
            {"other_quota": 1e6, "sd_log_recruitment": 0.1},
            "other quota could not be taken in 1,000 of",
        ),
        ({"quota": 130_000, "quota_years": "1984"}, "needs an F above 2"),
        ({"quota_years": ""}, "F is not used"),
        ({"recruitment": 10.8}, "not a logarithm"),
        ({"biomass_limit": 1e5}, "every chance is 0 or 1"),
        ({"sd_log_recruitment": 1, "runs": 5}, "only 5 runs"),
        ({"f": 8}, "hardly any fish"),
        ({"data": HADDOCK.assign(selection=0.5)}, "reaches only 0.5"),
    ],
)
def test_warnings(changes, caution):
    assert any(caution in text for text in haddock(**changes).warnings)


def test_an_unused_column_of_m_is_noted():
    assert "not the table's column m" in haddock(HADDOCK.assign(m=0.3)).notes[0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"data": HADDOCK.assign(catch=100)},
            "catch at age 12 is 100, but must be below the numbers",
        ),
        ({"data": HADDOCK.assign(catch=30.2)}, "too few for natural deaths"),
        ({"data": HADDOCK.assign(selection=1.2)}, "Selection in data row 1 is 1.2.*at most 1"),
        ({"data": HADDOCK.assign(selection=-0.1)}, "Selection.*at least 0"),
        ({"data": HADDOCK.assign(selection=0)}, "zero at every age"),
        ({"data": HADDOCK.assign(maturity=50)}, "Maturity.*at most 1"),
        ({"data": HADDOCK.assign(weight=0)}, "Weight.*above 0"),
        ({"data": HADDOCK.drop(index=3)}, "Age 3 is followed by 5"),
        ({"m": [0.2, 0.3]}, "M has 2 values, but the data have 12 ages"),
        ({"m": None}, "M is required"),
        ({"quota": [1, 2]}, "Quota has 2 values.* 5 quota years"),
        ({"recruitment": [1, 2]}, "Recruitment has 2 values.* 7 later years"),
        ({"f": None}, "neither an F nor a quota for 1978 and 1979"),
        ({"quota_years": "soon"}, "hold 'soon'"),
        ({"quota_years": "1984-1980"}, "hold '1984-1980'"),
        ({"quota_years": "2020"}, "runs from 1978 to 1984"),
        ({"sd_log_recruitment": 1, "runs": 100_000, "years": 50}, "at most 40,000 runs"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        haddock(**changes)
