"""A production model with error in both the stock's growth and its indices."""

import numpy as np
import pandas as pd

from ..arrays import listed
from ..limits import Fields
from ..tables import as_frame
from ..terms import Term, check_choice
from .indices import indices_of
from .pairs import Pair, as_prior
from .series import unbroken_catches
from .state_space_doubts import doubts_of_fit, why_no_status
from .state_space_peels import doubts_of_peels, fitted_stock, mohns_rho, peeled_stocks
from .state_space_result import (
    FIRST_B_OVER_K,
    INDEX_ERROR,
    PROCESS_ERROR,
    SHAPE,
    YEARLY,
    StateSpaceFit,
    band_columns,
)
from .state_space_search import Assumptions
from .state_space_stock import FittedStock

PEELS = Term(
    "peels",
    "Retrospective years",
    "",
    "Fit again without the last 1, 2... years, up to this many.",
    at_least=0,
    at_most=20,
    whole=True,
    span=(0, 5),
)
# Each quantity that may have a prior: its name in a sentence, and its meaning.
WITH_PRIORS = {
    "r": ("growth r", "the rate of increase, per year"),
    "carrying_capacity": ("unfished K", "the biomass with no fishing, in the unit of the catch"),
    "first_b_over_k": ("first B/K", "the first year's biomass as a share of K"),
    "shape": ("shape", "the shape of the production curve"),
    "error_ratio": ("error ratio", "each index's error over the process error"),
}
PRIORS = {
    name: Term(
        f"{name}_prior",
        f"Prior on {label}",
        help=f"What is known beforehand of {meaning}: a median, and the SD of its log. "
        "Blank is no prior.",
        above=0,
    )
    for name, (label, meaning) in WITH_PRIORS.items()
}
_SHAPES = {"schaefer": 2.0, "fox": 1.0}
_WITHHELD = ("msy", *YEARLY, "r", "carrying_capacity", "b_msy", "f_msy")


def state_space_production(
    data: pd.DataFrame,
    *,
    index: pd.DataFrame | None = None,
    model: str = "schaefer",
    shape: float | None = None,
    first_b_over_k: float | None = None,
    process_error: float | None = None,
    index_error: float | None = None,
    r_prior: Pair | None = None,
    carrying_capacity_prior: Pair | None = None,
    first_b_over_k_prior: Pair | None = (1.0, 1.0),
    shape_prior: Pair | None = (2.0, 1.0),
    error_ratio_prior: Pair | None = (1.0, 1.0),
    peels: int = 0,
) -> StateSpaceFit:
    """MSY and stock status from catches and one or more indices, by an extended Kalman filter.

    `data` has the columns `year` and `catch` (a weight, in any unit) with no gaps, and columns
    whose names start with `index`, which may have blanks; with none, `effort` will do. `index` is a
    second table of `year` and indices, which replaces those. If none of its names starts with
    `index`, all its other numeric columns are indices.

    `model` is "schaefer", "fox" or "pella_tomlinson"; only the last uses `shape` (2 is Schaefer's
    curve, 1 is Fox's). `first_b_over_k` is the first year's biomass over K. `process_error` and
    `index_error` are SDs of logs, of a year's biomass and of every index. Each of these four is
    estimated if None, and otherwise fixed.

    A prior is a median and the SD of its log, or None, and counts only while its quantity is
    estimated: `r_prior` (per year), `carrying_capacity_prior` (in the unit of the catch),
    `first_b_over_k_prior`, `shape_prior`, and `error_ratio_prior`, which is on each index's error
    over the process error. `peels` is the number of last years that the retrospective takes off.

    Meyer and Millar 1999; Pedersen and Berg 2017; Winker, Carvalho and Kapur 2018; Mohn 1999.
    """
    data = as_frame(data, "data", "year", "catch")
    check_choice("model", model, *_SHAPES, "pella_tomlinson")
    peels = int(PEELS.check(peels))
    given_shape = SHAPE.check_optional(shape)
    shape = _SHAPES.get(model, given_shape)
    first_b_over_k = FIRST_B_OVER_K.check_optional(first_b_over_k)
    process_error = PROCESS_ERROR.check_optional(process_error)
    index_error = INDEX_ERROR.check_optional(index_error)
    in_force = {
        "r": r_prior,
        "carrying_capacity": carrying_capacity_prior,
        "first_b_over_k": first_b_over_k_prior if first_b_over_k is None else None,
        "shape": shape_prior if shape is None else None,
        "error_ratio": error_ratio_prior if process_error is None and index_error is None else None,
    }
    priors = {
        name: prior for name, pair in in_force.items() if (prior := as_prior(PRIORS[name], pair))
    }
    assumed = Assumptions(shape, first_b_over_k, process_error, index_error, priors)
    year, catch = unbroken_catches(data)
    indices, notes = indices_of(data, index, year)
    notes += _notes_of(assumed)
    if given_shape not in (None, shape):
        notes.append(f"The shape of {given_shape:g} is not used: only pella_tomlinson takes one.")
    if (last_seen := year[np.isfinite(indices.values).any(axis=1)][-1]) < year[-1]:
        notes.append(f"There is no index after {last_seen:g}: later years rest on the model alone.")

    stock = fitted_stock(catch, indices, assumed)
    fields: Fields = {}
    absent: dict[str, str] = {}
    peeled: dict[int, FittedStock] = {}
    if reason := why_no_status(stock, assumed):
        warnings: list[str] = [reason]
        absent = dict.fromkeys(_WITHHELD, reason)
    else:
        peeled = peeled_stocks(catch, indices, assumed, peels)
        fields = _estimates(stock)
        for name in ("b_over_b_msy", "f_over_f_msy"):
            fields[f"rho_{name}"] = mohns_rho(stock, peeled, name)
        warnings = doubts_of_fit(stock, assumed, year, indices.names)
        warnings += doubts_of_peels(peels, peeled, fields["rho_b_over_b_msy"])
    return StateSpaceFit(
        process_error=float(stock.sets.process_error[0]),
        index_error=float(stock.sets.index_errors[0, 0]),
        objective=stock.solution.objective,
        year=year,
        observed=indices,
        stock=stock,
        priors=priors,
        peeled=peeled,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
        **fields,
    )


def _estimates(stock: FittedStock) -> Fields:
    sets = stock.sets
    fields = {
        "b_msy": sets.b_msy[0],
        "f_msy": sets.f_msy[0],
        "shape": sets.shape[0],
        "first_b_over_k": sets.first[0],
    }
    for name, values in {"msy": sets.msy, "r": sets.r, "carrying_capacity": sets.capacity}.items():
        fields |= band_columns(name, stock.limits(values))
    for name in YEARLY:
        fields |= {key: path[-1] for key, path in band_columns(name, getattr(stock, name)).items()}
    return {name: float(value) for name, value in fields.items()}


def _notes_of(assumed: Assumptions) -> list[str]:
    if not assumed.priors:
        return []
    priors = (
        f"{WITH_PRIORS[name][0]} {median:g} ({sd:g})"
        for name, (median, sd) in assumed.priors.items()
    )
    return [f"Priors in force, each a median (SD of the log): {listed(priors)}."]
