"""Gulland and Holt's plot: the growth rate of tagged fish against their size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, floats
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import Fit, JointErrors, fit_linear
from ..limits import with_limits
from ..regression import Band
from ..results import table
from ..tables import as_frame
from ..terms import Term
from .curve import AMPLITUDE
from .observations import DAYS_PER_YEAR, TEMPERATURE, TIME_UNIT, Increments, increments
from .parameters import Findings, GrowthParameters, cannot_fix, fish_above, free_parameters

TEMPERATURE_SLOPE = Term(
    "temperature_slope", "Effect of 1 °C", "", "Rise in the yearly growth rate for each degree."
)
TEMPERATURE_MEAN = TEMPERATURE.but(
    name="temperature_mean", label="Annual mean", help="Mean water temperature of the year."
)
TEMPERATURE_SUMMER = TEMPERATURE.but(
    name="temperature_summer", label="Warmest month", help="Highest monthly mean temperature."
)
TEMPERATURE_WINTER = TEMPERATURE.but(
    name="temperature_winter", label="Coldest month", help="Lowest monthly mean temperature."
)

# At this K D Δt, the straight-line approximation understates K by 5%.
_LONG_AT_LIBERTY = 0.8


@dataclass(frozen=True, kw_only=True)
class GullandHoltFit(GrowthParameters):
    """`mean_size` and `growth_rate` (per year) are those of L^D, or of W^(D/b)."""

    suspects: ClassVar[str] = TIME_UNIT

    r2: Annotated[float | None, terms.R2] = None
    intercept: Annotated[float | None, terms.INTERCEPT] = None
    intercept_se: float | None = None
    slope: Annotated[float | None, terms.SLOPE] = None
    slope_se: float | None = None
    temperature_slope: Annotated[float | None, TEMPERATURE_SLOPE] = None
    temperature_slope_se: float | None = None
    temperature_slope_lower: float | None = None
    temperature_slope_upper: float | None = None
    temperature_mean: Annotated[float | None, TEMPERATURE_MEAN] = None
    amplitude: Annotated[float | None, AMPLITUDE] = None
    amplitude_se: float | None = None
    amplitude_lower: float | None = None
    amplitude_upper: float | None = None
    sample: Increments
    mean_size: Floats
    growth_rate: Floats
    forced: bool

    def rate_at(self, raised_size: Floats) -> Floats:
        """The line of L∞ and K; with temperature, at the annual mean."""
        scale = self.scale
        return self.k * scale.surface_factor * (scale.raised(self.asymptote) - raised_size)

    def band(self, raised_size: Floats) -> Band | None:
        """95% limits of `rate_at`. A forced line turns about the L∞ that was given."""
        if self.errors is not None:
            return self.errors.band_of_line(self.rate_at(raised_size), raised_size)
        if self.k_lower is None or self.k_upper is None:
            return None
        return _ordered(self.rate_at(raised_size) / self.k, self.k_lower, self.k_upper)

    def effect_band(self, temperature: Floats) -> Band | None:
        """95% limits of `effect_of`."""
        lower, upper = self.temperature_slope_lower, self.temperature_slope_upper
        if lower is None or upper is None:
            return None
        return _ordered(temperature - (self.temperature_mean or 0), lower, upper)

    def effect_of(self, temperature: Floats) -> Floats:
        """What a temperature adds to the growth rate at the annual mean."""
        return (self.temperature_slope or 0) * (temperature - (self.temperature_mean or 0))

    @table("Points of the plot")
    def points(self) -> pd.DataFrame:
        return self.sample.frame(
            mean_size=self.mean_size,
            growth_per_day=self.growth_rate / DAYS_PER_YEAR,
            growth_per_year=self.growth_rate,
        )


def _ordered(x: Floats, lowest_slope: float, highest_slope: float) -> Band:
    ends = x * lowest_slope, x * highest_slope
    return np.minimum(*ends), np.maximum(*ends)


def gulland_holt(
    data: pd.DataFrame,
    *,
    linf: float | None = None,
    winf: float | None = None,
    excluded: Sequence[float] = (),
    with_temperature: bool = False,
    temperature_mean: float | None = None,
    temperature_summer: float | None = None,
    temperature_winter: float | None = None,
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
) -> GullandHoltFit:
    """L∞ and K (per year) from the regression of growth rate on mean size.

    `data` is as for `fabens`. Giving `linf` (or `winf`), in the unit of the data, forces the plot,
    which then needs only one fish. `excluded` are the sizes at release of fish to leave out.
    `with_temperature` adds the column `temperature` to the regression. L∞ is then that at
    `temperature_mean`, and the warmest and coldest monthly means, `temperature_summer` and
    `temperature_winter`, give the amplitude C. All temperatures are in °C.

    `size` is "length" or "weight", if the data have both. Weights are fitted as W^(1/`b`), where `b`
    is the exponent of the length-weight relation. `surface_factor` is Pauly's D; 1 gives the usual
    curve. Neither has a unit.

    The table `points` has the sizes, days, mean_size, growth_per_day, growth_per_year and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 4 and programs FB 5 and FB 8.
    """
    data = as_frame(
        data,
        "data",
        ("length_release", "weight_release"),
        ("length_recapture", "weight_recapture"),
        "days",
    )
    sample = increments(
        data,
        size=size,
        surface_factor=surface_factor,
        b=b,
        excluded=excluded,
        with_temperature=with_temperature,
    )
    scale, used = sample.scale, sample.used
    given = scale.given(linf, winf)
    if with_temperature:
        sample.require(4)
    elif given is None:
        sample.require(3)
    else:
        sample.require(1)
    start, end = scale.raised(sample.release), scale.raised(sample.recapture)
    mean_size, growth_rate = (start + end) / 2, (end - start) / sample.years
    x, y, d = mean_size[used], growth_rate[used], scale.surface_factor

    fields: dict[str, Any] = {}
    warnings: list[str] = []
    notes: list[str] = []
    if given is not None and not with_temperature:
        fields = _forced_through_means(sample, x, y, given)
    else:
        others = [] if sample.temperature is None else [sample.temperature[used]]
        fit = fit_linear([x, *others], y)
        if fit.covariance is None:
            alike = "sizes and temperatures do not vary apart" if others else "sizes are all alike"
            raise InputError(cannot_fix(sample, f"the {alike}"))
        # The growth rate of a fish of no size, as a combination of the coefficients.
        at_zero = floats([1, 0])
        if others:
            fields, warnings, notes = _temperature_effect(
                fit, others[0], temperature_mean, temperature_summer, temperature_winter
            )
            at_zero = floats([1, 0, fields["temperature_mean"]])
        top_rate, rate = float(at_zero @ fit.coefficients), -float(fit.coefficients[1])
        scatter = float(((y - y.mean()) ** 2).sum())
        fields |= {
            "r2": max(1 - fit.rss / scatter, 0.0) if scatter else 0.0,
            "intercept": float(fit.coefficients[0]),
            "intercept_se": fit.se(0),
            "slope": -rate,
            "slope_se": fit.se(1),
        }
        if given is not None:
            divisor = float(scale.raised(given)) * d
            se = fit.derived_se(at_zero / divisor)
            fields |= with_limits("k", top_rate / divisor, se, fit.degrees_of_freedom)
        elif rate <= 0:
            raise InputError(cannot_fix(sample, "the growth rate does not fall with size"))
        else:
            by_slope = np.eye(len(at_zero))[1]
            gradients = floats([(at_zero + by_slope * top_rate / rate) / rate, -by_slope])
            covariance = gradients @ fit.covariance @ gradients.T
            free = free_parameters(
                sample, top_rate / rate, rate, covariance, fit.degrees_of_freedom
            )
            line = floats([at_zero, by_slope])
            errors = JointErrors(line @ fit.covariance @ line.T, fit.degrees_of_freedom)
            fields |= free.fields | {"errors": errors}
            warnings += free.warnings
            notes += free.notes
    if given is not None:
        fields[scale.asymptote.name] = given
        if fields["k"] <= 0:
            raise InputError("The mean growth rate is not above zero, so neither is K.")
        warnings += not_fixed("K", fields.get("k_lower"), "fish")
    far_above, just_above = fish_above(sample, fields[scale.asymptote.name])
    warnings += far_above
    notes += just_above
    if np.sqrt(np.mean((fields["k"] * d * sample.years[used]) ** 2)) > _LONG_AT_LIBERTY:
        text = (
            "The fish were at liberty so long that the plot understates their K by over 5%. "
            "Fabens' method has no such error."
        )
        warnings.append(Caution("long_at_liberty", text))
    return GullandHoltFit(
        **fields,
        n_points=len(x),
        sample=sample,
        mean_size=mean_size,
        growth_rate=growth_rate,
        forced=given is not None,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _forced_through_means(
    sample: Increments, x: Floats, y: Floats, asymptote: float
) -> dict[str, Any]:
    """K is the mean growth rate over the mean growth to come, with the error of that ratio."""
    scale = sample.scale
    to_go = (scale.raised(asymptote) - x) * scale.surface_factor
    if to_go.mean() <= 0:
        raise InputError(
            f"{scale.asymptote.mention} is {asymptote:g}, but the mean fish "
            f"({scale.restored(x.mean()):.4g}) is at or above it, so K would be negative. Raise "
            "it, and check that it is in the unit of the data."
        )
    k, n = float(y.mean() / to_go.mean()), len(x)
    se = float((y - k * to_go).std(ddof=1) / to_go.mean()) / math.sqrt(n) if n > 1 else None
    return with_limits("k", k, se, n - 1)


def _temperature_effect(
    fit: Fit, met: Floats, mean: float | None, summer: float | None, winter: float | None
) -> Findings:
    """`met` are the temperatures that the fish met."""
    warnings: list[str] = []
    notes: list[str] = []
    mean = TEMPERATURE_MEAN.check_optional(mean)
    summer = TEMPERATURE_SUMMER.check_optional(summer)
    winter = TEMPERATURE_WINTER.check_optional(winter)
    if mean is None:
        mean = float(met.mean())
        notes.append(
            f"No annual mean temperature is set; the fishes' mean, {mean:.3g} °C, is used."
        )
    elif not met.min() <= mean <= met.max():
        warnings.append(
            Caution(
                "temperature_outside",
                f"The annual mean ({mean:g} °C) lies outside the temperatures that the fish met "
                f"({met.min():g} to {met.max():g} °C), so the result is an extrapolation.",
            )
        )
    intercept, _, effect = fit.coefficients.tolist()
    top_rate, freedom = intercept + effect * mean, fit.degrees_of_freedom
    if top_rate <= 0:
        raise InputError(
            f"At {mean:g} °C the regression has even the smallest fish shrink. Check the annual "
            "mean temperature, or fit without temperature."
        )
    fields = {
        "temperature_mean": mean,
        **with_limits("temperature_slope", effect, fit.se(2), freedom),
    }
    if fields["temperature_slope_lower"] <= 0 <= fields["temperature_slope_upper"]:
        warnings.append(
            Caution("no_temperature_effect", "The effect of temperature cannot be told from zero.")
        )
    if summer is None or winter is None:
        fields["absent"] = {"amplitude": "It needs the warmest and coldest monthly temperatures."}
    elif not winter <= mean <= summer:
        raise InputError(
            f"The annual mean ({mean:g} °C) must lie between the coldest month ({winter:g} °C) "
            f"and the warmest ({summer:g} °C)."
        )
    elif effect < 0:
        fields["absent"] = {"amplitude": "These fish grew more slowly in warmer water."}
    else:
        swing = (summer - winter) / 2
        se = fit.derived_se(floats([-effect, 0, intercept]) * swing / top_rate**2)
        fields |= with_limits("amplitude", effect * swing / top_rate, se, freedom)
        fields["amplitude_lower"] = max(fields["amplitude_lower"], 0.0)
    return Findings(fields, warnings, notes)
