"""Making one row of each haul, from a survey table with a row for each species that it caught."""

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...files.cells import rough_value
from ...files.columns import Found
from ...files.headings import standard_name
from ...files.table import Table

_CATCHES = ("catch", "catch_rate")
_PARTS_OF_A_CATCH = ("species", "sex")


def by_haul(table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
    groups = table.groups.by_column.values()
    parts = [group for group in groups if group.kind in _PARTS_OF_A_CATCH]
    if not parts:
        return frame
    named = [
        i
        for i in table.columns
        if standard_name(table.headings[i]) in ("haul", "identifier", "site")
        and i not in found.values()
    ]
    several = [group for group in parts if len(table.groups.values(group)) > 1]
    if not named:
        if any(table.groups.is_chosen(group) for group in several):
            raise InputError(
                f"The rows of {table.names(group.column for group in several)} must be added "
                "within each haul, but no column says which haul a row is of. Add one headed haul."
            )
        return frame
    strata = [i for sought, i in found.items() if sought.holds == "text"]
    others = [g.column for g in groups if g.kind not in (*_PARTS_OF_A_CATCH, "other")]
    identity = sorted({*named, *strata, *others})
    hauls = [tuple(table.reading.rows[row][i] for i in identity) for row in table.rows]
    if several:
        places = pd.factorize(pd.Series(hauls))[0]
        sums = {name: np.bincount(places, frame[name]) for name in _CATCHES if name in frame}
        frame = frame.groupby(places).first().assign(**sums).reset_index(drop=True)
        table.reading.notes.append("The rows of each haul were added together.")
    empty = _hauls_without_them(table, found, identity, set(hauls))
    return pd.concat([frame, empty], ignore_index=True) if len(empty) else frame


def _hauls_without_them(
    table: Table, found: Found, identity: list[int], seen: set[tuple[str, ...]]
) -> pd.DataFrame:
    """A haul that caught only other species caught none of this one, and that counts."""
    choices = table.groups.wanted.items()
    of_hauls = {g.column: cells for g, cells in choices if g.kind not in _PARTS_OF_A_CATCH}
    lines = [table.reading.rows[row] for row in table.index.body if row not in table.total_rows]
    lines = [line for line in lines if all(line[i] in cells for i, cells in of_hauls.items())]
    if len(of_hauls) == len(choices):
        lines = []
    missing = {
        haul: line for line in lines if (haul := tuple(line[i] for i in identity)) not in seen
    }
    if missing:
        table.reading.assume(f"Hauls with no row for this group count as empty ({len(missing)}).")
    columns: dict[str, list[object]] = {}
    for sought, i in found.items():
        cells = [line[i] for line in missing.values()]
        if sought.term.name in _CATCHES:
            columns[sought.term.name] = [0.0] * len(cells)
        elif sought.holds == "text":
            columns[sought.term.name] = list(cells)
        elif sought.term.name == "duration":
            columns["duration"] = [rough_value(cell) or 1.0 for cell in cells]
        else:
            columns[sought.term.name] = [rough_value(cell) or np.nan for cell in cells]
    return pd.DataFrame(columns)
