from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import Cohort, cohorts
from ...core.cohorts import SolvedCohort, doubleday, terminal_values, virtual_population
from ...core.doubt import codes
from ...core.sampling import NoSampling
from ...core.terms import Term
from ...files import CatchTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    marks,
    mpl,
    theme,
)
from .. import references

_SHOWN = Term(
    "shown",
    "Step shown",
    "",
    "The age or time whose iteration is drawn; or click the cohort. If blank, the highest F.",
)
_MOST_DRAWN = 12


def _time_span(widget: "CatchEquation") -> Span:
    times = widget.data.times if isinstance(widget.data, Cohort) else widget.data.ages
    return times[0], times[-1]


class CatchEquation(MethodWidget):
    """F and numbers down one cohort, found by iteration."""

    name = "catch_equation"
    title = "Solving the catch equation"
    function = cohorts.catch_equation
    headline = ("recruits", "mean_f", "most_iterations", "largest_error")
    sampling = NoSampling(
        "Each step rests on all the later catches, so none can be left out or drawn again."
    )
    suits = ("catch_at_age",)
    examples = (
        Example("anchoveta_cohort", m=0.2, terminal_f=0.2),
        Example("moroccan_sardine", m=0.2, terminal_f=0.2),
    )
    takes: ClassVar = {"catch_of_cohort": "data"}
    about = About(
        equations=(
            Equation(r"\dfrac{C}{N_{t+1}} = \dfrac{F}{Z}\,(e^{Z} - 1)", "Catch over survivors"),
            Equation(r"N_t = N_{t+1}\,e^{Z}", "Numbers a step before"),
        ),
        explanation=(
            "The equation of the catch C cannot be rearranged for fishing mortality F, which is "
            "also part of Z = F + M. But the square root of catch over survivors is nearly linear "
            "in F, whatever M is, so a straight line through two guesses lands close to the "
            "answer. The new estimate replaces the guess farther from it, and a few rounds are "
            "enough. The cohort's numbers N are carried back on the exact root. Rates are per "
            "time step of the data. Nothing is fitted, so there is no confidence band."
        ),
        assumptions=(
            "The catches are complete, in numbers, and all from one cohort.",
            "M and the F of the last catch are known.",
            "Fishing is spread evenly over each step.",
        ),
        bias=(
            "The stopping rule is absolute, so a very small F can be several percent out. From "
            "the guesses 0.3 and 1.3 the iteration can fail below F = 0.001 and above about 6.5."
        ),
        alternative="Newton's method on ln F, used here for the exact root, converges for any catch.",
        citations=(references.DOUBLEDAY_1975,),
    )

    data = TableInput(
        CatchTable(),
        "Catch of a cohort",
        "The successive total catches of one cohort, in numbers of fish (or thousands).",
    )
    terminal_f = Number(
        terminal_values.TERMINAL_F.but(help="F assumed for the last catch of the cohort.")
    )
    m = Numbers(virtual_population.M, per="age", labels=lambda widget: widget.data.age_names)
    fishing_complete = Flag(
        "Fishing complete", "Tick if hardly any fish of the cohort survive its last catch."
    )
    shown = Number(_SHOWN, default=None, span=_time_span, view=True, follows_data=True)
    first_guess = Number(doubleday.FIRST_GUESS, default=0.3)
    second_guess = Number(doubleday.SECOND_GUESS, default=1.3)
    stop_on = Choice(
        "Accuracy",
        {"ratio": "Ratio, to 0.0001", "root": "Root, to 0.00001"},
        "What must be met: catch over survivors (the HP 9821A program) or its root (the HP-65).",
    )
    plot = Choice(
        "Plot",
        {"iteration": "The iteration", "several_m": "Several M"},
        "The search for one F, or Doubleday's Figure 1: the curve that is searched, for M from 0 to 1.",
        view=True,
    )

    def panels(self) -> Panels:
        return Panels(columns=2)

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if panel != 1 or not isinstance(self.data, Cohort):
            return {}
        return {"shown": round(self.data.times[np.abs(self.data.times[:-1] - x).argmin()], 3)}

    def _step(self, solved: SolvedCohort) -> int:
        """The last catch has no iteration, so it is never the one shown."""
        if self.shown is None:
            return int(solved.stock.weighted_f[:-1].argmax())
        return int(np.abs(solved.data.times[:-1] - self.shown).argmin())

    def conclusion(self, solved: SolvedCohort) -> str:
        step, doubts = self._step(solved), set(codes(solved.warnings)) - {"iteration_failed"}
        where = f"At {'' if solved.data.calendar else 'age '}{solved.data.times[step]:g},"
        if (search := solved.searches.get(step)) is None:
            return f"{where} nothing was caught, so F is 0 and no iteration is needed."
        f = solved.stock.weighted_f[step]
        if not search.converged:
            found = f"the iteration does not converge; the exact F is {f:.3g}"
        else:
            rounds = "one round finds" if search.rounds == 1 else f"{search.rounds} rounds find"
            found = f"{rounds} the F of {f:.3g} that explains the catch"
        if doubts:
            return f"{where} {found}, but the survivors that it rests on are in doubt: see the warning."
        return f"{where} {found}, if M and the terminal F are right."

    def draw(self, axes: Any, solved: SolvedCohort) -> None:
        search, cohort = axes
        step, times, f = self._step(solved), solved.data.times, solved.stock.weighted_f
        f_label = f"Fishing mortality F ({self.unit(virtual_population.M)})"
        if self.plot == "several_m":
            _draw_for_several_m(search)
        else:
            self._draw_search(search, solved, step)
        search.set(xlabel=f_label, ylabel="Square root of catch over survivors")

        cohort.plot(times, f, "o-", color=theme.BLUE, markersize=4, linewidth=1.5, label="Exact F")
        cohort.plot(times[step], f[step], "o", color=theme.RED, markersize=12, fillstyle="none")
        cohort.set(xlabel="Year" if solved.data.calendar else "Age or period", ylabel=f_label)
        cohort.set_ylim(bottom=0)
        cohort.xaxis.set_major_locator(mpl.MaxNLocator(5, integer=True))
        numbers = marks.twin(cohort)
        numbers.plot(times, solved.stock.total_numbers, "--", color=theme.GREEN, label="Numbers")
        numbers.set_ylim(bottom=0)
        numbers.set_ylabel("Numbers (unit of the catch)")

    def _draw_search(self, axes: Axes, solved: SolvedCohort, step: int) -> None:
        m, target = solved.stock.m[step], np.sqrt(solved.ratio[step])
        search = solved.searches.get(step, doubleday.Iteration([], [], True))
        guesses, estimates = [self.first_guess, self.second_guess], search.estimates[:_MOST_DRAWN]
        right = 1.15 * max(*guesses, solved.stock.weighted_f[step])
        grid = right * np.linspace(0, 1, 60) ** 2
        curve = doubleday.root_of_ratio(grid, m)
        axes.plot(grid, curve, color=theme.INK, linewidth=1.5, label="Catch equation")
        axes.plot([0, right], [target] * 2, ":", color=theme.GREY, label="Observed")

        # Each line runs through its two points to the observed level, and then to the curve.
        x = np.array(
            [[*pair, f, f, np.nan] for pair, f in zip(search.pairs, estimates, strict=False)]
        ).reshape(-1, 5)
        y = doubleday.root_of_ratio(x, m)
        if len(x):
            slope = (y[:, 1] - y[:, 0]) / (x[:, 1] - x[:, 0])
            x[:, 2], y[:, 2] = x[:, 0] + (target - y[:, 0]) / slope, target
        axes.plot(
            x.ravel(),
            y.ravel(),
            "o-",
            color=theme.RED,
            linewidth=1,
            markersize=6,
            markevery=slice(3, None, 5),
            label="Iterations",
        )
        axes.plot(
            guesses, doubleday.root_of_ratio(guesses, m), "s", color=theme.ORANGE, label="Guesses"
        )
        axes.set(xlim=(0, right), ylim=(0, 1.05 * curve[-1]))


def _draw_for_several_m(axes: Axes) -> None:
    f = doubleday.FIGURE_HIGHEST_F * np.linspace(0, 1, 60) ** 2
    for m in doubleday.FIGURE_M:
        curve, colour = doubleday.root_of_ratio(f, m), mpl.colormaps[theme.SEQUENTIAL](0.8 * m)
        axes.plot(f, curve, color=colour, linewidth=1.5)
        axes.text(f[-1], curve[-1], f" M = {m:g}", va="center")
    axes.set_xlim(0, 1.3 * f[-1])
    axes.set_ylim(bottom=0)
