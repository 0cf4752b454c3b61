"""Yearly series: their years and gaps, and catch rates from catch and effort."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..doubt import Caution
from ..errors import InputError
from ..tables import column, complete_rows
from .terms import INDEX


def years_of(data: pd.DataFrame) -> Floats:
    year = column(data, terms.YEAR)
    if (backward := np.flatnonzero(np.diff(year) <= 0)).size:
        earlier, later = year[backward[0]], year[backward[0] + 1]
        raise InputError(
            f"Year {later:g} follows {earlier:g}. Give each year once, from first to last."
        )
    return year


def consecutive(year: Floats) -> Mask:
    """For each row but the first, whether it lies one year after the row before."""
    return np.abs(np.diff(year) - 1) < 1e-6


def gaps_in(year: Floats) -> str:
    """For a sentence: "from 1973 to 1976". Empty if the years are consecutive."""
    jumps = np.flatnonzero(~consecutive(year))
    return listed(f"from {year[i]:g} to {year[i + 1]:g}" for i in jumps)


def require_points(used: Mask, least: int, what: str = "years") -> None:
    if used.sum() < least:
        raise InputError(
            f"The fit needs at least {least} usable {what}, but has {used.sum()}. Add years, fill "
            "in blanks, or put back points that are left out."
        )


def require_spread(values: Floats, what: str) -> None:
    if np.ptp(values) <= 1e-9 * np.abs(values).max():
        raise InputError(
            f"{what} is {values[0]:g} in every year used, so no curve can be fitted. The method "
            "needs years in which it was low and years in which it was high."
        )


def without_zeros(year: Floats, used: Mask, values: Floats, what: str) -> tuple[Mask, list[str]]:
    """`used`, less the years whose value has no logarithm, and a warning that names those."""
    zero = used & (values == 0)
    warning = (
        f"{what} is zero in {listed(year[zero])}, which this fit cannot use. If the zero is real, "
        "the stock is less productive than it seems here."
    )
    return used & ~zero, [Caution("zero_left_out", warning)] if zero.any() else []


def catch_rate(year: Floats, catch: Floats, effort: Floats) -> Floats:
    """Catch over effort; NaN where either is missing or there was no fishing."""
    if (free := (effort == 0) & (catch > 0)).any():
        raise InputError(
            f"Effort is 0 in {listed(year[free])}, but there is a catch. Enter the effort, or "
            "leave it blank if it is not known."
        )
    return catch / np.where(effort > 0, effort, np.nan)


@dataclass(frozen=True, eq=False)
class CatchEffort:
    year: Floats
    catch: Floats
    effort: Floats
    rate: Floats


def catch_and_effort(data: pd.DataFrame) -> tuple[CatchEffort, list[str]]:
    """The series, and notes that name the years without a catch rate."""
    year = years_of(data)
    catch, effort = column(data, terms.CATCH, gaps=True), column(data, terms.EFFORT, gaps=True)
    complete, notes = complete_rows(catch, effort, labels=year)
    if (closed := complete & (effort == 0)).any():
        notes.append(f"Years with no effort have no catch rate: {listed(year[closed])}.")
    return CatchEffort(year, catch, effort, catch_rate(year, catch, effort)), notes


@dataclass(frozen=True, eq=False)
class Abundance:
    """An index, NaN in its gaps. It is the data's `column` over `divisor`."""

    index: Floats
    column: str
    divisor: Floats


def abundance_in(data: pd.DataFrame, year: Floats, advice: str = "") -> Abundance:
    """The column `index` if it holds anything, or else catch over effort.

    `advice` ends the refusal of data that have neither.
    """
    if "index" in data and not np.isnan(index := column(data, INDEX, gaps=True)).all():
        return Abundance(index, "index", np.ones(len(year)))
    if "effort" not in data or "catch" not in data:
        raise InputError(
            "The data need a measure of abundance: a column 'index' (a catch rate or a survey), "
            f"or both 'catch' and 'effort'. {advice}".rstrip()
        )
    catch, effort = column(data, terms.CATCH, gaps=True), column(data, terms.EFFORT, gaps=True)
    return Abundance(catch_rate(year, catch, effort), "catch", effort)


def joined_index(index: pd.DataFrame, year: Floats) -> tuple[Abundance, list[str]]:
    """A table of `year` and `index` set against these years, and a note of the others in it."""
    try:
        its_year, values = column(index, terms.YEAR), column(index, INDEX, gaps=True)
    except InputError as error:
        raise InputError(f"In the index table: {error}") from None
    distinct, repeats = np.unique(its_year, return_counts=True)
    if (repeats > 1).any():
        raise InputError(
            f"The index table gives {listed(distinct[repeats > 1])} more than once. Give one value "
            "for each year."
        )
    joined = in_years(year, its_year, values)
    if np.isnan(joined).all():
        raise InputError(
            f"The index table ({its_year.min():g} to {its_year.max():g}) has no value in any year "
            f"of the catches ({year[0]:g} to {year[-1]:g}). Check the years of both."
        )
    outside = np.isfinite(values) & np.isnan(in_years(its_year, year, year))
    note = f"The index of years outside the catch series is not used: {listed(its_year[outside])}."
    return Abundance(joined, "index", np.ones(len(year))), [note] if outside.any() else []


def in_years(wanted: Floats, year: Floats, values: Floats) -> Floats:
    """The value of each wanted year; NaN where there is none."""
    by_year = dict(zip(year.round(6).tolist(), values.tolist(), strict=True))
    return np.array([by_year.get(key, np.nan) for key in wanted.round(6).tolist()])


def trailing_mean(year: Floats, values: Floats, window: int) -> Floats:
    """The mean of each year and the `window` - 1 before it; NaN if one of them is missing."""
    means = np.full(len(year), np.nan)
    if window <= len(year):
        windows = np.lib.stride_tricks.sliding_window_view
        unbroken = consecutive(windows(year, window)).all(axis=1)
        means[window - 1 :] = np.where(unbroken, windows(values, window).mean(axis=1), np.nan)
    return means


def unbroken_catches(data: pd.DataFrame) -> tuple[Floats, Floats]:
    """The years and their catches, for a model that steps from each year to the next."""
    year, catch = years_of(data), column(data, terms.CATCH, gaps=True)
    if gaps := gaps_in(year):
        raise InputError(
            f"The years jump {gaps}, but the model needs the catch of every year. Add the missing "
            "rows, with your best estimate of each catch."
        )
    if np.isnan(catch).any():
        raise InputError(
            f"The catch is blank in {listed(year[np.isnan(catch)])}, but the model needs the catch "
            "of every year. Enter your best estimate, or 0 if there was no fishing."
        )
    if not catch.any():
        raise InputError("Every catch is 0, so nothing shows how much the stock can yield.")
    return year, catch
