"""ELEFAN I: growth from the progress of modes in length-frequency samples."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import floats, listed
from ..errors import InputError
from ..lengths import LengthFrequency
from ..progress import part_of_progress
from ..results import Result, table
from ..sampling import Arguments, Fish, Resampler
from ..terms import Term, check_choice
from .elefan_peaks import Peaks, restructure
from .elefan_scores import Curve, explained_sum, goodness, with_best_anchor
from .elefan_search import (
    Found,
    Scan,
    SearchRange,
    bootstrap_curves,
    growth_performance,
    response_surface,
    search_curve,
)

RN = Term("rn", "Rn", "", "The score of the curve, 10^(ESP/ASP)/10: at most 1. It is not an r².")
ESP = Term("esp", "ESP", "", "Explained sum of peaks: the points that the curve collects.")
ASP = Term("asp", "ASP", "", "Available sum of peaks: the most that any curve could collect.")
PHI_PRIME = Term("phi_prime", "φ′", "", "Growth performance, log₁₀ K + 2 log₁₀ L∞.")
_OF_A_YEAR: dict[str, Any] = {"at_least": 0, "at_most": 1, "span": (0, 1)}
T_ANCHOR = Term(
    "t_anchor",
    "Anchor",
    "yr",
    "The fraction of the year at which a cohort has length 0. Blank takes the best one.",
    **_OF_A_YEAR,
)
AMPLITUDE = Term(
    "amplitude", "Amplitude C", "", "Seasonal swing; at 1, growth stops once a year.", **_OF_A_YEAR
)
SUMMER_POINT = Term(
    "summer_point", "Summer point", "yr", "ts: when in the year growth is fastest.", **_OF_A_YEAR
)
MAX_AGE = Term(
    "max_age",
    "Lifespan",
    "yr",
    "Years that a cohort is followed. Blank is the time to reach 95% of L∞, rounded up.",
    at_least=1,
    at_most=1000,
    whole=True,
    span=(1, 30),
)
REGROUP = Term(
    "regroup",
    "Regroup",
    "to 1",
    "How many classes of the table are added into one. Wider classes smooth out false peaks.",
    at_least=1,
    at_most=1000,
    whole=True,
    span=(1, 5),
)
K = terms.K.but(at_least=0.005)
LINF_MIN = terms.LINF.but(name="linf_min", label="Lowest L∞", help="Where scans and search start.")
LINF_MAX = terms.LINF.but(name="linf_max", label="Highest L∞", help="Where scans and search end.")
K_MIN = K.but(name="k_min", label="Lowest K", help=LINF_MIN.help, span=(0.02, 1))
K_MAX = K.but(name="k_max", label="Highest K", help=LINF_MAX.help, span=(0.5, 10))
RESAMPLES = Term("resamples", "Bootstrap", at_least=0, at_most=100_000, whole=True)

_FEWEST_REFITS = 20
_EDGE = 0.02
_NEARLY_AS_GOOD = 0.9
# With the usual spread in growth, the largest of a few thousand fish is 1.2 to 1.3 L∞.
_LOW_LINF, _IMPOSSIBLE_LINF = 0.8, 0.4


@dataclass(frozen=True)
class ElefanFit(Result):
    """`joint_draws` has the bootstrap's refits, one a row, and the limits are its percentiles."""

    rn: Annotated[float, RN]
    linf: Annotated[float, terms.LINF]
    k: Annotated[float, terms.K]
    phi_prime: Annotated[float, PHI_PRIME]
    t_anchor: Annotated[float, T_ANCHOR]
    amplitude: Annotated[float | None, AMPLITUDE]
    summer_point: Annotated[float | None, SUMMER_POINT]
    esp: Annotated[float, ESP]
    asp: Annotated[float, ASP]
    curve: Curve
    peaks: Peaks
    within: SearchRange
    scanned: Scan | None
    joint_draws: pd.DataFrame | None
    linf_lower: float | None = None
    linf_upper: float | None = None
    k_lower: float | None = None
    k_upper: float | None = None
    phi_prime_lower: float | None = None
    phi_prime_upper: float | None = None

    @property
    def linf_min(self) -> float:
        return self.within.linf_min

    @property
    def linf_max(self) -> float:
        return self.within.linf_max

    @property
    def max_age(self) -> int:
        return self.curve.lifespan

    @table("Restructured samples")
    def restructured(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.peaks.values, columns=self.peaks.data.sample_names)
        frame.insert(0, "length_lower", self.peaks.data.lower)
        return frame

    @table("Scores of the scan, each at its best anchor")
    def scores(self) -> pd.DataFrame | None:
        if self.scanned is None:
            return None
        linf, k = np.meshgrid(self.scanned.linf, self.scanned.k)
        return pd.DataFrame({"linf": linf.ravel(), "k": k.ravel(), "rn": self.scanned.rn.ravel()})

    @table("Bootstrap refits")
    def refits(self) -> pd.DataFrame | None:
        return self.joint_draws


@dataclass(frozen=True, kw_only=True)
class SearchedFish(Fish):
    """Each replicate is one search, with no scan or bootstrap of its own."""

    def for_replicates(self, arguments: Arguments) -> Arguments:
        return {**arguments, "resamples": 0, "scan": "none"}

    def why_no_bootstrap(self, arguments: Arguments) -> str:
        if arguments.get("search") == "grid":
            return super().why_no_bootstrap(arguments)
        return (
            "This curve was given, not fitted, so other samples would not change it. Choose the "
            "search (search=grid) to see how L∞ and K vary."
        )

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        size, draw = super().resampler(arguments, result)
        fixed = {"linf_min": result.linf_min, "linf_max": result.linf_max}
        return size, lambda random: {**draw(random), **fixed}


def elefan(
    data: LengthFrequency,
    *,
    search: str = "none",
    linf: float | None = None,
    k: float | None = None,
    t_anchor: float | None = None,
    amplitude: float = 0.0,
    summer_point: float = 0.0,
    seasonal: bool = False,
    window: int = 5,
    regroup: int = 1,
    max_age: int | None = None,
    scan: str = "none",
    linf_min: float | None = None,
    linf_max: float | None = None,
    k_min: float = 0.1,
    k_max: float = 3.0,
    resamples: int = 0,
    seed: int = 1,
) -> ElefanFit:
    """Score a growth curve against dated length samples, or search for the best one.

    `search` "none" scores `linf` (in the unit of the data), `k` (per year), `amplitude` and
    `summer_point` at `t_anchor` (a fraction of the year; None takes the best). "grid" ignores those
    and searches from `linf_min` to `linf_max` (by default 0.8 to 1.5 times the largest length) and
    `k_min` to `k_max`; with `seasonal`, over C and ts too. It is then repeated on `resamples`
    bootstrap samples. `scan` adds the scores along "k", or the "surface" of L∞ and K.
    `regroup` classes are first added into one.

    Pauly and David 1981; Brey, Soriano and Pauly 1988.
    """
    check_choice("search", search, "none", "grid")
    check_choice("scan", scan, "none", "k", "surface")
    max_age = None if max_age is None else int(MAX_AGE.check(max_age))
    resamples, seed = int(RESAMPLES.check(resamples)), int(terms.SEED.check(seed))
    data, warnings = _usable_samples(data, int(REGROUP.check(regroup)))
    peaks = restructure(data, window)
    within = search_range(data, linf_min, linf_max, k_min, k_max)
    warnings += _sampling_cautions(peaks, search)

    draws = None
    limits: dict[str, Any] = {}
    if search == "none":
        if resamples:
            raise InputError("The bootstrap (resamples) repeats the search: set search to grid.")
        curve = Curve(
            terms.LINF.check(linf),
            K.check(k),
            T_ANCHOR.check_optional(t_anchor) or 0.0,
            AMPLITUDE.check(amplitude),
            SUMMER_POINT.check(summer_point),
            max_age,
        )
        warnings += _linf_cautions(data, curve.linf)
        curve = with_best_anchor(peaks, curve) if t_anchor is None else curve
    else:
        with part_of_progress(0, 1 / (1 + resamples)):
            found = search_curve(peaks, within, seasonal=seasonal, max_age=max_age)
        curve = found.curve
        warnings += _linf_cautions(data, curve.linf) + _search_cautions(found, within)
    if resamples:
        draws = bootstrap_curves(
            data,
            within,
            window=window,
            seasonal=seasonal,
            max_age=max_age,
            resamples=resamples,
            seed=seed,
        )
        limits, cautions = _bootstrap_limits(draws, within, resamples)
        warnings += cautions

    esp = explained_sum(peaks, curve)
    is_seasonal = seasonal if search == "grid" else curve.amplitude > 0
    return ElefanFit(
        rn=float(goodness(esp, peaks.asp)),
        linf=curve.linf,
        k=curve.k,
        phi_prime=float(growth_performance(floats(curve.linf), floats(curve.k))),
        t_anchor=curve.t_anchor,
        amplitude=curve.amplitude if is_seasonal else None,
        summer_point=curve.summer_point if curve.amplitude else None,
        esp=esp,
        asp=peaks.asp,
        curve=curve,
        peaks=peaks,
        within=within,
        scanned=_scan(scan, peaks, curve, within),
        joint_draws=draws,
        warnings=tuple(warnings),
        **limits,
    )


def search_range(
    data: LengthFrequency,
    linf_min: float | None = None,
    linf_max: float | None = None,
    k_min: float = 0.1,
    k_max: float = 3.0,
) -> SearchRange:
    """A checked range. Equal ends hold that parameter fixed."""
    longest = float(data.upper[data.total > 0][-1])
    within = SearchRange(
        LINF_MIN.check_optional(linf_min) or round(0.8 * longest, 10),
        LINF_MAX.check_optional(linf_max) or round(1.5 * longest, 10),
        K_MIN.check(k_min),
        K_MAX.check(k_max),
    )
    for low, high, ends in ((LINF_MIN, LINF_MAX, within[:2]), (K_MIN, K_MAX, within[2:])):
        if ends[0] > ends[1]:
            raise InputError(
                f"{low.mention} is {ends[0]:g}, which is above {high.mention}, {ends[1]:g}. Lower "
                "the first or raise the second."
            )
    return within


def _usable_samples(data: LengthFrequency, regroup: int) -> tuple[LengthFrequency, list[str]]:
    data = data.regrouped(regroup * data.width)
    counts, warnings = data.counts, []
    if data.plus_group and len(counts) > 1:
        counts = counts[:-1]
        warnings.append(
            f"The open class {data.class_name(len(counts))} would make a false peak, and is not used."
        )
    filled = counts.sum(axis=0) > 0
    if not filled.all():
        empty = [name for name, kept in zip(data.sample_names, filled, strict=True) if not kept]
        warnings.append(f"Empty samples are skipped: {listed(empty)}.")
    if not filled.any():
        raise InputError("All the fish are in the open class, so there are no modes to follow.")
    dates = [day for day, kept in zip(data.dates, filled, strict=False) if kept]
    return LengthFrequency(data.first_lower, data.width, counts[:, filled], dates), warnings


def _sampling_cautions(peaks: Peaks, search: str) -> list[str]:
    years = float(np.ptp(peaks.times))
    if not years:
        cause = "There is only one sample date, so no mode can be seen to grow"
        if search == "grid":
            raise InputError(
                f"{cause}, and a search would fit chance. Add samples from other months, or try "
                "curves by hand (search=none)."
            )
        return [f"{cause}. The score means something only if the modes are a year apart."]
    if years < 0.4:
        return [
            f"The samples span only {365 * years:.0f} days, in which modes move little. K is poorly "
            "fixed; sample over most of a year."
        ]
    return []


def _linf_cautions(data: LengthFrequency, linf: float) -> list[str]:
    largest = np.flatnonzero(data.total)[-1]
    comparison = f"L∞ (linf) is {linf:g}, far below the largest fish ({data.class_name(largest)})"
    if linf < _IMPOSSIBLE_LINF * data.lower[largest] or linf <= data.lower[data.total > 0][0]:
        raise InputError(
            f"{comparison}. Raise it, check that it is in the unit of the data, and look for a "
            "mistyped length."
        )
    beyond = data.total[data.lower >= linf].sum() / data.total.sum()
    if linf < _LOW_LINF * data.lower[largest] or beyond > 0.1:
        return [
            f"{comparison}: {100 * beyond:.2g}% of the fish are in classes that the curve never "
            "reaches, and that cannot count against it. Try a higher L∞."
        ]
    if linf > 3 * data.upper[largest]:
        return [
            f"L∞ (linf) is {linf:g}, over three times the largest fish "
            f"({data.class_name(largest)}). Check that it is in the unit of the data."
        ]
    return []


def _on_edges(linf: Any, k: Any, within: SearchRange) -> dict[Term, Any]:
    """Whether curves lie at each end of the range, but for a parameter that is held fixed."""
    edges: dict[Term, Any] = {}
    for value, low, high, names in (
        (linf, within.linf_min, within.linf_max, (LINF_MIN, LINF_MAX)),
        (np.log(k), np.log(within.k_min), np.log(within.k_max), (K_MIN, K_MAX)),
    ):
        if margin := _EDGE * (high - low):
            edges |= {names[0]: value < low + margin, names[1]: value > high - margin}
    return edges


def _search_cautions(found: Found, within: SearchRange) -> list[str]:
    cautions = [
        f"The best fit lies on the edge of the search range, at {end.mention} = "
        f"{getattr(within, end.name):g}, so the range chose it, not the data. Widen the range, or "
        "fix L∞ from other knowledge."
        for end, reached in _on_edges(found.curve.linf, found.curve.k, within).items()
        if reached
    ]
    rivals = found.rn >= _NEARLY_AS_GOOD * found.rn.max()
    linf, k = found.linf[rivals], found.k[rivals]
    if k.max() > 1.5 * k.min():
        cautions.append(
            f"Curves with K from {k.min():.2g} to {k.max():.2g} and L∞ from {linf.min():.3g} to "
            f"{linf.max():.3g} score within 10% of the best. These data hardly tell them apart."
        )
    return cautions


def _bootstrap_limits(
    draws: pd.DataFrame, within: SearchRange, resamples: int
) -> tuple[dict[str, float], list[str]]:
    cautions = []
    if len(draws) < resamples:
        cautions.append(
            f"{resamples - len(draws)} of {resamples} resamples had too few classes or no peak, "
            "and are left out. The limits are too narrow."
        )
    if len(draws) < _FEWEST_REFITS:
        return {}, [*cautions, f"95% limits need at least {_FEWEST_REFITS} refits."]
    edges = _on_edges(floats(draws["linf"]), floats(draws["k"]), within)
    if (share := np.any(list(edges.values()), axis=0).mean()) > 0.05:
        cautions.append(
            f"{share:.0%} of the refits lie on the edge of the search range, which cuts the limits "
            "short."
        )
    limits = {
        f"{name}_{end}": float(draws[name].quantile(level))
        for name in ("linf", "k", "phi_prime")
        for end, level in (("lower", 0.025), ("upper", 0.975))
    }
    return limits, cautions


def _scan(scan: str, peaks: Peaks, curve: Curve, within: SearchRange) -> Scan | None:
    if scan == "none":
        return None
    if scan == "k":
        within = within._replace(linf_min=curve.linf, linf_max=curve.linf)
    return response_surface(
        peaks,
        within,
        shape=(150, 1) if scan == "k" else (40, 40),
        amplitude=curve.amplitude,
        summer_point=curve.summer_point,
        max_age=curve.max_age,
    )
