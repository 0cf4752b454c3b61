"""One method, run once for each value of a column."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..core.arrays import listed
from ..core.doubt import Caution, prefixed
from ..core.errors import InputError
from ..core.progress import report_progress
from ..core.terms import check_choice
from ..files import spreadsheets, stock_report
from ..files.display import readable
from ..files.groups import BLANK
from ..files.layout import is_total
from ..files.reading import POOLED, Ambiguous, Reading
from ..files.sheet import Sheet
from ..files.table import groups_offered
from . import exports
from .calculation import Calculation
from .method import Method
from .provenance import about_the_data, all_warnings

if TYPE_CHECKING:
    from ..plots.figures import NotebookFigure

FORMATS = ("xlsx", "html", "csv", "png", "svg")
_MOST_ESTIMATES_DRAWN = 3


def group_labels(sheet: Sheet, by: str) -> tuple[str, list[str]]:
    """The column's exact heading, and its groups."""
    others = {key: "" for key in sheet.options if key == "pool" or key.startswith("where.")}
    reading = Reading(sheet.with_options(others | {f"where.{by}": POOLED}))
    pickers = groups_offered(reading)
    key = next(key for key in reading.sheet.options if key.startswith("where."))
    if key not in pickers:
        raise InputError(f"There is no column {by!r} to compare by.")
    labels = [label for label in pickers[key].choices if label not in (POOLED, BLANK)]
    return key.removeprefix("where."), [label for label in labels if not is_total(label)]


class Comparison:
    """`groups` has each group's analysis, or the InputError that says why it has no result."""

    def __init__(
        self,
        method: type[Method],
        by: str,
        labels: Sequence[str],
        member: Callable[[str], Calculation],
    ) -> None:
        self.method, self.by = method, by
        self.groups: dict[str, Calculation | InputError] = {}
        for label in labels:
            try:
                self.groups[label] = member(label)
            except InputError as error:
                self.groups[label] = error
        self._is_computed = False

    def computed(self) -> "Comparison":
        """Work out every group. It reports its progress, so it can be done in the background."""
        for number, (label, member) in enumerate(() if self._is_computed else self.groups.items()):
            report_progress(number / len(self.groups))
            try:
                if isinstance(member, Calculation):
                    member.result  # noqa: B018
            except InputError as error:
                self.groups[label] = error
        self._is_computed = True
        return self

    @property
    def answered(self) -> dict[str, Calculation]:
        return {
            label: m for label, m in self.computed().groups.items() if isinstance(m, Calculation)
        }

    @property
    def title(self) -> str:
        return f"{self.method.title}, by {self.by}"

    @property
    def shared_values(self) -> list[str]:
        """A warning, if groups were given the same value for something that describes a stock."""
        members, labels = list(self.answered.values()), []
        for name, item in self.method.inputs().items():
            used = [
                m.entries.values.get(name)
                for m in members
                if item.stock and item.is_active(m.hooks)
            ]
            given = [value for value in used if value is not None]
            if len(set(given)) < len(given):
                labels.append(item.term.label)
        text = f"The same {listed(labels, 8)} serves several groups, and may not hold for each."
        return [Caution("shared_stock_values", text)] if labels else []

    @property
    def warnings(self) -> list[str]:
        own = [prefixed(label, w) for label, m in self.answered.items() for w in all_warnings(m)]
        return [*self.shared_values, *own]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each group: every estimate with its limits, or the reason for having none."""
        rows = [
            {self.by: label}
            | ({"error": _reason(m)} if isinstance(m, InputError) else m.result.estimates)
            for label, m in self.computed().groups.items()
        ]
        frame = pd.DataFrame(rows).dropna(axis=1, how="all")
        return frame[sorted(frame.columns, key=lambda name: name == "error")]

    def _headline(self) -> dict[str, dict[str, Any]]:
        """By estimate's label, each group's Estimate."""
        found: dict[str, dict[str, Any]] = {}
        for label, member in self.answered.items():
            by_name = {e.name: e for e in member.result.described() if e.value is not None}
            for e in (by_name[name] for name in self.method.headline if name in by_name):
                unit = member.hooks.unit(e.term)
                found.setdefault(f"{e.term.label} ({unit})" if unit else e.term.label, {})[
                    label
                ] = e
        return found

    def summary(self) -> pd.DataFrame:
        """The headline estimates as text, for people."""
        headline = self._headline()
        columns = {
            name: [_in_words(by_group.get(label)) for label in self.groups]
            for name, by_group in headline.items()
        }
        reasons = [_reason(m) if isinstance(m, InputError) else "" for m in self.groups.values()]
        return pd.DataFrame(
            {
                self.by: list(self.groups),
                **columns,
                **({"No result": reasons} if any(reasons) else {}),
            }
        )

    def figure(self, width: float = 960) -> "NotebookFigure":
        from ..plots import comparison as plots

        answered = self.answered
        if not answered:
            raise InputError(f"No group of {self.by} has a result to draw.")
        dots = []
        headline = self._headline()
        with_limits = [
            n for n, by_group in headline.items() if any(e.lower for e in by_group.values())
        ]
        for name in (with_limits or list(headline))[:_MOST_ESTIMATES_DRAWN]:
            by_group = headline[name]
            parts = [
                [getattr(by_group.get(label), part, None) for label in answered]
                for part in ("value", "lower", "upper")
            ]
            dots.append(plots.Dots(name, *(np.array(part, dtype=float).tolist() for part in parts)))
        small = {label: (m.hooks.panels(), partial(_draw, m)) for label, m in answered.items()}
        return plots.figure(list(answered), dots, small, width)

    def as_json(self) -> dict[str, Any]:
        groups: dict[str, Any] = {}
        shared = self.shared_values
        for label, member in self.groups.items():
            if isinstance(member, InputError):
                groups[label] = {"error": str(member)}
            else:
                groups[label] = exports.record(member).as_json()
                groups[label]["warnings"] += shared
        return {"method": self.method.name, "by": self.by, "groups": groups}

    def part_of_report(self) -> stock_report.SideBySide:
        picture = (self.figure().as_bytes("png"), self.title) if self.answered else None
        return stock_report.SideBySide(
            self.title, self.summary(), picture, self.warnings, self.method.about.citations
        )

    def export(self, extension: str) -> bytes:
        check_choice("The file type for a comparison", extension, *FORMATS)
        if extension in ("png", "svg"):
            return self.figure().as_bytes(extension)
        notes = [
            f"{label}: {note}" for label, m in self.answered.items() for note in about_the_data(m)
        ]
        if extension == "html":
            return stock_report.as_html(self.title, notes, [], [self.part_of_report()])
        if extension == "csv":
            warnings = [
                " ".join([*self.shared_values, *all_warnings(m)])
                if isinstance(m, Calculation)
                else ""
                for m in self.groups.values()
            ]
            return spreadsheets.as_csv(self.table.assign(warnings=warnings))
        about = [
            ("method", self.title),
            *(("citation", text) for text in self.method.about.citations),
        ]
        about += [
            *(("warning", text) for text in self.warnings),
            *(("note", text) for text in notes),
        ]
        frames = {"estimates": self.table, "summary": self.summary()}
        return spreadsheets.frames_as_workbook(
            frames | {"about": pd.DataFrame(about, columns=["item", "text"])}
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write .xlsx, .html, .csv, .png or .svg."""
        Path(path).write_bytes(self.export(Path(path).suffix.lower().lstrip(".")))


def _draw(member: Calculation, axes: Any) -> None:
    member.hooks.draw(axes, member.result)


def _reason(error: InputError) -> str:
    return error.question if isinstance(error, Ambiguous) else str(error)


def _in_words(estimate: Any) -> str:
    if estimate is None:
        return ""
    if estimate.lower is None or estimate.upper is None:
        return readable(estimate.value)
    return f"{readable(estimate.value)} ({readable(estimate.lower)} to {readable(estimate.upper)})"
