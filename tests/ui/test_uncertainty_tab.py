import io
import json

import pandas as pd
import pytest

from fishwidgets import InputError, LengthCatchCurve, Vpa, Workbench
from fishwidgets.app.cli import main
from tests.ui.stand_in import Visitor


def run(visitor, **fields):
    visitor.ask("look", tab="uncertainty")
    for key, value in fields.items():
        visitor.ask("uncertainty_field", key=key.replace("vary_", "vary."), value=value)
    return visitor.ask("uncertainty_run").wait().parts["panel"]


def test_results_go_into_exports_and_saved_analyses_until_an_input_changes():
    visitor = Visitor(LengthCatchCurve())
    assert run(visitor, kind="sensitivity")["study"]["frame"]["rows"][1][:2] == ["K", "-40"]
    shown = run(visitor, kind="monte_carlo", vary_linf="29 to 33", replicates="40", seed="7")[
        "study"
    ]
    workbook = io.BytesIO(visitor.ask("download", format="xlsx").downloaded)
    assert {"sensitivity", "d_measures", "monte_carlo"} <= set(
        pd.ExcelFile(workbook, "calamine").sheet_names
    )
    assert visitor.ask("download", format="html").downloaded.count(b"data:image/png") == 3

    reopened = Visitor(LengthCatchCurve()).open(
        visitor.ask("download", format="json").downloaded, "a.json"
    )
    reopened.ask("uncertainty_field", key="kind", value="monte_carlo").ask(
        "look", tab="uncertainty"
    )
    assert reopened.wait().parts["panel"]["study"]["frame"] == shown["frame"]

    assert visitor.set("k", "0.6").parts["panel"]["study"] is None
    assert b"Monte Carlo" not in visitor.ask("download", format="html").downloaded


def test_a_bad_entry_is_explained_in_the_tab():
    visitor = Visitor(LengthCatchCurve())
    assert "Write a range" in run(visitor, kind="monte_carlo", vary_k="about 3")["error"]
    assert "at least one parameter" in run(visitor, vary_k="")["error"]
    assert "must rise" in run(visitor, vary_k="0.6-0.4")["error"]


def test_vpa_says_why_it_has_no_jackknife_and_scales_its_lists():
    visitor = Visitor(Vpa())
    assert "later catches" in run(visitor, kind="jackknife")["reason"]
    rows = visitor.widget.uncertainty.sensitivity().summary.set_index("estimate")
    assert rows.most_sensitive_to["final_numbers"] == "terminal_f"


def test_joint_draws_come_from_another_method():
    bench = Workbench()
    draws = bench["length_catch_curve"].uncertainty.bootstrap(30).draws
    bench["relative_yield"].e = 0.4
    visitor = Visitor(bench["relative_yield"])
    source = run(visitor, kind="monte_carlo")["fields"][0]["choices"][1][0]
    run(visitor, joint=source, replicates="20")
    drawn = visitor.widget.uncertainty.studies()[0].details["monte_carlo_inputs"][1]
    assert len(drawn.merge(draws, on=["e", "lc_over_linf"])) == 20
    with pytest.raises(InputError, match="no column for"):
        bench["vpa"].uncertainty.monte_carlo(joint=draws)


@pytest.mark.parametrize("kind", ["sensitivity", "jackknife", "bootstrap", "monte_carlo"])
def test_the_command_line_gives_a_table_with_a_row_per_estimate(kind, capsys):
    vary = ["--vary", "k=10%"] * (kind == "monte_carlo")
    assert (
        main(
            [
                "run",
                "length_catch_curve",
                "--uncertainty",
                kind,
                "--replicates",
                "20",
                "--json",
                *vary,
            ]
        )
        == 0
    )
    table = json.loads(capsys.readouterr().out)["tables"][kind]
    assert table["estimate"].count("z") == 1
    assert kind == "sensitivity" or table["se"][0] > 0


def test_the_jackknife_has_a_figure_in_the_report():
    visitor = Visitor(LengthCatchCurve())
    assert run(visitor, kind="jackknife")["study"]["frame"]["rows"]
    assert visitor.ask("download", format="html").downloaded.count(b"data:image/png") == 2
