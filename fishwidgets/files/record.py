"""Everything about one finished analysis that an export needs, free of widgets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from ..core.results import Estimate
from ..version import __version__
from .display import plain


class Parameter(NamedTuple):
    name: str
    label: str
    value: Any
    unit: str
    origin: str


class TitledTable(NamedTuple):
    title: str
    frame: pd.DataFrame


@dataclass(frozen=True)
class Record:
    """The terms of `estimates` have their units filled in. `inputs` are the tables as read."""

    method: str
    title: str
    data_name: str
    citations: Sequence[str]
    parameters: Sequence[Parameter]
    estimates: Sequence[Estimate]
    values: Mapping[str, float | None]
    tables: Mapping[str, TitledTable]
    inputs: Mapping[str, TitledTable]
    warnings: Sequence[str]
    notes: Sequence[str]

    def as_json(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "parameters": {item.name: plain(item.value) for item in self.parameters},
            "estimates": dict(self.values),
            "tables": {
                name: {
                    str(column): plain(values.tolist()) for column, values in table.frame.items()
                }
                for name, table in self.tables.items()
            },
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }

    def estimates_frame(self) -> pd.DataFrame:
        rows = [
            [e.name, e.term.label, e.value, e.term.unit, e.se, e.lower, e.upper, e.reason]
            for e in self.estimates
        ]
        columns = ["name", "label", "value", "unit", "se", "lower_95", "upper_95", "note"]
        return pd.DataFrame(rows, columns=columns, dtype=object)

    def parameters_frame(self) -> pd.DataFrame:
        rows = [item._replace(value=_one_cell(item.value)) for item in self.parameters]
        return pd.DataFrame(rows, columns=Parameter._fields, dtype=object)

    def about_frame(self) -> pd.DataFrame:
        rows = [("method", self.title), ("data", self.data_name)]
        rows += [("citation", citation) for citation in self.citations]
        rows += [("warning", warning) for warning in self.warnings]
        rows += [("note", note) for note in self.notes]
        return pd.DataFrame([*rows, ("fishwidgets version", __version__)], columns=["item", "text"])


def _one_cell(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, tuple | list) else value
