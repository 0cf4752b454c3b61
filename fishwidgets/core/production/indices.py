"""Several indices of abundance, set against the years of the catches."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats, listed
from ..errors import InputError
from ..tables import as_frame, column
from .series import abundance_in, joined_index
from .terms import INDEX

LEAST_YEARS, LEAST_VALUES = 10, 3
_PRECISION = {"se", "sd", "cv", "var", "variance", "lower", "upper", "lcl", "ucl", "stderr"}


@dataclass(frozen=True, eq=False)
class Indices:
    """`values` has a row for each year and a column for each name, with NaN in the gaps."""

    names: tuple[str, ...]
    values: Floats

    def without_last(self, years: int) -> "Indices":
        """An index that is left with too few values is dropped."""
        values = self.values[:-years]
        kept = np.flatnonzero(np.isfinite(values).sum(axis=0) >= LEAST_VALUES)
        return Indices(tuple(self.names[j] for j in kept), values[:, kept])

    @property
    def years_covered(self) -> int:
        return int(np.isfinite(self.values).any(axis=1).sum())


def is_precision(heading: str) -> bool:
    """Whether a column such as "index_cv" holds the error of an index, and not an index."""
    return not _PRECISION.isdisjoint(re.findall("[a-z]+", heading.lower()))


def _headed_index(table: pd.DataFrame) -> list[str]:
    return [name for name in table.columns if str(name).lower().startswith("index")]


def indices_of(
    data: pd.DataFrame, separate: pd.DataFrame | None, year: Floats
) -> tuple[Indices, list[str]]:
    """Those of the `separate` table if there is one, else those beside the catches; and notes."""
    if separate is None:
        table, headings, notes = data, _headed_index(data), []
    else:
        table = as_frame(separate, "index", "year")
        others = table.select_dtypes("number").columns.difference(
            ["year", "catch", "effort"], sort=False
        )
        headings = _headed_index(table) or list(others)
        replaced = "The separate index table replaces the index or effort beside the catches."
        notes = [replaced] if _headed_index(data) or "effort" in data else []
    if errors := [name for name in headings if is_precision(str(name))]:
        notes.append(f"Taken as the errors of an index, and not used: {listed(errors)}.")

    found: dict[str, Floats] = {}
    for heading in (name for name in headings if name not in errors):
        name = str(heading)
        series = table[["year", heading]].set_axis(["year", "index"], axis=1)
        values = _checked(series, name)
        if np.isnan(values).all():
            notes.append(f"The column {name} is empty, and is not used.")
        elif separate is None:
            found[name] = values
        else:
            joined, outside = joined_index(series, year)
            found[name] = joined.index
            notes += [note for note in outside if note not in notes]
    if not found and separate is not None:
        raise InputError("The index table needs the columns year and index, with values in both.")
    if not found:
        advice = "Add such a column, or give a second file of year and index: --set index=FILE."
        found["index"] = abundance_in(data, year, advice).index
        _refuse_zeros("Catch over effort", year, found["index"])
        notes.append("The index is catch over effort.")
    indices = Indices(tuple(found), np.column_stack(list(found.values())))
    _require_enough(indices)
    return indices, notes


def _checked(series: pd.DataFrame, name: str) -> Floats:
    values = column(series, INDEX.but(label=name, at_least=None), gaps=True)
    _refuse_zeros(f"The column {name}", series["year"].to_numpy(), values)
    return values


def _refuse_zeros(what: str, year: Floats, values: Floats) -> None:
    if (values <= 0).any():
        raise InputError(
            f"{what} is zero or less in {listed(year[values <= 0])}, but an index must be above 0. "
            "Leave it blank where it was not measured."
        )


def _require_enough(indices: Indices) -> None:
    for name, count in zip(indices.names, np.isfinite(indices.values).sum(axis=0), strict=True):
        if count < LEAST_VALUES:
            raise InputError(
                f"Each index needs at least {LEAST_VALUES} values in the years of the catches, but "
                f"{name} has {count}. Add values, or leave that column out."
            )
    if indices.years_covered < LEAST_YEARS:
        raise InputError(
            f"The fit needs at least {LEAST_YEARS} years with an index, but has "
            f"{indices.years_covered}. With 5 or more, try biomass_dynamic."
        )
