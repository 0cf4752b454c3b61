"""The settings of a study of uncertainty, as typed and as saved."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..core.errors import InputError
from ..core.terms import check_choice
from ..core.uncertainty import CV, Range

KINDS = {
    "sensitivity": "Sensitivity",
    "jackknife": "Jackknife",
    "bootstrap": "Bootstrap",
    "monte_carlo": "Monte Carlo",
}
Settings = Mapping[str, Any]


def parse_spread(name: str, text: str) -> Range | CV:
    """ "10%" is a CV; "28 to 33" and "28..33" are ranges."""
    try:
        if text.strip().endswith("%"):
            return CV(float(text.strip()[:-1].replace(",", ".")) / 100)
        low, high = re.split(r"to|\.\.|–|(?<=\d)\s*-", text.replace(",", "."), maxsplit=1)
        return Range(float(low), float(high))
    except ValueError:
        raise InputError(
            f"The uncertainty of {name} is {text!r}. Write a range, as 28 to 33, or a CV, as 10%."
        ) from None


def settings_from_saved(saved: Mapping[str, Any]) -> dict[str, Settings]:
    try:
        settings: dict[str, Settings] = {
            check_choice("An analysis", k, *KINDS): dict(v["settings"]) for k, v in saved.items()
        }
        for each in settings.values():
            for name, text in each.get("vary", {}).items():
                parse_spread(name, text)
            pd.DataFrame(each.get("joint", {}), dtype=float)
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError("Its settings for the analyses of uncertainty cannot be read.") from None
    return settings
