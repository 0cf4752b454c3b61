"""The list of methods, for the browser."""

from typing import Any

from ..analysis.method import Method
from ..analysis.registry import methods, topics
from ..widgets.common import KINDS_OF_DATA


def catalogue() -> dict[str, Any]:
    suited = {kind for method in methods().values() for kind in method.suits}
    return {
        "kinds": [[kind, label] for kind, label in KINDS_OF_DATA.items() if kind in suited],
        "topics": [
            {"name": topic.name, "title": topic.title, "methods": list(map(_entry, topic.methods))}
            for topic in topics()
        ],
    }


def _entry(method: type[Method]) -> dict[str, Any]:
    """`words` are what the search box looks in beside the title: authors, and what is estimated."""
    terms = method.estimate_terms()
    estimated = [f"{n} {terms[n].label} {terms[n].help}" for n in method.headline if n in terms]
    authors = [citation[:60] for citation in method.about.citations]
    return {
        "name": method.name,
        "title": method.title,
        "summary": method.summary(),
        "suits": method.suits,
        "words": " ".join([*estimated, *authors]),
    }
