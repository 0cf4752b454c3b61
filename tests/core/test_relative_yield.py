import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from fishwidgets.core import InputError
from fishwidgets.core.yields import relative_yield
from tests.reference import check, inputs, recomputed


def tabled(case, **changes):
    given = inputs(case)
    ogive = pd.DataFrame({key: given[key] for key in ("length_lower", "probability")})
    arguments = {"m_over_k": given["m_over_k"], "linf": given["l_inf"], "ogive": ogive}
    return relative_yield(selection="table", **arguments | changes), given["e"]


def integrated_yield(m_over_k, e, selection):
    f = m_over_k * e / (1 - e)

    def change(time, state):
        length = 1 - np.exp(-time)
        caught = f * selection(length) * state[0]
        return [-caught - m_over_k * state[0], caught * length**3]

    return solve_ivp(change, (0, 40 / m_over_k), [1, 0], rtol=1e-10, atol=1e-14, max_step=0.05).y[
        1, -1
    ]


def test_swordfish():
    check(
        "pauly-8.3",
        relative_yield=relative_yield(m_over_k=1.9, lc_over_linf=0.38).yield_at([0.1, 0.2, 1]),
    )


@pytest.mark.parametrize("case", [f"fisat-knife-edge-{number}" for number in range(1, 7)])
def test_knife_edge(case):
    given = inputs(case)
    model = relative_yield(m_over_k=given["m_over_k"], lc_over_linf=given["c"])
    points = {name: getattr(model, name) for name in ("e_max", "e_01", "e_at_f01", "e_05")}
    assert set(model.absent) == set(points) - set(recomputed(case))
    present = {name: value for name, value in points.items() if value is not None}
    check(
        case,
        relative_yield=model.yield_at(given["e"]),
        biomass_ratio=model.biomass_at(given["e"]),
        **present,
    )


def test_exact_ogive():
    model, e = tabled("fisat-ogive-exact")
    assert model.lc_over_linf == pytest.approx(0.4)
    check(
        "fisat-ogive-exact",
        relative_yield=model.yield_at(e),
        exploitable_biomass_ratio=model.biomass_at(e),
        total_biomass_ratio=model.curve.set_index("e").total_biomass_ratio[e],
        e_max=model.e_max,
        e_01=model.e_01,
        e_at_f01=model.e_at_f01,
        e_05=model.e_05,
        e_05_total_biomass=model.e_05_total_biomass,
    )


def test_pauly_soriano_sum():
    model, e = tabled("fisat-ogive-guide-sum", ogive_sum="pauly_soriano")
    check(
        "fisat-ogive-guide-sum",
        relative_yield=model.yield_at(e),
        e_max=model.e_max,
        e_01=model.e_01,
        e_at_f01=model.e_at_f01,
    )
    assert "understates yield" in model.notes[-1]


@pytest.mark.parametrize("ogive_sum", ["exact", "pauly_soriano"])
def test_a_step_ogive_is_a_knife_edge(ogive_sum):
    model, e = tabled("fisat-ogive-step", ogive_sum=ogive_sum)
    check(
        "fisat-ogive-step",
        relative_yield=model.yield_at(e),
        exploitable_biomass_ratio=model.biomass_at(e),
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_logistic_ogive_agrees_with_integration_of_a_cohort(seed):
    m_over_k, c, e, spread = np.random.default_rng(seed).uniform(
        [0.5, 0.2, 0.1, 0.05], [3, 0.7, 0.8, 0.2]
    )
    model = relative_yield(
        m_over_k=m_over_k, lc_over_linf=c, e=e, selection="logistic", selection_range=spread
    )
    expected = integrated_yield(m_over_k, e, lambda length: 1 / (1 + 9 ** ((c - length) / spread)))
    assert model.relative_yield == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("m_over_k", [0.1, 0.7, 2, 9])
def test_emax_exists_only_below_the_known_size(m_over_k):
    limit = 3 / (3 + m_over_k)
    assert relative_yield(m_over_k=m_over_k, lc_over_linf=limit - 0.002).e_max is not None
    beyond = relative_yield(m_over_k=m_over_k, lc_over_linf=limit + 0.002)
    assert beyond.e_max is None
    assert "no maximum" in beyond.absent["e_max"]


def test_isopleths_hold_the_curves_of_other_sizes():
    table = relative_yield(m_over_k=1.5, lc_over_linf=0.3).isopleths.set_index(
        ["lc_over_linf", "e"]
    )
    row = table.loc[0.5].loc[inputs("fisat-knife-edge-4")["e"]]
    check("fisat-knife-edge-4", skip=["e_max", "e_01", "e_at_f01", "e_05"], **row)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"lc_over_linf": 1}, "must be below 1"),
        ({"m_over_k": 0}, "M/K"),
        ({"e": 1.2}, "at most 1"),
        ({"selection": "table"}, "go together"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        relative_yield(**{"m_over_k": 1.5, "lc_over_linf": 0.4, **changes})


def test_ogive_refusals():
    with pytest.raises(InputError, match=r"never reaches 0\.5 below L∞"):
        tabled("fisat-ogive-exact", linf=10)
    with pytest.raises(InputError, match="for length 6 is 40"):
        tabled(
            "fisat-ogive-exact",
            ogive=pd.DataFrame({"length_lower": [4, 6], "probability": [0, 40]}),
        )
