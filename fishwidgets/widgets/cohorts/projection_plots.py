"""The plots of a projection with random recruitment."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.cohorts import ProjectedStock
from ...core.cohorts.forward_calculation import Runs
from ...ui import Axes, mpl, theme


def draw_fans(axes: Axes, result: ProjectedStock, fan_of: Callable[[Runs], Floats]) -> None:
    years, (lowest, low, median, high, highest) = result.calendar, fan_of(result.main)
    random = result.main.stock.shape[1] > 1
    if random:
        outline = np.r_[years, years[::-1]]
        for bottom, top, alpha, label in (
            (lowest, highest, 0.25, "90% of runs"),
            (low, high, 0.55, "50% of runs"),
        ):
            # About twice as quick as Axes.fill.
            band = [np.column_stack([outline, np.r_[bottom, top[::-1]]])]
            axes.add_collection(
                mpl.PolyCollection(band, color=theme.SKY, alpha=alpha, linewidth=0, label=label),
                autolim=False,
            )
        axes.update_datalim([(years[0], lowest.min()), (years[-1], highest.max())])
    axes.plot(years, median, color=theme.BLUE, label="Median" if random else "Policy")
    if result.other is not None:
        lowest, _, median, _, highest = fan_of(result.other)
        axes.plot(years, median, color=theme.RED, label="Other policy")
        if random:
            edges = np.r_[years, np.nan, years], np.r_[lowest, np.nan, highest]
            axes.plot(*edges, "--", color=theme.RED, linewidth=1, label="90% of its runs")
    axes.set_ylim(bottom=0)


def draw_chances(axes: Axes, result: ProjectedStock) -> None:
    for runs, colour, suffix in (
        (result.main, theme.BLUE, ""),
        (result.other, theme.RED, ", other"),
    ):
        if runs is None:
            continue
        style: dict[str, Any] = {"color": colour, "markersize": 5, "linewidth": 1.5}
        if (below := result.below_limit(runs)) is not None:
            axes.plot(result.calendar, below, "o-", label=f"Below limit{suffix}", **style)
        if runs.policy.by_quota.any():
            missed = runs.quota_missed.mean(axis=1)
            axes.plot(result.calendar, missed, "x:", label=f"Quota fails{suffix}", **style)
    if not axes.lines:
        axes.text(0.5, 0.5, "Set a stock limit or a quota", ha="center", transform=axes.transAxes)
        axes.set_xlim(result.calendar[0], result.calendar[-1])
    axes.set(ylim=(-0.03, 1.03), ylabel="Share of runs")
