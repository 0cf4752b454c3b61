"""An analysis as a notebook shows and saves it: a figure and the estimates, with no widget."""

import base64
from typing import Any

import pandas as pd

from ..core.errors import InputError
from ..files import report
from ..files.display import exportable, readable
from . import exports, provenance
from .calculation import Calculation
from .inputs import TableInput


def bundle(analysis: Calculation) -> dict[str, Any]:
    """By media type. An analysis that is refused shows the reason."""
    heading = f"{analysis.method.title}: {provenance.data_name(analysis)}"
    try:
        result, figure = analysis.result, exports.figure(analysis)
    except InputError as error:
        return without_result(analysis, str(error))
    png = figure.as_bytes("png", pixel_ratio=1)
    image = report.figure_html(png, exports.figure_description(analysis, result, figure.axes))
    estimates, warnings = _estimates(analysis), provenance.all_warnings(analysis)
    texts = [
        analysis.hooks.conclusion(result),
        *provenance.all_notes(analysis),
        _settings(analysis),
    ]
    texts = list(filter(None, texts))
    lines = [heading, *(f"Warning: {text}" for text in warnings), estimates.to_string(index=False)]
    return {
        "text/plain": exportable("\n".join(lines + texts)),
        "text/html": report.summary_html(heading, estimates, image, texts, warnings),
        "image/png": base64.b64encode(png).decode(),
    }


def without_result(analysis: Calculation, reason: str) -> dict[str, Any]:
    lines = [f"{analysis.method.title} has no result. {reason}", _settings(analysis)]
    return {"text/plain": exportable("\n".join(lines))}


def _estimates(analysis: Calculation) -> pd.DataFrame:
    rows = [
        {
            "Estimate": e.term.caption,
            "Value": f"none. {e.reason}" if e.value is None else readable(e.value, 4),
            "Unit": "" if e.value is None else e.term.unit,
            "Lower 95%": readable(e.lower, 4),
            "Upper 95%": readable(e.upper, 4),
        }
        for e in exports.estimates(analysis, analysis.result)
    ]
    frame = pd.DataFrame(rows)
    return frame.loc[:, frame.ne("").any()]


def _settings(analysis: Calculation) -> str:
    values = [
        f"{item.term.label} = {readable(value, 12)} {analysis.hooks.unit(item.term)}".strip()
        for name, item in analysis.hooks.active_inputs().items()
        if not item.view and not isinstance(item, TableInput)
        if (value := analysis.entries[name]) not in (None, (), "")
    ]
    return f"Settings: {'; '.join(values)}." if values else ""
