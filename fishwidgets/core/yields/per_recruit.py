"""What the two curves of yield per recruit against F share: Fmax, F0.1 and their cautions."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import Caution, implausible
from ..reference_points import Curve, peak, slope_of, tenth_of_slope, value_at
from ..results import Result
from ..terms import Term

M = terms.M.but(at_least=0.001)
PRESENT_F = terms.F.but(label="Present fishing F")
F_MAX = Term(
    "f_max", "Fmax", "/yr", "The F that gives the most yield per recruit.", words="Peak yield at"
)
F_01 = Term(
    "f_01",
    "F0.1",
    "/yr",
    "Where the slope of yield against F is a tenth of that at the origin. It is not FiSAT's E0.1.",
    words="Cautious rate",
)
MAX_YIELD = Term(
    "max_yield", "Peak yield per recruit", "{weight}", "The highest yield per recruit."
)
YIELD_AT_F01 = Term(
    "yield_at_f01", "Yield per recruit at F0.1", "{weight}", "Yield per recruit at F0.1."
)
YIELD = Term(
    "yield_per_recruit",
    "Y/R",
    "{weight}",
    "Yield per recruit at the present F.",
    words="Present yield",
)
BIOMASS_RATIO = Term(
    "biomass_ratio",
    "B/B₀",
    "",
    "Share of the unfished exploitable biomass left at the present F.",
    words="Biomass left",
)
_DEPLETED = 0.1


@dataclass(frozen=True)
class PerRecruit(Result):
    suspects: ClassVar[str] = "M, the ages and the growth parameters"

    f_max: Annotated[float | None, F_MAX]
    f_01: Annotated[float | None, F_01]
    max_yield: Annotated[float | None, MAX_YIELD]
    yield_at_f01: Annotated[float | None, YIELD_AT_F01]
    yield_per_recruit: Annotated[float | None, YIELD]
    biomass_ratio: Annotated[float | None, BIOMASS_RATIO]
    present_f: float | None
    exploitable_biomass: Curve

    def yield_at(self, f: ArrayLike) -> Floats:
        return floats(f) * self.exploitable_biomass(floats(f))

    def biomass_ratio_at(self, f: ArrayLike) -> Floats:
        return self.exploitable_biomass(floats(f)) / self.exploitable_biomass(np.zeros(1))[0]

    @property
    def highest_f(self) -> float:
        """A round F that leaves room for the reference points, for tables and plots."""
        scale = self.f_01 or 1.0
        needed = max(
            2.5 * scale, 1.1 * min(self.f_max or 0, 10 * scale), 1.1 * (self.present_f or 0)
        )
        decade = 10.0 ** np.floor(np.log10(needed))
        return float(next(decade * step for step in (1, 2, 3, 5, 10) if decade * step >= needed))


def reference_points(
    biomass: Curve,
    f: float | None,
    limit: float,
    warnings: list[str],
    notes: list[str],
    absent: dict[str, str],
) -> dict[str, Any]:
    """The fields of PerRecruit, searching up to F = `limit`. Yield is F times `biomass`."""

    def yields(rates: Floats) -> Floats:
        return rates * biomass(rates)

    def ratio(rates: Floats) -> Floats:
        return biomass(rates) / biomass(np.zeros(1))

    warnings += implausible(terms.F, f, "the present F")
    f_max, f_01 = peak(yields, 0, limit), tenth_of_slope(slope_of(yields, 0, limit), 0, limit)
    if f_01 is None:
        absent["f_01"] = f"Up to F = {limit:g} the slope of yield stays above a tenth of its first."
    if f_max is None:
        absent["f_max"] = absent["max_yield"] = (
            f"Fmax does not exist: yield per recruit is still rising at F = {limit:g}. That is no "
            "licence to fish harder, since the model ignores the loss of spawners."
        )
        warnings.append(Caution("no_maximum", absent["f_max"]))
    elif (left := ratio(floats([f_max]))[0]) < _DEPLETED:
        warnings.append(
            Caution(
                "depleted_at_maximum",
                f"Fmax leaves only {100 * left:.2g}% of the unfished biomass, and is unsafe as a target.",
            )
        )
    if f is not None and f_max is not None and f > f_max:
        notes.append(f"F ({f:g}) is above Fmax: less fishing would give more yield per recruit.")
    return {
        "f_max": f_max,
        "f_01": f_01,
        "max_yield": value_at(yields, f_max),
        "yield_at_f01": value_at(yields, f_01),
        "yield_per_recruit": value_at(yields, f),
        "biomass_ratio": value_at(ratio, f),
        "present_f": f,
        "exploitable_biomass": biomass,
    }
