"""The linked assessment: each step is another topic's core function."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import pandas as pd

from .. import glossary
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..mortality import natural_mortality
from ..progress import part_of_progress
from ..size import length_frequency
from ..yields import lbspr
from ..yields.length_based_spr_model import L50, L95
from . import terms, wording
from .growth_step import growth_step
from .result import StockAssessment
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
_USUAL_LC_FACTOR = 1.2


def assessment(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float | None = None,
    k: float | None = None,
    window: int = 5,
    regroup: int = 1,
    m: float | None = None,
    temperature: float | None = None,
    length_unit: str = "cm",
    m_cv: float = 0.3,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    z: float | None = None,
    lc: float | None = None,
    l50: float | None = None,
    l95: float | None = None,
    new_lc: float | None = None,
    effort: float = 1.0,
    spr_target: float = 0.4,
    given_cv: float = 0.1,
    resamples: int = 100,
    seed: int = 1,
) -> StockAssessment:
    """Growth, M, Z, selection, F0.1 and SPR from length samples, with their uncertainty.

    `linf`, `k`, `m`, `z` and `lc` are estimated unless given; rates are per year, and lengths in
    the unit of the data, which is `length_unit`. M comes from Pauly's equation if there is a
    `temperature` (°C), and otherwise from that of Then and others. `l50` and `l95` are the lengths
    at maturity. The chain is repeated `resamples` times, with growth refitted to fish drawn again
    and M drawn with `m_cv`. `new_lc` and `effort` (over the present) are a rule to try.

    The table `steps` has name, value and source; `options` has lc, effort, spr and yield_ratio; and
    `replicates` has a column for each estimate that has limits.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8; Pauly and David 1981; Hordyk and others 2016.
    """
    data = as_length_frequency(data)
    linf, k = terms.LINF.check_optional(linf), terms.K.check_optional(k)
    given = Given(
        terms.M.check_optional(m),
        temperature,
        length_unit,
        first_length,
        last_length,
        tuple(excluded),
        terms.Z.check_optional(z),
        terms.LC.check_optional(lc),
        L50.check_optional(l50),
        L95.check_optional(l95),
    )
    if l95 is not None and l50 is None:
        raise InputError(f"{L95.mention} needs {L50.mention} too.")
    m_cv, given_cv = terms.M_CV.check(m_cv), terms.GIVEN_CV.check(given_cv)
    resamples, seed = int(terms.RESAMPLES.check(resamples)), int(glossary.SEED.check(seed))
    effort, target = terms.EFFORT.check(effort), terms.SPR_TARGET.check(spr_target)

    sample = length_frequency(data)
    growth_share = 0.9 if linf is None or k is None else 0.0
    with part_of_progress(0, growth_share):
        growth = growth_step(data, linf, k, window, regroup, given_cv, resamples, seed)
    natural = natural_mortality(**m_arguments(growth.linf, growth.k, given)) if m is None else None
    now, cross_check = _estimates(data, growth.linf, growth.k, given)
    with part_of_progress(growth_share, 1):
        pairs = tuple(zip(growth.linf_draws, growth.k_draws, strict=True))
        draws, failures = status_draws(data, pairs, given, m_cv, given_cv, seed)
    complete = draws.dropna()
    enough = len(complete) >= max(_FEWEST_FOR_LIMITS, resamples / 2)
    values: dict[str, Any] = {name: getattr(now, name) for name in DRAWN}
    for end, level in (("lower", 0.025), ("upper", 0.975)):
        values |= {
            f"{name}_{end}": v if enough else None for name, v in complete.quantile(level).items()
        }

    # Until the user names a rule, the page shows what a larger mesh would do.
    usual = min(_USUAL_LC_FACTOR * now.lc, (now.lc + now.linf) / 2) if effort == 1 else now.lc
    new_lc = terms.NEW_LC.check_optional(new_lc) or usual
    present_yield, other_yield = now.yield_with(1, now.lc), now.yield_with(effort, new_lc)
    new_spr, new_yield = (
        float(now.spr_with(effort, new_lc)),
        other_yield / present_yield if present_yield else None,
    )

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
    return StockAssessment(
        **values,
        chance_below_target=(complete["spr"] < target).mean() if enough else None,
        f_01=now.f_01,
        spr_lbspr=cross_check,
        new_spr=new_spr,
        new_yield=new_yield,
        rating=sample.rating,
        new_lc=new_lc,
        effort=effort,
        spr_target=target,
        sample=sample,
        growth=growth,
        natural=natural,
        status=now,
        draws=draws,
        verdict=wording.verdict(sample, draws, resamples, target, cross_check, growth.warnings),
        outlook=wording.outlook(now, effort, new_lc, new_spr, new_yield),
        sources=wording.sources(linf, k, given),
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
