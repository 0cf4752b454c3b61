from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import mortality
from ...core.glossary import L_PRIME
from ...core.mortality import EffortMortalityFit
from ...core.mortality.effort import KNOWN_M
from ...core.mortality.mean_size import MEAN_LENGTH
from ...core.sampling import Rows
from ...files import Column, ColumnTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Picks,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged, percent
from .conclusions import DOUBTS, dying


def _has(widget: Any, column: str) -> bool:
    return widget.data is not None and column in widget.data


def _by_length(widget: Any) -> bool:
    return _has(widget, "mean_length") and (widget.z_from == "mean_length" or not _has(widget, "z"))


class EffortMortality(MethodWidget):
    """Natural mortality and catchability from Z at different efforts."""

    name = "effort_mortality"
    title = "Z against effort"
    function = mortality.effort_mortality
    headline = ("m", "q", "f", "e", "r2", "n_points")
    sampling = Rows(label="year", used="used")
    suits = ("catch_effort",)
    examples = (Example("yellowstripe_scad_effort", linf=20, k=1.16, l_prime=10),)
    gives: ClassVar = {"m": "m"}
    takes: ClassVar = {"m": "known_m", **{name: name for name in ("linf", "k", "surface_factor")}}
    about = About(
        equations=(
            Equation(r"Z = M + q\,f", "Mortality against effort"),
            Equation(
                r"q = \dfrac{\bar{Z} - M}{\bar{f}}", "Catchability from the means, with a known M"
            ),
        ),
        explanation=(
            "If fishing mortality is proportional to the effort f, Z rises along a line whose "
            "slope is the catchability q, and whose value with no fishing is M. Where effort has "
            "varied too little for that, give a known M to find q alone. Each year's Z can come "
            "from its mean length, by Beverton and Holt's equation."
        ),
        assumptions=(
            "A unit of effort catches the same share of the stock in every year.",
            "M is constant, and each Z reflects the effort of its own year.",
        ),
        bias=(
            "Errors in effort, and a Z that lags behind it, flatten the line: M is then too high "
            "and q too low. Boats that grow more efficient do the opposite. Where M is a "
            "small part of Z, its limits are wider than M itself, and often include zero."
        ),
        alternative=(
            "Tag returns measure M directly. Gedamke and Hoenig (2006) allow for the lag of mean "
            "length behind mortality."
        ),
        citations=(
            f"{references.PAULY_1984} Chapter 5.",
            references.BEVERTON_HOLT_1956,
            references.GEDAMKE_HOENIG_2006,
        ),
    )

    data = TableInput(
        ColumnTable(
            Column(terms.YEAR, required=False),
            Column(terms.EFFORT, blank="missing"),
            Column(terms.Z, ("total mortality", "mortality"), required=False, blank="missing"),
            Column(MEAN_LENGTH, ("length",), required=False, blank="missing"),
            key="year",
        ),
        "Z and effort",
        "For each year, the fishing effort and either Z per year or the mean length from L′ up.",
    )
    known_m = Number(KNOWN_M, default=None, stock=True)
    excluded = Picks("Years that are left out of the fit; efforts, if the table has no years.")
    z_from = Choice(
        "Mortality from",
        {"table": "The table's Z", "mean_length": "Mean length"},
        "Use the column of Z, or work it out from each year's mean length.",
        when=lambda widget: _has(widget, "z") and _has(widget, "mean_length"),
    )
    linf = Number(terms.LINF, when=_by_length)
    k = Number(terms.K, when=_by_length)
    l_prime = Number(L_PRIME, when=_by_length)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True, when=_by_length)

    def conclusion(self, fit: EffortMortalityFit) -> str:
        if are_wide(fit.m_lower, fit.m_upper) or (fit.q_lower is not None and fit.q_lower <= 0):
            return "These years cannot tell how many deaths are due to fishing, and how many are natural."
        if self.known_m is not None:
            finding = (
                f"with that M, fishing causes {percent(fit.e)} of the deaths at the mean effort"
            )
        else:
            finding = (
                f"fishing causes {percent(fit.e)} of the deaths at the mean effort; without it "
                f"{dying(fit.m)} of the fish would die each year"
            )
        return hedged(finding, fit, DOUBTS)

    def draw(self, axes: Axes, fit: EffortMortalityFit) -> None:
        marks.fitted_points(
            axes,
            fit.effort,
            fit.observed_z,
            keys=fit.keys,
            used=fit.used,
            excluded=fit.excluded,
            describe=lambda i: f"{fit.key_name.title()} {fit.keys[i]:g}: Z {fit.observed_z[i]:.3g}",
        )
        ends = np.array([0, np.nanmax(fit.effort)])
        axes.plot(ends, fit.m + fit.q * ends, color=theme.RED, label="Fit, with slope q")
        efforts = np.linspace(ends[0], ends[1], 25)
        if (band := fit.band(efforts)) is not None:
            marks.band(axes, efforts, *band)
        axes.plot(ends, [fit.m, fit.m], ":", color=theme.INK, linewidth=1.5, label=terms.M.caption)
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
        axes.set(xlabel=self.label(terms.EFFORT), ylabel=self.label(terms.Z))
