"""Fitting a stock-recruitment curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask
from ..doubt import Caution
from ..errors import InputError
from ..points import left_out
from ..regression import Band, Line, fit_line
from ..results import Result, table
from ..tables import as_frame, column, complete_rows
from ..terms import Term, check_choice
from .diagnostics import direction, no_contrast, streakiness
from .recruitment_curves import BevertonHolt, Ricker
from .recruitment_fits import by_lognormal_errors, by_regression, ricker_fit
from .series import in_years, require_points, require_spread, without_zeros, years_of
from .terms import RICKER_A

SPAWNERS = Term("spawners", "Spawners", "{spawners}", "Size of the parent stock.", above=0)
RECRUITS = Term("recruits", "Recruits", "{recruits}", "The young of those parents.", at_least=0)
VIRGIN_SPAWNERS = SPAWNERS.but(
    name="virgin_spawners",
    label="Virgin spawners",
    help="The unfished parent stock, which just replaces itself. It fixes the replacement line.",
)
AT_SPAWNERS = SPAWNERS.but(
    name="at_spawners",
    label="Predict for spawners",
    help="A parent stock for which to predict recruits.",
)
LAG = Term(
    "lag",
    "Years to recruit",
    "yr",
    "Years from spawning to the row in which those recruits stand: their age, if they are listed "
    "by the year they recruit. Blank takes the age in their heading, or else 0.",
    at_least=0,
    at_most=50,
    whole=True,
    span=(0, 8),
)
ALPHA = Term(
    "alpha",
    "α",
    "",
    "Ricker: R/P of a very small stock. Beverton-Holt: 1 / most R.",
    words="Curve parameter",
)
BETA = Term(
    "beta",
    "β",
    "",
    "Ricker: crowding. Beverton-Holt: P/R of a very small stock.",
    words="Curve parameter",
)
ALPHA_LOGNORMAL = ALPHA.but(name="alpha_lognormal", label="Lognormal fit's α")
BETA_LOGNORMAL = BETA.but(name="beta_lognormal", label="Lognormal fit's β")
MEAN_FACTOR = Term(
    "mean_factor",
    "Factor to the mean curve",
    "",
    "Turns the harmonic or geometric curve into the mean one.",
)
MAX_RECRUITS = Term("max_recruits", "Most recruits", "{recruits}", "The top of the fitted curve.")
SPAWNERS_AT_MAX = Term(
    "spawners_at_max",
    "Pm",
    "{spawners}",
    "The stock with most recruits.",
    words="Spawners at the top",
)
REPLACEMENT = Term(
    "replacement",
    "Pr",
    "{spawners}",
    "The stock that just replaces itself.",
    words="Replacement stock",
)
REPLACEMENT_SLOPE = Term(
    "replacement_slope",
    "Recruits per spawner to replace it",
    "",
    "Recruits that are needed to replace one spawner.",
)
PREDICTED = Term("predicted", "Predicted recruits", "{recruits}", "Recruits on the fitted curve.")
PREDICTED_MEAN = Term(
    "predicted_mean", "Predicted mean recruits", "{recruits}", "Recruits on average."
)


@dataclass(frozen=True, kw_only=True)
class StockRecruitmentFit(Result):
    """`curve` is the chosen fit and `linearised` the book's; each is None if it has no meaning.

    `recruits` are the young of each year's spawners, which stand `lag` years later in the data.
    `region` has the α and β around the lognormal Beverton-Holt fit, if that is the chosen one.
    """

    suspects: ClassVar[str] = "the spawners, the recruits and the lag"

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
    lag: int = 0
    year: Floats
    spawners: Floats
    recruits: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line
    curve: BevertonHolt | Ricker | None = None
    linearised: BevertonHolt | Ricker | None = None
    lognormal: BevertonHolt | Ricker | None = None
    region: Floats | None = None

    def straightened_band(self, spawners: Floats) -> Band:
        """The 95% limits of the chosen fit on the scale of `ordinate`."""
        if self.region is None:
            return self.line.band(spawners)
        alpha, beta = self.region
        heights = beta + np.outer(spawners, alpha)
        return heights.min(axis=1), heights.max(axis=1)

    def band(self, spawners: Floats) -> Band:
        """The 95% limits of `curve`. The upper is infinite where the regression sets none."""
        low, high = self.straightened_band(spawners)
        if isinstance(self.curve, Ricker):
            return spawners * np.exp(low), spawners * np.exp(high.clip(max=100))
        upper = np.divide(spawners, low, out=np.full(len(spawners), np.inf), where=low > 0)
        return spawners / high, upper

    @property
    def fitted(self) -> Floats:
        """Recruits on the fitted curve, for each year that is used."""
        recruits = np.nan if self.curve is None else self.curve(self.spawners)
        return np.where(self.used, recruits, np.nan)

    @property
    def fitted_as_listed(self) -> Floats:
        """The same, in the rows of the data in which those recruits stand."""
        return in_years(self.year - self.lag, self.year, self.fitted)

    @property
    def recruit_curve(self) -> str | None:
        """The name of the model, if it has a curve."""
        if self.curve is None:
            return None
        return "ricker" if isinstance(self.curve, Ricker) else "beverton_holt"

    @property
    def sd_log_recruits(self) -> float | None:
        """The scatter of ln R about the curve, on n - 2 degrees of freedom."""
        if self.curve is None:
            return None
        residuals = np.log(self.recruits[self.used] / self.fitted[self.used])
        return float(residuals.std(ddof=2))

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
    estimator: str = "lognormal",
    lag: int | None = None,
    same_units: bool = False,
    virgin_spawners: float | None = None,
    at_spawners: float | None = None,
    excluded: Sequence[float] = (),
) -> StockRecruitmentFit:
    """A curve of recruits against their parent stock.

    `data` has the columns `year`, `spawners` and `recruits`, each in any one unit. Each year's
    spawners are paired with the recruits of `lag` years later. Unless it is given, the lag is
    `data.attrs["recruit_age"]`, or else 0. `excluded` names years of spawning.

    `model` is "beverton_holt" or "ricker". The `estimator` is least squares on ln R ("lognormal")
    or the book's "regression" of P/R on P; Ricker's regression of ln(R/P) on P is both. The
    replacement line, and with it Ricker's second form, needs either recruits in the `same_units` as
    spawners, or the size of the unfished stock, `virgin_spawners`. Recruits are predicted for a
    stock of `at_spawners`. Both are in the unit of the spawners.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 9 and programs FB 24 and FB 25.
    """
    data = as_frame(data, "data", "year", "spawners", "recruits")
    check_choice("model", model, "beverton_holt", "ricker")
    check_choice("estimator", estimator, "lognormal", "regression")
    virgin_spawners = VIRGIN_SPAWNERS.check_optional(virgin_spawners)
    at_spawners = AT_SPAWNERS.check_optional(at_spawners)
    if same_units and virgin_spawners is not None:
        raise InputError("Give same_units or virgin_spawners: each fixes the replacement line.")
    year = years_of(data)
    spawners, recruits = column(data, SPAWNERS, gaps=True), column(data, RECRUITS, gaps=True)
    lag, notes = _lag(lag, data)
    recruits, has_row = in_years(year + lag, year, recruits), year + lag <= year[-1]
    notes += complete_rows(spawners[has_row], recruits[has_row], labels=year[has_row])[1]
    complete = np.isfinite(spawners + recruits)
    dropped = left_out(year, excluded, "year")
    used, warnings = without_zeros(year, complete & ~dropped, recruits, "Recruitment")
    require_points(used, 3, f"years with recruits {lag} years later" if lag else "years")
    require_spread(spawners[used], "The parent stock")

    ratio = np.where(recruits > 0, recruits, np.nan) / spawners
    ordinate = np.log(ratio) if model == "ricker" else 1 / ratio
    line = fit_line(spawners[used], ordinate[used])
    if model == "ricker":
        fields, doubts = ricker_fit(line, spawners[used], recruits[used])
    elif estimator == "regression":
        fields, doubts = by_regression(line, spawners[used], recruits[used])
        notes.append("The fit is the book's regression of P/R on P, which poor years dominate.")
    else:
        fields, doubts = by_lognormal_errors(line, spawners[used], recruits[used])
        notes.append(
            "The fit is least squares on ln R, which a few poor years sway less than they do the "
            "book's regression."
        )
    warnings += doubts + no_contrast(spawners[used], "The parent stock")

    absent = {}
    if (curve := fields.get("curve")) is None:
        absent = dict.fromkeys(("alpha", "beta", "max_recruits"), doubts[0])
    else:
        warnings += _drift(year[used], np.log(recruits[used] / curve(spawners[used])))
        if "max_recruits" not in fields:
            absent["max_recruits"] = doubts[0]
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
            warnings.append(Caution("no_replacement", absent["replacement"]))
        elif replacement is not None:
            fields["replacement"] = replacement
            fields["replacement_slope"] = float(curve(replacement)) / replacement
            if model == "ricker":
                fields["ricker_a"] = curve.beta * replacement
    if (lognormal := fields.get("lognormal")) is not None:
        fields |= {"alpha_lognormal": lognormal.alpha, "beta_lognormal": lognormal.beta}

    fields.setdefault("r2", line.r2)

    return StockRecruitmentFit(
        lag=lag,
        n_points=line.n,
        year=year,
        spawners=spawners,
        recruits=recruits,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
        **fields,
    )


def _lag(given: int | None, data: pd.DataFrame) -> tuple[int, list[str]]:
    if given is not None:
        return int(LAG.check(given)), []
    if not (age := data.attrs.get("recruit_age")):
        return 0, []
    lag = int(LAG.check(age, ", taken from the recruits' age,"))
    return lag, [
        f"The recruits' heading gives age {lag}, so the lag is {lag}: spawners are paired with the "
        "recruits of that many years later. Set it to 0 if the rows are already by year class."
    ]


def _drift(year: Floats, residuals: Floats) -> list[str]:
    if residuals.std() < 1e-6:
        return []
    if not direction(residuals, year) and streakiness(residuals) <= 2:
        return []
    text = (
        "Recruitment runs above the curve in some periods and below it in others, so the limits "
        "are too narrow. The environment may have changed, or the lag may be wrong."
    )
    return [Caution("recruitment_trend", text)]
