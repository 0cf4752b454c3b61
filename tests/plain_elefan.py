"""ELEFAN's score, one curve, cohort and class at a time: the oracle and the benchmark's baseline."""

import datetime
import math


def restructure(counts, window):
    occupied = [i for i, count in enumerate(counts) if count]
    if not occupied:
        return [0.0] * len(counts)
    kept, half = list(counts[occupied[0] : occupied[-1] + 1]), window // 2
    padded = [0] * half + kept + [0] * half
    windows = [padded[i : i + window] for i in range(len(kept))]
    ratios = [n / (sum(w) / window) if n else 0 for n, w in zip(kept, windows, strict=True)]
    values = [ratio / (sum(ratios) / len(ratios)) - 1 for ratio in ratios]
    values = [0 if abs(value) < 1e-12 else value for value in values]
    values = [v / 2 ** w.count(0) if v > 0 else v for v, w in zip(values, windows, strict=True)]
    if values[-1] < 0:
        values[-1] = 0
    if len(values) > 1 and values[-2] < 0:
        values[-2] /= 2
    positive, negative = sum(v for v in values if v > 0), sum(v for v in values if v < 0)
    values = [0 if v == -1 else v * positive / -negative if v < 0 else v for v in values]
    return [0.0] * occupied[0] + values + [0.0] * (len(counts) - occupied[-1] - 1)


def runs_of_positives(values):
    runs = []
    for i, value in enumerate(values):
        if value > 0 and runs and runs[-1][-1] == i - 1:
            runs[-1].append(i)
        elif value > 0:
            runs.append([i])
    return runs


class PlainElefan:
    def __init__(self, data, window=5):
        self.classes = list(zip(data.lower.tolist(), data.upper.tolist(), strict=True))
        self.samples = []
        for day, counts in zip(data.dates, data.counts.T.tolist(), strict=True):
            start, end = datetime.date(day.year, 1, 1), datetime.date(day.year + 1, 1, 1)
            values = restructure(counts, window)
            time = day.year + (day - start) / (end - start)
            self.samples.append((time, values, runs_of_positives(values)))
        self.asp = sum(max(v[i] for i in run) for _, v, runs in self.samples for run in runs)

    def rn(self, linf, k, t_anchor, amplitude=0.0, summer_point=0.0, max_age=None):
        def season(time):
            return amplitude * k * math.sin(2 * math.pi * (time - summer_point)) / (2 * math.pi)

        lifespan, esp = max_age or math.ceil(math.log(20) / k), 0.0
        for time, values, runs in self.samples:
            hits = []
            for year in range(int(time) - lifespan - 1, int(time) + 1):
                born = year + t_anchor
                if 0 <= time - born < lifespan:
                    length = linf * (1 - math.exp(-k * (time - born) - season(time) + season(born)))
                    hits += [i for i, (low, up) in enumerate(self.classes) if low <= length < up]
            esp += sum(values[i] for i in hits if values[i] < 0)
            for run in runs:
                on_peak = [i for i in hits if i in run]
                if on_peak:
                    esp += values[on_peak[0]] if len(on_peak) == 1 else max(values[i] for i in run)
        return 10 ** (esp / self.asp) / 10

    def best_rn(self, linf, k, anchors=100, **options):
        return max(self.rn(linf, k, i / anchors, **options) for i in range(anchors))
