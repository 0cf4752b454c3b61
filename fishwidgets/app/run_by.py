"""`fishwidgets run --by COLUMN`: one method for each group."""

from collections.abc import Mapping
from typing import Any

from ..analysis import Analysis
from ..analysis.comparison import Comparison, group_labels
from ..analysis.method import Method
from ..analysis.project import Project
from ..analysis.project.data import first_table
from ..core.errors import InputError
from ..files import saved
from ..files.headings import simplified
from ..files.reading import POOLED, read_sheet
from ..files.sheet import FILE_OPTIONS, as_sheet


def comparison_of(
    method: type[Method],
    source: Any,
    by: str,
    example: str | None,
    read: Mapping[str, str],
    inputs: Mapping[str, Any],
) -> Comparison:
    if isinstance(source, str) and source.lower().endswith(".json") and not (inputs or read):
        project = Project(source)
        if project.sources:
            return project.compare(method.name, by)
    table = first_table(method)
    if source is None or table is None or saved.analysis_in(source, method.name):
        return Analysis(method, source, example=example, read=read, **inputs).by(by)
    # The file is read once, and its sheet found once, for all the groups.
    sheet = as_sheet(source).with_options({k: v for k, v in read.items() if k in FILE_OPTIONS})
    options = {key: value for key, value in read.items() if key not in FILE_OPTIONS}
    if len(sheet.sheet_names) > 1 and "sheet" not in sheet.options:
        probe = read_sheet(table.table_kind, sheet.with_options({f"where.{by}": POOLED}))
        if "sheet" not in probe.sheet.options:
            raise probe.error or InputError("Name the sheet, with --read sheet=NAME.")
        sheet = probe.sheet.with_options(
            {key: "" for key in probe.sheet.options if key not in FILE_OPTIONS}
        )
    of_table = {
        key: value for key, value in options.items() if key.partition(".")[0] not in method.inputs()
    }
    name, labels = group_labels(sheet.with_options(of_table), by)
    own_choice = [
        key for key in options if simplified(key) in (simplified(f"where {n}") for n in (by, name))
    ]
    if own_choice:
        reading = read_sheet(table.table_kind, sheet.with_options(of_table))
        chosen = reading.settings[f"where.{name}"].value.split("|")
        labels = [label for label in labels if label in chosen] or labels
    rest = {key: value for key, value in options.items() if key not in own_choice}

    def member(label: str) -> Analysis:
        return Analysis(
            method, sheet, example=example, read=rest | {f"where.{name}": label}, **inputs
        )

    return Comparison(method, name, labels, member)


def as_text(comparison: Comparison) -> str:
    lines = [comparison.title, "", comparison.summary().to_string(index=False)]
    return "\n".join(lines + [f"\nWarning: {warning}" for warning in comparison.warnings])
