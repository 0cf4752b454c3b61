"""A year of measured fish of two species, as an officer's spreadsheet has them."""

import numpy as np
import pandas as pd

# L∞, K, a, b and Z of each species.
TRUTH = {"Mullet": (45, 0.5, 0.011, 3.02, 0.9), "Bream": (28, 0.8, 0.02, 2.9, 1.4)}


def field_sheet(fish=300, seed=1):
    random = np.random.default_rng(seed)
    parts = []
    for species, (linf, k, a, b, z) in TRUTH.items():
        month = random.integers(1, 13, fish)
        age = random.geometric(1 - np.exp(-z), fish) + (month - 0.5) / 12 - 0.3
        length = linf * (1 - np.exp(-k * age)) * random.normal(1, 0.05, fish)
        columns = {
            "Date": [f"2025-{each:02}-15" for each in month],
            "Site": "North beach",
            "Species": species,
            "Sex": random.choice(["F", "M"], fish),
            "TL (cm)": length.round(1),
            "Weight (g)": (a * length**b * random.lognormal(0, 0.08, fish)).round(1),
            "Age": np.where(random.random(fish) < 0.5, age.round(2), np.nan),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True).sort_values("Date", kind="stable")
