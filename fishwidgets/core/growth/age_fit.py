"""A growth curve from sizes at age, by nonlinear least squares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import JointErrors, fit_nonlinear
from ..limits import with_limits, with_log_limits
from ..regression import Band
from ..results import table
from ..tables import as_sizes_at_age
from ..terms import Term, check_choice
from .curve_forms import MODELS, VON_BERTALANFFY, fit_curve, size_on, slopes_of
from .least_squares_errors import RESIDUAL_SD, RSS, fit_covariance
from .observations import AGE_UNIT, SizesAtAge, sizes_at_age
from .parameters import FAR_ASYMPTOTE, Findings, GrowthParameters, cannot_fix, free_parameters

_SIGMOID = "Of a Gompertz or logistic curve."
FINAL_LENGTH = Term("final_length", "Final length", "{length}", f"The asymptote. {_SIGMOID}")
FINAL_WEIGHT = Term("final_weight", "Final weight", "{weight}", f"The asymptote. {_SIGMOID}")
RATE = Term("rate", "Growth rate", "/yr", f"{_SIGMOID} It is not von Bertalanffy's K.")
INFLEXION_AGE = Term("inflexion_age", "Age of fastest growth", "yr", f"In length. {_SIGMOID}")


@dataclass(frozen=True, kw_only=True)
class GrowthCurveFit(GrowthParameters):
    """`fitted` has a value for every row of the data, used or not.

    A Gompertz or logistic `model` has `final_length` or `final_weight`, `rate` and `inflexion_age`,
    and None for `linf`, `winf`, `k` and `t0`.
    """

    suspects: ClassVar[str] = AGE_UNIT

    k: Annotated[float | None, terms.K]  # type: ignore[assignment]
    t0: Annotated[float | None, terms.T0] = None
    t0_se: float | None = None
    t0_lower: float | None = None
    t0_upper: float | None = None
    final_length: Annotated[float | None, FINAL_LENGTH] = None
    final_length_se: float | None = None
    final_length_lower: float | None = None
    final_length_upper: float | None = None
    final_weight: Annotated[float | None, FINAL_WEIGHT] = None
    final_weight_se: float | None = None
    final_weight_lower: float | None = None
    final_weight_upper: float | None = None
    rate: Annotated[float | None, RATE] = None
    rate_se: float | None = None
    rate_lower: float | None = None
    rate_upper: float | None = None
    inflexion_age: Annotated[float | None, INFLEXION_AGE] = None
    inflexion_age_se: float | None = None
    inflexion_age_lower: float | None = None
    inflexion_age_upper: float | None = None
    r2: Annotated[float, terms.R2]
    rss: Annotated[float, RSS]
    residual_sd: Annotated[float, RESIDUAL_SD]
    sample: SizesAtAge
    model: str = VON_BERTALANFFY
    n_estimated: int = 3
    fitted: Floats
    total_squares: float
    first_age: float
    last_age: float

    @property
    def pace(self) -> float:
        return float(self.k or self.rate or np.nan)

    @property
    def asymptote(self) -> float:
        return float(self.linf or self.winf or self.final_length or self.final_weight or np.nan)

    @property
    def _raised_parameters(self) -> Floats:
        scale, origin = self.scale, self.t0 or self.inflexion_age or 0.0
        return np.array([scale.raised(self.asymptote), self.pace * scale.surface_factor, origin])

    def size_at(self, ages: Floats) -> Floats:
        """Length or weight on the curve; zero before it starts."""
        raised = size_on(self.model, ages, self._raised_parameters)
        return np.maximum(raised, 0) ** (1 / self.scale.power)

    def band(self, ages: Floats) -> Band | None:
        """95% limits of `size_at`, which is the mean size and not that of one fish."""
        if self.errors is None:
            return None
        curve = self.model, ages, self._raised_parameters
        slopes = slopes_of(*curve)[:, : self.n_estimated]
        return self._as_sizes(self.errors.band(size_on(*curve), slopes))

    @table("Observed and fitted sizes")
    def points(self) -> pd.DataFrame:
        size = self.sample.size
        residual = size - self.fitted
        relative = residual / np.where(size > 0, size, np.nan)
        return self.sample.frame(fitted=self.fitted, residual=residual, relative_residual=relative)

    @table("Analysis of variance, about zero")
    def anova(self) -> pd.DataFrame:
        squares = np.array([self.total_squares - self.rss, self.rss, self.total_squares])
        freedom = np.array([self.n_estimated, self.n_points - self.n_estimated, self.n_points])
        return pd.DataFrame(
            {
                "source": ["regression", "residual", "total"],
                "sum_of_squares": squares,
                "degrees_of_freedom": freedom,
                "mean_square": squares / freedom,
            }
        )


def growth_fit(
    data: pd.DataFrame,
    *,
    first_age: float | None = None,
    last_age: float | None = None,
    excluded: Sequence[float] = (),
    weighted: bool = True,
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
    standard_errors: str = "auto",
    model: str = VON_BERTALANFFY,
    t0: float | None = None,
) -> GrowthCurveFit:
    """L∞, K (per year) and t₀ (years) by least squares, from single fish or mean sizes.

    `data` has `age` in years (or `age_months`), `length` or `weight` in any unit, and optionally
    `count`, by which means are `weighted`. Ages from `first_age` to `last_age` are used, less those
    in `excluded`; all are in years. `standard_errors` are "classical", "robust" to uneven scatter,
    or "auto": robust from 20 points. `model` is "von_bertalanffy", "gompertz" or "logistic". For
    the first, `t0` (years) fixes that parameter.

    `size` is "length" or "weight", if the data have both. Weights are fitted as W^(1/`b`), where `b`
    is the exponent of the length-weight relation. `surface_factor` is Pauly's D; 1 gives the usual
    curve. Neither has a unit.

    The table `points` has age, the size, count, fitted, residual, relative_residual and used.

    Marshall 1978, CAFSAC Research Document 78/12, program VONB.
    """
    data = as_sizes_at_age(data, "length", "weight")
    is_sigmoid = check_choice("model", model, *MODELS) != VON_BERTALANFFY
    t0 = terms.T0.check_optional(t0)
    if is_sigmoid and (t0 is not None or surface_factor != 1):
        raise InputError(
            f"The {MODELS[model]} curve has no t₀ and no surface factor. Leave them out, or choose "
            "von Bertalanffy's."
        )
    sample = sizes_at_age(
        data,
        size=size,
        surface_factor=surface_factor,
        b=b,
        weighted=weighted,
        excluded=excluded,
        first_age=first_age,
        last_age=last_age,
    )
    free = 3 if t0 is None else 2
    sample.require(rows=free + 1, ages=free)
    return fit_from_curve(sample, model, fit_curve(sample, model, t0), t0, standard_errors)


def fit_from_curve(
    sample: SizesAtAge, model: str, curve: Floats, t0: float | None, standard_errors: str
) -> GrowthCurveFit:
    """The whole result, from the parameters that `fit_curve` found."""
    free, parameters = 3 if t0 is None else 2, curve.copy()
    scale, used = sample.scale, sample.used
    age, observed = sample.age[used], sample.size[used] ** (1 / scale.b)
    weights = sample.count[used] / sample.count[used].mean()
    root, power = np.sqrt(weights), 1 / scale.surface_factor

    def misfit(estimated: Floats) -> Floats:
        raised = size_on(model, age, np.append(estimated, parameters[free:]))
        return root * (observed - _signed_power(raised, power))

    if power != 1:
        refined = fit_nonlinear(misfit, parameters[:free], ([0, 0, -np.inf][:free], np.inf))
        if not refined.converged:
            raise InputError(cannot_fix(sample, "the fit does not settle with this surface factor"))
        parameters[:free] = refined.coefficients
    asymptote, rate, origin = parameters.tolist()

    raised, residuals = size_on(model, age, parameters), misfit(parameters[:free])
    slopes = slopes_of(model, age, parameters)[:, :free]
    jacobian = slopes * (root * power * np.abs(raised) ** (power - 1))[:, None]
    covariance, freedom = fit_covariance(sample, residuals, jacobian, standard_errors)
    if model != VON_BERTALANFFY:
        fields, warnings, notes = _sigmoid_findings(sample, model, parameters, covariance, freedom)
    else:
        fields, warnings, notes = free_parameters(
            sample, asymptote, rate, covariance[:2, :2], freedom[:2]
        )
        if t0 is None:
            fields |= with_limits("t0", origin, float(covariance[2, 2]) ** 0.5, freedom[2])
            warnings += _t0_cautions(origin, age, observed)
        else:
            fields["t0"] = t0
            notes.append(f"t₀ is fixed at {t0:g}, and the limits take it as exact.")
    rss = float(residuals @ residuals)
    return GrowthCurveFit(
        **fields,
        n_points=len(age),
        r2=1 - rss / float(weights @ (observed - np.average(observed, weights=weights)) ** 2),
        rss=rss,
        residual_sd=(rss / (len(age) - free)) ** 0.5,
        sample=sample,
        model=model,
        n_estimated=free,
        errors=JointErrors(covariance, float(freedom.min())),
        fitted=_signed_power(size_on(model, sample.age, parameters), 1 / scale.power),
        first_age=float(age.min()),
        last_age=float(age.max()),
        total_squares=float(weights @ observed**2),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _t0_cautions(t0: float, age: Floats, observed: Floats) -> list[str]:
    if t0 > age.min() and observed[age.argmin()] > 0:
        text = (
            f"t₀ ({t0:.3g}) is above the youngest age ({age.min():g}), where the fitted size is "
            "negative. The curve does not suit the youngest fish."
        )
        return [Caution("t0_above_youngest", text)]
    if t0 < -max(2, 0.5 * age.max()):
        text = (
            f"t₀ is far below zero ({t0:.3g}). Young fish may be missing, or only the largest of "
            "them caught, which makes K too low. With relative ages t₀ has no meaning."
        )
        return [Caution("t0_far_below_zero", text)]
    return []


def _sigmoid_findings(
    sample: SizesAtAge, model: str, parameters: Floats, covariance: Floats, freedom: Floats
) -> Findings:
    """Under names of their own, so that no method takes them for von Bertalanffy's."""
    scale, errors = sample.scale, np.sqrt(np.diag(covariance)).tolist()
    raised, rate, inflexion = parameters.tolist()
    asymptote = scale.restored(raised)
    name = "final_weight" if scale.by_weight else "final_length"
    fields = {
        "k": None,
        **with_log_limits(name, asymptote, errors[0] * asymptote * scale.b / raised, freedom[0]),
        **with_limits("rate", rate, errors[1], freedom[1]),
        **with_limits("inflexion_age", inflexion, errors[2], freedom[2]),
    }
    warnings = not_fixed("the rate", fields["rate_lower"])
    if raised > FAR_ASYMPTOTE * scale.raised(sample.largest):
        text = f"The final size lies far beyond the largest fish ({sample.largest:g})."
        warnings.append(Caution("far_asymptote", text))
    note = (
        f"The final size and rate of a {MODELS[model]} curve are not the L∞ and K that other "
        "methods need, and are not sent on."
    )
    return Findings(fields, warnings, [note])


def _signed_power(values: Floats, power: float) -> Floats:
    return np.sign(values) * np.abs(values) ** power
