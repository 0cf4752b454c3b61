"""Box models: the biomass of trophic groups, and the yearly flows between them."""

from dataclasses import dataclass
from difflib import get_close_matches
from itertools import combinations
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..results import Result, table
from ..tables import column, optional_column, with_columns
from ..terms import Term

GROUP = Term("group", "Group", help="Name of a trophic group.")
PREDATOR = Term("predator", "Predator", help="The group that eats.")
PREY = Term("prey", "Prey", help="The group, or other food, that is eaten.")
M = terms.M.but(above=None, at_least=0, at_most=1000)
BIOMASS = Term("biomass", "Biomass", "{catch}", "Mean standing stock.", above=0)
DIET = Term("diet", "Diet", "", "Share of this prey in the predator's food.", at_least=0)
RATION = Term(
    "assumed_ration",
    "Assumed ration",
    "%/day",
    "Assumed daily food, as a share of body weight. It fills in flows from unmeasured foods.",
    above=0,
    at_most=500,
    span=(1, 10),
)
TOTAL_BIOMASS = Term("total_biomass", "Biomass", "{catch}", "Of the groups whose biomass is known.")
TOTAL_CATCH = Term("total_catch", "Catch", "{catch}", "Yearly catch of all groups.")
TOTAL_LOSS = Term("total_loss", "Natural loss", "{catch}", "Yearly M × biomass, where known.")

USUAL_RATION, USUAL_CONVERSION = (3, 6), (5, 25)
MOST_BOXES = 40


@dataclass(frozen=True)
class FoodWeb(Result):
    """Matrices have a row per prey and a column per predator. NaN is a value that is not known.

    `ration` (per day) and `conversion` are percentages.
    """

    suspects: ClassVar[str] = "each group's catch, F and M"

    total_biomass: Annotated[float, TOTAL_BIOMASS]
    total_catch: Annotated[float, TOTAL_CATCH]
    total_loss: Annotated[float, TOTAL_LOSS]
    names: tuple[str, ...]
    biomass: Floats
    catch: Floats
    loss: Floats
    consumption: Floats
    ration: Floats
    conversion: Floats
    eats: Mask
    flow: Floats
    assumed: Mask
    diet: Floats

    @property
    def levels(self) -> NDArray[np.int_]:
        return trophic_levels(self.eats)

    @table("Groups")
    def groups(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "group": self.names,
                "biomass": self.biomass,
                "catch": self.catch,
                "predation_loss": self.loss,
                "total_outflow": self.catch + self.loss,
                "consumption": self.consumption,
                "ration_percent": self.ration,
                "conversion_percent": self.conversion,
                "assumed": self.assumed.any(axis=0),
            }
        )

    @table("Yearly flows")
    def flows(self) -> pd.DataFrame | None:
        prey, predator = np.nonzero(self.eats)
        frame = pd.DataFrame(
            {
                "prey": [self.names[i] for i in prey],
                "predator": [self.names[i] for i in predator],
                "flow": self.flow[self.eats],
                "diet": self.diet[self.eats],
                "assumed": self.assumed[self.eats],
            }
        )
        return frame if len(frame) else None

    @table("Diet overlap")
    def overlap(self) -> pd.DataFrame | None:
        known = np.flatnonzero(self.diet.sum(axis=0) > 0)
        rows = [
            (self.names[i], self.names[j], diet_overlap(self.diet[:, i], self.diet[:, j]))
            for i, j in combinations(known, 2)
        ]
        return pd.DataFrame(rows, columns=["group", "other", "overlap"]) if rows else None


def trophic_levels(eats: Mask) -> NDArray[np.int_]:
    """From 0: one above the highest prey, but for prey that in turn feed on the group."""
    feeds = eats.copy()
    for via in range(len(feeds)):
        feeds |= np.outer(feeds[:, via], feeds[via])
    below = feeds & ~feeds.T
    levels = np.zeros(len(feeds), dtype=int)
    for _ in feeds:
        levels = np.where(below, levels[:, None] + 1, 0).max(axis=0)
    return levels


def diet_overlap(first: ArrayLike, second: ArrayLike) -> float:
    """From 0 (no food in common) to 1, for amounts of the same foods.

    `first` and `second` are two diets: the amount of each food, in the same order and any unit.
    """
    p, q = floats(first), floats(second)
    if p.shape != q.shape or not all((diet >= 0).all() and diet.any() for diet in (p, q)):
        raise InputError("Both diets need an amount, zero or more, of each food, and some food.")
    return float(np.minimum(p / p.sum(), q / q.sum()).sum())


def box_model(
    data: pd.DataFrame, *, links: pd.DataFrame | None = None, assumed_ration: float | None = None
) -> FoodWeb:
    """Biomass Y/F and predation loss M B of each group, shared among predators by their biomass.

    `data` has `group`, yearly `catch`, `f` and `m` (per year), and may have `biomass` in the unit
    of the catch; NaN is unknown. `links` has `predator`, `prey` and, if known, the prey's share of
    the `diet`. A prey that is not a group is an unmeasured food; `assumed_ration` (% of body weight
    a day) fills in the flows from those.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 12.
    """
    data = with_columns(data, "data", "group", "catch", "f", "m")
    if links is not None:
        links = with_columns(links, "links", "predator", "prey")
    assumed_ration = RATION.check_optional(assumed_ration)
    names = _texts(data, GROUP)
    keys = [_key(name) for name in names]
    if repeated := [name for i, name in enumerate(names) if keys[i] in keys[:i]]:
        raise InputError(f"The group {listed(repeated)} is given twice. Keep one row.")
    biomass, catch, m, warnings = _standing_stock(data, names)
    names, eats, stated_diet, doubts = _web(links, names)
    foods = (0, len(names) - len(biomass))
    biomass, m = (np.pad(values, foods, constant_values=np.nan) for values in (biomass, m))
    catch = np.pad(catch, foods)

    loss = m * biomass
    weights = np.where(eats, np.where(eats.sum(axis=1, keepdims=True) == 1, 1, biomass), 0)
    flow = np.where(eats, loss[:, None] * _shares(weights.T).T, 0)
    diet = _diets(stated_diet, flow, eats)
    assumed = np.zeros_like(eats)
    if assumed_ration is not None:
        unmeasured = eats & np.isnan(loss)[:, None]
        need = assumed_ration / 100 * 365 * biomass - np.where(unmeasured, 0, flow).sum(axis=0)
        split = _shares(np.where(unmeasured, np.nan_to_num(stated_diet, nan=1), 0))
        assumed = unmeasured & (need >= 0) & np.isfinite(split)
        flow = np.where(assumed, need * split, flow)
        if (sated := unmeasured.any(axis=0) & (need < 0)).any():
            warnings.append(
                Caution(
                    "ration_exceeded",
                    f"The measured prey of {_named(names, sated)} already exceed the assumed ration, "
                    "so their other food stays unknown.",
                )
            )

    consumption = np.where(flow.sum(axis=0) > 0, flow.sum(axis=0), np.nan)
    ration, conversion = 100 * consumption / biomass / 365, 100 * (catch + loss) / consumption
    return FoodWeb(
        total_biomass=np.nansum(biomass),
        total_catch=catch.sum(),
        total_loss=np.nansum(loss),
        names=tuple(names),
        biomass=biomass,
        catch=catch,
        loss=loss,
        consumption=consumption,
        ration=ration,
        conversion=conversion,
        eats=eats,
        flow=flow,
        assumed=assumed,
        diet=diet,
        warnings=(*warnings, *doubts, *_cautions(names, ration, conversion)),
    )


def _key(name: str) -> str:
    return " ".join(name.casefold().replace("_", " ").split())


def _named(names: list[str], chosen: ArrayLike) -> str:
    return listed(names[i] for i in np.flatnonzero(chosen))


def _texts(data: pd.DataFrame, term: Term) -> list[str]:
    if term.name not in data.columns:
        raise InputError(f"The table has no column {term.name!r}.")
    texts = ["" if pd.isna(cell) else str(cell).strip() for cell in data[term.name]]
    if "" in texts:
        raise InputError(f"The {term.name} in data row {texts.index('') + 1} has no name.")
    return texts


def _shares(amounts: Floats) -> Floats:
    """Each column over its sum; NaN if that is zero or unknown."""
    totals = amounts.sum(axis=0)
    return amounts / np.where(totals > 0, totals, np.nan)


def _standing_stock(
    data: pd.DataFrame, names: list[str]
) -> tuple[Floats, Floats, Floats, list[str]]:
    catch, f, m = (column(data, term, gaps=True) for term in (terms.CATCH, terms.F, M))
    stated = optional_column(data, BIOMASS)
    if (clash := ((catch > 0) & (f == 0)) | ((catch == 0) & (f > 0))).any():
        raise InputError(
            f"Of catch and F, one is zero and the other is not for {_named(names, clash)}, so "
            "catch / F is no biomass. For an unfished group, leave both blank and give its biomass."
        )
    from_catch = catch / np.where(f > 0, f, np.nan)
    biomass = np.where(np.isnan(stated), from_catch, stated)
    if np.isnan(biomass).all():
        raise InputError("No group has a biomass. Give a catch and F, or a biomass, for some.")
    warnings: list[str] = []
    if (differs := np.abs(from_catch / stated - 1) > 0.05).any():
        warnings.append(
            Caution(
                "biomass_conflict",
                f"The biomass given for {_named(names, differs)} is used, but differs from catch / F.",
            )
        )
    if (unknown := np.isnan(biomass * m)).any():
        warnings.append(
            Caution(
                "unknown_flows",
                f"Biomass or M is unknown for {_named(names, unknown)}, and so are the flows that "
                "depend on it. The totals leave out what is unknown.",
            )
        )
    return biomass, np.nan_to_num(np.where(np.isnan(catch), f * biomass, catch)), m, warnings


def _web(
    links: pd.DataFrame | None, groups: list[str]
) -> tuple[list[str], Mask, Floats, list[str]]:
    """The groups followed by the other foods; who eats whom; the diets as stated; warnings."""
    predators, prey = ([], []) if links is None else (_texts(links, PREDATOR), _texts(links, PREY))
    known = [_key(name) for name in groups]
    if strangers := dict.fromkeys(name for name in predators if _key(name) not in known):
        raise InputError(
            f"The links name predators that are not among the groups: {listed(strangers)}. Correct "
            "the table of who eats whom, or add those groups."
        )
    foods = {_key(name): name for name in prey if _key(name) not in known}
    names, keys = [*groups, *foods.values()], [*known, *foods]
    if len(names) > MOST_BOXES:
        raise InputError(f"There are {len(names)} groups and foods. Pool them to {MOST_BOXES}.")
    eats, diet = np.zeros((len(names),) * 2, dtype=bool), np.zeros((len(names),) * 2)
    amounts = [] if links is None else optional_column(links, DIET).tolist()
    for eater, eaten, amount in zip(predators, prey, amounts, strict=True):
        cell = keys.index(_key(eaten)), keys.index(_key(eater))
        if eats[cell]:
            raise InputError(f"The link from {eaten} to {eater} is given twice. Keep one row.")
        eats[cell], diet[cell] = True, amount
    if (partial := np.isnan(diet).any(axis=0) & (eats & ~np.isnan(diet)).any(axis=0)).any():
        raise InputError(
            f"The diet of {_named(names, partial)} has shares for some prey only. Give a share for "
            "each of its prey, or for none."
        )
    warnings: list[str] = [
        Caution(
            "misspelt_prey",
            f"The prey {name} is not a group and counts as an unmeasured food. Did you mean {close[0]}?",
        )
        for key, name in foods.items()
        if (close := get_close_matches(key, known, n=1, cutoff=0.85))
    ]
    return names, eats, diet, warnings


def _diets(stated: Floats, flow: Floats, eats: Mask) -> Floats:
    """As stated; failing that, all of a sole prey, or in proportion to the measured flows."""
    inferred = np.where(eats.sum(axis=0) == 1, eats, flow)
    return _shares(np.where(np.isnan(stated).any(axis=0), inferred, stated))


def _cautions(names: list[str], ration: Floats, conversion: Floats) -> list[str]:
    cautions: list[str] = []
    if (impossible := conversion > 100).any():
        cautions.append(
            Caution(
                "impossible_box",
                f"More leaves than enters the box of {_named(names, impossible)}, which is impossible. "
                "Some of its food is missing, or a mortality is wrong.",
            )
        )
    for code, what, values, (low, high) in (
        ("unusual_ration", "Daily ration", ration, USUAL_RATION),
        ("unusual_conversion", "Food conversion", conversion, USUAL_CONVERSION),
    ):
        odd = np.flatnonzero((values < low - 1e-9) | (values > high + 1e-9))
        if odd.size:
            groups = listed(f"{names[i]} ({values[i]:.3g}%)" for i in odd)
            cautions.append(
                Caution(code, f"{what} is outside the usual {low} to {high}% for {groups}.")
            )
    return cautions
