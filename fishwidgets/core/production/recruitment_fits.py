"""Three fits of a stock-recruitment curve. Each gives the fields of a result, and warnings.

`line` is the book's regression. If there is no `curve`, the first warning says why.
"""

import math

import numpy as np

from ..arrays import Floats
from ..doubt import Caution
from ..least_squares import fit_at
from ..limits import Fields, as_fields, with_limits, with_log_limits
from ..regression import Line
from .recruitment_curves import (
    BevertonHolt,
    Ricker,
    arithmetic_over_geometric,
    lognormal_beverton_holt,
    lognormal_region,
)


def by_lognormal_errors(line: Line, spawners: Floats, recruits: Floats) -> tuple[Fields, list[str]]:
    curve = lognormal_beverton_holt(spawners, recruits)
    fitted, total = curve(spawners), float(np.log(recruits).var() * len(recruits))
    slopes = np.column_stack([fitted, fitted / spawners])
    fit = fit_at([curve.alpha, curve.beta], np.log(recruits / fitted), slopes)
    region = lognormal_region(curve, spawners, recruits)
    alpha_limits, beta_limits = ((row.min(), row.max()) for row in region)
    fields: Fields = {
        "curve": curve,
        "lognormal": curve,
        "region": region,
        "linearised": _linearised(line, spawners, recruits),
        "mean_factor": arithmetic_over_geometric(recruits, fitted),
        "r2": max(1 - fit.rss / total, 0.0) if total > 0 else 0.0,
        **as_fields("alpha", curve.alpha, fit.se(0), *alpha_limits),
        **as_fields("beta", curve.beta, fit.se(1), *beta_limits),
    }
    if curve.alpha > 0:
        fields["max_recruits"] = 1 / curve.alpha
    doubts = _straight(curve)
    if not doubts and alpha_limits[0] == 0:
        text = "The 95% limits of α include zero, so recruitment may have no ceiling at all."
        doubts.append(Caution("shape_not_fixed", text))
    return fields, doubts


def by_regression(line: Line, spawners: Floats, recruits: Floats) -> tuple[Fields, list[str]]:
    lognormal = lognormal_beverton_holt(spawners, recruits)
    fields: Fields = {"lognormal": lognormal}
    doubts = _straight(lognormal)
    if (curve := _linearised(line, spawners, recruits)) is None:
        is_beta = line.intercept <= line.slope * spawners.mean()
        name, value = ("β", line.intercept) if is_beta else ("α", line.slope)
        reason = (
            f"Beverton and Holt's {name} is negative or zero ({value:.4g}), so the regression's "
            "curve has no meaning. Try the lognormal fit, or look for an outlying year."
        )
        return fields, [Caution("no_meaning", reason), *doubts]
    fields |= with_limits("alpha", curve.alpha, line.slope_se, line.n - 2)
    fields |= with_limits("beta", curve.beta, line.intercept_se, line.n - 2)
    lower = {"α": fields["alpha_lower"], "β": fields["beta_lower"]}
    if unsure := [name for name, limit in lower.items() if limit <= 0]:
        text = (
            f"The 95% limits of {' and '.join(unsure)} include zero, so the curve's shape is not "
            "known. Spawners are on both axes of the regression, which inflates r²."
        )
        doubts.append(Caution("shape_not_fixed", text))
    fields["mean_factor"] = float(recruits.sum() / curve(spawners).sum())
    return fields | {"curve": curve, "linearised": curve, "max_recruits": 1 / curve.alpha}, doubts


def ricker_fit(line: Line, spawners: Floats, recruits: Floats) -> tuple[Fields, list[str]]:
    """This regression is itself the fit with lognormal errors."""
    beta = -line.slope
    if beta * spawners.mean() <= 1e-12:
        reason = (
            f"Ricker's β is negative or zero ({beta:.4g}): recruits per spawner do not fall as the "
            "stock grows, so the curve has no meaning."
        )
        return {}, [Caution("no_meaning", reason)]
    curve = Ricker(math.exp(line.intercept), beta)
    fields: Fields = {
        "curve": curve,
        "lognormal": curve,
        "linearised": curve,
        "mean_factor": arithmetic_over_geometric(recruits, curve(spawners)),
        "spawners_at_max": 1 / beta,
        "max_recruits": float(curve(1 / beta)),
        **with_log_limits("alpha", curve.alpha, curve.alpha * line.intercept_se, line.n - 2),
        **with_limits("beta", beta, line.slope_se, line.n - 2),
    }
    if fields["beta_lower"] <= 0:
        text = "The 95% limits of β include zero, so the curve may have no top at all."
        return fields, [Caution("shape_not_fixed", text)]
    if not spawners.min() <= 1 / beta <= spawners.max():
        text = "The top of the curve lies outside the stock sizes seen: an extrapolation."
        return fields, [Caution("extrapolation", text)]
    return fields, []


def _linearised(line: Line, spawners: Floats, recruits: Floats) -> BevertonHolt | None:
    rounding = 1e-12 * float((spawners / recruits).mean())
    if line.intercept <= rounding or line.slope * spawners.mean() <= rounding:
        return None
    return BevertonHolt(line.slope, line.intercept)


def _straight(lognormal: BevertonHolt) -> list[str]:
    if lognormal.beta == 0:
        text = (
            "The lognormal fit is a level line: these data do not show at what stock size "
            "recruitment begins to fall."
        )
        return [Caution("level_recruitment", text)]
    if lognormal.alpha == 0:
        text = "The lognormal fit is a straight line: these data show no ceiling."
        return [Caution("no_ceiling", text)]
    return []
