import json
import subprocess
import sys

import pandas as pd
import pytest

import fishwidgets
from fishwidgets.app.cli import main

TABLES = {"fish.csv", "catch_effort.csv", "catch_at_age.csv"}


def practice(folder, *options, seed=7):
    return main(["practice", "--seed", str(seed), "--output", str(folder), *map(str, options)])


def test_the_command_writes_what_python_gives(tmp_path):
    assert practice(tmp_path / "new", "--dome", "--sample-size", 60, "--f", 0.3) == 0
    stock = fishwidgets.practice(7, dome=True, sample_size=60, f=0.3)
    assert {path.name for path in (tmp_path / "new").iterdir()} == {*TABLES, "answers.json"}
    fish = pd.read_csv(tmp_path / "new" / "fish.csv")
    assert list(fish) == ["date", "length", "weight", "age", "sex", "maturity"]
    pd.testing.assert_frame_equal(fish, stock.fish)
    answers = json.loads((tmp_path / "new" / "answers.json").read_bytes())
    assert answers == stock.answers and answers["f"] == 0.3
    assert list(answers)[:10] == ["linf", "k", "t0", "a", "b", "m", "f", "l50", "spr", "msy"]


def test_no_file_is_replaced_unasked(tmp_path, capsys):
    own = tmp_path / "catch_effort.csv"
    own.write_text("my own data")
    assert practice(tmp_path) == 2 and "catch_effort.csv" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [own] and own.read_text() == "my own data"
    assert practice(own) == 2 and "Cannot write" in capsys.readouterr().err
    assert practice(tmp_path, "--overwrite") == 0 and own.read_text().startswith("year")


def test_a_class_gets_a_stock_each_and_no_answers(tmp_path):
    names, folder = tmp_path / "names.txt", tmp_path / "class"
    names.write_text("Núñez, A.\n\n../B\n", encoding="utf-8")
    assert practice(folder, "--names", names, "--sample-size", 30) == 0
    sheet = pd.read_csv(folder / "answers.csv")
    assert list(sheet.folder) == ["Núñez-A", "B"] and sheet.linf.is_unique
    for row in sheet.itertuples():
        written = {p.name: p.read_bytes() for p in (folder / "students" / row.folder).iterdir()}
        stock = fishwidgets.practice(row.seed, sample_size=30)
        assert written == stock.data_files() and row.msy == stock.answers["msy"]
    assert practice(tmp_path / "two", "--students", 2, "--sample-size", 30) == 0
    assert list(pd.read_csv(tmp_path / "two" / "answers.csv").folder) == [
        "student-01",
        "student-02",
    ]


@pytest.mark.parametrize(
    ("names", "cause"), [("A B\na-b\n", "share a folder"), ("\n", "no names"), ("..", "letters")]
)
def test_a_faulty_list_of_names_writes_nothing(names, cause, tmp_path, capsys):
    (tmp_path / "names.txt").write_text(names)
    assert practice(tmp_path / "class", "--names", tmp_path / "names.txt") == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "class").exists()


def test_a_run_does_not_load_the_simulator():
    script = (
        "import sys; from fishwidgets.app.cli import main; main(['run', 'petersen']);"
        "sys.exit(any('practice' in name for name in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
