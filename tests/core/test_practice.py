import hashlib
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar

from benchmarks.practice import trials
from fishwidgets.core import InputError
from fishwidgets.core.practice import FISHING, LIFE_HISTORIES, TROUBLES, Scenario, SimulatedStock

USUAL = SimulatedStock(Scenario(7))


def changed(**options):
    return SimulatedStock(replace(USUAL.scenario, **options))


def by_integration(answers, f):
    """Spawners and yield per recruit, in continuous time, over Gauss-Hermite nodes of L∞."""
    nodes, shares = np.polynomial.hermite_e.hermegauss(15)
    own_linf, shares = answers["linf"] * (1 + 0.07 * nodes), shares / shares.sum()

    def ogive(length, half, most):
        return 1 / (1 + 19 ** ((answers[half] - length) / (answers[most] - answers[half])))

    def length_at(age):
        return own_linf * (1 - np.exp(-answers["k"] * (age - answers["t0"])))

    def change(age, state):
        alive, length = state[:-1], length_at(age)
        fishing = f * ogive(length, "lc", "sl95")
        landed = (fishing * alive) @ (answers["a"] * length ** answers["b"])
        return np.append(-(fishing + answers["m"]) * alive, landed)

    ages = np.arange(1, 40)
    states = solve_ivp(change, (0, 39), np.append(shares, 0), t_eval=ages, rtol=1e-6, atol=1e-10).y
    length = length_at(ages[:, None])
    mature_weight = ogive(length, "l50", "l95") * answers["a"] * length ** answers["b"]
    return (states[:-1].T * mature_weight).sum(), states[-1, -1]


@pytest.mark.parametrize("stock", [USUAL, changed(seed=2, life_history="short")])
def test_true_spr_and_msy_agree_with_a_calculation_in_continuous_time(stock):
    answers, r0, h = stock.answers, stock.population.unfished_recruits, stock.answers["steepness"]
    unfished = by_integration(answers, 0)[0]
    assert answers["spr"] == pytest.approx(
        by_integration(answers, answers["f"])[0] / unfished, 5e-3
    )

    # R = S / (alpha + beta S), through the unfished point and the one that steepness defines.
    alpha, beta = unfished * (1 - h) / (4 * h), (5 * h - 1) / (4 * h * r0)

    def tonnes(f):
        spawners, landed = by_integration(answers, f)
        return brentq(lambda r: spawners / (alpha + beta * r * spawners) - 1, 1, r0) * landed / 1e6

    bounds = (0.7 * answers["f_msy"], 1.3 * answers["f_msy"])
    best = minimize_scalar(lambda f: -tonnes(f), bounds=bounds, options={"xatol": 1e-3})
    assert (answers["msy"], answers["f_msy"]) == pytest.approx((-best.fun, best.x), rel=0.01)


def test_a_stock_fished_at_f_msy_for_ever_lands_msy():
    stock = changed(fishing="steady", f=USUAL.answers["f_msy"])
    assert stock.catch_effort.catch.mean() == pytest.approx(USUAL.answers["msy"], rel=0.03)


def test_the_three_tables_are_of_one_stock():
    last_year, fish = USUAL.catch_at_age["2024"], USUAL.fish
    tonnes = last_year.sum() * 1000 * fish.weight.mean() / 1e6
    assert tonnes == pytest.approx(USUAL.catch_effort.catch.iloc[-1], rel=0.08)
    sampled = fish.age.astype(int).value_counts(normalize=True)[USUAL.answers["by_age"]["age"][:5]]
    assert list(sampled) == pytest.approx(list(last_year[:5] / last_year.sum()), abs=0.03)


@pytest.mark.parametrize(
    ("options", "digest"),
    [
        ({}, "67341bd663d0e66b"),
        (
            {"seed": 20_240_012_345, "fishing": "cut", **dict.fromkeys(TROUBLES, True)},
            "a38112c78d9cf708",
        ),
    ],
)
def test_a_seed_gives_the_same_bytes_everywhere(options, digest):
    """Lessons, homework and saved projects rest on these: a change here breaks them."""
    stock = changed(**options)
    content = b"".join([*stock.data_files().values(), stock.answers_file()])
    assert hashlib.sha256(content).hexdigest()[:16] == digest


def test_the_standard_methods_come_close_and_do_not_warn():
    for method, ratios, warnings in trials(USUAL):
        # The status is not judged: a production model's Bmsy is not that of an aged stock.
        ratios.pop("b_over_b_msy", None)
        most = 0.4 if method in ("length_model", "assessment") else 0.2
        assert ratios == pytest.approx(dict.fromkeys(ratios, 1), abs=most), method
        assert warnings == [], method


def test_creep_changes_only_the_effort():
    stock = changed(creep=True)
    assert stock.fish.equals(USUAL.fish) and stock.catch_at_age.equals(USUAL.catch_at_age)
    needed = stock.catch_effort.effort / USUAL.catch_effort.effort
    assert list(needed) == pytest.approx(1.03 ** -np.arange(40), rel=2e-3)


def test_ageing_error_moves_fish_between_ages_and_loses_none():
    stock = changed(ageing_error=True)
    assert stock.fish.length.equals(USUAL.fish.length)
    misread = (stock.fish.age != USUAL.fish.age).groupby(USUAL.fish.age >= 3).mean()
    assert 0 < misread[False] < 0.3 < misread[True]
    old, true = (each.catch_at_age["2024"] for each in (stock, USUAL))
    assert old.sum() == pytest.approx(true.sum(), rel=0.02) and not old.equals(true)


def test_a_dome_hides_large_fish_and_spares_spawners():
    stock, large = changed(dome=True), 0.8 * USUAL.answers["linf"]
    assert (stock.fish.length > large).sum() < (USUAL.fish.length > large).sum() / 2
    assert stock.answers["f"] == USUAL.answers["f"]
    assert stock.answers["spr"] > 1.1 * USUAL.answers["spr"]


def test_uneven_recruitment_scatters_the_year_classes():
    stocks = USUAL, changed(uneven_recruitment=True)
    usual, uneven = (np.diff(np.log(s.answers["by_year"]["recruits"])).std() for s in stocks)
    assert usual < 0.15 and 0.7 < uneven < 1.3


@pytest.mark.parametrize(
    ("life_history", "fishing"), list(zip([*LIFE_HISTORIES, "short"], FISHING, strict=True))
)
def test_other_kinds_of_stock_have_whole_tables(life_history, fishing):
    stock = changed(life_history=life_history, fishing=fishing, sample_size=50)
    low, high = LIFE_HISTORIES[life_history].k
    assert low <= stock.answers["k"] <= high and len(stock.fish) == 50
    for table in (stock.fish, stock.catch_effort, stock.catch_at_age):
        assert (table.select_dtypes("number") > 0).all(axis=None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"seed": -1}, "at least 0"),
        ({"seed": 1.5}, "whole number"),
        ({"sample_size": 3}, "at least 20"),
        ({"fishing": "hard"}, "managed, steady"),
        ({"dome": "no"}, "true or false"),
        ({"m": 3}, "M/K must be"),
        ({"fishing": "steady", "f": 3}, "wiped this stock out"),
        ({"k": 0.05, "m": 0.05, "f": 5}, "10 times M"),
    ],
)
def test_impossible_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        changed(**options)
