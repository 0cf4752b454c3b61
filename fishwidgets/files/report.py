"""The self-contained HTML report."""

import base64
from collections.abc import Iterable, Sequence
from html import escape

import pandas as pd

from ..version import __version__
from .display import exportable, readable
from .record import Record, TitledTable

_MOST_ROWS = 5000
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b2733; max-width: 62rem; margin: 2rem auto;
  padding: 0 1rem }
h1, h2, h3 { color: #0b4f6c; line-height: 1.2 }
img { max-width: 100% }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; border-bottom: 1px solid #d9e1e8; text-align: left }
.warning { background: #fff5dc; border-left: 4px solid #c98500; padding: .5rem .8rem }
.note { color: #566573; margin: .3rem 0 }
footer { margin-top: 2rem; color: #566573 }
"""


def _table(frame: pd.DataFrame, digits: int) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return (
            "<tr>"
            + "".join(f"<{tag}>{escape(readable(c, digits))}</{tag}>" for c in cells)
            + "</tr>"
        )

    rows = (line("td", row) for row in frame.head(_MOST_ROWS).itertuples(index=False, name=None))
    more = len(frame) - _MOST_ROWS
    rest = f"<p>{more:,} more rows are in the Excel export.</p>" if more > 0 else ""
    return f"<div><table>{line('th', map(str, frame.columns))}{''.join(rows)}</table></div>{rest}"


def _tables(tables: Iterable[TitledTable], digits: int) -> str:
    return "".join(f"<h3>{escape(title)}</h3>{_table(frame, digits)}" for title, frame in tables)


def _paragraphs(texts: Iterable[str], style: str = "") -> str:
    return "".join(f'<p class="{style}">{escape(text)}</p>' for text in texts)


def figure_html(png: bytes, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{base64.b64encode(png).decode()}">'


def summary_html(
    heading: str,
    estimates: pd.DataFrame,
    figure: str,
    texts: Sequence[str],
    warnings: Sequence[str],
) -> str:
    """For a notebook's output, which brings its own style."""
    doubts = "".join(f"<p><strong>Warning:</strong> {escape(text)}</p>" for text in warnings)
    parts = f"{doubts}{_table(estimates, 4)}{figure}{_paragraphs(texts)}"
    return exportable(f"<p><strong>{escape(heading)}</strong></p>{parts}")


def as_html(
    record: Record, figures: Sequence[tuple[bytes, str]], conclusions: Sequence[str]
) -> bytes:
    """`figures` are PNG images, each with its description."""
    estimates = record.estimates_frame().drop(columns="name").replace("", None)
    page = f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(record.title)}</title><style>{_STYLE}</style></head><body>
<h1>{escape(record.title)}</h1><p>{escape(record.data_name)}</p>
{_paragraphs(conclusions)}{_paragraphs(record.warnings, "warning")}{_paragraphs(record.notes, "note")}
<h2>Results</h2>{_table(estimates.dropna(axis=1, how="all"), 4)}
{"".join(figure_html(*figure) for figure in figures)}
<h2>Settings</h2>{_table(record.parameters_frame().drop(columns="name"), 12)}
<h2>Tables</h2>{_tables(record.tables.values(), 5)}
{"<h2>Data</h2>" if record.inputs else ""}{_tables(record.inputs.values(), 12)}
<h2>Sources</h2>{_paragraphs(record.citations)}
<footer>Made with fishwidgets {__version__}</footer></body></html>
"""
    return exportable(page).encode()
