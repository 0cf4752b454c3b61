import math
from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...core import abundance
from ...core.abundance import StandardisedIndex
from ...core.categories import spelling
from ...core.sampling import Rows
from ...ui import About, Choice, Equation, Example, MethodWidget, Panels, TableInput, marks, theme
from .. import references
from ..hedging import are_wide, hedged, percent
from ..tick_list import Names, draw_ticks, name_at, toggled
from .conclusions import DOUBTS
from .trip_table import TripTable

_MOST_QUICK_TRIPS = 50_000


class CpueStandardisation(MethodWidget):
    """A yearly index of abundance from trips, allowing for boat or season."""

    name = "cpue_standardisation"
    title = "Standardised catch rate"
    function = abundance.cpue_standardisation
    headline = ("last_over_first", "residual_sd", "share_zero")
    sampling = Rows(label="year")
    suits = ("catch_effort",)
    examples = (Example("simulated_trips", factors=("boat", "season")),)
    gives: ClassVar = {"abundance_index": "abundance_index"}
    about = About(
        equations=(
            Equation(
                r"\ln\dfrac{C}{f} = \mathrm{year} + \mathrm{factors}", "For the trips with a catch"
            ),
            Equation(r"\ln\dfrac{P}{1 - P} = \mathrm{year} + \mathrm{factors}", "For all trips"),
            Equation(r"U = P\,e^{\mu + s^2/2}", "The catch rate of a year"),
        ),
        explanation=(
            "Total catch over total effort changes when the fleet does, even if the stock does "
            "not. The regressions compare like with like: each year's rate is that of an average "
            "level of every factor. The index is that rate over its mean. C is a trip's catch, f "
            "its effort and P its chance of a catch; μ is the year's prediction from the first "
            "regression, and s the scatter about it."
        ),
        assumptions=(
            "For a given boat, place and season, the catch rate is in proportion to the stock.",
            "A factor has the same effect in every year, and trips are independent.",
            "Trips that caught nothing are in the table.",
        ),
        bias=(
            "A gain in skill or gear that no column records stays in the index, and hides a "
            "decline. So does fishing on schools. The limits leave out changes in catchability "
            "from year to year."
        ),
        alternative="A survey with a fixed design needs no such correction.",
        citations=(
            references.GAVARIS_1980,
            references.LO_1992,
            references.MAUNDER_PUNT_2004,
            references.FIRTH_1993,
        ),
    )

    data = TableInput(
        TripTable(),
        "Trips",
        "A row for each trip, with its year or date, catch and effort. Any other column can be a "
        "factor.",
    )
    factors = Names("Allow for", "Headings of columns, with commas. Each is taken as categories.")
    model = Choice(
        "Model",
        {"delta_lognormal": "Delta-lognormal", "lognormal": "Lognormal"},
        "Delta-lognormal also fits the chance of a catch. With no zeros, the two are the same.",
    )

    def is_slow(self) -> bool:
        return self.has_tables and len(self.data) > _MOST_QUICK_TRIPS

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(4, 1))

    def draw(self, axes: Any, fit: StandardisedIndex) -> None:
        series, years = axes[0], fit.years
        year, lower, upper = years[["year", "index_lower", "index_upper"]].to_numpy().T
        nominal = years.nominal / years.nominal.mean()
        marks.band(series, year, lower, upper, color=theme.BLUE)
        series.plot(year, nominal, "s--", color=theme.ORANGE, label="Total catch over effort")
        series.plot(year, years["index"], "o-", color=theme.BLUE, label="Standardised")
        shown = year[:: 1 + len(year) // 10]
        marks.ticks(series.xaxis, shown, [f"{each:g}" for each in shown])
        top = 1.1 * max(nominal.max(), min(upper.max(), 2 * years["index"].max()))
        series.set(
            xlabel="Year", ylabel="Catch rate over its mean", ylim=(0, math.ceil(2 * top) / 2)
        )
        ticked = [name in fit.factors for name in fit.candidates]
        draw_ticks(axes[1], "Allow for", fit.candidates, ticked)

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if panel != 1 or not self.has_tables:
            return {}
        # From the table, so that a factor which is refused can be ticked out again.
        names = [name for name in self.data if name not in ("year", "catch", "effort")]
        ticked = [spelling(name) in map(spelling, self.factors) for name in names]
        clicked = name_at(names, y)
        return {} if clicked is None else {"factors": toggled(names, ticked, clicked)}

    def readout(self, panel: int, x: float, y: float) -> str:
        return "Click a column to allow for it, or to stop." if panel == 1 else ""

    def conclusion(self, fit: StandardisedIndex) -> str:
        first, last = fit.years.iloc[0], fit.years.iloc[-1]
        lower, upper = fit.last_over_first_lower, fit.last_over_first_upper
        if lower is None or upper is None:
            return "These trips cannot tell whether the stock has risen or fallen."
        if lower <= 1 <= upper or are_wide(lower, upper):
            finding = (
                f"these trips put the index of {last.year:g} anywhere from {percent(lower)} to "
                f"{percent(upper)} of that of {first.year:g}"
            )
        else:
            finding = (
                f"the index of {last.year:g} is {percent(fit.last_over_first)} of that of "
                f"{first.year:g}; total catch over effort says {percent(last.nominal / first.nominal)}"
            )
        return hedged(finding, fit, DOUBTS)
