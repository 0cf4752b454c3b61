from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar

from ...core import production
from ...core.production import StateSpaceFit
from ...core.production.state_space import PEELS, PRIORS
from ...core.production.state_space_result import FIRST_B_OVER_K, INDEX_ERROR, PROCESS_ERROR, SHAPE
from ...core.sampling import NoSampling
from ...ui import About, Choice, Equation, Example, MethodWidget, Number, Panels, TableInput, action
from .. import references
from ..hedging import are_wide
from . import state_space_plots as plots
from .conclusions import MANY_STOCKS, NO_STATUS, status
from .index_table import IndexTable
from .pair_inputs import PriorSliders, TypedPair
from .stock_plots import FISHING_AXIS, STOCK_AXIS, weight_axis
from .yearly import CATCH, OPTIONAL_EFFORT

_VIEWS = {
    "all": "Overview",
    "biomass": "Indices and biomass",
    "status": "Kobe plot",
    "residuals": "Residuals",
    "retrospective": "Retrospective",
    "priors": "Priors",
}
_PANELS = {"all": Panels(rows=2, columns=2, widths=(3, 2)), "retrospective": Panels(columns=2)}
# A table with more cells than this may take half a second to fit.
_MANY_CELLS = 400


def _has_free_shape(widget: Any) -> bool:
    return widget.model == "pella_tomlinson"


class StateSpaceProduction(MethodWidget):
    """MSY and status, allowing for good and bad years."""

    name = "state_space_production"
    title = "State-space production"
    function = production.state_space_production
    headline = ("msy", "b_over_b_msy", "f_over_f_msy", "r", "carrying_capacity", "rho_b_over_b_msy")
    sampling = NoSampling(
        "The limits already allow for error in the stock and in its indices. Drawing residuals "
        "again would leave out the first."
    )
    suits = ("catch_effort", "survey")
    examples = (Example("south_atlantic_albacore"), Example("simulated_two_indices"))
    gives: ClassVar = {
        "production_model": "nearest_model",
        "r": "nearest_r",
        "carrying_capacity": "carrying_capacity",
        "b_over_k": "b_over_k",
        "process_sd": "process_error",
        "observation_sd": "index_error",
    }
    takes: ClassVar = {"catch_effort": "data", "abundance_index": "index"}
    about = About(
        equations=(
            Equation(
                r"P_{t+1} = (P_t + G_t - C_t/K)\,e^{\varepsilon_t}", "The stock from year to year"
            ),
            Equation(
                r"G_t = \dfrac{r}{n - 1}\,P_t\,(1 - P_t^{\,n-1})",
                "Its growth, after Pella and Tomlinson",
            ),
            Equation(r"I_{j,t} = q_j\,K\,P_t\,e^{\eta_{j,t}}", "Index j"),
            Equation(r"B_\mathrm{msy} = K\,n^{-1/(n-1)}", "The stock that gives MSY"),
            Equation(r"F_\mathrm{msy} = r/n", "The fishing rate that gives MSY"),
        ),
        explanation=(
            "P is the biomass as a share of the unfished K. The stock grows at a rate set by r, "
            "the catch C is taken out, and chance ε makes the year good or bad. Each index I sees "
            "the stock with an error η of its own. A Kalman filter weighs the model's prediction "
            "against each new index, and the parameters are those that make the indices and the "
            "priors most probable. A prior's spread is the SD of its log: at 0.35, values from "
            "half to twice the median are likely. The shape n is 2 for Schaefer's curve and 1 for "
            "Fox's. The Kobe plot follows the stock through the years, with the last year's 95% "
            "region in grey. The retrospective fits again without the last years: earlier fits "
            "that all err one way are a sign of a wrong model."
        ),
        assumptions=(
            "Every year's catch is known exactly.",
            "Each index is proportional to biomass at the start of the year, with a constant q.",
            "Good and bad years are independent of each other.",
        ),
        bias=(
            "A fleet that grows more efficient hides a decline. Data seldom split the two kinds of "
            "error, so the prior on their ratio matters. MSY is that of a stock with no bad years, "
            "and a little high. The limits are a normal approximation on the log scale."
        ),
        alternative=(
            "SPiCT also allows error in the catch and works in continuous time; JABBA samples the "
            "whole posterior. The biomass dynamic model is this one without process error."
        ),
        citations=(
            references.MEYER_MILLAR_1999,
            references.PELLA_TOMLINSON_1969,
            references.SCHAEFER_1954,
            references.FOX_1970,
            f"{references.PEDERSEN_BERG_2017} SPiCT.",
            f"{references.WINKER_2018} JABBA.",
            references.MOHN_1999,
            references.HURTADO_FERRO_2015,
        ),
    )

    data = TableInput(
        IndexTable(CATCH, OPTIONAL_EFFORT),
        "Catch and indices",
        "One row for every year: the total catch in weight, and one or more indices of biomass, "
        "with headings that start with index or say CPUE. An index may be blank in some years.",
    )
    index = TableInput(
        IndexTable(),
        "Separate indices",
        "Optional: a second file with a column of years and a column for each index. It is joined "
        "to the catches by year, and replaces any index or effort beside them.",
        default=None,
        stock=True,
        template="simulated_index",
    )
    model = Choice(
        "Model",
        {"schaefer": "Schaefer", "fox": "Fox", "pella_tomlinson": "Pella-Tomlinson"},
        "Growth is greatest at half of K (Schaefer), at 37% of it (Fox), or where the shape says.",
    )
    shape = Number(SHAPE, default=None, when=_has_free_shape)
    r_prior = PriorSliders(PRIORS["r"], (0.3, 0.5), default=None, stock=True, span=(0.05, 1.5))
    process_error = Number(PROCESS_ERROR, default=None)
    plot = Choice("Plot", _VIEWS, "Four plots together, or one of them large.", view=True)
    first_b_over_k = Number(FIRST_B_OVER_K, default=None, follows_data=True, more=True)
    index_error = Number(INDEX_ERROR, default=None, more=True)
    carrying_capacity_prior = TypedPair(
        PRIORS["carrying_capacity"], "a median and the SD of its log", follows_data=True, more=True
    )
    first_b_over_k_prior = PriorSliders(
        PRIORS["first_b_over_k"],
        (1, 1),
        default=(1.0, 1.0),
        span=(0.05, 1.5),
        more=True,
        shown=lambda widget: widget.first_b_over_k is None,
    )
    shape_prior = PriorSliders(
        PRIORS["shape"], (2, 1), default=(2.0, 1.0), span=(0.05, 4), more=True, when=_has_free_shape
    )
    error_ratio_prior = PriorSliders(
        PRIORS["error_ratio"],
        (1, 1),
        default=(1.0, 1.0),
        span=(0.05, 4),
        more=True,
        shown=lambda widget: widget.process_error is None and widget.index_error is None,
    )
    peels = Number(PEELS, default=0, more=True)

    @action("Run a retrospective", when=lambda widget: widget.peels == 0)
    def run_retrospective(self) -> Mapping[str, Any]:
        """Fit again without the last one to five years, to see whether the answer drifts."""
        return {"peels": 5, "plot": "retrospective"}

    def on_set(self, name: str, value: Any) -> Mapping[str, Any]:
        if (name, value) == ("plot", "retrospective") and self.peels == 0:
            return self.run_retrospective()
        return {name: value}

    def is_slow(self) -> bool:
        cells = sum(table.size for table in (self.data, self.index) if table is not None)
        return cells * (1 + self.peels) > _MANY_CELLS

    def conclusion(self, fit: StateSpaceFit) -> str:
        if fit.b_over_b_msy is None or fit.f_over_f_msy is None:
            return NO_STATUS
        if are_wide(fit.msy_lower, fit.msy_upper):
            return MANY_STOCKS
        return status(fit)

    def panels(self) -> Panels:
        return _PANELS.get(self.plot, Panels())

    def draw(self, axes: Any, fit: StateSpaceFit) -> None:
        self._draw_view(self.plot, fit, axes)

    def further_figures(
        self, fit: StateSpaceFit
    ) -> list[tuple[str, Panels, Callable[[Any], None]]]:
        views = ["all", "retrospective"] if fit.peeled else ["all"]
        return [
            (_VIEWS[view], _PANELS[view], partial(self._draw_view, view, fit))
            for view in views
            if view != self.plot
        ]

    def _draw_view(self, view: str, fit: StateSpaceFit, axes: Any) -> None:
        biomass_label = weight_axis(self, "Biomass")
        if view == "all":
            plots.draw_fit(axes[0], fit, biomass_label)
            plots.draw_kobe(axes[1], fit)
            plots.draw_residuals(axes[2], fit, named=False)
            plots.draw_priors(axes[3], fit)
        elif view == "retrospective":
            plots.draw_retrospective(axes[0], fit, "b_over_b_msy", STOCK_AXIS)
            plots.draw_retrospective(axes[1], fit, "f_over_f_msy", FISHING_AXIS)
        elif view == "biomass":
            plots.draw_fit(axes, fit, biomass_label)
        elif view == "status":
            plots.draw_kobe(axes, fit)
        elif view == "residuals":
            plots.draw_residuals(axes, fit)
        else:
            plots.draw_priors(axes, fit)
