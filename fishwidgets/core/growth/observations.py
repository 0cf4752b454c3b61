"""Sizes at age and tag increments, checked and ready for a fit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..cautions import unusual_b
from ..doubt import Caution, codes, implausible
from ..errors import InputError
from ..points import between, left_out
from ..tables import column, complete_rows
from ..terms import Term, check_choice

DAYS_PER_YEAR = terms.DAYS_PER_YEAR
AGE_UNIT = "the unit of the ages, which are taken as years"
TIME_UNIT = "the unit of the times at liberty, which are taken as days"
# A loss of this share of its length is more than an error of measuring a fish.
_MOST_SHRINKAGE = 0.1

LENGTH_RELEASE = Term(
    "length_release", "Length at release", "{length}", "Length when tagged.", above=0
)
LENGTH_RECAPTURE = Term(
    "length_recapture", "Length at recapture", "{length}", "Length when caught again.", above=0
)
WEIGHT_RELEASE = Term(
    "weight_release", "Weight at release", "{weight}", "Weight when tagged.", above=0
)
WEIGHT_RECAPTURE = Term(
    "weight_recapture", "Weight at recapture", "{weight}", "Weight when caught again.", above=0
)
DAYS = Term("days", "Days at liberty", "d", "Days from release to recapture.", above=0)
TEMPERATURE = Term(
    "temperature",
    "Temperature",
    "°C",
    "Mean water temperature while the fish was at liberty.",
    at_least=-2,
    at_most=45,
    span=(5, 35),
)


@dataclass(frozen=True)
class Scale:
    """Sizes raised to `power` follow the ordinary curve, with the rate K D. Lengths have b = 1."""

    size: str
    surface_factor: float
    b: float

    @property
    def by_weight(self) -> bool:
        return self.size == "weight"

    @property
    def power(self) -> float:
        return self.surface_factor / self.b

    @property
    def term(self) -> Term:
        return terms.WEIGHT if self.by_weight else terms.LENGTH

    @property
    def asymptote(self) -> Term:
        return terms.WINF if self.by_weight else terms.LINF

    @property
    def rule_of_thumb(self) -> str:
        return "the largest weight / 0.86" if self.by_weight else "the largest length / 0.95"

    def raised(self, sizes: ArrayLike) -> Floats:
        return floats(sizes) ** self.power

    def restored(self, raised: float) -> float:
        return float(raised ** (1 / self.power))

    def given(self, linf: float | None, winf: float | None) -> float | None:
        """Whichever asymptote goes with these sizes."""
        wanted, other = (winf, linf) if self.by_weight else (linf, winf)
        if wanted is None and other is not None:
            raise InputError(f"The fit is to {self.size}s, so give {self.asymptote.mention}.")
        return self.asymptote.check_optional(wanted)


def _scale(data: pd.DataFrame, suffix: str, size: str, surface_factor: float, b: float) -> Scale:
    check_choice("size", size, "length", "weight")
    if f"length{suffix}" not in data and f"weight{suffix}" in data:
        size = "weight"
    b = terms.B.check(b) if size == "weight" else 1.0
    return Scale(size, terms.SURFACE_FACTOR.check(surface_factor), b)


def _scale_cautions(scale: Scale) -> list[str]:
    return unusual_b(scale.b) if scale.by_weight else []


@dataclass(frozen=True, eq=False)
class SizesAtAge:
    """One entry for each row of the table. `keys` are the ages as `excluded` names them."""

    scale: Scale
    age: Floats
    size: Floats
    count: Floats
    keys: Floats
    used: Mask
    excluded: Mask
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def largest(self) -> float:
        return float(self.size[self.used].max())

    def unit_cautions(self, k: float) -> list[str]:
        """For a K that a fish could have, but that months read as years explain better."""
        oldest = self.age[self.used].max()
        if k > 0.04 or oldest < 24 or "age_unit" in codes(self.warnings):
            return []
        text = (
            f"K is very low ({k:.3g} per year), and ages reach {oldest:g}. They may be months: "
            f"check {AGE_UNIT}."
        )
        return [Caution("age_unit", text)]

    def require(self, rows: int, ages: int) -> None:
        n, distinct = int(self.used.sum()), len(np.unique(self.age[self.used]))
        if n < rows or distinct < ages:
            raise InputError(
                f"The data cannot fix {self.scale.asymptote.label} and K: the fit needs at least "
                f"{rows} points at {ages} different ages, but has {n} at {distinct}. Add fish of "
                "other ages, or put points back."
            )

    def frame(self, **columns: Floats) -> pd.DataFrame:
        given = {"age": self.age, self.scale.size: self.size, "count": self.count}
        return pd.DataFrame({**given, **columns, "used": self.used})


def sizes_at_age(
    data: pd.DataFrame,
    *,
    size: str = "length",
    surface_factor: float = 1.0,
    b: float = 3.0,
    weighted: bool = True,
    excluded: Sequence[float] = (),
    first_age: float | None = None,
    last_age: float | None = None,
) -> SizesAtAge:
    scale = _scale(data, "", size, surface_factor, b)
    age, sizes = column(data, terms.AGE, gaps=True), column(data, scale.term, gaps=True)
    counted = weighted and "count" in data
    count = column(data, terms.COUNT, gaps=True) if counted else np.ones(len(age))
    complete, notes = complete_rows(age, sizes, count)
    warnings = _scale_cautions(scale)
    # Ages in months have no short decimal form, and the user must be able to type them.
    keys = np.round(age, 4)
    dropped = left_out(keys, np.round(floats(excluded), 4).tolist(), "age")
    in_range = between(
        keys, terms.FIRST_AGE.check_optional(first_age), terms.LAST_AGE.check_optional(last_age)
    )
    used = complete & in_range & ~dropped
    if (empty := used & (count == 0)).any():
        notes.append(f"Ages with a count of 0 are not used: {listed(np.unique(keys[empty]))}.")
    used &= ~empty
    if (zero := used & (sizes == 0) & (age > 0)).any():
        raise InputError(
            f"The {scale.size} is 0 at age {listed(np.unique(keys[zero]))}. If it was not "
            "measured, leave the cell blank."
        )
    if used.any() and age[used].max() > 150:
        warnings.append(
            Caution(
                "age_unit",
                f"Ages reach {age[used].max():g}. They must be in years, as K is per year.",
            )
        )
    return SizesAtAge(scale, age, sizes, count, keys, used, dropped, tuple(warnings), tuple(notes))


@dataclass(frozen=True, eq=False)
class Increments:
    """One entry for each row of the table. A fish is known by its size at release."""

    scale: Scale
    release: Floats
    recapture: Floats
    days: Floats
    temperature: Floats | None
    used: Mask
    excluded: Mask
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def years(self) -> Floats:
        return self.days / DAYS_PER_YEAR

    @property
    def largest(self) -> float:
        return float(np.maximum(self.release, self.recapture)[self.used].max())

    def unit_cautions(self, k: float) -> list[str]:
        """For a K that a fish could have, but that months read as days explain better."""
        longest = self.days[self.used].max()
        if k < 3 or longest > 60 or implausible(terms.K, k, TIME_UNIT):
            return []
        text = (
            f"K is very high ({k:.3g} per year), and no fish was at liberty for over {longest:.3g} "
            f"days. The times may be months or years: check {TIME_UNIT}."
        )
        return [Caution("time_unit", text)]

    def require(self, fish: int) -> None:
        if self.used.sum() < fish:
            raise InputError(
                f"The fit needs at least {fish} recaptured fish, but has {self.used.sum()}. Add "
                f"fish or put points back. A Gulland and Holt plot with a set "
                f"{self.scale.asymptote.label} needs only one."
            )
        if (self.recapture - self.release)[self.used].sum() <= 0:
            raise InputError(
                "On the whole these fish shrank or did not grow, so K would be zero or negative. "
                "Check that the columns for release and recapture are not swapped."
            )

    def frame(self, **columns: Floats) -> pd.DataFrame:
        size = self.scale.size
        given = {f"{size}_release": self.release, f"{size}_recapture": self.recapture}
        return pd.DataFrame({**given, "days": self.days, **columns, "used": self.used})


def increments(
    data: pd.DataFrame,
    *,
    size: str = "length",
    surface_factor: float = 1.0,
    b: float = 3.0,
    excluded: Sequence[float] = (),
    with_temperature: bool = False,
) -> Increments:
    scale = _scale(data, "_release", size, surface_factor, b)
    sizes = (
        (WEIGHT_RELEASE, WEIGHT_RECAPTURE)
        if scale.by_weight
        else (LENGTH_RELEASE, LENGTH_RECAPTURE)
    )
    release, recapture, days = (column(data, term, gaps=True) for term in (*sizes, DAYS))
    if np.isnan(recapture).all():
        raise InputError(f"There are no recaptures: no row has a {scale.size} at recapture.")
    temperature = column(data, TEMPERATURE, gaps=True) if with_temperature else None
    others = [] if temperature is None else [temperature]
    complete, notes = complete_rows(release, recapture, days, *others)
    warnings = _scale_cautions(scale)
    dropped = left_out(release, excluded, f"{scale.size} at release")
    used = complete & ~dropped
    if (shrank := used & (recapture < release)).any():
        text = (
            f"{shrank.sum()} fish shrank (released at {listed(release[shrank])}). They are used: "
            "dropping errors of one sign overstates growth. Leave out any that are plain mistakes."
        )
        if (recapture / release)[shrank].min() < (1 - _MOST_SHRINKAGE) ** scale.b:
            warnings.append(Caution("fish_shrank", text))
        else:
            notes.append(text)
    return Increments(
        scale, release, recapture, days, temperature, used, dropped, tuple(warnings), tuple(notes)
    )
