"""The HTML of the reports on a whole project, and on groups side by side."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

import pandas as pd

from ..version import __version__
from .display import readable
from .record import Record
from .report import figure_html

Picture = tuple[bytes, str]
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b2733; max-width: 56rem; margin: 2rem auto;
  padding: 0 1rem }
h1, h2, h3 { color: #0b4f6c; line-height: 1.2; break-after: avoid }
h2 { border-bottom: 2px solid #0b4f6c; margin-top: 2.5rem }
img { max-width: 100% }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .6rem 0;
  font-size: 90% }
th, td { padding: .2rem .6rem; border-bottom: 1px solid #d9e1e8; text-align: left; vertical-align: top }
img, tr, .warning { break-inside: avoid }
.verdict { font-weight: 600 }
.warning { background: #fff5dc; border-left: 4px solid #c98500; padding: .4rem .8rem }
.note, footer { color: #566573; font-size: 13px; margin: .3rem 0 }
@page { margin: 18mm }
@media print {
  body { font-size: 10.5pt; margin: 0; max-width: none }
  .chapter { break-before: page }
  table { font-size: 8.5pt }
  img { max-height: 85mm }
  .comparison img { max-height: 170mm }
}
"""
_HOW_TO_READ = (
    "Each group has a card of the values that were accepted for it, and then each analysis. The 95% "
    "limits allow for chance in sampling, but not for a wrong assumption. A shaded warning says that "
    "these data strain the method."
)


class Finding(NamedTuple):
    record: Record
    purpose: str
    conclusion: str
    headline: Sequence[str]
    picture: Picture
    assumptions: Sequence[str]


class Chapter(NamedTuple):
    title: str
    about_data: Sequence[str]
    card: pd.DataFrame
    findings: Sequence[Finding]


class SideBySide(NamedTuple):
    title: str
    table: pd.DataFrame
    picture: Picture | None
    warnings: Sequence[str]
    citations: Sequence[str]


def _table(frame: pd.DataFrame) -> str:
    if frame.empty:
        return ""
    frame = frame.dropna(axis=1, how="all")
    head = "".join(f"<th>{escape(str(name))}</th>" for name in frame.columns)
    rows = (
        "".join(f"<td>{escape(readable(cell))}</td>" for cell in row) for row in frame.to_numpy()
    )
    return (
        f"<table><thead><tr>{head}</tr></thead>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
    )


def _paragraphs(texts: Iterable[str], style: str = "") -> str:
    return "".join(f'<p class="{style}">{escape(text)}</p>' for text in texts if text)


def _finding(finding: Finding) -> str:
    record = finding.record
    rows = [
        [e.term.label, e.reason or e.term.help, e.value, e.term.unit, e.lower, e.upper]
        for e in record.estimates
        if e.name in finding.headline
    ]
    columns = ["Estimate", "Meaning", "Value", "Unit", "Lower 95%", "Upper 95%"]
    settings = [
        " ".join(filter(None, [p.label, readable(p.value), p.unit, p.origin and f"({p.origin})"]))
        for p in record.parameters
        if p.value not in (None, (), False)
    ]
    notes = [f"Settings: {'; '.join(settings)}." if settings else "", " ".join(record.notes)]
    notes.append(f"The method assumes: {' '.join(finding.assumptions)}")
    return "".join(
        [
            f"<h3>{escape(record.title)}</h3>",
            _paragraphs([finding.purpose]),
            _paragraphs([finding.conclusion], "verdict"),
            _table(pd.DataFrame(rows, columns=columns, dtype=object)),
            _paragraphs(record.warnings, "warning"),
            figure_html(*finding.picture),
            _paragraphs(notes, "note"),
        ]
    )


def _chapter(chapter: Chapter) -> str:
    card = "" if chapter.card.empty else f"<h3>Stock card</h3>{_table(chapter.card)}"
    body = _paragraphs(chapter.about_data) + card + "".join(map(_finding, chapter.findings))
    return f'<section class="chapter"><h2>{escape(chapter.title)}</h2>{body}</section>'


def _side_by_side(part: SideBySide) -> str:
    picture = figure_html(*part.picture) if part.picture else ""
    body = _table(part.table) + _paragraphs(part.warnings, "warning") + picture
    return f'<section class="comparison"><h2>{escape(part.title)}</h2>{body}</section>'


def _in_brief(chapters: Sequence[Chapter]) -> str:
    rows = [
        [
            chapter.title,
            finding.record.title,
            f"{_first_estimate(finding)}. {finding.conclusion}",
            len(finding.record.warnings),
        ]
        for chapter in chapters
        for finding in chapter.findings
    ]
    table = _table(
        pd.DataFrame(rows, columns=["Group", "Analysis", "Result", "Warnings"], dtype=object)
    )
    return f"<h2>In brief</h2>{table}{_paragraphs([_HOW_TO_READ])}" if rows else ""


def _first_estimate(finding: Finding) -> str:
    shown = [
        e
        for e in finding.record.estimates
        if e.name in finding.headline[:3] and e.value is not None
    ]
    return ", ".join(f"{e.term.label} {readable(e.value)} {e.term.unit}".strip() for e in shown)


def as_html(
    name: str,
    about_data: Sequence[str],
    chapters: Sequence[Chapter],
    comparisons: Sequence[SideBySide],
) -> bytes:
    cited = [text for chapter in chapters for f in chapter.findings for text in f.record.citations]
    cited += [text for part in comparisons for text in part.citations]
    title = escape(f"Stock report: {name}" if name else "Stock report")
    data = f"<h2>Data</h2>{_paragraphs(about_data)}" if about_data else ""
    page = f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><style>{_STYLE}</style></head><body>
<h1>{title}</h1>{_in_brief(chapters)}{data}
{"".join(map(_chapter, chapters))}{"".join(map(_side_by_side, comparisons))}
<h2>Sources of the methods</h2>{_paragraphs(sorted(set(cited)))}
<footer>Made with fishwidgets {__version__}</footer></body></html>
"""
    return page.encode(errors="replace")
