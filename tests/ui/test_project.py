"""A file opened once: its groups, their cards, comparisons, saving and the report."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fishwidgets as fw
from fishwidgets import Project
from fishwidgets.app.cli import main
from fishwidgets.core.doubt import codes
from tests.field_sheet import TRUTH, field_sheet
from tests.ui.stand_in import Visitor

SHEET = field_sheet()


def b_of(rows):
    return np.polyfit(np.log(rows["TL (cm)"]), np.log(rows["Weight (g)"]), 1)[0]


@pytest.fixture
def project():
    project = Project(SHEET, where={"species": "mullet"})
    project.accept("growth_fit")
    project.accept("natural_mortality")
    project.accept("length_catch_curve", ["z"])
    return project


@pytest.fixture
def path(tmp_path):
    SHEET.to_csv(tmp_path / "landings.csv", index=False)
    return str(tmp_path / "landings.csv")


def test_pages_take_the_card_and_say_where_it_came_from(project):
    curve, card = project["length_catch_curve"], project.card
    assert card["linf"].lower < TRUTH["Mullet"][0] < card["linf"].upper
    assert (curve.linf, curve.m) == (card["linf"].value, card["m"].value)
    assert "Growth curve fit" in curve.entries.origins["linf"].label
    assert project["lbspr"].m_over_k == pytest.approx(card["m"].value / card["k"].value)


def test_derived_values_follow_and_a_value_set_on_a_page_stays(project):
    z, k = project.card["z"].value, project.card["k"].value
    project["cumulative_catch_curve"] = project["cumulative_catch_curve"].replace(k=0.3)
    project.set_value("k", 2 * k, citation="A colleague")
    assert project.card["z"].value == pytest.approx(2 * z)
    then = 4.118 * (2 * k) ** 0.73 * project.card["linf"].value ** -0.33
    assert project.card["m"].value == pytest.approx(then)
    assert project["cumulative_catch_curve"].k == 0.3


def test_a_value_whose_source_has_lost_its_input_is_out_of_date(project):
    project.set_value("k", None)
    assert "required" in project.card["z"].out_of_date


def test_no_loop_can_form(project):
    assert project["natural_mortality"].z == project.card["z"].value
    project.accept("natural_mortality")
    assert "m" in project.card["z"].needs
    assert "z" not in project.card["m"].needs


def test_one_species_never_gets_anothers_values_and_a_sex_borrows_openly(project):
    project["length_catch_curve"] = project["length_catch_curve"].replace(linf=50)
    project.choose({"species": "Bream"})
    assert (project.card, project["length_catch_curve"].linf) == ({}, None)
    project.choose({"species": "Mullet", "sex": "F"})
    assert project.card["linf"].source == "Growth curve fit, for Mullet"
    project.choose({"sex": None})
    assert project["length_catch_curve"].linf == 50


@pytest.mark.parametrize(("value", "unit"), [(457.2, "mm"), (18, "in")])
def test_units_convert(project, value, unit):
    project.set_value("linf", value, units={"length": unit})
    assert project["length_catch_curve"].linf == pytest.approx(45.72)


def test_correlated_draws_travel_with_the_values(project):
    project["growth_fit"] = project["growth_fit"].with_study("bootstrap", replicates=40)
    project.accept("growth_fit")
    (draws,) = project.joint_draws(project["length_catch_curve"]).values()
    assert np.corrcoef(draws["linf"], draws["k"])[0, 1] < -0.7


def test_a_comparison_uses_each_groups_own_card(project):
    project["length_catch_curve"] = project["length_catch_curve"].replace(k=0.5)
    by_species = project.compare("length_catch_curve", "species")
    assert list(by_species.answered) == ["Mullet"]
    assert "required" in str(by_species.groups["Bream"])
    assert "shared_stock_values" in codes(project.compare("length_catch_curve", "sex").warnings)


def test_a_project_is_one_file_with_each_table_once_and_reopens_whole(project, tmp_path):
    project.choose({"species": "Bream"})
    project.set_value("m", 1.1, lower=0.8, upper=1.5, citation="A colleague")
    project.accept("length_weight")
    project.save(tmp_path / "work.json")
    assert (tmp_path / "work.json").read_text().count("North beach") == len(SHEET)
    again = Project(tmp_path / "work.json")
    for species in ("Bream", "Mullet"):
        for each in (project, again):
            each.choose({"species": species})
        cards = [
            {n: (a.value, a.upper, a.source, a.out_of_date) for n, a in p.card.items()}
            for p in (project, again)
        ]
        assert cards[0] == cards[1]
    assert again["length_catch_curve"].result.z == project["length_catch_curve"].result.z
    assert fw.LengthWeight(tmp_path / "work.json").result.b == pytest.approx(
        b_of(SHEET[SHEET.Species == "Bream"])
    )


def test_format_version_2_keeps_opening():
    project = Project(Path(__file__).parent / "saved/version-2.json")
    small = field_sheet(40)
    assert project.card["b"].value == pytest.approx(b_of(small[small.Species == "Mullet"]))
    assert project["length_catch_curve"].linf == 45


def test_the_report_has_each_group_with_its_card_and_sources(project):
    project.choose({"species": "Bream"})
    project.accept("length_weight")
    report = project.report().decode()
    assert report.count("data:image/png") == 4
    assert all(text in report for text in ("<h2>Mullet", "<h2>Bream", "Stock card", "Pauly, D."))


def test_an_edit_or_a_choice_on_one_page_holds_on_all():
    bench = fw.Workbench(SHEET)
    lengths, visitor = bench["length_frequency"], Visitor(bench["length_weight"])
    row = 1 + int(np.argmax(SHEET.Species.to_numpy() == "Mullet"))
    visitor.ask("cell", table="data", row=row, column=2, text="Bream")
    assert bench["length_frequency"].result.fish == lengths.result.fish == 299
    visitor.ask("undo").ask("option", table="data", key="where.Species", value="Bream")
    assert (bench.project.where, bench["length_frequency"].result.fish) == (
        {"Species": "Bream"},
        300,
    )


def test_a_page_can_show_its_example_says_so_and_can_come_back():
    bench = fw.Workbench(SHEET)
    visitor = Visitor(bench["growth_fit"]).ask("example", name="pollock_growth")
    assert any("its example" in text for text in visitor.messages())
    assert not visitor.parts["tools"]["buttons"]
    assert len(visitor.ask("hub", wish="follow").widget.data) == 300


def test_pinning_keeps_the_curve_and_the_estimates():
    visitor = Visitor(fw.LengthCatchCurve())
    line = next(
        each for each in visitor.widget.page.plot.axes[0].lines if each.get_linestyle() == "-"
    )
    before = line.get_xydata()
    visitor.ask("pin").set("k", "1.02")
    z = visitor.parts["status"]["estimates"][0]
    assert (z["value"], z["pinned"]) == ("3.68", "1.84")
    (ghost,) = [
        each for each in visitor.widget.page.plot.axes[0].lines if each.get_label() == "Pinned"
    ]
    np.testing.assert_array_equal(ghost.get_xydata()[: len(before)], before)


def test_run_by_gives_each_group_or_its_reason(tmp_path, capsys):
    rare = SHEET.head(1).assign(Species="Ray")
    pd.concat([SHEET, rare]).to_csv(tmp_path / "three.csv", index=False)
    output = ["--output", str(tmp_path / "by.xlsx"), "--output", str(tmp_path / "by.html")]
    assert (
        main(
            [
                "run",
                "length_weight",
                str(tmp_path / "three.csv"),
                "--by",
                "species",
                "--json",
                *output,
            ]
        )
        == 0
    )
    groups = json.loads(capsys.readouterr().out)["groups"]
    assert list(groups["Ray"]) == ["error"]
    table = pd.read_excel(
        io.BytesIO((tmp_path / "by.xlsx").read_bytes()), engine="calamine"
    ).set_index("Species")
    for name in TRUTH:
        expected = pytest.approx(b_of(SHEET[SHEET.Species == name]))
        assert (groups[name]["estimates"]["b"], table.b[name]) == (expected, expected)


def test_describe(path, capsys):
    assert main(["describe", path, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert list(found) == ["rows", "columns", "groups", "methods", "warnings", "notes"]
    assert (found["rows"], found["columns"]["length"], found["groups"]["Species"]) == (
        600,
        "TL (cm)",
        ["Mullet", "Bream"],
    )
    assert {"length_weight", "growth_fit", "elefan", "length_catch_curve"} <= set(found["methods"])
    assert not {"vpa", "length_vpa", "leslie", "maximum_age", "fabens"} & set(found["methods"])


@pytest.mark.parametrize(
    "method",
    [
        m
        for m in fw.widgets.methods().values()
        if m.name
        in (
            "vpa",
            "fabens",
            "swept_area",
            "biomass_dynamic",
            "stock_recruitment",
            "elefan",
            "catch_curve",
            "trawl_selection",
            "leslie",
            "tag_returns",
        )
    ],
    ids=lambda m: m.name,
)
def test_a_methods_own_example_suits_it(method):
    assert Project(method.examples[0].dataset.path).has(method.name)


def test_each_sheet_of_a_workbook_serves_its_methods(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"About": ["Our survey"]}).to_excel(book, sheet_name="Notes", index=False)
        SHEET.to_excel(book, sheet_name="Fish", index=False)
        fw.datasets.load("anchoveta_catch_effort").to_excel(
            book, sheet_name="Landings", index=False
        )
    project = Project(tmp_path / "book.xlsx", where={"species": "Bream"})
    assert project["length_frequency"].result.fish == 300
    assert project["surplus_yield"].result.msy == pytest.approx(
        fw.SurplusYield(fw.datasets.load("anchoveta_catch_effort")).result.msy
    )


def test_the_assessment_is_not_given_back_what_its_own_lengths_gave(project):
    assert (project["assessment"].linf, project["assessment"].z) == (
        project.card["linf"].value,
        None,
    )
    fresh = Project(SHEET, where={"species": "mullet"})
    assert fresh.accept("length_model", ["linf", "k"]) == ["linf", "k"]
    assert (fresh["assessment"].linf, fresh["assessment"].k) == (None, None)
