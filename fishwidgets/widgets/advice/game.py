"""What the player of the quota game sees and is told."""

from typing import Any

import numpy as np

from ...core.advice import RuleTrial
from ...core.advice.closed_loop import RULES
from ...files.display import readable
from ...ui import Axes, marks, mpl, theme
from .rule_plots import RULE_COLOURS

_PLAYERS = {"manual": "You", **RULES}
_PLACES = ("first", "second", "third", "fourth", "fifth")
_TREND = 0.15


def largest_offer(trial: RuleTrial) -> float:
    """The top of the quota slider and of the catch plot: well above any lasting catch."""
    population = trial.fishery.population
    return float(f"{max(0.1 * population.unfished, 2.7 * population.best.catch):.1g}")


def news(trial: RuleTrial, game_years: int) -> str:
    history, played = trial.history, len(trial.history.catch)
    if not played:
        return (
            f"You run this fishery for {game_years} years, and score all that you land plus the "
            "fish that you leave. The survey is a rough guide. Set a quota, and go fishing."
        )
    landed, seen = readable(round(history.catch[-1, 0], 6)), history.seen[:, 0]
    if history.cut[-1, 0]:
        fleet = f"The boats searched everywhere and found only {landed}!"
    elif history.quota[-1, 0] == 0:
        fleet = "The boats stayed in port."
    else:
        fleet = f"The boats landed {landed}."
    change = seen[-1] / max(seen[-2], 1e-300) - 1
    if seen[-1] < history.limit:
        survey = "The survey is in the danger zone."
    elif change < -_TREND:
        survey = f"The survey is down {-change:.0%}: a real fall, or a poor survey?"
    elif change > _TREND:
        survey = f"The survey is up {change:.0%}: more fish, or a lucky survey?"
    else:
        survey = "The survey has hardly moved."
    year = "Last year!" if played + 1 == game_years else f"Year {played + 1} of {game_years}."
    return f"{year} {fleet} {survey}"


def verdict(trial: RuleTrial) -> str:
    history = trial.history
    rivals = {rule: run.score for rule, run in trial.histories.items() if rule != "manual"}
    ahead = sum(score > history.score * (1 + 1e-9) for score in rivals.values())
    best = max(rivals, key=lambda rule: rivals[rule])
    place = f"You came {_PLACES[ahead]} of {len(rivals) + 1}" if ahead else "You won"
    if history.stock[-1, 0] < history.limit / 4:
        stock = "The stock has collapsed."
    elif low := int(history.below_limit.sum()):
        stock = f"The stock was below its limit in {low} of {len(history.catch)} years."
    else:
        stock = "The stock never fell below its limit."
    return (
        f"{place}, with {readable(history.score)}. With the same luck the best rule, "
        f"{RULES[best].lower()}, scored {readable(rivals[best])}. {stock}"
    )


def draw_play(axes: Any, trial: RuleTrial, game_years: int, next_quota: float) -> None:
    stock, catch = axes
    history = trial.history
    years = np.arange(1.0, len(history.seen) + 1)
    stock.plot(years, history.seen[:, 0], "o-", color=theme.BLUE, linewidth=1, label="Survey")
    edges = np.array([[0], [game_years + 1], [0], [history.limit]], dtype=float)
    marks.rectangles(stock, *edges, color=theme.RED, alpha=0.15, label="Danger zone")
    stock.set_ylim(0, max(trial.fishery.population.unfished, 1.08 * history.seen.max()))
    if len(history.catch):
        marks.bars(catch, years[:-1], history.catch[:, 0], 0.8, color=theme.SKY, label="Landed")
        catch.plot(years[:-1], history.quota[:, 0], "_", color=theme.INK, label="Quota")
    marks.bars(catch, years[-1:], [next_quota], 0.8, color=theme.ORANGE, label="Next quota")
    highest = max(next_quota, history.catch.max(initial=0), history.quota.max(initial=0))
    catch.set_ylim(0, max(largest_offer(trial), 1.08 * highest))
    catch.set_title("Or click your quota here", fontweight="normal")
    for panel in axes:
        panel.set(xlim=(0, game_years + 1), xlabel="Year")
        panel.xaxis.set_major_locator(mpl.MaxNLocator(5, integer=True))


def draw_ending(axes: Any, trial: RuleTrial) -> None:
    stock, scores = axes
    history = trial.history
    years = np.arange(1.0, len(history.stock) + 1)
    stock.plot(years, history.stock[:, 0], color=theme.BLUE, linewidth=3.5, label="Your true stock")
    stock.plot(
        years, history.seen[:, 0], "o", color=theme.BLUE, markerfacecolor="white", label="Survey"
    )
    for rule, run in trial.histories.items():
        if rule != "manual":
            colour = RULE_COLOURS[rule]
            stock.plot(years, run.stock[:, 0], color=colour, linewidth=1.2, label=RULES[rule])
    stock.plot(years[[0, -1]], [history.limit, history.limit], ":", color=theme.INK, label="Limit")
    stock.set_ylim(bottom=0)
    stock.set_xlabel("Year")
    stock.xaxis.set_major_locator(mpl.MaxNLocator(5, integer=True))
    _draw_scores(scores, trial)


def _draw_scores(axes: Axes, trial: RuleTrial) -> None:
    ranked = sorted(trial.histories.items(), key=lambda pair: pair[1].score)
    for place, (rule, run) in enumerate(ranked):
        colour, landed = RULE_COLOURS.get(rule, theme.BLUE), run.catch.sum()
        for left, right, alpha in ((0, landed, 1), (landed, run.score, 0.35)):
            edges = np.array([[left], [right], [place - 0.35], [place + 0.35]])
            marks.rectangles(axes, *edges, color=colour, alpha=alpha)
        axes.text(run.score, place, f" {readable(run.score)}", va="center")
    marks.ticks(axes.yaxis, range(len(ranked)), [_PLAYERS[rule] for rule, _ in ranked])
    axes.set(
        xlim=(0, 1.3 * ranked[-1][1].score or 1),
        ylim=(-0.6, len(ranked) - 0.4),
        xlabel="Landed + left (pale)",
    )
