"""The assessment: the length model and the classical chain, with one of them as the headline."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from .. import glossary
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..progress import part_of_progress
from ..terms import check_choice
from ..yields.length_based_spr_model import L50, L95
from . import terms
from .chain import chain
from .from_model import comparison, from_model
from .model.estimate import length_model
from .model.samples import by_month
from .result import StockAssessment
from .rule import Rule
from .status import Given

_CHAIN_M_CV, _CHAIN_GIVEN_CV = 0.3, 0.1
_CHAIN_STEPS = ("growth", "natural", "curve")


def assessment(
    data: LengthFrequency | pd.DataFrame,
    *,
    basis: str = "model",
    linf: float | None = None,
    k: float | None = None,
    window: int = 5,
    regroup: int = 1,
    m: float | None = None,
    m_over_k: float = 1.5,
    temperature: float | None = None,
    length_unit: str = "cm",
    m_cv: float | None = None,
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
    given_cv: float | None = None,
    linf_cv: float | None = None,
    k_cv: float | None = None,
    l50_cv: float | None = None,
    resamples: int = 100,
    seed: int = 1,
) -> StockAssessment:
    """Growth, M, Z, selection, F0.1 and SPR from length samples, with their uncertainty.

    `basis` gives the estimates, limits and verdict: "model" for `length_model`, or "chain" for
    ELEFAN, an equation for M and the catch curve. The other is worked out beside it.

    `linf`, `k`, `m`, `z` and `lc` are estimated unless given; rates are per year, and lengths in
    the unit of the data, which is `length_unit`. `l50` and `l95` are the lengths at maturity.
    `new_lc` and `effort` (over the present) are a rule to try, and `spr_target` the SPR to stay
    above. `m_cv` and `given_cv` are the CVs of M and of other given values: blank, they are as in
    `length_model`, or 0.3 and 0.1 in the chain. `seed` sets the draws.

    For the model alone: `m_over_k`, `linf_cv`, `k_cv` and `l50_cv`, as in `length_model`. For the
    chain alone: ELEFAN's `window` and `regroup`; a `temperature` (°C) for Pauly's M in place of
    that of Then and others; the catch curve's `first_length`, `last_length` and `excluded`; and
    `resamples`, how often the chain is repeated if it is the basis.

    The table `steps` has name, value and source; `options` has lc, effort, spr and yield_ratio;
    `side_by_side` has name, model and chain; and `replicates` has a column for each estimate that
    has limits.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8; Pauly and David 1981; Hordyk and others 2016.
    """
    data = as_length_frequency(data)
    check_choice("basis", basis, "model", "chain")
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
    resamples, seed = int(terms.RESAMPLES.check(resamples)), int(glossary.SEED.check(seed))
    rule = Rule(
        terms.NEW_LC.check_optional(new_lc),
        terms.EFFORT.check(effort),
        terms.SPR_TARGET.check(spr_target),
    )
    # Beside the model, the chain sees the same samples.
    run_chain = partial(
        chain,
        data if basis == "chain" else by_month(data),
        linf,
        k,
        given,
        window=window,
        regroup=regroup,
        m_cv=_CHAIN_M_CV if m_cv is None else terms.M_CV.check(m_cv),
        given_cv=_CHAIN_GIVEN_CV if given_cv is None else terms.GIVEN_CV.check(given_cv),
        seed=seed,
    )
    run_model = partial(
        length_model,
        data,
        l50=l50,
        l95=l95,
        linf=linf,
        k=k,
        m=m,
        z=z,
        lc=lc,
        m_over_k=m_over_k,
        m_cv=m_cv,
        linf_cv=linf_cv,
        k_cv=k_cv,
        l50_cv=l50_cv,
        given_cv=given_cv,
        spr_target=spr_target,
        seed=seed,
    )

    if basis == "chain":
        with part_of_progress(0, 0.9):
            result = run_chain(rule, resamples=resamples)
        try:
            with part_of_progress(0.9, 1):
                model = run_model()
        except InputError as refusal:
            return replace(result, comparison=f"The length model gives no answer. {refusal}")
        return replace(result, model=model, comparison=comparison(model, result.stock))

    with part_of_progress(0, 0.4):
        model = run_model()
    result = from_model(data, model, rule)
    try:
        with part_of_progress(0.4, 1):
            working = run_chain(rule._replace(new_lc=None), resamples=0)
    except InputError as refusal:
        return replace(result, comparison=f"The classical chain gives no answer. {refusal}")
    return replace(
        result,
        growth=working.growth,
        natural=working.natural,
        status=working.status,
        comparison=comparison(model, working.stock),
        warnings_by_step={step: working.warnings_by_step[step] for step in ("data", *_CHAIN_STEPS)},
        notes_by_step={step: working.notes_by_step[step] for step in ("data", *_CHAIN_STEPS)},
    )
