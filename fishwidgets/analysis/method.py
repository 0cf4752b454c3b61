"""The half of a method that needs no page: what it declares, and the hooks that it may override."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, ClassVar, NamedTuple

from ..core.arrays import listed
from ..core.errors import InputError
from ..core.results import Result
from ..core.sampling import Sampling
from ..core.terms import Term
from ..plots import Panels
from .checks import check_declaration, estimates_of, named_apart
from .declarations import About, Changes, Drag, Example
from .entries import Entries
from .inputs import Input, Picks, TableInput


class Outcome(NamedTuple):
    result: Any = None
    error: Exception | None = None


class Method:
    """docs/architecture.md says what a subclass declares.

    In every hook, `self` has the inputs as attributes, and the members below. It is the widget on
    a page, and otherwise a stand-in that reads them from an analysis.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    about: ClassVar[About]
    examples: ClassVar[Sequence[Example]]
    function: ClassVar[Callable[..., Result]]
    headline: ClassVar[Sequence[str]]
    sampling: ClassVar[Sampling]
    topic: ClassVar[str] = ""
    superseded_by: ClassVar[str] = ""
    suits: ClassVar[Sequence[str]] = ()
    gives: ClassVar[Mapping[str, str]] = {}
    takes: ClassVar[Mapping[str, str]] = {}
    takes_only_with: ClassVar[Sequence[str]] = ()
    in_a_project: ClassVar[Mapping[str, Any]] = {}
    not_from_card: ClassVar[Sequence[str]] = ()
    same_model_as: ClassVar[str] = ""
    reads_project_table: ClassVar[bool] = True
    quick_inputs: ClassVar[Sequence[str]] = ()

    analysis: Any

    def __init_subclass__(cls, abstract: bool = False, **options: Any) -> None:
        """A base for other methods has no name of its own, or says that it is `abstract`."""
        super().__init_subclass__(**options)
        if not abstract and any(hasattr(cls, part) for part in ("name", "function", "examples")):
            check_declaration(cls, cls.inputs(), cls.overrides)
            cls.examples = named_apart(cls.examples)

    # What a method may override.

    def draw(self, axes: Any, result: Any) -> None:
        """Draw with ordinary matplotlib calls. Artists with a label go in the legend."""
        raise NotImplementedError

    def panels(self) -> Panels:
        return Panels()

    def conclusion(self, result: Any) -> str:
        """A sentence to show above the plot."""
        return ""

    def notices(self, result: Any) -> list[tuple[str, str]]:
        """What to say below the plot: each a level, "warning" or "info", and its text."""
        warnings = [("warning", text) for text in result.warnings]
        return warnings + [("info", text) for text in result.notes]

    def further_figures(self, result: Any) -> list[tuple[str, Panels, Callable[[Any], None]]]:
        """Figures for the report beside the one on show: a title, panels, and how to draw them."""
        return []

    def is_slow(self) -> bool:
        """Whether computing takes over half a second, and so belongs in the background."""
        return False

    def on_pick(self, key: float) -> Changes:
        """New input values when a pickable point is clicked."""
        name = next(name for name, item in self.inputs().items() if isinstance(item, Picks))
        return {name: set(getattr(self, name)) ^ {key}}

    def on_set(self, name: str, value: Any) -> Changes:
        """New input values when a control on the page is moved."""
        return {name: value}

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        """New input values when the plot is clicked anywhere else."""
        return {}

    def on_drag(self, drag: Drag) -> Changes:
        """New input values, at each step of a drag with a mouse or pen.

        `self` and its result are those from before the drag, so each step replaces the last, and
        the whole is undone at once. A press that does not move is a click.
        """
        return {}

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        """New input values for what another method has sent, by the shared names in `takes`."""
        return {self.takes[shared]: value for shared, value in values.items()}

    def readout(self, panel: int, x: float, y: float) -> str:
        """Text for the hover read-out, if the coordinates alone are not enough."""
        return ""

    def units(self) -> dict[str, str]:
        """The units that the inputs are in, by the placeholders of `Term.unit`."""
        return self.entries.units()

    def arguments(self) -> dict[str, Any]:
        """The keywords for the core function."""
        active = {name: item for name, item in self.active_inputs().items() if not item.view}
        for name, reading in self.entries.readings.items():
            if name in active:
                reading.checked()
        values = {name: self.entries[name] for name in active}
        if missing := [item for n, item in active.items() if item.required and values[n] is None]:
            raise required(missing)
        self._check(active)
        return values

    # What a hook may use.

    @property
    def entries(self) -> Entries:
        return self.analysis.entries

    @property
    def result(self) -> Any:
        """The core function's result. Raises InputError while the inputs allow none."""
        return self.analysis.result

    def outcome(self) -> Outcome:
        """The result, or else the error."""
        return self.analysis.outcome()

    @property
    def is_computed(self) -> bool:
        return self.analysis.is_computed

    def unit(self, term: Term) -> str:
        return term.unit.format_map(_Units(self.units())) if "{" in term.unit else term.unit

    def label(self, term: Term) -> str:
        """An axis label: the term with its unit."""
        unit = self.unit(term) or ("unit of the data" if term.unit else "")
        return f"{term.caption} ({unit})" if unit else term.caption

    def active_inputs(self) -> dict[str, Input]:
        return {name: item for name, item in self.inputs().items() if item.is_active(self)}

    @property
    def has_tables(self) -> bool:
        """Whether every table that is needed has been given and read."""
        needed = (item for item in self.entries.tables.values() if item.is_active(self))
        return all(
            self.entries[item.name] is not None
            or (item.optional and item.name not in self.entries.readings)
            for item in needed
        )

    def unconfirmed(self) -> list[str]:
        return [name for name in self.entries.unconfirmed() if self.inputs()[name].is_active(self)]

    def check_view(self) -> None:
        self._check({name: item for name, item in self.active_inputs().items() if item.view})

    def _check(self, inputs: Mapping[str, Input]) -> None:
        for name, item in inputs.items():
            if self.entries[name] is not None:
                item.check(self.entries[name])

    @classmethod
    @cache
    def inputs(cls) -> dict[str, Input]:
        """In the order declared."""
        members = (item for base in reversed(cls.__mro__) for item in vars(base).items())
        return {name: member for name, member in members if isinstance(member, Input)}

    @classmethod
    def overrides(cls, hook: str) -> bool:
        return getattr(cls, hook) is not getattr(Method, hook)

    @classmethod
    def estimate_terms(cls) -> dict[str, Term]:
        """Empty unless the function says which Result it returns."""
        return estimates_of(cls.function) or {}

    @classmethod
    def summary(cls) -> str:
        """The first paragraph of the docstring."""
        return inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].replace("\n", " ")


class _Units(dict[str, str]):
    def __missing__(self, key: str) -> str:
        return "yr" if key == "step" else ""


def required(inputs: Sequence[Input]) -> InputError:
    names = listed([item.term.mention for item in inputs], most=20)
    tables = all(isinstance(item, TableInput) for item in inputs)
    return InputError(
        f"A {'table' if tables else 'value'} is required for {names}. An example's does not hold "
        "for other data."
    )
