"""What a mortality means, in words."""

import math
from typing import Any

from ...files.display import readable
from ..hedging import are_wide, hedged, percent

DOUBTS = {
    "implausible_z": "hardly any fish dies at that rate",
    "implausible_m": "hardly any fish dies at that rate",
    "linf_too_high": "L∞ looks too high for these fish",
    "linf_too_low": "L∞ looks too low for these fish",
    "length_unit": "L∞ may be in another unit",
    "m_above_z": "M is above Z, so one of them is wrong",
    "f_above_z": "F comes out above Z, which cannot be",
    "steepens": "the decline steepens, so no one rate fits",
    "flattens": "the decline flattens, so no one rate fits",
    "few_fish": "that rests on too few fish",
    "not_fully_selected": "the smallest fish used are not fully caught",
    "zero_counts": "leaving out the zeros makes that too low",
    "f_not_above_zero": "fishing's part cannot be told from zero",
    "estimators_disagree": "the estimators disagree widely",
    "no_contrast": "effort has varied too little to be sure",
    "short_period": "a period is too short to fix its rate",
    "simpler_model": "fewer changes fit as well",
}


def dying(rate: float) -> str:
    """The share of the fish that die in the time that the rate is for."""
    return percent(min(-math.expm1(-max(rate, 0)), 0.999))


def cannot_fix(lower: float, upper: float) -> str:
    return (
        f"These data cannot tell how fast the fish die: from {dying(lower)} to {dying(upper)} a "
        "year would fit them."
    )


def yearly_deaths(fit: Any, e: float | None = None, *, from_growth: bool = True) -> str:
    """For a result with `z` and its limits. `e` is the share of the deaths due to fishing."""
    if are_wide(fit.z_lower, fit.z_upper):
        return cannot_fix(fit.z_lower, fit.z_upper)
    finding = f"about {dying(fit.z)} of the fully caught fish die each year"
    if e is not None:
        finding += f", and fishing causes {percent(e)} of the deaths"
    if from_growth and not fit.warnings:
        finding = f"if the growth curve is right, {finding}"
    return hedged(finding, fit, DOUBTS)


def deaths_from_sizes(fit: Any) -> str:
    """For a result that has Z/K, and Z only if K was given."""
    if fit.z is not None:
        return yearly_deaths(fit)
    if are_wide(fit.z_over_k_lower, fit.z_over_k_upper):
        return "These lengths cannot tell how fast the fish die: the limits of Z/K are too wide."
    finding = f"mortality is {readable(fit.z_over_k, 2)} times the growth constant K"
    if fit.warnings:
        return hedged(finding, fit, DOUBTS)
    return f"Total {finding}; enter K to see what share of the fish die each year."
