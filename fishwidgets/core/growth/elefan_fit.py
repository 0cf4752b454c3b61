"""ELEFAN I: growth from the progress of modes in length-frequency samples."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..progress import part_of_progress
from ..results import Result, table
from ..sampling import Arguments, Fish, Resampler
from ..terms import check_choice
from .elefan_cautions import (
    linf_cautions,
    on_edges,
    progress_cautions,
    sampling_cautions,
    search_doubts,
)
from .elefan_peaks import Peaks, restructure
from .elefan_scores import Curve, explained_sum, goodness, with_best_anchor
from .elefan_search import (
    Scan,
    SearchRange,
    bootstrap_curves,
    growth_performance,
    response_surface,
    search_curve,
)
from .elefan_terms import (
    AMPLITUDE,
    ASP,
    ESP,
    K_MAX,
    K_MIN,
    LINF_MAX,
    LINF_MIN,
    MAX_AGE,
    PHI_PRIME,
    REGROUP,
    RESAMPLES,
    RN,
    SUMMER_POINT,
    T_ANCHOR,
    K,
)

_FEWEST_REFITS = 20
RIDGE_NOTE = Caution(
    "ridge_bias",
    "Spread in growth leads the search to too high an L∞ and too low a K, often by a third. Fix L∞ "
    "from other knowledge if you can.",
)


@dataclass(frozen=True)
class ElefanFit(Result):
    """`joint_draws` has the bootstrap's refits, one a row, and the limits are its percentiles."""

    suspects: ClassVar[str] = "K (k) or its range, which are per year, and the dates of the samples"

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
    data: LengthFrequency | pd.DataFrame,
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

    `regroup` classes are first added into one, and each count is then compared with the mean of a
    `window` of classes, an odd number. `amplitude` is C, from 0 to 1, and `summer_point` a fraction
    of the year. A cohort is followed for `max_age` years; None takes the time to 95% of L∞. The
    same `seed` gives the same bootstrap.

    The table `restructured` has length_lower and a column for each sample; `scores` has linf, k and
    rn; `refits` has linf, k, t_anchor, amplitude, summer_point and phi_prime.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly and David 1981; Brey, Soriano and Pauly 1988.
    """
    data = as_length_frequency(data)
    check_choice("search", search, "none", "grid")
    check_choice("scan", scan, "none", "k", "surface")
    max_age = None if max_age is None else int(MAX_AGE.check(max_age))
    resamples, seed = int(RESAMPLES.check(resamples)), int(terms.SEED.check(seed))
    data, notes = _usable_samples(data, int(REGROUP.check(regroup)))
    peaks = restructure(data, window)
    within = search_range(data, linf_min, linf_max, k_min, k_max)
    warnings = sampling_cautions(peaks, search)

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
        warnings += linf_cautions(data, curve.linf)
        curve = with_best_anchor(peaks, curve) if t_anchor is None else curve
    else:
        with part_of_progress(0, 1 / (1 + resamples)):
            found = search_curve(peaks, within, seasonal=seasonal, max_age=max_age)
        curve = found.curve
        if within.k_min < within.k_max:
            warnings += progress_cautions(peaks, curve)
        doubts, rivals = search_doubts(found, within)
        warnings += linf_cautions(data, curve.linf) + doubts
        notes += rivals
        if within.linf_min < within.linf_max and within.k_min < within.k_max:
            notes.append(RIDGE_NOTE)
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
        notes=tuple(notes),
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
    longest = data.longest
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
    counts, notes = data.counts, []
    if data.plus_group and len(counts) > 1:
        counts = counts[:-1]
        notes.append(
            f"The open class {data.class_name(len(counts))} would make a false peak, and is not used."
        )
    filled = counts.sum(axis=0) > 0
    if not filled.all():
        empty = [name for name, kept in zip(data.sample_names, filled, strict=True) if not kept]
        notes.append(f"Empty samples are skipped: {listed(empty)}.")
    if not filled.any():
        raise InputError("All the fish are in the open class, so there are no modes to follow.")
    dates = [day for day, kept in zip(data.dates, filled, strict=False) if kept]
    return LengthFrequency(data.first_lower, data.width, counts[:, filled], dates), notes


def _bootstrap_limits(
    draws: pd.DataFrame, within: SearchRange, resamples: int
) -> tuple[dict[str, float], list[str]]:
    cautions: list[str] = []
    if len(draws) < resamples:
        cautions.append(
            Caution(
                "replicates_failed",
                f"{resamples - len(draws)} of {resamples} resamples had too few classes or no peak, "
                "and are left out. The limits are too narrow.",
            )
        )
    if len(draws) < _FEWEST_REFITS:
        return {}, [
            *cautions,
            Caution("too_few_refits", f"95% limits need at least {_FEWEST_REFITS} refits."),
        ]
    edges = on_edges(floats(draws["linf"]), floats(draws["k"]), within)
    if (share := np.any(list(edges.values()), axis=0).mean()) > 0.05:
        cautions.append(
            Caution(
                "refits_on_edge",
                f"{share:.0%} of the refits lie on the edge of the search range, which cuts the limits "
                "short.",
            )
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
