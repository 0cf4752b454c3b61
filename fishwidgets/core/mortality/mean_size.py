"""Total mortality from the mean size of the fish."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from .. import glossary as terms
from ..arrays import Floats
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..raised_counts import raising_factor
from ..regression import confidence_limits
from ..results import table
from ..terms import Term, check_choice
from ..von_bertalanffy import weight_at_age
from .cautions import unmarked_plus_group
from .decline import Decline, Rate
from .length_limb import Limb
from .mean_size_model import MeanSizeModel, MeanWeightModel
from .z_over_k import ZOverK, scaled_by_k

MEAN_LENGTH = Term(
    "mean_length", "Mean length", "{length}", "Mean length of the fish from L′ up.", above=0
)
MEAN_WEIGHT = Term("mean_weight", "Mean weight", "{weight}", "Mean weight of one fish.", above=0)
WC = Term(
    "wc", "Wc", "{weight}", "The weight of a fish at first capture.", above=0, words="First capture"
)
AGE_FIRST_CAPTURE = terms.AGE.but(
    name="age_first_capture",
    label="Age at first capture",
    help="The age from which fish are caught.",
    at_most=500,
    span=(0, 5),
)
LENGTH_SD = Term("length_sd", "Spread of length", "{length}", "Standard deviation, with divisor n.")
C_SQUARED = Term(
    "c_squared", "C²", "", "Variance of length over (mean − L′)².", words="Relative variance"
)
Z_OVER_K_POWELL = Term(
    "z_over_k_powell", "Mortality Z/K, Powell", "", "From the variance, without L∞."
)
Z_OVER_K_EXACT = Term(
    "z_over_k_exact",
    "Mortality Z/K, exact",
    "",
    "From the mean of length to the power D, which is exact.",
)

LENGTH_EQUATIONS = ("mean_length", "powell", "overall_length")
WEIGHT_EQUATIONS = ("mean_weight", "overall_weight")
_START_TERMS = {"overall_length": terms.LC, "overall_weight": WC}
_WEIGHT_AT_CAPTURE = Term("the weight at first capture", "the weight at first capture")


@dataclass(frozen=True)
class _Sample:
    """The fish from one length up. `one_fish` is what each independent fish adds to the counts."""

    data: LengthFrequency
    length: Floats
    count: Floats
    n: float
    mean: float
    sd: float
    one_fish: float | None

    @property
    def independent_fish(self) -> float:
        return self.n / (self.one_fish or 1)

    def se(self, influence: Floats) -> float | None:
        """Standard error of a statistic to which each fish adds its `influence` over n."""
        if self.one_fish is None or self.independent_fish < 2 or not self.sd:
            return None
        return math.sqrt(self.one_fish * self.count @ influence**2) / self.n


@dataclass(frozen=True)
class MeanSizeEstimate(ZOverK):
    """`model` relates `mean_size` to Z/K; for Powell's method its L∞ is the one implied."""

    mean_length: Annotated[float | None, MEAN_LENGTH]
    mean_length_se: float | None
    l_prime: Annotated[float | None, terms.L_PRIME]
    length_sd: Annotated[float | None, LENGTH_SD]
    fish_used: Annotated[float | None, terms.FISH_USED]
    c_squared: Annotated[float | None, C_SQUARED]
    z_over_k_powell: Annotated[float | None, Z_OVER_K_POWELL]
    z_over_k_exact: Annotated[float | None, Z_OVER_K_EXACT]
    mean_size: float
    model: MeanSizeModel
    sample: _Sample | None

    @cached_property
    def expected_counts(self) -> Floats:
        """How a steady stock with this Z/K would spread the fish used over the classes."""
        assert self.sample is not None
        data, model = self.sample.data, self.model
        limits = np.clip(np.r_[data.lower, data.upper[-1]], model.start, model.limit)
        left = 1 - (np.r_[model.start, limits] / model.limit) ** model.power
        surviving = (left[1:] / left[0]) ** (self.z_over_k / model.power)
        return -self.sample.n * np.diff(surviving)

    @table("Lengths, and those of a steady stock with this Z/K")
    def lengths(self) -> pd.DataFrame | None:
        if self.sample is None:
            return None
        data = self.sample.data
        return pd.DataFrame(
            {
                "length_lower": data.lower,
                "length_mid": data.mid,
                "count": data.total,
                "count_used": self.sample.count,
                "expected": self.expected_counts,
            }
        )


def mean_size_mortality(
    data: LengthFrequency | pd.DataFrame | None = None,
    *,
    equation: str = "mean_length",
    linf: float | None = None,
    k: float | None = None,
    l_prime: float | None = None,
    mean_length: float | None = None,
    lc: float | None = None,
    winf: float | None = None,
    mean_weight: float | None = None,
    age_first_capture: float | None = None,
    t0: float | None = None,
    wc: float | None = None,
    surface_factor: float = 1.0,
    l_prime_rule: str = "catch_curve",
) -> MeanSizeEstimate:
    """Z/K, and with `k` (per year) Z. Lengths share one unit, weights another; ages are in years.

    A `mean_length` takes the place of `data`. With data and no `l_prime`, the `l_prime_rule`
    "catch_curve" takes the length at which the ascent of the catch curve has ended, and "mode" the
    upper limit of the modal class, as Powell's equation always does. Each `equation` needs:

    - "mean_length" (Beverton and Holt): the asymptotic length `linf`, the length of full selection
      `l_prime`, and the mean length from there up.
    - "powell", from the variance of length: `data` and `l_prime`.
    - "overall_length": `linf`, the length at first capture `lc`, and the mean of the whole catch.
    - "mean_weight": the asymptotic weight `winf`, `k`, the age at size zero `t0`,
      `age_first_capture` and `mean_weight`.
    - "overall_weight", a rough guide: `winf`, the weight at first capture `wc` and `mean_weight`.

    `surface_factor` is Pauly's exponent D of the growth curve, with no unit; 1 is the usual curve.

    With data, the table `lengths` has the columns length_lower, length_mid, count, count_used and
    expected.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and programs FB 10 and FB 13.
    """
    if data is not None:
        data = as_length_frequency(data)
    check_choice("equation", equation, *LENGTH_EQUATIONS, *WEIGHT_EQUATIONS)
    check_choice("l_prime_rule", l_prime_rule, "catch_curve", "mode")
    is_from_curve = False
    k, d = terms.K.check_optional(k), terms.SURFACE_FACTOR.check(surface_factor)
    if d != 1 and equation in ("powell", "mean_weight"):
        raise InputError(
            f"The surface factor is {d:g}, but this equation holds only for the ordinary growth "
            "curve. Use the mean length, or growth parameters fitted with a surface factor of 1."
        )
    sample, start_term = None, _START_TERMS.get(equation, terms.L_PRIME)
    model: MeanSizeModel
    if equation in WEIGHT_EQUATIONS:
        mean, limit = MEAN_WEIGHT.check(mean_weight), terms.WINF.check(winf)
        if equation == "mean_weight":
            start_term = _WEIGHT_AT_CAPTURE
            model = MeanWeightModel(_weight_at_capture(limit, k, t0, age_first_capture), limit)
        else:
            model = MeanSizeModel(WC.check(wc), limit, d / 3, d)
        model.check(mean, (MEAN_WEIGHT, start_term, terms.WINF))
    else:
        overall = equation == "overall_length"
        if mean_length is not None and equation != "powell":
            mean, start = MEAN_LENGTH.check(mean_length), lc if overall else l_prime
        elif data is None:
            instead = "" if equation == "powell" else ", or a mean length (mean_length)"
            raise InputError(f"This equation needs a table of lengths{instead}.")
        else:
            start = lc if overall else l_prime
            if start is None and not overall:
                is_from_curve = equation == "mean_length" and l_prime_rule == "catch_curve"
                start = data.upper[_modal_class(data.total)]
            if is_from_curve:
                limb = Limb(data, terms.LINF.check(linf), 1, d)
                selected = limb.fully_selected(limb.closed)
                if selected.any() and not selected.all():
                    start = data.lower[selected][0]
            sample = _fish_from(data, 0 if overall else terms.L_PRIME.check(start))
            mean = sample.mean
        start = start_term.check(start)
        if equation == "powell" and sample is not None:
            limit = mean + _powell(sample, start)[0] * (mean - start)
        else:
            limit = terms.LINF.check(linf)
        model = MeanSizeModel(start, limit, d, d)
        model.check(mean, (MEAN_LENGTH, start_term, terms.LINF))

    z_over_k = model.z_over_k(mean)
    warnings, notes = _near_an_end(model, mean), []
    if sample is not None:
        limb = Limb(sample.data, model.limit, 1, d)
        selected = limb.past_peak(limb.closed) & (limb.data.lower >= model.start)
        decline = limb.decline(limb.reliable(selected & limb.closed), to_the_end=True)
        warnings += _sample_cautions(sample, limb, model.start, equation)
        if equation != "powell":
            warnings += limb.linf_cautions(z_over_k, model.start) or limb.shape_cautions(decline)
        notes = limb.notes()
        if sample.one_fish is not None and (excess := _excess_scatter(decline)) > 1:
            sample = replace(sample, one_fish=sample.one_fish * excess)
            notes.append("The counts scatter more than sampling explains; the limits allow for it.")
    statistics, se, absent = _statistics(sample, model, equation)
    limits: tuple[float, ...] = ()
    if se is not None and sample is not None:
        limits = confidence_limits(z_over_k, se, sample.independent_fish - 1)
        if is_from_curve:
            error = _error_with_spread(limb, model, z_over_k)
            limits = Rate(z_over_k, se, *limits).allowing_for(error)[2:]
    if is_from_curve:
        notes.append("L′ is taken where the ascent of the catch curve ends.")
    rates = scaled_by_k(k, z_over_k, se, *limits)
    warnings += not_fixed("Z", limits[0] if limits else None, "fish")
    return MeanSizeEstimate(
        **rates,
        **statistics,
        mean_length=mean if equation in LENGTH_EQUATIONS else None,
        l_prime=model.start if start_term is terms.L_PRIME else None,
        mean_size=mean,
        model=model,
        sample=sample,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _weight_at_capture(winf: float, k: float | None, t0: float | None, age: float | None) -> float:
    k, t0, age = terms.K.check(k), terms.T0.check(t0), AGE_FIRST_CAPTURE.check(age)
    if age < t0:
        raise InputError(
            f"{AGE_FIRST_CAPTURE.mention} is {age:g}, before t₀ ({t0:g}), when fish have no size."
        )
    return float(weight_at_age(age, winf, k, t0))


def _modal_class(count: Floats) -> int:
    """A last class that rises again above an earlier peak is a plus group, and not the mode."""
    last, mode = int(np.flatnonzero(count)[-1]), int(np.argmax(count))
    if mode == last > 0 and (earlier := int(np.argmax(count[:last]))) < last - 1 and count[earlier]:
        return earlier
    return mode


def _fish_from(data: LengthFrequency, start: float) -> _Sample:
    """Fish are taken as evenly spread over a class that `start` cuts."""
    share = np.clip(np.round((data.upper - start) / data.width, 9), 0, 1)
    count, length = data.total * share, data.upper - share * data.width / 2
    n = float(count.sum())
    if not n:
        raise InputError(
            f"No fish is longer than L′ (l_prime), which is {start:g}. Lower it, and check that "
            "it is in the unit of the data."
        )
    mean = float(count @ length) / n
    sd = math.sqrt(count @ (length - mean) ** 2 / n) if np.count_nonzero(count) > 1 else 0.0
    return _Sample(data, length, count, n, mean, sd, raising_factor(data.total))


def _powell(sample: _Sample, start: float) -> tuple[float, float | None]:
    """Z/K and its standard error."""
    excess, deviation = sample.mean - start, sample.length - sample.mean
    c_squared = (sample.sd / excess) ** 2
    if not 0 < c_squared < 1:
        raise InputError(
            f"Powell's method needs C² between 0 and 1, but it is {c_squared:.3g}. The lengths "
            "above L′ are too few, or more spread out than those of a steady stock can be."
        )
    influence = (deviation**2 - sample.sd**2) / excess**2 - 2 * c_squared * deviation / excess
    return 2 * c_squared / (1 - c_squared), sample.se(2 * influence / (1 - c_squared) ** 2)


def _statistics(
    sample: _Sample | None, model: MeanSizeModel, equation: str
) -> tuple[dict[str, Any], float | None, dict[str, str]]:
    """What only a table of lengths can give, the standard error of Z/K, and what is absent."""
    found: dict[str, Any] = dict.fromkeys(
        (
            "mean_length_se",
            "length_sd",
            "fish_used",
            "c_squared",
            "z_over_k_powell",
            "z_over_k_exact",
        )
    )
    if sample is None:
        return found, None, {}
    mean, d, absent = sample.mean, model.power, {}
    mean_se = sample.se(sample.length - mean)
    found |= {"mean_length_se": mean_se, "length_sd": sample.sd, "fish_used": sample.n}
    steepness = d * d * mean ** (d - 1) * (model.limit**d - model.start**d)
    se = None if mean_se is None else mean_se * steepness / (mean**d - model.start**d) ** 2
    if equation != "overall_length" and d != 1:
        power_mean = float(sample.count @ sample.length**d / sample.n) ** (1 / d)
        found["z_over_k_exact"] = model.z_over_k(power_mean) if power_mean < model.limit else None
    elif equation != "overall_length":
        found["c_squared"] = (sample.sd / (mean - model.start)) ** 2
        try:
            found["z_over_k_powell"], powell_se = _powell(sample, model.start)
            se = powell_se if equation == "powell" else se
        except InputError as refusal:
            absent["z_over_k_powell"] = str(refusal)
    return found, se, absent


def _error_with_spread(limb: Limb, model: MeanSizeModel, z_over_k: float) -> float:
    """The error in Z/K from spread in L∞, and from counting fish at the midpoints of classes."""
    edges = np.arange(model.start, 1.4 * model.limit + limb.data.width, limb.data.width)[:2000]
    count = limb.counts_with_spread(edges[:-1], edges[1:], z_over_k)
    mean = float(count @ (edges[:-1] + edges[1:]) / 2 / count.sum())
    return model.z_over_k(mean) - z_over_k


def _excess_scatter(decline: Decline | None) -> float:
    """The variance of Z over that from counting alone, if chance hardly explains the difference."""
    if decline is None:
        return 1.0
    scatter = decline.scatter
    if chdtrc(scatter.freedom, scatter.dispersion * scatter.freedom) > 0.05:
        return 1.0
    return float(scatter.covariance[1, 1] / scatter.counting_covariance[1, 1])


def _near_an_end(model: MeanSizeModel, mean: float) -> list[str]:
    if model.start * 1.05 < mean < model.limit * 0.95:
        return []
    text = (
        f"The mean size ({mean:.4g}) is within 5% of an end of its possible range "
        f"({model.start:.4g} to {model.limit:.4g}), where a small error in it changes Z greatly."
    )
    return [Caution("mean_near_limit", text)]


def _sample_cautions(sample: _Sample, limb: Limb, start: float, equation: str) -> list[str]:
    data = sample.data
    cautions: list[str] = []
    # A lightly fished stock has its mode far above the highest point of its catch curve.
    is_ascending = (~limb.past_peak(limb.closed) & (data.lower > start)).any()
    is_below_mode = start < data.lower[_modal_class(data.total)]
    if equation != "overall_length" and is_below_mode and (is_ascending or equation == "powell"):
        text = "L′ lies below the modal class, where fish may not be fully caught. That makes Z too low."
        cautions.append(Caution("not_fully_selected", text))
    if data.plus_group and data.total[-1]:
        text = (
            f"Fish in the open class {data.class_name(len(data.mid) - 1)}, a plus group, are "
            f"counted at {data.mid[-1]:g}. If they are longer, Z is too high."
        )
        cautions.append(Caution("plus_group", text))
    if limb.has_unmarked_plus_group:
        consequence = "If its fish are longer, Z is too high: use a catch curve."
        cautions.append(unmarked_plus_group(limb.last_class_name, consequence))
    if sample.one_fish is not None and sample.independent_fish < 30:
        text = f"The mean rests on only {sample.independent_fish:.3g} fish."
        cautions.append(Caution("few_fish", text))
    return cautions
