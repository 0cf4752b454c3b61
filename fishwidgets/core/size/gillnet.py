"""Gillnet selection from the catches of two meshes, by Baranov and Holt's method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import JointErrors
from ..lengths import LengthFrequency, as_length_frequency
from ..limits import as_fields
from ..points import left_out
from ..raised_counts import common_factor, raised_note
from ..regression import Band, Line, fit_line
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .retention import bell_band, likeliest_line
from .trawl import MIDPOINT

CATCH_A = Term("catch_a", "Catch of net A", at_least=0)
CATCH_B = Term("catch_b", "Catch of net B", at_least=0)
MESH_A = Term("mesh_a", "Mesh of net A", "{length}", "Mesh of the first net.", above=0)
MESH_B = Term("mesh_b", "Mesh of net B", "{length}", "Mesh of the second net.", above=0)
LEAST_PROBABILITY = Term(
    "least_probability",
    "Least chance to correct",
    "",
    "Classes less likely than this to be caught are not corrected: one fish would count for too many.",
    at_least=0.001,
    below=1,
    span=(0.01, 0.5),
)
OPTIMUM_A = Term(
    "optimum_a", "Best length, net A", "{length}", "The length that net A catches best."
)
OPTIMUM_B = Term(
    "optimum_b", "Best length, net B", "{length}", "The length that net B catches best."
)
SD = Term("sd", "Spread SD", "{length}", "Standard deviation of both selection curves.")
SD_LOG = Term(
    "sd_log",
    "Spread of log length",
    "",
    "Standard deviation of both curves, in natural logarithms.",
)


class _Curves(NamedTuple):
    """Two normal curves over length, or over its logarithm.

    The slopes are those of each peak, and of ln sd, in the intercept and slope of the line.
    """

    peaks: Floats
    sd: float
    logarithmic: bool
    peak_slopes: Floats
    log_sd_slopes: Floats

    def __call__(self, length: ArrayLike, net: str) -> Floats:
        x = np.log(floats(length)) if self.logarithmic else floats(length)
        a, b = (np.exp(-(((x - peak) / self.sd) ** 2) / 2) for peak in self.peaks)
        return {"a": a, "b": b, "both": a + b}[net]


class Corrected(NamedTuple):
    """`count` over `probability`; NaN where the probability is too low to divide by."""

    length_mid: Floats
    caught: Floats
    probability: Floats
    corrected: Floats


@dataclass(frozen=True)
class GillnetFit(Result):
    """`abscissa` is length or its logarithm; `log_ratio` is NaN where a net caught nothing."""

    suspects: ClassVar[str] = "the meshes and the two columns of catches"

    optimum_a: Annotated[float, OPTIMUM_A]
    optimum_a_se: float
    optimum_a_lower: float
    optimum_a_upper: float
    optimum_b: Annotated[float, OPTIMUM_B]
    optimum_b_se: float
    optimum_b_lower: float
    optimum_b_upper: float
    sd: Annotated[float | None, SD]
    sd_se: float | None
    sd_lower: float | None
    sd_upper: float | None
    sd_log: Annotated[float | None, SD_LOG]
    sd_log_se: float | None
    sd_log_lower: float | None
    sd_log_upper: float | None
    intercept: Annotated[float, terms.INTERCEPT]
    intercept_se: float
    slope: Annotated[float, terms.SLOPE]
    slope_se: float
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    length_mid: Floats
    catch_a: Floats
    catch_b: Floats
    abscissa: Floats
    log_ratio: Floats
    used: Mask
    excluded: Mask
    line: Line
    curves: _Curves
    correction: Corrected
    method: str = "regression"

    @property
    def book_line(self) -> Line | None:
        """The regression of the log ratios, if enough classes have one."""
        points = np.isfinite(self.log_ratio) & ~self.excluded
        if len(np.unique(self.abscissa[points])) < 3:
            return None
        return fit_line(self.abscissa[points], self.log_ratio[points])

    def probability(self, length: ArrayLike, net: str) -> Floats:
        """The chance of capture in net "a" or "b", relative to that at its optimum length."""
        return self.curves(length, check_choice("net", net, "a", "b"))

    def ratio_band(self, abscissa: Floats) -> Band:
        """95% limits of the `line`."""
        return self.line.band(abscissa)

    def band(self, length: Floats, net: str) -> Band:
        """95% limits of `probability`."""
        curves, place = self.curves, "ab".index(check_choice("net", net, "a", "b"))
        x = np.log(length) if curves.logarithmic else length
        distance = (x - curves.peaks[place]) / curves.sd
        slopes = -curves.peak_slopes[place] / curves.sd - np.outer(distance, curves.log_sd_slopes)
        return bell_band(*JointErrors.of_line(self.line).band(distance, slopes))

    @cached_property
    def corrected_sample(self) -> LengthFrequency | None:
        """The corrected classes, if they are neighbours and hold fish."""
        known = np.isfinite(self.correction.corrected)
        mid, count = self.correction.length_mid[known], self.correction.corrected[known]
        if len(mid) < 2 or not count.any():
            return None
        width = round(float(np.diff(np.sort(self.correction.length_mid)).min()), 10)
        if width <= 0 or not np.allclose(np.diff(mid), width) or mid[0] < width / 2:
            return None
        return LengthFrequency(round(mid[0] - width / 2, 10), width, count)

    @table("Catch ratios and selection")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "length_mid": self.length_mid,
                "catch_a": self.catch_a,
                "catch_b": self.catch_b,
                "log_ratio": self.log_ratio,
                "fitted": self.line(self.abscissa),
                "used": self.used,
                "probability_a": self.probability(self.length_mid, "a"),
                "probability_b": self.probability(self.length_mid, "b"),
            }
        )

    @table("The sample corrected for selection")
    def corrected(self) -> pd.DataFrame:
        return pd.DataFrame(self.correction._asdict()).rename(columns={"caught": "count"})


def gillnet_selection(
    data: pd.DataFrame,
    *,
    mesh_a: float,
    mesh_b: float,
    form: str = "normal",
    excluded: Sequence[float] = (),
    sample: LengthFrequency | pd.DataFrame | None = None,
    net: str = "a",
    least_probability: float = 0.05,
    method: str = "auto",
) -> GillnetFit:
    """The selection curves of two gillnets, from `data` with `length_mid`, `catch_a`, `catch_b`.

    `mesh_a` and `mesh_b` are in the unit of the lengths. `form` is "normal", "log" (the book's, with
    logarithms of lengths and meshes, which depends on the unit) or "lognormal" (optimum length in
    proportion to mesh, in any unit). `excluded` are midpoints to leave out.

    `method` is the book's "regression" of the log ratios, or the "binomial" likelihood of net B's
    share of each class. "auto" is the second, unless points are excluded or a `form` is chosen.

    The catch of `net` ("a", "b" or "both"), or another `sample` taken with it, is corrected for
    selection wherever the probability of capture reaches `least_probability`.

    `sample` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`,
    or in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 3 and program FB 2.
    """
    data = as_frame(data, "data", "length_mid", "catch_a", "catch_b")
    if sample is not None:
        sample = as_length_frequency(sample, "sample")
    meshes = floats([MESH_A.check(mesh_a), MESH_B.check(mesh_b)])
    check_choice("form", form, "normal", "log", "lognormal")
    check_choice("net", net, "a", "b", "both")
    check_choice("method", method, "auto", "binomial", "regression")
    least_probability = LEAST_PROBABILITY.check(least_probability)
    if meshes[0] == meshes[1]:
        raise InputError(f"Both meshes are {meshes[0]:g}, but the method compares two sizes.")
    mid, catch_a, catch_b = (column(data, term) for term in (MIDPOINT, CATCH_A, CATCH_B))
    shared = (catch_a > 0) & (catch_b > 0)
    dropped = left_out(mid, excluded, "class midpoint")
    used = shared & ~dropped
    if used.sum() < 3:
        raise InputError(
            f"The fit needs three classes with fish in both nets, but has {used.sum()}. Put "
            "points back, use wider classes, or compare meshes that are closer in size."
        )
    abscissa = mid if form == "normal" else np.log(mid)
    log_ratio = np.log(np.where(shared, catch_b, np.nan) / np.where(shared, catch_a, np.nan))
    if method == "auto":
        method = "regression" if dropped.any() or form != "normal" else "binomial"
    fish = catch_a + catch_b
    if method == "binomial":
        used, raised_by = (fish > 0) & ~dropped, common_factor([catch_a, catch_b])
        share = catch_b[used] / fish[used]
        line, bent = likeliest_line(abscissa[used], share, fish[used], raised_by)
        notes = ["The binomial likelihood is used, as it weighs each class by its fish."]
        notes += raised_note(raised_by)
    else:
        line = fit_line(abscissa[used], log_ratio[used])
        bent = line.r2 < 0.8
        notes = [
            "The book's regression is used, in which every class weighs the same. The binomial "
            "likelihood (method) is more accurate."
        ]
    curves, estimates = _curves(line, meshes, form, abscissa[used])

    if sample is None:
        lengths, caught = mid, {"a": catch_a, "b": catch_b, "both": fish}[net]
    else:
        lengths, caught = sample.mid, sample.total
    probability = curves(lengths, net)
    corrected = caught / np.where(probability >= least_probability, probability, np.nan)
    if sample is not None and sample.plus_group:
        corrected[-1] = np.nan

    if (lone := ~used & ~shared & ~dropped & (fish > 0)).any():
        notes.append(f"Not fitted, as one net caught nothing: {listed(mid[lone])}.")
    if (rare := np.isnan(corrected) & (caught > 0)).any():
        notes.append(f"Not corrected, as the net seldom holds them: {listed(lengths[rare])}.")
    if form == "log":
        notes.append(
            "The book's log form gives other optima in mm than in cm. The lognormal form does not."
        )
    return GillnetFit(
        intercept=line.intercept,
        intercept_se=line.intercept_se,
        slope=line.slope,
        slope_se=line.slope_se,
        r2=line.r2,
        n_points=line.n,
        length_mid=mid,
        catch_a=catch_a,
        catch_b=catch_b,
        abscissa=abscissa,
        log_ratio=log_ratio,
        used=used,
        excluded=dropped,
        line=line,
        curves=curves,
        correction=Corrected(lengths, caught, probability, corrected),
        method=method,
        warnings=tuple(_cautions(line, bent, form, estimates["optimum_a"] / meshes[0])),
        notes=tuple(notes),
        **estimates,
    )


def _curves(line: Line, meshes: Floats, form: str, x: Floats) -> tuple[_Curves, dict[str, Any]]:
    """Each peak is a multiple of the length at which the nets catch alike, plus an offset."""
    if line.slope * np.sign(meshes[1] - meshes[0]) * np.ptp(x) <= 1e-9:
        raise InputError(
            "The larger mesh does not catch larger fish than the smaller one, so there are no "
            "selection curves. Check that each mesh goes with its own column of catches."
        )
    crossing = -line.intercept / line.slope
    if (
        not max(x.min() - np.ptp(x), 0 if form != "lognormal" else -np.inf)
        < crossing
        < x.max() + np.ptp(x)
    ):
        raise InputError(
            "The two nets catch alike only far outside the lengths fitted, so the optimum lengths "
            "would be guesses. Check that both nets were fished with the same effort."
        )
    if form == "log" and meshes.min() <= 1:
        raise InputError(
            f"The log form needs meshes above 1, but one is {meshes.min():g}. Use the lognormal "
            "form, which holds in any unit."
        )
    sizes = meshes if form == "normal" else np.log(meshes)
    if form == "lognormal":
        multiples, offsets = np.ones(2), sizes - sizes.mean()
        log_sd_slopes = floats([0, -0.5 / line.slope])
    else:
        multiples, offsets = sizes / sizes.mean(), np.zeros(2)
        log_sd_slopes = floats([0.5 / line.intercept, -1 / line.slope])
    log_sd_se = line.derived_se(*log_sd_slopes)
    peaks = multiples * crossing + offsets
    sd = math.sqrt((peaks[1] - peaks[0]) / line.slope)
    errors = multiples * line.derived_se(1, crossing) / abs(line.slope)

    found = as_fields("sd") | as_fields("sd_log")
    columns = {"sd" if form == "normal" else "sd_log": _from_log(line, math.log(sd), log_sd_se)}
    for name, peak, se in zip(("optimum_a", "optimum_b"), peaks, errors, strict=True):
        lower, upper = line.limits(peak, se)
        plain = (peak, se, max(lower, 0), upper)
        columns[name] = plain if form == "normal" else _from_log(line, peak, se)
    for name, values in columns.items():
        found |= as_fields(name, *values)
    peak_slopes = -np.outer(multiples, [1, crossing]) / line.slope
    return _Curves(peaks, sd, form != "normal", peak_slopes, log_sd_slopes), found


def _from_log(line: Line, log_value: float, log_se: float) -> tuple[float, ...]:
    """A value, its standard error and its limits, from those of its logarithm."""
    value = math.exp(log_value)
    return value, value * log_se, *np.exp(line.limits(log_value, log_se))


def _cautions(line: Line, bent: bool, form: str, optimum_over_mesh: float) -> list[str]:
    cautions: list[str] = []
    if line.limits(abs(line.slope), line.slope_se)[0] <= 0:
        cautions.append(
            Caution(
                "not_fixed", "The 95% limits of the slope include zero: these points fix no curves."
            )
        )
    elif bent:
        cautions.append(
            Caution(
                "poor_fit",
                "The catch ratios lie far from a straight line, so the curves may not have this form. "
                "Tangled fish can do this.",
            )
        )
    if form == "log" and not 0.8 <= optimum_over_mesh <= 15:
        cautions.append(
            Caution(
                "mesh_unit", "The meshes seem not to be in the unit of the lengths, as they must."
            )
        )
    return cautions
