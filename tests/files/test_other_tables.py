import numpy as np
import pandas as pd
import pytest

from fishwidgets.core import Cohort, InputError
from fishwidgets.core import glossary as terms
from fishwidgets.core.terms import Term
from fishwidgets.files import CatchTable, Column, ColumnTable, read_table
from fishwidgets.files.reading import read_sheet
from fishwidgets.files.sheet import from_bytes

SERIES = ColumnTable(
    Column(terms.YEAR),
    Column(terms.CATCH, blank="missing"),
    Column(terms.EFFORT, blank="missing"),
    key="year",
)


def read(kind, text, **options):
    return read_sheet(kind, from_bytes(text.encode(), "test.csv", options))


@pytest.mark.parametrize(
    "text",
    [
        "age,2001,2002,2003\n6,1,2,0\n7+,4,5,6\n",
        ",2003,2001,2002,Total\n7+,6,4,5,15\n6,-,1,2,3\nTotal,6,5,7,18\n",
        "Catch at age\nYear;Age 6;Age 7+\n2001;1;4\n2002;2;5\n2003;;6\n",
        "2003,2002,2001,age\n0,2,1,6E+00\n6,5,4,7+\n",
        "year,6,7+\n2001/02,1,4\n2002/03,2,5\n2003/04,0,6\n",
        "Year,Age,Numbers\n2001,6,1\n2002,6,2\n2001,7+,4\n2002,7+,5\n2003,7+,6\n",
    ],
)
def test_a_catch_matrix_either_way_round_or_long(text):
    data = read(CatchTable(), text).checked()
    assert (list(data.ages), list(data.years), data.plus_group) == (
        [6, 7],
        [2001, 2002, 2003],
        True,
    )
    assert data.catch.tolist() == [[1, 2, 0], [4, 5, 6]]


@pytest.mark.parametrize("index_name", [None, "age"])
def test_a_dataframe_with_ages_as_its_index(index_name):
    frame = pd.DataFrame(
        [[1.823, 2], [3, 400]], index=pd.Index([0, 1], name=index_name), columns=[2001, 2002]
    )
    data = read_table(CatchTable(), frame)
    assert (list(data.ages), data.catch.tolist()) == ([0, 1], frame.to_numpy().tolist())


def test_an_unlabelled_orientation_is_asked_for():
    text = ",1,2,3\n1,50,60,70\n2,8,9,4\n"
    assert read(CatchTable(), text).error.key == "rows"
    assert read(CatchTable(), text, rows="years").value.catch.shape == (3, 2)


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("age,catch\n1,9\n2,5\n3,2\n", "yr"),
        ("year,quarter,catch\n2001,4,9\n2002,1,5\n2002,2,2\n", "quarter"),
        ("catch\n9\n5\n2\n", "period"),
    ],
)
def test_one_cohort(text, step):
    reading = read(CatchTable(), text)
    assert isinstance(reading.checked(), Cohort)
    assert (list(reading.value.catch), reading.units["step"]) == ([9, 5, 2], step)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("age,2001,2002\n3,1,2\n4,-5,6\n", r"Row 3 \(age 4\), column B \(2001\).*-5"),
        (
            "age,2001,2002\n3,1,x\n4,5,6\n",
            r"Row 2 \(age 3\), column C \(2002\): 'x' is not a number",
        ),
        ("age,2001,2002\n3+,1,2\n4,5,6\n", "there are older ages"),
        ("age,2001,2001\n3,1,2\n4,5,6\n", "Year 2001 is given twice"),
        ("age,2001,2002,2oo3\n3,1,2,3\n4,5,6,7\n", "is not a year or an age"),
        ("age,year,catch\n3,2001,1\n3,2001,2\n4,2001,2\n", "repeats row 2"),
    ],
)
def test_catch_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(CatchTable(), text).checked()


@pytest.mark.parametrize(
    "text",
    [
        "year,catch,effort\n2001,5.5,10\n2002,-,20\n2003,7,\n",
        "Effort (days);CPUE;Landings (t);YEAR\n20;;n/a;2002\n10;0,55;5,5;2001\n;;7;2003\n30;;12,5;Total\n",
        "2001,5.5,10\n2002,,20\n2003,7,\n",
    ],
)
def test_a_gap_in_a_time_series_is_missing_and_not_zero(text):
    expected = [[2001, 5.5, 10], [2002, np.nan, 20], [2003, 7, np.nan]]
    np.testing.assert_array_equal(read(SERIES, text).checked(), expected)


def test_columns_taken_by_position_are_stated_and_units_are_kept():
    reading = read(SERIES, "year,Landings (t),Boats\n2001,5,10\n2002,6,20\n")
    assert reading.assumptions[0].text == "Effort was taken from column C (Boats)."
    assert reading.units == {"catch": "t"}


def test_a_missing_column_is_asked_for():
    assert read(SERIES, "year,catch,cpue\n2001,5,1\n2002,6,2\n").error.key == "column.effort"


def test_names_in_an_unstated_code_page_are_an_assumption_with_a_switch():
    kind = ColumnTable(Column(Term("group", "Group"), holds="text"), Column(terms.CATCH))
    content = "group,catch\nТреска,5\n".encode("cp1251")
    assert read_sheet(kind, from_bytes(content, "a.csv")).assumptions[0].key == "encoding"
    chosen = read_sheet(kind, from_bytes(content, "a.csv", {"encoding": "cp1251"}))
    assert (chosen.value.group[0], chosen.assumptions) == ("Треска", [])
