"""Example data. NAME.toml holds a title, citation and units; NAME.csv, if any, the table."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ..core.errors import InputError

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Dataset:
    """`table` is a path or a DataFrame, for an example from outside the package."""

    name: str
    title: str
    citation: str
    units: Mapping[str, str] = field(default_factory=dict)
    table: Any = field(default=None, compare=False, repr=False)

    @property
    def source(self) -> Any:
        """The table, wherever it is; None for a dataset of parameters alone."""
        return self.path if self.table is None and self.path.exists() else self.table

    @property
    def path(self) -> Path:
        """The table, as a CSV file. A dataset of parameters alone has none."""
        return _FOLDER / f"{self.name}.csv"


def names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


@cache
def describe(name: str) -> Dataset:
    if name not in names():
        raise InputError(f"There is no dataset {name!r}. Choose from: {', '.join(names())}.")
    return Dataset(name, **tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8")))


def load(name: str) -> pd.DataFrame:
    path = describe(name).path
    if not path.exists():
        raise InputError(f"The example {name!r} has parameters only, and no table.")
    return pd.read_csv(path)
