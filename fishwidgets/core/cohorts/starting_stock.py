"""The stock at age from which a projection starts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, OneOrMany
from ..doubt import Caution, implausible
from ..errors import InputError
from ..tables import column, yearly_ages
from ..terms import Term

NUMBERS = Term("numbers", "Numbers", "", "Fish alive at the start of the first year.", at_least=0)
CATCH = terms.CATCH.but(unit="", help="Numbers caught in the first year.")
WEIGHT = terms.WEIGHT.but(above=0)
M = terms.M.but(
    at_most=10, span=(0.02, 1), help="Natural mortality. If blank, the table's column m is used."
)


@dataclass(frozen=True)
class StartingStock:
    """Each array has a value per age."""

    ages: Floats
    numbers: Floats
    selection: Floats
    m: Floats
    catch: Floats | None
    weight: Floats | None
    maturity: Floats | None
    plus_group: bool

    @property
    def catch_weight(self) -> Floats:
        """What one fish counts towards a quota: its weight or, failing that, 1."""
        return np.ones(len(self.ages)) if self.weight is None else self.weight

    @property
    def stock_weight(self) -> Floats:
        """What one fish counts towards the stock that is held against the limit."""
        return self.catch_weight * (1 if self.maturity is None else self.maturity)

    @property
    def stock_name(self) -> str:
        mature = "" if self.maturity is None else "mature "
        return mature + ("numbers" if self.weight is None else "biomass")


def starting_stock(
    data: pd.DataFrame, m: OneOrMany | None, first_catch_known: bool, plus_group: bool
) -> tuple[StartingStock, list[str], list[str]]:
    """The checked stock, and warnings and notes about it."""

    def optional(term: Term) -> Floats | None:
        return column(data, term) if term.name in data else None

    ages = yearly_ages(data)
    numbers, selection = column(data, NUMBERS), column(data, terms.SELECTION)
    if len(ages) < 2:
        raise InputError("A projection needs at least two ages.")
    if not numbers.any():
        raise InputError("The numbers are zero at every age, so there is no stock to project.")
    if not selection.any():
        raise InputError("Selection is zero at every age, so no fish could be caught.")
    catch = optional(CATCH) if first_catch_known else None
    if catch is not None and (over := np.flatnonzero((catch >= numbers) & (catch > 0))).size:
        i = over[0]
        raise InputError(
            f"The catch at age {ages[i]:g} is {catch[i]:g}, but must be below the numbers at that "
            f"age, {numbers[i]:g}. Check that both are numbers of fish in one unit."
        )

    notes = []
    tabled = optional(M)
    natural = tabled if m is None else M.check_each(m, ages, "age")
    if natural is None:
        raise InputError("M is required: enter it, or give the table a column m.")
    if tabled is not None and not np.allclose(tabled, natural):
        notes.append("The M that you entered is used, not the table's column m.")
    cautions = implausible(terms.M, natural.max(), "that M is per year")
    if selection.max() < 0.999:
        cautions.append(
            Caution(
                "selection_below_one",
                f"Selection reaches only {selection.max():g}, so no age meets the whole of the F entered.",
            )
        )
    weight = optional(WEIGHT)
    if weight is None:
        notes.append(
            "There are no weights at age, so the stock, its limit, the catch and any quota are in "
            "numbers of fish."
        )
    pooled = plus_group or bool(data.attrs.get("plus_group"))
    stock = StartingStock(
        ages, numbers, selection, natural, catch, weight, optional(terms.MATURITY), pooled
    )
    return stock, cautions, notes
