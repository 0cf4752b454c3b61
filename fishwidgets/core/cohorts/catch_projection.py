"""Catch projections by age, with random recruitment."""

from typing import Any

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, OneOrMany
from ..doubt import Caution
from ..errors import InputError
from ..progress import part_of_progress
from ..tables import as_frame
from ..terms import Term, check_choice
from .curve_recruits import checked_curve
from .forward_calculation import Runs, carry_forward
from .policies import policy
from .projected_stock import ProjectedStock
from .starting_stock import StartingStock, starting_stock
from .stock_summary import SPAWNING_TIME

RECRUITMENT = Term(
    "recruitment",
    "Recruitment",
    "",
    "Fish that enter the youngest age in each year after the first, in the unit of the numbers.",
    at_least=0,
)
SD_LOG_RECRUITMENT = Term(
    "sd_log_recruitment",
    "Recruit spread (log SD)",
    "",
    "Standard deviation of the natural logarithm of recruitment. 0 holds recruitment fixed.",
    at_least=0,
    at_most=5,
    span=(0, 2),
)
BIOMASS_LIMIT = Term(
    "biomass_limit",
    "Stock limit",
    "{biomass}",
    "The stock should stay above this: biomass, or numbers if there are no weights; of mature "
    "fish if maturity is given.",
    at_least=0,
)
YEARS = Term(
    "years",
    "Years to project",
    "",
    "How many years to project, counting the first.",
    at_least=2,
    at_most=200,
    whole=True,
    span=(2, 30),
)
FIRST_YEAR = Term(
    "first_year",
    "First year",
    "",
    "The year at whose start the numbers hold. If blank, years count from 1.",
    at_least=0,
    at_most=9000,
    whole=True,
    span=(1950, 2050),
)
RUNS = Term(
    "runs",
    "Futures to simulate",
    "",
    "How many series of recruits to draw.",
    at_least=1,
    at_most=100_000,
    whole=True,
    span=(100, 5000),
)
MAX_F = Term(
    "max_f",
    "Highest F",
    "/yr",
    "A quota that needs more than this F counts as not taken, and the fleet fishes at this F.",
    above=0,
    at_most=20,
    span=(0.5, 10),
)

_MOST_RUN_YEARS = 2_000_000
_HEAVY_F = 2


def calendar(first_year: float | None, years: float) -> Floats:
    first = 1 if first_year is None else FIRST_YEAR.check(first_year)
    return first + np.arange(YEARS.check(years), dtype=float)


def projection(
    data: pd.DataFrame,
    *,
    recruitment: OneOrMany | None = None,
    m: OneOrMany | None = None,
    f: OneOrMany | None = None,
    quota: OneOrMany | None = None,
    quota_years: str = "",
    other_f: OneOrMany | None = None,
    other_quota: OneOrMany | None = None,
    other_quota_years: str = "",
    recruitment_is: str = "median",
    sd_log_recruitment: OneOrMany = 0.0,
    biomass_limit: float | None = None,
    years: int = 10,
    first_year: int | None = None,
    first_catch_known: bool = True,
    plus_group: bool = False,
    max_f: float = 10.0,
    runs: int = 1000,
    seed: int = 1,
    recruit_curve: str = "constant",
    recruit_alpha: float | None = None,
    recruit_beta: float | None = None,
    spawning_time: float = 0.0,
) -> ProjectedStock:
    """A stock and its catches in the years ahead, under an F or a quota in each year.

    `data` has a row per age: `age`, `numbers`, `selection` and, optionally, `catch` (of the first
    year, in numbers), `weight`, `maturity` and `m`. Rates are per year. Biomass, quotas and the
    limit are numbers times weight, or numbers if there are no weights.

    `m` is natural mortality, one value or one per age, in place of that column. With `plus_group`
    the oldest age keeps its survivors. There are `runs` futures of `years` years, from the calendar
    year `first_year`; one `seed` gives the same futures. `biomass_limit` is that limit.

    The policy starts in the first year, or in the second if there is a column `catch` and
    `first_catch_known` is true.
    `quota` holds in `quota_years` ("1980-1982, 1985-"; blank for all) and `f` in the rest; each is
    one value, or one for each of its years. A quota that needs more than `max_f` is not taken in
    full. `other_f`, `other_quota` and `other_quota_years` give a second policy, which meets the
    same recruits.

    Recruits are lognormal. `recruitment`, in the unit of the numbers, is their "median" or "mean", as
    `recruitment_is` says; it and `sd_log_recruitment`, the SD of their natural logarithm, are one
    value, or one for each year after the first.

    A `recruit_curve` gives their median in place of `recruitment`, from the stock S as many years
    before as the youngest age: "beverton_holt" is 1 / (`recruit_alpha` + `recruit_beta` / S), and
    "ricker" is `recruit_alpha` S exp(-`recruit_beta` S). S, which is also the stock that is held
    against the limit, is taken when the share `spawning_time` of the year has gone.

    Marshall 1978, CAFSAC Res. Doc. 78/12, program PROJECT.
    """
    data = as_frame(data, "data", "age", "numbers", "selection")
    stock, warnings, notes = starting_stock(data, m, first_catch_known, plus_group)
    limit, max_f = BIOMASS_LIMIT.check_optional(biomass_limit), MAX_F.check(max_f)
    every_year = calendar(first_year, years)
    policy_years = every_year[stock.catch is not None :]
    policies = [policy(policy_years, f, quota, quota_years)]
    if other_f is not None or other_quota is not None:
        policies.append(policy(policy_years, other_f, other_quota, other_quota_years, other=True))

    check_choice("recruitment_is", recruitment_is, "median", "mean")
    spawning_time = SPAWNING_TIME.check(spawning_time)
    curve, curve_notes = checked_curve(recruit_curve, recruit_alpha, recruit_beta, stock)
    notes += curve_notes
    if spawning_time:
        notes.append(f"The stock is counted at spawning, {spawning_time:g} into each year.")
    sd = SD_LOG_RECRUITMENT.check_each(sd_log_recruitment, every_year[1:], "later year")
    mean_over_median = np.exp(sd**2 / 2)
    median = np.ones(len(sd))
    if curve is None:
        entered = RECRUITMENT.check_each(recruitment, every_year[1:], "later year")  # type: ignore[arg-type]
        median = entered if recruitment_is == "median" else entered / mean_over_median
    recruits = _draw_recruits(median, sd, int(RUNS.check(runs)), int(terms.SEED.check(seed)))
    at_first = 1 if curve is None else curve.median(stock.stock_weight @ stock.numbers)
    warnings += _recruitment_cautions(stock, median * at_first, sd, recruits.shape[1], limit)

    outcomes = []
    for i, (plan, cautions) in enumerate(policies):
        with part_of_progress(i / len(policies), (i + 1) / len(policies)):
            outcomes.append(carry_forward(stock, plan, recruits, max_f, curve, spawning_time))
        warnings += cautions + _quota_cautions(outcomes[i], max_f, "other quota" if i else "quota")
    main, other = outcomes[0], outcomes[1] if len(outcomes) > 1 else None
    if curve is not None and main.recruits is not None:
        median = np.median(main.recruits / recruits, axis=1)
    return ProjectedStock(
        **_estimates(main, limit),
        **{f"other_{name}": value for name, value in _estimates(other, limit).items()},
        median_recruits=median.mean(),
        mean_recruits=(median * mean_over_median).mean(),
        start=stock,
        calendar=every_year,
        limit=limit,
        main=main,
        other=other,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _draw_recruits(median: Floats, sd: Floats, runs: int, seed: int) -> Floats:
    """By year and run. One run is enough when nothing is random."""
    runs = runs if sd.any() else 1
    if runs * (len(sd) + 1) > _MOST_RUN_YEARS:
        raise InputError(
            f"{runs:,} runs of {len(sd) + 1} years are too many to hold in memory. Use at most "
            f"{_MOST_RUN_YEARS // (len(sd) + 1):,} runs."
        )
    deviates = np.random.default_rng(seed).standard_normal((len(sd), runs))
    return median[:, None] * np.exp(sd[:, None] * deviates)


def _estimates(runs: Runs | None, limit: float | None) -> dict[str, Any]:
    found: dict[str, Any] = dict.fromkeys(("final_stock", "mean_catch", "risk", "quota_failure"))
    if runs is not None:
        found["final_stock"] = np.median(runs.stock[-1])
        found["mean_catch"] = runs.landed[-len(runs.policy.years) :].mean()
        if limit is not None:
            found["risk"] = (runs.stock[1:] < limit).any(axis=0).mean()
        if runs.policy.by_quota.any():
            found["quota_failure"] = runs.quota_missed.any(axis=0).mean()
    return found


def _recruitment_cautions(
    stock: StartingStock, median: Floats, sd: Floats, runs: int, limit: float | None
) -> list[str]:
    cautions: list[str] = []
    if not sd.any() and limit is not None:
        cautions.append(
            Caution(
                "risk_without_variation",
                "Recruitment is fixed, so every chance is 0 or 1. Give the recruits' spread "
                "(sd_log_recruitment) to see the risk.",
            )
        )
    if sd.any() and runs < 100:
        cautions.append(
            Caution(
                "few_runs", f"With only {runs} runs, means and chances change much with the seed."
            )
        )
    if median.max() > 100 * stock.numbers.max() or 0 < median.max() < stock.numbers.max() / 500:
        cautions.append(
            Caution(
                "recruitment_unit",
                f"Median recruitment is {median.max():.4g}, but the largest age group has "
                f"{stock.numbers.max():.4g} fish. Check that both are in one unit, and that "
                "recruitment is not a logarithm.",
            )
        )
    return cautions


def _quota_cautions(runs: Runs, max_f: float, name: str) -> list[str]:
    def share(by_year: Mask) -> str:
        cases = np.asarray(by_year.any(axis=0))
        return "" if cases.size == 1 else f" in {cases.sum():,} of {cases.size:,} runs"

    policy_years = slice(-len(runs.policy.years), None)
    missed = runs.quota_missed[policy_years]
    if missed.any():
        return [
            Caution(
                "quota_missed",
                f"The {name} could not be taken{share(missed)}, first in "
                f"{runs.policy.years[missed.any(axis=1)][0]:g}. The fleet then fishes at the highest "
                f"F (max_f), {max_f:g}, and lands less.",
            )
        ]
    heavy = runs.full_f[policy_years][runs.policy.by_quota] > _HEAVY_F
    if heavy.any():
        return [
            Caution(
                "quota_needs_heavy_f",
                f"The {name} needs an F above {_HEAVY_F}{share(heavy)}. If the fleet cannot fish so "
                "hard, lower the highest F (max_f).",
            )
        ]
    return []
