"""The warnings of the biomass dynamic model."""

import numpy as np

from ..arrays import Floats
from ..doubt import Caution
from ..limits import Fields
from .diagnostics import streakiness
from .dynamics import Growth
from .free_start import FIRST_RANGE
from .ridge import R_RANGE, Ridge

# A rise of the fitted biomass by less than this share of its highest is no recovery.
LEAST_RECOVERY = 0.05
# The first B/K counts as unknown when its 95% limits are further apart than this factor.
WIDE_START = 3


def why_no_estimates(ridge: Ridge, *, start_is_given: bool) -> Caution | None:
    if start_is_given:
        advice = "If the first B/K is not known, leave it blank."
    else:
        advice = "If the first B/K is known, enter it: 1 if the fishery began in the first year."
    if ridge.any_size:
        return Caution(
            "any_size",
            "The catches have no clear effect on the index, so the stock could be of any size. The "
            f"data cannot separate r from K, and the fit has no meaning and gives no MSY. {advice}",
        )
    if ridge.at_edge:
        return Caution(
            "r_at_edge",
            "The data cannot separate r from K: the fit improves along the ridge right to the end "
            f"of the range of r ({R_RANGE[0]:g} to {R_RANGE[1]:g}), so it gives no MSY. Years in "
            f"which the stock recovers would help. {advice}",
        )
    r_is_open = ridge.open_below or ridge.open_above
    if not start_is_given and r_is_open and ridge.first < 1.001 * FIRST_RANGE[0]:
        return Caution(
            "start_not_fixed",
            "The data fix neither r nor the first B/K: the fit improves right to the end of the "
            f"range of the first B/K ({FIRST_RANGE[0]:g}), so it gives no MSY. {advice}",
        )
    return None


def unsustainable(catch: float, msy: float, collapse_year: float | None) -> list[str]:
    if collapse_year is not None:
        text = f"A yearly catch of {catch:.4g} exhausts the stock in {collapse_year:g}."
        return [Caution("collapse", text)]
    if catch > msy:
        text = f"A yearly catch of {catch:.4g} is above MSY, and cannot last."
        return [Caution("catch_above_msy", text)]
    return []


def doubts_of_start(fields: Fields) -> list[str]:
    lower, upper = fields["first_b_over_k_lower"], fields["first_b_over_k_upper"]
    if upper <= WIDE_START * lower:
        return []
    text = (
        f"The data cannot fix the first B/K: {lower:.2g} to {upper:.2g} fit about as well. MSY and "
        f"the status rest on it, with B/Bmsy from {fields['b_over_b_msy_lower']:.2g} to "
        f"{fields['b_over_b_msy_upper']:.2g}. Add earlier catches, or enter it if it is known."
    )
    return [Caution("start_not_fixed", text)]


def doubts_of_fit(
    growth: Growth, ridge: Ridge, on_ridge: bool, biomass: Floats, catch: Floats, residuals: Floats
) -> list[str]:
    doubts: list[str] = []
    if on_ridge:
        msy = growth.msy(ridge.rates, ridge.capacities)
        further = " or beyond" if ridge.open_below or ridge.open_above else ""
        text = (
            f"The data cannot separate r from K. Along the ridge, r from {ridge.rates[0]:.2g} to "
            f"{ridge.rates[-1]:.2g}{further} fits about as well, with MSY from {msy.min():.4g} to "
            f"{msy.max():.4g}. Do not rely on the single best values."
        )
        doubts.append(Caution("ridge", text))
    elif (biomass - np.minimum.accumulate(biomass)).max() < LEAST_RECOVERY * biomass.max():
        text = (
            "The stock never recovers in these years. A steady decline cannot separate r from K "
            "except through the assumed model and first B/K, so the ridge may be longer than shown."
        )
        doubts.append(Caution("one_way_trip", text))
    if (catch > biomass).any():
        text = (
            "In some years the catch exceeds the biomass at the start of the year. A yearly step "
            "is too coarse for such a stock, or the fit is wrong."
        )
        doubts.append(Caution("catch_above_biomass", text))
    # Fitting the curve takes about this much of the streaks out of its residuals.
    absorbed = 3 / np.sqrt(len(residuals))
    if streakiness(residuals) > max(2.2 - absorbed, 1):
        text = (
            "The residuals run in streaks: the model misses a trend, and the limits are too narrow."
        )
        doubts.append(Caution("streaks", text))
    return doubts
