"""Taking checked columns out of a DataFrame."""

import numpy as np
import pandas as pd

from .arrays import Floats, Mask, listed
from .errors import InputError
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


def complete_rows(*columns: Floats, labels: Floats | None = None) -> tuple[Mask, list[str]]:
    """Which rows have a value in every column, and a warning that names the others."""
    complete = np.asarray(~np.isnan(columns).any(axis=0))
    names = (
        f"data row {listed(np.flatnonzero(~complete) + 1.0)}"
        if labels is None
        else listed(labels[~complete])
    )
    warning = f"Rows with a missing value are not used: {names}."
    return complete, [] if complete.all() else [warning]
