"""The page of one method: what is on show, and sending the browser whatever has changed."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from ..files.limits import MAX_BYTES, MAX_SAVED_BYTES
from ..files.saved import Analysis
from . import exports, provenance, status, tabs
from .browser import STATIC, Channel, bundle, styles
from .controls import Controls
from .entries import Entries
from .inputs import Number, Picks, TableInput
from .jobs import Job
from .plot_view import PlotView, Size
from .requests import HANDLERS
from .uncertainty_tab import UncertaintyTab

if TYPE_CHECKING:
    from .method import MethodWidget

_UNDO_STEPS = 30


class Hub(Protocol):
    """What a page can do when it stands among others, in the workbench."""

    def receivers(self, sender: "MethodWidget", result: Any) -> list[dict[str, str]]: ...
    def hand_off(self, sender: "MethodWidget", method: str) -> None: ...
    def joint_draws(self, receiver: "MethodWidget") -> dict[str, dict[str, list[float]]]: ...
    def save_all(self) -> bytes: ...
    def restore(self, analyses: Sequence[Analysis], file_name: str) -> None: ...


class PageView(Channel):
    _esm = bundle(STATIC / "page.js")
    _css = styles(STATIC / "page.css", STATIC / "tables.css")


class Page:
    def __init__(self, widget: "MethodWidget") -> None:
        self.widget = widget
        self.view = PageView(self.handle, MAX_SAVED_BYTES)
        self.plot, self.controls = PlotView(), Controls(widget)
        self.size, self.place = Size(), tabs.Place()
        self.uncertainty = UncertaintyTab(self)
        self.hub: Hub | None = None
        self.job: Job | None = None
        self.paused = False
        self.refused: dict[str, tuple[Any, Exception]] = {}
        self.notice: status.Message | None = None
        self.extras: dict[str, Any] = {}
        self.valid_result: Any = None
        self.drawn: Any = None
        self._history: deque[Entries] = deque(maxlen=_UNDO_STEPS)
        self._sent: dict[str, Any] = {}
        self._shown: dict[str, Any] = {"estimates": [], "conclusion": ""}
        self._buffers: list[bytes] = []
        self._subject = 0
        self._watched = self._handling = False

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
        self.widget.accept(self.widget.outcome())
        self._draw(self.widget.result)
        self.extras, self._buffers = {}, []

    def greet(self) -> None:
        """A new view has nothing yet."""
        self._watched, self._sent, self.drawn = True, {}, None

    def changed(self, names: Sequence[str]) -> None:
        inputs = [self.widget.inputs()[name] for name in names]
        for item in inputs:
            self.refused.pop(item.name, None)
        if any(not item.view for item in inputs):
            self.cancel()
            self.paused, self.uncertainty.error = False, ""
        if any(not isinstance(item, Number | Picks) for item in inputs):
            self._subject += 1
        if any(isinstance(item, TableInput) for item in inputs):
            self.controls.forget_ranges()
        if not self._handling:
            self.refresh()

    def replace(self, entries: Entries) -> None:
        """Enter something that may overwrite the user's work, and can therefore be undone."""
        self._history.append(self.widget.entries)
        self._start_afresh(entries)

    def undo(self) -> None:
        if self._history:
            self._start_afresh(self._history.pop())

    def _start_afresh(self, entries: Entries) -> None:
        self.refused.clear()
        self.controls.forget_ranges()
        self._subject += 1
        self.widget.enter(entries)

    def attach(self, part: str, content: bytes, **details: Any) -> None:
        """Send bytes with the next update."""
        self.extras[part] = {**details, "buffer": len(self._buffers)}
        self._buffers.append(content)

    def download(self, name: str, content: bytes) -> None:
        self.extras.setdefault("downloads", []).append({"name": name, "buffer": len(self._buffers)})
        self._buffers.append(content)

    def start(self, label: str, work: Callable[[], Any], finish: Callable[[Any], None]) -> None:
        """Do `work` in the background, then pass its value to `finish` and redraw."""

        def on_progress(job: Job) -> None:
            with self.widget.lock:
                if job is self.job:
                    self._send({"progress": self._progress()})

        def on_end(job: Job) -> None:
            with self.widget.lock:
                if job is not self.job:
                    return
                self.job = None
                try:
                    if job.error is not None:
                        raise job.error
                    finish(job.value)
                except Exception as error:
                    self.notice, self.paused = status.failure(self.widget, error), True
                self.refresh()

        self.cancel()
        self.job = Job(label, work, on_progress, on_end)
        self.job.thread.start()

    def cancel(self) -> None:
        if self.job is not None:
            self.job.cancel()
            self.job, self.paused = None, True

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
        messages += [*filter(None, [self.notice]), *waiting, *status.cautions(self.widget, result)]
        refused = {name: text for name, (text, _) in self.refused.items()}
        self._send(
            {
                "header": self._header(),
                "controls": self.controls.describe(result, refused),
                "status": self._shown | {"stale": result is None, "messages": messages},
                "progress": self._progress(),
            }
        )
        # After the plot, so that a long table does not delay it.
        self._send({"panel": self._panel(), "progress": self._progress()})

    def _panel(self) -> dict[str, Any]:
        try:
            return tabs.content(self)
        except Exception as error:
            # Tables are built only now, and may fail where the estimates did not.
            return tabs.heading(self) | {"empty": status.failure(self.widget, error)["text"]}

    def _result(self, waiting: list[status.Message]) -> Any:
        """None while it is being worked out in the background."""
        widget = self.widget
        if widget.is_slow() and not widget.is_computed:
            if self.job is None and self.paused:
                waiting.append(
                    {"level": "info", "text": "The calculation was stopped.", "resume": True}
                )
            elif self.job is None:
                self.start("Calculating", widget.computation(), widget.accept)
            return None
        result, error = widget.outcome()
        if error is not None:
            # Or every raise would lengthen the traceback that the kept error holds.
            raise error.with_traceback(None)
        return result

    def _draw(self, result: Any) -> None:
        widget = self.widget
        wanted = (result, widget.entries.values, self.size, self._subject)
        if wanted == self.drawn:
            return
        widget.check_view()
        self.drawn = None
        panels = widget.panels()
        png = self.plot.render(
            panels, lambda axes: widget.draw(axes, result), self.size, self._subject
        )
        self.attach(
            "plot",
            png,
            **self.plot.geometry(),
            description=exports.figure_description(widget, result, self.plot.axes),
            asks=widget.overrides("readout"),
            clickable=widget.overrides("on_click"),
            angles=[widget.azimuth, widget.elevation] if panels.three_d else None,
        )
        self._shown = {
            "estimates": status.headline(widget, result),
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
            "summary": tabs.summary_of(type(widget)),
            "dataName": provenance.data_name(widget),
            "examples": [[example.name, example.dataset.title] for example in widget.examples],
            "formats": formats,
            "receivers": self.hub.receivers(widget, result)
            if self.hub and result is not None
            else [],
            "workspace": widget.name if self.hub is None else "workbench",
            "canUndo": bool(self._history),
            "limits": {"table": MAX_BYTES, "saved": MAX_SAVED_BYTES},
        }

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
