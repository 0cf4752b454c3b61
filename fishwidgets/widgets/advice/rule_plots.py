"""The plots of a harvest rule's many futures."""

from typing import Any

import numpy as np

from ...core.advice import RuleTrial
from ...core.advice.closed_loop import RULES
from ...core.arrays import Floats
from ...ui import Axes, marks, mpl, theme

RULE_COLOURS = dict(zip(RULES, (theme.GREEN, theme.RED, theme.PURPLE, theme.ORANGE), strict=True))
_RULE_MARKERS = dict(zip(RULES, "os^D", strict=True))
_SINGLE_RUNS = 3


def draw_futures(axes: Any, trial: RuleTrial) -> None:
    stock, catch, compared = axes
    history = trial.history
    _draw_fan(stock, history.stock_fan, history.stock)
    _draw_fan(catch, history.catch_fan, history.catch)
    ends = [1, len(history.stock)]
    stock.plot(ends, [history.limit, history.limit], ":", color=theme.INK, label="Limit")
    for rule, other in trial.histories.items():
        compared.plot(
            100 * other.risk,
            other.catch.mean(),
            _RULE_MARKERS[rule],
            color=RULE_COLOURS[rule],
            markersize=10,
            label=RULES[rule],
        )
    ring: dict[str, Any] = {"markersize": 19, "markerfacecolor": "none", "color": theme.INK}
    compared.plot(100 * history.risk, history.catch.mean(), "o", **ring)
    compared.set(xlim=(-10, 110), xlabel="Runs below limit (%)")
    compared.set_ylim(0, 1.15 * max(run.catch.mean() for run in trial.histories.values()) or 1)
    for panel in (stock, catch):
        panel.set_ylim(bottom=0)


def _draw_fan(axes: Axes, fan: Floats, runs: Floats) -> None:
    years = np.arange(1.0, len(runs) + 1)
    if runs.shape[1] > 1:
        for edge, alpha, label in ((0, 0.25, "95% of runs"), (1, 0.5, "50% of runs")):
            band = [marks.outline(years, fan[edge], fan[-1 - edge])]
            axes.add_collection(
                mpl.PolyCollection(band, color=theme.SKY, alpha=alpha, linewidth=0, label=label),
                autolim=False,
            )
        axes.update_datalim([(1, fan.min()), (1, fan.max())])
        single = runs[:, :_SINGLE_RUNS].T
        x = np.tile(np.append(years, np.nan), len(single))
        y = np.column_stack([single, np.full(len(single), np.nan)]).ravel()
        axes.plot(x, y, color=theme.GREY, linewidth=0.8, label="Single runs")
    axes.plot(years, fan[2], color=theme.BLUE, label="Median")
    axes.set_xlabel("Year")
