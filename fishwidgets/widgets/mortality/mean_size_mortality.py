from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.glossary import L_PRIME
from ...core.mortality import MeanSizeEstimate
from ...core.mortality.mean_size import (
    AGE_FIRST_CAPTURE,
    LENGTH_EQUATIONS,
    MEAN_LENGTH,
    MEAN_WEIGHT,
    WC,
    WEIGHT_EQUATIONS,
)
from ...core.sampling import Fish
from ...files import LengthTable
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
    TableInput,
    marks,
    theme,
)
from .. import references
from ..common import LENGTHS_MEANING
from ..hedging import are_wide, hedged
from ..spans import length_span, linf_span
from .conclusions import DOUBTS, deaths_from_sizes, dying

_WITH_LINF = ("mean_length", "overall_length")
_CAVEATS = {
    "powell": "by Powell's method, which runs low",
    "overall_length": "as a minimum",
    "overall_weight": "as a rough guide",
}


def _for(*equations: str) -> Callable[[Any], bool]:
    return lambda widget: widget.equation in equations


def _uses_table(widget: Any) -> bool:
    typed = widget.mean_length is not None and widget.equation != "powell"
    return widget.equation in LENGTH_EQUATIONS and not typed


def _length_span(widget: Any) -> Span:
    return (0, widget.linf or 100) if widget.data is None else length_span(widget)


def _linf_span(widget: Any) -> Span:
    if widget.data is None:
        return 0.7 * (widget.linf or 50), 1.5 * (widget.linf or 50)
    return linf_span(widget)


class MeanSizeMortality(MethodWidget):
    """Z or Z/K from the mean length or mean weight of the catch."""

    name = "mean_size_mortality"
    title = "Mortality from mean size"
    function = mortality.mean_size_mortality
    headline = ("z", "z_over_k", "mean_length", "z_over_k_exact", "fish_used")
    sampling = Fish(
        pinned=("l_prime",), no_jackknife="The mean is one number, with no points to leave out."
    )
    suits = ("lengths", "parameters")
    examples = (
        Example("banded_grouper", linf=30.9, k=0.51, l_prime=12, lc=9.5),
        Example("red_hind_mean_length", linf=52, k=0.28, l_prime=34, mean_length=38.7),
        Example(
            "small_tuna_mean_weight",
            equation="mean_weight",
            winf=10,
            k=0.5,
            t0=-0.8,
            age_first_capture=0.95,
            mean_weight=5,
            wc=1.98,
        ),
    )
    gives: ClassVar = {"z": "z", "z_over_k": "z_over_k"}
    takes: ClassVar = {
        "length_frequency": "data",
        **{name: name for name in ("linf", "winf", "k", "t0", "lc", "surface_factor")},
    }
    about = About(
        equations=(
            Equation(
                r"Z = K D\,\dfrac{L_\infty^D - \bar{L}^D}{\bar{L}^D - (L')^D}",
                "Beverton and Holt's equation",
            ),
            Equation(
                r"\dfrac{Z}{K} = \dfrac{2 C^2}{1 - C^2},\quad C = \dfrac{s}{\bar{L} - L'}",
                "Powell's equation",
            ),
            Equation(
                r"\dfrac{\bar{W}}{W_\infty} = 1 - \dfrac{3Zu}{Z + K} "
                r"+ \dfrac{3Zu^2}{Z + 2K} - \dfrac{Zu^3}{Z + 3K}",
                "The mean weight, which is solved for Z",
            ),
            Equation(r"u = e^{-K\,(t_c - t_0)}", "The share of L∞ left to grow at first capture"),
        ),
        explanation=(
            "The faster fish die, the less they grow beyond the length L′ from which they are "
            "fully caught. L̄ and s are the mean and standard deviation of their lengths, W̄ is "
            "their mean weight, and the surface factor D is 1 for ordinary growth. Type a mean "
            "length to use it in place of the table. If only the mean of the whole catch is known, "
            "Lc takes the place of L′, or Wc does, with the cube roots of weights. Without K, the "
            "result is Z/K. The curves are the equations themselves and not fits, so they have no "
            "band; the estimate has its limits."
        ),
        assumptions=(
            "Recruitment and mortality have been steady for a lifetime of the fish.",
            "All fish above L′ are caught equally well, and there is no limit to their age.",
            "All fish follow one growth curve.",
        ),
        bias=(
            "A mean cannot show whether the assumptions hold: compare the bars with the steady "
            "stock. Mean size lags behind a change in fishing. The limits take L∞ and K as exact. "
            "Spread in growth, and fish just above L′ that are not fully caught, make Z 3 to 6% too "
            "low, and more where L′ is over half of L∞. Only with a blank L′ do the limits "
            "allow for that."
        ),
        alternative=(
            "The length-converted catch curve has less bias. Gedamke and Hoenig (2006) allow for "
            "mortality that has changed."
        ),
        citations=(
            f"{references.PAULY_1984} Chapter 5, programs FB 10 and FB 13.",
            references.BEVERTON_HOLT_1956,
            references.POWELL_1979,
            references.GEDAMKE_HOENIG_2006,
        ),
    )

    data = TableInput(
        LengthTable(),
        "Lengths",
        f"{LENGTHS_MEANING} Samples are added together.",
        default=None,
        stock=True,
        when=_uses_table,
    )
    linf = Number(terms.LINF, span=_linf_span, when=_for(*_WITH_LINF))
    winf = Number(terms.WINF, when=_for(*WEIGHT_EQUATIONS))
    k = Number(terms.K, default=None, stock=True)
    l_prime = Number(
        L_PRIME,
        default=None,
        stock=True,
        follows_data=True,
        span=_length_span,
        when=_for("mean_length", "powell"),
    )
    lc = Number(terms.LC, span=_length_span, when=_for("overall_length"))
    mean_length = Number(
        MEAN_LENGTH.but(help="A mean typed here is used in place of the table."),
        default=None,
        stock=True,
        follows_data=True,
        span=_length_span,
        when=_for(*_WITH_LINF),
    )
    mean_weight = Number(MEAN_WEIGHT, when=_for(*WEIGHT_EQUATIONS))
    age_first_capture = Number(AGE_FIRST_CAPTURE, when=_for("mean_weight"))
    t0 = Number(terms.T0, when=_for("mean_weight"))
    wc = Number(WC, when=_for("overall_weight"))
    equation = Choice(
        "Using",
        {
            "mean_length": "Length above L′",
            "powell": "Variance (Powell)",
            "overall_length": "Length, all fish",
            "mean_weight": "Weight, exact",
            "overall_weight": "Weight, rough",
        },
        "The mean or the variance of the lengths above L′ is best. The mean length of all fish gives a "
        "minimum for Z. The exact equation for weight needs the age at first capture.",
    )
    l_prime_rule = Choice(
        "Full selection, if blank",
        {"catch_curve": "End of the ascent", "mode": "Past the mode"},
        "Where the catch curve has stopped rising, or the upper limit of the modal class. In a "
        "lightly fished stock the mode may lie near L∞, which makes Z far too low.",
        formerly="mode",
        more=True,
        when=lambda widget: widget.equation == "mean_length" and _uses_table(widget),
    )
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        changes = dict(super().on_receive(values))
        if "data" in changes and self.equation in WEIGHT_EQUATIONS:
            changes["equation"] = "mean_length"
        return changes

    def conclusion(self, result: MeanSizeEstimate) -> str:
        caveat = _CAVEATS.get(self.equation)
        if caveat is None or are_wide(result.z_over_k_lower, result.z_over_k_upper):
            return deaths_from_sizes(result)
        if result.z is None:
            finding = f"mortality is {readable(result.z_over_k, 2)} times the growth constant K"
        else:
            finding = f"about {dying(result.z)} of these fish die each year"
        return hedged(f"{finding} ({caveat})", result, DOUBTS)

    def panels(self) -> Panels:
        both = _uses_table(self) and self.equation != "powell"
        return Panels(columns=2, widths=(3, 2)) if both else Panels()

    def draw(self, axes: Any, result: MeanSizeEstimate) -> None:
        if result.sample is None:
            self._draw_relation(axes, result)
        elif self.equation == "powell":
            self._draw_lengths(axes, result)
        else:
            self._draw_lengths(axes[0], result)
            self._draw_relation(axes[1], result)

    def _draw_lengths(self, axes: Axes, result: MeanSizeEstimate) -> None:
        assert result.sample is not None
        data, expected = result.sample.data, result.expected_counts
        marks.bars(axes, data.mid, data.total, 0.9 * data.width, color=theme.PALE, label="Not used")
        marks.bars(
            axes, data.mid, result.sample.count, 0.9 * data.width, color=theme.SKY, label="Used"
        )
        whole = data.lower >= result.model.start
        axes.plot(data.mid[whole], expected[whole], color=theme.INK, lw=1.5, label="Steady stock")
        axes.set_ylim(0, 1.25 * data.total.max())
        axes.set(xlabel=self.label(terms.LENGTH), ylabel="Number of fish")

    def _draw_relation(self, axes: Axes, result: MeanSizeEstimate) -> None:
        ratios = result.z_over_k * np.geomspace(0.02, 2.2, 60)
        k = self.k or 1
        axes.plot(result.model.mean_size(ratios), k * ratios, label="For other means")
        if result.z_over_k_lower is not None and result.z_over_k_upper is not None:
            limits = [k * result.z_over_k_lower, k * result.z_over_k_upper]
            axes.plot([result.mean_size] * 2, limits, color=theme.RED, label="95% limits")
        axes.plot(result.mean_size, k * result.z_over_k, "o", color=theme.RED, label="This mean")
        axes.set_ylim(bottom=0)
        axes.set_xlabel(self.label(MEAN_LENGTH if result.mean_length else MEAN_WEIGHT))
        axes.set_ylabel(self.label(terms.Z if self.k else terms.Z_OVER_K))
