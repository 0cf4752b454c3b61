from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from ...analysis import exports
from ...analysis.declarations import Changes
from ...core import assessment as core
from ...core import glossary
from ...core.assessment import StockAssessment, terms, wording
from ...core.errors import InputError
from ...core.growth.elefan_terms import REGROUP
from ...core.mortality.empirical import TEMPERATURE
from ...core.sampling import NoSampling
from ...core.yields.length_based_spr_model import L50, L95
from ...files import LengthTable
from ...files.display import readable
from ...ui import About, Choice, Equation, Example, Number, Panels, Picks, Steps, TableInput, action
from .. import references
from ..common import LENGTHS_MEANING
from ..growth import Elefan
from ..range_fit import RangeFit
from ..spans import length_span, linf_span
from . import card
from .steps import CHAIN_STEPS, STEPS, StepFigures


def _at(*steps: str) -> Callable[[Any], bool]:
    return lambda widget: widget.step in steps


def _own(*steps: str, **options: Any) -> dict[str, Any]:
    """The options of an optional fact about the stock."""
    return {"default": None, "stock": True, "follows_data": True, "shown": _at(*steps), **options}


class Assessment(RangeFit):
    """From one length-frequency file to the state of the stock."""

    name = "assessment"
    title = "Length-based assessment"
    function = core.assessment
    headline = ("spr", "f_over_m", "f_over_f01")
    ends = ("first_length", "last_length")
    sampling = NoSampling("The assessment draws the fish again at every run; see its summary.")
    quick_inputs = ("new_lc", "effort", "spr_target")
    same_model_as = "length_model"
    # They would come from these same lengths, and displace the model's own estimates.
    not_from_card = ("z", "lc")
    suits = ("lengths",)
    examples = (
        Example("white_goby", linf=26.5, k=0.686),
        Example("simulated_monthly_lengths", l50=28, l95=32, resamples=30),
    )
    gives: ClassVar = {name: name for name in ("linf", "k", "m", "z", "e", "lc")} | {
        "length_frequency": "data"
    }
    takes: ClassVar = card.TAKES | {"z": "z", "lc": "lc"}
    about = About(
        equations=(
            Equation(
                "F = Z - M", "Fishing mortality is what natural mortality leaves of the total"
            ),
            Equation(
                r"\mathrm{SPR} = \dfrac{\mathrm{eggs\ per\ recruit}}{\mathrm{the\ same\ with\ no\ fishing}}",
                "The spawning potential ratio",
            ),
        ),
        explanation=(
            "The headline is that of the length model, which fits growth, mortality and selection "
            "to all samples at once, and makes a claim only with a chance of 90%. The classical "
            "chain is worked beside it: the pooled lengths and ELEFAN give growth, an empirical "
            "equation M, and the catch curve Z and selection. If you choose the chain as the "
            "headline, it is repeated on fish drawn again, and makes a claim only if nine "
            "replicates in ten support it and a direct LBSPR fit does not contradict it."
        ),
        assumptions=(
            "Recruitment and fishing have been steady for a lifespan.",
            "The samples stand for the catch through a year, and the gear keeps all large fish.",
            "The summary lists the assumptions that depend on your entries.",
        ),
        bias=(
            "Too high an L∞, too low an M or a gear that misses large fish makes a stock look more "
            "heavily fished. In the chain each step passes on its errors, and its limits are too "
            "narrow."
        ),
        alternative="Ages, or a series of catches with an index, say far more than lengths alone.",
        citations=(
            f"{references.PAULY_1984} Chapters 5 and 8.",
            references.PAULY_DAVID_1981,
            references.THEN_2015,
            references.HORDYK_2016,
        ),
    )

    data = TableInput(
        LengthTable(needs_dates=True),
        "Lengths",
        f"{LENGTHS_MEANING} To estimate growth, each sample needs a date.",
    )
    step = Steps(STEPS, default="summary")
    basis = Choice(
        "Headline from",
        {"model": "Length model", "chain": "Classical chain"},
        "The length model is the more accurate; the classical chain is the working that a course teaches.",
        formerly="chain",
        shown=_at("summary", *CHAIN_STEPS),
    )
    length_unit = Choice(
        "Length unit",
        {"cm": "cm", "mm": "mm"},
        "The equations for M need to know it.",
        shown=_at("data", "natural"),
        when=lambda widget: "length" not in widget.entries.units(),
    )
    linf = Number(terms.LINF, span=linf_span, **_own("growth", "model", overrides=True))
    k = Number(terms.K, **_own("growth", "model", overrides=True))
    window = Choice(
        Elefan.window.term.label,
        Elefan.window.choices,
        Elefan.window.term.help,
        default=5,
        shown=_at("growth"),
    )
    regroup = Number(REGROUP, default=1, follows_data=True, shown=_at("growth"))
    m = Number(terms.M, **_own("natural", "model", overrides=True))
    temperature = Number(TEMPERATURE, **_own("natural"))
    m_over_k = Number(terms.M_OVER_K, default=1.5, shown=_at("model"))
    m_cv = Number(terms.M_CV, default=None, shown=_at("natural"))
    first_length = Number(glossary.FIRST_LENGTH, span=length_span, **_own("curve", stock=False))
    last_length = Number(glossary.LAST_LENGTH, span=length_span, **_own("curve", stock=False))
    excluded = Picks("Midpoints of the classes left out of the catch curve.", shown=_at("curve"))
    z = Number(terms.Z, **_own("curve", overrides=True))
    lc = Number(terms.LC, span=length_span, **_own("curve", overrides=True))
    l50 = Number(L50, span=length_span, **_own("yield", "model"))
    l95 = Number(L95, span=length_span, **_own("yield", "model"))
    effort = Number(terms.EFFORT, default=1.0, shown=_at("yield", "summary"))
    new_lc = Number(
        terms.NEW_LC,
        default=None,
        span=length_span,
        follows_data=True,
        shown=_at("yield", "summary"),
    )
    spr_target = Number(terms.SPR_TARGET, default=0.4, shown=_at("summary"))
    given_cv = Number(terms.GIVEN_CV, default=None, more=True)
    linf_cv = Number(terms.LINF_CV, more=True, **_own(*STEPS))
    k_cv = Number(terms.K_CV, more=True, **_own(*STEPS))
    l50_cv = Number(terms.L50_CV, more=True, **_own(*STEPS))
    resamples = Number(terms.RESAMPLES, default=100, more=True)
    seed = Number(glossary.SEED, default=1, more=True)

    def units(self) -> dict[str, str]:
        return {"length": self.length_unit} | super().units()

    def arguments(self) -> dict[str, Any]:
        return {"length_unit": self.entries.units().get("length", "cm")} | super().arguments()

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        return card.received(self.takes, values)

    def is_slow(self) -> bool:
        """The core function remembers its last fit, so trying another rule is quick."""
        return not self.analysis.follows_quickly

    def panels(self) -> Panels:
        return StepFigures(self).of(self.step, self.outcome().result)[0]

    def draw(self, axes: Any, result: StockAssessment) -> None:
        StepFigures(self).of(self.step, result)[1](axes)

    def further_figures(
        self, result: StockAssessment
    ) -> list[tuple[str, Panels, Callable[[Any], None]]]:
        figures = StepFigures(self)
        return [
            (title, *figures.of(step, result)) for step, title in STEPS.items() if step != self.step
        ]

    def conclusion(self, result: StockAssessment) -> str:
        if self.step == "model":
            return result.model.verdict if result.model else result.comparison
        if self.step in CHAIN_STEPS:
            return self._chain_step(result) if result.status else result.comparison

        sample = result.sample
        rating = (
            f"Pauly's rating for Z: {sample.verdict}"
            if sample.verdict
            else "With no dates there is no rating"
        )
        return {
            "data": f"Fish: {readable(sample.fish)}. Samples: {sample.data.counts.shape[1]}. {rating}.",
            "yield": result.outlook,
            "summary": f"{result.verdict} {result.outlook}",
        }[self.step]

    def _chain_step(self, result: StockAssessment) -> str:
        sources = wording.sources(self.entries.values, self.temperature)

        def stated(term: Any) -> str:
            value = f"{readable(getattr(result.status, term.name))} {self.unit(term)}".rstrip()
            return f"{term.label} is {value} ({sources[term.name]})"

        found = {
            "growth": (terms.LINF, terms.K),
            "natural": (terms.M,),
            "curve": (terms.Z, terms.LC),
        }
        return f"In the chain, {'; '.join(map(stated, found[self.step]))}."

    def notices(self, result: StockAssessment) -> list[tuple[str, str]]:
        if self.step == "summary":
            advice = [result.model.advice] if result.model and result.basis == "model" else []
            # Joined, since a box for each would leave the plots little room.
            notes = " ".join([*result.notes, *advice])
            said = (notes, result.comparison, f"Assumed: {' '.join(result.assumed)}")
            warnings = [("warning", text) for text in result.warnings]
            return warnings + [("info", text) for text in said if text]
        if self.step == "model":
            return super().notices(result.model) if result.model else []
        warnings = [("warning", text) for text in result.warnings_by_step.get(self.step, ())]
        return warnings + [("info", text) for text in result.notes_by_step.get(self.step, ())]

    @action("Save report and analysis")
    def save_both(self) -> Changes:
        """The whole assessment as an HTML report, and as a file to reopen."""
        if self.page.valid_result is None:
            raise InputError("There is no result to report yet.")
        for extension in ("html", "json"):
            self.page.download(f"assessment.{extension}", exports.export(self.analysis, extension))
        return {}
