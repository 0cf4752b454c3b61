"""MethodWidget: inputs as traits, a core function, and a page."""

import os
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

import ipywidgets
import numpy as np
from matplotlib.figure import Figure
from traitlets import Bunch

from ..core.arrays import listed
from ..core.errors import InputError
from ..core.results import Result
from ..core.sampling import Sampling
from ..core.terms import Term, check_choice
from ..files import saved
from . import exports, provenance
from .declarations import About, Changes, Example, Panels
from .entries import Entries
from .inputs import Input, Picks, TableInput
from .lists import Lists
from .page import Page
from .uncertainty import Uncertainty


class Outcome(NamedTuple):
    result: Any = None
    error: Exception | None = None


class MethodWidget(ipywidgets.Box):
    """Base of every method. docs/architecture.md says what a subclass declares.

    `data` is a path, a DataFrame or a saved analysis; with none, the `example` of that name or the
    first is loaded. Keywords set inputs. `read` has reading options, such as {"sheet": "2019"};
    those for a further table are written "table_name.sheet".
    """

    name: ClassVar[str]
    title: ClassVar[str]
    about: ClassVar[About]
    examples: ClassVar[Sequence[Example]]
    function: ClassVar[Callable[..., Result]]
    headline: ClassVar[Sequence[str]]
    sampling: ClassVar[Sampling]
    suits: ClassVar[Sequence[str]] = ()
    gives: ClassVar[Mapping[str, str]] = {}
    takes: ClassVar[Mapping[str, str]] = {}
    takes_only_with: ClassVar[Sequence[str]] = ()

    def __init__(
        self,
        data: Any = None,
        *,
        example: str | None = None,
        read: Mapping[str, Any] | None = None,
        **inputs: Any,
    ) -> None:
        self.lock = threading.RLock()
        self.entries = Entries.blank(self.inputs())
        self._outcome: Outcome | None = None
        self._strict = False
        self._lists = Lists()
        self.uncertainty = Uncertainty(self)
        self.page: Page = Page(self)
        super().__init__(children=[self.page.view], layout=inputs.pop("layout", {"width": "100%"}))
        try:
            self.enter(self._first_entries(data, example, read or {}, inputs))
            if not self.is_slow():
                self.result  # noqa: B018  Bad arguments are refused here, where they were given.
        except InputError:
            self.close()
            raise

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

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        """New input values for what another method has sent, by the shared names in `takes`."""
        return {self.takes[shared]: value for shared, value in values.items()}

    def readout(self, panel: int, x: float, y: float) -> str:
        """Text for the hover read-out, if the coordinates alone are not enough."""
        return ""

    # The public interface.

    @property
    def result(self) -> Any:
        """The core function's result. Raises InputError while the inputs allow none."""
        if self._strict and (names := self.unconfirmed()):
            raise _required([self.inputs()[name] for name in names])
        result, error = self.outcome()
        if error is not None:
            raise error
        return result

    @property
    def warnings(self) -> list[str]:
        """The result's warnings, with what was assumed in reading and taken from an example."""
        return provenance.all_warnings(self)

    @property
    def notes(self) -> list[str]:
        """What was assumed or left out, by the method and in reading the tables."""
        return provenance.all_notes(self)

    @property
    def figure(self) -> Figure:
        return exports.figure(self)

    @property
    def script(self) -> str:
        """Python that repeats this analysis with `fishwidgets.core` alone."""
        return exports.script(self)

    def save(self, path: str | os.PathLike[str], table: str | None = None) -> None:
        """Write .json (to reopen), .xlsx, .html, .png, .svg, or .csv (`table`, or the estimates)."""
        target = Path(path)
        target.write_bytes(exports.export(self, target.suffix.lower().lstrip("."), table))

    def update(self, **inputs: Any) -> None:
        """Set several inputs, and redraw once."""
        with self.lock:
            entries = self._with_inputs(self.entries, inputs, {})
            self._strict |= any(name in entries.tables for name in inputs)
            self.enter(entries)

    def unit(self, term: Term) -> str:
        return term.unit.format_map(_Units(self.entries.units()))

    def label(self, term: Term) -> str:
        """An axis label: the term with its unit."""
        unit = self.unit(term) or ("unit of the data" if term.unit else "")
        return f"{term.label} ({unit})" if unit else term.label

    def close(self) -> None:
        if "page" in vars(self):
            self.page.close()
        super().close()

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in self.entries.values.items())
        return f"{type(self).__name__}({settings})"

    # For the rest of the toolkit.

    @classmethod
    @cache
    def inputs(cls) -> dict[str, Input]:
        """In the order declared."""
        members = (item for base in reversed(cls.__mro__) for item in vars(base).items())
        return {name: member for name, member in members if isinstance(member, Input)}

    @classmethod
    def for_drawing(cls, entries: Entries) -> Self:
        """An instance with no page and no result, that can only draw for another method."""
        widget = cls.__new__(cls)
        widget.entries = entries
        return widget

    @classmethod
    def overrides(cls, hook: str) -> bool:
        return getattr(cls, hook) is not getattr(MethodWidget, hook)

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

    def enter(self, entries: Entries) -> None:
        """Make `entries` the present state: the one way in which anything changes."""
        with self.lock:
            before, self.entries = self.entries, entries
            changed = [name for name in self.inputs() if _differs(before, entries, name)]
            self.entries = self._lists.refitted(self, changed)
            changed = [name for name in self.inputs() if _differs(before, self.entries, name)]
            if any(not self.inputs()[name].view for name in changed):
                self._outcome = None
                if entries.uncertainty is before.uncertainty:
                    self.entries = replace(self.entries, uncertainty={})
            self.page.changed(changed)
            for name in changed:
                old, new = before[name], self.entries[name]
                self.notify_change(Bunch(name=name, old=old, new=new, owner=self, type="change"))

    def as_saved(self) -> saved.Analysis:
        return replace(self.entries.as_saved(self.name), uncertainty=self.uncertainty.saved())

    def arguments(self) -> dict[str, Any]:
        """The keywords for the core function."""
        active = {name: item for name, item in self.active_inputs().items() if not item.view}
        for name, reading in self.entries.readings.items():
            if name in active:
                reading.checked()
        values = {name: self.entries[name] for name in active}
        if missing := [
            item for name, item in active.items() if item.required and values[name] is None
        ]:
            raise _required(missing)
        self._check(active)
        return values

    def check_view(self) -> None:
        self._check({name: item for name, item in self.active_inputs().items() if item.view})

    def _check(self, inputs: Mapping[str, Input]) -> None:
        for name, item in inputs.items():
            if self.entries[name] is not None:
                item.check(self.entries[name])

    def outcome(self) -> Outcome:
        with self.lock:
            if self._outcome is None:
                self._outcome = self.computation()()
            return self._outcome

    def computation(self) -> Callable[[], Outcome]:
        """The work for the present inputs, which may then be done on another thread."""
        try:
            arguments = self.arguments()
        except InputError as error:
            refused = Outcome(error=error)
            return lambda: refused
        return lambda: _attempt(type(self).function, arguments)

    @property
    def is_computed(self) -> bool:
        return self._outcome is not None

    def accept(self, outcome: Outcome) -> None:
        self._outcome = outcome

    def _first_entries(
        self, data: Any, example: str | None, read: Mapping[str, Any], inputs: dict[str, Any]
    ) -> Entries:
        tables = self.entries.tables
        if analysis := saved.analysis_in(data, self.name):
            return self._with_inputs(Entries.from_saved(self.inputs(), analysis), inputs, read)
        if data is not None:
            if not tables:
                raise InputError(f"{self.name} takes no data table, only parameters.")
            inputs = {next(iter(tables)): data, **inputs}
        by_name = {item.name: item for item in self.examples}
        chosen = by_name[check_choice("example", example or next(iter(by_name)), *by_name)]
        entries = Entries.from_example(self.inputs(), chosen)
        if any(
            name in tables and tables[name].stock and inputs[name] is not None for name in inputs
        ):
            entries = entries.without_example_stock()
        return self._with_inputs(entries, inputs, read)

    def _with_inputs(
        self, entries: Entries, inputs: Mapping[str, Any], read: Mapping[str, Any]
    ) -> Entries:
        tables = entries.tables
        options: dict[str, dict[str, Any]] = {name: {} for name in tables}
        for key, value in read.items():
            table, _, option = key.partition(".")
            if table not in tables:
                table, option = next(iter(tables), ""), key
            if inputs.get(table) is None:
                raise InputError(f"The reading option {key} needs a table to read.")
            options[table][option] = value
        for name in tables:
            if inputs.get(name) is not None:
                reading = entries.read_strictly(name, inputs[name], options[name])
                if any(
                    "{length}" in self.inputs()[n].term.unit for n in inputs if n in entries.values
                ):
                    reading = entries.with_inches_kept(name, reading)
                entries = entries.with_new_table(name, reading)
            elif name in inputs:
                entries = entries.without_table(name)
        return entries.with_values({n: v for n, v in inputs.items() if n not in tables})


class _Units(dict[str, str]):
    def __missing__(self, key: str) -> str:
        return "yr" if key == "step" else ""


def _differs(before: Entries, after: Entries, name: str) -> bool:
    if name in after.values:
        return bool(before[name] != after[name])
    return before.readings.get(name) is not after.readings.get(name)


def _required(inputs: Sequence[Input]) -> InputError:
    names = listed([item.term.mention for item in inputs], most=20)
    tables = all(isinstance(item, TableInput) for item in inputs)
    return InputError(
        f"A {'table' if tables else 'value'} is required for {names}. An example's does not hold "
        "for other data."
    )


def _attempt(function: Callable[..., Result], arguments: Mapping[str, Any]) -> Outcome:
    try:
        with np.errstate(all="ignore"):
            return Outcome(function(**arguments))
    except InputError as error:
        return Outcome(error=error)
    except ArithmeticError:
        message = "These inputs give no finite result. Look for a value far too large or too small."
        return Outcome(error=InputError(message))
