"""The equilibrium behind length-based SPR: growth groups passing through length classes."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from .. import glossary as terms
from ..arrays import Floats, floats
from ..errors import InputError
from ..lengths import CLASS_WIDTH
from ..terms import Term

L50 = Term("l50", "Maturity L50", "{length}", "Length at which half the fish are mature.", above=0)
L95 = Term("l95", "Maturity L95", "{length}", "Length at which 95% are mature.", above=0)
SL50 = Term(
    "sl50", "SL50", "{length}", "Length at which half are kept.", at_least=0, words="Half kept at"
)
SL95 = Term(
    "sl95", "SL95", "{length}", "Length at which 95% are kept.", above=0, words="95% kept at"
)
F_OVER_M = Term(
    "f_over_m",
    "F/M",
    "",
    "Fishing over natural mortality, for fully selected fish.",
    at_least=0,
    words="Fishing pressure",
)
CV_LINF = Term(
    "cv_linf",
    "Spread of L∞ (CV)",
    "",
    "How much L∞ varies from fish to fish: its standard deviation over its mean.",
    at_least=0,
    at_most=0.4,
    span=(0.02, 0.25),
)

_DEVIATIONS = np.linspace(-2, 2, 13)[:, None]
_MOST_CLASSES = 5000


class GrowthGroups:
    """A stock's life history on classes of `class_width`, one of which starts at `class_limit`.

    Build it once to try many values of F/M and selection. Each method takes numbers, or arrays
    that broadcast together.
    """

    def __init__(
        self,
        *,
        linf: float,
        m_over_k: float,
        l50: float,
        l95: float,
        class_width: float,
        class_limit: float = 0.0,
        cv_linf: float = 0.1,
    ) -> None:
        self.linf, self.m_over_k = terms.LINF.check(linf), terms.M_OVER_K.check(m_over_k)
        self.l50, self.l95 = check_ogive(L50, l50, L95, l95)
        if self.l50 >= self.linf:
            raise InputError(
                f"{L50.mention} is {l50:g}, but must be below L∞ ({linf:g}), or most fish would "
                "never mature. Check that both are in the same unit."
            )
        scale = 1 + CV_LINF.check(cv_linf) * _DEVIATIONS
        group_linf, width = self.linf * scale, CLASS_WIDTH.check(class_width)
        self.longest = float(group_linf.max())
        if not 4 <= self.longest / width <= _MOST_CLASSES:
            raise InputError(
                f"L∞ (linf) is {linf:g} and classes are {width:g} wide, but from 4 to "
                f"{_MOST_CLASSES} classes must span the lengths. Check that L∞ is in the unit of "
                "the data, or change the class width."
            )
        offset = round(class_limit / width, 9) % 1 or 1.0
        steps = np.arange(math.ceil(self.longest / width - offset - 1e-9) + 1)
        self.limits = np.append(0, width * (offset + steps))
        self.mid = (self.limits[:-1] + self.limits[1:]) / 2

        to_grow = np.maximum(group_linf - self.limits, 0)
        self._left = np.divide(
            to_grow[:, 1:],
            to_grow[:, :-1],
            out=np.zeros_like(to_grow[:, 1:]),
            where=to_grow[:, 1:] > 0,
        )
        self._recruits = np.exp(-(_DEVIATIONS**2) / 2)
        self._fecundity = ogive(self.mid / scale, l50, l95) * (self.mid / self.linf) ** 3
        self._unfished_eggs = float((self._numbers(0.0, self.mid) * self._fecundity).sum())

    def catch_shares(self, f_over_m: ArrayLike, sl50: ArrayLike, sl95: ArrayLike) -> Floats:
        """The share of the catch in each class, along the last axis."""
        selection = self._selection(sl50, sl95)
        catch = self._numbers(f_over_m, selection).sum(axis=-2) * selection
        return catch / catch.sum(axis=-1, keepdims=True)

    def spr(self, f_over_m: ArrayLike, sl50: ArrayLike, sl95: ArrayLike) -> Floats:
        numbers = self._numbers(f_over_m, self._selection(sl50, sl95))
        return (numbers * self._fecundity).sum(axis=(-2, -1)) / self._unfished_eggs

    def _selection(self, sl50: ArrayLike, sl95: ArrayLike) -> Floats:
        return ogive(self.mid, floats(sl50)[..., None], floats(sl95)[..., None])

    def _numbers(self, f_over_m: ArrayLike, selection: Floats) -> Floats:
        """Growth group x class."""
        z_over_k = (self.m_over_k * (1 + floats(f_over_m)[..., None] * selection))[..., None, :]
        leaving = np.cumprod(self._left**z_over_k, axis=-1)
        return -np.diff(leaving, axis=-1, prepend=1.0) * self._recruits / z_over_k


def ogive(length: ArrayLike, half: ArrayLike, most: ArrayLike) -> Floats:
    """The logistic curve that is 0.5 at length `half` and 0.95 at `most`."""
    return floats(expit(ogive_logit(length, half, most)))


def ogive_logit(length: ArrayLike, half: ArrayLike, most: ArrayLike) -> Floats:
    steepness = np.log(19) / (floats(most) - floats(half))
    return steepness * (floats(length) - floats(half))


def check_ogive(lower: Term, half: float, upper: Term, most: float) -> tuple[float, float]:
    half, most = lower.check(half), upper.check(most)
    if most <= half:
        raise InputError(
            f"{upper.mention} is {most:g}, but must be above {lower.mention}, {half:g}."
        )
    return half, most


def spawning_potential(
    *,
    linf: float,
    m_over_k: float,
    l50: float,
    l95: float,
    f_over_m: float,
    sl50: float,
    sl95: float,
    cv_linf: float = 0.1,
    class_width: float | None = None,
) -> float:
    """SPR for a given F/M and logistic selection. Lengths share one unit.

    `linf` is the asymptotic length, `l50` and `l95` are the lengths of maturity, and `sl50` and
    `sl95` those of selection. Classes are L∞/100 wide unless `class_width` is given. The ratios
    `m_over_k` (M/K), `f_over_m` (F/M) and `cv_linf` (the SD of L∞ over its mean) have no unit.

    Hordyk and others 2016.
    """
    width = terms.LINF.check(linf) / 100 if class_width is None else class_width
    groups = GrowthGroups(
        linf=linf, m_over_k=m_over_k, l50=l50, l95=l95, class_width=width, cv_linf=cv_linf
    )
    return float(groups.spr(F_OVER_M.check(f_over_m), *check_ogive(SL50, sl50, SL95, sl95)))
