"""How a series of marked samples is read."""

import numpy as np
import pandas as pd

from ...core.abundance.depletion import PERIOD
from ...core.abundance.repeated_marking import CAUGHT, RECAPTURED, RELEASED
from ...files import Column, ColumnTable
from ...files.columns import Found
from ...files.headings import standard_name
from ...files.table import Table

_PERIOD = Column(PERIOD, ("sample", "occasion", "day", "week"), required=False)
_CAUGHT = Column(CAUGHT, ("catch", "captured", "c", "capturados"))
_RECAPTURED = Column(
    RECAPTURED,
    ("recaptures", "recaps", "recap", "r", "number recaptured", "recapturados", "recapturas"),
    blank="zero",
)
_RELEASED = Column(
    RELEASED, ("returned", "number released", "liberados"), required=False, blank="missing"
)


class MarkingTable(ColumnTable):
    """Samples with no number are put in the order of their dates."""

    def __init__(self) -> None:
        super().__init__(_PERIOD, _CAUGHT, _RECAPTURED, _RELEASED, key="period")

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        if _PERIOD in found:
            return super().complete(table, found, frame)
        groups = table.groups
        for group in groups.open_groups("site"):
            groups.ask(group, "pooled_site", f"{groups.summary(group)}. One stock is needed.")
        dates = [i for i in table.columns if standard_name(table.headings[i]) == "date"]
        if not dates:
            return frame
        table.reading.roles[dates[0]] = "Date"
        days = [day.toordinal() for day in table.column_dates(dates[0])]
        return frame.iloc[np.argsort(days, kind="stable")].reset_index(drop=True)
