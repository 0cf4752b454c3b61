from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import production
from ...core.doubt import codes
from ...core.production import BiomassDynamicFit
from ...core.production.dynamic import FIRST_SHARE, FUTURE_CATCH, YEARS_AHEAD
from ...core.production.index_sampling import IndexSeries
from ...core.production.terms import INDEX, R
from ...files import Column, ColumnTable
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
from ..hedging import are_wide, hedged, percent
from .conclusions import DOUBTS, MANY_STOCKS, NO_STATUS, amount, status
from .stock_plots import FISHING_AXIS, MSY_STOCK, STOCK_AXIS, say_absent, shade, weight_axis
from .yearly import (
    CATCH,
    INDEX_HEADINGS,
    OPTIONAL_EFFORT,
    OPTIONAL_INDEX,
    YEAR,
    span_of,
    year_axis,
    year_points,
    years_left_out,
)

_VIEWS = {
    "all": "Overview",
    "biomass": "Biomass",
    "fit": "Fit to the index",
    "residuals": "Residuals",
    "status": "Status",
    "ridge": "Ridge of r and K",
}


class BiomassDynamic(MethodWidget):
    """MSY and stock status from catch and an index."""

    name = "biomass_dynamic"
    title = "Biomass dynamic model"
    function = production.biomass_dynamic
    headline = ("msy", "b_over_b_msy", "f_over_f_msy", "r", "carrying_capacity")
    sampling = IndexSeries(
        points=lambda fit: fit.year[fit.used],
        observed=lambda fit: fit.abundance.column,
        fitted=lambda fit: np.where(fit.used, fit.fitted * fit.abundance.divisor, np.nan),
    )
    suits = ("catch_effort", "survey")
    examples = (
        Example("south_atlantic_albacore", model="fox"),
        Example("simulated_recovery"),
        Example("simulated_decline", first_b_over_k=1),
        Example("simulated_survey"),
        Example("gulf_of_thailand_trawl", model="fox", first_b_over_k=1),
    )
    gives: ClassVar = {
        "catch_effort": "data",
        "production_model": "model",
        "r": "r",
        "carrying_capacity": "carrying_capacity",
        "b_over_k": "b_over_k",
        "observation_sd": "index_error",
    }
    takes: ClassVar = {"catch_effort": "data", "abundance_index": "index"}
    about = About(
        equations=(
            Equation(
                r"B_{t+1} = B_t + r\,B_t\,(1 - B_t/K) - C_t", "Schaefer's model, whose MSY is r K/4"
            ),
            Equation(
                r"B_{t+1} = B_t + r\,B_t\,\ln(K/B_t) - C_t", "Fox's model, whose MSY is r K/e"
            ),
            Equation(r"I_t = q\,B_t\,e^{\varepsilon_t}", "The index, with a normal error ε"),
        ),
        explanation=(
            "The stock is followed from year to year: it grows, and the catch C is taken out. The "
            "rate of increase r and the unfished stock K, and the first biomass unless it is "
            "given, are chosen so that its biomass B tracks the index I, of which q is the scale. "
            "A steady decline fits a large, slow stock as well as a small, quick one: such pairs "
            "form the ridge. The 95% limits and the band around the biomass cover every pair on "
            "it."
        ),
        assumptions=(
            "Every year's catch is known.",
            "The index is proportional to biomass, with the same q throughout.",
            "Growth has no good and bad years: all the scatter is in the index.",
        ),
        bias=(
            "A fleet that grows more efficient hides a decline, and the fit seldom shows it. A "
            "series that begins on a fished stock often cannot fix the first B/K, and the limits "
            "are then wide; giving 1 for it makes the stock look far healthier than it is. The "
            "limits take the model as exact, and the projection has no variation in recruitment, "
            "so the risk is greater than it looks."
        ),
        alternative=(
            "The state-space production model allows for good and bad years, several indices and "
            "priors. With catch at age, VPA and a projection can follow strong and weak year classes."
        ),
        citations=(references.POLACHECK_1993, references.SCHAEFER_1954, references.FOX_1970),
    )

    data = TableInput(
        ColumnTable(YEAR, CATCH, OPTIONAL_EFFORT, OPTIONAL_INDEX, key="year"),
        "Catch and index",
        "One row for every year: the total catch in weight, and either effort or an index of "
        "biomass. The index or effort may be blank in some years.",
    )
    index = TableInput(
        ColumnTable(YEAR, Column(INDEX, INDEX_HEADINGS, blank="missing"), key="year"),
        "Separate index",
        "Optional: an index of biomass from a second file. It is joined to the catches by year, "
        "and replaces any index or effort beside them.",
        default=None,
        stock=True,
        template="simulated_index",
    )
    model = Choice(
        "Model",
        {"schaefer": "Schaefer", "fox": "Fox"},
        "Growth is greatest at half of K (Schaefer) or at 37% of it (Fox).",
    )
    future_catch = Number(
        FUTURE_CATCH, default=None, follows_data=True, span=span_of("catch", 0, 1.2)
    )
    years_ahead = Number(YEARS_AHEAD, default=10)
    first_b_over_k = Number(FIRST_SHARE, default=None, formerly=1.0, follows_data=True)
    excluded = years_left_out()
    plot = Choice("Plot", _VIEWS, "Four plots together, or one of them large.", view=True)

    def panels(self) -> Panels:
        return Panels(rows=2, columns=2, widths=(3, 2)) if self.plot == "all" else Panels()

    def conclusion(self, fit: BiomassDynamicFit) -> str:
        if fit.msy is None:
            return NO_STATUS
        is_unfixed = {"ridge", "start_not_fixed"} & set(codes(fit.warnings))
        if is_unfixed or are_wide(fit.msy_lower, fit.msy_upper):
            return MANY_STOCKS
        if self.future_catch is None:
            return status(fit)
        catch = f"a yearly catch of {amount(fit.future_catch, self.unit(terms.CATCH))}"
        if fit.collapse_year is not None:
            return f"On the best fit, {catch} exhausts the stock in {fit.collapse_year:g}."
        finding = (
            f"{catch} leaves the best-fitting stock at {percent(fit.projected_b_over_b_msy or 0)} "
            f"of its MSY size after {self.years_ahead} years"
        )
        return hedged(finding, fit, {**DOUBTS, "catch_above_msy": "such a catch cannot last"})

    def draw(self, axes: Any, fit: BiomassDynamicFit) -> None:
        if self.plot != "all":
            getattr(self, f"_draw_{self.plot}")(axes, fit)
            return
        (self._draw_fit if fit.q is None else self._draw_biomass)(axes[0], fit)
        self._draw_status(axes[1], fit)
        self._draw_residuals(axes[2], fit)
        self._draw_ridge(axes[3], fit)

    def _draw_index(self, axes: Axes, y: Any, fit: BiomassDynamicFit) -> None:
        def detail(i: int) -> str:
            return f"catch {fit.catch[i]:g}, index {fit.abundance.index[i]:.4g}"

        year_points(axes, fit.year, y, fit.year, fit, detail)
        year_axis(axes)

    def _draw_fit(self, axes: Axes, fit: BiomassDynamicFit) -> None:
        self._draw_index(axes, fit.abundance.index, fit)
        axes.plot(fit.year, fit.fitted, color=theme.RED, label="Fitted")
        marks.band(axes, fit.year, *fit.fitted_band)
        axes.set_ylim(bottom=0)
        axes.set_ylabel("Index" if fit.abundance.column == "index" else "Catch / effort")

    def _draw_biomass(self, axes: Axes, fit: BiomassDynamicFit) -> None:
        if fit.q is None or fit.b_msy is None:
            say_absent(axes, "Year", "Biomass")
            return
        years, last, scaled = fit.path_years, len(fit.year), fit.abundance.index / fit.q
        top = 1.15 * max(fit.ridge.capacity, fit.path[0], np.nanmax(scaled))
        band = np.minimum([fit.ridge_paths.min(axis=1), fit.ridge_paths.max(axis=1)], top)
        marks.band(axes, years, *band)
        self._draw_index(axes, scaled, fit)
        axes.plot(years[: last + 1], fit.path[: last + 1], color=theme.RED, label="Fitted")
        axes.plot(years[last:], fit.path[last:], "--", color=theme.GREEN, label="Projected")
        axes.plot(
            years[[0, -1]], [fit.b_msy] * 2, ":", color=theme.INK, linewidth=1, label=MSY_STOCK
        )
        axes.set_ylim(0, top)
        axes.set_ylabel(weight_axis(self, "Biomass"))

    def _draw_residuals(self, axes: Axes, fit: BiomassDynamicFit) -> None:
        self._draw_index(axes, fit.residuals, fit)
        axes.plot(fit.year[[0, -1]], [0, 0], color=theme.RED, linewidth=1.5)
        axes.set_ylabel("Log residual")

    def _draw_status(self, axes: Axes, fit: BiomassDynamicFit) -> None:
        if (status := fit.status) is None:
            say_absent(axes, STOCK_AXIS, FISHING_AXIS)
            return
        biomass, mortality = status
        right, top = 1.1 * max(biomass.max(), 1.5), 1.1 * max(mortality.max(), 1.5)
        overfished = [(0, 1), (1, 1), (1, top), (0, top)]
        healthy = [(1, 0), (right, 0), (right, 1), (1, 1)]
        shade(axes, [overfished, healthy], facecolors=[theme.RED, theme.GREEN], alpha=0.14)
        axes.plot(biomass, mortality, ".-", color=theme.INK, linewidth=1, markersize=5)
        axes.plot(biomass[-1], mortality[-1], "D", color=theme.ORANGE, label="Last year")
        axes.set_xlim(0, right)
        axes.set_ylim(0, top)
        axes.set_xlabel(STOCK_AXIS)
        axes.set_ylabel(FISHING_AXIS)

    def _draw_ridge(self, axes: Axes, fit: BiomassDynamicFit) -> None:
        ridge = fit.ridge
        lower, upper = ridge.capacities
        if ridge.any_size:
            upper = np.full_like(upper, 2 * lower.max())
        outline = marks.outline(ridge.rates, lower, upper)
        shade(axes, [outline], color=theme.PURPLE, linewidth=1.5, label="Pairs that fit")
        if fit.r is not None:
            axes.plot(ridge.r, ridge.capacity, "+", color=theme.INK, markersize=10)
        axes.update_datalim(outline)
        axes.set_xlim(0, 1.3 * ridge.rates[-1])
        axes.set_ylim(0, upper.max() * (1 if ridge.any_size else 1.2))
        axes.set_xlabel(self.label(R))
        axes.set_ylabel(weight_axis(self, "Unfished K"))
