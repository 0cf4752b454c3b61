"""A statistical catch-at-age model, tuned to surveys."""

from typing import Any

import numpy as np
import pandas as pd

from .. import glossary
from ..arrays import Floats, OneOrMany, listed
from ..doubt import Caution, implausible
from ..errors import InputError
from ..production.state_space_peels import USUAL_RHO
from ..progress import part_of_progress
from ..terms import Term
from .age_observations import Observations, Table, observations
from .assessed_stock import QUANTITIES, AssessedStock, Series, summary_series
from .separable_model import SeparableFit, fit_separable
from .stock_summary import SPAWNING_TIME, fbar_ages

FLAT_AGE = glossary.AGE.but(
    name="flat_age",
    label="Fully fished from age",
    help="Selection is 1 from this age up, and estimated below it. Blank is the last age but one.",
    whole=True,
)
PEELS = Term(
    "peels",
    "Last years to leave off",
    "",
    "Fit again without the last 1, 2 and more years, to see how the answer has been shifting.",
    at_least=0,
    at_most=15,
    whole=True,
    span=(0, 7),
)
_WIDEST_SSB = 4


def catch_at_age(
    data: Table,
    *,
    survey: pd.DataFrame | None = None,
    m: OneOrMany | None = None,
    plus_group: bool = False,
    flat_age: float | None = None,
    fbar_first_age: float | None = None,
    fbar_last_age: float | None = None,
    spawning_time: float = 0.0,
    first_year: float | None = None,
    peels: int = 0,
    m_table: Table | None = None,
    weight_table: Table | None = None,
    maturity_table: Table | None = None,
) -> AssessedStock:
    """Spawners, F and recruits with limits, from catches at age and survey indices at age.

    `data` has `year`, `age` and `catch` in numbers, and optionally `weight` (in the stock),
    `maturity` (0 to 1) and `m`; or it is a matrix, as for `vpa`. `m_table`, `weight_table` and
    `maturity_table` are laid out as for `vpa`, and stand in for those columns. `m`, per year, is
    one value or one per age, and stands in for both. Years before `first_year` are not used.

    `survey` has `year`, `age` and `index`, and optionally `survey` (a name) and `timing` (the share
    of the year gone). Zeros and blanks are left out of both tables.

    F is a year's effect times a selection, which is 1 from `flat_age` (years; by default the last
    but one) up. With `plus_group`, or an age written "8+", the last age keeps its survivors.
    `fbar` is the plain mean of F from `fbar_first_age` to `fbar_last_age`. `ssb`, in numbers times
    weight, is taken when the share `spawning_time` of the year has gone. `peels` is how many fits
    to add, each a year shorter, for Mohn's rho.

    Doubleday 1976, ICNAF Res. Bull. 12; Fournier and Archibald 1982, and Deriso, Quinn and Neal
    1985, Can. J. Fish. Aquat. Sci. 39 and 42; Mohn 1999, ICES J. Mar. Sci. 56.
    """
    tables = {"m": m_table, "weight": weight_table, "maturity": maturity_table}
    seen, notes = observations(data, survey, m, tables, plus_group, first_year)
    flat_from = _flat_from(seen.ages, flat_age)
    chosen = fbar_ages(seen.ages, fbar_first_age, fbar_last_age)
    spawning_time, peels = SPAWNING_TIME.check(spawning_time), int(PEELS.check(peels))

    doubts = _plus_group_cautions(seen)
    try:
        with part_of_progress(0, 1 / (peels + 1)):
            fit = fit_separable(seen, flat_from)
    except InputError as error:
        raise InputError(" ".join([str(error), *doubts])) from None
    series = summary_series(fit, chosen, spawning_time)
    if not series["ssb"].value.all():
        year = seen.years[series["ssb"].value.argmin()]
        raise InputError(f"No age has both weight and maturity above zero in {year:g}.")
    warnings = doubts + _cautions(fit, series["ssb"])

    peeled, failed = {}, []
    for peel in range(1, peels + 1):
        try:
            with part_of_progress(peel / (peels + 1), (peel + 1) / (peels + 1)):
                shorter = fit_separable(seen.without_last(peel), flat_from)
        except InputError:
            failed.append(peel)
        else:
            peeled[peel] = summary_series(shorter, chosen, spawning_time)
    found: dict[str, Any] = {f"rho_{name}": _rho(name, series, peeled) for name in QUANTITIES}
    warnings += _retrospective_cautions(found["rho_ssb"], failed)

    absent = {}
    for name, (value, lower, upper) in series.items():
        if np.isnan(lower[-1]):
            absent[name] = "The last year's recruits are in no catch and no survey."
        else:
            found |= {name: value[-1], f"{name}_lower": lower[-1], f"{name}_upper": upper[-1]}
    return AssessedStock(
        fit=fit,
        series=series,
        peeled=peeled,
        flat_age=float(seen.ages[flat_from]),
        fbar_first_age=float(seen.ages[chosen][0]),
        fbar_last_age=float(seen.ages[chosen][-1]),
        spawning_time=spawning_time,
        warnings=tuple(warnings),
        notes=(*notes, *_assumed(seen, spawning_time)),
        absent=absent,
        **found,
    )


def _flat_from(ages: Floats, flat_age: float | None) -> int:
    if flat_age is None:
        return len(ages) - 2
    if FLAT_AGE.check(flat_age) not in ages:
        raise InputError(
            f"{FLAT_AGE.mention} is {flat_age:g}, but the catch has ages {ages[0]:g} to {ages[-1]:g}."
        )
    return int(flat_age - ages[0])


def _rho(name: str, full: dict[str, Series], peeled: dict[int, dict[str, Series]]) -> float | None:
    ratios = [
        series[name].value[-1] / full[name].value[-1 - peel]
        for peel, series in peeled.items()
        if not np.isnan(series[name].lower[-1])
    ]
    return float(np.mean(ratios) - 1) if ratios else None


def _assumed(data: Observations, spawning_time: float) -> list[str]:
    notes = []
    if data.weight is None:
        notes.append("There are no weights, so spawners are in numbers of fish.")
    if data.maturity is None:
        notes.append("There is no maturity, so all fish count as spawners.")
    if spawning_time == 0:
        notes.append("Spawners are counted at the start of the year (spawning_time).")
    if not data.plus_group:
        notes.append(f"Age {data.ages[-1]:g} is not taken as a plus group (plus_group).")
    return notes


def _cautions(fit: SeparableFit, ssb: Series) -> list[str]:
    model, data = fit.model, fit.model.data
    cautions = implausible(glossary.M, data.m.max(), "that M is per year")
    if (last := data.years[data.surveys.year.max()]) < data.years[-1]:
        text = (
            f"The surveys end in {last:g}, so the stock in {data.years[-1]:g} rests on the catches "
            "alone."
        )
        cautions.append(Caution("no_recent_survey", text))
    if (sparse := model.q_keys[model.q_counts < 3]).size:
        names, ages = np.divmod(sparse, len(data.ages))
        which = [
            f"{data.surveys.names[name]} at age {data.ages[age]:g}"
            for name, age in zip(names, ages, strict=True)
        ]
        text = f"Catchability rests on under 3 values, which tell little, for {listed(which)}."
        cautions.append(Caution("few_survey_values", text))
    if (factor := ssb.upper[-1] / ssb.lower[-1]) > _WIDEST_SSB:
        text = (
            f"The limits of the last year's spawners span a factor of {factor:.3g}: these data say "
            "little about the size of the stock."
        )
        cautions.append(Caution("wide_limits", text))
    if fit.unseen.any():
        births = np.append(data.years - data.ages[0], data.years[0] - data.ages[1:])
        text = (
            f"The year class of {listed(births[fit.unseen[: len(births)]])} is in no catch and no "
            "survey. It is given the geometric mean recruitment, and the limits ignore its error."
        )
        cautions.append(Caution("unseen_year_class", text))
    return cautions


def _plus_group_cautions(data: Observations) -> list[str]:
    cautions: list[str] = []
    if not data.plus_group and _last_age_is_swollen(data.catch):
        text = (
            f"Cohorts fall much less into age {data.ages[-1]:g} than in the year before. If that "
            "age holds all older fish too, set the plus group (plus_group)."
        )
        cautions.append(Caution("plus_group_likely", text))
    return cautions


def _last_age_is_swollen(catch: Floats) -> bool:
    cohorts = np.array([catch[:-2, -3], catch[1:-1, -2], catch[2:, -1]])
    bends = np.diff(np.log(cohorts[:, cohorts.all(axis=0)]), 2, axis=0)[0]
    if len(bends) < 4:
        return False
    return bool(bends.mean() > max(0.25, 2 * bends.std(ddof=1) / np.sqrt(len(bends))))


def _retrospective_cautions(rho: float | None, failed: list[int]) -> list[str]:
    cautions: list[str] = []
    if failed:
        text = (
            f"Peel {listed(failed, 15)} could not be fitted (too few years, or no convergence), and "
            "is left out of the retrospective."
        )
        cautions.append(Caution("peel_failed", text))
    if rho is not None and not USUAL_RHO[0] <= rho <= USUAL_RHO[1]:
        text = (
            f"Mohn's rho of spawners is {rho:.2f}, outside {USUAL_RHO[0]} to {USUAL_RHO[1]:.2f}: "
            f"each year's fit has put the stock too {'high' if rho > 0 else 'low'}, judged by later "
            "data. Selection, M or catchability may have changed, or catches may be missing."
        )
        cautions.append(Caution("retrospective_pattern", text))
    return cautions
