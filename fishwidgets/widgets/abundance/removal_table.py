"""How the catches of a depletion experiment are read."""

import numpy as np
import pandas as pd

from ...core import glossary as terms
from ...core.abundance.depletion import PERIOD
from ...files import Column, ColumnTable
from ...files.columns import Found, added
from ...files.dates import is_date, parse_date
from ...files.groups import Group
from ...files.pooling import places_of_rows
from ...files.table import Table

_PERIOD = Column(PERIOD, ("pass", "day", "week", "removal"), required=False)
_EFFORT = Column(terms.EFFORT, required=False, blank="missing")
_ORDERS = {"date": "By their dates", "written": "As written"}


class RemovalTable(ColumnTable):
    """The order of the catches is everything here, so their dates are never passed over."""

    def __init__(self) -> None:
        catch = Column(terms.CATCH, ("count", "removed", "removals"))
        super().__init__(_PERIOD, catch, _EFFORT, key="period")

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        reading, groups = table.reading, table.groups
        others = [
            i for i in table.unclaimed() if i not in groups.by_column and not table.is_serial(i)
        ]
        others = [i for i in others if len(set(table.cells(i))) > 1]
        if _EFFORT not in found and others:
            reading.warn(
                "effort_passed_over",
                f"The effort was taken as constant. If it is in {table.names(others)}, choose that.",
                "column.effort",
            )
        if _PERIOD in found:
            return super().complete(table, found, frame)
        dates = next((g for g in groups.by_column.values() if _has_full_dates(table, g)), None)
        parts = groups.open_groups("site", "gear", "sex", "year")
        if dates is not None:
            return _in_date_order(table, found, frame, dates.column)
        for group in parts:
            groups.ask(
                group, f"pooled_{group.kind}", f"{groups.summary(group)}. One depletion is needed."
            )
        return frame


def _has_full_dates(table: Table, group: Group) -> bool:
    cells = table.cells(group.column)
    return group.kind == "date" and all(map(is_date, set(cells)))


def _in_date_order(table: Table, found: Found, frame: pd.DataFrame, column: int) -> pd.DataFrame:
    reading, cells = table.reading, table.cells(column)
    by_order = zip(*(parse_date(cell, serials=True) for cell in cells), strict=True)
    in_order = any(None not in days and list(days) == sorted(days) for days in by_order)
    several_groups = any(
        len(table.groups.values(group)) > 1
        for group in table.groups.by_column.values()
        if group.kind in ("species", "site", "gear", "sex")
    )
    if in_order and not several_groups:
        return frame
    if (
        reading.setting("order", "Catches are ordered", _ORDERS, "date", formerly="written")
        == "written"
    ):
        return frame
    reading.roles[column] = "Date"
    days = np.array([date.toordinal() for date in table.column_dates(column)])
    if several_groups:
        places = places_of_rows(table.groups, days.tolist(), column, unasked=False)
        frame, days = (
            added(table, found, frame, places),
            days[np.unique(places, return_index=True)[1]],
        )
    reading.notes.append("The catches were put in order of date.")
    return frame.iloc[np.argsort(days, kind="stable")].reset_index(drop=True)
