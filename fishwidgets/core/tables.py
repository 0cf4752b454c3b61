"""Taking checked columns out of a DataFrame."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from .arrays import Floats, Mask, floats, listed
from .errors import InputError
from .glossary import AGE, YEAR
from .terms import Term

_MOST_ROWS_NAMED = 6


def as_frame(table: object, name: str, *needed: str | tuple[str, ...]) -> pd.DataFrame:
    """The argument `name` as a table of one species. Of a tuple in `needed`, any column will do."""
    frame = with_columns(table, name, *needed)
    refuse_several_species(frame, name)
    return frame


def with_columns(table: object, name: str, *needed: str | tuple[str, ...]) -> pd.DataFrame:
    """As `as_frame`, for a table that may hold several species."""
    choices = [(need,) if isinstance(need, str) else need for need in needed]
    wanted = ", ".join(" or ".join(choice) for choice in choices)
    if not isinstance(table, pd.DataFrame):
        raise wrong_table(table, name, wanted)
    for choice in choices:
        if not any(heading in table.columns for heading in choice):
            raise InputError(
                f"The table {name} has no column {' or '.join(map(repr, choice))}; it has "
                f"{_headings(table)}. It needs the columns {wanted}."
            )
    return table


def wrong_table(table: object, name: str, wanted: str) -> InputError:
    if isinstance(table, pd.DataFrame):
        found = f"has {_headings(table)}"
    else:
        found = f"is of type {type(table).__name__}"
    return InputError(f"{name} must be a DataFrame with the columns {wanted}. This one {found}.")


def _headings(frame: pd.DataFrame) -> str:
    return listed(map(str, frame.columns)) or "no columns"


def refuse_several_species(frame: pd.DataFrame, name: str) -> None:
    for position, heading in enumerate(frame.columns.tolist()):
        if str(heading).strip().lower() == "species":
            species = frame.iloc[:, position].dropna().unique()
            if len(species) > 1:
                raise InputError(
                    f"The table {name} holds several species ({listed(map(str, species))}), which "
                    "must not be pooled. Keep the rows of one."
                )


def with_standard_names(table: object, standard: Mapping[str, str]) -> object:
    """Columns renamed by `standard`, unless the table has that name already."""
    if not isinstance(table, pd.DataFrame):
        return table
    names = {old: new for old, new in standard.items() if old in table and new not in table}
    return table.rename(columns=names) if names else table


def as_sizes_at_age(table: object, *sizes: str) -> pd.DataFrame:
    """With `age` in years and one of `sizes`. A column `age_months` may stand for `age`."""
    if isinstance(table, pd.DataFrame) and "age_months" in table and "age" not in table:
        months = column(table, AGE.but(name="age_months", at_most=None), gaps=True)
        table = table.drop(columns="age_months").assign(age=months / 12)
    return as_frame(table, "data", "age", sizes)


def numbers_in(cells: pd.Series, heading: object) -> Floats:
    """A column of lengths, ages or counts, in which every cell must be zero or more."""
    values = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    if not len(values):
        raise InputError("The data have no rows.")
    invalid = ~(np.isfinite(values) & (values >= 0))
    if invalid.any():
        row = int(invalid.argmax())
        raise InputError(
            f"The column {str(heading)!r} has {cells.iloc[row]} in data row {row + 1}, but must "
            "hold numbers, zero or more."
        )
    return values


def numbers_with_plus(cells: pd.Series, heading: str) -> tuple[Floats, bool]:
    """Lengths or ages, and whether the highest is written as a plus group, such as "84+"."""
    texts = cells.astype(str).str.strip()
    is_open = texts.str.endswith("+", na=False).to_numpy(dtype=bool)
    if not is_open.any():
        return numbers_in(cells, heading), False
    values = numbers_in(texts.str.removesuffix("+"), heading)
    if values[is_open].min() < values.max():
        raise InputError(f"In the column {heading!r}, only the highest value can be a plus group.")
    return values, True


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
    if (missing := int((~complete).sum())) > _MOST_ROWS_NAMED:
        note = f"{missing:,} of the {len(complete):,} rows have a missing value, and are not used."
    return complete, [note] if missing else []


def optional_column(data: pd.DataFrame, term: Term) -> Floats:
    """NaN where the column or a cell is missing."""
    return column(data, term, gaps=True) if term.name in data else np.full(len(data), np.nan)


def years_of(data: pd.DataFrame) -> Floats:
    """Each row's `year`, or else the year of its `date`."""
    if "year" in data:
        return column(data, YEAR)
    dates = pd.to_datetime(data["date"].astype(str), format="ISO8601", errors="coerce")
    if dates.isna().any():
        row = int(dates.isna().to_numpy().argmax())
        raise InputError(
            f"The column 'date' has {data['date'].iloc[row]} in data row {row + 1}, but must hold "
            "dates such as 2020-03-21."
        )
    return floats(dates.dt.year)
