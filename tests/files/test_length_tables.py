import datetime

import numpy as np
import pytest

from fishwidgets.core import InputError
from fishwidgets.files import Ambiguous, LengthTable
from fishwidgets.files.reading import read_sheet
from fishwidgets.files.sheet import from_bytes

COUNTS = [5, 29, 1823, 0, 14]
ROWS = "4,5\n6,29\n8,1823\n10,0\n12,14\n"


def read(text, needs_dates=False, **options):
    return read_sheet(LengthTable(needs_dates), from_bytes(text.encode(), "test.csv", options))


def assumed(reading):
    return " ".join(text for text, _ in reading.assumptions)


@pytest.mark.parametrize(
    "text",
    [
        "length_lower,count\n" + ROWS,
        "Lower limit (cm),Freq.\n" + ROWS,
        "Grouper survey\nYear:,2019\nLength frequency\n\nLENGTH_LOWER,N\n"
        + ROWS
        + "Total,1871\n\nSource: our survey, 2019\n",
        "length_lower,count\ncm,n\n" + ROWS + ",1871\n",
        'length_lower,count\n-,-\n4,5\n6,29\n8,"1,823"\n12,14\n',
        "length_lower,count\n12,14\n4,5\n8,1823\n6,29\n",
        "length_mid,number\n5,5\n7,29\n9,1823\n11,-\n13,14\n",
        "TL (cm),N\n4-6,5\n6-8,29\n8-10,1823\n10-12,\n12-14,14\n",
        "Class;No. of fish\n4,0–5,9;5\n6,0–7,9;29\n8,0–9,9;1.823\n12,0–13,9;14,0\n",
        "from,to,frequency\n4,5,5\n6,7,29\n8,9,1823\n12,13,14\n",
        "Length class (cm)   Count\n4-5  5\n6-7  29\n8-9  1823\n12-13  14\n",
        ",,\n,length_lower,count\n,4,5\n,6,29\n,,\n,8,1 823\n,12,14\n",
        "No.,species,length_lower,count,remarks\n1,cod,4,5,\n2,cod,6,29,torn\n3,cod,8,1823,\n4,cod,12,14,\n",
    ],
)
def test_ordinary_tables_read_alike_and_need_no_assumption(text):
    reading = read(text)
    data = reading.checked()
    assert (data.first_lower, data.width, list(data.total)) == (4, 2, COUNTS)
    assert not reading.assumptions


@pytest.mark.parametrize(
    "heading", ["", "length,count\n", "Talla,Ejemplares\n", "Grouper\n", "length,Total\n"]
)
def test_unstated_class_limits_are_an_assumption_with_a_switch(heading):
    reading = read(heading + ROWS)
    assert (reading.value.first_lower, list(reading.value.total)) == (4, COUNTS)
    assert "lower class limits" in assumed(reading)
    switched = read(heading + ROWS, lengths="mid")
    assert switched.value.first_lower == 3
    assert "lower class limits" not in assumed(switched)


@pytest.mark.parametrize(
    "text",
    [
        "TL (cm)\n4.5\n5.9\n4\n9.5\n4.5\n",
        "length\n4,5\n5,9\n4\n9,5\n4,5\n",
        "4.5\n5.9\n4\n9.5\n4.5\n",
        "No.,Total length,Weight (g),Sex\n1,4.5,3,F\n2,5.9,5,M\n3,4,2,F\n4,9.5,30,F\n5,4.5,3,M\n",
    ],
)
def test_single_fish_are_grouped(text):
    data = read(text, class_width="2").checked()
    assert (data.first_lower, list(data.total)) == (4, [4, 0, 1])


def test_the_width_chosen_for_single_fish_suits_the_measuring_step():
    lengths = np.random.default_rng(0).integers(20, 90, 500) * 5
    reading = read("length_mm\n" + "\n".join(map(str, lengths)))
    assert (reading.value.width, reading.units["length"]) == (20, "mm")
    assert "grouped into classes 20 wide" in assumed(reading)


@pytest.mark.parametrize(
    "dates",
    [
        ("2019-12-15", "2020-02-15"),
        ("15/12/2019", "15/02/2020"),
        ("12/15/19", "2/15/20"),
        ("Dec 2019", "Feb-20"),
        ("2019-12", "02/2020"),
        ("43814", "43876"),
        ("15 décembre 2019", '"February 15th, 2020"'),
        ("2019-12-15 00:00:00", "20200215"),
    ],
)
def test_dates_wide_and_long(dates):
    first, second = dates
    wide = f"length_lower,{second},{first},Total\n4,1,2,3\n6,0,4,4\n"
    long = f"Date,length_lower,count\n{first},4,2\n{second},4,1\n{first},6,4\n"
    for text in (wide, long):
        data = read(text, needs_dates=True).checked()
        assert data.dates == (datetime.date(2019, 12, 15), datetime.date(2020, 2, 15))
        assert data.counts.tolist() == [[2, 1], [4, 0]]


def test_month_names_run_over_the_new_year():
    data = read("length_lower,Nov,Dec,Jan\n4,1,2,3\n6,1,1,1\n", needs_dates=True).checked()
    assert [(day.year, day.month) for day in data.dates] == [(2000, 11), (2000, 12), (2001, 1)]
    long = read("year,month,length\n2019,12,5\n2020,Jan,7\n2020,1,7\n", needs_dates=True).checked()
    assert long.dates == (datetime.date(2019, 12, 15), datetime.date(2020, 1, 15))


def test_day_is_never_guessed_against_month():
    text = "length_lower,01/02/2020,01/03/2020\n4,1,2\n6,3,4\n"
    assert read(text, needs_dates=True).error.key == "date_order"
    assert read(text, True, date_order="month_first").value.dates[0] == datetime.date(2020, 1, 2)
    pooled = read(text).checked()
    assert (pooled.dates, list(pooled.total)) == ((), [3, 7])


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["950", "1,823"], [950, 1823]),
        (["0,5", "1,823"], [0.5, 1.823]),
        (["1,234,567", "1,823"], [1234567, 1823]),
        (["2.5", "1,823"], [2.5, 1823]),
        (["1.234,5", "1.823"], [1234.5, 1823]),
        (["2.5", "1.823"], [2.5, 1.823]),
        (["2,500", "1,823"], None),
        (["950", "1.823"], None),
        (["2500", "1,823"], None),
    ],
)
def test_separators_are_decided_from_the_whole_column_or_asked(cells, expected):
    text = f"length_lower\tcount\n4\t{cells[0]}\n6\t{cells[1]}\n"
    if expected:
        assert list(read(text).checked().total) == expected
    else:
        assert read(text).error.key == "decimal"
        assert read(text, decimal="comma").value.total[1] == (1.823 if "," in cells[1] else 1823)


def test_two_length_columns_are_asked_about_and_can_be_chosen_by_heading():
    text = "TL,FL\n5,4\n7,6\n7,6\n9,8\n"
    assert isinstance(read(text).error, Ambiguous)
    reading = read(text, **{"column.length": "FL"})
    assert reading.value.first_lower == 4
    assert reading.account()[0] == "Length: column B (FL)."


def test_an_open_last_class():
    assert read("length_lower,count\n4,5\n6,3\n8+,2\n").checked().plus_group


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("length,count\n", "no rows of data"),
        (
            "length,count\n4,5\n6,2o\n8,1\n",
            r"Row 3 \(length 6\), column B \(count\): '2o' is not a number",
        ),
        ("length,count\n4,5\n6,-2\n8,1\n", "Row 3.*is -2"),
        ("length,count\n4,5\n6,NA\n8,1\n", "Row 3.*'NA' is not a number"),
        ("length,count\n4,5\n6,inf\n8,1\n", "Row 3"),
        ("length,count\n4,5\n,2\n8,1\n", "Row 3.*length is missing"),
        ("length,count\n4,5\n6,2\n8,1\n11,1\n", "Row 5.*does not fit classes that are 2 wide"),
        ("length,count\n4-6,5\n6-8,2\n8-12,1\n", "Row 4.*does not fit"),
        ("length,count\n4,5\n6,2\n6,1\n", "also in row 3"),
        ("length,count\n4,5\n6,1,823\n8,1\n", "823 has no heading"),
        ("length jan feb\n4 5 1\n6 2\n8 1 1\n", "row is short"),
        ('length,count\n4,5\n6,"2\n8,1\n', "line 3 has a quotation mark"),
        ("length\n12 cm\n130 mm\n12 cm\n", "mixes units"),
        ("length\n" + "12\n14\n" * 10 + "9999\n", "9999 cannot be a length"),
        ("length,count\n4,0\n6,0\n", "Every count is zero"),
        ("length\n4\n6\n8\n10\n12\n", "no column of counts"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text).checked()


def test_weights_in_place_of_counts_are_asked_about_and_still_warned_of():
    text = "length_lower,Catch (kg)\n" + ROWS
    assert "needs numbers of fish" in read(text).error.question
    assert "needs numbers of fish" in read(text, **{"column.count": "B"}).warnings[0]
