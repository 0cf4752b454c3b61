"""Choosing and pooling the species, sexes, sites, gears and years of a file."""

import io

import pandas as pd
import pytest

import fishwidgets as fw
from fishwidgets.core.doubt import codes
from fishwidgets.files import CatchTable, LengthTable
from fishwidgets.files.reading import read_sheet
from fishwidgets.files.sheet import from_bytes
from fishwidgets.ui import exports
from fishwidgets.widgets.abundance.removal_table import RemovalTable
from fishwidgets.widgets.abundance.survey_table import SurveyTable
from fishwidgets.widgets.mortality.age_table import AgeTable
from tests.files.test_other_tables import SERIES
from tests.ui.stand_in import Visitor

SHEET = """Date,Species,Sex,Site,TL (cm)
2019-07-20,Bream,F,Reef,20
2019-07-20,bream,M,Reef,22
2020-01-20,Bream,F,Reef,22
2020-06-20,Bream,F,Reef,31
2021-06-20,Garfish,M,Bay,50
2021-06-20,Garfish,M,Bay,50
2021-07-20,Mullet,,Bay,44
"""


def read(kind, text, options=None):
    return read_sheet(kind, from_bytes(text.encode(), "test.csv").with_options(options or {}))


@pytest.mark.parametrize(
    ("options", "fish", "warned"),
    [
        ({"where.species": "BREAM"}, 4, ["pooled_sex"]),
        ({"where.Species": "Bream", "where.sex": "F"}, 3, []),
        ({"where.B": "Bream", "pool": "sex"}, 4, []),
        ({"where.species": ["Garfish", "Mullet"]}, 3, []),
        ({"where.species": "Garfish, Mullet"}, 3, []),
        ({"pool": "species,sex,site", "where.year": "2020..2021"}, 5, []),
        ({"pool": "species|sex|site", "where.date": "2019-2020"}, 4, []),
        ({"pool": "species"}, 7, ["pooled_year", "pooled_sex", "pooled_site"]),
    ],
)
def test_choosing_and_pooling(options, fish, warned):
    reading = read(LengthTable(), SHEET, options)
    assert (reading.checked().total.sum(), codes(reading.warnings)) == (fish, warned)


@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Especie", ("Lisa", "Sardina")),
        ("Jenis ikan", ("Layang", "Kembung")),
        ("sp_code", ("101", "164")),
        ("FAO code species", ("MUF", "PIL")),
        ("Stock", ("North", "South")),
        ("what", ("Mugil cephalus", "Sardinella aurita")),
    ],
)
def test_species_are_asked_about_however_they_are_named(heading, names):
    rows = "".join(f"{names[i % 2]},{20 + i * 7 % 5}\n" for i in range(12))
    question = read(LengthTable(), f"{heading},length\n{rows}").error.question
    assert all(name in question for name in names)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where.species": "Cod"}, "No row has 'Cod'.*Bream, Garfish and Mullet"),
        ({"where.boat": "1"}, "no column 'boat'.*Date, Species"),
        ({"where.species": "Garfish", "where.sex": "F"}, "No row fits all"),
    ],
)
def test_a_choice_that_finds_nothing_says_what_there_is(options, cause):
    with pytest.raises(fw.InputError, match=cause):
        read(LengthTable(), SHEET, options).checked()


@pytest.mark.parametrize("total", ["Total", "All fleets", "Todos"])
def test_totals_are_never_added_to_their_parts(total):
    rows = [("Trawl", 3, 10), ("Seine", 4, 20), (total, 7, 30)]
    text = "year,fleet,catch,effort\n" + "".join(
        f"{year},{fleet},{catch},{effort}\n"
        for year in (2001, 2002)
        for fleet, catch, effort in rows
    )
    assert "Keep one" not in str(read(SERIES, text).error)
    for options in ({"pool": "fleet"}, {"where.fleet": total}):
        assert read(SERIES, text, options).checked().to_numpy().tolist() == [
            [2001, 7, 30],
            [2002, 7, 30],
        ]


def test_a_year_that_lacks_a_quarter_is_warned_of():
    text = "year,quarter,catch,effort\n2001,1,1,1\n2001,2,2,1\n2002,1,3,1\n2002,2,4,1\n2003,1,5,1\n"
    reading = read(SERIES, text, {"pool": "quarter"})
    assert list(reading.checked().catch) == [3, 7, 5]
    assert "2003" in reading.warnings[0]


def test_groups_under_an_unknown_heading_are_found_by_their_repeats():
    text = "year,boat type,catch,effort\n2001,x,1,1\n2001,y,2,1\n2002,x,3,1\n2002,y,4,1\n"
    assert read(SERIES, text).error.key == "where.boat type"
    assert list(read(SERIES, text, {"pool": "boat type"}).checked().catch) == [3, 7]


def test_fleets_of_a_catch_matrix_are_added_only_when_asked():
    text = "fleet,age,2001,2002,2003\na,1,1,2,9\na,2,3,4,9\nb,1,10,20,9\nb,2,30,40,9\n"
    assert read(CatchTable(), text).error.key == "where.fleet"
    data = read(CatchTable(), text, {"pool": "fleet", "where.year": "2001..2002"}).checked()
    assert data.catch.tolist() == [[11, 22], [33, 44]]


def test_two_depletions_are_not_strung_together():
    text = "pond,catch\na,50\na,20\nb,70\nb,30\n"
    assert read(RemovalTable(), text).error.key == "where.pond"


def test_a_haul_that_caught_only_other_species_is_an_empty_haul():
    text = "haul,area,species,catch_rate\n1,9,Cod,10\n1,9,Ling,1\n2,9,Ling,2\n3,9,Cod,20\n"
    assert sorted(read(SurveyTable(), text, {"where.species": "Cod"}).value.catch_rate) == [
        0,
        10,
        20,
    ]
    assert list(read(SurveyTable(), text, {"pool": "species"}).value.catch_rate) == [11, 2, 20]


def test_numbers_at_age_of_both_sexes_are_added_once():
    text = "sex,age,n\nF,1,9\nF,2,4\nM,1,7\nM,2,3\nBoth,1,16\nBoth,2,7\n"
    reading = read(AgeTable(), text)
    assert (list(reading.checked()["count"]), codes(reading.warnings)) == ([16, 7], ["pooled_sex"])


def test_the_page_asks_with_a_picker_and_every_export_says_what_was_left_out(tmp_path):
    visitor = Visitor(fw.LengthFrequency()).open(SHEET)
    picker = visitor.parts["status"]["messages"][0]["setting"]
    assert picker["choices"][:2] == [("Bream", "Bream (4 rows)"), ("Garfish", "Garfish (2 rows)")]
    widget = visitor.ask("option", table="data", key=picker["key"], value="Bream").widget
    assert widget.result.fish == 4
    said = "Only rows with Bream"
    assert said in " ".join(widget.notes)
    assert said in widget.script
    assert said in widget.figure.get_suptitle()
    assert all(said.encode() in exports.export(widget, kind) for kind in ("csv", "html"))
    about = pd.read_excel(io.BytesIO(exports.export(widget, "xlsx")), "about", engine="calamine")
    assert about.text.str.contains(said).any()
    widget.save(tmp_path / "work.json")
    assert fw.LengthFrequency(tmp_path / "work.json").result.fish == 4
