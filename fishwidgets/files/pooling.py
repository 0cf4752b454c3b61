"""What it means to use the rows of several groups together: adding them, asking, or warning."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from ..core.arrays import listed
from .cells import rough_value
from .dates import month_number, parse_date
from .groups import BLANK, PLURALS, Group, Groups

# Pooling these changes what most estimates mean.
WARNED_OF = ("sex", "site", "gear", "year")


def warn_of_pooling(groups: Groups, kinds: Sequence[str]) -> None:
    for group in groups.open_groups(*(kind for kind in kinds if kind != "year")):
        groups.warn(group)
    by_time = groups.open_groups("year", "date") if "year" in kinds else []
    if by_time and _spans_over_a_year(groups):
        groups.warn(min(by_time, key=lambda group: group.kind != "year"))


def _spans_over_a_year(groups: Groups) -> bool:
    """July to June is one year, though it has two numbers."""
    cells = {g.kind: groups.body.cells(g.column) for g in groups.by_column.values()}
    if "date" in cells:
        dates = [parse_date(cell, serials=True) for cell in set(cells["date"])]
        orders = [[pair[order] for pair in dates if any(pair)] for order in (0, 1)]
        spans = [
            np.ptp([12 * day.year + day.month for day in days if day and day.year] or [99, 0])
            for days in orders
            if all(days)
        ]
        return min(spans, default=99) > 12
    if "year" in cells and "month" in cells:
        pairs = set(zip(cells["year"], cells["month"], strict=True))
        months = [
            12 * (rough_value(year) or 0) + (month_number(month) or 0) for year, month in pairs
        ]
        return max(months) - min(months) > 12
    return True


def places_of_rows(
    groups: Groups, keys: Sequence[Hashable], key_column: int, *, unasked: bool
) -> np.ndarray:
    """For each row, the number of its key. Rows with one key are groups, which are to be added.

    That needs the option `pool`, unless it may be done `unasked`, with a warning.
    """
    places = pd.factorize(pd.Series(list(keys), dtype=object))[0]
    if places.max() + 1 == len(places):
        return places
    dividing = dividing_groups(groups, places, key_column)
    for group in dividing:
        if groups.is_chosen(group):
            continue
        if unasked:
            groups.warn(group, "Their numbers are added")
        else:
            repeated = groups.body.cells(key_column)[int(pd.Series(places).duplicated().argmax())]
            question = (
                f"{repeated} has several rows, because {groups.summary(group, 30)}. They can be "
                "added together, or one can be chosen."
            )
            groups.offer(group)
            raise groups.reading.ask(group.key, question)
    names = groups.body.names(group.column for group in dividing)
    groups.reading.notes.append(f"Rows that differ only in {names} were added together.")
    if not unasked:
        _warn_of_missing_parts(groups, dividing, places, key_column)
    return places


def dividing_groups(groups: Groups, places: np.ndarray, key_column: int) -> list[Group]:
    """The fewest columns that tell the rows of each key apart. A plain repeat is refused."""
    body = groups.body

    def could_divide(column: int) -> bool:
        if column in groups.by_column:
            return True
        cells = body.cells(column)
        return "" not in cells and len(set(cells)) <= len(cells) / 2

    free = [i for i in body.columns if i not in body.reading.roles and could_divide(i)]
    frame = pd.DataFrame({i: body.cells(i) for i in free}).assign(place=places)
    if (repeats := frame.duplicated()).any():
        position = int(repeats.to_numpy().argmax())
        first = int((frame == frame.iloc[position]).all(axis=1).to_numpy().argmax())
        text, row = body.cells(key_column)[position], body.row_names([body.rows[first]])
        raise body.refusal(
            position, key_column, f"{text} is given twice: this repeats {row}. Keep one."
        )

    def importance(column: int) -> tuple[bool, bool]:
        group = groups.by_column.get(column)
        return (False, False) if group is None else (groups.is_chosen(group), group.kind != "other")

    for column in sorted(free, key=importance):
        if not frame.drop(columns=column).duplicated().any():
            frame = frame.drop(columns=column)
    return [groups.add(column) for column in free if column in frame]


def _warn_of_missing_parts(
    groups: Groups, dividing: list[Group], places: np.ndarray, key_column: int
) -> None:
    """A fleet may well not fish in some year, but every year has all its quarters."""
    for group in (group for group in dividing if group.kind in ("quarter", "month")):
        parts = pd.Series(groups.labels(group)).groupby(places).transform("nunique")
        keys = pd.Series(groups.body.cells(key_column))
        warn_of_short_years(groups, list(keys[parts < parts.max()].unique()), PLURALS[group.kind])


def warn_of_short_years(groups: Groups, years: list[str], parts: str) -> None:
    if years:
        groups.reading.warn(
            "incomplete_year",
            f"There are fewer {parts} for {listed(years)} than for the other years, so the sum "
            "may be too low there.",
        )


def mind_totals(groups: Groups, column: int) -> None:
    """Total rows are left out, which is wrong if they hold more than the groups that are listed."""
    body, lines = groups.body, groups.reading.rows
    listed_sum = sum(rough_value(cell) or 0 for cell in body.cells(column)) if groups.totals else 0
    for group_column, rows in groups.totals.items():
        group = groups.by_column[group_column]
        # A grand total beneath the subtotals leaves the other cells of its row empty.
        needed = [i for i in groups.reading.roles if i != group_column]
        whole = [lines[row] for row in rows if all(lines[row][i] for i in needed)]
        stated = sum(rough_value(line[column]) or 0 for line in whole)
        if len(whole) < 2 or stated <= 1.02 * listed_sum:
            continue
        label = whole[0][group_column]
        parts = listed([value for value in groups.sizes(group) if value != BLANK])
        problem = (
            f"The rows of {label} in {body.name(group_column)} hold more than those of {parts} "
            f"({stated:,.6g} against {listed_sum:,.6g}), so some {PLURALS[group.kind]} are not "
            f"listed. For all of them, choose {label}."
        )
        if groups.is_chosen(group):
            groups.reading.warn("totals_exceed_parts", problem)
        else:
            groups.reading.ask_unless_saved("totals_exceed_parts", group.key, problem, [label])
