"""What a page remembers beside its analysis, and what a request may do to it."""

import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from ..analysis import Analysis, Changes, Drag
from ..analysis.calculation import changed_inputs
from ..analysis.entries import Entries
from ..plots.plot_view import PlotView, Size
from . import status
from .controls import Controls
from .host import Host, Hub
from .jobs import Job
from .pin import Pin
from .tabs import Place

_UNDO_STEPS = 30
_DRAG_PAUSE = 0.2


class Grip(NamedTuple):
    """A drag on the plot, and the analysis that it began from."""

    gesture: str
    before: Analysis
    drag: Drag


class PageState:
    """`study_form` has the text of each field of the Uncertainty tab: "kind", "vary.linf" and so on."""

    def __init__(self, widget: Host) -> None:
        self.widget = widget
        self.plot, self.controls = PlotView(), Controls(widget)
        self.size, self.place = Size(), Place()
        self.hub: Hub | None = None
        self.job: Job | None = None
        self.paused = False
        self.refused: dict[str, tuple[Any, Exception]] = {}
        self.notice: status.Message | None = None
        self.extras: dict[str, Any] = {}
        self.valid_result: Any = None
        self.drawn: Any = None
        self.study_form: dict[str, str] = {}
        self.study_error = ""
        self.pin: Pin | None = None
        self.grip: Grip | None = None
        self.compare_by = ""
        self._history: deque[Entries] = deque(maxlen=_UNDO_STEPS)
        self._sent: dict[str, Any] = {}
        self._buffers: list[bytes] = []
        self._subject = 0
        self._watched = False
        self._last_change: tuple[set[str], float] = set(), 0.0

    def refresh(self) -> None:
        """Send the browser whatever has changed."""
        raise NotImplementedError

    def show_progress(self) -> None:
        raise NotImplementedError

    def greet(self) -> None:
        """A new view has nothing yet."""
        self._watched, self._sent, self.drawn = True, {}, None

    def replace(self, entries: Entries) -> None:
        """Enter something that may overwrite the user's work, and can therefore be undone."""
        self._history.append(self.widget.entries)
        self._start_afresh(entries)

    def change(self, inputs: Changes) -> None:
        """What a click or a button asks for. It can be undone; a drag is undone as a whole."""
        before, now = self.widget.entries, time.monotonic()
        self.widget.update(**inputs)
        is_a_drag = set(inputs) == self._last_change[0] and now - self._last_change[1] < _DRAG_PAUSE
        if changed_inputs(before, self.widget.entries) and not is_a_drag:
            self._history.append(before)
        self._last_change = set(inputs), now

    def change_from(self, before: Entries, inputs: Changes) -> None:
        """A step of a drag that began at `before`. It takes the place of the step before it."""
        entries = before.with_values(inputs) if inputs else before
        is_remembered = bool(self._history) and self._history[-1] is before
        if changed_inputs(before, entries) and not is_remembered:
            self._history.append(before)
        self.widget.enter(entries)

    def undo(self) -> None:
        if self._history:
            self._last_change = set(), 0.0
            self._start_afresh(self._history.pop())

    def forget_the_past(self) -> None:
        """The data were changed elsewhere, and an undo here would change them back everywhere."""
        self._history.clear()
        self.refused.clear()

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
                    self.show_progress()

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
