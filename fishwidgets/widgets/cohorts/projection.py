from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import InputError, cohorts, glossary
from ...core.cohorts import ProjectedStock, curve_recruits, policies, starting_stock, stock_summary
from ...core.cohorts import catch_projection as terms
from ...core.sampling import NoSampling
from ...files import Column, ColumnTable
from ...files.display import readable
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    Text,
    mpl,
    theme,
)
from .. import references
from . import conclusions
from .projection_plots import draw_chances, draw_fans

STOCK_TABLE = ColumnTable(
    Column(glossary.AGE),
    Column(starting_stock.NUMBERS, ("count", "abundance", "population")),
    Column(glossary.SELECTION, ("probability", "partial recruitment")),
    Column(starting_stock.CATCH, ("catch numbers", "catch number"), required=False),
    Column(starting_stock.WEIGHT, required=False),
    Column(glossary.MATURITY, ("mature", "proportion mature"), required=False),
    Column(starting_stock.M, ("natural mortality",), required=False),
    key="age",
    plus_group=True,
)
_YEARS_HELP = (
    "Years of the quota, such as 1980-1982, 1985; or 1980- for from then on. Blank means all."
)
_SLOW_CELLS = 2_000_000


def _has_catch(widget: "Projection") -> bool:
    return widget.data is not None and "catch" in widget.data


def _has_curve(widget: "Projection") -> bool:
    return bool(widget.recruit_curve != "constant")


def _has_no_curve(widget: "Projection") -> bool:
    return not _has_curve(widget)


def _later_years(widget: "Projection") -> list[str]:
    try:
        return [f"{year:g}" for year in terms.calendar(widget.first_year, widget.years)[1:]]
    except InputError:
        return []


def _years_under(by_quota: bool, quota: str) -> Callable[["Projection"], list[str]]:
    def labels(widget: "Projection") -> list[str]:
        known = _has_catch(widget) and widget.first_catch_known
        has_quota, text = getattr(widget, quota) is not None, getattr(widget, f"{quota}_years")
        try:
            years = terms.calendar(widget.first_year, widget.years)[int(known) :]
            chosen = policies.quota_mask(years, has_quota or by_quota, text) == by_quota
        except InputError:
            return []
        return [f"{year:g}" for year in years[chosen]]

    return labels


def _stock_span(share: float) -> Callable[["Projection"], Span]:
    return lambda widget: (0, share * (widget.data.numbers * widget.data.get("weight", 1)).sum())


class Projection(MethodWidget):
    """The stock and its catches in the years ahead, under F or a quota."""

    name = "projection"
    title = "Catch projection"
    function = cohorts.projection
    headline = (
        "final_stock",
        "mean_catch",
        "risk",
        "quota_failure",
        "other_final_stock",
        "other_mean_catch",
    )
    sampling = NoSampling("The table is an estimate of the stock, not a sample of observations.")
    suits = ("catch_at_age",)
    examples = (
        Example(
            "haddock_projection",
            m=0.2,
            f=0.3,
            quota=25000,
            quota_years="1980-",
            recruitment=50000,
            sd_log_recruitment=1.5,
            biomass_limit=140000,
            years=8,
            first_year=1977,
        ),
    )
    takes: ClassVar = {
        "stock_at_age": "data",
        "stock_year": "first_year",
        "full_f": "f",
        "median_recruits": "recruitment",
        "sd_log_recruits": "sd_log_recruitment",
        "recruit_curve": "recruit_curve",
        "recruit_alpha": "recruit_alpha",
        "recruit_beta": "recruit_beta",
        "spawning_time": "spawning_time",
    }
    about = About(
        equations=(
            Equation(r"C_a = N_a\,\dfrac{s_a F}{Z_a}\,(1 - e^{-Z_a})", "Catch at age"),
            Equation(r"N_{a+1,y+1} = N_{a,y}\,e^{-Z_a}", "Survivors"),
            Equation(r"R = \tilde{R}\,e^{\sigma\epsilon}", "Recruits, about their median"),
            Equation(r"\bar{R} = \tilde{R}\,e^{\sigma^2/2}", "Mean recruitment"),
        ),
        explanation=(
            "Each year the numbers N at age a are fished at their selection s times the F you "
            "set, or the F that takes your quota; Z adds natural mortality. The survivors grow a "
            "year older. Recruits R are drawn at random, many times over, with a spread σ and a "
            "standard normal ε. The fans hold half and nine tenths of these futures; nothing is "
            "fitted, so they are no confidence bands. A second policy meets the same recruits, so "
            "a difference between the two is due to the policy."
        ),
        assumptions=(
            "The starting numbers, M, weights and selection are exact, and do not change.",
            "Recruitment does not depend on the year before, nor without a curve on the stock.",
            "The policy is followed exactly. Without a plus group, the oldest age dies out.",
        ),
        bias=(
            "The risk shown is too low: the starting numbers are the least certain part of a VPA, "
            "and without a curve recruits keep coming even when the stock has collapsed."
        ),
        alternative=(
            "Management strategy evaluation (harvest_rule) adds errors of survey and catch."
        ),
        citations=(
            f"{references.MARSHALL_1978} Program PROJECT.",
            references.BEVERTON_HOLT_1957,
            references.RICKER_1954,
        ),
    )

    data = TableInput(
        STOCK_TABLE,
        "Stock at age",
        "For each age: numbers at the start of the first year, and selection from 0 to 1. If you "
        "have them, also that year's catch in numbers, weight, maturity and m.",
    )
    f = Numbers(
        policies.F, per="year", labels=_years_under(False, "quota"), default=None, stock=True
    )
    quota = Numbers(
        policies.QUOTA,
        per="year",
        labels=_years_under(True, "quota"),
        default=None,
        span=_stock_span(0.4),
    )
    quota_years = Text(
        "Quota years", _YEARS_HELP, default="", when=lambda widget: widget.quota is not None
    )
    recruitment = Numbers(
        terms.RECRUITMENT,
        per="year",
        labels=_later_years,
        span=lambda widget: (0, 2 * widget.data.numbers.max()),
        when=_has_no_curve,
    )
    recruitment_is = Choice(
        "Recruitment is given as",
        {"median": "Median", "mean": "Mean"},
        "Whether the recruitment entered is the median (the geometric mean) or the arithmetic mean.",
        when=_has_no_curve,
    )
    recruit_alpha = Number(curve_recruits.ALPHA, when=_has_curve)
    recruit_beta = Number(curve_recruits.BETA, when=_has_curve)
    sd_log_recruitment = Numbers(
        terms.SD_LOG_RECRUITMENT, per="year", labels=_later_years, default=0.0
    )
    biomass_limit = Number(terms.BIOMASS_LIMIT, default=None, span=_stock_span(1.5))
    other_f = Numbers(
        policies.OTHER_F, per="year", labels=_years_under(False, "other_quota"), default=None
    )
    plot = Choice(
        "Plot", {"stock": "Stock and catch", "risk": "F and risk"}, "What to draw.", view=True
    )
    other_quota = Numbers(
        policies.OTHER_QUOTA,
        per="year",
        labels=_years_under(True, "other_quota"),
        default=None,
        span=_stock_span(0.4),
        more=True,
    )
    other_quota_years = Text(
        "Other quota years",
        _YEARS_HELP,
        default="",
        more=True,
        when=lambda widget: widget.other_quota is not None,
    )
    recruit_curve = Choice(
        "Recruit curve",
        curve_recruits.CURVES,
        "Draw recruits about a stock-recruitment curve, such as one sent from Stock and recruitment.",
        more=True,
    )
    spawning_time = Number(stock_summary.SPAWNING_TIME, default=0.0, more=True)
    years = Number(terms.YEARS, default=10, more=True)
    first_year = Number(terms.FIRST_YEAR, default=None, more=True)
    m = Numbers(
        starting_stock.M,
        per="age",
        labels=lambda widget: [f"{age:g}" for age in widget.data.age],
        default=None,
        stock=True,
        more=True,
    )
    first_catch_known = Flag(
        "First catch known",
        "Take the first year's catch from the table. Otherwise the policy starts in that year.",
        default=True,
        more=True,
        when=_has_catch,
    )
    plus_group = Flag(
        "Last age is a plus group",
        "Survivors of the oldest age stay in it. An age written as 12+ always does this.",
        more=True,
    )
    max_f = Number(terms.MAX_F, default=10.0, more=True)
    runs = Number(terms.RUNS, default=1000, more=True)
    seed = Number(glossary.SEED, default=1, more=True)

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        changes = dict(super().on_receive(values))
        if "stock_at_age" in values:
            changes["m"] = None
            changes.setdefault("spawning_time", 0.0)
        if _has_curve(self) and "recruit_curve" not in values:
            # The scatter about the curve is not the scatter about the mean.
            changes.pop("sd_log_recruitment", None)
        if "median_recruits" in values and self.recruitment_is != "median":
            changes["recruitment_is"] = "median"
        return changes

    def units(self) -> dict[str, str]:
        """The example's unit of biomass does not hold for a stock that another method has sent."""
        units, origin = super().units(), self.entries.origins.get("data")
        if origin is None or origin.source != "example":
            units.pop("biomass", None)
        return units

    def is_slow(self) -> bool:
        if self.data is None or not np.any(self.sd_log_recruitment):
            return False
        compared = self.other_f is not None or self.other_quota is not None
        return bool(self.runs * self.years * len(self.data) * (1 + compared) > _SLOW_CELLS)

    def conclusion(self, result: ProjectedStock) -> str:
        return conclusions.of_projection(result)

    def notices(self, result: ProjectedStock) -> list[tuple[str, str]]:
        assumed = [f"Policy: {result.main.policy}."]
        if result.other is not None:
            assumed.append(f"Other: {result.other.policy}.")
        if _has_no_curve(self) and np.any(self.sd_log_recruitment):
            if self.recruitment_is == "median":
                assumed.append(
                    f"Recruitment entered: a median (mean {readable(result.mean_recruits)})."
                )
            else:
                assumed.append(
                    f"Recruitment entered: a mean (median {readable(result.median_recruits)})."
                )
        return [*super().notices(result), ("info", " ".join(assumed))]

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, result: ProjectedStock) -> None:
        left, right = axes
        if self.plot == "stock":
            weighed = result.start.weight is not None
            unit = self.unit(policies.QUOTA) or (
                "numbers × weight" if weighed else "unit of the data"
            )
            if result.limit is not None:
                ends = result.calendar[[0, -1]]
                left.plot(ends, [result.limit] * 2, ":", color=theme.INK, label="Limit")
            draw_fans(left, result, lambda runs: runs.stock_fan)
            draw_fans(right, result, lambda runs: runs.landed_fan)
            left.set_ylabel(f"{result.start.stock_name.capitalize()} ({unit})")
            right.set_ylabel(f"Catch ({unit})" if weighed else f"Catch in numbers ({unit})")
        else:
            draw_fans(left, result, lambda runs: runs.f_fan)
            draw_chances(right, result)
            left.set_ylabel("Largest F at age (/yr)")
        for panel in axes:
            panel.set_xlabel("Year")
            panel.xaxis.set_major_locator(mpl.MaxNLocator(4, integer=True))
