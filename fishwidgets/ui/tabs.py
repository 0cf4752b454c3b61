"""The content of the tabs below the plot. Only the open tab is worked out."""

from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from ..analysis import Equation, exports, provenance
from ..core.errors import InputError
from ..files.cells import column_letter
from ..files.display import readable
from ..files.reading import BadCell, Reading, Setting
from ..plots.typeset import typeset
from .host import Host

PAGE_ROWS, PAGE_COLUMNS = 50, 60
_LONGEST_SCRIPT_SHOWN = 60_000


@dataclass
class Place:
    """Where the user is looking: the tab, the table in it, and that table's first visible cell."""

    tab: str = ""
    table: str = ""
    row: int = 0
    column: int = 0


def names(widget: Host) -> dict[str, str]:
    has_table = any(name in widget.active_inputs() for name in widget.entries.tables)
    return ({"data": "Data"} if has_table else {}) | {
        "results": "Results",
        "uncertainty": "Uncertainty",
        "about": "About this method",
        "python": "Python",
    }


def heading(widget: Host, place: Place, compare_by: str = "") -> dict[str, Any]:
    available = names(widget) | ({"compare": f"By {compare_by}"} if compare_by else {})
    usual = "data" if "data" in available else "about"
    return {"tab": place.tab if place.tab in available else usual, "tabs": list(available.items())}


def content(tab: str, widget: Host, place: Place, result: Any) -> dict[str, Any]:
    build = {"data": _data, "results": _results, "about": _about, "python": _python}[tab]
    return build(widget, place, result)


def describe_setting(table: str, setting: Setting) -> dict[str, Any]:
    return setting._asdict() | {"choices": list(setting.choices.items()), "table": table}


def _start(wanted: int, total: int, size: int) -> int:
    return max(0, min(wanted, (total - 1) // size * size))


def _data(widget: Host, place: Place, result: Any) -> dict[str, Any]:
    tables = {n: t for n, t in widget.entries.tables.items() if n in widget.active_inputs()}
    name = place.table if place.table in tables else next(iter(tables))
    reading = widget.entries.readings.get(name)
    return {
        "table": name,
        "tables": [[key, table.term.label] for key, table in tables.items()],
        "meaning": tables[name].term.help,
        "origin": provenance.origin_text(widget.analysis, name),
        "removable": tables[name].optional and reading is not None,
        "account": reading.account() if reading else [],
        "settings": [describe_setting(name, s) for s in reading.settings.values()]
        if reading
        else [],
        "grid": _grid(reading, place) if reading else None,
    }


def _grid(reading: Reading, place: Place) -> dict[str, Any]:
    sheet, error = reading.sheet, reading.error
    top, left = (
        _start(place.row, len(sheet.rows), PAGE_ROWS),
        _start(place.column, sheet.width, PAGE_COLUMNS),
    )
    columns = range(left, min(left + PAGE_COLUMNS, sheet.width))
    rows = [list(row[left : columns.stop]) for row in sheet.rows[top : top + PAGE_ROWS]]
    upright = reading.turned is None
    roles = reading.roles if upright else {}
    return {
        "rows": rows,
        "top": top,
        "left": left,
        "height": len(sheet.rows),
        "width": sheet.width,
        "pageRows": PAGE_ROWS,
        "pageColumns": PAGE_COLUMNS,
        "header": reading.header_row if upright else None,
        "columns": [[column_letter(i), roles.get(i, "")] for i in columns],
        "skipped": [i for i in range(top, top + len(rows)) if upright and reading.leaves_out(i)],
        "bad": [error.row, error.column] if isinstance(error, BadCell) else None,
    }


def frame_page(frame: pd.DataFrame, first_row: int = 0, digits: int = 5) -> dict[str, Any]:
    top = _start(first_row, len(frame), PAGE_ROWS)
    rows = frame.iloc[top : top + PAGE_ROWS].itertuples(index=False, name=None)
    return {
        "columns": [str(column) for column in frame.columns],
        "rows": [[readable(cell, digits) for cell in row] for row in rows],
        "top": top,
        "height": len(frame),
        "pageRows": PAGE_ROWS,
    }


def _results(widget: Host, place: Place, result: Any) -> dict[str, Any]:
    if result is None:
        return {"empty": "There are no results for the present entries."}
    tables = result.tables
    name = place.table if place.table in tables else ""
    if name:
        frame = tables[name]
    else:
        rows = [
            [
                e.term.caption,
                "none" if e.value is None else e.value,
                e.term.unit,
                e.se,
                e.lower,
                e.upper,
                e.reason or e.term.help,
            ]
            for e in exports.estimates(widget.analysis, result)
        ]
        headings = [
            "Estimate",
            "Value",
            "Unit",
            "Standard error",
            "Lower 95%",
            "Upper 95%",
            "Meaning",
        ]
        frame = pd.DataFrame(rows, columns=headings, dtype=object).dropna(axis=1, how="all")
    return {
        "table": name,
        "tables": [["", "Estimates"], *([key, result.table_title(key)] for key in tables)],
        "frame": frame_page(frame, place.row),
    }


def _about(widget: Host, place: Place, result: Any) -> dict[str, Any]:
    dataset = widget.entries.dataset
    return asdict(widget.about) | {
        "equations": [_equation(each) for each in widget.about.equations],
        "example": dataset.citation if dataset else "",
    }


def _equation(equation: str) -> dict[str, Any]:
    if not isinstance(equation, Equation):
        return {"text": equation}
    return {"text": str(equation), "name": equation.name} | typeset(equation)._asdict()


def _python(widget: Host, place: Place, result: Any) -> dict[str, Any]:
    try:
        script = exports.script(widget.analysis)
    except InputError:
        return {"empty": "There is no script until the entries are complete."}
    if len(script) > _LONGEST_SCRIPT_SHOWN:
        return {"script": script[:3000] + "\n...\n" + script[-1500:], "shortened": True}
    return {"script": script, "shortened": False}
