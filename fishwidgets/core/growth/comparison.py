"""Whether groups of fish grow alike, by likelihood-ratio tests; and which curve suits them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import chdtrc, fdtrc

from .. import glossary as terms
from ..arrays import Floats, floats, listed
from ..doubt import Caution, code_of, codes, prefixed
from ..errors import InputError
from ..least_squares import JointErrors, fit_at
from ..regression import Band
from ..results import COMPANIONS, Result, table
from ..tables import as_sizes_at_age
from ..terms import Term
from .age_fit import fit_from_curve
from .curve_forms import (
    MODELS,
    VON_BERTALANFFY,
    fit_curve,
    fit_one_rate,
    fit_together,
    means_at_age,
    parameter_links,
    size_on,
    slopes_of,
)
from .least_squares_errors import ROBUST_FROM, fit_covariance
from .observations import AGE_UNIT, SizesAtAge, sizes_at_age
from .parameters import ABSURD_ASYMPTOTE, FAR_ASYMPTOTE, cannot_fix

CHI_SQUARE = Term("chi_square", "Chi-square", "", "One curve for all against one for each group.")
P_VALUE = Term(
    "p_value",
    "P value, chi-square",
    "",
    "By Kimura's test, which rejects too easily with few rows.",
)
P_VALUE_F = Term(
    "p_value_f",
    "P value, same growth",
    "",
    "The chance of such a difference if the groups grow alike, by the F test.",
)
PARAMETERS = ("linf", "k", "t0")
_FEWEST_ROWS = 30
_MOST_GROUPS = 40


@dataclass(frozen=True, eq=False)
class Curves:
    """A row of `parameters` for each group, whose `links` are those of `parameter_links`."""

    model: str
    parameters: Floats
    links: Floats
    residuals: Floats
    rss: float

    @property
    def rows(self) -> int:
        return len(self.residuals)

    @property
    def free(self) -> int:
        """How many parameters were estimated."""
        return self.links.shape[2]

    @property
    def aic(self) -> float:
        return float(
            self.rows * (np.log(2 * np.pi * self.rss / self.rows) + 1) + 2 * (self.free + 1)
        )


@dataclass(frozen=True, kw_only=True)
class GrowthComparisonFit(Result):
    """`linf`, `k` and `t0` are of the von Bertalanffy curve of the group `reported`.

    `curves` has the fits by model and by hypothesis, and `group` the place in `names` of each row.
    """

    suspects: ClassVar[str] = AGE_UNIT

    chi_square: Annotated[float | None, CHI_SQUARE] = None
    p_value: Annotated[float | None, P_VALUE] = None
    p_value_f: Annotated[float | None, P_VALUE_F] = None
    linf: Annotated[float | None, terms.LINF] = None
    linf_se: float | None = None
    linf_lower: float | None = None
    linf_upper: float | None = None
    k: Annotated[float | None, terms.K] = None
    k_se: float | None = None
    k_lower: float | None = None
    k_upper: float | None = None
    t0: Annotated[float | None, terms.T0] = None
    t0_se: float | None = None
    t0_lower: float | None = None
    t0_upper: float | None = None
    sample: SizesAtAge
    names: tuple[str, ...]
    group: NDArray[np.intp]
    curves: dict[str, Curves]
    errors: Floats

    @property
    def used(self) -> NDArray[np.bool_]:
        return self.sample.used

    def bands(self, fit: str, ages: Sequence[Floats]) -> list[Band]:
        """95% limits of the mean length on the curves of one `fit`, at some `ages` for each group.

        With enough fish they allow the scatter to change with length, as those of `growth_fit` do.
        """
        curves = self.curves[fit]
        kind = "robust" if np.bincount(self.group[self.used]).min() >= ROBUST_FROM else "classical"
        jacobian = _jacobian(curves, self.sample, self.group)
        try:
            covariance, freedom = fit_covariance(self.sample, curves.residuals, jacobian, kind)
        except InputError:
            return []
        errors = JointErrors(covariance, float(freedom.min()))
        return [
            errors.band(size_on(curves.model, at, row), slopes_of(curves.model, at, row) @ link)
            for at, row, link in zip(ages, curves.parameters, curves.links, strict=True)
        ]

    @table("Von Bertalanffy curve of each group")
    def groups(self) -> pd.DataFrame:
        frame, own = pd.DataFrame({"group": self.names}), self.curves[VON_BERTALANFFY]
        for i, name in enumerate(PARAMETERS):
            frame[name], frame[f"{name}_se"] = own.parameters[:, i], self.errors[:, i]
        return frame

    @table("Tests of equal parameters")
    def tests(self) -> pd.DataFrame | None:
        rows = [
            {"hypothesis": name, **ratio_test(self.curves[VON_BERTALANFFY], curves)}
            for name, curves in self.curves.items()
            if name not in MODELS
        ]
        return pd.DataFrame(rows) if rows else None

    @table("Kinds of curve")
    def models(self) -> pd.DataFrame:
        aic = floats([self.curves[name].aic if name in self.curves else np.nan for name in MODELS])
        return pd.DataFrame({"model": list(MODELS), "aic": aic, "delta_aic": aic - np.nanmin(aic)})


def ratio_test(apart: Curves, shared: Curves) -> dict[str, float]:
    saved, left = apart.free - shared.free, apart.rows - apart.free
    ratio = max(shared.rss / apart.rss, 1)
    chi_square = float(apart.rows * np.log(ratio))
    return {
        "chi_square": chi_square,
        "degrees_of_freedom": saved,
        "p_value": float(chdtrc(saved, chi_square)),
        "p_value_f": float(fdtrc(saved, left, (ratio - 1) * left / saved)),
    }


def growth_comparison(
    data: pd.DataFrame,
    *,
    t0: float | None = None,
    excluded: Sequence[float] = (),
    reported: str | None = None,
) -> GrowthComparisonFit:
    """Tests of whether groups share L∞, K or t₀, and the AIC of three kinds of curve.

    `data` has `age` in years, `length` in any unit, `group` (or `sex`), and optionally `count`, by
    which means are weighted. `t0` (years) fixes that parameter of every von Bertalanffy curve. Ages
    in `excluded` (years) are left out of all groups. `reported` names the group whose curve gives
    `linf`, `k` (per year) and `t0`, with the limits of `growth_fit`; None takes all the fish together.

    `p_value` (by chi-square) and `p_value_f` (by F) test one curve against one for each group.
    The table `groups` has group, linf, k and t0, each with its _se. `tests` has hypothesis (linf,
    k, t0 or all), chi_square, degrees_of_freedom, p_value and p_value_f. `models` has model, aic
    and delta_aic.

    Kimura 1980, Fishery Bulletin 77: 765-776.
    """
    data, t0 = as_sizes_at_age(data, "length"), terms.T0.check_optional(t0)
    sample, names, group = _grouped(data, sizes_at_age(data, excluded=excluded))
    if reported is not None and reported not in names:
        raise InputError(f"There is no group {reported!r} to report. There are {listed(names)}.")
    parts = [replace(sample, used=sample.used & (group == i)) for i in range(len(names))]
    used, fixed = sample.used, [] if t0 is None else [2]
    root = np.sqrt(sample.count[used] / sample.count[used].mean())

    def scored(model: str, parameters: Floats, shared: Sequence[int] = ()) -> Curves:
        fitted = size_on(model, sample.age[used], parameters[group[used]].T)
        residuals = root * (sample.size[used] - fitted)
        # Exact data must not put the logarithm of zero in the tests.
        rss = max(float(residuals @ residuals), 1e-14 * sample.largest**2)
        links = parameter_links(len(names), shared, fixed if model == VON_BERTALANFFY else ())
        return Curves(model, parameters, links, residuals, rss)

    own = floats([_own_curve(part, name, t0) for part, name in zip(parts, names, strict=True)])
    each = 3 - len(fixed)
    curves = {VON_BERTALANFFY: scored(VON_BERTALANFFY, own)}
    means = [means_at_age(part) for part in parts]

    def sharing(columns: Sequence[int], start: Floats) -> Curves:
        found = fit_together(VON_BERTALANFFY, means, start, columns, fixed)
        return scored(VON_BERTALANFFY, found, columns)

    pooled = _pooled_curve(sample, t0) if len(names) > 1 else own[0]
    if len(names) > 1:
        if pooled is None:
            alike = sharing(range(each), np.tile(np.median(own, axis=0), (len(own), 1)))
        else:
            alike = scored(VON_BERTALANFFY, np.tile(pooled, (len(own), 1)), range(each))
        for column, name in enumerate(PARAMETERS[:each]):
            found = fit_one_rate(means, t0) if name == "k" and t0 is not None else None
            if found is not None:
                curves[name] = scored(VON_BERTALANFFY, found, [column])
                continue
            # Either start alone can end at a local optimum.
            fits = (sharing([column], start) for start in (own, alike.parameters))
            curves[name] = min(fits, key=lambda fit: fit.rss)
        curves["all"] = alike
    notes = list(sample.notes)
    for model in list(MODELS)[1:]:
        try:
            for part in parts:
                part.require(rows=4, ages=4)
            fitted = floats([fit_curve(part, model) for part in parts])
            curves[model] = scored(model, fitted)
        except InputError:
            notes.append(
                f"The data of some group cannot fix a {MODELS[model]} curve: it has no AIC."
            )

    apart = curves[VON_BERTALANFFY]
    joint = fit_at(own[:, :each].ravel(), apart.residuals, _jacobian(apart, sample, group))
    errors = np.full(own.shape, np.nan)
    if joint.covariance is not None:
        errors[:, :each] = np.sqrt(np.diag(joint.covariance)).reshape(-1, each)

    if reported is None:
        fields, of_reported = _reported(sample, pooled, t0)
    else:
        fields, of_reported = _reported(
            parts[names.index(reported)], own[names.index(reported)], t0
        )
    warnings = [*sample.warnings, *_cautions(parts, names, own, errors)]
    warnings += [each for each in of_reported if code_of(each) not in codes(warnings)]
    if len(names) > 1:
        test = ratio_test(curves[VON_BERTALANFFY], curves["all"])
        fields |= {name: test[name] for name in ("chi_square", "p_value", "p_value_f")}
        whose = "all the groups together" if reported is None else f"the group {reported}"
        notes.append(f"The L∞, K and t₀ that are shown and sent on are of {whose}.")
    else:
        reason = "There is one group, so only kinds of curve are compared."
        fields["absent"] = fields.get("absent", {}) | {"p_value": reason, "p_value_f": reason}
    return GrowthComparisonFit(
        **fields,
        sample=sample,
        names=names,
        group=group,
        curves=curves,
        errors=errors,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _grouped(
    data: pd.DataFrame, sample: SizesAtAge
) -> tuple[SizesAtAge, tuple[str, ...], NDArray[np.intp]]:
    heading = next((name for name in ("group", "sex") if name in data), None)
    cells = np.full(len(data), "all", object) if heading is None else data[heading].to_numpy()
    places, spellings = pd.factorize(cells)
    # A missing cell has the place -1, and so the last label.
    labels = np.array([*(str(each).strip() for each in spellings), ""])[places]
    if (blank := sample.used & (labels == "")).any():
        note = f"Aged fish with no group are not used ({blank.sum()})."
        sample = replace(sample, used=sample.used & ~blank, notes=(*sample.notes, note))
    sample.require(rows=3, ages=3)
    names = tuple(dict.fromkeys(labels[sample.used].tolist()))
    if len(names) > _MOST_GROUPS:
        raise InputError(f"There are {len(names)} groups, and at most {_MOST_GROUPS} are compared.")
    group = np.full(len(labels), -1)
    for place, name in enumerate(names):
        group[labels == name] = place
    return sample, names, group


def _own_curve(part: SizesAtAge, name: str, t0: float | None) -> Floats:
    ages, needed = len(np.unique(part.age[part.used])), 4 if t0 is None else 3
    if ages < needed:
        raise InputError(
            f"The group {name!r} has {ages} different ages, but its curve needs {needed}. Leave "
            "the group out (the reading option where), or add fish of other ages."
        )
    try:
        parameters = fit_curve(part, VON_BERTALANFFY, t0)
        if parameters[0] > ABSURD_ASYMPTOTE * part.largest:
            raise InputError(cannot_fix(part, "growth shows almost no sign of slowing"))
    except InputError as error:
        raise InputError(f"The group {name!r} has no curve. {error}") from None
    return parameters


def _pooled_curve(sample: SizesAtAge, t0: float | None) -> Floats | None:
    try:
        return fit_curve(sample, VON_BERTALANFFY, t0)
    except InputError:
        return None


def _jacobian(curves: Curves, sample: SizesAtAge, group: NDArray[np.intp]) -> Floats:
    age, count, group = sample.age[sample.used], sample.count[sample.used], group[sample.used]
    jacobian = np.zeros((curves.rows, curves.free))
    for i, (row, link) in enumerate(zip(curves.parameters, curves.links, strict=True)):
        jacobian[group == i] = slopes_of(curves.model, age[group == i], row) @ link
    return jacobian * np.sqrt(count / count.mean())[:, None]


def _reported(
    sample: SizesAtAge, curve: Floats | None, t0: float | None
) -> tuple[dict[str, Any], Sequence[str]]:
    try:
        curve = fit_curve(sample, VON_BERTALANFFY, t0) if curve is None else curve
        fit = fit_from_curve(sample, VON_BERTALANFFY, curve, t0, "auto")
    except InputError as error:
        return {"absent": {"linf": str(error)}}, ()
    suffixes = ("", *(f"_{companion}" for companion in COMPANIONS))
    names = (name + suffix for name in PARAMETERS for suffix in suffixes)
    return {name: getattr(fit, name) for name in names}, fit.warnings


def _cautions(
    parts: Sequence[SizesAtAge], names: Sequence[str], own: Floats, errors: Floats
) -> list[str]:
    warnings = [
        prefixed(name, warning)
        for part, name, row in zip(parts, names, own, strict=True)
        for warning in part.unit_cautions(row[1])
    ]
    loose = [
        name
        for part, name, row, se in zip(parts, names, own, errors, strict=True)
        if row[0] > FAR_ASYMPTOTE * part.largest or not row[1] > 2 * se[1]
    ]
    if loose:
        text = f"The data hardly fix L∞ and K of {listed(loose)}. Add old fish, or fix t₀."
        warnings.append(Caution("poorly_fixed", text))
    if len(parts) == 1:
        return list(warnings)
    if (rows := sum(int(part.used.sum()) for part in parts)) < _FEWEST_ROWS:
        text = (
            f"With only {rows} rows, chi-square finds a difference too easily. The P value on "
            "the page is the F test's (p_value_f), which does not."
        )
        warnings.append(Caution("few_rows", text))
    # A stray old fish does not make a range, so the ends are quantiles.
    ages = [np.sort(part.age[part.used]) for part in parts]
    ends = floats([np.interp([0.025, 0.975], np.linspace(0, 1, len(each)), each) for each in ages])
    if ends[:, 1].min() - ends[:, 0].max() < 0.6 * np.ptp(ends):
        ranges = [
            f"{n} {low:.2g} to {high:.2g}" for n, (low, high) in zip(names, ends, strict=True)
        ]
        text = (
            f"The groups cover unlike ages ({listed(ranges)}). Unless the curve is exactly right, "
            "that alone makes their parameters differ."
        )
        warnings.append(Caution("unlike_ages", text))
    return list(warnings)
