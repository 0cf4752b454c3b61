"""The mean length of the fully caught fish of each year."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, floats, listed
from ..errors import InputError
from ..glossary import COUNT, LENGTH, YEAR
from ..lengths import LengthFrequency, as_length_frequency
from ..tables import as_frame, column, complete_rows, years_of

MEAN_LENGTH = LENGTH.but(
    name="mean_length", label="Mean length", help="Mean length of the fish above L′."
)


class YearlyMeans(NamedTuple):
    """`l_prime` is the length above which the means were taken."""

    year: Floats
    mean_length: Floats
    fish: Floats
    l_prime: float
    notes: list[str]


def yearly_means(data: object, l_prime: float) -> YearlyMeans:
    if isinstance(data, LengthFrequency):
        return _of_classes(data, l_prime)
    frame = as_frame(data, "data", ("mean_length", "length", "length_lower", "length_mid"))
    if "mean_length" in frame:
        return _as_given(as_frame(frame, "data", "year"), l_prime)
    if "year" not in frame and "date" not in frame:
        return _of_classes(as_length_frequency(frame), l_prime)
    year = np.floor(years_of(frame))
    if "length" in frame and "count" not in frame and "catch" not in frame:
        length = column(frame, LENGTH, gaps=True)
        return _above(l_prime, year, length, floats(length >= l_prime), [])
    dated = frame.assign(date=[f"{each:04.0f}-07" for each in year])
    return _of_classes(as_length_frequency(dated), l_prime)


def _as_given(frame: pd.DataFrame, l_prime: float) -> YearlyMeans:
    year, mean = column(frame, YEAR), column(frame, MEAN_LENGTH, gaps=True)
    fish = column(frame, COUNT, gaps=True) if "count" in frame else np.ones(len(year))
    complete, notes = complete_rows(mean, np.where(fish > 0, fish, np.nan), labels=year)
    rows = np.flatnonzero(complete)[np.argsort(year[complete])]
    if (repeated := np.diff(year[rows]) == 0).any():
        raise InputError(
            f"{year[rows][1:][repeated][0]:g} has several rows. Give one for each year."
        )
    if "count" not in frame:
        notes.append("With no count of fish, all years weigh the same.")
    return YearlyMeans(year[rows], mean[rows], fish[rows], l_prime, notes)


def _of_classes(data: LengthFrequency, l_prime: float) -> YearlyMeans:
    if not data.dates:
        raise InputError("The lengths have no dates. Give the year or the date of each sample.")
    if data.plus_group and data.total[-1]:
        raise InputError(
            f"The class {data.class_name(len(data.counts) - 1)} is open, so its fish have no mean "
            "length. Give their lengths, or the mean of each year."
        )
    steps = np.ceil((l_prime - data.first_lower) / data.width - 1e-9)
    limit, notes = round(float(data.first_lower + steps * data.width), 10), []
    if not np.isclose(limit, l_prime):
        notes.append(f"L′ was raised to the next class limit, {limit:g}.")
    length, year = np.meshgrid(data.mid, [day.year for day in data.dates], indexing="ij")
    counts = np.where(length > limit, data.counts, 0)
    return _above(limit, floats(year.ravel()), length.ravel(), counts.ravel(), notes)


def _above(
    l_prime: float, year: Floats, length: Floats, counts: Floats, notes: list[str]
) -> YearlyMeans:
    years, place = np.unique(year, return_inverse=True)
    fish = floats(np.bincount(place, counts))
    sums = np.bincount(place, counts * np.nan_to_num(length))
    if not fish.any():
        raise InputError(f"No fish is as long as L′ (l_prime), {l_prime:g}. Check its unit.")
    if not fish.all():
        notes.append(f"Years with no fish above L′ are not used: {listed(years[fish == 0])}.")
    has = fish > 0
    return YearlyMeans(years[has], sums[has] / fish[has], fish[has], l_prime, notes)
