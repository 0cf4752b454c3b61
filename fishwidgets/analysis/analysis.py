"""An analysis: a method and its entries, as one immutable value that needs no page."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from ..core.errors import InputError
from ..files import saved
from ..plots.mpl import Figure
from . import exports, handoff, preview, provenance, registry
from .arguments import first_entries, with_inputs
from .calculation import Calculation
from .comparison import Comparison, group_labels
from .entries import Entries, Settings
from .method import Method
from .uncertainty import Uncertainty


class Analysis(Calculation):
    """`method` is a method's name or its class. The other arguments are those of that class.

    `data` is a path, a DataFrame or a saved analysis; with none, the `example` of that name or the
    first is loaded. Keywords set inputs, which can be read back as attributes. `read` has reading
    options, such as {"sheet": "2019"}; those for a further table are written "table_name.sheet".
    The result is computed once, when it is first needed.
    """

    def __init__(
        self,
        method: str | type[Method],
        /,
        data: Any = None,
        *,
        example: str | None = None,
        read: Mapping[str, Any] | None = None,
        **inputs: Any,
    ) -> None:
        declared = registry.method_named(method) if isinstance(method, str) else method
        entries = first_entries(declared, data, example, read or {}, inputs)
        blank = Calculation(declared, Entries.blank(declared.inputs()))
        super().__init__(declared, blank.with_entries(entries).entries)

    def replace(self, *, read: Mapping[str, Any] | None = None, **inputs: Any) -> Self:
        """A new analysis with these inputs, tables or reading options changed."""
        gives_table = any(name in self.entries.tables for name in inputs)
        return self.with_entries(with_inputs(self.entries, inputs, read or {}), strict=gives_table)

    @property
    def warnings(self) -> list[str]:
        """The result's warnings, with those about the tables and about an example's values."""
        return provenance.all_warnings(self)

    @property
    def notes(self) -> list[str]:
        """What was assumed or left out, by the method and in reading the tables."""
        return provenance.all_notes(self)

    @property
    def conclusion(self) -> str:
        """What the result means, in a sentence."""
        return self.hooks.conclusion(self.result)

    @property
    def figure(self) -> Figure:
        """The plot, as a matplotlib figure."""
        return exports.figure(self)

    @property
    def script(self) -> str:
        """Python that repeats this analysis with the core function alone."""
        return exports.script(self)

    def save(self, path: str | os.PathLike[str], table: str | None = None) -> None:
        """Write .json (to reopen), .xlsx, .html, .png, .svg, or .csv (`table`, or the estimates)."""
        target = Path(path)
        target.write_bytes(exports.export(self, target.suffix.lower().lstrip("."), table))

    def as_saved(self) -> saved.Analysis:
        return exports.as_saved(self)

    def send_to(self, receiver: "str | type[Method] | Analysis") -> "Analysis":
        """The receiver with all that it takes from this analysis. A method starts on its example."""
        before = receiver if isinstance(receiver, Analysis) else Analysis(receiver)
        return before.with_entries(handoff.received(self, before))

    def by(self, column: str) -> Comparison:
        """This analysis once for each value of a column of its table."""
        table = next(iter(self.entries.readings), None)
        if table is None:
            raise InputError(f"{self.method.title} has no table whose groups could be compared.")
        sheet = self.entries.readings[table].sheet
        name, labels = group_labels(sheet, column)

        def member(label: str) -> Calculation:
            reading = self.entries.read(table, sheet.with_options({f"where.{name}": label}))
            return self.with_entries(
                self.entries.with_reading(table, reading, self.entries.origins[table])
            )

        return Comparison(self.method, name, labels, member)

    @property
    def uncertainty(self) -> Uncertainty:
        """Sensitivity, jackknife, bootstrap and Monte Carlo. See also `with_study`."""
        return Uncertainty(self)

    def with_study(self, kind: str, **settings: Any) -> Self:
        """A new analysis whose exports and saved file include this study of uncertainty."""
        chosen: Settings = self.uncertainty.completed(kind, settings)
        studies = {**self.entries.uncertainty, kind: chosen}
        return self.with_entries(dataclasses.replace(self.entries, uncertainty=studies))

    def __getattr__(self, name: str) -> Any:
        if "entries" in vars(self) and name in self.entries.inputs:
            return self.entries[name]
        raise AttributeError(f"An analysis has no attribute or input {name!r}.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.entries.inputs]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Analysis):
            return NotImplemented
        return self.method is other.method and self.entries.holds_the_same_as(other.entries)

    def __hash__(self) -> int:
        return hash((self.method, *self.entries.values.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        # The inputs' declarations belong to the class, and a result is worked out again.
        is_known = registry.methods().get(self.method.name) is self.method
        is_local = "<locals>" in self.method.__qualname__
        method = self.method.name if is_known and is_local else self.method
        return _unpickled, (method, dataclasses.replace(self.entries, inputs={}), self.strict)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return preview.bundle(self)

    def __repr__(self) -> str:
        settings = [f"{name}={value!r}" for name, value in self.entries.values.items()]
        return f"Analysis({', '.join([repr(self.method.name), *settings])})"


def _unpickled(method: str | type[Method], entries: Entries, strict: bool) -> Analysis:
    declared = registry.method_named(method) if isinstance(method, str) else method
    return Analysis.of(declared, dataclasses.replace(entries, inputs=declared.inputs()), strict)
