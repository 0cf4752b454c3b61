"""Numbers at age from many measured fish, of which some were aged."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, are_counts, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..limits import with_limits
from ..raised_counts import common_factor, raised_note
from ..results import Result, table
from ..sampling import Arguments, Fish, Resampler
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .aged_classes import AgedClasses, aged_classes, grouped

MEAN_AGE = Term("mean_age", "Mean age", "yr", "Of all the fish, in whole years of age.")
FISH = Term("fish", "Fish measured", "", "Number of fish that were shared among the ages.")
FISH_AGED = Term("fish_aged", "Fish aged", "", "Number of aged fish in the key.")
FISH_IN_GAPS = Term(
    "fish_in_gaps", "Fish in unaged classes", "", "In length classes with no aged fish."
)


@dataclass(frozen=True, kw_only=True)
class AgeComposition(Result):
    """`aged` and `shares` have a row for each class of `lengths`, and a column for each age.

    `lengths` includes the fish in gaps, whose `shares` are zero if they were dropped.
    """

    mean_age: Annotated[float, MEAN_AGE]
    mean_age_se: float | None = None
    mean_age_lower: float | None = None
    mean_age_upper: float | None = None
    fish: Annotated[float, FISH]
    fish_aged: Annotated[float, FISH_AGED]
    fish_in_gaps: Annotated[float, FISH_IN_GAPS]
    classes: AgedClasses
    lengths: LengthFrequency
    aged: Floats
    shares: Floats
    is_gap: Mask
    proportion_se: Floats

    @property
    def numbers(self) -> Floats:
        """By class and age."""
        return self.lengths.total[:, None] * self.shares

    @table("Numbers at age")
    def ages(self) -> pd.DataFrame:
        count = self.numbers.sum(axis=0)
        return pd.DataFrame(
            {
                "age": self.classes.ages,
                "count": count,
                "count_se": self.fish * self.proportion_se,
                "proportion": count / self.fish,
                "proportion_se": self.proportion_se,
                "mean_length": self.lengths.mid @ self.numbers / np.where(count > 0, count, np.nan),
            }
        )

    @table("The key: share of each age in a length class")
    def key(self) -> pd.DataFrame:
        shares = np.where(self.shares.any(axis=1, keepdims=True), self.shares, np.nan)
        names = [f"age_{name}" for name in self.classes.age_names]
        return pd.DataFrame(
            {
                "length_lower": self.lengths.lower,
                "count": self.lengths.total,
                "aged": self.aged.sum(axis=1),
                **dict(zip(names, shares.T, strict=True)),
            }
        )

    @property
    def numbers_at_age(self) -> pd.DataFrame:
        """As a catch curve reads them."""
        return pd.DataFrame({"age": self.classes.age_names, "count": self.numbers.sum(axis=0)})

    @property
    def catch_at_age(self) -> pd.DataFrame:
        """As the cohort methods read them."""
        return self.numbers_at_age.rename(columns={"count": "catch"})


def age_length_key(
    data: pd.DataFrame,
    *,
    sample: LengthFrequency | pd.DataFrame | None = None,
    gaps: str = "nearest",
    class_width: float | None = None,
) -> AgeComposition:
    """Numbers, shares and mean lengths at age, with the errors of sampling in two stages.

    `data` has `length` and `age` (years; NaN if not read) of each fish, which are put in classes
    that start at multiples of `class_width`, in the unit of the lengths; None chooses a round one.
    Or it has classes, with `length_lower` or `length_mid`, `count` (all fish measured) and the
    aged fish in `age_1`, `age_2` and so on. `sample` is other lengths, to which the key is applied
    in place of its own. `gaps` says what to do with classes that have fish but none aged: "nearest"
    lends them the aged fish of the closest class, and "drop" leaves their fish out.

    The table `ages` has age, count, count_se, proportion, proportion_se and mean_length. The table
    `key` has length_lower, count, aged, and the share of each age in age_1, age_2 and so on.

    Fridriksson 1934; the variance is that of Quinn and Deriso 1999.
    """
    check_choice("gaps", gaps, "nearest", "drop")
    classes = aged_classes(data, class_width)
    notes = list(classes.notes)
    lengths, aged = classes.measured, classes.aged
    if sample is not None:
        lengths, aged = _lined_up(classes, sample)
        notes.append(
            "The key was applied to other lengths. A key from another year or area carries its "
            "own year-class strengths into the result."
        )
    is_gap = (lengths.total > 0) & ~aged.any(axis=1)
    warnings = _gap_cautions(lengths, is_gap, gaps)
    filled = _with_gaps_filled(aged, is_gap) if gaps == "nearest" else aged
    read = filled.sum(axis=1)
    shares = filled / np.where(read > 0, read, 1)[:, None]
    counts = np.where(read > 0, lengths.total, 0)
    of_class = counts / counts.sum()
    mean_age = float(of_class @ shares @ classes.ages)

    if are_counts(counts) and are_counts(aged):
        factor = common_factor(counts)
        if sample is None and (counts / factor < aged.sum(axis=1)).any():
            factor = 1.0
        notes += raised_note(factor)
        covariance = _covariance(of_class, shares, read, counts.sum() / factor)
        mean_se = max(float(classes.ages @ covariance @ classes.ages), 0) ** 0.5
        proportion_se = np.sqrt(np.maximum(np.diag(covariance), 0))
    else:
        notes.append("The counts are not whole numbers of fish, so there are no standard errors.")
        mean_se, proportion_se = None, np.full(len(classes.ages), np.nan)
    return AgeComposition(
        **with_limits("mean_age", mean_age, mean_se, max(aged.sum() - 1, 1)),
        fish=float(counts.sum()),
        fish_aged=float(aged.sum()),
        fish_in_gaps=float(lengths.total[is_gap].sum()),
        classes=classes,
        lengths=lengths,
        aged=aged,
        shares=shares,
        is_gap=is_gap,
        proportion_se=proportion_se,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _covariance(of_class: Floats, shares: Floats, read: Floats, fish: float) -> Floats:
    """Of the shares at age: from ageing within classes, and from measuring."""
    weights = np.where(read > 1, of_class**2 / np.maximum(read - 1, 1), 0)
    ageing = np.diag(weights @ shares) - (shares.T * weights) @ shares
    departures = shares - of_class @ shares
    return ageing + (departures.T * of_class) @ departures / fish


def _with_gaps_filled(aged: Floats, is_gap: Mask) -> Floats:
    lenders, filled = np.flatnonzero(aged.any(axis=1)), aged.copy()
    for gap in np.flatnonzero(is_gap):
        distance = np.abs(lenders - gap)
        filled[gap] = aged[lenders[distance == distance.min()]].sum(axis=0)
    return filled


def _gap_cautions(lengths: LengthFrequency, is_gap: Mask, gaps: str) -> list[str]:
    if not is_gap.any():
        return []
    share = lengths.total[is_gap].sum() / lengths.total.sum()
    names = listed([lengths.class_name(i) for i in np.flatnonzero(is_gap)])
    found = f"{100 * share:.3g}% of the fish are in classes with no aged fish ({names})."
    if share > 0.5:
        raise InputError(f"{found} Use wider classes (class_width), or age more fish.")
    done = "take the ages of the nearest class" if gaps == "nearest" else "are left out"
    return [Caution("gaps_in_key", f"{found} They {done}.")]


def _lined_up(classes: AgedClasses, sample: object) -> tuple[LengthFrequency, Floats]:
    """The sample's counts and the key's aged fish, over the classes of both."""
    key, other = classes.measured, _in_classes(sample, classes.measured.width)
    shift = (other.first_lower - key.first_lower) / key.width
    if not np.isclose(other.width, key.width) or abs(shift - round(shift)) > 1e-6:
        raise InputError(
            f"The classes of the sample ({other.width:g} wide, from {other.first_lower:g}) do not "
            f"line up with those of the key ({key.width:g} wide, from {key.first_lower:g}). Give "
            "both tables the same unit and class width (the reading option class_width)."
        )
    if abs(shift) > 10 * (len(key.total) + len(other.total)):
        raise InputError("The lengths of the sample lie far from those of the key. Check the unit.")
    key_start, other_start = max(-round(shift), 0), max(round(shift), 0)
    key_end, other_end = key_start + len(key.total), other_start + len(other.total)
    size = max(key_end, other_end)
    if other.plus_group and other_end < key_end:
        raise InputError(
            f"The sample ends in an open class from {other.lower[-1]:g}, which does not line up "
            "with the classes of the key above that length. End both with the same class."
        )
    counts = np.pad(other.total, (other_start, size - other_end))
    aged = np.pad(classes.aged, ((key_start, size - key_end), (0, 0)))
    first = min(key.first_lower, other.first_lower)
    return LengthFrequency(first, key.width, counts, plus_group=other.plus_group), aged


def _in_classes(sample: object, width: float) -> LengthFrequency:
    """Single fish are grouped as those of the key are."""
    is_fish = isinstance(sample, pd.DataFrame) and set(sample) <= {"length", "date", "species"}
    if not is_fish:
        return as_length_frequency(sample, "sample")
    lengths = column(as_frame(sample, "sample", "length"), terms.LENGTH.but(above=0))
    return grouped(lengths, np.ones(len(lengths)), width)[0]


@dataclass(frozen=True, kw_only=True)
class MeasuredThenAged(Fish):
    """The measured fish are drawn again, and then the aged fish within each class."""

    @property
    def unit(self) -> str:
        return "measured fish, and aged fish within each length class"

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        size, draw_lengths = super().resampler({self.table: result.lengths}, result)
        read = np.round(result.aged.sum(axis=1)).astype(np.int64)
        shares = result.aged / np.maximum(result.aged.sum(axis=1), 1e-9)[:, None]
        key = result.lengths.with_counts(read)

        def draw(random: np.random.Generator) -> Arguments:
            aged = AgedClasses(key, result.classes.ages, floats(random.multinomial(read, shares)))
            return {self.table: aged.to_frame(), "sample": draw_lengths(random)[self.table]}

        return size, draw
