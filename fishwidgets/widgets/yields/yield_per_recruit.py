from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import yields
from ...core.sampling import NoSampling
from ...core.yields import YieldCurve, beverton_holt, per_recruit
from ...ui import About, Axes, Choice, Equation, Example, MethodWidget, Number, Panels, marks, theme
from .. import references
from . import conclusions
from .per_recruit_plot import F_LABEL, describe, draw_curves


def _ages(lifetimes: float) -> Callable[["YieldPerRecruit"], Span]:
    """A span from t₀, in multiples of the mean unfished life 1/M."""

    def span(widget: "YieldPerRecruit") -> Span:
        start = widget.t0 if terms.T0.allows(widget.t0) else 0
        m = widget.m if per_recruit.M.allows(widget.m) else 1
        return start, start + lifetimes / m

    return span


class YieldPerRecruit(MethodWidget):
    """Beverton and Holt's yield against F and age at first capture."""

    name = "yield_per_recruit"
    title = "Yield per recruit"
    function = yields.yield_per_recruit
    headline = ("f_max", "f_01", "max_yield", "yield_per_recruit", "biomass_ratio", "share_above")
    sampling = NoSampling()
    suits = ("parameters",)
    examples = (
        Example("threadfin_yield", winf=210, k=0.42, t0=-0.41, m=1.73, age_at_capture=0.26),
        Example(
            "slipmouth_yield",
            winf=64,
            k=1,
            t0=-0.2,
            m=2,
            age_at_capture=0.2,
            age_at_recruitment=0.2,
            f=1,
        ),
        Example(
            "snapper_yield",
            winf=12226,
            k=0.154,
            t0=-0.67,
            m=0.33,
            age_at_capture=2,
            last_age=10,
            f=1,
        ),
        Example(
            "tuna_yield",
            winf=85.95,
            k=0.582,
            t0=-2.035,
            m=0.3,
            age_at_capture=2.39,
            age_at_recruitment=2.39,
            b=3.3,
            surface_factor=0.47,
            f=0.1,
        ),
    )
    takes: ClassVar = {name: name for name in ("winf", "k", "t0", "b", "surface_factor", "m", "f")}
    about = About(
        equations=(
            Equation(
                r"Y/R = F\,e^{-M(t_c - t_r)} \int_{t_c} W_t\,e^{-Z(t - t_c)}\,dt",
                "Yield per recruit",
            ),
            Equation(r"W_t = W_\infty\,(1 - e^{-r(t - t_0)})^{b/D}", "Weight at age"),
            Equation(r"r = K D", "Weight rate, as for length"),
            Equation(r"r = 3 K D / b", "Pauly's weight rate"),
        ),
        explanation=(
            "Recruits R are counted at age t_{r}, and fished at the rate F from age t_{c} to the "
            "last age; Z is F plus natural mortality M. For the usual weight exponent b = 3 and "
            "surface factor D = 1, the integral is Beverton and Holt's sum of four terms. At F0.1 "
            "the slope of yield Y against F has fallen to a tenth of its first value. FiSAT's "
            "E0.1 takes that slope against E, and is a different, higher point. The curves are "
            "calculated, not fitted, so they have no confidence band."
        ),
        assumptions=(
            "The stock is in a steady state, and recruitment does not depend on spawners.",
            "The gear keeps no fish below the age at capture, and all above it.",
            "M is the same at all ages.",
        ),
        bias=(
            "The model cannot show recruitment overfishing. For small, short-lived fish Fmax is "
            "very high or absent, and unsafe as a target."
        ),
        alternative="Yield by age, with maturity, gives the F that keeps a chosen share of spawners.",
        citations=(
            f"{references.PAULY_1984} Chapter 8, programs FB 21 to FB 23.",
            references.BEVERTON_HOLT_1957,
            references.JONES_1957,
            references.GAYANILO_2005,
        ),
    )

    age_at_capture = Number(beverton_holt.AGE_AT_CAPTURE, span=_ages(3))
    f = Number(per_recruit.PRESENT_F, default=None, stock=True)
    m = Number(per_recruit.M)
    winf = Number(terms.WINF)
    k = Number(beverton_holt.K)
    t0 = Number(terms.T0, default=0.0, stock=True)
    age_at_recruitment = Number(
        beverton_holt.AGE_AT_RECRUITMENT, default=None, stock=True, span=_ages(3)
    )
    plot = Choice(
        "Plot",
        {"curves": "Curves", "isopleths": "Contour map"},
        "Curves hold the age at capture as it is. The contour map (isopleths) varies it too.",
        view=True,
    )
    last_age = Number(beverton_holt.LAST_AGE, default=None, stock=True, span=_ages(10), more=True)
    share_age = Number(beverton_holt.SHARE_AGE, default=None, stock=True, span=_ages(5), more=True)
    b = Number(beverton_holt.B, default=3.0, stock=True, more=True)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, stock=True, more=True)
    weight_rate = Choice(
        "Weight rate",
        {"book": "As in the book", "length": "As length, KD", "pauly": "Pauly's, 3KD/b"},
        "Matters if b is not 3. The growth fits assume the rate KD, and Pauly's weight curve has 3KD/b. "
        "His book takes the first if D is 1, and otherwise the second.",
        more=True,
    )

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        """A K that is sent is that of length."""
        if "k" not in values:
            return values
        return {"weight_rate": "length", **values}

    def conclusion(self, model: YieldCurve) -> str:
        return conclusions.of_per_recruit(model)

    def panels(self) -> Panels:
        return Panels(columns=2) if self.plot == "curves" else Panels()

    def draw(self, axes: Any, model: YieldCurve) -> None:
        if self.plot == "isopleths":
            return self._draw_isopleths(axes, model)
        label = self.label(per_recruit.YIELD.but(label="Yield per recruit"))
        f = draw_curves(axes[0], axes[1], model, label)
        if model.share_age is not None:
            share = model.recruit.share_above(model.share_age, f, model.age_at_capture)
            axes[1].plot(f, share, "--", color=theme.GREEN, label="Share of old fish")
            axes[1].set_ylabel("Biomass left, and its share of old fish")
        return None

    def _draw_isopleths(self, axes: Axes, model: YieldCurve) -> None:
        (f, ages), surface = model.grid, model.yield_surface
        marks.isopleths(axes, f, ages, 100 * (surface / surface.max()))
        marks.colour_scale(axes, 0, 100, "Yield per recruit (% of the highest)")
        axes.axhline(model.age_at_capture, color=theme.RED, label="Present age at capture")
        if self.f is not None:
            style: dict[str, Any] = {"color": theme.RED, "markeredgecolor": "white"}
            axes.plot(self.f, model.age_at_capture, "o", markersize=11, label="Present F", **style)
        axes.set(xlim=(0, f[-1]), ylim=ages[[0, -1]], xlabel=F_LABEL, ylabel="Age at capture (yr)")

    def readout(self, panel: int, x: float, y: float) -> str:
        if self.plot == "curves":
            return describe(self.result, x)
        f, age = max(x, 0), self._catchable(y)
        return f"F {f:.3g}, age {age:.3g}: yield {f * self.result.recruit.biomass(f, age):.4g}"

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        """Adopt F and, on the isopleths, the age at capture."""
        changes = {"f": round(max(x, 0), 2)}
        if self.plot == "isopleths":
            changes["age_at_capture"] = self._catchable(round(y, 2))
        return changes

    def _catchable(self, age: float) -> float:
        return max(age, self.result.recruit.first_age)
