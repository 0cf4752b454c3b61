"""The small things that a method declares about itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from .. import datasets

if TYPE_CHECKING:
    from .method import MethodWidget

Changes = Mapping[str, Any]
_Method = TypeVar("_Method", bound=Callable[..., Changes])


@dataclass(frozen=True)
class About:
    """The "About this method" panel. Write subscripts as _{i} and superscripts as ^{2}."""

    equations: Sequence[str]
    explanation: str
    assumptions: Sequence[str]
    bias: str
    alternative: str
    citations: Sequence[str]


class Example:
    """A dataset, and the values that go with it.

    The dataset's table, if it has one, fills the method's first table input. The value for any
    other table input is the name of a dataset.
    """

    def __init__(self, dataset: str, /, **values: Any) -> None:
        self.name, self.values = dataset, values

    @property
    def dataset(self) -> datasets.Dataset:
        return datasets.describe(self.name)


@dataclass(frozen=True)
class Panels:
    """The axes that `draw` receives: one Axes, or a list of them row by row."""

    rows: int = 1
    columns: int = 1
    widths: tuple[float, ...] | None = None
    heights: tuple[float, ...] | None = None
    share_x: bool = False
    three_d: bool = False

    def fitted_to(self, width: float) -> "Panels":
        """On a narrow screen a row of panels is stacked."""
        stack = width < 560 and self.rows == 1
        return Panels(rows=self.columns, three_d=self.three_d) if stack else self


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
    methods: Sequence[type["MethodWidget"]]
