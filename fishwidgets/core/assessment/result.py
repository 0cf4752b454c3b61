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
from .status import Status

_EFFORTS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)
_LC_FACTORS = (0.8, 1, 1.2, 1.4, 1.6)


@dataclass(frozen=True)
class StockAssessment(Result):
    """The limits are the central 95% of `draws`. `sources` says where each value came from."""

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
    f_over_f01: Annotated[float, terms.F_OVER_F01]
    f_over_f01_lower: float | None
    f_over_f01_upper: float | None
    chance_below_target: Annotated[float | None, terms.CHANCE_BELOW_TARGET]
    linf: Annotated[float, glossary.LINF]
    linf_lower: float | None
    linf_upper: float | None
    k: Annotated[float, glossary.K]
    k_lower: float | None
    k_upper: float | None
    m: Annotated[float, glossary.M]
    m_lower: float | None
    m_upper: float | None
    z: Annotated[float, glossary.Z]
    z_lower: float | None
    z_upper: float | None
    f: Annotated[float, glossary.F]
    f_lower: float | None
    f_upper: float | None
    lc: Annotated[float, glossary.LC]
    lc_lower: float | None
    lc_upper: float | None
    f_01: Annotated[float, F_01]
    spr_lbspr: Annotated[float | None, terms.SPR_LBSPR]
    new_spr: Annotated[float, terms.NEW_SPR]
    new_yield: Annotated[float | None, terms.NEW_YIELD]
    rating: Annotated[int | None, RATING]
    new_lc: float
    effort: float
    spr_target: float
    sample: LengthSummary
    growth: Growth
    natural: NaturalMortalityEstimate | None
    status: Status
    draws: pd.DataFrame
    verdict: str
    outlook: str
    sources: Mapping[str, str]
    assumed: tuple[str, ...]
    warnings_by_step: Mapping[str, tuple[str, ...]]
    notes_by_step: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def first_length(self) -> float | None:
        return None if self.status.curve is None else self.status.curve.first_length

    @property
    def last_length(self) -> float | None:
        return None if self.status.curve is None else self.status.curve.last_length

    @property
    def l50(self) -> float:
        return self.status.l50

    @property
    def l95(self) -> float:
        return self.status.l95

    @cached_property
    def per_recruit(self) -> RelativeYieldCurve:
        return relative_yield(m_over_k=self.m / self.k, lc_over_linf=self.lc / self.linf, e=self.e)

    @table("What the data support")
    def findings(self) -> pd.DataFrame:
        return pd.DataFrame({"finding": [self.verdict, self.outlook]})

    @table("Where each value came from")
    def steps(self) -> pd.DataFrame:
        values = [getattr(self, name) for name in self.sources]
        return pd.DataFrame(
            {"name": list(self.sources), "value": values, "source": list(self.sources.values())}
        )

    @table("Other lengths at first capture and efforts, in the long run")
    def options(self) -> pd.DataFrame:
        now = self.status.yield_with(1, self.lc)
        lengths = [factor * self.lc for factor in _LC_FACTORS if factor * self.lc < self.linf]
        rows = [
            (
                lc,
                effort,
                float(self.status.spr_with(effort, lc)),
                self.status.yield_with(effort, lc) / now if now else None,
            )
            for lc in lengths
            for effort in _EFFORTS
        ]
        return pd.DataFrame(rows, columns=["lc", "effort", "spr", "yield_ratio"], dtype=float)

    @table("Assumptions")
    def assumptions(self) -> pd.DataFrame:
        return pd.DataFrame({"assumption": self.assumed})

    @table("Replicates of the whole chain")
    def replicates(self) -> pd.DataFrame:
        return self.draws
