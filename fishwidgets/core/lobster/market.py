"""Grades, prices and discounting."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.constants import pound

from ..arrays import Floats, floats
from ..errors import InputError
from ..tables import column
from ..terms import Term, check_choice

GRADE = Term("grade", "Grade", help="Name of a market grade.")
LOWER = Term("length_lower", "From", "mm", "Smallest length.", at_least=0, whole=True)
UPPER = Term("length_upper", "To", "mm", "Largest length, included.", at_least=0, whole=True)
PRICE = Term("price", "Price", "", "Price of a kilogram or of a pound.", at_least=0)
DISCOUNT_RATE = Term(
    "discount_rate",
    "Discount rate",
    "/yr",
    "0.1 values next year's revenue at 1/1.1 of this year's. Year 1 is not discounted.",
    at_least=0,
    at_most=1,
    span=(0, 0.3),
)
PRESENT_VALUE = Term(
    "present_value",
    "Present value",
    "",
    "Discounted revenue up to the horizon, under the new rule.",
)
OLD_PRESENT_VALUE = Term(
    "old_present_value", "Old present value", "", "The same, if the present rule is kept."
)
GAIN = Term(
    "gain_percent", "Gain in present value", "%", "Change of present value from the present rule's."
)
FIRST_YEAR = Term(
    "first_year_percent", "First year's revenue", "%", "Change of revenue in the first year."
)


def percent(change: float, base: float) -> float | None:
    return 100 * change / base if base > 0 else None


def no_percentage(changes: dict[str, float | None]) -> dict[str, str]:
    reason = "It is zero under the present rule, so there is no percentage."
    return {name: reason for name, change in changes.items() if change is None}


@dataclass(frozen=True)
class Market:
    """`membership` is 1 where a size (row) is in a grade (column). `prices` are per kg."""

    grades: tuple[str, ...]
    membership: Floats
    prices: Floats
    discount_rate: float

    def revenue(self, landings: Floats) -> Floats:
        """From kilograms with size as the last axis."""
        return landings @ (self.membership @ self.prices)

    def discounted(self, revenue: Floats) -> Floats:
        """From revenue with year as the last axis."""
        return revenue / (1 + self.discount_rate) ** np.arange(revenue.shape[-1])


def market_of(
    grades: pd.DataFrame, price_unit: str, discount_rate: float, sizes: Floats, smallest: float
) -> Market:
    """The grades must take in each of `sizes` from the `smallest` that may be landed."""
    check_choice("price_unit", price_unit, "kg", "lb")
    if (headed := grades.attrs.get("price_unit", price_unit)) != price_unit:
        raise InputError(
            f"The prices are headed as per {headed}, but the price unit (price_unit) is "
            f"{price_unit}. Choose {headed}, or correct the heading."
        )
    discount_rate = DISCOUNT_RATE.check(discount_rate)
    order = np.argsort(column(grades, LOWER), kind="stable")
    lower, prices = column(grades, LOWER)[order], column(grades, PRICE)[order]
    names = [f"from {length:g} mm" for length in lower]
    if GRADE.name in grades:
        names = [str(name) for name in grades[GRADE.name].to_numpy()[order]]
    upper = np.append(np.maximum(lower[1:] - 1, lower[:-1]), np.inf)
    if UPPER.name in grades:
        stated = column(grades, UPPER, gaps=True)[order]
        upper = np.where(np.isnan(stated), upper, stated)

    for name, low, high in zip(names, lower, upper, strict=True):
        if high < low:
            raise InputError(f"The grade {name} ends at {high:g} mm, before it starts at {low:g}.")
    for i, j in pairwise(range(len(names))):
        if upper[i] + 1 != lower[j]:
            raise InputError(
                f"The grades {names[i]} (to {upper[i]:g} mm) and {names[j]} (from {lower[j]:g} mm) "
                f"{'overlap' if upper[i] >= lower[j] else 'leave a gap'}. Both ends belong to a "
                "grade, so each must end 1 mm below the start of the next."
            )
    for first, last in ((smallest, lower[0] - 1), (upper[-1] + 1, sizes[-1])):
        if first <= last:
            raise InputError(
                f"The grades leave a gap: animals of {first:g} to {last:g} mm may be landed, but "
                "have no price. Add a grade, or widen one."
            )
    if not prices.any():
        raise InputError("Every grade's price is zero, so there is no revenue to compare.")
    membership = floats((lower <= sizes[:, None]) & (sizes[:, None] <= upper))
    return Market(
        tuple(names), membership, prices / (pound if price_unit == "lb" else 1), discount_rate
    )
