"""Long work on another thread, with progress and a way to cancel."""

import threading
import time
from collections.abc import Callable
from typing import Any

from ..core.errors import Cancelled
from ..core.progress import watched_by

_SECONDS_BETWEEN_REPORTS = 0.2


class Job:
    """Calls `on_progress(job)` now and then, and `on_end(job)` once unless it is cancelled."""

    def __init__(
        self,
        label: str,
        work: Callable[[], Any],
        on_progress: Callable[["Job"], None],
        on_end: Callable[["Job"], None],
    ) -> None:
        self.label, self.fraction = label, 0.0
        self.value: Any = None
        self.error: Exception | None = None
        self._work, self._on_progress, self._on_end = work, on_progress, on_end
        self._cancelled, self._reported = threading.Event(), time.monotonic()
        self.thread = threading.Thread(target=self._run, daemon=True)

    def cancel(self) -> None:
        self._cancelled.set()

    def _watch(self, fraction: float) -> None:
        if self._cancelled.is_set():
            raise Cancelled
        self.fraction = fraction
        if time.monotonic() - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            self._on_progress(self)

    def _run(self) -> None:
        try:
            with watched_by(self._watch):
                self.value = self._work()
        except Exception as error:
            self.error = error
        if not self._cancelled.is_set():
            self._on_end(self)
