"""Gillnet selection from the share of each length class that each mesh takes (SELECT)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import kl_div

from ..arrays import Floats, Mask, are_counts, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import JointErrors
from ..likelihood import fit_likelihood
from ..limits import Fields, as_fields
from ..points import left_out
from ..regression import Band, confidence_limits
from ..results import Result, table
from ..terms import Term, check_choice
from .mesh_catches import as_mesh_catches
from .retention import bell_band

OPTIMUM = Term(
    "optimum", "Best length, finest net", "{length}", "The length best caught by the smallest mesh."
)
SD = Term("sd", "Spread SD", "{length}", "Standard deviation of the curve of the smallest mesh.")
FACTOR = Term(
    "selection_factor", "Selection factor", "", "Best length over mesh, each in its unit."
)
DEVIANCE = Term("deviance", "Misfit (deviance)", "", "Near its degrees of freedom if all is well.")
FREEDOM = Term("degrees_of_freedom", "Degrees of freedom", "", "Free shares, less two.", whole=True)
FORMS = ("lognormal", "normal_location", "normal_scale", "gamma")
_FULL_CELL = 2


class Curve(NamedTuple):
    """`spread` is the s of the form's equation, for the smallest mesh."""

    form: str
    optimum: float
    spread: float

    def __call__(self, length: Floats, ratio: Floats) -> Floats:
        """Selection with a row per length, and a column per mesh over the smallest."""
        return np.exp(-(self.distance(length, ratio) ** 2) / 2)

    def distance(self, length: Floats, ratio: Floats) -> Floats:
        """The z for which selection is exp(-z²/2); it is negative below the peak."""
        at, peak, s = length[:, None], self.optimum * ratio, self.spread
        if self.form == "gamma":
            shortfall = np.maximum(at / peak - 1 - np.log(at / peak), 0)
            return np.sign(at - peak) * np.sqrt(2 * s * shortfall)
        if self.form == "lognormal":
            return np.log(at / peak) / s
        return (at - peak) / (s * ratio if self.form == "normal_scale" else s)

    @property
    def sd(self) -> float:
        s = self.spread
        if self.form == "lognormal":
            return self.optimum * math.exp(1.5 * s**2) * math.sqrt(math.expm1(s**2))
        return self.optimum * math.sqrt(s + 1) / s if self.form == "gamma" else s


class _Trial(NamedTuple):
    """The classes and nets in the fit."""

    length: Floats
    ratio: Floats
    power: Floats
    catch: Floats

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.length) * (len(self.ratio) - 1) - 2


@dataclass(frozen=True)
class GillnetSelectFit(Result):
    """`catch` has a row for each class and a column for each net; `fitted` is NaN where unused."""

    length_mid: Floats
    width: float
    meshes: Floats
    catch: Floats
    fitted: Floats
    used: Mask
    nets_used: Mask
    curve: Curve
    trial: _Trial
    errors: JointErrors
    optimum: Annotated[float, OPTIMUM]
    optimum_se: float | None
    optimum_lower: float | None
    optimum_upper: float | None
    sd: Annotated[float, SD]
    selection_factor: Annotated[float, FACTOR]
    deviance: Annotated[float, DEVIANCE]
    degrees_of_freedom: Annotated[int, FREEDOM]

    def selected(self, length: Floats) -> Floats:
        """Each net's curve, as a column that peaks at 1."""
        return self.curve(length, self.meshes / self.meshes[0])

    def band(self, length: Floats) -> Band:
        """95% limits of `selected`, from the `errors` of the optimum and the spread."""
        ratio, (form, *parameters) = self.meshes / self.meshes[0], self.curve

        def distance(values: Floats) -> Floats:
            return Curve(form, *values).distance(length, ratio)

        best = floats(parameters)
        slopes = _slopes(distance, best, 1e-5 * best)
        return bell_band(*self.errors.band(distance(best), slopes))

    def combined(self, length: Floats) -> Floats:
        """The curves of the nets in the fit, added by their power, with a peak of 1."""
        ratio, power = self.trial.ratio, self.trial.power
        between_peaks = self.optimum * np.linspace(ratio[0], ratio[-1], 400)
        total = self.curve(np.append(length, between_peaks), ratio) @ power
        return floats(total[: len(length)] / total.max())

    @property
    def residuals(self) -> Floats:
        squared = np.maximum(2 * kl_div(self.catch, np.maximum(self.fitted, 1e-300)), 0)
        return floats(np.sign(self.catch - self.fitted) * np.sqrt(squared))

    @table("The four forms")
    def forms(self) -> pd.DataFrame:
        rows = []
        for form in FORMS:
            try:
                curve, _, deviance, *_ = _fit(self.trial, form)
                rows.append((form, curve.optimum, curve.sd, deviance))
            except InputError:
                rows.append((form, math.nan, math.nan, math.nan))
        return pd.DataFrame(rows, columns=["form", "optimum", "sd", "deviance"])

    @table("Selection by length")
    def selection(self) -> pd.DataFrame:
        names = [f"mesh_{mesh:g}" for mesh in self.meshes]
        nets = dict(zip(names, self.selected(self.length_mid).T, strict=True))
        total = self.combined(self.length_mid)
        return pd.DataFrame({"length_mid": self.length_mid, **nets, "total": total / total.max()})


def gillnet_select(
    data: pd.DataFrame,
    form: str = "lognormal",
    power: str = "equal",
    excluded: Sequence[float] = (),
    excluded_meshes: Sequence[float] = (),
) -> GillnetSelectFit:
    """Selection curves for nets that fished equally long, after Millar and Holst 1997.

    `data` has `length_mid` or `length_lower` (any unit), with a column of numbers for each net,
    headed by its mesh as in `mesh_13.5`, or with `mesh` and `count`. With no `count`, each row is
    one fish with its `length` and `mesh`. `form` is the curve: "lognormal", "normal_location" (one
    spread), "normal_scale" (spread in step with mesh) or "gamma". `power` says whether the nets'
    peaks are "equal" or in proportion to "mesh". `excluded` are the midpoints of classes to leave
    out, and `excluded_meshes` the nets; the estimates stay those of the table's smallest mesh.
    """
    check_choice("form", form, *FORMS)
    check_choice("power", power, "equal", "mesh")
    lengths, meshes = as_mesh_catches(data)
    nets = ~left_out(meshes, excluded_meshes, "mesh")
    if nets.sum() < 2:
        raise InputError(
            f"The fit has only one mesh or none, of {listed(meshes)}. Selection shows only in the "
            "difference between two or more."
        )
    used = ~left_out(lengths.mid, excluded, "class midpoint") & lengths.counts[:, nets].any(axis=1)
    notes = []
    if lengths.plus_group:
        used[-1] = False
        notes.append("The open last class has no midpoint, and is left out.")
    ratio = meshes[nets] / meshes[0]
    powers = ratio if power == "mesh" else np.ones(len(ratio))
    trial = _Trial(lengths.mid[used], ratio, powers, lengths.counts[np.ix_(used, nets)])
    shared = int((np.count_nonzero(trial.catch, axis=1) > 1).sum())
    if shared < 2 or trial.degrees_of_freedom < 1:
        overlap = "no length class" if shared == 0 else "too few length classes"
        raise InputError(
            f"The nets share {overlap}, so their catches cannot be compared. Use meshes that are "
            "closer in size, or more fish."
        )
    curve, expected, deviance, optimum, errors = _fit(trial, form)
    fitted = np.full(lengths.counts.shape, np.nan)
    fitted[np.ix_(used, nets)] = expected
    return GillnetSelectFit(
        length_mid=lengths.mid,
        width=lengths.width,
        meshes=meshes,
        catch=lengths.counts,
        fitted=fitted,
        used=used,
        nets_used=nets,
        curve=curve,
        trial=trial,
        errors=errors,
        **optimum,
        sd=curve.sd,
        selection_factor=curve.optimum / float(meshes[0]),
        deviance=deviance,
        degrees_of_freedom=trial.degrees_of_freedom,
        warnings=tuple(_cautions(trial, deviance, optimum)),
        notes=tuple(notes),
    )


def _predictors(trial: _Trial, form: str) -> Floats:
    """Two terms in which ln S is linear, but for a constant in each class."""
    length, ratio = np.broadcast_arrays(trial.length[:, None], trial.ratio)
    relative = length / ratio
    terms = {
        "normal_location": (length * ratio, ratio**2),
        "normal_scale": (relative, relative**2),
        "lognormal": (np.log(relative), np.log(relative) ** 2),
        "gamma": (np.log(relative), relative),
    }
    both = np.stack(terms[form], axis=-1)
    return floats(both - both.mean(axis=1, keepdims=True))


def _curve(form: str, coefficients: Floats) -> Curve:
    first, second = coefficients.tolist()
    no_peak = InputError(
        f"The {form.replace('_', ' ')} curve has no peak for these catches: larger meshes do not "
        "take clearly larger fish. Check that each column has the right mesh."
    )
    if second >= 0 or (first <= 0 and form != "lognormal"):
        raise no_peak
    if form == "gamma":
        return Curve(form, -first / second, first)
    if form == "normal_location":
        return Curve(form, -2 * second / first, math.sqrt(-2 * second) / first)
    centre, spread = -first / (2 * second), math.sqrt(-1 / (2 * second))
    if form == "normal_scale":
        return Curve(form, centre, spread)
    if abs(centre) > 40 or spread > 5:
        raise no_peak
    return Curve(form, math.exp(centre), spread)


def _fit(trial: _Trial, form: str) -> tuple[Curve, Floats, float, Fields, JointErrors]:
    """The curve, the fitted catches, the deviance, the optimum with its limits, and the errors."""
    catch, totals = trial.catch, trial.catch.sum(axis=1, keepdims=True)
    predictors = _predictors(trial, form)
    # On orthonormal terms the search is the same in every unit.
    weighted = predictors * np.sqrt(totals / totals.sum())[..., None]
    back = np.linalg.pinv(np.linalg.qr(weighted.reshape(-1, 2), mode="r"))
    basis, offset = predictors @ back, np.log(trial.power)

    def expected(x: Floats) -> Floats:
        logs = basis @ x + offset
        shares = np.exp(logs - logs.max(axis=1, keepdims=True))
        return floats(np.maximum(totals * shares / shares.sum(axis=1, keepdims=True), 1e-300))

    fit = fit_likelihood(
        lambda x: kl_div(catch, expected(x)).sum(),
        [0, 0],
        gradient=lambda x: (expected(x) - catch).ravel() @ basis.reshape(-1, 2),
    )
    curve, deviance = _curve(form, back @ fit.parameters), max(2 * fit.loss, 0.0)
    if not fit.converged or fit.covariance is None:
        raise InputError("The fit does not settle: the catches of the nets hardly overlap.")
    fitted, se = expected(fit.parameters), fit.se(lambda x: _curve(form, back @ x).optimum)
    assert se is not None
    scatter = (max(deviance / trial.degrees_of_freedom, 1), trial.degrees_of_freedom)
    widest, freedom = max(scatter, _scatter_of_full_cells(catch, fitted))
    slopes = _slopes(lambda x: floats(_curve(form, back @ x)[1:]), fit.parameters, np.full(2, 1e-6))
    errors = JointErrors(
        widest * slopes @ fit.covariance @ slopes.T, freedom if widest > 1 else math.inf
    )
    limits = confidence_limits(curve.optimum, se * widest**0.5, errors.degrees_of_freedom)
    optimum = as_fields("optimum", curve.optimum, se * scatter[0] ** 0.5, *limits)
    return curve, fitted, deviance, optimum, errors


def _slopes(function: Callable[[Floats], Floats], at: Floats, steps: Floats) -> Floats:
    """Partial derivatives along a last axis, by central differences."""
    changes = [function(at + step) - function(at - step) for step in np.diag(steps)]
    return np.stack(changes, axis=-1) / (2 * steps)


def _scatter_of_full_cells(catch: Floats, fitted: Floats) -> tuple[float, int]:
    """With its degrees of freedom. A cell that is bound to be empty would dilute the scatter."""
    full = fitted >= _FULL_CELL
    freedom = int(full.sum() - full.any(axis=1).sum()) - 2
    deviance = 2 * float(kl_div(catch[full], fitted[full]).sum())
    return (deviance / freedom, freedom) if freedom >= 5 else (0, 0)


def _cautions(trial: _Trial, deviance: float, optimum: Fields) -> list[str]:
    cautions: list[str] = []
    if (scatter := deviance / trial.degrees_of_freedom) > 2:
        text = (
            f"The deviance is {scatter:.3g} times its degrees of freedom, and the limits are "
            "widened for that. Schools, tangled fish or the wrong form can do this: see the "
            "residuals."
        )
        cautions.append(Caution("poor_fit", text))
    peaks = optimum["optimum"] * trial.ratio
    if peaks[-1] < trial.length[0] or peaks[0] > trial.length[-1]:
        text = "No net has its peak among the lengths caught, so the curves are a guess."
        cautions.append(Caution("outside_data", text))
    if optimum["optimum_lower"] < 0.5 * optimum["optimum"]:
        text = "These catches cannot fix the optimum: its limits are very wide."
        cautions.append(Caution("not_fixed", text))
    if not are_counts(trial.catch):
        text = "The catches are not whole numbers. The limits hold only for numbers of fish."
        cautions.append(Caution("not_counts", text))
    return cautions
