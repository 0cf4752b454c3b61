import numpy as np
import pandas as pd
import pytest

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.production import csirke_caddy
from tests.core.production_stocks import by_year
from tests.reference import check
from tests.results import warned

ANCHOVY = datasets.load("shorthead_anchovy")
# A stock in equilibrium with M = 0.8, r = 1.6, B∞ = 1000, q = 0.05 and growth constant 0.5.
F = np.linspace(0.1, 1.3, 13)
BIOMASS = 1000 * (1 - F / 1.6)
KNOWN = by_year(z=F + 0.8, catch=F * BIOMASS, index=0.05 * BIOMASS)
RATE = {"relation": "catch_rate"}


def test_shorthead_anchovy():
    fit = csirke_caddy(ANCHOVY, excluded=[1978])
    check(
        "pauly-10.4",
        r2=fit.r2,
        a=fit.intercept,
        b1=fit.slope,
        b2=fit.curvature,
        m=fit.m,
        z_opt=fit.z_msy,
        f_opt=fit.f_msy,
        r=fit.r,
        msy=fit.msy,
        b_inf=fit.b_inf,
    )
    assert warned(fit, "cannot be told from a straight line")


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (KNOWN, {}),
        (KNOWN, {**RATE, "b_inf": 1000}),
        (
            KNOWN.drop(columns="index").assign(effort=F / 0.05)[3:],
            {**RATE, "b_inf": 1000, "virgin_rate": 50},
        ),
    ],
)
def test_a_known_stock_is_recovered(data, options):
    fit = csirke_caddy(data, **options)
    assert [fit.m, fit.z_msy, fit.r, fit.b_inf, fit.msy] == pytest.approx(
        [0.8, 1.6, 1.6, 1000, 400]
    )


def test_z_over_k_gives_ratios_and_the_best_mean_length():
    fit = csirke_caddy(by_year(z_over_k=KNOWN.z / 0.5, catch=KNOWN.catch), linf=40, full_length=12)
    assert [fit.m_over_k, fit.z_over_k_msy, fit.msy] == pytest.approx([1.6, 3.2, 400])
    assert (40 - fit.mean_length_msy) / (fit.mean_length_msy - 12) == pytest.approx(3.2)
    np.testing.assert_allclose(fit.years.e, F / (F + 0.8))
    assert (fit.m, fit.r, fit.b_inf) == (None,) * 3


@pytest.mark.parametrize(
    ("column", "sd", "options", "names"),
    [
        ("catch", 10, {}, ["msy", "m", "z_msy"]),
        ("index", 1, {**RATE, "virgin_rate": 50}, ["m", "z_msy"]),
    ],
)
def test_standard_errors_match_the_scatter_of_simulated_fits(column, sd, options, names):
    noise = np.random.default_rng(0).normal(0, sd, (300, 13))
    fits = pd.DataFrame(
        csirke_caddy(KNOWN.assign(**{column: KNOWN[column] + row}), **options).estimates
        for row in noise
    )
    for name in names:
        assert (fits[f"{name}_se"] ** 2).mean() ** 0.5 == pytest.approx(fits[name].std(), rel=0.12)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (KNOWN.assign(catch=500 - KNOWN.catch), {}, "opens upward"),
        (KNOWN.assign(catch=100 * F), {}, "is straight"),
        (KNOWN.assign(catch=20 - (KNOWN.z + 1) ** 2), {}, "peaks at a negative"),
        (KNOWN.assign(index=F), {**RATE, "virgin_rate": 1, "b_inf": 5}, "rises with mortality"),
        (KNOWN, {**RATE, "virgin_rate": 90, "b_inf": 5}, "would be negative"),
    ],
)
def test_a_fit_with_no_meaning_gives_no_msy(data, options, words):
    fit = csirke_caddy(data, **options)
    assert (fit.msy, fit.m, fit.z_msy) == (None,) * 3
    assert warned(fit, words)
    assert "no meaning" in fit.absent["msy"]


def test_only_a_rise_of_mortality_through_the_years_is_called_fishing_down():
    assert warned(csirke_caddy(KNOWN), "fished down")
    shuffled = KNOWN.sample(frac=1, random_state=1).assign(year=KNOWN.year.to_numpy())
    assert not csirke_caddy(shuffled).warnings


def test_a_negative_m_is_absent():
    fit = csirke_caddy(KNOWN.assign(catch=KNOWN.catch + 2000))
    assert (fit.m, fit.f_msy, fit.b_inf) == (None,) * 3
    assert warned(fit, "negative natural mortality")


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (KNOWN[:3], {}, "at least 4"),
        (KNOWN.drop(columns="z"), {}, "z or z_over_k"),
        (KNOWN.drop(columns="catch"), {}, "catch_rate"),
        (KNOWN.assign(z=[1, 2] * 6 + [1]), {}, "three clearly different"),
        (ANCHOVY, RATE, "measure of abundance"),
        (KNOWN.drop(index=1), RATE, "2000 and 2001 are not both given"),
        (KNOWN.assign(index=F), RATE, "rises from 2000 to 2001"),
        (KNOWN, {"linf": 10, "full_length": 12}, "below L∞"),
    ],
)
def test_refusals(data, options, words):
    with pytest.raises(InputError, match=words):
        csirke_caddy(data, **options)
