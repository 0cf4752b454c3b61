"""The length-based spawning potential ratio (LBSPR)."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from .. import glossary as terms
from ..arrays import Floats, listed
from ..doubt import Caution, prefixed
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..progress import report_progress
from ..raised_counts import common_factor, raised_note
from ..results import COMPANIONS, Result, table
from ..terms import Term, check_choice
from .length_based_spr_likelihood import ESTIMATES, CompositionFit, fit_composition
from .length_based_spr_model import F_OVER_M, SL50, SL95, GrowthGroups, ogive_logit

SPR = Term(
    "spr",
    "SPR",
    "",
    "Spawning potential ratio: eggs per recruit, over those unfished.",
    words="Spawning left",
)

# The model's growth groups stop at two standard deviations, which a few fish pass.
_USUAL_FISH_TOO_LONG = 0.005
_MOST_FISH_TOO_LONG = 0.05
_COLUMNS = [name + end for name in ESTIMATES for end in ("", *(f"_{c}" for c in COMPANIONS))]


class Period(NamedTuple):
    """`counts` are in the classes of the data; `fish_used` leaves out those beyond the model."""

    name: str
    counts: Floats
    fish_used: float
    fit: CompositionFit


@dataclass(frozen=True)
class LbsprFit(Result):
    """The estimates are those of the last period; `periods` and the table `fits` have them all."""

    suspects: ClassVar[str] = "L∞, its unit and M/K"

    spr: Annotated[float | None, SPR]
    spr_se: float | None
    spr_lower: float | None
    spr_upper: float | None
    f_over_m: Annotated[float | None, F_OVER_M]
    f_over_m_se: float | None
    f_over_m_lower: float | None
    f_over_m_upper: float | None
    sl50: Annotated[float | None, SL50]
    sl50_se: float | None
    sl50_lower: float | None
    sl50_upper: float | None
    sl95: Annotated[float | None, SL95]
    sl95_se: float | None
    sl95_lower: float | None
    sl95_upper: float | None
    fish_used: Annotated[float, terms.FISH_USED]
    data: LengthFrequency
    groups: GrowthGroups
    periods: tuple[Period, ...]

    def fitted_band(self) -> tuple[Floats, Floats] | None:
        """95% limits of the last period's fitted catch, in the classes of `groups`."""
        last = self.periods[-1]
        if (band := last.fit.band(self.groups.catch_shares)) is None:
            return None
        return last.fish_used * np.maximum(band[0], 0), last.fish_used * band[1]

    def selection_band(self, lengths: Floats) -> tuple[Floats, Floats] | None:
        """95% limits of the last period's selection. They are symmetric in its logit."""
        band = self.periods[-1].fit.band(
            lambda _, sl50, sl95: ogive_logit(lengths, sl50[:, None], sl95[:, None])
        )
        return None if band is None else (expit(band[0]), expit(band[1]))

    @table("Estimates by period")
    def fits(self) -> pd.DataFrame:
        frame = pd.DataFrame([p.fit.values for p in self.periods], columns=_COLUMNS, dtype=float)
        frame.insert(0, "fish_used", [period.fish_used for period in self.periods])
        frame.insert(0, "period", [period.name for period in self.periods])
        return frame

    @table("Observed and fitted catch")
    def composition(self) -> pd.DataFrame:
        frames = []
        for name, counts, fish_used, fit in self.periods:
            fitted = np.full(len(counts), np.nan)
            if fit.shares is not None:
                edges = self.data.edges
                edges[-1] = np.inf if self.data.plus_group else edges[-1]
                below = np.append(0, np.cumsum(fit.shares))
                fitted = fish_used * np.diff(np.interp(edges, self.groups.limits, below))
            columns = {"length_lower": self.data.lower, "count": counts, "fitted": fitted}
            frames.append(pd.DataFrame({"period": name, **columns}))
        return pd.concat(frames, ignore_index=True)


def lbspr(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    m_over_k: float,
    l50: float,
    l95: float,
    cv_linf: float = 0.1,
    fit_by: str = "year",
) -> LbsprFit:
    """SPR, F/M and logistic selection from the lengths of the catch.

    `linf` and the maturity lengths `l50` and `l95` are in the unit of the data. `m_over_k` (natural
    mortality over the growth constant) and `cv_linf` (the SD of L∞ over its mean) have no unit.
    `fit_by` is "sample", "all" to add the samples together, or "year": calendar years, except that
    samples within twelve months make one year, and that samples with no date stay apart.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Hordyk and others 2016.
    """
    data = as_length_frequency(data)
    check_choice("fit_by", fit_by, "year", "sample", "all")
    groups = GrowthGroups(
        linf=linf,
        m_over_k=m_over_k,
        l50=l50,
        l95=l95,
        cv_linf=cv_linf,
        class_width=data.width,
        class_limit=data.first_lower,
    )
    within = data.lower < groups.limits[-1] - 1e-6 * data.width
    pooled = pooled_samples(data, fit_by)
    filled = {name: counts for name, counts in pooled.items() if counts.any()}
    warnings: list[str] = []
    notes: list[str] = []
    if empty := [name for name in pooled if name not in filled]:
        notes.append(f"Empty samples are skipped: {listed(empty)}.")
    too_long = data.total[~within].sum()
    if too_long > _USUAL_FISH_TOO_LONG * data.total.sum():
        advice = "They are not used. L∞ or its CV may be too low, which makes SPR too high."
        warnings.append(
            Caution("linf_too_low", _too_long(groups, too_long, data.total.sum(), advice))
        )
    elif too_long:
        notes.append(_too_long(groups, too_long, data.total.sum(), "They are not used."))
    if data.width > 0.1 * groups.linf:
        warnings.append(
            Caution(
                "wide_classes",
                f"Classes {data.width:g} wide are over a tenth of L∞, too coarse to trust the fit.",
            )
        )

    periods: list[Period] = []
    for name, counts in filled.items():
        report_progress(len(periods) / len(filled))
        try:
            if counts[~within].sum() > _MOST_FISH_TOO_LONG * counts.sum():
                advice = "L∞ is far below the largest fish: raise it, and check its unit."
                raise InputError(_too_long(groups, counts[~within].sum(), counts.sum(), advice))
            fit = fit_composition(
                groups, _in_model_classes(groups, data, counts[within]), common_factor(counts)
            )
        except InputError as refusal:
            if len(filled) == 1 or too_long > _MOST_FISH_TOO_LONG * data.total.sum():
                raise
            fit = CompositionFit(failure=str(refusal))
        periods.append(Period(name, counts, float(counts[within].sum()), fit))

    last, cautions = periods[-1], _period_cautions(periods)
    if len(periods) > 1:
        notes.append(
            f"There are {len(periods)} fits. The estimates are those of {last.name}; the table of "
            "estimates by period (fits) has them all."
        )
    notes += raised_note(common_factor(last.counts))
    values: dict[str, Any] = {name: last.fit.values.get(name) for name in _COLUMNS}
    return LbsprFit(
        **values,
        fish_used=last.fish_used,
        data=data,
        groups=groups,
        periods=tuple(periods),
        warnings=(*warnings, *cautions.values()),
        notes=tuple(notes),
        absent=dict.fromkeys(ESTIMATES, cautions[last.fit.failure]) if last.fit.failure else {},
    )


def pooled_samples(data: LengthFrequency, fit_by: str) -> dict[str, Floats]:
    months = [12 * day.year + day.month for day in data.dates]
    names = data.sample_names
    if fit_by == "all" or (fit_by == "year" and months and np.ptp(months) < 12):
        return {"all samples": data.total}
    if fit_by == "year" and months:
        names = [str(day.year) for day in data.dates]
    labels = np.array(names)
    order = sorted(set(names)) if months else names
    return {name: data.counts[:, labels == name].sum(axis=1) for name in order}


def _in_model_classes(groups: GrowthGroups, data: LengthFrequency, counts: Floats) -> Floats:
    """Classes that the table lacks are empty, unless its last class is open."""
    below = int(np.searchsorted(groups.limits, data.first_lower + data.width / 2)) - 1
    above = 0 if data.plus_group else len(groups.mid) - below - len(counts)
    return np.pad(counts, (below, above))


def _too_long(groups: GrowthGroups, fish: float, total: float, advice: str) -> str:
    return (
        f"With L∞ (linf) {groups.linf:g} no fish grows past {groups.longest:.4g}, but {fish:g} "
        f"({100 * fish / total:.2g}%) are in classes beyond that. {advice}"
    )


def _period_cautions(periods: list[Period]) -> dict[str, str]:
    """Each caution or failure, worded once with the periods that it concerns."""
    concerned: dict[str, list[str]] = {}
    for period in periods:
        failure = [Caution("no_fit", period.fit.failure)] if period.fit.failure else []
        for text in (*failure, *period.fit.cautions):
            concerned.setdefault(text, []).append(period.name)
    if len(periods) == 1:
        return {text: text for text in concerned}
    return {text: prefixed(listed(names), text) for text, names in concerned.items()}
