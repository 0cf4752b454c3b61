"""What a fitted growth curve means, in a sentence."""

from ...analysis.method import Method
from ...core.growth.parameters import GrowthParameters
from ...files.display import readable
from ..size.wording import amount, finished, is_wide, warns_of

WRONG_UNIT = ("age_unit", "time_unit", "implausible_k")
CHECK_THE_UNIT = "Do not use these values yet: the ages or times may be in the wrong unit."
# Ratios of the upper to the lower limit, beyond which an estimate is only rough.
WIDE_LENGTH, WIDE_RATE = 1.5, 2.5
_MOST = 0.9


def of_fitted_curve(page: Method, fit: GrowthParameters, t0: float | None = None) -> str:
    """For an asymptote and a K that were estimated together."""
    term = fit.scale.asymptote
    lower, upper = (getattr(fit, f"{term.name}_{end}") for end in ("lower", "upper"))
    if warns_of(fit, *WRONG_UNIT):
        return CHECK_THE_UNIT
    if warns_of(fit, "not_fixed", "poorly_fixed", "far_asymptote"):
        return f"These data cannot tell how large the fish grow, so {term.label} and K are guesses."
    if is_wide(lower, upper, WIDE_LENGTH**fit.scale.b):
        return (
            f"These data fix growth only roughly: the fish may level off anywhere from "
            f"{readable(lower)} to {amount(page, upper, term)}."
        )
    size = amount(page, fit.asymptote, term)
    return finished(f"These fish level off near {size}, and {_pace(fit, t0)}", fit)


def of_trial(page: Method, fit: GrowthParameters, is_given: bool, t0: float | None = None) -> str:
    """For a K that rests on an asymptote which was given, or is the best of many trials."""
    term = fit.scale.asymptote
    if warns_of(fit, *WRONG_UNIT):
        return CHECK_THE_UNIT
    if warns_of(fit, "not_fixed", "exact_fit"):
        return "These data cannot tell how fast the fish grow."
    if not is_given and warns_of(fit, "far_asymptote"):
        return f"These data cannot tell how large the fish grow, so {term.label} and K are guesses."
    size = amount(page, fit.asymptote, term)
    start = (
        f"If your {term.label} of {size} is right" if is_given else f"If they level off at {size}"
    )
    return finished(f"{start}, these fish {_pace(fit, t0)}", fit)


def _pace(fit: GrowthParameters, t0: float | None) -> str:
    if fit.k_lower is None:
        return f"grow with a K of {readable(fit.k)}, whose error is unknown"
    if is_wide(fit.k_lower, fit.k_upper, WIDE_RATE):
        return f"grow at an uncertain pace (K from {readable(fit.k_lower, 2)} to {readable(fit.k_upper, 2)})"
    years = fit.years_to(_MOST)
    if t0 is None or t0 + years <= 0:
        return f"take about {readable(years, 2)} years to reach {_MOST:.0%} of that size"
    return f"reach {_MOST:.0%} of that size at about age {readable(t0 + years, 2)}"
