"""A policy: for each year, either an F or a quota."""

import re
from dataclasses import dataclass

import numpy as np

from .. import glossary as terms
from ..arrays import Floats, Mask, OneOrMany, listed
from ..doubt import Caution, implausible
from ..errors import InputError
from ..terms import Term

F = terms.F.but(
    at_most=20, span=(0, 1.5), help="F on fully selected ages, in the years that have no quota."
)
QUOTA = Term(
    "quota",
    "Quota",
    "{biomass}",
    "Catch to take in a year, as numbers times weight; in numbers if there are no weights.",
    at_least=0,
)
OTHER_F = F.but(name="other_f", label="Other policy's F", help="F of a second policy, to compare.")
OTHER_QUOTA = QUOTA.but(
    name="other_quota", label="Other policy's quota", help="Quota of a second policy, to compare."
)


@dataclass(frozen=True)
class Policy:
    """`amount` is a quota in the years marked `by_quota`, and an F in the others."""

    years: Floats
    by_quota: Mask
    amount: Floats

    def __str__(self) -> str:
        changes = np.flatnonzero(np.diff(self.by_quota)) + 1
        spells = []
        for spell in np.split(np.arange(len(self.years)), changes):
            first, last = self.years[spell[[0, -1]]]
            span = f"{first:g}" if first == last else f"{first:g}–{last:g}"
            spells.append(f"{'a quota' if self.by_quota[spell[0]] else 'F'} in {span}")
        return listed(spells)


def quota_mask(years: Floats, has_quota: bool, quota_years: str, name: str = "quota_years") -> Mask:
    """Which of `years` text such as "1980, 1982-1984, 1990-" names. Blank names them all."""
    text = re.sub(r"\s*[-–]\s*(?=\d)", "-", str(quota_years).strip())
    if not has_quota or not text:
        return np.full(len(years), has_quota)
    chosen = np.zeros(len(years), dtype=bool)
    for part in re.split(r"[,;\s]+", text):
        match = re.fullmatch(r"([0-9]{1,4})([-–]([0-9]{1,4})?)?", part)
        if not match or int(match[3] or match[1]) < int(match[1]):
            raise InputError(
                f"The quota years ({name}) hold {part[:20]!r}. Write years or ranges, such as "
                f"{years[0]:g}, {years[0] + 2:g}-{years[0] + 4:g}, or {years[0] + 2:g}- for all "
                "years from then on."
            )
        chosen |= (years >= int(match[1])) & (
            years <= float(match[3] or ("inf" if match[2] else part))
        )
    if not chosen.any():
        raise InputError(
            f"The quota years ({name}) are {text}, but the policy runs from {years[0]:g} to "
            f"{years[-1]:g}. Name years among those, or leave it blank for all."
        )
    return chosen


def policy(
    years: Floats,
    f: OneOrMany | None,
    quota: OneOrMany | None,
    quota_years: str,
    *,
    other: bool = False,
) -> tuple[Policy, list[str]]:
    """The checked policy, and cautions about it."""
    f_term, quota_term = (OTHER_F, OTHER_QUOTA) if other else (F, QUOTA)
    years_name = f"{quota_term.name}_years"
    by_quota = quota_mask(years, quota is not None, quota_years, years_name)
    amount = np.empty(len(years))
    cautions: list[str] = []
    if quota is not None:
        amount[by_quota] = quota_term.check_each(quota, years[by_quota], "quota year")
    if not by_quota.all():
        if f is None:
            raise InputError(
                f"There is neither an F nor a quota for {listed(years[~by_quota])}. Give "
                f"{f_term.mention} or {quota_term.mention} for every year."
            )
        amount[~by_quota] = f_term.check_each(f, years[~by_quota], "F year")
        cautions += implausible(terms.F, amount[~by_quota].max(), f_term.mention)
    elif f is not None:
        cautions.append(
            Caution(
                "f_not_used",
                f"{f_term.label} is not used, since every year has a quota. Clear "
                f"{quota_term.mention}, or name its years ({years_name}).",
            )
        )
    return Policy(years, by_quota, amount), cautions
