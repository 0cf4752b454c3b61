import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from fishwidgets import InputError, datasets
from fishwidgets.core.yields import age_yield
from tests.reference import check, inputs

HADDOCK = datasets.load("haddock_yield")
RESULT = age_yield(HADDOCK, m=0.2)


def check_points(case, low, high):
    check(
        case,
        f01=low.f,
        catch_at_f01=low.catch_per_recruit,
        yield_at_f01=low.yield_per_recruit,
        relative_yield_per_effort_at_f01=low.relative_yield_per_effort,
        fmax=high.f,
        catch_at_fmax=high.catch_per_recruit,
        yield_at_fmax=high.yield_per_recruit,
        mean_weight_at_fmax=high.mean_weight,
        relative_yield_per_effort_at_fmax=high.relative_yield_per_effort,
    )


def test_marshalls_table():
    curve, given = RESULT.curve.set_index("f"), inputs("marshall-yield-table")
    assert curve.index.tolist() == given["f"]
    check(
        "marshall-yield-table",
        **curve[["catch_per_recruit", "yield_per_recruit", "relative_yield_per_effort"]],
        mean_weight=curve.mean_weight[given["f_for_mean_weight"]],
    )


def test_exact_reference_points():
    check_points("marshall-yield-points-exact", *RESULT.points.itertuples())
    assert RESULT.points.f.tolist() == [RESULT.f_01, RESULT.f_max]


def test_marshalls_parabolas_through_our_table_give_his_printed_points():
    f, yields = RESULT.curve.f.to_numpy(), RESULT.curve.yield_per_recruit.to_numpy()

    def vertex(heights):
        near = slice(heights.argmax() - 1, heights.argmax() + 2)
        square, linear, _ = np.polyfit(f[near], heights[near], 2)
        rate = -linear / (2 * square)
        row = RESULT.curve[near].apply(lambda y: np.polyval(np.polyfit(f[near], y, 2), rate))
        row["mean_weight"] = row.yield_per_recruit / row.catch_per_recruit
        row["relative_yield_per_effort"] = row.yield_per_recruit / rate / (yields[0] / f[0])
        return row

    first_slope = RESULT.exploitable_biomass(np.zeros(1))[0]
    f01, fmax = vertex(yields - first_slope / 10 * f), vertex(yields)
    check_points("marshall-yield-points-grid", f01, fmax)


def followed(data, f, spawning_time, years):
    """Yield and spawning biomass of one recruit; the last row repeats."""
    state, spawners = [1.0, 0.0], 0.0
    for year in range(years):
        row = data.iloc[min(year, len(data) - 1)]
        rates = np.array([-f * row.selection - row.m, f * row.selection * row.weight])
        path = solve_ivp(
            lambda _, y, rates=rates: rates * y[0],
            (0, 1),
            state,
            "DOP853",
            [spawning_time, 1],
            rtol=1e-10,
            atol=1e-13,
        ).y
        state, spawners = path[:, 1], spawners + path[0, 0] * row.weight * row.maturity
    return state[1], spawners


@pytest.mark.parametrize("seed", range(4))
def test_random_stocks_agree_with_integration(seed):
    uniform, plus_group = np.random.default_rng(seed).uniform, seed % 2
    data = pd.DataFrame(
        {
            "age": range(2, 10),
            "weight": np.sort(uniform(0.1, 9, 8)),
            "selection": uniform(0.2, 1, 8),
            "maturity": np.sort(uniform(0, 1, 8)),
            "m": uniform(0.4, 0.7, 8),
        }
    )
    f, time, years = uniform(0.1, 1.5), uniform(0.1, 0.9), 50 if plus_group else 8
    result = age_yield(data, f=f, plus_group=plus_group, target_spr=0.35, spawning_time=time)
    assert (result.yield_per_recruit, result.spawning_biomass_per_recruit) == pytest.approx(
        followed(data, f, time, years), rel=1e-7
    )
    assert result.at_age["yield"].sum() == pytest.approx(result.yield_per_recruit)
    left, unfished = (followed(data, rate, time, years)[1] for rate in (result.f_spr, 0))
    assert left / unfished == pytest.approx(0.35, rel=1e-6)


def test_points_that_do_not_exist_are_absent():
    late = HADDOCK.assign(selection=1.0 * (HADDOCK.age > 8), maturity=1)
    result = age_yield(late, m=0.2)
    assert (result.f_max, result.f_spr) == (None, None)
    assert "Fmax does not exist" in result.absent["f_max"]
    assert "spawn before" in result.absent["f_spr"]


@pytest.mark.parametrize(
    ("data", "m", "caution"),
    [
        (HADDOCK[:6], 0.2, "30% of recruits outlive"),
        (HADDOCK, 12, "M is 12 per year"),
        (HADDOCK.assign(selection=HADDOCK.selection / 2), 0.2, "stops at 0.5"),
    ],
)
def test_cautions(data, m, caution):
    assert caution in " ".join(age_yield(data, m=m).warnings)


def test_what_is_no_doubt_about_the_data_is_a_note():
    curve = age_yield(HADDOCK.assign(m=0.3), m=0.2, f=1)
    assert "column of M is not used" in curve.notes[0]
    assert "above Fmax" in curve.notes[1]
    assert not curve.warnings


@pytest.mark.parametrize(
    ("data", "m", "cause"),
    [
        (
            HADDOCK.assign(selection=1.2),
            0.2,
            "Selection in data row 1 is 1.2, but must be at most 1",
        ),
        (HADDOCK.assign(selection=-0.1), 0.2, "at least 0"),
        (HADDOCK.assign(selection=0), 0.2, "no fish are caught"),
        (HADDOCK.assign(maturity=0), 0.2, "Maturity is 0"),
        (HADDOCK.assign(weight=0), 0.2, "must be above 0"),
        (HADDOCK.drop(columns="weight"), 0.2, "needs a weight"),
        (HADDOCK.drop(index=3), 0.2, "Age 3 is followed by 5"),
        (HADDOCK, [0.2, 0.3], "2 values, but the data have 12 ages"),
        (HADDOCK, None, "required for M"),
    ],
)
def test_refusals(data, m, cause):
    with pytest.raises(InputError, match=cause):
        age_yield(data, m=m)
