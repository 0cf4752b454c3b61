import numpy as np

from ...core import abundance
from ...core.abundance import PetersenEstimate
from ...core.abundance.mark_recapture import CAUGHT, RECAPTURED, TAGGED
from ...core.sampling import NoSampling
from ...ui import About, Axes, Choice, Equation, Example, MethodWidget, Number, Panels, marks, theme
from .. import references
from ..hedging import are_wide, hedged, percent
from .conclusions import DOUBTS, about, cannot_fix

_ESTIMATORS = {
    "petersen": "Petersen",
    "bailey": "Bailey",
    "chapman": "Chapman",
    "inverse": "Inverse sampling",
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
            Equation(r"N = \dfrac{T\,n}{m}", "Petersen"),
            Equation(r"N = \dfrac{T\,(n + 1)}{m + 1}", "Bailey"),
            Equation(r"N = \dfrac{(T + 1)(n + 1)}{m + 1} - 1", "Chapman"),
            Equation(r"N = \dfrac{n\,(T + 1)}{m} - 1", "Inverse sampling"),
        ),
        explanation=(
            "T fish are tagged. Once they have mixed, a sample of n fish holds m of them, and the "
            "share m/n stands for the share of the whole population N that is tagged. The first "
            "three estimators are for a sample of set size; inverse sampling is fishing on until a "
            "set number of tags is back. The standard errors are those that Pauly lists, but for "
            "Chapman's the default is Seber's, which holds however much of the stock is handled. "
            "The 95% limits come from those of m, so they reach further up than down. The curve is "
            "the formula itself and not a fit, so it has no band."
        ),
        assumptions=(
            "No fish arrive or recruit between tagging and sampling.",
            "Tagged fish mix, survive and are caught like the others.",
            "No tag is lost or overlooked.",
        ),
        bias=(
            "Lost tags and deaths from tagging make N too high; fish that are caught again more "
            "readily make it too low. Petersen's is too high when recaptures are few. With about "
            "ten, Chapman's is right on average but more often low than high, typically by 7%: tag "
            "or catch more fish."
        ),
        alternative="Repeated samples from an open population call for the Jolly-Seber method.",
        citations=(
            f"{references.PAULY_1984} Table 6.1, program FB 16.",
            references.BAILEY_1951,
            references.CHAPMAN_1951,
            references.SEBER_1982,
            references.JOLLY_1965,
        ),
    )

    tagged = Number(TAGGED)
    caught = Number(CAUGHT)
    recaptured = Number(RECAPTURED, span=lambda widget: (0, max(2 * (widget.recaptured or 0), 20)))
    estimator = Choice(
        "Estimator",
        _ESTIMATORS,
        "Chapman's has little bias. Inverse sampling is only for fishing on until a set number "
        "of tags is back.",
        default="chapman",
    )
    variance = Choice(
        "Variance",
        {"seber": "Seber", "book": "Book's series"},
        "The book's series holds only while a small share of the stock is tagged and caught.",
        formerly="book",
        when=lambda widget: widget.estimator == "chapman",
    )

    def conclusion(self, estimate: PetersenEstimate) -> str:
        if are_wide(estimate.n_lower, estimate.n_upper):
            return cannot_fix("These recaptures", estimate.n_lower, estimate.n_upper, "fish")
        finding = (
            f"there were about {about(estimate.n)} fish at the time of tagging, as "
            f"{percent(estimate.recaptured / estimate.caught)} of the sample had tags"
        )
        return hedged(finding, estimate, DOUBTS)

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(1, 1))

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
        marks.ticks(comparison.xaxis, x, [name.capitalize() for name in _ESTIMATORS])
        comparison.set_xlim(-0.5, 3.5)
        comparison.set_xlabel("Estimator")
        top = 1.05 * max(estimate.n_upper, *(n + se), estimate.with_recaptures(recaptures[0]))
        for panel in axes:
            panel.set_ylim(0, top)
