"""Thompson and Bell's prediction by length: yield, value and biomass as fleets change effort."""

import numpy as np
import pandas as pd

from ..arrays import OneOrMany, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..reference_points import falls_to, peak
from ..tables import with_columns
from ..terms import Term, check_choice
from .fleets import Roster, fleet_names, varied_fleets
from .mixed_model import MixedFishery, Scenario
from .mixed_result import MixedYield
from .species import read_species

EFFORT = Term(
    "effort",
    "Effort",
    "×",
    "A fleet's effort as a multiple of the present: 1 is the fishery that gave the F by length.",
    at_least=0,
    at_most=20,
    span=(0, 4),
)
MESH = Term(
    "mesh",
    "Mesh size",
    "×",
    "Multiplies L50 and L75 of the fleet's ogives, as a change of mesh size would.",
    at_least=0.1,
    at_most=10,
    span=(0.7, 2.5),
)
_HIGHEST_FACTOR = 20.0
_DEPLETED = 0.2
_ALL_HELD = "No fleet that catches anything is varied. Set 'varied' to yes in the fleet table."


def thompson_bell(
    data: pd.DataFrame,
    *,
    species: pd.DataFrame | None = None,
    fleets: pd.DataFrame | None = None,
    relations: pd.DataFrame | None = None,
    ogives: pd.DataFrame | None = None,
    effort: OneOrMany = 1.0,
    mesh: OneOrMany = 1.0,
    linf: float | None = None,
    k: float | None = None,
    m: float | None = None,
    a: float | None = None,
    b: float | None = None,
    recruits: float | None = None,
    surface_factor: float | None = None,
    class_weight: str = "exact",
) -> MixedYield:
    """Steady-state catch, yield, value and biomass by length, for several species and fleets.

    Rates are per year. Yield and biomass are in the unit of `recruits` times that of a L^b. The
    tables have these columns, the bracketed ones optional:

    - `data`: [species], length_lower, f, [price], [numbers]. A species' last class runs to L∞.
    - `species`: species, linf, k, m, [a], [b], [recruits], [surface_factor].
    - `fleets`: fleet, [varied] (yes or no).
    - `relations`: species, fleet, [length_lower], share, [price]; each row holds from its length up.
    - `ogives`: species, fleet, l50, l75, [new_l50], [new_l75].

    These serve the one species that lacks a value, so a single species needs no table: the
    asymptotic length `linf`, in the unit of the lengths; the growth constant `k` and natural
    mortality `m`; `a` and `b` of W = a L^b; the `recruits` to the first class each year; and Pauly's
    `surface_factor` D, which has no unit.

    `effort` multiplies F, and `mesh` the ogives' lengths: one value, or one for each fleet. Curves
    and reference points scale the varied fleets together, in the ratio of their efforts; the factor
    is the effort of the highest. `class_weight` is "exact", integrated along the growth curve, or
    the guide's "class_mean".

    Thompson and Bell 1934; Gayanilo, Sparre and Pauly 2005 (FiSAT II guide).
    """
    data = with_columns(data, "data", "length_lower", "f")
    if species is not None:
        species = with_columns(species, "species", "species")
    if fleets is not None:
        fleets = with_columns(fleets, "fleets", "fleet")
    if relations is not None:
        relations = with_columns(relations, "relations", "share")
    if ogives is not None:
        ogives = with_columns(ogives, "ogives", "l50", "l75")
    exact = check_choice("class_weight", class_weight, "exact", "class_mean") == "exact"
    warnings: list[str] = []
    notes: list[str] = []
    single = {"linf": linf, "k": k, "m": m, "a": a, "b": b}
    single |= {"recruits": recruits, "surface_factor": surface_factor}
    names, classes = read_species(data, species, single, warnings, notes)
    roster = Roster(names, fleet_names(fleets, relations), classes)
    if not classes.f.any():
        raise InputError("F is 0 in every length class, so no effort factor gives any catch.")
    shares, prices = roster.shares_and_prices(relations, warnings)
    f = shares * classes.f
    unpriced = np.argwhere(np.isnan(prices) & (f > 0))
    f *= roster.selection_change(ogives, MESH.check_each(mesh, roster.fleets, "fleet"), f, warnings)
    scenario = Scenario(
        MixedFishery(classes, f, np.nan_to_num(prices), exact),
        EFFORT.check_each(effort, roster.fleets, "fleet"),
        varied_fleets(fleets, roster.fleets),
    )

    found: dict[str, float] = {}
    absent: dict[str, str] = {}
    if unweighed := [names[i] for i in np.unique(classes.species[np.isnan(classes.winf)])]:
        warnings.append(
            Caution(
                "no_weights",
                f"Yield, value and biomass need a and b of the length-weight relation for "
                f"{listed(unweighed)}. Until they are given, there is only the catch in numbers.",
            )
        )
        absent = dict.fromkeys(("total_yield", "total_value", "biomass", "msy"), str(warnings[-1]))
    else:
        found = _biomass(scenario, absent) | {"total_yield": scenario.state.yields.sum()}
        found |= _top(scenario, "yields", ("f_factor_msy", "msy"), absent)
        if not unpriced.size:
            found["total_value"] = scenario.state.value.sum()
            found |= _top(scenario, "value", ("f_factor_max_value", "max_value"), absent)
        elif not np.isnan(prices).all():
            fleet, i = unpriced[0]
            absent["total_value"] = (
                f"{roster.fleets[fleet]} has no price for {roster.class_name(i)}."
            )
        if "f_factor_msy" in found:
            warnings += _depleted_at(found["f_factor_msy"], scenario, roster)
    return MixedYield(
        **{name: float(value) for name, value in found.items()},
        total_catch=float(scenario.state.catch.sum()),
        roster=roster,
        scenario=scenario,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _biomass(scenario: Scenario, absent: dict[str, str]) -> dict[str, float]:
    biomass, unfished = scenario.state.biomass.sum(), scenario.unfished.biomass.sum()
    found = {"biomass": biomass, "unfished_biomass": unfished, "biomass_ratio": biomass / unfished}
    curve = scenario.total_to_search("biomass", _HIGHEST_FACTOR)
    if not scenario.can_vary:
        reason = _ALL_HELD
    elif (half := falls_to(curve, unfished / 2, 0, _HIGHEST_FACTOR)) is not None:
        return found | {"f_factor_half_biomass": half}
    elif curve(np.zeros(1))[0] <= unfished / 2:
        reason = "The held fleets alone leave less than half of the unfished biomass."
    else:
        reason = f"Even {_HIGHEST_FACTOR:g} times the effort leaves over half of the biomass."
    absent["f_factor_half_biomass"] = reason
    return found


def _top(
    scenario: Scenario, quantity: str, names: tuple[str, str], absent: dict[str, str]
) -> dict[str, float]:
    """The effort factor at which a total is highest, and that total, under `names`."""
    curve = scenario.total_to_search(quantity, _HIGHEST_FACTOR)
    factor = peak(curve, 0, _HIGHEST_FACTOR) if scenario.can_vary else None
    if factor is not None:
        return {names[0]: factor, names[1]: curve(floats([factor]))[0]}
    first, last = curve(floats([0, _HIGHEST_FACTOR]))
    if not scenario.can_vary:
        reason = _ALL_HELD
    elif first >= last:
        reason = "The total is highest when the varied fleets do not fish at all."
    else:
        reason = (
            f"The total is still rising at {_HIGHEST_FACTOR:g} times the effort. That is no licence "
            "to fish harder, since the model ignores the loss of spawners."
        )
    absent.update(dict.fromkeys(names, reason))
    return {}


def _depleted_at(factor: float, scenario: Scenario, roster: Roster) -> list[str]:
    species = roster.classes.species
    biomass = np.bincount(species, scenario.along(floats([factor])).biomass[0])
    left = biomass / np.bincount(species, scenario.unfished.biomass)
    low = [
        f"{name} at {100 * share:.2g}%"
        for name, share in zip(roster.species, left, strict=True)
        if share < _DEPLETED
    ]
    return (
        [Caution("depleted_at_maximum", f"The MSY leaves {listed(low)} of its unfished biomass.")]
        if low
        else []
    )
