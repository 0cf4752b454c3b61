"""A stock under the present rule, and what becomes of it under others."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from ..doubt import Caution
from ..errors import InputError
from ..progress import report_progress
from ..results import Result
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .biology import COEFFICIENTS, SIZE, Biology, biology_of
from .market import LOWER
from .population import Life, Stock, joined, life_of
from .sample import counts_by_size, numbers_by_class
from .season import season_length

EXPLOITATION = Term(
    "exploitation",
    "Exploitation",
    "",
    "A = 1 − exp(−F): the share of legal animals that a season would take if none died naturally.",
    at_least=0,
    below=1,
    span=(0.2, 0.95),
)
OLD_EXPLOITATION = EXPLOITATION.but(
    name="old_exploitation",
    label="Old exploitation",
    help="Exploitation under the present rule. Blank: the same as in the new rule's first year.",
)
CULL_SIZE = SIZE.but(
    name="cull_size",
    label="New minimum size",
    help="The cull size: the least carapace length that may be landed.",
)
OLD_CULL_SIZE = CULL_SIZE.but(
    name="old_cull_size", label="Old minimum size", help="The minimum size under the present rule."
)
HORIZON = Term(
    "horizon",
    "Years counted",
    "yr",
    "The horizon: later years are left out.",
    at_least=1,
    at_most=100,
    whole=True,
    span=(2, 50),
)
RECRUITS = Term(
    "recruits", "Recruits per sex", "", "Yearly; landings and revenue are in proportion.", above=0
)
LOST_YIELD = Term(
    "lost_yield_percent", "Yield lost", "%", "Yield that falls off the last age or size, at most."
)
_MOST_LOST_PERCENT = 1
_LONGEST_LIFE = 150


@dataclass(frozen=True)
class Fishery:
    """Hashable, so that work on it can be cached.

    `size_rates` has rows of (from length, old exploitation, new exploitation). `counts` are those
    of `counts_by_size`, as bytes; with none, the stock starts in equilibrium.
    """

    biology: Biology
    old_cull_size: float
    old_exploitation: float
    size_rates: tuple[tuple[float, ...], ...]
    recruits: float
    horizon: int
    counts: bytes
    raise_counts: bool

    @property
    def life(self) -> Life:
        return life_of(self.biology)

    @property
    def ages(self) -> int:
        return int(self.biology["max_age"])

    def checked_cull_size(self, term: Term, size: Any, where: str = "") -> float:
        value, sizes = term.check(size, where), self.life.sizes
        if value < sizes[0]:
            raise InputError(
                f"{term.mention}{where} is {value:g} mm, below the start size of {sizes[0]:g} mm, "
                "and the model has no smaller animals. Raise it, or lower start_size."
            )
        if value > sizes[-1]:
            raise InputError(
                f"{term.mention}{where} is {value:g} mm, above the last size of {sizes[-1]:g} mm, "
                "so nothing could be landed. Lower it, or raise max_size."
            )
        return value

    def f(self, cull_sizes: ArrayLike, exploitation: ArrayLike, *, old: bool = False) -> Floats:
        """F by rule and size."""
        sizes, rates = self.life.sizes, floats(exploitation)[:, None]
        for lower, old_rate, rate in self.size_rates:
            rates = np.where(sizes >= lower, old_rate if old else rate, rates)
        return np.where(sizes >= floats(cull_sizes)[:, None], -np.log1p(-rates), 0)

    @cached_property
    def old_f(self) -> Floats:
        return self.f([self.old_cull_size], [self.old_exploitation], old=True)

    @cached_property
    def equilibrium(self) -> Stock:
        ages = [self.life.recruits(self.recruits)]
        while len(ages) < self.ages:
            ages.append(self.life.a_year_on(ages[-1], self.old_f))
        return joined(*ages)

    @cached_property
    def start(self) -> Stock:
        """Counted animals have no known age, so they all get the model's full span."""
        if not self.counts:
            return self.equilibrium
        steady = self.equilibrium.numbers[0].sum(axis=1)
        numbers = numbers_by_class(np.frombuffer(self.counts).reshape(3, -1), self.life, steady)
        if self.raise_counts:
            numbers *= steady.sum() / numbers.sum()
        nobody = self.life.arriving(0 * numbers)
        return joined(self.life.arriving(numbers), *[nobody] * (self.ages - 1))

    def follow(self, f: Floats, recruitment: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Each year's numbers at the opening, and landings, for F by year, rule and size.

        `recruitment` multiplies the usual recruits; size frequencies include those of year 1.
        """
        life, (numbers, due) = self.life, self.start
        recruits = life.recruits(self.recruits)
        first = np.where(np.arange(self.ages) == 0, 1 if self.counts else recruitment[0], 1)
        stock = Stock(numbers * first[:, None], due * first[:, None])
        changed = (f[1:] != f[:-1]).any(axis=(1, 2)) | (np.diff(recruitment) != 0)
        # Once every animal has lived under the last rule alone, the years repeat.
        settled = np.flatnonzero([True, *changed])[-1] + self.ages
        for year in range(len(f)):
            if 0 < year <= settled:
                report_progress(year / min(settled, len(f)))
                younger = Stock(stock.numbers[:, :, :-1], stock.due[:, :, :-1])
                new = Stock(recruits.numbers * recruitment[year], recruits.due * recruitment[year])
                stock = joined(new, life.a_year_on(younger, f[year - 1]))
            if year <= settled:
                landings = life.landings(stock.numbers, f[year])
            yield stock.numbers, landings

    def lost_yield(self, f: Floats) -> tuple[float, list[str]]:
        """The largest percentage, among rules, of a year class's yield that the limits cut off."""
        life, roomy = self.life, life_of(self.biology, roomy=True)
        groups = [life.recruits(1).numbers[0, :, 0]]
        if self.counts:
            groups.append(self.start.numbers[0, :, 0])
        wider = ((0, 0), (0, len(roomy.sizes) - len(life.sizes)))
        percent = 0.0
        for numbers in groups:
            kept = _lifetime_yield(life, numbers, f, self.ages)
            whole = _lifetime_yield(
                roomy, np.pad(numbers, wider), np.pad(f, wider, "edge"), _LONGEST_LIFE
            )
            percent = 100 * (1 - kept[whole > 0] / whole[whole > 0]).max(initial=percent / 100)
        if percent <= _MOST_LOST_PERCENT:
            return percent, []
        warning = Caution(
            "yield_cut_off",
            f"Up to {percent:.1f}% of yield is lost off the last age ({self.ages}) or size "
            f"({life.sizes[-1]:g} mm), which understates the value of sparing animals. Raise "
            "max_age or max_size.",
        )
        return percent, [warning]


def _lifetime_yield(life: Life, numbers: Floats, f: Floats, ages: int) -> Floats:
    stock, total = life.arriving(numbers), np.zeros(len(f))
    for _ in range(ages):
        total += life.landings(stock.numbers, f).sum(axis=(1, 2))
        stock = life.a_year_on(stock, f)
        if ((stock.numbers * life.weight).sum(axis=(1, 2, 3)) <= 1e-5 * total).all():
            break
    return total


@dataclass(frozen=True, kw_only=True)
class FisheryResult(Result):
    """Each coefficient that was used is an attribute: `result.max_age`."""

    suspects: ClassVar[str] = "the coefficients of growth and mortality"

    fishery: Fishery

    def __getattr__(self, name: str) -> float:
        if name in COEFFICIENTS:
            return self.fishery.biology[name]
        raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")


def fishery_of(
    old_cull_size: float,
    old_exploitation: float,
    *,
    area: int | str,
    moult: str = "proportional",
    growth: str = "area",
    horizon: int = 20,
    recruits: float = 10_000,
    season_opens: str | int | None = None,
    season_closes: str | int | None = None,
    size_exploitation: pd.DataFrame | None = None,
    start: str | None = None,
    data: pd.DataFrame | None = None,
    **coefficients: float | None,
) -> tuple[Fishery, list[str], list[str]]:
    """The checked settings that both methods share, and warnings and notes about them.

    `area` (27 to 36, 38 or "other") supplies each of `biology.COEFFICIENTS` that is not given.
    `moult` is "proportional" or "rolling_wave"; `growth` is "linear", "power" or as for the "area".
    `horizon` is the years counted, and `recruits` the number of each sex a year. `season_opens` and
    `season_closes` are dates, as for `season_length`. `old_cull_size` (mm) and `old_exploitation` (0
    to below 1) are the present rule.
    `size_exploitation` has `length_lower`, `exploitation` and, if it differed, `old_exploitation`.
    `data` has `length_lower` with `male`, `female` and perhaps `berried`, or with `count`; `start`
    says whether that is a "sample" (the default) or the whole "stock", or is "equilibrium".
    """
    if data is not None:
        data = as_frame(data, "data", "length_lower", ("male", "count"))
    if size_exploitation is not None:
        size_exploitation = as_frame(
            size_exploitation, "size_exploitation", "length_lower", "exploitation"
        )
    if season_opens is not None and season_closes is not None:
        days = season_length(season_opens, season_closes)
        if coefficients.get("season_days") not in (None, days):
            raise InputError(
                f"The dates give a season of {days} days, but season_days is "
                f"{coefficients['season_days']}. Clear one or the other."
            )
        coefficients["season_days"] = days
    elif season_opens is not None or season_closes is not None:
        raise InputError("The season needs both its dates, season_opens and season_closes.")
    biology, notes = biology_of(area, moult, growth, coefficients)

    start = start or ("equilibrium" if data is None else "sample")
    counts = b""
    if check_choice("start", start, "equilibrium", "sample", "stock") != "equilibrium":
        if data is None:
            raise InputError(f"To start from a {start}, give a table of size frequencies.")
        table, dropped = counts_by_size(data, life_of(biology).sizes)
        counts, notes = table.tobytes(), notes + dropped
    fishery = Fishery(
        biology=biology,
        old_cull_size=OLD_CULL_SIZE.check(old_cull_size),
        old_exploitation=OLD_EXPLOITATION.check(old_exploitation),
        size_rates=() if size_exploitation is None else _size_rates(size_exploitation),
        recruits=RECRUITS.check(recruits),
        horizon=int(HORIZON.check(horizon)),
        counts=counts,
        raise_counts=start == "sample",
    )
    fishery.checked_cull_size(OLD_CULL_SIZE, old_cull_size)
    warnings: list[str] = []
    if fishery.size_rates and fishery.size_rates[0][0] <= old_cull_size:
        warnings.append(
            Caution(
                "exploitation_overridden",
                "The table of exploitation by size covers every legal size, so it overrides "
                "exploitation altogether.",
            )
        )
    if start == "stock":
        ratio = fishery.start.numbers.sum() / fishery.equilibrium.numbers.sum()
        if not 0.5 < ratio < 2:
            warnings.append(
                Caution(
                    "stock_unlike_recruits",
                    f"The stock entered is {ratio:.3g} times what {recruits:g} recruits of each sex "
                    "sustain. Set recruits to match, or start from it as a sample.",
                )
            )
    return fishery, warnings, notes


def _size_rates(table: pd.DataFrame) -> tuple[tuple[float, ...], ...]:
    lower, rates = column(table, LOWER), column(table, EXPLOITATION)
    if len(set(lower)) < len(lower):
        raise InputError("The table of exploitation by size gives a length twice. Keep one row.")
    old = column(table, OLD_EXPLOITATION, gaps=True) if OLD_EXPLOITATION.name in table else rates
    return tuple(sorted(zip(lower, np.where(np.isnan(old), rates, old), rates, strict=True)))
