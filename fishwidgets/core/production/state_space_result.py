"""The result of a state-space production model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats
from ..results import Result, table
from ..terms import Term
from .dynamic import B_OVER_B_MSY, F_OVER_F_MSY, FIRST_SHARE, LAST_BIOMASS
from .dynamics import GROWTH
from .indices import Indices
from .pairs import Prior
from .state_space_search import quantities_with_priors
from .state_space_stock import WIDEST_REACH, Band, FittedStock
from .terms import B_MSY, CARRYING_CAPACITY, F_MSY, R

SHAPE = Term(
    "shape",
    "Shape of the curve",
    "",
    "Of the production curve: 2 is Schaefer's, 1 is Fox's. Blank estimates it.",
    at_least=0.2,
    at_most=8,
    span=(0.5, 4),
)
FIRST_B_OVER_K = FIRST_SHARE.but(at_most=2)
PROCESS_ERROR = Term(
    "process_error",
    "Process error",
    "",
    "Good and bad years: the SD of the log of biomass about the model. Blank estimates it.",
    at_least=0,
    at_most=1,
    span=(0, 0.3),
)
INDEX_ERROR = Term(
    "index_error",
    "Index error",
    "",
    "The SD of the log of an index about the biomass. Blank estimates one for each index.",
    at_least=0.01,
    at_most=2,
    span=(0.02, 0.6),
)
RHO_BIOMASS = Term(
    "rho_b_over_b_msy",
    "Drift of B/Bmsy (rho)",
    "",
    "Mohn's rho: the mean error of the earlier fits.",
)
RHO_F = RHO_BIOMASS.but(name="rho_f_over_f_msy", label="Drift of F/Fmsy (rho)")
YEARLY = ("biomass", "b_over_b_msy", "f_over_f_msy")


def band_columns(name: str, band: Band) -> dict[str, Floats]:
    return dict(zip((name, f"{name}_lower", f"{name}_upper"), band, strict=True))


@dataclass(frozen=True, kw_only=True)
class StateSpaceFit(Result):
    """`stock` is the fit whether or not it gives a status; `peeled` are the retrospective's fits.

    `objective` is the negative log likelihood plus the priors' terms.
    """

    suspects: ClassVar[str] = "the catches, the indices and the priors"

    msy: Annotated[float | None, terms.MSY] = None
    msy_lower: float | None = None
    msy_upper: float | None = None
    b_over_b_msy: Annotated[float | None, B_OVER_B_MSY] = None
    b_over_b_msy_lower: float | None = None
    b_over_b_msy_upper: float | None = None
    f_over_f_msy: Annotated[float | None, F_OVER_F_MSY] = None
    f_over_f_msy_lower: float | None = None
    f_over_f_msy_upper: float | None = None
    biomass: Annotated[float | None, LAST_BIOMASS] = None
    biomass_lower: float | None = None
    biomass_upper: float | None = None
    r: Annotated[float | None, R] = None
    r_lower: float | None = None
    r_upper: float | None = None
    carrying_capacity: Annotated[float | None, CARRYING_CAPACITY] = None
    carrying_capacity_lower: float | None = None
    carrying_capacity_upper: float | None = None
    b_msy: Annotated[float | None, B_MSY] = None
    f_msy: Annotated[float | None, F_MSY] = None
    shape: Annotated[float | None, SHAPE] = None
    first_b_over_k: Annotated[float | None, FIRST_B_OVER_K] = None
    process_error: Annotated[float, PROCESS_ERROR]
    index_error: Annotated[float, INDEX_ERROR]
    rho_b_over_b_msy: Annotated[float | None, RHO_BIOMASS] = None
    rho_f_over_f_msy: Annotated[float | None, RHO_F] = None
    objective: float
    year: Floats
    observed: Indices
    stock: FittedStock
    priors: Mapping[str, Prior]
    peeled: Mapping[int, FittedStock]

    @property
    def scaled_indices(self) -> Floats:
        """Each index as a share of K."""
        return self.observed.values / np.exp(self.stock.sets.log_scales[:, 0])

    @property
    def b_over_k(self) -> float | None:
        """At the start of the last year of the data."""
        return None if self.msy is None else float(self.stock.b_over_k.middle[-1])

    @property
    def nearest_model(self) -> str | None:
        """For methods that know only Schaefer's and Fox's curves."""
        if self.shape is None:
            return None
        return "fox" if self.shape < 1.5 else "schaefer"

    @property
    def nearest_r(self) -> float | None:
        """The r that gives the `nearest_model` this fit's MSY at this fit's K."""
        if self.msy is None or self.nearest_model is None:
            return None
        return float(self.msy / GROWTH[self.nearest_model].msy(1, self.carrying_capacity))

    @table("The stock by year")
    def years(self) -> pd.DataFrame:
        columns = {"year": self.year, "catch": self.stock.catch}
        if self.msy is not None:
            for name in YEARLY:
                columns |= band_columns(name, getattr(self.stock, name))
        return pd.DataFrame(columns)

    @table("Catchability and error of each index")
    def indices(self) -> pd.DataFrame:
        capacity = np.nan if self.carrying_capacity is None else self.carrying_capacity
        return pd.DataFrame(
            {
                "index": self.observed.names,
                "q": np.exp(self.stock.sets.log_scales[:, 0]) / capacity,
                "error": self.stock.sets.index_errors[:, 0],
                "n_points": np.isfinite(self.observed.values).sum(axis=0),
            }
        )

    @table("Each index, its fit, and the standardised error of its prediction a year ahead")
    def residuals(self) -> pd.DataFrame:
        which, when = np.nonzero(np.isfinite(self.observed.values.T))
        scales = np.exp(self.stock.sets.log_scales[which, 0])
        return pd.DataFrame(
            {
                "year": self.year[when],
                "index": [self.observed.names[j] for j in which],
                "observed": self.observed.values[when, which],
                "fitted": scales * self.stock.b_over_k.middle[when],
                "residual": self.stock.residuals[when, which],
            }
        )

    @table("The same fit without its last years; peel 0 is the full fit")
    def retrospective(self) -> pd.DataFrame | None:
        if not self.peeled:
            return None
        frames = [
            pd.DataFrame(
                {"peel": peel, "year": self.year[: len(stock.catch)]}
                | {name: getattr(stock, name).middle for name in YEARLY}
            )
            for peel, stock in {0: self.stock, **self.peeled}.items()
        ]
        return pd.concat(frames, ignore_index=True)

    @table("Each prior beside its estimate, with 95% limits; the error ratio is the first index's")
    def prior_and_estimate(self) -> pd.DataFrame | None:
        if not self.priors:
            return None
        quantities, rows = quantities_with_priors(self.stock.sets), []
        for name, (median, sd) in self.priors.items():
            factor = np.exp(min(1.96 * sd, WIDEST_REACH))
            found = self.stock.limits(np.atleast_2d(quantities[name])[0])
            estimate = [np.nan if self.msy is None else float(part) for part in found]
            rows.append([name, median, median / factor, median * factor, *estimate])
        columns = ["prior", "prior_lower", "prior_upper", "estimate", "lower", "upper"]
        return pd.DataFrame(rows, columns=["quantity", *columns])
