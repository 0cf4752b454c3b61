"""Fitting a stock-recruitment curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask
from ..errors import InputError
from ..limits import Fields, with_limits, with_log_limits
from ..points import left_out
from ..regression import Line, fit_line
from ..results import Result, table
from ..tables import column, complete_rows
from ..terms import Term, check_choice
from .recruitment_curves import (
    BevertonHolt,
    Ricker,
    arithmetic_over_geometric,
    lognormal_beverton_holt,
)
from .series import require_points, require_spread, without_zeros, years_of
from .terms import RICKER_A

SPAWNERS = Term("spawners", "Spawners", "{spawners}", "Size of the parent stock.", above=0)
RECRUITS = Term("recruits", "Recruits", "{recruits}", "The young of those parents.", at_least=0)
VIRGIN_SPAWNERS = SPAWNERS.but(
    name="virgin_spawners",
    label="Virgin spawners",
    help="The unfished parent stock, which just replaces itself. It fixes the replacement line.",
)
AT_SPAWNERS = SPAWNERS.but(
    name="at_spawners", label="Predict at", help="A parent stock for which to predict recruits."
)
ALPHA = Term("alpha", "α", "", "Ricker: R/P of a very small stock. Beverton-Holt: 1 / most R.")
BETA = Term("beta", "β", "", "Ricker: crowding. Beverton-Holt: P/R of a very small stock.")
ALPHA_LOGNORMAL = ALPHA.but(name="alpha_lognormal", label="α, lognormal")
BETA_LOGNORMAL = BETA.but(name="beta_lognormal", label="β, lognormal")
MEAN_FACTOR = Term(
    "mean_factor", "Mean factor", "", "Turns the harmonic or geometric curve into the mean one."
)
MAX_RECRUITS = Term("max_recruits", "Most recruits", "{recruits}", "The top of the fitted curve.")
SPAWNERS_AT_MAX = Term("spawners_at_max", "Pm", "{spawners}", "The stock with most recruits.")
REPLACEMENT = Term("replacement", "Pr", "{spawners}", "The stock that just replaces itself.")
REPLACEMENT_SLOPE = Term(
    "replacement_slope", "R/P at Pr", "", "Recruits that are needed to replace one spawner."
)
PREDICTED = Term("predicted", "Predicted", "{recruits}", "Recruits on the fitted curve.")
PREDICTED_MEAN = Term("predicted_mean", "Predicted mean", "{recruits}", "Recruits on average.")


@dataclass(frozen=True, kw_only=True)
class StockRecruitmentFit(Result):
    """`curve` is the book's linearised fit, None if it has no meaning."""

    alpha: Annotated[float | None, ALPHA] = None
    alpha_se: float | None = None
    alpha_lower: float | None = None
    alpha_upper: float | None = None
    beta: Annotated[float | None, BETA] = None
    beta_se: float | None = None
    beta_lower: float | None = None
    beta_upper: float | None = None
    mean_factor: Annotated[float | None, MEAN_FACTOR] = None
    max_recruits: Annotated[float | None, MAX_RECRUITS] = None
    spawners_at_max: Annotated[float | None, SPAWNERS_AT_MAX] = None
    replacement: Annotated[float | None, REPLACEMENT] = None
    replacement_slope: Annotated[float | None, REPLACEMENT_SLOPE] = None
    ricker_a: Annotated[float | None, RICKER_A] = None
    predicted: Annotated[float | None, PREDICTED] = None
    predicted_mean: Annotated[float | None, PREDICTED_MEAN] = None
    alpha_lognormal: Annotated[float | None, ALPHA_LOGNORMAL] = None
    beta_lognormal: Annotated[float | None, BETA_LOGNORMAL] = None
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    year: Floats
    spawners: Floats
    recruits: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line
    curve: BevertonHolt | Ricker | None = None
    lognormal: BevertonHolt | Ricker | None = None

    @property
    def fitted(self) -> Floats:
        """Recruits on the book's curve, for each year that is used."""
        recruits = np.nan if self.curve is None else self.curve(self.spawners)
        return np.where(self.used, recruits, np.nan)

    @property
    def stock_sizes(self) -> Floats:
        top = 1.1 * max(np.nanmax(self.spawners), self.replacement or 0)
        return top * np.linspace(0.01, 1, 100) ** 2

    @table("Spawners and recruits by year")
    def years(self) -> pd.DataFrame:
        columns = {"year": self.year, "spawners": self.spawners, "recruits": self.recruits}
        if self.mean_factor is not None:
            columns |= {"fitted": self.fitted, "fitted_mean": self.fitted * self.mean_factor}
        if self.lognormal is not None:
            columns["fitted_lognormal"] = self.lognormal(self.spawners)
        if self.replacement_slope is not None:
            columns["recruits_as_spawners"] = self.recruits / self.replacement_slope
        return pd.DataFrame({**columns, "used": self.used})


def stock_recruitment(
    data: pd.DataFrame,
    *,
    model: str = "beverton_holt",
    same_units: bool = False,
    virgin_spawners: float | None = None,
    at_spawners: float | None = None,
    excluded: Sequence[float] = (),
) -> StockRecruitmentFit:
    """A curve through the columns `spawners` and `recruits`, paired by `year` of spawning.

    `model` is "beverton_holt" (P/R on P) or "ricker" (ln(R/P) on P); a fit with lognormal errors is
    given beside it. The replacement line, and with it Ricker's second form, needs either recruits
    in the `same_units` as spawners, or the size of the unfished stock, `virgin_spawners`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 9 and programs FB 24 and FB 25.
    """
    check_choice("model", model, "beverton_holt", "ricker")
    virgin_spawners = VIRGIN_SPAWNERS.check_optional(virgin_spawners)
    at_spawners = AT_SPAWNERS.check_optional(at_spawners)
    if same_units and virgin_spawners is not None:
        raise InputError("Give same_units or virgin_spawners: each fixes the replacement line.")
    year = years_of(data)
    spawners, recruits = column(data, SPAWNERS, gaps=True), column(data, RECRUITS, gaps=True)
    complete, warnings = complete_rows(spawners, recruits, labels=year)
    dropped = left_out(year, excluded, "year")
    used, zeros = without_zeros(year, complete & ~dropped, recruits, "Recruitment")
    require_points(used, 3)
    require_spread(spawners[used], "The parent stock")

    ratio = np.where(recruits > 0, recruits, np.nan) / spawners
    ordinate = np.log(ratio) if model == "ricker" else 1 / ratio
    line = fit_line(spawners[used], ordinate[used])
    fit = _ricker if model == "ricker" else _beverton_holt
    fields, doubts = fit(line, spawners[used], recruits[used])
    warnings += zeros + doubts

    absent = {}
    if (curve := fields.get("curve")) is None:
        absent = dict.fromkeys(("alpha", "beta", "max_recruits"), doubts[0])
    else:
        if at_spawners is not None:
            predicted = float(curve(at_spawners))
            fields |= {"predicted": predicted, "predicted_mean": predicted * fields["mean_factor"]}
        replacement = curve.replacement() if same_units else virgin_spawners
        if replacement is not None and not (replacement > 0 and curve(replacement) > 0):
            absent["replacement"] = (
                "On this curve recruits never replace their parents. Check that both are in the "
                "same unit."
                if same_units
                else f"The curve has no recruits at {replacement:g} virgin spawners. Check the unit."
            )
            warnings.append(absent["replacement"])
        elif replacement is not None:
            fields["replacement"] = replacement
            fields["replacement_slope"] = float(curve(replacement)) / replacement
            if model == "ricker":
                fields["ricker_a"] = curve.beta * replacement
    if (lognormal := fields.get("lognormal")) is not None:
        fields |= {"alpha_lognormal": lognormal.alpha, "beta_lognormal": lognormal.beta}

    return StockRecruitmentFit(
        r2=line.r2,
        n_points=line.n,
        year=year,
        spawners=spawners,
        recruits=recruits,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        warnings=tuple(warnings),
        absent=absent,
        **fields,
    )


def _beverton_holt(line: Line, spawners: Floats, recruits: Floats) -> tuple[Fields, list[str]]:
    lognormal = lognormal_beverton_holt(spawners, recruits)
    fields: Fields = {"lognormal": lognormal}
    doubts = []
    if lognormal.beta == 0:
        doubts.append(
            "The lognormal fit is a level line: these data do not show at what stock size "
            "recruitment begins to fall."
        )
    elif lognormal.alpha == 0:
        doubts.append("The lognormal fit is a straight line: these data show no ceiling.")
    alpha, beta = line.slope, line.intercept
    rounding = 1e-12 * float((spawners / recruits).mean())
    if beta <= rounding or alpha * spawners.mean() <= rounding:
        name, value = ("β", beta) if beta <= rounding else ("α", alpha)
        reason = (
            f"Beverton and Holt's {name} is negative or zero ({value:.4g}), so the regression's "
            "curve has no meaning. Try Ricker's curve, or look for an outlying year."
        )
        return fields, [reason, *doubts]
    curve = BevertonHolt(alpha, beta)
    fields |= with_limits("alpha", alpha, line.slope_se, line.n - 2)
    fields |= with_limits("beta", beta, line.intercept_se, line.n - 2)
    if unsure := [
        sign for sign, name in (("α", "alpha"), ("β", "beta")) if fields[f"{name}_lower"] <= 0
    ]:
        doubts.append(
            f"The 95% limits of {' and '.join(unsure)} include zero, so the curve's shape is not "
            "known. Spawners are on both axes of the regression, which inflates r²."
        )
    factor = float(recruits.sum() / curve(spawners).sum())
    return fields | {"curve": curve, "mean_factor": factor, "max_recruits": 1 / alpha}, doubts


def _ricker(line: Line, spawners: Floats, recruits: Floats) -> tuple[Fields, list[str]]:
    """This regression is itself the fit with lognormal errors."""
    beta = -line.slope
    if beta * spawners.mean() <= 1e-12:
        return {}, [
            f"Ricker's β is negative or zero ({beta:.4g}): recruits per spawner do not fall as the "
            "stock grows, so the curve has no meaning."
        ]
    curve = Ricker(math.exp(line.intercept), beta)
    fields: Fields = {
        "curve": curve,
        "lognormal": curve,
        "mean_factor": arithmetic_over_geometric(recruits, curve(spawners)),
        "spawners_at_max": 1 / beta,
        "max_recruits": float(curve(1 / beta)),
        **with_log_limits("alpha", curve.alpha, curve.alpha * line.intercept_se, line.n - 2),
        **with_limits("beta", beta, line.slope_se, line.n - 2),
    }
    doubts = []
    if fields["beta_lower"] <= 0:
        doubts.append("The 95% limits of β include zero, so the curve may have no top at all.")
    elif not spawners.min() <= 1 / beta <= spawners.max():
        doubts.append("The top of the curve lies outside the stock sizes seen: an extrapolation.")
    return fields, doubts
