"""What a saved notebook shows of a widget: its figure and estimates when it last came to rest.

The still is an output of its own below the widget, hidden while the widget is live. Were it
part of the widget's output, each update would build the page anew under the user's hands.
"""

import os
import threading
import uuid
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import display, update_display

from ..analysis import preview

_SECONDS_OF_REST = 1.5


class Still:
    """`current` gives the method's widget that `box` shows: itself, a workbench's, or None."""

    def __init__(self, box: ipywidgets.Box, current: Callable[[], Any]) -> None:
        self._box, self._current = box, current
        self._name = f"fw-{uuid.uuid4().hex[:12]}"
        self._shown: Any = None
        self._timer: threading.Timer | None = None

    def display(self, title: str) -> None:
        live = ipywidgets.Box._repr_mimebundle_(self._box) | {"text/plain": title}
        shell = get_ipython()
        # Nothing is saved of a Voila page.
        if "VOILA_PREHEAT" in os.environ or shell is None:
            display(live, raw=True)
            return
        if self._shown is None:
            self._box.add_class(f"{self._name}-live")
            # A notebook that is run from top to bottom is saved before anything has rested.
            shell.events.register("post_run_cell", self._after_cell)
        display(live, raw=True)
        display(self._take(may_calculate=True), raw=True, display_id=self._name)

    def touch(self) -> None:
        """Something may have changed."""
        if self._shown is None:
            return
        if self._timer is not None:
            self._timer.cancel()
        self._timer = threading.Timer(_SECONDS_OF_REST, self._update)
        self._timer.daemon = True
        self._timer.start()

    def close(self) -> None:
        if self._shown is not None and (shell := get_ipython()):
            self._update()
            shell.events.unregister("post_run_cell", self._after_cell)
        self._shown = None

    def _after_cell(self, _: Any) -> None:
        self._update(may_calculate=True)

    def _update(self, may_calculate: bool = False) -> None:
        if (widget := self._current()) is None:
            return
        with widget.lock:
            if self._shown is not None and self._shown != _state(widget):
                update_display(self._take(may_calculate), raw=True, display_id=self._name)

    def _take(self, may_calculate: bool) -> dict[str, Any]:
        bundle, self._shown = {"text/plain": "No method has been opened."}, ()
        if (widget := self._current()) is not None:
            with widget.lock:
                bundle, self._shown = still_of(widget, may_calculate), _state(widget)
        html = bundle.get("text/html") or f"<p>{escape(bundle['text/plain'])}</p>"
        live = f".{self._name}-live :is(.fw-plot img[src], .fw-nav [aria-current], .fw-message)"
        rule = f"body:has({live}) .{self._name} {{ display: none }}"
        return bundle | {
            "text/html": f'<div class="{self._name}">{html}</div><style>{rule}</style>'
        }


def still_of(widget: Any, may_calculate: bool = True) -> dict[str, Any]:
    """A slow method is not waited for, unless on its example, which is small."""
    is_quick = may_calculate and not widget.page.view.is_greeted and not widget.entries.has_own_data
    if widget.is_slow() and not widget.is_computed and not is_quick:
        return preview.without_result(widget.analysis, "It has not been calculated yet.")
    try:
        return preview.bundle(widget.analysis)
    except Exception as error:
        # The page reports a fault. Raised here, it would come back after every cell.
        return preview.without_result(widget.analysis, f"{type(error).__name__}: {error}")


def _state(widget: Any) -> tuple[Any, ...]:
    return widget.analysis, widget.is_computed
