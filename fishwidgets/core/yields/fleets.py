"""The fleets of a mixed fishery: their shares of each length class, their prices and their gear."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import log_expit

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..doubt import Caution
from ..errors import InputError
from ..glossary import LENGTH_LOWER
from ..tables import column, optional_column
from ..terms import Term
from .species import PRICE, SPECIES, Classes, names_in

FLEET = Term("fleet", "Fleet")
VARIED = Term("varied", "Varied")
SHARE = Term("share", "Share", "", "The fleet's share of the catch.", at_least=0, at_most=1)
L50 = terms.LC.but(name="l50", label="L50")
L75 = L50.but(name="l75", label="L75")
NEW_L50 = L50.but(name="new_l50", label="New L50")
NEW_L75 = L50.but(name="new_l75", label="New L75")
ONLY_FLEET = "Fleet 1"
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "varied", "", "nan"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "held"), False
)
# Lets thirds be written as 0.333.
_SHARE_TOLERANCE = 0.0015
_DOUBTFUL_RISE, _ABSURD_RISE = 3.0, 1000.0


def fleet_names(fleets: pd.DataFrame | None, relations: pd.DataFrame | None) -> list[str]:
    if fleets is not None:
        return names_in(fleets, FLEET, "fleet", unique=True)
    if relations is not None:
        return list(dict.fromkeys(names_in(relations, FLEET, "relation")))
    return [ONLY_FLEET]


def varied_fleets(fleets: pd.DataFrame | None, names: list[str]) -> Mask:
    if fleets is None or "varied" not in fleets:
        return np.ones(len(names), dtype=bool)
    answers = [str(answer).strip().lower() for answer in fleets["varied"].tolist()]
    for name, answer in zip(names, answers, strict=True):
        if answer not in _ANSWERS:
            raise InputError(f"'varied' is {answer!r} for {name}, but must be yes or no.")
    return np.array([_ANSWERS[answer] for answer in answers])


@dataclass(frozen=True, eq=False)
class Roster:
    """Who fishes what. Its arrays have a row for each fleet, and a column for each class."""

    species: list[str]
    fleets: list[str]
    classes: Classes

    def shares_and_prices(
        self, relations: pd.DataFrame | None, warnings: list[str]
    ) -> tuple[Floats, Floats]:
        """A relation holds for the classes from its length up, until the pair's next relation."""
        classes, count = self.classes, len(self.fleets)
        prices = np.tile(classes.price, (count, 1))
        if relations is None:
            if count > 1:
                raise InputError("Several fleets need a relation table, to share out the catch.")
            return np.ones_like(prices), prices
        pairs = self._pairs(relations, "relation")
        starts = np.nan_to_num(optional_column(relations, LENGTH_LOWER))
        share, price = column(relations, SHARE), optional_column(relations, PRICE)
        self._refuse_repeats(pairs, starts, "relation")
        shares = np.zeros_like(prices)
        for row in np.argsort(starts):
            species, fleet = pairs[row]
            covered = (classes.species == species) & (classes.lower >= starts[row])
            shares[fleet, covered] = share[row]
            prices[fleet, covered] = classes.price[covered] if np.isnan(price[row]) else price[row]
        total = shares.sum(axis=0)
        if (wrong := np.flatnonzero((abs(total - 1) > _SHARE_TOLERANCE) & (classes.f > 0))).size:
            i = wrong[0]
            parts = [
                f"{name} {part:g}" for name, part in zip(self.fleets, shares[:, i], strict=True)
            ]
            raise InputError(
                f"The fleets' shares of {self.class_name(i)} sum to {total[i]:g}, but must sum to 1 "
                f"({listed(parts)}). Correct the relation table."
            )
        if idle := [name for name, row in zip(self.fleets, shares, strict=True) if not row.any()]:
            warnings.append(
                Caution("idle_fleet", f"No relation gives {listed(idle)} a share of any catch.")
            )
        return shares / np.where(total > 0, total, 1), prices

    def selection_change(
        self, ogives: pd.DataFrame | None, mesh: Floats, f: Floats, warnings: list[str]
    ) -> Floats:
        """New over present retention at each class's midpoint, where the fleet has an `f`."""
        classes = self.classes
        log_ratio, known = np.zeros_like(f), f == 0
        if ogives is not None:
            pairs = self._pairs(ogives, "ogive")
            self._refuse_repeats(pairs, np.zeros(len(pairs)), "ogive")
            l50, l75 = column(ogives, L50), column(ogives, L75)
            new_l50, new_l75 = optional_column(ogives, NEW_L50), optional_column(ogives, NEW_L75)
            new_l50 = np.where(np.isnan(new_l50), l50, new_l50)
            new_l75 = np.where(np.isnan(new_l75), l75 * (new_l50 / l50), new_l75)
            for row, (species, fleet) in enumerate(pairs):
                own, pair = classes.species == species, self._pair_name(species, fleet)
                lengths = (classes.lower + classes.upper)[own] / 2
                present = _log_retained(lengths, l50[row], l75[row], pair)
                new = _log_retained(lengths / mesh[fleet], new_l50[row], new_l75[row], pair)
                log_ratio[fleet, own], known[fleet, own] = new - present, True
        unknown = zip(*np.nonzero(~known & (mesh != 1)[:, None]), strict=True)
        if names := dict.fromkeys(self._pair_name(classes.species[i], g) for g, i in unknown):
            warnings.append(
                Caution(
                    "mesh_without_ogive",
                    f"The mesh factor does nothing for {listed(names)}: there is no ogive.",
                )
            )
        log_ratio[f == 0] = 0
        self._check_rise(log_ratio, warnings)
        return np.exp(log_ratio)

    def class_name(self, i: int) -> str:
        return f"{self.species[self.classes.species[i]]} at length {self.classes.lower[i]:g}"

    def _check_rise(self, log_ratio: Floats, warnings: list[str]) -> None:
        fleet, i = divmod(int(log_ratio.argmax()), log_ratio.shape[1])
        start = (
            f"The new selection multiplies the F of {self.fleets[fleet]} on {self.class_name(i)}"
        )
        reason = "The present gear keeps too few such fish to tell how many a finer one would take."
        if log_ratio.max() > np.log(_ABSURD_RISE):
            raise InputError(f"{start} by over {_ABSURD_RISE:g}. {reason} Try a smaller change.")
        if log_ratio.max() > np.log(_DOUBTFUL_RISE):
            warnings.append(
                Caution(
                    "selection_extrapolated", f"{start} by {np.exp(log_ratio.max()):.3g}. {reason}"
                )
            )

    def _pair_name(self, species: int, fleet: int) -> str:
        return f"{self.species[species]} in {self.fleets[fleet]}"

    def _pairs(self, data: pd.DataFrame, title: str) -> list[tuple[int, int]]:
        """Each row's species and fleet. The column of a sole species or fleet may be left out."""
        positions = []
        for term, known in ((SPECIES, self.species), (FLEET, self.fleets)):
            implied = term.name not in data and len(known) == 1
            names = known * len(data) if implied else names_in(data, term, title)
            if strangers := [name for name in names if name not in known]:
                raise InputError(
                    f"The {title} table names the unknown {term.name} {strangers[0]!r}; known are "
                    f"{listed(known)}. Correct the name, add that {term.name}, or remove its rows."
                )
            positions.append([known.index(name) for name in names])
        return list(zip(*positions, strict=True))

    def _refuse_repeats(self, pairs: list[tuple[int, int]], starts: Floats, title: str) -> None:
        keys = list(zip(pairs, starts, strict=True))
        if len(set(keys)) < len(keys):
            pair, start = next(key for key in keys if keys.count(key) > 1)
            where = f" from length {start:g}" if start else ""
            raise InputError(
                f"The {title} table has {self._pair_name(*pair)}{where} twice. Keep one row."
            )


def _log_retained(lengths: Floats, l50: float, l75: float, pair: str) -> Floats:
    if l75 <= l50:
        raise InputError(
            f"An ogive of {pair} has L75 = {l75:g}, which must be above L50 ({l50:g})."
        )
    return log_expit(np.log(3) * (lengths - l50) / (l75 - l50))
