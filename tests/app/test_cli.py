import json

import pytest

from fishwidgets import datasets
from fishwidgets.app.cli import main

GROUPER = str(datasets.describe("banded_grouper").path)


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_list(run):
    assert {"name": "vpa", "title": "Virtual population analysis", "topic": "cohorts"} in run(
        "list"
    )


def test_list_leads_from_a_name_to_the_code(run):
    found = run("list", "length_catch_curve")
    assert found["function"] == "fishwidgets.core.mortality.length_catch_curve"
    assert found["function_file"] == "fishwidgets/core/mortality/length_converted.py"
    assert found["widget"] == "fishwidgets.LengthCatchCurve"
    assert main(["list", "no_such_method"]) == 2


def test_run_prints_the_documented_json(run):
    output = run("run", "length_catch_curve", "--set", "linf=30.9", GROUPER, "--set", "k=0.51")
    assert list(output) == ["method", "parameters", "estimates", "tables", "warnings", "notes"]
    assert output["estimates"]["z"] == pytest.approx(1.87019, abs=5e-6)
    assert (output["parameters"]["linf"], output["estimates"]["f"]) == (30.9, None)
    assert output["tables"]["points"]["count"][:2] == [5, 29]


def test_a_list_of_values(run, tmp_path):
    (tmp_path / "catch.csv").write_text("age,2001,2002\n1,9,8\n2,5,4\n3,2,1\n")
    output = run(
        "run", "vpa", tmp_path / "catch.csv", "--set", "m=0.2", "--set", "terminal_f=0.1,0.3,0.5"
    )
    assert output["tables"]["fishing_mortality"]["2002"] == [0.1, 0.3, 0.5]


def test_a_saved_analysis_runs_again(run, tmp_path):
    saved = tmp_path / "work.json"
    first = run("run", "length_catch_curve", "--set", "excluded=19", "--output", saved)
    assert run("run", "length_catch_curve", saved) == run("run", saved) == first


def test_plain_text_says_which_column_was_taken(capsys):
    assert main(["run", "length_catch_curve"]) == 0
    text = capsys.readouterr().out
    assert "Number of fish: column B (count)" in text
    assert "1.83896" in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["vpaa"], "Did you mean vpa?"),
        (["length_catch_curve", GROUPER], "required for L∞ (linf) and K"),
        (["length_catch_curve", "--set", "linf=20"], "Raise L∞"),
        (["length_catch_curve", "--set", "linf"], "NAME=VALUE"),
        (["length_catch_curve", "--set", "read=1"], "no parameter read"),
        (["length_catch_curve", "missing.csv"], "Cannot open missing.csv"),
        (["length_catch_curve", "--output", "no/such/folder.png"], "Cannot write"),
    ],
)
def test_refused_input_exits_with_2_and_one_message(arguments, cause, capsys):
    assert main(["run", *arguments, "--json"]) == 2
    output = capsys.readouterr()
    assert output.out == ""
    assert cause in output.err
    assert output.err.count("\n") == 1


@pytest.mark.parametrize(("name", "cause"), [("lost.csv", "There is no file"), ("", "is a folder")])
def test_serve_refuses_what_is_not_a_file(name, cause, tmp_path, capsys):
    assert main(["serve", "--no-browser", str(tmp_path / name)]) == 2
    assert cause in capsys.readouterr().err
