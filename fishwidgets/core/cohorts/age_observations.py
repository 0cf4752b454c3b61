"""The checked catches, surveys and biology of a statistical catch-at-age model."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import glossary
from ..arrays import Floats, Mask, OneOrMany, listed
from ..catches import CatchAtAge, Cohort, as_catches
from ..errors import InputError
from ..tables import as_frame, column, numbers_with_plus, optional_column
from ..terms import Term
from .yearly_values import by_age_and_year

Places = NDArray[np.intp]
Table = CatchAtAge | Cohort | pd.DataFrame

YEAR = glossary.YEAR.but(whole=True)
CATCH = glossary.CATCH.but(unit="", help="Numbers caught.")
INDEX = Term("index", "Index", "", "The survey's index of the numbers at this age.", at_least=0)
TIMING = Term("timing", "Timing", "", "Share of the year gone.", at_least=0, at_most=1)
M = glossary.M.but(
    at_most=10, span=(0.02, 1), help="Natural mortality. If blank, that of the tables is used."
)
FIRST_YEAR = YEAR.but(name="first_year", label="First year", help="Earlier years are not used.")
FEWEST_YEARS, FEWEST_AGES = 8, 4
_MOST_YEARS, _MOST_AGES = 300, 60


@dataclass(frozen=True)
class Surveys:
    """A value for each index in use. `year` and `age` count within the catch's, `name` in `names`."""

    names: tuple[str, ...]
    name: Places
    year: Places
    age: Places
    index: Floats
    timing: Floats

    def only(self, kept: Mask) -> "Surveys":
        columns = self.name, self.year, self.age, self.index, self.timing
        return Surveys(self.names, *(values[kept] for values in columns))  # type: ignore[arg-type]


@dataclass(frozen=True)
class Observations:
    """Arrays have a row per year and a column per age. A catch of 0 is one that is left out."""

    years: Floats
    ages: Floats
    plus_group: bool
    catch: Floats
    m: Floats
    weight: Floats | None
    maturity: Floats | None
    surveys: Surveys

    @property
    def age_names(self) -> list[str]:
        return CatchAtAge(self.ages, self.years, self.catch.T, self.plus_group).age_names

    def without_last(self, count: int) -> "Observations":
        end = max(len(self.years) - count, 0)
        return replace(
            self,
            years=self.years[:end],
            catch=self.catch[:end],
            m=self.m[:end],
            weight=None if self.weight is None else self.weight[:end],
            maturity=None if self.maturity is None else self.maturity[:end],
            surveys=self.surveys.only(self.surveys.year < end),
        )


def require_size(years: int, ages: int) -> None:
    if years < FEWEST_YEARS or ages < FEWEST_AGES:
        raise InputError(
            f"The model needs at least {FEWEST_YEARS} years and {FEWEST_AGES} ages of catch, but "
            f"there are {years} years and {ages} ages."
        )
    if years > _MOST_YEARS or ages > _MOST_AGES:
        raise InputError(
            f"The catch spans {years} years and {ages} ages; the most are {_MOST_YEARS} and "
            f"{_MOST_AGES}. Look for a mistyped year or age, or pool old fish in a plus group."
        )


def long_catches(data: CatchAtAge) -> pd.DataFrame:
    frame = data.to_frame().melt("age", var_name="year", value_name="catch")
    return frame.astype({"year": float})[["year", "age", "catch"]]


def observations(
    data: Table,
    survey: pd.DataFrame | None,
    m: OneOrMany | None,
    tables: dict[str, Table | None],
    plus_group: bool,
    first_year: float | None,
) -> tuple[Observations, list[str]]:
    """With notes. `tables` stand in for the columns `m`, `weight` and `maturity`."""
    frame = _as_long(data)
    ages, written_as_plus = numbers_with_plus(frame["age"], "age")
    years, caught = column(frame, YEAR), column(frame, CATCH, gaps=True)
    if first_year is not None and FIRST_YEAR.check(first_year) > years.max():
        raise InputError(
            f"First year (first_year) is {first_year:g}, but the catch ends in {years.max():g}."
        )
    used = years >= (years.min() if first_year is None else first_year)
    years, ages = years[used], ages[used]
    if (ages % 1).any():
        raise InputError(f"Ages must be whole years, but one is {ages[ages % 1 > 0][0]:g}.")
    _refuse_repeats(pd.DataFrame({"year": years, "age": ages}), "The catch")
    shape = int(np.ptp(years)) + 1, int(np.ptp(ages)) + 1
    require_size(*shape)

    def as_matrix(values: Floats) -> Floats:
        matrix = np.full(shape, np.nan)
        matrix[(years - years.min()).astype(int), (ages - ages.min()).astype(int)] = values[used]
        return matrix

    catch = np.nan_to_num(as_matrix(caught))
    grid = CatchAtAge(ages.min() + np.arange(shape[1]), years.min() + np.arange(shape[0]), catch.T)
    _refuse_empty(grid)
    notes = []
    if left_out := int((catch == 0).sum()):
        notes.append(f"Catches that are zero or blank are left out: {left_out} of {catch.size}.")

    def biology(term: Term) -> Floats | None:
        if (table := tables[term.name]) is not None:
            name = f"{term.name}_table"
            values = by_age_and_year(grid, term, None, as_catches(table, name, term.name), name)
            return None if values is None else values.T
        values = as_matrix(optional_column(frame, term))
        return None if np.isnan(values).all() else _gaps_filled(values, grid.ages, term, notes)

    natural = biology(M) if m is None else np.tile(M.check_each(m, grid.ages, "age"), (shape[0], 1))
    if natural is None:
        raise InputError("M is required: enter it, or give the catch a column m, or an m_table.")
    if m is not None and ("m" in frame or tables["m"] is not None):
        notes.append("The M that you entered is used, not that of the table.")
    if natural.max(axis=0).sum() > 200:
        raise InputError("M is so high that no fish would live this long. M is per year.")
    weight, maturity = biology(glossary.WEIGHT), biology(glossary.MATURITY)
    pooled = plus_group or written_as_plus or bool(frame.attrs.get("plus_group"))
    surveys = _surveys(survey, grid, pooled, notes)
    found = Observations(grid.years, grid.ages, pooled, catch, natural, weight, maturity, surveys)
    return found, notes


def _as_long(data: Table) -> pd.DataFrame:
    if not (isinstance(data, pd.DataFrame) and "catch" in data):
        if isinstance(matrix := as_catches(data), Cohort):
            raise InputError("These are the catches of one cohort. The model needs ages by years.")
        data = long_catches(matrix)
    return as_frame(data, "data", "year", "age", "catch")


def _refuse_repeats(keys: pd.DataFrame, what: str) -> None:
    if (repeats := keys.duplicated()).any():
        row = keys[repeats].iloc[0]
        raise InputError(
            f"{what} has age {row['age']:g} in {row['year']:g} twice. Keep one row for each year "
            "and age; rows of different surveys need their names in a column survey."
        )


def _refuse_empty(grid: CatchAtAge) -> None:
    if (years := grid.years[~grid.catch.any(axis=0)]).size:
        advice = f"Start after the gap, with first_year={years[-1] + 1:g}."
        if grid.years[-1] - years[-1] < FEWEST_YEARS:
            advice = "Add the catch, or keep only the years before the gap."
        raise InputError(f"There is no catch in {listed(years)}, so F there is unknown. {advice}")
    if (ages := grid.ages[~grid.catch.any(axis=1)]).size:
        raise InputError(
            f"There is no catch at age {listed(ages)} in any year, so its selection is unknown. "
            "Remove that age, or pool it in a plus group."
        )


def _gaps_filled(values: Floats, ages: Floats, term: Term, notes: list[str]) -> Floats:
    gaps = np.isnan(values)
    if gaps.all(axis=0).any():
        raise InputError(
            f"The column {term.name} is blank at age {listed(ages[gaps.all(axis=0)])}."
        )
    if gaps.any():
        notes.append(f"Blanks in the column {term.name} ({gaps.sum()}) take the mean of their age.")
    return np.where(gaps, np.nanmean(values, axis=0), values)


def _surveys(table: object, grid: CatchAtAge, plus_group: bool, notes: list[str]) -> Surveys:
    if table is None:
        raise InputError(
            "A survey is required: a table (survey) with year, age and index. Catches alone cannot "
            "tell the last years' F. Without a survey use vpa, where you assume it."
        )
    frame = as_frame(table, "survey", "year", "age", "index")
    labels = frame["age"].astype(str).str.strip()
    is_open = labels.str.endswith("+").to_numpy(dtype=bool)
    ages = column(frame.assign(age=labels.str.removesuffix("+")), glossary.AGE.but(whole=True))
    years, index = column(frame, YEAR), column(frame, INDEX, gaps=True)
    titles = frame["survey"] if "survey" in frame else pd.Series(["survey"] * len(frame))
    name, names = pd.factorize(titles.fillna("").astype(str).str.strip().replace("", "survey"))
    _refuse_repeats(pd.DataFrame({"name": name, "year": years, "age": ages}), "A survey")

    timing = optional_column(frame, TIMING)
    inside = np.isin(years, grid.years) & np.isin(ages, grid.ages)
    mismatched = inside & is_open & ~(plus_group & (ages == grid.ages[-1]))
    kept = inside & ~mismatched & (index > 0)
    for rows, why in (
        (~inside, "outside the catch's years and ages"),
        (mismatched, "of a plus group that is not the catch's"),
        (inside & ~mismatched & ~kept, "that are zero or blank"),
    ):
        if rows.any():
            notes.append(f"Survey values {why} are left out: {rows.sum()} of {len(frame)}.")
    if (untimed := kept & np.isnan(timing)).any():
        which = listed(list(names[np.unique(name[untimed])]))
        notes.append(f"Values with no timing ({which}) are taken at the start of the year.")
    year, age = (years - grid.years[0]).astype(int), (ages - grid.ages[0]).astype(int)
    return Surveys(tuple(names), name, year, age, index, np.nan_to_num(timing)).only(kept)
