"""Present value over a range of cull sizes and exploitation rates."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Annotated, Any

import numpy as np
import pandas as pd

from ..arrays import Floats, floats, frozen_floats
from ..doubt import Caution
from ..errors import InputError
from ..progress import part_of_progress
from ..results import table
from ..tables import as_frame
from ..terms import Term
from .fishery import CULL_SIZE, EXPLOITATION, LOST_YIELD, Fishery, FisheryResult, fishery_of
from .market import (
    FIRST_YEAR,
    GAIN,
    OLD_PRESENT_VALUE,
    PRESENT_VALUE,
    Market,
    market_of,
    no_percentage,
    percent,
)

FIRST_CULL_SIZE = CULL_SIZE.but(
    name="first_cull_size", label="Smallest size tried", help="The smallest cull size to try."
)
LAST_CULL_SIZE = CULL_SIZE.but(
    name="last_cull_size", label="Largest size tried", help="The largest cull size to try."
)
LOWEST = EXPLOITATION.but(
    name="lowest_exploitation", label="Lowest exploitation", help="The lowest exploitation to try."
)
HIGHEST = EXPLOITATION.but(
    name="highest_exploitation",
    label="Highest exploitation",
    help="The highest exploitation to try.",
)
RATES_TRIED = Term(
    "rates_tried",
    "Rates tried",
    "",
    "How many exploitation rates, evenly spaced. The present one is always tried too.",
    at_least=2,
    at_most=20,
    whole=True,
    span=(2, 10),
)
BEST_CULL_SIZE = Term(
    "best_cull_size",
    "Best minimum size",
    "mm",
    "The best of those tried, at the present exploitation.",
)
JOINT_CULL_SIZE = Term(
    "joint_cull_size",
    "Best size at any rate tried",
    "mm",
    "The best cull size if exploitation may change too.",
)
JOINT_EXPLOITATION = Term(
    "joint_exploitation",
    "Exploitation with that size",
    "",
    "The exploitation that goes with that cull size.",
)
JOINT_VALUE = Term(
    "joint_present_value", "Present value of that pair", "", "Present value of that pair."
)

_USUAL_RANGE = 20
# Rules are followed in groups of about this many cells, which stay in the processor's cache.
_CELLS_AT_ONCE = 30_000


@dataclass(frozen=True)
class CullSizeSweep(FisheryResult):
    """`values` has a row per exploitation rate and a column per cull size.

    `landings` are kilograms by cull size, year and size, at the present exploitation.
    """

    best_cull_size: Annotated[float, BEST_CULL_SIZE]
    present_value: Annotated[float, PRESENT_VALUE.but(help="At the best cull size.")]
    old_present_value: Annotated[float, OLD_PRESENT_VALUE]
    gain_percent: Annotated[float | None, GAIN]
    joint_cull_size: Annotated[float, JOINT_CULL_SIZE]
    joint_exploitation: Annotated[float, JOINT_EXPLOITATION]
    joint_present_value: Annotated[float, JOINT_VALUE]
    first_year_percent: Annotated[float | None, FIRST_YEAR]
    lost_yield_percent: Annotated[float, LOST_YIELD]
    first_cull_size: float
    last_cull_size: float
    lowest_exploitation: float
    highest_exploitation: float
    culls: Floats
    rates: Floats
    values: Floats
    first_revenue: Floats
    last_yield: Floats
    present_rate: int
    landings: Floats | None = None
    market: Market | None = None

    @table("Cull sizes at the present exploitation")
    def cull_sizes(self) -> pd.DataFrame:
        chosen = self.rules[self.rules.exploitation == self.rates[self.present_rate]]
        return chosen.drop(columns="exploitation").reset_index(drop=True)

    @table("Each cull size by year and grade, at the present exploitation")
    def by_year_and_grade(self) -> pd.DataFrame | None:
        if self.landings is None or self.market is None:
            return None
        market, years = self.market, range(1, self.fishery.horizon + 1)
        landed = self.landings @ market.membership
        revenue = landed * market.prices
        discounted = market.discounted(revenue.swapaxes(1, 2)).swapaxes(1, 2)
        columns = {"yield": landed, "revenue": revenue, "discounted": discounted}
        keys = pd.DataFrame(
            product(self.culls, years, market.grades), columns=["cull_size", "year", "grade"]
        )
        return keys.assign(**{name: values.ravel() for name, values in columns.items()})

    @table("Every rule tried")
    def rules(self) -> pd.DataFrame:
        culls, rates = np.meshgrid(self.culls, self.rates)
        columns = {
            "exploitation": rates,
            "cull_size": culls,
            "present_value": self.values,
            "first_year_revenue": self.first_revenue,
            "last_year_yield": self.last_yield,
        }
        return pd.DataFrame({name: values.ravel() for name, values in columns.items()})


def lobster_cull_size(
    data: pd.DataFrame | None = None,
    *,
    grades: pd.DataFrame,
    old_cull_size: float,
    exploitation: float,
    first_cull_size: float | None = None,
    last_cull_size: float | None = None,
    lowest_exploitation: float | None = None,
    highest_exploitation: float | None = None,
    rates_tried: int = 4,
    price_unit: str = "kg",
    discount_rate: float = 0.1,
    **settings: Any,
) -> CullSizeSweep:
    """The present value of moving at once from the present rule to each of a grid of others.

    `old_cull_size` (mm) and `exploitation` (1 − exp(−F), from 0 to below 1) are the present rule.
    Cull sizes run from `first_cull_size` to `last_cull_size`, in mm: unless given, from the present
    one to 20 mm more. There are `rates_tried` rates from `lowest_exploitation` to
    `highest_exploitation`: unless given, from 0.2 below the present one to 0.1 above (at most 0.95).

    `grades` has `length_lower` in mm and `price` per `price_unit` ("kg" or "lb"). `discount_rate` is
    per year. `data` (size frequencies) and `settings` are those of `lobster`.

    Shotton 1989, Canadian Technical Report of Fisheries and Aquatic Sciences 1696, Table 7.
    """
    grades = as_frame(grades, "grades", "length_lower", "price")
    exploitation = EXPLOITATION.check(exploitation)
    fishery, warnings, notes = fishery_of(old_cull_size, exploitation, data=data, **settings)
    sizes = fishery.life.sizes
    first = fishery.checked_cull_size(FIRST_CULL_SIZE, _or(first_cull_size, old_cull_size))
    usual_last = min(first + _USUAL_RANGE, sizes[-1])
    last = fishery.checked_cull_size(LAST_CULL_SIZE, _or(last_cull_size, usual_last))
    low = LOWEST.check(_or(lowest_exploitation, round(max(exploitation - 0.2, 0), 12)))
    usual_high = max(min(round(exploitation + 0.1, 12), 0.95), exploitation)
    high = HIGHEST.check(_or(highest_exploitation, usual_high))
    for term, small, other, large in (
        (FIRST_CULL_SIZE, first, LAST_CULL_SIZE, last),
        (LOWEST, low, HIGHEST, high),
    ):
        if small > large:
            raise InputError(f"{term.mention} is {small:g}, above {other.mention}, {large:g}.")
    market = market_of(grades, price_unit, discount_rate, sizes, min(first, fishery.old_cull_size))

    culls = np.arange(first, last + 1)
    spaced = np.linspace(low, high, int(RATES_TRIED.check(rates_tried))).round(12)
    rates = np.union1d(spaced[np.abs(spaced - exploitation) > 1e-9], [exploitation])
    present = int(np.searchsorted(rates, exploitation))
    old_landings, landings = _landings(fishery, tuple(culls), tuple(rates))
    revenue = market.revenue(landings)
    values = market.discounted(revenue).sum(axis=-1)
    old_revenue = market.revenue(old_landings)
    old_value = market.discounted(old_revenue).sum()
    if not values[present].any():
        raise InputError(
            "No cull size earns anything at the present exploitation, so none is best. Raise "
            "exploitation, or try smaller sizes."
        )
    best = int(values[present].argmax())
    joint_rate, joint_cull = divmod(int(values.argmax()), len(culls))

    if culls[best] in (first, last) and first < last:
        warnings.append(
            Caution(
                "best_on_edge",
                f"The best cull size, {culls[best]:g} mm, is the {'largest' if best else 'smallest'} "
                "tried, so a better one may lie beyond it.",
            )
        )
    if rates[joint_rate] == rates[-1] > rates[0]:
        # With no cost of fishing this is so for almost any stock, and tells nothing about this one.
        notes.append(
            "The best pair of size and rate has the highest exploitation tried, so it is no optimum "
            "and no ground for fishing harder: the model counts no cost of fishing and no harm to "
            "recruitment."
        )
    elif rates[joint_rate] == rates[0] < rates[-1] or culls[joint_cull] == last > culls[best]:
        warnings.append(
            Caution(
                "best_pair_on_edge",
                "The best pair has the largest size or the lowest rate tried, so a better one may "
                "lie beyond.",
            )
        )
    checked = fishery.f([culls[joint_cull], last], [rates[joint_rate], exploitation])
    lost, too_short = fishery.lost_yield(np.vstack([fishery.old_f, checked]))
    changes: dict[str, Any] = {
        "gain_percent": percent(values[present, best] - old_value, old_value),
        "first_year_percent": percent(revenue[present, best, 0] - old_revenue[0], old_revenue[0]),
    }
    return CullSizeSweep(
        best_cull_size=culls[best],
        present_value=values[present, best],
        old_present_value=old_value,
        joint_cull_size=culls[joint_cull],
        joint_exploitation=rates[joint_rate],
        joint_present_value=values.max(),
        lost_yield_percent=lost,
        first_cull_size=first,
        last_cull_size=last,
        lowest_exploitation=low,
        highest_exploitation=high,
        culls=culls,
        rates=rates,
        values=values,
        first_revenue=revenue[..., 0],
        last_yield=landings[:, :, -1].sum(axis=-1),
        present_rate=present,
        landings=landings[present],
        market=market,
        fishery=fishery,
        warnings=(*warnings, *too_short),
        notes=tuple(notes),
        absent=no_percentage(changes),
        **changes,
    )


def _or(value: float | None, usual: float) -> float:
    return usual if value is None else value


# Cached, since prices and the discount rate can change without following the stock again.
@lru_cache(maxsize=1)
def _landings(
    fishery: Fishery, culls: tuple[float, ...], rates: tuple[float, ...]
) -> tuple[Floats, Floats]:
    """Kilograms by year and size: of the present rule, and of each rate and cull size."""
    f = fishery.f(np.tile(culls, len(rates)), np.repeat(rates, len(culls)))
    f = np.vstack([fishery.old_f, f])
    if f.size * fishery.horizon > 2e7:
        raise InputError(
            f"{len(f) - 1} rules over {fishery.horizon} years are too many to hold. Try fewer cull "
            "sizes or rates, or a nearer horizon."
        )
    group = max(_CELLS_AT_ONCE // fishery.start.numbers.size, 1)
    parts = []
    for first in range(0, len(f), group):
        rules = f[first : first + group]
        years = fishery.follow(
            np.broadcast_to(rules, (fishery.horizon, *rules.shape)), np.ones(fishery.horizon)
        )
        with part_of_progress(first / len(f), (first + len(rules)) / len(f)):
            parts.append(floats([landed.sum(axis=1) for _, landed in years]).swapaxes(0, 1))
    landings = frozen_floats(np.concatenate(parts))
    return landings[0], landings[1:].reshape(len(rates), len(culls), *landings.shape[1:])
