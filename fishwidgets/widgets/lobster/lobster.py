import math
from typing import Any

import numpy as np

from ...core import glossary, lobster
from ...core.lobster import PolicyComparison, fishery, market, policy
from ...core.terms import Term
from ...files.display import readable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    marks,
    mpl,
    theme,
)
from .. import references
from .fishery import ASSUMPTIONS, BIAS, CULL_SPAN, FUNDY, FisheryWidget

_SHOWN_YEAR = Term(
    "", "Year shown", "", "The year of the size structure.", at_least=1, whole=True, span=(1, 20)
)
_OLD: dict[str, Any] = {"color": theme.INK, "linestyle": "--", "lw": 1.4, "label": "Present rule"}
_NEW: dict[str, Any] = {"color": theme.BLUE, "label": "New rule"}
_CLASS_LABELS = ("Male", "Immature", "Mature", "Berried")


def _by_year(term: Term, **options: Any) -> Numbers:
    def years(widget: Any) -> list[str]:
        return [str(year + 1) for year in range(int(np.clip(widget.horizon, 1, 100)))]

    return Numbers(term, per="year", labels=years, **options)


class _Rules(MethodWidget):
    cull_size = _by_year(fishery.CULL_SIZE, span=(81, 110))
    old_cull_size = Number(fishery.OLD_CULL_SIZE, span=CULL_SPAN)
    exploitation = _by_year(fishery.EXPLOITATION)
    old_exploitation = Number(fishery.OLD_EXPLOITATION, default=None)
    discount_rate = Number(market.DISCOUNT_RATE, default=0.1)
    phase_years = Number(policy.PHASE_YEARS, default=1, more=True)
    recruitment = _by_year(policy.RECRUITMENT, default=1.0, more=True)
    recruitment_trend = Number(policy.TREND, default=0.0, more=True)
    recruitment_cv = Number(policy.VARIATION, default=0.0, more=True)
    seed = Number(glossary.SEED, default=1, more=True, when=lambda w: w.recruitment_cv > 0)
    table_year = Number(policy.TABLE_YEAR, default=None, more=True)


class Lobster(FisheryWidget, _Rules):
    """What a new minimum size costs at first, and when it pays back."""

    name = "lobster"
    title = "Lobster: a change of rule"
    function = lobster.lobster
    headline = (
        "first_year_percent",
        "recovery_year",
        "break_even_year",
        "gain_percent",
        "present_value",
    )
    examples = (
        Example(
            "lobster_lfa34",
            area="34",
            old_cull_size=81,
            cull_size=85,
            exploitation=0.83,
            grades="lobster_grades",
        ),
        Example("lobster_fundy", **FUNDY, cull_size=82, horizon=6),
        Example(
            "lobster_lfa27",
            area="27",
            old_cull_size=70,
            cull_size=76,
            exploitation=0.62,
            grades="lobster_grades",
            size_exploitation="lobster_lfa27_rates",
        ),
    )
    about = About(
        equations=(
            Equation(r"F = -\ln(1 - A)", "Fishing mortality, from exploitation"),
            Equation(r"Z = F + M\,s / 365", "Total mortality in a season of s days"),
            Equation(r"C = N\,\dfrac{F}{Z}\,(1 - e^{-Z})", "Catch"),
            Equation(r"N_{t+1} = N_t\,e^{-F - M}", "Survivors"),
            Equation(r"V = \sum_t R_t\,/\,(1 + d)^{t - 1}", "Present value"),
        ),
        explanation=(
            "The numbers N are followed by age, millimetre of carapace length and class. Each "
            "year recruits arrive, the season takes the share A of those of legal size that carry "
            "no eggs, natural mortality M takes others, and some survivors moult. Mature females "
            "are berried (carry eggs) every other year. The same stock is run under the present "
            "rule and the new one. Landings are priced by grade, and each year's revenue R is "
            "discounted at the rate d. Totals are for the recruits entered, so the percentages "
            "are what carry over to a real fishery. Nothing is fitted, so there is no confidence "
            "band."
        ),
        assumptions=ASSUMPTIONS,
        bias=BIAS,
        alternative="Yield per recruit gives the long run alone, for animals that grow smoothly.",
        citations=(references.SHOTTON_1989,),
    )

    plot = Choice(
        "Plot",
        {"payback": "Loss and payback", "grades": "Grades", "stock": "Sizes and eggs"},
        "Revenue against the present rule's; landings and revenue by grade; or the stock itself.",
        view=True,
    )
    shown_year = Number(_SHOWN_YEAR, default=5, view=True, when=lambda w: w.plot == "stock")

    def is_slow(self) -> bool:
        return self._cells() > 2e6

    def conclusion(self, run: PolicyComparison) -> str:
        if not run.difference.any():
            return "The two rules earn the same in every year."
        amount = (
            readable(abs(run.gain)) if run.gain_percent is None else f"{abs(run.gain_percent):.3g}%"
        )
        worth = f"over {len(run.year)} years the new rule {'gains' if run.gain >= 0 else 'loses'} {amount}"
        if run.warnings:
            return f"In present value, {worth}, but that is in doubt: see the warning."
        return f"{_course(run)}; {worth}."

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, run: PolicyComparison) -> None:
        views = {"payback": self._payback, "grades": self._grades, "stock": self._stock}
        views[self.plot](axes[0], axes[1], run)
        for panel in axes[self.plot == "stock" :]:
            panel.set(xlim=(0.4, len(run.year) + 0.6), xlabel="Year of the new rule")
            panel.xaxis.set_major_locator(mpl.MaxNLocator(6, integer=True, min_n_ticks=1))

    def _payback(self, yearly: Axes, total: Axes, run: PolicyComparison) -> None:
        edges = np.repeat(run.year, 2) + np.tile([-0.5, 0.5], len(run.year))
        old, new = run.old.revenue.repeat(2), run.new.revenue.repeat(2)
        to_date = run.cumulative_gain.repeat(2)
        for axes, base, values in ((yearly, old, new), (total, 0 * old, to_date)):
            axes.plot(edges, values, **_NEW)
            for side, colour, label in (
                (np.minimum, theme.RED, "Loss"),
                (np.maximum, theme.SKY, "Gain"),
            ):
                outline = marks.outline(edges, side(base, values), base)
                axes.add_artist(mpl.Polygon(outline, color=colour, lw=0, label=label))
        yearly.plot(edges, old, **_OLD)
        total.plot(
            run.break_even_year or np.nan, 0, "D", color=theme.INK, zorder=3, label="Break-even"
        )
        yearly.set_ylim(0, _rung(1.05 * new.max(), 1.75 * old.max(), 1.5))
        above, below = (
            _rung(1.05 * extent, run.old_present_value / 120, 4)
            for extent in (to_date.max(), -to_date.min())
        )
        total.set_ylim(-max(below, above / 4), max(above, below / 4))
        yearly.set_ylabel("Revenue in the year")
        total.set_ylabel("Discounted gain to date")

    def _grades(self, landed: Axes, earned: Axes, run: PolicyComparison) -> None:
        for axes, new, old, label in zip(
            (landed, earned),
            run.by_grade(run.new),
            run.by_grade(run.old),
            ("Landings (kg)", "Revenue"),
            strict=True,
        ):
            sold = new.any(axis=0) | old.any(axis=0)
            _stack(axes, run.year, new.T, run.market.grades, sold, 0.8)
            axes.plot(run.year, old.sum(axis=1), **_OLD)
            axes.set_ylabel(label)

    def _stock(self, sizes: Axes, berried: Axes, run: PolicyComparison) -> None:
        year, lengths = int(np.clip(self.shown_year, 1, len(run.year))), run.fishery.life.sizes
        numbers = run.new.numbers[year - 1].sum(axis=1)
        _stack(sizes, lengths, numbers, _CLASS_LABELS, np.full(len(numbers), True), 1)
        old = run.old.numbers[year - 1].sum(axis=(0, 1))
        sizes.plot(lengths, old, drawstyle="steps-mid", **_OLD)
        sizes.text(0.98, 0.95, f"Year {year}", ha="right", transform=sizes.transAxes)
        sizes.set(xlabel="Carapace length (mm)", ylabel="Animals at the opening")
        berried.plot(run.year, run.new.berried, ".-", color=theme.PURPLE, label="New rule")
        berried.plot(run.year, run.old.berried, **_OLD)
        berried.set_ylim(bottom=0)
        berried.set_ylabel("Berried (egg-bearing) females")


def _course(run: PolicyComparison) -> str:
    worst = int(run.difference.argmin())
    if run.difference[worst] >= 0:
        return "Revenue is no lower in any year"
    loss = -100 * run.difference[worst] / run.old.revenue[worst]
    dip = f"Revenue is{', at worst,' if worst else ''} {loss:.3g}% lower in year {worst + 1}"
    if run.recovery_year is None:
        return f"{dip} and is not back at the horizon" if worst + 1 < len(run.year) else dip
    if run.break_even_year is None:
        return f"{dip} and is back in year {run.recovery_year}, but the loss is not repaid"
    if run.break_even_year == 1:
        return dip
    return (
        f"{dip}, is back in year {run.recovery_year}, and has repaid the loss by year "
        f"{run.break_even_year}"
    )


def _rung(value: float, lowest: float, factor: float) -> float:
    """An axis limit from a coarse ladder: the gain grows manyfold within a few millimetres."""
    lowest = lowest or abs(value) or 1
    return lowest * factor ** math.ceil(math.log(max(value / lowest, 1), factor))


def _stack(axes: Axes, x: Any, layers: Any, labels: Any, shown: Any, width: float) -> None:
    tops = np.cumsum(layers, axis=0)
    for i in np.flatnonzero(shown):
        colour = theme.COLOURS[i % len(theme.COLOURS)]
        marks.bars(
            axes, x, tops[i], width, color=colour, label=labels[i], zorder=1 - i / len(tops) / 4
        )
