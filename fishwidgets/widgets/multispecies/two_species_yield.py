from typing import Any

import numpy as np

from ...analysis.declarations import Changes
from ...core import multispecies
from ...core.multispecies import JointYield
from ...core.multispecies import joint_yield as terms
from ...core.sampling import NoSampling
from ...ui import About, Axes, Equation, Example, MethodWidget, Number, Panels, marks, theme
from .. import references

_POINT: dict[str, Any] = {"linestyle": "none", "markeredgecolor": "white", "zorder": 3}


class TwoSpeciesYield(MethodWidget):
    """The joint yield of two species that affect each other."""

    name = "two_species_yield"
    title = "Two-species yield"
    function = multispecies.two_species_yield
    headline = ("msy", "f_p_msy", "f_q_msy", "ratio_msy", "yield_total")
    sampling = NoSampling()
    suits = ("parameters",)
    examples = (
        Example("pope_predator_prey", a=200, b=100, c1=-25, d=100, e=50, c2=25, f_p=0.8, f_q=0.8),
        Example("pope_mutualism", a=100, b=50, c1=10, d=50, e=25, c2=25),
    )
    about = About(
        equations=(
            Equation(r"Y_P = a F_P - b F_P^2 + c_1 F_P F_Q", "Yield of species P"),
            Equation(r"Y_Q = d F_Q - e F_Q^2 + c_2 F_P F_Q", "Yield of species Q"),
        ),
        explanation=(
            "Each species has a parabola of yield Y against its fishing mortality F. Its unfished "
            "stock (a or d) falls with its own F (by b or e), and rises or falls with the F on "
            "the other (by c₁ or c₂). A gear that catches both fixes the ratio of their F, and so "
            "moves along one straight line through the contours. Yield along any such line is a "
            "parabola, but only one line passes through the maximum sustainable yield (MSY) of "
            "the two. The plot is blank where a species would be fished out, since the equations "
            "do not hold there. Nothing is fitted, so there is no confidence band."
        ),
        assumptions=(
            "Both stocks are in equilibrium, and their biomass is linear in each F.",
            "A tonne of one species is worth as much as a tonne of the other.",
        ),
        bias=(
            "The six constants can hardly be estimated, so the model shows how interactions work "
            "and does not assess a stock. The system's MSY may overfish the weaker species."
        ),
        alternative="Thompson and Bell's method handles several species and fleets from data.",
        citations=(
            f"{references.PAULY_1984} Chapter 12, program FB 30.",
            references.POPE_1979,
            references.THOMPSON_BELL_1934,
        ),
    )

    c1 = Number(terms.C1, span=(-100, 100))
    c2 = Number(terms.C2, span=(-100, 100))
    a = Number(terms.A)
    b = Number(terms.B)
    d = Number(terms.D)
    e = Number(terms.E)
    f_p = Number(terms.F_P, default=None, stock=True)
    f_q = Number(terms.F_Q, default=None, stock=True)
    f_ratio = Number(terms.F_RATIO, default=None)

    def conclusion(self, model: JointYield) -> str:
        if model.msy is None:
            return (
                "These constants give no top yield that keeps both species, so they are no guide."
            )
        if not (model.f_p_msy and model.f_q_msy):
            return f"Total yield is highest if species {'Q' if model.f_p_msy else 'P'} is not fished at all."
        if model.ratio_msy is None:
            return "A gear that fishes the two in this ratio wipes out one species before total yield peaks."
        share = model.ratio_msy / model.msy
        if share > 0.995:
            return (
                "A gear that fishes the two species in this ratio can reach their top joint yield."
            )
        return (
            f"A gear that fishes the two species in this ratio gets at most {share:.0%} of their top "
            "joint yield, for as long as both last."
        )

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(1.15, 1))

    def draw(self, axes: Any, model: JointYield) -> None:
        self._draw_isopleths(axes[0], model)
        self._draw_ratio(axes[1], model)

    def _draw_isopleths(self, axes: Axes, model: JointYield) -> None:
        f = np.linspace(0, model.reach, 101)
        total = model.surface.yields(*np.meshgrid(f, f)).sum(axis=0)
        if (highest := np.nanmax(total)) > 0:
            marks.isopleths(axes, f, f, 100 * total / highest)
        marks.colour_scale(axes, 0, 100, "% of the highest yield")
        end = model.reach / max(model.f_ratio, 1)
        axes.plot([0, end], [0, end * model.f_ratio], color=theme.RED, label="Fixed ratio")
        if model.f_p_msy is not None and model.f_q_msy is not None:
            axes.plot(
                model.f_p_msy,
                model.f_q_msy,
                "*",
                color=theme.INK,
                ms=17,
                label="Top yield, MSY",
                **_POINT,
            )
        if self.f_p is not None and self.f_q is not None:
            axes.plot(self.f_p, self.f_q, "o", color=theme.RED, ms=10, label="F entered", **_POINT)
        axes.set(xlim=(0, model.reach), ylim=(0, model.reach))
        axes.set(xlabel=self.label(terms.F_P), ylabel=self.label(terms.F_Q))

    def _draw_ratio(self, axes: Axes, model: JointYield) -> None:
        f_p, (p, q) = model.along_ratio(301)
        axes.plot(f_p, p + q, color=theme.RED)
        axes.plot(f_p, p, "--", color=theme.BLUE, label="Species P")
        axes.plot(f_p, q, "-.", color=theme.GREEN, label="Species Q")
        if model.msy is not None:
            axes.plot(
                f_p[[0, -1]],
                [model.msy] * 2,
                ":",
                color=theme.INK,
                lw=1.5,
                label="Level of top yield",
            )
        axes.set(xlim=(0, model.reach), xlabel=self.label(terms.F_P))
        axes.set_ylim(bottom=0)
        axes.set_ylabel("Yield along the fixed ratio")

    def readout(self, panel: int, x: float, y: float) -> str:
        f_q = x * self.result.f_ratio if panel else y
        p, q = self.result.surface.yields(x, f_q)
        found = "a species is fished out" if np.isnan(p) else f"{p:.4g} + {q:.4g} = {p + q:.4g}"
        return f"F {x:.2f} on P, {f_q:.2f} on Q: {found}"

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        """Adopt the two F of a point on the isopleths, and their ratio."""
        return {} if panel else {"f_p": round(x, 2), "f_q": round(y, 2), "f_ratio": None}
