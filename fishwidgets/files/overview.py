"""What a sheet holds, before any method has been chosen: its columns, groups and suspect rows."""

import re
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..core import suspects
from ..core.arrays import Floats
from ..core.errors import InputError
from .body import Body
from .cells import rough_value
from .dates import year_of
from .groups import BLANK, Group, Groups
from .headings import heading_unit, simplified, standard_name
from .reading import Reading
from .sheet import Sheet

# The roles that a user can give to a column, by the option `column.ROLE`.
ROLES = ("length", "weight", "age", "count", "date", "year", "catch", "effort", "index")
_NO_ROLE = ("other", "identifier", "probability", "length_upper")
_SAME_ROLE = {"length_lower": "length", "length_mid": "length", "effort_like": "effort"}
_KINDS_IN_ORDER = ("species", "sex", "site", "gear", "season", "year", "date")
_MOST_VALUES = 300
_MATURITY = re.compile(r"\b(matur|madur|gonad stage|stage\b|tkg\b)")


class Suspect(NamedTuple):
    row: int
    reason: str


class Overview:
    """Of the rows that the sheet's options keep. Raises InputError if there are none."""

    def __init__(self, sheet: Sheet) -> None:
        self.reading = Reading(sheet)
        self.body = Body(self.reading, lambda cell: standard_name(cell) is not None)
        self._groups = Groups(self.body)

    @cached_property
    def roles(self) -> dict[str, int]:
        """The column for each role: the user's choice, or else the first with such a heading."""
        body, roles = self.body, {}
        for role in ROLES:
            given = simplified(self.reading.given(f"column.{role}") or "")
            for column in body.columns if given else ():
                if given in map(
                    simplified, (self.reading.column_key(column), body.headings[column])
                ):
                    roles[role] = column
        by_fit = sorted(
            body.columns, key=lambda i: standard_name(body.headings[i]) == "effort_like"
        )
        for column in by_fit:
            group = self._groups.by_column.get(column)
            role = standard_name(body.headings[column]) or "other"
            role = group.kind if group and group.kind != "other" else _SAME_ROLE.get(role, role)
            if _MATURITY.search(simplified(body.headings[column])):
                role = "maturity"
            is_free = column not in roles.values() and not self.reading.given(f"column.{role}")
            numbers_rows = role == "count" and body.is_serial(column)
            if is_free and role not in _NO_ROLE and not numbers_rows:
                roles.setdefault(role, column)
        return dict(sorted(roles.items(), key=lambda item: item[1]))

    def heading(self, column: int) -> str:
        return self.body.headings[column] or self.reading.column_key(column)

    @cached_property
    def groups(self) -> dict[Group, dict[str, int]]:
        """The columns that have several groups, species first, and the rows of each group."""
        found = [g for g in self._groups.by_column.values() if g.kind in _KINDS_IN_ORDER]
        if any(group.kind == "year" for group in found):
            found = [group for group in found if group.kind != "date"]
        found.sort(key=lambda group: _KINDS_IN_ORDER.index(group.kind))
        sizes = {group: self._groups.sizes(group) for group in found}
        return {g: s for g, s in sizes.items() if 1 < len(s.keys() - {BLANK}) <= _MOST_VALUES}

    def has_column(self, name: str) -> bool:
        """Whether rows can be chosen by this heading, or by this kind of group."""
        kinds = {group.kind for group in self._groups.by_column.values()}
        if "date" in kinds or any(map(year_of, self.body.headings)):
            kinds.add("year")
        if "year" in kinds:
            kinds |= {"quarter", "month"}  # As fractions of a year, perhaps.
        headings = map(simplified, self.body.headings)
        return simplified(name) in headings or standard_name(name) in kinds

    def numbers(self, role: str) -> Floats | None:
        """Good enough to draw; NaN where a cell is not a number."""
        if role not in self.roles:
            return None
        codes, texts = pd.factorize(np.array(self.body.cells(self.roles[role]), dtype=object))
        return np.array([rough_value(text) for text in texts], dtype=float)[codes]

    @property
    def units(self) -> dict[str, str]:
        stated = {r: heading_unit(self.heading(i)) for r, i in self.roles.items()}
        return {role: stated[role] for role in ("length", "weight", "catch") if stated.get(role)}

    def suspects(self) -> list[Suspect]:
        """Among single fish of one species."""
        length, weight = self.numbers("length"), self.numbers("weight")
        if length is None or self._groups.open_groups("species"):
            return []
        reasons = {
            int(i): f"a length of {length[i]:g} is far from all others"
            for i in np.flatnonzero(suspects.odd_lengths(length))
        }
        if weight is not None:
            ratios = suspects.weight_ratios(length, weight)
            for i in np.flatnonzero(~np.isnan(ratios)).tolist():
                text = f"weight {weight[i]:g} is {ratios[i]:.2g} times the usual at length {length[i]:g}"
                reasons.setdefault(i, text)
        return [Suspect(self.body.rows[i], reason) for i, reason in sorted(reasons.items())]


def overview_or_none(sheet: Sheet) -> Overview | None:
    try:
        return Overview(sheet)
    except InputError:
        return None
