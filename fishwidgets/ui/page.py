"""The page of one method: what is on show, and sending the browser whatever has changed."""

from collections.abc import Sequence
from typing import Any

from ..analysis import exports, provenance
from ..analysis.inputs import Number, Picks, TableInput
from ..files.limits import MAX_BYTES, MAX_SAVED_BYTES
from . import compare_tab, status, tabs
from .browser import STATIC, Channel, bundle, styles
from .compare_tab import CompareTab
from .page_state import PageState
from .requests import HANDLERS
from .uncertainty_tab import UncertaintyTab


class PageView(Channel):
    patched_parts = ("header", "controls", "status", "panel", "plot")
    _esm = bundle(STATIC / "page.js")
    _css = styles(STATIC / "page.css", STATIC / "tables.css")


class Page(PageState):
    def __init__(self, widget: Any) -> None:
        super().__init__(widget)
        self.view = PageView(self.handle, MAX_SAVED_BYTES)
        self.uncertainty = UncertaintyTab(self)
        self.comparison = CompareTab(self)
        self._shown: dict[str, Any] = {"estimates": [], "conclusion": ""}
        self._handling = False

    def handle(self, request: dict[str, Any], payload: bytes = b"") -> None:
        with self.widget.lock:
            self._handling = True
            if request.get("type") not in ("hover", "resize", "look", "hello", "backup"):
                self.notice = None
            try:
                HANDLERS[request["type"]](self, {**request, "payload": payload})
            except Exception as error:
                self.notice = status.failure(self.widget, error)
            finally:
                self._handling = False
            self.refresh()

    def warm_up(self) -> None:
        self._draw(self.widget.result)
        self.extras, self._buffers = {}, []

    def changed(self, names: Sequence[str]) -> None:
        inputs = [self.widget.inputs()[name] for name in names]
        for item in inputs:
            self.refused.pop(item.name, None)
        if any(not item.view for item in inputs):
            self.cancel()
            self.paused, self.study_error = False, ""
        if any(not isinstance(item, Number | Picks) for item in inputs):
            self._subject += 1
        if any(isinstance(item, TableInput) for item in inputs):
            self.controls.forget_ranges()
        if self.hub is not None:
            self.hub.changed(self.widget)
        if not self._handling:
            self.refresh()

    def close(self) -> None:
        self.cancel()
        self.view.close()

    def refresh(self) -> None:
        if not self._watched:
            return
        errors = [error for _, error in self.refused.values()]
        waiting: list[status.Message] = []
        self.valid_result = None
        try:
            result = self._result(waiting)
            if result is not None and not errors:
                self._draw(result)
                self.valid_result = result
        except Exception as error:
            errors.append(error)
        result = self.valid_result
        messages = [status.failure(self.widget, error) for error in errors]
        buttons, around = self.hub.surroundings(self.widget, result) if self.hub else ([], [])
        messages += [*filter(None, [self.notice]), *waiting, *around]
        messages += [
            *status.cautions(self.widget, result),
            *status.newer_method(self.widget, self.hub),
        ]
        refused = {name: text for name, (text, _) in self.refused.items()}
        self._send(
            {
                "header": self._header(),
                "tools": self._tools(buttons),
                "controls": self.controls.describe(result, refused),
                "status": self._shown | {"stale": result is None, "messages": messages},
                "progress": self._progress(),
            }
        )
        # After the plot, so that a long table does not delay it.
        self._send({"panel": self._panel(), "progress": self._progress()})

    def _tools(self, buttons: list[Any]) -> dict[str, Any]:
        columns = compare_tab.columns(self.widget.entries)
        if self.compare_by not in columns:
            self.compare_by = ""
        pinned = self.pin.changes(self.widget) if self.pin else ""
        return {"buttons": buttons, "pinned": pinned, "columns": columns, "by": self.compare_by}

    def _panel(self) -> dict[str, Any]:
        heading = tabs.heading(self.widget, self.place, self.compare_by)
        try:
            if heading["tab"] == "compare":
                return heading | self.comparison.content()
            if heading["tab"] == "uncertainty":
                return heading | self.uncertainty.content()
            return heading | tabs.content(
                heading["tab"], self.widget, self.place, self.valid_result
            )
        except Exception as error:
            # Tables are built only now, and may fail where the estimates did not.
            return heading | {"empty": status.failure(self.widget, error)["text"]}

    def _result(self, waiting: list[status.Message]) -> Any:
        """None while it is being worked out in the background."""
        widget = self.widget
        if widget.is_slow() and not widget.is_computed:
            if self.job is None and self.paused:
                waiting.append(
                    {"level": "info", "text": "The calculation was stopped.", "resume": True}
                )
            elif self.job is None:
                self.start("Calculating", widget.analysis.computation(), widget.analysis.accept)
            return None
        result, error = widget.outcome()
        if error is not None:
            # Or every raise would lengthen the traceback that the kept error holds.
            raise error.with_traceback(None)
        return result

    def _draw(self, result: Any) -> None:
        widget = self.widget
        truth = self.hub.truth(widget) if self.hub else None
        wanted = (result, widget.entries.values, self.size, self._subject, self.pin, truth)
        if wanted == self.drawn:
            return
        widget.check_view()
        self.drawn = None
        panels = widget.panels()

        def draw(axes: Any) -> None:
            widget.draw(axes, result)
            if self.pin is not None:
                self.pin.ghost.draw(axes)
            if truth is not None:
                truth.draw(axes, widget.analysis, result)

        layers = self.plot.layers(panels, draw, self.size, self._subject)
        self.attach(
            "plot",
            layers.data,
            **self.plot.geometry(),
            description=exports.figure_description(widget.analysis, result, self.plot.axes),
            asks=widget.overrides("readout"),
            clickable=widget.overrides("on_click"),
            draggable=widget.overrides("on_drag"),
            angles=[widget.entries["azimuth"], widget.entries["elevation"]]
            if panels.three_d
            else None,
        )
        if self._sent.get("backdrop") != layers.backdrop:
            self._sent["backdrop"] = layers.backdrop
            self.attach("backdrop", layers.backdrop)
        true_values = truth.estimates(widget.analysis, result) if truth else {}
        estimates = status.headline(widget, result, true_values)
        self._shown = {
            "estimates": self.pin.beside(estimates) if self.pin else estimates,
            "conclusion": widget.conclusion(result),
        }
        self.drawn = wanted

    def _header(self) -> dict[str, Any]:
        widget, result = self.widget, self.valid_result
        formats = list(exports.FORMATS.items())
        if self.hub is not None:
            formats.insert(1, ("all", "Every open analysis (.json)"))
        return {
            "title": widget.title,
            "summary": widget.summary(),
            "dataName": provenance.data_name(widget.analysis),
            "examples": [[example.name, example.dataset.title] for example in widget.examples],
            "formats": formats,
            "receivers": self.hub.receivers(widget, result)
            if self.hub and result is not None
            else [],
            "workspace": widget.name if self.hub is None else "workbench",
            "canUndo": bool(self._history),
            "limits": {"table": MAX_BYTES, "saved": MAX_SAVED_BYTES},
        }

    def show_progress(self) -> None:
        self._send({"progress": self._progress()})

    def _progress(self) -> dict[str, Any] | None:
        job = self.job
        return None if job is None else {"label": job.label, "fraction": round(job.fraction, 2)}

    def _send(self, parts: dict[str, Any]) -> None:
        fresh = {key: part for key, part in parts.items() if self._sent.get(key, ...) != part}
        self._sent |= fresh
        fresh, self.extras = fresh | self.extras, {}
        buffers, self._buffers = self._buffers, []
        if fresh:
            self.view.push(fresh, buffers)
