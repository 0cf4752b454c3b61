"""From an analysis to the files that users take away."""

import textwrap
from collections.abc import Container
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..core.errors import InputError
from ..core.results import Estimate
from ..core.terms import check_choice
from ..core.uncertainty import Study
from ..files import report, saved, spreadsheets
from ..files.display import readable
from ..files.record import Parameter, Record, TitledTable
from ..files.script import as_script
from .calculation import Calculation
from .declarations import dataset_of
from .entries import example_sheet
from .inputs import TableInput
from .provenance import (
    about_the_data,
    all_notes,
    all_warnings,
    data_name,
    example_flag,
    origin_text,
)
from .uncertainty import KINDS, Uncertainty

if TYPE_CHECKING:
    from ..plots.figures import NotebookFigure

FORMATS = {
    "json": "Analysis, to reopen (.json)",
    "html": "Report (.html)",
    "xlsx": "Workbook (.xlsx)",
    "csv": "Estimates (.csv)",
    "png": "Figure (.png)",
    "svg": "Figure (.svg)",
}


def estimates(
    analysis: Calculation, result: Any, names: Container[str] | None = None
) -> list[Estimate]:
    """With their units filled in: all, or those in `names`."""
    unit = analysis.hooks.unit
    wanted = [e for e in result.described() if names is None or e.name in names]
    return [e._replace(term=e.term.but(unit=unit(e.term))) for e in wanted]


def record(analysis: Calculation) -> Record:
    result, entries, active = analysis.result, analysis.entries, analysis.hooks.active_inputs()
    readings = {name: reading for name, reading in entries.readings.items() if name in active}
    from_example = any(origin.source == "example" for origin in entries.origins.values())
    cited = entries.dataset.citation if entries.dataset and from_example else ""
    data_source = [cited] if cited else []
    tables = {name: TitledTable(result.table_title(name), t) for name, t in result.tables.items()}
    warnings = all_warnings(analysis)
    for study in Uncertainty(analysis).studies():
        tables[study.kind] = TitledTable(study.description, study.summary)
        tables |= {name: TitledTable(*detail) for name, detail in study.details.items()}
        warnings += [f"{KINDS[study.kind]}: {text}" for text in study.warnings]
    return Record(
        method=analysis.method.name,
        title=analysis.method.title,
        data_name=data_name(analysis),
        citations=[
            *analysis.method.about.citations,
            *(f"Example: {source}" for source in data_source),
        ],
        parameters=[
            Parameter(
                name,
                item.term.label,
                entries[name],
                analysis.hooks.unit(item.term),
                origin_text(analysis, name),
            )
            for name, item in active.items()
            if not item.view and not isinstance(item, TableInput)
        ],
        estimates=estimates(analysis, result),
        values=result.estimates,
        tables=tables,
        inputs={
            name: TitledTable(active[name].term.label, _frame(r.value))
            for name, r in readings.items()
        },
        warnings=warnings,
        notes=all_notes(analysis),
    )


def _frame(value: Any) -> Any:
    return value.to_frame() if hasattr(type(value), "to_frame") else value


def figure(analysis: Calculation, titled: bool = True) -> "NotebookFigure":
    from ..plots.figures import whole_figure

    result = analysis.result
    analysis.hooks.check_view()
    lines = [f"{analysis.method.title}: {data_name(analysis)}", example_flag(analysis)]
    lines.append(" ".join(about_the_data(analysis)))
    title = "\n".join(textwrap.fill(line, 110) for line in lines if line and titled)
    return whole_figure(
        analysis.hooks.panels(), lambda axes: analysis.hooks.draw(axes, result), title
    )


def figure_description(analysis: Calculation, result: Any, axes: list[Any]) -> str:
    """The text alternative of a plot."""
    panels = [
        f"{panel.get_ylabel()} against {panel.get_xlabel()}"
        for panel in axes
        if panel.get_xlabel() and panel.get_ylabel()
    ]
    values = [
        f"{e.term.label} {readable(e.value)} {e.term.unit}".strip()
        for e in estimates(analysis, result, analysis.method.headline)
        if e.value is not None
    ]
    return (
        ". ".join(filter(None, [analysis.method.title, "; ".join(panels), ", ".join(values)])) + "."
    )


def script(analysis: Calculation) -> str:
    comments = [f"Data: {data_name(analysis)}", *about_the_data(analysis), example_flag(analysis)]
    return as_script(analysis.method.function, analysis.hooks.arguments(), comments)


def export(analysis: Calculation, extension: str, table: str | None = None) -> bytes:
    check_choice("The file type", extension, *FORMATS)
    if extension == "json":
        return saved.dumps([as_saved(analysis)])
    if extension in ("png", "svg"):
        return figure(analysis).as_bytes(extension)
    whole = record(analysis)
    if extension == "xlsx":
        return spreadsheets.as_workbook(whole)
    if extension == "html":
        conclusions = list(filter(None, [analysis.hooks.conclusion(analysis.result)]))
        return report.as_html(whole, _report_figures(analysis), conclusions)
    if table is not None and table not in whole.tables:
        raise InputError(f"There is no table {table!r}. The tables are: {', '.join(whole.tables)}.")
    frame = whole.estimates_frame() if table is None else whole.tables[table].frame
    if flag := example_flag(analysis):
        frame = frame.assign(warning=flag)
    if remarks := about_the_data(analysis):
        frame = frame.assign(about_the_data=pd.Series([" ".join(remarks)], frame.index[:1]))
    return spreadsheets.as_csv(frame)


def _report_figures(analysis: Calculation) -> list[tuple[bytes, str]]:
    from ..plots.figures import whole_figure

    plot = figure(analysis)
    figures = [(plot, figure_description(analysis, analysis.result, plot.axes))]
    for title, panels, draw in analysis.hooks.further_figures(analysis.result):
        figures.append((whole_figure(panels, draw, title), title))
    for study in Uncertainty(analysis).studies():
        if name := leading_estimate(analysis, study):
            figures.append(study_figure(analysis, study, name))
    return [(each.as_bytes("png"), description) for each, description in figures]


def as_saved(analysis: Calculation) -> saved.Analysis:
    entered = analysis.entries.as_saved(analysis.method.name)
    return replace(entered, uncertainty=Uncertainty(analysis).saved())


def leading_estimate(analysis: Calculation, study: Study) -> str:
    names = list(study.draws.columns)
    return next((name for name in (*analysis.method.headline, *names) if name in names), "")


def study_figure(
    analysis: Calculation, study: Study, name: str, width: float = 720
) -> tuple["NotebookFigure", str]:
    """The figure of a study for one estimate, and its description."""
    from ..plots import uncertainty_plots

    term = next(item.term for item in analysis.result.described() if item.name == name)
    label = term.label if study.kind == "sensitivity" else analysis.hooks.label(term)
    parameters = {key: item.term.label for key, item in analysis.method.inputs().items()}
    return uncertainty_plots.figure(study, name, label, parameters, width)


def template(analysis: Calculation, table: str) -> bytes:
    """A filled table of the right layout, as CSV."""
    dataset = dataset_of(template_name(analysis, table))
    if dataset.table is None:
        return dataset.path.read_bytes()
    headings, *rows = example_sheet(dataset).rows
    return spreadsheets.as_csv(pd.DataFrame(rows, columns=list(headings)))


def template_name(analysis: Calculation, table: str) -> Any:
    """The source of an example that has this table."""
    tables, examples = analysis.entries.tables, analysis.method.examples
    sources = [tables[table].template or None, *(each.values.get(table) for each in examples)]
    if table == next(iter(tables)):
        sources += [each.dataset for each in examples if each.dataset.source is not None]
    for source in sources:
        if source is not None:
            return source
    raise InputError(f"{analysis.method.title} has no example of this table to make a template of.")
