import numpy as np
import pytest

from benchmarks.calibration.catch_at_age import surveyed_stock
from fishwidgets import Analysis, CatchAtAge, InputError
from fishwidgets.files import read_table
from fishwidgets.files.age_tables import CatchByYearAndAge, SurveyByYearAndAge
from tests.ui.stand_in import Visitor

STOCK, TRUTH = surveyed_stock(np.random.default_rng(1), years=11, ages=5, errors=(0, 0))
FILES = {"survey": "fleets.txt", "m_table": "nm.dat", "weight_table": "b.dat"}


def matrix(table, name):
    return STOCK[table].pivot(index="year", columns="age", values=name).to_numpy(copy=True)


@pytest.fixture
def folder(tmp_path):
    def write(name, heading, rows):
        lines = [*heading, *(" ".join(map(str, row)) for row in rows)]
        (tmp_path / name).write_bytes("\r\n".join(lines).encode())

    catch, index, effort = matrix("data", "catch"), matrix("survey", "index"), np.arange(1, 12)
    catch[1], index[5, 0] = -1, -1
    for name, code, rows in (
        ("cn.dat", 2, catch),
        ("a.dat", 3, 2 * matrix("data", "weight")),
        ("b.dat", 4, matrix("data", "weight")),
        ("mo.dat", 2, matrix("data", "maturity")),
        ("nm.dat", 5, np.full(catch.shape, 0.2)),
    ):
        write(name, ["Plaice", f"1 {code}", "2000 2010", "1 5", "1"], rows)
    heading = ["Plaice", "101", "Beam trawl", "2000 2010", "1 1 0.4 0.6", "1 5"]
    write("fleets.txt", heading, np.column_stack([effort, index * effort[:, None]]))
    (tmp_path / "notes.txt").write_text("Not a table.")
    return tmp_path


def test_a_folder_gives_the_truth_and_reopens(folder):
    with pytest.raises(InputError, match=r"no catch in 2001.*first_year=2002"):
        Analysis("catch_at_age", folder).result  # noqa: B018
    fit = Analysis("catch_at_age", folder, first_year=2002, plus_group=True)
    assert {name: fit.result.estimates[name] for name in TRUTH} == pytest.approx(TRUTH, rel=1e-4)
    assert any("Not used: a.dat" in note for note in fit.notes)
    fit.save(folder / "saved.json")
    assert Analysis("catch_at_age", folder / "saved.json").result.estimates == fit.result.estimates


def test_the_files_open_one_by_one_on_the_page(folder):
    visitor = Visitor(CatchAtAge())
    for table, name in {"data": "cn.dat", **FILES}.items():
        visitor.ask("open", (folder / name).read_bytes(), name=name, table=table)
    visitor.set("first_year", "2002").set("plus_group", "true").wait()
    assert visitor.widget.result.fbar == pytest.approx(TRUTH["fbar"], rel=1e-4)


def test_refusals(folder):
    with pytest.raises(InputError, match="tuning file"):
        Analysis("vpa", folder / "fleets.txt")
    tuning = (folder / "fleets.txt").read_text()
    (folder / "more.txt").write_text(tuning.replace("2010", "2011", 1))
    with pytest.raises(InputError, match="several Lowestoft files of survey indices"):
        Analysis("catch_at_age", folder)
    with pytest.raises(InputError, match="catches of Beam trawl in 2011"):
        Analysis("catch_at_age", folder, survey=folder / "more.txt")
    (folder / "cn.dat").unlink()
    with pytest.raises(InputError, match="no Lowestoft file of catch"):
        Analysis("catch_at_age", folder, survey=folder / "fleets.txt")


def test_fleets_are_added_only_when_asked_and_a_plus_group_keeps_its_sign():
    rows = [(2000, age, fleet, 10) for age in ("1", "2+") for fleet in ("trawl", "seine")]
    table = dict(zip(("year", "age", "fleet", "catch"), zip(*rows, strict=True), strict=True))
    with pytest.raises(InputError, match="pool=fleet"):
        read_table(CatchByYearAndAge(), table)
    pooled = read_table(CatchByYearAndAge(), table, pool="fleet")
    assert pooled.to_numpy().tolist() == [[2000, "1", 20], [2000, "2+", 20]]


def test_a_survey_may_be_a_matrix():
    wide = {"year": [2000, 2001], "1": [5, None], "2": [3, 4]}
    assert list(read_table(SurveyByYearAndAge(), wide)["index"]) == [5, 3, 0, 4]
