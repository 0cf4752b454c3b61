"""Lets long work report progress, and be cancelled, without knowing who is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_watcher: ContextVar[Callable[[float], None] | None] = ContextVar("watcher", default=None)


def report_progress(fraction: float) -> None:
    """Say how much is done, from 0 to 1. Raises Cancelled if the watcher wants to stop."""
    watcher = _watcher.get()
    if watcher is not None:
        watcher(fraction)


@contextmanager
def watched_by(watcher: Callable[[float], None] | None) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def part_of_progress(start: float, end: float) -> Iterator[None]:
    """Inner reports from 0 to 1 count as `start` to `end` of the whole."""
    outer = _watcher.get()
    with watched_by(outer and (lambda fraction: outer(start + (end - start) * fraction))):
        yield
