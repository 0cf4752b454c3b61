"""The result of the linked assessment."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, ClassVar

import pandas as pd

from .. import glossary
from ..mortality import NaturalMortalityEstimate
from ..results import Result, table
from ..size import LengthSummary
from ..size.samples import RATING
from ..yields import RelativeYieldCurve, relative_yield
from ..yields.length_based_spr import SPR
from ..yields.length_based_spr_model import F_OVER_M
from ..yields.per_recruit import F_01
from . import terms
from .growth_step import Growth
from .model.result import LengthModelFit
from .status import Status

_EFFORTS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)
_LC_FACTORS = (0.8, 1, 1.2, 1.4, 1.6)


@dataclass(frozen=True)
class StockAssessment(Result):
    """The limits are the central 95% of `draws`. `sources` says where each value came from.

    `basis` says whether the estimates are those of the length `model` or of the chain, whose parts
    are `growth`, `natural` and `status`. The one that is not the basis is None if it failed;
    `comparison` says why, or else how the two differ. `state` is what other rules are tried on.
    """

    suspects: ClassVar[str] = "L∞, K and M, and the unit of the lengths"

    spr: Annotated[float, SPR]
    spr_lower: float | None
    spr_upper: float | None
    f_over_m: Annotated[float, F_OVER_M]
    f_over_m_lower: float | None
    f_over_m_upper: float | None
    e: Annotated[float, glossary.E]
    e_lower: float | None
    e_upper: float | None
    f_over_f01: Annotated[float | None, terms.F_OVER_F01]
    f_over_f01_lower: float | None
    f_over_f01_upper: float | None
    chance_below_target: Annotated[float | None, terms.CHANCE_BELOW_TARGET]
    linf: Annotated[float, glossary.LINF]
    linf_lower: float | None
    linf_upper: float | None
    k: Annotated[float | None, glossary.K]
    k_lower: float | None
    k_upper: float | None
    m: Annotated[float | None, glossary.M]
    m_lower: float | None
    m_upper: float | None
    z: Annotated[float | None, glossary.Z]
    z_lower: float | None
    z_upper: float | None
    f: Annotated[float | None, glossary.F]
    f_lower: float | None
    f_upper: float | None
    lc: Annotated[float, glossary.LC]
    lc_lower: float | None
    lc_upper: float | None
    f_01: Annotated[float | None, F_01]
    spr_lbspr: Annotated[float | None, terms.SPR_LBSPR]
    new_spr: Annotated[float, terms.NEW_SPR]
    new_yield: Annotated[float | None, terms.NEW_YIELD]
    rating: Annotated[int | None, RATING]
    new_lc: float
    effort: float
    spr_target: float
    sample: LengthSummary
    growth: Growth | None
    natural: NaturalMortalityEstimate | None
    status: Status | None
    draws: pd.DataFrame
    verdict: str
    outlook: str
    sources: Mapping[str, str]
    assumed: tuple[str, ...]
    warnings_by_step: Mapping[str, tuple[str, ...]]
    notes_by_step: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    basis: str = "chain"
    state: Status | None = None
    model: LengthModelFit | None = None
    comparison: str = ""

    @property
    def stock(self) -> Status:
        stock = self.state or self.status
        assert stock is not None
        return stock

    @property
    def first_length(self) -> float | None:
        return self.status.curve.first_length if self.status and self.status.curve else None

    @property
    def last_length(self) -> float | None:
        return self.status.curve.last_length if self.status and self.status.curve else None

    @property
    def l50(self) -> float:
        return self.stock.l50

    @property
    def l95(self) -> float:
        return self.stock.l95

    @cached_property
    def per_recruit(self) -> RelativeYieldCurve:
        m_over_k = self.stock.m / self.stock.k
        return relative_yield(m_over_k=m_over_k, lc_over_linf=self.lc / self.linf, e=self.e)

    @table("What the data support")
    def findings(self) -> pd.DataFrame:
        return pd.DataFrame({"finding": [self.verdict, self.outlook, self.comparison]})

    @table("Where each value came from")
    def steps(self) -> pd.DataFrame:
        values = [getattr(self, name) for name in self.sources]
        return pd.DataFrame(
            {"name": list(self.sources), "value": values, "source": list(self.sources.values())}
        )

    @table("Other lengths at first capture and efforts, in the long run")
    def options(self) -> pd.DataFrame:
        now = self.stock.yield_with(1, self.lc)
        lengths = [factor * self.lc for factor in _LC_FACTORS if factor * self.lc < self.linf]
        rows = [
            (
                lc,
                effort,
                float(self.stock.spr_with(effort, lc)),
                self.stock.yield_with(effort, lc) / now if now else None,
            )
            for lc in lengths
            for effort in _EFFORTS
        ]
        return pd.DataFrame(rows, columns=["lc", "effort", "spr", "yield_ratio"], dtype=float)

    @table("The length model beside the classical chain")
    def side_by_side(self) -> pd.DataFrame | None:
        if self.model is None or self.status is None:
            return None
        names = ("linf", "k", "m", "z", "lc", "f_over_m", "spr")
        rows = [(name, getattr(self.model, name), getattr(self.status, name)) for name in names]
        return pd.DataFrame(rows, columns=["name", "model", "chain"])

    @table("Assumptions")
    def assumptions(self) -> pd.DataFrame:
        return pd.DataFrame({"assumption": self.assumed})

    @table("Draws from the model, or replicates of the chain")
    def replicates(self) -> pd.DataFrame:
        return self.draws
