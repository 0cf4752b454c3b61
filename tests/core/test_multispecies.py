import numpy as np
import pandas as pd
import pytest

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.multispecies import box_model, diet_overlap, predator_prey, two_species_yield
from tests import reference

POPE = {"a": 200, "b": 100, "c1": -25, "d": 100, "e": 50, "c2": 25}
PAIR = {"r1": 1, "c1": 0.02, "c2": 0.005, "n1": 60, "n2": 30}
LARKIN = PAIR | {"model": "larkin", "r2": 0.3, "a1": 0.005, "a2": 0.03}
RIVALS = PAIR | {"model": "competition", "r2": 0.3, "m1": 1, "m2": 0.5}


def test_example_12_1():
    y = two_species_yield(**reference.inputs("pauly-12.1"))
    reference.check("pauly-12.1", yield_p=y.yield_p, yield_q=y.yield_q, yield_total=y.yield_total)


@pytest.mark.parametrize("case", [f"pauly-table-12.2-row-{row}" for row in range(1, 5)])
def test_the_optima_of_table_12_2(case):
    y = two_species_yield(**reference.inputs(case))
    reference.check(case, msy=y.msy, f_p=y.f_p_msy, f_q=y.f_q_msy)
    assert not y.warnings


def test_maxima_agree_with_a_search_of_the_equation():
    random, f = np.random.default_rng(1), np.linspace(0, 6, 401)
    p, q = np.meshgrid(f, f)
    found = 0
    for _ in range(30):
        a, b, d, e = random.uniform(50, 150, 4)
        c1, c2 = random.uniform(-90, 40, 2)
        y = two_species_yield(a=a, b=b, c1=c1, d=d, e=e, c2=c2, f_ratio=1)
        total = a * p - b * p**2 + d * q - e * q**2 + (c1 + c2) * p * q
        if y.msy is not None and y.ratio_msy is not None:
            found += 1
            assert (y.msy, y.ratio_msy) == pytest.approx(
                (total.max(), total.diagonal().max()), rel=1e-3
            )
    assert found > 20


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"c1": 75, "c2": 75}, "without limit"),
        ({"e": 100, "c1": 100, "c2": 100}, "without limit"),
        ({"c1": 90, "c2": -90, "d": 20}, "biomass of Q is negative"),
        ({"c1": -120, "c2": 120}, "biomass of P is negative"),
    ],
)
def test_a_system_with_no_maximum(changes, reason):
    y = two_species_yield(**POPE | changes)
    assert (y.msy, y.f_p_msy, y.f_q_msy) == (None, None, None)
    assert reason in y.absent["msy"]
    assert y.absent["msy"] in y.warnings


def test_the_best_may_leave_a_species_unfished():
    y = two_species_yield(**POPE | {"c1": -110, "c2": 0})
    assert (y.msy, y.f_p_msy, y.f_q_msy) == (100, 1, 0)
    assert "Q not fished" in y.warnings[0]


def test_no_yield_is_given_where_a_species_is_gone():
    y = two_species_yield(**POPE, f_p=3, f_q=1)
    assert y.yield_total is None
    assert "P is fished out" in y.absent["yield_total"]
    assert (y.curve[["yield_p", "yield_q"]] >= 0).all(axis=None)


def test_lotka_volterra_keeps_its_invariant_and_follows_volterras_principle():
    run = predator_prey(**PAIR, g=0.5, f1=0.3, f2=0.3, years=400)
    n1, n2 = run.abundance
    invariant = 0.005 * n1 - 0.8 * np.log(n1) + 0.02 * n2 - 0.7 * np.log(n2)
    assert np.ptp(invariant) < 1e-6
    assert (run.n1_equilibrium, run.n2_equilibrium) == pytest.approx((160, 35))
    assert (n1.mean(), n2.mean()) == pytest.approx((160, 35), rel=0.02)
    assert run.yield1 == pytest.approx(48)


def test_a_small_cycle_closes_after_one_period():
    near = PAIR | {"g": 0.5, "n1": 100.1, "n2": 50}
    run = predator_prey(**near, years=predator_prey(**near).period)
    assert (run.n1_final, run.n2_final) == pytest.approx((100.1, 50), abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (LARKIN, (96, 26)),
        (LARKIN | {"f1": 0.9}, (0, 10)),
        (LARKIN | {"f2": 1.5}, (200, 0)),
        (LARKIN | {"f1": 1.5, "f2": 0.5}, (0, 0)),
        (RIVALS, (50, 0)),
        (RIVALS | {"f1": 0.6}, (0, 120)),
        (RIVALS | {"f1": 2, "f2": 2}, (0, 0)),
        (PAIR | {"g": 0.5, "f1": 1.2}, (0, 0)),
    ],
)
def test_populations_end_at_the_stated_equilibrium(arguments, expected):
    run = predator_prey(**arguments, years=300)
    assert (run.n1_equilibrium, run.n2_equilibrium) == pytest.approx(expected)
    assert (run.n1_final, run.n2_final) == pytest.approx(expected, abs=1e-5)


def test_evenly_matched_competitors_have_no_one_equilibrium():
    run = predator_prey(**RIVALS | {"r2": 0.5})
    assert "neutral" in run.absent["n1_equilibrium"]
    assert 0.02 * run.n1_final + 0.005 * run.n2_final == pytest.approx(1)


def test_a_deep_trough_is_pointed_out():
    assert "millionth" in predator_prey(**PAIR | {"g": 0.5, "n2": 1500}).warnings[0]


def groups(**changes):
    columns = {
        "group": ["sprat", "cod", "seal"],
        "catch": [100, 15, np.nan],
        "f": [0.1, 0.5, np.nan],
    }
    return pd.DataFrame(columns | {"m": [1, 0.2, 0.1], "biomass": [np.nan, np.nan, 10]} | changes)


def links(*rows):
    return pd.DataFrame(rows, columns=["predator", "prey", "diet"][: len(rows[0])])


WEB = [("cod", "sprat"), ("Seal", "sprat"), ("seal", "cod"), ("sprat", "plankton")]


def test_bukit_merah():
    table = box_model(datasets.load("bukit_merah")).groups
    names = ("biomass", "predation_loss", "total_outflow")
    reference.check("derived-box-model", **{name: table[name] for name in names})


def test_predators_share_a_prey_by_their_biomass():
    web = box_model(groups(), links=links(*WEB))
    flows = web.flows.set_index(["prey", "predator"]).flow
    assert flows["sprat"].to_dict() == pytest.approx({"cod": 750, "seal": 250})
    assert flows["cod", "seal"] == pytest.approx(6)
    assert np.isnan([flows["plankton", "sprat"], web.ration[0]]).all()
    assert web.ration[1] == pytest.approx(100 * 750 / 30 / 365)
    assert web.conversion[1] == pytest.approx(100 * 21 / 750)
    assert web.overlap.overlap.tolist() == pytest.approx([0, 0, 250 / 256])
    assert web.levels.tolist() == [1, 2, 3, 0]
    assert "Daily ration is outside" in web.warnings[0]


def test_an_assumed_ration_fills_in_unmeasured_food_and_says_so():
    diet = links(("sprat", "plankton", 75), ("sprat", "detritus", 25))
    web = box_model(groups(), links=diet, assumed_ration=4)
    assert web.flows.flow.tolist() == pytest.approx([10950, 3650])
    assert web.flows.assumed.all()


def test_diet_overlap_is_equation_12_7():
    assert diet_overlap([50, 30, 20], [0.1, 0.3, 0.6]) == pytest.approx(1 - (0.4 + 0 + 0.4) / 2)


@pytest.mark.parametrize(
    ("data", "rows", "warning"),
    [
        (groups(), [("cod", "sprats")], "Did you mean sprat"),
        (groups(), [("sprat", "cod")], "More leaves than enters the box of sprat"),
        (groups(biomass=[500, np.nan, 10]), WEB, "differs from catch / F"),
        (groups(biomass=np.nan), WEB, "unknown for seal"),
    ],
)
def test_doubtful_webs(data, rows, warning):
    assert warning in " ".join(box_model(data, links=links(*rows)).warnings)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: two_species_yield(**POPE | {"b": 0}), "above 0"),
        (lambda: two_species_yield(**POPE, f_p=-1), "f_p.*at least 0"),
        (lambda: predator_prey(**PAIR), "value is required for g"),
        (lambda: predator_prey(**PAIR, g=50, years=1000), "too fast"),
        (lambda: predator_prey(**LARKIN | {"n1": 0}), "n1.*above 0"),
        (lambda: box_model(groups(f=[0, 0.5, 0])), "one is zero.*sprat"),
        (lambda: box_model(groups(group=["a", "A", "b"])), "A is given twice"),
        (lambda: box_model(groups(f=np.nan, biomass=np.nan)), "No group has a biomass"),
        (lambda: box_model(groups(), links=links(("gull", "cod"))), "not among the groups: gull"),
        (lambda: box_model(groups(), links=links(*WEB, WEB[0])), "sprat to cod is given twice"),
        (
            lambda: box_model(groups(), links=links(("cod", "sprat", 1), ("cod", "krill", None))),
            "some prey only",
        ),
        (lambda: diet_overlap([0, 0], [1, 1]), "some food"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
