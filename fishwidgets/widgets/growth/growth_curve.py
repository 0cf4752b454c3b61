from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import growth
from ...core.arrays import Floats
from ...core.growth import GrowthCurveValues
from ...core.growth import curve as own
from ...core.growth.size_curve import SizeCurve
from ...core.sampling import NoSampling
from ...files.display import readable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Panels,
    action,
    theme,
)
from .. import references
from ..size.wording import amount, finished, warns_of


def _has_weights(widget: Any) -> bool:
    return widget.winf is not None


def _around_linf(widget: Any) -> Span:
    linf = abs(widget.linf or 50)
    return 0.5 * linf, 1.5 * linf


class GrowthCurve(MethodWidget):
    """Sizes, ages and growth rates from known growth parameters."""

    name = "growth_curve"
    title = "Growth curve"
    function = growth.growth_curve
    headline = (
        "length_at_age",
        "age_at_length",
        "rate_at_length",
        "weight_at_age",
        "age_at_weight",
        "age_at_95",
        "t0_from_length",
        "t0_from_weight",
        "linf_from_lmax",
        "surface_factor_from_wmax",
    )
    sampling = NoSampling()
    suits = ("parameters",)
    examples = (
        Example("banded_grouper", linf=30.9, k=0.51, length=15),
        Example("tuna_size_at_age", linf=186.5, k=0.15, t0=-0.535, winf=122_600, weight=5000),
        Example(
            "halfbeak_ages",
            linf=32.6,
            k=0.581,
            t0=-1.034,
            amplitude=0.685,
            summer_point=0.253,
            age=1,
        ),
        Example(
            "yellowfin_ages",
            linf=186.6,
            k=0.15,
            t0=-0.395,
            linf_2=153.9,
            k_2=0.583,
            t0_2=-1.527,
            surface_factor_2=0.47,
            age=10,
            lmax=146.5,
            wmax=60_000,
        ),
    )
    takes: ClassVar = {
        **{name: name for name in ("linf", "winf", "k", "t0", "surface_factor", "b")},
        "amplitude_by_age": "amplitude",
        "summer_point_by_age": "summer_point",
    }
    about = About(
        equations=(
            Equation(r"L_t = L_\infty \left(1 - e^{-K D (t - t_0)}\right)^{1/D}", "Length at age"),
            Equation(
                r"W_t = W_\infty \left(1 - e^{-3 K D (t - t_0) / b}\right)^{b/D}", "Weight at age"
            ),
            Equation(r"D = 3\,(1 - d)", "Surface factor"),
            Equation(r"d = 0.6742 + 0.03574 \log_{10} W_{\max}", "Anabolism exponent"),
        ),
        explanation=(
            "The age is t, and b is the exponent of the length-weight relation. Set an age to read "
            "off size and growth rate, or a size to read off its age; a click on the plot sets the "
            "age. An age and a size together give the t₀ of the curve through that point. More "
            "settings has the seasons, the rest of the second curve, and first guesses of L∞ and D "
            "from the largest fish. Results has the points of inflexion. The curve is given, not "
            "fitted, so it has no band."
        ),
        assumptions=("The parameters come from one fit to one stock.",),
        bias=(
            "Ages of sizes near L∞ are very uncertain. Lmax / 0.95 is a rule of thumb, and with "
            "D = 1 it is far too low for species that grow large."
        ),
        alternative="D other than 1 is rarely used, and its K cannot be compared with others.",
        citations=(
            f"{references.PAULY_1984} Chapter 4, program FB 9.",
            references.BERTALANFFY_1938,
        ),
    )

    linf = Number(terms.LINF, span=_around_linf)
    k = Number(terms.K)
    t0 = Number(terms.T0, default=0.0, stock=True)
    winf = Number(terms.WINF, default=None, stock=True, span=lambda w: (0, 2 * abs(w.winf or 1000)))
    age = Number(terms.AGE.but(label="At age"), default=None, span=(0, 15))
    length = Number(
        terms.LENGTH.but(label="At length", above=0),
        default=None,
        span=lambda widget: (0, abs(widget.linf or 50)),
    )
    weight = Number(
        terms.WEIGHT.but(label="At weight", above=0),
        default=None,
        span=lambda widget: (0, abs(widget.winf or 1000)),
        when=_has_weights,
    )
    linf_2 = Number(own.LINF_2, default=None, stock=True, span=_around_linf)
    k_2 = Number(own.K_2, default=None, stock=True)
    t0_2 = Number(own.T0_2, default=None, stock=True, more=True)
    surface_factor_2 = Number(own.SURFACE_FACTOR_2, default=None, stock=True, more=True)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)
    b = Number(terms.B, default=3.0, more=True, when=_has_weights)
    weight_rate = Choice(
        "Rate of weight curve",
        {"pauly": "Pauly's, 3K/b", "length": "As for length, K"},
        "The rate in the weight curve. The two agree when b is 3.",
        more=True,
        when=_has_weights,
    )
    amplitude = Number(own.AMPLITUDE, default=0.0, more=True)
    summer_point = Number(own.SUMMER_POINT, default=0.0, more=True)
    lmax = Number(own.LMAX, default=None, stock=True, span=_around_linf, more=True)
    wmax = Number(own.WMAX, default=None, stock=True, more=True)

    def panels(self) -> Panels:
        columns = 2 if _has_weights(self) else 1
        return Panels(rows=2, columns=columns, heights=(5, 2), share_x=True)

    def conclusion(self, values: GrowthCurveValues) -> str:
        if warns_of(values, "implausible_k"):
            return "Hardly any fish grows at this rate: check that K is per year."
        if values.age_at_length is not None:
            reading = f"reaches {amount(self, self.length)} at age {readable(values.age_at_length)}"
        elif values.age_at_weight is not None:
            weight = amount(self, self.weight, terms.WEIGHT)
            reading = f"reaches {weight} at age {readable(values.age_at_weight)}"
        elif values.length_at_age is not None:
            reading = f"is {amount(self, values.length_at_age)} long at age {self.age:g}"
        else:
            reading = f"grows toward {amount(self, self.linf)}"
        return finished(
            f"On this curve a fish {reading}, and has nearly stopped growing by age "
            f"{readable(values.age_at_95, 2)}",
            values,
        )

    def draw(self, axes: Any, values: GrowthCurveValues) -> None:
        last = max(
            values.last_age, self.age or 0, values.age_at_length or 0, values.age_at_weight or 0
        )
        # Drawn past the edge, as the axes may stay wider than asked while a slider moves.
        ages = 2.5 * last * np.linspace(0, 1, 900 if self.amplitude else 200) ** 2
        columns = len(axes) // 2
        sizes = [(values.lengths, terms.LENGTH), (values.weights, terms.WEIGHT)]
        for column, (curve, term) in enumerate(sizes):
            if curve is None:
                continue
            upper, lower = axes[column], axes[columns + column]
            self._draw_curve(upper, lower, curve, ages, color=theme.BLUE, label="Curve")
            if values.second and curve is values.lengths:
                self._draw_curve(
                    upper, lower, values.second, ages, color=theme.RED, label="Second curve"
                )
            read = [self.age, getattr(values, f"age_at_{term.name}")]
            if read := [age for age in read if age is not None]:
                upper.plot(read, curve.size(read), "o", color=theme.INK, label="Read off")
            upper.set_ylabel(self.label(term))
            lower.set_ylabel("Gain per year")
            lower.set_xlabel(self.label(terms.AGE))
            lower.set_xlim(0, 1.1 * last)
            for panel in (upper, lower):
                panel.set_ylim(bottom=min(panel.dataLim.y0, 0))

    def _draw_curve(
        self, upper: Axes, lower: Axes, curve: SizeCurve, ages: Floats, **style: Any
    ) -> None:
        upper.plot(ages, curve.size(ages), **style)
        lower.plot(ages, curve.rate(ages), **style)

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return {"age": float(f"{max(x, 0):.3g}")}

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        """A fitted K is that of length, and brings its own seasons, or none."""
        fresh = {"amplitude": 0.0, "weight_rate": "length"}
        return {**(fresh if "k" in values else {}), **super().on_receive(values)}

    @action("Fit t₀ to the point", when=lambda w: w.age is not None and (w.length or w.weight))
    def use_known_point(self) -> Changes:
        """Set t₀ so that the curve passes through the age and the size that are set."""
        values = self.result
        found = [t0 for t0 in (values.t0_from_length, values.t0_from_weight) if t0 is not None]
        return {"t0": round(found[0], 6)} if found else {}
