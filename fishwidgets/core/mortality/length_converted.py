"""The length-converted catch curve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd
import scipy

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..baranov import mean_survival
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..limits import as_fields
from ..points import between, left_out
from ..regression import Line, fit_line, slope_weights
from ..results import Result, table
from ..terms import Term, check_choice
from ..von_bertalanffy import age_at_length, time_to_grow
from .ascending_limb import CaptureProbabilities, capture_probabilities
from .cautions import m_above_z, unmarked_plus_group
from .decline import Rate
from .length_limb import NEAR_LINF as NEAR_LINF
from .length_limb import Limb
from .length_ranges import paulys_classes, paulys_remarks, poisson_classes

Z_PAULY = Term(
    "z_pauly", "Mortality Z, Pauly", "/yr", "Z from ln(N/Δt) on the age at the class midpoint."
)
Z_SPARRE = Term(
    "z_sparre", "Mortality Z, Sparre", "/yr", "Z from Sparre's iteration, free of approximation."
)

_WHY = {
    "poisson": (
        "Z is from a Poisson fit to the counts, so that empty classes count and stray large fish "
        "do not steer the line."
    ),
    "pauly": "Z is from Pauly's regression, as in the book; the Poisson fit has less bias.",
    "sparre": "Z is from Sparre's regression, as in the book; the Poisson fit has less bias.",
}


@dataclass(frozen=True)
class LengthCatchCurveFit(Result):
    """`relative_age` and `ordinate` are NaN for a class that has no point on the curve.

    `equation` is the one that gave Z. `pauly_line` is Pauly's regression on `pauly_used`.
    """

    suspects: ClassVar[str] = "L∞ and its unit, and that K is per year"

    z: Annotated[float, terms.Z]
    z_se: float
    z_lower: float
    z_upper: float
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    f: Annotated[float | None, terms.F]
    e: Annotated[float | None, terms.E]
    lc: Annotated[float | None, terms.LC]
    l25: Annotated[float | None, terms.L25]
    l75: Annotated[float | None, terms.L75]
    lc_over_linf: Annotated[float | None, terms.LC_OVER_LINF]
    m_over_k: Annotated[float | None, terms.M_OVER_K]
    z_pauly: Annotated[float | None, Z_PAULY]
    z_sparre: Annotated[float | None, Z_SPARRE]
    intercept: Annotated[float, terms.INTERCEPT]
    first_length: Annotated[float, terms.FIRST_LENGTH]
    last_length: Annotated[float, terms.LAST_LENGTH]
    fish_used: Annotated[float, terms.FISH_USED]
    data: LengthFrequency
    relative_age: Floats
    time_in_class: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line
    ogive: CaptureProbabilities | None
    equation: str = "pauly"
    pauly_line: Line | None = None
    pauly_used: Mask | None = None

    @property
    def choices(self) -> dict[str, Any]:
        """The arguments that keep this estimator when the points or the fish change."""
        return {"equation": self.equation}

    @table("Points of the catch curve")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "length_lower": self.data.lower,
                "length_mid": self.data.mid,
                "count": self.data.total,
                "relative_age": self.relative_age,
                "time_in_class": self.time_in_class,
                "ordinate": self.ordinate,
                "fitted": self.line(self.relative_age),
                "used": self.used,
            }
        )

    @table("Selection ogive")
    def selection(self) -> pd.DataFrame | None:
        if self.ogive is None:
            return None
        return pd.DataFrame(
            {
                "length_lower": np.round(self.ogive.length_mid - self.ogive.width / 2, 10),
                "length_mid": self.ogive.length_mid,
                "count": self.ogive.count,
                "mortality": self.ogive.mortality,
                "available": self.ogive.available,
                "probability": np.minimum(self.ogive.probability, 1),
            }
        )


def length_catch_curve(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    k: float,
    m: float | None = None,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    surface_factor: float = 1.0,
    equation: str = "auto",
    ogive_anchor: str = "observed",
) -> LengthCatchCurveFit:
    """Total mortality Z (per year) from the descending limb of a length-frequency sample.

    Samples are added together. All lengths, and `linf`, are in the unit of the data; the growth
    constant `k` and the natural mortality `m` are per year.

    The classes used are those whose midpoints lie from `first_length` to `last_length`, less the
    midpoints in `excluded`. Left as None, the range of the Poisson fit runs from where the ascent
    has ended to 0.8 L∞, and that of the regressions from one class past the highest point to short
    of 0.95 L∞.

    `equation` is "poisson", or the regression of "pauly" or of "sparre"; "auto" is "poisson" unless
    points were chosen, and then "pauly". With `m` the result also has F, E and the selection ogive,
    worked back from the `ogive_anchor`: the "observed" or "fitted" count of the first class used.
    `surface_factor` is Pauly's exponent D of the growth curve, with no unit; 1 is the usual curve.

    The table `points` has the columns length_lower, length_mid, count, relative_age, time_in_class,
    ordinate, fitted and used; `selection` has length_lower, length_mid, count, mortality, available
    and probability.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and program FB 12.
    """
    data = as_length_frequency(data)
    linf, k = terms.LINF.check(linf), terms.K.check(k)
    surface_factor = terms.SURFACE_FACTOR.check(surface_factor)
    m = terms.M.check_optional(m)
    first_length = terms.FIRST_LENGTH.check_optional(first_length)
    last_length = terms.LAST_LENGTH.check_optional(last_length)
    check_choice("equation", equation, "auto", *_WHY)
    check_choice("ogive_anchor", ogive_anchor, "observed", "fitted")

    count, mid = data.total, data.mid
    limb = Limb(data, linf, k, surface_factor)
    lower, middle, upper = np.where(limb.ageable, [data.lower, mid, data.upper], np.nan)
    age = age_at_length(middle, linf, k, 0, surface_factor)
    duration = time_to_grow(lower, upper, linf, k, surface_factor)
    ordinate = np.log(np.where(count > 0, count, np.nan) / duration)

    dropped = left_out(mid, excluded, "class midpoint")
    if equation == "auto":
        chose_points = first_length is not None or last_length is not None or dropped.any()
        equation = "pauly" if chose_points else "poisson"

    absent = {}
    z_sparre, pauly_line, pauly_used = None, None, np.zeros_like(dropped)
    try:
        pauly_used = paulys_classes(limb, first_length, last_length, dropped)
        pauly_line = fit_line(age[pauly_used], ordinate[pauly_used])
        if pauly_line.slope >= -1e-9 * k:
            raise _rising(mid[pauly_used])
    except InputError as refusal:
        if equation != "poisson":
            raise
        pauly_line, absent["z_pauly"] = None, str(refusal)
    else:
        z_sparre = _solve_sparre(
            limb.start[pauly_used], ordinate[pauly_used], duration[pauly_used], -pauly_line.slope
        )
        if z_sparre is None:
            absent["z_sparre"] = (
                "Sparre's iteration does not settle on a positive Z for these points."
            )

    if equation == "poisson":
        used = poisson_classes(limb, first_length, last_length, dropped)
        decline = limb.decline(used, to_the_end=last_length is None)
        if decline is None:
            raise _rising(mid[used])
        rate = limb.allowing_for_spread(decline.rate, data.lower[used], data.upper[used])
        line = _poisson_line(rate, age[used], duration[used], count[used])
        line = decline.errors_for(line, decline.origin)
    else:
        used = pauly_used
        if equation == "sparre":
            if z_sparre is None:
                raise InputError(absent["z_sparre"] + " Choose other points, or Pauly's equation.")
            age = np.where(limb.ageable, limb.start, np.nan)
            ordinate = _sparre_ordinate(ordinate, duration, z_sparre)
        line = fit_line(age[used], ordinate[used])
        rate = Rate(-line.slope, line.slope_se, *line.limits(-line.slope, line.slope_se))
        in_range = between(mid, mid[used][0], mid[used][-1]) & ~dropped
        decline = limb.decline(limb.reliable(in_range & limb.closed))
    z = rate.z
    warnings, notes = _remarks(limb, equation, used, dropped, rate)
    warnings += not_fixed("Z", rate.lower) or limb.shape_cautions(decline)

    split: dict[str, Any] = dict.fromkeys(("f", "e", "lc", "l25", "l75", "lc_over_linf", "ogive"))
    if m is not None and m > z:
        reason = m_above_z(m, z)
        absent |= dict.fromkeys(("f", "e", "lc"), reason)
        warnings.append(reason)
    elif m is not None:
        split |= {"f": z - m, "e": 1 - m / z}
        if rate.lower < m:
            text = "M lies within the 95% limits of Z, so F cannot be told from zero."
            warnings.append(Caution("f_not_above_zero", text))
        first = int(np.flatnonzero(used)[0])
        scale = -np.expm1(-z * duration[first]) if equation == "sparre" else duration[first]
        fitted_count = scale * np.exp(line(age[first]))
        is_fitted = ogive_anchor == "fitted" or not count[first]
        try:
            ogive = capture_probabilities(
                data,
                linf=linf,
                k=k,
                m=m,
                z=z,
                surface_factor=surface_factor,
                first_full_length=mid[first],
                first_full_count=float(fitted_count) if is_fitted else None,
            )
        except InputError as refusal:
            absent["lc"] = str(refusal)
        else:
            l25, lc, l75 = (ogive.length_at(share) for share in (0.25, 0.5, 0.75))
            split |= {"ogive": ogive, "l25": l25, "lc": lc, "l75": l75, "lc_over_linf": lc / linf}
            if (over := ogive.probability > 1).any():
                notes.append(
                    f"The probability of capture comes out above 1 at length "
                    f"{listed(ogive.length_mid[over])} and is shown as 1. Fish there may already "
                    "be fully selected."
                )

    return LengthCatchCurveFit(
        **as_fields("z", *rate),
        r2=line.r2,
        n_points=int(used.sum()),
        m_over_k=None if m is None else m / k,
        z_pauly=None if pauly_line is None else -pauly_line.slope,
        z_sparre=z_sparre,
        intercept=line.intercept,
        first_length=float(mid[used][0]),
        last_length=float(mid[used][-1]),
        fish_used=float(count[used].sum()),
        data=data,
        relative_age=age,
        time_in_class=duration,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        equation=equation,
        pauly_line=pauly_line,
        pauly_used=pauly_used,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
        **split,
    )


def _rising(mid: Floats) -> InputError:
    return InputError(
        f"The catch curve rises from length {mid[0]:g} to {mid[-1]:g}, so Z would be zero or "
        "negative. Use only the descending limb, and check that L∞ is not too low."
    )


def _poisson_line(rate: Rate, age: Floats, duration: Floats, count: Floats) -> Line:
    """The fit on the axes of Pauly's plot. Its r² weighs each point by its fish."""
    filled = count > 0
    ordinate = np.log(count[filled] / duration[filled])
    weighted = fit_line(age[filled], ordinate, weights=count[filled])
    at_first = np.log(count.sum() / (duration @ np.exp(-rate.z * (age - age[0]))))
    intercept = float(at_first + rate.z * age[0])
    return replace(weighted, intercept=intercept, slope=-rate.z)


def _sparre_ordinate(ordinate: Floats, duration: Floats, z: float) -> Floats:
    """ln(N / (1 - exp(-Z Δt))), from ln(N / Δt)."""
    return ordinate - np.log(z * mean_survival(z * duration))


def _solve_sparre(age: Floats, ordinate: Floats, duration: Floats, start: float) -> float | None:
    """The Z that Sparre's regression returns unchanged."""
    leverage = slope_weights(age)

    def change(z: float) -> float:
        return -float(leverage @ (ordinate - np.log(mean_survival(z * duration)))) - z

    low, high = start / 100, start * 100
    return (
        float(scipy.optimize.brentq(change, low, high, xtol=1e-13 * start))
        if change(low) > 0 > change(high)
        else None
    )


def _remarks(
    limb: Limb, equation: str, used: Mask, dropped: Mask, rate: Rate
) -> tuple[list[str], list[str]]:
    """The warnings and the notes about the sample and the classes in use."""
    data = limb.data
    notes = [_WHY[equation], *limb.notes()]
    cautions = limb.linf_cautions(rate.z, data.mid[used][0])
    if limb.has_unmarked_plus_group and used[limb.last_filled]:
        consequence = "If it is one, Z is too low: write a + after its length, or leave it out."
        cautions.append(unmarked_plus_group(limb.last_class_name, consequence))
    elif limb.has_unmarked_plus_group and equation == "poisson":
        cautions.append(unmarked_plus_group(limb.last_class_name, "It is not used."))
    if (near := used & (data.mid > NEAR_LINF * limb.linf)).any():
        text = (
            f"Classes within 5% of L∞ are in use ({limb.names(near)}). Their ages are unreliable, "
            "and they pull hard on the line."
        )
        cautions.append(Caution("near_linf", text))
    if limb.are_fish and limb.fish.sum() < 100:
        text = (
            f"The sample has {limb.fish.sum():g} fish; Pauly (1984) rates fewer than 100 as "
            "not usable for Z."
        )
        cautions.append(Caution("few_fish", text))
    if equation != "poisson":
        of_rules, left_by_rules = paulys_remarks(limb, used, dropped)
        cautions += of_rules
        notes += left_by_rules
    elif longer := data.total[(data.mid > data.mid[used][-1]) & limb.closed].sum():
        notes.append(f"Fish from length {data.upper[used][-1]:g} up ({longer:g}) are not used.")
    if data.plus_group:
        notes.append(f"The open class {data.class_name(len(used) - 1)} has no age and is not used.")
    return cautions, notes
