from collections.abc import Callable
from typing import Any, ClassVar

from ...analysis import exports
from ...analysis.declarations import Changes
from ...core import assessment as core
from ...core import glossary
from ...core.assessment import StockAssessment, terms
from ...core.errors import InputError
from ...core.growth.elefan_terms import REGROUP
from ...core.mortality.empirical import TEMPERATURE
from ...core.sampling import NoSampling
from ...core.yields.length_based_spr_model import L50, L95
from ...files import LengthTable
from ...files.display import readable
from ...ui import About, Choice, Example, Number, Panels, Picks, Steps, TableInput, action
from ..common import LENGTHS_MEANING, PAULY
from ..growth import Elefan
from ..range_fit import RangeFit
from ..spans import length_span, linf_span
from .steps import STEPS, StepFigures


def _at(*steps: str) -> Callable[[Any], bool]:
    return lambda widget: widget.step in steps


def _own(step: str, **options: Any) -> dict[str, Any]:
    """The options of an optional fact about the stock."""
    return {"default": None, "stock": True, "follows_data": True, "shown": _at(step), **options}


class Assessment(RangeFit):
    """From one length-frequency file to the state of the stock."""

    name = "assessment"
    title = "Length-based assessment"
    function = core.assessment
    headline = ("spr", "f_over_m", "f_over_f01")
    ends = ("first_length", "last_length")
    sampling = NoSampling("The assessment draws the fish again at every run; see its summary.")
    quick_inputs = ("new_lc", "effort", "spr_target")
    suits = ("lengths",)
    examples = (
        Example("white_goby", linf=26.5, k=0.686),
        Example("simulated_monthly_lengths", l50=28, l95=32, resamples=30),
    )
    gives: ClassVar = {name: name for name in ("linf", "k", "m", "z", "e", "lc")} | {
        "length_frequency": "data"
    }
    takes: ClassVar = {name: name for name in ("linf", "k", "m", "z", "lc")} | {
        "length_frequency": "data"
    }
    about = About(
        equations=("lengths → L∞, K → M → Z, Lc → F = Z − M → F/F0.1, SPR",),
        explanation=(
            "The pooled lengths and ELEFAN give growth, an empirical equation M, and the catch curve Z "
            "and selection. Yield per recruit gives F0.1, and the growth groups of LBSPR the "
            "spawning potential ratio. The whole chain is repeated on fish drawn again, with the "
            "error of M. The summary makes a claim only if nine replicates in ten support it and "
            "a direct LBSPR fit does not contradict it."
        ),
        assumptions=(
            "Recruitment and fishing have been steady for a lifespan.",
            "The samples stand for the catch through a year, and the gear keeps all large fish.",
            "The summary lists the assumptions that depend on your entries.",
        ),
        bias=(
            "Each step passes on its errors. Too high an L∞ or too low an M makes a stock look "
            "more heavily fished, and the replicates show neither bias nor a broken assumption."
        ),
        alternative="Ages, or a series of catches with an index, say far more than lengths alone.",
        citations=(
            f"{PAULY} Chapters 5 and 8.",
            "Pauly and David 1981.",
            "Then and others 2015.",
            "Hordyk and others 2016.",
        ),
    )

    data = TableInput(
        LengthTable(needs_dates=True),
        "Lengths",
        f"{LENGTHS_MEANING} To estimate growth, each sample needs a date.",
    )
    step = Steps(STEPS, default="summary")
    length_unit = Choice(
        "Length unit",
        {"cm": "cm", "mm": "mm"},
        "The equations for M need to know it.",
        shown=_at("data", "natural"),
        when=lambda widget: "length" not in widget.entries.units(),
    )
    linf = Number(terms.LINF, span=linf_span, **_own("growth", overrides=True))
    k = Number(terms.K, **_own("growth", overrides=True))
    window = Choice(
        "Window", Elefan.window.choices, Elefan.window.term.help, default=5, shown=_at("growth")
    )
    regroup = Number(REGROUP, default=1, follows_data=True, shown=_at("growth"))
    m = Number(terms.M, **_own("natural", overrides=True))
    temperature = Number(TEMPERATURE, **_own("natural"))
    m_cv = Number(terms.M_CV, default=0.3, shown=_at("natural"))
    first_length = Number(glossary.FIRST_LENGTH, span=length_span, **_own("curve", stock=False))
    last_length = Number(glossary.LAST_LENGTH, span=length_span, **_own("curve", stock=False))
    excluded = Picks("Midpoints of the classes left out of the catch curve.", shown=_at("curve"))
    z = Number(terms.Z, **_own("curve", overrides=True))
    lc = Number(terms.LC, span=length_span, **_own("curve", overrides=True))
    l50 = Number(L50, span=length_span, **_own("yield"))
    l95 = Number(L95, span=length_span, **_own("yield"))
    effort = Number(terms.EFFORT, default=1.0, shown=_at("yield", "summary"))
    new_lc = Number(
        terms.NEW_LC,
        default=None,
        span=length_span,
        follows_data=True,
        shown=_at("yield", "summary"),
    )
    spr_target = Number(terms.SPR_TARGET, default=0.4, shown=_at("summary"))
    given_cv = Number(terms.GIVEN_CV, default=0.1, more=True)
    resamples = Number(terms.RESAMPLES, default=100, more=True)
    seed = Number(glossary.SEED, default=1, more=True)

    def units(self) -> dict[str, str]:
        return {"length": self.length_unit} | super().units()

    def arguments(self) -> dict[str, Any]:
        return {"length_unit": self.entries.units().get("length", "cm")} | super().arguments()

    def is_slow(self) -> bool:
        """The core function remembers its last replicates, so trying another rule is quick."""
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
        def stated(term: Any) -> str:
            value = (
                f"{term.label} is {readable(getattr(result, term.name))} {self.unit(term)}".rstrip()
            )
            return f"{value} ({result.sources[term.name]})"

        sample = result.sample
        rating = (
            f"Pauly's rating for Z: {sample.verdict}"
            if sample.verdict
            else "With no dates there is no rating"
        )
        return {
            "data": f"Fish: {readable(sample.fish)}. Samples: {sample.data.counts.shape[1]}. {rating}.",
            "growth": f"{stated(terms.LINF)}; {stated(terms.K)}.",
            "natural": f"{stated(terms.M)}.",
            "curve": f"{stated(terms.Z)}; {stated(terms.LC)}.",
            "yield": result.outlook,
            "summary": f"{result.verdict} {result.outlook}",
        }[self.step]

    def notices(self, result: StockAssessment) -> list[tuple[str, str]]:
        if self.step == "summary":
            return [*super().notices(result), ("info", f"Assumed: {' '.join(result.assumed)}")]
        warnings = [("warning", text) for text in result.warnings_by_step[self.step]]
        return warnings + [("info", text) for text in result.notes_by_step[self.step]]

    @action("Save report and analysis")
    def save_both(self) -> Changes:
        """The whole assessment as an HTML report, and as a file to reopen."""
        if self.page.valid_result is None:
            raise InputError("There is no result to report yet.")
        for extension in ("html", "json"):
            self.page.download(f"assessment.{extension}", exports.export(self.analysis, extension))
        return {}
