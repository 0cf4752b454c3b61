"""Time and memory of a piece of work."""

import statistics
import time
import tracemalloc


def seconds(work, repeats=1, clock=time.perf_counter):
    """The median of the repeats."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return statistics.median(times)


def peak_megabytes(work):
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 2**20
