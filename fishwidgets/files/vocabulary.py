"""The words of vocabulary.toml, section by section."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

_TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _words(section: Mapping[str, str]) -> list[str]:
    return [word for line in section.values() for word in line.split(", ")]


def _by_name(part: str) -> dict[str, list[str]]:
    return {name: _words(section) for name, section in _TABLE[part].items()}


def _by_word(part: str) -> dict[str, str]:
    """A word that stands in several sections belongs to the earliest."""
    return {word: name for name, words in reversed(_by_name(part).items()) for word in words}


COLUMNS = _by_name("columns")
COLUMN_OF = _by_word("columns")
ALONE = {word for part in _TABLE["columns"].values() for word in part.get("alone", "").split(", ")}
GROUP_OF = _by_word("groups")
PLACES = set(_TABLE["groups"]["site"]["places"].split(", "))
FIRST_KNOWN = _words(_TABLE["first_rules"])
QUALIFIERS = set(_words(_TABLE["qualifiers"]))
TOTALS = _by_name("totals")
MOMENTS = _by_name("moments")
TIME_UNIT_OF = _by_word("time_units")
UNIT_OF = _by_word("units")
