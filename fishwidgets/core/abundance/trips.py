"""The trips of a logbook, with the year and the factors of each."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, listed
from ..categories import Categories, categories, spelling
from ..doubt import Caution
from ..errors import InputError
from ..glossary import CATCH, EFFORT
from ..tables import as_frame, column, years_of

_NOT_FACTORS = ("year", "date", "catch", "effort")
_MOST_LEVELS = 1500


class Trips(NamedTuple):
    """`terms` has the year and then each factor. `candidates` are the columns that could be one."""

    years: Floats
    catch: Floats
    effort: Floats
    terms: dict[str, Categories]
    candidates: list[str]
    warnings: list[str]


def as_trips(data: object, factors: tuple[str, ...]) -> Trips:
    frame = as_frame(data, "data", ("year", "date"), "catch", "effort")
    year, catch, effort = years_of(frame), column(frame, CATCH), column(frame, EFFORT.but(above=0))
    others = {str(heading): heading for heading in frame.columns if heading not in _NOT_FACTORS}
    by_spelling = {spelling(name): name for name in others}
    terms = {}
    for factor in factors:
        name = factor if factor in others else by_spelling.get(spelling(factor))
        if name is None:
            choices = listed(others, 20) or "none"
            raise InputError(f"{factor!r} cannot be a factor. The columns that can: {choices}.")
        terms[name] = categories(frame[others[name]])

    used = np.ones(len(frame), dtype=bool)
    warnings: list[str] = []
    for name, factor_levels in terms.items():
        if (blank := factor_levels.codes < 0).any():
            text = f"{blank.sum():,} of the {len(frame):,} trips have no {name}, and are left out."
            warnings.append(Caution("blank_factor", text))
            used &= ~blank
    years, place = np.unique(year[used], return_inverse=True)
    if len(years) < 2:
        raise InputError(
            f"An index needs trips of at least two years, but these have {listed(years) or 'none'}."
            + "".join(f" {text}" for text in warnings)
        )
    terms = {
        "year": Categories(place, [f"{each:g}" for each in years]),
        **{name: levels.among(used) for name, levels in terms.items()},
    }
    if sum(len(term.levels) for term in terms.values()) > _MOST_LEVELS:
        name = max(terms, key=lambda name: len(terms[name].levels))
        raise InputError(
            f"The column {name} has {len(terms[name].levels):,} different values, and all factors "
            f"together may have {_MOST_LEVELS:,}. Group them into classes."
        )
    return Trips(years, catch[used], effort[used], terms, list(others), warnings)
