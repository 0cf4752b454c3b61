"""Length-frequency samples: regrouped, pooled, summarised and raised."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, OneOrMany, are_counts
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..limits import with_limits
from ..points import between
from ..raised_counts import common_factor, raised_note
from ..results import Result, table
from ..terms import Term, check_choice
from .raising import GRAMS, class_weights, pooling_factors, raising_factors, weight_cautions
from .rating import FISH, MONTHS, sample_rating, sampled_months

MERGE = Term(
    "merge",
    "Classes merged",
    "",
    "How many neighbouring classes become one.",
    at_least=1,
    at_most=1000,
    whole=True,
    span=(1, 5),
)
TOTAL_CATCH = Term(
    "total_catch", "Total catch", "", "The catch that all samples together stand for.", above=0
)
SAMPLE_CATCH = Term(
    "sample_catch", "Catch of each sample", "", "The catch that each sample stands for.", at_least=0
)
MEAN = Term("mean_length", "Mean length", "{length}", "Mean of the pooled sample.")
SD = Term("sd", "Spread SD", "{length}", "Standard deviation of length, with divisor n.")
IN_MEAN = Term("fish_in_mean", "Fish in the mean", "", "Fish from the first to the last length.")
RATING = Term(
    "rating",
    "Sample rating",
    "of 5",
    "Fitness for estimating Z, by Pauly's rating of size and months.",
)
SAMPLE_WEIGHT = Term("sample_weight", "Sample weight", "g", "Weight of all the fish measured.")
MEAN_WEIGHT = Term("mean_weight", "Mean weight", "g", "Of a fish in the pooled sample.")
RAISING = Term("raising_factor", "Raising factor", "", "Fish caught for each fish measured.")
CAUGHT = Term("fish_caught", "Fish caught", "", "Number of fish in the total catch.")

UNEVEN_SAMPLES = 5


@dataclass(frozen=True)
class LengthSummary(Result):
    """`factors` weight the samples of `data` so that the pool holds as many fish as were measured."""

    suspects: ClassVar[str] = "the lengths, the catch and their units"

    fish: Annotated[float, FISH]
    mean_length: Annotated[float, MEAN]
    mean_length_se: float | None
    mean_length_lower: float | None
    mean_length_upper: float | None
    sd: Annotated[float, SD]
    fish_in_mean: Annotated[float, IN_MEAN]
    months: Annotated[int | None, MONTHS]
    rating: Annotated[int | None, RATING]
    sample_weight: Annotated[float | None, SAMPLE_WEIGHT]
    mean_weight: Annotated[float | None, MEAN_WEIGHT]
    raising_factor: Annotated[float | None, RAISING]
    fish_caught: Annotated[float | None, CAUGHT]
    verdict: str
    data: LengthFrequency
    width: float
    factors: Floats
    in_mean: Mask
    class_weights: Floats | None
    raised_by: float = 1.0

    @cached_property
    def pooled(self) -> LengthFrequency:
        """Regrouped, with each sample weighted: `total` is the pool, and the dates are kept."""
        return self.data.with_counts(self.data.counts * self.factors).regrouped(self.width)

    @cached_property
    def catch_at_length(self) -> LengthFrequency | None:
        if self.raising_factor is None:
            return None
        return self.pooled.with_counts(self.pooled.total * self.raising_factor)

    @cached_property
    def sample_moments(self) -> tuple[Floats, Floats, Floats]:
        """Fish, mean and standard deviation of each sample, within the range of the mean."""
        counts, mid = self.data.counts[self.in_mean], self.data.mid[self.in_mean]
        fish = counts.sum(axis=0)
        shares = counts / np.where(fish > 0, fish, np.nan)
        mean = mid @ shares
        return fish, mean, np.sqrt(((mid[:, None] - mean) ** 2 * shares).sum(axis=0))

    @table("Length classes")
    def classes(self) -> pd.DataFrame:
        pooled = self.pooled
        columns = {
            "length_lower": pooled.lower,
            "length_mid": pooled.mid,
            "count": self.data.regrouped(self.width).total,
            "pooled": pooled.total,
            "percent": 100 * pooled.total / self.fish,
        }
        if self.catch_at_length is not None:
            columns["catch"] = self.catch_at_length.total
        return pd.DataFrame(columns)

    @table("Samples")
    def samples(self) -> pd.DataFrame:
        fish, mean, sd = self.sample_moments
        counted, measured = self.mean_length_se is not None, fish / self.raised_by
        columns = {
            "sample": self.data.sample_names,
            "count": self.data.counts.sum(axis=0),
            "mean_length": mean,
            "sd": sd,
            "mean_length_se": sd / np.sqrt(np.where(counted & (measured > 1), measured, np.nan)),
            "pooling_factor": self.factors,
        }
        if self.class_weights is not None:
            columns["sample_weight"] = self.class_weights @ self.data.counts
        if self.raising_factor is not None:
            columns["raising_factor"] = self.factors * self.raising_factor
        return pd.DataFrame(columns)

    @table("Counts by sample")
    def counts(self) -> pd.DataFrame:
        return self.data.regrouped(self.width).to_frame()


def length_frequency(
    data: LengthFrequency | pd.DataFrame,
    *,
    merge: int = 1,
    pooling: str = "raw",
    total_catch: float | None = None,
    sample_catch: OneOrMany | None = None,
    catch_unit: str = "kg",
    a: float | None = None,
    b: float | None = None,
    class_weight: str = "limits",
    first_length: float | None = None,
    last_length: float | None = None,
    months: int | None = None,
    mean_error: str = "samples",
) -> LengthSummary:
    """Pool length samples, summarise and rate them, and raise them to the catch.

    `merge` classes become one; means and weights still come from the original classes. `pooling`
    weights each sample by its size ("raw"), equally ("percent"), by the "square_root" of its size,
    or by its `sample_catch` ("catch"). The first three are raised to `total_catch`, if given.

    `catch_unit` is "g", "kg", "t" or "fish". A catch by weight needs `a` and `b`, for grams and
    the length unit of the data; `class_weight` takes a class's weight as the mean at its "limits",
    the "integral" over it, or that at its "midpoint". The mean is that of the classes whose midpoints
    lie from `first_length` to `last_length`, in the unit of the data. `months` is the number sampled,
    for the rating, and is counted from the dates unless given. The error of the mean is that of
    counting the "fish" or, with `mean_error` "samples", that between three or more samples if larger.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5, program FB 13 and Example 7.3.
    """
    data = as_length_frequency(data)
    width = data.width * MERGE.check(merge)
    check_choice("pooling", pooling, "raw", "percent", "square_root", "catch")
    check_choice("catch_unit", catch_unit, *GRAMS, "fish")
    check_choice("class_weight", class_weight, "limits", "integral", "midpoint")
    check_choice("mean_error", mean_error, "samples", "fish")
    total_catch = TOTAL_CATCH.check_optional(total_catch)
    a, b = terms.A.check_optional(a), terms.B.check_optional(b)
    months = sampled_months(data) if months is None else int(MONTHS.check(months))
    in_mean = between(
        data.mid,
        terms.FIRST_LENGTH.check_optional(first_length),
        terms.LAST_LENGTH.check_optional(last_length),
    )
    _check_catches(pooling, total_catch, sample_catch)

    sizes = data.counts.sum(axis=0)
    fish = float(sizes.sum())
    counted = are_counts(data.counts)
    raised_by = common_factor(data.counts) if counted else 1.0
    weights = None if a is None or b is None else class_weights(data, a, b, class_weight)
    warnings = _cautions(data, sizes, pooling)

    raised = pooling == "catch" or total_catch is not None
    sampled = sizes
    if raised and catch_unit != "fish":
        if a is None or b is None or weights is None:
            raise InputError(
                "A catch by weight needs both a and b of the length-weight relation. Enter them, "
                "or give the catch in numbers (catch_unit=fish)."
            )
        sampled = weights @ data.counts / GRAMS[catch_unit]
        warnings += weight_cautions(float(data.mid @ data.total) / fish, a, b)
    if sample_catch is not None:
        catches = SAMPLE_CATCH.check_each(sample_catch, data.sample_names, "sample")
        factors = raising_factors(data, sampled, catches)
    else:
        factors = pooling_factors(sizes, pooling)
        factors *= 1 if total_catch is None else total_catch / float(factors @ sampled)
    caught = float(factors @ sizes)
    if raised and counted:
        least = caught / fish if sample_catch is None else factors[factors > 0].min()
        if least < 0.999:
            warnings.append(
                Caution(
                    "catch_below_sample",
                    f"The catch is smaller than the sample taken from it (raising factor {least:.3g}). "
                    "Check the unit of the catch, and that a is for grams and the unit of the lengths.",
                )
            )
    if raised and data.dates and (max(data.dates) - min(data.dates)).days > 366:
        warnings.append(
            Caution(
                "several_years",
                "The samples span over a year. For a length VPA, enter the mean catch of one year.",
            )
        )
    factors = factors / (caught / fish) if raised or pooling != "raw" else factors

    absent, measured = {}, round(fish / raised_by)
    if not counted:
        absent["rating"] = "The counts are not whole numbers, so the number measured is unknown."
    elif months is None:
        absent["rating"] = "The samples have no dates. Enter the months sampled (months)."
    rating = sample_rating(measured, months) if counted and months else None
    if rating and rating.score < 2:
        span = "1 month" if months == 1 else f"{months} months"
        warnings.append(
            Caution(
                "poor_sample",
                f"Pauly (1984) rates {measured:g} fish from {span} as {rating.verdict} for "
                "estimating Z.",
            )
        )
    mean, notes = _pooled_mean(
        data.mid[in_mean], data.counts[in_mean] / raised_by, factors, counted, mean_error
    )
    return LengthSummary(
        fish=fish,
        months=months,
        rating=rating.score if rating else None,
        verdict=rating.verdict if rating else "",
        sample_weight=None if weights is None else float(weights @ data.total),
        mean_weight=None if weights is None else float(weights @ data.counts @ factors) / fish,
        raising_factor=caught / fish if raised else None,
        fish_caught=caught if raised else None,
        data=data,
        width=width,
        factors=factors,
        in_mean=in_mean,
        class_weights=weights,
        warnings=tuple(warnings),
        absent=absent,
        raised_by=raised_by,
        notes=(*notes, *raised_note(raised_by)),
        fish_in_mean=float(data.counts[in_mean][:, factors > 0].sum()),
        **mean,
    )


def _check_catches(pooling: str, total_catch: float | None, sample_catch: Any) -> None:
    if pooling == "catch" and sample_catch is None:
        raise InputError("Pooling by catch needs the catch of each sample (sample_catch).")
    if (total_catch if pooling == "catch" else sample_catch) is not None:
        raise InputError("Give sample_catch with pooling by catch, and total_catch with any other.")


def _pooled_mean(
    mid: Floats, counts: Floats, factors: Floats, counted: bool, mean_error: str
) -> tuple[dict[str, Any], list[str]]:
    """The mean with its limits, and the SD; and a note if the scatter of samples set the limits."""
    pooled = counts @ factors
    if not pooled.any():
        raise InputError("There are no fish from the first to the last length. Widen that range.")
    mean = float(np.average(mid, weights=pooled))
    squares = (mid - mean) ** 2
    fish = float(counts[:, factors > 0].sum())
    se, freedom, notes = None, fish - 1, []
    if counted and fish > 1:
        # The error of a weighted mean; with equal weights it is sd / √n.
        se = math.sqrt(squares @ counts @ factors**2) / float(pooled.sum())
        samples = int(np.count_nonzero(counts.sum(axis=0) * factors))
        if mean_error == "samples" and samples >= 3:
            # A ratio estimate from clusters (Cochran 1977, chapter 9).
            pulls = (mid - mean) @ counts * factors / pooled.sum()
            scatter = math.sqrt(pulls @ pulls * samples / (samples - 1))
            if scatter > se:
                se, freedom = scatter, samples - 1
                notes.append(
                    "The limits of the mean come from the scatter between samples, which is more "
                    "than counting the fish explains."
                )
    sd = math.sqrt(np.average(squares, weights=pooled))
    return {**with_limits("mean_length", mean, se, freedom), "sd": sd}, notes


def _cautions(data: LengthFrequency, sizes: Floats, pooling: str) -> list[str]:
    cautions: list[str] = []
    largest, smallest = sizes.max(), sizes[sizes > 0].min()
    if pooling == "raw" and largest > UNEVEN_SAMPLES * smallest:
        cautions.append(
            Caution(
                "uneven_samples",
                f"Samples run from {smallest:g} to {largest:g} fish, so the large ones dominate the "
                "pool. The rating assumes samples of like size; another pooling evens them out.",
            )
        )
    if data.plus_group and data.total[-1]:
        cautions.append(
            Caution(
                "open_class",
                f"Fish of the open class {data.class_name(len(data.mid) - 1)} are counted at "
                f"{data.mid[-1]:g}, so mean length and weight may be too low.",
            )
        )
    return cautions
