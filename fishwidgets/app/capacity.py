"""How many tabs this computer can hold: its open files, its sockets and its memory."""

import sys
from contextlib import suppress
from pathlib import Path

import psutil

# A kernel as it starts, and what is left for the system and for the kernels to grow into.
KERNEL_BYTES = 200 * 2**20
_SPARE_BYTES = 300 * 2**20
# Measured: 24 while a page loads. The server's own include those of one kernel in waiting.
_FILES_PER_TAB, _SERVERS_OWN_FILES = 24, 40
# Windows' `select` watches 512 sockets: for each tab, five to its kernel and seven to its browser.
_MOST_TABS_ON_WINDOWS = (512 - 32) // 12
# ZeroMQ makes 1023 sockets, and a tab takes up to eight.
_MOST_TABS = 1023 // 8
_CONTAINER = Path("/sys/fs/cgroup")


def make_room_for(tabs: int) -> int:
    """Raise the limit on open files as far as is needed and allowed. Returns the tabs that fit."""
    if sys.platform == "win32":
        return min(tabs, _MOST_TABS_ON_WINDOWS)
    import resource

    tabs = min(tabs, _MOST_TABS)
    needed = _SERVERS_OWN_FILES + 2 * _FILES_PER_TAB * tabs
    limit, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
    if limit == resource.RLIM_INFINITY or limit >= needed:
        return tabs
    raised = needed if ceiling == resource.RLIM_INFINITY else min(needed, ceiling)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, ceiling))
        limit = raised
    return max(1, min(tabs, (limit - _SERVERS_OWN_FILES) // _FILES_PER_TAB))


def free_memory() -> int:
    """In bytes. A container may be allowed less than its computer has."""
    free = psutil.virtual_memory().available
    with suppress(OSError, ValueError, KeyError):
        used = dict(line.split() for line in (_CONTAINER / "memory.stat").read_text().splitlines())
        free = min(free, int((_CONTAINER / "memory.max").read_text()) - int(used["anon"]))
    return free


def memory_holds(kernels: int) -> bool:
    return free_memory() >= _SPARE_BYTES + kernels * KERNEL_BYTES


def memory_taken() -> int:
    """By the server and its kernels. Where the system tells, shared libraries count once."""
    server, total = psutil.Process(), 0
    for process in [server, *server.children(recursive=True)]:
        with suppress(psutil.Error):
            linux = sys.platform == "linux"
            total += process.memory_full_info().pss if linux else process.memory_info().rss
    return total
