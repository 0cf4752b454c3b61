"""The Compare tab: the page's method for each group of a column."""

import base64
from typing import Any

from ..analysis.comparison import Comparison
from ..analysis.entries import Entries
from ..core.errors import InputError
from ..files.reading import POOLED
from .page_state import PageState
from .tabs import frame_page


def columns(entries: Entries) -> list[str]:
    """The headings by which the first table can be divided."""
    reading = next(iter(entries.readings.values()), None)
    pickers = [s for s in reading.settings.values() if s.several] if reading else []
    roles = (
        {reading.heading_of(role) for role in reading.roles.values() if role != "Date"}
        if reading
        else set()
    )
    return [
        picker.key.removeprefix("where.")
        for picker in pickers
        if len(picker.choices.keys() - {POOLED}) > 1 and picker.label not in roles
    ]


def comparison_for(page: PageState) -> Comparison:
    if page.hub is not None:
        return page.hub.compare(page.widget, page.compare_by)
    return page.widget.analysis.by(page.compare_by)


class CompareTab:
    def __init__(self, page: PageState) -> None:
        self._page = page
        self._for: Any = None
        self._shown: dict[str, Any] = {}

    def content(self) -> dict[str, Any]:
        page, entries = self._page, self._page.widget.entries
        wanted = (entries.values, entries.readings, page.compare_by, page.size.width)
        if wanted == self._for:
            return self._shown
        if page.job is None and not page.paused:
            comparison, width = comparison_for(page), min(page.size.width + 300, 1100)

            def finish(shown: dict[str, Any]) -> None:
                self._for, self._shown = wanted, shown

            page.start("Comparing", lambda: _described(comparison, width), finish)
        return {"empty": "The comparison was stopped." if page.paused else "Comparing the groups…"}


def _described(comparison: Comparison, width: int) -> dict[str, Any]:
    try:
        png = base64.b64encode(comparison.figure(width).as_bytes("png")).decode()
    except InputError:
        png = ""
    summary = comparison.summary()
    return {
        "title": comparison.title,
        "frame": frame_page(summary) | {"rows": summary.to_numpy().tolist()},
        "png": png,
        "width": width,
        "warnings": [str(warning) for warning in comparison.warnings],
    }
