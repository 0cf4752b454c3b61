"""The classical chain: each step is another topic's core function."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import pandas as pd

from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency
from ..mortality import natural_mortality
from ..progress import part_of_progress
from ..size import length_frequency
from ..yields import lbspr
from . import wording
from .growth_step import growth_step
from .result import StockAssessment
from .rule import Rule
from .status import (
    ASSUMED_MATURITY,
    DRAWN,
    Errors,
    Given,
    Status,
    m_arguments,
    status,
    status_draws,
)

_FEWEST_FOR_LIMITS = 10


def chain(
    data: LengthFrequency,
    linf: float | None,
    k: float | None,
    given: Given,
    rule: Rule,
    *,
    window: int,
    regroup: int,
    m_cv: float,
    given_cv: float,
    resamples: int,
    seed: int,
) -> StockAssessment:
    """With no `resamples`, there are estimates but no limits and no verdict."""
    m, z, l50, target = given.m, given.z, given.l50, rule.spr_target
    sample = length_frequency(data)
    growth_share = 0.9 if linf is None or k is None else 0.0
    with part_of_progress(0, growth_share):
        growth = growth_step(data, linf, k, window, regroup, given_cv, resamples, seed)
    natural = natural_mortality(**m_arguments(growth.linf, growth.k, given)) if m is None else None
    now, cross_check = _estimates(data, growth.linf, growth.k, given)
    with part_of_progress(growth_share, 1):
        pairs = tuple(zip(growth.linf_draws, growth.k_draws, strict=True))
        draws, failures = pd.DataFrame(columns=DRAWN, dtype=float), list[str]()
        if resamples:
            draws, failures = status_draws(data, pairs, given, m_cv, given_cv, seed)
    complete = draws.dropna()
    enough = len(complete) >= max(_FEWEST_FOR_LIMITS, resamples / 2)
    values: dict[str, Any] = {name: getattr(now, name) for name in DRAWN}
    for end, level in (("lower", 0.025), ("upper", 0.975)):
        values |= {
            f"{name}_{end}": v if enough else None for name, v in complete.quantile(level).items()
        }

    by_step = {
        "data": sample.warnings,
        "growth": growth.warnings,
        "natural": natural.warnings if natural else (),
        "curve": (
            *(now.curve.warnings if now.curve and z is None else ()),
            *now.warnings,
            *_m_above_z(now),
        ),
        "yield": (),
        "summary": tuple(failures),
    }
    maturity = f"No length at maturity (l50) was given, so SPR assumes {ASSUMED_MATURITY:g} L∞."
    notes_by_step = {
        "data": sample.notes,
        "growth": growth.notes,
        "natural": natural.notes if natural else (),
        "curve": now.curve.notes if now.curve and z is None else (),
        "yield": () if l50 else (maturity,),
        "summary": (),
    }
    verdict = ""
    if resamples:
        verdict = wording.verdict(sample, draws, resamples, target, cross_check, growth.warnings)
    return StockAssessment(
        **values,
        chance_below_target=(complete["spr"] < target).mean() if enough else None,
        f_01=now.f_01,
        spr_lbspr=cross_check,
        **rule.tried_on(now),
        rating=sample.rating,
        sample=sample,
        growth=growth,
        natural=natural,
        status=now,
        state=now,
        draws=draws,
        verdict=verdict,
        basis="chain",
        sources=wording.sources({"linf": linf, "k": k, **given._asdict()}, given.temperature),
        assumed=wording.assumptions(linf, given, m_cv),
        warnings_by_step=by_step,
        warnings=tuple(text for texts in by_step.values() for text in texts),
        notes_by_step=notes_by_step,
        notes=tuple(text for texts in notes_by_step.values() for text in texts),
    )


@lru_cache(maxsize=2)
def _estimates(
    data: LengthFrequency, linf: float, k: float, given: Given
) -> tuple[Status, float | None]:
    """The state of the stock, and LBSPR's SPR for the same growth and M."""
    now, cross_check = status(data, linf, k, given, Errors()), None
    with suppress(InputError):
        cross_check = lbspr(
            data, linf=linf, m_over_k=now.m / k, l50=now.l50, l95=now.l95, fit_by="all"
        ).spr
    return now, cross_check if given.z is None else None


def _m_above_z(now: Status) -> list[str]:
    warning = (
        f"M ({now.m:.3g}) is above Z ({now.z:.3g}), so F would be negative and is taken as 0. Either "
        "fishing is light, or M is too high or L∞ too low."
    )
    return [Caution("m_above_z", warning)] if now.m > now.z else []
