"""The small things that a method declares about itself."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

from .. import datasets
from ..plots import Panels as Panels

Changes = Mapping[str, Any]
_Method = TypeVar("_Method", bound=Callable[..., Changes])


class Equation(str):
    """TeX that matplotlib's mathtext can read, with no dollar signs, and its `name` in words."""

    name: str

    def __new__(cls, tex: str, name: str = "") -> Self:
        equation = super().__new__(cls, tex)
        equation.name = name
        return equation


class Drag(NamedTuple):
    """A drag in the data coordinates of the panel where it began.

    It began at (`start_x`, `start_y`) and has come to (`x`, `y`). What lies within `reach_x` and
    `reach_y` of a point is under the pointer.
    """

    panel: int
    start_x: float
    start_y: float
    x: float
    y: float
    reach_x: float
    reach_y: float


@dataclass(frozen=True)
class About:
    """The "About this method" panel. An `Equation` is typeset. In plain text, write subscripts as
    _{i} and superscripts as ^{2}."""

    equations: Sequence[str]
    explanation: str
    assumptions: Sequence[str]
    bias: str
    alternative: str
    citations: Sequence[str]


class Example:
    """A table, and the values that go with it.

    `dataset` is the name of one of the package's datasets, a path, a DataFrame, or a `Dataset` if it
    is to have a title, a citation and units. A method with no table needs none. The table fills the
    method's first table input; any other table input is given in one of the same ways.
    """

    def __init__(self, dataset: Any = None, /, **values: Any) -> None:
        self._source, self.values = dataset, values
        self.name = dataset if _is_a_name(dataset) else dataset_of(dataset).name

    @property
    def dataset(self) -> datasets.Dataset:
        return replace(dataset_of(self._source), name=self.name)


def _is_a_name(source: Any) -> bool:
    return isinstance(source, str) and source.isidentifier()


def dataset_of(source: Any) -> datasets.Dataset:
    if isinstance(source, datasets.Dataset):
        return source
    if _is_a_name(source):
        return datasets.describe(source)
    if isinstance(source, str | os.PathLike):
        path = Path(source).resolve()
        return datasets.Dataset(path.stem, path.name, "", table=path)
    return datasets.Dataset("example", "Example", "", table=source)


@dataclass(frozen=True)
class Action:
    label: str
    help: str
    when: Callable[[Any], bool] | None


def action(
    label: str, *, when: Callable[[Any], bool] | None = None
) -> Callable[[_Method], _Method]:
    """Make a method a button. It returns new values for inputs; its docstring is the help."""

    def mark(method: _Method) -> _Method:
        vars(method)["action"] = Action(label, (method.__doc__ or "").strip(), when)
        return method

    return mark


@dataclass(frozen=True)
class Topic:
    name: str
    title: str
    methods: Sequence[Any]
