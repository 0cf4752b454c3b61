"""How staged fish, or counts of mature fish by class, are read."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...core import glossary as terms
from ...core.size.maturity_ogive import MATURE
from ...core.terms import Term
from ...files import Column, ColumnTable, Reading
from ...files.counts import count_column
from ...files.headings import standard_name
from ...files.length_classes import LENGTH, find_classes, read_lengths, screen_lengths
from ...files.screening import Wanted
from ...files.table import Table
from ...files.units import inches_factor

_STAGE_WORDS = (
    *("maturity", "maturity stage", "mat", "mat stage", "maturity code", "maturity status"),
    *("stage of maturity", "gonad stage", "gonad", "gonad maturity", "sexual maturity", "mature"),
    *("madurez", "estadio", "estado de madurez", "estadio de madurez", "madurez gonadal"),
    *("maturite", "stade", "stade de maturite", "maturidade", "maturacao", "estagio"),
    *("tkg", "tingkat kematangan gonad", "kematangan", "reife"),
)
_STAGE = Column(Term("stage", "Maturity stage"), _STAGE_WORDS, blank="missing", holds="text")
_LENGTH = replace(LENGTH, required=False, blank="missing")
_AGE = Column(terms.AGE, required=False, blank="missing")
_COUNT = Column(terms.COUNT, ("examined", "staged", "fish examined"), False, "zero")
_MATURE = Column(MATURE, ("n mature", "no mature", "maduros", "maduras", "matures"), blank="zero")
_IMMATURE = Column(
    terms.COUNT.but(name="immature", label="Number immature"),
    ("n immature", "no immature", "inmaduros", "inmaduras", "immatures"),
    required=False,
    blank="zero",
)


class MaturityTable(ColumnTable):
    def __init__(self) -> None:
        super().__init__(_LENGTH, _AGE, _STAGE, _COUNT, _MATURE, _IMMATURE)

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, self.columns)
        age = table.pick(_AGE)
        length = table.pick(replace(_LENGTH, required=age is None))
        picked = {_LENGTH: length, _AGE: age}
        if counted := _counts_the_mature(table):
            picked |= {_MATURE: table.pick(_MATURE), _IMMATURE: table.pick(_IMMATURE)}
            if picked[_IMMATURE] is None:
                count = replace(_COUNT, required=True)
                picked[_COUNT] = table.pick(count, lambda: next(iter(table.totals), None))
        else:
            picked[_STAGE] = table.pick(_STAGE)
            if any(map(_COUNT.match, table.headings)):
                picked[_COUNT] = count_column(table, next(iter(reading.roles)), _COUNT)
        found = {sought: column for sought, column in picked.items() if column is not None}

        if length is not None and (counted or _holds_classes(table, length)):
            counts = {i: Wanted(c) for c, i in found.items() if c.holds == "number" and i != length}
            screen_lengths(table, [length], counts)
            others = {sought: i for sought, i in found.items() if i != length}
            frame = self.read(table, others)
            classes = find_classes(table, length, read_lengths(table, length), single_fish=False)
            mid = classes.first_lower + classes.width * (classes.of_row + 0.5)
            frame.insert(0, "length_mid", np.round(mid * inches_factor(reading), 10))
            if classes.plus_group:
                reading.assume("The open last class was taken to be as wide as the others.")
        else:
            frame = self.read(table, found, single_fish=not counted)
        if "immature" in frame:
            frame["count"] = frame.pop("immature") + frame["mature"]
        table.finish(("sex", "site", "year"))
        return frame


def _counts_the_mature(table: Table) -> bool:
    """A column "mature" of ones and zeros is a stage, unless the fish examined are counted too."""
    if table.reading.given("column.mature"):
        return True
    mature = [i for i in table.columns if _MATURE.match(table.headings[i])]
    if not (mature and table.holds_values(mature[0])):
        return False
    counts = (i for i in table.columns if i not in mature and not table.is_serial(i))
    headings = [table.headings[i] for i in counts]
    return bool(
        table.totals
        or any(_COUNT.match(heading) or _IMMATURE.match(heading) for heading in headings)
        or len(set(table.cells(mature[0]))) > 3
    )


def _holds_classes(table: Table, length: int) -> bool:
    is_a_range = any(mark in cell[1:] for cell in table.sample(length)[:1] for mark in "-–")
    return is_a_range or standard_name(table.headings[length]) in ("length_lower", "length_upper")
