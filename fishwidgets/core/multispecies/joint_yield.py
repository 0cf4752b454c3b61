"""Pope's yield surface for two interacting species."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import Caution
from ..results import Result, table
from ..terms import Term

A = Term(
    "a",
    "a",
    "",
    "Biomass of species P when neither species is fished.",
    above=0,
    words="Unfished stock of P,",
)
B = Term(
    "b",
    "b",
    "",
    "Biomass that P loses for each unit of its own F.",
    above=0,
    words="P's loss to its own fishing,",
)
C1 = Term(
    "c1",
    "c₁",
    "",
    "Biomass that P gains (or loses, if negative) per unit of F on Q.",
    words="P's gain from fishing Q,",
)
D = Term(
    "d",
    "d",
    "",
    "Biomass of species Q when neither species is fished.",
    above=0,
    words="Unfished stock of Q,",
)
E = Term(
    "e",
    "e",
    "",
    "Biomass that Q loses for each unit of its own F.",
    above=0,
    words="Q's loss to its own fishing,",
)
C2 = Term(
    "c2",
    "c₂",
    "",
    "Biomass that Q gains (or loses, if negative) per unit of F on P.",
    words="Q's gain from fishing P,",
)
F_P = terms.F.but(name="f_p", label="Fishing on species P", help="Fishing mortality of species P.")
F_Q = terms.F.but(name="f_q", label="Fishing on species Q", help="Fishing mortality of species Q.")
F_RATIO = Term(
    "f_ratio",
    "Fishing on Q over that on P",
    "",
    "F on Q over F on P, as one gear fixes it. Blank takes the ratio of the F entered, or 1.",
    at_least=0,
    span=(0, 4),
)
MSY = terms.MSY.but(help="The highest total yield of the two species.")
F_P_MSY = Term("f_p_msy", "Best F on P", "/yr", "F on species P at the system's MSY.")
F_Q_MSY = Term("f_q_msy", "Best F on Q", "/yr", "F on species Q at the system's MSY.")
RATIO_MSY = Term(
    "ratio_msy", "Top yield at this ratio", "{catch}", "Highest yield at the fixed ratio."
)
RATIO_F_P = Term(
    "ratio_f_p", "Best F on P at this ratio", "/yr", "F on P at the top of the ratio's curve."
)
YIELD_P = Term("yield_p", "Yield of P", "{catch}", "Yield of species P at the F entered.")
YIELD_Q = Term("yield_q", "Yield of Q", "{catch}", "Yield of species Q at the F entered.")
YIELD_TOTAL = Term("yield_total", "Total yield", "{catch}", "Yield of both at the F entered.")


class Surface(NamedTuple):
    a: float
    b: float
    c1: float
    d: float
    e: float
    c2: float

    def biomass(self, f_p: ArrayLike, f_q: ArrayLike) -> Floats:
        """Yield over F, for P and for Q. Below zero the equation has no meaning."""
        p, q = floats(f_p), floats(f_q)
        return np.array([self.a - self.b * p + self.c1 * q, self.d - self.e * q + self.c2 * p])

    def lost_species(self, f_p: float, f_q: float) -> str:
        gone = self.biomass(f_p, f_q) < -1e-9 * (self.a + self.d)
        return " and ".join(name for name, is_gone in zip("PQ", gone, strict=True) if is_gone)

    def yields(self, f_p: ArrayLike, f_q: ArrayLike) -> Floats:
        """Of P and of Q; NaN where either species is fished out."""
        biomass = self.biomass(f_p, f_q)
        alive = (biomass >= -1e-9 * (self.a + self.d)).all(axis=0)
        return np.where(alive, biomass.clip(min=0) * np.broadcast_arrays(f_p, f_q), np.nan)

    def top(self) -> tuple[float, float] | None:
        """The highest point with no negative F; None if yield rises without limit."""
        a, b, c1, d, e, c2 = self
        c = c1 + c2
        determinant = 4 * b * e - c * c
        if determinant > 1e-12 * b * e:
            f_p, f_q = (2 * e * a + c * d) / determinant, (2 * b * d + c * a) / determinant
            if min(f_p, f_q) >= 0:
                return f_p, f_q
        elif c > 0:
            return None
        return (a / (2 * b), 0.0) if a * a / b >= d * d / e else (0.0, d / (2 * e))

    def top_at_ratio(self, ratio: float) -> float | None:
        """F on P at the vertex of the parabola along F_Q = ratio × F_P."""
        bend = self.b + self.e * ratio**2 - (self.c1 + self.c2) * ratio
        return (self.a + self.d * ratio) / (2 * bend) if bend > 1e-12 * self.b else None


@dataclass(frozen=True)
class JointYield(Result):
    """`reach` is an F on either species that takes in every point of interest."""

    suspects: ClassVar[str] = "the coefficients"

    msy: Annotated[float | None, MSY]
    f_p_msy: Annotated[float | None, F_P_MSY]
    f_q_msy: Annotated[float | None, F_Q_MSY]
    f_ratio: Annotated[float, F_RATIO]
    ratio_msy: Annotated[float | None, RATIO_MSY]
    ratio_f_p: Annotated[float | None, RATIO_F_P]
    yield_p: Annotated[float | None, YIELD_P]
    yield_q: Annotated[float | None, YIELD_Q]
    yield_total: Annotated[float | None, YIELD_TOTAL]
    surface: Surface
    reach: float

    def along_ratio(self, points: int) -> tuple[Floats, Floats]:
        """F on P, and the yields of P and Q."""
        f_p = np.linspace(0, self.reach, points)
        return f_p, self.surface.yields(f_p, self.f_ratio * f_p)

    @table("Yield along the fixed ratio")
    def curve(self) -> pd.DataFrame:
        f_p, (p, q) = self.along_ratio(51)
        columns = {"f_p": f_p, "f_q": self.f_ratio * f_p, "yield_p": p, "yield_q": q}
        return pd.DataFrame(columns | {"yield_total": p + q}).dropna()


def two_species_yield(
    *,
    a: float,
    b: float,
    c1: float,
    d: float,
    e: float,
    c2: float,
    f_p: float | None = None,
    f_q: float | None = None,
    f_ratio: float | None = None,
) -> JointYield:
    """The joint MSY of species P and Q, and the best yield when F_Q / F_P is fixed at `f_ratio`.

    Y_P = a F_P − b F_P² + c1 F_P F_Q and Y_Q = d F_Q − e F_Q² + c2 F_P F_Q, with F per year and
    yields in the unit of `a` and `d`, the unfished biomasses of P and Q. `b` and `e` are the biomass
    that each loses per unit of its own F, and `c1` and `c2` what each gains per unit of F on the
    other. With `f_p` and `f_q`, per year, the yields at that point are given too.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 12 and program FB 30; after Pope 1979.
    """
    surface = Surface(A.check(a), B.check(b), C1.check(c1), D.check(d), E.check(e), C2.check(c2))
    f_p, f_q = F_P.check_optional(f_p), F_Q.check_optional(f_q)
    ratio = F_RATIO.check_optional(f_ratio)
    if ratio is None:
        ratio = f_q / f_p if f_p and f_q is not None else 1.0
    warnings: list[str] = []
    notes: list[str] = []
    absent: dict[str, str] = {}

    top = surface.top()
    if top is None:
        warnings.append(
            Caution(
                "no_maximum",
                f"This system has no maximum: c₁ + c₂ ({surface.c1 + surface.c2:g}) is not below "
                f"2√(b e) ({2 * (surface.b * surface.e) ** 0.5:.4g}), so the equation's yield rises "
                "without limit as both species are fished harder. No real stocks do that.",
            )
        )
    elif lost := surface.lost_species(*top):
        warnings.append(
            Caution(
                "species_lost",
                f"This system has no maximum with both species present: the equation peaks at F "
                f"{top[0]:.3g} on P and {top[1]:.3g} on Q, where the biomass of {lost} is negative.",
            )
        )
        top = None
    if top is None:
        absent |= dict.fromkeys(("msy", "f_p_msy", "f_q_msy"), str(warnings[0]))
    elif not all(top):
        warnings.append(
            Caution(
                "best_on_edge",
                f"The best yield lies on the edge, with {'Q' if top[0] else 'P'} not fished at all: "
                "fishing it costs the other species more than it brings.",
            )
        )

    vertex, no_vertex = surface.top_at_ratio(ratio), ""
    if vertex is None:
        no_vertex = "Yield rises without limit."
    elif lost := surface.lost_species(vertex, ratio * vertex):
        vertex, no_vertex = None, f"{lost} is fished out before total yield peaks."
    if no_vertex:
        absent |= dict.fromkeys(("ratio_msy", "ratio_f_p"), no_vertex)

    present = None
    if f_p is not None and f_q is not None:
        if lost := surface.lost_species(f_p, f_q):
            reason = f"At the F entered, {lost} is fished out and the equation no longer holds."
            absent |= dict.fromkeys(("yield_p", "yield_q", "yield_total"), reason)
        else:
            present = surface.yields(f_p, f_q).tolist()
    elif f_p is not None or f_q is not None:
        notes.append("The yields at a point need both F on P (f_p) and F on Q (f_q).")

    alone = (surface.a / surface.b, surface.d / surface.e)
    farthest = max(*alone, *(1.6 * f for f in top or ()), f_p or 0, f_q or 0)
    return JointYield(
        msy=None if top is None else float(surface.yields(*top).sum()),
        f_p_msy=None if top is None else top[0],
        f_q_msy=None if top is None else top[1],
        f_ratio=ratio,
        ratio_msy=None if vertex is None else float(surface.yields(vertex, ratio * vertex).sum()),
        ratio_f_p=vertex,
        yield_p=present[0] if present else None,
        yield_q=present[1] if present else None,
        yield_total=sum(present) if present else None,
        surface=surface,
        # In steps of √2, so that a plot's axes seldom move.
        reach=float(2 ** (np.ceil(2 * np.log2(1.2 * farthest)) / 2)),
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )
