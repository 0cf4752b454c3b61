"""Carrying a stock forward under a policy, for all runs at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask
from ..baranov import fraction_caught, mean_survival
from ..errors import InputError
from ..progress import report_progress
from .curve_recruits import RecruitCurve
from .policies import Policy
from .starting_stock import StartingStock

PERCENTILES = (5, 25, 50, 75, 95)
_HIGHEST_KNOWN_F = 20


@dataclass(frozen=True)
class Runs:
    """`n`, `n_sd`, `catch` and `f` are by year and age, over the runs. The rest is by year and run.

    `stock` and `landed` are in the terms of StartingStock's `stock_weight` and `catch_weight`.
    """

    policy: Policy
    n: Floats
    n_sd: Floats
    catch: Floats
    f: Floats
    total_numbers: Floats
    total_catch: Floats
    stock: Floats
    landed: Floats
    full_f: Floats
    quota_missed: Mask
    recruits: Floats | None = None

    @cached_property
    def stock_fan(self) -> Floats:
        return _fan(self.stock)

    @cached_property
    def landed_fan(self) -> Floats:
        return _fan(self.landed)

    @cached_property
    def f_fan(self) -> Floats:
        return _fan(self.full_f)


def _fan(values: Floats) -> Floats:
    """A row for each of PERCENTILES. Sorting first is quicker than the selection it saves."""
    return np.percentile(np.sort(values, axis=1), PERCENTILES, axis=1)


def spread(values: Floats) -> Floats:
    """Standard deviation over the runs, which are the last axis; exactly 0 if they are alike."""
    return (values - values[..., :1]).std(axis=-1, ddof=int(values.shape[-1] > 1))


def f_for_catch(
    available: Floats, wanted: Floats, selection: Floats, m: Floats, max_f: float
) -> tuple[Floats, Mask]:
    """For each column of `available` (by age), the full F that takes its `wanted` catch.

    Also where that needs more than `max_f`, which is then the F.
    """
    missed = fraction_caught(max_f * selection, m) @ available < wanted
    f = np.where(missed, max_f, 0.0)
    # Catch is concave in F, so Newton's method climbs to the root from below and cannot overshoot.
    open_ = np.flatnonzero(~missed & (wanted > 0))
    exposed = selection[:, None] * available[:, open_]
    f[open_] = wanted[open_] / (mean_survival(m) @ exposed)
    while open_.size:
        at_age = selection[:, None] * f[open_]
        z = at_age + m[:, None]
        mean = mean_survival(z)
        shortfall = wanted[open_] - f[open_] * np.einsum("ar,ar->r", exposed, mean)
        slope = np.einsum("ar,ar->r", exposed, mean + at_age * ((1 - mean) / z - mean))
        step = np.maximum(shortfall / slope, 0)
        f[open_] = np.minimum(f[open_] + step, max_f)
        # The error left is about the square of the last step.
        moving = (step > 1e-6 * f[open_]) & (f[open_] < max_f)
        if not moving.all():
            open_, exposed = open_[moving], exposed[:, moving]
    return f, missed


def _known_f(stock: StartingStock, catch: Floats) -> Floats:
    every_age = np.ones(len(catch))
    f, missed = f_for_catch(np.diag(stock.numbers), catch, every_age, stock.m, _HIGHEST_KNOWN_F)
    if missed.any():
        i = missed.argmax()
        raise InputError(
            f"The catch at age {stock.ages[i]:g} ({catch[i]:g} of {stock.numbers[i]:g} fish) leaves "
            f"too few for natural deaths, even with F = {_HIGHEST_KNOWN_F}. Check catch and numbers."
        )
    return f


def carry_forward(
    stock: StartingStock,
    policy: Policy,
    recruits: Floats,
    max_f: float,
    curve: RecruitCurve | None = None,
    spawning_time: float = 0.0,
) -> Runs:
    """`recruits` has a row for each year after the first, and a column per run.

    With a `curve`, they are the factors by which recruits differ from it.
    """
    years, runs = len(recruits) + 1, recruits.shape[1]
    mean_n, n_sd, mean_catch, mean_f = np.empty((4, years, len(stock.ages)))
    total_numbers, total_catch, size, landed, full_f = np.empty((5, years, runs))
    missed = np.zeros((years, runs), dtype=bool)
    n, m = np.repeat(stock.numbers[:, None], runs, axis=1), stock.m[:, None]
    entering = np.empty((years - 1, runs))

    def fishing(year: int, n: Floats) -> Floats:
        # A first year whose catch is known comes before the years of the policy.
        rule = year if stock.catch is None else year - 1
        if stock.catch is not None and year == 0:
            return _known_f(stock, stock.catch)[:, None]
        if policy.by_quota[rule]:
            available, quota = stock.catch_weight[:, None] * n, np.full(runs, policy.amount[rule])
            needed, missed[year] = f_for_catch(available, quota, stock.selection, stock.m, max_f)
            return stock.selection[:, None] * needed
        return stock.selection[:, None] * policy.amount[rule]

    def at_spawning(n: Floats, f: Floats) -> Floats:
        return stock.stock_weight @ (n * np.exp(-spawning_time * (f + m)) if spawning_time else n)

    for year in range(years):
        report_progress(year / years)
        if year and curve is not None:
            n[0] = curve.median(size[max(year - max(curve.lag, 1), 0)]) * recruits[year - 1]
            if curve.lag == 0:
                # Age 0 comes of this year's spawners, whose F it may itself affect under a quota.
                n[0] = curve.median(at_spawning(n, fishing(year, n))) * recruits[year - 1]
        if year:
            entering[year - 1] = n[0]
        f = fishing(year, n)
        catch = n * fraction_caught(f, m)

        mean_n[year], n_sd[year] = n.mean(axis=1), spread(n)
        mean_catch[year], mean_f[year] = catch.mean(axis=1), f.mean(axis=1)
        total_numbers[year], total_catch[year] = n.sum(axis=0), catch.sum(axis=0)
        size[year], landed[year] = at_spawning(n, f), stock.catch_weight @ catch
        full_f[year] = f.max(axis=0)

        if year < years - 1:
            survivors = n * np.exp(-f - m)
            n = np.vstack([recruits[year], survivors[:-1]])
            if stock.plus_group:
                n[-1] += survivors[-1]
    return Runs(
        policy,
        mean_n,
        n_sd,
        mean_catch,
        mean_f,
        total_numbers,
        total_catch,
        size,
        landed,
        full_f,
        missed,
        entering,
    )
