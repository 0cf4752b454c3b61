from typing import Any, ClassVar

from matplotlib.axes import Axes

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.mortality import EbertEstimate
from ...core.mortality.two_mean_lengths import L1, L2, LENGTH_RECRUIT, T1, T2
from ...core.sampling import NoSampling
from ...ui import About, Example, MethodWidget, Number, theme
from ..common import PAULY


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
            "K = ln((L∞^{D} − L_{1}^{D}) / (L∞^{D} − L_{2}^{D})) / (D (t_{2} − t_{1}))   (eq. 5.29)",
            "L∞^{D} − L_{1}^{D} = (L∞^{D} − L_{r}^{D}) Σ e^{−Zx − KD(t₁ + x)} / Σ e^{−Zx}   (eq. 5.30)",
        ),
        explanation=(
            "Between recruitments the mean length of a stock grows as one fish does, which gives "
            "K. It lies above the length of the recruits only because older fish survive, so the "
            "gap between the two curves gives Z. The sums run over the ages x = 0, 1, 2 and so on."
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
        citations=(f"{PAULY} Chapter 5, program FB 13; after Saila and Lough 1981.",),
    )

    linf = Number(terms.LINF, span=_around("linf"))
    length_recruit = Number(LENGTH_RECRUIT, span=_around("length_recruit"))
    l1 = Number(L1, span=_around("l1"))
    l2 = Number(L2, span=_around("l2"))
    t1 = Number(T1)
    t2 = Number(T2)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def draw(self, axes: Axes, result: EbertEstimate) -> None:
        for age, style, colour, label in (
            (result.recruit_age + 1, ":", theme.GREY, "Last year's recruits"),
            (result.mean_age, "-", theme.BLUE, "Mean of all fish"),
            (result.recruit_age, "--", theme.GREEN, "Recruits"),
        ):
            axes.plot(result.times, result.grown(age), style, color=colour, label=label)
        axes.plot([self.t1, self.t2], [self.l1, self.l2], "o", color=theme.RED, label="Observed")
        axes.set(xlabel="Time since recruitment (yr)", ylabel=self.label(terms.LENGTH))
