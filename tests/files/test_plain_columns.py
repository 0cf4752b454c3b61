"""A long column of plain numbers is read at once, and just as it would be cell by cell."""

import pytest

from fishwidgets.core import glossary as terms
from fishwidgets.files import Column, ColumnTable, plain_columns
from fishwidgets.files.reading import read_sheet
from fishwidgets.files.sheet import from_bytes


def read(text, term, options):
    reading = read_sheet(
        ColumnTable(Column(terms.YEAR), Column(term)), from_bytes(text.encode(), "a.csv", options)
    )
    values = None if reading.error else reading.value[term.name].tolist()
    return values, str(reading.error), reading.notes, reading.assumptions, reading.settings


@pytest.mark.parametrize("delimiter", [",", ";"])
@pytest.mark.parametrize("options", [{}, {"decimal": "comma"}])
@pytest.mark.parametrize(
    ("term", "heading", "cells"),
    [
        (terms.CATCH, "catch (kg)", "0 12.5 1.823 7"),
        (terms.CATCH, "catch", "950 1.823 2.500 120"),
        (terms.CATCH, "catch", "2 1.823 2.500 4"),
        (terms.CATCH, "catch", "2 3 4 5 999"),
        (terms.CATCH, "catch", "2 3 -4 5"),
        (terms.MATURITY, "maturity (%)", "0 0.5 1 0.2"),
        (terms.K, "k", "0.5 1.823 0.25 2"),
        (terms.SEED, "seed", "1 2.5 3 4"),
    ],
)
def test_both_ways_agree(monkeypatch, term, heading, cells, options, delimiter):
    rows = [("year", heading), *((str(2000 + i), cell) for i, cell in enumerate(cells.split()))]
    text = "\n".join(map(delimiter.join, rows))
    one_by_one = read(text, term, options)
    monkeypatch.setattr(plain_columns, "FEWEST_CELLS", 1)
    assert read(text, term, options) == one_by_one


def test_only_digits_and_points_are_plain():
    cells = ["1.5", "20"] * 500
    assert plain_columns.plain_values(cells, terms.CATCH).sum() == 10_750
    for odd in ("", "1,5", "1e3", "nan", "1_0", "1\n2", "1.5 kg"):
        assert plain_columns.plain_values([*cells, odd], terms.CATCH) is None
