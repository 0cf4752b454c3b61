"""Units, counts, codes, dates and layouts, in other words than those of the case files."""

import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

import fishwidgets as fw
from fishwidgets.core.doubt import codes
from fishwidgets.files import CatchTable, LengthTable, read_table
from fishwidgets.widgets.abundance.removal_table import RemovalTable
from fishwidgets.widgets.growth.size_tables import SizeAtAgeTable, TagTable
from fishwidgets.widgets.mortality.age_table import AgeTable
from fishwidgets.widgets.production.recruit_table import RecruitTable
from tests.files.test_groups import read
from tests.files.test_other_tables import SERIES

LENGTHS = [21.5, 30, 24, 24, 27.5, 33, 19, 24, 28, 30, 22, 26]


def fish(heading, cells):
    return f"{heading}\n" + "".join(f"{cell}\n" for cell in cells)


@pytest.mark.parametrize(
    ("heading", "per_year"),
    [
        ("Age (mo)", 12),
        ("age_days", 365),
        ("Edad (meses)", 12),
        ("Umur (bulan)", 12),
        ("ageWeeks", 365 / 7),
        ("Âge (ans)", 1),
    ],
)
def test_ages_are_converted_to_years(heading, per_year):
    for kind, other in ((SizeAtAgeTable(), "length"), (AgeTable(), "count")):
        frame = read(kind, f"{heading},{other}\n6,50\n12,30\n18,35\n").checked()
        assert list(frame.age) == pytest.approx(np.array([6, 12, 18]) / per_year)


def test_times_that_cannot_be_in_the_usual_unit_are_asked_about():
    assert read(SizeAtAgeTable(), "age,length\n120,5\n250,8\n400,11\n").error.key == "age_unit"
    tags = "L1,L2,{}\n20,25,0.5\n22,30,2\n"
    assert read(TagTable(), tags.format("dt")).error.key == "time_unit"
    assert list(read(TagTable(), tags.format("Time at liberty (yr)")).value.days) == [182.5, 730]


@pytest.mark.parametrize("heading", ["TL (in)", "length_inches", "Talla (pulgadas)"])
def test_inches_become_centimetres(heading):
    reading = read(SizeAtAgeTable(), f"age,{heading}\n1,5\n2,10\n")
    assert (list(reading.value.length), reading.units) == ([12.7, 25.4], {"length": "cm"})
    data = read(LengthTable(), f"{heading},n\n5,3\n6,9\n7,2\n").checked()
    assert (data.first_lower, data.width) == (12.7, 2.54)


def test_lengths_given_with_a_table_in_inches_are_in_inches_too():
    table = fw.datasets.load("banded_grouper")
    inches = fw.LengthCatchCurve(table.set_axis(["lower (in)", "n"], axis=1), linf=30.9, k=0.51)
    assert inches.result.z == fw.LengthCatchCurve(table, linf=30.9, k=0.51).result.z
    assert "inches_kept" in codes(inches.warnings)


@pytest.mark.parametrize("heading", ["Cantidad", "Effectif", "Qtd", "Jumlah", "Total", "poissons"])
def test_a_column_of_counts_is_never_passed_over(heading):
    rows = [
        f"2020-0{m}-20,{length},{length * m % 7 + 1}" for m in (1, 2) for length in range(10, 20, 2)
    ]
    expected = sum(int(row.rpartition(",")[2]) for row in rows)
    assert (
        read(LengthTable(), fish(f"date,length,{heading}", rows)).checked().total.sum() == expected
    )


@pytest.mark.parametrize(
    "numbers", [range(501, 513), [1, 2, 3, 5, 6, 7, 8, 9, 11, 12, 13, 14], [*range(1, 7)] * 2]
)
def test_a_serial_number_is_neither_a_count_nor_a_length(numbers):
    rows = [f"{number},{length}" for number, length in zip(numbers, LENGTHS, strict=True)]
    for heading in ("Number,length", "poisson,mesure"):
        data = read(LengthTable(), fish(heading, rows)).checked()
        assert (data.total.sum(), data.first_lower // 2) == (12, 9)


def test_a_column_that_may_be_the_effort_is_warned_of():
    assert codes(read(RemovalTable(), "catch,x\n50,4\n20,3\n9,5\n").warnings) == [
        "effort_passed_over"
    ]


def test_removals_are_put_in_order_of_date():
    text = "date,catch\n2023-05-08,20\n2023-05-02,50\n2023-05-20,9\n"
    assert list(read(RemovalTable(), text).value.catch) == [50, 20, 9]


@pytest.mark.parametrize("heading", ["recruits (age 3)", "R_age3", "Reclutas edad 3"])
def test_the_age_of_recruits_is_read_from_their_heading(heading):
    frame = read(RecruitTable(), f"year,ssb,{heading}\n2001,5,7\n2002,6,4\n").checked()
    assert frame.attrs == {"recruit_age": 3}


@pytest.mark.parametrize("code", ["99", "999.9", "-99", "9999"])
def test_codes_for_missing_are_asked_about(code):
    text = fish("length", [*LENGTHS, code])
    assert code in read(LengthTable(), text).error.question
    assert read(LengthTable(), text, {"codes": "skip"}).value.total.sum() == 12


def test_99_among_its_like_is_a_length():
    assert read(LengthTable(), fish("length", [70, 99, 85, 70, 91, 60])).value.total.sum() == 6


def test_bad_cells_of_every_column_are_listed_at_once_and_can_be_skipped():
    text = "year,catch,effort\n2001,5,1o\n2002,-6,20\n20x3,7,30\n2004,8,40\n"
    assert all(word in str(read(SERIES, text).error) for word in ("1o", "-6", "20x3"))
    frame = read(SERIES, text, {"bad_cells": "skip"}).checked()
    np.testing.assert_array_equal(frame, [[2001, 5, np.nan], [2002, np.nan, 20], [2004, 8, 40]])


@pytest.mark.parametrize(
    "text",
    [
        "year,length_lower,Nov,Dec\n2019,4,1,2\n2019,6,1,1\n2020,4,5,5\n2020,6,1,1\n",
        ",2019,,2020,\nlength_lower,Nov,Dec,Nov,Dec\n4,1,2,5,5\n6,1,1,1,1\n",
    ],
)
def test_month_names_keep_their_year(text):
    data = read(LengthTable(True), text).checked()
    assert [str(date)[:7] for date in data.dates] == ["2019-11", "2019-12", "2020-11", "2020-12"]
    assert list(data.counts[0]) == [1, 2, 5, 5]


def test_a_day_and_month_are_not_taken_for_a_month_and_year():
    error = read(LengthTable(True), "length_lower,Jan-15,Jan-29,Feb-12\n4,1,2,3\n6,1,1,1\n").error
    assert "may be a day" in str(error)


@pytest.mark.parametrize(
    "text",
    [
        "Date,10-12,12-14,14-16\n2020-01-20,1,2,3\n2020-02-20,4,5,6\n",
        "Sample,L10,L12,L14\nfirst,1,2,3\nsecond,4,5,6\n",
        "length,10,12,14\nJan,1,2,3\nFeb,4,5,6\n",
    ],
)
def test_classes_across(text):
    data = read(LengthTable(), text).checked()
    assert (data.first_lower, data.width, data.counts.tolist()) == (10, 2, [[1, 4], [2, 5], [3, 6]])


def test_years_across_under_a_title_with_no_corner():
    text = "Our fishery\n,2001,2002,2003\nLandings (t),5,6,7\nTrips,10,x,30\n"
    error = read(SERIES, text).error
    assert (error.row, error.column) == (3, 2)
    assert list(read(SERIES, text.replace("x", "20")).value.effort) == [10, 20, 30]


def lowestoft(path, title, code, form, *lines):
    path.write_text("\n".join([title, f"1 {code}", "2001 2003", "1 2", str(form), *lines]))
    return path


def test_a_set_of_lowestoft_files(tmp_path):
    catch = lowestoft(tmp_path / "cn", "Plaice", 2, 1, "10 20", "30, 40", "50\t60")
    m = lowestoft(tmp_path / "nm", "Plaice", 5, 3, "0.2")
    weights = lowestoft(tmp_path / "sw", "Plaice stock weight", 26, 2, "0.5 1.5")
    plain = fw.Vpa(catch, m=0.2, terminal_f=0.5, weights=[0.5, 1.5]).result
    files = fw.Vpa(catch, m_table=m, terminal_f=0.5, weight_table=weights).result
    assert files.data.catch.tolist() == [[10, 30, 50], [20, 40, 60]]
    assert files.final_biomass == pytest.approx(plain.final_biomass)
    with pytest.raises(fw.InputError, match="file of weights, not of catch"):
        read_table(CatchTable(), weights)


def test_an_index_in_a_second_file_is_joined_by_year():
    both = fw.datasets.load("simulated_survey")
    index = both[["year", "index"]].dropna().set_axis(["Year", "LL1"], axis=1).assign(LL2=1.0)
    with pytest.raises(fw.InputError, match=r"LL2.*index\.column\.index"):
        fw.BiomassDynamic(both[["year", "catch"]], index=index)
    joined = fw.BiomassDynamic(
        both[["year", "catch"]], index=index, read={"index.column.index": "LL1"}
    )
    assert joined.result.msy == pytest.approx(fw.BiomassDynamic(both).result.msy)


def test_only_dates_shown_as_months_are_months(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["lower", datetime.date(2020, 1, 1), datetime.date(2020, 2, 1)],
        [4, 1, 2],
        [6, 3, 4],
    ):
        book.active.append(row)
    book.active["C1"].number_format = "mmmm yyyy"
    book.save(tmp_path / "book.xlsx")
    assert [day.day for day in read_table(LengthTable(), tmp_path / "book.xlsx").dates] == [1, 15]


def test_hidden_rows_and_merged_cells_of_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, cell in enumerate(["length", *LENGTHS]):
        sheet.write(row, 1, cell)
    sheet.write(0, 0, "site")
    sheet.write_merge(1, 8, 0, 0, "Reef")
    sheet.write_merge(9, 12, 0, 0, "Bay")
    sheet.row(2).hidden = True
    book.save(tmp_path / "book.xls")
    options = {"where.site": "Reef", "hidden_rows": "skip"}
    assert read_table(LengthTable(), tmp_path / "book.xls", **options).total.sum() == 7


def test_aged_fish_are_counted_with_their_empty_ages():
    frame = read(AgeTable(), fish("id,Edad", ["1,2", "2,5", "3,NA", "4,2", "5,3.4"])).checked()
    pd.testing.assert_frame_equal(
        frame, pd.DataFrame({"age": [2.0, 3, 4, 5], "count": [2.0, 1, 0, 1]})
    )


def test_counts_that_may_have_been_lost_are_warned_of():
    across = read(LengthTable(), "Year,four,6,8,10\n2019,5,1,2,3\n")
    rows = [f"2020-0{month}-20,{length}" for month in (1, 2) for length in range(10, 30, 2)]
    down = read(LengthTable(), fish("date,length", rows))
    assert codes(across.warnings) == codes(down.warnings) == ["count_passed_over"]


def test_one_name_in_several_spellings_is_one_group():
    rows = ["Lisa,20", "LISA.,22", "Ｌisa,22", "Pargo,40"]
    reading = read(LengthTable(), fish("especie,talla", rows), {"where.especie": "lisa"})
    assert reading.checked().total.sum() == 3
