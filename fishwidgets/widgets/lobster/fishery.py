"""The inputs and background that both lobster methods share."""

from typing import Any

import pandas as pd

from ...analysis.inputs import REQUIRED, Span
from ...core import glossary
from ...core.lobster import fishery as terms
from ...core.lobster import market, sample
from ...core.lobster.biology import AREAS, COEFFICIENTS
from ...core.sampling import NoSampling
from ...files import Column, ColumnTable
from ...files.headings import simplified
from ...files.reading import Reading
from ...ui import Choice, MethodWidget, Number, TableInput, Text

ASSUMPTIONS = (
    "Recruitment does not depend on the number of berried females.",
    "Prices do not respond to supply, and fishing costs nothing.",
    "Undersized and berried animals go back unharmed, and effort does not shift to the rest.",
    "Animals moult at most once a year, and all of a size and class grow alike.",
)
BIAS = (
    "The gain from a larger size rests on M, which is poorly known: a higher M shrinks it. Animals "
    "past the last age or size are dropped, which understates the gain. Any benefit of more eggs "
    "is left out."
)
FUNDY: dict[str, Any] = {
    "area": "35",
    "moult": "rolling_wave",
    "old_cull_size": 81,
    "exploitation": 0.8,
    "grades": "lobster_fundy_grades",
}
CULL_SPAN: Span = (70, 110)
_DATE = "A date of the open season, such as 1 Dec, 12-01 or day 335; both ends count."
_PRICE_UNITS = {"kg": "kg", "kilo": "kg", "lb": "lb", "lbs": "lb", "pound": "lb"}
_LENGTH = Column(market.LOWER, ("length", "size", "carapace length"))


class _PriceTable(ColumnTable):
    """Keeps a unit named in the heading of the prices, so that it cannot be overlooked."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        frame = super().interpret(reading)
        words = simplified(reading.heading_of(market.PRICE.label)).split()
        if named := _PRICE_UNITS.keys() & words:
            frame.attrs["price_unit"] = _PRICE_UNITS[min(named)]
        return frame


def _coefficient(name: str) -> Number:
    term = COEFFICIENTS[name]
    return Number(term.but(help=f"{term.help} Blank takes the area's."), default=None, more=True)


class FisheryWidget(MethodWidget):
    """List it before the class with a method's own inputs, so that those come first on the page."""

    sampling = NoSampling("This is a simulation from parameters; vary those instead.")
    suits = ("parameters",)

    data = TableInput(
        ColumnTable(
            _LENGTH,
            Column(sample.MALES, ("m",), required=False, blank="zero"),
            Column(sample.FEMALES, ("f",), required=False, blank="zero"),
            Column(sample.BERRIED_FEMALES, ("ovigerous",), required=False, blank="zero"),
            Column(glossary.COUNT, required=False, blank="zero"),
            key="length_lower",
        ),
        "Size frequencies",
        "Animals at the opening of the season, by the lower limit of carapace length in mm: "
        "columns male and female, or one count. With a column berried, female is the rest.",
        selects={"start": "sample"},
        template="lobster_sizes",
        when=lambda widget: widget.start != "equilibrium",
    )
    grades = TableInput(
        _PriceTable(
            Column(market.GRADE, ("name", "category"), required=False, holds="text"),
            _LENGTH,
            Column(market.UPPER, required=False, blank="missing"),
            Column(market.PRICE, ("value", "price per", "price kg", "price lb")),
        ),
        "Grades and prices",
        "Carapace lengths in whole mm, both ends included; a blank end runs up to the next grade. "
        "Prices are per kg or per lb, as chosen beside the plot.",
        stock=False,
    )
    size_exploitation = TableInput(
        ColumnTable(
            _LENGTH,
            Column(terms.EXPLOITATION, ("rate",)),
            Column(terms.OLD_EXPLOITATION, required=False, blank="missing"),
            key="length_lower",
        ),
        "Exploitation by size",
        "Optional. Each rate holds from its length up to the next row's; smaller animals have the "
        "slider's. Give old_exploitation where the present rule differs.",
        default=None,
        stock=True,
        template="lobster_lfa27_rates",
    )
    horizon = Number(terms.HORIZON, default=20)
    area = Choice(
        "Area",
        {area: "Other species" if area == "other" else f"Fishing area {area}" for area in AREAS},
        "The lobster fishing area (LFA) whose values fill each coefficient that is left blank.",
        default=REQUIRED,
    )
    moult = Choice(
        "Moulting",
        {"proportional": "Proportional", "rolling_wave": "Rolling wave"},
        "Each year a share moults: of those still at a size (proportional), or of those that "
        "arrived at it, until all have (rolling wave).",
    )
    price_unit = Choice(
        "Unit of prices",
        {"kg": "Per kg", "lb": "Per lb"},
        "The unit of the table of grades. Shotton quotes pounds, but his tables use kilograms.",
    )
    start = Choice(
        "Start from",
        {"equilibrium": "Equilibrium", "sample": "My sample", "stock": "My whole stock"},
        "Equilibrium under the present rule, or your size frequencies under Data. A sample is "
        "raised to the numbers of that equilibrium; a whole stock is taken as it is.",
        more=True,
    )
    recruits = Number(terms.RECRUITS, default=10_000.0, more=True)
    season_opens = Text("Season opens", _DATE, default=None, more=True)
    season_closes = Text("Season closes", _DATE, default=None, more=True)
    m = _coefficient("m")
    season_days = _coefficient("season_days")
    start_size = _coefficient("start_size")
    max_size = _coefficient("max_size")
    max_age = _coefficient("max_age")
    growth = Choice(
        "Growth",
        {"area": "As for the area", "linear": "Linear", "power": "Power"},
        "The form of length after a moult: a + b L, or a L^b. Power is the Bay of Fundy's.",
        more=True,
    )
    growth_male_a = _coefficient("growth_male_a")
    growth_male_b = _coefficient("growth_male_b")
    growth_immature_a = _coefficient("growth_immature_a")
    growth_immature_b = _coefficient("growth_immature_b")
    growth_mature_a = _coefficient("growth_mature_a")
    growth_mature_b = _coefficient("growth_mature_b")
    moult_male_a = _coefficient("moult_male_a")
    moult_male_b = _coefficient("moult_male_b")
    moult_female_a = _coefficient("moult_female_a")
    moult_female_b = _coefficient("moult_female_b")
    maturity_a = _coefficient("maturity_a")
    maturity_b = _coefficient("maturity_b")
    weight_male_a = _coefficient("weight_male_a")
    weight_male_b = _coefficient("weight_male_b")
    weight_female_a = _coefficient("weight_female_a")
    weight_female_b = _coefficient("weight_female_b")

    def _cells(self) -> float:
        """Roughly the numbers that following one rule takes."""
        ages, sizes = self.max_age or 8, (self.max_size or 170) - (self.start_size or 70)
        return float(4 * ages * sizes * min(ages, self.horizon))
