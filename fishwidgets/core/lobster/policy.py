"""The present rule against a new one, year by year."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, OneOrMany, floats
from ..errors import InputError
from ..results import table
from ..tables import as_frame
from ..terms import Term
from .fishery import CULL_SIZE, EXPLOITATION, LOST_YIELD, FisheryResult, fishery_of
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
from .population import BERRIED, CLASSES

PHASE_YEARS = Term(
    "phase_years",
    "Phase in over",
    "yr",
    "Reach the new cull size and exploitation in this many equal steps, unless given by year.",
    at_least=1,
    at_most=100,
    whole=True,
    span=(1, 10),
)
RECRUITMENT = Term(
    "recruitment",
    "Recruitment",
    "",
    "Future recruits as a multiple of the past ones, under both rules.",
    at_least=0,
    at_most=1000,
    span=(0, 2),
)
TREND = Term(
    "recruitment_trend",
    "Recruit trend",
    "/yr",
    "−0.03 makes each year's recruitment 3% less than the year before.",
    above=-1,
    at_most=1,
    span=(-0.1, 0.1),
)
VARIATION = Term(
    "recruitment_cv",
    "Recruit spread (CV)",
    "",
    "Coefficient of variation of lognormal recruitment. Both rules get the same draws.",
    at_least=0,
    at_most=3,
    span=(0, 1),
)
TABLE_YEAR = Term(
    "table_year",
    "Year of the age-size table",
    "",
    "The year of the new rule whose animals are tabled by age and size. Blank is the last.",
    at_least=1,
    whole=True,
    span=(1, 20),
)
VALUE_GAINED = Term("gain", "Value gained", "", "Present value, less that of the present rule.")
LAST_YEAR = Term(
    "last_year_percent", "Last year's revenue", "%", "Change of revenue in the last year."
)
RECOVERY = Term(
    "recovery_year",
    "Revenue back in year",
    "",
    "From this year on, revenue is at least the old rule's.",
)
BREAK_EVEN = Term(
    "break_even_year",
    "Break-even year",
    "",
    "From this year on, discounted gains cover the losses.",
)
MORE_BERRIED = Term(
    "berried_percent",
    "Change in egg-bearing females",
    "%",
    "Change in berried females by the last year.",
)

_NEGLIGIBLE = 1e-10


class Course(NamedTuple):
    """One rule's years: `numbers` by class, age and size, and `landings` (kg) by class and size."""

    numbers: Floats
    landings: Floats
    revenue: Floats

    @property
    def berried(self) -> Floats:
        return self.numbers[:, BERRIED].sum(axis=(1, 2))


@dataclass(frozen=True)
class PolicyComparison(FisheryResult):
    """Revenue is in the currency of the prices. `cumulative_gain` is discounted."""

    present_value: Annotated[float, PRESENT_VALUE]
    old_present_value: Annotated[float, OLD_PRESENT_VALUE]
    gain: Annotated[float, VALUE_GAINED]
    gain_percent: Annotated[float | None, GAIN]
    first_year_percent: Annotated[float | None, FIRST_YEAR]
    last_year_percent: Annotated[float | None, LAST_YEAR]
    recovery_year: Annotated[int | None, RECOVERY]
    break_even_year: Annotated[int | None, BREAK_EVEN]
    berried_percent: Annotated[float | None, MORE_BERRIED]
    lost_yield_percent: Annotated[float, LOST_YIELD]
    old: Course
    new: Course
    difference: Floats
    cumulative_gain: Floats
    cull_sizes: Floats
    exploitations: Floats
    recruitments: Floats
    market: Market
    table_year: int | None = None

    @property
    def old_exploitation(self) -> float:
        return self.fishery.old_exploitation

    @property
    def year(self) -> np.ndarray:
        return np.arange(1, self.fishery.horizon + 1)

    def by_grade(self, course: Course) -> tuple[Floats, Floats]:
        """Landings and revenue, by year and grade."""
        landings = course.landings.sum(axis=1) @ self.market.membership
        return landings, landings * self.market.prices

    @table("Year by year")
    def years(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "year": self.year,
                "cull_size": self.cull_sizes,
                "exploitation": self.exploitations,
                "recruits": self.recruitments * self.fishery.recruits,
                "yield": self.new.landings.sum(axis=(1, 2)),
                "revenue": self.new.revenue,
                "discounted": self.market.discounted(self.new.revenue),
                "berried": self.new.berried,
                "old_yield": self.old.landings.sum(axis=(1, 2)),
                "old_revenue": self.old.revenue,
                "old_berried": self.old.berried,
                "cumulative_gain": self.cumulative_gain,
            }
        )

    @table("By grade")
    def by_year_and_grade(self) -> pd.DataFrame:
        names = ("yield", "revenue", "old_yield", "old_revenue")
        values = (*self.by_grade(self.new), *self.by_grade(self.old))
        return self._long("grade", self.market.grades, dict(zip(names, values, strict=True)))

    @table("By size, new rule")
    def sizes(self) -> pd.DataFrame:
        numbers = {name: self.new.numbers[:, i].sum(axis=1) for i, name in enumerate(CLASSES)}
        landed = {f"yield_{CLASSES[i]}": self.new.landings[:, i] for i in range(BERRIED)}
        return self._long("length", self.fishery.life.sizes, numbers | landed)

    @table("By age, new rule")
    def ages(self) -> pd.DataFrame:
        numbers = {name: self.new.numbers[:, i].sum(axis=2) for i, name in enumerate(CLASSES)}
        return self._long("age", range(1, self.fishery.ages + 1), numbers)

    @table("By age and size in one year, new rule")
    def age_by_size(self) -> pd.DataFrame:
        year = self.table_year or self.fishery.horizon
        numbers, sizes = self.new.numbers[year - 1], self.fishery.life.sizes
        columns: dict[str, Any] = {
            "year": year,
            "class": np.repeat(CLASSES, len(sizes)),
            "length": np.tile(sizes, len(CLASSES)),
        }
        columns |= {f"age_{age + 1}": numbers[:, age].ravel() for age in range(self.fishery.ages)}
        return pd.DataFrame(columns | {"total": numbers.sum(axis=1).ravel()})

    def _long(self, key: str, labels: Any, columns: dict[str, Floats]) -> pd.DataFrame:
        keys = {"year": self.year.repeat(len(labels)), key: list(labels) * len(self.year)}
        return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})


def lobster(
    data: pd.DataFrame | None = None,
    *,
    grades: pd.DataFrame,
    old_cull_size: float,
    cull_size: OneOrMany,
    exploitation: OneOrMany,
    old_exploitation: float | None = None,
    phase_years: int = 1,
    recruitment: OneOrMany = 1.0,
    recruitment_trend: float = 0.0,
    recruitment_cv: float = 0.0,
    seed: int = 1,
    price_unit: str = "kg",
    discount_rate: float = 0.1,
    table_year: int | None = None,
    **settings: Any,
) -> PolicyComparison:
    """Landings (kg), revenue and present value under a new rule, against keeping the present one.

    `old_cull_size` and `cull_size` are the least carapace lengths landed under the present rule and
    the new, in whole mm. `old_exploitation` and `exploitation` are their 1 − exp(−F), from 0 to below
    1; None takes the new rule's first. The new rule is reached in `phase_years` equal yearly steps.

    `recruitment` is a multiple of the past recruits. It changes by the share `recruitment_trend` a
    year, and varies with the coefficient of variation `recruitment_cv`, drawn from `seed`.
    `cull_size`, `exploitation` and `recruitment` take one value or a list by year, whose last value
    then holds.

    `grades` has `length_lower`, `price` per `price_unit` ("kg" or "lb"), and may have `grade` and
    `length_upper`. `discount_rate` is per year, 0.1 for 10%. `table_year`, counted from 1, is the
    year of the table `age_by_size`; None is the last.

    `data` is optional size frequencies, in mm. It and `settings`, which must include `area`, are
    those of `fishery.fishery_of`.

    Shotton 1989, Canadian Technical Report of Fisheries and Aquatic Sciences 1696.
    """
    grades = as_frame(grades, "grades", "length_lower", "price")
    rates = _each_year(EXPLOITATION, exploitation)
    old_rate = rates[0] if old_exploitation is None else old_exploitation
    fishery, warnings, notes = fishery_of(old_cull_size, old_rate, data=data, **settings)
    culls = _each_year(CULL_SIZE, cull_size)
    for extreme in (culls.min(), culls.max()):
        fishery.checked_cull_size(CULL_SIZE, extreme)
    smallest = min(culls.min(), fishery.old_cull_size)
    market = market_of(grades, price_unit, discount_rate, fishery.life.sizes, smallest)

    horizon, steps = fishery.horizon, int(PHASE_YEARS.check(phase_years))
    tabled = horizon if table_year is None else int(TABLE_YEAR.check(table_year))
    if tabled > horizon:
        raise InputError(
            f"{TABLE_YEAR.mention} is {tabled}, but only {horizon} years are counted (horizon)."
        )
    multiples = _each_year(RECRUITMENT, recruitment)
    if len(culls) == 1:
        culls = np.floor(np.linspace(fishery.old_cull_size, culls[0], steps + 1)[1:] + 0.5)
    if len(rates) == 1:
        rates = np.linspace(fishery.old_exploitation, rates[0], steps + 1)[1:]
    if any(len(set(values[horizon - 1 :])) > 1 for values in (culls, rates, multiples)):
        notes.append(f"Changes after year {horizon}, the horizon, are not counted.")
    culls, rates, multiples = (
        values.take(range(horizon), mode="clip") for values in (culls, rates, multiples)
    )
    multiples *= _fluctuation(horizon, recruitment_trend, recruitment_cv, seed)
    if recruitment_cv:
        notes.append("This is one draw of random recruitment; another seed gives other figures.")

    f = np.stack(np.broadcast_arrays(fishery.old_f, fishery.f(culls, rates)), axis=1)
    numbers, landings = zip(*fishery.follow(f, multiples), strict=True)
    courses = []
    for rule in range(2):
        landed = floats([year[rule] for year in landings])
        # Until the rules have acted, one stock stands for both.
        alive = floats([year[min(rule, len(year) - 1)] for year in numbers])
        courses.append(Course(alive, landed, market.revenue(landed.sum(axis=1))))
    old, new = courses
    lost, too_short = fishery.lost_yield(np.unique(f.reshape(-1, f.shape[-1]), axis=0))

    difference = new.revenue - old.revenue
    difference[np.abs(difference) <= _NEGLIGIBLE * old.revenue] = 0
    cumulative = np.cumsum(market.discounted(difference))
    old_value, value = (market.discounted(course.revenue).sum() for course in courses)
    comparisons: dict[str, Any] = {
        "gain_percent": percent(cumulative[-1], old_value),
        "first_year_percent": percent(difference[0], old.revenue[0]),
        "last_year_percent": percent(difference[-1], old.revenue[-1]),
        "berried_percent": percent(new.berried[-1] - old.berried[-1], old.berried[-1]),
    }
    absent = no_percentage(comparisons)
    for name, gains, what in (
        ("recovery_year", difference, "Yearly revenue"),
        ("break_even_year", cumulative, "Discounted revenue to date"),
    ):
        comparisons[name] = _first_year_for_good(gains)
        if comparisons[name] is None:
            behind = f"{what} is below the present rule's at the horizon, year {horizon}."
            absent[name] = behind if gains.any() else "The two rules earn the same."
    return PolicyComparison(
        present_value=value,
        old_present_value=old_value,
        gain=cumulative[-1],
        lost_yield_percent=lost,
        old=old,
        new=new,
        difference=difference,
        cumulative_gain=cumulative,
        cull_sizes=culls,
        exploitations=rates,
        recruitments=multiples,
        market=market,
        table_year=tabled,
        fishery=fishery,
        warnings=(*warnings, *too_short),
        notes=tuple(notes),
        absent=absent,
        **comparisons,
    )


def _each_year(term: Term, values: OneOrMany) -> Floats:
    if not np.size(values):
        raise InputError(f"{term.mention} is an empty list. Give one value, or one for each year.")
    return term.check_each(values, range(1, np.size(values) + 1), "year")


def _fluctuation(years: int, trend: float, cv: float, seed: int) -> Floats:
    """A compound trend from year 1, times lognormal noise whose mean is 1."""
    variance = np.log1p(VARIATION.check(cv) ** 2)
    random = np.random.default_rng(int(terms.SEED.check(seed)))
    noise = random.lognormal(-variance / 2, np.sqrt(variance), years)
    return (1 + TREND.check(trend)) ** np.arange(years) * noise


def _first_year_for_good(gains: Floats) -> int | None:
    """The year, from 1, after the last one with a loss."""
    if gains[-1] < 0 or not gains.any():
        return None
    return int(np.flatnonzero([True, *(gains < 0)])[-1]) + 1
