"""The length classes of all species in a mixed fishery, read from their two tables."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import glossary as terms
from ..arrays import Floats, listed
from ..doubt import Caution, implausible
from ..errors import InputError
from ..tables import column, optional_column
from ..terms import Term
from ..von_bertalanffy import age_at_length
from .beverton_holt import B, K
from .per_recruit import M

SPECIES = Term("species", "Species")
NUMBERS = Term("numbers", "Numbers", "", "Fish that enter the class each year.", at_least=0)
PRICE = Term("price", "Price", "", "Value of one unit of yield.", at_least=0)
RECRUITS = Term(
    "recruits", "Recruits", "", "Fish that enter the first length class each year.", above=0
)
NEEDED = (terms.LINF, K, M)
OPTIONAL = (terms.A, B, RECRUITS, terms.SURFACE_FACTOR)
ONLY_SPECIES = "Species 1"


@dataclass(frozen=True, eq=False)
class Classes:
    """One entry for each length class, species after species. Ages count from t₀.

    The last class of a species runs to L∞, and ends at an infinite age. `price` is NaN where it is
    not known, and `winf` where a or b is not.
    """

    species: NDArray[np.intp]
    lower: Floats
    upper: Floats
    start: Floats
    end: Floats
    f: Floats
    price: Floats
    m: Floats
    recruits: Floats
    rate: Floats
    power: Floats
    winf: Floats
    even_weight: Floats


def names_in(data: pd.DataFrame, term: Term, title: str, *, unique: bool = False) -> list[str]:
    if term.name not in data or data.empty:
        raise InputError(f"The {title} table needs a column {term.name!r}, and at least one row.")
    names = [str(name).strip() for name in data[term.name].tolist()]
    if unique and (twice := [name for name in names if names.count(name) > 1]):
        raise InputError(f"The {title} table has {twice[0]!r} twice. Keep one row.")
    return names


def read_species(
    data: pd.DataFrame,
    species: pd.DataFrame | None,
    single: Mapping[str, float | None],
    warnings: list[str],
    notes: list[str],
) -> tuple[list[str], Classes]:
    """The species' names and classes. `single` has values that the `species` table lacks."""
    owners = names_in(data, SPECIES, "F by length") if "species" in data else None
    if species is None:
        names = list(dict.fromkeys(owners or [ONLY_SPECIES]))
        if len(names) > 1:
            raise InputError(f"F by length is for {listed(names)}, so a species table is needed.")
        species = pd.DataFrame({"species": names})
    names = names_in(species, SPECIES, "species", unique=True)
    parameters = {
        term.name: _parameter(species, term, single[term.name]) for term in (*NEEDED, *OPTIONAL)
    }
    if owners is None and len(names) > 1:
        raise InputError(
            f"The species table has {listed(names)}, but F by length has no column 'species'. Add "
            "that column; or, for one species, remove the other tables."
        )
    owners = owners or names * len(data)
    if strangers := [name for name in dict.fromkeys(owners) if name not in names]:
        warnings.append(
            Caution(
                "unknown_species",
                f"F by length for {listed(strangers)} is not used: not in the species table.",
            )
        )
    columns = np.array(
        [
            column(data, terms.LENGTH_LOWER),
            column(data, terms.F),
            optional_column(data, PRICE),
            optional_column(data, NUMBERS),
        ]
    )
    parts = []
    for i, name in enumerate(names):
        own = {key: float(values[i]) for key, values in parameters.items()}
        rows = columns[:, np.array(owners) == name]
        rows = rows[:, np.argsort(rows[0])]
        _check(name, rows[0], own)
        for term, value in ((terms.K, own["k"]), (terms.M, own["m"]), (terms.F, rows[1].max())):
            warnings += implausible(term, value, f"the {term.label} of {name}")
        if np.isnan(own["recruits"]):
            own["recruits"] = _recruits(name, rows[3, 0], len(names), notes)
        parts.append(_classes(i, rows[0], rows[1], rows[2], own))
    joined = (np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(Classes))
    return names, Classes(*joined)


def _parameter(species: pd.DataFrame, term: Term, given: float | None) -> Floats:
    values = optional_column(species, term)
    if given is None:
        return values
    if np.isnan(values).sum() != 1:
        raise InputError(
            f"{term.mention} is given by itself, which needs exactly one species that lacks it. "
            "Put it in the species table."
        )
    return np.where(np.isnan(values), term.check(given), values)


def _check(name: str, lower: Floats, own: Mapping[str, float]) -> None:
    if not lower.size:
        raise InputError(f"{name} has no rows in F by length. Add them, or remove the species.")
    if missing := [term.mention for term in NEEDED if np.isnan(own[term.name])]:
        raise InputError(f"A value is required for {listed(missing)} of {name}.")
    if (twice := lower[1:][np.diff(lower) == 0]).size:
        raise InputError(
            f"F by length has the class at {twice[0]:g} of {name} twice. Keep one row."
        )
    if (past := lower[lower >= own["linf"]]).size:
        raise InputError(
            f"Classes of {name} start at or past its L∞ ({own['linf']:g}): {listed(past)}. No fish "
            "grow into them. Merge them into the last class below L∞, or check L∞ and its unit."
        )


def _recruits(name: str, first_numbers: float, species: int, notes: list[str]) -> float:
    if first_numbers > 0:
        return first_numbers
    if species > 1:
        raise InputError(f"{name} has no recruits, and species cannot be added up without them.")
    notes.append("Recruits are not given, so all results are per recruit to the first class.")
    return 1.0


def _classes(
    index: int, lower: Floats, f: Floats, price: Floats, own: Mapping[str, float]
) -> Classes:
    linf, k, a, b = own["linf"], own["k"], own["a"], own["b"]
    d = 1.0 if np.isnan(own["surface_factor"]) else own["surface_factor"]
    upper, start = np.r_[lower[1:], linf], age_at_length(lower, linf, k, 0, d)
    each = np.ones(len(lower))
    return Classes(
        species=np.full(len(lower), index),
        lower=lower,
        upper=upper,
        start=start,
        end=np.r_[start[1:], np.inf],
        f=f,
        price=price,
        m=own["m"] * each,
        recruits=own["recruits"] * each,
        rate=k * d * each,
        power=b / d * each,
        winf=a * linf**b * each,
        even_weight=a * (upper ** (b + 1) - lower ** (b + 1)) / ((b + 1) * (upper - lower)),
    )
