import io
import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import fishwidgets
from fishwidgets import InputError, LengthCatchCurve, Workbench, __version__, datasets
from fishwidgets.core.doubt import codes
from fishwidgets.files.spreadsheets import as_csv
from tests.ui.stand_in import Visitor

HOSTILE = "=1+1 <script>alert(1)</script> $\\frac{$ '\"\nimport os"
GROUPER = datasets.describe("banded_grouper").path.read_text()


def test_the_workbook_and_report_hold_the_whole_analysis(tmp_path):
    widget = LengthCatchCurve(linf=27.5)
    for name in ("a.xlsx", "a.html", "a.png", "a.svg"):
        widget.save(tmp_path / name)
    widget.save(tmp_path / "a.csv", "points")
    sheets = pd.read_excel(tmp_path / "a.xlsx", sheet_name=None, engine="calamine", index_col=0)
    assert sheets["estimates"].value["z"] == pytest.approx(widget.result.z, rel=1e-14)
    assert sheets["parameters"].value["linf"] == 27.5
    assert "Pauly" in sheets["about"].text["citation"].iloc[0]
    assert sheets["input data"]["count"].sum() == 738
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "a.csv"), widget.result.points)
    report = (tmp_path / "a.html").read_text("utf-8")
    for part in ("data:image/png", "past L∞ or within 5%", "27.5", "<td>161</td>", __version__):
        assert part in report
    assert "http" not in report.split("base64")[0]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "a.svg").read_text("utf-8")


def test_the_users_text_stays_text():
    visitor = Visitor(LengthCatchCurve()).open(GROUPER, HOSTILE + ".csv")

    def download(kind):
        return visitor.ask("download", format=kind).downloaded

    assert b"<script>" not in download("html")
    assert download("png").startswith(b"\x89PNG")
    cells = [
        c
        for sheet in openpyxl.load_workbook(io.BytesIO(download("xlsx")))
        for row in sheet
        for c in row
    ]
    assert [cell.data_type for cell in cells if str(cell.value).startswith("=")] == ["s"]
    namespace = {}
    exec(download("py"), namespace)
    assert "os" not in namespace
    assert as_csv(pd.DataFrame({"@x": ["=1", -2.5]})).decode("utf-8-sig").split() == [
        "'@x",
        "'=1",
        "-2.5",
    ]


def test_the_whole_workbench_is_saved_and_reopened():
    first = Workbench()
    first["vpa"].m = 0.3
    visitor = Visitor(first["length_catch_curve"]).open(
        "length,count\n" + GROUPER.split("\n", 1)[1]
    )
    visitor.ask("option", table="data", key="lengths", value="mid").set("excluded", "18")
    second = Workbench()
    Visitor(second["relative_yield"]).open(
        visitor.ask("download", format="all").downloaded, "all.json"
    )
    for name in ("vpa", "length_catch_curve"):
        assert second[name].result.estimates == first[name].result.estimates
        assert second[name].warnings == first[name].warnings
    assert second["length_catch_curve"].unconfirmed() == ["linf", "k", "m"]


def test_a_method_that_was_only_prepared_is_not_saved(monkeypatch):
    monkeypatch.setenv("VOILA_PREHEAT", "True")
    monkeypatch.setattr("gc.freeze", lambda: None)
    bench = Workbench()
    bench.show("vpa")
    assert [entry["method"] for entry in json.loads(bench.save_all())["analyses"]] == ["vpa"]


def damaged(change):
    document = json.loads((Path(__file__).parent / "saved/version-1.json").read_bytes())
    change(document)
    return json.dumps(document)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (damaged(lambda d: None)[:-40], "not complete JSON"),
        ("[" * 100_000, "not complete JSON"),
        ('{"cells": []}', "not an analysis saved by fishwidgets"),
        (damaged(lambda d: d.update(version=99)), "newer fishwidgets"),
        (damaged(lambda d: d["analyses"][-1].pop("tables")), "'tables' is missing"),
        (damaged(lambda d: d["analyses"][-1].update(method="eval")), "does not have"),
        (
            damaged(lambda d: d["analyses"][1]["parameters"].update(m={"a": 1})),
            "M must be a number",
        ),
        (damaged(lambda d: d["analyses"][1]["tables"]["data"].update(rows=[[1]])), "damaged"),
        (damaged(lambda d: d["analyses"][1]["origins"].update(m=3)), "damaged"),
    ],
    ids=range(9),
)
def test_a_damaged_or_newer_file_changes_nothing(content, cause):
    widget = Workbench()["length_catch_curve"]
    before = widget.entries
    (message,) = Visitor(widget).open(content, "work.json").messages("error")
    assert cause in message
    assert widget.entries is before


def test_format_version_1_keeps_opening():
    bench = Workbench()
    Visitor(bench["vpa"]).open(
        (Path(__file__).parent / "saved/version-1.json").read_bytes(), "old.json"
    )
    assert bench["length_catch_curve"].result.z == pytest.approx(1.84935, abs=5e-6)
    assert bench["length_catch_curve"].excluded == (5,)
    assert bench["vpa"].result.total_numbers[0] == pytest.approx(264913, abs=0.5)
    assert bench["relative_yield"].result.e_max == pytest.approx(0.5807, abs=1e-6)


def test_a_saved_reading_binds_a_reader_that_would_now_decide_otherwise(tmp_path):
    document = damaged(
        lambda d: d["analyses"][0]["tables"]["data"]["decisions"].update(lengths="mid")
    )
    (tmp_path / "old.json").write_text(document)
    assert LengthCatchCurve(tmp_path / "old.json", excluded=()).data.first_lower == 3


def test_a_hand_off_says_where_each_value_came_from():
    bench = Workbench()
    sender = Visitor(bench["length_catch_curve"]).open(GROUPER).ask("confirm")
    assert "relative_yield" in [
        receiver["name"] for receiver in sender.parts["header"]["receivers"]
    ]
    sender.ask("send", method="relative_yield")
    receiver = Visitor(bench["relative_yield"])
    assert bench.current == "relative_yield"
    assert (receiver.widget.m_over_k, receiver.widget.e) == pytest.approx(
        (1.14 / 0.51, 1 - 1.14 / 1.87019), rel=1e-5
    )
    assert receiver.control("e")["origin"] == "from Length-converted catch curve"
    assert receiver.ask("undo").widget.m_over_k == 1.9


def test_example_values_stay_flagged_through_a_hand_off():
    bench = Workbench()
    Visitor(bench["length_catch_curve"]).open(GROUPER).ask("send", method="relative_yield")
    assert "on example values" in Visitor(bench["relative_yield"]).control("e")["origin"]


def test_an_unknown_file_type_is_refused(tmp_path):
    with pytest.raises(InputError, match="must be one of"):
        LengthCatchCurve().save(tmp_path / "a.pdf")


@pytest.mark.parametrize(
    ("name", "method", "estimate", "before", "code"),
    [
        ("two-species", "GrowthFit", "k", 0.310144, "pooled_species"),
        ("months", "CatchCurve", "z", 0.249192, "read_as_saved"),
    ],
)
def test_a_table_of_version_1_keeps_its_result_and_gains_a_warning(
    name, method, estimate, before, code, tmp_path
):
    saved = Path(__file__).parent / f"saved/version-1-{name}.json"
    getattr(fishwidgets, method)(saved).save(tmp_path / "again.json")
    for path in (saved, tmp_path / "again.json"):
        widget = getattr(fishwidgets, method)(path)
        assert widget.result.estimates[estimate] == pytest.approx(before, rel=1e-5)
        assert code in codes(widget.warnings)
