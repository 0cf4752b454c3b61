"""Gear trials, weighed fish and length samples."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core import LengthFrequency, size

from .trials import Break, Setting


def covered_haul(random, fish=1500, lc=20, spread=3, mean=20, sd=5, scatter=0, most=1, **more):
    """`scatter` is the SD of each class's log odds; `most` is the share of large fish kept."""
    counts, edges = np.histogram(random.normal(mean, sd, fish), np.arange(1, 3 * mean))
    mid = edges[:-1] + 0.5
    odds = 9 ** ((mid - lc) / spread) * np.exp(random.normal(0, scatter, len(mid)))
    kept = random.binomial(counts, most * odds / (1 + odds))
    data = pd.DataFrame({"length_mid": mid, "codend": kept, "cover": counts - kept})
    return {"data": data, **more}, {"lc": lc, "selection_range": spread}


def two_nets(random, peak=120, sd=2.5, decline=0, scatter=0, tangled=0):
    """Meshes 6 and 7 catch lengths 24 and 28 best. `peak` is the catch of a class there."""
    mid = np.arange(12.5, 42)
    met = peak * np.exp(-decline * (mid - 26))
    catches = {}
    for name, optimum in (("catch_a", 24), ("catch_b", 28)):
        held = tangled + np.exp(-0.5 * ((mid - optimum) / sd) ** 2)
        catches[name] = random.poisson(met * held * random.lognormal(0, scatter, len(mid)))
    data = pd.DataFrame({"length_mid": mid, **catches})
    return {"data": data, "mesh_a": 6, "mesh_b": 7}, {"optimum_a": 24, "sd": sd}


def weighed_fish(random, fish=200, lengths=(10, 40), b=3.05, error=0.1, slip=1):
    length = random.uniform(*lengths, fish).round(1)
    weight = 0.01 * length**b * random.lognormal(0, error, fish)
    weight[0] *= slip
    return {"data": pd.DataFrame({"length": length, "weight": weight})}, {"a": 0.01, "b": b}


def length_samples(random, samples=12, fish=100, between=0):
    """`between` is the SD of the samples' own mean lengths."""
    lengths = random.gamma(16, 25 / 16, (samples, fish)) + random.normal(0, between, (samples, 1))
    counts = [np.histogram(sample, np.arange(80))[0] for sample in lengths]
    return {"data": LengthFrequency(0, 1, np.transpose(counts))}, {"mean_length": 25}


def _settings(function, simulate, *rows):
    names = ("typical", "small", "hard")
    return [
        Setting(function, name, description, partial(simulate, **options))
        for name, (description, options) in zip(names, rows, strict=True)
    ]


SETTINGS = [
    *_settings(
        size.trawl_selection,
        covered_haul,
        ("Lc 20, range 3, 1500 fish", {}),
        ("150 fish", {"fish": 150}),
        ("few escape, extra scatter", {"mean": 26, "scatter": 0.4}),
    ),
    *_settings(
        size.gillnet_selection,
        two_nets,
        ("SD 2.5, 1500 fish", {}),
        ("150 fish", {"peak": 12}),
        ("few large fish, extra scatter", {"decline": 0.25, "scatter": 0.3, "peak": 60}),
    ),
    *_settings(
        size.length_weight,
        weighed_fish,
        ("b 3.05, 200 fish", {}),
        ("15 fish", {"fish": 15}),
        ("lengths 20 to 30, 100 fish", {"fish": 100, "lengths": (20, 30), "error": 0.15}),
    ),
    *_settings(
        size.length_frequency,
        length_samples,
        ("12 samples of 100", {}),
        ("30 fish", {"samples": 1, "fish": 30}),
        ("6 hauls that differ", {"samples": 6, "between": 2}),
    ),
]

BREAKS = [
    Break(
        size.trawl_selection,
        "15% of large fish escape",
        partial(covered_haul, most=0.85),
        ("poor_fit",),
    ),
    Break(size.trawl_selection, "mesh in mm", partial(covered_haul, mesh=60), ("mesh_unit",)),
    Break(
        size.trawl_selection,
        "all fish longer than Lc",
        partial(covered_haul, mean=30, sd=2, spread=8),
        ("extrapolated", "not_fixed"),
    ),
    Break(
        size.gillnet_selection,
        "5% of all sizes tangle",
        partial(two_nets, tangled=0.05),
        ("poor_fit",),
    ),
    Break(size.length_weight, "one weight times 10", partial(weighed_fish, slip=10), ("outlier",)),
    Break(
        size.length_weight,
        "lengths 24 to 26 only",
        partial(weighed_fish, fish=50, lengths=(24, 26)),
        ("not_fixed",),
    ),
]
