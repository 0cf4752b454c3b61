from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...core import assessment as core
from ...core import glossary
from ...core.assessment import LengthModelFit, terms
from ...core.sampling import NoSampling
from ...core.yields.length_based_spr_model import L50, L95
from ...files import LengthTable
from ...ui import About, Choice, Equation, Example, MethodWidget, Number, Panels, TableInput
from .. import references
from ..common import LENGTHS_MEANING
from ..spans import length_span, linf_span
from . import card, model_plots

_PLOTS = {"fit": "Samples and fit", "priors": "Assumed and found"}
_PANELS = {
    "fit": Panels(rows=2, columns=2, widths=(3, 1), heights=(1.8, 1)),
    "priors": Panels(rows=2, columns=2),
}
_MOST_QUICK_SAMPLES = 24
_OWN: dict[str, Any] = {"default": None, "stock": True, "follows_data": True}


class LengthModel(MethodWidget):
    """Growth, mortality and SPR from all samples at once."""

    name = "length_model"
    title = "Length model"
    function = core.length_model
    headline = ("spr", "linf", "k")
    sampling = NoSampling("The model's limits already hold the error of sampling.")
    suits = ("lengths",)
    examples = (Example("simulated_monthly_lengths", l50=28, l95=32), Example("white_goby"))
    gives: ClassVar = {name: name for name in ("linf", "k", "m", "z", "lc")} | {
        "length_frequency": "data"
    }
    takes: ClassVar = card.TAKES
    about = About(
        equations=(
            Equation(
                r"C(t, L) \propto s(L) \sum_a R(t - a)\,e^{-Ma - F \int s\,da}\,P(L \mid a)",
                "The catch at date t and length L, summed over ages a",
            ),
            Equation(
                r"\ln R(t) = \mathrm{season}(t) + \mathrm{departure}(t)",
                "Recruitment: a season that repeats, and each year's departure from it",
            ),
        ),
        explanation=(
            "Fish are born in one or two pulses a year, grow by von Bertalanffy's curve with an L∞ "
            "and K of their own, and die of natural causes and of a gear with logistic selection "
            "s. All of this is fitted to all samples at once, allowing for uneven year classes "
            "and for fish that school by size. Rival values of K share the weight. A verdict "
            "needs a chance of 90%, and is withheld where the model does not fit."
        ),
        assumptions=(
            "Fishing has been steady for a lifespan, and M is the same at all sizes.",
            "The samples stand for the catch, and the gear keeps all large fish.",
            "Growth has no seasons, and weight and eggs go with length cubed.",
        ),
        bias=(
            "Lengths say little about M/K, so F/M and SPR rest on its prior. A gear that misses "
            "large fish makes a stock look overfished, and is seldom detected. After a rise in "
            "fishing, a long-lived stock looks better than it is."
        ),
        alternative="Ages, or a series of catches with an index, say far more than lengths alone.",
        citations=(
            "The model is this package's own, of the family of these:",
            references.FOURNIER_1990,
            references.RUDD_THORSON_2018,
            references.HORDYK_2016,
        ),
    )

    data = TableInput(
        LengthTable(needs_dates=True),
        "Lengths",
        f"{LENGTHS_MEANING} To estimate growth, each sample needs a date.",
    )
    plot = Choice("Plot", _PLOTS, "The fit, or each prior beside its result.", view=True)
    m_over_k = Number(terms.M_OVER_K, default=1.5)
    l50 = Number(L50, span=length_span, **_OWN)
    l95 = Number(L95, span=length_span, **_OWN)
    linf = Number(terms.LINF, span=linf_span, **_OWN)
    k = Number(terms.K, **_OWN)
    m = Number(terms.MODEL_M, **_OWN)
    spr_target = Number(terms.SPR_TARGET, default=0.4, more=True)
    m_cv = Number(terms.M_CV, default=None, more=True)
    linf_cv = Number(terms.LINF_CV, more=True, **_OWN)
    k_cv = Number(terms.K_CV, more=True, **_OWN)
    l50_cv = Number(terms.L50_CV, more=True, **_OWN)
    given_cv = Number(terms.GIVEN_CV, default=None, more=True)
    seed = Number(glossary.SEED, default=1, more=True)

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        return card.received(self.takes, values)

    def is_slow(self) -> bool:
        return self.has_tables and len({(day.year, day.month) for day in self.data.dates}) > (
            _MOST_QUICK_SAMPLES
        )

    def panels(self) -> Panels:
        return _PANELS[self.plot]

    def draw(self, axes: Any, result: LengthModelFit) -> None:
        self._draw(self.plot, axes, result)

    def _draw(self, plot: str, axes: Any, result: LengthModelFit) -> None:
        if plot == "fit":
            model_plots.draw_samples(axes[0], result, self.label(glossary.LENGTH))
            model_plots.draw_spr(axes[1], result)
            model_plots.draw_residuals(axes[2], result, "Length")
            model_plots.draw_season(axes[3], result)
            return
        for panel, term in zip(axes, (glossary.M_OVER_K, glossary.LINF, glossary.K), strict=False):
            model_plots.draw_prior(panel, result, term.name, self.label(term))
        model_plots.draw_knowledge(axes[3], result)

    def further_figures(
        self, result: LengthModelFit
    ) -> list[tuple[str, Panels, Callable[[Any], None]]]:
        other = next(plot for plot in _PLOTS if plot != self.plot)
        return [(_PLOTS[other], _PANELS[other], lambda axes: self._draw(other, axes, result))]

    def conclusion(self, result: LengthModelFit) -> str:
        return result.verdict

    def notices(self, result: LengthModelFit) -> list[tuple[str, str]]:
        return [*super().notices(result), ("info", result.advice)]
