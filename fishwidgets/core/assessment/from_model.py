"""The assessment as the length model makes it, and how the classical chain differs."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from ..errors import InputError
from ..lengths import LengthFrequency
from ..size import length_frequency
from ..yields import lbspr
from ..yields.relative import e_at_f01
from .model.result import LEVELS, LengthModelFit
from .result import StockAssessment
from .rule import Rule
from .status import DRAWN, Status, knife_edge
from .wording import GIVEN, STEADY_STOCK

_NEARLY_LINF = 0.95
_DRAWS_FOR_F01 = 12
_SAME_SPR = 0.05


@dataclass(frozen=True)
class _ModelStatus(Status):
    """The SPR of the median parameters is not quite the median SPR. Raising it to a power makes
    other rules start from the headline, and leaves it 1 with no fishing."""

    headline_spr: float

    def spr_with(self, effort: ArrayLike, lc: float) -> Floats:
        present = float(super().spr_with(1, self.lc))
        power = np.log(self.headline_spr) / np.log(present) if present < 1 - 1e-9 else 1
        return super().spr_with(effort, lc) ** power


def _state(model: LengthModelFit) -> Status:
    """Without K, the rates are in units of K."""
    k = model.k or 1.0
    m = model.m or model.m_over_k
    if model.lc >= model.linf:
        raise InputError(
            f"The length at first capture comes out at {model.lc:.3g}, above L∞ "
            f"({model.linf:.3g}). Check L∞, and that the samples hold all sizes that are caught."
        )
    # A later maturity has its own warning, and no verdict.
    l50 = min(model.l50, _NEARLY_LINF * model.linf)
    return _ModelStatus(
        linf=model.linf,
        k=k,
        m=m,
        z=m * (1 + model.f_over_m),
        lc=model.lc,
        selection_width=float((model.draws["sl95"] - model.draws["lc"]).median()),
        l50=l50,
        l95=l50 * model.l95 / model.l50,
        f_01=m * _f01_over_m(m / k, model.lc / model.linf),
        curve=None,
        ogive=None,
        headline_spr=model.spr,
    )


def _f01_over_m(m_over_k: float, lc_over_linf: float) -> float:
    e = e_at_f01(knife_edge(m_over_k, min(lc_over_linf, _NEARLY_LINF), 1).exact_yield)
    return np.nan if e is None else e / (1 - e)


def _f_over_f01(model: LengthModelFit) -> Floats:
    """F0.1/M is smooth in M/K and Lc/L∞, so a plane through a few draws gives it for all."""
    draws = model.draws
    ratios = floats([draws["m_over_k"], draws["lc"] / draws["linf"]]).T
    exact = np.log([_f01_over_m(*pair) for pair in ratios[:_DRAWS_FOR_F01]])
    if not np.isfinite(exact).all():
        return np.full(len(draws), np.nan)
    plane = np.column_stack([np.ones(len(draws)), np.log(ratios[:, 0]), ratios[:, 1]])
    slopes = np.linalg.lstsq(plane[:_DRAWS_FOR_F01], exact, rcond=None)[0]
    return floats(draws["f_over_m"]) / np.exp(plane @ slopes)


def from_model(data: LengthFrequency, model: LengthModelFit, rule: Rule) -> StockAssessment:
    """The parts that are the chain's are left empty."""
    state, sample = _state(model), length_frequency(data)
    draws = model.draws.assign(f_over_f01=_f_over_f01(model))[list(DRAWN)]
    if model.k is None:
        draws = draws.assign(**dict.fromkeys(("k", "m", "z", "f"), np.nan))
    found = model.estimates | {f"lc{end}": getattr(model, f"sl50{end}") for end in _ENDS}
    for name in ("e", "f_over_f01"):
        found |= dict(zip((name + end for end in _ENDS), draws[name].quantile(LEVELS), strict=True))
    found |= {"e": state.e, "f_over_f01": state.f_over_f01, "f_01": model.k and state.f_01}
    values: dict[str, Any] = {
        name: None if found[name] is None or np.isnan(found[name] or 0) else found[name]
        for name in ("f_01", *(name + end for name in DRAWN for end in _ENDS))
    }
    cross_check = None
    with suppress(InputError):
        life = {"linf": state.linf, "l50": state.l50, "l95": state.l95}
        cross_check = lbspr(data, m_over_k=state.m / state.k, fit_by="all", **life).spr
    return StockAssessment(
        **values,
        **rule.tried_on(state),
        chance_below_target=model.chance_below_target,
        spr_lbspr=cross_check,
        rating=sample.rating,
        sample=sample,
        growth=None,
        natural=None,
        status=None,
        state=state,
        model=model,
        basis="model",
        draws=draws,
        verdict=model.verdict,
        sources=_sources(model),
        assumed=_ASSUMED,
        absent=model.absent,
        warnings_by_step={"data": sample.warnings},
        warnings=model.warnings,
        notes_by_step={"data": sample.notes},
        notes=model.notes,
    )


_ENDS = ("", "_lower", "_upper")
_ASSUMED = (
    "Fishing has been steady for a lifespan, and M is the same at all sizes.",
    *STEADY_STOCK[1:],
    "F0.1 and yield take selection as a knife edge at Lc.",
)


def _sources(model: LengthModelFit) -> dict[str, str]:
    sources = {}
    for name in ("linf", "k", "m", "z", "lc"):
        prior = getattr(model.known, name)
        if prior:
            sources[name] = GIVEN if prior.is_held else "given, and updated by the length model"
        elif getattr(model, name) is None:
            sources[name] = "not estimated"
        else:
            sources[name] = "the assumed M/K and K" if name == "m" else "the length model"
    return sources | {"l50": "given" if model.is_maturity_given else "assumed"}


def comparison(model: LengthModelFit, chain: Status) -> str:
    """Names the step that accounts for most of the difference in SPR."""
    opening = f"The classical chain gives an SPR of {chain.spr:.2f} and the model {model.spr:.2f}"
    if abs(chain.spr - model.spr) < _SAME_SPR:
        return f"{opening}, so they agree."
    m_over_k = model.m / model.k if model.m and model.k else model.m_over_k
    z_over_k = m_over_k * (1 + model.f_over_m)
    growth = f", with an L∞ of {chain.linf:.3g} against {model.linf:.3g},"
    if chain.linf == model.linf:
        growth = ""
    differences = {
        f"its M/K is {chain.m / chain.k:.2f} against {m_over_k:.2f}, which lengths cannot settle": {
            "m": m_over_k * chain.k
        },
        f"its catch curve{growth} puts Z/K at {chain.z / chain.k:.2f} against {z_over_k:.2f}": {
            "z": z_over_k * chain.k
        },
        f"its Lc is {chain.lc:.3g} against {model.lc:.3g}": {"lc": model.lc},
    }

    def part_of_gap(cause: str) -> float:
        changes: dict[str, Any] = differences[cause]
        return (replace(chain, **changes).spr - chain.spr) / (model.spr - chain.spr)

    within = "within" if model.spr_lower <= chain.spr <= model.spr_upper else "outside"
    cause = max(differences, key=part_of_gap)
    return f"{opening}. The chain lies {within} the model's limits, and differs chiefly because {cause}."
