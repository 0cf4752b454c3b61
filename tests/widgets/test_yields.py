import numpy as np
import pandas as pd
import pytest

from fishwidgets import (
    AgeYield,
    Analysis,
    InputError,
    ThompsonBell,
    Workbench,
    YieldPerRecruit,
    datasets,
)
from tests.reference import check, recomputed
from tests.ui.stand_in import Visitor

HAKE_CATCH = datasets.load("hake")["catch"].tolist()


def send(bench, sender, receiver):
    visitor = Visitor(bench[sender])
    assert receiver in [item["name"] for item in visitor.parts["header"]["receivers"]]
    visitor.ask("send", method=receiver)
    assert bench.current == receiver, visitor.messages()
    return Visitor(bench[receiver])


def add_row(visitor, table, *cells):
    row = len(visitor.widget.entries.readings[table].sheet.rows)
    visitor.ask("shape", table=table, change="add_row", row=row - 1, column=0)
    visitor.ask("paste", "\t".join(cells).encode(), table=table, row=row, column=0)


def remove_row(visitor, table, row):
    visitor.ask("shape", table=table, change="remove_row", row=row, column=0)


def efforts(visitor):
    controls = visitor.parts["controls"]
    return {c["name"][7:]: c["position"] for c in controls if c["name"].startswith("effort/")}


def test_the_examples_give_the_published_figures():
    assert YieldPerRecruit().result.f_01 == pytest.approx(1.07347, abs=5e-6)
    for example, case, row in (("slipmouth", "8.1", 1), ("snapper", "8.2", 0), ("tuna", "8.5", 0)):
        expected = np.ravel(recomputed(f"pauly-{case}")["yield_per_recruit"])[row]
        result = YieldPerRecruit(example=f"{example}_yield").result
        assert result.yield_per_recruit == pytest.approx(expected, rel=6e-6)
    hake = ThompsonBell(example="hake_f_at_length").result
    assert hake.msy == pytest.approx(recomputed("fisat-tb-curve-exact")["msy"], rel=6e-6)


def test_the_page_says_when_fmax_does_not_exist():
    visitor = Visitor(YieldPerRecruit()).set("age_at_capture", "1")
    assert visitor.parts["status"]["estimates"][0]["value"] == "none"
    (message,) = visitor.messages()
    assert "Fmax does not exist" in message


def test_thompson_bell_opens_on_two_species_and_two_fleets_labelled_assumed():
    visitor = Visitor(ThompsonBell())
    assert visitor.widget.result.by_fleet_and_species.shape[0] == 4
    assert efforts(visitor) == {"Trawl": 1, "Seine": 1}
    assert all("assumed" in r.sheet.name for r in visitor.widget.entries.readings.values())
    pairs = visitor.set("effort/Trawl", "0.5").widget.result.by_fleet_and_species
    expected = recomputed("fisat-tb-two-fleets")["value_by_fleet"][2]
    assert pairs[pairs.species == "Hake"].value.tolist() == pytest.approx(expected, rel=6e-6)


def test_a_fleet_is_added_and_removed_in_the_editor():
    visitor = Visitor(ThompsonBell()).set("effort/Seine", "2")
    before = visitor.widget.result.total_yield
    add_row(visitor, "fleets", "Line", "no")
    assert efforts(visitor) == {"Trawl": 1, "Seine": 2, "Line": 1}
    assert "No relation gives Line" in " ".join(visitor.messages())
    add_row(visitor, "relations", "Hake", "Line", "60", "0.3", "5")
    assert "sum to 1.3" in visitor.messages("error")[0]
    visitor.ask("cell", table="relations", row=6, column=3, text="0.5").set("effort/Line", "2")
    assert visitor.widget.result.total_yield == pytest.approx(before)
    assert visitor.widget.result.by_fleet.catch.all()
    remove_row(visitor, "fleets", 3)
    assert "unknown fleet 'Line'" in visitor.messages("error")[0]
    remove_row(visitor, "relations", 11)
    visitor.ask("cell", table="relations", row=6, column=3, text="0.8")
    assert efforts(visitor) == {"Trawl": 1, "Seine": 2}
    assert visitor.widget.result.total_yield == pytest.approx(before)


def test_a_species_is_added_and_removed_in_the_editor():
    visitor = Visitor(ThompsonBell())
    before = visitor.widget.result.total_catch
    add_row(visitor, "species", "Sole", "40", "0.3", "0.3", "0.00001", "3", "1000")
    assert "Sole has no rows" in visitor.messages("error")[0]
    add_row(visitor, "data", "Sole", "20", "0.1")
    add_row(visitor, "relations", "Sole", "Trawl", "", "1", "8")
    assert visitor.widget.result.total_catch == pytest.approx(before + 1000 * 0.1 / 0.4)
    remove_row(visitor, "species", 3)
    remove_row(visitor, "relations", 11)
    assert visitor.widget.result.total_catch == pytest.approx(before)


def test_a_length_vpa_comes_back_at_an_effort_of_one():
    bench = Workbench()
    bench["thompson_bell"].effort = [2, 3]
    visitor = send(bench, "length_vpa", "thompson_bell")
    assert efforts(visitor) == {"Fleet 1": 1}
    assert "yield" not in visitor.widget.entries.units()
    assert visitor.widget.result.by_length.catch.tolist() == pytest.approx(HAKE_CATCH, rel=1e-9)
    assert "need a and b" in " ".join(visitor.messages("warning"))
    result = visitor.set("a", "0.00001").set("b", "3").widget.result
    check(
        "fisat-tb-curve-exact",
        msy=result.msy,
        f_factor_msy=result.f_factor_msy,
        f_factor_half_biomass=result.f_factor_half_biomass,
        skip=("catch", "total_yield", "biomass"),
    )


def test_a_second_length_vpa_can_join_the_first():
    bench = Workbench()
    send(bench, "length_vpa", "thompson_bell").widget.update(a=1e-5, b=3, collect=True)
    bench["length_vpa"].update(linf=100, k=0.3, surface_factor=0.8, a=2e-5, b=2.9, solver="jones")
    result = send(bench, "length_vpa", "thompson_bell").widget.result
    assert result.by_length.catch.tolist() == pytest.approx(2 * HAKE_CATCH, rel=1e-9)
    first = recomputed("fisat-tb-curve-exact")["total_yield"][3]
    assert result.by_species["yield"][0] == pytest.approx(first, rel=6e-6)


def test_growth_alone_does_not_overwrite_a_species_table():
    with pytest.raises(InputError, match="Send to the length VPA"):
        ThompsonBell().on_receive({"k": 0.2, "linf": 50})


def test_ones_own_table_takes_nothing_from_the_example():
    table = pd.DataFrame({"Length (cm)": [10, 20], "F": [0, 0.5]})
    with pytest.raises(InputError, match="required for L∞"):
        ThompsonBell(table)
    result = ThompsonBell(table, linf=30, k=0.5, m=0.5).result
    assert result.total_catch == pytest.approx(0.25)
    assert "per recruit" in result.notes[0]


def test_a_vpa_goes_to_age_yield_and_missing_weights_are_asked_for():
    bench = Workbench()
    visitor = send(bench, "vpa", "age_yield")
    assert "A VPA sends weights only if" in visitor.messages("error")[0]
    weights = np.linspace(0.5, 9, 13)
    visitor.ask("paste", "\n".join(map(str, weights)).encode(), table="data", row=1, column=1)
    pasted = visitor.widget.result

    bench["vpa"].weights = weights
    terminal_f = np.array(bench["vpa"].terminal_f)
    table = {"age": range(3, 16), "weight": weights, "selection": terminal_f / terminal_f.max()}
    expected = pytest.approx(AgeYield(table, m=0.2).result.estimates)
    assert send(bench, "vpa", "age_yield").widget.result.estimates == expected
    assert pasted.estimates == expected


def test_length_frequencies_raised_to_the_catch_come_back_from_the_whole_chain():
    bench = Workbench()
    Visitor(bench["length_frequency"]).ask("example", name="white_goby")
    send(bench, "length_frequency", "length_vpa")
    bench["length_vpa"].update(linf=26.5, k=0.8, m=1.6, terminal_f=1)
    result = send(bench, "length_vpa", "thompson_bell").widget.result
    raised = bench["length_frequency"].result.catch_at_length
    assert result.by_length.catch.tolist() == pytest.approx(raised.total, rel=1e-9)
    # The sample was raised to 100 kg, with class weights that are a little too high.
    assert 97_000 < result.total_yield < 100_000


def test_a_growth_curve_that_is_sent_keeps_its_rate():
    receiver = YieldPerRecruit(example="tuna_yield")
    receiver.update(**receiver.on_receive({"winf": 90, "k": 0.6, "b": 3.3, "surface_factor": 0.5}))
    assert receiver.result.recruit.rate == pytest.approx(0.3)


def test_size_groups_share_out_the_printed_catches():
    groups = ThompsonBell(example="hake_f_at_length").result.size_curves.query("f_factor == 1")
    assert groups.length_lower.tolist() == [6, 24, 42, 54, 66, 78]
    printed = np.add.reduceat(HAKE_CATCH, [0, 3, 6, 8, 10, 12])
    assert groups.catch.tolist() == pytest.approx(printed, rel=1e-6)
    expected = recomputed("fisat-tb-curve-exact")["total_yield"][3]
    assert groups["yield"].sum() == pytest.approx(expected, rel=6e-6)


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        ("yield_per_recruit", {"f": 0.5}, "within the cautious F of 1.07"),
        ("yield_per_recruit", {"f": 1.5}, "beyond the cautious F of 1.07"),
        ("yield_per_recruit", {"m": 9}, "in doubt"),
        ("relative_yield", {"e": 0.7}, "less fishing would give more"),
        ("age_yield", {"example": "haddock_spawners", "f": 1}, "less than the target of 40%"),
        ("thompson_bell", {"example": "hake_f_at_length"}, "5% of the unfished biomass; 65% less"),
        ("lbspr", {}, "23% of unfished spawning is left, between the limit"),
        ("lbspr", {"linf": 75}, "cannot tell"),
        ("lbspr", {"m_over_k": 4}, "in doubt"),
    ],
)
def test_the_sentence_is_as_sure_as_the_result(method, inputs, words):
    assert words in Analysis(method, **inputs).conclusion
