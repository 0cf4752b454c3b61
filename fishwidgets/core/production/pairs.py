"""Inputs that are two numbers: a lognormal prior, or a range."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..terms import Term

Pair = Sequence[float] | str


class Prior(NamedTuple):
    median: float
    sd_of_log: float


class Range(NamedTuple):
    low: float
    high: float

    def __str__(self) -> str:
        ends = (np.format_float_positional(end, 4, fractional=False, trim="-") for end in self)
        return " to ".join(ends)


def _two_values(term: Term, given: object, meaning: str) -> list[object]:
    if given is None:
        raise InputError(f"A value is required for {term.mention}: {meaning}.")
    parts = given.split(",") if isinstance(given, str) else np.ravel(np.array(given, dtype=object))
    if len(parts) != 2:
        raise InputError(f"{term.mention} is {given!r}, but must be two numbers: {meaning}.")
    return list(parts)


def as_prior(term: Term, given: Pair | None) -> Prior | None:
    if given is None:
        return None
    median, spread = _two_values(term, given, "a median and the SD of its log, such as 0.3,0.5")
    return Prior(term.check(median, ", its median,"), term.check(spread, ", its SD of the log,"))


def as_range(term: Term, given: Pair | None) -> Range:
    ends = _two_values(term, given, "the lowest and the highest, such as 0.2,0.6")
    span = Range(term.check(ends[0], ", at its low end,"), term.check(ends[1], ", at its top,"))
    if span.low > span.high:
        raise InputError(f"{term.mention} is {span}, which is reversed. Give the lowest first.")
    return span
