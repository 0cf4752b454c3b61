"""The length model, from the user's entries to its result."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ... import glossary
from ...doubt import codes
from ...errors import InputError
from ...lengths import LengthFrequency, as_length_frequency
from ...terms import Term
from ...yields.length_based_spr_model import L50, L95, check_ogive
from .. import terms
from ..status import ASSUMED_MATURITY
from ..wording import CANNOT_TELL, SURE
from .checks import NOTABLE_DOME, OBSTACLES, cautions
from .fitting import fit
from .posterior import Maturity, Posterior, posterior
from .priors import Knowledge, Prior, log_sd
from .result import LEVELS, LengthModelFit
from .samples import Samples, prepared

_M_OVER_K_CV, _GIVEN_M_CV, _GIVEN_CV = 0.3, 0.1, 0.05
_RATES = ("k", "m", "z", "f")
_NO_K = "K is not estimated, since growth shows only in samples of several dates."
# Multiples of the longest fish beyond which a length must be a slip.
_LINF_RANGE = (0.5, 5.0)


def length_model(
    data: LengthFrequency | pd.DataFrame,
    *,
    l50: float | None = None,
    l95: float | None = None,
    linf: float | None = None,
    k: float | None = None,
    m: float | None = None,
    m_over_k: float = 1.5,
    m_cv: float | None = None,
    linf_cv: float | None = None,
    k_cv: float | None = None,
    l50_cv: float | None = None,
    given_cv: float | None = None,
    z: float | None = None,
    lc: float | None = None,
    spr_target: float = 0.4,
    seed: int = 1,
) -> LengthModelFit:
    """Growth, mortality, selection, the recruitment season and SPR, fitted to all samples at once.

    Lengths are in the unit of the data, and rates per year. `l50` and `l95` are the lengths at
    maturity; blank, they are 0.66 L∞ and 1.1 times that. `linf`, `k`, `m`, `z` (of the last year)
    and `lc` (half selection) are estimated unless given. A value given is held, and its doubt
    widens the limits: a CV of `given_cv` (blank: 0.05), or half that for L∞ and maturity. With
    `linf_cv` or `k_cv`, that value is instead a prior which the lengths may move. `l50_cv` is the
    CV of maturity. `m_over_k` is the median of the prior of M/K, and `m_cv` its CV (blank: 0.3),
    or the CV of `m` if that is given (blank: 0.1). `spr_target` is the SPR to stay above, and
    `seed` sets the draws. With one sample, or no dates, `linf` is needed.

    The table `priors` has name, prior, prior_lower, prior_upper, result, lower and upper;
    `knowledge` has name, knowledge and narrowing; `years` has year, and f, f_over_m and spr with
    their limits; `recruitment` has time_of_year, recruitment, lower and upper; and `composition`
    has time, length_mid, count, fitted and residual.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    The model is this package's own, of the family of MULTIFAN (Fournier and others 1990) and LIME
    (Rudd and Thorson 2018), with the growth groups of Hordyk and others 2016.
    """
    samples = prepared(as_length_frequency(data))
    target, seed = terms.SPR_TARGET.check(spr_target), int(glossary.SEED.check(seed))
    given_cv = _GIVEN_CV if given_cv is None else terms.GIVEN_CV.check(given_cv)
    m_cv = terms.M_CV.check_optional(m_cv)
    ratio_cv = _M_OVER_K_CV if m_cv is None or m is not None else m_cv
    known = Knowledge(
        m_over_k=Prior(terms.M_OVER_K.check(m_over_k), log_sd(ratio_cv)),
        linf=_prior(terms.LINF, linf, given_cv / 2, terms.LINF_CV.check_optional(linf_cv)),
        k=_prior(terms.K, k, given_cv, terms.K_CV.check_optional(k_cv)),
        m=_prior(terms.M, m, _GIVEN_M_CV if m_cv is None else m_cv),
        z=_prior(terms.Z, z, given_cv),
        lc=_prior(terms.LC, lc, given_cv),
    )
    maturity = _maturity(l50, l95, given_cv / 2 if l50_cv is None else terms.L50_CV.check(l50_cv))
    _check_together(samples, known, maturity)

    try:
        with np.errstate(all="ignore"):
            fitted = fit(samples, known)
            found = posterior(fitted, known, maturity, seed)
    except np.linalg.LinAlgError:
        raise InputError(
            f"The model cannot be fitted to these lengths. Check {LengthModelFit.suspects}."
        ) from None
    warnings = (*samples.warnings, *cautions(samples, known, fitted, found, target))
    values = _estimates(found.draws, known)
    values["l50"], values["l95"] = found.draws[["l50", "l95"]].median()
    absent = {}
    if not known.k and len(samples.times) < 2:
        absent = dict.fromkeys(_RATES, "It needs K.") | {"k": _NO_K}
        values |= {name + end: None for name in _RATES for end in ("", "_lower", "_upper")}

    obstacle = next((OBSTACLES[code] for code in OBSTACLES if code in codes(warnings)), None)
    if obstacle:
        chance, side = None, None
        verdict = f"{CANNOT_TELL} the state of the stock: {obstacle}."
        absent["chance_below_target"] = f"There is no verdict: {obstacle}."
    else:
        chance = float((found.draws["spr"] < target).mean())
        side = "below" if chance >= SURE else "above" if 1 - chance >= SURE else None
        verdict = _verdict(side, chance, (found.draws["spr"] < target / 2).mean(), target)
    return LengthModelFit(
        **values,
        chance_below_target=chance,
        is_maturity_given=l50 is not None,
        spr_target=target,
        side=side,
        verdict=verdict,
        samples=samples,
        known=known,
        fit=fitted,
        posterior=found,
        absent=absent,
        warnings=warnings,
        notes=(*_of_dome(found, side), *_notes(samples, known, maturity), *samples.notes),
    )


def _prior(term: Term, value: float | None, cv: float, own_cv: float | None = None) -> Prior | None:
    if value is None:
        return None
    return Prior(term.check(value), log_sd(own_cv or cv), is_held=not own_cv)


def _maturity(l50: float | None, l95: float | None, cv: float) -> Maturity:
    if l50 is None:
        if l95 is not None:
            raise InputError(f"{L95.mention} needs {L50.mention} too.")
        return Maturity(None)
    half = Prior(L50.check(l50), log_sd(cv))
    if l95 is None:
        return Maturity(half)
    return Maturity(half, check_ogive(L50, l50, L95, l95)[1] / half.median)


def _check_together(samples: Samples, known: Knowledge, maturity: Maturity) -> None:
    if known.linf is None and len(samples.times) < 2:
        raise InputError(
            "Growth can be estimated only from samples of several dates, and there is one sample "
            "only, or no dates. Give L∞ (linf) from the literature."
        )
    longest = samples.percentile(99)
    if known.linf and not _LINF_RANGE[0] < known.linf.median / longest < _LINF_RANGE[1]:
        raise InputError(
            f"L∞ (linf) is {known.linf.median:g}, but the largest fish are about {longest:.3g} "
            "long. Check that both are in the same unit."
        )
    for term, length in ((L50, maturity.l50), (terms.LC, known.lc)):
        if known.linf and length and length.median >= known.linf.median:
            raise InputError(
                f"{term.mention} is {length.median:g}, but must be below L∞ "
                f"({known.linf.median:g}). Check that both are in the same unit."
            )
    for term, rate in ((terms.M, known.m), (terms.Z, known.z)):
        if known.k and rate and not 0.02 < rate.median / known.k.median < 50:
            raise InputError(
                f"{term.mention} is {rate.median:g} and K {known.k.median:g}; no fish has such a "
                "ratio. Check that both are per year."
            )


def _estimates(draws: pd.DataFrame, known: Knowledge) -> dict[str, Any]:
    names = ["spr", "f_over_m", "linf", *_RATES, "m_over_k", "sl50", "sl95"]
    levels = np.quantile(draws.rename(columns={"lc": "sl50"})[names], LEVELS, axis=0)
    values = {
        name + end: float(value)
        for end, row in zip(("", "_lower", "_upper"), levels, strict=True)
        for name, value in zip(names, row, strict=True)
    }
    given = {"linf": known.linf, "k": known.k, "m": known.m, "z": known.z, "sl50": known.lc}
    for name, prior in given.items():
        if prior and prior.is_held:
            values[name] = prior.median
            values[f"{name}_lower"] = min(values[f"{name}_lower"], prior.median)
            values[f"{name}_upper"] = max(values[f"{name}_upper"], prior.median)
    if known.m and known.z:
        values["f"] = max(values["z"] - values["m"], 0)
        values["f_over_m"] = values["f"] / values["m"]
    return values


def _verdict(side: str | None, chance: float, chance_of_half: float, target: float) -> str:
    percent = "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"
    evidence = f"the chance that SPR is below the target of {target:g} is {percent}"
    if side is None:
        return f"{CANNOT_TELL} whether the stock is fished too hard: {evidence}."
    if side == "above":
        return f"The stock appears to be fished lightly enough: {evidence}."
    if chance_of_half >= SURE:
        return (
            f"The stock appears to be fished far too hard: SPR is very likely below {target / 2:g}."
        )
    return f"The stock appears to be fished too hard: {evidence}."


def _of_dome(found: Posterior, side: str | None) -> Sequence[str]:
    if found.is_domed.mean() >= NOTABLE_DOME:
        spr = found.draws["spr"][found.is_domed].median()
        return [
            f"If the gear misses large fish, SPR would be about {spr:.2f}. The lengths hint at that, "
            "and the limits allow for it."
        ]
    if side == "below":
        return [
            "The verdict assumes that the gear keeps large fish: one that misses them gives much "
            "the same lengths as heavy fishing."
        ]
    return []


def _notes(samples: Samples, known: Knowledge, maturity: Maturity) -> Sequence[str]:
    notes = []
    if known.m:
        notes.append(
            f"M is taken as known to within about {known.m.sd:.0%}. An M from an empirical "
            "equation needs a CV (m_cv) of 0.3 or more."
        )
    if not known.k and len(samples.times) < 2:
        notes.append(_NO_K)
    if not known.m or (not known.k and len(samples.times) < 2):
        notes.append(
            "Lengths say little about M/K, so F/M and SPR rest on the assumption that it is near "
            f"{known.m_over_k.median:g}."
        )
    if maturity.l50 is None:
        notes.append(
            f"No length at maturity (l50) was given, so SPR assumes {ASSUMED_MATURITY:g} L∞."
        )
    if len(samples.years) > 1:
        notes.append(
            f"F and SPR are those of {samples.years[-1]}. Each year's F is the steady rate that "
            "its lengths show, so it lags behind a change."
        )
    return notes
