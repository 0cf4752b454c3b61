"""What has been entered for a method, and where each entry came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .. import datasets
from ..core.arrays import listed
from ..core.errors import InputError
from ..files.reading import Ambiguous, Reading, read_as_before, read_sheet, unknown_options
from ..files.saved import Analysis, Origin
from ..files.sheet import Sheet, as_sheet
from .declarations import Example, dataset_of
from .inputs import Input, TableInput
from .study_settings import Settings as Settings
from .study_settings import settings_from_saved

USER = Origin()


@dataclass(frozen=True)
class Entries:
    """Immutable, so that a change is all or nothing, and undoing it is keeping the old one.

    `values` has every input but the tables. `dataset` is that of the example last loaded.
    `uncertainty` has the settings of the analyses that were run for these values.
    """

    inputs: Mapping[str, Input]
    values: Mapping[str, Any]
    readings: Mapping[str, Reading] = field(default_factory=dict)
    origins: Mapping[str, Origin] = field(default_factory=dict)
    dataset: datasets.Dataset | None = None
    uncertainty: Mapping[str, Settings] = field(default_factory=dict)

    @classmethod
    def blank(cls, inputs: Mapping[str, Input]) -> "Entries":
        values = {n: i.initial for n, i in inputs.items() if not isinstance(i, TableInput)}
        return cls(inputs, values)

    @classmethod
    def from_example(cls, inputs: Mapping[str, Input], example: Example) -> "Entries":
        entries = replace(cls.blank(inputs), dataset=example.dataset)
        values = dict(example.values)
        if entries.tables and example.dataset.source is not None:
            values.setdefault(next(iter(entries.tables)), example.dataset)
        origin = Origin("example", example.dataset.title, confirmed=False)
        for name, value in values.items():
            if name in entries.tables:
                reading = entries.read(name, example_sheet(value))
                entries = entries.with_reading(
                    name, reading, origin._replace(label=reading.sheet.name)
                )
            else:
                entries = entries.with_values({name: value}, origin)
        return entries

    @classmethod
    def from_saved(
        cls, inputs: Mapping[str, Input], saved: Analysis, examples: Sequence[Example] = ()
    ) -> "Entries":
        entries = cls.blank(inputs)
        unknown = [name for name in saved.sheets if name not in entries.tables]
        unknown += [name for name in saved.parameters if name not in entries.values]
        unknown += [name for name in saved.origins if name not in inputs]
        if unknown:
            raise InputError(f"{saved.method} has no input {listed(unknown)}.")
        given = {name: value for name, value in saved.parameters.items() if value is not None}
        cleared = {name: None for name in saved.parameters if inputs[name].optional}
        readings = {
            name: read_as_before(
                entries.tables[name].table_kind, sheet, saved.decisions.get(name, {})
            )
            for name, sheet in saved.sheets.items()
        }
        former = {
            name: item.formerly
            for name, item in inputs.items()
            if item.formerly is not None and name not in saved.parameters
        }
        entries = entries.with_values(former | cleared | given)
        dataset = next((each.dataset for each in examples if each.name == saved.example), None)
        if dataset is None and saved.example in datasets.names():
            dataset = datasets.describe(saved.example)
        return replace(
            entries,
            readings=readings,
            origins=dict(saved.origins),
            dataset=dataset,
            uncertainty=settings_from_saved(saved.uncertainty),
        )

    def as_saved(self, method: str) -> Analysis:
        sheets = {name: reading.sheet for name, reading in self.readings.items()}
        decisions = {name: reading.decisions for name, reading in self.readings.items()}
        return Analysis(method, self.example, self.values, sheets, self.origins, decisions)

    def holds_the_same_as(self, other: "Entries") -> bool:
        def cells(entries: Entries) -> dict[str, Any]:
            sheets = {name: reading.sheet for name, reading in entries.readings.items()}
            return {n: (list(map(list, s.rows)), dict(s.options)) for n, s in sheets.items()}

        same_values = (self.values, self.uncertainty) == (other.values, other.uncertainty)
        same_flags = self.unconfirmed() == other.unconfirmed()
        return (
            same_values
            and same_flags
            and (self.readings == other.readings or cells(self) == cells(other))
        )

    @property
    def example(self) -> str:
        return "" if self.dataset is None else self.dataset.name

    def is_own_table(self, name: str) -> bool:
        return name in self.readings and self.origins.get(name, USER).source != "example"

    @cached_property
    def tables(self) -> dict[str, TableInput]:
        return {name: item for name, item in self.inputs.items() if isinstance(item, TableInput)}

    def __getitem__(self, name: str) -> Any:
        if name in self.values:
            return self.values[name]
        return self.readings[name].value if name in self.readings else None

    def with_values(self, values: Mapping[str, Any], origin: Origin = USER) -> "Entries":
        if unknown := [name for name in values if name not in self.values]:
            raise InputError(
                f"There is no parameter {listed(unknown)}. The parameters are: "
                f"{', '.join(self.values)}."
            )
        converted = {name: self.inputs[name].convert(value) for name, value in values.items()}
        origins = {**self.origins, **dict.fromkeys(values, origin)}
        return replace(self, values={**self.values, **converted}, origins=origins)

    def read(self, name: str, sheet: Sheet) -> Reading:
        return read_sheet(self.tables[name].table_kind, sheet)

    def read_strictly(self, name: str, source: Any, options: Mapping[str, Any]) -> Reading:
        """For Python and the command line, where a table that cannot be read is refused."""
        reading = self.read(name, as_sheet(source).with_options(options))
        if isinstance(error := reading.error, Ambiguous) and name != next(iter(self.tables)):
            raise Ambiguous(error.question, error.setting, name)
        reading.checked()
        if unknown := unknown_options(reading):
            raise InputError(
                f"The reading option {listed(unknown)} does not apply to this table. Its options "
                f"are: {', '.join(reading.settings)}."
            )
        return reading

    def with_inches_kept(self, name: str, reading: Reading) -> Reading:
        """Lengths that are given along with a table are in that table's own unit."""
        if "inches" not in reading.settings or reading.given("inches") is not None:
            return reading
        kept = self.read(name, reading.sheet.with_options({"inches": "keep"}))
        kept.warn(
            "inches_kept",
            "The table is in inches, so L∞ and the other lengths given with it were taken to be in "
            "inches too. If they are in cm, use the reading option inches=cm.",
        )
        return kept

    def with_reading(self, name: str, reading: Reading, origin: Origin = USER) -> "Entries":
        readings = {**self.readings, name: reading}
        return replace(self, readings=readings, origins={**self.origins, name: origin})

    def without_table(self, name: str) -> "Entries":
        return replace(self, readings={n: r for n, r in self.readings.items() if n != name})

    def without_example_stock(self) -> "Entries":
        """Keep only what says nothing about the example's stock, such as its price table."""
        kept = {
            name: origin
            for name, origin in self.origins.items()
            if self.inputs[name].required and not self.inputs[name].stock
        }
        values = {n: v if n in kept else self.inputs[n].initial for n, v in self.values.items()}
        readings = {name: reading for name, reading in self.readings.items() if name in kept}
        return Entries(self.inputs, values, readings, kept)

    def with_new_table(self, name: str, reading: Reading, origin: Origin = USER) -> "Entries":
        """Other data: choices that were made for the old data go back to their defaults."""
        table = self.tables[name]
        outdated = {
            key: self.inputs[key].initial
            for key in self.values
            if table.stock and name == next(iter(self.tables)) and self._belongs_to_old_data(key)
        }
        origins = {key: value for key, value in self.origins.items() if key not in outdated}
        entries = replace(self, values={**self.values, **outdated}, origins=origins)
        return entries.with_values(table.selects).with_reading(name, reading, origin)

    def _belongs_to_old_data(self, name: str) -> bool:
        item = self.inputs[name]
        setting = not (item.stock or item.required or item.view)
        return item.follows_data or (setting and self.origins.get(name, USER).source == "example")

    def confirming(self, names: list[str]) -> "Entries":
        confirmed = {name: self.origins[name]._replace(confirmed=True) for name in names}
        return replace(self, origins={**self.origins, **confirmed})

    @property
    def has_own_data(self) -> bool:
        """Whether anything here comes from the user's tables, directly or by another method."""
        return any(
            origin.confirmed
            and self.inputs[name].stock
            and (name in self.readings or origin.source == "method")
            for name, origin in self.origins.items()
        )

    def unconfirmed(self) -> list[str]:
        """Stock inputs that are still an example's, beside the user's own data."""
        if not self.has_own_data:
            return []
        return [
            name
            for name, item in self.inputs.items()
            if item.stock and not self.origins.get(name, USER).confirmed and self[name] is not None
        ]

    def units(self) -> dict[str, str]:
        return dict(self._units)

    @cached_property
    def _units(self) -> dict[str, str]:
        units: dict[str, str] = {}
        own_table = any(
            self.origins.get(n, USER).confirmed and table.stock
            for n, table in self.tables.items()
            if n in self.readings
        )
        if not own_table:
            for origin in self.origins.values():
                units |= origin.units
            units |= self.dataset.units if self.dataset else {}
        for reading in reversed(list(self.readings.values())):
            units |= reading.units
        return units


def example_sheet(source: Any) -> Sheet:
    dataset = dataset_of(source)
    # With no file behind it, the page offers no settings for splitting one.
    return replace(as_sheet(dataset.source), name=dataset.title, content=None, units=dataset.units)
