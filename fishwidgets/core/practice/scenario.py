"""What one may choose about a practice stock, and what its seed then draws."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

import numpy as np

from .. import glossary as terms
from ..arrays import Floats
from ..errors import InputError
from ..terms import Term, check_choice
from .biology import Gear, LifeHistory
from .chance import rounded, stream

YEARS = range(1985, 2025)


class Kind(NamedTuple):
    """The ranges from which L∞ (cm) and K (per year) are drawn."""

    label: str
    linf: tuple[float, float]
    k: tuple[float, float]


class History(NamedTuple):
    """F over Fmsy in some years, joined by straight lines. From `present_from` on, it is today's F.

    Today's F over Fmsy is drawn from the range `present`.
    """

    label: str
    course: dict[int, float]
    present_from: int
    present: tuple[float, float]


LIFE_HISTORIES = {
    "medium": Kind("Middling, like a bream", (40, 80), (0.25, 0.45)),
    "short": Kind("Small and short-lived, like a sardine", (16, 28), (0.7, 1.1)),
    "long": Kind("Large and long-lived, like a grouper", (80, 130), (0.1, 0.16)),
}
FISHING = {
    "managed": History(
        "Overfished, cut back, then steady",
        {1985: 0.6, 1993: 1.9, 1999: 1.9, 2001: 0.4, 2009: 0.4},
        2012,
        (0.7, 1.8),
    ),
    "steady": History("The same in every year", {}, 1985, (0.7, 1.8)),
    "rising": History("Harder every year", {1985: 0.1}, 2024, (1.6, 2.4)),
    "cut": History(
        "Overfished until two years ago", {1985: 0.1, 2005: 2, 2022: 2}, 2023, (0.4, 0.8)
    ),
}
TROUBLES = {
    "dome": ("Dome-shaped selection", "Large fish get away: half of those at 0.7 L∞."),
    "uneven_recruitment": ("Uneven recruitment", "Year classes are often twice or half the usual."),
    "ageing_error": ("Ageing error", "Ages are misread, with a standard deviation of 20%."),
    "creep": ("Creeping catchability", "A day's fishing takes 3% more every year."),
}

SEED = Term("seed", "Stock number", at_least=0, at_most=1e15, whole=True)
SAMPLE_SIZE = Term("sample_size", "Fish measured", at_least=20, at_most=200_000, whole=True)
# What may be given in place of the seed's draw.
GIVEN = {
    "linf": terms.LINF.but(unit="cm", above=None, at_least=5, at_most=500),
    "k": terms.K.but(above=None, at_least=0.05, at_most=2),
    "m": terms.M.but(above=None, at_least=0.05, at_most=3),
    "f": terms.F.but(at_least=0.01, at_most=5),
}


@dataclass(frozen=True)
class Scenario:
    """The arguments of `fishwidgets.practice`, checked."""

    seed: int
    life_history: str = "medium"
    fishing: str = "managed"
    sample_size: int = 3000
    dome: bool = False
    uneven_recruitment: bool = False
    ageing_error: bool = False
    creep: bool = False
    linf: float | None = None
    k: float | None = None
    m: float | None = None
    f: float | None = None

    def __post_init__(self) -> None:
        check_choice("life_history", self.life_history, *LIFE_HISTORIES)
        check_choice("fishing", self.fishing, *FISHING)
        for name in TROUBLES:
            if getattr(self, name) not in (True, False):
                raise InputError(f"{name} is {getattr(self, name)!r}, but must be true or false.")
        checked: dict[str, Any] = {name: bool(getattr(self, name)) for name in TROUBLES}
        checked |= {t.name: int(t.check(getattr(self, t.name))) for t in (SEED, SAMPLE_SIZE)}
        checked |= {name: term.check_optional(getattr(self, name)) for name, term in GIVEN.items()}
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @classmethod
    def of(cls, options: dict[str, Any]) -> Self:
        for name in options:
            check_choice("An option of a practice stock", name, *(f.name for f in fields(cls)))
        SEED.check(options.get("seed"))
        return cls(**options)

    def _draw(self, name: str, low: float, high: float) -> float:
        return float(low + (high - low) * stream(self.seed, name).random())

    def life(self) -> LifeHistory:
        kind = LIFE_HISTORIES[self.life_history]
        linf = self.linf or round(self._draw("linf", *kind.linf), 1)
        k = self.k or round(self._draw("k", *kind.k), 3)
        b, l50 = round(self._draw("b", 2.85, 3.2), 2), linf * self._draw("l50", 0.5, 0.62)
        # Whatever b is, a fish of half L∞ weighs what one of an ordinary build would.
        a = self._draw("build", 0.008, 0.016) * (linf / 2) ** (3 - b)
        return LifeHistory(
            linf=linf,
            k=k,
            t0=round(-self._draw("t0", 0.03, 0.1) / k, 2),
            m=self.m or round(k * self._draw("m", 1.35, 1.65), 2),
            a=rounded(a, 3),
            b=b,
            l50=round(l50, 1),
            l95=round(l50 * self._draw("l95", 1.12, 1.22), 1),
            steepness=round(self._draw("steepness", 0.62, 0.74), 2),
        )

    def gear(self, linf: float, dome: bool) -> Gear:
        sl50 = linf * self._draw("sl50", 0.28, 0.36)
        escape = (round(0.7 * linf, 1), round(0.9 * linf, 1)) if dome else None
        return Gear(round(sl50, 1), round(1.25 * sl50, 1), escape)

    def yearly_f(self, f_msy: float) -> Floats:
        history = FISHING[self.fishing]
        present = self.f or max(round(f_msy * self._draw("f", *history.present), 2), 0.01)
        course = {year: f_msy * times for year, times in history.course.items()}
        course[history.present_from] = present
        return np.interp(YEARS, list(course), list(course.values()))

    def year_class_strength(self) -> Floats:
        """1 on average."""
        sd = 0.7 if self.uneven_recruitment else 0.05
        return np.exp(sd * stream(self.seed, "recruits").standard_normal(len(YEARS)) - sd**2 / 2)

    def rough_msy(self) -> float:
        """Tonnes. It sets the size of the stock."""
        return 10 ** self._draw("size", 2.7, 3.9)

    @property
    def ageing_cv(self) -> float:
        return 0.2 if self.ageing_error else 0.0

    @property
    def yearly_creep(self) -> float:
        return 0.03 if self.creep else 0.0
