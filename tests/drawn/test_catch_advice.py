import numpy as np

import fishwidgets
from tests.drawn.marks import drawn, same


def test_catch_advice():
    with drawn(fishwidgets.CatchAdvice()) as (result, index, lengths, catches, steps):
        years = result.years
        index.has_line(None, years.year, years["index"])
        index.has_level("Trigger or reference", result.index_trigger)
        means = years["index"][-5:-2].mean(), years["index"][-2:].mean()
        index.has_strokes("Means compared", [2017, 2019, 2020, 2021], np.repeat(means, 2))
        lengths.has_line(None, years.year, years.mean_length)
        lengths.has_level(None, 344.25)
        catches.has_line(None, years.year, years.catch)
        catches.has_line("Advice", 2022, result.advice)
        running = 1742 * np.cumprod([1, result.index_ratio, result.length_ratio, 1, 0.95])
        for starts, ends in ((0, 1742), (running, [*running[1:], 1219.4]), (0, 1219.4)):
            left, right, _, _ = steps.rectangles(None)
            same(left, starts)
            same(right, ends)
