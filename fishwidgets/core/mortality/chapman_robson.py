"""Chapman and Robson's estimate of survival from the mean age of a catch."""

import math

import numpy as np

from ..arrays import Floats
from ..doubt import Caution
from ..errors import InputError
from ..regression import confidence_limits
from .decline import Rate

# A whole sample ends where this many fish are still to be expected once in 1000 times.
_MOST_FISH_UNSEEN = 7


def chapman_robson(
    ages: Floats, counts: Floats, *, plus_group: bool, older_fish: bool
) -> tuple[Rate, list[str]]:
    """The estimate, and a warning if the ages stop while many fish are still alive.

    `older_fish` says that the table has fish beyond these ages.
    """
    steps = np.diff(ages)
    if (gaps := np.flatnonzero(steps > 1.05 * steps.min())).size:
        raise InputError(
            f"Chapman-Robson needs every age, but the ages jump from {ages[gaps[0]]:g} to "
            f"{ages[gaps[0] + 1]:g}. Put the point back, or add the age with a count of 0."
        )
    step, coded = float(steps.mean()), np.arange(len(ages))
    fish, total_age = float(counts.sum()), float(coded @ counts)
    # Fish in a plus group are known to have reached it, but not when they die.
    deaths = fish - counts[-1] if plus_group else fish - 1
    survival = total_age / (total_age + deaths)
    z = -math.log(survival) / step

    expected = fish * (1 - survival) * survival**coded
    if plus_group:
        expected[-1] /= 1 - survival
    widening, freedom = _recruitment_widening(counts, expected)
    se = widening * (1 - survival) / math.sqrt(survival * deaths) / step
    limits = confidence_limits(z, se, freedom)

    warnings: list[str] = []
    missing = 0 if plus_group else survival ** len(ages)
    is_cut_short = older_fish or fish * missing > _MOST_FISH_UNSEEN
    # The share of the summed ages that older fish would have added.
    if is_cut_short and len(ages) * missing * (1 - survival) / survival > 0.05:
        text = (
            f"Chapman-Robson needs all the older fish, but the ages end at {ages[-1]:g} while at "
            f"least {missing:.1%} would still be alive, so its Z is too high. Clear the last age, "
            "or end the table with a plus group."
        )
        warnings.append(Caution("ages_cut_short", text))
    return Rate(z, se, *limits), warnings


def _recruitment_widening(counts: Floats, expected: Floats) -> tuple[float, float]:
    """By how much uneven year classes enlarge the error of counting, and its degrees of freedom.

    The variance of a count is taken as N + (CV N)², with the CV found from the excess scatter.
    """
    tested = expected >= 1
    if tested.sum() < 3:
        return 1.0, math.inf
    counts, expected, coded = counts[tested], expected[tested], np.flatnonzero(tested)
    influence = expected * (coded - np.average(coded, weights=expected)) ** 2
    influence /= influence.sum()
    residual_share = 1 - expected / expected.sum() - influence
    freedom = len(counts) - 2
    excess = float(((counts - expected) ** 2 / expected).sum()) - freedom
    # Scatter within one standard deviation of what counting gives is no sign of uneven classes.
    if excess < math.sqrt(2 * freedom):
        return 1.0, math.inf
    cv_squared = excess / float(residual_share @ expected)
    return math.sqrt(1 + cv_squared * float(influence @ expected)), freedom
