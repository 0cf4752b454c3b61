"""Fitting F/M and selection to one length composition."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import scipy
from scipy.special import chdtri, kl_div

from ..arrays import Floats, floats
from ..doubt import Caution, codes
from ..errors import InputError
from ..least_squares import fit_at
from ..regression import band_about, confidence_limits
from .length_based_spr_model import GrowthGroups

HIGHEST_F_OVER_M = 30.0
# F/M, then SL50 and SL95 - SL50 as fractions of L∞.
_LOWEST, _HIGHEST = floats([0, 0, 0.002]), floats([HIGHEST_F_OVER_M, 1, 0.6])
_STEP = 1e-7
_FEWEST_CLASSES = 5
_AT_A_BOUND = {"no_ascending_limb", "knife_edge", "no_fishing_seen"}
ESTIMATES = ("spr", "f_over_m", "sl50", "sl95")


@dataclass(frozen=True, eq=False)
class CompositionFit:
    """`values` has the ESTIMATES with their `_se`, `_lower` and `_upper`, as far as they exist.

    If there are none, `failure` says why. `shares` is the fitted catch in the model's classes.
    `covariance` is that of F/M, SL50 and SL95; a fit that ran to a bound has none.
    """

    values: dict[str, float] = field(default_factory=dict)
    shares: Floats | None = None
    failure: str = ""
    cautions: tuple[str, ...] = ()
    covariance: Floats | None = None
    degrees_of_freedom: float = np.inf

    def band(
        self, curve: Callable[[Floats, Floats, Floats], Floats]
    ) -> tuple[Floats, Floats] | None:
        """95% limits by the delta method. `curve` has a row for each F/M, SL50 and SL95."""
        if self.covariance is None:
            return None
        best = floats([self.values[name] for name in ESTIMATES[1:]])
        steps = _STEP * best
        heights = curve(*np.vstack([best, best + np.diag(steps)]).T)
        slopes = (heights[1:] - heights[0]) / steps[:, None]
        return band_about(heights[0], slopes, self.covariance, self.degrees_of_freedom)


def fit_composition(groups: GrowthGroups, counts: Floats, raised_by: float = 1.0) -> CompositionFit:
    """Maximise the multinomial likelihood of `counts`, which are in the classes of `groups`.

    If there are fewer counts than classes, the last count is that of all the remaining classes.
    One measured fish counts for `raised_by`.
    """
    occupied = int(np.count_nonzero(counts))
    if occupied < _FEWEST_CLASSES:
        classes = "1 length class" if occupied == 1 else f"{occupied} length classes"
        raise InputError(
            f"The fish fill only {classes}, and the fit needs "
            f"at least {_FEWEST_CLASSES}. Use narrower classes, or add samples together."
        )
    observed, fish = counts / counts.sum(), float(counts.sum()) / raised_by

    def natural(x: Floats) -> tuple[Floats, Floats, Floats]:
        return x[..., 0], groups.linf * x[..., 1], groups.linf * (x[..., 1] + x[..., 2])

    def residuals(x: Floats) -> Floats:
        """Their squares add up to the deviance per fish."""
        shares = np.add.reduceat(groups.catch_shares(*natural(x)), np.arange(len(counts)), axis=-1)
        deviance = 2 * kl_div(observed, np.maximum(shares, 1e-300))
        return np.sign(observed - shares) * np.sqrt(np.maximum(deviance, 0))

    def nudged(x: Floats) -> Floats:
        return x + _STEP * np.eye(4, 3, -1)

    def slopes(values: Floats) -> Floats:
        return (values[1:] - values[0]).T / _STEP

    starts = _starts(groups, observed)
    # The shared drivers find the same fit, but take up to twice as long.
    found = scipy.optimize.least_squares(
        residuals,
        starts[(residuals(starts) ** 2).sum(axis=1).argmin()],
        lambda x: slopes(residuals(nudged(x))),
        bounds=(_LOWEST, _HIGHEST),
        x_scale=(1, 0.05, 0.05),
        ftol=1e-7,
    )
    shares = groups.catch_shares(*natural(found.x))
    if failure := _failure(found.x, bool(found.success)):
        return CompositionFit(shares=shares, failure=failure)

    near = natural(nudged(found.x))
    estimates = np.column_stack([groups.spr(*near), *near])
    values = dict(zip(ESTIMATES, estimates[0].tolist(), strict=True))
    # With unit residuals the covariance is the inverse of the information in one fish. It is
    # widened if the counts scatter more than a random sample's would, as raised counts do.
    spare = len(counts) - 3
    unit = fit_at(found.x, np.full(len(counts), np.sqrt(spare / len(counts))), found.jac)
    scattered = 2 * found.cost * fish > chdtri(occupied - 4, 0.05)
    variance = 2 * found.cost / (occupied - 4) if scattered else 1 / fish
    freedom = occupied - 4 if scattered else np.inf
    for name, gradient in zip(ESTIMATES, slopes(estimates), strict=True):
        if (se := unit.derived_se(gradient * variance**0.5)) is not None:
            lower, upper = confidence_limits(values[name], se, freedom)
            highest = 1.0 if name == "spr" else np.inf
            values[f"{name}_se"] = se
            values |= {f"{name}_lower": max(lower, 0.0), f"{name}_upper": min(upper, highest)}
    misplaced = np.abs(np.cumsum(shares)[: len(counts) - 1] - np.cumsum(observed)[:-1]).max()
    cautions, covariance = _cautions(groups, values, misplaced, fish), None
    if unit.covariance is not None and _AT_A_BOUND.isdisjoint(codes(cautions)):
        to_natural = slopes(estimates)[1:]
        covariance = variance * to_natural @ unit.covariance @ to_natural.T
    return CompositionFit(
        values, shares, cautions=cautions, covariance=covariance, degrees_of_freedom=freedom
    )


def _starts(groups: GrowthGroups, observed: Floats) -> Floats:
    lengths = groups.mid[np.searchsorted(np.cumsum(observed), [0.05, 0.2, 0.45, 0.75])]
    grid = np.meshgrid([0.3, 1.2, 4], np.minimum(lengths / groups.linf, 0.95), [0.05, 0.15])
    return np.reshape(grid, (3, -1)).T


def _failure(x: Floats, converged: bool) -> str:
    f_over_m, sl50, spread = x / _HIGHEST > 0.995
    if sl50 or spread:
        bound = "L50 at L∞" if sl50 else f"L95 above L50 by {_HIGHEST[2]:.0%} of L∞"
        return (
            f"The selection fit ran to its bound ({bound}), so these lengths cannot separate "
            "selection from fishing. Check L∞ and M/K, and that the catch is from one kind of gear."
        )
    if f_over_m:
        return (
            f"F/M ran to its bound of {HIGHEST_F_OVER_M:g}: large fish are far scarcer than this L∞ "
            "and M/K can explain. L∞ may be too high, or the gear may miss large fish."
        )
    return "" if converged else "The fit does not settle. Check L∞ and M/K against the lengths."


def _cautions(
    groups: GrowthGroups, values: dict[str, float], misplaced: float, fish: float
) -> tuple[str, ...]:
    cautions: list[str] = []
    if values["sl50"] < 0.005 * groups.linf:
        cautions.append(
            Caution(
                "no_ascending_limb",
                "The selection fit ran to its bound (L50 at zero): the lengths show no ascending limb, "
                "so selection is not estimated.",
            )
        )
    elif values["sl95"] - values["sl50"] < max(
        0.4 * np.diff(groups.limits)[-1], 0.003 * groups.linf
    ):
        cautions.append(
            Caution(
                "knife_edge",
                "The selection fit ran to its bound, a knife edge: the catch starts more abruptly than "
                "these classes can show. Check that small fish were not left out of the table.",
            )
        )
    if values["f_over_m"] < 1e-3:
        cautions.append(
            Caution(
                "no_fishing_seen",
                "F/M ran to its bound of zero: there are at least as many large fish as in an unfished "
                "stock. If there is fishing, L∞ is too low or M/K too high, and SPR is overstated.",
            )
        )
    elif values["f_over_m"] > 5:
        cautions.append(
            Caution(
                "extreme_f_over_m",
                f"F/M is {values['f_over_m']:.3g}, which few fisheries reach. Too high an L∞, or a gear "
                "that misses large fish, gives the same picture.",
            )
        )
    if "spr_se" not in values or values["spr_upper"] - values["spr_lower"] > 0.5:
        cautions.append(
            Caution(
                "not_fixed",
                "These lengths cannot fix SPR: very different values fit about as well.",
            )
        )
    # Kolmogorov's distance, against its 5% point or a gap that is plain to the eye.
    if misplaced > max(0.08, 1.36 / fish**0.5):
        cautions.append(
            Caution(
                "poor_fit",
                f"The model fits poorly: the cumulative shares differ by up to {misplaced:.0%}. A strong "
                "year class, or a wrong L∞, can do this.",
            )
        )
    if fish < 100:
        cautions.append(
            Caution(
                "few_fish", f"The counts stand for only {fish:.3g} fish; SPR needs several hundred."
            )
        )
    return tuple(cautions)
