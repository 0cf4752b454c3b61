"""Taking checked columns out of a DataFrame."""

import numpy as np
import pandas as pd

from .arrays import Floats, Mask, listed
from .errors import InputError
from .glossary import AGE
from .terms import Term


def column(data: pd.DataFrame, term: Term, *, gaps: bool = False) -> Floats:
    """The column named by `term`, within its range. With `gaps`, NaN may mark missing values."""
    if term.name not in data.columns:
        raise InputError(
            f"The data have no column {term.name!r}; they have {listed(map(str, data.columns))}."
        )
    try:
        values = data[term.name].to_numpy(dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"The column {term.name!r} must hold numbers.") from None
    if not len(values):
        raise InputError("The data have no rows.")
    known = np.flatnonzero(~np.isnan(values)) if gaps else np.arange(len(values))
    if known.size:
        # argmin also finds the first NaN.
        for row in known if term.whole else known[[values[known].argmin(), values[known].argmax()]]:
            term.check(float(values[row]), f" in data row {row + 1}")
    return values


def yearly_ages(data: pd.DataFrame) -> Floats:
    ages = column(data, AGE)
    if (gaps := np.flatnonzero(~np.isclose(np.diff(ages), 1))).size:
        raise InputError(
            f"Age {ages[gaps[0]]:g} is followed by {ages[gaps[0] + 1]:g}, but the ages must rise "
            "by one year. Give a row for every age, in order."
        )
    return ages


def complete_rows(*columns: Floats, labels: Floats | None = None) -> tuple[Mask, list[str]]:
    """Which rows have a value in every column, and a note that names the others."""
    complete = np.asarray(~np.isnan(columns).any(axis=0))
    names = (
        f"data row {listed(np.flatnonzero(~complete) + 1.0)}"
        if labels is None
        else listed(labels[~complete])
    )
    note = f"Rows with a missing value are not used: {names}."
    return complete, [] if complete.all() else [note]


def optional_column(data: pd.DataFrame, term: Term) -> Floats:
    """NaN where the column or a cell is missing."""
    return column(data, term, gaps=True) if term.name in data else np.full(len(data), np.nan)
