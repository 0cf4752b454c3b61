"""Trawl selection from a covered cod-end experiment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..limits import as_fields
from ..points import left_out
from ..raised_counts import common_factor, raised_note
from ..regression import Band, Line, confidence_limits
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .retention import likeliest_line, logit_line, longest_partial_run, outcomes_overlap, summed_lc

MIDPOINT = Term("length_mid", "Class midpoint", "{length}", above=0)
FRACTION = Term("fraction_retained", "Fraction retained", at_least=0, at_most=1)
CODEND = Term("codend", "Fish in the cod end", at_least=0)
COVER = Term("cover", "Fish in the cover", at_least=0)
MESH = Term(
    "mesh", "Mesh tried", "{length}", "Mesh of the cod end, in the unit of the lengths.", above=0
)
NEW_MESH = MESH.but(name="new_mesh", label="Another mesh", help="A mesh to predict Lc for.")
RANGE = Term("selection_range", "Selection range", "{length}", "L75 less L25.")
FACTOR = Term("selection_factor", "Selection factor", "", "Lc over the mesh.")
NEW_LC = Term(
    "new_lc", "Capture length, other mesh", "{length}", "The selection factor times the other mesh."
)
STEEPNESS = Term("slope", "Steepness", "/{length}", "r of the logistic curve.")

METHODS = ("logit", "summed", "binomial")
# Beyond these, mesh and length are probably in different units.
USUAL_FACTOR = (0.8, 10)
LOG_3 = math.log(3)


class _Retention(NamedTuple):
    """`fraction` is NaN in a class with no fish."""

    mid: Floats
    fraction: Floats
    fish: Floats | None
    width: float

    @property
    def raised_by(self) -> float:
        if self.fish is None:
            return 1.0
        kept = np.nan_to_num(self.fraction) * self.fish
        return common_factor(np.round([kept, self.fish - kept], 6))


class _Curve(NamedTuple):
    lc: float
    lc_se: float | None
    line: Line | None
    used: Mask
    bent: bool = False


@dataclass(frozen=True)
class TrawlFit(Result):
    """`line` gives the log odds of retention at a length; the summed fractions have none."""

    suspects: ClassVar[str] = "the lengths and the two columns of counts"

    lc: Annotated[float, terms.LC]
    lc_se: float | None
    lc_lower: float | None
    lc_upper: float | None
    selection_factor: Annotated[float | None, FACTOR]
    selection_factor_se: float | None
    selection_factor_lower: float | None
    selection_factor_upper: float | None
    new_lc: Annotated[float | None, NEW_LC]
    new_lc_se: float | None
    new_lc_lower: float | None
    new_lc_upper: float | None
    selection_range: Annotated[float | None, RANGE]
    selection_range_se: float | None
    selection_range_lower: float | None
    selection_range_upper: float | None
    slope: Annotated[float | None, STEEPNESS]
    slope_se: float | None
    slope_lower: float | None
    slope_upper: float | None
    l25: Annotated[float | None, terms.L25]
    l75: Annotated[float | None, terms.L75]
    r2: Annotated[float | None, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    data: _Retention
    line: Line | None
    used: Mask
    excluded: Mask
    method: str = "logit"

    @property
    def book_line(self) -> Line | None:
        """The logit regression of the same classes, if they allow one."""
        try:
            return _fit(self.data, self.excluded, "logit").line
        except InputError:
            return None

    def retained_at(self, length: ArrayLike) -> Floats:
        """The logistic curve; for the summed fractions, straight lines through the points."""
        if self.line is not None:
            return expit(self.line(length))
        mid, fraction = self.data.mid[self.used], self.data.fraction[self.used]
        order = np.argsort(mid)
        return np.interp(floats(length), mid[order], fraction[order], left=0, right=1)

    def band(self, length: Floats) -> Band | None:
        """95% limits of the logistic curve. The summed fractions fit no curve, and have none."""
        if self.line is None:
            return None
        lower, upper = self.line.band(length)
        return expit(lower), expit(upper)

    @table("Fractions retained")
    def points(self) -> pd.DataFrame:
        columns = {"length_mid": self.data.mid, "fraction_retained": self.data.fraction}
        if self.data.fish is not None:
            columns["count"] = self.data.fish
        return pd.DataFrame(
            {**columns, "fitted": self.retained_at(self.data.mid), "used": self.used}
        )

    @table("Selection ogive")
    def ogive(self) -> pd.DataFrame:
        """On the classes of the data, continued until almost no fish and almost all are kept."""
        width, first = self.data.width, self.data.mid.min()
        if self.line is None:
            low, high = first, self.data.mid[self.used].max() + width
        else:
            reach = math.log(999) / self.line.slope
            low, high = self.lc - reach, self.lc + reach
        start = max(math.floor((low - first) / width), math.ceil(0.5 - first / width - 1e-9))
        steps = np.arange(start, min(math.ceil((high - first) / width - 1e-9), start + 2000) + 1)
        mid = np.round(first + width * steps, 10)
        lower = np.abs(np.round(mid - width / 2, 10))
        return pd.DataFrame({"length_lower": lower, "probability": self.retained_at(mid)})

    @table("The three methods")
    def methods(self) -> pd.DataFrame:
        rows = []
        for method in METHODS:
            try:
                curve = _fit(self.data, self.excluded, method)
            except InputError as refusal:
                rows.append((method, math.nan, math.nan, str(refusal)))
            else:
                rows.append((method, curve.lc, curve.lc_se or math.nan, ""))
        return pd.DataFrame(rows, columns=["method", "lc", "lc_se", "note"])


def trawl_selection(
    data: pd.DataFrame,
    *,
    method: str = "auto",
    mesh: float | None = None,
    new_mesh: float | None = None,
    excluded: Sequence[float] = (),
) -> TrawlFit:
    """The length at first capture Lc of a trawl, in the unit of the column `length_mid`.

    The other columns of `data` are the numbers in `codend` and `cover`, or `fraction_retained` with
    an optional `count` of all fish in the class. `method` is "logit" (regression of the log odds),
    "summed" (the sum of the fractions), "binomial" (maximum likelihood) or "robust": the same fit,
    with limits that also allow for excess scatter in the fullest classes. "auto" is "robust" if there
    are numbers of fish and no midpoints are `excluded`, and otherwise "logit". `mesh` is that of the
    trial, and `new_mesh` one to predict Lc for; both are in the unit of the lengths.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 3 and programs FB 2 and FB 29.
    """
    data = as_frame(data, "data", "length_mid", ("codend", "fraction_retained"))
    check_choice("method", method, "auto", "robust", *METHODS)
    mesh, new_mesh = MESH.check_optional(mesh), NEW_MESH.check_optional(new_mesh)
    trial = _retention(data)
    dropped = left_out(trial.mid, excluded, "class midpoint")
    if method == "auto":
        method = "logit" if trial.fish is None or dropped.any() else "robust"
    curve = _fit(trial, dropped, method)
    warnings = _cautions(trial, curve)
    shape, absent = _shape(curve)

    factor = None if mesh is None else 1 / mesh
    if mesh is None and new_mesh is not None:
        absent["new_lc"] = "Enter the mesh of the experiment as well."
    if mesh is not None and not USUAL_FACTOR[0] <= curve.lc / mesh <= USUAL_FACTOR[1]:
        warnings.append(
            Caution(
                "mesh_unit",
                f"Lc is {curve.lc / mesh:.3g} times the mesh, which is unlikely. Give the mesh in the "
                "unit of the lengths.",
            )
        )
    if mesh is not None and new_mesh is not None and not 0.5 <= new_mesh / mesh <= 2:
        warnings.append(
            Caution(
                "mesh_far_from_trial",
                "The other mesh is over twice or under half the one tried. Lc may not stay in "
                "proportion to the mesh that far.",
            )
        )
    return TrawlFit(
        n_points=int(curve.used.sum()),
        data=trial,
        line=curve.line,
        used=curve.used,
        excluded=dropped,
        method=method,
        warnings=tuple(warnings),
        notes=tuple(_notes(trial, dropped, curve, method)),
        absent=absent,
        **_multiple("lc", curve, 1),
        **_multiple("selection_factor", curve, factor),
        **_multiple("new_lc", curve, factor and new_mesh and factor * new_mesh),
        **shape,
    )


def _retention(data: pd.DataFrame) -> _Retention:
    mid = column(data, MIDPOINT)
    fish: Floats | None
    if "cover" in data:
        kept = column(data, CODEND)
        fish = kept + column(data, COVER)
        fraction = kept / np.where(fish > 0, fish, np.nan)
    else:
        fraction = column(data, FRACTION, gaps=True)
        fish = column(data, terms.COUNT) if "count" in data else None
        fraction = fraction if fish is None else np.where(fish > 0, fraction, np.nan)
    gaps = np.diff(np.unique(mid))
    return _Retention(mid, fraction, fish, round(float(gaps.min()), 10) if gaps.size else 0.0)


def _fit(trial: _Retention, dropped: Mask, method: str) -> _Curve:
    used = ~np.isnan(trial.fraction) & ~dropped
    mid, fraction = trial.mid[used], trial.fraction[used]
    fish = None if trial.fish is None else trial.fish[used]
    if (classes := len(np.unique(mid))) < 3:
        raise InputError(f"The fit needs three classes with fish, but has {classes}.")
    if np.ptp(fraction) == 0:
        raise InputError(
            f"The retained fraction is {fraction[0]:g} in every class, so these lengths show no "
            "selection. The sample must reach from fish that escape to fish that are kept."
        )
    line, bent = None, False
    if method == "logit":
        used = longest_partial_run(trial.mid, trial.fraction, used)
        line = logit_line(trial.mid[used], trial.fraction[used])
    elif method in ("binomial", "robust"):
        if not outcomes_overlap(mid, fraction):
            raise InputError(
                "The lengths of retained and escaped fish do not overlap, so the steepness of the "
                "curve is unknown. Use the summed fractions, or narrower classes."
            )
        line, bent = likeliest_line(mid, fraction, fish, trial.raised_by, method == "robust")
    if (np.cov(mid, fraction)[0, 1] if line is None else line.slope * trial.width) <= 1e-9:
        raise InputError(
            "The fraction retained does not rise with length, so there is no Lc. Check that the "
            "cod end and the cover are not swapped."
        )
    if line is None:
        measured = None if fish is None else fish / trial.raised_by
        return _Curve(*summed_lc(mid, fraction, measured, trial.width), None, used)
    lc = -line.intercept / line.slope
    if not mid.min() - np.ptp(mid) < lc < mid.max() + np.ptp(mid) or lc <= 0:
        raise InputError(
            f"Lc would be {lc:.3g}, far from the lengths measured ({mid.min():g} to "
            f"{mid.max():g}). The sample must reach from fish that escape to fish that are kept."
        )
    return _Curve(lc, line.derived_se(1, lc) / line.slope, line, used, bent)


def _multiple(name: str, curve: _Curve, factor: float | None) -> dict[str, Any]:
    if factor is None:
        return as_fields(name)
    if not curve.lc_se:
        return as_fields(name, factor * curve.lc)
    value, se = factor * curve.lc, factor * curve.lc_se
    lower, upper = confidence_limits(
        value, se, math.inf if curve.line is None else curve.line.n - 2
    )
    return as_fields(name, value, se, max(lower, 0), upper)


def _shape(curve: _Curve) -> tuple[dict[str, Any], dict[str, str]]:
    """What follows from the steepness, and why any of it is absent."""
    line = curve.line
    if line is None:
        nothing = (
            as_fields("slope") | as_fields("selection_range") | dict.fromkeys(("l25", "l75", "r2"))
        )
        return nothing, {"selection_range": "The summed fractions give Lc alone."}
    lower, upper = line.limits(line.slope, line.slope_se)
    half = LOG_3 / line.slope
    widest = 2 * LOG_3 / lower if lower > 0 else None
    range_se = 2 * half * line.slope_se / line.slope
    found = {
        **as_fields("slope", line.slope, line.slope_se, lower, upper),
        **as_fields("selection_range", 2 * half, range_se, 2 * LOG_3 / upper, widest),
        "l25": curve.lc - half if curve.lc > half else None,
        "l75": curve.lc + half,
        "r2": line.r2,
    }
    return found, {} if curve.lc > half else {"l25": "Over a quarter are kept at every length."}


def _notes(trial: _Retention, dropped: Mask, curve: _Curve, method: str) -> list[str]:
    empty = np.isnan(trial.fraction)
    if method == "summed":
        notes = ["The book's summed fractions are used, which assume no form of curve."]
    elif method == "logit":
        notes = ["The book's logit regression is used, in which every class weighs the same."]
        if trial.fish is not None:
            notes[0] += " The binomial likelihood (method) is more accurate."
    elif trial.fish is None:
        notes = ["The binomial likelihood has no numbers of fish, so every class weighs the same."]
    else:
        notes = ["The binomial likelihood is used, as it weighs each class by its fish."]
    if (skipped := ~curve.used & ~empty & ~dropped).any():
        notes.append(
            "A retained fraction of 0 or 1 has no logit. Such classes, and any beyond them, are "
            f"not used: {listed(trial.mid[skipped])}."
        )
    if trial.fish is None and empty.any():
        notes.append(f"Classes with no fraction are not used: {listed(trial.mid[empty])}.")
    return notes if method == "logit" else notes + raised_note(trial.raised_by)


def _cautions(trial: _Retention, curve: _Curve) -> list[str]:
    cautions: list[str] = []
    mid, fraction = trial.mid[curve.used], trial.fraction[curve.used]
    if curve.line is None:
        first, last = fraction[mid.argmin()], fraction[mid.argmax()]
        if first > 0.05 or last < 0.95:
            cautions.append(
                Caution(
                    "ogive_incomplete",
                    f"The fractions run only from {first:.3g} to {last:.3g}. The sum takes all smaller "
                    "fish to escape and all larger ones to be kept, so Lc is biased.",
                )
            )
        return cautions
    if curve.line.limits(curve.line.slope, curve.line.slope_se)[0] <= 0:
        cautions.append(
            Caution(
                "not_fixed",
                "The 95% limits of the steepness include zero: these points cannot fix Lc.",
            )
        )
    if not mid.min() <= curve.lc <= mid.max():
        cautions.append(
            Caution(
                "extrapolated", "Lc lies outside the lengths fitted, so it is an extrapolation."
            )
        )
    if curve.bent:
        cautions.append(
            Caution(
                "poor_fit",
                "The fractions bend away from a logistic curve by more than chance allows. Large fish "
                "may be escaping, or small ones be held back by a full cod end.",
            )
        )
    return cautions
