import numpy as np
from matplotlib.axes import Axes

from ...core import abundance
from ...core.abundance import PetersenEstimate
from ...core.abundance.mark_recapture import CAUGHT, RECAPTURED, TAGGED
from ...core.sampling import NoSampling
from ...ui import About, Choice, Example, MethodWidget, Number, Panels, marks, theme
from ..common import PAULY

_ESTIMATORS = {
    "petersen": "A: Petersen",
    "bailey": "B: Bailey",
    "chapman": "C: Chapman",
    "inverse": "D: Inverse",
}


class Petersen(MethodWidget):
    """The number of fish, from the share of a sample that carries tags."""

    name = "petersen"
    title = "Petersen mark-recapture"
    function = abundance.petersen
    headline = ("n", "cv", "fish_seen")
    sampling = NoSampling("Three counts cannot be resampled. The estimate has its own 95% limits.")
    suits = ("tags",)
    # Counts that the user types replace those of the first example, so it must keep the defaults.
    examples = (
        Example("tigerfish_seber", tagged=984, caught=3253, recaptured=68),
        Example("tigerfish", tagged=984, caught=3253, recaptured=68, variance="book"),
    )
    about = About(
        equations=(
            "A: N = T n / m      B: N = T (n + 1) / (m + 1)",
            "C: N = (T + 1)(n + 1) / (m + 1) − 1      D: N = n (T + 1) / m − 1",
        ),
        explanation=(
            "T fish are tagged. Once they have mixed, a sample of n fish holds m of them, and the "
            "share m/n stands for the share of the whole population that is tagged. A to C are for "
            "a sample of set size; D is for fishing on until a set number of tags is back. The "
            "standard errors are those of Table 6.1, but for C the default is Seber's, which holds "
            "however much of the stock is handled. The 95% limits come from those of m, so they "
            "reach further up than down."
        ),
        assumptions=(
            "No fish arrive or recruit between tagging and sampling.",
            "Tagged fish mix, survive and are caught like the others.",
            "No tag is lost or overlooked.",
        ),
        bias=(
            "Lost tags and deaths from tagging make N too high; fish that are caught again more "
            "readily make it too low. A is too high when recaptures are few. With about ten, C is "
            "right on average but more often low than high, typically by 7%: tag or catch more fish."
        ),
        alternative="Repeated samples from an open population call for the Jolly-Seber method.",
        citations=(f"{PAULY} Table 6.1, program FB 16.",),
    )

    tagged = Number(TAGGED)
    caught = Number(CAUGHT)
    recaptured = Number(RECAPTURED, span=lambda widget: (0, max(2 * (widget.recaptured or 0), 20)))
    estimator = Choice(
        "Estimator",
        _ESTIMATORS,
        "Chapman's has little bias. Use D only if you fished until a set number of tags was back.",
        default="chapman",
    )
    variance = Choice(
        "Variance",
        {"seber": "Seber", "book": "Book's series"},
        "The book's series holds only while a small share of the stock is tagged and caught.",
        formerly="book",
        when=lambda widget: widget.estimator == "chapman",
    )

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: list[Axes], estimate: PetersenEstimate) -> None:
        curve, comparison = axes
        m = estimate.recaptured
        recaptures = np.geomspace(max(m / 2.5, 1), min(2 * m + 5, estimate.tagged, estimate.caught))
        curve.plot(
            recaptures,
            estimate.with_recaptures(recaptures),
            color=theme.BLUE,
            label="Other recaptures",
        )
        curve.plot(
            [m, m], [estimate.n_lower, estimate.n_upper], color=theme.RED, label="95% limits"
        )
        curve.plot(m, estimate.n, "o", color=theme.RED, label="Estimate")
        curve.set_xlim(left=0)
        curve.set_xlabel("Tagged fish recaptured")
        curve.set_ylabel("Population (fish)")

        n, se = np.transpose([estimate.by(name) for name in _ESTIMATORS])
        x = np.arange(4.0)
        marks.whiskers(
            comparison,
            x,
            np.maximum(n - se, 0),
            n + se,
            color=theme.GREY,
            label="± 1 standard error",
        )
        comparison.plot(x, n, "s", color=theme.INK)
        marks.ticks(comparison.xaxis, x, list("ABCD"))
        comparison.set_xlim(-0.5, 3.5)
        comparison.set_xlabel("Estimator")
        top = 1.05 * max(estimate.n_upper, *(n + se), estimate.with_recaptures(recaptures[0]))
        for panel in axes:
            panel.set_ylim(0, top)
