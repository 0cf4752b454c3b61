"""From a widget to the files that users take away."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .. import datasets
from ..core.arrays import listed
from ..core.errors import InputError
from ..core.results import Estimate
from ..core.terms import check_choice
from ..files import report, saved, spreadsheets
from ..files.record import Parameter, Record, TitledTable, readable
from ..files.script import as_script
from . import uncertainty_plots
from .entries import USER
from .figures import NotebookFigure, whole_figure
from .inputs import TableInput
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


def data_name(widget: "MethodWidget") -> str:
    entries = widget.entries
    if entries.has_own_data:
        own = [
            r.sheet.name
            for n, r in entries.readings.items()
            if entries.origins.get(n, USER).confirmed
        ]
        sent = [f"Values from {o.label}" for o in entries.origins.values() if o.source == "method"]
        return listed(dict.fromkeys(own or sent))
    handed = [entries.origins[name] for name in entries.readings if name in entries.origins]
    if label := next((origin.label for origin in handed if origin.source == "method"), ""):
        return f"Table from {label}"
    if not entries.example:
        return ""
    inputs = widget.inputs()
    changed = any(o.source != "example" and inputs[n].stock for n, o in entries.origins.items())
    return f"{datasets.describe(entries.example).title} (example{', with changes' * changed})"


def example_flag(widget: "MethodWidget", names: Sequence[str] | None = None) -> str:
    """A sentence about inputs that are not the user's; by default, the unconfirmed ones."""
    names = widget.unconfirmed() if names is None else names
    if not names:
        return ""
    by_origin: dict[str, list[str]] = {}
    for name in names:
        by_origin.setdefault(origin_text(widget, name), []).append(widget.inputs()[name].term.label)
    claims = [
        f"{listed(labels, most=8)} {'is' if len(labels) == 1 else 'are'} {origin}"
        for origin, labels in by_origin.items()
    ]
    return f"{'; '.join(claims)}, and may not hold for your data. Enter your own, or confirm."


def origin_text(widget: "MethodWidget", name: str) -> str:
    origin = widget.entries.origins.get(name)
    marks = []
    if origin is not None and origin.source == "example":
        marks += ["from the example", *["confirmed"] * origin.confirmed]
    elif origin is not None and origin.source == "method":
        marks.append(f"from {origin.label}")
    if widget.inputs()[name].overrides and widget.entries[name] is not None:
        marks.append("in place of the estimate")
    return ", ".join(marks)


def _leftovers(widget: "MethodWidget") -> str:
    """With no table, typed parameters are the user's data, and the example's may linger among them."""
    entries = widget.entries
    stock = [
        n for n, item in widget.active_inputs().items() if item.stock and entries[n] is not None
    ]
    lingering = [name for name in stock if not entries.origins.get(name, USER).confirmed]
    mixed = len(lingering) < len(stock) and not any(name in entries.readings for name in stock)
    return example_flag(widget, lingering).replace(", or confirm", "") if mixed else ""


def all_warnings(widget: "MethodWidget") -> list[str]:
    readings = [r for name, r in widget.entries.readings.items() if name in widget.active_inputs()]
    assumed = [assumption.text for reading in readings for assumption in reading.assumptions]
    idle = [
        item.term.mention
        for name, item in widget.inputs().items()
        if not (item.view or item.is_active(widget))
        and widget.entries.origins.get(name) == USER
        and widget.entries[name] is not None
    ]
    unused = f"With the present settings, no use is made of {listed(idle)}." if idle else ""
    return [
        *filter(None, [example_flag(widget) or _leftovers(widget), unused]),
        *assumed,
        *widget.result.warnings,
    ]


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
        notes=[note for reading in readings.values() for note in reading.account()],
    )


def _frame(value: Any) -> Any:
    return value.to_frame() if hasattr(type(value), "to_frame") else value


def figure(widget: "MethodWidget") -> NotebookFigure:
    result = widget.result
    widget.check_view()
    lines = [f"{widget.title}: {data_name(widget)}", example_flag(widget)]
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
    comments = [f"Data: {data_name(widget)}", example_flag(widget)]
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
    flag = example_flag(widget)
    return spreadsheets.as_csv(frame.assign(warning=flag) if flag else frame)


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
