from typing import Any, ClassVar

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.doubt import codes
from ...core.mortality import EbertEstimate
from ...core.mortality.two_mean_lengths import L1, L2, LENGTH_RECRUIT, T1, T2
from ...core.sampling import NoSampling
from ...ui import About, Axes, Equation, Example, MethodWidget, Number, theme
from .. import references
from ..hedging import hedged
from .conclusions import DOUBTS, dying


def _around(name: str) -> Any:
    def span(widget: Any) -> Span:
        value = widget.entries[name] or 10
        return 0.7 * value, 1.4 * value

    return span


class Ebert(MethodWidget):
    """Z and K from two mean lengths within one year."""

    name = "ebert"
    title = "Ebert's method"
    function = mortality.ebert
    headline = ("z", "k", "z_over_k", "z_shift")
    sampling = NoSampling()
    suits = ("parameters",)
    examples = (
        Example(
            "white_goby_means", linf=26.5, l1=9.5, l2=16.8, t1=0.091, t2=0.909, length_recruit=8
        ),
    )
    gives: ClassVar = {name: name for name in ("z", "k", "z_over_k", "linf", "surface_factor")}
    takes: ClassVar = {"linf": "linf"}
    about = About(
        equations=(
            Equation(
                r"K = \dfrac{1}{D\,(t_2 - t_1)}\,\ln\dfrac{L_\infty^D - L_1^D}{L_\infty^D - L_2^D}",
                "Growth between the two means",
            ),
            Equation(
                r"\dfrac{L_\infty^D - L_1^D}{L_\infty^D - L_r^D} = "
                r"\dfrac{\sum e^{-Zx - KD(t_1 + x)}}{\sum e^{-Zx}}",
                "The first mean, which is solved for Z",
            ),
        ),
        explanation=(
            "Between recruitments the mean length of a stock grows as one fish does, which gives "
            "K. It lies above the length of the recruits only because older fish survive, so the "
            "gap between the two curves gives Z. The sums run over the ages x = 0, 1, 2 and so on. "
            "L₁ and L₂ are the means at the times t₁ and t₂, Lr is the length of the recruits, and "
            "the surface factor D is 1 for ordinary growth. The curve passes exactly through both "
            "means, which leaves no scatter from which to draw a band."
        ),
        assumptions=(
            "Fish recruit once a year, over a short time and in steady numbers.",
            "Z is the same at all ages, and growth has no seasons.",
            "The samples represent all the fish from the recruits up.",
        ),
        bias=(
            "Z rests on the small gap between the first mean and the recruits' length, so small "
            "errors in either change it greatly."
        ),
        alternative="ELEFAN and a length-converted catch curve use the whole of each sample.",
        citations=(
            f"{references.PAULY_1984} Chapter 5, program FB 13.",
            references.EBERT_1973,
            references.SAILA_LOUGH_1981,
        ),
    )

    linf = Number(terms.LINF, span=_around("linf"))
    length_recruit = Number(LENGTH_RECRUIT, span=_around("length_recruit"))
    l1 = Number(L1, span=_around("l1"))
    l2 = Number(L2, span=_around("l2"))
    t1 = Number(T1)
    t2 = Number(T2)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def conclusion(self, result: EbertEstimate) -> str:
        if "not_fixed" in codes(result.warnings):
            return "These means cannot tell how fast the fish die: a small error changes Z greatly."
        finding = (
            f"two mean lengths suggest that roughly {dying(result.z)} of the fish die each year"
        )
        return hedged(finding, result, DOUBTS)

    def draw(self, axes: Axes, result: EbertEstimate) -> None:
        for age, style, colour, label in (
            (result.recruit_age + 1, ":", theme.GREY, "Last year's recruits"),
            (result.mean_age, "-", theme.BLUE, "Mean of all fish"),
            (result.recruit_age, "--", theme.GREEN, "Recruits"),
        ):
            axes.plot(result.times, result.grown(age), style, color=colour, label=label)
        axes.plot([self.t1, self.t2], [self.l1, self.l2], "o", color=theme.RED, label="Observed")
        axes.set(xlabel="Time since recruitment (yr)", ylabel=self.label(terms.LENGTH))
