"""From a widget to the files that users take away."""

import textwrap
from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import datasets
from ..core.errors import InputError
from ..core.results import Estimate
from ..core.terms import check_choice
from ..files import report, saved, spreadsheets
from ..files.display import readable
from ..files.record import Parameter, Record, TitledTable
from ..files.script import as_script
from . import uncertainty_plots
from .figures import NotebookFigure, whole_figure
from .inputs import TableInput
from .provenance import (
    about_the_data,
    all_notes,
    all_warnings,
    data_name,
    example_flag,
    origin_text,
)
from .uncertainty import KINDS

if TYPE_CHECKING:
    from .method import MethodWidget

FORMATS = {
    "json": "Analysis, to reopen (.json)",
    "html": "Report (.html)",
    "xlsx": "Workbook (.xlsx)",
    "csv": "Estimates (.csv)",
    "png": "Figure (.png)",
    "svg": "Figure (.svg)",
}


def estimates(widget: "MethodWidget", result: Any) -> list[Estimate]:
    return [e._replace(term=e.term.but(unit=widget.unit(e.term))) for e in result.described()]


def record(widget: "MethodWidget") -> Record:
    result, entries, active = widget.result, widget.entries, widget.active_inputs()
    readings = {name: reading for name, reading in entries.readings.items() if name in active}
    from_example = any(origin.source == "example" for origin in entries.origins.values())
    data_source = (
        [datasets.describe(entries.example).citation] if entries.example and from_example else []
    )
    tables = {name: TitledTable(result.table_title(name), t) for name, t in result.tables.items()}
    warnings = all_warnings(widget)
    for study in widget.uncertainty.studies():
        tables[study.kind] = TitledTable(study.description, study.summary)
        tables |= {name: TitledTable(*detail) for name, detail in study.details.items()}
        warnings += [f"{KINDS[study.kind]}: {text}" for text in study.warnings]
    return Record(
        method=widget.name,
        title=widget.title,
        data_name=data_name(widget),
        citations=[*widget.about.citations, *(f"Example: {source}" for source in data_source)],
        parameters=[
            Parameter(
                name,
                item.term.label,
                entries[name],
                widget.unit(item.term),
                origin_text(widget, name),
            )
            for name, item in active.items()
            if not item.view and not isinstance(item, TableInput)
        ],
        estimates=estimates(widget, result),
        values=result.estimates,
        tables=tables,
        inputs={
            name: TitledTable(active[name].term.label, _frame(r.value))
            for name, r in readings.items()
        },
        warnings=warnings,
        notes=all_notes(widget),
    )


def _frame(value: Any) -> Any:
    return value.to_frame() if hasattr(type(value), "to_frame") else value


def figure(widget: "MethodWidget") -> NotebookFigure:
    result = widget.result
    widget.check_view()
    lines = [f"{widget.title}: {data_name(widget)}", example_flag(widget)]
    lines.append(" ".join(about_the_data(widget)))
    title = "\n".join(textwrap.fill(line, 110) for line in lines if line)
    return whole_figure(widget.panels(), lambda axes: widget.draw(axes, result), title)


def figure_description(widget: "MethodWidget", result: Any, axes: list[Any]) -> str:
    """The text alternative of a plot."""
    panels = [
        f"{panel.get_ylabel()} against {panel.get_xlabel()}"
        for panel in axes
        if panel.get_xlabel() and panel.get_ylabel()
    ]
    values = [
        f"{e.term.label} {readable(e.value)} {e.term.unit}".strip()
        for e in estimates(widget, result)
        if e.name in widget.headline and e.value is not None
    ]
    return ". ".join(filter(None, [widget.title, "; ".join(panels), ", ".join(values)])) + "."


def script(widget: "MethodWidget") -> str:
    comments = [f"Data: {data_name(widget)}", *about_the_data(widget), example_flag(widget)]
    return as_script(type(widget).function, widget.arguments(), comments)


def export(widget: "MethodWidget", extension: str, table: str | None = None) -> bytes:
    check_choice("The file type", extension, *FORMATS)
    if extension == "json":
        return saved.dumps([widget.as_saved()])
    if extension in ("png", "svg"):
        return figure(widget).as_bytes(extension)
    whole = record(widget)
    if extension == "xlsx":
        return spreadsheets.as_workbook(whole)
    if extension == "html":
        conclusions = list(filter(None, [widget.conclusion(widget.result)]))
        return report.as_html(whole, _report_figures(widget), conclusions)
    if table is not None and table not in whole.tables:
        raise InputError(f"There is no table {table!r}. The tables are: {', '.join(whole.tables)}.")
    frame = whole.estimates_frame() if table is None else whole.tables[table].frame
    if flag := example_flag(widget):
        frame = frame.assign(warning=flag)
    if remarks := about_the_data(widget):
        frame = frame.assign(about_the_data=pd.Series([" ".join(remarks)], frame.index[:1]))
    return spreadsheets.as_csv(frame)


def _report_figures(widget: "MethodWidget") -> list[tuple[bytes, str]]:
    plot = figure(widget)
    figures = [(plot, figure_description(widget, widget.result, plot.axes))]
    for title, panels, draw in widget.further_figures(widget.result):
        figures.append((whole_figure(panels, draw, title), title))
    for study in widget.uncertainty.studies():
        if name := uncertainty_plots.leading_estimate(widget, study):
            figures.append(uncertainty_plots.figure(widget, study, name))
    return [(each.as_bytes("png"), description) for each, description in figures]


def template(widget: "MethodWidget", table: str) -> bytes:
    """A filled table of the right layout, as CSV."""
    return datasets.describe(template_name(widget, table)).path.read_bytes()


def template_name(widget: "MethodWidget", table: str) -> str:
    tables = widget.entries.tables
    names = [tables[table].template, *(example.values.get(table) for example in widget.examples)]
    if table == next(iter(tables)):
        names += [example.name for example in widget.examples if example.dataset.path.exists()]
    return next(filter(None, names))
