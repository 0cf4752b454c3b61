"""Biomass and F from the area that trawls sweep, or from the catch."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, listed
from ..doubt import Caution, implausible
from ..errors import InputError
from ..limits import with_log_limits
from ..regression import confidence_limits
from ..results import Result, table
from ..tables import as_frame, column, with_standard_names
from ..terms import Term, check_choice

STRATUM = Term("stratum", "Stratum")
AREA = Term("area", "Area", "km²", "Area of the stratum, or of all strata.", above=0)
CATCH_RATE = Term("catch_rate", "Catch rate", "kg/h", at_least=0)
HAUL_CATCH = Term("catch", "Catch", "kg", at_least=0)
DURATION = Term("duration", "Duration", "h", above=0)
SPEED = Term("speed", "Speed", "knots", "Trawling speed over ground.", above=0, span=(1, 5))
HEADROPE = Term("headrope", "Head rope", "m", "Length of the head rope.", above=0, span=(5, 60))
SPREAD = Term(
    "spread",
    "Net spread X₂",
    "",
    "Width swept over the length of the head rope; Pauly cites 0.4 to 0.66.",
    above=0,
    at_most=1,
    span=(0.3, 0.8),
)
RETAINED = Term(
    "retained",
    "Share caught X₁",
    "",
    "Share of the fish in the net's path that it catches; 0.5 and 1 are both in use.",
    above=0,
    at_most=1,
    span=(0.2, 1),
)
ANNUAL_SWEPT = Term(
    "annual_swept",
    "Swept by fleet",
    "km²",
    "Area that the whole fleet sweeps in a year.",
    at_least=0,
)
ANNUAL_CATCH = Term("annual_catch", "Annual catch", "t", "The fishery's catch in a year.", above=0)
BIOMASS = Term("biomass", "Biomass", "t", "Mean standing stock.", above=0)
DENSITY = Term("density", "Density", "t/km²", "Biomass over area.")
SWEPT = Term("swept_per_hour", "Swept per hour", "km²", "Area that the survey trawl sweeps.")
F_FROM_CATCH = Term(
    "f_from_catch", "Fishing mortality from catch", "/yr", "Annual catch over biomass."
)
FISHED_F = terms.F.but(above=0, span=(0.05, 3))

KM_PER_NAUTICAL_MILE = 1.852
FASTEST_TOW = 6
_HEADINGS_WITH_UNITS = {
    "area (km2)": "area",
    "catch rate (kg/h)": "catch_rate",
    "catch (kg)": "catch",
    "duration (min)": "duration_minutes",
}


class Strata(NamedTuple):
    """An entry per stratum. The error of a stratum with one row is NaN."""

    stratum: list[str]
    area: Floats
    hauls: Floats
    catch_rate: Floats
    density: Floats
    biomass: Floats
    biomass_se: Floats
    f: Floats


@dataclass(frozen=True, kw_only=True)
class StandingStock(Result):
    suspects: ClassVar[str] = "the units, and that catch, area and biomass are of the same stock"

    biomass: Annotated[float, BIOMASS]
    biomass_se: float | None = None
    biomass_lower: float | None = None
    biomass_upper: float | None = None
    f: Annotated[float | None, terms.F]
    f_from_catch: Annotated[float | None, F_FROM_CATCH] = None
    density: Annotated[float | None, DENSITY] = None
    area: Annotated[float | None, AREA] = None
    swept_per_hour: Annotated[float | None, SWEPT] = None
    by_stratum: Strata | None = None
    retained_biomass: float | None = None

    def biomass_if_retained(self, retained: Floats) -> Floats:
        """What the survey gives for other values of X₁."""
        assert self.retained_biomass is not None
        return self.retained_biomass / retained

    def biomass_if_f(self, f: Floats) -> Floats:
        """The biomass from which other values of F take the same catch."""
        assert self.f is not None
        return self.biomass * self.f / f

    @table("Strata")
    def strata(self) -> pd.DataFrame | None:
        if self.by_stratum is None:
            return None
        return pd.DataFrame(self.by_stratum._asdict()).dropna(axis=1, how="all")


def swept_area(
    data: pd.DataFrame | None = None,
    *,
    source: str = "survey",
    speed: float | None = None,
    headrope: float | None = None,
    spread: float = 0.5,
    retained: float = 0.5,
    annual_swept: float | None = None,
    annual_catch: float | None = None,
    f: float | None = None,
    biomass: float | None = None,
    limits: str = "log",
) -> StandingStock:
    """Biomass (t) and F (per year).

    With `source` "survey", `data` has a row per stratum or per haul: `stratum` (optional), its
    `area` (km²), and `catch_rate` (kg/h) or else `catch` (kg) and `duration` (h) or
    `duration_minutes`. `speed` is in knots and `headrope` in m. `spread` (X₂) is the width swept
    over the length of the head rope, and `retained` (X₁) the share of the fish in the net's path
    that it catches. F comes from the km² that the fleet sweeps in a year (`annual_swept`, or a
    column of that name for each stratum), or else from `annual_catch` (t). The 95% `limits` are
    Student's, on the "log" scale or "symmetric".

    With "catch_and_f" the biomass is `annual_catch` over `f` (per year); with "catch_and_biomass",
    F is `annual_catch` over `biomass` (t).

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 6.
    """
    if data is not None:
        named = with_standard_names(data, _HEADINGS_WITH_UNITS)
        data = as_frame(named, "data", "area", ("catch_rate", "catch"))
    check_choice("source", source, "survey", "catch_and_f", "catch_and_biomass")
    check_choice("limits", limits, "log", "symmetric")
    if source != "survey":
        catch = ANNUAL_CATCH.check(annual_catch)
        if source == "catch_and_f":
            f = FISHED_F.check(f)
            biomass = catch / f
        else:
            biomass = BIOMASS.check(biomass)
            f = catch / biomass
        return StandingStock(biomass=biomass, f=f)

    if data is None:
        raise InputError("A survey needs a table of areas and catch rates (data).")
    speed, retained = SPEED.check(speed), RETAINED.check(retained)
    width = HEADROPE.check(headrope) / 1000 * SPREAD.check(spread)
    swept = speed * KM_PER_NAUTICAL_MILE * width
    annual_catch = ANNUAL_CATCH.check_optional(annual_catch)
    strata = _strata(data, swept, retained, ANNUAL_SWEPT.check_optional(annual_swept))
    biomass, area = float(strata.biomass.sum()), float(strata.area.sum())
    if biomass == 0:
        raise InputError("Every catch is 0, so the survey gives no estimate of biomass.")
    from_catch = None if annual_catch is None else annual_catch / biomass
    f = from_catch if np.isnan(strata.f).any() else float(strata.f @ strata.biomass) / biomass

    warnings = implausible(terms.F, max(f or 0, from_catch or 0), StandingStock.suspects)
    if speed > FASTEST_TOW:
        text = f"{speed:g} knots is very fast for a trawl. Check that it is not in km/h."
        warnings.append(Caution("fast_tow", text))
    if f and from_catch and not 0.5 < f / from_catch < 2:
        text = (
            f"F is {f:.3g} from the area swept but {from_catch:.3g} from the catch. Other gears "
            "may take part of the catch, or the fleet may not fish where the survey did."
        )
        warnings.append(Caution("f_disagrees", text))
    lone = strata.hauls == 1
    if lone.any() and not lone.all():
        names = listed(np.array(strata.stratum)[lone])
        text = f"The biomass has no standard error, as there is only one haul in {names}."
        warnings.append(Caution("single_haul", text))
    errors = {} if lone.any() else _errors(strata, limits)
    notes = []
    if errors and "biomass_upper" not in errors:
        text = "The hauls are too few, and differ too much, to put any limits on the biomass."
        warnings.append(Caution("not_fixed", text))
    elif errors and limits == "log":
        notes.append(
            "The limits reach further up than down, as a survey often misses the densest patches."
        )
    return StandingStock(
        biomass=biomass,
        f=f,
        f_from_catch=from_catch,
        density=biomass / area,
        area=area,
        swept_per_hour=swept,
        by_stratum=strata,
        retained_biomass=biomass * retained,
        warnings=tuple(warnings),
        notes=tuple(notes),
        **errors,
    )


def _strata(data: pd.DataFrame, swept: float, retained: float, fleet: float | None) -> Strata:
    if "catch_rate" in data:
        rate = column(data, CATCH_RATE)
    elif "catch" in data and "duration" in data:
        rate = column(data, HAUL_CATCH) / column(data, DURATION)
    elif "catch" in data and "duration_minutes" in data:
        minutes = column(data, Term("duration_minutes", "Duration", "min", above=0))
        rate = column(data, HAUL_CATCH) / (minutes / 60)
    else:
        raise InputError(
            "The table needs a column catch_rate (kg/h), or both catch (kg) and duration (h)."
        )
    labels = data["stratum"].astype(str) if "stratum" in data else ["All"] * len(rate)
    place, found = pd.factorize(np.array(labels, dtype=object), use_na_sentinel=False)
    names = list(map(str, found))
    area = _one_per_stratum(data, AREA, place, names)
    hauls = np.bincount(place)
    mean = np.bincount(place, rate) / hauls
    variance = np.bincount(place, (rate - mean[place]) ** 2) / np.where(
        hauls > 1, hauls - 1, np.nan
    )
    tonnes_per_km2 = 1 / (1000 * swept * retained)

    if "annual_swept" not in data:
        times_swept = np.full(len(names), np.nan if fleet is None else fleet / area.sum())
    elif fleet is None:
        times_swept = _one_per_stratum(data, ANNUAL_SWEPT, place, names) / area
    else:
        raise InputError(
            "The area swept by the fleet is given both in the table and as annual_swept. Clear one."
        )
    return Strata(
        stratum=names,
        area=area,
        hauls=hauls.astype(float),
        catch_rate=mean,
        density=mean * tonnes_per_km2,
        biomass=mean * tonnes_per_km2 * area,
        biomass_se=np.sqrt(variance / hauls) * tonnes_per_km2 * area,
        f=times_swept * retained,
    )


def _one_per_stratum(data: pd.DataFrame, term: Term, place: np.ndarray, names: list[str]) -> Floats:
    """A stratum's value may stand in one of its rows or in all of them."""
    values = column(data, term, gaps=True)
    least, most = np.full((2, len(names)), np.nan)
    np.fmin.at(least, place, values)
    np.fmax.at(most, place, values)
    if (unclear := least != most).any():
        i = int(unclear.argmax())
        where = f"Stratum {names[i]}" if "stratum" in data else "With no column stratum, the survey"
        has = "none" if np.isnan(least[i]) else f"both {least[i]:g} and {most[i]:g}"
        raise InputError(f"{where} needs one value of {term.name}, but has {has}.")
    return least


def _errors(strata: Strata, limits: str) -> dict[str, Any]:
    """Those of stratified random sampling, with Satterthwaite's degrees of freedom."""
    variances = strata.biomass_se**2
    if not variances.any():
        return {}
    freedom = 1 / float(((variances / variances.sum()) ** 2 / (strata.hauls - 1)).sum())
    se = math.sqrt(variances.sum())
    biomass = float(strata.biomass.sum())
    if limits == "log":
        errors = with_log_limits("biomass", biomass, se, freedom)
        del errors["biomass"]
        return errors
    lower, upper = confidence_limits(biomass, se, freedom)
    return {"biomass_se": se, "biomass_lower": max(lower, 0), "biomass_upper": upper}
