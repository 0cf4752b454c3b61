"""The five tables of a Thompson and Bell prediction, and how a length VPA fills them."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...core import glossary as terms
from ...core.terms import Term
from ...core.yields import fleets, species
from ...files import Column, ColumnTable


def _optional(term: Term, *aliases: str) -> Column:
    return Column(term, aliases, required=False, blank="missing")


def _names(term: Term, *aliases: str, required: bool = False) -> Column:
    return Column(term, aliases, required=required, holds="text")


CLASSES = ColumnTable(
    _names(species.SPECIES, "stock"),
    Column(terms.LENGTH_LOWER, ("length",)),
    Column(terms.F, ("fishing mortality", "f array")),
    _optional(species.PRICE, "value"),
    _optional(species.NUMBERS),
)
SPECIES = ColumnTable(
    _names(species.SPECIES, "stock", "name", required=True),
    Column(terms.LINF, ("l inf", "loo")),
    Column(species.K),
    Column(species.M),
    *map(_optional, species.OPTIONAL),
)
FLEETS = ColumnTable(
    _names(fleets.FLEET, "gear", "name", required=True),
    Column(fleets.VARIED, required=False, blank="missing", holds="text"),
)
RELATIONS = ColumnTable(
    _names(species.SPECIES, "stock"),
    _names(fleets.FLEET, "gear"),
    _optional(terms.LENGTH_LOWER, "length"),
    Column(fleets.SHARE),
    _optional(species.PRICE, "value"),
)
OGIVES = ColumnTable(
    _names(species.SPECIES, "stock"),
    _names(fleets.FLEET, "gear"),
    Column(fleets.L50),
    Column(fleets.L75),
    _optional(fleets.NEW_L50),
    _optional(fleets.NEW_L75),
)
PARAMETERS = ("linf", "k", "m", "a", "b", "surface_factor")


def new_fishery(values: Mapping[str, Any]) -> dict[str, Any]:
    """Every table for one species and one fleet, with empty cells for what is not known."""
    tables = _rows_of(values, species.ONLY_SPECIES, fleets.ONLY_FLEET)
    fleet = pd.DataFrame({"fleet": [fleets.ONLY_FLEET], "varied": "yes"})
    return tables | {"fleets": fleet, "ogives": None}


def with_further_species(
    values: Mapping[str, Any], tables: Mapping[str, Any], fleet: str
) -> dict[str, Any]:
    """The tables with the rows of one more species, all of it caught by `fleet`."""
    known = tables["species"]["species"].tolist()
    name = next(n for i in range(len(known) + 1) if (n := f"Species {i + 1}") not in known)
    joined = {}
    for key, rows in _rows_of(values, name, fleet).items():
        old = tables[key]
        if old is None:
            old = pd.DataFrame({"species": known, "fleet": fleet, "share": 1})
        implied = {"species": known[0], "fleet": fleet}
        old = old.assign(**{c: v for c, v in implied.items() if c in rows and c not in old})
        joined[key] = pd.concat([old, rows], ignore_index=True)
    if (ogives := tables["ogives"]) is not None and "species" not in ogives:
        joined["ogives"] = ogives.assign(species=known[0])
    return joined


def _rows_of(values: Mapping[str, Any], name: str, fleet: str) -> dict[str, Any]:
    classes = values["f_at_length"]
    parameters = {key: values.get(key) for key in PARAMETERS if key != "surface_factor"}
    parameters["recruits"] = classes["numbers"].iloc[0]
    if values.get("surface_factor", 1) != 1:
        parameters["surface_factor"] = values["surface_factor"]
    relation = {"species": name, "fleet": fleet, "length_lower": 0, "share": 1, "price": None}
    return {
        "data": pd.DataFrame({"species": name, **classes[["length_lower", "f"]]}),
        "species": pd.DataFrame([{"species": name, **parameters}]),
        "relations": pd.DataFrame([relation]),
    }
