"""The methods: one folder per topic, whose TOPIC lists them, and one file per method."""

from importlib import import_module

from ..analysis.registry import Topic, method_named, methods, topics

__all__ = ["method_named", "methods", "topics"]

_TOPIC_ORDER = (
    "size",
    "growth",
    "mortality",
    "abundance",
    "cohorts",
    "yields",
    "production",
    "advice",
    "multispecies",
    "lobster",
    "assessment",
)


def own_topics() -> list[Topic]:
    return [import_module(f"{__name__}.{name}").TOPIC for name in _TOPIC_ORDER]
