"""What a production model says of a stock, in words."""

from typing import Any

from ...files.display import readable
from ..hedging import are_wide, hedged, percent

NO_STATUS = "These data cannot tell the stock's MSY or its status."
MANY_STOCKS = (
    "Very different stocks fit these data about as well, so they cannot fix MSY or status."
)
DOUBTS = {
    "fished_down": "the stock was being fished down, so that is probably too high",
    "not_at_equilibrium": "the stock was not at equilibrium",
    "no_meaning": "part of the fit has no meaning",
    "extrapolation": "that is read beyond the data",
    "no_contrast": "the years differ too little to be sure",
    "one_way_trip": "a steady decline leaves that unsure",
    "streaks": "the model misses a trend",
    "residual_runs": "the model misses a trend",
    "recruitment_trend": "recruitment drifts over the years",
    "noisy_catch_rates": "the catch rates look too noisy for this fit",
    "doubtful_start": "the first years are hard to believe",
    "few_runs_kept": "few runs were kept",
    "ceiling_too_low": "the ceiling looks too low",
    "ceiling_too_high": "the ceiling looks too high",
}


def amount(value: float, unit: str) -> str:
    """To three figures, with its unit if the data have one."""
    return f"{readable(float(f'{value:.3g}'))} {unit}".rstrip()


def at_equilibrium(fit: Any, unit: str) -> str:
    """For an equilibrium fit that has an `msy`."""
    finding = f"the stock can yield about {amount(fit.msy, unit)} a year"
    if fit.warnings:
        return hedged(finding, fit, DOUBTS)
    return (
        f"At equilibrium {finding}; such fits overestimate MSY while a stock is being fished down."
    )


def status(fit: Any) -> str:
    """For a fit that has `b_over_b_msy` and `f_over_f_msy` in the last of its years."""
    if are_wide(fit.b_over_b_msy_lower, fit.b_over_b_msy_upper):
        return (
            f"These data cannot fix the stock's status: in {fit.year[-1]:g} it was at "
            f"{percent(fit.b_over_b_msy_lower)} to {percent(fit.b_over_b_msy_upper)} of the size "
            "that gives MSY."
        )
    finding = (
        f"in {fit.year[-1]:g} the stock was at {percent(fit.b_over_b_msy)} of the size that gives "
        f"MSY, and fished at {percent(fit.f_over_f_msy)} of the rate"
    )
    limits = {
        "size": (fit.b_over_b_msy_lower, fit.b_over_b_msy_upper),
        "fishing": (fit.f_over_f_msy_lower, fit.f_over_f_msy_upper),
    }
    unsure = [name for name, (lower, upper) in limits.items() if lower is None or lower < 1 < upper]
    if unsure and not fit.warnings:
        finding += f"; its {' and '.join(unsure)} may lie on either side of 100%"
    return hedged(finding, fit, DOUBTS)
