"""The methods: one folder per topic, whose TOPIC lists them, and one file per method."""

from difflib import get_close_matches
from functools import cache
from importlib import import_module

from ..core.errors import InputError
from ..ui import MethodWidget, Topic

_TOPIC_ORDER = (
    "size",
    "growth",
    "mortality",
    "abundance",
    "cohorts",
    "yields",
    "production",
    "multispecies",
    "lobster",
    "assessment",
)


@cache
def topics() -> list[Topic]:
    return [import_module(f"{__name__}.{name}").TOPIC for name in _TOPIC_ORDER]


def methods() -> dict[str, type[MethodWidget]]:
    return {method.name: method for topic in topics() for method in topic.methods}


def method_named(name: str) -> type[MethodWidget]:
    if name not in methods():
        close = get_close_matches(name, methods(), n=1)
        hint = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"There is no method {name!r}.{hint} `fishwidgets list` names them all.")
    return methods()[name]
