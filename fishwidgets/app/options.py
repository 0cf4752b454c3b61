"""NAME=VALUE options of the command line."""

from collections.abc import Sequence

from ..core.errors import InputError


def pairs(settings: Sequence[str], flag: str) -> dict[str, str]:
    if malformed := [setting for setting in settings if "=" not in setting]:
        raise InputError(f"{flag} takes NAME=VALUE, but got {malformed[0]!r}.")
    return {name.strip(): value for name, _, value in (s.partition("=") for s in settings)}


def reading_options(settings: Sequence[str]) -> dict[str, str]:
    """`where` and `pool` may be given more than once."""
    options: dict[str, str] = {}
    for setting in settings:
        for key, value in pairs([setting], "--read").items():
            adds = key in options and not {"where", "pool"}.isdisjoint(key.split("."))
            options[key] = f"{options[key]}|{value}" if adds else value
    return options
