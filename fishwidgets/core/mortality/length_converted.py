"""The length-converted catch curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from .. import glossary as terms
from ..arrays import Floats, Mask, are_counts, listed
from ..baranov import mean_survival
from ..errors import InputError
from ..lengths import LengthFrequency
from ..points import between, left_out
from ..regression import Line, fit_line, slope_weights
from ..results import Result, table
from ..terms import Term, check_choice
from ..von_bertalanffy import age_at_length, time_to_grow
from .ascending_limb import CaptureProbabilities, capture_probabilities
from .cautions import extreme_rate, fit_cautions, m_above_z

Z_PAULY = Term("z_pauly", "Z, Pauly", "/yr", "Z from ln(N/Δt) on the age at the class midpoint.")
Z_SPARRE = Term("z_sparre", "Z, Sparre", "/yr", "Z from Sparre's iteration, free of approximation.")

NEAR_LINF = 0.95
# Pauly's rules drop a few giants; when they would drop more than this, L∞ is simply too low.
MOST_FISH_PAST_LINF = 0.05


@dataclass(frozen=True)
class LengthCatchCurveFit(Result):
    """`relative_age` and `ordinate` are NaN for a class that has no point on the curve."""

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
    z_pauly: Annotated[float, Z_PAULY]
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
    data: LengthFrequency,
    *,
    linf: float,
    k: float,
    m: float | None = None,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    surface_factor: float = 1.0,
    equation: str = "pauly",
    ogive_anchor: str = "observed",
) -> LengthCatchCurveFit:
    """Total mortality Z (per year) from the descending limb of a length-frequency sample.

    Samples are added together. `linf` is in the unit of the data; `k` and `m` are per year. The
    classes used are those whose midpoints lie from `first_length` to `last_length`, less the
    midpoints in `excluded`. An end left as None follows Pauly's rules: start one class past the
    highest point, and stop short of the lengths within 5% of L∞.

    `equation` is "pauly" (eq. 5.25) or "sparre" (eq. 5.28). With `m` the result also has F, E and
    the selection ogive, worked back from the "observed" or "fitted" count of the first class used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and program FB 12.
    """
    linf, k = terms.LINF.check(linf), terms.K.check(k)
    surface_factor = terms.SURFACE_FACTOR.check(surface_factor)
    m = terms.M.check_optional(m)
    first_length = terms.FIRST_LENGTH.check_optional(first_length)
    last_length = terms.LAST_LENGTH.check_optional(last_length)
    check_choice("equation", equation, "pauly", "sparre")
    check_choice("ogive_anchor", ogive_anchor, "observed", "fitted")

    count, mid = data.total, data.mid
    ageable = data.upper < linf
    ageable[-1] &= not data.plus_group
    lower, middle, upper = np.where(ageable, [data.lower, mid, data.upper], np.nan)
    age = age_at_length(middle, linf, k, 0, surface_factor)
    duration = time_to_grow(lower, upper, linf, k, surface_factor)
    ordinate = np.log(np.where(count > 0, count, np.nan) / duration)

    dropped = left_out(mid, excluded, "class midpoint")
    used, warnings = _choose_classes(data, linf, ordinate, first_length, last_length, dropped)
    line = fit_line(age[used], ordinate[used])
    z_pauly = -line.slope
    if z_pauly <= 1e-9 * k:
        raise InputError(
            f"The catch curve rises from length {mid[used][0]:g} to {mid[used][-1]:g}, so Z would "
            f"be zero or negative ({z_pauly:.3g}). Use only the descending limb, and check that "
            "L∞ is not too low."
        )

    lower_age = age_at_length(lower, linf, k, 0, surface_factor)
    z_sparre = _solve_sparre(lower_age[used], ordinate[used], duration[used], z_pauly)
    absent = {}
    if z_sparre is None:
        absent["z_sparre"] = "Sparre's iteration does not settle on a positive Z for these points."
    if equation == "sparre":
        if z_sparre is None:
            raise InputError(absent["z_sparre"] + " Choose other points, or Pauly's equation.")
        age, ordinate = lower_age, _sparre_ordinate(ordinate, duration, z_sparre)
        line = fit_line(age[used], ordinate[used])
    z = -line.slope
    z_lower, z_upper = line.limits(z, line.slope_se)
    warnings += _cautions(data, line, z_lower)

    split: dict[str, Any] = dict.fromkeys(("f", "e", "lc", "l25", "l75", "lc_over_linf", "ogive"))
    if m is not None and m > z:
        reason = m_above_z(m, z)
        absent |= dict.fromkeys(("f", "e", "lc"), reason)
        warnings.append(reason)
    elif m is not None:
        split |= {"f": z - m, "e": 1 - m / z}
        if z_lower < m:
            warnings.append("M lies within the 95% limits of Z, so F cannot be told from zero.")
        first = int(np.flatnonzero(used)[0])
        fitted_count = count[first] * np.exp(line(age[first]) - ordinate[first])
        try:
            ogive = capture_probabilities(
                data,
                linf=linf,
                k=k,
                m=m,
                z=z,
                surface_factor=surface_factor,
                first_full_length=mid[first],
                first_full_count=float(fitted_count) if ogive_anchor == "fitted" else None,
            )
        except InputError as refusal:
            absent["lc"] = str(refusal)
        else:
            l25, lc, l75 = (ogive.length_at(share) for share in (0.25, 0.5, 0.75))
            split |= {"ogive": ogive, "l25": l25, "lc": lc, "l75": l75, "lc_over_linf": lc / linf}
            if (over := ogive.probability > 1).any():
                warnings.append(
                    f"The probability of capture comes out above 1 at length "
                    f"{listed(ogive.length_mid[over])} and is shown as 1. Fish there may already "
                    "be fully selected."
                )

    return LengthCatchCurveFit(
        z=z,
        z_se=line.slope_se,
        z_lower=z_lower,
        z_upper=z_upper,
        r2=line.r2,
        n_points=line.n,
        m_over_k=None if m is None else m / k,
        z_pauly=z_pauly,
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
        warnings=tuple(warnings),
        absent=absent,
        **split,
    )


def _choose_classes(
    data: LengthFrequency,
    linf: float,
    ordinate: Floats,
    first_length: float | None,
    last_length: float | None,
    dropped: Mask,
) -> tuple[Mask, list[str]]:
    count, mid = data.total, data.mid
    has_point = np.isfinite(ordinate)
    near_linf = mid > NEAR_LINF * linf
    past_linf = (data.upper >= linf) & (count > 0)

    def names(classes: Mask) -> str:
        return listed([data.class_name(i) for i in np.flatnonzero(classes)])

    wanted = between(mid, first_length, last_length)
    if first_length is None and (has_point & ~near_linf & wanted).any():
        highest = np.argmax(np.where(has_point & ~near_linf & wanted, ordinate, -np.inf))
        wanted &= mid > mid[highest]
    wanted &= ~dropped

    blocking = wanted & past_linf
    tolerated = MOST_FISH_PAST_LINF * count[wanted].sum() if last_length is None else 0
    if count[blocking].sum() > tolerated:
        raise InputError(
            f"L∞ (linf) is {linf:g}, but classes in use reach or pass it ({names(blocking)}, with "
            f"{count[blocking].sum():g} fish), and such lengths have no age. Raise L∞ above "
            f"{data.upper[blocking][-1]:g}, check that it is in the unit of the data, or set the "
            "last length below those classes."
        )
    used = wanted & has_point & (~near_linf if last_length is None else True)
    if used.sum() < 3:
        cause = (
            "The curve rises almost to its last point, so it has no descending limb and Z would "
            "be negative or unfounded. "
            if first_length is None
            and last_length is None
            and not dropped.any()
            and has_point.sum() >= 4
            else ""
        )
        raise InputError(
            f"{cause}The fit needs at least three points, but has {used.sum()}. Widen the range "
            "from first to last length, put points back, or use narrower classes."
        )

    warnings = []
    if past_linf.any():
        warnings.append(
            f"Classes that reach or pass L∞ have no age and are not used: {names(past_linf)} "
            f"({count[past_linf].sum():g} fish). L∞ may be too low, which makes Z too low."
        )
    if (skipped := wanted & has_point & ~used).any():
        warnings.append(f"Classes within 5% of L∞ are not used (Pauly's rule): {names(skipped)}.")
    if (used & near_linf).any():
        warnings.append(
            f"Classes within 5% of L∞ are in use ({names(used & near_linf)}). Their ages are "
            "unreliable, and they pull hard on the line."
        )
    if (empty := between(mid, mid[used][0], mid[used][-1]) & (count == 0)).any():
        warnings.append(
            f"Empty classes have no logarithm and are not used: {names(empty)}. That makes Z too "
            "low; wider classes avoid it."
        )
    if data.plus_group:
        warnings.append(
            f"The open class {data.class_name(len(mid) - 1)} has no age and is not used."
        )
    if (dropped & between(mid, mid[used][0], mid[used][-1])).sum() > 1:
        warnings.append("Pauly's rules allow one outlier to be left out; here there are more.")
    return used, warnings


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
        float(brentq(change, low, high, xtol=1e-13 * start))
        if change(low) > 0 > change(high)
        else None
    )


def _cautions(data: LengthFrequency, line: Line, z_lower: float) -> list[str]:
    cautions = fit_cautions(line, z_lower) + extreme_rate(-line.slope)
    if data.total.sum() < 100 and are_counts(data.total):
        cautions.append(
            f"The sample has {data.total.sum():g} fish; Pauly's Table 5.5 rates fewer than 100 as "
            "not usable for Z."
        )
    return cautions
