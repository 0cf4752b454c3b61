from typing import Any, ClassVar

import numpy as np

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.arrays import Floats
from ...core.mortality import PseudoCatchCurveFit
from ...core.mortality.mean_size import MEAN_LENGTH, MEAN_WEIGHT
from ...core.mortality.pseudo import CPUE, DEPTH, FIRST_DEPTH, LAST_DEPTH
from ...core.sampling import Series
from ...files import Column, ColumnTable
from ...ui import About, Choice, Equation, Example, Number, Panels, Picks, TableInput, marks, theme
from .. import references
from ..range_fit import RangeFit
from ..spans import column_span
from .conclusions import yearly_deaths
from .plots import draw_fit


def _by_weight(widget: Any) -> bool:
    data = widget.data
    return data is not None and "mean_weight" in data and "mean_length" not in data


def _asymptote_span(widget: Any) -> Span:
    sizes = widget.data.get("mean_weight" if _by_weight(widget) else "mean_length")
    largest = sizes.max() if sizes is not None and sizes.any() else 10
    return 1.02 * largest, (5 if _by_weight(widget) else 2) * largest


def _fitted_catch_rate(fit: PseudoCatchCurveFit) -> Floats:
    return np.where(fit.used, fit.cpue * np.exp(fit.line(fit.relative_age) - fit.ordinate), np.nan)


class PseudoCatchCurve(RangeFit):
    """Total mortality of fish that move deeper as they grow."""

    name = "pseudo_catch_curve"
    title = "Pseudo-catch curve"
    function = mortality.pseudo_catch_curve
    headline = ("z", "r2", "n_points")
    ends = ("first_depth", "last_depth")
    sampling = Series(
        observed=lambda fit: "cpue",
        fitted=_fitted_catch_rate,
        points=lambda fit: np.unique(fit.depth[fit.used]),
        pinned=ends,
    )
    suits = ("survey",)
    examples = (Example("simulated_depth_survey", linf=14, k=1),)
    gives: ClassVar = {"z": "z"}
    takes: ClassVar = {name: name for name in ("linf", "winf", "k", "b", "surface_factor")}
    about = About(
        equations=(Equation(r"\ln\dfrac{U}{\bar{W}} = a - Z\,t'", "The pseudo-catch curve"),),
        explanation=(
            "The mean size at each depth gives a relative age t′, and the mean weight W̄ turns the "
            "catch rate U into numbers. These fall with age as in a catch curve. Without mean "
            "weights, weight is taken as proportional to length to the power b. The fit starts one "
            "depth past the highest point, unless you choose otherwise."
        ),
        assumptions=(
            "Size depends on depth, and the survey covers the whole range of the stock.",
            "The catch rate at a depth is proportional to the number of fish of that age.",
            "Recruitment and mortality have been steady.",
        ),
        bias=(
            "If deep zones are wider than shallow ones, old fish are spread thinner and Z is too "
            "high. Slow-growing old fish pile up at one depth, which makes Z too low. With "
            "very noisy catch rates, starting past the highest point makes it about 6% too low."
        ),
        alternative="A length-converted catch curve, from lengths weighted by the area of each zone.",
        citations=(f"{references.PAULY_1984} Chapter 5.",),
    )

    data = TableInput(
        ColumnTable(
            Column(DEPTH, ("distance",)),
            Column(CPUE, ("index", "catch"), blank="missing"),
            Column(MEAN_LENGTH, ("length",), required=False, blank="missing"),
            Column(MEAN_WEIGHT, ("weight",), required=False, blank="missing"),
        ),
        "Survey by depth",
        "For each depth, the catch in weight per unit of effort, and the mean length or mean "
        "weight of the fish.",
    )
    linf = Number(terms.LINF, span=_asymptote_span, when=lambda widget: not _by_weight(widget))
    winf = Number(terms.WINF, span=_asymptote_span, when=_by_weight)
    k = Number(terms.K)
    b = Number(terms.B, default=3.0)
    first_depth = Number(FIRST_DEPTH, default=None, span=column_span("depth"), follows_data=True)
    last_depth = Number(LAST_DEPTH, default=None, span=column_span("depth"), follows_data=True)
    excluded = Picks("Depths that are left out of the fit.")
    sizes = Choice(
        "Mean sizes",
        {"observed": "As observed", "line": "Line on depth"},
        "A straight line of size on depth smooths the sizes, and fills those that are missing.",
    )
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def conclusion(self, fit: PseudoCatchCurveFit) -> str:
        return yearly_deaths(fit)

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(2, 1))

    def draw(self, axes: Any, fit: PseudoCatchCurveFit) -> None:
        curve, sizes = axes
        draw_fit(
            curve,
            fit,
            fit.relative_age,
            fit.line(fit.relative_age),
            fit.depth,
            lambda i: f"Depth {fit.depth[i]:g}: mean size {fit.size[i]:.3g}",
            fit.line.band,
        )
        curve.set(
            xlabel=self.label(terms.RELATIVE_AGE), ylabel="Log of the relative number of fish"
        )
        sizes.plot(fit.depth, fit.observed_size, "s", color=theme.GREEN, markersize=5)
        if fit.size_line is not None:
            depths = np.linspace(fit.depth.min(), fit.depth.max(), 25)
            marks.band(sizes, depths, *fit.size_line.band(depths), color=theme.GREEN, label=None)
            sizes.plot(fit.depth, fit.size, color=theme.GREEN, linewidth=1.5)
        sizes.set(xlabel="Depth (unit of the data)", ylabel=self.label(fit.size_term))
