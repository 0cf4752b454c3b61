"""The growth parameters that every fit reports, with their standard errors and limits."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import JointErrors
from ..limits import with_limits
from ..regression import Band
from ..results import Result
from ..von_bertalanffy import age_at_length, length_at_age
from .observations import AGE_UNIT, TIME_UNIT, Increments, Scale, SizesAtAge

# Asymptotes as multiples of the largest length, or of the largest weight to the power 1/b.
FAR_ASYMPTOTE, VERY_FAR_ASYMPTOTE, ABSURD_ASYMPTOTE = 1.5, 2.0, 10.0
FASTEST_K = 100.0


@dataclass(frozen=True, kw_only=True)
class GrowthParameters(Result):
    """A fit to lengths has `linf`, one to weights `winf`. `k` is the K of length in both.

    `errors` are those from which the fit's 95% band is drawn.
    """

    linf: Annotated[float | None, terms.LINF] = None
    linf_se: float | None = None
    linf_lower: float | None = None
    linf_upper: float | None = None
    winf: Annotated[float | None, terms.WINF] = None
    winf_se: float | None = None
    winf_lower: float | None = None
    winf_upper: float | None = None
    k: Annotated[float, terms.K]
    k_se: float | None = None
    k_lower: float | None = None
    k_upper: float | None = None
    n_points: Annotated[int, terms.N_POINTS]
    sample: Any
    errors: JointErrors | None = None

    def __post_init__(self) -> None:
        """What is doubtful in the sample comes before what is doubtful in the fit."""
        of_sample = (*self.sample.warnings, *self.sample.unit_cautions(self.pace))
        object.__setattr__(self, "warnings", (*of_sample, *self.warnings))
        object.__setattr__(self, "notes", (*self.sample.notes, *self.notes))
        super().__post_init__()

    @property
    def pace(self) -> float:
        """K, or the rate of a curve that has no K."""
        return self.k

    @property
    def scale(self) -> Scale:
        return self.sample.scale

    @property
    def used(self) -> Mask:
        return self.sample.used

    @property
    def asymptote(self) -> float:
        return float(getattr(self, self.scale.asymptote.name))

    def size_after(self, years: ArrayLike) -> Floats:
        """Length or weight, this long after t₀."""
        scale = self.scale
        return self.asymptote * length_at_age(years, 1, self.k, 0, scale.surface_factor) ** scale.b

    def years_to(self, share: float) -> float:
        """The time from t₀ to a share of the asymptotic length or weight."""
        scale = self.scale
        return float(age_at_length(share ** (1 / scale.b), 1, self.k, 0, scale.surface_factor))

    def _as_sizes(self, raised: Band) -> Band:
        lower, upper = (np.maximum(edge, 0) ** (1 / self.scale.power) for edge in raised)
        return lower, upper


class Findings(NamedTuple):
    """Fields of a result, with what has to be said of them."""

    fields: dict[str, Any]
    warnings: list[str]
    notes: list[str]


def cannot_fix(sample: SizesAtAge | Increments, cause: str) -> str:
    scale = sample.scale
    label = scale.asymptote.label
    method = "von Bertalanffy" if isinstance(sample, SizesAtAge) else "Gulland and Holt"
    return (
        f"The data cannot fix {label}: {cause}. Try adding fish, both very small and very large, "
        f"or set {label} yourself in the {method} plot ({scale.rule_of_thumb} is a first guess)."
    )


def too_fast(sample: SizesAtAge | Increments, cause: str) -> str:
    unit = AGE_UNIT if isinstance(sample, SizesAtAge) else TIME_UNIT
    return f"{cannot_fix(sample, cause)} First check {unit}."


def fish_above(sample: Increments, asymptote: float) -> tuple[list[str], list[str]]:
    """Warnings and notes. Spread in growth takes a few fish a little past the asymptote."""
    large = sample.used & (np.maximum(sample.release, sample.recapture) >= asymptote)
    if not large.any():
        return [], []
    label = sample.scale.asymptote.label
    text = (
        f"Some fish are above {label} ({large.sum()} fish, released at "
        f"{listed(sample.release[large])}), where the curve expects them to shrink."
    )
    far_above = sample.largest > asymptote * 1.15**sample.scale.b
    if far_above or large.sum() > 0.2 * sample.used.sum():
        return [Caution("fish_above_asymptote", f"{text} {label} may be too low.")], []
    return [], [text]


def free_parameters(
    sample: SizesAtAge | Increments,
    raised_asymptote: float,
    rate: float,
    covariance: Floats,
    degrees_of_freedom: ArrayLike,
) -> Findings:
    """For an asymptote and a rate K D that were estimated together.

    `covariance` and `degrees_of_freedom` are those of the two, on the scale of raised sizes.
    """
    scale = sample.scale
    name, label = scale.asymptote.name, scale.asymptote.label
    reach = (max(raised_asymptote, 0) / scale.raised(sample.largest)) ** (1 / scale.surface_factor)
    if reach > ABSURD_ASYMPTOTE:
        raise InputError(cannot_fix(sample, "growth shows almost no sign of slowing"))
    if reach < 1 / ABSURD_ASYMPTOTE or rate > FASTEST_K * scale.surface_factor:
        raise InputError(too_fast(sample, "the best curve is nothing like the growth of a fish"))
    asymptote = scale.restored(raised_asymptote)
    freedom = np.broadcast_to(floats(degrees_of_freedom), 2)
    raised_se, rate_se = np.sqrt(np.maximum(np.diag(covariance), 0)).tolist()
    fields = {
        name: asymptote,
        f"{name}_se": raised_se * asymptote / (raised_asymptote * scale.power),
        **with_limits("k", rate / scale.surface_factor, rate_se / scale.surface_factor, freedom[1]),
    }
    limits = _fieller_limits(raised_asymptote, rate, covariance, freedom[0])
    if limits is None or fields["k_lower"] <= 0:
        cause = f"K cannot be told from zero, so {label} has no upper 95% limit"
        return Findings(fields, [Caution("not_fixed", cannot_fix(sample, cause))], [])
    lower, upper = (scale.restored(max(limit, 0)) for limit in limits)
    fields |= {f"{name}_lower": lower, f"{name}_upper": upper}
    doubt = (upper / asymptote) ** (1 / scale.b)
    if reach > FAR_ASYMPTOTE:
        text = (
            f"{label} lies far beyond the largest fish ({sample.largest:g}). The curve holds for "
            f"the sizes sampled, but {label} and K are extrapolations."
        )
        if doubt > FAR_ASYMPTOTE or reach > VERY_FAR_ASYMPTOTE:
            return Findings(fields, [Caution("far_asymptote", text)], [])
        return Findings(fields, [], [text])
    if doubt > 2:
        text = f"{label} is poorly fixed: its upper 95% limit is {upper:.4g}."
        return Findings(fields, [Caution("poorly_fixed", text)], [])
    return Findings(fields, [], [])


def _fieller_limits(
    asymptote: float, rate: float, covariance: Floats, degrees_of_freedom: float
) -> tuple[float, float] | None:
    """Limits of the asymptote as the ratio of (asymptote x rate) to rate; None if unbounded.

    Those two are close to normal where the asymptote itself has a long upper tail.
    """
    spread = float(stdtrit(degrees_of_freedom, 0.975)) ** 2 * covariance
    certainty = 1 - spread[1, 1] / rate**2
    if certainty <= 0:
        return None
    shift = -spread[0, 1] / rate
    half_width = math.sqrt(max(shift**2 + certainty * spread[0, 0], 0))
    return (
        asymptote + (shift - half_width) / certainty,
        asymptote + (shift + half_width) / certainty,
    )
