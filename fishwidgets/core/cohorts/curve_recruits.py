"""Recruits of a projection that follow a stock-recruitment curve."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..production.recruitment_curves import BevertonHolt, Ricker
from ..terms import Term, check_choice
from .starting_stock import StartingStock

CURVES = {"constant": "No curve", "beverton_holt": "Beverton-Holt", "ricker": "Ricker"}
ALPHA = Term(
    "recruit_alpha",
    "Recruit curve's α",
    "",
    "Beverton-Holt: R = 1 / (α + β/S). Ricker: R = α S exp(−β S). S is the mature stock.",
    at_least=0,
)
BETA = ALPHA.but(name="recruit_beta", label="Recruit curve's β")


@dataclass(frozen=True)
class RecruitCurve:
    """Recruits are spawned `lag` years before they enter the youngest age."""

    curve: BevertonHolt | Ricker
    lag: int

    def median(self, spawners: Floats) -> Floats:
        return np.where(spawners > 0, self.curve(np.maximum(spawners, 1e-100)), 0)


def checked_curve(
    name: str, alpha: float | None, beta: float | None, stock: StartingStock
) -> tuple[RecruitCurve | None, list[str]]:
    """With notes."""
    if check_choice("recruit_curve", name, *CURVES) == "constant":
        return None, []
    alpha, beta = ALPHA.check(alpha), BETA.check(beta)
    if alpha == 0 and (beta == 0 or name == "ricker"):
        raise InputError(f"{ALPHA.mention} is 0, which gives no curve. Enter the fitted value.")
    lag = int(stock.ages[0])
    notes = [
        f"Recruits follow the {CURVES[name]} curve, which must have been fitted to spawners as "
        f"{stock.stock_name} in the units of this table."
    ]
    if lag > 1:
        notes.append(
            f"Recruits are {lag} years old. Those spawned before the first year are given the "
            "first year's spawners."
        )
    curve = Ricker(alpha, beta) if name == "ricker" else BevertonHolt(alpha, beta)
    return RecruitCurve(curve, lag), notes
